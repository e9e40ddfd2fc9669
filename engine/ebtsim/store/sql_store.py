"""One market in a database: its state, journal and outbox, committed together."""

import json
import os
import socket
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import astuple
from datetime import datetime
from functools import lru_cache
from typing import Any

from sqlalchemy import Connection, Table, bindparam, case, func, null, select
from sqlalchemy.exc import SQLAlchemyError

from ebtsim.journal import MESSAGE_KINDS, Entry, Query
from ebtsim.market import Reason, serialization
from ebtsim.store.dialects import Dialect
from ebtsim.store.interface import Batch, Owned, Saved, StoreError
from ebtsim.store.tables import JOURNAL, MARKETS, OUTBOX, RECORDS

DEFINITION, SETTING, MARK = "definition", "setting", "mark"
"""The kinds of record that are not the core's tables."""
LARGEST_NUMBER = 2**63 - 1
FAILURES = (SQLAlchemyError, sqlite3.Error, OSError)

_time_text = lru_cache(maxsize=16)(datetime.isoformat)


@contextmanager
def as_store_error(database: str) -> Iterator[None]:
    try:
        yield
    except FAILURES as error:
        cause = str(getattr(error, "orig", None) or error).strip().partition("\n")[0]
        raise StoreError(f"The database {database} failed: {cause}") from error


class _Statements:
    """Core's statements as text that takes tuples. Binding each value by name costs more than storing it."""

    def __init__(self, dialect: Dialect) -> None:
        driver = dialect.engine.dialect
        positional = type(driver)(paramstyle="qmark" if driver.positional else "format")  # type: ignore[call-arg]

        def removal(table: Table) -> str:
            by_key = (column == bindparam(column.name) for column in table.primary_key)
            return str(table.delete().where(*by_key).compile(dialect=positional))

        insert = dialect.insert(RECORDS)
        upsert = insert.on_conflict_do_update(
            index_elements=list(RECORDS.primary_key), set_={"value": insert.excluded.value}
        )
        self.put_record, self.add_entry, self.add_to_outbox = (
            str(statement.compile(dialect=positional))
            for statement in (upsert, JOURNAL.insert(), OUTBOX.insert())
        )
        self.remove_record, self.remove_from_outbox = removal(RECORDS), removal(OUTBOX)


class SqlStore:
    def __init__(self, dialect: Dialect, name: str) -> None:
        self._dialect, self._name = dialect, name
        self._connection: Connection | None = None
        self._unlock: Callable[[], None] | None = None
        self._id: int | None = None
        self._position = 0
        self._now: datetime | None = None
        self._statements = _Statements(dialect)

    def load(self) -> Saved | None:
        self._release()
        with as_store_error(self._dialect.name):
            self._connection = self._dialect.engine.connect()
            self._connection.detach()
        with self._owning() as connection:
            self._dialect.prepare(connection)
            self._unlock = self._dialect.lock(connection, self._name)
            row = connection.execute(select(MARKETS).where(MARKETS.c.name == self._name)).first()
            if self._unlock is None:
                owner = row.owner if row else "another process"
                raise Owned(f'The market "{self._name}" is being run by {owner}.')
            if row is None or self._id not in (None, row.id):
                return None
            self._id, self._now = row.id, datetime.fromisoformat(row.now)
            connection.execute(MARKETS.update().where(MARKETS.c.id == row.id).values(owner=_this_process()))
            connection.commit()
            return self._saved(connection, self._now)

    def commit(self, batch: Batch) -> None:
        with self._owning() as connection:
            if batch.definition is not None:
                row = {"name": self._name, "now": batch.now.isoformat(), "owner": _this_process()}
                self._id = connection.scalar(MARKETS.insert().values(row).returning(MARKETS.c.id))
            elif batch.now != self._now:
                now = batch.now.isoformat()
                connection.execute(MARKETS.update().where(MARKETS.c.id == self._id).values(now=now))
            self._now, market, sql = batch.now, self._id, self._statements
            kept, removed = self._record_rows(batch)
            for statement, rows in (
                (sql.put_record, kept),
                (sql.remove_record, removed),
                (sql.add_entry, [_row_of(market, entry) for entry in batch.entries]),
                (sql.add_to_outbox, [(market, entry.number) for entry in batch.queued]),
                (sql.remove_from_outbox, [(market, number) for number in batch.delivered]),
            ):
                if rows:
                    connection.exec_driver_sql(statement, rows)

    def check(self) -> None:
        with self._owning() as connection:
            connection.exec_driver_sql("SELECT 1")

    def entries(self, query: Query) -> list[Entry]:
        if not all(value.isprintable() for value in query.wanted.values()):
            return []
        column, columns = JOURNAL.c, list[Any](JOURNAL.c)
        if not query.bodies:
            columns[-2:] = case((column.kind.in_(MESSAGE_KINDS), ""), else_=column.body), null()
        statement = (
            select(*columns)
            .where(column.market == self._id, column.number > _bounded(query.after))
            .where(*(column[name] == value for name, value in query.wanted.items()))
            .order_by(column.number.desc() if query.newest_first else column.number)
            .limit(query.limit)
        )
        if query.before is not None:
            statement = statement.where(column.number < _bounded(query.before))
        if query.with_reasons:
            statement = statement.where(column.reasons != "")
        if query.kinds is not None:
            statement = statement.where(column.kind.in_(query.kinds))
        with as_store_error(self._dialect.name), self._dialect.engine.connect() as connection:
            return [_entry_of(row) for row in connection.execute(statement)]

    def close(self, delete: bool = False) -> None:
        try:
            if delete and self._id is not None:
                with self._owning() as connection:
                    for table in (OUTBOX, JOURNAL, RECORDS):
                        connection.execute(table.delete().where(table.c.market == self._id))
                    connection.execute(MARKETS.delete().where(MARKETS.c.id == self._id))
        finally:
            self._release()

    @contextmanager
    def _owning(self) -> Iterator[Connection]:
        """One transaction. Any failure gives up the lock, since SQLAlchemy would reconnect without it."""
        if self._connection is None:
            raise StoreError(f'This process does not hold the market "{self._name}" just now.')
        try:
            with as_store_error(self._dialect.name):
                yield self._connection
                self._connection.commit()
        except BaseException:
            self._release()
            raise

    def _release(self) -> None:
        connection, unlock, self._connection, self._unlock = self._connection, self._unlock, None, None
        if unlock:
            with suppress(*FAILURES):
                unlock()
        if connection:
            with suppress(*FAILURES):
                connection.close()

    def _record_rows(self, batch: Batch) -> tuple[list[tuple[Any, ...]], list[tuple[Any, ...]]]:
        latest = {(table, key): record for table, key, record in batch.changes}
        if batch.definition is not None:
            latest[DEFINITION, ""] = batch.definition
        texts = {
            place: None if found is None else serialization.dump(place[0], found)
            for place, found in latest.items()
        }
        texts |= {(SETTING, key): json.dumps(text) for key, text in batch.settings.items()}
        texts |= {(MARK, mark): "" if keep else None for mark, keep in batch.marks.items()}
        kept: list[tuple[Any, ...]] = []
        removed: list[tuple[Any, ...]] = []
        for (kind, key), text in texts.items():
            if text is None:
                removed.append((self._id, kind, json.dumps(key)))
            else:
                self._position += 1
                kept.append((self._id, kind, json.dumps(key), self._position, text))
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
        journal = JOURNAL.c.market == self._id
        waiting = JOURNAL.c.number.in_(select(OUTBOX.c.number).where(OUTBOX.c.market == self._id))
        outbox = connection.execute(select(JOURNAL).where(journal, waiting).order_by(JOURNAL.c.number))
        return Saved(
            outbox=[_entry_of(row) for row in outbox],
            definition=serialization.load(DEFINITION, own[DEFINITION][""]),
            now=now,
            last_number=connection.scalar(select(func.max(JOURNAL.c.number)).where(journal)) or 0,
            records=records,
            settings={key: json.loads(text) for key, text in own[SETTING].items()},
            marks=list(own[MARK]),
        )


def _row_of(market: int | None, entry: Entry) -> tuple[Any, ...]:
    """In the order of the journal's columns."""
    return (
        market,
        entry.number,
        _time_text(entry.at),
        entry.kind,
        entry.cause,
        entry.party,
        entry.type,
        entry.transaction_id,
        entry.account,
        entry.state,
        json.dumps([astuple(reason) for reason in entry.reasons]) if entry.reasons else "",
        " ".join(entry.reached),
        entry.message_id,
        entry.automatic,
        entry.body,
        entry.raw,
    )


def _entry_of(row: Any) -> Entry:
    *_, body, raw = row
    return Entry(
        number=row.number,
        at=datetime.fromisoformat(row.at),
        kind=row.kind,
        cause=row.cause,
        party=row.party,
        type=row.type,
        body=body,
        transaction_id=row.transaction_id,
        account=row.account,
        state=row.state,
        reasons=[Reason(*parts) for parts in json.loads(row.reasons)] if row.reasons else (),
        reached=row.reached.split() or (),
        message_id=row.message_id,
        automatic=row.automatic,
        raw=raw,
    )


def _bounded(number: int) -> int:
    return max(0, min(number, LARGEST_NUMBER))


def _this_process() -> str:
    return f"process {os.getpid()} on {socket.gethostname()}"
