"""Reviews lifecycles.yaml and states.yaml: every row can be taken, and no transaction can get stuck."""

from collections.abc import Iterator
from itertools import takewhile

from ebtsim.market.lifecycle import FIRST_STATE, steps_of
from ebtsim.market.lifecycle_actions import CALLBACKS
from ebtsim.market.user_rules.review import Review, contents_of_kind
from ebtsim.rulebook import Rulebook
from ebtsim.rulebook.rows import Kind, Transition
from ebtsim.rulebook.wording import either

NEEDS = {
    "consumer": "consumer",
    "action_date": "action date",
    "party": "sender",
    "PeriodFrom": "period of history",
}
"""What a condition or an action may rely on a transaction to have."""

Choices = dict[str, dict[str, list[Transition]]]
"""The rows of one kind, in order, by state and event. It has every state that the kind can reach."""


def review(review: Review) -> None:
    rules = review.rules
    for row in rules.lifecycles.values():
        for key, names in (("if", row.if_), ("do", row.do)):
            known = [name for name, found in CALLBACKS.items() if found.is_condition == (key == "if")]
            rules.require("lifecycles", row, key, names, known)
    shipped = {kind.id: _choices(review.shipped, kind) for kind in _transactions(review.shipped)}
    choices = {kind.id: _choices(rules, kind) for kind in _transactions(rules)}
    for row, keys in review.changed("lifecycles", rules.lifecycles):
        for key, fault in _row_faults(review, row, choices, shipped) if keys else ():
            review.refuse("lifecycles", row, key, fault)
    for state, keys in review.changed("states", rules.states):
        reaching = [found for found in choices.values() if state.id in found]
        if review.is_new("states", state) and (not reaching or state.outcome == "rejected"):
            review.refuse("states", state, "id", "no accepted transaction could reach this state")
        elif not review.is_new("states", state):
            review.refuse_keys(
                "states", state, keys, ("outcome",), "cannot be changed. Add a new state instead"
            )
        has_rows = state.id != FIRST_STATE and any(state.then in found[state.id] for found in reaching)
        if "then" in keys and state.then and not has_rows:
            review.refuse(
                "states", state, "then", f"no row takes the event {state.then} after reaching this state"
            )
    review.raise_problems()
    for kind in _transactions(rules):
        for fault in _dead_ends(review, kind, choices[kind.id], shipped):
            review.refuse("kinds", kind, "id", fault)


def _transactions(rules: Rulebook) -> list[Kind]:
    return [kind for kind in rules.kinds.values() if not kind.follows]


def _choices(rules: Rulebook, kind: Kind) -> Choices:
    found: Choices = {FIRST_STATE: {}}
    for row, sources in steps_of(rules, kind.id):
        for state in sources:
            found.setdefault(state, {}).setdefault(row.event, []).append(row)
            found.setdefault(row.to, {})
    return found


def _row_faults(
    review: Review, row: Transition, choices: dict[str, Choices], shipped: dict[str, Choices]
) -> Iterator[tuple[str, str]]:
    rules, old = review.rules, review.shipped.lifecycles.get(row.id)
    before_notices = takewhile(lambda name: name != "send-termination-notices", row.do)
    if "send-termination-notices" in row.do and row.event != "terminate" and "lapse" not in before_notices:
        yield "do", "send-termination-notices needs the event terminate, or the action lapse before it"
    if not (row.kinds and row.from_) and old is None:
        yield "id", 'this row could never be taken. It needs "kinds" and "from"'
    for kind in row.kinds if row.from_ else ():
        if kind not in choices:
            yield "kinds", f'"{kind}" is a follow-up, which has no lifecycle of its own'
            continue
        states = [state for state in row.from_ if state in choices[kind]]
        fired = [state for state in states if row.event in _events_in(review, state, shipped)]
        if not states:
            yield "from", f'a transaction of the kind "{kind}" never reaches {either(row.from_)}'
        elif not fired:
            yield "event", f"the event {row.event} never happens in the state {either(states)}"
        elif all(winners := [_winner(choices[kind][state][row.event], row) for state in fired]):
            yield "id", f'for the kind "{kind}" this row is never taken, because "{winners[0]}" comes first'
        if row.then and states and row.then not in choices[kind][row.to]:
            yield "then", f'the kind "{kind}" has no row for the event {row.then} in the state {row.to}'
        contents = contents_of_kind(rules, rules.kinds[kind])
        for key, name in [*(("if", name) for name in row.if_), *(("do", name) for name in row.do)]:
            for lacking in sorted(_needs(review.shipped, name) - contents):
                yield key, f'{name} cannot be used for the kind "{kind}", which has no {NEEDS[lacking]}'


def _winner(rows: list[Transition], row: Transition) -> str | None:
    """Returns the id of an earlier row that is taken whenever this one could be."""
    return next((found.id for found in rows[: rows.index(row)] if set(found.if_) <= set(row.if_)), None)


def _events_in(review: Review, state: str, shipped: dict[str, Choices]) -> set[str | None]:
    """Returns the events that can happen in a state."""
    rules = review.rules
    events = {rules.states[state].then, *(row.then for row in rules.lifecycles.values() if row.to == state)}
    if state in review.shipped.states:
        own_then = review.shipped.states[state].then
        return events | {
            event for found in shipped.values() for event in found.get(state, ()) if event != own_then
        }
    return events | {"acknowledged", "deadline-missed", "period-ends", "terminate", "move"}


def _needs(shipped: Rulebook, callback: str) -> set[str]:
    """Returns what every shipped kind that uses a condition or an action has, and so what it may rely on."""
    users = {
        kind for row in shipped.lifecycles.values() if callback in row.if_ + row.do for kind in row.kinds
    }
    return set(NEEDS).intersection(*(contents_of_kind(shipped, shipped.kinds[kind]) for kind in users))


def _dead_ends(review: Review, kind: Kind, choices: Choices, shipped: dict[str, Choices]) -> Iterator[str]:
    """Yields each event that the kind's lifecycle must handle and does not, and each endless loop."""
    states = review.rules.states
    for state, events in choices.items():
        own = shipped.get(kind.id, {})
        models = (
            [own[state]] if state in own else [found[state] for found in shipped.values() if state in found]
        )
        needed = set.intersection(*map(_always_handled, models)) if models else set()
        if states[state].outcome == "pending" and not models:
            needed = {states[state].then or "terminate"}
        for event in sorted(needed - _always_handled(events)):
            yield f"lifecycles.yaml needs a row without conditions for the event {event} in the state {state}"
        if state in own and own[state] and not events:
            yield f"lifecycles.yaml has no row that leads out of the state {state}"
        if states[state].then is None and models and review.shipped.states[state].then:
            yield f'the state {state} needs its "then", or a transaction would stay in it'
        for event in events:
            if _loops(review.rules, choices, (state, event), ()):
                yield f"the event {event} in the state {state} would lead back to itself for ever"
    if "scheduled" in choices and "action_date" not in contents_of_kind(review.rules, kind):
        yield "it has no action date, so it cannot be in the state scheduled"


def _always_handled(events: dict[str, list[Transition]]) -> set[str]:
    return {event for event, rows in events.items() if any(not row.if_ for row in rows)}


def _loops(
    rules: Rulebook, choices: Choices, step: tuple[str, str], path: tuple[tuple[str, str], ...]
) -> bool:
    """Says whether the events that follow by themselves from a state and an event can come round again."""
    if step in path:
        return True
    state, event = step
    return any(
        _loops(rules, choices, (row.to, then), (*path, step))
        for row in choices[state].get(event, ())
        for then in (row.then, rules.states[row.to].then)
        if then
    )
