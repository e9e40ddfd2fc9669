"""A retailer's exit, played at one participant's own system: every consumer moves on the same day."""

import csv
import time
from collections.abc import Callable
from concurrent.futures import Future
from pathlib import Path
from typing import Any

from ebtsim.bus import BusError
from ebtsim.host import Entry, Host
from ebtsim.host.conduct import Conduct
from ebtsim.market import Act, Definition, Receive
from ebtsim.parties import compose
from ebtsim.rulebook.calendar import START_OF_DAY, at
from ebtsim.scenario.load.tally import Tally, Watch
from ebtsim.wire import Codec, write_time

OTHER_RETAILERS = ("9300000004", "9300000003")
NOTICE_BUSINESS_DAYS = 3
POLL_SECONDS = 0.05
PREPARED_COLUMNS = ("account", "name", "postcode", "supplier", "residential", "meter", "billing", "meter_id")


def other_retailer(participant: str) -> str:
    return next(party for party in OTHER_RETAILERS if party != participant)


def market_for(participant: str, losing: bool, count: int, seed: int) -> dict[str, Any]:
    """A market file of two retailers, one of which has every consumer."""
    other = other_retailer(participant)
    leaving = participant if losing else other
    return {
        "participants": [{"id": party, "type": "MPR"} for party in (participant, other)],
        "population": {"size": count, "seed": seed, "suppliers": {leaving: 1}, "ami_homes": 1},
    }


def conduct_for(participant: str) -> Conduct:
    return Conduct(parties={other_retailer(participant): "prompt"})


def write_accounts(definition: Definition, path: Path) -> None:
    """For a participant to load into its own system first."""
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(PREPARED_COLUMNS)
        for consumer in definition.population or ():
            cells = (getattr(consumer, name) for name in PREPARED_COLUMNS)
            writer.writerow(str(cell).lower() if isinstance(cell, bool) else cell for cell in cells)


def await_subscriber(host: Host, queue: str, timeout_seconds: float) -> bool:
    """Whether one has come in time. A broker does not tell, and keeps the messages until one does."""
    assert host.link
    deadline = time.monotonic() + timeout_seconds
    while (peers := host.link.status().peers) is not None:
        if any(queue in peer.subscriptions for peer in peers):
            break
        if time.monotonic() > deadline:
            return False
        time.sleep(POLL_SECONDS)
    return True


class Flood:
    """Times each notice from its commit to the commit of its acknowledgement, by following the journal."""

    def __init__(self, host: Host, participant: str, timeout_seconds: float, watch: Watch) -> None:
        self._host, self._participant = host, participant
        self._timeout_seconds, self._watch = timeout_seconds, watch
        self._seen = host.last_number
        definition = host.definition
        self._accounts = [consumer.account for consumer in definition.population or ()]
        day = definition.calendar.business_day(host.now.date(), NOTICE_BUSINESS_DAYS)
        self._action_date = at(day, START_OF_DAY)

    def lose(self) -> list[Tally]:
        """The other retailer asks for every consumer (Market Participant User Manual, section 3.1)."""
        requests = self._transfer_requests()
        pending = self._wave("Change Pendings", lambda: [*map(self._host.submit, requests)])
        return [pending] if pending.unanswered else [pending, self._wave("final bills", self._move_clock)]

    def gain(self) -> list[Tally]:
        """The MSSL hands over every consumer of a retailer that has failed."""
        arguments = {"to": self._participant, "date": self._action_date.isoformat()}
        acts = (Act("transfer", "MSSL", {"account": account} | arguments) for account in self._accounts)
        for future in [*map(self._host.submit, acts)]:
            future.result()
        return [self._wave("Change Completes", self._move_clock)]

    def _transfer_requests(self) -> list[Receive]:
        sender, type = other_retailer(self._participant), "Consumer Transfer"
        codec, dated = Codec.of(self._host.definition.rulebook), {"ActionDate": write_time(self._action_date)}
        given = (
            {"TransactionId": f"{sender}:{serial:06}", "AccountNumber": account} | dated
            for serial, account in enumerate(self._accounts, 1)
        )
        drafts = self._host.read(lambda core: [compose(core, sender, type, each) for each in given])
        return [Receive(sender, type, codec.write(type, fields)) for fields in drafts]

    def _move_clock(self) -> list[Future[list[Entry]]]:
        return [self._host.advance(lambda _: self._action_date, largest_body=1)]

    def _wave(self, name: str, cause: Callable[[], list[Future[list[Entry]]]]) -> Tally:
        tally = Tally(name, len(self._accounts))
        sent: dict[str, float] = {}
        start = last_progress = time.perf_counter()
        causes = cause()
        while tally.unanswered and time.perf_counter() - last_progress < self._timeout_seconds:
            entries = self._host.entries_after(self._seen, POLL_SECONDS)
            now = time.perf_counter()
            for entry in entries:
                self._seen = entry.number
                if entry.kind == "fault":
                    raise BusError(f"The simulator failed: {entry.type}: {entry.body}")
                if entry.party == self._participant and _count(entry, now, sent, tally):
                    last_progress, tally.seconds = now, now - start
            self._watch(tally)
        for future in causes:
            future.result()
        return tally


def _count(entry: Entry, now: float, sent: dict[str, float], tally: Tally) -> bool:
    """Whether an entry that concerns the participant is a notice, or the answer to one."""
    if entry.kind == "out" and entry.type != "Validation Acknowledgement":
        sent[entry.transaction_id] = now
        return True
    if entry.kind == "in" and entry.reasons:
        tally.add_wrong(f'Its {entry.type} "{entry.transaction_id}" was refused: {entry.reasons[0]}')
    elif entry.kind == "in" and entry.type == "Transaction Acknowledgement" and entry.transaction_id in sent:
        tally.latencies.append(now - sent.pop(entry.transaction_id))
        return True
    return False
