"""Runs markets: takes an input, commits what came of it, then sends, then acknowledges.

`MarketRegistry` holds a `Host` for each market. A host queues work for its one `Writer`, whose `Recorder` runs the
core and fills the batch to commit. When a commit fails, the writer is thrown away and another is loaded.
"""

from ebtsim.host.conduct import Conduct
from ebtsim.host.host import Host, Unavailable
from ebtsim.host.registry import MarketExists, MarketRegistry, NoSuchMarket, TooManyMarkets

__all__ = [
    "Conduct",
    "Host",
    "MarketExists",
    "MarketRegistry",
    "NoSuchMarket",
    "TooManyMarkets",
    "Unavailable",
]
