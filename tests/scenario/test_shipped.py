"""The shipped scenarios pass, reach all that can be reached, and cover the manual as the docs say."""

from collections import defaultdict
from datetime import date, timedelta
from pathlib import Path

import pytest

from ebtsim.files.documents import Document, Strict
from ebtsim.rulebook import Rulebook
from ebtsim.scenario.coverage import Coverage
from ebtsim.scenario.market_setup import Options
from tests.support.shipped_scenarios import (
    assert_all_passed,
    file_of,
    result_of,
    results,
    run_in_memory,
    scenarios,
)

MANUAL_COVERAGE = Path(__file__).parents[2] / "docs" / "manual-coverage.yaml"
AWKWARD_STARTS = {
    "the eve of Chinese New Year": "2025-01-28",
    "the eve of Good Friday": "2025-04-17",
    "New Year's Eve": "2024-12-31",
    "a Saturday": "2025-03-08",
    "a leap day": "2024-02-29",
}
# Steps of 11 days meet every weekday and every season.
STARTS_THROUGH_A_YEAR = [str(date(2026, 1, 1) + timedelta(days)) for days in range(0, 365, 11)]


class Step(Strict):
    step: str
    says: str
    rules: tuple[str, ...] = ()
    scenarios: tuple[str, ...] = ()
    message: str = ""
    note: str = ""
    departs: str = ""


class Section(Strict):
    section: str
    title: str
    message: str = ""
    rows: list[Step]


def manual_steps():
    sections = Document.read(MANUAL_COVERAGE).validate(list[Section])
    return [
        (f"{section.section}, {row.says}", row.model_copy(update={"message": row.message or section.message}))
        for section in sections
        for row in section.rows
    ]


def results_from(start, every=1, first=0):
    free = [scenario for scenario in scenarios() if scenario.file.start is None]
    return run_in_memory(free[first::every], Options(start=start))


@pytest.mark.parametrize("scenario", scenarios(), ids=lambda scenario: scenario.id.replace(" ", "_"))
def test_a_scenario_passes(scenario):
    """Pick some as in `pytest tests/scenario/test_shipped.py -k transfer/dates`."""
    assert_all_passed([result_of(scenario)])


def test_every_row_of_the_rules_is_reached_or_has_its_reason():
    coverage = Coverage.of(results())
    assert coverage.missed == []
    assert coverage.wrongly_listed == []


def test_every_value_of_every_switch_has_a_scenario():
    used = defaultdict(set)
    for result in results():
        for name, value in result.definition.rulebook.values.items():
            used[name].add(value)
    for reading in Rulebook.load().readings.values():
        assert used[reading.id] >= set(reading.values), reading.id
        assert not reading.number or len(used[reading.id]) > 1, reading.id


@pytest.mark.parametrize(("position", "name"), list(enumerate(AWKWARD_STARTS)))
def test_a_share_of_them_pass_from_each_awkward_start(position, name):
    assert_all_passed(results_from(AWKWARD_STARTS[name], every=len(AWKWARD_STARTS), first=position))


@pytest.mark.prove
@pytest.mark.parametrize("start", [*AWKWARD_STARTS.values(), *STARTS_THROUGH_A_YEAR])
def test_all_of_them_pass_from_any_start(start):
    assert_all_passed(results_from(start))


def test_each_step_of_the_manual_is_covered_or_says_why_not():
    assert [
        name for name, row in manual_steps() if not (row.note or row.departs or (row.rules and row.scenarios))
    ] == []


def test_the_manuals_steps_name_only_rules_and_scenarios_that_exist():
    known = {f"{table}:{row['id']}" for table, rows in Rulebook.load().tables.items() for row in rows}
    known |= {file_of(scenario) for scenario in scenarios()}
    assert {name for _, row in manual_steps() for name in row.rules + row.scenarios} - known == set()


def test_the_scenarios_of_a_step_reach_its_rules():
    reached = defaultdict(set)
    for result in results():
        reached[file_of(result.scenario)] |= {":".join(tag.split(":")[:2]) for tag in result.reached}
    faults = []
    for name, row in manual_steps():
        # A period leaves no mark on a run. The mutation tests show that the scenarios pin each one.
        rules = {rule for rule in row.rules if not rule.startswith("periods:")}
        together = set().union(*(reached[file] for file in row.scenarios))
        faults += [f"{name}: no scenario reaches {rule}" for rule in rules - together]
        faults += [
            f"{name}: {file} reaches none of its rules" for file in row.scenarios if not rules & reached[file]
        ]
    assert faults == []


def test_the_scenarios_of_a_step_break_its_checks_with_the_message_that_it_is_about():
    """Many steps share a rule, so reaching it with some other message shows nothing about this step."""
    broken = defaultdict(set)
    for result in results():
        for entry in result.entries:
            if entry.kind == "in":
                broken[file_of(result.scenario), entry.type] |= {reason.rule for reason in entry.reasons}
    faults = [
        f"{name}: no {row.message} breaks {rule}"
        for name, row in manual_steps()
        for table, _, rule in (named.partition(":") for named in row.rules)
        if row.message not in ("", "any") and table == "validations"
        if not any(rule in broken[file, row.message] for file in row.scenarios)
    ]
    assert faults == []
