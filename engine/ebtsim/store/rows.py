"""Turns journal entries into rows and back, and builds the SQL that reads and writes them."""

import json
from dataclasses import astuple
from datetime import datetime
from functools import lru_cache
from typing import Any

from sqlalchemy import ClauseElement, Select, Table, bindparam, case, null, select

from ebtsim.journal import MESSAGE_KINDS, Entry, Query
from ebtsim.market import Reason
from ebtsim.store.dialects import Dialect
from ebtsim.store.tables import JOURNAL, MARKETS, OUTBOX, RECORDS

LARGEST_NUMBER = 2**63 - 1

time_text = lru_cache(maxsize=16)(datetime.isoformat)


class Statements:
    """The frequent statements, as text that takes tuples. Binding each value by name would cost more."""

    def __init__(self, dialect: Dialect) -> None:
        driver = dialect.engine.dialect
        positional = type(driver)(paramstyle="qmark" if driver.positional else "format")  # type: ignore[call-arg]

        def text(statement: ClauseElement) -> str:
            return str(statement.compile(dialect=positional))

        def by_key(table: Table) -> list[Any]:
            return [column == bindparam(column.name) for column in table.primary_key]

        insert = dialect.insert(RECORDS)
        self.put_record = text(
            insert.on_conflict_do_update(
                index_elements=list(RECORDS.primary_key), set_={"value": insert.excluded.value}
            )
        )
        self.add_entry, self.add_to_outbox = text(JOURNAL.insert()), text(OUTBOX.insert())
        self.remove_record = text(RECORDS.delete().where(*by_key(RECORDS)))
        self.remove_from_outbox = text(OUTBOX.delete().where(*by_key(OUTBOX)))
        self.read_body = text(select(JOURNAL.c.body).where(*by_key(JOURNAL)))
        owned = MARKETS.c.id == bindparam("market"), MARKETS.c.claim == bindparam("held")
        self.set_time = text(MARKETS.update().values(now=bindparam("time")).where(*owned))
        self.find_claim = text(select(MARKETS.c.id).where(*owned))


def journal_query(market: int | None, query: Query) -> Select[Any]:
    """Returns the statement that selects a query's entries, for `entry_of`."""
    column, columns = JOURNAL.c, list[Any](JOURNAL.c)
    if not query.bodies:
        columns[-2:] = case((column.kind.in_(MESSAGE_KINDS), ""), else_=column.body), null()
    statement = (
        select(*columns)
        .where(column.market == market, column.number > _bounded(query.after))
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
    return statement


def row_of(market: int | None, entry: Entry) -> tuple[Any, ...]:
    """Returns the values of an entry, in the order of the journal's columns."""
    return (
        market,
        entry.number,
        time_text(entry.at),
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


def entry_of(row: Any) -> Entry:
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
