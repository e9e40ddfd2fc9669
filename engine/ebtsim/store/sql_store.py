"""Keeps one market in a database: its state, journal and outbox, committed together.

Ownership has two parts. A lock, which ends with the process, says who may take the market. Each taking
raises the market's claim, and a commit must hold the latest claim, so an earlier owner can store nothing.

A market that is being made or removed has a hidden name: its own, a space and a random text. One
transaction swaps the names, so a market is whole or absent. The next owner clears what a crash left hidden.
"""

import json
import os
import secrets
import socket
import sqlite3
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, nullcontext, suppress
from datetime import datetime
from itertools import accumulate
from typing import Any

from sqlalchemy import Connection, func, select, tuple_
from sqlalchemy.exc import SQLAlchemyError

from ebtsim.journal import Entry, Query, until_full
from ebtsim.market import serialization
from ebtsim.store.dialects import Dialect
from ebtsim.store.interface import ANSWER_SECONDS, Batch, Owned, Saved, StoreError
from ebtsim.store.rows import Statements, entry_of, journal_query, row_of, time_text
from ebtsim.store.tables import DELETED, JOURNAL, MARKETS, OUTBOX, RECORDS

DEFINITION, SETTING, MARK = "definition", "setting", "mark"
"""The kinds of record that are not tables of the core."""
HIDDEN = " "
"""A market's name never holds this."""
FAILURES = (SQLAlchemyError, sqlite3.Error, OSError)
ROW_CHARACTERS, SPARE_ROWS = 500, 500
"""A trial write allows this much for each row of a failed commit, and for this many rows more."""
PURGE_STEP_SECONDS = 0.05
"""A market is removed in transactions of about this length, since SQLite has one writer at a time."""

Rows = list[tuple[Any, ...]]


@contextmanager
def as_store_error(database: str) -> Iterator[None]:
    try:
        yield
    except FAILURES as error:
        cause = str(getattr(error, "orig", None) or error).strip().partition("\n")[0]
        raise StoreError(f"The database {database} failed: {cause.rstrip('.')}.") from error


class SqlStore:
    def __init__(self, dialect: Dialect, name: str) -> None:
        self._dialect, self._name = dialect, name
        self._sql = Statements(dialect)
        self._connection: Connection | None = None
        self._unlock: Callable[[], None] | None = None
        self._id: int | None = None
        self._claim = 0
        self._is_draft = False
        self._replaced: tuple[int | None, int] = (None, 0)
        """The id and claim of the market that the draft will replace."""
        self._position = 0
        self._waiting_since: float | None = None
        self._failed_characters: int | None = None

    def load(self) -> Saved | None:
        self.take_name()
        with self._transaction() as connection:
            ours = [MARKETS.c.name == self._name] + ([MARKETS.c.id == self._id] if self._id else [])
            taking = MARKETS.update().where(*ours).values(owner=_this_process(), claim=MARKETS.c.claim + 1)
            row = connection.execute(taking.returning(MARKETS)).first()
        if row is None:
            return None
        self._id, self._claim = row.id, row.claim
        self._try_writing()
        with self._transaction(writes=False) as connection:
            return self._saved(connection, datetime.fromisoformat(row.now))

    def take_name(self) -> None:
        """Takes the lock on the market's name, and removes what a crash left hidden under it."""
        self._release()
        with as_store_error(self._dialect.name):
            self._connection = self._dialect.engine.connect()
            self._connection.detach()
        with self._transaction(writes=False) as connection:
            self._dialect.prepare(connection)
            self._unlock = self._dialect.lock(connection, self._name)
            if self._unlock is None:
                owner = connection.scalar(select(MARKETS.c.owner).where(MARKETS.c.name == self._name))
                raise Owned(f'The market "{self._name}" is being run by {owner or "another process"}.')
        self._purge_hidden()

    def commit(self, batch: Batch) -> None:
        kept, removed = self._record_rows(batch)
        try:
            with self._transaction() as connection:
                if batch.definition is not None:
                    self._replaced, self._is_draft = (self._id, self._claim), True
                    self._id, self._claim = self._add_hidden(connection, batch.now), 0
                owned = connection.exec_driver_sql(
                    self._sql.set_time, (time_text(batch.now), self._id, self._claim)
                )
                self._require(owned.rowcount)
                self._write(connection, self._id, batch, kept, removed)
                if batch.completes:
                    if self._replaced[0]:
                        self._rename(connection, *self._replaced, self._hidden_name())
                    self._rename(connection, self._id, self._claim, self._name)
        except StoreError:
            rows = len(batch.entries) + len(kept) + SPARE_ROWS
            self._failed_characters = sum(len(entry.body) for entry in batch.entries) + rows * ROW_CHARACTERS
            raise
        if batch.completes:
            self._is_draft = False
            if self._replaced[0]:
                with suppress(StoreError):  # The market is whole, and its writer will meet the failure next.
                    self._purge_hidden()

    def check(self) -> None:
        with self._transaction(writes=False) as connection:
            self._require(connection.exec_driver_sql(self._sql.find_claim, (self._id, self._claim)).first())

    def stall(self) -> str | None:
        since = self._waiting_since
        if since is None or time.monotonic() < since + ANSWER_SECONDS:
            return None
        return f"The database {self._dialect.name} has not answered for {ANSWER_SECONDS} s."

    def entries(self, query: Query) -> list[Entry]:
        if not all(value.isprintable() for value in query.wanted.values()):
            return []
        statement = journal_query(self._id, query)
        with as_store_error(self._dialect.name), self._dialect.engine.connect() as connection:
            if query.bodies and query.most_characters and self._dialect.fetches_all_rows:
                sizes = connection.scalars(statement.with_only_columns(func.octet_length(JOURNAL.c.body)))
                totals = accumulate(sizes.all()[:-1], initial=0)
                statement = statement.limit(sum(total <= query.most_characters for total in totals))
            with closing(connection.execute(statement)) as rows:
                return list(until_full(map(entry_of, rows), query.most_characters))

    def body(self, number: int) -> str:
        with as_store_error(self._dialect.name), self._dialect.engine.connect() as connection:
            return str(connection.exec_driver_sql(self._sql.read_body, (self._id, number)).scalar_one())

    def delete(self, last_serial: int) -> None:
        insert = self._dialect.insert(DELETED).values(name=self._name, last_serial=last_serial)
        with self._transaction() as connection:
            self._rename(connection, self._id, self._claim, self._hidden_name())
            connection.execute(
                insert.on_conflict_do_update(index_elements=["name"], set_={"last_serial": last_serial})
            )
        with suppress(StoreError):  # The market has gone. The next owner of its name removes its rows.
            self._purge_hidden()

    def close(self) -> None:
        if self._is_draft:
            with suppress(StoreError):
                self._purge_hidden()
        self._release()

    @contextmanager
    def _transaction(self, writes: bool = True) -> Iterator[Connection]:
        """Runs one transaction. Any failure gives up the lock, since SQLAlchemy would reconnect without it."""
        if self._connection is None:
            raise StoreError(f'This process does not hold the market "{self._name}" just now.')
        self._waiting_since = time.monotonic()
        try:
            with as_store_error(self._dialect.name), self._dialect.writing() if writes else nullcontext():
                yield self._connection
                self._connection.commit()
        except BaseException:
            self._release()
            raise
        finally:
            self._waiting_since = None

    def _require(self, has_claim: object) -> None:
        if not has_claim:
            raise Owned(f'The market "{self._name}" has been taken over by another process.')

    def _release(self) -> None:
        connection, unlock, self._connection, self._unlock = self._connection, self._unlock, None, None
        if unlock:
            with suppress(*FAILURES):
                unlock()
        if connection:
            with suppress(*FAILURES):
                connection.close()

    def _write(
        self, connection: Connection, market: int | None, batch: Batch, kept: Rows, gone: Rows
    ) -> None:
        for statement, rows in (
            (self._sql.put_record, [(market, *row) for row in kept]),
            (self._sql.remove_record, [(market, *row) for row in gone]),
            (self._sql.add_entry, [row_of(market, entry) for entry in batch.entries]),
            (self._sql.add_to_outbox, [(market, entry.number) for entry in batch.queued]),
            (self._sql.remove_from_outbox, [(market, number) for number in batch.delivered]),
        ):
            if rows:
                connection.exec_driver_sql(statement, rows)

    def _try_writing(self) -> None:
        """Stores and removes as much as the last failed commit held. A full disk can still be read."""
        if self._failed_characters is None:
            return
        now = datetime.now()
        entry = Entry(1, now, "note", 1, body=secrets.token_hex(self._failed_characters // 2))
        with self._transaction() as connection:
            trial = self._add_hidden(connection, now)
            self._write(connection, trial, Batch(now, [entry], queued=[entry]), [(MARK, "", 0, "")], [])
        self._purge_hidden()
        self._failed_characters = None

    def _hidden_name(self) -> str:
        return f"{self._name}{HIDDEN}{secrets.token_hex(8)}"

    def _add_hidden(self, connection: Connection, now: datetime) -> int:
        row = {"name": self._hidden_name(), "now": now.isoformat(), "owner": _this_process()}
        return int(connection.execute(MARKETS.insert().values(row).returning(MARKETS.c.id)).scalar_one())

    def _rename(self, connection: Connection, market: int | None, claim: int, name: str) -> None:
        owned = MARKETS.update().where(MARKETS.c.id == market, MARKETS.c.claim == claim)
        self._require(connection.execute(owned.values(name=name)).rowcount)

    def _purge_hidden(self) -> None:
        prefix = self._name + HIDDEN
        hidden = func.substr(MARKETS.c.name, 1, len(prefix)) == prefix
        with self._transaction(writes=False) as connection:
            if not connection.scalar(select(func.count()).where(hidden)):
                return
        with self._transaction() as connection:
            taking = MARKETS.update().where(hidden).values(claim=MARKETS.c.claim + 1)
            markets = connection.scalars(taking.returning(MARKETS.c.id)).all()
        for market in markets:
            self._purge(market)

    def _purge(self, market: int) -> None:
        """Removes a market's rows: in one transaction if they are few, and otherwise in many short ones."""
        tables, most = [OUTBOX, RECORDS, JOURNAL], 16
        while tables:
            with self._transaction() as connection:
                end = time.monotonic() + PURGE_STEP_SECONDS
                while tables and time.monotonic() < end:
                    table, start = tables[0], time.monotonic()
                    some = select(*table.primary_key).where(table.c.market == market).limit(most)
                    if (
                        connection.execute(
                            table.delete().where(tuple_(*table.primary_key).in_(some))
                        ).rowcount
                        < most
                    ):
                        tables, most = tables[1:], 16
                    else:
                        is_quick = time.monotonic() - start < PURGE_STEP_SECONDS / 4
                        most = min(2 * most, 1024) if is_quick else max(1, most // 2)
                if not tables:
                    connection.execute(MARKETS.delete().where(MARKETS.c.id == market))

    def _record_rows(self, batch: Batch) -> tuple[Rows, Rows]:
        """Returns the records to store and the keys of those to remove, all without the market's id."""
        latest = {(table, key): record for table, key, record in batch.changes}
        if batch.definition is not None:
            latest[DEFINITION, ""] = batch.definition
        texts = {
            place: None if found is None else serialization.dump(place[0], found)
            for place, found in latest.items()
        }
        texts |= {(SETTING, key): json.dumps(text) for key, text in batch.settings.items()}
        texts |= {(MARK, mark): "" if keep else None for mark, keep in batch.marks.items()}
        kept: Rows = []
        removed: Rows = []
        for (kind, key), text in texts.items():
            if text is None:
                removed.append((kind, json.dumps(key)))
            else:
                self._position += 1
                kept.append((kind, json.dumps(key), self._position, text))
        return kept, removed

    def _saved(self, connection: Connection, now: datetime) -> Saved:
        records, own = [], {kind: dict[str, str]() for kind in (DEFINITION, SETTING, MARK)}
        ours = select(RECORDS).where(RECORDS.c.market == self._id).order_by(RECORDS.c.position)
        for _, kind, key, position, value in connection.execute(ours):
            self._position = position
            if kind in own:
                own[kind][json.loads(key)] = value
            else:
                records.append((kind, json.loads(key), serialization.load(kind, value)))
        waiting = JOURNAL.c.number.in_(select(OUTBOX.c.number).where(OUTBOX.c.market == self._id))
        outbox = connection.execute(journal_query(self._id, Query()).where(waiting))
        last_number = select(func.max(JOURNAL.c.number)).where(JOURNAL.c.market == self._id)
        return Saved(
            outbox=[entry_of(row) for row in outbox],
            definition=serialization.load(DEFINITION, own[DEFINITION][""]),
            now=now,
            last_number=connection.scalar(last_number) or 0,
            records=records,
            settings={key: json.loads(text) for key, text in own[SETTING].items()},
            marks=list(own[MARK]),
        )


def _this_process() -> str:
    return f"process {os.getpid()} on {socket.gethostname()}"
