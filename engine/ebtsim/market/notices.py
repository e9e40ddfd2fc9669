"""Who is told what, by rules/notices.yaml and rules/terminations.yaml."""

from functools import lru_cache

from ebtsim.market.records import Transaction
from ebtsim.market.state import State
from ebtsim.rulebook import Rulebook
from ebtsim.rulebook.rows import Notice

Facts = tuple[str, str | None, str | None, str, str]


def due_notices(market: State, transaction: Transaction, message: str) -> list[Notice]:
    """The rows that call for a Change Pending or a Change Complete."""
    return _notice_rows(market.rulebook, message, _facts(transaction))


def recipients(market: State, transaction: Transaction, message: str) -> list[str]:
    roles: list[str] = []
    for row in due_notices(market, transaction, message):
        market.step.reached.append(f"notices:{row.id}")
        roles += row.notify
    return _parties(transaction, roles)


def termination_recipients(market: State, transaction: Transaction) -> list[str]:
    assert transaction.termination is not None
    by, facts = transaction.termination.by, _facts(transaction)
    row = next(
        row for row in market.rulebook.terminations.values() if row.by in (by, None) and _fits(row, facts)
    )
    market.step.reached.append(f"terminations:{row.id}")
    if "consumer" in row.notify:
        market.note("off-the-bus", "The consumer is told of the termination.", transaction.id)
    return [
        party for party in _parties(transaction, list(row.notify)) if party != transaction.termination.party
    ]


@lru_cache(maxsize=4096)
def _notice_rows(rulebook: Rulebook, message: str, facts: Facts) -> list[Notice]:
    return [row for row in rulebook.notices.values() if row.message == message and _fits(row, facts)]


def _facts(found: Transaction) -> Facts:
    return found.kind, found.current_side, found.new_side, found.initiated, found.account_status


def _fits(row: Notice, facts: Facts) -> bool:
    wanted = row.kinds, row.from_, row.to, row.initiated, row.account
    return row.enabled and all(
        not values or fact in values for fact, values in zip(facts, wanted, strict=True)
    )


def _parties(transaction: Transaction, roles: list[str]) -> list[str]:
    parties = {
        "current": transaction.current,
        "current*": transaction.current if transaction.warned else None,
        "new": transaction.new,
        "sender": transaction.sender,
    }
    return list(dict.fromkeys(filter(None, map(parties.get, roles))))
