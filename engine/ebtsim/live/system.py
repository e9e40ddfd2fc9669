"""The system under test, as far as it can be seen from outside."""

import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

from ebtsim.bus import BusError, Status
from ebtsim.files.dates import iso_time
from ebtsim.host import Host
from ebtsim.journal import Entry
from ebtsim.live.hooks import Hook
from ebtsim.market import Participant

CAUSES_SHOWN = 3
READ_POLL_SECONDS = 0.01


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

    def event(self, name: str, now: datetime, **facts: Any) -> dict[str, Any]:
        return {
            "event": name,
            "participant": self.party.id,
            "now": iso_time(now),
            **facts,
        }

    def set_clock(self, now: datetime) -> None:
        """As an offset from the real time, which libfaketime reads alike in any time zone."""
        if self.faketime:
            draft = self.faketime.with_name(f"{self.faketime.name}.new")
            draft.write_text(f"{int(now.timestamp() - time.time()) + 1:+d}\n", encoding="ascii")
            draft.replace(self.faketime)

    def is_listening(self, host: Host) -> bool | None:
        """None on a broker, which does not show its other clients."""
        peers = _status(host).peers
        return None if peers is None else any(self.queues(host)[0] in peer.subscriptions for peer in peers)

    def unread(self, host: Host) -> int:
        link = host.link
        return link.backlog(self.party.id) if link else 0

    def let_read(self, host: Host) -> None:
        """An order could otherwise overtake the message that it follows from."""
        give_up = time.monotonic() + self.quiet_seconds
        while self.unread(host) and not self.after_move and time.monotonic() < give_up:
            time.sleep(READ_POLL_SECONDS)

    def likely_causes(self, host: Host, strays: Sequence[Entry], heard: bool) -> str:
        """Why an awaited message may not have come. Raises if the fault is the bus's own."""
        if fault := _status(host).fault:
            raise BusError(fault)
        return "\n".join(
            f"Likely cause: {cause}" for cause in list(self._causes(host, strays, heard))[:CAUSES_SHOWN]
        )

    def _causes(self, host: Host, strays: Sequence[Entry], heard: bool) -> Iterator[str]:
        status, (out_queue, in_queue) = _status(host), self.queues(host)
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
        if self.is_listening(host) is False and not self.after_move:
            others = sorted({name for peer in status.peers or () for name in peer.subscriptions})
            if others:
                yield f"wrong queue. A client reads {', '.join(others)}, and the system's queue is {out_queue}."
            elif status.peers:
                yield f"a client is connected, but has not subscribed to {out_queue}."
            else:
                yield "the system is no longer connected." if heard else "the system never connected."
        elif not heard:
            yield f"the system has sent nothing at all. It must read {out_queue} and write to {in_queue}."

    def queues(self, host: Host) -> tuple[str, str]:
        assert host.bus
        naming, party = host.bus.naming, self.party.id
        return naming.outbound(host.name, party), naming.inbound(host.name, party)


def _status(host: Host) -> Status:
    link = host.link
    return link.status() if link else Status(fault=host.fault or "The market is not on a bus.")
