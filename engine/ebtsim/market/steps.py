"""What goes into a market, and what comes out."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, NamedTuple


@dataclass(frozen=True, slots=True)
class Receive:
    """A message from a participant."""

    sender: str
    type: str
    body: str | bytes


@dataclass(frozen=True, slots=True)
class Act:
    """Something done off the bus. The arguments are text, with dates in ISO form."""

    name: str
    by: str
    arguments: dict[str, str]


@dataclass(frozen=True, slots=True)
class Advance:
    to: datetime


@dataclass(frozen=True, slots=True)
class Remind:
    """Asks for a step whose `reminder` is `note`, once all else that is due at that time has happened."""

    at: datetime
    note: str


@dataclass(frozen=True, slots=True)
class Backlog:
    """Says whether a party has more unread messages than it may."""

    party: str
    over_limit: bool


@dataclass(frozen=True, slots=True)
class SkipNumbers:
    """Makes every later id and invoice number come after `last`, which an earlier market has used."""

    last: int


Input = Receive | Act | Remind | Backlog | SkipNumbers


@dataclass(frozen=True, slots=True)
class Reason:
    """Why something was refused or brought about. `text` says what is wrong and what would pass."""

    rule: str
    clause: str
    text: str
    code: str = ""
    field: str = ""
    value: str = ""

    def __str__(self) -> str:
        return f"{self.text} ({self.rule}, section {self.clause})"


@dataclass(slots=True)
class Message:
    """What the MSSL sends."""

    to: str
    type: str
    body: str
    at: datetime
    transaction_id: str
    reasons: list[Reason]
    account: str | None = None


class Note(NamedTuple):
    """What is recorded and not sent. `kind` is missed-deadline, off-the-bus or warning."""

    kind: str
    text: str
    transaction_id: str = ""
    party: str = ""


@dataclass(slots=True)
class Step:
    """All that one input or one timer brought about."""

    at: datetime
    input: Input | Advance | None
    """None for a timer."""
    transaction_id: str = ""
    account: str | None = None
    reasons: list[Reason] = field(default_factory=list)
    """Why the input failed, even where no reply says so."""
    messages: list[Message] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    changes: list[tuple[str, str, Any]] = field(default_factory=list)
    """Table, key and record, in order. None removes the record."""
    reached: list[str] = field(default_factory=list)
    """The rows of rules/ that decided something, as table:id, with :earlier, :same or :later for a conflict."""
    reminder: str | None = None


class Refused(Exception):
    """The rules do not allow an act or a move of the clock."""

    def __init__(self, reasons: Iterable[Reason]) -> None:
        self.reasons = list(reasons)
        super().__init__(self.reasons)

    def __str__(self) -> str:
        return " ".join(map(str, self.reasons))
