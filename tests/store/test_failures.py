"""A database that is unfit, full, stuck or shared is noticed and named, and no market is left half done."""

import os
import signal
import sqlite3
import subprocess
from contextlib import closing, contextmanager, nullcontext

import pytest

from ebtsim.bus import BusError
from ebtsim.bus.client import Client
from ebtsim.files import InputError
from ebtsim.host import (
    Conduct,
    MarketRegistry,
    TooManyMarkets,
    Unavailable,
    journal_writer,
    market_thread,
    places,
)
from ebtsim.host.supervisor import Supervisor
from ebtsim.journal import Query
from ebtsim.market import Advance
from ebtsim.store import StoreError, dialects, interface, sql_store
from ebtsim.store.database import SqlDatabase
from ebtsim.store.sql_store import SqlStore
from tests.store.databases import PgBouncer, allow_writes, execute, refuse_writes, start
from tests.support.hosting import RecordingBus, at
from tests.support.market import BETA
from tests.support.parts import need
from tests.support.serving import TRANSFER, Serve, acknowledgement, call, standard
from tests.support.waiting import until


@pytest.fixture(autouse=True)
def quick_retries(monkeypatch):
    monkeypatch.setattr(market_thread, "FIRST_RETRY_SECONDS", 0.01)
    monkeypatch.setattr(market_thread, "LAST_RETRY_SECONDS", 0.02)


@contextmanager
def pooler(postgres, settings):
    need(PgBouncer.program.exists(), f"this test needs PgBouncer: {PgBouncer.install}")
    with PgBouncer(postgres, settings) as running:
        yield running.in_front_of(postgres.new_database())


def markets_in(db):
    return execute(db, "select name from markets order by name")


@pytest.mark.parametrize(
    "settings",
    ["pool_mode = transaction", "pool_mode = transaction\nserver_round_robin = 1"],
)
def test_a_pooler_that_shares_sessions_is_refused_by_name(postgres, settings):
    with pooler(postgres, settings) as db:
        engine = dialects.dialect_of(db).engine
        for _ in range(2):  # first with one server process in the pool, and then with several
            with pytest.raises(InputError, match=r"such as PgBouncer.*pool_mode = session"):
                SqlDatabase(db)
            with engine.connect() as first, engine.connect() as second:
                for connection in (first, second):
                    connection.exec_driver_sql("select 1")
        engine.dispose()


def test_a_pooler_that_keeps_sessions_is_accepted(postgres):
    with pooler(postgres, "pool_mode = session") as db, start(db) as markets:
        assert "<Result>pass<" in markets.create("main", standard()).submit(TRANSFER).result()[1].body


def test_an_earlier_owner_cannot_commit_even_if_the_lock_fails(db, monkeypatch):
    for dialect in (dialects.Sqlite, dialects.Postgres):
        monkeypatch.setattr(dialect, "lock", lambda *_: lambda: None)
    monkeypatch.setattr(market_thread, "FIRST_RETRY_SECONDS", 1000)
    with start(db) as first, start(db) as second:
        old = first.create("main", standard())
        new = second.get("main")

        with pytest.raises(Unavailable, match="taken over by another process"):
            old.submit(TRANSFER).result()
        assert new.entries(Query(after=1)) == []
        assert "<Result>pass<" in new.submit(TRANSFER).result()[1].body


@pytest.mark.parametrize("encoding", ["SQL_ASCII", "LATIN1"])
def test_a_database_that_is_not_utf8_is_refused_with_its_encoding(postgres, encoding):
    name = f"in_{encoding.lower()}"
    make = f"create database {name} encoding '{encoding}' template template0"
    subprocess.run([postgres.program.with_name("psql"), postgres.url, "-qc", make], check=True)
    with pytest.raises(InputError, match=f"has the encoding {encoding}, and ebtsim needs UTF8.*createdb"):
        SqlDatabase(postgres.url.removesuffix("postgres") + name)


def test_while_writes_fail_a_market_stays_down_and_tells_its_clients_why(db, monkeypatch):
    tries, load = [], SqlStore.load
    with MarketRegistry.start(db=db) as markets:
        host = markets.create("main", standard())
        monkeypatch.setattr(SqlStore, "load", lambda store: tries.append(host.trouble) or load(store))
        refuse_writes(db)
        with pytest.raises(Unavailable, match="disk_full"):
            host.submit(TRANSFER).result()

        until(lambda: len(tries) >= 3)
        assert all("disk_full" in trouble for trouble in [*tries, host.trouble])
        with (
            Client(markets.bus.address) as client,
            pytest.raises(BusError, match="stopped until it can be stored"),
        ):
            client.send(markets.bus.naming.inbound("main", BETA), TRANSFER.type, TRANSFER.body)

        allow_writes(db)
        until(lambda: host.trouble is None)
        assert "<Result>pass<" in host.submit(TRANSFER).result()[1].body
    assert markets_in(db) == [("main",)]


@contextmanager
def stuck(db):
    """Freezes the PostgreSQL processes that serve this database, or holds SQLite's write lock."""
    if not db.startswith("postgresql"):
        with closing(sqlite3.connect(db, isolation_level=None)) as other:
            other.execute("begin immediate")
            yield
        return
    ours = "select pid from pg_stat_activity where datname = current_database() and pid <> pg_backend_pid()"
    pids = execute(db, ours + " and pid in (select pid from pg_locks where locktype = 'advisory')")
    for (pid,) in pids:
        os.kill(pid, signal.SIGSTOP)
    try:
        yield
    finally:
        for (pid,) in pids:
            os.kill(pid, signal.SIGCONT)


def test_a_database_that_hangs_is_given_up_on_until_it_answers(db, monkeypatch):
    is_postgres = db.startswith("postgresql")
    monkeypatch.setattr(
        interface, "ANSWER_SECONDS", 100 if is_postgres else 1
    )  # SQLite reads it as it opens.
    with start(db) as markets:
        host = markets.create("main", standard())
        with stuck(db), monkeypatch.context() as patch:
            patch.setattr(interface, "ANSWER_SECONDS", 1)
            with pytest.raises(Unavailable, match=r"did not answer for 1 s|database is locked"):
                host.submit(TRANSFER).result()
            assert host.trouble

        until(lambda: host.trouble is None)
        assert "<Result>pass<" in host.submit(TRANSFER).result()[1].body


def test_a_disk_that_hangs_is_reported_while_it_does(tmp_path, monkeypatch):
    seen = []
    with start(str(tmp_path / "m.db")) as markets:
        host = markets.create("main", standard())
        monkeypatch.setattr(sql_store, "ANSWER_SECONDS", 0)
        monkeypatch.setattr(SqlStore, "_write", lambda *_: seen.append(host.trouble))
        host.submit(TRANSFER).result()
    assert "has not answered" in seen[0]


@pytest.mark.prove
def test_serve_reports_a_frozen_database_and_still_stops(postgres):
    db = postgres.new_database()
    with Serve("--db", db) as serve, stuck(db):
        status, answer = serve.api("POST", "main/clock", {"by": "1d"})
        assert (status, "did not answer for 15 s" in answer["detail"]) == (503, True)
        assert call(f"{serve.url}/health")[0] == 503
        assert serve.stop() == 0


@pytest.mark.parametrize("crashes", [False, True])
def test_a_fork_that_is_cut_short_is_absent(db, monkeypatch, crashes):
    monkeypatch.setattr(journal_writer, "BATCH_ENTRIES", 1)
    with start(db) as markets:
        source = markets.create("main", standard())
        for input in (TRANSFER, acknowledgement(), Advance(at("2025-03-24 10:00"))):
            source.submit(input).result()
        whole = source.history

        def cut_short(number):
            yield from whole(5)
            assert (len(markets_in(db)), markets.names()) == (2, ["main"])
            raise KeyboardInterrupt

        with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
            patch.setattr(source, "history", cut_short)
            if crashes:
                patch.setattr(SqlStore, "close", SqlStore._release)
                patch.setattr(SqlStore, "delete", lambda *_: None)
            markets.fork("fork", source, source.last_number)
        assert len(markets_in(db)) == 1 + crashes

    with start(db) as markets:
        assert markets.names() == ["main"]
    assert markets_in(db) == [("main",)]
    assert len(execute(db, "select distinct market from journal")) == 1


def test_a_reset_that_the_database_fails_leaves_the_market_as_it_was(db):
    with start(db, RecordingBus()) as markets:
        supervisor = Supervisor(markets, "main", standard(), {}, starts_now=False)
        markets.get("main").submit(TRANSFER).result()
        refuse_writes(db)
        with pytest.raises(StoreError, match="disk_full"):
            markets.reset("main")
        assert markets.stranded == {"main"}

        allow_writes(db)
        supervisor.watch()
        assert (markets.running["main"].last_number, markets.stranded) == (4, set())


def test_a_fork_is_stored_with_its_conduct_and_resets_to_its_own_beginning(db):
    with start(db) as markets:
        source = markets.create("main", standard(), Conduct(parties={"gamma": "late"}))
        source.submit(TRANSFER).result()
        markets.fork("fork", source, 2, settings={"origin": "a story"}).submit(acknowledgement()).result()

    with start(db, most=1) as markets:
        markets.get("main")
        fork = markets.reset("fork")
        assert [entry.kind for entry in fork.entries(Query())] == ["clock", "in", "out", "out"]
        assert (fork.settings["origin"], fork.conduct) == ("a story", source.conduct)
    assert markets_in(db) == [("fork",), ("main",)]


@pytest.mark.parametrize(("kept", "outcome"), [(10, nullcontext()), (1000, pytest.raises(TooManyMarkets))])
def test_forks_leave_the_last_connections_to_markets(postgres, monkeypatch, kept, outcome):
    monkeypatch.setattr(places, "CONNECTIONS_KEPT_FROM_FORKS", kept)
    with start(postgres.new_database()) as markets:
        with outcome:
            markets.fork("fork", markets.create("main", standard()), 1)
        markets.create("other", standard())
