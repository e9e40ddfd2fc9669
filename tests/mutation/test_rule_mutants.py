"""The shipped scenarios catch every mutant of rules/ but those that survivors.yaml accounts for."""

from pathlib import Path

import pytest

from ebtsim import InputError
from ebtsim.files.documents import Document, Strict
from ebtsim.market.user_rules import load_rules
from ebtsim.scenario.market_setup import Options
from ebtsim.scenario.runner import run_all
from tests.support.rule_mutants import mutants
from tests.support.shipped_scenarios import assert_all_passed, file_of, results

MUTANTS = {mutant.name: mutant for mutant in mutants()}


class Survivors(Strict):
    why: str
    mutants: list[str]


LISTED = Document.read(Path(__file__).with_name("survivors.yaml")).validate(list[Survivors])
SURVIVORS = {name for group in LISTED for name in group.mutants}


def likeliest_first(mutant):
    """Those that reach the row, then the other rows of their files, which hold a boundary's other side."""
    passing = [result for result in results() if result.verdict == "passed"]
    reaching = [result.scenario for result in passing if mutant.tag in result.reached]
    if mutant.only_there:
        return reaching
    files = {file_of(scenario) for scenario in reaching}
    return sorted((result.scenario for result in passing), key=lambda found: file_of(found) not in files)


def is_caught(mutant, folder):
    """A mutant is also caught if the market refuses to load it, as it does one that it could not honour."""
    try:
        load_rules(mutant.write(folder))
    except InputError:
        return True
    played = run_all(likeliest_first(mutant), Options(rules=folder), None)
    return any(result.verdict != "passed" for result in played)


def test_every_survivor_is_a_mutant():
    assert SURVIVORS - MUTANTS.keys() == set()


@pytest.mark.prove
def test_the_scenarios_pass_under_an_overlay_that_changes_nothing(tmp_path):
    harmless = MUTANTS["periods:acknowledge business_days=2"]._replace(cells={"business_days": 1})
    assert_all_passed(results())
    assert not is_caught(harmless, tmp_path)


@pytest.mark.prove
@pytest.mark.parametrize("name", MUTANTS)
def test_a_mutant_is_caught_unless_it_is_listed(name, tmp_path):
    assert is_caught(MUTANTS[name], tmp_path) == (name not in SURVIVORS)
