"""Finds the row of rules/kinds.yaml that a message belongs to."""

from functools import lru_cache

from ebtsim.market.records import Transaction
from ebtsim.market.request import accepted
from ebtsim.market.state import State
from ebtsim.rulebook import Rulebook
from ebtsim.rulebook.rows import Kind
from ebtsim.wire import Fields


@lru_cache(maxsize=64)
def kinds_by_message(rulebook: Rulebook) -> dict[str, list[Kind]]:
    """Returns the kinds of each message type that participants send, in the table's order."""
    found: dict[str, list[Kind]] = {}
    for kind in rulebook.kinds.values():
        if kind.message:
            found.setdefault(kind.message, []).append(kind)
    return found


def is_follow_up(rulebook: Rulebook, type: str) -> bool:
    """Says whether a message type is about an earlier request, and so carries that request's id."""
    return any(kind.follows for kind in kinds_by_message(rulebook).get(type, ()))


def kind_of(market: State, sender: str, type: str, fields: Fields) -> Kind:
    """Returns the last kind of this message type that fits the message, or else the first."""
    kinds = kinds_by_message(market.rulebook)[type]
    for kind in kinds[:0:-1]:
        if kind.follows:
            if _fits(market, kind, sender, accepted(market, fields.get("TransactionId", ""))):
                return kind
        elif kind.request_type == fields.get("RequestType"):
            return kind
    return kinds[0]


def _fits(market: State, follow_up: Kind, sender: str, transaction: Transaction | None) -> bool:
    if transaction is None:
        return follow_up.demand_response and market.side(sender) == "DRA"
    invited = transaction.meter_ready or market.readings["early-ami-date"] == "any-time"
    return (
        (not follow_up.about or transaction.kind in follow_up.about)
        and (not follow_up.demand_response or market.rulebook.kinds[transaction.kind].demand_response)
        and (not follow_up.party or sender == getattr(transaction, follow_up.party))
        and (not follow_up.when_meter_ready or (transaction.awaits_ami_meter and invited))
    )
