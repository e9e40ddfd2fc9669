"""A journal that is saved as a scenario passes, and sends what was sent."""

import random
from datetime import datetime, timedelta

import pytest
import yaml

from ebtsim.compose import answer, compose
from ebtsim.files import SINGAPORE, InputError
from ebtsim.host import Host
from ebtsim.host.conduct import Conduct
from ebtsim.journal import Query
from ebtsim.market import Act, Advance, Receive
from ebtsim.marketfile import load_definition, market_document
from ebtsim.scenario import from_journal
from ebtsim.scenario.from_journal import record
from ebtsim.scenario.loader import find, load
from ebtsim.scenario.market_setup import Options
from ebtsim.scenario.runner import run
from ebtsim.walkthrough.catalog import walkthroughs
from tests.support.console import HOSTILE, composed, definition_of, hostile_market, standard
from tests.support.market import ALPHA, BAKERY, BETA, FLAT, FLEX, GAMMA, MILL, PEAK, body

MARCH = "2025-03-03"


def to(month, day):
    return Advance(datetime(2025, month, day, 10, tzinfo=SINGAPORE))


def rerun(host, tmp_path, account=None):
    path = tmp_path / "saved.yaml"
    text, fault = record(host, account)
    path.write_text(text, encoding="utf-8")
    result = run(load(path)[0])
    assert (result.failure and str(result.failure), fault) == (None, [])
    return result, yaml.safe_load(text)


def messages(entries):
    return [
        (entry.at, entry.party, entry.type, entry.body) for entry in entries if entry.kind in ("in", "out")
    ]


def assert_round_trip(scenario, tmp_path):
    first = run(scenario)
    with Host(first.definition, history=first.entries) as host:
        again, _ = rerun(host, tmp_path)
    assert messages(again.entries) == messages(first.entries)


@pytest.mark.parametrize("name", walkthroughs())
def test_each_walkthrough_comes_out_the_same_when_it_is_saved_and_run(name, tmp_path):
    assert_round_trip(walkthroughs()[name], tmp_path)


@pytest.mark.prove
def test_the_first_row_of_each_shipped_scenario_passes_when_it_is_saved():
    options, cautioned = Options(), {}
    for scenario in {found.path: found for found in reversed(find())}.values():
        first = run(scenario, options)
        with Host(first.definition, history=first.entries) as host:
            fault = record(host).fault
        if fault and not (first.definition.data.usage or first.definition.data.prices):
            cautioned[scenario.id] = fault[0]
    assert cautioned == {}


def test_a_live_clients_mistakes_are_kept_as_they_were_sent(tmp_path):
    with Host(standard(MARCH)) as host:
        batch = host.read(
            lambda core: core.codec.write(
                "Mass Consumer Transfer",
                compose(
                    core,
                    BETA,
                    "Mass Consumer Transfer",
                    {"items": [{"AccountNumber": "cafe"}, {"AccountNumber": "plant"}]},
                ),
            )
        )
        for input in [
            Receive(BETA, "Mass Consumer Transfer", batch),
            Receive(BETA, "Consumer Transfer", "<ConsumerTransfer>\r\n\t<TransactionId> "),
            Receive(BETA, "No Such Type", body()),
            Receive(BETA, "Consumer Transfer", body(TransactionId=f"{BETA}:A00001", AccountNumber="bakery")),
            Receive(BETA, "Consumer Transfer", body(TransactionId=f"{BETA}:A00002", ActionDate="+5bd")),
            Receive(
                BETA, "Consumer Transfer", body(TransactionId=f"{BETA}:A00003", ConsumerName="${now} $x")
            ),
            Receive(BETA, "Consumer Transfer", body(TransactionId=f"{BETA}:A00003")),
            Receive(
                ALPHA, "Transaction Acknowledgement", body("Transaction Acknowledgement", TransactionId="x")
            ),
            Receive(
                ALPHA, "Transaction Acknowledgement", body("Transaction Acknowledgement", TransactionId="x")
            ),
            Receive("9399999999", "Consumer Transfer", body(ConsumerName="no")),
            Act("close-account", "MSSL", {"account": FLAT, "date": "2025-01-01"}),
            to(3, 24),
        ]:
            host.submit(input).result()
        result, _ = rerun(host, tmp_path)
        sent = host.entries(Query(kinds=("out",), bodies=True))
    assert messages(entry for entry in result.entries if entry.kind == "out") == messages(sent)


def test_a_market_of_ones_own_is_written_in_place(tmp_path):
    market = hostile_market() | {
        "calendar": {"holidays": ["2025-03-04"], "working_days": ["2025-03-08"]},
        "readings": {"cancel-window": "2"},
        "population": {"size": 5, "seed": 9, "suppliers": {"alpha": 0.3, "beta": 0.7}},
        "data": {"compressed": False, "schedules": {"invoices": {"every": "month", "day": 7, "at": "08:30"}}},
    }
    with Host(definition_of(market), conduct=Conduct(parties={"all": "prompt"})) as host:
        host.submit(Receive(BETA, "Consumer Transfer", body(ConsumerName=HOSTILE))).result()
        host.submit(to(3, 24)).result()
        result, saved = rerun(host, tmp_path)
        assert result.definition == host.definition
    assert saved["steps"][-1] == {"check": {"consumer": BAKERY, "supplier": "beta"}}


def test_one_accounts_story_is_cut_from_a_long_journal(tmp_path, monkeypatch):
    monkeypatch.setattr(from_journal, "MOST_ENTRIES", 12)
    with Host(standard(MARCH)) as host:
        for account in ("9301000005", "9301000006", "9301000003", BAKERY):
            id = (
                host.submit(Act("close-account", "MSSL", {"account": account, "date": "2025-03-20"}))
                .result()[0]
                .transaction_id
            )
        host.submit(
            Receive(
                ALPHA, "Transaction Acknowledgement", body("Transaction Acknowledgement", TransactionId=id)
            )
        ).result()
        host.submit(to(3, 24)).result()
        with pytest.raises(InputError, match="Save one consumer's story"):
            record(host)
        result, saved = rerun(host, tmp_path, BAKERY)
    assert result.accounts == [BAKERY]
    assert saved["steps"][-1] == {"check": {"consumer": "bakery", "supplier": "alpha", "status": "inactive"}}


def test_a_scenario_that_will_not_pass_alone_says_so(tmp_path):
    (tmp_path / "validations.yaml").write_text(
        "- {id: transfer-lead-ami, business_days: 20}", encoding="utf-8"
    )
    with Host(load_definition(*market_document("standard"), rules=tmp_path)) as host:
        host.submit(Receive(BETA, "Consumer Transfer", body())).result()
        text, fault = record(host)
    assert "Result fail" in fault[0] and "same --rules folder" in fault[1]
    assert text.startswith("# CAUTION: this does not pass.")
    (tmp_path / "saved.txt").write_text(text, encoding="utf-8")
    assert run(load(tmp_path / "saved.txt")[0], Options(rules=tmp_path)).verdict == "passed"


def test_an_empty_journal_is_refused():
    with Host(standard()) as host, pytest.raises(InputError, match="nothing to save yet"):
        record(host)


def test_dates_are_relative_so_the_story_plays_from_any_day(tmp_path):
    with Host(standard(MARCH), conduct=Conduct(parties={"all": "prompt"})) as host:
        host.submit(Receive(BETA, "Consumer Transfer", body())).result()
        host.submit(to(3, 24)).result()
        _, saved = rerun(host, tmp_path)
    # Fri 21 March is the 14th business day after Mon 3 March, and Mon 24 March is the next.
    assert "start" not in saved and saved["steps"][0]["with"]["ActionDate"] == "+14bd"
    assert [step["advance"] for step in saved["steps"] if "advance" in step] == [
        "transfer_1.action_date",
        "+1bd 10:00",
    ]
    later = run(load(tmp_path / "saved.yaml")[0], Options("2026-02-12"))
    assert (later.verdict, later.entries[0].at.year) == ("passed", 2026)


def test_a_story_that_hangs_on_its_own_calendar_keeps_its_dates(tmp_path):
    with Host(standard(MARCH)) as host:
        host.submit(Act("close-account", "MSSL", {"account": FLAT, "date": "2025-03-03 10:00"})).result()
        host.submit(Act("send-usage", "MSSL", {"to": BETA, "day": "2023-01-05"})).result()
        result, _ = rerun(host, tmp_path)
    assert "2023-01-05" in result.entries[2].body


def test_a_party_that_answers_by_itself_as_a_period_ends_is_saved(tmp_path):
    with Host(standard(MARCH), conduct=Conduct(parties={"all": "prompt", FLEX: "live"})) as host:
        host.submit(
            composed(host, PEAK, "Demand Response Registration Transfer", AccountNumber=MILL)
        ).result()
        host.submit(to(3, 19)).result()  # so late that the date has gone by when the objection period ends
        host.submit(
            composed(host, FLEX, "Transaction Acknowledgement", TransactionId=f"{PEAK}:000001")
        ).result()
        host.submit(to(3, 28)).result()
        result, _ = rerun(host, tmp_path)
    assert "New Action Date Notice" in [entry.type for entry in result.entries]


@pytest.mark.parametrize(
    "act",
    [
        Act("create-dra", "EMC", {"dra": "abc"}),
        Act("create-dra", "EMC", {"dra": FLEX, "name": "Twice"}),
        Act("create-dra", "EMC", {"dra": "9300000100", "name": "${y} and $x"}),
        Act("fail-read", "MSSL", {"account": FLAT, "reason": "${y}"}),
        Act("close-account", "MSSL", {"account": "nobody", "date": "soon"}),
        Act("terminate", "MSSL", {"transaction": "switch"}),
        Act("vanish", "MSSL", {}),
    ],
    ids=str,
)
def test_an_acts_text_is_kept_as_it_was_given(tmp_path, act):
    with Host(standard(MARCH)) as host:
        host.submit(act).result()
        host.submit(Receive(BETA, "Consumer Transfer", body())).result()
        result, _ = rerun(host, tmp_path)
        assert result.entries[1].body == host.entry(2).body


def test_a_fork_between_two_things_that_are_due_together_is_saved(tmp_path):
    with Host(standard(MARCH), conduct=Conduct(parties={ALPHA: "prompt"})) as host:
        for account in ("bakery", "gym"):
            host.submit(composed(host, BETA, "Consumer Transfer", AccountNumber=account)).result()
        host.submit(to(3, 5)).result()
        first = host.entries(Query(type="Change Complete"))[0]
        with Host(host.definition, history=host.history(first.number)) as fork:
            result, _ = rerun(fork, tmp_path)
    assert [entry.type for entry in result.entries].count("Change Complete") == 2


def test_one_consumer_of_a_mass_transfer_is_saved_with_only_its_own_item(tmp_path):
    with Host(standard(MARCH), conduct=Conduct(parties={"all": "prompt"})) as host:
        items = [{"AccountNumber": name} for name in ("cafe", "bakery", "kiosk")]
        host.submit(composed(host, BETA, "Mass Consumer Transfer", items=items)).result()
        host.submit(to(3, 24)).result()
        result, saved = rerun(host, tmp_path, BAKERY)
    assert result.accounts == [BAKERY]
    assert saved["steps"][-1] == {"check": {"consumer": "bakery", "supplier": "beta"}}


# Whatever is played

ODD_TEXTS = [
    "${y}",
    "$x",
    "",
    " ",
    "+5bd",
    "bakery",
    "transfer_1",
    "null",
    "a: b\n- c",
    "新月",
    "0",
    "earliest",
]
ACCOUNTS = ["bakery", "flat", "cafe", "mill", "laundry", "cottage", "plant", "clinic"]


def random_request(chance, core):
    kind = chance.choice(
        [kind for kind in core.rulebook.kinds.values() if kind.message]
        + [core.rulebook.kinds["transfer"]] * 8
    )
    sender = chance.choice(
        [party.id for party in core.participants.values() if party.type in kind.senders][:3]
    )
    elements = [element.name for element in core.codec.roots[kind.message].walk() if not element.children]
    given = {name: chance.choice(ACCOUNTS) for name in elements if name.endswith("AccountNumber")}
    if kind.follows:
        given = {"TransactionId": chance.choice([*core.transactions, "x"])}
    if "RecordCount" in elements:
        given = {"items": [{"AccountNumber": name} for name in chance.choices(ACCOUNTS, k=3)]}
    if "ActionDate" in elements and chance.random() < 0.5:
        given["ActionDate"] = (
            f"{core.now + timedelta(chance.randint(-1, 20)):%Y%m%d}{chance.choice([0, 0, 9]):02}0000"
        )
    if chance.random() < 0.2:
        given[chance.choice(elements)] = chance.choice(ODD_TEXTS)
    return Receive(
        sender, kind.message, core.codec.write(kind.message, compose(core, sender, kind.message, given))
    )


def random_act(chance, core):
    row = chance.choice(list(core.rulebook.acts.values()))
    usual = {
        "account": core.definition.account_number(chance.choice(ACCOUNTS)),
        "to": chance.choice([ALPHA, BETA, GAMMA, PEAK]),
        "dra": chance.choice([FLEX, "9300000100"]),
        "facility": chance.choice(["FLEX-1", "NEW"]),
        "transaction": chance.choice([*core.transactions, "x"]),
        "date": str((core.now + timedelta(chance.randint(-1, 20))).date()) + chance.choice(["", " 09:30"]),
        "factor": "1.5",
    }
    odd = {
        name: chance.choice(ODD_TEXTS) for name in (*row.arguments, *row.optional) if chance.random() < 0.1
    }
    return Act(row.id, chance.choice(row.by), {name: usual.get(name, "text") for name in row.arguments} | odd)


def random_answer(chance, core):
    owed = [(found, awaited) for found in core.transactions.values() for awaited in found.awaited]
    return answer(core, *chance.choice(owed)) if owed else random_request(chance, core)


def random_move(chance, core):
    ahead = core.now + timedelta(days=chance.choice([0, 1, 3, 9]), seconds=chance.choice([0, 61, 7200]))
    return Advance(max(core.now, chance.choice([core.next_due() or ahead, ahead])))


@pytest.mark.parametrize(
    "seed", [*range(8), *(pytest.param(seed, marks=pytest.mark.prove) for seed in range(8, 220))]
)
def test_whatever_is_played_the_saved_file_passes_or_says_why_not(seed, tmp_path):
    chance = random.Random(seed)
    parties = {party: chance.choice(["live", "prompt", "late", "object"]) for party in ("all", ALPHA, FLEX)}
    with Host(
        standard(chance.choice([MARCH, "2025-04-16", "2025-05-03"])), conduct=Conduct(parties=parties)
    ) as host:
        host.submit(composed(host, BETA, "Consumer Transfer", AccountNumber="bakery")).result()
        for make in chance.choices(
            [random_request, random_act, random_answer, random_move], [4, 2, 2, 3], k=18
        ):
            host.submit(host.read(lambda core: make(chance, core))).result()  # noqa: B023
        with Host(host.definition, history=host.history(chance.randint(2, host.last_number))) as fork:
            rerun(fork, tmp_path)
        result, _ = rerun(host, tmp_path)
        sent = host.entries(Query(kinds=("out",), bodies=True))
        assert sorted(messages(entry for entry in result.entries if entry.kind == "out")) == sorted(
            messages(sent)
        )
        # One consumer's story may depend on another's, so it alone may fail. It must then say so.
        text, fault = record(host, BAKERY)
    (tmp_path / "one.yaml").write_text(text, encoding="utf-8")
    assert (run(load(tmp_path / "one.yaml")[0]).verdict == "passed") == (fault == [])
