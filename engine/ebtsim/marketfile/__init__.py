"""Reads and writes market files."""

from ebtsim.marketfile.consumers import is_table_file, with_consumers
from ebtsim.marketfile.loader import load_definition, market_document

__all__ = ["is_table_file", "load_definition", "market_document", "with_consumers"]
