"""Runs a core, and turns what it does into the journal entries of the next commit."""

import json
import logging
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime

from ebtsim.journal import Entry, Kind
from ebtsim.market import Act, Advance, Backlog, Core, Definition, Input, Receive, SkipNumbers, Step
from ebtsim.store import Batch, Saved
from ebtsim.wire import as_text

log = logging.getLogger(__name__)

LONGEST_NAME = 64
"""A sender, type or id is cut to this length, since a participant chooses it and an index has a limit."""
BATCH_ENTRIES = 2000
BATCH_CHARACTERS = 8_000_000
KEPT_OF_OVERSIZE = 8192
"""How much is kept of a message that is refused for its size. It covers all that the refusal reads."""
CUT_SHORT = "\n[Only the start is kept. Bytes in the whole message: "


class JournalWriter:
    def __init__(self, start: Definition | Saved, id_prefix: str) -> None:
        """Opens a new core, or restores a saved one. Each message's id is `id_prefix` and its number."""
        self._id_prefix = id_prefix
        self._characters = 0
        if isinstance(start, Saved):
            self.core = Core.restore(start.definition, start.now, start.records)
            self._batch, self.last_number = Batch(start.now), start.last_number
        else:
            self.core, step = Core.open(start)
            self._batch, self.last_number = Batch(start.start, definition=start), 0
            self.record(step, self.add("clock", type="open"))

    @property
    def is_full(self) -> bool:
        """Whether so much is waiting that it should be committed before any more is made."""
        return len(self._batch.entries) >= BATCH_ENTRIES or self._characters >= BATCH_CHARACTERS

    def take_batch(self) -> Batch:
        """Returns the entries and changes that have been made since the last call."""
        batch, self._batch, self._characters = self._batch, Batch(self.core.now), 0
        batch.now = self.core.now
        return batch

    def entries_after(self, number: int) -> list[Entry]:
        """Returns the entries that follow this one. None of them may have been taken yet."""
        entries = self._batch.entries
        return entries[len(entries) - (self.last_number - number) :]

    def add(self, kind: Kind, cause: int = 0, party: str = "", type: str = "", body: str = "") -> Entry:
        self.last_number += 1
        entry = Entry(self.last_number, self.core.now, kind, cause or self.last_number, party, type, body)
        self._batch.entries.append(entry)
        self._characters += len(body)
        return entry

    def copy(self, step: list[Entry]) -> None:
        """Adds another journal's entries that no input brought about, such as a change of conduct."""
        cause = self.last_number + 1
        for entry in step:
            self.last_number += 1
            self._batch.entries.append(replace(entry, number=self.last_number, at=self.core.now, cause=cause))

    def apply(self, input: Input, automatic: bool = False) -> Step | None:
        """Runs an input and records it. If the core raises, nothing changes and a fault is recorded."""
        if isinstance(input, Receive) and len(input.sender) > LONGEST_NAME:
            input = Receive(input.sender[:LONGEST_NAME], input.type, input.body)
        entry, step = self._entry_of(input), None
        try:
            step = self.core.apply(input)
        except Exception as error:
            self.fault(error, entry)
        else:
            self.record(step, entry)
        if entry:
            entry.automatic = automatic
            if isinstance(input, Receive):
                self._keep_body(entry, input.body)
        return step

    def fire(self, to: datetime, journalled: bool = False, warns: bool = True) -> Iterator[Step]:
        """Moves the clock, and records and yields the step of each timer on the way.

        With `journalled`, the move gets an entry of its own. Without `warns`, its warnings are left out.
        A timer that raises is recorded as a fault.
        """
        steps = self.core.advance(to)
        while True:
            due = self.core.first_due()
            try:
                step = next(steps)
            except Exception as error:
                if due is None or not due.falls_by(to):
                    raise
                self.core.abandon(due)
                self.fault(error, None)
                steps = self.core.advance(to)
                continue
            if isinstance(step.input, Advance):
                if not warns:
                    step.notes.clear()
                self.record(step, self.add("clock", type="move") if journalled else None)
                return
            self.record(step, self.add("timer", type="due") if step.reminder is None else None)
            yield step

    def record(self, step: Step, first: Entry | None) -> None:
        """Adds a step's changes, notes and messages. `first` is the entry of what caused it, if it has one."""
        self._batch.changes += step.changes
        cause = first.number if first else 0
        if first:
            first.reasons, first.reached = step.reasons or (), step.reached or ()
            self._set_subject(first, step.transaction_id, step.account)
        for note in step.notes:
            entry = self.add("note", cause, note.party, note.kind, _text(note.text))
            self._set_subject(entry, note.transaction_id, None)
        for message in step.messages:
            entry = self.add("out", cause, _name(message.to), message.type, message.body)
            entry.reasons, entry.message_id = message.reasons or (), f"{self._id_prefix}-{entry.number}"
            self._set_subject(entry, message.transaction_id, message.account)

    def note_about(self, message: Entry, type: str, text: str) -> None:
        """Adds a note about an earlier message."""
        note = self.add("note", 0, message.party, type, _text(text))
        self._set_subject(note, message.transaction_id, message.account)

    def fault(self, error: Exception, cause: Entry | None) -> None:
        """Logs and records an exception in the simulator."""
        entry = self.add("fault", cause.number if cause else 0, "", type(error).__name__, _text(str(error)))
        log.error("ebtsim itself failed, at entry %s-%s.", self._id_prefix, entry.number, exc_info=error)

    def _entry_of(self, input: Input) -> Entry | None:
        if isinstance(input, Receive):
            return self.add("in", 0, _name(input.sender), _name(input.type))
        if isinstance(input, Act):
            return self.add("act", 0, _name(input.by), _name(input.name), json.dumps(input.arguments))
        if isinstance(input, Backlog):
            over_limit = json.dumps({"over_limit": input.over_limit})
            return self.add("setting", 0, input.party, "backlog", over_limit)
        if isinstance(input, SkipNumbers):
            return self.add("setting", 0, "", "numbers", json.dumps({"after": input.last}))
        return None

    def _keep_body(self, entry: Entry, body: str | bytes) -> None:
        if _was_too_large(entry):
            start = _text(body[:KEPT_OF_OVERSIZE])[:KEPT_OF_OVERSIZE].rstrip("<")
            entry.body = f"{start}{CUT_SHORT}{len(body if body.isascii() else _bytes(body))}]"
        else:
            entry.body = _text(body)
            if body != (entry.body if isinstance(body, str) else entry.body.encode()):
                entry.raw = _bytes(body)
        self._characters += len(entry.body)

    def _set_subject(self, entry: Entry, transaction_id: str, account: str | None) -> None:
        if transaction := self.core.transactions.get(transaction_id):
            entry.transaction_id, entry.state = transaction.id, transaction.state
            entry.account = account or transaction.account or ""
        else:
            entry.transaction_id, entry.account = _name(transaction_id), account or ""


def input_of(entry: Entry) -> Input | None:
    """Returns the input that an entry records, or None if it records something else."""
    if entry.kind == "in":
        start, cut, size = entry.body.rpartition(CUT_SHORT)
        if cut and _was_too_large(entry):
            # The padding passes the limits on both bytes and tags, so the message is refused as it was.
            return Receive(entry.party, entry.type, start + "<" * (int(size[:-1]) - len(start.encode())))
        return Receive(entry.party, entry.type, entry.raw or entry.body)
    if entry.kind == "act":
        return Act(entry.type, entry.party, json.loads(entry.body))
    if (entry.kind, entry.type) == ("setting", "backlog"):
        return Backlog(entry.party, json.loads(entry.body)["over_limit"])
    if (entry.kind, entry.type) == ("setting", "numbers"):
        return SkipNumbers(json.loads(entry.body)["after"])
    return None


def _was_too_large(entry: Entry) -> bool:
    return bool(entry.reasons) and "message-size" in entry.rules


def _bytes(body: str | bytes) -> bytes:
    return body if isinstance(body, bytes) else body.encode("utf-8", "surrogatepass")


def _text(text: str | bytes) -> str:
    """Returns the text in a form that any database and terminal can hold."""
    return as_text(text).replace("\0", "\\x00")


def _name(text: str) -> str:
    return text if len(text) <= LONGEST_NAME and text.isprintable() else _text(text[:LONGEST_NAME])
