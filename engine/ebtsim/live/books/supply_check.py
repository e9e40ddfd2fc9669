"""Compares what a system says of its consumers with the histories that it may have."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from itertools import zip_longest
from typing import NamedTuple

from ebtsim.files.dates import show_day, show_moment, show_time
from ebtsim.files.problems import counted, quoted
from ebtsim.live.books.answer import Row, Table
from ebtsim.live.books.difference import Difference
from ebtsim.live.books.supply import Boundary, History, Request
from ebtsim.market import Consumer, Participant
from ebtsim.rulebook.calendar import DAY, at
from ebtsim.rulebook.message_types import VERDICT

HOUR = timedelta(hours=1)
UTC_OFFSET_HOURS = 8
OPTIONS = ("meter", "billing")
ON_THE_DATE = "Change the books at a request's action date, and neither before nor after."


class Edge(NamedTuple):
    """The start or end of a spell as the books give it: a day, a time, or None for before the run."""

    when: date | datetime | None
    starts: bool


class Cause(NamedTuple):
    text: str
    remedy: str
    request: Request | None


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
        text = f"On {show_time(self.now)} the system says that it {claimed} {self.verb} {self.title}, but it {real}."
        yield self._difference("inspect", text, self._cause_of_state(says_yes))

    def spells(self, table: Table) -> Iterator[Difference]:
        """Judges the `supply` table."""
        if not self.histories:
            return
        listed = self._edges(self._rows(table))
        so_far = [edge for edge in listed if edge.when is None or _day(edge.when) <= self.now.date()]
        if any(self._agree(so_far, history.boundaries) for history in self.histories):
            return
        expected = self.histories[0].boundaries
        text = (
            f"On {show_time(self.now)} the books have the system {self.verb} {self.title} {_spells(listed)}. "
            f"It should be {_spells([Edge(each.at, each.starts) for each in expected])}."
        )
        yield self._difference("books-supply", text, self._cause_of_spells(listed, expected))

    def options(self, table: Table) -> Iterator[Difference]:
        """Judges the `accounts` table."""
        if not self.is_supplied:
            return
        rows = self._rows(table)
        if not rows:
            text = f'The system supplies {self.title}, but the table "accounts" has no row for it.'
            remedy = "Keep the meter and billing options of each account that the system supplies."
            yield self._difference("books-accounts", text, Cause("", remedy, self._nearest(self.now)))
        for row, option in ((row, option) for row in rows for option in OPTIONS if option in row.cells):
            right = [getattr(history.consumer, option) for history in self.histories]
            about = [request for request in self.requests if option in request.sets and request.dates]
            found = row.text(option)
            # A transfer does not carry the meter option, so a system may not know that of a consumer it won.
            if (found or "").upper() in right or (found is None and not about):
                continue
            text = (
                f"On {show_time(self.now)} the books give {self.title} the {option} option "
                f"{quoted(found or '')}. It should be {right[0]}."
            )
            blamed = [request for request in about if request.sets[option] == (found or "").upper()]
            if blamed and blamed[-1].outcome != "completed":
                cause = self._premature(blamed[-1])
            else:
                cause = self._overdue(next((r for r in reversed(about) if r.outcome == "completed"), None))
            yield self._difference("books-accounts", text, cause)

    def has_options(self, table: Table) -> bool:
        return any(option in row.cells for row in self._rows(table) for option in OPTIONS)

    def _rows(self, table: Table) -> list[Row]:
        numbers = dict.fromkeys((self.consumer.account, self.consumer.ebs_account))
        return [row for number in numbers for row in table.having("account", number)]

    def _edges(self, rows: Sequence[Row]) -> list[Edge]:
        """Leaves out empty spells and those of earlier runs, and joins a spell to one that it follows at once."""
        spells = [(row.day_or_time("from"), row.day_or_time("to")) for row in rows]
        edges: list[Edge] = []
        for start, end in sorted(spells, key=lambda spell: _instant(spell[0] or date.min)):
            if end is not None and (start == end or _instant(end) < self.start):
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
        if edge.starts != boundary.starts:
            return False
        if boundary.at is None:
            return edge.when is None or _day(edge.when) <= self.start.date()
        return edge.when is not None and _same(edge.when, boundary.at)

    def _difference(self, rule: str, text: str, cause: Cause) -> Difference:
        request = cause.request
        return Difference(
            rule,
            self.consumer.account,
            f"{text} {cause.text}".strip(),
            request.clause if request else "9.3.1" if self.party.type == "DRA" else "3.1",
            cause.remedy,
            request.source if request else None,
        )

    # Why the system may be wrong

    def _cause_of_state(self, says_yes: bool) -> Cause:
        last = self.histories[0].boundaries[-1:]
        done, nearest = (last[0].request if last else None), self._nearest(self.now)
        if nearest is None or nearest is done:
            return self._overdue(done)
        return (
            self._disconnection(nearest)
            if _cuts_power(nearest) and not says_yes
            else self._premature(nearest)
        )

    def _cause_of_spells(self, listed: Sequence[Edge], expected: Sequence[Boundary]) -> Cause:
        pairs = enumerate(zip_longest(listed, expected))
        index, (edge, boundary) = next(
            ((index, pair) for index, pair in pairs if None in pair or not self._fits(*pair)),
            (0, (None, None)),
        )
        if edge and edge in listed[:index]:
            return Cause("The spell is doubled.", "A repeated message must have no second effect.", None)
        if edge is None or edge.when is None:
            return self._overdue(boundary.request if boundary else None)
        right = boundary.request if boundary and boundary.starts == edge.starts else None
        named = [r for r in self.requests if any(date.date() == _day(edge.when) for date in r.dates)]
        if right and right in named and right.dates[-1].date() != _day(edge.when):
            remedy = "When a request gets a new date, replace the date that the books have for it."
            return Cause(f"The books keep an earlier date of {right.id}, which was moved.", remedy, right)
        if named and right not in named:
            return self._disconnection(named[-1]) if _cuts_power(named[-1]) else self._premature(named[-1])
        if right and boundary and boundary.at:
            return _slip(edge.when, boundary.at, right)
        nearest = self._nearest(_instant(edge.when))
        if nearest and nearest.outcome == "pending":
            return _slip(edge.when, nearest.dates[-1], nearest)
        return self._premature(nearest) if nearest and nearest.outcome != "completed" else self._overdue(None)

    def _nearest(self, moment: datetime) -> Request | None:
        told = [request for request in reversed(self.requests) if request.dates]
        return min(told, key=lambda request: min(abs(date - moment) for date in request.dates), default=None)

    def _premature(self, request: Request) -> Cause:
        """Explains books that show a request which has not taken effect."""
        date = request.dates[-1]
        if request.outcome == "rejected":
            remedy = "Count a request only once its Validation Acknowledgement says pass."
            return Cause(f"The MSSL rejected {request.id}, so it had no effect.", remedy, request)
        if request.outcome == "terminated":
            remedy = "When a request is terminated, undo what was planned for that request, and for no other."
            return Cause(f"{request.id} was terminated, so it had no effect.", remedy, request)
        if request.outcome == "completed":
            remedy = "Start or end a spell only for a request that brings or takes away the consumer."
            return Cause(f"{request.id} did not change who has the consumer.", remedy, request)
        if date <= self.now:
            remedy = "A transfer can be held up past its date. Count it only once Change Complete has come."
            return Cause(f"{request.id} is held up, and has not taken effect.", remedy, request)
        if any(earlier <= self.now for earlier in request.dates):
            remedy = "When a request gets a new date, replace the date that the books have for it."
            return Cause(f"{request.id} was moved to {show_moment(date)}.", remedy, request)
        early = "a day early" if date.date() == self.now.date() + DAY else "early"
        return Cause(
            f"It is at least {early}: {request.id} takes effect on {show_moment(date)}.", ON_THE_DATE, request
        )

    def _overdue(self, request: Request | None) -> Cause:
        """Explains books that lack a request which has taken effect."""
        if request is None or not request.dates:
            remedy = (
                "Load the accounts that --prepare wrote, and change one only when a request takes effect."
            )
            return Cause("No request has changed that since the run began.", remedy, None)
        text = f"{request.id} took effect on {show_moment(request.dates[-1])}, and the system is late or has missed it."
        if request.source and request.source.reasons and request.source.type == VERDICT:
            remedy = "Undo a request only once the Validation Acknowledgement of its cancellation says pass."
            return Cause(f"{text} The MSSL refused the system's last message about it.", remedy, request)
        return Cause(text, f"{ON_THE_DATE} Action dates are in Singapore time.", request)

    @staticmethod
    def _disconnection(request: Request) -> Cause:
        remedy = "A disconnected consumer keeps its supplier. Do not end its spell."
        return Cause(f"{request.id} is a disconnection, which is no loss.", remedy, request)


def _cuts_power(request: Request) -> bool:
    return request.outcome == "completed" and "electricity" in request.sets


def _slip(found: date | datetime, right: datetime, request: Request) -> Cause:
    """Names the pattern in a date that is wrong."""
    day = _day(found)
    if (
        (day.year, day.month, day.day)
        == (right.year, right.day, right.month)
        != (right.year, right.month, right.day)
    ):
        return Cause("The day and month are swapped.", "Read ActionDate as yyyymmddhhmmss.", request)
    offset = _instant(found) - right.replace(second=0) if isinstance(found, datetime) else day - right.date()
    way, hours = "late" if offset > timedelta() else "early", round(abs(offset) / HOUR)
    if hours == UTC_OFFSET_HOURS:
        return Cause(
            f"It is eight hours {way}.", "Action dates are in Singapore time, and not in UTC.", request
        )
    if hours and hours % 24 == 0:
        return Cause(
            f"It is {'a day' if hours == 24 else counted(hours // 24, 'day')} {way}.", ON_THE_DATE, request
        )
    return Cause(f"It is {way}: {request.id} has the action date {show_time(right)}.", ON_THE_DATE, request)


def _spells(edges: Sequence[Edge]) -> str:
    words: list[str] = []
    for edge in edges:
        shown = "before the run" if edge.when is None else _shown(edge.when)
        words.append(f"{'and ' if words else ''}from {shown}" if edge.starts else f"to {shown}")
    return " ".join([*words, *(["onwards"] if edges[-1].starts else [])]) if edges else "at no time"


def _shown(when: date | datetime) -> str:
    return show_moment(when) if isinstance(when, datetime) else show_day(when)


def _day(when: date | datetime) -> date:
    return when.date() if isinstance(when, datetime) else when


def _instant(when: date | datetime) -> datetime:
    return when if isinstance(when, datetime) else at(when, time())


def _same(when: date | datetime, moment: datetime) -> bool:
    """A day is compared by the day, and a time to the minute."""
    if isinstance(when, datetime):
        return when.replace(second=0) == moment.replace(second=0, microsecond=0)
    return when == moment.date()
