"""Loads the market that a scenario names, or that it defines in place."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ebtsim.files import InputError, Place, Problem
from ebtsim.files.documents import Document, Where
from ebtsim.market import Definition
from ebtsim.marketfile import load_definition, market_document
from ebtsim.marketfile.schema import check_start
from ebtsim.scenario.loader import Scenario

IDENTITIES = {
    "participants": ("id", "alias"),
    "consumers": ("account", "alias"),
    "load_facilities": ("name",),
}


@dataclass(frozen=True)
class Options:
    """The command line's settings for every run. A scenario's own `start` and `readings` override them."""

    start: str | None = None
    readings: Mapping[str, str] = field(default_factory=dict)
    rules: Path | None = None
    loaded: dict[str, Definition] = field(default_factory=dict, init=False, repr=False, compare=False)
    """A cache of market definitions, so that each is loaded once for all the runs."""

    def __post_init__(self) -> None:
        check_start(self.start)


def definition_of(scenario: Scenario, options: Options) -> Definition:
    file = scenario.file
    start, readings = file.start or options.start, {**options.readings, **(file.readings or {})}
    key = json.dumps([file.market, str(scenario.path.parent), start, readings])
    if key not in options.loaded:
        try:
            document, folder, where = _market(scenario)
            options.loaded[key] = load_definition(
                document, folder, where, start=start, readings=readings, rules=options.rules
            )
        except InputError as error:
            raise InputError(*(_placed(problem, scenario) for problem in error.problems)) from None
    return options.loaded[key]


def _placed(problem: Problem, scenario: Scenario) -> Problem:
    reading = next((name for name in scenario.file.readings or () if f'"{name}"' in problem.message), None)
    if problem.place is None and (reading or "shipped market" in problem.message):
        return Problem(
            problem.message, scenario.document.place(("readings", reading) if reading else ("market",))
        )
    return problem


def _market(scenario: Scenario) -> tuple[Document, Path, Where]:
    written, folder = scenario.file.market, scenario.path.parent
    if isinstance(written, str):
        return *market_document(written, folder), ()
    if "base" not in written:
        return scenario.document, folder, ("market",)
    base, base_folder = market_document(scenario.document.validate(str, ("market", "base")), folder)
    base.validate(dict[str, Any])
    return _Extended(base, scenario.document), folder if "data" in written else base_folder, ()


class _Extended(Document):
    """A base market with a scenario's changes merged in. An error points into whichever file holds the value."""

    def __init__(self, base: Document, scenario: Document) -> None:
        self._base, self._scenario = base, scenario
        self._own: dict[Where, Where] = {}
        data = dict(base.data)
        for key, value in scenario.data["market"].items():
            if key in IDENTITIES:
                data[key] = self._merged(key, scenario.validate(list[dict[str, Any]], ("market", key)))
            elif key != "base":
                data[key], self._own[key,] = value, ("market", key)
        super().__init__(data, scenario.name)

    def place(self, where: Where, key: bool = False) -> Place:
        for depth in (2, 1):
            if own := self._own.get(where[:depth]):
                return self._scenario.place((*own, *where[depth:]), key)
        return self._base.place(where, key)

    def _merged(self, key: str, added: list[dict[str, Any]]) -> list[dict[str, Any]]:
        if isinstance(self._base.data.get(key), str):
            raise self._scenario.error(
                ("market", key), f"the base market keeps its {key} in a file, so none can be added here"
            )
        entries = self._base.validate(list[dict[str, Any]] | None, (key,)) or []
        inherited = list(entries)
        for position, entry in enumerate(added):
            same = (
                index
                for index, other in enumerate(inherited)
                if any(name in entry and entry[name] == other.get(name) for name in IDENTITIES[key])
            )
            index = next(same, len(entries))
            entries[index : index + 1] = [(inherited[index] if index < len(inherited) else {}) | entry]
            self._own[key, index] = ("market", key, position)
        return entries
