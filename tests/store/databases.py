"""Ways for a test to open a database, to reach behind ebtsim's back, and to put PgBouncer in front of it."""

import os
import shutil
import socket
from contextlib import suppress
from pathlib import Path

from sqlalchemy import text

from ebtsim.host import MarketRegistry
from ebtsim.store.database import SqlDatabase
from ebtsim.store.dialects import dialect_of
from tests.support.servers import Server


def start(db, bus=None, **limits):
    return MarketRegistry(bus, SqlDatabase(db), **limits)


def execute(db, *statements):
    """Runs statements in one transaction, and returns the rows of the last."""
    engine = dialect_of(db).engine
    with engine.begin() as connection:
        *_, result = (connection.execute(text(statement)) for statement in statements)
        rows = [tuple(row) for row in result] if result.returns_rows else []
    engine.dispose()
    return rows


def refuse_writes(db):
    """Makes every new journal entry fail, as on a full disk, while the rest of the database still works."""
    if db.startswith("postgresql"):
        execute(db, "alter table journal add constraint disk_full check (false) not valid")
    else:
        execute(
            db,
            "create trigger disk_full before insert on journal begin select raise(abort, 'disk_full'); end",
        )


def allow_writes(db):
    is_postgres = db.startswith("postgresql")
    execute(db, "alter table journal drop constraint disk_full" if is_postgres else "drop trigger disk_full")


class PgBouncer(Server):
    program = Path(shutil.which("pgbouncer") or "/usr/sbin/pgbouncer")
    name = "PgBouncer"
    install = "apt-get install pgbouncer"

    def __init__(self, postgres, settings):
        super().__init__()
        self._postgres, self._settings = postgres, settings

    def in_front_of(self, db):
        return db.replace(f":{self._postgres.port}/", f":{self.port}/")

    def prepare(self):
        self.write(
            "pgbouncer.ini",
            f"[databases]\n* = host=127.0.0.1 port={self._postgres.port} user=ebt\n[pgbouncer]\n"
            f"listen_addr = 127.0.0.1\nlisten_port = {self.port}\nunix_socket_dir =\n"
            f"auth_type = any\n{self._settings}\n",
        )
        self._owner = {"user": "postgres", "group": "postgres"} if os.geteuid() == 0 else {}
        if self._owner:  # PgBouncer refuses to run as root.
            shutil.chown(self.folder, **self._owner)

    def launch(self):
        return self.spawn(self.program, "pgbouncer.ini", **self._owner)

    def answers(self):
        with suppress(OSError), socket.create_connection(("127.0.0.1", self.port), 5):
            return True
        return False
