"""Holds a market's tables and the step that is under way, with the methods that change them."""

from collections.abc import Iterator
from datetime import date, datetime
from functools import lru_cache
from typing import Any, Generic, TypeVar

from ebtsim.datafiles.prices import Series
from ebtsim.market.data.portfolios import Portfolios
from ebtsim.market.data.records import ConsumerHistory, DayReadings, Ledger
from ebtsim.market.definition import Definition
from ebtsim.market.records import Awaited, Consumer, Facility, Participant, Timer, Transaction
from ebtsim.market.steps import Advance, Input, Message, Note, Reason, Step
from ebtsim.market.timers import Agenda
from ebtsim.rulebook.calendar import END_OF_DAY, at
from ebtsim.rulebook.rows import Side
from ebtsim.wire import Codec, Fields

R = TypeVar("R")

SKIPPED = "skipped"
"""The counter that holds the highest number that must not be used."""

RECORD_TYPES: dict[str, Any] = {
    "participants": Participant,
    "facilities": Facility,
    "consumers": Consumer,
    "transactions": Transaction,
    "timers": Timer,
    "counters": int,
    "answered": bool,
    "backlogged": bool,
    "past": tuple[ConsumerHistory, ...],
    "corrections": dict[date, DayReadings],
    "failing_reads": str,
    "prices": dict[str, Series],
    "ledgers": Ledger,
    "billed_until": date,
}
"""Every table, with the type that its records are stored and read back as."""


class Table(dict[str, R], Generic[R]):
    """A dict of records. Write to it only with `put`, which records the change in the step so that it can be undone."""

    def __init__(self, name: str, state: "State") -> None:
        self._name, self._state = name, state
        state.tables[name] = self

    def put(self, key: str, record: R | None) -> None:
        self._state.undo.append((self, key, self.get(key)))
        self._state.step.changes.append((self._name, key, record))
        self.restore(key, record)

    def restore(self, key: str, record: R | None) -> None:
        if record is None:
            self.pop(key, None)
        else:
            self[key] = record


class State:
    def __init__(self, definition: Definition, now: datetime) -> None:
        self.definition = definition
        self.rulebook = definition.rulebook
        self.readings = self.rulebook.values
        self.calendar = definition.calendar
        self.codec = Codec.of(self.rulebook)
        self.now = now
        self.step = Step(now, None)
        self.undo: list[tuple[Table[Any], str, Any]] = []

        self.tables: dict[str, Table[Any]] = {}
        self.participants = Table[Participant]("participants", self)
        self.facilities = Table[Facility]("facilities", self)
        self.changed_consumers = Table[Consumer]("consumers", self)
        self.transactions = Table[Transaction]("transactions", self)
        self.timers = Table[Timer]("timers", self)
        self.counters = Table[int]("counters", self)
        self.answered = Table[bool]("answered", self)
        """The invalid acknowledgements that have had their one reply."""
        self.backlogged = Table[bool]("backlogged", self)
        self.past = Table[tuple[ConsumerHistory, ...]]("past", self)
        """How each consumer stood before each change, by account."""
        self.corrections = Table[dict[date, DayReadings]]("corrections", self)
        self.failing_reads = Table[str]("failing_reads", self)
        self.prices = Table[dict[str, Series]]("prices", self)
        self.ledgers = Table[Ledger]("ledgers", self)
        self.billed_until = Table[date]("billed_until", self)
        self.participants.update({found.id: found for found in definition.participants})
        self.facilities.update({found.name: found for found in definition.facilities})

        self.agenda = Agenda(self.transactions, self.timers)
        self._pending: dict[str, dict[str, None]] = {}
        # A step looks its consumer up several times, and generating a made-up one is slow.
        self._as_defined = lru_cache(maxsize=1)(definition.consumer)
        # The notices that are sent to a party in one second share one record of what it owes.
        self._awaiting = lru_cache(maxsize=16)(self._awaited_for)
        self.portfolios = Portfolios(definition)

    # Steps

    def begin(self, input: Input | Advance | None) -> Step:
        self.step = Step(self.now, input)
        self.undo.clear()
        return self.step

    def roll_back(self) -> None:
        """Undoes every change of the step that was begun last."""
        for table, key, record in reversed(self.undo):
            table.restore(key, record)
        self.index()

    def index(self) -> None:
        """Rebuilds the list of what is pending and the agenda from the tables."""
        self._pending.clear()
        for transaction in sorted(self.transactions.values(), key=lambda found: found.number):
            self._track(transaction)
        self.agenda.rebuild()

    def note(self, kind: str, text: str, transaction_id: str = "", party: str = "") -> None:
        self.step.notes.append(Note(kind, text, transaction_id, party))

    def next_number(self, counter: str) -> int:
        last = self.counters.get(counter, self.definition.first_number - 1)
        number = max(last, self.counters.get(SKIPPED, 0)) + 1
        self.counters.put(counter, number)
        return number

    # Parties

    def party_of_type(self, type: str) -> Participant | None:
        """Returns the MSSL, EBS or the EMC. A market has at most one of each."""
        return next((found for found in self.participants.values() if found.type == type), None)

    def side(self, party: str | None, demand_response: bool = False) -> Side | None:
        """Returns a party's type as the manual's tables name it, where the EMC stands for a DMP or a DDRA."""
        found = self.participants.get(party or "")
        if found is None:
            return None
        if found.type == "EMC":
            return "DDRA" if demand_response else "DMP"
        return found.type

    def consumer(self, account: str | None) -> Consumer | None:
        return (self.changed_consumers.get(account) or self._as_defined(account)) if account else None

    def consumer_of(self, transaction: Transaction) -> Consumer:
        consumer = self.consumer(transaction.account)
        assert consumer is not None
        return consumer

    def consumer_by_ebs_account(self, number: str) -> Consumer | None:
        return self.consumer(self.definition.account_of(number))

    def consumers(self, made_up: bool = True) -> Iterator[Consumer]:
        """Yields every consumer as it stands now. With `made_up` false, it skips made-up ones that never changed."""
        listed, changed = self.definition.listed, self.changed_consumers
        yield from (changed.get(account, consumer) for account, consumer in listed.items())
        if made_up:
            others = (found for found in self.definition.population or () if found.account not in listed)
            yield from (changed.get(found.account, found) for found in others)
        else:
            yield from (changed[account] for account in sorted(changed) if account not in listed)

    def change_consumer(self, consumer: Consumer, **changes: Any) -> None:
        before = ConsumerHistory(self.now, *(getattr(consumer, name) for name in ConsumerHistory._fields[1:]))
        self.past.put(consumer.account, (*self.past.get(consumer.account, ()), before))
        self.changed_consumers.put(consumer.account, consumer._replace(**changes))

    def consumers_changed(self) -> list[str]:
        """Returns the accounts that have changed so far in this step, in order."""
        return list(dict.fromkeys(key for table, key, _ in self.step.changes if table == "consumers"))

    # Names, for sentences

    def party_name(self, party: str | None) -> str:
        found = self.participants.get(party or "")
        return found.label if found else party or "nobody"

    def consumer_name(self, account: str | None) -> str:
        found = self.consumer(account)
        return found.label if found else f"account {account}"

    def transaction_name(self, transaction: Transaction) -> str:
        """Returns words such as "account closure 9300000001:000001 of Tan (account 9301000001)"."""
        named = f"{self.rulebook.kinds[transaction.kind].name} {transaction.id}"
        if transaction.account:
            return f"{named} of {self.consumer_name(transaction.account)}"
        if facility := transaction.details.get("LoadFacility"):
            return f'{named} of "{facility}"'
        return f"{named} of {self.party_name(transaction.current)}" if transaction.current else named

    # Transactions

    def pending(self, subject: str) -> list[Transaction]:
        """Returns what is pending for an account, a facility or an aggregator, in the order of acceptance."""
        ids = self._pending.get(subject)
        return [self.transactions[found] for found in ids] if ids else []

    def keep(self, transaction: Transaction) -> None:
        """Stores a transaction, and updates what is pending and what is due."""
        before = self.transactions.get(transaction.id)
        self.transactions.put(transaction.id, transaction)
        self._track(transaction)
        self.agenda.follow(transaction, before)

    def _track(self, transaction: Transaction) -> None:
        subject = transaction.subject
        if transaction.outcome == "pending":
            self._pending.setdefault(subject, {})[transaction.id] = None
        elif transaction.id in self._pending.get(subject, ()):
            del self._pending[subject][transaction.id]

    # Time

    def last_day_of(self, period: str, start: date | None = None) -> date:
        """Returns the last day of a period in rules/periods.yaml that starts today, or on `start`."""
        return self.calendar.business_day(
            start or self.now.date(), self.rulebook.periods[period].business_days
        )

    def end_of(self, period: str) -> datetime:
        return at(self.last_day_of(period), END_OF_DAY)

    def set_timer(self, due: datetime, kind: str, note: str) -> None:
        timer = Timer(max(due, self.now), self.next_number("timers"), kind, note)
        self.timers.put(str(timer.number), timer)
        self.agenda.add(timer)

    # Messages

    def send(self, to: str, type: str, fields: Fields, reasons: list[Reason], account: str | None) -> None:
        body = self.codec.write(type, fields)
        self.step.messages.append(
            Message(to, type, body, self.now, fields["TransactionId"], reasons, account)
        )

    def notify(
        self,
        transaction: Transaction,
        to: str,
        type: str,
        fields: Fields | None = None,
        reason: Reason | None = None,
        holds_up: bool = False,
    ) -> None:
        """Sends a notice about a transaction that is being changed, and awaits its acknowledgement."""
        fields = {"TransactionId": transaction.id, **(fields or {})}
        self.send(to, type, fields, [reason] if reason else [], transaction.account)
        transaction.awaited += self._awaiting(to, type, self.now, holds_up)

    def _awaited_for(self, party: str, notice: str, now: datetime, holds_up: bool) -> tuple[Awaited]:
        answer = self.rulebook.messages[notice].answered_by or ""
        return (Awaited(party, answer, notice, now, self.end_of("acknowledge"), holds_up),)
