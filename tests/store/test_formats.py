"""A database of each format that was ever released still opens, and its market carries on."""

import sqlite3
from contextlib import closing

import pytest

from ebtsim.host import MarketRegistry
from ebtsim.journal import Query
from ebtsim.market import Advance
from ebtsim.market.state import RECORD_TYPES
from ebtsim.store.database import SqlDatabase
from ebtsim.store.tables import FORMAT
from tests.store import make_format
from tests.support.hosting import RecordingBus, at
from tests.support.market import BAKERY, BETA, FLAT, GAMMA
from tests.support.serving import TRANSFER


@pytest.mark.parametrize("format", range(1, FORMAT + 1))
def test_a_stored_market_carries_on(format, tmp_path):
    with closing(sqlite3.connect(tmp_path / "old.db")) as database:
        database.executescript((make_format.FORMATS / f"format_{format}.sql").read_text(encoding="utf-8"))
    bus = RecordingBus()

    with MarketRegistry(bus, SqlDatabase(str(tmp_path / "old.db"))) as markets:
        host = markets.get("main")
        assert (host.now, host.entry(2).body) == (at("2025-03-14 10:00"), TRANSFER.body)
        assert (bus.sent[0].id, host.conduct.parties) == ("main-3", {GAMMA: "late"})
        assert "<Result>fail<" in host.submit(TRANSFER).result()[1].body

        host.submit(Advance(at("2025-04-02 10:00"))).result()

        assert host.read(lambda core: [core.consumer(found).supplier for found in (BAKERY, FLAT)]) == [
            BETA,
            GAMMA,
        ]
        assert host.entries(Query(kinds=["fault"])) == []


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
    assert [name for name in RECORD_TYPES if not before[name]] == []
