"""The system under test, as far as it can be seen from outside."""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from datetime import time as time_of_day
from pathlib import Path
from typing import Any

from ebtsim.bus import BusError, Status
from ebtsim.bus.interface import QueueStatus
from ebtsim.files.dates import iso_time
from ebtsim.files.problems import counted
from ebtsim.host import Host
from ebtsim.journal import Entry
from ebtsim.live.books.answer import Books, from_folder, from_json
from ebtsim.live.hooks import Hook, ask_a_person
from ebtsim.market import Participant
from ebtsim.rulebook.calendar import DAY, at

NIGHT = time_of_day(23)
"""When `--after-move` runs a system's batch."""
BUSINESS_DAYS_TO_ACT = 2
"""The manual sets no deadline for a request, so a batch gets this long to send one that it is asked for."""
CAUSES_SHOWN = 3
POLL_SECONDS = 0.003
TIMER: Callable[[], float] = time.monotonic
"""The seconds in which waits are measured. A test puts a faster timer here, so as not to wait out a timeout."""


@dataclass(frozen=True)
class System:
    party: Participant
    timeout_seconds: float = 60
    quiet_seconds: float = 2
    trigger: Hook | None = None
    inspect: Hook | None = None
    after_move: Hook | None = None
    faketime: Path | None = None
    real_clock: bool = False
    books: Hook | Path | None = None
    restart: Hook | None = None
    timer: Callable[[], float] = field(default_factory=lambda: TIMER)

    @property
    def is_inspected_by_hand(self) -> bool:
        return self.inspect is ask_a_person

    def event(self, name: str, now: datetime, **facts: Any) -> dict[str, Any]:
        """Builds what a hook is given."""
        return {"event": name, "participant": self.party.id, "now": iso_time(now), **facts}

    def read_books(self, now: datetime, accounts: Sequence[str]) -> Books:
        if self.books is None:
            return {}
        if isinstance(self.books, Path):
            return from_folder(self.books)
        return from_json(self.books(self.event("books", now, accounts=list(accounts))))

    def set_clock(self, now: datetime) -> None:
        """Writes the market's time as an offset from the real time, which libfaketime reads alike in any zone."""
        if self.faketime:
            draft = self.faketime.with_name(f"{self.faketime.name}.new")
            draft.write_text(f"{int(now.timestamp() - time.time()) + 1:+d}\n", encoding="ascii")
            draft.replace(self.faketime)

    def queue(self, host: Host) -> QueueStatus | None:
        """Returns the state of the queue that the system reads, or None on a broker, which does not show it."""
        link = host.link
        return link.queue_status(self.party.id) if link else None

    def is_listening(self, host: Host) -> bool | None:
        """Whether the system subscribes to its queue now. None on a broker."""
        queue = self.queue(host)
        return bool(queue.ack_modes) if queue else None

    def unread(self, host: Host) -> int:
        link = host.link
        return link.backlog(self.party.id) if link else 0

    def wait_until(self, condition: Callable[[], object], seconds: float) -> bool:
        """Returns whether the condition came true in that time."""
        give_up = self.timer() + seconds
        while not condition():
            if self.timer() > give_up:
                return False
            time.sleep(POLL_SECONDS)
        return True

    def let_read(self, host: Host) -> None:
        """Gives the system time to read its queue, so that a hook's call does not overtake a message."""
        queue = self.queue(host)
        if not self.after_move and not (queue and queue.unacknowledged > 1 and not queue.acknowledged):
            self.wait_until(lambda: not self.unread(host), self.quiet_seconds)

    def likely_causes(self, host: Host, strays: Sequence[Entry], heard: bool) -> str:
        """Says why an awaited message may not have come. Raises `BusError` if the fault is the bus's own."""
        if fault := _status(host).fault:
            raise BusError(fault)
        causes = list(self._causes(host, strays, heard))[:CAUSES_SHOWN]
        return "\n".join(f"Likely cause: {cause}" for cause in causes)

    def queues(self, host: Host) -> tuple[str, str]:
        """Returns the names of the queue that the system reads, and of the one that it writes."""
        assert host.bus
        naming, party = host.bus.naming, self.party.id
        return naming.outbound(host.name, party), naming.inbound(host.name, party)

    def _causes(self, host: Host, strays: Sequence[Entry], heard: bool) -> Iterator[str]:
        status, queue, (out_queue, in_queue) = _status(host), self.queue(host), self.queues(host)
        if status.strays:
            yield f"the endpoint refused a client. {status.strays[-1].why}"
        latest = {(entry.party, entry.type): entry for entry in strays if entry.kind == "in"}
        for entry in latest.values():
            if entry.party != self.party.id:
                sender = entry.party or "no sender"
                yield f"wrong queue. A message came from {sender}, and the system's queue is {in_queue}."
            elif not entry.type:
                yield "a message came with no X-JMS-TYPE header."
            elif entry.reasons:
                yield f"a {entry.type} came that belongs to no case. {entry.reasons[0]}"
        if queue and not queue.ack_modes and not self.after_move:
            others = sorted({name for peer in status.peers or () for name in peer.subscriptions})
            if queue.times_subscribed:
                yield "the system was connected, but has gone. It may have crashed, or failed to reconnect."
            elif others:
                yield f"wrong queue. A client reads {', '.join(others)}, and the system's queue is {out_queue}."
            elif status.peers:
                yield f"a client is connected, but has not subscribed to {out_queue}."
            elif heard:
                yield "the system is no longer connected."
            elif not status.strays:
                assert host.bus
                tls = ", which takes only TLS" if host.bus.address.tls else ""
                yield f"the system is not running, or does not connect to {host.bus.address}{tls}."
        elif queue and queue.unacknowledged:
            held = counted(queue.unacknowledged, "message")
            yield f"the system holds {held} that it has not acknowledged to the bus. It may be stuck on the first."
        elif not heard:
            yield f"the system has sent nothing at all. It must read {out_queue} and write to {in_queue}."


def night_from(moment: datetime) -> datetime:
    """Returns the time of the first batch that is not before `moment`."""
    return at(moment.date() if moment.time() <= NIGHT else moment.date() + DAY, NIGHT)


def _status(host: Host) -> Status:
    link = host.link
    return link.status() if link else Status(fault=host.fault or "The market is not on a bus.")
