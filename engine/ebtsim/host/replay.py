"""Runs a journal's inputs again in a new market. That is how a market is forked or rewound."""

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import timedelta
from itertools import groupby, zip_longest

from ebtsim.host.journal_writer import JournalWriter, input_of
from ebtsim.journal import Entry

SECOND = timedelta(seconds=1)


def replay(journal: JournalWriter, history: Iterable[Entry]) -> Iterator[str | None]:
    """Repeats each step of the history, and yields None or a sentence on how its entries now differ."""
    for cause, entries in groupby(history, key=lambda entry: entry.cause):
        was = list(entries)
        last_number = 0 if cause == 1 else journal.last_number
        if cause > 1:
            _repeat(journal, was)
        pairs = zip_longest(was, journal.entries_after(last_number))
        yield next(filter(None, (_difference(*pair) for pair in pairs)), None)


def _repeat(journal: JournalWriter, step: list[Entry]) -> None:
    core, entry = journal.core, step[0]
    if entry.kind == "timer":
        due = core.first_due()
        if due and due.at <= entry.at:
            next(journal.fire(entry.at + SECOND, warns=False), None)
        return
    # A running clock, and a party's reminder, move the time with no entry of their own.
    if entry.at > core.now or entry.kind == "clock":
        deque(journal.fire(entry.at, warns=False), maxlen=0)
    if input := input_of(entry):
        journal.apply(input, entry.automatic)
    else:
        journal.copy(step)


def _difference(was: Entry | None, now: Entry | None) -> str | None:
    if was and now:
        now.automatic = was.automatic
        if _essence(was) == _essence(now):
            return None
    number = next(entry.number for entry in (was, now) if entry)
    if _shown(was) == _shown(now):
        return f"Entry {number}, {_shown(was)}, has other contents than it had."
    return f"Entry {number} was {_shown(was)}, and is now {_shown(now)}."


def _essence(entry: Entry) -> Entry:
    """Returns an entry without what may rightly differ: its message's id, and the wording of its reasons."""
    return replace(entry, message_id="", reasons=(), reached=())


def _shown(entry: Entry | None) -> str:
    if entry is None:
        return "nothing"
    party = {"in": f" from {entry.party}", "out": f" to {entry.party}"}.get(entry.kind)
    return f"{entry.type}{party}" if party else f"the {entry.kind} {entry.type}"
