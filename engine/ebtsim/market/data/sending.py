"""Chooses who gets data files, and sends each file as a transaction that awaits an acknowledgement."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from math import ceil
from typing import TypeVar

from ebtsim.datafiles.packing import Packer, utf8_size
from ebtsim.market import lifecycle
from ebtsim.market.data.metering import consumers_of, recipients, takes_files
from ebtsim.market.records import Consumer, Transaction
from ebtsim.market.state import State
from ebtsim.wire import Fields

T = TypeVar("T")

ENVELOPE_BYTES = 300
"""Room for everything in a data message's body except the file."""


@dataclass(frozen=True)
class FileBatch:
    """The files of one schedule or act: whether they are zipped, who gets them, and whose data they hold."""

    market: State
    compressed: bool
    only_to: str | None = None
    chosen: Sequence[Consumer] = ()
    """The only consumers to cover. If there are none, all of the recipients' consumers are covered."""
    scheduled: bool = False
    skipped: set[str] = field(default_factory=set)
    """The parties that missed a scheduled file because they have too many unread messages."""

    @staticmethod
    def usual(market: State, scheduled: bool = False) -> "FileBatch":
        return FileBatch(market, market.definition.data.compressed, scheduled=scheduled)

    @property
    def room_bytes(self) -> int:
        """The most that a message's `Data` may hold."""
        return self.market.definition.data.max_message_bytes - ENVELOPE_BYTES

    def consumers(self) -> Iterable[Consumer]:
        parties = [self.only_to] if self.only_to else recipients(self.market)
        return self.chosen or consumers_of(self.market, parties)

    def reaches(self, party: str) -> bool:
        """Whether a party is sent the file that is due to it. A backlogged party is added to `skipped`."""
        if self.only_to not in (None, party) or not takes_files(self.market.participants[party]):
            return False
        if self.scheduled and party in self.market.backlogged:
            self.skipped.add(party)
            return False
        return True

    def packer(self) -> Packer:
        return Packer(self.compressed, self.market.now)

    def packed(self, pieces: Iterable[str]) -> str:
        return self.packer().write(pieces).finish()

    def in_parts(
        self, items: Sequence[T], write: Callable[[Sequence[T]], Iterable[str]], other_bytes: int = 0
    ) -> Iterator[tuple[Sequence[T], str]]:
        """Splits the items until each part's file fits in a message, and yields each part with its `Data`.

        A part is written only after the one before it has been yielded. A single item is never split.
        `other_bytes` is the size of any elements that the message has besides the usual ones.
        """
        data = self.packed(write(items))
        fullness = utf8_size(data) / max(self.room_bytes - other_bytes, 1)
        if fullness <= 1 or len(items) <= 1:
            yield items, data
            return
        del data
        per_part = ceil(len(items) / ceil(fullness * 1.1))
        for start in range(0, len(items), per_part):
            yield from self.in_parts(items[start : start + per_part], write, other_bytes)

    def fields(self, data: str, content_format: str = "CSV") -> Fields:
        return {"ContentFormat": content_format, "Compressed": "Y" if self.compressed else "N", "Data": data}

    def send(self, to: str, type: str, fields: Fields, account: str | None = None) -> None:
        """Sends a file under a new id. The id has eight digits, like that of the published real message."""
        market = self.market
        account = account or (self.chosen[0].account if len(self.chosen) == 1 else None)
        transaction_id = f"{market.next_number('data files'):08}"
        kind = market.rulebook.kind_for("dispatch").id
        transaction = Transaction(transaction_id, kind, market.now, initiated="MSSL", account=account)
        market.notify(transaction, to, type, fields)
        lifecycle.start(market, transaction)
