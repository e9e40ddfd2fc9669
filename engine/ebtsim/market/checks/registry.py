"""How a rule's `check` finds its function."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

from ebtsim.market.request import Request
from ebtsim.rulebook.rows import Rule


class Violation(NamedTuple):
    field: str
    text: str


Check = Callable[[Request, Any, Rule], Violation | None]
C = TypeVar("C", bound=Check)

CHECKS: dict[str, tuple[str, Check]] = {}


def check(subject: str) -> Callable[[C], C]:
    """Registers a function under its name, with hyphens.

    Its second argument is the request's attribute `subject`. When that is None the rule is passed over,
    since another reports it: an unknown account has no postcode to compare.
    """

    def register(function: C) -> C:
        CHECKS[function.__name__.replace("_", "-")] = (subject, function)
        return function

    return register
