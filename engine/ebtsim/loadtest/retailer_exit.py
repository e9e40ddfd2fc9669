"""Plays a retailer's exit at one participant's own system: every consumer moves on the same day."""

import time
from collections.abc import Iterable, Iterator
from operator import attrgetter
from pathlib import Path
from typing import Any

from ebtsim.bus import BusError, Naming
from ebtsim.bus.embedded.server import Endpoint, Limits
from ebtsim.compose import compose
from ebtsim.files.tables import write_table
from ebtsim.host import Host, MarketRegistry
from ebtsim.host.conduct import DAY_SECONDS, Conduct, ReplyMode
from ebtsim.journal import Entry
from ebtsim.loadtest.stats import Tally, Watch
from ebtsim.market import Act, Advance, Definition, Input, Receive
from ebtsim.rulebook.calendar import START_OF_DAY, at
from ebtsim.rulebook.message_types import TRANSFER
from ebtsim.wire import Codec, write_time

OTHER_RETAILERS = ("9300000004", "9300000003")
ACKNOWLEDGEMENT = "Transaction Acknowledgement"
NOTICE_BUSINESS_DAYS = 3
POLL_SECONDS = 0.05
PREPARED_COLUMNS = ("account", "name", "postcode", "supplier", "residential", "meter", "billing", "meter_id")


def other_retailer(participant: str) -> str:
    return next(party for party in OTHER_RETAILERS if party != participant)


def market_for(participant: str, losing: bool, count: int, seed: int) -> dict[str, Any]:
    """Returns a market file of two retailers, one of which has every consumer."""
    other = other_retailer(participant)
    leaving = participant if losing else other
    return {
        "participants": [{"id": party, "type": "MPR"} for party in (participant, other)],
        "population": {"size": count, "seed": seed, "suppliers": {leaving: 1}, "ami_homes": 1},
    }


def open_bus(broker: str, naming: Naming, stomp_port: int, count: int) -> MarketRegistry:
    """Opens the bus. The endpoint's queues get room for a whole wave, since it refuses a sender whose queue is full."""
    if broker != "embedded":
        return MarketRegistry.start(broker, naming, stomp_port)
    limits = Limits(queue_depth=count + Limits.queue_depth)
    return MarketRegistry(Endpoint(naming, port=stomp_port, limits=limits).start_thread())


def write_accounts(definition: Definition, path: Path) -> None:
    """Writes the accounts as a table, for a participant to load into its own system first."""
    write_table(path, PREPARED_COLUMNS, map(attrgetter(*PREPARED_COLUMNS), definition.population or ()))


def await_subscriber(host: Host, queue: str, timeout_seconds: float) -> bool:
    """Returns whether a client subscribes in time. A broker does not show that, so there it returns True at once."""
    assert host.link
    deadline = time.monotonic() + timeout_seconds
    while (peers := host.link.status().peers) is not None:
        if any(queue in peer.subscriptions for peer in peers):
            break
        if time.monotonic() > deadline:
            return False
        time.sleep(POLL_SECONDS)
    return True


class RetailerExit:
    """Each wave of notices is held until all are made, so that only the participant's side is timed."""

    def __init__(self, host: Host, participant: str, timeout_seconds: float, watch: Watch) -> None:
        self._host, self._participant = host, participant
        self._timeout_seconds, self._watch = timeout_seconds, watch
        self._accounts = [consumer.account for consumer in host.definition.population or ()]
        day = host.definition.calendar.business_day(host.now.date(), NOTICE_BUSINESS_DAYS)
        self._action_date = at(day, START_OF_DAY)

    def lose(self) -> list[Tally]:
        """The other retailer asks for every consumer (Market Participant User Manual, section 3.1)."""
        pending = self._wave("Change Pendings", self._transfer_requests())
        if pending.unanswered:
            return [pending]
        return [pending, self._wave("final bills", [Advance(self._action_date)])]

    def gain(self) -> list[Tally]:
        """The MSSL hands over every consumer of a retailer that has failed."""
        arguments = {"to": self._participant, "date": self._action_date.isoformat()}
        acts = [Act("transfer", "MSSL", {"account": account} | arguments) for account in self._accounts]
        return [self._wave("Change Completes", [*acts, Advance(self._action_date)])]

    def _transfer_requests(self) -> list[Receive]:
        sender, type = other_retailer(self._participant), TRANSFER
        codec, dated = Codec.of(self._host.definition.rulebook), {"ActionDate": write_time(self._action_date)}
        given = (
            {"TransactionId": f"{sender}:{serial:06}", "AccountNumber": account} | dated
            for serial, account in enumerate(self._accounts, 1)
        )
        drafts = self._host.read(lambda core: [compose(core, sender, type, each) for each in given])
        return [Receive(sender, type, codec.write(type, fields)) for fields in drafts]

    def _wave(self, name: str, inputs: Iterable[Input | Advance]) -> Tally:
        host, tally = self._host, Tally(name, len(self._accounts))
        self._watch(tally)
        self._hold_for(DAY_SECONDS)
        made = [entry for future in [*map(host.submit, inputs)] for entry in future.result()]
        unanswered = {entry.transaction_id for entry in self._of_participant(made, "out")}
        seen, start = host.last_number, time.perf_counter()
        self._hold_for(0)
        while tally.unanswered and time.perf_counter() - start < tally.seconds + self._timeout_seconds:
            entries = host.entries_after(seen, POLL_SECONDS)
            seen += len(entries)
            for entry in self._of_participant(entries, "in"):
                if entry.reasons:
                    tally.add_wrong(
                        f'Its {entry.type} "{entry.transaction_id}" was refused: {entry.reasons[0]}'
                    )
                elif entry.type == ACKNOWLEDGEMENT and entry.transaction_id in unanswered:
                    unanswered.remove(entry.transaction_id)
                    tally.seconds = time.perf_counter() - start
                    tally.latencies.append(tally.seconds)
            self._watch(tally)
        return tally

    def _hold_for(self, seconds: float) -> None:
        parties: dict[str, ReplyMode] = {other_retailer(self._participant): "prompt"}
        self._host.set_conduct(Conduct(parties=parties, silent_seconds=seconds)).result()

    def _of_participant(self, entries: list[Entry], kind: str) -> Iterator[Entry]:
        for entry in entries:
            if entry.kind == "fault":
                raise BusError(f"The simulator failed: {entry.type}: {entry.body}")
            if entry.kind == kind and entry.party == self._participant:
                yield entry
