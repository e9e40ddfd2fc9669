"""Who gets into the embedded endpoint, and its limits."""

import hashlib
import ssl
from dataclasses import replace

import pytest

from ebtsim.bus import BusError, Naming
from ebtsim.bus.client import Client
from ebtsim.bus.embedded.server import Endpoint, Limits, Login
from ebtsim.files import InputError
from tests.support.bus import ALPHA, BETA, NOW, STRANGER, StandIn, outgoing
from tests.support.waiting import PATIENCE_SECONDS, until

PASSCODE = " open:sesame\\n陈"
DIGEST = hashlib.sha256(PASSCODE.encode()).hexdigest()
LOGINS = {"alpha": Login(DIGEST, "main", ALPHA), "team": Login(DIGEST, "main"), "owner": Login(DIGEST)}


@pytest.fixture
def guarded(start_endpoint):
    return start_endpoint(logins=LOGINS.get)


@pytest.fixture
def limited(start_endpoint, raw):
    def start(**limits):
        market = StandIn(start_endpoint(limits=Limits(**limits)))
        return market, raw(market.bus).connect()

    return start


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "", "192.0.2.1", "example.invalid"])
def test_any_address_but_loopback_needs_logins(host):
    with pytest.raises(InputError, match="needs logins"):
        Endpoint(host=host)


@pytest.mark.parametrize(
    ("headers", "why"),
    [
        ({}, 'This endpoint needs the headers "login" and "passcode".'),
        ({"login": "alpha"}, "The login or the passcode is wrong."),
        ({"login": "alpha", "passcode": "sesame"}, "The login or the passcode is wrong."),
        ({"login": "alpha", "passcode": DIGEST}, "The login or the passcode is wrong."),
        ({"login": PASSCODE, "passcode": PASSCODE}, "The login or the passcode is wrong."),
    ],
)
def test_a_bad_login_learns_nothing_and_leaves_no_secret(guarded, raw, caplog, headers, why):
    caplog.set_level("DEBUG")
    market, client = StandIn(guarded, "main"), raw(guarded)
    client.write("CONNECT", headers)
    client.write("SEND", {"destination": market.inbound()})
    assert client.refusal() == why
    assert why in caplog.text
    assert "sesame" not in f"{caplog.text} {market.link.status()}"
    assert market.deliveries == []


def test_nothing_is_taken_before_connect(guarded, raw):
    market, client = StandIn(guarded, "main"), raw(guarded)
    client.write("SEND", {"destination": market.inbound()})
    assert "must be CONNECT" in client.refusal()
    assert market.deliveries == []


@pytest.mark.parametrize("login", LOGINS)
@pytest.mark.parametrize(
    ("command", "destination", "allowed"),
    [
        ("SEND", f"/queue/ebt.main.in.{ALPHA}", "alpha team owner"),
        ("SEND", f"/queue/ebt.main.in.{BETA}", "team owner"),
        ("SEND", f"/queue/ebt.other.in.{ALPHA}", "owner"),
        ("SUBSCRIBE", f"/queue/ebt.main.out.{ALPHA}", "alpha team owner"),
        ("SUBSCRIBE", f"/queue/ebt.main.out.{BETA}", "team owner"),
        ("SUBSCRIBE", f"/queue/ebt.other.out.{ALPHA}", "owner"),
        ("SUBSCRIBE", "/topic/ebt.main.clock", "alpha team owner"),
        ("SUBSCRIBE", "/topic/ebt.other.clock", "owner"),
    ],
)
def test_what_a_login_reaches(guarded, raw, login, command, destination, allowed):
    StandIn(guarded, "main"), StandIn(guarded, "other")
    client = raw(guarded).connect(login=login, passcode=PASSCODE)
    client.write(command, {"destination": destination, "id": "1", "receipt": "1"})
    if login in allowed.split():
        client.expect("RECEIPT")
    else:
        assert "This login may not" in client.refusal()


@pytest.mark.parametrize(
    ("command", "headers"),
    [
        ("SEND", {"destination": "/queue/in", "ebt_sender": BETA}),
        ("SUBSCRIBE", {"destination": "/queue/out"}),
    ],
)
def test_shared_queues_do_not_let_a_login_pass_for_another(start_endpoint, raw, command, headers):
    market = StandIn(start_endpoint(Naming("in", "out"), logins=LOGINS.get), "main")
    client = raw(market.bus).connect(login="alpha", passcode=PASSCODE)
    client.write(command, {"id": "1", **headers})
    assert "This login may not" in client.refusal()


def test_a_markets_logins_are_hidden_from_other_markets_and_end_with_it(guarded, raw):
    main, other = StandIn(guarded, "main"), StandIn(guarded, "other")
    client = raw(guarded).connect(login="alpha", passcode=PASSCODE)
    assert (len(main.link.status().peers), len(other.link.status().peers)) == (1, 0)
    main.link.close()
    assert "has been closed" in client.refusal()
    assert other.link.status().strays == ()


def test_frames_in_the_body_of_a_browsers_request_are_never_read(endpoint, raw):
    market, client = StandIn(endpoint), raw(endpoint)
    request = "POST / HTTP/1.1\r\nHost: localhost\r\nOrigin: null\r\n\r\n"
    client.socket.sendall(f"{request}\0CONNECT\n\n\0SEND\ndestination:{market.inbound()}\n\nx\0".encode())
    assert "HTTP request" in client.refusal()
    assert market.deliveries == []


def test_the_limit_on_connections(limited, raw):
    market, first = limited(connections=1)
    assert "limit of 1 connections" in raw(market.bus).refusal()
    assert first.drain() == []


@pytest.mark.parametrize("logs_in", [False, True])
def test_an_idle_connection_gives_its_place_to_a_new_one_but_a_subscriber_does_not(limited, raw, logs_in):
    market, subscriber = limited(connections=2, idle_seconds=0)
    subscriber.subscribe(market.outbound())
    idle = raw(market.bus)
    if logs_in:
        idle.connect()
    raw(market.bus).connect()
    assert idle.stream.read().startswith(b"ERROR")
    assert subscriber.drain() == []


def test_a_client_that_never_connects_is_dropped(start_endpoint, raw):
    assert "No CONNECT frame came" in raw(start_endpoint(limits=Limits(connect_seconds=0.05))).refusal()


def test_a_client_that_is_still_sending_an_oversized_body_gets_to_read_the_error(limited):
    market, client = limited(body_bytes=1000)
    client.write("SEND", {"destination": market.inbound()}, b"x" * 20_000_000)
    assert "over the limit of 1,000 bytes" in client.refusal()


def test_a_client_that_has_not_logged_in_may_send_very_little(endpoint, raw):
    client = raw(endpoint)
    client.write("CONNECT", {}, b"x" * 100_000)
    assert "over the limit of 65,536 bytes" in client.refusal()


def test_the_limit_on_subscriptions(limited):
    market, client = limited(subscriptions=1)
    client.subscribe(market.outbound(ALPHA))
    client.write("SUBSCRIBE", {"id": "2", "destination": market.outbound(BETA)})
    assert "limit of 1 subscriptions" in client.refusal()


def test_the_limit_on_open_transactions(limited):
    _, client = limited(transactions=1)
    client.drain()
    client.request("BEGIN", {"transaction": "1"})
    client.write("BEGIN", {"transaction": "2"})
    assert "limit of 1 open transactions" in client.refusal()


@pytest.mark.parametrize("limits", [{"transaction_frames": 2}, {"body_bytes": 2500}])
def test_the_limit_on_what_open_transactions_hold(limited, limits):
    market, client = limited(**limits)
    for sends in (2, 3):
        client.request("BEGIN", {"transaction": "t"})
        for _ in range(sends):
            client.write("SEND", {"transaction": "t", "destination": market.inbound()}, b"x" * 1000)
        client.write("COMMIT", {"transaction": "t"})
    assert "open transactions are over the limit" in client.refusal()
    assert len(market.deliveries) == 2


def test_a_full_queue_stops_its_owner_sending_and_loses_nothing(limited, raw):
    market, client = limited(queue_depth=2)
    market.link.send([outgoing(body) for body in "abc"])
    client.request("SEND", {"destination": market.inbound(BETA)})
    client.write("SEND", {"destination": market.inbound(ALPHA)})
    assert "limit of 2 messages" in client.refusal()
    client = raw(market.bus).connect()
    assert len(client.subscribe(market.outbound(), ack="auto")) == 3
    client.request("SEND", {"destination": market.inbound(ALPHA)})


def test_the_limit_on_replies_held_for_strangers(limited, raw):
    market, client = limited(stranger_messages=2)
    market.echo = True
    for sender in ("1", "2", ALPHA):
        client.request("SEND", {"destination": market.inbound(sender)})
    client.write("SEND", {"destination": market.inbound(STRANGER)})
    assert "limit of 2 unread replies" in client.refusal()
    client = raw(market.bus).connect()
    client.subscribe(market.outbound(STRANGER))
    assert len(client.request("SEND", {"destination": market.inbound(STRANGER)})) == 1


def test_a_client_that_stops_reading_holds_up_no_one_and_misses_nothing(limited, raw):
    market, stalled = limited()
    stalled.subscribe(market.outbound(), ack="auto")
    market.link.send([outgoing("x" * 500_000, id=str(number)) for number in range(60)])
    market.echo = True
    other = raw(market.bus).connect()
    other.subscribe(market.outbound(BETA))
    assert len(other.request("SEND", {"destination": market.inbound(BETA)})) == 1
    assert market.link.backlog(ALPHA) > 0
    assert [int(stalled.expect("MESSAGE")[0]["ebt_message_id"]) for _ in range(60)] == list(range(60))


def test_a_client_that_leaves_too_much_unread_is_dropped(limited):
    market, stalled = limited(unread_bytes=1000)
    stalled.subscribe(market.outbound())
    stalled.subscribe(market.bus.naming.clock(market.name))
    market.link.send([outgoing("x" * 20_000_000, id="big")])
    for _ in range(20):
        market.link.publish_clock(NOW)
    assert "1,000 bytes of answers unread" in until(lambda: market.link.status().strays)[0].why
    assert market.link.backlog(ALPHA) == 1


def test_reading_pauses_while_the_market_is_behind(limited):
    market, client = limited(body_bytes=1000)
    market.holding = True
    for _ in range(2):
        client.write("SEND", {"destination": market.inbound()}, b"x" * 600)
    commits = [market.next_held(), market.next_held()]
    market.holding = False
    with pytest.raises(BusError, match="faster than the markets could read"):
        market.link.settle(timeout_seconds=0.2)
    client.write("SEND", {"destination": market.inbound()}, b"third")
    for commit in commits:
        commit.set_result(None)
    assert until(lambda: market.bodies[2:]) == ["third"]


@pytest.fixture
def encrypted(start_endpoint, certificates):
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    context.load_cert_chain(certificates / "broker.pem", certificates / "broker.key")
    return start_endpoint(tls=context)


def test_tls_carries_large_bodies_both_ways_at_once(encrypted, certificates):
    market = StandIn(encrypted)
    body = "x" * 3_000_000
    with Client(replace(encrypted.address, ca=str(certificates / "ca.pem"))) as client:
        client.subscribe(market.outbound())
        market.link.send([outgoing(body, id=name) for name in "abc"])
        for _ in range(3):
            client.send(market.inbound(), "Any", body)
        assert [client.receive(PATIENCE_SECONDS).body == body for _ in range(3)] == [True] * 3
    assert [each == body for each in market.bodies] == [True] * 3


def test_tls_never_falls_back_or_trusts_an_unknown_ca(encrypted, endpoint):
    with pytest.raises(BusError, match=r"not trusted.*\?ca=FILE"):
        Client(encrypted.address)
    with pytest.raises(BusError, match=r"whether it needs stomp\+ssl"):
        Client(replace(encrypted.address, tls=False))
    with pytest.raises(BusError, match="Cannot connect"):
        Client(replace(endpoint.address, tls=True))
    with pytest.raises(InputError, match="PEM"):
        Client(replace(encrypted.address, ca=__file__))


def test_tls_checks_the_servers_name(start_endpoint, certificates):
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    context.load_cert_chain(certificates / f"{ALPHA}.pem", certificates / f"{ALPHA}.key")
    with pytest.raises(BusError, match="mismatch"):
        Client(replace(start_endpoint(tls=context).address, ca=str(certificates / "ca.pem")))
