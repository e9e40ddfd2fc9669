"""Cutting a participant's connections on purpose, and watching its queue."""

import pytest

from ebtsim.bus import QueueStatus
from tests.support.bus import ALPHA, BETA, StandIn, outgoing
from tests.support.waiting import PATIENCE_SECONDS, until


@pytest.fixture
def market(endpoint):
    return StandIn(endpoint)


@pytest.fixture
def subscriber(endpoint, raw, market):
    def subscribe(participant=ALPHA, **headers):
        client = raw(endpoint).connect()
        client.first_messages = client.subscribe(market.outbound(participant), **headers)
        return client

    return subscribe


def seen(messages):
    return [(body, headers.get("redelivered")) for headers, body in messages]


def test_a_delivered_cut_writes_one_message_and_reads_nothing_more(market, subscriber):
    client = subscriber()
    cut = market.link.cut_at_next_message(ALPHA, deliver=True)
    market.link.send([outgoing("one"), outgoing("two")])
    headers, body = client.expect("MESSAGE")
    client.write("ACK", {"id": headers["ack"]})
    client.write("SEND", {"destination": market.inbound()}, b"too late")
    assert (body, client.stream.read()) == (b"one", b"")
    cut.result(PATIENCE_SECONDS)
    assert seen(subscriber().first_messages) == [(b"one", "true"), (b"two", None)]
    assert market.bodies == market.delivered_ids == []


def test_a_delivered_cut_also_writes_a_message_that_has_a_backlog_behind_it(endpoint, raw, market):
    market.link.send([outgoing("one"), outgoing("two")])
    market.link.cut_at_next_message(ALPHA, deliver=True)
    client = raw(endpoint).connect()
    client.write("SUBSCRIBE", {"id": "1", "destination": market.outbound()})
    assert (client.expect("MESSAGE")[1], client.stream.read()) == (b"one", b"")


@pytest.mark.parametrize(
    ("ack", "again"), [("client", [(b"one", "true"), (b"two", None)]), ("auto", [(b"two", None)])]
)
def test_a_message_lost_on_the_wire_comes_again_unless_ack_is_auto(market, subscriber, ack, again):
    client = subscriber(ack=ack)
    cut = market.link.cut_at_next_message(ALPHA, deliver=False)
    market.link.send([outgoing("one"), outgoing("two")])
    assert client.stream.read() == b""
    cut.result(PATIENCE_SECONDS)
    assert seen(subscriber().first_messages) == again


def test_a_receipt_that_is_owed_is_written_before_the_cut(market, subscriber):
    market.echo = market.holding = True
    client = subscriber()
    cut = market.link.cut_at_next_message(ALPHA, deliver=False)
    client.write("SEND", {"destination": market.inbound(), "receipt": "owed"}, b"request")
    cut.result(PATIENCE_SECONDS)
    market.next_held().set_result(None)
    assert client.expect("RECEIPT")[0]["receipt-id"] == "owed"
    assert client.stream.read() == b""


def test_a_cut_without_receipts_leaves_the_sender_in_doubt(market, subscriber):
    market.echo = True
    client = subscriber()
    market.link.cut_at_next_message(ALPHA, deliver=False, receipts=False)
    client.write("SEND", {"destination": market.inbound(), "receipt": "owed"}, b"request")
    assert client.stream.read() == b""
    assert len(market.bodies) == len(subscriber().first_messages) == 1


def test_a_cut_takes_all_of_the_participants_connections_and_no_others(endpoint, raw, market, subscriber):
    first, second, other, sender = subscriber(), subscriber(), subscriber(BETA), raw(endpoint).connect()
    sender.request("SEND", {"destination": market.inbound()}, b"request")
    cut = market.link.cut_at_next_message(ALPHA, deliver=False)
    market.link.send([outgoing("for beta", to=BETA)])
    assert other.expect("MESSAGE")[1] == b"for beta"
    assert not cut.done()
    market.link.send([outgoing("for alpha")])
    assert [each.stream.read() for each in (first, second, sender)] == [b"", b"", b""]
    assert other.drain() == []


def test_cancelling_a_cut_disarms_it_and_so_does_closing_the_market(market, subscriber):
    client = subscriber()
    market.link.cut_at_next_message(ALPHA, deliver=False).cancel()
    market.link.send([outgoing("one")])
    assert client.expect("MESSAGE")[1] == b"one"
    cut = market.link.cut_at_next_message(ALPHA, deliver=False)
    market.link.close()
    until(cut.cancelled)


def test_the_status_of_a_queue_follows_its_messages_and_subscribers(market, subscriber):
    market.link.send([outgoing(body) for body in "abcd"])
    assert market.link.queue_status(ALPHA) == QueueStatus(0, (), waiting=4, unacknowledged=0, acknowledged=0)
    client = subscriber(**{"prefetch-count": 2})
    client.request("ACK", {"id": client.first_messages[0][0]["ack"]})
    assert market.link.queue_status(ALPHA) == QueueStatus(1, ("client-individual",), 1, 2, 1)
    client.request("DISCONNECT")
    assert market.link.queue_status(ALPHA) == QueueStatus(1, (), 3, 0, 1)
    subscriber(ack="auto").request("DISCONNECT")
    assert market.link.queue_status(ALPHA) == QueueStatus(2, (), 0, 0, 4)
    assert market.link.queue_status(BETA) == QueueStatus(0, (), 0, 0, 0)
