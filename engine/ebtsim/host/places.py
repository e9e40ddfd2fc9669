"""Limits how many markets a process runs, and how many forks each of them has."""

import threading
from collections.abc import Mapping

from ebtsim.host.auth import KEY
from ebtsim.host.host import FORK
from ebtsim.store import Database

MOST_MARKETS = 80
"""Each market holds a connection, and PostgreSQL allows 100 unless told otherwise."""
MOST_FORKS = 40
CONNECTIONS_KEPT_FROM_FORKS = 10


class TooManyMarkets(Exception):
    pass


class Places:
    """Counts the markets that are running or starting. Forks never take the place of a market."""

    def __init__(self, most_markets: int, most_forks: int) -> None:
        self._most_markets, self._most_forks = most_markets, most_forks
        self._families: dict[str, str | None] = {}
        """For each market: the key that it shares with its source if it is a fork, and otherwise None."""
        self._lock = threading.Lock()

    def take(self, name: str, settings: Mapping[str, str], is_new: bool, database: Database | None) -> None:
        """Counts a market, or raises `TooManyMarkets`. A fork that is already stored is always let in."""
        family = settings[KEY] if FORK in settings else None
        spare = database.spare_connections() if database and family and is_new else None
        if spare is not None and spare <= CONNECTIONS_KEPT_FROM_FORKS:
            raise TooManyMarkets(
                f"The database's last {CONNECTIONS_KEPT_FROM_FORKS} connections are not for forks. "
                "Delete a fork, or raise PostgreSQL's max_connections."
            )
        with self._lock:
            taken = sum(other == family for other in self._families.values())
            if family is None and taken >= self._most_markets:
                raise TooManyMarkets(
                    f"This process is at its limit of {self._most_markets} markets. Delete one, or raise --max-markets."
                )
            if family and is_new and taken >= self._most_forks:
                raise TooManyMarkets(
                    f"This market is at its limit of {self._most_forks} forks. Delete one, or raise --max-forks."
                )
            self._families[name] = family

    def free(self, name: str) -> None:
        with self._lock:
            self._families.pop(name, None)
