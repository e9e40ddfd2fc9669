"""Finds the consumers of some parties without looking at everyone else's."""

from array import array
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from functools import cached_property
from heapq import merge
from itertools import chain, groupby

from ebtsim.market.definition import Definition
from ebtsim.market.records import Consumer


class Portfolios:
    """An index of the consumers that each supplier and aggregator has when the market starts.

    A consumer's position is its place in the market's order: the listed consumers, then the made-up ones.
    The made-up ones are indexed only when they are first needed, so that a large market opens at once.
    """

    def __init__(self, definition: Definition) -> None:
        self._definition = definition
        self._listed_by_party: dict[str, array[int]] = defaultdict(lambda: array("I"))
        for position, consumer in enumerate(definition.consumers):
            self._listed_by_party[consumer.supplier].append(position)
            if consumer.dra:
                self._listed_by_party[consumer.dra].append(position)

    def consumers(self, parties: Collection[str], accounts: Iterable[str]) -> Iterator[Consumer]:
        """Yields the parties' first consumers, and those with the given accounts, as the market file has them."""
        listed, population = self._definition.consumers, self._definition.population
        positions = [self._listed_by_party.get(party, ()) for party in parties]
        indexes = [population.indexes_of(party) for party in parties] if population else []
        more_positions, more_indexes = [], []
        for account in accounts:
            if account in self._definition.listed:
                more_positions.append(self._position(account))
            elif population and (index := population.index_of(account)):
                more_indexes.append(index)
        yield from map(listed.__getitem__, _merged([*positions, sorted(more_positions)]))
        if population:
            made_up = map(population.consumer, _merged([*indexes, sorted(more_indexes)]))
            yield from (found for found in made_up if found.account not in self._definition.listed)

    @cached_property
    def read_days(self) -> frozenset[int]:
        """The days of the month on which some meter may be read."""
        population = self._definition.population
        listed = (consumer.read_day for consumer in self._definition.consumers if consumer.read_day)
        return frozenset(chain(listed, population.read_days if population else ()))

    @cached_property
    def _by_account(self) -> "array[int]":
        """Positions in the order of their account numbers, which takes a twentieth of a dict's memory."""
        return array("I", sorted(range(len(self._definition.consumers)), key=self._account_at))

    def _account_at(self, position: int) -> str:
        return self._definition.consumers[position].account

    def _position(self, account: str) -> int:
        return self._by_account[bisect_left(self._by_account, account, key=self._account_at)]


def _merged(numbers: Iterable[Iterable[int]]) -> Iterator[int]:
    """Merges sorted runs of numbers, and yields each number once."""
    return (number for number, _ in groupby(merge(*numbers)))
