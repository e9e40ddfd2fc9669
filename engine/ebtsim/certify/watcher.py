"""Shows how a certification is going, at the terminal and on the console's page."""

import time
from collections.abc import Callable

from ebtsim.certify.progress import CaseProgress, Progress
from ebtsim.files.dates import show_day
from ebtsim.host import Host
from ebtsim.journal import Entry
from ebtsim.scenario.case import Case


class Watcher:
    def __init__(self, host: Host, progress: Progress, say: Callable[[str], None]) -> None:
        self.host, self.progress, self.say = host, progress, say
        self.prints_cases = True
        """Whether each prompt, wait and pass gets a line. A failure always does."""
        self._waits: dict[Case, str] = {}

    def running(self, case: Case) -> None:
        self._show(case, "running")

    def waiting(self, case: Case, text: str) -> None:
        self._waits[case] = text
        if self._show(case, "waiting", text) and self.prints_cases:
            self._print(case, "ask" if case.position.asked else "waiting", text)

    def time_left(self, case: Case, seconds: float) -> None:
        self._show(case, "waiting", self._waits[case], gives_up_at=time.time() + seconds)

    def ended(self, case: Case) -> None:
        """A case that has done its steps is only "done", since its books may yet be found wrong."""
        failure, is_news = case.result.failure, self.update(case)
        if is_news and failure:
            self._print(case, failure.verdict, failure.problem.message)
        elif is_news and self.prints_cases:
            self._print(case, "done", "")

    def update(self, case: Case) -> bool:
        """Puts a case's verdict on the page, and returns whether that is news."""
        failure = case.result.failure
        words = (failure.problem.message, failure.remedy) if failure else ("", "")
        return self._show(case, case.result.verdict, *words)

    def rejected(self, sent: Entry) -> None:
        what = sent.type or "A message with no X-JMS-TYPE"
        self.progress.rejected.append(
            f"{what} under {sent.transaction_id or 'no id'}: {sent.reasons[0].text}"
        )

    def ask(self, question: str) -> None:
        self.progress.question = question

    def _show(
        self, case: Case, state: str, text: str = "", remedy: str = "", gives_up_at: float | None = None
    ) -> bool:
        self.progress.now = self.host.now
        return self.progress.show(
            CaseProgress(case.result.id, case.scenario.title, state, text, remedy, gives_up_at)
        )

    def _print(self, case: Case, word: str, text: str) -> None:
        line = f"{show_day(self.host.now)} {self.host.now:%H:%M}  {word:<8}{case.result.id}"
        self.say(f"{line}: {text}" if text else line)
