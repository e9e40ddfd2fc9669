"""Works out which duty each failure broke, and so gives every duty a verdict.

A duty is either the `obligation` of some cases, or a `Check` that runs across all of them. A case can fail for a
reason that has nothing to do with its own obligation, which is then left undecided.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from ebtsim.scenario.results import Failure, Result
from ebtsim.scenario.schema import RepeatStep, SendStep
from ebtsim.scenario.steps.sending import DATE, EXTREMES

WORST_FIRST = ("failed", "broken", "not-run", "waived", "undecided", "passed")
ACKNOWLEDGING = ("acknowledge", "acknowledgement-awaited")
NEW_DATES = ("give-new-date", "new-date-awaited")
UNASKED = "unasked"
DATE_CHECKS = ("lead", "date-ceiling", "transfer-read-day", "regulated-business-day")


@dataclass(frozen=True)
class Check:
    """A duty that is checked across all the cases, or that this run had no means to check."""

    duty: str
    rules: tuple[str, ...]
    """A failure of one of these rules counts against this duty, and not against its case's obligation."""
    checked: bool
    text: str
    """What was compared or, if the duty was not checked, which option would check it."""
    rests_on: tuple[str, ...] = ()
    """The ids of the cases that test it, if only a few do. It is undecided if one of them fails another duty."""


@dataclass
class Duty:
    """One row of a report: a duty, and the verdict that each case gives it."""

    name: str
    check: Check | None = None
    cases: list[tuple[Result, str]] = field(default_factory=list)
    """For a check, only the cases that broke it or left it undecided."""

    @property
    def verdict(self) -> str:
        otherwise = "not-checked" if self.check and not self.check.checked else "passed"
        return min((verdict for _, verdict in self.cases), key=WORST_FIRST.index, default=otherwise)

    @property
    def sections(self) -> list[str]:
        cited = {section for result, _ in self.cases for section in _sections(result)} - {""}
        return sorted(cited, key=lambda section: (_numbers(section), section))


def general_duties(results: Sequence[Result], checks: Sequence[Check]) -> list[Duty]:
    """Gives each check the cases that broke it."""
    duties = [Duty(check.duty, check) for check in checks]
    for result in results:
        for duty, check in zip(duties, checks, strict=True):
            if _broken(result, checks) is check:
                duty.cases.append((result, result.verdict))
            elif check.checked and result.id in check.rests_on and result.failure:
                duty.cases.append((result, "undecided"))
    return duties


def obligations(results: Sequence[Result], checks: Sequence[Check]) -> list[Duty]:
    """Gives the cases' own obligations, in the manual's order. A scenario that names none stands for its file."""
    found: dict[str, Duty] = {}
    for result in results:
        name = result.scenario.file.obligation or result.scenario.file.title or result.scenario.title
        found.setdefault(name, Duty(name)).cases.append((result, _obligation_verdict(result, checks)))
    return sorted(found.values(), key=lambda duty: [*map(_numbers, duty.sections)])


def _broken(result: Result, checks: Sequence[Check]) -> Check | None:
    if result.failure is None or result.verdict not in ("failed", "waived"):
        return None
    return next((check for check in checks if result.failure.rule in check.rules), None)


def _obligation_verdict(result: Result, checks: Sequence[Check]) -> str:
    if result.failure is None or _broken(result, checks) is None or _is_about(result, result.failure):
        return result.verdict
    scenario = result.scenario
    # What a copy, a layout or a disruption does to a system may show as a failure of any duty.
    may_be_the_cause = scenario.disruptions or scenario.file.delivery or _repeats(result)
    has_more_to_send = any(isinstance(step, SendStep) for step in scenario.steps[len(result.steps) :])
    return "undecided" if may_be_the_cause or has_more_to_send else "passed"


def _is_about(result: Result, failure: Failure) -> bool:
    """Whether a failure of a general duty is also the very thing that the case sets out to test."""
    if failure.rule == UNASKED:
        return _repeats(result)
    obligation = (result.scenario.file.obligation or "").lower()
    if failure.rule in NEW_DATES:
        return "new date" in obligation
    if failure.rule in ACKNOWLEDGING:
        in_section = any(f"{section}.".startswith(f"{failure.clause}.") for section in _sections(result))
        return in_section and "acknowledge" in obligation
    rule = result.definition.rulebook.validations.get(failure.rule)
    at_an_edge = any(
        isinstance(step, SendStep) and step.require.get(DATE) in tuple(EXTREMES)
        for step in result.scenario.steps
    )
    return at_an_edge and rule is not None and (rule.check or rule.id) in DATE_CHECKS


def _repeats(result: Result) -> bool:
    return any(isinstance(step, RepeatStep) for step in result.scenario.steps)


def _sections(result: Result) -> list[str]:
    return [section.strip() for section in (result.scenario.file.section or "").split(",")]


def _numbers(section: str) -> list[int]:
    return [int(number) for number in re.findall(r"[0-9]{1,9}", section)]
