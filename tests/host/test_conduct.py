"""A living market. It starts on Mon 3 March 2025, and that month's only holiday is Mon 31 March."""

import time
from types import SimpleNamespace

import pytest

from ebtsim.files import InputError
from ebtsim.host import Conduct, Host, MarketRegistry, outbox
from ebtsim.host import clock as market_clock
from ebtsim.host.conduct import from_options
from ebtsim.journal import Query
from ebtsim.market import Act, Advance, Receive
from ebtsim.marketfile import load_definition, market_document
from tests.support.hosting import RecordingBus, at, outline
from tests.support.market import ALPHA, BAKERY, BETA, FLEX, MILL, PEAK, body
from tests.support.serving import TRANSFER, TRANSFER_ID, standard
from tests.support.waiting import until


@pytest.fixture
def bus():
    return RecordingBus()


@pytest.fixture
def real(monkeypatch):
    """The machine's clocks, as the running clock and the outbox see them."""
    clock = SimpleNamespace(seconds=time.monotonic())
    clock.time = clock.monotonic = lambda: clock.seconds
    monkeypatch.setattr(market_clock, "time", clock)
    monkeypatch.setattr(outbox, "time", clock)
    return clock


def transaction(host, id=TRANSFER_ID):
    return host.read(lambda core: core.transactions[id])


def now(host):
    return host.read(lambda core: core.now)


def test_one_retailer_can_test_alone(bus):
    with Host(standard(), bus=bus, conduct=Conduct(parties={"all": "prompt", "beta": "live"})) as host:
        made = host.submit(TRANSFER).result()
        host.submit(Advance(at("2025-03-21 10:00"))).result()

        assert outline(made)[2:] == [
            ("out", ALPHA, "Change Pending"),
            ("in", ALPHA, "Transaction Acknowledgement"),
        ]
        assert [entry.automatic for entry in made] == [False, False, True, True]
        assert host.read(lambda core: core.consumer(BAKERY).supplier) == BETA
        assert [(message.to, message.type) for message in bus.sent] == [
            (BETA, "Validation Acknowledgement"),
            (BETA, "Change Complete"),
        ]


def test_a_late_party_answers_on_the_morning_after_its_deadline():
    with Host(standard(), conduct=Conduct(parties={"alpha": "late"})) as host:
        host.submit(Advance(at("2025-03-06 10:00")))  # Thursday, so it has until Friday ends
        host.submit(TRANSFER)
        host.submit(Advance(at("2025-03-12 10:00"))).result()

        [answer] = host.entries(Query(kinds=["in"], party=ALPHA))
        assert (answer.at, answer.reasons) == (at("2025-03-10 09:00"), ())
        assert (transaction(host).state, len(transaction(host).missed)) == ("scheduled", 1)


def test_a_party_that_never_answers_has_no_queue_and_catches_up_when_made_prompt(bus):
    with Host(standard(), bus=bus, conduct=Conduct(parties={"all": "never"})) as host:
        host.submit(TRANSFER)
        host.submit(Advance(at("2025-03-24 10:00")))
        assert (transaction(host).state, bus.sent) == ("awaiting-acknowledgement", [])

        host.set_conduct(Conduct(parties={"all": "prompt"}))

        assert transaction(host).state == "scheduled"
        assert [entry.party for entry in host.entries(Query(type="New Action Date Notice"))] == [BETA]


def test_an_aggregator_objects_and_then_terminates():
    id, type = f"{PEAK}:000001", "Demand Response Registration Transfer"
    request = body(type, TransactionId=id, AccountNumber=MILL, Postcode="637551", ActionDate="20250421000000")
    with Host(standard(), conduct=Conduct(parties={"flex": "object"})) as host:
        made = host.submit(Receive(PEAK, type, request)).result()

        assert [entry.type for entry in made if entry.kind == "in" and entry.party == FLEX][:3] == [
            "Transaction Acknowledgement",
            "Objection Notification",
            "Termination Notification",
        ]
        assert transaction(host, id).outcome == "terminated"


def test_past_its_backlog_limit_a_partys_files_are_skipped_and_that_is_recorded(bus):
    market = market_document("standard")[0].data | {"data": {"schedules": {"usage": "day"}}}
    conduct = Conduct(parties={"all": "prompt", "alpha": "live"}, backlog_limit=3)
    with Host(load_definition(*market_document(market)), bus=bus, conduct=conduct) as host:
        host.submit(Advance(at("2025-03-14 10:00"))).result()
        assert bus.backlog(ALPHA) == 3
        assert any("skipped" in entry.body for entry in host.entries(Query(kinds=["note"], party=ALPHA)))

        bus.sent.clear()
        host.submit(Advance(at("2025-03-18 10:00"))).result()
        assert bus.backlog(ALPHA) > 0


def test_a_new_aggregator_is_listened_to(bus):
    with Host(standard(), bus=bus) as host:
        host.submit(Act("create-dra", "EMC", {"dra": "9300000055"})).result()
    assert bus.listened == ["9300000055"]


def test_a_fast_clock_fires_what_falls_due_and_never_steps_back(real, bus):
    with Host(standard(), bus=bus, conduct=Conduct(speed=3600)) as host:
        host.submit(TRANSFER).result()
        real.seconds += 48
        assert now(host) == at("2025-03-05 10:00")
        assert [entry.kind for entry in host.entries_after(4)] == ["timer", "note"]
        until(lambda: "clock 2025-03-05T10:00:00+08:00" in bus.events)

        real.seconds -= 24
        assert now(host) == at("2025-03-05 10:00")

        host.submit(Advance(at("2025-03-10 10:00"))).result()
        real.seconds += 1
        assert now(host) == at("2025-03-10 11:00")


def test_a_clock_that_cannot_keep_up_lags_says_so_and_can_still_be_stopped(real, caplog):
    market = market_document("standard")[0].data | {"data": {"schedules": {"usage": "day"}}}
    conduct = Conduct(speed=86_400, parties={"all": "never"})
    with Host(load_definition(*market_document(market)), conduct=conduct) as host:
        real.seconds += 8000  # 22 years, whose files would take minutes
        assert now(host).year < 2030
        assert host.lag_seconds > 10 * 365 * 86_400
        until(lambda: "lags behind its speed of 86400" in caplog.text)

        host.change_conduct({"speed": 0}).result()

        stopped = now(host)
        assert (host.lag_seconds, now(host)) == (0, stopped)
        days = [entry.at.date() for entry in host.entries(Query(kinds=["out"], party=ALPHA))]
        assert len(set(days)) == (days[-1] - days[0]).days + 1


def test_a_running_clock_runs_on_through_a_restart(real, tmp_path):
    with MarketRegistry.start(None, db=str(tmp_path / "m.db")) as markets:
        markets.create("main", standard(), Conduct(speed=1, parties={"alpha": "late"})).submit(
            TRANSFER
        ).result()
    real.seconds += 2 * 86_400

    with MarketRegistry.start(None, db=str(tmp_path / "m.db")) as markets:
        host = markets.get("main")
        assert (now(host), transaction(host).state) == (at("2025-03-05 10:00"), "scheduled")


def test_the_mssl_delivers_twice_under_one_id(bus):
    with Host(standard(), bus=bus, conduct=Conduct(deliver_twice=True)) as host:
        host.submit(TRANSFER).result()
    assert [message.id for message in bus.sent] == ["main-3", "main-3", "main-4", "main-4"]


@pytest.mark.parametrize("conduct", [Conduct(delay_seconds=30), Conduct(silent_seconds=30)])
def test_the_mssl_holds_its_messages_back_and_loses_none(real, bus, conduct):
    with Host(standard(), bus=bus, conduct=conduct) as host:
        host.submit(TRANSFER).result()
        real.seconds += 29
        now(host)
        assert bus.sent == []

        real.seconds += 2
        assert [message.id for message in until(lambda: bus.sent)] == ["main-3", "main-4"]


def test_an_unknown_party_is_refused_with_the_nearest_name():
    with Host(standard()) as host, pytest.raises(InputError, match='Did you mean "alpha"'):
        host.set_conduct(Conduct(parties={"alpah": "late"})).result()


def test_the_options_set_only_what_they_name():
    assert from_options(None, [], None, []) == {}
    assert from_options("60x", ["all", "beta=live"], 5, ["twice", "delay=1.5", "silent=9"]) == {
        "speed": 60,
        "parties": {"all": "prompt", "beta": "live"},
        "backlog_limit": 5,
        "deliver_twice": True,
        "delay_seconds": 1.5,
        "silent_seconds": 9,
    }


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (("fast", [], None, []), "--clock takes manual, real"),
        ((None, ["beta=lat"], None, []), 'Did you mean "late"'),
        ((None, [], 0, []), "--backlog-limit"),
        ((None, [], None, ["thrice"]), "--misbehave takes"),
        ((None, [], None, ["delay"]), "--misbehave delay"),
    ],
)
def test_a_bad_option_is_named(options, words):
    with pytest.raises(InputError, match=words):
        from_options(*options)
