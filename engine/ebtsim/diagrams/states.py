"""A kind's lifecycle as one column of states: jumps forwards run down the left, and steps back up the right."""

from typing import NamedTuple

from markupsafe import Markup

from ebtsim.diagrams.render import figure
from ebtsim.market import Transaction
from ebtsim.market.lifecycle import steps_of
from ebtsim.rulebook import Rulebook

BOX_WIDTH, BOX_HEIGHT, PITCH = 264, 26, 48
TRACK_SPACING = 20
OFF_CENTRE = 5
"""Lines leave a box below its middle and enter above it, so that the two never lie on each other."""


class Track(NamedTuple):
    """One line for all the steps that jump to a state from the same side."""

    target: int
    path: str
    entry: str
    events: str
    x: int
    y: float


def draw_states(rulebook: Rulebook, transaction: Transaction) -> Markup:
    moves = [("received", "rejected", "reject")] if transaction.outcome == "rejected" else []
    for row, sources in () if moves else steps_of(rulebook, transaction.kind):
        moves += [(source, row.to, row.event) for source in sources if source != row.to]
    used = {transaction.state, *(state for move in moves for state in move[:2])}
    states = [state for state in rulebook.states.values() if state.id in used]
    places = {state.id: place for place, state in enumerate(states)}

    next_steps: dict[int, list[str]] = {}
    jumps: dict[tuple[bool, int], dict[int, str]] = {}
    for source, target, event in moves:
        start, end = places[source], places[target]
        if end == start + 1:
            next_steps[start] = [*dict.fromkeys([*next_steps.get(start, ()), event])]
        else:
            jumps.setdefault((end > start, end), {})[start] = event
    left = _tracks({end: starts for (forwards, end), starts in jumps.items() if forwards}, 0, -1)
    right = _tracks({end: starts for (forwards, end), starts in jumps.items() if not forwards}, BOX_WIDTH, 1)
    margin = TRACK_SPACING * len(left) + 14
    view = (-margin, -2, margin + BOX_WIDTH + TRACK_SPACING * len(right) + 6, PITCH * (len(states) - 1) + 30)
    return figure(
        "states",
        states=states,
        current=transaction.state,
        next_steps=next_steps,
        tracks=left + right,
        view=view,
        width=BOX_WIDTH,
        height=BOX_HEIGHT,
        pitch=PITCH,
    )


def _tracks(jumps: dict[int, dict[int, str]], edge: int, outwards: int) -> list[Track]:
    """The shortest jumps run nearest the boxes."""
    tracks = []
    by_length = sorted(jumps.items(), key=lambda jump: max(abs(jump[0] - start) for start in jump[1]))
    for order, (end, starts) in enumerate(by_length, 1):
        x = edge + outwards * order * TRACK_SPACING
        arrives = end * PITCH + BOX_HEIGHT // 2 - OFF_CENTRE
        leaves = [start * PITCH + BOX_HEIGHT // 2 + OFF_CENTRE for start in starts]
        farthest = max(leaves, key=lambda y: abs(y - arrives))
        path = "".join(f"M{edge} {y}H{x}" for y in leaves) + f"M{x} {farthest}V{arrives}H{edge}"
        entry = f"M{edge} {arrives}l{7 * outwards} -4v8z"
        tracks.append(
            Track(end, path, entry, ", ".join(dict.fromkeys(starts.values())), x, (farthest + arrives) / 2)
        )
    return tracks
