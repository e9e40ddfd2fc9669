"""The plugin, as a project that has only installed ebtsim meets it: each run is a process of its own."""

import re

import pytest

from tests.support.parts import ROOT

pytest_plugins = ["pytester"]

TRANSFER = (
    "<ConsumerTransfer><TransactionId>9300000002:000001</TransactionId><AccountNumber>9301000006</AccountNumber>"
    "<ConsumerName>Harbour Gym</ConsumerName><Postcode>099253</Postcode><NewSupplierId>9300000002</NewSupplierId>"
    "<ActionDate>20250317000000</ActionDate><BillingOption>RCB</BillingOption><UserId>qa</UserId>"
    "<SendingPartyType>SE</SendingPartyType><SelfReadOption/></ConsumerTransfer>"
)

SCENARIO = """\
title: A closure's lead time
tags: [leads]
steps:
  - {send: Account Closure, from: alpha, with: {AccountNumber: gym, ActionDate: $date}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
examples:
  - {name: in time, date: +8bd}
  - {name: too early, date: +7bd}
"""

FIXTURE_TESTS = f"""
import sys, threading, time
from datetime import date, datetime, timedelta, timezone

import pytest

import ebtsim

sys.path.insert(0, {str(ROOT / "fixtures/participants/python")!r})
from participant import Participant
from run import Link

SINGAPORE = timezone(timedelta(hours=8))
TRANSFER = {TRANSFER!r}
BOTH = pytest.mark.parametrize("fixture", ["ebt_market", "ebt_server"])


@BOTH
@pytest.mark.parametrize("again", [1, 2])
def test_each_test_has_a_fresh_market(request, fixture, again):
    market = request.getfixturevalue(fixture)
    replies = market.receive("beta", "Consumer Transfer", TRANSFER)
    assert [(reply.to, reply.type, reply.reasons) for reply in replies] == [
        ("9300000002", "Validation Acknowledgement", []),
        ("9300000001", "Change Pending", []),
    ]
    assert market.transaction("9300000002:000001").outcome == "pending"
    assert date.today().year > 2025


@BOTH
def test_acts_and_refusals(request, fixture):
    market = request.getfixturevalue(fixture)
    closure = market.act("close-account", by="MSSL", account="9301000006", date=date(2025, 3, 5))
    assert [message.transaction_id for message in closure] == [closure.transaction_id]
    assert [message.type for message in market.advance(date(2025, 3, 6))] == ["Invoice Data"]
    assert market.consumer("gym").status == "inactive"
    with pytest.raises(ebtsim.Refused, match="account-active"):
        market.act("close-account", by="MSSL", account="9301000006", date=date(2025, 4, 1))
    with pytest.raises(KeyError):
        market.consumer("9309999999")
    with pytest.raises(KeyError):
        market.transaction("9300000002:999999")


@BOTH
@pytest.mark.ebtsim(freeze=True, start="2025-06-02 09:30")
def test_the_frozen_clock_follows_the_market(request, fixture):
    market = request.getfixturevalue(fixture)
    assert datetime.now(SINGAPORE) == datetime(2025, 6, 2, 9, 30, tzinfo=SINGAPORE)
    market.advance(date(2025, 7, 1))
    assert datetime.now(SINGAPORE) == datetime(2025, 7, 1, 0, 0, 1, tzinfo=SINGAPORE)
    with pytest.raises(ebtsim.Refused):
        market.advance(date(2025, 6, 3))
    assert time.time() == market.now.timestamp() == datetime(2025, 7, 1, 0, 0, 1, tzinfo=SINGAPORE).timestamp()


@pytest.mark.ebtsim("own.yaml", readings={{"cancel-window": 2}})
class TestMarks:
    @pytest.mark.ebtsim(start=date(2025, 9, 1))
    def test_they_add_up_and_paths_start_at_the_test(self, ebt_market):
        assert ebt_market.consumer("9301000099").name == "Hut"
        assert ebt_market.now == datetime(2025, 9, 1, 10, tzinfo=SINGAPORE)


@pytest.mark.ebtsim(freeze=True)
def test_a_real_client_under_a_frozen_clock(ebt_server):
    link = Link("9300000001")
    assert (link.inbound, link.outbound, link.clock) == (
        ebt_server.in_queue("alpha"), ebt_server.out_queue("alpha"), ebt_server.clock_topic
    )
    alpha = Participant("9300000001", "MPR", link.transmit)
    threading.Thread(target=link.serve, args=(alpha, ebt_server.host, ebt_server.port), daemon=True).start()
    try:
        ebt_server.receive("beta", "Consumer Transfer", TRANSFER)
        answer = ebt_server.wait_for("Transaction Acknowledgement", "alpha", timeout_seconds=60)
        assert (answer.transaction_id, list(answer.reasons)) == ("9300000002:000001", [])
        with pytest.raises(pytest.fail.Exception, match="No Transaction Acknowledgement came within 0.1 s"):
            ebt_server.wait_for("Transaction Acknowledgement", timeout_seconds=0.1)
        ebt_server.advance(date(2025, 3, 17))
        assert ebt_server.consumer("gym").supplier == "9300000002"
    finally:
        link.stopped.set()
"""

OWN_MARKET = """\
participants: [{id: "9300000000", type: MSSL}]
consumers: [{account: "9301000099", name: Hut, postcode: "018956", supplier: "9300000000"}]
"""


@pytest.fixture
def run(pytester, monkeypatch):
    """Other plugins of this environment are slow to load, and beside the point."""
    monkeypatch.setenv("PYTEST_DISABLE_PLUGIN_AUTOLOAD", "1")
    return lambda *options: pytester.runpytest_subprocess(
        "-p", "ebtsim", "--strict-markers", *options, timeout=300
    )


def write(pytester, files, encoding="utf-8"):
    for name, text in files.items():
        path = pytester.path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding=encoding)


def test_fixtures_and_scenarios_work_under_xdist(pytester, run):
    write(pytester, {"qa/test_own.py": FIXTURE_TESTS, "qa/own.yaml": OWN_MARKET, "qa/lead.yaml": SCENARIO})
    result = run("-p", "xdist", "-n", "2", "-k", "not early")
    result.assert_outcomes(passed=11, warnings=0)


def test_each_row_is_a_test_and_a_failure_shows_its_line(pytester, run):
    write(pytester, {"lead.yaml": SCENARIO}, encoding="utf-16")
    write(pytester, {"other.yml": SCENARIO.replace("leads", "others")})
    result = run("-v", "-k", "leads", "--ebtsim-start", "2025-06-02")
    result.assert_outcomes(passed=1, failed=1, deselected=2)
    result.stdout.fnmatch_lines(["lead.yaml::lead?in time? PASSED*", "*lead.yaml:5: expected Result pass*"])
    # Hari Raya Haji fell on a Saturday, so the 7th business day after Monday 2 June is the 11th.
    result.stdout.fnmatch_lines(["*2025-06-11 is too early*closure-lead, section 3.2*"])
    result.stdout.no_fnmatch_line("*Traceback*")


def test_an_unrelated_project_collects_no_yaml_and_loads_no_engine(pytester, run):
    unrelated = {
        "azure-pipelines.yml": "steps:\n  - script: make\n    check: true\n",
        "test_api.tavern.yaml": "title: API\nsteps:\n  - send: GET /\n    expect: 200\n",
        "compose.yaml": "include:\n  - other.yaml\n",
        "broken.yaml": "steps: [\n\t{{ template }}",
        "empty.yaml": "",
        "market.yaml": OWN_MARKET,
        "_opening.yaml": SCENARIO,
        "_parts/opening.yaml": SCENARIO,
        "test_light.py": "import sys\n"
        "def test_light():\n"
        "    loaded = {name for name in sys.modules if name.startswith(('ebtsim', 'yaml', 'freezegun'))}\n"
        "    assert loaded == {'ebtsim', 'ebtsim.pytest_plugin'}\n",
    }
    write(pytester, unrelated)
    run().assert_outcomes(passed=1)


def test_faults_in_files_and_marks_are_named(pytester, run):
    opening = "steps:\n  - {send: Consumer Transfer, from: beta, with: {AccountNumber: gym}}\n"
    files = {
        "typo.yaml": SCENARIO.replace("from:", "form:"),
        "stranger.yaml": "steps:\n  - check: {consumer: gim, supplier: alpha}\n",
        "opening.yaml": opening,
        "whole.yaml": "include: opening.yaml\nignore: [Change Pending]\n"
        "steps:\n  - {expect: Validation Acknowledgement, to: beta}\n",
        "test_marks.py": "import pytest\n"
        "@pytest.mark.ebtsim(frezee=True)\ndef test_setting(ebt_market): pass\n"
        "@pytest.mark.ebtsim('standrad')\ndef test_market(ebt_server): pass\n",
    }
    write(pytester, files)
    result = run("--continue-on-collection-errors")
    result.assert_outcomes(passed=1, failed=1, errors=3)
    for line in (
        "*typo.yaml:4:*",
        '*Did you mean "freeze"?',
        '*Did you mean "standard"?',
        '*Did you mean "gym"?',
    ):
        result.stdout.fnmatch_lines([line])


def test_a_fault_of_the_simulators_fails_the_test(pytester, run):
    tests = """
import pytest
from ebtsim.bus.client import Address, Client
from ebtsim.market import acts, inbound

@pytest.fixture(autouse=True)
def broken(monkeypatch):
    monkeypatch.setattr(inbound, "receive", lambda *_: 1 / 0)
    monkeypatch.setattr(acts, "perform", lambda *_: 1 / 0)

def send(server):
    with Client(Address(server.host, server.port)) as client:
        client.send(server.in_queue("beta"), "Consumer Transfer", "<a/>")

def test_receive(ebt_server): ebt_server.receive("beta", "Consumer Transfer", "<a/>")
def test_act(ebt_server): ebt_server.act("reconnect", by="MSSL", account="gym")
def test_wait_for(ebt_server): send(ebt_server); ebt_server.wait_for("Consumer Transfer")
def test_that_never_looks(ebt_server): send(ebt_server)
"""
    write(pytester, {"test_broken.py": tests})
    result = run()
    result.assert_outcomes(failed=3, passed=1, errors=1)
    result.stdout.fnmatch_lines(["*RuntimeError: ebtsim itself failed with ZeroDivisionError*"])


def test_the_guide_runs_as_written(pytester, run):
    guide = (ROOT / "docs" / "guide-tester.md").read_text(encoding="utf-8")
    blocks = re.findall(r"```(python|yaml)\n(.*?)```", guide, re.DOTALL)
    suffixes = {"python": "py", "yaml": "yaml"}
    write(pytester, {f"qa/test_{n}.{suffixes[kind]}": text for n, (kind, text) in enumerate(blocks)})
    run("qa").assert_outcomes(passed=4)
