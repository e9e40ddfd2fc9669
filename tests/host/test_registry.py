"""Many markets in one process, and forks of them."""

import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from ebtsim.bus import BusError, Status
from ebtsim.files import InputError
from ebtsim.host import (
    Conduct,
    Host,
    MarketExists,
    MarketRegistry,
    NoSuchMarket,
    TooManyMarkets,
    Unavailable,
    supervisor,
)
from ebtsim.journal import Query
from ebtsim.market import Act, Advance, Receive
from ebtsim.marketfile import load_definition, market_document
from ebtsim.store.database import SqlDatabase
from tests.support.hosting import RecordingBus, at, close_account
from tests.support.market import BAKERY, BETA, FLAT, MSSL, body
from tests.support.serving import TRANSFER, TRANSFER_ID, acknowledgement, standard
from tests.support.waiting import PATIENCE_SECONDS, until


@pytest.fixture
def markets():
    with MarketRegistry(most=3, most_forks=2) as markets:
        yield markets


def journal(host):
    return [replace(entry, message_id="") for entry in host.entries(Query(bodies=True))]


def test_markets_share_nothing(markets):
    first, second = (markets.create(name, standard()) for name in ("first", "second"))
    first.submit(TRANSFER)
    first.submit(Advance(at("2025-03-05 10:00"))).result()

    assert (second.now, second.last_number) == (at("2025-03-03 10:00"), 1)
    markets.delete("first")
    assert markets.names() == ["second"]
    with pytest.raises(NoSuchMarket):
        markets.get("first")


def test_a_name_that_is_taken_or_unfit_and_one_market_too_many_are_refused(markets):
    markets.create("a", standard())
    with pytest.raises(MarketExists):
        markets.create("a", standard())
    with pytest.raises(InputError, match="cannot name a market"):
        markets.create("a.b", standard())
    markets.create("b", standard())
    markets.create("c", standard())
    with pytest.raises(TooManyMarkets, match="limit of 3"):
        markets.create("d", standard())


def test_a_fork_goes_its_own_way_and_the_original_stays(markets):
    source = markets.create("source", standard())
    request = source.submit(TRANSFER).result()[0]
    source.submit(acknowledgement())
    source.submit(Advance(at("2025-03-24 10:00"))).result()
    before = journal(source)

    fork = markets.fork("fork", source, request.number)

    assert (fork.difference, journal(fork)) == (None, before[:4])
    fork.submit(Advance(at("2025-03-24 10:00")))
    assert fork.read(lambda core: core.transactions[TRANSFER_ID].outcome) == "pending"
    assert journal(source) == before


def test_a_fork_from_any_entry_repeats_the_journal_up_to_there(markets):
    """It has late and prompt parties, a broken body, acts, and a move into years of estimated holidays."""
    source = markets.create("source", standard(), Conduct(parties={"all": "prompt", "alpha": "late"}))
    source.submit(TRANSFER)
    source.submit(Receive(BETA, "Consumer Transfer", b"<a>\xff</a>"))
    source.submit(close_account(FLAT, "2025-03-21 00:00"))
    source.submit(Advance(at("2025-03-12 10:00")))
    source.set_conduct(Conduct(parties={"all": "late"}))
    source.submit(Advance(at("2034-01-01 10:00"))).result()
    whole = journal(source)
    assert {"in", "out", "act", "clock", "timer", "note", "setting"} == {entry.kind for entry in whole}
    assert "warning" in [entry.type for entry in whole]

    for entry in whole:
        fork = markets.fork("fork", source, entry.number)
        expected = [found for found in whole if found.cause <= entry.number]
        assert (fork.difference, journal(fork)[: len(expected)]) == (None, expected)
        assert fork.now == entry.at
        markets.delete("fork")


def test_a_replay_under_other_rules_reports_the_first_difference(markets):
    source = markets.create("source", standard())
    source.submit(Receive(BETA, "Consumer Transfer", body(ActionDate="20250321000000"))).result()
    moved = market_document("standard")[0].data | {
        "consumers": [{"account": "9301000002", "name": "Bakery", "postcode": "111111", "supplier": "alpha"}]
    }

    with Host(load_definition(*market_document(moved)), history=source.history(4)) as replayed:
        assert (
            replayed.difference == f"Entry 2, Consumer Transfer from {BETA}, has other contents than it had."
        )


def test_a_fork_sends_none_of_its_history_again():
    bus = RecordingBus()
    with MarketRegistry(bus) as markets:
        source = markets.create("source", standard())
        source.submit(TRANSFER).result()
        markets.fork("fork", source, 4)
    assert [message.id for message in bus.sent] == [f"source-{source.identity}-{n}" for n in (3, 4)]


def test_a_reset_starts_again_with_the_same_key_and_conduct(markets):
    old = markets.create("seat", standard(), Conduct(parties={"all": "prompt"}))
    old.submit(TRANSFER).result()

    new = markets.reset("seat")

    assert (new.last_number, new.conduct, new.settings["key"]) == (1, old.conduct, old.settings["key"])


def test_each_market_has_its_own_limit_of_forks_and_forks_take_no_markets_place(markets):
    first, second = (markets.create(name, standard()) for name in ("first", "second"))
    markets.fork("b", markets.fork("a", first, 1), 1)
    with pytest.raises(TooManyMarkets, match="limit of 2 forks"):
        markets.fork("c", first, 1)

    markets.fork("c", second, 1)
    markets.create("third", standard())
    markets.reset("a")
    markets.delete("b")
    markets.fork("d", first, 1)
    assert markets.names() == ["a", "c", "d", "first", "second", "third"]


def test_a_long_fork_holds_up_no_other_market(markets, monkeypatch):
    source, replaying, go_on = markets.create("source", standard()), threading.Event(), threading.Event()

    def slowly(number):
        replaying.set()
        go_on.wait(PATIENCE_SECONDS)
        yield from Host.history(source, number)

    monkeypatch.setattr(source, "history", slowly)
    with ThreadPoolExecutor(1) as other_thread:
        fork = other_thread.submit(markets.fork, "fork", source, 1)
        replaying.wait(PATIENCE_SECONDS)
        markets.create("other", standard())
        markets.reset("other")
        markets.delete("other")
        assert (fork.done(), markets.names()) == (False, ["source"])
        go_on.set()
    assert fork.result().last_number == 1


def test_a_fork_of_a_market_that_has_just_been_deleted_is_not_made(tmp_path):
    with MarketRegistry(None, SqlDatabase(str(tmp_path / "m.db"))) as markets:
        source = markets.create("source", standard())
        markets.delete("source")
        with pytest.raises(Unavailable, match="deleted or reset while its journal was being read"):
            markets.fork("fork", source, 1)
        assert markets.names() == []


def test_a_fork_keeps_the_conduct_of_only_those_parties_that_it_has(markets):
    source = markets.create("source", standard())
    source.submit(Act("create-dra", "EMC", {"dra": "9300000055"}))
    source.set_conduct(Conduct(parties={"9300000055": "late"})).result()

    assert markets.fork("before", source, 1).conduct.parties == {}
    assert markets.fork("after", source, 2).conduct.parties == {"9300000055": "late"}
    assert markets.reset("source").conduct.parties == {}


def test_a_market_that_is_made_again_repeats_no_id_and_no_invoice_number(markets):
    def ids(host):
        closure, notice = host.submit(close_account(FLAT, "2025-03-12 09:00")).result()[:2]
        host.submit(Advance(at("2025-03-05 10:00")))
        invoice = host.submit(Act("send-invoice", "MSSL", {"to": "alpha", "compressed": "N"})).result()[1]
        number = host.read(lambda core: core.counters["invoices"])
        assert f"{number:010}" in invoice.body
        return [closure.transaction_id, notice.message_id, invoice.transaction_id, number]

    first = ids(markets.create("main", standard()))
    second = ids(markets.reset("main"))
    markets.delete("main")
    third = ids(markets.create("main", standard()))

    assert len({*first, *second, *third}) == 12
    assert first[0] == ids(markets.create("other", standard()))[0] == f"{MSSL}:000001"


def test_a_fork_that_is_reset_keeps_the_ids_of_its_history_and_repeats_no_later_one(markets):
    source = markets.create("source", standard())
    old = source.submit(close_account(FLAT, "2025-03-12 09:00")).result()[0]
    later = close_account(BAKERY, "2025-03-12 09:00")
    before = markets.fork("fork", source, old.number).submit(later).result()[0]

    fork = markets.reset("fork")

    after = fork.submit(later).result()[0]
    assert fork.entry(old.number).transaction_id == old.transaction_id
    assert len({old.transaction_id, before.transaction_id, after.transaction_id}) == 3
    assert markets.fork("again", fork, fork.last_number).difference is None


def test_a_name_for_a_fork_is_never_given_twice(markets):
    markets.create("fork-1", standard())
    markets.create("fork-2", standard())
    markets.delete("fork-2")
    assert [markets.unused_name("fork-") for _ in range(2)] == ["fork-3", "fork-4"]


def test_a_reset_outlasts_a_bus_that_fails_in_the_middle_of_it(monkeypatch):
    def down(*_):
        raise BusError("The broker is down.")

    bus = RecordingBus()
    with MarketRegistry(bus) as markets:
        markets.create("main", standard()).submit(TRANSFER).result()
        monkeypatch.setattr(bus, "attach", down)

        new = markets.reset("main")
        assert (markets.get("main"), new.last_number, bool(new.trouble)) == (new, 1, True)
        with pytest.raises(BusError, match="broker is down"):
            markets.create("other", standard())
        assert markets.names() == ["main"]

        monkeypatch.undo()
        until(lambda: not new.trouble)
        assert new.submit(TRANSFER).result()[1].message_id == bus.sent[-2].id


def test_a_market_is_not_reset_while_its_broker_is_known_to_be_down(monkeypatch):
    bus = RecordingBus()
    with MarketRegistry(bus) as markets:
        host = markets.create("main", standard())
        monkeypatch.setattr(bus, "status", lambda: Status(fault="The broker is down."))
        with pytest.raises(Unavailable, match=r"was not reset\. The broker is down"):
            markets.reset("main")
        assert markets.get("main") is host


def test_on_a_broker_a_process_takes_over_the_markets_of_one_that_has_gone(tmp_path, monkeypatch):
    monkeypatch.setattr(supervisor, "SWEEP_SECONDS", 0)
    db, bus = str(tmp_path / "m.db"), RecordingBus()
    with MarketRegistry(bus, SqlDatabase(db)) as survivor:
        with MarketRegistry(RecordingBus(), SqlDatabase(db)) as other:
            other.create("team", standard()).submit(TRANSFER).result()
            watcher = supervisor.Supervisor(survivor, "main", standard(), {}, starts_now=False)
            watcher.watch()
            assert list(survivor.running) == ["main"]

        watcher.watch()

        assert bus.numbers == [3, 4]
