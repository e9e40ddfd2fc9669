"""Hands committed messages to the bus: at once, or as a misbehaving MSSL would."""

import time
from collections import Counter, deque
from collections.abc import Callable, Iterable

from ebtsim.bus import Link, Outgoing
from ebtsim.host.conduct import Conduct
from ebtsim.journal import Entry

Restyle = Callable[[Entry, Outgoing], Outgoing]


def outgoing(entry: Entry) -> Outgoing:
    explanation = " ".join(map(str, entry.reasons))
    return Outgoing(entry.message_id, entry.party, entry.type, entry.body, entry.at, explanation)


class Outbox:
    """What it holds back is still in the outbox, so a stop loses none of it."""

    def __init__(self, link: Link, restyle: Restyle) -> None:
        self.link, self._restyle = link, restyle
        self._held: deque[tuple[float, Outgoing]] = deque()
        self._held_for: Counter[str] = Counter()

    def send(self, entries: Iterable[Entry], conduct: Conduct, silent_until: float) -> None:
        """Takes new messages, and sends all whose time has come. None overtakes another."""
        now = time.monotonic()
        for entry in entries:
            message = self._restyle(entry, outgoing(entry))
            self._held.append((now, message))
            self._held_for[message.to] += 1
        ready = []
        while self._held and now >= max(self._held[0][0] + conduct.delay_seconds, silent_until):
            _, message = self._held.popleft()
            self._held_for[message.to] -= 1
            ready += [message] * (2 if conduct.deliver_twice else 1)
        if not self._held:
            self._held_for.clear()
        if ready:
            self.link.send(ready)

    @property
    def holding(self) -> bool:
        return bool(self._held)

    def backlog(self, party: str) -> int:
        return self.link.backlog(party) + self._held_for[party]
