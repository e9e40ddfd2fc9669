"""Holds what differs between SQLite and PostgreSQL: how each is opened, and how a market is locked."""

import hashlib
import re
import sqlite3
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path
from typing import Any, Protocol

from sqlalchemy import URL, Connection, Engine, Table, create_engine, event, make_url, text
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.exc import ArgumentError

from ebtsim.files import InputError, Problem
from ebtsim.store import interface

CONNECT_SECONDS = 10
POOL: dict[str, Any] = {"pool_size": 4, "max_overflow": -1, "hide_parameters": True}


class Dialect(Protocol):
    engine: Engine
    name: str
    """The database as error messages name it, without any password."""
    fetches_all_rows: bool
    """Whether the driver loads a query's whole result before it gives the first row."""

    def unfitness(self) -> tuple[str, str] | None:
        """Returns why markets cannot be kept safely in this database and what to do, or None if they can."""

    def spare_connections(self) -> int | None: ...

    def writing(self) -> AbstractContextManager[None]:
        """Surrounds each transaction that writes."""

    def insert(self, table: Table) -> sqlite.Insert | postgresql.Insert: ...

    def lock_schema(self, connection: Connection) -> None:
        """Locks the tables until the transaction ends, so that two processes do not both migrate."""

    def prepare(self, connection: Connection) -> None:
        """Readies a writer's connection, once the database is known to be ours."""

    def lock(self, connection: Connection, market: str) -> Callable[[], None] | None:
        """Locks a market until the process ends. Returns a function that unlocks it, or None if it is held."""


def dialect_of(db: str) -> Dialect:
    """Reads `--db`. No error quotes it, since a mistyped URL can hold the password anywhere."""
    wrong = InputError(
        Problem(
            "--db takes a file's path, sqlite:///PATH or postgresql://[user:password@]host[:port]/database."
        )
    )
    if "://" not in db and re.match(r"[^/\\]*:[^\\].*@", db):
        raise wrong
    try:
        url = make_url(db) if "://" in db else URL.create("sqlite", database=db)
    except (ArgumentError, ValueError):
        raise wrong from None
    if url.get_backend_name() == "sqlite" and url.database and url.database != ":memory:":
        return Sqlite(Path(url.database).expanduser().resolve())
    if url.get_backend_name() in ("postgresql", "postgres") and "@" not in f"{url.host}{url.database}":
        return Postgres(url)
    raise wrong


class Sqlite:
    fetches_all_rows = False

    def __init__(self, path: Path) -> None:
        if not path.parent.is_dir() or path.is_dir():
            raise InputError(Problem(f"{path} cannot be a database: name a file in a folder that exists."))
        self.name = str(path)
        self._writing = threading.Lock()
        self.engine = create_engine(
            URL.create("sqlite", database=self.name),
            connect_args={"timeout": interface.ANSWER_SECONDS},
            **POOL,
        )

    def unfitness(self) -> None:
        return None

    def spare_connections(self) -> None:
        return None

    @contextmanager
    def writing(self) -> Iterator[None]:
        """Makes this process's markets take turns. SQLite's own wait polls, and a busy market would starve it."""
        if not self._writing.acquire(timeout=interface.ANSWER_SECONDS):
            raise TimeoutError(f"it was busy for {interface.ANSWER_SECONDS} s")
        try:
            yield
        finally:
            self._writing.release()

    def insert(self, table: Table) -> sqlite.Insert:
        return sqlite.insert(table)

    def lock_schema(self, connection: Connection) -> None:
        connection.exec_driver_sql("BEGIN IMMEDIATE")

    def prepare(self, connection: Connection) -> None:
        connection.exec_driver_sql("PRAGMA journal_mode = WAL")
        connection.exec_driver_sql("PRAGMA synchronous = FULL")

    def lock(self, connection: Connection, market: str) -> Callable[[], None] | None:
        """Locks an empty file of the market's own beside the database, since SQLite locks only whole files."""
        folder = Path(f"{self.name}-locks")
        folder.mkdir(exist_ok=True)
        path = folder / hashlib.sha256(market.encode()).hexdigest()[:32]
        holder = sqlite3.connect(path, timeout=0, isolation_level=None, check_same_thread=False)
        try:
            holder.execute("PRAGMA journal_mode = MEMORY")
            holder.execute("BEGIN EXCLUSIVE")
        except sqlite3.OperationalError as error:
            holder.close()
            if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
                return None
            raise
        return holder.close


class Postgres:
    fetches_all_rows = True

    def __init__(self, url: URL) -> None:
        self.name = f"postgresql://{url.host or ''}:{url.port or 5432}/{url.database or ''}"
        try:
            from ebtsim.store.postgres_driver import ImpatientConnection
        except ImportError:
            raise InputError(Problem('PostgreSQL needs its driver: pip install "ebtsim[postgres]"')) from None
        settings = {"connect_timeout": CONNECT_SECONDS, "keepalives_idle": 10, "client_encoding": "utf8"}
        self.engine = create_engine(
            url.set(drivername="postgresql+psycopg"), connect_args=settings, pool_pre_ping=True, **POOL
        )
        event.listen(
            self.engine,
            "do_connect",
            lambda _dialect, _record, words, options: ImpatientConnection.connect(*words, **options),
        )

    def unfitness(self) -> tuple[str, str] | None:
        engine = self.engine.execution_options(isolation_level="AUTOCOMMIT")
        with engine.connect() as first, engine.connect() as second:
            encoding = first.scalar(text("SHOW server_encoding"))
            # Such a pooler gives both clients the same server process, or else gives one client several.
            first_pids, second_pids = (
                {connection.scalar(text("SELECT pg_backend_pid()")) for _ in range(3)}
                for connection in (first, second)
            )
        if first_pids == second_pids or len(first_pids | second_pids) > 2:
            return (
                "is reached through a connection pooler, such as PgBouncer, in transaction mode, "
                "where a process cannot keep its lock on a market",
                "Connect to PostgreSQL directly, or set pool_mode = session.",
            )
        if encoding != "UTF8":
            return (
                f"has the encoding {encoding}, and ebtsim needs UTF8, since a message may hold any character",
                "Make one with: createdb --encoding=UTF8 --template=template0 NAME",
            )
        return None

    def spare_connections(self) -> int:
        spare = """SELECT current_setting('max_connections')::int
            - current_setting('superuser_reserved_connections')::int
            - (SELECT sum(numbackends) FROM pg_stat_database)"""
        with self.engine.connect() as connection:
            return int(connection.scalar(text(spare)))

    def writing(self) -> AbstractContextManager[None]:
        return nullcontext()

    def insert(self, table: Table) -> postgresql.Insert:
        return postgresql.insert(table)

    def lock_schema(self, connection: Connection) -> None:
        connection.execute(text("SELECT pg_advisory_xact_lock(hashtextextended('ebtsim schema', 0))"))

    def prepare(self, connection: Connection) -> None:
        # Without this, a statement that its client has given up on would wait on, and keep the market's lock.
        connection.exec_driver_sql(f"SET lock_timeout = {int(interface.ANSWER_SECONDS * 900)}")
        # Without these, the lock of an owner whose machine has died would last for hours.
        for setting in ("idle = 10", "interval = 5", "count = 4"):
            connection.exec_driver_sql(f"SET tcp_keepalives_{setting}")

    def lock(self, connection: Connection, market: str) -> Callable[[], None] | None:
        key = "hashtextextended('ebtsim ' || current_schema() || ' ' || :market, 0)"
        if not connection.scalar(text(f"SELECT pg_try_advisory_lock({key})"), {"market": market}):
            return None

        def unlock() -> None:
            """Unlocks at once. Closing the connection would too, but perhaps after the next owner has asked."""
            if not connection.invalidated:
                connection.rollback()
                connection.exec_driver_sql("SELECT pg_advisory_unlock_all()")

        return unlock
