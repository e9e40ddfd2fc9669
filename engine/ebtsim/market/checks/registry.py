"""Registers each check under the id that a rule's `check` gives."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

from ebtsim.market.request import Request
from ebtsim.rulebook.rows import Rule


class Violation(NamedTuple):
    """The element that breaks a rule, and whole sentences that say what is wrong and what would pass."""

    field: str
    text: str


CheckFunction = Callable[[Request, Any, Rule], Violation | None]
C = TypeVar("C", bound=CheckFunction)


class Check(NamedTuple):
    function: CheckFunction
    subject: str
    needs: frozenset[str]
    keys: tuple[str, ...]


CHECKS: dict[str, Check] = {}


def check(id: str, subject: str, *needs: str, keys: tuple[str, ...] = ()) -> Callable[[C], C]:
    """Registers a function. Stored markets use its `id`, so that is never changed or removed.

    The function's second argument is the request's attribute `subject`. When that is None the rule is skipped,
    because another rule reports the cause: an unknown account has no postcode to compare. `needs` are the other
    elements and attributes that a request must have (see `contents_of`), and `keys` are those that it reads
    from the rule's row.
    """

    def register(function: C) -> C:
        CHECKS[id] = Check(function, subject, frozenset((subject, *needs)), keys)
        return function

    return register
