"""`ebtsim.Market`, which runs a market in memory for a Python program."""

import warnings
from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date, datetime
from os import PathLike
from pathlib import Path
from typing import Any

from ebtsim.files.dates import parse_moment
from ebtsim.market import Act, Consumer, Core, Definition, Message, Receive, Refused, Step, Transaction
from ebtsim.market.population import with_addresses
from ebtsim.marketfile.loader import Source, load_definition, market_document
from ebtsim.rulebook.calendar import START_OF_DAY


class ActResult(list[Message]):
    """The messages that an act caused, with the id of the transaction that it started or concerned."""

    transaction_id: str | None = None


def act_input(name: str, by: str, arguments: Mapping[str, Any]) -> Act:
    """Builds an act from Python values. An argument that is None is left out."""
    return Act(name, by, {key: _as_text(value) for key, value in arguments.items() if value is not None})


def _as_text(value: object) -> str:
    if isinstance(value, list | tuple):
        return " ".join(map(str, value))
    return value.isoformat() if isinstance(value, date) else str(value)


def find_consumer(core: Core, account: str) -> Consumer:
    consumer = core.consumer(core.definition.account_number(str(account)))
    if consumer is None:
        raise KeyError(f"there is no account {account}")
    return with_addresses(consumer)


def find_transaction(core: Core, transaction_id: str) -> Transaction:
    """Returns a copy of a transaction, so that the caller cannot change the market through it."""
    if transaction_id not in core.transactions:
        raise KeyError(f"there is no transaction {transaction_id}")
    found = core.transactions[transaction_id]
    return replace(found, details=dict(found.details))


class Market:
    """The MSSL, with a clock that moves only when told. Each call returns the messages that it sends.

    The market's warnings, such as that a year's holidays are estimates, come as Python warnings.
    """

    def __init__(self, definition: Definition) -> None:
        self._core, opening = Core.open(definition)
        self._messages([opening])

    @classmethod
    def load(
        cls,
        source: Source = "standard",
        *,
        start: str | date | None = None,
        readings: Mapping[str, str | int] | None = None,
        rules: str | PathLike[str] | None = None,
    ) -> "Market":
        """Opens a market from a file, a shipped market's name or a dict. Raises `InputError` if it cannot be used."""
        chosen = {name: str(value) for name, value in (readings or {}).items()}
        overlay = None if rules is None else Path(rules)
        return cls(load_definition(*market_document(source), start=start, readings=chosen, rules=overlay))

    @property
    def now(self) -> datetime:
        return self._core.now

    def receive(self, sender: str, type: str, body: str | bytes) -> list[Message]:
        """Handles a message from a participant. A bad message raises nothing, and gets a failing reply."""
        sender = self._core.definition.participant_id(str(sender or ""))
        return self._messages([self._core.apply(Receive(sender, type or "", body or ""))])

    def advance(self, to: date | str) -> list[Message]:
        """Moves the clock and fires what falls due. A bare date means 00:00:01."""
        return self._messages(self._core.advance(parse_moment(to, START_OF_DAY)))

    def act(self, act: str, by: str, **arguments: Any) -> ActResult:
        """Does something off the bus. Raises `Refused` if the rules do not allow it."""
        step = self._core.apply(act_input(act, by, arguments))
        if step.reasons:
            raise Refused(step.reasons)
        result = ActResult(self._messages([step]))
        result.transaction_id = step.transaction_id or None
        return result

    def consumer(self, account: str) -> Consumer:
        """Returns a consumer as it stands now. Raises KeyError if there is none."""
        return find_consumer(self._core, account)

    def transaction(self, transaction_id: str) -> Transaction:
        """Returns a copy of a transaction as it stands now. Raises KeyError if there is none."""
        return find_transaction(self._core, transaction_id)

    @staticmethod
    def _messages(steps: Iterable[Step]) -> list[Message]:
        messages, notes = [], []
        for step in steps:
            messages += step.messages
            notes += step.notes
        for note in notes:
            if note.kind == "warning":
                warnings.warn(note.text, stacklevel=3)
        return messages
