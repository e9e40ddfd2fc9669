"""Moves transactions through their lifecycles: one `transitions` machine for each kind, built from rules/."""

from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

import transitions
from transitions import EventData, Machine

from ebtsim.market.conflicts import Displaced
from ebtsim.market.lifecycle_actions import CALLBACKS, Callback
from ebtsim.market.records import Termination, Transaction
from ebtsim.market.state import State
from ebtsim.market.timers import PERIOD_END
from ebtsim.rulebook import Rulebook
from ebtsim.rulebook.rows import Transition


class _LeanTransition(transitions.Transition):
    """Passes over the hooks that no lifecycle has. Calling and logging them was a tenth of a request."""

    def execute(self, event_data: EventData) -> bool:
        for condition in self.conditions:
            if not condition.check(event_data):
                return False
        event_data.machine.callbacks(self.before, event_data)
        assert self.dest is not None
        event_data.machine.set_state(self.dest, event_data.model)
        return True


class _Machine(Machine):
    transition_cls = _LeanTransition


def steps_of(rulebook: Rulebook, kind: str) -> list[tuple[Transition, list[str]]]:
    """A kind's rows, each with those of its `from` states that the kind can reach."""
    rows = [row for row in rulebook.lifecycles.values() if kind in row.kinds]
    reached = {"received"}
    while more := {row.to for row in rows if reached.intersection(row.from_)} - reached:
        reached |= more
    return [(row, [state for state in row.from_ if state in reached]) for row in rows]


@lru_cache(maxsize=1024)
def machine(rulebook: Rulebook, kind: str) -> Machine:
    """It has no models, since adding one costs as much as all before it. Events are fired on a transaction."""
    steps = steps_of(rulebook, kind)
    states = dict.fromkeys(["received", *(row.to for row, _ in steps)])
    built = _Machine(model=None, states=list(states), initial="received", auto_transitions=False)
    for row, sources in steps:
        conditions = [CALLBACKS[name] for name in row.if_]
        run = partial(_run, f"lifecycles:{row.id}", [CALLBACKS[name] for name in row.do])
        built.add_transition(row.event, sources, row.to, conditions=conditions, before=run)  # type: ignore[arg-type]
    return built


def check_callbacks(rulebook: Rulebook) -> None:
    for row in rulebook.lifecycles.values():
        rulebook.require("lifecycles", row, "if", row.if_, CALLBACKS)
        rulebook.require("lifecycles", row, "do", row.do, CALLBACKS)


def start(market: State, transaction: Transaction, displaced: list[Displaced] | None = None) -> None:
    """Accepts a transaction, after terminating what it displaces."""
    for rival, termination in displaced or ():
        terminate(market, rival, termination._replace(displaced_by=transaction.id))
    transaction.number = market.next_number("accepted")
    _progress(market, transaction, "accept")


def fire(market: State, transaction: Transaction, event: str | None, **changes: Any) -> None:
    """Replaces a transaction with a changed copy that has taken an event."""
    _progress(market, replace(transaction, **changes), event)


def terminate(market: State, transaction: Transaction, termination: Termination) -> None:
    fire(market, transaction, "terminate", termination=termination)


def wake(market: State, transaction: Transaction, rank: int) -> None:
    """Deals with what has fallen due: the action date, or deadlines and the end of a period."""
    if rank != PERIOD_END:
        fire(market, transaction, "action-date")
        return
    event, awaited, missed = None, list(transaction.awaited), transaction.missed
    for index, owed in enumerate(awaited):
        if owed.late or owed.deadline > market.now:
            continue
        text = (
            f"{owed.party} has not sent the {owed.type} that {owed.notice} of {owed.since.date()} calls for."
        )
        market.note("missed-deadline", text, transaction.id, owed.party)
        awaited[index] = owed._replace(late=True)
        missed += (awaited[index],)
        if (
            owed.holds_up
            and owed.notice == "Change Pending"
            and market.readings["missing-acknowledgement"] == "proceed"
        ):
            event, awaited[index] = "acknowledged", awaited[index]._replace(holds_up=False)
    period_ends = transaction.period_ends
    if period_ends and period_ends <= market.now:
        event, period_ends = "period-ends", None
    fire(market, transaction, event, awaited=tuple(awaited), missed=missed, period_ends=period_ends)


def _progress(market: State, transaction: Transaction, event: str | None) -> None:
    events, states = machine(market.rulebook, transaction.kind).events, market.rulebook.states
    if event:
        events[event].trigger(transaction, market, transaction)
    while (then := states[transaction.state].then) and events[then].trigger(transaction, market, transaction):
        pass
    transaction.outcome = states[transaction.state].outcome
    market.keep(transaction)


def _run(label: str, actions: list[Callback], market: State, transaction: Transaction) -> None:
    market.step.reached.append(label)
    for action in actions:
        action(market, transaction)
