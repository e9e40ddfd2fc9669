"""What a data file costs in a large market and in an old one, and how soon a file of filler is refused."""

import gc
import random
import tempfile
import zipfile
from collections import deque
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from statistics import median

from ebtsim import Market
from ebtsim.datafiles import reader
from ebtsim.files import SINGAPORE
from ebtsim.host import MarketRegistry
from ebtsim.market import Backlog, Core
from ebtsim.marketfile import load_definition, market_document
from tests.benchmarks.measuring import Figure, in_own_process, processor_seconds
from tests.support.data_files import codec, whole_day
from tests.support.data_markets import ALPHA, PEAK, market_file

METERS, MILLION, ROUNDS = 150, 1_000_000, 3
MONTH_ENDS = [datetime(2025 + month // 12, month % 12 + 1, 3, 10, tzinfo=SINGAPORE) for month in range(8, 20)]
"""From a start on 3 August, so that the first month and the twelfth both have 31 days."""


def _market(consumers=(), population=None):
    written = market_file([]) | {"consumers": list(consumers), "population": population}
    return load_definition(*market_document(written))


def _usage_milliseconds(definition):
    """Returns the time of the first file, and the median time of the next twenty."""
    market = Market(definition)
    gc.collect()
    times = [processor_seconds(lambda: market.act("send-usage", by="MSSL", to="alpha")) for _ in range(21)]
    return times[0] * 1000, median(times[1:]) * 1000


def _few_meters(kind):
    """The retailer's meters are listed beside made-up consumers, made up among them, or listed among others."""
    if kind == "share":
        crowded = _market(
            population={"size": MILLION, "suppliers": {"alpha": METERS / MILLION}, "ami_homes": 1}
        )
        own = tuple(found for found in crowded.population if found.supplier == ALPHA)
    else:
        own = tuple(
            _market(population={"size": METERS, "suppliers": {"alpha": 1}, "ami_homes": 1}).population
        )
        own = tuple(found._replace(account=f"8{found.account[1:]}") for found in own)
        crowded = replace(_market(population={"size": MILLION - METERS}), consumers=own)
        if kind == "listed":
            crowded = replace(crowded, consumers=(*crowded.population, *own), population=None)
    alone = replace(_market(), consumers=own)
    _usage_milliseconds(alone)  # fills the caches that both markets share
    return _usage_milliseconds(crowded), _usage_milliseconds(alone)


def few_meters():
    kinds = {
        "beside": "beside a million made up",
        "listed": "in a million listed",
        "share": "a share of a million",
    }
    for kind, among in kinds.items():
        (first, usual), (first_alone, usual_alone) = in_own_process(_few_meters, kind)
        yield Figure(f"usage of {METERS} meters, {among}", usual, usual_alone, "ms", 2)
        if (
            kind == "share"
        ):  # only drawing each made-up consumer shows whose it is, and the first file does that
            yield Figure(
                "the same: first file, against making them all", first, _making_them_all(), "ms", 0.5
            )
        else:
            yield Figure("the same: the market's first file", first, first_alone, "ms", 2)


def _making_them_all():
    population = _market(population={"size": MILLION}).population
    return processor_seconds(deque, population, 0) * 1000


def _year(move):
    return [processor_seconds(move, end) for end in MONTH_ENDS]


def _months(db):
    # SRLP usage is left out: a first read covers only part of a month, so the months would not be the same.
    schedules = {"invoices": "month"} | ({"usage": "day"} if db else {})
    population = {"size": 300 if db else 6000, "suppliers": {"alpha": 0.05, "beta": 0.05}}
    written = market_file(schedules=schedules) | {"population": population}
    definition = load_definition(*market_document(written), start="2025-08-03")

    def in_the_core():
        core, _ = Core.open(definition)
        core.apply(Backlog(PEAK, over_limit=True))  # its invoices are put off for the whole year
        return _year(lambda end: list(core.advance(end)))

    def with_sqlite():
        with (
            tempfile.TemporaryDirectory() as folder,
            MarketRegistry.start(None, db=f"sqlite:///{folder}/db") as markets,
        ):
            host = markets.create("main", definition)
            return _year(lambda end: host.advance(lambda core: end).result())

    # The best of several years leaves out the first, whose first month also fills the caches.
    years = [with_sqlite() if db else in_the_core() for _ in range(ROUNDS)]
    return min(year[-1] for year in years) * 1000, min(year[0] for year in years) * 1000


def twelfth_month():
    yield Figure(
        "month 12 against month 1: invoices, one put off", *in_own_process(_months, False), "ms", 1.2
    )
    yield Figure("the same: daily usage too, with SQLite", *in_own_process(_months, True), "ms", 1.2)


def _gigabyte(path, start, lines):
    """Writes an archive of `start` and then the lines, in a random order so that it compresses less."""
    block = "".join(random.Random(1).choices(lines, k=2**20 // len(lines[0]))).encode()
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("data", "w") as file,
    ):
        file.write(start.encode())
        for _ in range(990_000_000 // len(block)):
            file.write(block)


def filler():
    """Refusing each file is compared with only unzipping it."""
    kinds = {
        "empty lines": ("", ["\n"]),
        "mixed empty lines": ("Meter ID: 7\n", ["\n" * 60, "\n" * 40 + ",\r\n"]),
        "one day, repeated": ("Meter ID: 7\n", [whole_day()]),
        "headings": ("", ["Meter ID: 7\n"]),
        "rows of no layout": ("", ["a,b\n"]),
    }
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "data.zip")
        for name, (start, lines) in kinds.items():
            _gigabyte(path, start, lines)
            faults = []
            seconds = processor_seconds(
                lambda faults=faults: faults.extend(reader.check(path, codec()).faults)
            )
            assert faults
            yield Figure(
                f"refusing a zipped gigabyte of {name}", seconds, processor_seconds(_unzip, path), "s", 1
            )


def _unzip(path):
    with zipfile.ZipFile(path) as archive, archive.open("data") as file:
        while file.read(2**16):
            pass
