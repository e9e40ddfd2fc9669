"""A database of each format that was ever released still opens, and its market carries on."""

import sqlite3
from contextlib import closing

import pytest
from alembic import command
from alembic.config import Config
from sqlalchemy import MetaData, create_engine

from ebtsim.host import MarketRegistry
from ebtsim.journal import Query
from ebtsim.market import Advance
from ebtsim.market.state import RECORD_TYPES
from ebtsim.store.database import SqlDatabase
from ebtsim.store.dialects import dialect_of
from ebtsim.store.tables import FORMAT, VERSION_TABLE
from tests.store import make_format
from tests.support.hosting import RecordingBus, at
from tests.support.market import BAKERY, BETA, FLAT, GAMMA
from tests.support.serving import TRANSFER


def restore(format, db, folder):
    """Loads a format's dump. PostgreSQL gets that format's tables from the migrations, and then its rows."""
    path = folder / "dump.db" if db.startswith("postgresql") else db
    with closing(sqlite3.connect(path)) as database:
        database.executescript((make_format.FORMATS / f"format_{format}.sql").read_text(encoding="utf-8"))
    if path == db:
        return
    source, target, tables = create_engine(f"sqlite:///{path}"), dialect_of(db).engine, MetaData()
    with source.connect() as dump, target.begin() as connection:
        config = Config(attributes={"connection": connection})
        config.set_main_option("script_location", "ebtsim.store:migrations")
        command.upgrade(config, str(format))
        tables.reflect(connection)
        for table in tables.sorted_tables:
            rows = [row._asdict() for row in dump.execute(table.select())]
            if rows and table.name != VERSION_TABLE:
                connection.execute(table.insert(), rows)
        connection.exec_driver_sql("select setval('markets_id_seq', (select max(id) from markets))")
    source.dispose()
    target.dispose()


@pytest.mark.parametrize("format", range(1, FORMAT + 1))
def test_a_stored_market_carries_on(format, db, tmp_path):
    restore(format, db, tmp_path)
    bus = RecordingBus()

    with MarketRegistry(bus, SqlDatabase(db)) as markets:
        host = markets.get("main")
        prefix = "main" if format == 1 else f"main-{host.identity}"
        assert (host.now, host.entry(2).body) == (at("2025-03-14 10:00"), TRANSFER.body)
        assert (bus.sent[0].id, host.conduct.parties) == (f"{prefix}-3", {GAMMA: "late"})
        reply = host.submit(TRANSFER).result()[1]
        assert ("<Result>fail<" in reply.body, reply.message_id) == (True, f"{prefix}-{reply.number}")

        host.submit(Advance(at("2025-04-02 10:00"))).result()

        assert host.read(lambda core: [core.consumer(found).supplier for found in (BAKERY, FLAT)]) == [
            BETA,
            GAMMA,
        ]
        assert host.entries(Query(kinds=["fault"])) == []
        assert markets.reset("main").last_number == 1


def test_every_kind_of_record_comes_back_as_it_was_stored(tmp_path):
    db = str(tmp_path / "new.db")
    with MarketRegistry(RecordingBus(), SqlDatabase(db)) as markets:
        host = markets.create("main", make_format.definition(), make_format.CONDUCT)
        for input in make_format.inputs():
            host.submit(input).result()
        before = host.read(lambda core: core.tables)

    with MarketRegistry(None, SqlDatabase(db)) as markets:
        assert markets.get("main").read(lambda core: core.tables) == before
        assert markets.get("main").definition == host.definition
    assert before["participants"][make_format.DEPOT].type == "DMP"
    assert [name for name in RECORD_TYPES if not before[name]] == []
