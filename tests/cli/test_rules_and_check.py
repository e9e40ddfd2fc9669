import json

import pytest

from tests.support.command import ebtsim
from tests.support.market import ALPHA, BETA, body
from tests.support.parts import ROOT

MESSAGES = ROOT / "fixtures" / "messages"


def test_rules_lists_every_table():
    status, out, _ = ebtsim("rules")
    assert status == 0
    assert all(
        name in out for name in ("postcode-matches", "silent-pair", "mpr-to-nmpr-by-sender", "close-account")
    )


def test_rules_searches_what_is_in_force():
    _, out, _ = ebtsim("rules", "SRLP", "lead", "--reading", "srlp-lead=on-or-after", "--json", "-")
    found = json.loads(out)
    assert [row["id"] for row in found["validations"]] == ["transfer-lead-srlp", "non-market-lead-srlp"]
    assert "at least 5 business days" in found["validations"][0]["text"]
    assert found["readings"][0]["in_force"] == "on-or-after"
    assert ebtsim("rules", "zebra")[0] == 1


def test_rules_dates_on_the_eve_of_good_friday():
    """Thu 17 April 2025: B(1) is Mon 21, B(5) Fri 25, B(7) Tue 29, and B(12) Wed 7 May, after Labour Day."""
    _, out, _ = ebtsim("rules", "dates", "--on", "2025-04-17", "--json", "-")
    found = {
        row["request"]: (row["earliest"], row["cancel_earliest_by"], row["latest"])
        for row in json.loads(out)["windows"]
    }
    assert found["Transfer, AMI"] == ("2025-04-21", None, "2025-07-16")
    assert found["Transfer, SRLP"] == ("2025-04-26", "2025-04-22", "2025-07-16")
    assert found["Transfer to EBS, SRLP"] == ("2025-04-28", "2025-04-23", "2025-07-16")
    assert found["Non-market to market, AMI"][0] == "2025-05-18"
    assert found["Account closure"][:2] == ("2025-04-30", "2025-04-27")
    assert found["Billing option change"][0] == "2025-04-22"
    assert found["Meter option change"] == ("2025-04-21", "2025-04-20", "2025-04-21")
    assert found["DR transfer"][0] == "2025-05-08"
    assert found["DR de-registration"][0] == "2025-04-25"
    assert "Holiday: Fri 2025-04-18 Good Friday" in ebtsim("rules", "dates", "--on", "17 Apr 2025")[1]


@pytest.mark.parametrize(
    ("name", "holds", "message"),
    [
        ("ActionDate", "a date and time as yyyymmddhhmmss", "Account Closure"),
        ("postcode", "up to 6 characters", "Special Read"),
        ("SelfReadOption", "X, or nothing", "Mass Consumer Transfer"),
        ("RecordCount", "up to 3 digits", "Mass Consumer Transfer"),
        ("InvoiceNumber", "text", "RetailerInvoiceContent"),
    ],
)
def test_rules_finds_an_element_before_anything_else(name, holds, message):
    table, rows = next(iter(json.loads(ebtsim("rules", name, "--json", "-").out).items()))
    assert (table, rows[0]["id"].lower(), rows[0]["holds"]) == ("elements", name.lower(), holds)
    assert message in rows[0]["used_in"]


def test_rules_suggests_a_misspelt_element():
    assert 'Did you mean "ActionDate"?' in ebtsim("rules", "ActonDate").err


def test_rules_prints_a_dtd():
    assert ebtsim("rules", "dtd", "change", "complete")[1].startswith(
        "<!ELEMENT ChangeComplete (TransactionId)>"
    )


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["rules", "dates", "--on", "2025-02-30"], "2025-02-30"),
        (["rules", "--reading", "srlp-lead"], "ID=VALUE"),
        (["rules", "dtd", "Change Pendng"], 'Did you mean "Change Pending"?'),
        (["check", "absent.xml"], "absent.xml"),
        (["check", MESSAGES / "transfer.xml", "--market", "standard"], "needs --from"),
    ],
)
def test_a_call_that_cannot_be_used(arguments, words):
    status, _, err = ebtsim(*arguments)
    assert status == 2
    assert words in err


def test_check_without_a_sender_looks_only_at_the_form():
    status, out, _ = ebtsim("check", MESSAGES / "transfer-too-early.xml")
    assert (status, out.endswith("Consumer Transfer: no faults\n")) == (0, True)


def test_check_with_a_sender_gives_the_answer():
    status, out, _ = ebtsim(
        "check", MESSAGES / "transfer-too-early.xml", "--market", "standard", "--from", "beta"
    )
    assert status == 1
    assert "transfer-too-early.xml:9: ActionDate 2025-03-07 is too early" in out
    assert "The earliest date is Tue 2025-03-11." in out
    assert "<ErrorCode>FAILED BUSINESS VALIDATION</ErrorCode>" in out


def test_checked_messages_share_a_market():
    _, out, _ = ebtsim(
        "check", MESSAGES / "transfer.xml", MESSAGES / "transfer.xml", "--from", BETA, "--json", "-"
    )
    first, second = json.loads(out)["files"]
    assert [(reply["to"], reply["type"]) for reply in first["replies"]] == [
        (BETA, "Validation Acknowledgement"),
        (ALPHA, "Change Pending"),
    ]
    assert "transaction-id-unique" in second["faults"][0]["detail"]


@pytest.mark.parametrize(
    ("name", "text", "line", "words"),
    [
        ("m.xml", body(BillingOption="XX").replace("<Bill", "\n<Bill"), 2, "must be RCB or SB"),
        ("m.xml", body(UserId="").replace("<UserId></UserId>", "\n\n<UserId/>"), 3, "UserId is empty"),
        ("m.xml", "\n" + body().replace("A name", "A&A"), 2, "Write & as &amp;"),
        ("m.xml", body(TransactionId="17"), 1, "ten-digit id, a colon"),
        ("m.txt", "<!-- <a> -->\n<ConsumerTransfr/>", 2, 'Did you mean "ConsumerTransfer"?'),
        ("m.yaml", "participants: []\nclok: now", 2, 'Did you mean "clock"?'),
        (
            "m.yaml",
            "title: x\nsteps:\n- expect: Change Pendng\n  to: alpha",
            3,
            'Did you mean "Change Pending"?',
        ),
    ],
)
def test_check_names_the_line(tmp_path, name, text, line, words):
    (tmp_path / name).write_text(text, encoding="utf-8")
    status, out, _ = ebtsim("check", tmp_path / name)
    assert status == 1
    assert f"{name}:{line}: " in out
    assert words in out


def test_check_passes_the_shipped_market():
    assert ebtsim("check", ROOT / "fixtures" / "markets" / "standard.yaml")[1].endswith(
        "market file: no faults\n"
    )


@pytest.mark.parametrize("name", ["eiep8.csv", "eiep14a.csv", "eiep14a.json"])
def test_check_gives_no_verdict_on_an_exchange_file(name):
    status, out, errors = ebtsim("check", ROOT / "fixtures" / "eiep" / name)
    assert (status, out) == (2, "")
    assert "ebtsim eiep check" in errors


def test_check_takes_a_table_of_consumers_and_says_what_it_left_unchecked(tmp_path):
    path = tmp_path / "accounts.csv"
    path.write_text("account,name,postcode\n9301000001,Tan,018956\n", encoding="utf-8")
    status, out, err = ebtsim("check", path)
    assert (status, out) == (0, f"{path}: table of consumers: no faults\n")
    assert "check a market file" in err
    rows = "".join(f"9301000{n},Tan,SG0189\n" for n in range(100, 400))
    path.write_text(f"account,name,postcode\n{rows}", encoding="utf-8")
    status, out, _ = ebtsim("check", path)
    assert (status, out.count("SG0189")) == (1, 2)  # once in the message, and once in its line
    assert "299 more times" in out


def test_check_refuses_the_serial_000000_without_a_sender(tmp_path):
    (tmp_path / "zero.xml").write_text(body(TransactionId=f"{BETA}:000000"), encoding="utf-8")
    status, out, err = ebtsim("check", tmp_path / "zero.xml")
    assert status == 1
    assert "from 000001 to ZZZZZZ" in out + err


def test_rules_dates_makes_room_for_the_line_of_a_narrowed_rule(tmp_path):
    row = "- {id: mine, section: '9', kinds: [transfer], to: [MSSL], check: lead, business_days: 10}"
    (tmp_path / "validations.yaml").write_text(row, encoding="utf-8")
    out = ebtsim("rules", "dates", "--on", "2025-03-03", "--rules", tmp_path).out
    assert "Transfer, SRLP with self read, to MSSL  Mon 2025-03-17" in out
