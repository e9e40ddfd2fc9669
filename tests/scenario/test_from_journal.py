"""A journal that is saved as a scenario passes, and sends what was sent."""

from datetime import datetime

import pytest
import yaml

from ebtsim.compose import compose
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
from tests.support.console import HOSTILE, definition_of, hostile_market, standard
from tests.support.market import ALPHA, BAKERY, BETA, FLAT, body

MARCH = "2025-03-03"


def to(month, day):
    return Advance(datetime(2025, month, day, 10, tzinfo=SINGAPORE))


def rerun(host, tmp_path, account=None):
    path = tmp_path / "saved.yaml"
    text = record(host, account)
    path.write_text(text, encoding="utf-8")
    result = run(load(path)[0])
    assert (result.failure and str(result.failure), text.startswith("title:")) == (None, True)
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
            text = record(host)
        if text.startswith("#") and not (first.definition.data.usage or first.definition.data.prices):
            cautioned[scenario.id] = text.partition("\n")[0]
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
        text = record(host)
    assert text.startswith("# CAUTION: this did not pass when it was saved: expected Result fail, got pass")
    (tmp_path / "saved.txt").write_text(text, encoding="utf-8")
    assert run(load(tmp_path / "saved.txt")[0], Options(rules=tmp_path)).verdict == "passed"


def test_an_empty_journal_is_refused():
    with Host(standard()) as host, pytest.raises(InputError, match="nothing to save yet"):
        record(host)
