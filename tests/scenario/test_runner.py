"""Each step can fail, and says why. Runs are repeatable, on any transport."""

import json
import os
import subprocess
import sys
from dataclasses import replace

import pytest
from lxml import etree

from ebtsim.bus.client import Client
from ebtsim.files import InputError
from ebtsim.host import Host
from ebtsim.market import Core
from ebtsim.marketfile import load_definition, market_document
from ebtsim.scenario.loader import find, from_data, load
from ebtsim.scenario.market_setup import Options
from ebtsim.scenario.runner import run, run_all, run_in
from tests.support.command import ebtsim
from tests.support.parts import ROOT
from tests.support.scenario_files import OPENING, after_opening, play, write

ACKNOWLEDGE = "{send: Transaction Acknowledgement, from: alpha}"
CLOSE = "{send: Account Closure, from: alpha, with: {AccountNumber: gym, Postcode: '1', ActionDate: +1d}}"


@pytest.mark.parametrize(
    ("steps", "message"),
    [
        (
            ["{expect: Change Pending, to: alpha}"],
            "expected Change Pending to alpha, and none has come by Mon 2025-03-03 10:00",
        ),
        (
            [CLOSE, "{expect: Validation Acknowledgement, to: beta}"],
            "expected Validation Acknowledgement to beta, and none",
        ),
        ([CLOSE, "{expect: Validation Acknowledgement, about: switch}"], "about switch, and none"),
        (
            [CLOSE, "{expect: Validation Acknowledgement, rule: [closure-lead]}"],
            "expected rule closure-lead, got postcode-matches, closure-lead",
        ),
        ([CLOSE, "{expect: Validation Acknowledgement, rule: half-hour}"], "expected rule half-hour, got"),
        (
            [CLOSE, "{expect: Validation Acknowledgement, error: UNRECOGNISED VALUE}"],
            "got FAILED BUSINESS VALIDATION",
        ),
        ([CLOSE, "{expect: Validation Acknowledgement, contains: pass}"], 'does not contain "pass"'),
        ([CLOSE, "expect: nothing"], "expected nothing, got Validation Acknowledgement to alpha"),
        (
            [CLOSE],
            "this step led to Validation Acknowledgement to alpha about 9300000001:000001, which no step expects",
        ),
        (
            [ACKNOWLEDGE, "advance: switch.action_date", "{expect: Invoice Data, absent: true}"],
            "expected no Invoice Data",
        ),
        (
            [ACKNOWLEDGE, CLOSE, "advance: switch.action_date", "{expect: Change Complete, next: true}"],
            "came first",
        ),
        (
            [
                "{act: close-account, account: gym, date: +9d}",
                "{expect: Change Pending, with: {ActionDate: +8d}}",
            ],
            "expected ActionDate 20250311, got 20250312",
        ),
        (["{act: close-account, account: gym, date: -1d}"], "close-account was refused"),
        (["{act: close-account, account: gym, date: -1d, rule: account-active}"], "got act-date-future"),
        (["{act: close-account, account: gym, date: +9d, refused: true}"], "to be refused, and it was done"),
        (["advance: -1h"], "the clock never goes back"),
        (["advance: +9999d"], "The clock cannot go there"),
        (["check: {consumer: bakery, supplier: beta}"], "expected bakery to have supplier beta, got alpha"),
        (["check: {consumer: bakery, residential: yes}"], "residential true, got false"),
        (["check: {consumer: mill, dra: null}"], "dra none, got flex"),
        (["check: {consumer: 9301999999, status: active}"], "the MSSL has no consumer 9301999999"),
        (["check: {transaction: switch, action_date: +9bd}"], "Fri 2025-03-14, got Mon 2025-03-17"),
        (["check: {transaction: switch, action_date: +10bd 00:00}"], "00:00, got Mon 2025-03-17 00:00:01"),
        (["advance: +2d", "check: {transaction: switch, missed: []}"], "missed none, got alpha"),
        (["{repeat: Change Complete}"], "no step has expected such a Change Complete"),
    ],
)
def test_a_step_fails_on_its_own_line(tmp_path, steps, message):
    result = play(tmp_path, after_opening(*steps))
    assert (result.verdict, result.failure.problem.place.line) == ("failed", 4 + len(steps))
    assert message in result.failure.problem.message


def test_a_failure_shows_the_caret_and_the_reason(tmp_path):
    result = play(tmp_path, OPENING.replace("bakery", "flat").replace("+10bd", "+5bd, SelfReadOption: X"))
    lines = str(result.failure).splitlines()
    assert lines[:3] == [
        f"{tmp_path / 'case.yaml'}:3: expected Result pass, got fail",
        "    3 |   - {expect: Validation Acknowledgement, to: beta, with: {Result: pass}}",
        "      |                                                                   ^^^^",
    ]
    assert "The earliest date is Tue 2025-03-11" in lines[3] and "transfer-lead-srlp, section 3.1" in lines[3]


def test_a_scripted_party_meets_its_own_requirement(tmp_path):
    request = "{send: Account Closure, from: plant, require: {ActionDate: {after: switch.action_date}}}"
    result = play(
        tmp_path, after_opening(request, "{expect: Validation Acknowledgement, with: {Result: pass}}")
    )
    assert "<ActionDate>20250318000000<" in result.steps[3].matched.body


def test_require_binds_only_a_live_system_and_warns_of_a_script_that_breaks_it(tmp_path):
    request = "{send: Account Closure, from: alpha, with: {AccountNumber: gym, ActionDate: +9bd}, require: "
    steps = (
        request + "{ActionDate: earliest}}",
        "{expect: Validation Acknowledgement, with: {Result: pass}}",
    )
    result = play(tmp_path, after_opening(*steps))
    (warning,) = result.warnings
    assert (result.verdict, warning.place.line) == ("passed", 5)
    assert "which is Thu 2025-03-13, and is Fri 2025-03-14" in warning.message


def test_the_simulators_own_fault_is_no_verdict(tmp_path, monkeypatch):
    monkeypatch.setattr(Core, "apply", lambda *_: 1 / 0)
    status, out, _ = ebtsim("run", write(tmp_path, OPENING), "--json", "-")
    assert (status, json.loads(out)["summary"]["broken"], json.loads(out)["summary"]["failed"]) == (3, 1, 0)


def test_what_arrives_on_the_socket_is_compared(tmp_path, monkeypatch):
    receive = Client.receive
    monkeypatch.setattr(Client, "receive", lambda *call: replace(receive(*call), body="<Garbled/>"))
    (result,) = run_all(load(write(tmp_path, OPENING)), Options(), "embedded")
    assert (result.verdict, "arrived as a different" in result.failure.problem.message) == ("broken", True)


def test_two_runs_give_the_same_bytes_under_any_time_zone_and_transport():
    def output(zone, *options):
        command = [sys.executable, "-m", "ebtsim", "run", "demo", "walkthroughs", "--json", "-", *options]
        return subprocess.run(command, env=os.environ | {"TZ": zone}, capture_output=True, check=True).stdout

    first = output("America/Los_Angeles")
    assert first == output("Pacific/Kiritimati", "--broker", "embedded")
    assert b"ChangeComplete" in first and b"DispatchData" in first


def test_two_scenarios_pass_back_to_back_in_one_running_market(tmp_path):
    """The first one's transfer completes during the second, which must not take it for its own."""
    first = after_opening(ACKNOWLEDGE)
    second = after_opening(
        ACKNOWLEDGE, "advance: switch.action_date+1d", "{expect: Change Complete, about: switch}"
    )
    with Host(load_definition(*market_document("standard"))) as host:
        results = [
            run_in(host, *load(write(tmp_path, text))) for text in (first, second.replace("bakery", "gym"))
        ]
        suppliers = host.read(
            lambda core: [core.consumer(account).supplier for account in ("9301000002", "9301000006")]
        )
    assert [(result.failure, result.accounts) for result in results] == [
        (None, ["9301000002"]),
        (None, ["9301000006"]),
    ]
    assert suppliers == ["9300000002", "9300000002"]


@pytest.mark.parametrize("days", [4, 6])
def test_another_lead_time_makes_the_boundary_scenarios_fail(tmp_path, days):
    write(tmp_path, f"- {{id: transfer-lead-srlp, business_days: {days}}}", "validations.yaml")
    boundaries = find([ROOT / "scenarios" / "transfer" / "dates.yaml"])
    assert {result.verdict for result in run_all(boundaries, Options(), None)} == {"passed"}
    assert {result.verdict for result in run_all(boundaries, Options(rules=tmp_path), None)} == {
        "passed",
        "failed",
    }


def test_the_reports_agree_and_keep_a_users_text_as_text(tmp_path):
    write(
        tmp_path,
        "title: <script>alert(1)</script>\ntags: mine\n"
        + after_opening("check: {consumer: bakery, supplier: beta}"),
        "a/bad.yaml",
    )
    write(tmp_path, "tags: mine\n" + OPENING, "a/good.yaml")
    write(tmp_path, OPENING, "a/other.yaml")
    files = {form: tmp_path / "out" / f"report.{form}" for form in ("json", "junit", "html")}
    options = [word for form, path in files.items() for word in (f"--{form}", path)]
    status, out, _ = ebtsim("run", tmp_path / "a", "--tag", "mine", "--coverage", *options)
    data, page = json.loads(files["json"].read_bytes()), files["html"].read_text(encoding="utf-8")
    assert (status, out.splitlines()[-1]) == (1, "1 passed, 1 failed")
    assert [(found["id"], found["verdict"]) for found in data["scenarios"]] == [
        ("bad", "failed"),
        ("good", "passed"),
    ]
    assert data["coverage"]["reached"] == ["notices:pending-transfer", "lifecycles:wait-for-current-party"]
    assert "conflicts:transfer-after-closure:same" in data["coverage"]["missed"]
    assert etree.parse(files["junit"]).xpath("//testcase[failure]/@name") == ["<script>alert(1)</script>"]
    assert "<script" not in page and "&lt;script&gt;" in page and data["versions"]["rules"] in page


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--start", "03/04/2025"], "03/04/2025"),
        (["--reading", "srlp-led=after"], 'Did you mean "srlp-lead"?'),
        (["--tag", "nothing"], "No scenario has the tag"),
        (["--broker", "tcp://127.0.0.1"], "stomp"),
        (["--json", "."], "this is a folder"),
        (["missing.yaml"], "missing.yaml"),
    ],
)
def test_a_bad_call_is_refused(options, words):
    status, out, errors = ebtsim("run", "demo", *options)
    assert (status, out) == (2, "")
    assert words in errors


def test_the_demo_completes_a_transfer_over_a_socket():
    status, out, _ = ebtsim("demo")
    assert status == 0
    assert "stomp://127.0.0.1:" in out and "Tue 11 Mar 00:00:01  MSSL -> Beta Energy  Change Complete" in out


def test_raw_text_reaches_the_market_as_written(tmp_path):
    steps = (
        '{act: create-dra, dra: {raw: $x}, name: {raw: "${y}"}, refused: true}',
        '{send: Account Closure, from: alpha, body: {raw: "<a>${y}</a>"}}',
        "{expect: Validation Acknowledgement, with: {Result: fail}}",
    )
    result = play(tmp_path, after_opening(*steps))
    assert result.verdict == "passed", result.failure
    assert ("${y}" in result.steps[3].matched.body, result.steps[4].matched.body) == (True, "<a>${y}</a>")


def test_a_disruption_does_nothing_to_a_scripted_party_and_needs_its_scope(tmp_path):
    text = after_opening("disrupt: restart", ACKNOWLEDGE)
    assert play(tmp_path, text + "scope: disruption\ndelivery: crlf\n").verdict == "passed"
    with pytest.raises(InputError, match=r"case.yaml:5: .*scope: \[disruption\]"):
        play(tmp_path, text)


def test_a_scenario_can_be_made_from_data():
    steps = [{"advance": "+1bd"}, {"check": {"consumer": "gym", "supplier": "beta"}}]
    result = run(from_data({"steps": steps}, "explore/7"))
    assert (result.id, result.verdict) == ("explore/7", "failed")
    assert str(result.failure.problem.place).startswith("explore/7, at steps")
