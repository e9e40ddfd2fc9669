"""The bus as a client of ActiveMQ Classic or RabbitMQ. Each market on it is a `BrokerLink`."""

import threading
from collections.abc import Iterable
from contextlib import ExitStack

from ebtsim.bus.address import Address
from ebtsim.bus.broker_link import BrokerLink
from ebtsim.bus.interface import Link, Mssl
from ebtsim.bus.queue_names import Naming


class Broker:
    """Implements `Bus` on a broker that is already running, or on one that `open_broker` has started."""

    def __init__(self, address: Address, naming: Naming | None = None, timeout_seconds: float = 30) -> None:
        self.address = address
        self.naming = naming or Naming()
        self.jms_url: str | None = None
        self.timeout_seconds = timeout_seconds
        self.on_close = ExitStack()
        self._links: dict[str, BrokerLink] = {}
        self._lock = threading.Lock()

    def attach(self, market: str, participants: Iterable[str], mssl: Mssl, marks: Iterable[str] = ()) -> Link:
        """Connects a market, or raises BusError. From then on its link reconnects by itself."""
        link = BrokerLink(self, market, participants, mssl, marks)
        with self._lock:
            self.naming.check_market(market, self._links)
            self._links[market] = link
        try:
            link.start()
        except BaseException:
            self.detach(market)
            raise
        return link

    def detach(self, market: str) -> None:
        with self._lock:
            del self._links[market]

    def close(self) -> None:
        with self.on_close:
            for link in tuple(self._links.values()):
                link.close()


def open_broker(option: str, naming: Naming | None = None, stomp_port: int = 0) -> Broker:
    """Opens what `--broker` names: a URL, or `activemq[:JMS_PORT]` for a private ActiveMQ on `stomp_port`."""
    if not is_private(option):
        return Broker(Address.parse(option), naming)
    from ebtsim.bus.activemq import PrivateActiveMQ

    server = PrivateActiveMQ.from_option(option, stomp_port)
    broker = Broker(Address.parse(server.url), naming)
    broker.jms_url = broker.on_close.enter_context(server).jms_url
    return broker


def is_private(option: str) -> bool:
    """Returns whether `--broker` asks for a private ActiveMQ."""
    return option.strip().lower().partition(":")[0] == "activemq"
