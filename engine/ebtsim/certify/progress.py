"""How far a certification has come. The run writes it, and the console's page shows it."""

import threading
import time
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

WATCHED_SECONDS = 5.0
"""An open page asks for news each second, so one that has not asked for this long is taken to be closed."""


class CaseProgress(NamedTuple):
    id: str
    title: str
    state: str
    """running, waiting or a verdict."""
    text: str = ""
    """What the system is asked for or owes, or why the case did not pass."""
    remedy: str = ""
    """What to change in the system so that a failed case passes."""
    gives_up_at: float | None = None
    """The `time.time()` at which the run stops waiting for the system."""


@dataclass
class Progress:
    """Any thread may read it. Set `verdict` last, since the page takes it to mean that all else is final."""

    title: str
    now: datetime
    cases: list[CaseProgress] = field(default_factory=list)
    queues: tuple[str, str] | None = None
    """The queue that the system reads, and the one that it writes."""
    rejected: list[str] = field(default_factory=list)
    """Each message from the system that the MSSL rejected, in words."""
    question: str = ""
    """The `--inspect ask` question that is open at the terminal."""
    report_html: str = ""
    verdict: str = ""
    """The result in words, once the run has ended."""
    last_viewed: float | None = field(default=None, compare=False)
    """The `time.monotonic()` at which a page last asked for news."""
    report_fetched: threading.Event = field(default_factory=threading.Event, compare=False, repr=False)
    _places: dict[str, int] = field(default_factory=dict, init=False, compare=False, repr=False)

    def show(self, case: CaseProgress) -> bool:
        """Replaces or adds the case's row, and returns whether its state or text has changed."""
        place = self._places.get(case.id, len(self.cases))
        if place >= len(self.cases) or self.cases[place].id != case.id:  # `cases` has been replaced.
            self._places = {found.id: index for index, found in enumerate(self.cases)}
            place = self._places.setdefault(case.id, len(self.cases))
        before = self.cases[place : place + 1]
        self.cases[place : place + 1] = [case]
        return [(old.state, old.text) for old in before] != [(case.state, case.text)]

    def wait_for_open_page(self) -> None:
        """Gives an open page time to fetch the verdict and the report. Returns at once if none is open."""
        if self.last_viewed is not None and time.monotonic() - self.last_viewed < WATCHED_SECONDS:
            self.report_fetched.wait(WATCHED_SECONDS)
