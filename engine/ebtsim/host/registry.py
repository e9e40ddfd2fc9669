"""The markets that one process runs, and the bus and the database that they share."""

import json
import logging
import secrets
import threading
from collections import OrderedDict
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from itertools import count
from typing import TYPE_CHECKING, Any, Self
from weakref import WeakValueDictionary

from ebtsim.bus import Bus, Naming
from ebtsim.bus.queue_names import check_market_name
from ebtsim.files import InputError, Problem, nearest
from ebtsim.files.dates import iso_time
from ebtsim.files.problems import quoted
from ebtsim.host.auth import KEY, Credentials
from ebtsim.host.conduct import Conduct, ReplyMode
from ebtsim.host.host import FORK, Host
from ebtsim.host.market_thread import Unavailable
from ebtsim.host.places import MOST_FORKS, MOST_MARKETS, Places
from ebtsim.host.writer import IDENTITY
from ebtsim.journal import Entry
from ebtsim.market import Definition
from ebtsim.store import Database, MemoryStore, Owned, Store, StoreError

if TYPE_CHECKING:
    from ssl import SSLContext

    from ebtsim.bus.embedded.server import Endpoint

log = logging.getLogger(__name__)

NAMES_REMEMBERED = 100_000


class NoSuchMarket(LookupError):
    pass


class MarketExists(Exception):
    pass


@dataclass(frozen=True)
class _NewMarket:
    definition: Definition
    conduct: Conduct | None
    settings: Mapping[str, str]
    history: Iterable[Entry] | None = None
    replaces: bool = False


class MarketRegistry:
    """Makes, finds and removes markets, for any thread. With a database, it may raise `StoreError` or `Owned`.

    Work on one name waits only for other work on that name, so a long fork holds up no other market.
    """

    def __init__(
        self,
        bus: Bus | None = None,
        database: Database | None = None,
        credentials: Credentials | None = None,
        most: int = MOST_MARKETS,
        most_forks: int = MOST_FORKS,
    ) -> None:
        """`most` limits the markets that are not forks, and `most_forks` the forks of each of them."""
        self.bus, self.database, self.credentials = bus, database, credentials
        self.endpoint: Endpoint | None = None
        """The bus, if that is the embedded one."""
        self.running: dict[str, Host] = {}
        """The markets that this process runs. The dict is replaced and never changed, so it needs no lock."""
        self.stranded: frozenset[str] = frozenset()
        """The stored markets that were stopped for a reset or a deletion which the database then failed."""
        self.closed_count = 0
        """How many markets have been closed, and so have left garbage."""
        self._places = Places(most, most_forks)
        self._lock = threading.Lock()
        self._name_locks: WeakValueDictionary[str, threading.RLock] = WeakValueDictionary()
        self._last_serials: OrderedDict[str, int] = OrderedDict()
        self._is_closed = False

    @classmethod
    def start(
        cls,
        broker: str | None = "embedded",
        naming: Naming | None = None,
        stomp_port: int = 0,
        db: str | None = None,
        *,
        address: str = "127.0.0.1",
        credentials: Credentials | None = None,
        tls: "SSLContext | None" = None,
        most: int = MOST_MARKETS,
        most_forks: int = MOST_FORKS,
        listen: bool = True,
    ) -> Self:
        """Opens the database and the bus. `broker` is as for `--broker`, or None for no bus.

        Without `listen`, the endpoint waits for that call, so that no client comes before its market.
        """
        markets = cls(credentials=credentials, most=most, most_forks=most_forks)
        with ExitStack() as undo:
            undo.callback(markets.close)
            if db is not None:
                from ebtsim.store.database import SqlDatabase

                markets.database = SqlDatabase(db)
            if broker == "embedded":
                from ebtsim.bus.embedded.server import Endpoint

                logins = (lambda name: credentials.login(name, markets.running)) if credentials else None
                markets.bus = markets.endpoint = Endpoint(naming, address, stomp_port, logins, tls)
                if listen:
                    markets.listen()
            elif broker is not None:
                from ebtsim.bus.broker import open_broker

                markets.bus = open_broker(broker, naming, stomp_port)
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
        """Returns the names of the markets that are running here, and of those that are only stored."""
        return sorted({*self.running, *(self.database.names() if self.database else ())})

    def unused_name(self, stem: str) -> str:
        """Returns the stem with the first number that gives a name which no market has had."""
        taken = {*self.names(), *(self.database.deleted(stem) if self.database else ())}
        with self._lock:
            names = (f"{stem}{number}" for number in count(1))
            name = next(each for each in names if each not in taken and each not in self._last_serials)
            self._remember_serial(name, 0)
        return name

    def get(self, name: str) -> Host:
        """Returns a market. A stored one is resumed, unless another process is running it."""
        host = self.running.get(name)
        if host and not host.closed:
            return host
        with self._name_lock(name):
            if name in self.running and self.running[name].closed:
                self._close(name)
            if name in self.running:
                return self.running[name]
            try:
                if name not in self.names():
                    raise NoSuchMarket(f"There is no market {quoted(name)}.{self._hint(name)}")
                return self._start(name, None)
            except (NoSuchMarket, Owned):
                self._set_stranded(name, False)
                raise

    def create(
        self, name: str, definition: Definition, conduct: Conduct | None = None, key: str | None = None
    ) -> Host:
        """Makes a market. Its token and logins are derived from `key`, which is random by default."""
        with self._name_lock(name):
            return self._start(name, _NewMarket(definition, conduct, {KEY: key or secrets.token_hex(8)}))

    def open(
        self, name: str, definition: Definition, conduct: Conduct | None = None, key: str | None = None
    ) -> Host:
        """Returns the market that is stored under this name, as it stands, or else makes a new one."""
        with self._name_lock(name):
            return self.get(name) if name in self.names() else self.create(name, definition, conduct, key)

    def fork(
        self,
        name: str,
        source: Host,
        number: int,
        parties: Mapping[str, ReplyMode] | None = None,
        settings: Mapping[str, str] | None = None,
    ) -> Host:
        """Makes a market that has had `source`'s inputs up to that entry's step. Its clock is manual.

        The source's token reaches it. `parties` says who answers by itself, by default as in the source.
        `settings` are stored with it, and last through a reset.
        """
        if not 1 <= number <= source.last_number:
            raise InputError(
                Problem(
                    f'The journal of "{source.name}" has no entry {number}. Its last is {source.last_number}.'
                )
            )
        conduct = Conduct(
            parties=dict(source.conduct.parties if parties is None else parties),
            backlog_limit=source.conduct.backlog_limit,
        )
        beginning = json.dumps({"entry": number, "settings": dict(settings or {})})
        with self._name_lock(name):
            return self._start(name, _copy_of(source, conduct, beginning))

    def reset(self, name: str) -> Host:
        """Puts a market back as it was made, with the same credentials and conduct. It is never lost."""
        with self._name_lock(name):
            old = self.get(name)
            if trouble := old.trouble:
                raise Unavailable(f'The market "{name}" was not reset. {trouble}')
            old.stop(f'The market "{name}" is being reset. Try again in a moment.')
            try:
                with self._stopped(name):
                    old.close()
                    self._note_closed(old)
                    return self._start(
                        name, _copy_of(old, old.conduct, old.settings.get(FORK), replaces=True)
                    )
            finally:
                if self.running.get(name) is old:
                    self._forget(name)

    def delete(self, name: str) -> None:
        with self._name_lock(name):
            self.get(name)
            with self._stopped(name):
                self._close(name, delete=True)
        log.info('Deleted the market "%s".', name, extra={"market": name})

    def close(self) -> None:
        with self._lock:
            self._is_closed, hosts = True, list(self.running.values())
        for host in hosts:
            host.stop()
        for host in hosts:
            host.close()
            self._forget(host.name)
        if self.bus:
            self.bus.close()
        if self.database:
            self.database.close()

    def _name_lock(self, name: str) -> threading.RLock:
        with self._lock:
            return self._name_locks.setdefault(name, threading.RLock())

    @contextmanager
    def _stopped(self, name: str) -> Iterator[None]:
        """Surrounds work on a stopped market, and notes that it must be resumed if the work fails."""
        try:
            yield
        except Exception:
            self._set_stranded(name, self.database is not None)
            raise

    def _start(self, name: str, new: _NewMarket | None) -> Host:
        """Makes a new market, or with None resumes the stored one."""
        check_market_name(name)
        replaces = bool(new and new.replaces)
        if name in self.running and not replaces:
            raise _exists(name)
        store = self.database.store(name) if self.database else MemoryStore()
        with ExitStack() as undo:
            undo.callback(store.close)
            if not replaces:
                undo.callback(self._forget, name)
            if new and not replaces:
                self._places.take(name, new.settings, is_new=True, database=self.database)
            saved = store.load()
            if new is None and saved:
                self._places.take(name, saved.settings, is_new=False, database=self.database)
                host = Host(saved, name, self.bus, store)
            elif new is None:
                raise NoSuchMarket(f"There is no market {quoted(name)}.")
            elif saved and not replaces:
                raise _exists(name)
            else:
                host = self._make(name, new, store)
            undo.callback(host.close)
            with self._lock:
                if self._is_closed:
                    raise Unavailable("ebtsim is stopping.")
                self.running, self.stranded = self.running | {name: host}, self.stranded - {name}
            undo.pop_all()
        done = "Resumed" if host.resumed else "Reset" if replaces else "Made"
        log.info('%s the market "%s" at %s.', done, name, iso_time(host.now), extra={"market": name})
        return host

    def _make(self, name: str, new: _NewMarket, store: Store) -> Host:
        stored = self.database.deleted(name).get(name, 0) if self.database else 0
        last_serial = max(stored, self._last_serials.get(name, 0))
        try:
            return Host(
                new.definition,
                name,
                self.bus,
                store,
                conduct=new.conduct,
                settings={**new.settings, IDENTITY: secrets.token_hex(5)},
                history=new.history,
                serials_after=last_serial,
                is_reset=new.replaces,
            )
        except BaseException:
            if not new.replaces:  # It may be stored by now, but it has never been on the bus.
                with suppress(StoreError):
                    store.delete(last_serial)
            raise

    def _close(self, name: str, delete: bool = False) -> None:
        host = self.running[name]
        try:
            host.close(delete)
        finally:
            self._note_closed(host)
            self._forget(name)

    def _note_closed(self, host: Host) -> None:
        with self._lock:
            self.closed_count += 1
            self._remember_serial(host.name, host.last_serial)

    def _forget(self, name: str) -> None:
        with self._lock:
            self.running = {other: host for other, host in self.running.items() if other != name}
            self._places.free(name)

    def _set_stranded(self, name: str, is_stranded: bool) -> None:
        with self._lock:
            self.stranded = self.stranded | {name} if is_stranded else self.stranded - {name}

    def _remember_serial(self, name: str, last_serial: int) -> None:
        self._last_serials[name] = max(last_serial, self._last_serials.pop(name, 0))
        if len(self._last_serials) > NAMES_REMEMBERED:
            self._last_serials.popitem(last=False)

    def _hint(self, name: str) -> str:
        return "" if self.credentials else nearest(name, self.running)


def _copy_of(source: Host, conduct: Conduct, beginning: str | None, replaces: bool = False) -> _NewMarket:
    """Describes a market that starts as `source` did, or with `beginning` from a point in its journal."""
    settings, history = {KEY: source.settings[KEY]}, None
    if beginning:
        fork: dict[str, Any] = json.loads(beginning)
        settings |= {**fork["settings"], FORK: beginning}
        history = source.history(fork["entry"])
    return _NewMarket(source.definition, conduct, settings, history, replaces)


def _exists(name: str) -> MarketExists:
    return MarketExists(f'There is already a market "{name}". Delete it first, or choose another name.')
