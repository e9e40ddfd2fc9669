"""Reads and writes market files."""

from ebtsim.marketfile.loader import load_definition, market_document

__all__ = ["load_definition", "market_document"]
