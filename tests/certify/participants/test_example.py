"""The Python example's books and recovery, without `certify`. Expected values are worked out by hand."""

import json
import subprocess
import sys
from datetime import datetime
from urllib.request import urlopen

import pytest

from tests.support.participants import EXAMPLES, IDS, example
from tests.support.servers import free_port

ALPHA, SHOP = IDS["MPR"], "9360010001"
MONDAY, LATER = "2025-08-11T10:00:00+08:00", "2025-10-01T10:00:00+08:00"
ACCOUNTS = (
    "account,supplier,dra,status,meter,billing,meter_id,other_meter_ids\n"
    f"{SHOP},{ALPHA},,active,AMI,RCB,M1,M2\n"
)
CLOSE = {
    "event": "trigger",
    "now": MONDAY,
    "type": "Account Closure",
    "action": "account-closure",
    "transaction_id": None,
    "account": SHOP,
    "fields": {"AccountNumber": SHOP, "ConsumerName": "Shop", "Postcode": "099253"},
    "require": {},
}
CANCEL = CLOSE | {"type": "Termination Notification", "action": "termination"}
CLOSED = "2025-08-21T09:00:00+08:00"  # the day after the seventh business day


@pytest.fixture
def accounts(tmp_path):
    (tmp_path / "accounts.csv").write_text(ACCOUNTS, encoding="utf-8")
    return tmp_path / "accounts.csv"


@pytest.fixture
def system(accounts):
    sent = []
    participant = example.Participant(ALPHA, "MPR", lambda *message: sent.append(message))
    participant.load_accounts(accounts)
    participant.hear_time(datetime.fromisoformat(MONDAY))
    participant.sent = sent
    yield participant
    participant.books.db.close()


def deliver(system, type, message_id=None, **fields):
    elements = "".join(f"<{name}>\r\n {value} </{name}>" for name, value in fields.items())
    with system.transaction():
        system.receive(type, f'<?xml version="1.0"?>\r\n<Any>{elements}</Any>', message_id)


def books(system):
    return system.answer({"event": "books", "now": LATER, "accounts": [SHOP]})


def test_a_late_copy_of_a_usage_file_does_not_undo_its_correction(system):
    first = "Meter ID: M1\n03/08/25,1,1.5,9\n03/08/25,2,2.25,9\nMeter ID: M2,E\n03/08/25,1,7,9\n"
    correction = "Meter ID: M1\n03/08/25,2,0.5,9\n"
    for type, id, text in [("", "1", first), ("Adjusted ", "2", correction), ("", "1", first)]:
        deliver(system, f"{type}Usage Data", TransactionId=id, Compressed="N", Data=text)
    assert books(system)["usage"] == [
        {"meter": "M1", "date": "2025-08-03", "kwh": 2.0},
        {"meter": "M2", "date": "2025-08-03", "kwh": 7.0},
    ]


@pytest.mark.parametrize(
    ("results", "to"),
    [(["pass"], None), (["fail"], CLOSED), (["fail", "pass"], None)],
    ids=["passed", "refused", "passed after a resent message was refused"],
)
def test_a_cancellation_counts_only_if_it_passes(system, results, to):
    id = f"{ALPHA}:000001"
    system.answer(CLOSE)
    deliver(system, "Validation Acknowledgement", "a", TransactionId=id, Result="pass")
    system.answer(CANCEL | {"transaction_id": id})
    deliver(system, "Validation Acknowledgement", "a", TransactionId=id, Result="pass")  # delivered again
    for result in results:
        deliver(system, "Validation Acknowledgement", "b", TransactionId=id, Result=result)
    assert books(system)["supply"] == [{"account": SHOP, "from": None, "to": to}]


def test_a_message_that_cannot_be_stored_is_not_acknowledged(system):
    with pytest.raises(ValueError, match="does not match"):
        text = "Meter ID: M1\n03/08/25,1,1.5,9\nnonsense,1,1,1\n"
        deliver(system, "Usage Data", TransactionId="1", Compressed="N", Data=text)
    assert (system.sent, books(system)["usage"]) == ([], [])


def test_a_restart_keeps_the_outbox_and_the_ids(accounts, tmp_path):
    """No broker listens, so both requests stay in the outbox."""
    options = ["--id", ALPHA, "--role", "MPR", "--accounts", accounts, "--db", tmp_path / "books.db"]
    options += ["--port", str(free_port()), "--http-port", "0"]
    command = [sys.executable, "-B", EXAMPLES / "python" / "run.py", *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            url = process.stdout.readline().split()[1]
            for call in (CLOSE, {"event": "restart", "now": MONDAY}, CLOSE):
                with urlopen(url, json.dumps(call).encode(), timeout=60) as reply:
                    assert json.load(reply) == {}
        finally:
            process.terminate()
    stored = example.Books(tmp_path / "books.db")
    ids = [example.ElementTree.fromstring(body).findtext("TransactionId") for *_, body in stored.outbox()]
    stored.db.close()
    assert ids == [f"{ALPHA}:000001", f"{ALPHA}:000002"]
