"""Made-up consumers, each of which is worked out from the seed and its number when it is needed."""

import re
from array import array
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from hashlib import blake2b
from operator import attrgetter
from struct import unpack
from typing import Literal

from ebtsim.market.records import Address, Consumer

MOST_CONSUMERS = 5_000_000
ACCOUNT_PREFIX, EBS_PREFIX = "935", "895"
HOME_SHARE, HOME_AND_SHOP_SHARE = 0.88, 0.99
STREETS = ("Angsana", "Casuarina", "Jelutong", "Kapok", "Meranti", "Pulai", "Saga", "Tembusu")
READ_DAYS = range(1, 29)
_BELOW = attrgetter("below")


@dataclass(frozen=True)
class Supply:
    """A supplier's share: the consumers whose draw, from 0 to 1, is under `below` and in no earlier share."""

    supplier: str
    billing: str
    below: float


@dataclass(frozen=True)
class Population:
    size: int
    seed: int
    supplies: tuple[Supply, ...]
    ami_homes: float
    version: Literal[1] = 1
    """A stored market keeps its generator. Any change to what `consumer` gives needs a new version."""

    def __iter__(self) -> Iterator[Consumer]:
        return map(self.consumer, range(1, self.size + 1))

    def find(self, number: str, prefix: str = ACCOUNT_PREFIX) -> Consumer | None:
        index = self.index_of(number, prefix)
        return self.consumer(index) if index else None

    def index_of(self, number: str, prefix: str = ACCOUNT_PREFIX) -> int | None:
        """Returns which consumer, counting from 1, has this account number."""
        if len(number) == 10 and number.startswith(prefix) and number.isascii() and number.isdigit():
            index = int(number[len(prefix) :])
            if 1 <= index <= self.size:
                return index
        return None

    def indexes_of(self, supplier: str) -> Sequence[int]:
        """Returns the consumers that start with a supplier. Unless that is all or none, all are drawn once."""
        suppliers = {supply.supplier for supply in self.supplies}
        if supplier not in suppliers:
            return ()
        return range(1, self.size + 1) if len(suppliers) == 1 else self._indexes[supplier]

    @property
    def read_days(self) -> Sequence[int]:
        return READ_DAYS if self.size and self.ami_homes < 1 else ()

    @cached_property
    def _indexes(self) -> dict[str, "array[int]"]:
        found = {supply.supplier: array("I") for supply in self.supplies}
        bounds = [supply.below * 65536 for supply in self.supplies]
        adders = [found[supply.supplier].append for supply in self.supplies]
        for index in range(1, self.size + 1):
            draws = self._draws(index)
            adders[bisect_right(bounds, draws[2] << 8 | draws[3])](index)
        return found

    def _draws(self, index: int) -> bytes:
        """Returns six numbers of two bytes each, which settle everything about a consumer."""
        return blake2b(b"%d %d" % (self.seed, index), digest_size=12).digest()

    def search(self, words: str) -> Iterator[Consumer]:
        """Yields those whose name contains the words, or whose meter id is the words, in any letter case."""
        part = words.casefold()
        if part.startswith("m") and (found := self.find(part[1:])):
            yield found
        elif named := re.fullmatch(r"([a-z]*) ?([0-9]{0,7})", part):
            if not any(named[1] in profile for profile in ("home", "shop", "plant")):
                return
            # The digits are the consumer's number, with or without its leading zeros.
            numbers = [int(named[2])] if named[2] else range(1, self.size + 1)
            candidates = (self.consumer(number) for number in numbers if 1 <= number <= self.size)
            yield from (consumer for consumer in candidates if named[1] in consumer.profile)

    def consumer(self, index: int) -> Consumer:
        draws = unpack(">6H", self._draws(index))
        kind, supplied, metered, sector, block, day = [draw / 65536 for draw in draws]
        profile = "home" if kind < HOME_SHARE else "shop" if kind < HOME_AND_SHOP_SHARE else "plant"
        supply = self.supplies[bisect_right(self.supplies, supplied, key=_BELOW)]
        residential = profile == "home"
        srlp = residential and metered >= self.ami_homes
        digits = str(index).zfill(7)
        account = ACCOUNT_PREFIX + digits
        return Consumer(  # by position, since keywords cost a named tuple as much as all the rest
            account,
            f"{profile.title()} {digits}",
            str((1 + int(sector * 82)) * 10000 + int(block * 10000)).zfill(6),  # postcode
            supply.supplier,
            residential,
            "SRLP" if srlp else "AMI",
            supply.billing,
            "active",
            "connected",
            EBS_PREFIX + digits,
            "M" + account,  # meter id
            "1",  # business partner
            profile,
            None,  # alias
            READ_DAYS[int(day * len(READ_DAYS))] if srlp else None,  # read day
        )


def with_addresses(consumer: Consumer) -> Consumer:
    """Makes up the addresses that the market file left out."""
    floor, door, number, street = blake2b(consumer.account.encode(), digest_size=4).digest()
    premises = consumer.premises or Address(
        f"#{1 + floor % 20:02}-{1 + door % 60:02}", str(1 + number), f"{STREETS[street % len(STREETS)]} Road"
    )
    return consumer._replace(premises=premises, correspondence=consumer.correspondence or premises)
