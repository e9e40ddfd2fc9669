"""Draws a kind's lifecycle as one column of states.

A step to the next state runs straight down. A jump forwards runs down the left, and a step back runs up the
right. Every line enters a box from above, where its events are written beside it, one to a row.
"""

from typing import NamedTuple

from markupsafe import Markup

from ebtsim.diagrams.render import figure
from ebtsim.market import Transaction
from ebtsim.market.lifecycle import steps_of
from ebtsim.rulebook import Rulebook

BOX_WIDTH, BOX_HEIGHT = 296, 26
LABEL_HEIGHT, GAP_PADDING = 16, 12
TRACK_SPACING = 9
ENTRY_X = {"forwards": 10, "next": 122, "back": BOX_WIDTH - 10}
"""Where each sort of line enters a box."""

Sources = dict[int, list[str]]
"""The events that lead to one state, by the place of the state that they leave."""


class Line(NamedTuple):
    """All the steps that enter one state from the same side. It ends at (`x`, `y`)."""

    side: str
    path: str
    x: int
    y: int
    events: list[str]
    outcome: str


def draw_states(rulebook: Rulebook, transaction: Transaction) -> Markup:
    """Returns an SVG of the states that the transaction's kind can reach, with its present state lit."""
    moves = [("received", "rejected", "reject")] if transaction.outcome == "rejected" else []
    for row, starts in () if moves else steps_of(rulebook, transaction.kind):
        moves += [(source, row.to, row.event) for source in starts if source != row.to]
    used = {transaction.state, *(state for move in moves for state in move[:2])}
    states = [state for state in rulebook.states.values() if state.id in used]
    places = {state.id: place for place, state in enumerate(states)}

    arrivals: dict[tuple[int, str], Sources] = {}
    for source, target, event in moves:
        start, end = places[source], places[target]
        side = "next" if end == start + 1 else "forwards" if end > start else "back"
        arrivals.setdefault((end, side), {}).setdefault(start, []).append(event.replace("-", " "))
    tops = _tops(len(states), arrivals)

    lines, tracks = [], {"next": 0, "forwards": 0, "back": 0}
    # The shortest jumps come first, so that they run nearest the boxes.
    for (end, side), sources in sorted(arrivals.items(), key=lambda item: _length(item[0][0], item[1])):
        tracks[side] += 1
        path = _path(side, tracks[side], [tops[start] for start in sources], tops[end])
        lines.append(Line(side, path, ENTRY_X[side], tops[end], _events(sources), states[end].outcome))
    left, right = (TRACK_SPACING * tracks[side] + 2 for side in ("forwards", "back"))
    return figure(
        "states",
        boxes=list(zip(states, tops, strict=True)),
        current=transaction.state,
        lines=lines,
        view=(-left, -2, left + BOX_WIDTH + right, tops[-1] + BOX_HEIGHT + 4),
        width=BOX_WIDTH,
        height=BOX_HEIGHT,
        label_height=LABEL_HEIGHT,
    )


def _events(sources: Sources) -> list[str]:
    return list(dict.fromkeys(event for events in sources.values() for event in events))


def _length(end: int, sources: Sources) -> int:
    return max(abs(end - start) for start in sources)


def _tops(count: int, arrivals: dict[tuple[int, str], Sources]) -> list[int]:
    """Returns the top of each box, leaving room above it for its longest list of events."""
    tops, y = [], 0
    for place in range(count):
        rows = max(len(_events(arrivals.get((place, side), {}))) for side in ENTRY_X)
        tops.append(y + (rows * LABEL_HEIGHT + GAP_PADDING if rows or place else 0))
        y = tops[-1] + BOX_HEIGHT
    return tops


def _path(side: str, track: int, source_tops: list[int], top: int) -> str:
    x = ENTRY_X[side]
    if side == "next":
        return f"M{x} {source_tops[0] + BOX_HEIGHT}V{top}"
    edge, outwards = (0, -1) if side == "forwards" else (BOX_WIDTH, 1)
    track_x, turn = edge + outwards * track * TRACK_SPACING, top - LABEL_HEIGHT
    leaves = [source + BOX_HEIGHT // 2 for source in source_tops]
    farthest = max(leaves, key=lambda y: abs(y - turn))
    return "".join(f"M{edge} {y}H{track_x}" for y in leaves) + f"M{track_x} {farthest}V{turn}H{x}V{top}"
