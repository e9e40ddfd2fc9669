"""Which cases are run, and on which accounts."""

import csv
from pathlib import Path

import pytest

from tests.support.certifying import ALPHA, GAIN, LOSE, certify
from tests.support.scenario_files import OPENING, write

OWN = "9377777777"
MARKET = f"""\
participants:
  - {{id: "9300000000", type: MSSL}}
  - {{id: "{OWN}", type: MPR, alias: us}}
consumers:
  - {{account: "9370000001", name: A Home, postcode: "000001", supplier: us, residential: true}}
  - {{account: "9370000002", name: "=1+1", postcode: "000002", supplier: us}}
  - {{account: "9370000003", name: <b>Shop</b>, postcode: "000003", supplier: us}}
"""
LOSS = f"""\
roles: [alpha]
{OPENING}  - {{send: Transaction Acknowledgement, from: alpha}}
"""


def prepared(*options, **call):
    assert certify("--prepare", "accounts.csv", *options, **call)[0] == 0
    with Path("accounts.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def test_each_case_has_accounts_of_its_own_whichever_others_are_picked():
    rows = prepared("--round", "7")
    assert len({row["account"] for row in rows}) == len(rows) > 4
    assert prepared("--round", "7", "--case", LOSE) == [row for row in rows if row["case"].endswith(LOSE)]
    assert not {row["account"] for row in rows} & {row["account"] for row in prepared("--round", "8")}


def test_a_system_with_another_partys_id_still_has_a_rival():
    """The scenario is written for Alpha, with Beta as the current supplier."""
    (row,) = prepared("--case", GAIN, party="9300000002")
    assert row["supplier"] == "9300000004"


def test_the_users_accounts_are_bound_by_their_traits_and_used_once(tmp_path):
    write(tmp_path, MARKET, "market.yaml")
    write(tmp_path, LOSS)

    def rows(round, *options):
        return prepared(
            "--market", "market.yaml", "--round", round, *options, files=["case.yaml"], party="us"
        )

    assert [(row["account"], row["name"]) for row in rows(1)] == [("9370000002", "'=1+1")]
    assert [row["account"] for row in rows(2)] == ["9370000003"]
    assert "&lt;b&gt;Shop" in Path("accounts.html").read_text(encoding="utf-8")
    assert [(row["account"], row["supplier"]) for row in rows(3)] == [("9360030001", OWN)]
    assert rows(3, "--no-made-up") == []
    assert "The market has no unused account like" in Path("accounts.html").read_text(encoding="utf-8")


def test_a_dmp_plays_with_its_own_account_though_it_has_an_aggregator():
    (row,) = prepared("--market", "standard", files=["certification/dmp/closure.yaml"], party="refinery")
    assert (row["account"], row["load_facility"]) == ("9301000008", "DIRECT-1")


def test_the_test_book_gives_no_date_away():
    prepared(files=["gain-lead-time", "holiday"])
    book = Path("accounts.html").read_text(encoding="utf-8").partition("</style>")[2]
    assert "on the earliest date that the rules allow" in book and "Preconditions" in book
    assert "2025" not in book


def test_a_lead_time_case_holds_under_another_reading():
    assert prepared("--reading", "srlp-lead=on-or-after", files=["gain-lead-time"]) == prepared(
        files=["gain-lead-time"]
    )


def test_a_declared_scope_leaves_its_cases_out():
    every, rest = (prepared(*scope, files=["meter-option", "lose"]) for scope in ([], ["--without", "homes"]))
    assert {"meter-option" in row["case"] for row in every} == {True, False}
    assert {"meter-option" in row["case"] for row in rest} == {False}


@pytest.mark.parametrize(
    ("options", "party", "words"),
    [
        ([], OWN, "Say what it is with --role"),
        (["--role", "MRP"], OWN, "--role is one of"),
        (["--role", "DRA"], ALPHA, "must be an active DRA"),
        ([], "alpa", 'Did you mean "alpha"?'),
        ([], "dormant", "inactive NMPR"),
        ([], "flex", "None of these scenarios has a role"),
        (["--case", "gian"], ALPHA, "fits no case"),
        (["--without", "hmoes"], ALPHA, "fits no case"),
        (["--round", "0"], ALPHA, "from 1 to 999"),
        (["--timeout", "soon"], ALPHA, "--timeout takes seconds"),
        (["--failed"], ALPHA, "--failed needs --previous"),
        (["--clock", "real", "--after-move", "x"], ALPHA, "needs a clock that jumps"),
        (["--trigger", "no-such-program"], ALPHA, "there is no program"),
        (["--previous", __file__], ALPHA, "is not a report"),
    ],
)
def test_a_bad_call_is_refused(capsys, options, party, words):
    assert certify(*options, party=party) == (2, None)
    assert words in capsys.readouterr().err


@pytest.mark.parametrize(
    ("text", "words"),
    [(f"start: 2025-03-03\n{LOSS}", "cannot fix its start"), (f"roles: [alpha]\n{OPENING}", "None of these")],
    ids=["its own start", "a role that sends nothing"],
)
def test_a_scenario_that_could_misjudge_is_no_case(tmp_path, capsys, text, words):
    write(tmp_path, text)
    assert certify(files=["case.yaml"]) == (2, None)
    assert words in capsys.readouterr().err


@pytest.mark.parametrize(("party", "supplier"), [(ALPHA, ALPHA), ("gamma", "9300000003"), ("beta", ALPHA)])
def test_a_scenario_without_roles_is_played_by_a_party_like_one_of_its_senders(tmp_path, party, supplier):
    """Alpha, an MPR like Gamma, loses the consumer to Beta."""
    write(tmp_path, LOSS.removeprefix("roles: [alpha]\n"))
    (row,) = prepared(files=["case.yaml"], party=party)
    assert (row["case"], row["supplier"]) == ("case", supplier)


def test_preparing_keeps_standard_output_for_json(capsys):
    prepared("--case", LOSE, "--json", "-")
    out, errors = capsys.readouterr()
    assert (out, errors[:5]) == ("", "Wrote")


OWN_CASE = """\
market: market.yaml
steps:
  - {send: Account Closure, from: us, with: {AccountNumber: "9370000003"}}
  - {expect: Validation Acknowledgement, with: {Result: pass}}
"""


def test_a_case_that_is_written_for_the_users_market_keeps_its_account(tmp_path):
    write(tmp_path, MARKET, "market.yaml")
    write(tmp_path, OWN_CASE)
    (row,) = prepared("--market", "market.yaml", "--round", "1", files=["case.yaml"], party=OWN)
    assert row["account"] == "9370000003"


def test_a_cases_own_market_says_what_the_party_is(tmp_path):
    write(tmp_path, MARKET, "market.yaml")
    write(tmp_path, OWN_CASE)
    (row,) = prepared(files=["case.yaml"], party=OWN)
    assert row["supplier"] == OWN
