"""Tells a broker's redelivery of an input from a participant's own resend of the same message.

Each input opens an entry here, whose mark the host stores in the same commit as the input.

ActiveMQ keeps a message's id when it redelivers, but loses `redelivered` in a restart: there the id decides.
RabbitMQ gives a new id: there a redelivery says `redelivered:true`, and is known by its sender, type
and body. Each connection may repeat an open entry once, since a second must be the participant's.

RabbitMQ can lose an ACK that it has just receipted, so an entry stays open until the connection has outlived
that receipt. An entry that a later connection never claims had its ACK kept, and closes too.
"""

import hashlib
import secrets
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future
from dataclasses import dataclass, field
from typing import Any

ACK_SAFE_SECONDS = 2.0

# Long enough for a broker to miss a dead connection's heart-beats, and to give back what that one held.
UNCLAIMED_SECONDS = 60.0


def fingerprint(*parts: bytes) -> str:
    """Returns the digest by which a redelivery is recognised. A mark is this digest and a random suffix."""
    digest = hashlib.sha256()
    for part in parts:
        digest.update(b"%d:" % len(part))
        digest.update(part)
    return digest.hexdigest()[:32]


@dataclass(eq=False, slots=True)
class OpenDelivery:
    """The entry of an input that the broker could still deliver again."""

    mark: str
    commit: Future[Any] = field(default_factory=Future)
    claimed: bool = True
    """Whether it has had its delivery on the present connection."""


class OpenDeliveries:
    """A market's open entries. The caller gives the time, and holds the lock."""

    def __init__(self, stored_marks: Iterable[str]) -> None:
        self._entries: dict[str, list[OpenDelivery]] = {}
        self._acknowledged: deque[tuple[float, OpenDelivery]] = deque()
        self._unclaimed_close_at: float | None = None
        committed: Future[Any] = Future()
        committed.set_result(None)
        for mark in stored_marks:
            self._add(OpenDelivery(mark, committed))

    def connected(self, now: float) -> None:
        """Notes a new connection, on which each open entry may be delivered once more."""
        self._acknowledged.clear()
        self._unclaimed_close_at = now + UNCLAIMED_SECONDS if self._entries else None
        for entry in self._all():
            entry.claimed = False

    def claim(self, digest: str, again: bool) -> OpenDelivery | None:
        """Returns the entry that a delivery repeats, if any. With `again`, it may be claimed already."""
        for entry in self._entries.get(digest, ()):
            if again or not entry.claimed:
                entry.claimed = True
                return entry
        return None

    def open(self, digest: str) -> OpenDelivery:
        return self._add(OpenDelivery(f"{digest}:{secrets.token_hex(6)}"))

    def close(self, entry: OpenDelivery) -> None:
        digest = entry.mark.partition(":")[0]
        alike = self._entries.get(digest, [])
        if entry in alike:
            alike.remove(entry)
            if not alike:
                del self._entries[digest]

    def acknowledged(self, entry: OpenDelivery, now: float) -> None:
        self._acknowledged.append((now + ACK_SAFE_SECONDS, entry))

    def any_due(self, now: float) -> bool:
        return bool(self._acknowledged and self._acknowledged[0][0] <= now) or self._unclaimed_due(now)

    def alive_at(self, moment: float) -> list[str]:
        """Notes that the connection lasted until this moment, and returns the marks of the entries that close."""
        closing = []
        while self._acknowledged and self._acknowledged[0][0] <= moment:
            closing.append(self._acknowledged.popleft()[1])
        # A market that is behind may be holding up the very redeliveries that would claim an entry.
        if self._unclaimed_due(moment) and all(entry.commit.done() for entry in self._all()):
            closing += [entry for entry in self._all() if not entry.claimed]
            self._unclaimed_close_at = None
        for entry in closing:
            self.close(entry)
        return [entry.mark for entry in closing]

    def _unclaimed_due(self, now: float) -> bool:
        return self._unclaimed_close_at is not None and self._unclaimed_close_at <= now

    def _add(self, entry: OpenDelivery) -> OpenDelivery:
        self._entries.setdefault(entry.mark.partition(":")[0], []).append(entry)
        return entry

    def _all(self) -> Iterator[OpenDelivery]:
        return (entry for alike in self._entries.values() for entry in alike)
