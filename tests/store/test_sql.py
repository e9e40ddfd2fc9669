"""SQLite and PostgreSQL keep a market whole, and give each one owner."""

import os
import sqlite3
from contextlib import closing
from dataclasses import replace

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import inspect

from ebtsim.bus import Delivery
from ebtsim.files import InputError
from ebtsim.host import Host, MarketExists, NoSuchMarket, Unavailable
from ebtsim.journal import Query
from ebtsim.market import Act, Advance, Receive
from ebtsim.store import Owned, StoreError, tables
from ebtsim.store.database import SqlDatabase
from ebtsim.store.dialects import dialect_of
from ebtsim.store.sql_store import SqlStore
from tests.store.databases import execute, start
from tests.support.hosting import RecordingBus, at, close_account
from tests.support.market import ALPHA, BAKERY, BETA, FLAT
from tests.support.serving import TRANSFER, TRANSFER_ID, acknowledgement, standard
from tests.support.waiting import until

INPUTS = [
    TRANSFER,
    Receive("\0" + "长" * 5000, "Transaction Acknowledgement", "<a>\0\ud800</a>"),
    Receive(BETA, "\0", b"\xff\0"),
    Receive("\ud800", "\ud800", "<a><TransactionId>\n</TransactionId></a>"),
    Act("create-dra", "EMC", {"dra": "9300000055", "name": "a\0b"}),
    Act("create-facility", "EMC", {"dra": "9300000055", "facility": "a\0b"}),
    Act("terminate", "MSSL", {"transaction": "\0"}),
    acknowledgement(),
    close_account(FLAT, "2025-03-12 09:00"),
    Advance(at("2025-03-13 10:00")),
    TRANSFER,
    Advance(at("2025-04-02 10:00")),
]


def without_ids(host, query):
    return [replace(entry, message_id="") for entry in host.entries(query)]


def test_a_market_that_is_stopped_after_every_input_ends_as_one_that_never_was(db):
    with Host(standard()) as unbroken:
        for input in INPUTS:
            made = unbroken.submit(input).result()
            with start(db) as markets:
                markets.open("main", standard()).submit(input).result()
            assert "fault" not in [entry.kind for entry in made]

        with start(db) as markets:
            stored = markets.get("main")
            assert stored.read(lambda core: core.tables) == unbroken.read(lambda core: core.tables)
            assert (stored.definition, stored.now) == (standard(), at("2025-04-02 10:00"))
            for query in (
                Query(bodies=True),
                Query(),
                Query(after=3, before=9, limit=4, newest_first=True),
                Query(bodies=True, most_characters=len(TRANSFER.body) + 1),
                Query(with_reasons=True),
                Query(kinds=["out"], party=ALPHA, account=BAKERY),
                Query(transaction_id=TRANSFER_ID, type="Change Pending", bodies=True),
            ):
                assert without_ids(stored, query) == without_ids(unbroken, query) != []
            assert stored.entries(Query(party="\0")) == stored.entries(Query(after=2**80)) == []


def test_the_outbox_and_the_marks_last_until_the_bus_is_done_with_them(db):
    with start(db, RecordingBus()) as markets:
        host = markets.create("main", standard())
        host.receive(Delivery(BETA, TRANSFER.type, TRANSFER.body, "old")).result()
        host.receive(Delivery(ALPHA, acknowledgement().type, acknowledgement().body, "new")).result()
        host.delivered("main-3")
        host.forget(["old"])

    bus = RecordingBus()
    with start(db, bus) as markets:
        markets.get("main")
    assert ([(message.id, message.type) for message in bus.sent], bus.marks) == (
        [(f"main-{host.identity}-4", "Change Pending")],
        ["new"],
    )


@pytest.mark.parametrize("landed", [False, True])
def test_after_a_failed_commit_only_what_was_stored_is_sent(db, monkeypatch, landed):
    commit, bus = SqlStore.commit, RecordingBus()

    def fail(store, batch):
        monkeypatch.undo()
        if landed:
            commit(store, batch)
        raise StoreError("the line went dead")

    with start(db, bus) as markets:
        host = markets.create("main", standard())
        monkeypatch.setattr(SqlStore, "commit", fail)
        with pytest.raises(Unavailable, match="the line went dead"):
            host.submit(TRANSFER).result()
        until(lambda: host.fault is None)

        assert host.read(lambda core: TRANSFER_ID in core.transactions) == landed
        assert bus.numbers == [3, 4] * landed


def test_a_second_asker_is_told_who_has_a_market_and_gets_it_afterwards(db):
    with start(db) as second:
        with start(db) as first:
            first.create("main", standard()).submit(TRANSFER).result()
            second.create("MAIN", standard())
            with pytest.raises(Owned, match=f"is being run by process {os.getpid()} on "):
                second.get("main")
        with pytest.raises(MarketExists):
            second.create("main", standard())
        assert second.get("main").last_number == 4


def test_deleting_one_market_leaves_the_others(db):
    with start(db) as markets:
        for name in ("a", "b"):
            markets.create(name, standard()).submit(TRANSFER).result()
        markets.delete("b")
        with pytest.raises(NoSuchMarket):
            markets.get("b")
        assert markets.create("b", standard()).entries(Query(after=1)) == []
        assert len(markets.fork("c", markets.get("a"), 4).entries(Query())) == 4


def test_a_market_that_is_made_again_after_a_restart_repeats_no_id(db):
    def ids(host):
        sent = host.submit(close_account(FLAT, "2025-03-12 09:00")).result()[1:]
        return {sent[0].transaction_id, sent[0].message_id}

    seen = []
    for _ in range(2):
        with start(db) as markets:
            seen += ids(markets.create("main", standard()))
            seen += ids(markets.reset("main"))
            markets.delete("main")
    assert len(set(seen)) == 8
    with start(db) as markets:
        markets.create("what-if-1", standard())
        markets.delete("what-if-1")
    with start(db) as markets:
        assert markets.unused_name("what-if-") == "what-if-2"


def test_a_message_that_a_broker_refuses_is_journalled_and_not_tried_again(db):
    with start(db, RecordingBus()) as markets:
        host = markets.create("main", standard())
        notice = host.submit(TRANSFER).result()[2]
        host.set_aside(notice.message_id, "It is too large.")

    bus = RecordingBus()
    with start(db, bus) as markets:
        host = markets.get("main")
        note = host.entry(5)
        assert (note.type, note.party, note.transaction_id) == ("set-aside", ALPHA, TRANSFER_ID)
        assert note.body.startswith("Entry 4 was not delivered to Alpha Power. It is too large.")
        assert bus.numbers == [3]
        assert markets.fork("fork", host, 5).difference is None


def test_an_owner_that_loses_its_connection_yields_to_the_next(postgres):
    db = postgres.new_database()
    with start(db) as first, start(db) as second:
        old = first.create("main", standard())
        execute(db, "select pg_terminate_backend(pid, 5000) from pg_locks where locktype = 'advisory'")
        new = second.get("main")
        with pytest.raises(Unavailable):
            old.submit(TRANSFER).result()
        until(lambda: "is being run by" in old.fault)
        assert (new.last_number, len(new.entries(Query()))) == (1, 1)


def test_the_migrations_make_the_tables_that_the_models_declare(db):
    SqlDatabase(db).close()
    engine = dialect_of(db).engine
    with engine.connect() as connection:
        context = MigrationContext.configure(connection, opts={"version_table": tables.VERSION_TABLE})
        assert compare_metadata(context, tables.Row.metadata) == []
        assert context.get_current_revision() == str(tables.FORMAT)
    engine.dispose()


def test_a_foreign_database_is_refused(db):
    execute(db, "create table invoices (id integer)")
    with pytest.raises(InputError, match="another program's tables, such as invoices"):
        SqlDatabase(db)
    engine = dialect_of(db).engine
    assert inspect(engine).get_table_names() == ["invoices"]
    engine.dispose()


def test_a_newer_database_is_refused(db):
    SqlDatabase(db).close()
    execute(db, "update ebtsim_version set version_num = '99'")
    with pytest.raises(InputError, match="is in format 99"):
        SqlDatabase(db)


def test_a_refused_file_is_left_byte_for_byte(tmp_path):
    (tmp_path / "market.yaml").write_text("participants: []\n" * 20, encoding="utf-8")
    with closing(sqlite3.connect(tmp_path / "other.db")) as other:
        other.execute("create table markets (id integer)")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}

    for path in before:
        with pytest.raises(InputError, match="has not been touched"):
            SqlDatabase(str(path))

    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


@pytest.mark.parametrize(
    "db",
    [
        "mysql://u:hunter2@localhost/x",
        "u:hunter2@localhost/x",
        "postgresql://u:hunter2@localhost:x/y",
        "sqlite://",
    ],
)
def test_a_url_that_cannot_be_used_is_not_quoted(db):
    with pytest.raises(InputError, match="--db takes") as refusal:
        SqlDatabase(db)
    assert "hunter2" not in str(refusal.value)
