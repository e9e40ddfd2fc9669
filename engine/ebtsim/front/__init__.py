"""Reads the files and the real clock that the core never touches."""

from ebtsim.front.loading import load_definition, market_document
from ebtsim.front.market import Market

__all__ = ["Market", "load_definition", "market_document"]
