"""What a host sees of the bus, whether that is the embedded endpoint or a broker.

The host attaches each market and gets a `Link`, whose methods any thread may call. The bus calls back
through `Mssl` on a thread of its own, so those methods only enqueue.
"""

from collections.abc import Iterable, Sequence
from concurrent.futures import Future
from dataclasses import dataclass
from datetime import datetime
from typing import Any, Protocol

from ebtsim.bus.address import Address
from ebtsim.bus.queue_names import Naming


class BusError(Exception):
    """The endpoint or the broker failed, refused, or did not answer in time."""


@dataclass(frozen=True, slots=True)
class Delivery:
    """A participant's message to the MSSL. A missing sender or type is empty: the market judges that."""

    sender: str
    type: str
    body: str | bytes
    """Text when it travelled as text, whatever encoding its XML declaration names."""
    mark: str | None = None
    """To be stored in the same commit as the input, until `Mssl.forget`. A redelivery is known by it."""


@dataclass(frozen=True, slots=True)
class Outgoing:
    """A message from the MSSL to a participant."""

    id: str
    to: str
    type: str
    body: str
    at: datetime
    explanation: str = ""
    plain: bool = False
    """Whether this message goes without any `ebt_` header, as the real MSSL's do."""


@dataclass(frozen=True, slots=True)
class Peer:
    """A client that is connected to the embedded endpoint."""

    address: str
    login: str | None
    subscriptions: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Stray:
    """Something that the embedded endpoint refused: a frame, a login or a destination."""

    address: str
    why: str


@dataclass(frozen=True, slots=True)
class Status:
    """What the bus can tell about why a message has not come. A broker does not show its other clients."""

    fault: str | None = None
    """Why the bus is down, if it is."""
    peers: tuple[Peer, ...] | None = None
    strays: tuple[Stray, ...] = ()


@dataclass(frozen=True, slots=True)
class QueueStatus:
    """The state of one participant's outbound queue on the embedded endpoint."""

    times_subscribed: int
    """How many subscriptions have ever been made to the queue, including those that have ended."""
    ack_modes: tuple[str, ...]
    """The `ack` header of each present subscription."""
    waiting: int
    """How many messages no subscriber holds, including those that came back from one."""
    unacknowledged: int
    """How many messages a subscriber holds and has not acknowledged."""
    acknowledged: int
    """How many messages have been acknowledged. With `ack:auto`, sending a message acknowledges it."""


class Mssl(Protocol):
    """One market, as the bus sees it."""

    def receive(self, delivery: Delivery) -> Future[Any]:
        """Takes an input. The bus sends its RECEIPT or ACK once the future holds a result."""

    def delivered(self, message_id: str) -> None:
        """The subscriber has acknowledged this outgoing message, or the broker has stored it."""

    def forget(self, marks: Sequence[str]) -> None:
        """The deliveries with these marks can no longer come again."""


class Link(Protocol):
    """One market's queues and clock topic."""

    def listen(self, participant: str) -> None:
        """Also takes messages from this id. A broker has no way to listen for every id at once."""

    def send(self, messages: Sequence[Outgoing]) -> None:
        """Queues messages in order, and keeps trying until each is delivered. Never blocks or raises."""

    def publish_clock(self, now: datetime) -> None:
        """Tells whoever is subscribed to the clock topic. Never blocks or raises."""

    def settle(self, timeout_seconds: float = 30) -> None:
        """Returns once everything sent to the inbound queues before the call has reached `Mssl.receive`.

        It blocks, so it is not for the endpoint's event loop, nor for the thread that resolves the futures.
        """

    def backlog(self, participant: str) -> int:
        """How many messages to this participant are not yet delivered."""

    def status(self) -> Status: ...

    def queue_status(self, participant: str) -> QueueStatus | None:
        """Returns the state of a participant's queue without blocking. A broker shows none: that is None."""

    def cut_at_next_message(self, participant: str, deliver: bool) -> Future[None]:
        """Cuts a participant's connections when its next message is handed to a subscriber.

        Those are the connections that read its queue, have sent as it, or logged in as it. With `deliver`,
        the message is written first, and otherwise it is lost on the wire. Nothing more is read from them,
        but the receipts already owed are written. The future is done once the cut has happened, and
        cancelling it calls the cut off. Raises BusError on a broker, whose connections ebtsim cannot cut.
        """

    def close(self) -> None:
        """Detaches the market. The bus drops what it has not delivered: the host's outbox still has it."""


class Bus(Protocol):
    naming: Naming

    @property
    def address(self) -> Address:
        """Where a participant connects."""

    def attach(self, market: str, participants: Iterable[str], mssl: Mssl, marks: Iterable[str] = ()) -> Link:
        """Starts taking a market's messages. `marks` are those that it has stored and not forgotten."""

    def close(self) -> None: ...
