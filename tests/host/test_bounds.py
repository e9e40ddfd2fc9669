"""What a market holds in memory stays bounded, whatever its clients do."""

import tracemalloc

import pytest

from ebtsim.bus.client import Client
from ebtsim.host import Conduct, Host, MarketRegistry, writer
from ebtsim.journal import Query
from ebtsim.market import Advance, Receive
from ebtsim.marketfile import load_definition, market_document
from ebtsim.store import memory
from tests.support.hosting import RecordingBus, at
from tests.support.market import ALPHA, BETA, EMC, body
from tests.support.serving import TRANSFER, TRANSFER_ID, standard
from tests.support.waiting import PATIENCE_SECONDS

MEGABYTE = 2**20
ONLY_ALPHA_IS_LIVE = Conduct(parties={"all": "never", "alpha": "live"})


def with_daily_usage():
    more = {"population": {"size": 50, "suppliers": {"alpha": 1}}, "data": {"schedules": {"usage": "day"}}}
    return load_definition(*market_document(market_document("standard")[0].data | more))


def usage_files(host):
    return host.entries(Query(kinds=["out"], party=ALPHA, bodies=True))


@pytest.mark.parametrize(
    "sent",
    [
        Receive(BETA, TRANSFER.type, TRANSFER.body + " " * 3 * MEGABYTE),
        Receive(BETA, TRANSFER.type, TRANSFER.body + "长" * MEGABYTE),
        Receive(BETA, TRANSFER.type, (TRANSFER.body + "长" * MEGABYTE).encode() + b"\xff"),
        Receive(
            EMC,
            "Raw Price Document",
            body("Raw Price Document", TransactionId=TRANSFER_ID) + "<a/>" * 500_001,
        ),
    ],
    ids=["ascii", "wide", "bytes", "tags"],
)
def test_only_the_start_of_a_message_that_is_too_large_is_kept_and_a_fork_refuses_it_again(sent):
    size = len(sent.body if isinstance(sent.body, bytes) else sent.body.encode())
    with MarketRegistry() as markets:
        host = markets.create("main", standard())
        host.submit(sent).result()

        kept = host.entry(2)
        assert (kept.rules, kept.transaction_id, kept.raw) == (["message-size"], TRANSFER_ID, None)
        assert TRANSFER_ID in kept.body
        assert len(kept.body) < 10_000
        assert kept.body.endswith(f"Bytes in the whole message: {size}]")
        assert markets.fork("fork", host, 3).difference is None


def test_with_a_database_a_restart_loads_no_unread_body_and_delivers_them_all(tmp_path):
    db = str(tmp_path / "m.db")
    with MarketRegistry.start(db=db) as markets:
        host = markets.create("main", with_daily_usage(), ONLY_ALPHA_IS_LIVE)
        host.submit(Advance(at("2025-03-08 10:00"))).result()
        files = usage_files(host)
        assert len(files) == 5

    with MarketRegistry.start(db=db) as markets:
        store = markets.database.store("main")
        assert [entry.body for entry in store.load().outbox] == [""] * 5
        store.close()

        markets.get("main")
        with Client(markets.bus.address) as client:
            client.subscribe(markets.bus.naming.outbound("main", ALPHA))
            assert [client.receive(PATIENCE_SECONDS).body for _ in files] == [entry.body for entry in files]


@pytest.mark.parametrize(("in_memory", "sent"), [(True, 1), (False, 5)])
def test_only_without_a_database_are_files_skipped_for_the_size_of_what_is_unread(
    tmp_path, monkeypatch, in_memory, sent
):
    monkeypatch.setattr(writer, "UNREAD_CHARACTERS", 1000)
    with MarketRegistry.start(db=None if in_memory else str(tmp_path / "m.db")) as markets:
        host = markets.create("main", with_daily_usage(), ONLY_ALPHA_IS_LIVE)
        for day in range(4, 9):
            host.submit(Advance(at(f"2025-03-0{day} 10:00"))).result()
        assert len(usage_files(host)) == sent

        host.delivered(usage_files(host)[0].message_id)
        host.submit(Advance(at("2025-03-09 10:00"))).result()
        assert len(usage_files(host)) == sent + 1


def test_a_journal_in_memory_moves_large_bodies_to_a_file_and_loses_none(monkeypatch):
    monkeypatch.setattr(memory, "LARGE_BODIES_IN_MEMORY", MEGABYTE)

    def large(serial):
        return b"\xff" + str(serial % 10).encode() * MEGABYTE

    with Host(standard()) as host:
        tracemalloc.start()
        for serial in range(20):
            host.submit(Receive(BETA, TRANSFER.type, large(serial))).result()
        held, _ = tracemalloc.get_traced_memory()
        tracemalloc.stop()

        assert held < 8 * MEGABYTE
        kept = host.each_entry(Query(kinds=["in"], bodies=True))
        assert [entry.raw == large(serial) for serial, entry in enumerate(kept)] == [True] * 20


def test_messages_that_are_held_back_are_read_from_the_store_when_they_go():
    bus = RecordingBus()
    with Host(with_daily_usage(), bus=bus, conduct=ONLY_ALPHA_IS_LIVE) as host:
        host.change_conduct({"silent_seconds": 1000})
        host.submit(Advance(at("2025-03-06 10:00"))).result()
        assert (bus.sent, host.backlog(ALPHA)) == ([], 3)

        host.change_conduct({"silent_seconds": 0}).result()
        assert [message.body for message in bus.sent] == [entry.body for entry in usage_files(host)]
