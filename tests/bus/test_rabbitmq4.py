"""Messages that a broker will not take, and queues that a site has declared, on RabbitMQ 4."""

import uuid

import pytest

from ebtsim.bus import Address, BusError, Naming
from ebtsim.bus.broker import Broker
from ebtsim.bus.client import Client
from ebtsim.host import MarketRegistry
from ebtsim.market import Act, Receive
from ebtsim.marketfile import load_definition, market_document
from tests.support.bus import ALPHA, BETA, StandIn, outgoing
from tests.support.waiting import PATIENCE_SECONDS, until

FRAME_LIMIT = 4 * 1024 * 1024


@pytest.fixture
def address(rabbitmq4):
    return Address.parse(rabbitmq4.url)


@pytest.fixture
def client(address, closing):
    return closing(Client(address))


def take(client, count):
    return [client.receive(PATIENCE_SECONDS).body for _ in range(count)]


def test_messages_that_are_too_large_are_set_aside_and_the_rest_go_on(address, client, closing, caplog):
    market = StandIn(closing(Broker(address)), echo=True)
    large, fitting = "x" * (FRAME_LIMIT + 1), "y" * 4_000_000
    bodies = {"1": "first", "2": large, "3": large, "4": fitting, "5": "last"}
    market.link.send([outgoing(body, id=id) for id, body in bodies.items()])
    client.send(market.inbound(BETA), "Any", "hello")
    until(lambda: len(market.delivered_ids) == 4)
    assert [id for id in market.delivered_ids if id in bodies] == ["1", "4", "5"]
    assert [id for id, _ in market.set_asides] == ["2", "3"]
    why = market.set_asides[0][1]
    assert all(part in why for part in ("4,194,305 bytes", "max_message_bytes", "stomp.max_frame_size"))
    assert why in caplog.text
    assert (market.bodies, market.link.backlog(ALPHA)) == (["hello"], 0)
    client.subscribe(market.outbound())
    arrived = iter(lambda: take(client, 1)[0], "last")
    assert list(dict.fromkeys(map(len, arrived))) == [len("first"), len(fitting)]


@pytest.mark.parametrize("setting", [{}, {"max_message_bytes": 50_000_000}], ids=["default", "too high"])
def test_a_large_usage_file_is_split_or_else_journalled_and_the_market_goes_on(rabbitmq4, client, setting):
    written = {
        "clock": "2025-03-03 10:00",
        "participants": [{"id": ALPHA, "type": "MPR"}],
        "population": {"size": 3000, "suppliers": {ALPHA: 1}, "ami_homes": 1},
        "data": {"compressed": False, **setting},
    }
    with MarketRegistry.start(rabbitmq4.url) as markets:
        host = markets.create(uuid.uuid4().hex, load_definition(*market_document(written)))
        client.subscribe(Naming().outbound(host.name, ALPHA))
        host.submit(Act("send-usage", "MSSL", {"to": ALPHA})).result()
        host.submit(Receive(ALPHA, "Consumer Transfer", "<later/>")).result()
        files = list(iter(lambda: client.receive(PATIENCE_SECONDS).type, "Validation Acknowledgement"))
        assert files == ([] if setting else ["Usage Data"] * 2)
        if setting:
            [note] = until(lambda: [each for each in host.entries_after(0) if each.type == "set-aside"])
            assert all(part in note.body for part in (" bytes", "data.max_message_bytes", "50,000,000"))


def declare_quorum_queue(raw, bus, name):
    client = raw(bus).connect()
    headers = {"x-queue-name": name, "x-queue-type": "quorum", "durable": "true", "auto-delete": "false"}
    client.subscribe(f"/topic/{name}", **headers)
    client.request("DISCONNECT")


@pytest.mark.parametrize("prefix", ["", "/amq/queue/"])
def test_queues_that_the_site_has_declared_are_used_as_they_stand(address, client, closing, raw, prefix):
    inbound, outbound = (f"{uuid.uuid4().hex}.{way}" for way in ("TO_MSSL", "FROM_MSSL"))
    bus = closing(Broker(address, Naming(prefix + inbound, prefix + outbound, sender=ALPHA)))
    for name in (inbound, outbound):
        declare_quorum_queue(raw, bus, name)
    market = StandIn(bus, echo=True)
    client.subscribe(f"/amq/queue/{outbound}", f"/queue/{outbound}.{BETA}")
    client.send(f"/amq/queue/{inbound}", "Any", "hello")
    market.link.settle()
    assert take(client, 1) == ["re: hello"]
    market.link.send([outgoing("for another party", to=BETA)])
    assert take(client, 1) == ["for another party"]
    assert (market.bodies, market.set_asides) == (["hello"], [])


@pytest.mark.parametrize("missing", ["in", "out"])
def test_a_queue_that_is_said_to_be_declared_and_is_not_stops_the_start(address, closing, raw, missing):
    names = {way: f"{uuid.uuid4().hex}.{way}" for way in ("in", "out")}
    bus = closing(Broker(address, Naming(*(f"/amq/queue/{name}" for name in names.values()), sender=ALPHA)))
    declare_quorum_queue(raw, bus, names["out" if missing == "in" else "in"])
    with pytest.raises(BusError, match=f"no queue '{names[missing]}'"):
        StandIn(bus)
