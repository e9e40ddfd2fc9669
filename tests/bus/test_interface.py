"""What holds on the embedded endpoint, on ActiveMQ and on RabbitMQ alike."""

import uuid
from dataclasses import replace
from datetime import UTC, datetime

import pytest

from ebtsim.bus import BusError, Naming
from ebtsim.bus.broker import Broker
from ebtsim.bus.client import Client
from ebtsim.files import InputError
from tests.support.bus import ALPHA, BETA, STRANGER, StandIn, outgoing
from tests.support.waiting import PATIENCE_SECONDS, until


@pytest.fixture
def client(bus, closing):
    return closing(Client(bus.address))


def take(client, count):
    return [client.receive(PATIENCE_SECONDS) for _ in range(count)]


def test_the_queue_names_the_sender_whatever_a_header_claims(bus, client):
    market = StandIn(bus)
    client.send(market.inbound(BETA), "Consumer Transfer", "<a/>", {"ebt_sender": ALPHA})
    market.link.settle()
    assert [(each.sender, each.type, each.body) for each in market.deliveries] == [
        (BETA, "Consumer Transfer", "<a/>")
    ]


def test_text_stays_text_and_bytes_stay_bytes(bus, client):
    market = StandIn(bus)
    bodies = ["<a>陈𠮷</a>", "<a>é</a>".encode("latin-1"), "<a>陈</a>".encode("utf-16"), b"\n\n\0"]
    for body in bodies:
        client.send(market.inbound(), "Any", body)
    market.link.settle()
    assert market.bodies == bodies


def test_an_empty_message_with_no_type_reaches_the_market(bus, raw):
    market = StandIn(bus)
    raw(bus).connect().request("SEND", {"destination": market.inbound()})
    market.link.settle()
    assert [(each.type, len(each.body)) for each in market.deliveries] == [("", 0)]


def test_a_message_waits_for_its_subscriber_and_carries_the_headers(bus, client):
    market = StandIn(bus)
    market.link.send([outgoing("<a>陈</a>", id="main:7", explanation="Too early: 陈𠮷 \\c\r\nTry again.")])
    client.subscribe(market.outbound())
    [message] = take(client, 1)
    assert (message.destination, message.type) == (market.outbound(), "Change Pending")
    assert message.body == "<a>陈</a>"
    assert {name: value for name, value in message.headers.items() if name.startswith("ebt_")} == {
        "ebt_message_id": "main:7",
        "ebt_time": "2025-03-03T10:00:00+08:00",
        "ebt_explanation": "Too early: 陈&#x20BB7; \\c Try again.",
    }
    assert until(lambda: market.delivered_ids) == ["main:7"]
    assert market.link.backlog(ALPHA) == 0


@pytest.mark.parametrize("letter", [":", "陈"])
def test_a_long_explanation_is_cut_to_what_activemq_takes(bus, client, letter):
    market = StandIn(bus)
    market.link.send([outgoing("<a/>", explanation=letter * 30_000)])
    client.subscribe(market.outbound())
    explanation = take(client, 1)[0].headers["ebt_explanation"]
    assert explanation == letter * (3997 // len(letter.encode())) + "..."


def test_plain_headers_leave_only_the_type(start_bus, closing):
    market = StandIn(start_bus(Naming(plain_headers=True)))
    market.link.send([outgoing("<a/>", explanation="why")])
    client = closing(Client(market.bus.address))
    client.subscribe(market.outbound())
    [message] = take(client, 1)
    assert message.type == "Change Pending"
    assert not [name for name in message.headers if name.startswith("ebt_")]


def test_one_message_can_go_with_plain_headers(bus, client):
    market = StandIn(bus)
    market.link.send([replace(outgoing("plain", explanation="why"), plain=True), outgoing("usual")])
    client.subscribe(market.outbound())
    added = [[name for name in each.headers if name.startswith("ebt_")] for each in take(client, 2)]
    assert [sorted(names) for names in added] == [[], ["ebt_message_id", "ebt_time"]]


def test_only_the_endpoint_shows_a_queue_and_cuts_a_connection(bus):
    link = StandIn(bus).link
    if isinstance(bus, Broker):
        assert link.queue_status(ALPHA) is None
        with pytest.raises(BusError, match="Only the embedded endpoint"):
            link.cut_at_next_message(ALPHA, deliver=True)
    else:
        assert link.queue_status(ALPHA).times_subscribed == 0
        assert not link.cut_at_next_message(ALPHA, deliver=True).done()


def test_order_holds_both_ways_past_the_prefetch(bus, client):
    market = StandIn(bus, echo=True)
    client.subscribe(market.outbound())
    for number in range(300):
        client.send(market.inbound(), "Any", str(number), wait=False)
    assert [each.body for each in take(client, 300)] == [f"re: {number}" for number in range(300)]


def test_bodies_over_ten_megabytes_pass_both_ways(bus, client):
    market = StandIn(bus)
    body = "0123456789陈" * 900_000
    client.subscribe(market.outbound())
    client.send(market.inbound(), "Any", body)
    market.link.send([outgoing(body, id="big")])
    market.link.settle()
    assert (take(client, 1)[0].body == body, market.bodies == [body]) == (True, True)


def test_settling_waits_for_persistent_and_other_messages_on_every_queue(bus, raw):
    market = StandIn(bus)
    sender = raw(bus).connect()
    for number in range(300):
        headers = {"destination": market.inbound(BETA if number % 3 else ALPHA)}
        # A broker has a message once it has receipted that one, or a later one on the same queue.
        send = sender.request if number >= 297 else sender.write
        send("SEND", headers if number % 50 else {**headers, "persistent": "true"}, b"%d" % number)
    market.link.settle()
    assert sorted(map(int, market.bodies)) == list(range(300))


def test_the_clock_goes_to_every_subscriber_in_singapore_time(bus, client, closing):
    market = StandIn(bus)
    clients = [client, closing(Client(bus.address))]
    for each in clients:
        each.subscribe(bus.naming.clock(market.name))
    market.link.publish_clock(datetime(2025, 3, 3, 16, 30, tzinfo=UTC))
    assert [take(each, 1)[0].body for each in clients] == ["2025-03-04T00:30:00+08:00"] * 2


def test_a_participant_added_later_is_heard(bus, client):
    market = StandIn(bus)
    client.send(market.inbound(STRANGER), "Any", "hello")
    market.link.listen(STRANGER)
    market.link.settle()
    assert [each.sender for each in market.deliveries] == [STRANGER]


def test_markets_hear_only_their_own_queues_and_leave_separately(bus, client):
    one, other = StandIn(bus), StandIn(bus)
    client.send(one.inbound(), "Any", "one")
    one.link.settle()
    one.link.close()
    client.send(other.inbound(), "Any", "other")
    other.link.settle()
    assert (one.bodies, other.bodies) == (["one"], ["other"])
    with pytest.raises(InputError, match="already on the bus"):
        StandIn(bus, other.name)


@pytest.mark.parametrize(("given_with_as", "sender"), [(ALPHA, ALPHA), (None, BETA)])
def test_one_inbound_queue_takes_its_sender_from_as_or_else_the_header(
    start_bus, closing, given_with_as, sender
):
    name = uuid.uuid4().hex
    bus = start_bus(Naming(f"{name}.TO_MSSL", f"{name}.FROM_MSSL", sender=given_with_as))
    market = StandIn(bus, echo=True)
    client = closing(Client(bus.address))
    client.subscribe(f"/queue/{name}.FROM_MSSL")
    client.send(f"/queue/{name}.TO_MSSL", "Any", "hello", {"ebt_sender": BETA})
    assert take(client, 1)[0].body == "re: hello"
    assert [each.sender for each in market.deliveries] == [sender]
    with pytest.raises(InputError, match="would share its queues"):
        StandIn(bus)


def test_what_a_client_has_not_taken_goes_to_the_next(bus, closing):
    market = StandIn(bus)
    market.link.send([outgoing("first"), outgoing("second")])
    for body in ("first", "second"):
        with Client(bus.address) as client:
            client.subscribe(market.outbound())
            assert take(client, 1)[0].body == body


def test_a_client_hears_nothing_more_from_a_queue_that_it_has_left(bus, client):
    market = StandIn(bus)
    client.subscribe(market.outbound(ALPHA), market.outbound(BETA))
    market.link.send([outgoing("first"), outgoing("second")])
    assert take(client, 1)[0].body == "first"
    client.unsubscribe(market.outbound(ALPHA))
    market.link.send([outgoing("third", to=BETA)])
    assert take(client, 1)[0].body == "third"
    assert client.receive(0) is None


def test_a_client_can_come_back_to_a_queue_that_it_left_with_a_message_untaken(bus, client):
    market = StandIn(bus)
    market.link.send([outgoing("untaken")])
    market.link.settle()
    client.subscribe(market.outbound())
    client.unsubscribe(market.outbound())
    client.subscribe(market.outbound())
    market.link.send([outgoing("last")])
    # A broker may have sent it to the first subscription already, and then sends it to the second too.
    assert list(iter(lambda: take(client, 1)[0].body, "last")) in ([], ["untaken"], ["untaken"] * 2)


def test_a_client_can_leave_a_queue_while_messages_are_on_their_way(bus, client):
    market = StandIn(bus)
    for _ in range(10):
        client.subscribe(market.outbound(ALPHA))
        market.link.send([outgoing("flood")] * 50)
        take(client, 1)
        client.unsubscribe(market.outbound(ALPHA))
    client.subscribe(market.outbound(BETA))
    market.link.send([outgoing("last", to=BETA)])
    assert take(client, 1)[0].body == "last"
