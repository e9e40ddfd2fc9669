"""A participant's side of the bus, on the embedded endpoint or a broker."""

import queue
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

from ebtsim.bus.address import Address
from ebtsim.bus.headers import TYPE, XML_TEXT
from ebtsim.bus.interface import BusError
from ebtsim.bus.stomp_connection import Connection

PREFETCH = 1000


@dataclass(frozen=True, slots=True)
class Received:
    """A message that a client has taken from one of its subscriptions."""

    destination: str
    type: str
    body: str
    headers: Mapping[str, str]


class Client:
    """A STOMP client that several threads may share. A wait for the server raises BusError on its timeout."""

    def __init__(self, address: Address, timeout_seconds: float = 30) -> None:
        # A token for each subscription tells its messages from those of an earlier one to the same queue.
        self._subscribed: dict[str, object] = {}
        self._arrived: queue.SimpleQueue[tuple[object, dict[str, str], bytes] | None] = queue.SimpleQueue()
        self._connection = Connection(
            address,
            timeout_seconds,
            on_message=self._on_message,
            on_lost=lambda: self._arrived.put(None),
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def subscribe(self, *destinations: str) -> None:
        new = [each for each in dict.fromkeys(destinations) if each not in self._subscribed]
        self._subscribed.update((each, object()) for each in new)
        self._connection.wait([self._connection.subscribe(each, PREFETCH) for each in new])

    def unsubscribe(self, *destinations: str) -> None:
        old = [each for each in destinations if self._subscribed.pop(each, None)]
        self._connection.wait([self._connection.request("UNSUBSCRIBE", {"id": each}) for each in old])

    def send(
        self,
        destination: str,
        type: str,
        body: str | bytes,
        headers: Mapping[str, str] | None = None,
        wait: bool = True,
    ) -> None:
        """Sends a message. With `wait`, returns once the endpoint's market has it, or the broker has stored it."""
        envelope = {"destination": destination, "persistent": "true", TYPE: type, **(headers or {})}
        if isinstance(body, str):
            envelope["content-type"] = XML_TEXT
            body = body.encode("utf-8", "surrogatepass")
        if wait:
            self._connection.wait([self._connection.request("SEND", envelope, body)])
            return
        self._connection.transmit("SEND", envelope, body)
        if self._connection.fault:
            raise BusError(self._connection.fault)

    def receive(self, timeout_seconds: float) -> Received | None:
        """Takes and acknowledges the next message from any subscription, or returns None if none comes."""
        while True:
            try:
                arrival = self._arrived.get(timeout=max(timeout_seconds, 0))
            except queue.Empty:
                return None
            if arrival is None:
                self._arrived.put(None)
                raise BusError(self._connection.fault)
            token, headers, body = arrival
            # The server takes back a message that came before an UNSUBSCRIBE, and ActiveMQ refuses its ACK.
            if token and token is self._subscribed.get(headers["subscription"]):
                self._connection.transmit("ACK", {"id": headers["ack"]})
                text = body.decode("utf-8", "replace")
                return Received(headers["subscription"], headers.get(TYPE, ""), text, headers)

    def close(self) -> None:
        self._connection.close()

    def _on_message(self, _: Connection, headers: dict[str, str], body: bytes) -> None:
        self._arrived.put((self._subscribed.get(headers["subscription"]), headers, body))
