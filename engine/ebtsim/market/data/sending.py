"""Sends a data file as a transaction of its own, which awaits its acknowledgement."""

from collections.abc import Callable
from dataclasses import dataclass

from ebtsim.datafiles.packing import Packer
from ebtsim.market import lifecycle
from ebtsim.market.records import Transaction
from ebtsim.market.state import State
from ebtsim.wire import Fields


@dataclass(frozen=True)
class FileBatch:
    """The files of one schedule or act: whether they are zipped, and which parties get one."""

    market: State
    compressed: bool
    wanted: Callable[[str], bool] = lambda party: True

    @staticmethod
    def usual(market: State) -> "FileBatch":
        return FileBatch(market, market.definition.data.compressed)

    def packer(self) -> Packer:
        return Packer(self.compressed, self.market.now)

    def fields(self, packer: Packer, content_format: str = "CSV") -> Fields:
        return {
            "ContentFormat": content_format,
            "Compressed": "Y" if self.compressed else "N",
            "Data": packer.finish(),
        }

    def send(self, to: str, type: str, fields: Fields, account: str | None = None) -> None:
        """The id has eight digits, as that of a published message has."""
        market = self.market
        transaction_id = f"{market.next_number('data files'):08}"
        transaction = Transaction(transaction_id, "data-file", market.now, initiated="MSSL", account=account)
        market.notify(transaction, to, type, fields)
        lifecycle.start(market, transaction)
