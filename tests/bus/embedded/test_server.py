"""The embedded endpoint's STOMP, through stomp.py and through bare sockets."""

import asyncio
import queue
import random
import socket
import sys
import time

import pytest
import stomp

from ebtsim.bus import BusError
from ebtsim.bus.embedded import queues
from ebtsim.bus.embedded.server import Endpoint
from ebtsim.files import InputError
from tests.support.bus import ALPHA, BETA, NOW, STRANGER, StandIn, outgoing
from tests.support.waiting import PATIENCE_SECONDS, until


@pytest.fixture(params=["uvloop", "asyncio"])
def endpoint(request, start_endpoint, monkeypatch):
    if request.param == "asyncio":
        monkeypatch.setitem(sys.modules, "uvloop", None)
    return start_endpoint()


@pytest.fixture
def market(endpoint):
    return StandIn(endpoint)


@pytest.fixture
def client(endpoint, raw):
    return raw(endpoint).connect()


def bodies(messages):
    return [body.decode() for _, body in messages]


def take(client, count):
    return [client.expect("MESSAGE") for _ in range(count)]


@pytest.mark.parametrize(
    ("kind", "ack_headers"),
    [
        (stomp.Connection10, ["message-id"]),
        (stomp.Connection11, ["message-id", "subscription"]),
        (stomp.Connection12, ["ack"]),
    ],
)
def test_stomp_py_at_each_version(endpoint, market, kind, ack_headers):
    market.echo = True
    arrived = queue.SimpleQueue()
    listener = stomp.ConnectionListener()
    listener.on_message = arrived.put
    connection = kind([(endpoint.address.host, endpoint.address.port)])
    connection.set_listener("", listener)
    connection.connect(wait=True)
    connection.subscribe(market.outbound(), id="1", ack="client")
    connection.send(market.inbound(), "陈", headers={"X-JMS-TYPE": "a:b\\c"})
    reply = arrived.get(timeout=PATIENCE_SECONDS)
    assert (market.deliveries[0].type, market.bodies) == ("a:b\\c", ["陈".encode()])
    assert reply.headers["ebt_time"] == "2025-03-03T10:00:00+08:00"
    assert market.delivered_ids == []
    connection.ack(*(reply.headers[name] for name in ack_headers))
    connection.disconnect()
    assert until(lambda: market.delivered_ids) == [reply.body]


@pytest.mark.parametrize(("offered", "chosen"), [("1.0", "1.0"), ("1.1,1.0", "1.1"), ("1.1, 1.2,2.0", "1.2")])
def test_the_highest_shared_version_is_chosen(endpoint, raw, offered, chosen):
    assert raw(endpoint).connect(offered).connected["version"] == chosen


def test_a_1_0_client_needs_no_subscription_id(endpoint, market, raw):
    client = raw(endpoint).connect("1.0")
    client.request("SUBSCRIBE", {"destination": market.outbound()})
    market.link.send([outgoing("one")])
    assert bodies(take(client, 1)) == ["one"]
    client.request("UNSUBSCRIBE", {"destination": market.outbound()})
    assert market.link.status().peers[0].subscriptions == ()


def test_a_whole_conversation_in_one_write_is_answered_after_the_client_stops_writing(endpoint, market, raw):
    market.holding = True
    client = raw(endpoint)
    client.socket.sendall(
        f"CONNECT\n\n\0SEND\ndestination: {market.inbound()}\nreceipt:1\n\nhello\0".encode()
    )
    client.socket.shutdown(socket.SHUT_WR)
    client.expect("CONNECTED")
    market.next_held().set_result(None)
    assert client.expect("RECEIPT")[0] == {"receipt-id": "1"}
    assert (client.stream.read(), market.bodies) == (b"", ["hello"])


def test_receipts_come_in_order_after_the_commits_and_their_replies(market, client):
    market.holding = True
    client.subscribe(market.outbound())
    for name in "12":
        client.write("SEND", {"destination": market.inbound(), "receipt": name})
    first, second = market.next_held(), market.next_held()
    second.set_result(None)
    market.link.send([outgoing("reply")])
    first.set_result(None)
    assert bodies(take(client, 1)) == ["reply"]
    client.write("DISCONNECT", {"receipt": "3"})
    assert [client.expect("RECEIPT")[0]["receipt-id"] for _ in range(3)] == ["1", "2", "3"]
    assert client.stream.read() == b""


@pytest.mark.parametrize(
    ("fault", "said"),
    [(OSError("postgresql://a:secret@b"), "log has the cause."), (BusError("Full."), "Full.")],
)
def test_a_failed_commit_gets_an_error_and_no_receipt(market, client, fault, said):
    market.holding = True
    for name in "123":
        client.write("SEND", {"destination": market.inbound(), "receipt": name})
    first, second, third = (market.next_held() for _ in range(3))
    second.set_exception(fault)
    third.set_result(None)
    first.set_result(None)
    assert client.expect("RECEIPT")[0] == {"receipt-id": "1"}
    assert client.refusal().endswith(said)


@pytest.mark.parametrize(
    ("mode", "delivered", "again"),
    [("auto", ["a", "b", "c"], []), ("client", ["a", "b"], ["c"]), ("client-individual", ["b"], ["a", "c"])],
)
def test_what_an_ack_covers_and_what_is_redelivered(endpoint, market, client, raw, mode, delivered, again):
    client.subscribe(market.outbound(), ack=mode)
    market.link.send([outgoing(body) for body in "abc"])
    second = take(client, 3)[1][0]
    if mode != "auto":
        client.request("ACK", {"id": second["ack"]})
    client.drain()
    assert (market.delivered_ids, market.link.backlog(ALPHA)) == (delivered, len(again))
    client.close()
    until(lambda: not market.link.status().peers)
    market.link.send([outgoing("d")])
    successor = raw(endpoint).connect()
    messages = successor.subscribe(market.outbound())
    assert bodies(messages) == [*again, "d"]
    assert [headers.get("redelivered") for headers, _ in messages] == ["true"] * len(again) + [None]


def test_a_nack_brings_the_message_back_after_a_pause_and_ahead_of_later_ones(market, client, monkeypatch):
    monkeypatch.setattr(queues, "NACK_PAUSE_SECONDS", 0.1)
    client.subscribe(market.outbound(), **{"prefetch-count": 1})
    market.link.send([outgoing("a"), outgoing("b")])
    [(first, _)] = take(client, 1)
    refused_at = time.monotonic()
    client.write("NACK", {"id": first["ack"]})
    assert bodies(take(client, 1)) == ["a"]
    assert time.monotonic() - refused_at > 0.09
    assert bodies(client.request("ACK", {"id": first["ack"]})) == ["b"]
    assert market.delivered_ids == ["a"]


def test_subscribers_to_one_queue_take_turns_and_inherit(endpoint, market, client, raw):
    other = raw(endpoint).connect()
    for each in (client, other):
        each.subscribe(market.outbound())
    market.link.send([outgoing(body) for body in "abcd"])
    assert (bodies(take(client, 2)), bodies(take(other, 2))) == (["a", "c"], ["b", "d"])
    client.request("UNSUBSCRIBE", {"id": market.outbound()})
    assert bodies(take(other, 2)) == ["a", "c"]


@pytest.mark.parametrize(("ending", "done"), [("COMMIT", True), ("ABORT", False), ("DISCONNECT", False)])
def test_a_transaction_takes_effect_whole_at_commit(market, client, ending, done):
    client.subscribe(market.outbound())
    market.link.send([outgoing("notice")])
    [(notice, _)] = take(client, 1)
    client.write("BEGIN", {"transaction": "t"})
    client.write("ACK", {"transaction": "t", "id": notice["ack"]})
    client.request("SEND", {"transaction": "t", "destination": market.inbound()}, b"answer")
    assert (market.bodies, market.delivered_ids) == ([], [])
    client.request(ending, {"transaction": "t"})
    assert (market.bodies, market.delivered_ids) == ((["answer"], ["notice"]) if done else ([], []))


def test_heart_beats_are_sent_and_a_silent_client_is_dropped(endpoint, raw):
    client = raw(endpoint).connect(**{"heart-beat": "1,100"})
    assert client.connected["heart-beat"] == "100,100"
    assert client.stream.read(1) == b"\n"
    assert "missed 3 heart-beats" in client.refusal()


def test_a_client_that_keeps_up_its_heart_beats_stays(endpoint, raw):
    client = raw(endpoint).connect(**{"heart-beat": "200,200"})
    for _ in range(8):
        assert client.stream.read(1) == b"\n"
        client.socket.sendall(b"\n")
    assert client.drain() == []


def test_a_stranger_reaches_the_market_and_its_reply_is_held(market, client):
    market.echo = True
    client.request("SEND", {"destination": market.inbound(STRANGER)}, b"hello")
    assert bodies(client.subscribe(market.outbound(STRANGER))) == ["re: hello"]


def test_a_subscription_outlasts_its_market_but_the_markets_messages_do_not(endpoint, client):
    client.subscribe(f"/queue/ebt.later.out.{ALPHA}")
    first = StandIn(endpoint, "later")
    first.link.send([outgoing("seen"), outgoing("unseen", to=BETA)])
    [(seen, _)] = take(client, 1)
    first.link.close()
    second = StandIn(endpoint, "later")
    second.link.send([outgoing("new")])
    assert bodies(take(client, 1)) == ["new"]
    client.request("ACK", {"id": seen["ack"]})
    assert client.subscribe(second.outbound(BETA)) == []
    assert first.delivered_ids == second.delivered_ids == []


def test_settling_finds_what_a_client_wrote_without_waiting(market, client):
    for number in range(1, 30):
        for _ in range(3):
            client.write("SEND", {"destination": market.inbound()}, b"x" * number**3)
        market.link.settle()
        assert len(market.deliveries) == 3 * number


@pytest.mark.parametrize(
    ("command", "headers", "why"),
    [
        ("SEND", {}, 'needs the header "destination"'),
        ("SEND", {"destination": "/queue/orders"}, "Send to /queue/ebt.{market}.in.{participant}"),
        ("SEND", {"destination": f"/queue/ebt.mian.in.{ALPHA}"}, "No market reads /queue/ebt.mian.in."),
        ("SUBSCRIBE", {"id": 1, "destination": f"/queue/ebt.main.in.{ALPHA}"}, "does not write to"),
        ("SUBSCRIBE", {"id": 1, "destination": "/queue/ebt.main.out.*"}, "does not write to"),
        ("SUBSCRIBE", {"destination": "/topic/ebt.main.clock"}, 'needs the header "id"'),
        ("SUBSCRIBE", {"id": 1, "destination": "/topic/ebt.main.clock", "ack": "yes"}, "must be one of"),
        ("SUBSCRIBE", {"id": 1, "destination": "/topic/ebt.main.clock", "selector": "a=1"}, "no selectors"),
        ("CONNECT", {}, "already sent CONNECT"),
    ],
)
def test_a_mistake_gets_an_error_that_the_market_can_see_too(market, client, command, headers, why):
    client.write(command, headers)
    assert why in client.refusal()
    [stray] = market.link.status().strays
    assert why in stray.why


@pytest.mark.parametrize(
    ("command", "headers", "why"),
    [
        ("SEND", {"transaction": "t"}, "Send BEGIN first"),
        ("UNSUBSCRIBE", {"id": 1}, "no subscription"),
        ("ACK", {"id": "main-7"}, 'not the "ack" of any MESSAGE'),
        ("ACK", {"message-id": 1}, 'needs the header "id"'),
    ],
)
def test_after_some_mistakes_the_connection_goes_on(market, client, command, headers, why):
    client.write(command, headers)
    assert why in client.expect("ERROR")[1].decode()
    assert client.drain() == []
    assert why in market.link.status().strays[0].why


def test_a_clock_time_and_a_message_from_an_ended_subscription_may_be_answered(market, client):
    client.subscribe(market.bus.naming.clock(market.name))
    client.subscribe(market.outbound())
    market.link.publish_clock(NOW)
    market.link.send([outgoing("notice")])
    messages = take(client, 2)
    client.request("UNSUBSCRIBE", {"id": market.outbound()})
    for headers, _ in messages:
        client.request("ACK", {"id": headers["ack"]})
    assert market.link.backlog(ALPHA) == 1


def test_frames_in_any_order_break_nothing_and_lose_no_message(endpoint, market, raw, caplog, monkeypatch):
    monkeypatch.setattr(queues, "NACK_PAUSE_SECONDS", 0)
    chance = random.Random(1)
    market.link.send([outgoing(str(number)) for number in range(500)])
    for _ in range(60):
        client = raw(endpoint).connect(chance.choice(["1.0", "1.1", "1.2"]))
        first = {"id": "0", "destination": market.outbound(), "prefetch-count": 3}
        client.write("SUBSCRIBE", {**first, "ack": chance.choice(["client", "client-individual"])})
        client.write("BEGIN", {"transaction": "t"})
        for _ in range(20):
            command = chance.choice(["ACK", "NACK"] * 8 + ["SUBSCRIBE", "UNSUBSCRIBE", "COMMIT", "ABORT"])
            number = len(market.delivered_ids) + chance.randint(0, 3)
            headers = {**first, "ack": "client", "id": number, "message-id": number}
            client.write(command, headers | chance.choice([{}, {"transaction": "t"}]))
        client.socket.shutdown(socket.SHUT_WR)
        client.stream.read()
    assert 0 < len(market.delivered_ids) < 500
    raw(endpoint).connect().subscribe(market.outbound(), ack="auto")
    until(lambda: not market.link.backlog(ALPHA))
    assert sorted(map(int, market.delivered_ids)) == list(range(500))
    assert [record for record in caplog.records if record.levelname == "ERROR"] == []


def test_status_shows_who_is_subscribed_to_what(endpoint, market, raw):
    client = raw(endpoint).connect(login="alpha")
    client.subscribe(market.outbound())
    [peer] = market.link.status().peers
    assert peer.address == "{}:{}".format(*client.socket.getsockname())
    assert (peer.login, peer.subscriptions) == ("alpha", (market.outbound(),))


def test_it_runs_on_the_callers_loop_and_says_goodbye():
    async def converse():
        endpoint = Endpoint(port=0)
        market = StandIn(endpoint)
        market.link.send([outgoing("sent before the start")])
        await endpoint.start()
        reader, writer = await asyncio.open_connection(endpoint.address.host, endpoint.address.port)
        writer.write(f"CONNECT\n\n\0SUBSCRIBE\ndestination:{market.outbound()}\n\n\0".encode())
        await reader.readuntil(b"sent before the start")
        await endpoint.stop()
        goodbye = await reader.read()
        writer.close()
        return goodbye

    assert b"The simulator is stopping." in asyncio.run(asyncio.wait_for(converse(), PATIENCE_SECONDS))


def test_a_port_in_use_is_named(endpoint):
    with pytest.raises(InputError, match=f"127.0.0.1:{endpoint.address.port}: address already in use"):
        Endpoint(port=endpoint.address.port).start_thread()
