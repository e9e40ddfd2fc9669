"""Keeps markets in memory, or in SQLite or PostgreSQL.

`interface` is all that a host sees. `database` is imported by its own name, since SQLAlchemy is slow to load.
"""

from ebtsim.store.interface import Batch, Database, Owned, Saved, Store, StoreError
from ebtsim.store.memory import MemoryStore

__all__ = [
    "Batch",
    "Database",
    "MemoryStore",
    "Owned",
    "Saved",
    "Store",
    "StoreError",
]
