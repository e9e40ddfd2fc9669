"""What a host asks of a store."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, Protocol

from ebtsim.journal import Entry, Query
from ebtsim.market import Definition


class StoreError(Exception):
    """The database failed. A commit that raises this may or may not have landed."""


class Owned(StoreError):
    """Another process has the market."""


@dataclass(slots=True)
class Batch:
    """What is committed together."""

    now: datetime
    definition: Definition | None = None
    """Only in a market's first batch."""
    entries: list[Entry] = field(default_factory=list)
    changes: list[tuple[str, str, Any]] = field(default_factory=list)
    """Table, key and record, in order. None removes the record."""
    settings: dict[str, str] = field(default_factory=dict)
    """The host's own, by name."""
    queued: list[Entry] = field(default_factory=list)
    """Those of the entries that go into the outbox."""
    delivered: list[int] = field(default_factory=list)
    """The numbers of earlier entries that leave it."""
    marks: dict[str, bool] = field(default_factory=dict)
    """Whether to keep or forget each of the marks by which the bus knows a redelivery."""

    def __bool__(self) -> bool:
        return bool(self.entries or self.changes or self.settings or self.delivered or self.marks)


@dataclass(frozen=True, slots=True)
class Saved:
    """A market as its last commit left it."""

    definition: Definition
    now: datetime
    last_number: int
    records: list[tuple[str, str, Any]]
    settings: dict[str, str]
    outbox: list[Entry]
    marks: list[str]


class Store(Protocol):
    """One market. Any thread may call `entries`; the rest are for its writer."""

    def load(self) -> Saved | None:
        """Takes ownership, afresh after a failure. None if nothing is stored yet."""

    def commit(self, batch: Batch) -> None: ...

    def check(self) -> None:
        """Raises if ownership has been lost, which an idle writer would not otherwise learn."""

    def entries(self, query: Query) -> list[Entry]: ...

    def close(self, delete: bool = False) -> None:
        """Gives up ownership."""


class Database(Protocol):
    def names(self) -> list[str]:
        """The stored markets, whoever owns them."""

    def store(self, name: str) -> Store: ...

    def close(self) -> None: ...
