"""The markets that one process runs, and the bus and the database that they share."""

import logging
import secrets
import threading
from collections.abc import Iterable, Mapping
from contextlib import ExitStack
from typing import TYPE_CHECKING, Self

from ebtsim.bus import Address, Bus, Naming
from ebtsim.bus.queue_names import check_market_name
from ebtsim.files import InputError, Problem, nearest
from ebtsim.files.problems import quoted
from ebtsim.host.auth import KEY, Credentials
from ebtsim.host.conduct import EVERYONE, Conduct, ReplyMode
from ebtsim.host.host import Host
from ebtsim.host.writer import IDENTITY
from ebtsim.journal import Entry
from ebtsim.market import Definition
from ebtsim.store import Database, MemoryStore

if TYPE_CHECKING:
    from ssl import SSLContext

    from ebtsim.bus.embedded.server import Endpoint

log = logging.getLogger(__name__)

MOST_MARKETS = 80
"""Each holds a connection, and PostgreSQL allows 100 unless told otherwise."""


class NoSuchMarket(LookupError):
    pass


class MarketExists(Exception):
    pass


class TooManyMarkets(Exception):
    pass


class MarketRegistry:
    """Any thread may call it. With a database, its methods may also raise `StoreError` and `Owned`."""

    def __init__(
        self,
        bus: Bus | None = None,
        database: Database | None = None,
        gate: Credentials | None = None,
        most: int = MOST_MARKETS,
    ) -> None:
        self.bus, self.database, self.gate, self.most = bus, database, gate, most
        self.endpoint: Endpoint | None = None
        """The bus, if that is the embedded one."""
        self.running: dict[str, Host] = {}
        """Those that this process has. It is replaced and never changed, so reading it needs no lock."""
        self._lock = threading.RLock()

    @classmethod
    def start(
        cls,
        broker: str | None = "embedded",
        naming: Naming | None = None,
        stomp_port: int = 0,
        db: str | None = None,
        *,
        address: str = "127.0.0.1",
        gate: Credentials | None = None,
        tls: "SSLContext | None" = None,
        most: int = MOST_MARKETS,
        listen: bool = True,
    ) -> Self:
        """`broker` is a URL, "embedded" for an endpoint on a thread of its own, or None for no bus.

        Without `listen`, the endpoint waits for that call, so that no client comes before its market.
        """
        markets = cls(gate=gate, most=most)
        with ExitStack() as undo:
            undo.callback(markets.close)
            if db is not None:
                from ebtsim.store.database import SqlDatabase

                markets.database = SqlDatabase(db)
            if broker == "embedded":
                from ebtsim.bus.embedded.server import Endpoint

                logins = (lambda name: gate.login(name, markets.running)) if gate else None
                markets.bus = markets.endpoint = Endpoint(naming, address, stomp_port, logins, tls)
                if listen:
                    markets.listen()
            elif broker is not None:
                from ebtsim.bus.broker import Broker

                markets.bus = Broker(Address.parse(broker), naming)
            undo.pop_all()
        return markets

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def listen(self) -> None:
        if self.endpoint:
            self.endpoint.start_thread()

    def names(self) -> list[str]:
        """Of the markets that are running here, and of those that are only stored."""
        return sorted({*self.running, *(self.database.names() if self.database else ())})

    def get(self, name: str) -> Host:
        """A stored market is resumed, unless another process has it."""
        host = self.running.get(name)
        if host and not host.closed:
            return host
        with self._lock:
            if name in self.running and self.running[name].closed:
                self._drop(name)
            if name in self.running:
                return self.running[name]
            if name not in self.names():
                raise NoSuchMarket(f"There is no market {quoted(name)}.{self._hint(name)}")
            return self._start(name, None)

    def create(self, name: str, definition: Definition, conduct: Conduct | None = None) -> Host:
        with self._lock:
            return self._start(name, definition, conduct)

    def open(self, name: str, definition: Definition, conduct: Conduct | None = None) -> Host:
        """The market that is stored under this name, as it stands, or else a new one."""
        with self._lock:
            return self.get(name) if name in self.names() else self._start(name, definition, conduct)

    def fork(
        self, name: str, source: Host, number: int, parties: Mapping[str, ReplyMode] | None = None
    ) -> Host:
        """A new market that has had `source`'s inputs up to that entry's step. Its clock is manual."""
        if not 1 <= number <= source.last_number:
            raise InputError(Problem(f'The journal of "{source.name}" has no entry {number}.'))
        parties = source.conduct.parties if parties is None else parties
        conduct = Conduct(parties=dict(parties), backlog_limit=source.conduct.backlog_limit)
        with self._lock:
            return self._start(name, source.definition, conduct, source, source.history(number))

    def reset(self, name: str, keep_entries: int = 1) -> Host:
        """The market as it was when it was made, with the same credentials and conduct."""
        with self._lock:
            old = self.get(name)
            history = list(old.history(keep_entries)) if keep_entries > 1 else None
            self._drop(name, delete=True)
            return self._start(name, old.definition, old.conduct, old, history)

    def delete(self, name: str) -> None:
        with self._lock:
            self.get(name)
            self._drop(name, delete=True)
        log.info('Deleted the market "%s".', name, extra={"market": name})

    def close(self) -> None:
        with self._lock:
            for name in self.running:
                self._drop(name)
        if self.bus:
            self.bus.close()
        if self.database:
            self.database.close()

    def _start(
        self,
        name: str,
        definition: Definition | None,
        conduct: Conduct | None = None,
        parent: Host | None = None,
        history: Iterable[Entry] | None = None,
    ) -> Host:
        """With no definition, resumes what is stored. A parent's token reaches the new market too."""
        self._check_room(name)
        if conduct and parent:  # An aggregator that an act had made may not exist yet.
            known = {EVERYONE, *(found.id for found in parent.definition.participants)}
            parties = {party: manner for party, manner in conduct.parties.items() if party in known}
            conduct = conduct.model_copy(update={"parties": parties})
        store = self.database.store(name) if self.database else MemoryStore()
        is_new = False
        try:
            saved = store.load()
            if saved and definition:
                raise MarketExists(_exists(name))
            if saved:
                host = Host(saved, name, self.bus, store)
            elif definition:
                is_new = True
                key = parent.settings[KEY] if parent else secrets.token_hex(8)
                settings = {KEY: key, IDENTITY: secrets.token_hex(5)}
                host = Host(
                    definition, name, self.bus, store, conduct=conduct, settings=settings, history=history
                )
            else:
                raise NoSuchMarket(f"There is no market {quoted(name)}.")
        except BaseException:
            store.close(delete=is_new)
            raise
        self.running = self.running | {name: host}
        done = "Resumed" if host.resumed else "Made"
        log.info('%s the market "%s" at %s.', done, name, host.now.isoformat(), extra={"market": name})
        return host

    def _check_room(self, name: str) -> None:
        check_market_name(name)
        if name in self.running:
            raise MarketExists(_exists(name))
        if len(self.running) >= self.most:
            raise TooManyMarkets(
                f"This process is at its limit of {self.most} markets. Delete one, or raise --max-markets."
            )

    def _drop(self, name: str, delete: bool = False) -> None:
        try:
            self.running[name].close(delete)
        finally:
            self.running = {other: host for other, host in self.running.items() if other != name}

    def _hint(self, name: str) -> str:
        return "" if self.gate else nearest(name, self.running)


def _exists(name: str) -> str:
    return f'There is already a market "{name}". Delete it first, or choose another name.'
