"""Nothing is lost or handled twice when a socket, a commit, the simulator or the broker fails."""

import contextlib
import random
import socket
import threading
from dataclasses import replace

import pytest

from ebtsim.bus import Address, BusError, broker_link, redelivery, stomp_connection
from ebtsim.bus.broker import Broker
from ebtsim.bus.client import Client
from tests.support.bus import ALPHA, StandIn, outgoing
from tests.support.parts import need
from tests.support.servers import RabbitMQ, free_port
from tests.support.waiting import PATIENCE_SECONDS, until


class Relay:
    """Stands between the bus and the broker, to lose what passes in either direction or to cut the line."""

    def __init__(self, far):
        self.far = far
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.address = replace(far, port=self.listener.getsockname()[1])
        self.lines = []
        threading.Thread(target=self.accept, daemon=True).start()

    def accept(self):
        with contextlib.suppress(OSError):
            while True:
                near = self.listener.accept()[0]
                far = socket.create_connection((self.far.host, self.far.port))
                losing = set()
                self.lines.append((near, far, losing))
                for ends in ((near, far, "to broker"), (far, near, "from broker")):
                    threading.Thread(target=self.copy, args=(*ends, losing), daemon=True).start()

    def copy(self, source, sink, direction, losing):
        with contextlib.suppress(OSError), source:
            source.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            while data := source.recv(65536):
                if direction not in losing:
                    sink.sendall(data)
        if "the hang-up" not in losing:
            hang_up(sink)

    def lose(self, *what):
        self.lines[-1][2].update(what)

    def cut(self):
        for end in self.lines[-1][:2]:
            hang_up(end)

    def close(self):
        hang_up(self.listener)
        self.listener.close()


def hang_up(end):
    with contextlib.suppress(OSError):
        end.shutdown(socket.SHUT_RDWR)


@pytest.fixture(params=["activemq", "rabbitmq"])
def server(request):
    running = request.getfixturevalue(request.param)
    yield running
    running.start()


@pytest.fixture
def address(server):
    return Address.parse(server.url)


@pytest.fixture
def relay(address, closing):
    return closing(Relay(address))


@pytest.fixture
def bus(relay, closing):
    return closing(Broker(relay.address))


@pytest.fixture
def client(address, closing):
    return closing(Client(address))


def cut_and_rejoin(relay, market):
    lines = len(relay.lines)
    relay.cut()
    until(lambda: len(relay.lines) > lines and not market.link.status().fault)


def all_handled(market, client):
    """Sends one more input, which stays behind any redelivery, and gives the bodies that came before it."""
    market.holding = False
    client.send(market.inbound(), "Any", "last")
    until(lambda: "last" in market.bodies)
    market.link.settle()
    return [body for body in market.bodies if body != "last"]


def test_an_input_whose_ack_is_lost_is_handled_once(bus, relay, client):
    market = StandIn(bus)
    relay.lose("to broker")
    client.send(market.inbound(), "Any", "once")
    until(lambda: market.bodies)
    cut_and_rejoin(relay, market)
    assert all_handled(market, client) == ["once"]


def test_an_input_that_comes_again_during_its_commit_is_handled_once(bus, relay, client):
    market = StandIn(bus, holding=True)
    client.send(market.inbound(), "Any", "once")
    commit = market.next_held()
    cut_and_rejoin(relay, market)
    market.link.settle()
    commit.set_result(None)
    assert all_handled(market, client) == ["once"]


def test_a_participants_identical_resend_is_not_taken_for_a_redelivery(bus, relay, client):
    market = StandIn(bus)
    relay.lose("to broker")
    client.send(market.inbound(), "Any", "same")
    until(lambda: market.bodies)
    relay.lose("from broker")
    client.send(market.inbound(), "Any", "same")
    cut_and_rejoin(relay, market)
    assert all_handled(market, client) == ["same", "same"]


def test_marks_are_forgotten_and_then_absorb_nothing(bus, relay, client, monkeypatch):
    monkeypatch.setattr(redelivery, "ACK_SAFE_SECONDS", 0.1)
    market = StandIn(bus)
    client.send(market.inbound(), "Any", "same")
    until(lambda: market.bodies and not market.marks)
    relay.lose("from broker")
    client.send(market.inbound(), "Any", "same")
    cut_and_rejoin(relay, market)
    assert all_handled(market, client) == ["same", "same"]


def test_after_a_crash_the_stored_marks_tell_what_was_committed(bus, client):
    before = StandIn(bus, holding=True)
    for body in ("committed", "not committed"):
        client.send(before.inbound(), "Any", body)
    until(lambda: len(before.deliveries) == 2)
    before.link.close()
    after = StandIn(bus, before.name, marks=[before.deliveries[0].mark])
    assert all_handled(after, client) == ["not committed"]


def test_an_input_whose_commit_fails_comes_again_and_is_never_dead_lettered(bus, client):
    market = StandIn(bus, holding=True)
    client.send(market.inbound(), "Any", "again")
    market.next_held().set_exception(OSError("the disk is full"))
    market.next_held().set_result(None)
    assert all_handled(market, client) == ["again", "again"]


def test_a_reply_with_no_receipt_is_sent_again_with_the_same_id(bus, relay, client):
    market = StandIn(bus)
    client.subscribe(market.outbound())
    relay.lose("from broker")
    market.link.send([outgoing("reply", id="main:1")])
    assert client.receive(PATIENCE_SECONDS).headers["ebt_message_id"] == "main:1"
    assert (market.delivered_ids, market.link.backlog(ALPHA)) == ([], 1)
    relay.cut()
    assert client.receive(PATIENCE_SECONDS).headers["ebt_message_id"] == "main:1"
    assert until(lambda: market.delivered_ids) == ["main:1"]


def test_replies_keep_their_order_across_a_reconnection(bus, relay, client):
    market = StandIn(bus)
    relay.lose("to broker")
    market.link.send([outgoing("1"), outgoing("2")])
    relay.cut()
    market.link.send([outgoing("3")])
    market.link.settle()
    client.subscribe(market.outbound())
    assert [client.receive(PATIENCE_SECONDS).body for _ in range(3)] == ["1", "2", "3"]


def test_a_clean_stop_first_delivers_what_is_queued(bus):
    market = StandIn(bus)
    market.link.send([outgoing(str(number)) for number in range(50)])
    market.link.close()
    assert sorted(map(int, market.delivered_ids)) == list(range(50))


def test_settling_names_the_queue_whose_marker_is_missing(bus, relay):
    market = StandIn(bus)
    relay.lose("to broker")
    with pytest.raises(BusError, match=f"{market.inbound()}.* did not come back within 1 s"):
        market.link.settle(timeout_seconds=1)
    relay.cut()
    market.link.settle()


def test_settling_does_not_wait_for_a_broker_that_is_known_to_be_down(activemq, closing, monkeypatch):
    monkeypatch.setattr(broker_link, "RECONNECT_SECONDS", 0.1)
    relay = Relay(Address.parse(activemq.url))
    market = StandIn(closing(Broker(relay.address)))
    relay.close()
    relay.cut()
    market.link.send([outgoing("x" * 100_000)])
    with pytest.raises(BusError, match=r"The broker is down.*connection refused"):
        market.link.settle(timeout_seconds=PATIENCE_SECONDS)
    assert (market.set_asides, market.link.backlog(ALPHA)) == ([], 1)


def test_a_message_that_activemq_answers_with_an_error_is_set_aside_with_its_words(activemq, closing):
    market = StandIn(closing(Broker(Address.parse(activemq.url))))
    market.link.send([outgoing("first"), outgoing("refused", id="x" * 20_000), outgoing("last")])
    until(lambda: "last" in market.delivered_ids)
    [(_, why)] = until(lambda: market.set_asides)
    assert "maximum header length was exceeded" in why
    assert market.delivered_ids == ["first", "last"]


def test_a_message_sent_to_a_wildcard_on_activemq_has_no_sender(activemq, closing):
    bus = closing(Broker(Address.parse(activemq.url)))
    closing(Client(bus.address)).send("/queue/ebt.wildcard.in.*", "Any", "hello", {"ebt_sender": ALPHA})
    market = StandIn(bus, "wildcard")
    assert [each.sender for each in until(lambda: market.deliveries)] == [""]


def test_on_activemq_no_input_overtakes_one_that_a_dead_connection_still_holds(activemq, closing):
    client = closing(Client(Address.parse(activemq.url)))
    relay = closing(Relay(Address.parse(activemq.url)))
    market = StandIn(closing(Broker(relay.address)))
    near, far, _ = relay.lines[0]
    relay.lose("from broker", "the hang-up")
    client.send(market.inbound(), "Any", "request")
    hang_up(near)
    until(lambda: len(relay.lines) > 1 and not market.link.status().fault)
    for _ in range(2):
        client.send(market.inbound(), "Any", "cancellation")
    hang_up(far)
    assert all_handled(market, client) == ["request", "cancellation", "cancellation"]


def test_heart_beats_reveal_a_line_that_has_gone_silent(activemq, closing, monkeypatch, caplog):
    monkeypatch.setattr(stomp_connection, "HEART_BEAT_MS", 200)
    relay = closing(Relay(Address.parse(activemq.url)))
    StandIn(closing(Broker(relay.address)))
    monkeypatch.undo()
    relay.lose("from broker")
    assert until(lambda: len(relay.lines) > 1)
    assert "has sent nothing for 0.8 s" in caplog.text


@pytest.mark.parametrize(
    ("server", "ending"),
    [
        ("activemq", "kill"),
        *(
            pytest.param(*each, marks=pytest.mark.prove)
            for each in [("activemq", "stop"), ("rabbitmq", "kill"), ("rabbitmq", "stop")]
        ),
    ],
    indirect=["server"],
)
def test_a_broker_restart_loses_nothing_and_repeats_no_input(server, address, closing, ending):
    market = StandIn(closing(Broker(address)), holding=True)
    with Client(address) as client:
        client.send(market.inbound(), "Any", "in flight")
    commit = market.next_held()
    market.link.send([outgoing("before")])
    until(lambda: market.delivered_ids)
    getattr(server, ending)()
    commit.set_result(None)
    market.link.send([outgoing("during")])
    assert str(address) in until(lambda: market.link.status().fault)
    server.start()
    with Client(address) as client:
        until(lambda: not market.link.status().fault)
        assert all_handled(market, client) == ["in flight"]
        client.subscribe(market.outbound())
        until(lambda: len(market.delivered_ids) == 2, "the broker's receipts for both messages")
        arrived = [getattr(client.receive(PATIENCE_SECONDS), "body", None) for _ in range(2)]
        assert arrived == ["before", "during"], "The broker gave a receipt for each, so a loss is its own."


@pytest.mark.prove
def test_a_line_cut_at_random_under_load_handles_each_input_once(bus, relay, client, monkeypatch):
    monkeypatch.setattr(broker_link, "LAST_RETRY_SECONDS", 0.2)
    monkeypatch.setattr(redelivery, "UNCLAIMED_SECONDS", 10)
    market = StandIn(bus, echo=True)
    chance = random.Random(1)
    for number in range(4000):
        client.send(market.inbound(), "Any", str(number))
        if chance.random() < 0.005:
            cut_and_rejoin(relay, market)
    assert all_handled(market, client) == [str(number) for number in range(4000)]
    client.subscribe(market.outbound())
    replies = set(iter(lambda: client.receive(PATIENCE_SECONDS).body, "re: last"))
    assert replies == {f"re: {number}" for number in range(4000)}
    until(lambda: not market.marks)
    assert market.set_asides == []


def test_a_wrong_password_is_refused_without_being_shown(rabbitmq, caplog):
    caplog.set_level("DEBUG")
    address = Address.parse(rabbitmq.url.replace("//", "//guest:hunter2@"))
    with pytest.raises(BusError, match="Access refused") as refused:
        StandIn(Broker(address))
    assert "hunter2" not in f"{refused.value} {caplog.text} {address} {address!r}"


def test_a_broker_that_is_down_at_the_start_is_an_error_that_leaves_the_name_free():
    bus = Broker(Address("127.0.0.1", free_port()))
    for _ in range(2):
        with pytest.raises(BusError, match=f"Cannot connect to {bus.address}: connection refused"):
            StandIn(bus, "main")


def test_a_server_that_says_nothing_times_out():
    with socket.create_server(("127.0.0.1", 0)) as silent, pytest.raises(BusError, match="did not answer"):
        Client(Address(*silent.getsockname()), timeout_seconds=0.2)


def test_the_jms_port_is_told_from_the_stomp_port(activemq):
    with pytest.raises(BusError, match="Check that this is its STOMP port"):
        Client(Address("127.0.0.1", activemq.jms_port))


class EncryptedRabbitMQ(RabbitMQ):
    def __init__(self, certificates):
        super().__init__()
        self.certificates = certificates
        self.tls_port = free_port()

    def prepare(self):
        super().prepare()
        with (self.folder / "rabbitmq.conf").open("a", encoding="utf-8") as settings:
            settings.write(
                f"stomp.listeners.ssl.1 = 127.0.0.1:{self.tls_port}\n"
                f"ssl_options.cacertfile = {self.certificates}/ca.pem\n"
                f"ssl_options.certfile = {self.certificates}/broker.pem\n"
                f"ssl_options.keyfile = {self.certificates}/broker.key\n"
                "ssl_options.verify = verify_peer\n"
                "ssl_options.fail_if_no_peer_cert = true\n"
            )


@pytest.mark.prove
def test_rabbitmq_over_tls_with_a_client_certificate(certificates, closing):
    need(RabbitMQ.program.exists(), f"this test needs RabbitMQ: {RabbitMQ.install}")
    with EncryptedRabbitMQ(certificates) as server:
        url = f"stomp+ssl://localhost:{server.tls_port}?ca={certificates}/ca.pem"
        with pytest.raises(BusError, match="a client certificate"):
            Client(Address.parse(url))
        address = Address.parse(f"{url}&cert={certificates}/mssl.pem&key={certificates}/mssl.key")
        market = StandIn(closing(Broker(address)), echo=True)
        with Client(address) as client:
            client.subscribe(market.outbound())
            client.send(market.inbound(), "Any", "hello")
            assert client.receive(PATIENCE_SECONDS).body == "re: hello"
