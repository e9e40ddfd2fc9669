"""Runs markets: takes an input, commits what came of it, then sends, then acknowledges."""

from ebtsim.host.host import Host, Unavailable
from ebtsim.host.markets import MarketExists, Markets, NoSuchMarket
from ebtsim.store import Entry, Query

__all__ = ["Entry", "Host", "MarketExists", "Markets", "NoSuchMarket", "Query", "Unavailable"]
