"""Runs a journal's inputs again in a new market, which is how a market is rewound."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import timedelta
from itertools import groupby, zip_longest

from ebtsim.host.journal_writer import JournalWriter
from ebtsim.journal import Entry
from ebtsim.market import Act, Advance, Backlog, Receive

SECOND = timedelta(seconds=1)


def replay(recorder: JournalWriter, journal: Iterable[Entry]) -> Iterator[str | None]:
    """Yields after each step: None, or a sentence on how its entries differ from the journal's."""
    for cause, entries in groupby(journal, key=lambda entry: entry.cause):
        was = list(entries)
        first = 0 if cause == 1 else len(recorder.batch.entries)
        if cause > 1:
            _repeat(recorder, was)
        pairs = zip_longest(was, recorder.batch.entries[first:])
        yield next(filter(None, (_difference(*pair) for pair in pairs)), None)


def _repeat(recorder: JournalWriter, step: list[Entry]) -> None:
    core, entry = recorder.core, step[0]
    if entry.kind == "timer":
        due = core.agenda.first()
        if due and due.at <= entry.at:
            next(recorder.fire(entry.at + SECOND))
        return
    # A running clock, and a party's reminder, move the time with no entry of their own.
    if entry.at > core.now or entry.kind == "clock":
        for fired in recorder.fire(entry.at):
            if isinstance(fired.input, Advance):
                recorder.batch.changes += fired.changes
    if entry.kind == "in":
        recorder.apply(Receive(entry.party, entry.type, entry.raw or entry.body), entry.automatic)
    elif entry.kind == "act":
        recorder.apply(Act(entry.type, entry.party, json.loads(entry.body)))
    elif (entry.kind, entry.type) == ("setting", "backlog"):
        recorder.apply(Backlog(entry.party, json.loads(entry.body)["over_limit"]))
    else:
        cause = recorder.last_number + 1
        for copied in step:
            recorder.add(copied.kind, cause, copied.party, copied.type, copied.body)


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
    """A message's id holds its market's name, and a newer version may word a reason better."""
    return replace(entry, message_id="", reasons=(), reached=())


def _shown(entry: Entry | None) -> str:
    if entry is None:
        return "nothing"
    party = {"in": f" from {entry.party}", "out": f" to {entry.party}"}.get(entry.kind)
    return f"{entry.type}{party}" if party else f"the {entry.kind} {entry.type}"
