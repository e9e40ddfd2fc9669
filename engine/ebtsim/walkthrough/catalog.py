"""Finds the shipped walkthroughs by name."""

import re
from functools import cache
from pathlib import Path

from ebtsim.files import InputError, Problem, nearest, shipped
from ebtsim.files.problems import quoted
from ebtsim.scenario.loader import Scenario, load, located
from ebtsim.scenario.market_setup import Options


@cache
def walkthroughs() -> dict[str, Scenario]:
    """Returns the shipped walkthroughs by name, in teaching order."""
    paths = sorted((shipped("scenarios") / "walkthroughs").glob("[0-9]*.yaml"))
    return {name_of(path): load(path)[0] for path in paths}


def name_of(path: Path) -> str:
    """Returns the file's name, less a number that only gives its order."""
    return re.sub("^[0-9]+-(?=.)", "", path.stem)


def find_walkthrough(name: str) -> Scenario:
    """Finds a scenario by its path, or a shipped walkthrough by its name or number.

    If the scenario has `examples`, this is its first row.
    """
    path = Path(name)
    if path.is_file() or path.suffix or path.name != name:
        return load(located(path))[0]
    for number, (known, scenario) in enumerate(walkthroughs().items(), 1):
        if name.lower() in (known, str(number), f"{number:02}", f"{number:02}-{known}"):
            return scenario
    message = f"There is no file or shipped walkthrough {quoted(name)}.{nearest(name, walkthroughs())}"
    raise InputError(Problem(message, detail="`ebtsim walk` alone lists them."))


def overruled(scenario: Scenario, options: Options) -> list[str]:
    """Returns a sentence for each option that has no effect, because the scenario sets the same thing itself."""
    file = scenario.file
    sentences = [
        f"This story sets the reading {name} to {value}, so --reading does not change it."
        for name, value in (file.readings or {}).items()
        if options.readings.get(name, value) != value
    ]
    if options.start and file.start:
        sentences.append("This story has fixed dates, so --start does not move it.")
    return sentences
