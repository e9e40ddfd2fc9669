"""Finds the shipped walkthroughs by name."""

import re
from functools import cache
from pathlib import Path

from ebtsim.files import InputError, Problem, nearest, shipped
from ebtsim.files.problems import quoted
from ebtsim.scenario.loader import Scenario, load, located


@cache
def walkthroughs() -> dict[str, Scenario]:
    """In teaching order."""
    paths = sorted((shipped("scenarios") / "walkthroughs").glob("[0-9]*.yaml"))
    return {name_of(path): load(path)[0] for path in paths}


def name_of(path: Path) -> str:
    """The file's name, less a number that only gives its order."""
    return re.sub("^[0-9]+-(?=.)", "", path.stem)


def find_walkthrough(name: str) -> Scenario:
    """By a scenario file's path, or a shipped walkthrough's name or number. Of `examples`, the first row."""
    path = Path(name)
    if path.is_file() or path.suffix or path.name != name:
        return load(located(path))[0]
    for number, (known, scenario) in enumerate(walkthroughs().items(), 1):
        if name.lower() in (known, str(number), f"{number:02}", f"{number:02}-{known}"):
            return scenario
    message = f"There is no file or shipped walkthrough {quoted(name)}.{nearest(name, walkthroughs())}"
    raise InputError(Problem(message, detail="`ebtsim walk` alone lists them."))
