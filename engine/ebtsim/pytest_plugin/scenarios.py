"""Collects a scenario file as pytest tests, one for each of its runs."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest

from ebtsim.files import InputError
from ebtsim.scenario.loader import Scenario, load
from ebtsim.scenario.market_setup import Options
from ebtsim.scenario.runner import run

OPTIONS = pytest.StashKey[Options]()
"""The session shares one `Options`, which caches the markets that have been loaded."""


class ScenarioFile(pytest.File):
    def collect(self) -> Iterator["ScenarioRun"]:
        try:
            scenarios = load(self.path)
        except InputError as error:
            raise self.CollectError(str(error)) from None
        for scenario in scenarios:
            yield ScenarioRun.from_parent(self, name=scenario.id, scenario=scenario)


class ScenarioRun(pytest.Item):
    def __init__(self, *, scenario: Scenario, **arguments: Any) -> None:
        super().__init__(**arguments)
        self.scenario = scenario
        self.extra_keyword_matches.update(scenario.tags)

    def runtest(self) -> None:
        stash = self.config.stash
        options = stash.setdefault(OPTIONS, Options(start=self.config.getoption("--ebtsim-start")))
        try:
            failure: object = run(self.scenario, options).failure
        except InputError as error:
            failure = error
        if failure:
            pytest.fail(str(failure), pytrace=False)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, self.scenario.title
