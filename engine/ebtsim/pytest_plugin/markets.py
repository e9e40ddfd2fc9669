"""The markets that the fixtures give, and the frozen clock that follows them."""

import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from datetime import date, datetime
from pathlib import Path
from typing import Any

import pytest

from ebtsim.bus import Naming
from ebtsim.files import InputError, nearest
from ebtsim.files.dates import parse_moment
from ebtsim.host import Host, MarketRegistry
from ebtsim.journal import Entry, Query
from ebtsim.market import Consumer, Core, Definition, Message, Receive, Refused, Transaction
from ebtsim.marketfile import load_definition, market_document
from ebtsim.python_api import ActResult, Market, act_input, find_consumer, find_transaction
from ebtsim.rulebook.calendar import START_OF_DAY

SETTINGS = ("market", "start", "readings", "rules", "freeze")
ON_REAL_TIME = ["stomp", "ebtsim."]
"""The modules that keep the real time, since their timeouts would never run out under a frozen clock."""

SetClock = Callable[[datetime], object]


class MemoryMarket(Market):
    def __init__(self, definition: Definition) -> None:
        super().__init__(definition)
        self._set_clock: SetClock = lambda _: None

    def advance(self, to: date | str) -> list[Message]:
        messages = super().advance(to)
        self._set_clock(self.now)
        return messages


class ServedMarket:
    """Has the calls of `ebtsim.Market`, for a market whose messages also go out on the bus."""

    def __init__(self, running: Host) -> None:
        assert running.bus
        self._running, self._waited_for = running, set[int]()
        self._faults_raised_to = 0
        self._set_clock: SetClock = lambda _: None
        self.host, self.port = running.bus.address.host, running.bus.address.port
        self.url = str(running.bus.address)
        self.clock_topic = Naming().clock(running.name)

    def in_queue(self, participant: str) -> str:
        """Returns the queue to which a participant, given by id or alias, sends."""
        return Naming().inbound(self._running.name, self._id(participant))

    def out_queue(self, participant: str) -> str:
        return Naming().outbound(self._running.name, self._id(participant))

    @property
    def now(self) -> datetime:
        return self._running.now

    def receive(self, sender: str, type: str, body: str | bytes) -> list[Message]:
        """Sends a message as another participant, and returns the MSSL's messages that result."""
        entries = self._running.submit(Receive(self._id(sender), type, body)).result()
        self._waited_for.add(entries[0].number)
        return self._messages(entries)

    def advance(self, to: date | str) -> list[Message]:
        moment = parse_moment(to, START_OF_DAY)

        def target(_: Core) -> datetime:
            # Before the move, so that a listener sees the new time when the first message reaches it.
            self._set_clock(moment)
            return moment

        try:
            return self._messages(self._running.advance(target).result())
        finally:
            self._set_clock(self.now)

    def act(self, act: str, /, by: str, **arguments: Any) -> ActResult:
        entries = self._running.submit(act_input(act, by, arguments)).result()
        if entries[0].reasons:
            raise Refused(entries[0].reasons)
        result = ActResult(self._messages(entries))
        result.transaction_id = entries[0].transaction_id or None
        return result

    def consumer(self, account: str) -> Consumer:
        return self._running.read(lambda core: find_consumer(core, account))

    def transaction(self, transaction_id: str) -> Transaction:
        return self._running.read(lambda core: find_transaction(core, transaction_id))

    def wait_for(self, type: str, sender: str | None = None, timeout_seconds: float = 10) -> Entry:
        """Returns the oldest such message that no earlier call has returned. Fails the test if none comes."""
        party, deadline = sender and self._id(sender), time.monotonic() + timeout_seconds
        while True:
            last = self._running.last_number
            arrived = self._running.entries(Query(kinds=("in",), bodies=True))
            self._raise_new_faults()
            fresh = [entry for entry in arrived if entry.number not in self._waited_for]
            for entry in fresh:
                if entry.type == type and party in (None, entry.party):
                    self._waited_for.add(entry.number)
                    return entry
            if not self._running.entries_after(last, max(0, deadline - time.monotonic())):
                instead = ", ".join(f"{entry.type or 'no X-JMS-TYPE'} from {entry.party}" for entry in fresh)
                pytest.fail(f"No {type} came within {timeout_seconds} s. What came: {instead or 'nothing'}.")

    def _raise_new_faults(self) -> None:
        """Raises for a fault of the simulator's that no call has raised yet, such as one on a client's message."""
        faults = self._running.entries(Query(self._faults_raised_to, kinds=("fault",)))
        if faults:
            self._faults_raised_to = faults[-1].number
            raise RuntimeError(
                f"ebtsim itself failed with {faults[0].type}: {faults[0].body}. Please report it."
            )

    def _messages(self, entries: list[Entry]) -> list[Message]:
        self._raise_new_faults()
        return _messages(entries)

    def _id(self, participant: str) -> str:
        return self._running.definition.participant_id(participant)


@contextmanager
def in_memory(settings: Mapping[str, Any], folder: Path) -> Iterator[MemoryMarket]:
    market = MemoryMarket(_definition(settings, folder))
    with _followed(market, settings):
        yield market


@contextmanager
def on_a_socket(settings: Mapping[str, Any], folder: Path) -> Iterator[ServedMarket]:
    definition = _definition(settings, folder)
    with MarketRegistry.start() as markets:
        market = ServedMarket(markets.create("main", definition))
        with _followed(market, settings):
            yield market
        market._raise_new_faults()


def _definition(settings: Mapping[str, Any], folder: Path) -> Definition:
    """Loads the mark's market. Paths start from the test's folder, wherever pytest is run."""
    for name in settings.keys() - SETTINGS:
        pytest.fail(f'The mark ebtsim has no setting "{name}".{nearest(name, SETTINGS)}', pytrace=False)
    readings = {name: str(value) for name, value in (settings.get("readings") or {}).items()}
    rules = folder / settings["rules"] if settings.get("rules") else None
    try:
        document, home = market_document(settings.get("market", "standard"), folder)
        return load_definition(document, home, start=settings["start"], readings=readings, rules=rules)
    except InputError as error:
        raise pytest.fail.Exception(str(error), pytrace=False) from None


@contextmanager
def _followed(market: MemoryMarket | ServedMarket, settings: Mapping[str, Any]) -> Iterator[None]:
    if not settings.get("freeze"):
        yield
        return
    from freezegun import freeze_time

    with freeze_time(market.now, ignore=ON_REAL_TIME, real_asyncio=True) as frozen:
        market._set_clock = frozen.move_to
        yield


def _messages(entries: list[Entry]) -> list[Message]:
    return [
        Message(
            sent.party,
            sent.type,
            sent.body,
            sent.at,
            sent.transaction_id,
            list(sent.reasons),
            sent.account or None,
        )
        for sent in entries
        if sent.kind == "out"
    ]
