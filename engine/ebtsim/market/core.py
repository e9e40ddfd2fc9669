"""The entry point of a market. It takes inputs and returns steps."""

from collections.abc import Callable, Iterable, Iterator
from datetime import date, datetime, timedelta
from typing import Any

from ebtsim.files.dates import show_time
from ebtsim.market import acts, effects, inbound, lifecycle
from ebtsim.market.data import schedules
from ebtsim.market.definition import Definition
from ebtsim.market.kinds import kind_of
from ebtsim.market.records import Timer, Transaction
from ebtsim.market.request import Request
from ebtsim.market.state import SKIPPED, State
from ebtsim.market.steps import Act, Advance, Backlog, Input, Reason, Receive, Refused, SkipNumbers, Step
from ebtsim.market.timers import PERIOD_END, REMINDER, TIMER, Due
from ebtsim.market.validation import allowed_days
from ebtsim.wire import Fields

SECOND = timedelta(seconds=1)
DATES_IN_USE = timedelta(days=90)
"""How far ahead an action date may be, and so how early the warning about a year's estimated holidays comes."""


def _remind(market: State, timer: Timer) -> None:
    market.step.reminder = timer.note


TIMERS: dict[str, Callable[[State, Timer], None]] = {
    "reminder": _remind,
    schedules.TIMER_KIND: schedules.send_due_files,
}


class Core(State):
    """One market. If a call raises, the market is left as it was before the step that failed."""

    @classmethod
    def open(cls, definition: Definition) -> tuple["Core", Step]:
        """Returns a new market, and the step that opens it."""
        core = cls.restore(definition, definition.start, ())
        step = core.begin(Advance(core.now))
        core._warn_of_estimates(core.now.year)
        _warn_of_unlisted_dmps(core)
        _warn_of_dmps_supplied_by_others(core)
        schedules.begin(core)
        return core, step

    @classmethod
    def restore(
        cls, definition: Definition, now: datetime, records: Iterable[tuple[str, str, Any]]
    ) -> "Core":
        """Rebuilds a market from its stored records. No rule is run."""
        core = cls(definition, now)
        for table, key, record in records:
            core.tables[table].restore(key, record)
        core.index()
        return core

    def apply(self, input: Input) -> Step:
        step = self.begin(input)
        try:
            if isinstance(input, Receive):
                inbound.receive(self, input)
            elif isinstance(input, Act):
                acts.perform(self, input)
            elif isinstance(input, Backlog):
                self.backlogged.put(input.party, input.over_limit or None)
            elif isinstance(input, SkipNumbers):
                self.counters.put(SKIPPED, input.last)
            else:
                self.set_timer(input.at, "reminder", input.note)
        except BaseException:
            self.roll_back()
            raise
        return step

    def reasons_against(self, input: Receive | Act) -> list[Reason]:
        """Returns why the input would be rejected if it came now. The market is left as it is."""
        last_step, self.step = self.step, Step(self.now, input)
        try:
            if isinstance(input, Receive):
                return inbound.reasons_against(self, input)
            return acts.reasons_against(self, input)
        finally:
            self.step = last_step

    def advance(self, to: datetime) -> Iterator[Step]:
        """Moves the clock. Yields a step for each thing that falls due, and then one for the move itself.

        Inputs may be applied between the steps.
        """
        if to < self.now:
            text = f"The clock never goes back. It stands at {show_time(self.now)}, which is after {show_time(to)}."
            raise Refused([Reason("clock-forwards", "2", text)])
        if to.date() > self.calendar.last_day:
            text = f"This market's calendar ends on {self.calendar.last_day}. Choose a time up to that day."
            raise Refused([Reason("clock-limit", "2", text)])
        return self._advance(to)

    def fire_next(self, until: datetime) -> Step | None:
        """Moves the clock to the first thing that falls due by `until`, if any, and returns its step."""
        due = self.agenda.first()
        if due is None or not due.falls_by(until):
            return None
        self.agenda.drop_first()
        before, self.now = self.now, max(self.now, due.at)
        step = self.begin(None)
        try:
            if due.rank in (TIMER, REMINDER):
                timer = self.timers[due.key]
                self.timers.put(due.key, None)
                TIMERS[timer.kind](self, timer)
            else:
                transaction = self.transactions[due.key]
                step.transaction_id, step.account = transaction.id, transaction.account
                lifecycle.wake(self, transaction, due.rank)
        except BaseException:
            self.roll_back()
            self.now = before
            raise
        return step

    def first_due(self) -> Due | None:
        """Returns the next thing that will fall due, which may be the end of a period."""
        return self.agenda.first()

    def abandon(self, due: Due) -> None:
        """Stops a timer that raised from firing again in this process, since it would stop the clock for good."""
        self.agenda.abandoned.add(due)

    @property
    def last_number(self) -> int:
        """The highest number that the market has used in an id or an invoice number."""
        return max(self.definition.first_number - 1, *self.counters.values(), 0)

    def changes_of(self, transaction: Transaction) -> dict[str, str | None]:
        """Returns the consumer's attributes that a transaction sets, if and when it takes effect."""
        return effects.changes_of(self, transaction)

    def next_due(self) -> datetime | None:
        """Returns the earliest time that the clock could move to and have something happen."""
        due = self.agenda.first()
        if due is None:
            return None
        return due.at + SECOND if due.rank == PERIOD_END else due.at

    def allowed_days(self, sender: str, type: str, fields: Fields) -> list[date]:
        """Returns the action dates on which a message that is sent now would pass its date rules."""
        return list(self.each_allowed_day(sender, type, fields))

    def each_allowed_day(self, sender: str, type: str, fields: Fields) -> Iterator[date]:
        """Yields those dates in order, and works each out only when it is asked for."""
        kind = kind_of(self, sender, type, fields)
        return allowed_days(Request.from_message(self, kind, sender, fields.get("TransactionId", ""), fields))

    def days_that_were_allowed(self, transaction: Transaction) -> list[date]:
        """Returns the action dates that a request could have had when it was sent. An act has no such list."""
        kind = self.rulebook.kinds[transaction.kind]
        if transaction.sender is None or transaction.account is None:
            return []
        fields = {"AccountNumber": transaction.account} | transaction.details
        request = Request.from_message(self, kind, transaction.sender, transaction.id, fields)
        request.today, request.new = transaction.received.date(), transaction.new
        return list(allowed_days(request))

    def _advance(self, to: datetime) -> Iterator[Step]:
        unwarned = (self.now + DATES_IN_USE).year + 1
        while step := self.fire_next(to):
            yield step
        self.now = to
        step = self.begin(Advance(to))
        self._warn_of_estimates(unwarned)
        yield step

    def _warn_of_estimates(self, first_year: int) -> None:
        for year in range(first_year, (self.now + DATES_IN_USE).year + 1):
            if text := self.calendar.warning(year):
                self.note("warning", text)


def _warn_of_unlisted_dmps(market: State) -> None:
    """Warns if the market file has the EMC supply consumers that it does not list as DMPs."""
    emc, population = market.party_of_type("EMC"), market.definition.population
    if emc is None:
        return
    supplied = (consumer for consumer in market.definition.consumers if consumer.supplier == emc.id)
    unlisted = [consumer.label for consumer in supplied if market.side(consumer.account) != "DMP"]
    if population and any(supply.supplier == emc.id for supply in population.supplies):
        unlisted.append("some of the made-up population")
    if unlisted:
        others = f", and {len(unlisted) - 1} more" if len(unlisted) > 1 else ""
        text = (
            f"The EMC supplies consumers that are not listed as DMPs: {unlisted[0]}{others}. They get no usage "
            "files or invoices, and cannot send. To make one a DMP, add a participant of the type DMP "
            "whose id is its account number [reading dmp-standing]."
        )
        market.note("warning", text)


def _warn_of_dmps_supplied_by_others(market: State) -> None:
    for party in market.participants.values():
        consumer = market.consumer(party.id) if party.type == "DMP" else None
        if consumer and market.side(consumer.supplier) != "DMP":
            text = (
                f"{consumer.label} is listed as a DMP, so it can send, but its supplier is "
                f"{market.party_name(consumer.supplier)}. Make the EMC its supplier, or take it out of "
                "the participants [reading dmp-standing]."
            )
            market.note("warning", text)
