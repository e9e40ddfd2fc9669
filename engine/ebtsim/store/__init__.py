"""Where markets are kept: in memory, or in SQLite or PostgreSQL.

`keeping` is the one interface that a host sees. `sql` is imported by its own name, since SQLAlchemy is slow to load.
"""

from ebtsim.store.journal import Entry, Kind, Query
from ebtsim.store.keeping import Batch, Database, Owned, Saved, Store, StoreError
from ebtsim.store.memory import MemoryStore

__all__ = [
    "Batch",
    "Database",
    "Entry",
    "Kind",
    "MemoryStore",
    "Owned",
    "Query",
    "Saved",
    "Store",
    "StoreError",
]
