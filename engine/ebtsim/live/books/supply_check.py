"""Compares what a system says of its consumers with the histories that it may have."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime

from ebtsim.files.dates import show_day, show_moment, show_time
from ebtsim.files.problems import quoted
from ebtsim.live.books import causes
from ebtsim.live.books.answer import Row, Table
from ebtsim.live.books.causes import Cause, Edge, day_of, instant
from ebtsim.live.books.difference import Difference
from ebtsim.live.books.supply import Boundary, History, Request
from ebtsim.market import Consumer, Participant

OPTIONS = ("meter", "billing")


@dataclass(frozen=True)
class Account:
    """One account of a case, with all that the system may believe of it now."""

    party: Participant
    consumer: Consumer
    requests: Sequence[Request]
    histories: Sequence[History]
    start: datetime
    now: datetime

    @property
    def verb(self) -> str:
        return "aggregate" if self.party.type == "DRA" else "supply"

    @property
    def title(self) -> str:
        return f"account {self.consumer.account} ({self.consumer.name})"

    @property
    def is_supplied(self) -> bool | None:
        """None if either answer would be right."""
        answers = {history.supplies for history in self.histories}
        return answers.pop() if len(answers) == 1 else None

    def inspected(self, says_yes: bool) -> Iterator[Difference]:
        """Judges an answer to `--inspect`."""
        if self.is_supplied in (None, says_yes):
            return
        claimed, real = ("does", "does not") if says_yes else ("does not", "does")
        text = f"the system says that it {claimed} {self.verb} {self.title}, but it {real}."
        last = self.histories[0].boundaries[-1:]
        done, near = (last[0].request if last else None), causes.nearest(self.requests, self.now)
        cause = causes.overdue(done) if near is None or near is done else causes.premature(near, self.now)
        yield self._difference("inspect", text, cause)

    def periods(self, table: Table) -> Iterator[Difference]:
        """Judges the `supply` table."""
        listed = self._edges(table) if self.histories else []
        so_far = [edge for edge in listed if edge.when is None or day_of(edge.when) <= self.now.date()]
        if not self.histories or any(self._agree(so_far, history.boundaries) for history in self.histories):
            return
        expected, noun = self.histories[0].boundaries, "aggregation" if self.party.type == "DRA" else "supply"
        found = _periods([(_shown(edge.when), edge.starts) for edge in listed], noun)
        right = _periods(
            [(show_moment(each.at) if each.at else None, each.starts) for each in expected], noun
        )
        text = f"the books show {found} for {self.title}. They should show {right}."
        planned = {
            day_of(each.dates[-1]) for each in self.requests if each.dates and each.outcome == "pending"
        }
        extra = [
            edge
            for edge in listed
            if not any(self._fits(edge, each) for each in expected)
            and (edge in so_far or day_of(edge.when or self.now) not in planned)
        ]
        missing = [each for each in expected if not any(self._fits(edge, each) for edge in listed)]
        yield self._difference(
            "books-supply", text, causes.of_periods(extra, missing, self.requests, self.now)
        )

    def lateness(self, table: Table, due: datetime) -> str | None:
        """Names how late the `supply` table has the change that was `due`, once it has it at all."""
        expected = [each for history in self.histories[:1] for each in history.boundaries]
        boundary = next((each for each in expected if each.at and each.at.date() == due.date()), None)
        if boundary is None or boundary.request is None:
            return None
        others = [each for each in expected if each is not boundary]
        for edge in self._edges(table):
            if (
                edge.when
                and edge.starts == boundary.starts
                and not any(self._fits(edge, each) for each in others)
            ):
                if self._fits(edge, boundary):
                    return f"The books had the right date by {show_time(self.now)}."
                return causes.slip(edge.when, due, boundary.request).text
        return None

    def options(self, table: Table) -> Iterator[Difference]:
        """Judges the `accounts` table."""
        rows = self._rows(table)
        if not rows:
            text = f'the system supplies {self.title}, but the table "accounts" has no row for it.'
            remedy = "Keep the meter and billing options of each account that the system supplies."
            yield self._difference(
                "books-accounts", text, Cause("", remedy, causes.nearest(self.requests, self.now))
            )
        for row, option in ((row, option) for row in rows for option in OPTIONS if option in row.cells):
            right = [getattr(history.consumer, option) for history in self.histories]
            about = [request for request in self.requests if option in request.sets and request.dates]
            found = (row.text(option) or "").upper()
            # A transfer does not carry the meter option, so a system may not know that of a consumer it won.
            done = [request for request in about if request.outcome == "completed"]
            won = self.histories[0].boundaries[-1].at
            if found in right or not (found or any(won is None or each.dates[-1] >= won for each in done)):
                continue
            text = (
                f"the books give {self.title} the {option} option {quoted(found)}. It should be {right[0]}."
            )
            blamed = [request for request in about if request.sets[option] == found]
            cause = causes.overdue(None)
            if done:
                remedy = "Book the meter and billing options that a request carries, from its action date."
                cause = Cause(f"{done[-1].id} set it on {show_moment(done[-1].dates[-1])}.", remedy, done[-1])
            if blamed and blamed[-1].outcome != "completed":
                early = causes.premature(blamed[-1], self.now)
                cause = cause._replace(text=f"{cause.text} Or else: {early.text}") if done else early
            yield self._difference("books-accounts", text, cause)

    def has_options(self, table: Table) -> bool:
        return any(option in row.cells for row in self._rows(table) for option in OPTIONS)

    def _rows(self, table: Table) -> list[Row]:
        numbers = dict.fromkeys((self.consumer.account, self.consumer.ebs_account))
        return [row for number in numbers for row in table.having("account", number)]

    def _edges(self, table: Table) -> list[Edge]:
        """Leaves out empty periods and those of earlier runs, and joins a period to one that it follows at once."""
        periods = [(row.day_or_time("from"), row.day_or_time("to")) for row in self._rows(table)]
        edges: list[Edge] = []
        for start, end in sorted(periods, key=lambda period: instant(period[0]) if period[0] else self.start):
            if end is not None and (start == end or instant(end) < self.start):
                continue
            if start is not None and edges[-1:] == [Edge(start, False)]:
                edges.pop()
            else:
                edges.append(Edge(start, True))
            edges += [Edge(end, False)] if end else []
        return edges

    def _agree(self, edges: Sequence[Edge], boundaries: Sequence[Boundary]) -> bool:
        return len(edges) == len(boundaries) and all(map(self._fits, edges, boundaries))

    def _fits(self, edge: Edge, boundary: Boundary) -> bool:
        """A day is compared by the day, and a time to the minute."""
        if edge.starts != boundary.starts:
            return False
        if boundary.at is None:
            return edge.when is None or day_of(edge.when) <= self.start.date()
        if isinstance(edge.when, datetime):
            return edge.when.replace(second=0) == boundary.at.replace(second=0, microsecond=0)
        return edge.when == boundary.at.date()

    def _difference(self, rule: str, text: str, cause: Cause) -> Difference:
        request = cause.request
        return Difference(
            rule,
            self.consumer.account,
            f"On {show_time(self.now)} {text} {cause.text}".strip(),
            request.clause if request else "9.3.1" if self.party.type == "DRA" else "3.1",
            cause.remedy,
            request.source if request else None,
            cause.overdue,
        )


def _periods(edges: Sequence[tuple[str | None, bool]], noun: str) -> str:
    words = [noun] if edges else [f"no {noun}"]
    for shown, starts in edges:
        words.append(
            f"{'and ' if words[1:] else ''}from {shown or 'before the run'}" if starts else f"to {shown}"
        )
    return " ".join(words + (["with no end"] if edges and edges[-1][1] else []))


def _shown(when: date | datetime | None) -> str | None:
    if isinstance(when, datetime):
        return show_time(when)
    return show_day(when) if when else None
