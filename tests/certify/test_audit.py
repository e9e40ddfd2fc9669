"""When a system's records are looked at, and the set-ups around a run. participants/ has the faulty systems."""

import ssl
import subprocess
import time
from pathlib import Path

import pytest

from ebtsim.live import system as live_system
from tests.support.certifying import ALPHA, GAIN, LOSE, attached, certify, verdicts
from tests.support.participants import bus, example
from tests.support.scenario_files import write

INSPECT = "Know whom it supplies on each day"
SUPPLY = "Book each period of supply with its dates"
INVOICES = "Book invoices and final bills"


def prepared(*options, **more):
    assert certify(*options, "--round", "1", "--prepare", "accounts.csv", **more)[0] == 0
    return "accounts.csv"


def checked(report):
    return {check["duty"]: check["verdict"] != "not-checked" for check in report["checks"]}


@pytest.fixture
def fast_timer(monkeypatch):
    """Two minutes pass in under a second."""
    monkeypatch.setattr(live_system, "TIMER", lambda: time.monotonic() * 150)


def test_inspect_is_asked_around_a_date_even_if_it_was_cancelled():
    """From Mon 11 August, the tenth business day is Mon 25 August."""
    calls = []

    class Noting(example.Participant):
        def answer(self, call):
            calls.extend([call["now"][:16]] if call["event"] == "inspect" else [])
            return super().answer(call)

    files = ["loss-terminated"]
    with attached(Noting, accounts=prepared(files=files)) as system:
        status, report = certify(*system, "--inspect", system[-1], files=files)
    assert (status, calls[:3]) == (0, ["2025-08-24T22:00", "2025-08-25T00:00", "2025-08-25T06:01"])
    assert (checked(report)[INSPECT], checked(report)[SUPPLY]) == (True, False)


def test_a_table_that_is_left_out_is_not_checked_and_an_empty_one_is():
    files, folder = ["final-bill"], Path("books")
    folder.mkdir()
    with attached(accounts=prepared(files=files)) as system:
        status, report = certify(*system, "--books", folder, files=files)
    assert (status, checked(report)[INVOICES]) == (0, False)
    write(folder, "number,total\n", "invoices.csv")
    with attached() as system:
        status, report = certify(*system, "--books", folder, files=files)
    failure = report["scenarios"][0]["failure"]
    assert (status, failure["rule"], checked(report)[INVOICES]) == (1, "books-invoices", True)
    assert "lack final bill" in failure["text"] and "See the Invoice Data under" in failure["detail"]


def test_what_a_restart_takes_from_an_earlier_case_fails_the_restart():
    class KeepsReadingsInMemory(example.Books):
        def __init__(self, path):
            super().__init__(path)
            self.db.execute("delete from readings")
            self.db.commit()

    files = ["special-read", "disruption/restart-with-changes"]
    with attached(KeepsReadingsInMemory, accounts=prepared(files=files), database="books.db") as system:
        _, report = certify(*system, "--books", system[-1], "--restart", system[-1], files=files)
    assert list(verdicts(report).values()) == ["passed", "passed", "failed"]
    failure = report["scenarios"][-1]["failure"]
    assert (failure["rule"], "were right before the restart" in failure["text"]) == ("restart", True)


def test_a_round_knows_the_ids_of_earlier_rounds_in_the_database():
    """Each of these systems starts with empty books, and so numbers its requests from 1."""
    for round, wanted in (("1", "passed"), ("2", "failed")):
        with attached() as system:
            _, report = certify(*system, "--case", GAIN, "--db", "run.db", "--round", round)
        assert verdicts(report) == {GAIN: wanted}
    assert report["scenarios"][0]["failure"]["rule"] == "transaction-id-unique"


def test_rounds_share_no_id_of_the_simulators():
    ids = []

    class Noting(bus.Link):
        def handle(self, participant, frame):
            ids.extend(filter(None, [frame.headers.get("ebt_message_id")]))
            super().handle(participant, frame)

    for round in "12":
        with attached(Noting) as system:
            _, report = certify(*system, "--round", round, files=["final-bill"])
        ids += {message["transaction_id"] for message in report["scenarios"][0]["messages"]}
    assert len(set(ids)) == len(ids) >= 8


def test_a_system_that_crashes_is_not_said_never_to_have_connected(fast_timer):
    class Crashes(bus.Link):
        def handle(self, participant, frame):
            self.stopped.set()
            self.disconnect()

    with attached(Crashes) as system:
        status, report = certify(*system, "--case", LOSE, "--timeout", "600")
    failure = report["scenarios"][0]["failure"]
    assert (status, failure["rule"]) == (1, "acknowledge")
    assert "was connected, but has gone" in failure["detail"]


def test_a_silent_system_fails_and_never_breaks_the_run(fast_timer):
    class Silent(example.Participant):
        def acknowledge(self, id, type="Transaction Acknowledgement"):
            if type != "Transaction Acknowledgement":
                super().acknowledge(id, type)

    with attached(Silent) as system:
        status, report = certify(*system, "--timeout", "600", files=["loss-terminated"])
    assert (status, report["scenarios"][0]["failure"]["rule"]) == (1, "acknowledge")


def test_a_bare_table_of_consumers_is_the_systems_own(capsys):
    write(Path(), "Account;Name;Postcode\n9370000001;Own Shop;018956\n", "mine.csv")
    with attached() as system:
        status, report = certify(*system, "--market", "mine.csv", "--case", GAIN, "--case", LOSE)
    accounts = {case["id"].rpartition("/")[2]: case["accounts"] for case in report["scenarios"]}
    assert (status, accounts[LOSE]) == (0, ["9370000001"])
    assert "1 from mine.csv, and 1 that had to be made up" in capsys.readouterr().out


def test_without_made_up_accounts_the_chosen_case_has_first_pick():
    write(Path(), "account,name,postcode\n9370000001,Own Shop,018956\n", "mine.csv")
    prepared(
        "--market", "mine.csv", "--no-made-up", "--case", "return[to the MSSL]", files=["lose", "return"]
    )
    assert "9370000001" in Path("accounts.csv").read_text(encoding="utf-8")


def test_a_remote_system_logs_in_over_tls(capsys):
    names = ["-subj", "/CN=localhost", "-addext", "subjectAltName=IP:127.0.0.1"]
    key = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:prime256v1", "-nodes", "-keyout", "key.pem"]
    subprocess.run(
        ["openssl", "req", "-x509", *key, *names, "-out", "cert.pem"], check=True, capture_output=True
    )
    write(Path(), Path("cert.pem").read_text() + Path("key.pem").read_text(), "server.pem")
    write(Path(), "a-long-enough-token-for-a-test", "token")
    remote = ["--case", LOSE, "--token-file", "token", "--tls", "server.pem"]

    assert certify(*remote, "--timeout", "0.1")[1]["summary"]["not_run"] == 1
    words = next(line for line in capsys.readouterr().out.splitlines() if "logs in as" in line).split()
    login, passcode = words[5], words[-1]
    assert login == f"main.{ALPHA}"

    class Secure(bus.stomp.Connection12):
        def connect(self, **options):
            self.set_ssl(
                self.transport._Transport__host_and_ports,
                ca_certs="cert.pem",
                ssl_version=ssl.PROTOCOL_TLS_CLIENT,
            )
            super().connect(login, passcode, **options)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(bus.stomp, "Connection12", Secure)
        with attached() as system:
            assert certify(*system, *remote)[0] == 0


def test_another_address_needs_a_token(capsys, monkeypatch):
    monkeypatch.delenv("EBTSIM_TOKEN", raising=False)
    assert certify("--listen", "0.0.0.0")[0] == 2
    assert "needs a token" in capsys.readouterr().err
