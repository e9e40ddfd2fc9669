"""Works out who gets each notice, by rules/notices.yaml and rules/terminations.yaml."""

from collections.abc import Iterable
from functools import lru_cache

from ebtsim.market.records import DEFAULT_SUPPLY, Transaction
from ebtsim.market.state import State
from ebtsim.rulebook import Rulebook
from ebtsim.rulebook.rows import Notice

Facts = tuple[str, str | None, str | None, str, str]
"""A transaction's kind, current side, new side, initiator and account status, which the rows choose by."""


def is_due(market: State, transaction: Transaction, message: str) -> bool:
    """Says whether a party on the bus is to get this message, which is Change Pending or Change Complete."""
    rows = _notice_rows(market.rulebook, message, _facts(transaction))
    return any(_on_the_bus(market, transaction, role) for row in rows for role in row.notify)


def recipients(market: State, transaction: Transaction, message: str) -> list[str]:
    roles: list[str] = []
    for row in _notice_rows(market.rulebook, message, _facts(transaction)):
        market.step.reached.append(f"notices:{row.id}")
        roles += row.notify
    return _parties(market, transaction, roles, message)


def termination_recipients(market: State, transaction: Transaction) -> list[str]:
    ended = transaction.termination
    assert ended is not None
    row = termination_row(market.rulebook, _facts(transaction), ended.by)
    if row is None:
        return []
    market.step.reached.append(f"terminations:{row.id}")
    return [
        party for party in _parties(market, transaction, row.notify, "termination") if party != ended.party
    ]


def termination_row(rulebook: Rulebook, facts: Facts, by: str) -> Notice | None:
    """Returns the first row that fits."""
    return next(
        (row for row in rulebook.terminations.values() if row.by in (by, None) and fits(row, facts)), None
    )


def fits(row: Notice, facts: Facts) -> bool:
    wanted = row.kinds, row.from_, row.to, row.initiated, row.account
    return row.enabled and all(
        not values or fact in values for fact, values in zip(facts, wanted, strict=True)
    )


@lru_cache(maxsize=4096)
def _notice_rows(rulebook: Rulebook, message: str, facts: Facts) -> list[Notice]:
    return [row for row in rulebook.notices.values() if row.message == message and fits(row, facts)]


def _facts(found: Transaction) -> Facts:
    return found.kind, found.current_side, found.new_side, found.initiated, found.account_status


def _parties(market: State, transaction: Transaction, roles: Iterable[str], news: str) -> list[str]:
    """Returns the ids of those who have these roles. The consumer is told off the bus, which is only noted."""
    parties = []
    for role in roles:
        if role == "consumer":
            text = f"The consumer, {market.consumer_name(transaction.account)}, is told of the {news}."
            market.note("off-the-bus", text, transaction.id)
        elif (party := _on_the_bus(market, transaction, role)) and party not in parties:
            parties.append(party)
    return parties


def _on_the_bus(market: State, transaction: Transaction, role: str) -> str | None:
    """Returns the id of the party in a role, if it is to be sent a notice. The MSSL and EBS never are."""
    if role == "consumer" or (role == "current*" and not transaction.warned):
        return None
    party: str | None = getattr(transaction, role.removesuffix("*"))
    return None if market.side(party) in DEFAULT_SUPPLY else party
