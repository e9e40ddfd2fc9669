"""What a host needs from the place where its market is kept."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, Protocol

from ebtsim.journal import Entry, Query
from ebtsim.market import Definition

ANSWER_SECONDS = 15
"""A database that says nothing for this long is taken to have failed."""


class StoreError(Exception):
    """The database failed. A commit that raises this may or may not have been stored."""


class Owned(StoreError):
    """Another process is running the market."""


@dataclass(slots=True)
class Batch:
    """Everything that one commit stores."""

    now: datetime
    entries: list[Entry] = field(default_factory=list)
    changes: list[tuple[str, str, Any]] = field(default_factory=list)
    """The table, key and record of each change, in order. None removes the record."""
    settings: dict[str, str] = field(default_factory=dict)
    """The host's settings that have changed, by name."""
    queued: list[Entry] = field(default_factory=list)
    """The entries that also go into the outbox."""
    delivered: list[int] = field(default_factory=list)
    """The numbers of earlier entries that leave the outbox."""
    marks: dict[str, bool] = field(default_factory=dict)
    """Whether to keep or forget each of the marks by which the bus recognises a redelivery."""
    definition: Definition | None = None
    """Set in a new market's first batch. It begins a draft, which no process can load."""
    completes: bool = False
    """Turns the draft into the market, in place of any that was stored under its name."""

    def __bool__(self) -> bool:
        return bool(
            self.entries or self.changes or self.settings or self.delivered or self.marks or self.completes
        )


@dataclass(frozen=True, slots=True)
class Saved:
    """A market as its last commit left it."""

    definition: Definition
    now: datetime
    last_number: int
    records: list[tuple[str, str, Any]]
    settings: dict[str, str]
    outbox: list[Entry]
    """The messages that have not been delivered, without their bodies."""
    marks: list[str]


class Store(Protocol):
    """Keeps one market. Any thread may call `entries`, `body` and `stall`. The rest are for its writer."""

    def load(self) -> Saved | None:
        """Takes ownership of the market's name, and returns what is stored under it, if anything.

        After a failed commit, it raises until the database can store that much again.
        """

    def commit(self, batch: Batch) -> None:
        """Stores the whole batch or none of it. Only the market's present owner can commit."""

    def check(self) -> None:
        """Raises if ownership has been lost, which an idle writer would not otherwise learn."""

    def stall(self) -> str | None:
        """Returns a sentence if the writer has been waiting too long for the database."""

    def entries(self, query: Query) -> list[Entry]: ...

    def body(self, number: int) -> str:
        """Returns the body of one entry."""

    def delete(self, last_serial: int) -> None:
        """Removes the market, and notes the highest number that it used in an id or an invoice number."""

    def close(self) -> None:
        """Gives up ownership, and removes a draft that was not completed."""


class Database(Protocol):
    def names(self) -> list[str]:
        """Returns the names of the stored markets, whoever owns them."""

    def deleted(self, prefix: str) -> dict[str, int]:
        """Returns each deleted market whose name begins so, with the highest serial number that it used."""

    def spare_connections(self) -> int | None:
        """Returns how many more connections the server would take, or None if there is no limit."""

    def store(self, name: str) -> Store: ...

    def close(self) -> None: ...
