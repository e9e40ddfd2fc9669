"""The shipped scenarios, loaded and run once for all the tests that look at them."""

from collections.abc import Iterable
from functools import cache

import pytest

from ebtsim.files import shipped
from ebtsim.scenario.loader import Scenario, find
from ebtsim.scenario.market_setup import Options
from ebtsim.scenario.results import Result
from ebtsim.scenario.runner import prepare, run_all

_OPTIONS = Options()
_RESULTS: dict[str, Result] = {}


@cache
def scenarios() -> list[Scenario]:
    return find()


def result_of(scenario: Scenario) -> Result:
    """Runs the scenario, unless this process has done so already."""
    if scenario.id not in _RESULTS:
        (_RESULTS[scenario.id],) = run_in_memory([scenario], _OPTIONS)
    return _RESULTS[scenario.id]


def results() -> list[Result]:
    return [result_of(scenario) for scenario in scenarios()]


def run_in_memory(chosen: list[Scenario], options: Options) -> list[Result]:
    prepare(chosen, options)
    return list(run_all(chosen, options, None))


def file_of(scenario: Scenario) -> str:
    """Its path in scenarios/, such as transfer/dates."""
    return scenario.path.relative_to(shipped("scenarios")).with_suffix("").as_posix()


def assert_all_passed(found: Iterable[Result]) -> None:
    """Shows each failure as `ebtsim run` does, with its line and caret. A shipped file has no warning either."""
    failures = []
    for result in found:
        problems = [result.failure.problem] if result.failure else result.warnings
        failures += [f"{result.id}\n{problem}" for problem in problems]
    if failures:
        pytest.fail("\n\n".join(failures), pytrace=False)
