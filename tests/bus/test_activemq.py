"""The shipped ActiveMQ settings, with client certificates, and a Java JMS client."""

import contextlib
import shutil
import subprocess

import pytest

from ebtsim.bus import Address, BusError
from ebtsim.bus.broker import Broker
from ebtsim.bus.client import Client
from tests.support.bus import ALPHA, BETA, NOW, STORE_PASSWORD, STRANGER, StandIn, outgoing
from tests.support.parts import ROOT, need, need_java
from tests.support.servers import JMS_CLASSPATH, QUICK_JAVA, ActiveMQ
from tests.support.waiting import PATIENCE_SECONDS, until


class Guarded(ActiveMQ):
    def __init__(self, certificates):
        super().__init__()
        self.certificates = certificates
        self.java_options = (
            "-Djava.security.auth.login.config=login.config",
            f"-DEBT_STORE_PASSWORD={STORE_PASSWORD}",
            f"-DEBT_STOMP_PORT={self.port}",
            f"-DEBT_JMS_PORT={self.jms_port}",
        )

    def prepare(self):
        for source in (ROOT / "fixtures" / "activemq", self.certificates):
            shutil.copytree(source, self.folder, dirs_exist_ok=True)

    def address(self, name):
        own = f"&cert={self.folder}/{name}.pem&key={self.folder}/{name}.key" if name else ""
        return Address.parse(f"stomp+ssl://127.0.0.1:{self.port}?ca={self.folder}/ca.pem{own}")

    def answers(self):
        try:
            Client(self.address("mssl")).close()
        except BusError:
            return False
        return True


@pytest.fixture(scope="module")
def guarded(certificates):
    need(ActiveMQ.program.exists(), f"this test needs ActiveMQ: {ActiveMQ.install}")
    with Guarded(certificates) as server:
        yield server


@pytest.fixture
def market(guarded, closing):
    return StandIn(closing(Broker(guarded.address("mssl"))), "main")


def test_a_certificate_reaches_its_own_queues_and_the_clock(guarded, market):
    market.echo = True
    with Client(guarded.address(ALPHA)) as client:
        client.subscribe(market.outbound(ALPHA), "/topic/ebt.main.clock")
        client.send(market.inbound(ALPHA), "Any", "hello")
        assert client.receive(PATIENCE_SECONDS).body == "re: hello"
        market.link.settle()
        market.link.publish_clock(NOW)
        assert client.receive(PATIENCE_SECONDS).body == "2025-03-03T10:00:00+08:00"


@pytest.mark.parametrize(
    "destination",
    [
        f"/queue/ebt.main.in.{BETA}",
        f"/queue/ebt.main.out.{ALPHA}",
        f"/queue/ebt.other.in.{ALPHA}",
        f"/queue/ebt.main.in.{ALPHA},/queue/ebt.main.in.{BETA}",
        "/queue/ebt.main.in.*",
        f"/queue/ebt.main.*.{ALPHA}",
        "/queue/ebt.>",
        "/queue/>",
        "/topic/>",
        "/topic/ebt.main.clock",
    ],
)
def test_a_certificate_sends_nowhere_else(guarded, market, destination):
    with Client(guarded.address(ALPHA)) as client, pytest.raises(BusError, match="not authorized"):
        client.send(destination, "Any", "forged")
    market.link.settle()
    assert market.bodies == []


@pytest.mark.parametrize("queue", [f"ebt.main.out.{BETA}", f"ebt.main.in.{ALPHA}"])
def test_a_certificate_reads_nothing_else(guarded, market, queue):
    with Client(guarded.address(ALPHA)) as client, pytest.raises(BusError, match="not authorized"):
        client.subscribe(f"/queue/{queue}")


@pytest.mark.parametrize("wildcard", ["ebt.main.out.*", "ebt.>"])
def test_a_wildcard_does_not_reach_other_participants(guarded, market, wildcard):
    with Client(guarded.address(ALPHA)) as alpha, Client(guarded.address(BETA)) as beta:
        with contextlib.suppress(BusError):
            alpha.subscribe(f"/queue/{wildcard}")
        market.link.send([outgoing("for beta", to=BETA)])
        until(lambda: market.delivered_ids)
        beta.subscribe(market.outbound(BETA))
        assert beta.receive(PATIENCE_SECONDS).body == "for beta"


@pytest.mark.parametrize(("name", "why"), [(None, "a client certificate"), (STRANGER, "CN=9399999999")])
def test_no_certificate_or_an_unlisted_one_does_not_get_in(guarded, name, why):
    with pytest.raises(BusError, match=why):
        Client(guarded.address(name))


def test_a_jms_client_gets_text_messages_and_sends_text_or_bytes(guarded, market):
    need_java()
    stores = {"keyStore": f"{ALPHA}.p12", "trustStore": "trust.p12"}
    options = [f"-Djavax.net.ssl.{store}={guarded.folder / file}" for store, file in stores.items()]
    options += [f"-Djavax.net.ssl.{store}Password={STORE_PASSWORD}" for store in stores]
    java = ["java", *QUICK_JAVA, *options, "-cp", JMS_CLASSPATH, ROOT / "tests" / "bus" / "JmsProbe.java"]
    names = [f"ebt.main.in.{ALPHA}", f"ebt.main.out.{ALPHA}", "ebt.main.clock"]
    with subprocess.Popen(
        [*java, f"ssl://127.0.0.1:{guarded.jms_port}", *names], stdout=subprocess.PIPE
    ) as probe:
        until(lambda: len(market.deliveries) == 2 or probe.poll() is not None)
        market.link.send([outgoing("<a>陈&#x20BB7;</a>", id="1", explanation="Name: 陈𠮷")])
        market.link.publish_clock(NOW)
        printed = [bytes.fromhex(line.decode()).decode() for line in probe.stdout]
    assert [(each.sender, each.type, each.body) for each in market.deliveries] == [
        (ALPHA, "Consumer Transfer", "<?xml version='1.0' encoding='UTF-16'?><a>陈𠮷</a>"),
        (ALPHA, "Transaction Acknowledgement", "<a>陈𠮷</a>".encode("utf-16-be")),
    ]
    assert printed == [
        "Change Pending",
        "Name: 陈&#x20BB7;",
        "<a>陈&#x20BB7;</a>",
        "2025-03-03T10:00:00+08:00",
    ]


def test_a_broker_that_dies_under_tls_is_noticed_and_rejoined(guarded, market):
    guarded.kill()
    assert "127.0.0.1" in until(lambda: market.link.status().fault)
    market.link.send([outgoing("kept")])
    guarded.start()
    with Client(guarded.address(ALPHA)) as client:
        client.subscribe(market.outbound())
        assert client.receive(PATIENCE_SECONDS).body == "kept"
