"""Moves transactions from state to state, with one `transitions` machine for each kind.

The machines are built from rules/lifecycles.yaml and rules/states.yaml. This module only fires events.
"""

from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

import transitions
from transitions import EventData, Machine

from ebtsim.files.dates import show_day
from ebtsim.market.conflicts import Displaced
from ebtsim.market.lifecycle_actions import CALLBACKS, Callback
from ebtsim.market.records import Awaited, Termination, Transaction
from ebtsim.market.state import State
from ebtsim.market.timers import PERIOD_END
from ebtsim.rulebook import Rulebook
from ebtsim.rulebook.rows import Transition

FIRST_STATE = "received"


class _LeanTransition(transitions.Transition):
    """Skips the hooks that no lifecycle uses. Calling and logging them would take a tenth of a request's time."""

    def execute(self, event_data: EventData) -> bool:
        market, transaction = event_data.args
        for condition in self.conditions:
            if not condition.func(market, transaction):  # type: ignore[operator]
                return False
        for callback in self.before:
            callback(market, transaction)  # type: ignore[operator]
        transaction.state = self.dest
        for callback in self.after:
            callback(market, transaction)  # type: ignore[operator]
        return True


class _LeanEvent(transitions.Event):
    """Skips the machine's queue, its hooks and its logging, for the same reason."""

    def trigger(self, model: Any, *args: Any, **kwargs: Any) -> bool:
        event_data = EventData(None, self, self.machine, model, args, kwargs)
        for transition in self.transitions.get(model.state, ()):  # noqa: SIM110 (any() is slower)
            if transition.execute(event_data):
                return True
        return False


class _Machine(Machine):
    transition_cls, event_cls = _LeanTransition, _LeanEvent


def steps_of(rulebook: Rulebook, kind: str) -> list[tuple[Transition, list[str]]]:
    """Returns a kind's rows, each with those of its `from` states that the kind can reach."""
    rows = [row for row in rulebook.lifecycles.values() if kind in row.kinds]
    reached = {FIRST_STATE}
    while more := {row.to for row in rows if reached.intersection(row.from_)} - reached:
        reached |= more
    return [(row, [state for state in row.from_ if state in reached]) for row in rows]


@lru_cache(maxsize=1024)
def machine(rulebook: Rulebook, kind: str) -> Machine:
    """Builds a kind's machine.

    Transactions are not added to it as models, because adding one costs as much as all those before it.
    Each event is fired on the transaction directly.
    """
    steps = steps_of(rulebook, kind)
    states = dict.fromkeys([FIRST_STATE, *(row.to for row, _ in steps)])
    built = _Machine(model=None, states=list(states), initial=FIRST_STATE, auto_transitions=False)
    for row, sources in steps:
        conditions = [CALLBACKS[name].function for name in row.if_]
        run = partial(_run, f"lifecycles:{row.id}", [CALLBACKS[name].function for name in row.do])
        then = partial(_trigger, event=row.then) if row.then else None
        built.add_transition(row.event, sources, row.to, conditions=conditions, before=run, after=then)  # type: ignore[arg-type]
    return built


def start(market: State, transaction: Transaction, displaced: list[Displaced] | None = None) -> None:
    """Accepts a transaction, after terminating those that it displaces."""
    if displaced:
        displace(market, displaced, transaction)
    transaction.number = market.next_number("accepted")
    _progress(market, transaction, "accept")


def displace(market: State, displaced: list[Displaced], winner: Transaction) -> None:
    for rival, termination in displaced:
        terminate(market, rival, termination._replace(displaced_by=winner.id))


def fire(market: State, transaction: Transaction, event: str | None, **changes: Any) -> None:
    """Makes a changed copy of a transaction, fires the event on the copy, and stores it in place of the original."""
    _progress(market, replace(transaction, **changes), event)


def terminate(market: State, transaction: Transaction, termination: Termination) -> None:
    fire(market, transaction, "terminate", termination=termination)


def wake(market: State, transaction: Transaction, rank: int) -> None:
    """Handles what has fallen due: the action date, or else deadlines and the end of a period."""
    if rank != PERIOD_END:
        fire(market, transaction, "action-date")
        return
    event, awaited, missed = None, list(transaction.awaited), transaction.missed
    for index, owed in enumerate(awaited):
        if not owed.late and owed.deadline <= market.now:
            _note_missed_deadline(market, transaction, owed)
            awaited[index] = owed._replace(late=True)
            missed += (awaited[index],)
            event = "deadline-missed" if owed.holds_up else event
    period_ends = transaction.period_ends
    if period_ends and period_ends <= market.now:
        event, period_ends = "period-ends", None
    fire(market, transaction, event, awaited=tuple(awaited), missed=missed, period_ends=period_ends)


def _note_missed_deadline(market: State, transaction: Transaction, owed: Awaited) -> None:
    text = (
        f"{market.party_name(owed.party)} has not sent the {owed.type} that it owes "
        f"for the {owed.notice} of {show_day(owed.since.date())}."
    )
    market.note("missed-deadline", text, transaction.id, owed.party)


def _progress(market: State, transaction: Transaction, event: str | None) -> None:
    """Fires the event, and then each event that a state's `then` names, for as long as one has an effect."""
    states = market.rulebook.states
    if event:
        _trigger(market, transaction, event)
    while (then := states[transaction.state].then) and _trigger(market, transaction, then):
        pass
    transaction.outcome = states[transaction.state].outcome
    market.keep(transaction)


def _trigger(market: State, transaction: Transaction, event: str) -> bool:
    """Says whether a row was taken. An event that has no row for the transaction's state changes nothing."""
    found = machine(market.rulebook, transaction.kind).events.get(event)
    return found is not None and found.trigger(transaction, market, transaction)


def _run(label: str, actions: list[Callback], market: State, transaction: Transaction) -> None:
    market.step.reached.append(label)
    for action in actions:
        action(market, transaction)
