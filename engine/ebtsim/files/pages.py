"""The one way in which pages are made from Jinja templates. Whatever a user wrote is escaped."""

from collections.abc import Callable
from importlib.resources import files
from typing import Any

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined


def environment(*packages: str, **filters: Callable[[Any], str]) -> Environment:
    """It looks in each package's templates/ in turn."""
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
    """A stylesheet or a script that lies with a package's templates."""
    return files(package).joinpath("templates", name).read_text(encoding="utf-8")
