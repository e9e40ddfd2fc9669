"""Finds the kind of transaction that a message belongs to."""

from functools import lru_cache

from ebtsim.market import followups
from ebtsim.market.state import State
from ebtsim.rulebook import Rulebook
from ebtsim.rulebook.rows import Kind
from ebtsim.wire import Fields


@lru_cache(maxsize=64)
def kinds_by_message(rulebook: Rulebook) -> dict[str, list[Kind]]:
    found: dict[str, list[Kind]] = {}
    for kind in rulebook.kinds.values():
        if kind.message:
            found.setdefault(kind.message, []).append(kind)
    return found


def is_follow_up(rulebook: Rulebook, type: str) -> bool:
    """Whether a message is about an earlier request, and carries that one's id."""
    return any(kind.follows for kind in kinds_by_message(rulebook).get(type, ()))


def kind_of(market: State, sender: str, type: str, fields: Fields) -> Kind:
    kinds = kinds_by_message(market.rulebook)[type]
    if kinds[0].follows:
        return followups.kind_of(market, sender, kinds[0], fields)
    for kind in kinds:
        if kind.request_type == fields.get("RequestType"):
            return kind
    return kinds[0]
