"""A report claims only what was checked, groups failures by their cause, and is sound in each of its forms."""

import json
import re
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import pytest
from lxml import etree, html

from ebtsim.files import SINGAPORE, Problem
from ebtsim.reports import Check, Report, UncheckedCase
from ebtsim.reports.html import report_page
from ebtsim.scenario.loader import find
from ebtsim.scenario.results import Failure
from tests.support.command import ebtsim
from tests.support.shipped_scenarios import result_of

TESTED_AT = datetime(2025, 3, 3, 14, 30, tzinfo=SINGAPORE)
ACKNOWLEDGING = Check("Acknowledge in time", ("acknowledge",), True, "It sent 9.")
VALID = Check("Send valid messages", ("postcode-matches", "transfer-lead-ami"), True, "It sent 12.")
INSPECT = Check("Know whom it supplies", ("inspect",), True, "It was asked 3 times.")
USAGE = Check("Book usage", ("books-usage",), False, "Give --books to check this.")
RESTART = UncheckedCase("certification/retailer/disruption/restart", "It is killed", "Give --restart.")


def case(name, rule=None, clause="3.1", text="It went wrong.", verdict="failed", steps=None):
    """The first row of a retailer's case. With `rule`, it fails after `steps` steps, or else after them all."""
    result = result_of(find([Path("certification/retailer", name)])[0])
    if rule is None:
        return replace(result, seconds=1.25)
    return replace(
        result, failure=Failure(Problem(text), rule, clause, "Mend it.", verdict), steps=result.steps[:steps]
    )


def report(*results, checks=(ACKNOWLEDGING, VALID, INSPECT), **more):
    rulebook = results[0].definition.rulebook
    return Report("Test of Alpha", results, rulebook, checks=checks, tested_at=TESTED_AT, **more)


def verdicts(found):
    data = json.loads(found.json())
    return {duty["duty"]: duty["verdict"] for duty in data["checks"] + data["obligations"]}


def test_a_pass_says_what_it_does_not_cover_in_every_form():
    found = report(case("invoice"), checks=[INSPECT, USAGE], unchecked=[RESTART], not_chosen=3)
    assert found.verdict == (
        "Passed as far as it was checked: 1 of 1 case passed. 1 duty and 1 more case could not be checked. "
        "The options left out 3 cases of the suite."
    )
    assert found.text().split()[:4] == ["Test", "of", "Alpha", "Passed"]
    for form in (found.text(), found.json(), found.junit(), report_page(found)):
        for words in ("Passed as far as", "2025-03-03", "Give --books to check this.", "Give --restart."):
            assert words in form
    assert verdicts(found)["Book usage"] == "not-checked"
    assert report(case("invoice")).verdict == "Passed: 1 of 1 case passed."


@pytest.mark.parametrize(
    ("verdict", "words"),
    [
        ("failed", "Failed: 1 of 2 cases failed."),
        ("not-run", "No verdict. 1 of 2 cases could not be run."),
        ("broken", "No verdict. The simulator or the broker failed in 1 of 2 cases."),
        ("waived", "Passed as far as it was checked: 1 of 2 cases passed. 1 case failed under a waiver."),
    ],
)
def test_the_verdict_in_words(verdict, words):
    assert report(case("invoice"), case("lose", "require", verdict=verdict)).verdict == words


@pytest.mark.parametrize(
    ("name", "failure", "duty", "obligation"),
    [
        ("invoice", {"rule": "inspect"}, INSPECT, "passed"),
        ("invoice", {"rule": "inspect", "steps": 0}, INSPECT, "undecided"),
        ("invoice", {"rule": "acknowledge", "clause": "3.7", "steps": 4}, ACKNOWLEDGING, "failed"),
        ("final-bill", {"rule": "acknowledge", "clause": "3.1", "steps": 3}, ACKNOWLEDGING, "undecided"),
        ("holiday", {"rule": "transfer-lead-ami", "steps": 1}, VALID, "failed"),
        ("holiday", {"rule": "postcode-matches", "steps": 1}, VALID, "undecided"),
        ("cancel", {"rule": "transfer-lead-ami", "steps": 0}, VALID, "undecided"),
        ("disruption/cut", {"rule": "inspect"}, INSPECT, "undecided"),
        ("holiday", {"rule": "require", "steps": 1}, None, "failed"),
    ],
)
def test_a_failure_counts_against_the_duty_that_was_broken(name, failure, duty, obligation):
    result = case(name, **failure)
    expected = {
        check.duty: "failed" if check is duty else "passed" for check in (ACKNOWLEDGING, VALID, INSPECT)
    }
    assert verdicts(report(result)) == expected | {result.scenario.file.obligation: obligation}


def test_a_duty_does_not_pass_while_the_case_that_tests_it_fails():
    result = case("disruption/cut", "inspect")
    recovery = Check("Recover", ("recovery",), True, "It was cut off.", rests_on=(result.id,))
    assert verdicts(report(result, checks=[INSPECT, recovery]))["Recover"] == "undecided"


def test_failures_with_one_cause_are_told_once():
    names = ("gain", "lose", "closure", "return", "invoice", "usage")
    found = report(
        *(
            case(name, "inspect", text=f"It keeps account {number} ({name}).")
            for number, name in enumerate(names)
        ),
        case("history", "inspect", text="It has dropped account 7."),
        case("holiday", "require"),
    )
    assert [(cause["rule"], len(cause["cases"])) for cause in json.loads(found.json())["causes"]] == [
        ("inspect", 7),
        ("require", 1),
    ]
    summary = report_page(found).partition("<h2>Obligations")[0]
    for form in (found.text(), summary):
        assert (form.count("It keeps account"), form.count("It has dropped")) == (1, 1)
    assert "Also lose[to a retailer], closure," in found.text()


def test_cases_that_were_not_run_are_summed_up():
    names = ("gain", "lose", "closure", "return", "invoice")
    found = report(*(case(name, "", "", "The system never connected.", "not-run") for name in names))
    assert "NOT RUN  5 cases\nThe system never connected." in found.text()
    assert report_page(found).partition("<h2>Obligations")[0].count("never connected") == 1


def test_the_page_has_no_base64_and_no_link_that_goes_nowhere():
    names = ("data/credited", "requests/closure-postponed", "requests/held-up-and-terminated", "history")
    prices = result_of(find([Path("certification/emc/prices")])[0])
    page = report_page(report(*(case(name, "inspect") for name in names), prices))
    tree = html.fromstring(page)
    targets = {link.removeprefix("#") for link in tree.xpath("//a/@href")}
    assert len(targets) > 30 and targets <= set(tree.xpath("//@id"))
    bodies = "".join(tree.xpath("//pre/text()"))
    assert "Meter ID:" in bodies and "UEsD" not in bodies and not re.search(r"[A-Za-z0-9+/]{60}", bodies)


def test_junit_has_times_and_only_what_jenkins_allows():
    counts = {"name", "tests", "failures", "errors", "time"}
    allowed = {
        "testsuites": counts,
        "testsuite": counts | {"skipped"},
        "properties": set(),
        "property": {"name", "value"},
        "testcase": {"classname", "name", "time"},
        **{tag: {"message", "type"} for tag in ("failure", "error", "skipped")},
    }
    results = [case("gain"), case("lose"), case("closure", "require"), case("usage", "", verdict="broken")]
    found = report(*(replace(one, seconds=1.25) for one in results), checks=[USAGE], unchecked=[RESTART])
    root = etree.fromstring(found.junit().encode())
    assert [element.tag for element in root.iter() if not set(element.attrib) <= allowed[element.tag]] == []
    assert [root.get(name) for name in ("tests", "failures", "errors", "time")] == ["6", "1", "1", "5.000"]
    assert root.xpath("testsuite/@skipped") == ["0", "2"]
    assert root.xpath("testsuite[1]/testcase/@time") == ["1.250"] * 4


def test_the_test_book_names_each_transaction_and_day_and_has_room_for_results(tmp_path):
    paths = [f"certification/retailer/{name}" for name in ("requests/one-of-two-terminated", "disruption")]
    status, _, errors = ebtsim(
        "certify",
        *paths,
        "--as",
        "alpha",
        "--start",
        "2025-03-03",
        "--round",
        "1",
        "--prepare",
        tmp_path / "a.csv",
    )
    assert status == 0, errors
    book = html.fromstring((tmp_path / "a.html").read_text(encoding="utf-8"))
    (chapter,) = book.xpath("//section[contains(h2, '[the loss]')]")
    rows = [[cell.text_content() for cell in row] for row in chapter.xpath(".//tbody/tr")]
    assert ["1", "The system sends Termination Transaction Acknowledgement under T2."] in [
        row[1:3] for row in rows
    ]
    assert [row[1:3] for row in rows[-2:]] == [
        ["15", "The clock moves to the action date of T1."],
        ["22", "The clock moves to the action date of T2."],
    ]
    assert {row[-1] for row in rows} == {""} and "Tested by" in chapter.text_content()
    assert "killed without warning" in book.text_content()
