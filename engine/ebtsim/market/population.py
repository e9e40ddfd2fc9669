"""Made-up consumers, each worked out from its number when it is wanted."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from hashlib import blake2b
from operator import attrgetter
from struct import unpack
from typing import Literal

from ebtsim.market.records import Address, Consumer

MOST_CONSUMERS = 5_000_000
ACCOUNT_PREFIX, EBS_PREFIX = "935", "895"
HOME_SHARE, HOME_AND_SHOP_SHARE = 0.88, 0.99
STREETS = ("Angsana", "Casuarina", "Jelutong", "Kapok", "Meranti", "Pulai", "Saga", "Tembusu")
_BELOW = attrgetter("below")


@dataclass(frozen=True)
class Supply:
    """The consumers whose draw, from 0 to 1, is under `below` and over the supply's before."""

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
        if len(number) == 10 and number.startswith(prefix) and number.isascii() and number.isdigit():
            index = int(number[len(prefix) :])
            if 1 <= index <= self.size:
                return self.consumer(index)
        return None

    def consumer(self, index: int) -> Consumer:
        draws = blake2b(b"%d %d" % (self.seed, index), digest_size=12).digest()
        kind, supplied, metered, sector, block, day = [draw / 65536 for draw in unpack(">6H", draws)]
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
            1 + int(day * 28) if srlp else None,  # read day
        )


def with_addresses(consumer: Consumer) -> Consumer:
    """Makes up the addresses that the market file left out."""
    floor, door, number, street = blake2b(consumer.account.encode(), digest_size=4).digest()
    premises = consumer.premises or Address(
        f"#{1 + floor % 20:02}-{1 + door % 60:02}", str(1 + number), f"{STREETS[street % len(STREETS)]} Road"
    )
    return consumer._replace(premises=premises, correspondence=consumer.correspondence or premises)
