"""A usage file of more than 10 MB crosses the bus, and is read back."""

import pytest

from ebtsim.bus import Naming
from ebtsim.bus.client import Client
from ebtsim.datafiles.reader import open_message
from ebtsim.host import MarketRegistry
from ebtsim.market import Act, Core
from ebtsim.marketfile import load_definition, market_document
from tests.support.data_files import codec

RETAILER = "9300000001"
SEND = Act("send-usage", "MSSL", {"to": RETAILER})


def cross(broker, name, meters, compressed):
    written = {
        "clock": "2025-03-03 10:00",
        "participants": [{"id": RETAILER, "type": "MPR"}],
        "population": {"size": meters, "suppliers": {RETAILER: 1}, "ami_homes": 1},
        "data": {"compressed": compressed, "max_message_bytes": 50_000_000},
    }
    definition = load_definition(*market_document(written))
    with MarketRegistry.start(broker=broker, stomp_port=0) as markets, Client(markets.bus.address) as client:
        host = markets.create(name, definition)
        client.subscribe(Naming().outbound(name, RETAILER))
        host.submit(SEND).result()
        received = client.receive(120)
    assert len(received.body) > 10 * 2**20
    unchanged = received.body == Core.open(definition)[0].apply(SEND).messages[0].body
    assert unchanged
    contents = open_message(received.body, "the message", codec())
    assert (sum(1 for _ in contents.rows), contents.findings.faults) == (meters * 48, [])


def test_a_plain_file_crosses_the_embedded_endpoint():
    cross("embedded", "main", 6_200, compressed=False)


@pytest.mark.prove
def test_a_zipped_file_crosses_the_embedded_endpoint():
    cross("embedded", "main", 32_000, compressed=True)


@pytest.mark.prove
@pytest.mark.parametrize("server", ["activemq", "rabbitmq"])
def test_a_plain_file_crosses_a_broker(request, server):
    cross(request.getfixturevalue(server).url, "large-usage", 6_200, compressed=False)
