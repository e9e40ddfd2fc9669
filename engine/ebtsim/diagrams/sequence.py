"""Lays journal entries out with the parties across and the days down the side, and writes the HTML."""

from collections.abc import Callable, Container, Iterable, Mapping
from datetime import date
from functools import cache
from itertools import groupby
from string import ascii_uppercase
from typing import NamedTuple

from markupsafe import Markup

from ebtsim.diagrams.arrows import CONSUMER, DRAWN_KINDS, MSSL, Mark, mark_of
from ebtsim.diagrams.render import FIGURES, figure
from ebtsim.files.pages import asset
from ebtsim.files.problems import counted
from ebtsim.journal import Entry
from ebtsim.market import Definition, Participant
from ebtsim.rulebook import Calendar
from ebtsim.rulebook.calendar import DAY

MOST_LANES = 10
HOLIDAYS_NAMED = 3
LONGEST_UNKNOWN_NAME = 20
LONGEST_GAP_COUNTED_DAYS = 400
ROLES = {
    "MPR": "retailer, MPR",
    "NMPR": "retailer, NMPR",
    "EMC": "wholesale market",
    "DMP": "direct buyer, DMP",
    "DRA": "aggregator, DRA",
    "EBS": "regulated tariff",
}


class Lane(NamedTuple):
    name: str
    role: str


class Row(NamedTuple):
    mark: Mark
    start: int
    end: int
    """`start` and `end` are lanes, counted from 1. They are equal for a box."""
    thread: str
    """The letter of the row's transaction, if the diagram has several."""


class Day(NamedTuple):
    date: date
    note: str
    gap: str
    """What lies between the day drawn before and this one."""
    rows: list[Row]


@cache
def stylesheet() -> str:
    """Returns the CSS for sequence diagrams. It affects nothing else, and spares them any inline style."""
    counted = (
        f".sequence.lanes-{n} {{ --lanes: {n}; }} "
        f".sequence .from-{n} {{ --from: {n}; }} .sequence .to-{n} {{ --to: {n}; }}\n"
        for n in range(1, MOST_LANES + 1)
    )
    return asset(FIGURES, "sequence.css") + "".join(counted)


def draw(
    entries: Iterable[Entry],
    definition: Definition,
    *,
    participants: Mapping[str, Participant] | None = None,
    link: Callable[[int], str] | None = None,
    chosen: Container[int] = (),
    whole: Iterable[Entry] = (),
) -> Markup:
    """Returns the diagram as one element of HTML, with no script and no inline style.

    `link` gives the address of an entry by its number, and the `chosen` numbers are lit. Where the entries
    are only the first part of a story, `whole` is all of it, so that lanes stay put as it is told.
    """
    marks = _marks(entries, definition)
    all_marks = _marks(whole, definition) or marks
    lanes, places = _lanes(all_marks, participants or {found.id: found for found in definition.participants})
    threads = _threads(all_marks)
    days: list[Day] = []
    for day, marked in groupby(marks, lambda mark: mark.entry.at.date()):
        rows = [
            Row(mark, places[mark.source], places[mark.target], threads.get(mark.entry.transaction_id, ""))
            for mark in marked
        ]
        gap = _gap(definition.calendar, days[-1].date, day) if days else ""
        days.append(Day(day, _day_note(definition.calendar, day), gap, rows))
    return figure("sequence", lanes=lanes, hub=places[MSSL], days=days, link=link, chosen=chosen)


def _marks(entries: Iterable[Entry], definition: Definition) -> list[Mark]:
    """Returns the marks to draw. A move of the clock is drawn only if it is last and alone on its day."""
    drawn = [entry for entry in entries if entry.kind in DRAWN_KINDS]
    kept = [entry for entry in drawn if entry.kind != "clock"]
    if drawn and not (kept and kept[-1].at.date() == drawn[-1].at.date()):
        kept.append(drawn[-1])
    return [mark_of(entry, definition) for entry in kept]


def _threads(marks: Iterable[Mark]) -> dict[str, str]:
    """Gives each transaction a letter, if there are between 2 and 26 of them."""
    ids = dict.fromkeys(mark.entry.transaction_id for mark in marks if mark.entry.transaction_id)
    return dict(zip(ids, ascii_uppercase, strict=False)) if 1 < len(ids) <= len(ascii_uppercase) else {}


def _lanes(
    marks: Iterable[Mark], participants: Mapping[str, Participant]
) -> tuple[list[Lane], dict[str, int]]:
    """Returns the lanes, and each party's place. The MSSL is in the middle, since every arrow touches it."""
    parties = [
        *dict.fromkeys(party for mark in marks for party in (mark.source, mark.target) if party != MSSL)
    ]
    crowded = len(parties) >= MOST_LANES
    own = parties[: MOST_LANES - 2] if crowded else parties
    order = [*reversed(own[::2]), MSSL, *own[1::2]]
    lanes = [_lane(party, participants) for party in order]
    places = {party: place for place, party in enumerate(order, 1)}
    if crowded:
        lanes.append(Lane("Others", f"{len(parties) - len(own)} parties"))
        places |= dict.fromkeys(parties[len(own) :], len(lanes))
    return lanes, places


def _lane(party: str, participants: Mapping[str, Participant]) -> Lane:
    if party == MSSL:
        return Lane("MSSL", "runs EBT")
    if party == CONSUMER:
        return Lane("Consumer", "off the bus")
    if found := participants.get(party):
        return Lane(found.name, ROLES.get(found.type, found.type))
    return Lane(party[:LONGEST_UNKNOWN_NAME] or "No sender", "not in the market file")


def _day_note(calendar: Calendar, day: date) -> str:
    return calendar.holidays.get(day) or ("" if calendar.is_business_day(day) else "weekend")


def _gap(calendar: Calendar, earlier: date, later: date) -> str:
    count = (later - earlier).days
    if count < 2:
        return ""
    if count > LONGEST_GAP_COUNTED_DAYS:
        return f"{count} days later"
    passed = [earlier + DAY * offset for offset in range(1, count + 1)]
    business = sum(map(calendar.is_business_day, passed))
    text = f"{count} days later: {counted(business, 'business day')}"
    names = [*dict.fromkeys(calendar.holidays[day] for day in passed[:-1] if day in calendar.holidays)]
    return f"{text}, past {' and '.join(names)}" if 0 < len(names) <= HOLIDAYS_NAMED else text
