"""The protocols between a host and the bus, whether that is the embedded endpoint or a broker.

The host attaches each market and gets a `Link`, whose methods any thread may call. The bus calls back
through `Mssl` on a thread of its own, so those methods must not block.
"""

from collections.abc import Callable, Iterable, Sequence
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
    """A participant's message to the MSSL. A missing sender or type is empty, for the market to reject."""

    sender: str
    type: str
    body: str | bytes
    """Text if the headers settled its encoding, whatever its XML declaration says. Otherwise bytes."""
    mark: str | None = None
    """Identifies a redelivery. The host stores it in the same commit as the input, until `Mssl.forget`."""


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
    load: Callable[[], str] | None = None
    """Reads the body from the database, and may block. With it, `body` may be empty and the bus may drop it."""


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
    """The state of the bus, for explaining why a message has not come."""

    fault: str | None = None
    """Why the bus is down, if it is."""
    peers: tuple[Peer, ...] | None = None
    """The connected clients. It is None on a broker, which does not show them."""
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
    """How many messages have left the queue: by an ACK, by `ack:auto`, or by a NACK with `requeue:false`."""


class Mssl(Protocol):
    """One market, as the bus sees it."""

    def receive(self, delivery: Delivery) -> Future[Any]:
        """Takes an input. The bus sends its RECEIPT or ACK once the future holds a result."""

    def delivered(self, message_id: str) -> None:
        """Notes that the subscriber has acknowledged this outgoing message, or the broker has stored it."""

    def set_aside(self, message_id: str, why: str) -> None:
        """Notes that the broker will not take this outgoing message, and that the bus has stopped trying."""

    def forget(self, marks: Sequence[str]) -> None:
        """Drops these marks, since their deliveries can no longer come again."""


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

        Raises BusError after the timeout, or as soon as the broker is known to be down. Since it blocks, do
        not call it on the endpoint's event loop, or on the thread that resolves the futures of `receive`.
        """

    def backlog(self, participant: str) -> int:
        """Returns how many messages to this participant are not yet delivered."""

    def status(self) -> Status:
        """Returns the state of the bus without blocking."""

    def queue_status(self, participant: str) -> QueueStatus | None:
        """Returns the state of a participant's queue without blocking. On a broker, returns None."""

    def cut_at_next_message(self, participant: str, deliver: bool, receipts: bool = True) -> Future[None]:
        """Cuts a participant's connections when its next message is handed to a subscriber.

        Those are the connections that read its queue, have sent as it, or logged in as it. With `deliver`,
        the message is written first, and otherwise it is lost on the wire. Nothing more is read from them,
        and the receipts already owed are written only with `receipts`. The future is done once the cut has
        happened, and cancelling it calls the cut off. Raises BusError on a broker, whose connections ebtsim
        cannot cut.
        """

    def close(self, why: str = "") -> None:
        """Detaches the market, and drops what is not delivered, which the host's outbox still has.

        The endpoint tells `why` to clients that send to the market, until it is attached or closed again.
        """


class Bus(Protocol):
    """The embedded endpoint or a broker, which carries the messages of every market in the process."""

    naming: Naming

    @property
    def jms_url(self) -> str | None:
        """Where a JMS client connects, if ebtsim started the broker."""

    @property
    def address(self) -> Address:
        """Where a STOMP client connects."""

    def attach(self, market: str, participants: Iterable[str], mssl: Mssl, marks: Iterable[str] = ()) -> Link:
        """Starts taking a market's messages. `marks` are those that it has stored and not forgotten."""

    def close(self) -> None: ...
