"""Where SQLite and PostgreSQL differ: how each is opened, and how a market is locked."""

import hashlib
import re
import sqlite3
from collections.abc import Callable
from pathlib import Path
from typing import Any, Protocol

from sqlalchemy import URL, Connection, Engine, Table, create_engine, make_url, text
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.exc import ArgumentError

from ebtsim.files import InputError, Problem

BUSY_SECONDS = 60
CONNECT_SECONDS = 10
POOL: dict[str, Any] = {"pool_size": 4, "max_overflow": -1, "hide_parameters": True}


class Dialect(Protocol):
    engine: Engine
    name: str
    """For messages. It holds no password."""

    def insert(self, table: Table) -> sqlite.Insert | postgresql.Insert: ...

    def lock_schema(self, connection: Connection) -> None:
        """Until the transaction ends, so that two processes do not both migrate."""

    def prepare(self, connection: Connection) -> None:
        """Readies a writer's connection, once the database is known to be ours."""

    def lock(self, connection: Connection, market: str) -> Callable[[], None] | None:
        """Gives the way to unlock, or None if another has the market. A process's death unlocks it too."""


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
    def __init__(self, path: Path) -> None:
        if not path.parent.is_dir() or path.is_dir():
            raise InputError(Problem(f"{path} cannot be a database: name a file in a folder that exists."))
        self.name = str(path)
        self.engine = create_engine(
            URL.create("sqlite", database=self.name), connect_args={"timeout": BUSY_SECONDS}, **POOL
        )

    def insert(self, table: Table) -> sqlite.Insert:
        return sqlite.insert(table)

    def lock_schema(self, connection: Connection) -> None:
        connection.exec_driver_sql("BEGIN IMMEDIATE")

    def prepare(self, connection: Connection) -> None:
        connection.exec_driver_sql("PRAGMA journal_mode = WAL")
        connection.exec_driver_sql("PRAGMA synchronous = FULL")

    def lock(self, connection: Connection, market: str) -> Callable[[], None] | None:
        """SQLite locks only whole files, so each market has an empty one beside the database."""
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
    def __init__(self, url: URL) -> None:
        self.name = f"postgresql://{url.host or ''}:{url.port or 5432}/{url.database or ''}"
        timeouts = {"connect_timeout": CONNECT_SECONDS, "keepalives_idle": 10, "tcp_user_timeout": 60_000}
        try:
            self.engine = create_engine(
                url.set(drivername="postgresql+psycopg"), connect_args=timeouts, pool_pre_ping=True, **POOL
            )
        except ImportError:
            raise InputError(Problem('PostgreSQL needs its driver: pip install "ebtsim[postgres]"')) from None

    def insert(self, table: Table) -> postgresql.Insert:
        return postgresql.insert(table)

    def lock_schema(self, connection: Connection) -> None:
        connection.execute(text("SELECT pg_advisory_xact_lock(hashtextextended('ebtsim schema', 0))"))

    def prepare(self, connection: Connection) -> None:
        """Without these, the lock of an owner whose machine has died would last for hours."""
        for setting in ("idle = 10", "interval = 5", "count = 4"):
            connection.exec_driver_sql(f"SET tcp_keepalives_{setting}")

    def lock(self, connection: Connection, market: str) -> Callable[[], None] | None:
        """Commits go through the connection that holds the lock, so none can land once it is lost."""
        key = "hashtextextended('ebtsim ' || current_schema() || ' ' || :market, 0)"
        if not connection.scalar(text(f"SELECT pg_try_advisory_lock({key})"), {"market": market}):
            return None

        def unlock() -> None:
            """Closing would do it too, but only a moment after the next owner may have asked."""
            if not connection.invalidated:
                connection.rollback()
                connection.exec_driver_sql("SELECT pg_advisory_unlock_all()")

        return unlock
