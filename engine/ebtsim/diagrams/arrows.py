"""Works out the arrow or box, and its words, that stands for a journal entry in a sequence diagram."""

import json
import re
from typing import NamedTuple

from ebtsim.diagrams.render import words
from ebtsim.files.dates import show_day
from ebtsim.journal import Entry
from ebtsim.market import Definition
from ebtsim.rulebook.message_types import MASS_TRANSFER, VERDICT
from ebtsim.wire import read_time

MSSL, CONSUMER = "\0MSSL", "\0consumer"
"""The keys of two lanes that are no participant's. No sender can have them, since a header holds no NUL."""
DRAWN_KINDS = ("in", "out", "act", "note", "fault", "clock")
LONGEST_LABEL = 60
RULES_NAMED = 2
_ACTION_DATE = re.compile(r"<ActionDate>([0-9]{14})<")
NOTES = {
    "missed-deadline": "Deadline missed",
    "off-the-bus": "Told off the bus",
    "warning": "Warning",
    "set-aside": "Refused by the broker",
}


class Mark(NamedTuple):
    """An arrow, or a box where `source` is `target`. `tone` is a class in sequence.css."""

    entry: Entry
    source: str
    target: str
    label: str
    detail: str = ""
    tone: str = ""


def mark_of(entry: Entry, definition: Definition) -> Mark:
    if entry.kind == "in":
        return Mark(entry, entry.party, MSSL, label_of(entry), *_request(entry, definition))
    if entry.kind == "out":
        return Mark(entry, MSSL, entry.party, label_of(entry), *_reply(entry, definition))
    if entry.kind == "act":
        emc = next((found.id for found in definition.participants if found.type == "EMC"), MSSL)
        actor = {"consumer": CONSUMER, "EMC": emc}.get(entry.party, MSSL)
        detail = f"refused: {_rules(entry)}" if entry.reasons else _consumer(entry, definition)
        return Mark(entry, actor, MSSL, label_of(entry), detail, "fail" if entry.reasons else "")
    if entry.type == "missed-deadline":
        return Mark(entry, entry.party, entry.party, label_of(entry), tone="late")
    if entry.type == "off-the-bus":
        return Mark(entry, MSSL, CONSUMER, label_of(entry))
    return Mark(entry, MSSL, MSSL, label_of(entry), tone="fail" if entry.kind == "fault" else "")


def label_of(entry: Entry) -> str:
    if entry.kind == "clock":
        return f"{'Opens at' if entry.type == 'open' else 'Clock moves to'} {entry.at:%H:%M}"
    labels = {
        "act": words(entry.type),
        "note": NOTES.get(entry.type) or words(entry.type),
        "fault": "The simulator failed",
        "timer": "Fell due",
        "setting": f"Setting: {entry.type}",
    }
    return labels.get(entry.kind, entry.type)[:LONGEST_LABEL] or "(no type)"


def arguments_of(act: Entry) -> dict[str, str]:
    arguments: dict[str, str] = json.loads(act.body)
    return arguments


def _request(entry: Entry, definition: Definition) -> tuple[str, str]:
    if entry.type == MASS_TRANSFER and entry.reasons and entry.state == "completed":
        return "has rejected items", "late"
    layout = definition.rulebook.messages.get(entry.type)
    named = layout is not None and "ConsumerName" in layout.elements
    parts = (_consumer(entry, definition) if named else "", _action_date(entry))
    return ", ".join(filter(None, parts)), "fail" if entry.reasons else ""


def _reply(entry: Entry, definition: Definition) -> tuple[str, str]:
    if entry.type == VERDICT:
        return (f"fail: {_rules(entry)}", "fail") if entry.reasons else ("pass", "pass")
    if definition.rulebook.messages[entry.type].data_file:
        return "", "data"
    return (_rules(entry), "late") if entry.reasons else (_action_date(entry), "")


def _rules(entry: Entry) -> str:
    rules = entry.rules
    more = len(rules) - RULES_NAMED
    return ", ".join(rules[:RULES_NAMED]) + (f" and {more} more" if more > 0 else "")


def _consumer(entry: Entry, definition: Definition) -> str:
    consumer = definition.consumer(entry.account)
    return consumer.name if consumer else ""


def _action_date(entry: Entry) -> str:
    """Returns the action date in words, or "" if the entry has no body, no action date or several."""
    found = _ACTION_DATE.findall(entry.body)
    moment = read_time(found[0]) if len(found) == 1 else None
    return f"for {show_day(moment)}" if moment else ""
