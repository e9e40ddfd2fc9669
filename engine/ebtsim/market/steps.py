"""The inputs that a market takes, and the steps and messages that it returns."""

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
    """A move of the clock."""

    to: datetime


@dataclass(frozen=True, slots=True)
class Remind:
    """Sets a timer. At that time, after everything else that is due, comes a step whose `reminder` is `note`."""

    at: datetime
    note: str


@dataclass(frozen=True, slots=True)
class Backlog:
    """Tells the market whether a party has more unread messages than its limit."""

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
    """A message that the MSSL sends."""

    to: str
    type: str
    body: str
    at: datetime
    transaction_id: str
    reasons: list[Reason]
    account: str | None = None


class Note(NamedTuple):
    """A line for the journal that is sent to nobody. `kind` is missed-deadline, off-the-bus or warning."""

    kind: str
    text: str
    transaction_id: str = ""
    party: str = ""


@dataclass(slots=True)
class Step:
    """Everything that one input or one timer caused."""

    at: datetime
    input: Input | Advance | None
    """A timer's step has none."""
    transaction_id: str = ""
    account: str | None = None
    reasons: list[Reason] = field(default_factory=list)
    """Why the input failed, even where no reply says so."""
    messages: list[Message] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    changes: list[tuple[str, str, Any]] = field(default_factory=list)
    """Each is a table, a key and the new record, in order. A record of None means that it was removed."""
    reached: list[str] = field(default_factory=list)
    """The rows of rules/ that decided something, as table:id, with :earlier, :same or :later for a conflict."""
    reminder: str | None = None


class Refused(Exception):
    """Raised when the rules do not allow an act or a move of the clock."""

    def __init__(self, reasons: Iterable[Reason]) -> None:
        self.reasons = list(reasons)
        super().__init__(self.reasons)

    def __str__(self) -> str:
        return " ".join(map(str, self.reasons))
