"""Groups the cases that did not pass by their cause."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from ebtsim.reports.duties import WORST_FIRST
from ebtsim.scenario.results import Failure, Result, Verdict

_VALUES = re.compile(r"\b(Mon|Tue|Wed|Thu|Fri|Sat|Sun)\b|\([^()]*\)|\S*\d\S*")


@dataclass
class Cause:
    """Cases that broke the same rule, or that ended for the very same reason."""

    verdict: Verdict
    rule: str
    cases: list[tuple[Result, Failure]] = field(default_factory=list)

    @property
    def first(self) -> Failure:
        return self.cases[0][1]

    @property
    def is_uniform(self) -> bool:
        """Whether every case has the same words, which then need saying only once."""
        return len({str(failure) for _, failure in self.cases}) == 1

    @property
    def examples(self) -> list[tuple[Result, Failure]]:
        """One case for each wording, where wordings that differ only in ids, names, dates and figures count as one."""
        found: dict[str, tuple[Result, Failure]] = {}
        for result, failure in self.cases:
            found.setdefault(
                _VALUES.sub("", f"{failure.problem.message} {failure.remedy}"), (result, failure)
            )
        return list(found.values())


def causes(results: Sequence[Result]) -> list[Cause]:
    """Gives the worst verdicts first, and within each the cause of most cases first."""
    found: dict[tuple[str, str], Cause] = {}
    for result in results:
        if failure := result.failure:
            # A failure with a place is a scenario's own, and another line of a file is another cause.
            rule = failure.rule if failure.problem.place is None else ""
            cause = found.setdefault((result.verdict, rule or str(failure)), Cause(result.verdict, rule))
            cause.cases.append((result, failure))
    return sorted(found.values(), key=lambda cause: (WORST_FIRST.index(cause.verdict), -len(cause.cases)))
