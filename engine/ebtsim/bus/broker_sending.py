"""Sends a market's messages to a broker until each is stored, or is found to be one that the broker refuses."""

import contextlib
import logging
import re
import threading
from collections.abc import Callable
from concurrent.futures import Future
from functools import partial

from ebtsim.bus import backlog
from ebtsim.bus.address import Address
from ebtsim.bus.headers import outgoing_headers
from ebtsim.bus.interface import BusError, Mssl, Outgoing
from ebtsim.bus.queue_names import DECLARED_PREFIX, Naming
from ebtsim.bus.stomp_connection import Connection, when_receipted

log = logging.getLogger(__name__)

TRIES_ALONE = 3

# Without this, ActiveMQ makes a BytesMessage of any frame that has a content-length.
AS_TEXT_MESSAGE = {"amq-msg-type": "text"}

SIZE_ADVICE = (
    "If it is too large, lower data.max_message_bytes in the market file, or raise the broker's limit "
    "(stomp.max_frame_size on RabbitMQ, maxFrameSize on ActiveMQ)."
)

_DECLARED_DIFFERENTLY = re.compile(r"PRECONDITION_FAILED - inequivalent arg '[^']*' for queue '([^']+)'")


def check_declared(address: Address, timeout_seconds: float, destination: str) -> None:
    """Raises BusError if the site has not declared a queue, since RabbitMQ would drop its messages in silence."""
    connection = Connection(address, timeout_seconds, on_message=lambda *_: None)
    try:
        connection.wait([connection.subscribe(destination, prefetch=1)])
    except BusError as error:
        if "ACCESS_REFUSED" not in str(error):  # The MSSL's login need not be allowed to read the queue.
            raise
    connection.close()


class Sender:
    """The outgoing half of a `BrokerLink`. Only the link's thread sends, and any thread may call `add`."""

    def __init__(self, naming: Naming, market: str, mssl: Mssl, closed: threading.Event) -> None:
        self.backlog = backlog.Backlog()
        self._naming = naming
        self._market = market
        self._mssl = mssl
        self._closed = closed
        self._declared_queues: set[str] = set()
        self._largest_stored = 0
        self._progressed = False
        self._changed = threading.Condition()
        self._unreceipted: dict[object, Outgoing] = {}

    def add(self, message: Outgoing) -> Outgoing:
        """Counts a new message, and returns the copy to give to `send`."""
        return self.backlog.add(message.to, message)

    def send(self, connection: Connection, message: Outgoing) -> None:
        """Sends a message without waiting. If no receipt comes, `resend` takes it up."""
        key = object()
        with self._changed:
            self._unreceipted[key] = message
        if not connection.fault and (body := self._body_of(message)) is not None:
            self._transmit(connection, key, message, body)

    def resend(self, connect: Callable[[], Connection]) -> None:
        """Sends the messages that have no receipt, one at a time, to find any that the broker will not take.

        `connect` makes a connection on which the broker has just stored a small message. That tells a
        refusal of one message from a broker that is down or full, which raises BusError and loses nothing.
        """
        with self._changed:
            unreceipted = tuple(self._unreceipted.items())
        if not unreceipted:
            return
        connection = connect()
        for key, message in unreceipted:
            if (body := self._body_of(message)) is None:
                break
            failures = 0
            while fault := self._try(connection, key, message, body):
                # RabbitMQ 4 closes the connection on a frame that is too large, with no ERROR frame.
                is_suspect = connection.refused or len(body) > self._largest_stored
                if connection.timed_out or not is_suspect:
                    raise BusError(fault)
                failures += not self.learn_from(fault)
                connection = connect()
                if failures == TRIES_ALONE:
                    self._set_aside(key, len(body), fault)
                    break
        connection.close()

    def take_progress(self) -> bool:
        """Returns whether any message has been stored or set aside since the last call."""
        progressed, self._progressed = self._progressed, False
        return progressed

    def await_receipts(self, connection: Connection, timeout_seconds: float) -> None:
        with self._changed:
            self._changed.wait_for(lambda: not self._unreceipted or connection.fault, timeout_seconds)

    def on_the_wire(self, destination: str) -> str:
        """Returns the name to give the broker for a queue, which differs once the site is known to own it."""
        name = destination.removeprefix("/queue/")
        return DECLARED_PREFIX + name if name in self._declared_queues else destination

    def learn_from(self, fault: str) -> bool:
        """Notes a queue that RabbitMQ says the site has declared in its own way. Returns whether that is news."""
        found = _DECLARED_DIFFERENTLY.search(fault)
        if found is None or found[1] in self._declared_queues:
            return False
        self._declared_queues.add(found[1])
        return True

    def _body_of(self, message: Outgoing) -> bytes | None:
        """Returns the body, waiting for the database if need be, or None if the link closes first."""
        while (body := backlog.load_body(message)) is None:
            if self._closed.wait(backlog.RELOAD_SECONDS):
                return None
        return body.encode("utf-8", "replace")

    def _try(self, connection: Connection, key: object, message: Outgoing, body: bytes) -> str | None:
        """Sends a message and waits for its receipt. Returns why none came."""
        with contextlib.suppress(BusError):
            connection.wait([self._transmit(connection, key, message, body)])
            return None
        return connection.fault

    def _transmit(self, connection: Connection, key: object, message: Outgoing, body: bytes) -> Future[None]:
        headers = {
            "destination": self.on_the_wire(self._naming.outbound(self._market, message.to)),
            "persistent": "true",
            **AS_TEXT_MESSAGE,
            **outgoing_headers(message, self._naming.plain_headers),
        }
        receipt = connection.request("SEND", headers, body)
        when_receipted(receipt, partial(self._stored, key, len(body)))
        return receipt

    def _stored(self, key: object, size: int) -> None:
        self._largest_stored = max(self._largest_stored, size)
        if message := self._finish(key):
            self._mssl.delivered(message.id)

    def _set_aside(self, key: object, size: int, fault: str) -> None:
        if message := self._finish(key):
            why = (
                f"The broker would not take the {message.type} to {message.to}, which is {size:,} bytes, "
                f"in {TRIES_ALONE} tries. It has been set aside, and later messages go on. "
                f"{fault.rstrip('.')}. {SIZE_ADVICE}"
            )
            log.error("Market %s, message %s: %s", self._market, message.id, why)
            self._mssl.set_aside(message.id, why)

    def _finish(self, key: object) -> Outgoing | None:
        with self._changed:
            if message := self._unreceipted.pop(key, None):
                self.backlog.remove(message.to, message)
                self._progressed = True
                self._changed.notify_all()
        return message
