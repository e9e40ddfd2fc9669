"""How far a certification has come, for whoever is watching."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple


class CaseProgress(NamedTuple):
    id: str
    title: str
    state: str
    """running, waiting or a verdict."""
    text: str = ""
    """What the system is asked for or owes, or why the case did not pass."""


@dataclass
class Progress:
    """`cases` is replaced and never changed, so any thread may read it."""

    title: str
    now: datetime
    cases: list[CaseProgress] = field(default_factory=list)

    def show(self, case: CaseProgress) -> bool:
        """Whether that is news."""
        before, self.cases = self.cases, [case if found.id == case.id else found for found in self.cases]
        return before != self.cases
