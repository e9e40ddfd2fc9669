"""Resolves a scenario's aliases, transaction names and dates in a running market."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date, datetime, time

from ebtsim.compose import ACCOUNT_ELEMENTS, PARTY_ELEMENTS
from ebtsim.files import InputError, Problem, nearest
from ebtsim.files.dates import show_day, show_moment
from ebtsim.files.problems import quoted
from ebtsim.market import Core, Definition
from ebtsim.market.records import by_name
from ebtsim.rulebook.calendar import START_OF_DAY, at
from ebtsim.scenario.dates import ANCHORS, MIDNIGHT, When, parse_when
from ebtsim.scenario.schema import Raw, ScenarioStep
from ebtsim.wire import write_time

INSTANTS = ("action_date", "requested_date", "received", "period_ends")
STARTS = ("now", "start", *ANCHORS)
RECURRING = tuple(word for word in ANCHORS if word.startswith("next_"))
"""In `advance`, an occurrence of these is passed over if it would take the clock back."""
ID_ELEMENTS = ("TransactionId", "HeaderTransactionId")
DAY_ELEMENTS = ("PeriodFrom", "PeriodTo")
DATE_ELEMENTS = ("ActionDate", "NextInvoiceDate", "ReadingDate", *DAY_ELEMENTS)

_VALUE = re.compile(r"\$\{([^{}]*)\}")


class Unresolved(ValueError):
    """Raised for an alias, name or date that the market or the scenario does not have."""


@contextmanager
def errors_at(step: ScenarioStep, *where: str | int) -> Iterator[None]:
    """Turns a ValueError into an InputError that points at this part of the step in its file."""
    try:
        yield
    except InputError:
        raise
    except (ValueError, OverflowError) as error:
        raise InputError(Problem(str(error), step.place(*where))) from None


@dataclass
class Names:
    """Resolves the words of one scenario, and remembers the names that its steps give to transactions."""

    written_for: Definition
    """The scenario's own market, which its aliases belong to."""
    start: datetime
    stand_ins: dict[str, str] = field(default_factory=dict)
    """In a certification: for each of its own parties, accounts and facilities, the one that takes its place."""
    transactions: dict[str, str] = field(default_factory=dict)
    """The transaction id for each `as` name."""
    used: dict[str, None] = field(default_factory=dict)
    """The parties, accounts and facilities that the steps have named so far, in order."""

    def party(self, word: str) -> str:
        if word.isdigit() or not word:
            return self.stand_in(word)
        known = by_name(self.written_for.participants)
        if word.lower() not in known and (account := self.written_for.account_number(word)).isdigit():
            return self.stand_in(account)  # a consumer that becomes a DMP has its account number as its id
        if word.lower() not in known:
            raise Unresolved(f"the market has no participant {quoted(word)}.{nearest(word, known)}")
        return self.stand_in(known[word.lower()].id)

    def account(self, word: str) -> str:
        number = self.written_for.account_number(word)
        if number and not number.isdigit():
            aliases = [found.alias for found in self.written_for.consumers if found.alias]
            raise Unresolved(f"the market has no consumer {quoted(word)}.{nearest(word, aliases)}")
        return self.stand_in(number)

    def stand_in(self, own: str) -> str:
        self.used[own] = None
        return self.stand_ins.get(own, own)

    def transaction(self, word: str) -> str:
        """Returns the id for an `as` name. A word that starts with a digit or has a colon is an id already."""
        if word in self.transactions:
            return self.transactions[word]
        if word[:1].isdigit() or ":" in word:
            return word
        hint = nearest(word, self.transactions)
        raise Unresolved(f'no earlier step has "as: {word}".{hint}')

    def alias(self, party: str) -> str:
        """Returns a party's alias in the scenario's own market, or else its id."""
        own = next((own for own, bound in self.stand_ins.items() if bound == party), party)
        listed = next((found for found in self.written_for.participants if found.id == own), None)
        record = listed or self.written_for.consumer(own)
        return (record and record.alias) or party

    def moment(self, core: Core, text: str, bare: time = MIDNIGHT) -> datetime:
        """Works out a date. One that names only a day gets the time of day `bare`."""
        when = parse_when(text)
        found = self._counted(core, when, core.now.date())
        return found if when.is_exact else at(found.date(), bare)

    def clock_target(self, core: Core, text: str) -> datetime:
        """Works out the date of an `advance` step."""
        when, after = parse_when(text), core.now.date()
        if isinstance(when.start, date) and not when.is_exact:
            return self.moment(core, text, START_OF_DAY)
        while (found := self._counted(core, when, after)) < core.now and when.start in RECURRING:
            after = self._start(core, when.start, after).date()
        return found

    def wire_text(self, core: Core, element: str, written: str | Raw | None) -> str | None:
        """Returns the text to put in an element, with any alias, transaction name or date resolved."""
        if not isinstance(written, str):
            return written.raw if written else None
        text = self.filled(core, written)
        if element in DATE_ELEMENTS and text.strip() and not text.isdigit():
            return write_time(self.moment(core, text))[: 8 if element in DAY_ELEMENTS else None]
        if element in PARTY_ELEMENTS:
            return self.party(text)
        if element in ACCOUNT_ELEMENTS:
            number = self.account(text)
            consumer = core.consumer(number) if element == "EBSAccountNumber" and not text.isdigit() else None
            return consumer.ebs_account if consumer else number
        if element == "LoadFacility":
            return self.stand_in(text)
        return self.transactions.get(text, text) if element in ID_ELEMENTS else text

    def body(self, core: Core, written: str | Raw) -> str:
        """Returns the text to send for a step's `body`."""
        return written.raw if isinstance(written, Raw) else self.filled(core, written)

    def filled(self, core: Core, text: str) -> str:
        """Returns the text with each ${...} replaced by its value."""
        return _VALUE.sub(lambda found: self._value(core, found[1].strip()), text) if "$" in text else text

    def instant(self, core: Core, name: str, attribute: str) -> datetime:
        found = getattr(core.transactions.get(self.transaction(name)), attribute, None)
        if not isinstance(found, datetime):
            raise Unresolved(f"the transaction {name} has no {attribute} at this step")
        return found

    def attribute(self, core: Core, name: str, attribute: str) -> object:
        record = core.transactions.get(self.transactions[name])
        if record is None:
            raise Unresolved(f"the MSSL has no transaction for {name}, as when its message was ill-formed")
        return _attribute(record, name, attribute)

    def _value(self, core: Core, words: str) -> str:
        name, dot, attribute = words.partition(".")
        if not dot and name in self.transactions:
            return self.transactions[name]
        if not dot or not attribute.isidentifier() or attribute in INSTANTS:
            moment = self.moment(core, words)
            return show_moment(moment) if parse_when(words).is_exact else show_day(moment.date())
        if name in self.transactions:
            return (
                self.transactions[name] if attribute == "id" else str(self.attribute(core, name, attribute))
            )
        consumer = self.written_for.account_number(name) != name and attribute not in ("id", "type")
        record = core.consumer(self.account(name)) if consumer else core.participants.get(self.party(name))
        return str(_attribute(record, name, attribute))

    def _counted(self, core: Core, when: When, after: date) -> datetime:
        return when.counted_from(self._start(core, when.start, after), core.calendar)

    def _start(self, core: Core, start: str | date, after: date) -> datetime:
        if isinstance(start, date):
            return at(start, MIDNIGHT)
        name, dot, attribute = start.partition(".")
        if dot and attribute not in INSTANTS:
            raise Unresolved(
                f"a transaction's dates are {', '.join(INSTANTS)}, and {quoted(attribute)} is none of them."
                f"{nearest(attribute, INSTANTS)}"
            )
        if dot:
            return self.instant(core, name, attribute)
        if start not in STARTS:
            raise Unresolved(
                f"{quoted(start)} is not a date. A date starts with an offset such as +5bd, a day such as "
                f"2025-03-11, NAME.action_date, or {', '.join(STARTS)}.{nearest(start, STARTS)}"
            )
        if start in ("now", "start"):
            return core.now if start == "now" else self.start
        day = ANCHORS[start](after, core.calendar)
        if day is None:
            raise Unresolved(f"the market's calendar has no {start} after {show_day(after)}")
        return at(day, core.now.time())


def _attribute(record: object, name: str, attribute: str) -> object:
    known = list(getattr(type(record), "__annotations__", ()))
    if attribute not in known:
        raise Unresolved(f"{name} has no {quoted(attribute)}.{nearest(attribute, known)}")
    return getattr(record, attribute)
