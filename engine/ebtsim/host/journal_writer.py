"""Runs a core, and writes what it does into the batch that will be committed next."""

import json
import logging
from collections.abc import Iterator
from datetime import datetime

from ebtsim.journal import Entry, Kind
from ebtsim.market import Act, Advance, Backlog, Core, Definition, Input, Receive, Step
from ebtsim.market.timers import Due
from ebtsim.store import Batch, Saved
from ebtsim.wire import as_text

log = logging.getLogger(__name__)

LONGEST_NAME = 64
"""Of a sender, a type or an id. Each is the participant's to choose, and a database's index has a limit."""


class JournalWriter:
    def __init__(self, name: str, core: Core, last_number: int) -> None:
        self.name = self.id_prefix = name
        self.core = core
        self.last_number = last_number
        self.batch = Batch(core.now)
        self.batch_characters = 0
        self._broken: set[Due | None] = set()

    @classmethod
    def open(cls, name: str, definition: Definition) -> "JournalWriter":
        core, step = Core.open(definition)
        recorder = cls(name, core, 0)
        recorder.batch.definition = definition
        recorder.record(step, recorder.add("clock", type="open"))
        return recorder

    @classmethod
    def restore(cls, name: str, saved: Saved) -> "JournalWriter":
        return cls(name, Core.restore(saved.definition, saved.now, saved.records), saved.last_number)

    def take_batch(self) -> Batch:
        batch, self.batch, self.batch_characters = self.batch, Batch(self.core.now), 0
        batch.now = self.core.now
        return batch

    def add(self, kind: Kind, cause: int = 0, party: str = "", type: str = "", body: str = "") -> Entry:
        self.last_number += 1
        entry = Entry(self.last_number, self.core.now, kind, cause or self.last_number, party, type, body)
        self.batch.entries.append(entry)
        self.batch_characters += len(body)
        return entry

    def apply(self, input: Input, automatic: bool = False) -> Step | None:
        """If the core raises, nothing changes, and the journal gets a fault."""
        if isinstance(input, Receive) and len(input.sender) > LONGEST_NAME:
            input = Receive(input.sender[:LONGEST_NAME], input.type, input.body)
        entry = self._entry_of(input)
        if entry:
            entry.automatic = automatic
        try:
            step = self.core.apply(input)
        except Exception as error:
            self.fault(error, entry)
            return None
        self.record(step, entry)
        return step

    def fire(self, to: datetime) -> Iterator[Step]:
        """Records and yields each timer's step. The move's own step comes last, and is the caller's to record."""
        steps = self.core.advance(to)
        while True:
            due = self._first_unbroken()
            try:
                step = next(steps)
            except Exception as error:
                if due is None or not due.falls_by(to):
                    raise
                self._broken.add(due)
                self.fault(error, None)
                steps = self.core.advance(to)
                continue
            if isinstance(step.input, Advance):
                yield step
                return
            self.record(step, self.add("timer", type="due") if step.reminder is None else None)
            yield step

    def record(self, step: Step, first: Entry | None) -> None:
        self.batch.changes += step.changes
        cause = first.number if first else 0
        if first:
            first.reasons, first.reached = step.reasons or (), step.reached or ()
            self._concerns(first, step.transaction_id, step.account)
        for note in step.notes:
            entry = self.add("note", cause, note.party, note.kind, _text(note.text))
            self._concerns(entry, note.transaction_id, None)
        for message in step.messages:
            entry = self.add("out", cause, _name(message.to), message.type, message.body)
            entry.reasons, entry.message_id = message.reasons or (), f"{self.id_prefix}-{entry.number}"
            self._concerns(entry, message.transaction_id, message.account)

    def fault(self, error: Exception, cause: Entry | None) -> None:
        log.error("The simulator failed on an input or a timer.", exc_info=error, extra={"market": self.name})
        self.add("fault", cause.number if cause else 0, type=type(error).__name__, body=_text(str(error)))

    def _first_unbroken(self) -> Due | None:
        """A timer that raised is back on the agenda, where it would stop the clock for good."""
        while (due := self.core.agenda.first()) in self._broken:
            self.core.agenda.drop_first()
        return due

    def _entry_of(self, input: Input) -> Entry | None:
        if isinstance(input, Receive):
            entry = self.add("in", 0, _name(input.sender), _name(input.type), _text(input.body))
            body = input.body
            if isinstance(body, str) and body != entry.body:
                entry.raw = body.encode("utf-8", "surrogatepass")
            elif isinstance(body, bytes) and body != entry.body.encode():
                entry.raw = body
            return entry
        if isinstance(input, Act):
            return self.add("act", 0, _name(input.by), _name(input.name), json.dumps(input.arguments))
        if isinstance(input, Backlog):
            over_limit = json.dumps({"over_limit": input.over_limit})
            return self.add("setting", 0, input.party, "backlog", over_limit)
        return None

    def _concerns(self, entry: Entry, transaction_id: str, account: str | None) -> None:
        if transaction := self.core.transactions.get(transaction_id):
            entry.transaction_id, entry.state = transaction.id, transaction.state
            entry.account = account or transaction.account or ""
        else:
            entry.transaction_id, entry.account = _name(transaction_id), account or ""


def _text(text: str | bytes) -> str:
    """As any database and terminal can hold it."""
    return as_text(text).replace("\0", "\\x00")


def _name(text: str) -> str:
    return text if len(text) <= LONGEST_NAME and text.isprintable() else _text(text[:LONGEST_NAME])
