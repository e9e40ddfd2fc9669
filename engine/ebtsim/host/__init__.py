"""Runs markets: takes an input, commits what came of it, then sends the replies, then acknowledges.

`MarketRegistry` holds a `Host` for each market. The work is divided so, and each part keeps its own state:

- `Host` is what other threads call.
- `MarketThread` queues their work, gives it its turn, and recovers from failures.
- `Writer` runs that work and the clock, and commits. After a failed commit it is replaced by a loaded one.
- `JournalWriter` calls the core, and turns each step into journal entries.
- `Outbox` hands committed messages to the bus.
"""

from ebtsim.host.conduct import Conduct
from ebtsim.host.host import Host
from ebtsim.host.market_thread import Unavailable
from ebtsim.host.places import TooManyMarkets
from ebtsim.host.registry import MarketExists, MarketRegistry, NoSuchMarket

__all__ = [
    "Conduct",
    "Host",
    "MarketExists",
    "MarketRegistry",
    "NoSuchMarket",
    "TooManyMarkets",
    "Unavailable",
]
