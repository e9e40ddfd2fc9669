"""One market's writer: its journal, the order of commit, send and acknowledge, and its faults."""

import threading
from dataclasses import replace
from datetime import datetime

import pytest

from ebtsim.bus import Delivery
from ebtsim.files import SINGAPORE
from ebtsim.host import Host, Unavailable, journal_writer
from ebtsim.host.host import SMALL_BODY
from ebtsim.journal import Query
from ebtsim.market import Act, Advance, Receive, Refused, inbound, lifecycle
from ebtsim.store import MemoryStore
from tests.support.hosting import RecordingBus, at, close_account, outline
from tests.support.market import ALPHA, BAKERY, BETA, FLAT
from tests.support.serving import TRANSFER, TRANSFER_ID, acknowledgement, standard
from tests.support.waiting import until


@pytest.fixture
def host():
    with Host(standard()) as host:
        yield host


def test_an_input_gives_its_own_entry_and_then_its_replies(host):
    made = host.submit(TRANSFER).result()

    assert outline(made) == [
        ("in", BETA, "Consumer Transfer"),
        ("out", BETA, "Validation Acknowledgement"),
        ("out", ALPHA, "Change Pending"),
    ]
    assert [(entry.number, entry.cause, entry.message_id) for entry in made] == [
        (2, 2, ""),
        (3, 2, "main-3"),
        (4, 2, "main-4"),
    ]
    assert {(entry.transaction_id, entry.account, entry.state) for entry in made} == {
        (TRANSFER_ID, BAKERY, "awaiting-acknowledgement")
    }
    assert "lifecycles:wait-for-current-party" in made[0].reached
    assert host.entries_after(1) == made


def test_a_move_journals_what_fell_due_at_its_own_time(host):
    host.submit(TRANSFER)

    made = host.submit(Advance(at("2025-03-06 12:00"))).result()

    assert [(entry.kind, entry.type, entry.at) for entry in made] == [
        ("timer", "due", at("2025-03-04 23:59:59")),
        ("note", "missed-deadline", at("2025-03-04 23:59:59")),
        ("clock", "move", at("2025-03-06 12:00")),
    ]
    assert host.now == at("2025-03-06 12:00")


@pytest.mark.parametrize(("largest", "kept"), [(None, True), (10_000, True), (1, False), (0, False)])
def test_a_move_gives_back_only_the_bodies_that_are_small_enough(host, largest, kept):
    host.submit(TRANSFER)
    host.submit(acknowledgement())

    made = host.advance(lambda _: at("2025-03-22 12:00"), largest).result()

    (complete,) = [entry for entry in made if entry.type == "Change Complete"]
    assert bool(complete.body) == kept
    assert TRANSFER_ID in host.entry(complete.number).body


def test_the_clock_never_goes_back(host):
    with pytest.raises(Refused, match="never goes back"):
        host.submit(Advance(datetime(2025, 3, 1, tzinfo=SINGAPORE))).result()
    assert host.last_number == 1


def test_a_refused_act_is_journalled_with_its_reasons(host):
    [entry] = host.submit(Act("close-account", "MSSL", {})).result()
    assert (entry.kind, [reason.rule for reason in entry.reasons]) == ("act", ["act-form"])


def test_two_markets_with_the_same_inputs_have_the_same_journal():
    def journal():
        with Host(standard()) as host:
            for input in (TRANSFER, acknowledgement(), Advance(at("2025-04-02 10:00"))):
                host.submit(input).result()
            return host.entries(Query(bodies=True))

    first = journal()
    assert "Change Complete" in [entry.type for entry in first]
    assert first == journal()


def test_waiting_for_entries_ends_with_the_first_or_the_timeout(host):
    assert host.entries_after(1, timeout_seconds=0.01) == []
    threading.Timer(0.05, host.submit, [TRANSFER]).start()
    assert host.entries_after(1, timeout_seconds=30)[0].type == "Consumer Transfer"


def test_a_closed_market_takes_nothing_more_but_its_journal_can_be_read(host):
    taken = host.submit(TRANSFER)
    host.close()

    assert host.entries_after(1) == taken.result()
    with pytest.raises(Unavailable, match="has been closed"):
        host.submit(TRANSFER)


def test_it_commits_then_sends_then_acknowledges():
    bus = RecordingBus()

    class Store(MemoryStore):
        def commit(self, batch):
            bus.events.append(f"commit {list(batch.marks)}")
            taken.wait(30)

    taken = threading.Event()
    taken.set()
    with Host(standard(), bus=bus, store=Store()) as host:
        bus.events.clear()
        taken.clear()
        large = TRANSFER.body + " " * SMALL_BODY  # so that the writer's thread takes it, and this one is free
        future = host.receive(Delivery(BETA, TRANSFER.type, large, mark="first"))
        future.add_done_callback(lambda _: bus.events.append("acknowledge"))
        taken.set()
        until(lambda: "acknowledge" in bus.events)

    assert bus.events == ["commit ['first']", "send", "acknowledge", "close"]


def test_a_restyled_message_is_sent_and_sent_again_while_the_journal_keeps_the_original():
    bus = RecordingBus()
    with Host(standard(), bus=bus) as host:
        host.restyle = lambda entry, message: replace(message, body=entry.body.upper(), plain=True)
        _, reply, notice = host.submit(TRANSFER).result()
        host.redeliver(host.entries(Query(after=reply.number))[0]).result()

        assert [(message.id, message.body, message.plain) for message in bus.sent] == [
            (entry.message_id, entry.body.upper(), True) for entry in (reply, notice, notice)
        ]
        assert "<Result>pass<" in host.entry(reply.number).body


def test_inputs_keep_their_order_whichever_thread_writes_them(host):
    for serial in range(300):
        padding = " " * SMALL_BODY * (serial % 7 == 0)
        last = host.receive(Delivery(BETA, str(serial), f"<a/>{padding}"))
        if serial % 20 == 0:
            last.result()
    last.result()
    assert [int(entry.type) for entry in host.entries(Query(kinds=["in"]))] == list(range(300))


def test_a_move_settles_first_commits_as_it_goes_and_is_published_last(monkeypatch):
    monkeypatch.setattr(journal_writer, "BATCH_ENTRIES", 1)
    bus = RecordingBus()
    with Host(standard(), bus=bus) as host:
        host.submit(close_account(BAKERY, "2025-03-10 09:00")).result()
        host.submit(close_account(FLAT, "2025-03-12 09:00")).result()
        bus.events.clear()
        host.submit(Advance(at("2025-03-13 10:00"))).result()

        assert bus.events == ["settle", "send", "send", "clock 2025-03-13T10:00:00+08:00"]


def test_an_input_that_raises_is_the_simulators_fault_and_blocks_nothing(host, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(inbound, "receive", lambda *_: 1 / 0)
        made = host.submit(TRANSFER).result()

    assert outline(made) == [("in", BETA, "Consumer Transfer"), ("fault", "", "ZeroDivisionError")]
    assert "<Result>pass<" in host.submit(TRANSFER).result()[1].body


def test_timers_that_raise_do_not_stop_the_clock(host, monkeypatch):
    host.submit(close_account(BAKERY, "2025-03-10 09:00"))
    host.submit(close_account(FLAT, "2025-03-12 09:00")).result()
    monkeypatch.setattr(lifecycle, "wake", lambda *_: 1 / 0)

    made = host.submit(Advance(at("2025-03-13 10:00"))).result()

    assert [entry.kind for entry in made] == ["fault", "fault", "clock"]


def test_a_fault_outside_the_core_is_journalled_and_the_market_carries_on():
    with Host(standard(), bus=RecordingBus()) as host:
        host.restyle = lambda *_: 1 / 0
        with pytest.raises(Unavailable, match=r"ebtsim itself failed.*ZeroDivisionError"):
            host.submit(TRANSFER).result()
        host.restyle = None

        assert host.submit(acknowledgement()).result()[0].state == "scheduled"
        assert [entry.type for entry in host.entries(Query(kinds=["fault"]))] == ["ZeroDivisionError"]


def test_a_body_that_is_not_text_keeps_its_bytes(host):
    entry = host.submit(Receive(BETA, "Consumer Transfer", b"<a>\xff\0</a>")).result()[0]
    assert (entry.body, entry.raw) == ("<a>\\xff\\x00</a>", b"<a>\xff\0</a>")


def test_closing_cuts_a_move_short_and_keeps_what_it_had_fired(host, monkeypatch):
    host.submit(close_account(BAKERY, "2025-03-10 09:00")).result()
    wake, firing = lifecycle.wake, threading.Event()

    def slowly(*arguments):
        firing.set()
        until(lambda: host.closed)
        wake(*arguments)

    monkeypatch.setattr(lifecycle, "wake", slowly)
    move = host.submit(Advance(at("2025-03-13 10:00")))
    firing.wait(30)
    host.close()

    assert isinstance(move.exception(), Unavailable)
    assert (host.now, host.entry(host.last_number).type) == (at("2025-03-04 23:59:59"), "missed-deadline")
