"""The markets that one process runs, and the bus and database that they share."""

import threading
from typing import Self

from ebtsim.bus import Address, Bus, Naming
from ebtsim.host.host import Host
from ebtsim.market import Definition


class NoSuchMarket(LookupError):
    pass


class MarketExists(Exception):
    pass


class Markets:
    def __init__(self, bus: Bus | None = None) -> None:
        self.bus = bus
        self._hosts: dict[str, Host] = {}
        self._lock = threading.RLock()

    @classmethod
    def start(
        cls, broker: str | None = "embedded", naming: Naming | None = None, stomp_port: int = 0
    ) -> Self:
        if broker is None:
            return cls()
        if broker == "embedded":
            from ebtsim.bus.endpoint import Endpoint

            return cls(Endpoint(naming, port=stomp_port).start_thread())
        from ebtsim.bus.broker import Broker

        return cls(Broker(Address.parse(broker), naming or Naming()))

    def create(self, name: str, definition: Definition) -> Host:
        with self._lock:
            if name in self._hosts:
                raise MarketExists(f'There is already a market "{name}".')
            host = self._hosts[name] = Host(definition, name, self.bus)
        return host

    def get(self, name: str) -> Host:
        if name not in self._hosts:
            raise NoSuchMarket(f'There is no market "{name}".')
        return self._hosts[name]

    def names(self) -> list[str]:
        return sorted(self._hosts)

    def delete(self, name: str) -> None:
        with self._lock:
            self.get(name).close(delete=True)
            del self._hosts[name]

    def close(self) -> None:
        with self._lock:
            while self._hosts:
                self._hosts.popitem()[1].close()
        if self.bus:
            self.bus.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
