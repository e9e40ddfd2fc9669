"""The run around the cases: diagnoses, hooks, waivers, earlier runs, stops and the real clock."""

import json
import shlex
import subprocess
import sys
import threading
from datetime import datetime
from pathlib import Path

import pytest

from ebtsim.live.hooks import HookError, hook, says_yes
from tests.support.certifying import ALPHA, GAIN, LOSE, attached, certify, verdicts
from tests.support.participants import START, bus, example
from tests.support.scenario_files import after_opening, write
from tests.support.servers import free_port

BOTH = ["--case", GAIN, "--case", LOSE]


class MistypesPostcodes(example.Participant):
    def carry_out(self, order):
        super().carry_out(order | {"fields": order["fields"] | {"Postcode": "999999"}})


def failure(report, index=0):
    return report["scenarios"][index]["failure"]


def test_waivers_reruns_and_what_changed(tmp_path):
    write(
        tmp_path,
        "- {case: gain, reason: Sales starts in June.}\n- {case: lose, reason: Old.}\n",
        "waivers.yaml",
    )
    with attached(MistypesPostcodes) as system:
        status, first = certify(*system, *BOTH)
        assert (status, verdicts(first)) == (1, {GAIN: "failed", LOSE: "passed"})
        assert (failure(first)["rule"], failure(first)["clause"]) == ("postcode-matches", "3.1")
        Path("report.json").rename("first.json")

        status, waived = certify(*system, *BOTH, "--waivers", "waivers.yaml", "--html", "r.html")
    assert (status, verdicts(waived)) == (0, {GAIN: "waived", LOSE: "passed"})
    assert waived["certification"]["needless_waivers"] == ["lose: it passes now. The reason was: Old."]
    page = Path("r.html").read_text(encoding="utf-8")
    assert "Sales starts in June." in page and "Not checked" in page

    with attached() as system:
        status, again = certify(*system, "--previous", "first.json", "--failed")
    assert (status, verdicts(again)) == (0, {GAIN: "passed"})
    assert again["certification"]["changes"] == [f"certification/retailer/{GAIN}: failed, and now passed."]
    assert [report["certification"]["round"] for report in (first, waived, again)] == [1, 2, 3]


def test_a_system_on_the_wrong_queue_is_told_so():
    link = bus.Link(ALPHA)
    link.inbound = "/queue/ebt.main.in.9300000003"
    with attached(link=link) as system:
        status, report = certify(*system, "--case", LOSE, "--timeout", "4")
    assert (status, failure(report)["rule"]) == (1, "acknowledge")
    assert "wrong queue. A message came from 9300000003" in failure(report)["detail"]


def test_a_system_that_reads_the_wrong_queue_has_nothing_run():
    with attached(party="9300000003") as system:
        status, report = certify(*system, *BOTH, "--timeout", "4")
    assert (status, report["summary"]["not_run"]) == (1, 2)
    assert "wrong queue. A client reads /queue/ebt.main.out.9300000003" in failure(report)["detail"]


def test_a_message_with_no_type_is_named_as_such():
    link = bus.Link(ALPHA)
    transmit = link.transmit
    link.transmit = lambda _, body: transmit("", body)
    with attached(link=link) as system:
        status, report = certify(*system, "--case", LOSE)
    assert (status, "without X-JMS-TYPE" in failure(report)["text"]) == (1, True)


class Busybody(example.Participant):
    """Acknowledges an earlier run's notice, and asks for the history of each consumer that it is to lose."""

    def receive(self, type, body, message_id):
        if type == "Change Pending":
            self.acknowledge("9300000002:OLD001")
            account = example.ElementTree.fromstring(body).findtext("AccountNumber")
            self.send(*self.unasked(account))
        super().receive(type, body, message_id)

    def unasked(self, account):
        fields = {"TransactionId": self.new_id(), "AccountNumber": account, "ConsumerName": "Gym"}
        period = {"PeriodFrom": "20250701", "PeriodTo": "20250731"}
        return "Consumer History", fields | period | {"DeliveryMethod": "E", "IntendedRecipient": self.id}


class Meddler(Busybody):
    def unasked(self, account):
        fields = {"TransactionId": self.new_id(), "AccountNumber": account, "ConsumerName": "Gym"}
        return "Temporary Disconnection Voluntary", fields | {
            "Postcode": "099253",
            "ActionDate": "20250821000000",
        }


def test_leftovers_and_harmless_requests_are_not_judged():
    with attached(Busybody) as system:
        status, report = certify(*system, "--case", LOSE)
    assert (status, len(report["certification"]["strays"])) == (0, 1)
    assert "History Data" in [message["type"] for message in report["scenarios"][0]["messages"]]


def test_a_change_that_nobody_asked_for_fails():
    with attached(Meddler) as system:
        status, report = certify(*system, "--case", LOSE)
    assert (status, failure(report)["rule"], failure(report)["clause"]) == (1, "unasked", "3.3")


class GathersTransfers(example.Participant):
    """Sends each two orders as one mass transfer."""

    held = None

    def carry_out(self, order):
        self.held, first = (None, self.held) if self.held else (order, None)
        if first:
            self.send_mass_transfer([first, order])


def test_one_mass_transfer_may_answer_two_cases(tmp_path):
    consumers = "".join(
        f"  - {{account: '937000000{number}', name: Shop, postcode: '000001', supplier: '{supplier}'}}\n"
        for number, supplier in enumerate(["9300000002", "9300000000"])
    )
    parties = (
        f"[{{id: '9300000000', type: MSSL}}, {{id: '{ALPHA}', type: MPR}}, {{id: '9300000002', type: NMPR}}]"
    )
    write(tmp_path, f"participants: {parties}\nconsumers:\n{consumers}", "market.yaml")
    with attached(GathersTransfers) as system:
        status, report = certify(
            *system, "--market", "market.yaml", "--case", GAIN, "--case", "gain[from the MSSL]"
        )
    assert (status, [case["accounts"] for case in report["scenarios"]]) == (
        0,
        [["9370000000"], ["9370000001"]],
    )


def command(code):
    return shlex.join([sys.executable, "-c", code])


def test_a_command_gets_its_json_on_standard_input_and_no_shell():
    event = {"text": "$(touch pwned); `x` & 账单"}
    echo = hook("--trigger", command("import sys; print(sys.stdin.read())") + " ; touch pwned", 60)
    assert json.loads(echo(event)) == event
    assert not Path("pwned").exists()


def test_a_trigger_that_fails_is_no_fault_of_the_system():
    with attached() as system:
        status, report = certify(*system, *BOTH, "--trigger", command("raise SystemExit('no desk')"))
    assert (status, verdicts(report)) == (1, {GAIN: "not-run", LOSE: "passed"})
    assert failure(report)["text"] == "--trigger ended with status 1. no desk"


def test_a_urls_secret_stays_out_of_its_error():
    with pytest.raises(HookError, match="could not be reached") as error:
        hook("--inspect", f"http://127.0.0.1:{free_port()}/?key=hush", 60)({})
    assert "hush" not in str(error.value)


@pytest.mark.parametrize(
    ("reply", "meaning"),
    [('{"supplies": true}', True), ("No\r\n", False), ("looking...\nyes", True), ("false", False)],
)
def test_an_inspectors_answer(reply, meaning):
    assert says_yes(reply) is meaning


@pytest.mark.parametrize("reply", ["", "{}", "maybe"])
def test_an_unclear_answer_is_not_guessed_at(reply):
    with pytest.raises(HookError):
        says_yes(reply)


def test_a_person_is_asked_only_before_and_after_each_date(monkeypatch, capsys):
    """The gain is answered rightly. The last answer keeps the consumer that was lost."""
    monkeypatch.setattr(
        sys, "stdin", write(Path(), "what?\nno\nyes\nyes\nyes\n", "typed").open(encoding="utf-8")
    )
    with sys.stdin, attached() as system:
        status, report = certify(*system, *BOTH, "--inspect", "ask")
    assert (status, verdicts(report)) == (1, {GAIN: "passed", LOSE: "failed"})
    assert failure(report, 1)["rule"] == "inspect"
    assert capsys.readouterr().err.count("Do you now supply") == 5


def test_a_killed_run_goes_on_where_it_was():
    """It is killed with the transfer accepted, while the system sits on a Change Pending."""
    orders, released = [], threading.Event()

    class Slow(example.Participant):
        def carry_out(self, order):
            orders.append(order)
            super().carry_out(order)

        def receive(self, type, *rest):
            if type == "Change Pending" and not released.is_set():
                self.held = (type, *rest)
            else:
                super().receive(type, *rest)

        def hear_time(self, moment):
            super().hear_time(moment)
            if released.is_set() and (held := self.__dict__.pop("held", None)):
                super().receive(*held)

    with attached(Slow) as system:
        options = [*system, *BOTH, "--db", "run.db"]
        files = ["certification/retailer/gain", "certification/retailer/lose"]
        first = [
            sys.executable,
            "-m",
            "ebtsim",
            "certify",
            *files,
            "--as",
            ALPHA,
            "--start",
            START,
            *map(str, options),
        ]
        with subprocess.Popen(first, stdout=subprocess.PIPE, encoding="utf-8") as process:
            next(line for line in process.stdout if "waiting" in line and LOSE in line)
            process.kill()
        released.set()
        status, report = certify(*options)
        assert (status, report["certification"]["round"], len(orders)) == (0, 1, 1)
        sent = [found["type"] for found in report["scenarios"][1]["messages"] if "from" in found]
        assert sent.count("Consumer Transfer") == 1
    assert certify(*options)[1]["scenarios"] == report["scenarios"]


def test_a_stopped_run_still_reports():
    """With no trigger, nobody acts on the prompt for the transfer."""
    files = ["certification/retailer/gain", "certification/retailer/usage"]
    with attached() as (_, port, *_):
        call = ["certify", *files, "--as", ALPHA, "--stomp-port", str(port), "--json", "report.json"]
        call += ["--case", GAIN, "--case", "usage[AMI plain]"]
        with subprocess.Popen(
            [sys.executable, "-m", "ebtsim", *call], stdout=subprocess.PIPE, text=True
        ) as process:
            next(line for line in process.stdout if " done " in line)
            process.terminate()
            process.communicate()
    report = json.loads(Path("report.json").read_bytes())
    assert (process.returncode, verdicts(report)) == (1, {GAIN: "not-run", "usage[AMI plain]": "passed"})


def test_on_a_real_clock_nothing_jumps(tmp_path):
    """The case is its own, since a shipped one may wait for weeks."""
    acknowledge = "{send: Transaction Acknowledgement, from: alpha}"
    write(tmp_path, "roles: [alpha]\n" + after_opening("advance: +1s", acknowledge))
    before = datetime.now(example.SINGAPORE).replace(microsecond=0)
    with attached() as system:
        status, report = certify(*system, "--clock", "real", "--start", "now", files=["case.yaml"])
    times = [
        datetime.fromisoformat(found["at"]) for case in report["scenarios"] for found in case["messages"]
    ]
    assert (status, report["summary"]["passed"]) == (0, 1)
    assert before <= min(times) <= max(times) <= datetime.now(example.SINGAPORE)


@pytest.mark.prove
def test_on_a_broker_silence_is_no_verdict(activemq):
    status, report = certify(*BOTH, "--broker", activemq.url, "--name", "silent", "--timeout", "1")
    assert (status, report["summary"]["not_run"]) == (1, 2)
