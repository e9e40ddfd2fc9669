"""Many markets in one process, and forks of them."""

from dataclasses import replace

import pytest

from ebtsim.files import InputError
from ebtsim.host import Conduct, Host, MarketExists, MarketRegistry, NoSuchMarket, TooManyMarkets, supervisor
from ebtsim.journal import Query
from ebtsim.market import Advance, Receive
from ebtsim.marketfile import load_definition, market_document
from ebtsim.store.database import SqlDatabase
from tests.support.hosting import RecordingBus, at, close_account
from tests.support.market import BETA, FLAT, body
from tests.support.serving import TRANSFER, TRANSFER_ID, acknowledgement, standard


@pytest.fixture
def markets():
    with MarketRegistry(most=3) as markets:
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
