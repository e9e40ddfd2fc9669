"""Hands committed messages to the bus: at once, or late or twice as a misbehaving MSSL would."""

import time
from collections import Counter, deque
from collections.abc import Callable, Container, Iterable, Sequence
from dataclasses import replace
from functools import partial

from ebtsim.bus import Bus, Link, Mssl, Outgoing
from ebtsim.host.conduct import Conduct
from ebtsim.journal import Entry

Restyle = Callable[[Entry, Outgoing], Outgoing]

MESSAGES_AT_ONCE = 100
"""The bus is given no more in one call, since the endpoint's loop serves no one else while it queues them."""
SMALL_BODY = 2048
"""A body of this size costs less to keep in memory than to read back from the store."""


def outgoing(entry: Entry, load: Callable[[], str] | None = None) -> Outgoing:
    explanation = " ".join(map(str, entry.reasons)) if entry.reasons else ""
    return Outgoing(entry.message_id, entry.party, entry.type, entry.body, entry.at, explanation, load=load)


class Outbox:
    """Holds messages until there is a link and their time has come. The store has them too, until delivery."""

    def __init__(
        self, bus: Bus | None, read_body: Callable[[int], str], restyle: Callable[[], Restyle | None]
    ) -> None:
        """`restyle` returns the function, if there is one just now, that changes each message on its way."""
        self._bus, self._read_body, self._restyle = bus, read_body, restyle
        self.has_bus = bus is not None
        self.link: Link | None = None
        self._held: deque[tuple[float, Entry]] = deque()
        self._held_for: Counter[str] = Counter()
        self._silent_until = 0.0

    def attach(self, market: str, participants: list[str], mssl: Mssl, marks: list[str]) -> None:
        if self._bus:
            self.link = self._bus.attach(market, participants, mssl, marks)

    def detach(self, why: str) -> None:
        """Leaves the bus. Clients that then send to the market are told `why`."""
        link, self.link = self.link, None
        if link:
            link.close(why)

    def keep_silent(self, seconds: float) -> None:
        self._silent_until = time.monotonic() + seconds if seconds else 0.0

    @property
    def silent_seconds(self) -> float:
        """How much longer nothing will be sent."""
        return max(0.0, self._silent_until - time.monotonic()) if self._silent_until else 0.0

    @property
    def is_holding(self) -> bool:
        return bool(self._held)

    def backlog(self, party: str) -> int:
        """Returns how many messages to a party have not been delivered."""
        link = self.link
        return (link.backlog(party) if link else 0) + self._held_for[party]

    def send(self, entries: Sequence[Entry], conduct: Conduct) -> None:
        """Takes new messages, and sends all whose time has come. None overtakes another."""
        if not self.has_bus:
            return
        if self._held or conduct.delay_seconds or self.silent_seconds or self.link is None:
            self._hold(entries)
            entries = self._release(conduct.delay_seconds)
        restyle, link = self._restyle(), self.link
        for start in range(0, len(entries), MESSAGES_AT_ONCE):
            ready = [self._message(entry, restyle) for entry in entries[start : start + MESSAGES_AT_ONCE]]
            if link:
                link.send([each for each in ready for _ in (1, 2)] if conduct.deliver_twice else ready)

    def _hold(self, entries: Iterable[Entry]) -> None:
        now = time.monotonic()
        for entry in entries:
            self._held.append((now, entry if len(entry.body) <= SMALL_BODY else replace(entry, body="")))
            self._held_for[entry.party] += 1

    def _release(self, delay_seconds: float) -> list[Entry]:
        released: list[Entry] = []
        if self.link and not self.silent_seconds:
            now = time.monotonic()
            while self._held and self._held[0][0] + delay_seconds <= now:
                released.append(self._held.popleft()[1])
            self._held_for -= Counter(entry.party for entry in released)
        return released

    def _message(self, entry: Entry, restyle: Restyle | None) -> Outgoing:
        if restyle:
            whole = entry if entry.body else replace(entry, body=self._read_body(entry.number))
            return restyle(whole, outgoing(whole))
        is_kept = 0 < len(entry.body) <= SMALL_BODY
        return outgoing(entry, None if is_kept else partial(self._read_body, entry.number))


class Unread:
    """Keeps count of the undelivered messages that need limits of their own: large ones, and those to strangers."""

    def __init__(self) -> None:
        self.characters: Counter[str] = Counter()
        """For each party, the size of its large messages."""
        self._large: dict[int, tuple[str, int]] = {}
        self._strangers: set[int] = set()

    @property
    def to_strangers(self) -> int:
        """How many are for ids that are not participants."""
        return len(self._strangers)

    def update(self, queued: Iterable[Entry], delivered: Iterable[int], participants: Container[str]) -> None:
        for entry in queued:
            if entry.party not in participants:
                self._strangers.add(entry.number)
            elif len(entry.body) > SMALL_BODY:
                self._large[entry.number] = entry.party, len(entry.body)
                self.characters[entry.party] += len(entry.body)
        for number in delivered:
            self._strangers.discard(number)
            if number in self._large:
                party, size = self._large.pop(number)
                self.characters[party] -= size
