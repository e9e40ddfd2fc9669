"""Sets up Jinja for every HTML page, so that whatever a user wrote is escaped."""

from collections.abc import Callable
from importlib.resources import files
from typing import Any

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined


def environment(*packages: str, **filters: Callable[[Any], str]) -> Environment:
    """Returns a Jinja environment that looks for templates in each package's templates/ folder in turn."""
    made = Environment(
        loader=ChoiceLoader([PackageLoader(package) for package in (*packages, "ebtsim.files")]),
        autoescape=True,
        auto_reload=False,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    made.filters |= filters
    return made


def asset(package: str, name: str) -> str:
    """Returns the text of a stylesheet or a script in a package's templates/ folder."""
    return files(package).joinpath("templates", name).read_text(encoding="utf-8")
