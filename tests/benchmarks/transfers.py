"""One transfer request, in memory and with SQLite, against lxml alone."""

import random
import tempfile
import time
from pathlib import Path

from lxml import etree

from ebtsim import Market
from ebtsim.host import MarketRegistry
from ebtsim.market import Receive
from ebtsim.marketfile import load_definition, market_document
from tests.benchmarks.measuring import Figure, in_own_process, processor_seconds
from tests.support.market import ALPHA, BETA, GAMMA, body

TRANSFER = "Consumer Transfer"
REQUESTS, WARM_UP, BATCH = 30_000, 1000, 500
REPLIES = {
    "ValidationAcknowledgement": ("TransactionId", "UserId"),
    "ChangePending": ("TransactionId", "AccountNumber", "NewSupplierId", "UserId", "ActionDate"),
}


def market_file(**consumers):
    types = {ALPHA: "MPR", BETA: "NMPR", GAMMA: "MPR"}
    participants = [{"id": party, "type": type} for party, type in types.items()]
    return {"clock": "2025-03-03 10:00", "participants": participants, **consumers}


def made_up(size):
    return market_file(population={"size": size, "suppliers": {ALPHA: 1}})


def define(source):
    return load_definition(*market_document(source))


def requests(definition, count, seed=1, sender=BETA, **fields):
    """Valid transfers, for different accounts from all over the market."""
    listed, population = definition.consumers, definition.population
    drawn = random.Random(seed).sample(range(len(listed) or population.size), count)
    consumers = (listed[index] if listed else population.consumer(index + 1) for index in drawn)
    return [request(consumer, serial, sender, **fields) for serial, consumer in enumerate(consumers, 1)]


def request(consumer, serial, sender, **fields):
    return body(
        TransactionId=f"{sender}:{serial:06}",
        AccountNumber=consumer.account,
        Postcode=consumer.postcode,
        NewSupplierId=sender,
        **fields,
    ).encode()


def lxml_alone(bodies):
    for xml in bodies:
        fields = {element.tag: element.text for element in etree.fromstring(xml)}
        for root, names in REPLIES.items():
            reply = etree.Element(root)
            for name in names:
                etree.SubElement(reply, name).text = fields[name]
            etree.tostring(reply)


def accept(market, bodies):
    for xml in bodies:
        _, notice = market.receive(BETA, TRANSFER, xml)
        assert notice.type == "Change Pending"


def commit(host, bodies):
    for future in [host.submit(Receive(BETA, TRANSFER, xml)) for xml in bodies]:
        assert future.result()[2].type == "Change Pending"


def against_lxml(work, bodies):
    """Microseconds a request, ours and lxml's, by processor time and by the clock. They take turns by batch."""
    for function in (work, lxml_alone):
        function(bodies[:WARM_UP])
    processor, elapsed = [0, 0], [0, 0]
    for first in range(WARM_UP, len(bodies), BATCH):
        for turn, function in enumerate((work, lxml_alone)):
            start = time.perf_counter()
            processor[turn] += processor_seconds(function, bodies[first : first + BATCH])
            elapsed[turn] += time.perf_counter() - start
    return [[seconds / REQUESTS * 1e6 for seconds in pair] for pair in (processor, elapsed)]


def time_in_memory():
    definition = define(made_up(WARM_UP + REQUESTS))
    market = Market(definition)
    return against_lxml(lambda bodies: accept(market, bodies), requests(definition, WARM_UP + REQUESTS))


def time_with_sqlite():
    definition = define(made_up(WARM_UP + REQUESTS))
    with (
        tempfile.TemporaryDirectory() as folder,
        MarketRegistry.start(None, db=str(Path(folder, "m.db"))) as markets,
    ):
        host = markets.create("main", definition)
        return against_lxml(lambda bodies: commit(host, bodies), requests(definition, WARM_UP + REQUESTS))


def memory():
    processor, _ = in_own_process(time_in_memory)
    yield Figure("a transfer in memory, against lxml alone", *processor, "µs", 5.5)
    yield Figure("the same, against the further aim", *processor, "µs", 5)


def sqlite():
    processor, elapsed = in_own_process(time_with_sqlite)
    yield Figure("a transfer with SQLite, processor time", *processor, "µs", 12)
    yield Figure("the same, with the waits for the disk", *elapsed, "µs", 12)
