"""One market's link to a broker: connecting and reconnecting, taking in inputs, and passing markers.

Each market has a connection of its own, so a market that fails or leaves gives its inputs back to the broker
without touching another's. One thread does that connection's writing and reconnecting. Every other thread
only queues jobs for it, so a broker that stops reading holds up neither the market nor the reading thread.
"""

import contextlib
import logging
import queue
import random
import secrets
import threading
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Future
from datetime import datetime
from functools import partial
from typing import Any, Protocol

from ebtsim.bus.address import Address
from ebtsim.bus.broker_sending import AS_TEXT_MESSAGE, Sender, check_declared
from ebtsim.bus.headers import TYPE, read_body
from ebtsim.bus.interface import BusError, Delivery, Mssl, Outgoing, Status
from ebtsim.bus.queue_names import DECLARED_PREFIX, Naming
from ebtsim.bus.redelivery import OpenDeliveries, OpenDelivery, fingerprint
from ebtsim.bus.stomp_connection import Connection, when_receipted
from ebtsim.files import InputError
from ebtsim.files.dates import iso_time

log = logging.getLogger(__name__)

PREFETCH = 200
FIRST_RETRY_SECONDS = 0.1
LAST_RETRY_SECONDS = 5.0
RECONNECT_SECONDS = 2.0
"""How long `settle` waits for a broker that was down to let the link in again."""
TICK_SECONDS = 0.5
CLOSE_SECONDS = 5.0
MARKER = "ebt_marker"


class Owner(Protocol):
    """The `Broker` that a link belongs to."""

    address: Address
    naming: Naming
    timeout_seconds: float

    def detach(self, market: str) -> None: ...


class BrokerLink:
    """Implements `Link`, whose docstrings say what each of its methods does."""

    _connection: Connection

    def __init__(
        self, broker: Owner, market: str, participants: Iterable[str], mssl: Mssl, marks: Iterable[str]
    ) -> None:
        self._broker = broker
        self._naming = broker.naming
        self._market = market
        self._mssl = mssl
        self._participants = tuple(participants)
        self._inbound = dict.fromkeys(self._naming.inbound(market, each) for each in self._participants)
        self._jobs: queue.SimpleQueue[Callable[[], object] | None] = queue.SimpleQueue()
        self._closed = threading.Event()
        self._retry_now = threading.Event()
        self._sender = Sender(self._naming, market, mssl, self._closed)
        self._thread = threading.Thread(target=self._run, name=f"ebtsim-broker-{market}", daemon=True)
        self._fault: str | None = "The first connection is not yet made."
        # Held while an input is taken in, so that a dying connection's reader and the next never overlap.
        self._intake = threading.Lock()
        # The condition guards what follows, and wakes whoever waits for markers.
        self._changed = threading.Condition()
        self._known_down = False
        self._open = OpenDeliveries(marks)
        self._markers: dict[str, set[str]] = {}

    def start(self) -> None:
        for destination in {self._naming.outbound(self._market, each) for each in self._participants}:
            if destination.startswith(DECLARED_PREFIX):
                check_declared(self._broker.address, self._broker.timeout_seconds, destination)
        self._connect()
        self._thread.start()

    def listen(self, participant: str) -> None:
        self._jobs.put(partial(self._listen, self._naming.inbound(self._market, participant)))

    def send(self, messages: Sequence[Outgoing]) -> None:
        with self._changed:
            for message in messages:
                self._jobs.put(partial(self._send, self._sender.add(message)))

    def publish_clock(self, now: datetime) -> None:
        if not self._known_down:  # A topic keeps nothing, so neither does the link while it cannot publish.
            headers = {"destination": self._naming.clock(self._market), **AS_TEXT_MESSAGE}
            self._jobs.put(lambda: self._connection.transmit("SEND", headers, iso_time(now).encode("ascii")))

    def settle(self, timeout_seconds: float = 30) -> None:
        """Sends a marker through each inbound queue, and waits for them all to come out."""
        nonce = secrets.token_hex(8)
        deadline = time.monotonic() + timeout_seconds
        with self._changed:
            awaited = self._markers[nonce] = {"the inbound queues"}
            self._jobs.put(partial(self._send_markers, nonce))
            try:
                while awaited and not self._closed.is_set() and (left := deadline - time.monotonic()) > 0:
                    if self._known_down:
                        self._await_reconnection(min(left, RECONNECT_SECONDS))
                    else:
                        self._changed.wait(left)
            finally:
                del self._markers[nonce]
            if awaited:
                cause = self.status().fault or "Is another program, or another ebtsim, reading there too?"
                raise BusError(
                    f"A marker sent through {', '.join(sorted(awaited))} did not come back "
                    f"within {timeout_seconds:g} s. {cause}"
                )

    def backlog(self, participant: str) -> int:
        return self._sender.backlog.messages[participant]

    def status(self) -> Status:
        return Status(fault=self._fault or self._connection.fault)

    def queue_status(self, participant: str) -> None:
        return None

    def cut_at_next_message(self, participant: str, deliver: bool, receipts: bool = True) -> Future[None]:
        raise BusError("Only the embedded endpoint can cut a participant's connections. A broker cannot.")

    def close(self, why: str = "") -> None:
        """Leaves the broker, after a few seconds for what is queued to go out, so that nothing is repeated."""
        with self._changed:
            if self._closed.is_set():
                return
            self._closed.set()
            self._changed.notify_all()
        self._retry_now.set()
        self._jobs.put(None)
        if self._thread.is_alive():
            self._thread.join(0 if self._known_down else 2 * CLOSE_SECONDS)
            self._connection.cut("The market has left the bus.")
        self._broker.detach(self._market)

    def _await_reconnection(self, timeout_seconds: float) -> None:
        self._retry_now.set()
        if not self._changed.wait_for(lambda: not self._known_down, timeout_seconds):
            raise BusError(f"The broker is down, and ebtsim keeps trying to reach it. {self._fault}")

    # On the link's own thread

    def _run(self) -> None:
        delay = FIRST_RETRY_SECONDS
        while True:
            connected_at = time.monotonic()
            self._work()
            # The delay keeps growing when connections fail soon after they are made, unless a message is why.
            if time.monotonic() - connected_at > LAST_RETRY_SECONDS or self._sender.take_progress():
                delay = FIRST_RETRY_SECONDS
            fault, is_down = self._connection.fault, self._connection.timed_out
            while fault:
                self._note_fault(fault, is_down)
                self._retry_now.wait(delay * random.uniform(0.5, 1))
                self._retry_now.clear()
                if self._closed.is_set():
                    return
                delay = min(2 * delay, LAST_RETRY_SECONDS)
                try:
                    self._connect()
                    fault = None
                except (BusError, InputError) as error:
                    fault, is_down = str(error), True
            log.warning("Market %s is back on %s.", self._market, self._broker.address)

    def _note_fault(self, fault: str | None, is_down: bool) -> None:
        if fault and fault != self._fault and not self._closed.is_set():
            log.warning("Market %s is off the bus, and will keep trying. %s", self._market, fault)
        with self._changed:
            self._fault, self._known_down = fault, is_down
            self._changed.notify_all()

    def _connect(self) -> None:
        """Sends what an earlier connection left unreceipted, and then subscribes to the inbound queues."""
        while True:
            try:
                self._sender.resend(self._new_proven_connection)
                connection = self._new_connection()
                with self._intake, self._changed:
                    self._open.connected(time.monotonic())
                connection.wait([self._subscribe(destination) for destination in self._inbound])
                break
            except BusError as error:
                if not self._sender.learn_from(str(error)):
                    raise
        self._note_fault(None, is_down=False)
        for nonce in tuple(self._markers):
            self._send_markers(nonce)

    def _new_connection(self) -> Connection:
        wake = partial(self._jobs.put, lambda: None)
        self._connection = Connection(
            self._broker.address, self._broker.timeout_seconds, self._on_message, wake
        )
        if self._closed.is_set():
            self._connection.cut("The market has left the bus.")
        return self._connection

    def _new_proven_connection(self) -> Connection:
        """Returns a connection on which the broker has just stored a marker, and so is taking messages."""
        connection = self._new_connection()
        destination = self._sender.on_the_wire(next(iter(self._inbound)))
        marker = {"destination": destination, "persistent": "true", MARKER: "test"}
        connection.wait([connection.request("SEND", marker)])
        self._note_fault(self._fault, is_down=False)
        return connection

    def _work(self) -> None:
        """Does jobs until the connection is lost or closed."""
        next_tick = 0.0
        while not self._connection.fault:
            with contextlib.suppress(queue.Empty):
                job = self._jobs.get(timeout=TICK_SECONDS) or self._hang_up
                job()
            if (now := time.monotonic()) >= next_tick:
                next_tick = now + TICK_SECONDS
                self._probe(now)

    def _hang_up(self) -> None:
        self._sender.await_receipts(self._connection, CLOSE_SECONDS)
        self._connection.close()

    def _listen(self, destination: str) -> None:
        if destination not in self._inbound:
            self._inbound[destination] = None
            self._subscribe(destination)

    def _subscribe(self, destination: str) -> Future[None]:
        """Subscribes exclusively, so that new inputs wait behind any that a dead connection still holds."""
        wire_name = self._sender.on_the_wire(destination)
        return self._connection.subscribe(wire_name, PREFETCH, exclusive=True, id=destination)

    def _send(self, message: Outgoing) -> None:
        self._sender.send(self._connection, message)

    def _send_markers(self, nonce: str) -> None:
        """Sends markers that are not persistent, since on ActiveMQ a persistent one can overtake messages."""
        with self._changed:
            if nonce not in self._markers:
                return
            self._markers[nonce].clear()
            self._markers[nonce].update(self._inbound)
            self._changed.notify_all()
        for destination in self._inbound:
            headers = {"destination": self._sender.on_the_wire(destination), MARKER: nonce}
            self._connection.transmit("SEND", headers)

    def _acknowledge(self, connection: Connection, ack: str, delivery: OpenDelivery) -> None:
        when_receipted(connection.request("ACK", {"id": ack}), partial(self._acknowledged, delivery))

    def _probe(self, now: float) -> None:
        """Asks for a receipt when marks are due to close, since a socket can look open after its broker dies."""
        with self._changed:
            if not self._open.any_due(now):
                return
        self._connection.transmit("BEGIN", {"transaction": "probe"})
        receipt = self._connection.request("ABORT", {"transaction": "probe"})
        when_receipted(receipt, partial(self._alive_at, now))

    # On stomp.py's reading thread, or on the market's

    def _on_message(self, connection: Connection, headers: dict[str, str], body: bytes) -> None:
        with self._intake:
            if self._closed.is_set() or connection.fault:
                return
            if MARKER in headers and not body:
                self._jobs.put(partial(connection.transmit, "ACK", {"id": headers["ack"]}))
                with self._changed:
                    self._markers.get(headers[MARKER], set()).discard(headers["subscription"])
                    self._changed.notify_all()
            else:
                self._take_in(connection, headers, body)

    def _take_in(self, connection: Connection, headers: dict[str, str], body: bytes) -> None:
        """Hands an input to the market unless it is a redelivery, and acknowledges it once it is committed."""
        destination = headers["subscription"]
        # ActiveMQ hands what was sent to "in.*" to the reader of any one queue that matches it.
        unaddressed = any(wildcard in headers["destination"] for wildcard in "*>")
        sender = "" if unaddressed else self._naming.sender_of(destination, headers)
        message_type = headers.get(TYPE, "")
        by_id = connection.server.startswith("ActiveMQ/")
        names = (destination, headers["message-id"]) if by_id else (sender, message_type)
        digest = fingerprint(*(name.encode("utf-8") for name in names), b"" if by_id else body)
        with self._changed:
            may_repeat = by_id or headers.get("redelivered") == "true"
            repeated = self._open.claim(digest, again=by_id) if may_repeat else None
            opened = repeated or self._open.open(digest)
        if not repeated:
            try:
                delivery = Delivery(sender, message_type, read_body(headers, body), opened.mark)
                opened.commit = self._mssl.receive(delivery)
            except Exception as fault:
                opened.commit.set_exception(fault)
        opened.commit.add_done_callback(partial(self._committed, connection, headers["ack"], opened))

    def _committed(
        self, connection: Connection, ack: str, delivery: OpenDelivery, commit: Future[Any]
    ) -> None:
        """Acknowledges an input, or reconnects to get it again. ActiveMQ would take a NACK as final."""
        if commit.cancelled() or commit.exception():
            with self._changed:
                self._open.close(delivery)
            connection.cut("The market could not commit an input, which the broker will deliver again.")
        else:
            self._jobs.put(partial(self._acknowledge, connection, ack, delivery))

    def _acknowledged(self, delivery: OpenDelivery) -> None:
        with self._changed:
            self._open.acknowledged(delivery, time.monotonic())

    def _alive_at(self, moment: float) -> None:
        with self._changed:
            marks = self._open.alive_at(moment)
        if marks:
            self._mssl.forget(marks)
