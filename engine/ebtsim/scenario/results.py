"""The result of running a scenario."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Literal

from ebtsim.files import Problem
from ebtsim.journal import Entry
from ebtsim.market import Definition, Reason
from ebtsim.scenario.loader import Scenario
from ebtsim.scenario.schema import ScenarioStep

Verdict = Literal["passed", "failed", "not-run", "waived", "broken"]
"""`broken` means that the simulator or the broker failed, which says nothing of what is under test."""
VERDICTS: tuple[Verdict, ...] = ("passed", "failed", "not-run", "waived", "broken")


@dataclass(frozen=True)
class Failure:
    problem: Problem
    rule: str = ""
    clause: str = ""
    remedy: str = ""
    verdict: Verdict = "failed"

    def __str__(self) -> str:
        remedy = f"Remedy (section {self.clause}): {self.remedy}" if self.remedy else ""
        return str(replace(self.problem, detail=f"{self.problem.detail}\n{remedy}".strip()))


@dataclass(frozen=True)
class Played:
    """A step that has been done, with its narration filled in."""

    step: ScenarioStep
    say: str | None
    ask: str | None
    answer: str | None
    at: datetime
    entries: Sequence[Entry]
    """What it added to the journal."""
    matched: Entry | None
    """The message that it sent or expected."""


@dataclass
class Result:
    scenario: Scenario
    definition: Definition
    id: str
    failure: Failure | None = None
    steps: list[Played] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)
    accounts: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    """Remarks that are reported, and do not bear on the verdict."""
    warnings: list[Problem] = field(default_factory=list)
    """Problems in the scenario's own file that do not stop it."""
    seconds: float = 0
    """The real time from its first step to its last."""

    @property
    def verdict(self) -> Verdict:
        return self.failure.verdict if self.failure else "passed"

    @property
    def reached(self) -> set[str]:
        return {tag for entry in self.entries for tag in entry.reached}


def explained(reasons: Iterable[Reason]) -> str:
    return "\n".join(map(str, reasons))
