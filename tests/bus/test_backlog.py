"""Undelivered messages take bounded memory, and a busy queue holds up no other."""

import tracemalloc
from dataclasses import replace

import pytest

from ebtsim.bus import backlog
from ebtsim.bus.client import Client
from ebtsim.bus.embedded.logins import Limits
from tests.support.bus import ALPHA, StandIn, outgoing
from tests.support.waiting import PATIENCE_SECONDS, until


def body_of(number):
    return f"{number:04}" * 25_000


def stored(number, loads, fresh=True):
    """A message of 100 kB that can be read back from the database."""

    def load():
        loads.append(number)
        return body_of(number)

    return replace(outgoing(body_of(number) if fresh else "", id=str(number)), load=load)


def test_bodies_are_loaded_when_they_are_sent_and_keep_their_order(bus, closing):
    market, loads = StandIn(bus), []
    market.link.send(
        [stored(0, loads, fresh=False), outgoing("small"), *(stored(n, loads) for n in range(1, 40))]
    )
    client = closing(Client(bus.address))
    client.subscribe(market.outbound())
    arrived = [client.receive(PATIENCE_SECONDS).body for _ in range(41)]
    assert arrived == [body_of(0), "small", *map(body_of, range(1, 40))]
    assert loads[0] == 0
    assert 1 not in loads
    until(lambda: len(market.delivered_ids) == 41)
    assert market.link.backlog(ALPHA) == 0


def test_a_body_that_cannot_be_loaded_waits_and_is_not_overtaken(bus, closing, monkeypatch, caplog):
    monkeypatch.setattr(backlog, "RELOAD_SECONDS", 0.01)
    failures = [OSError("The database is down.")] * 2

    def load():
        if failures:
            raise failures.pop()
        return "first"

    market = StandIn(bus)
    market.link.send([replace(outgoing("", id="1"), load=load), outgoing("second")])
    client = closing(Client(bus.address))
    client.subscribe(market.outbound())
    assert [client.receive(PATIENCE_SECONDS).body for _ in range(2)] == ["first", "second"]
    assert "The database is down." in caplog.text


@pytest.mark.parametrize("reader", ["absent", "never acknowledges"])
def test_the_endpoint_keeps_few_of_the_bodies_that_it_can_load(endpoint, raw, reader):
    market, loads = StandIn(endpoint), []
    client = raw(endpoint).connect()
    if reader != "absent":
        client.subscribe(market.outbound())
    tracemalloc.start()
    try:
        for number in range(200):
            market.link.send([stored(number, loads)])
        for _ in range(0 if reader == "absent" else 200):
            client.expect("MESSAGE")
        client.drain()
        held, _ = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert held < 3 * backlog.CACHED_BYTES
    assert (market.link.backlog(ALPHA), bool(loads)) == (200, reader != "absent")


def test_unfinished_frames_are_limited_across_connections(start_endpoint, raw):
    market = StandIn(start_endpoint(limits=Limits(incoming_bytes=1_000_000)))
    first, second = raw(market.bus).connect(), raw(market.bus).connect()
    for client in (first, second):
        client.socket.sendall(
            f"SEND\ndestination:{market.inbound()}\nreceipt:r\n\n".encode() + b"x" * 600_000
        )
        market.link.settle()
    assert "limit of 1,000,000 bytes of input" in second.refusal()
    first.socket.sendall(b"x" * 300_000 + b"\0")
    first.expect("RECEIPT")


def test_a_queue_that_is_being_drained_lets_another_markets_message_through(endpoint, raw):
    busy, quiet = StandIn(endpoint), StandIn(endpoint)
    busy.link.send([outgoing("x", id=str(number)) for number in range(2000)])
    client = raw(endpoint).connect()
    client.subscribe(quiet.outbound())
    busy.delivered = lambda id: quiet.link.send([outgoing("quiet")] if id == "0" else [])
    client.write("SUBSCRIBE", {"id": "busy", "destination": busy.outbound()})
    assert [client.expect("MESSAGE")[1] for _ in range(2001)].index(b"quiet") < 100


def test_a_flood_of_frames_lets_other_work_through_and_loses_none(endpoint, raw):
    market = StandIn(endpoint, echo=True)
    client = raw(endpoint).connect()
    client.subscribe(market.outbound(), ack="auto")
    inputs_at_each_reply = []
    market.delivered = lambda _: inputs_at_each_reply.append(len(market.deliveries))
    client.socket.sendall(f"SEND\ndestination:{market.inbound()}\n\nx\0".encode() * 1000)
    until(lambda: len(inputs_at_each_reply) == 1000)
    assert inputs_at_each_reply[0] < 100


def test_a_subscriber_holds_a_thousand_messages_unless_it_asks_for_more(endpoint, raw):
    market = StandIn(endpoint)
    client = raw(endpoint).connect()
    client.subscribe(market.outbound())
    market.link.send([outgoing("x")] * 1001)
    assert len([client.expect("MESSAGE") for _ in range(1000)]) + len(client.drain()) == 1000


def test_a_client_is_told_why_its_market_is_off_the_bus(endpoint, raw):
    market = StandIn(endpoint)
    for why, told in (("The database is down.", "The database is down."), ("", "Check the market's name")):
        market.link.close(why)
        client = raw(endpoint).connect()
        client.write("SEND", {"destination": market.inbound()})
        assert told in client.refusal()
