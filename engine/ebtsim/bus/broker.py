"""The bus as a client of ActiveMQ or RabbitMQ.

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
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Future
from datetime import datetime
from functools import partial
from typing import Any

from ebtsim.bus.address import Address
from ebtsim.bus.headers import TYPE, outgoing_headers, read_body
from ebtsim.bus.interface import BusError, Delivery, Link, Mssl, Outgoing, Status
from ebtsim.bus.queue_names import Naming
from ebtsim.bus.redelivery import OpenDelivery, OpenEntries, fingerprint
from ebtsim.bus.stomp_connection import Connection
from ebtsim.files import InputError
from ebtsim.files.dates import iso_time

log = logging.getLogger(__name__)

PREFETCH = 200
FIRST_RETRY_SECONDS = 0.1
LAST_RETRY_SECONDS = 5.0
TICK_SECONDS = 0.5
CLOSE_SECONDS = 5.0
MARKER = "ebt_marker"

# Without this, ActiveMQ makes a BytesMessage of any frame that has a content-length.
AS_TEXT_MESSAGE = {"amq-msg-type": "text"}


class Broker:
    def __init__(self, address: Address, naming: Naming | None = None, timeout_seconds: float = 30) -> None:
        self.address = address
        self.naming = naming or Naming()
        self.timeout_seconds = timeout_seconds
        self._links: dict[str, BrokerLink] = {}
        self._lock = threading.Lock()

    def attach(self, market: str, participants: Iterable[str], mssl: Mssl, marks: Iterable[str] = ()) -> Link:
        """Fails if the broker cannot be reached now. From then on the link reconnects by itself."""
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
        for link in tuple(self._links.values()):
            link.close()


class BrokerLink:
    _connection: Connection

    def __init__(
        self, broker: Broker, market: str, participants: Iterable[str], mssl: Mssl, marks: Iterable[str]
    ) -> None:
        self._broker = broker
        self._naming = broker.naming
        self._market = market
        self._mssl = mssl
        self._inbound = dict.fromkeys(self._naming.inbound(market, each) for each in participants)
        self._jobs: queue.SimpleQueue[Callable[[], object] | None] = queue.SimpleQueue()
        self._closed = threading.Event()
        self._thread = threading.Thread(target=self._run, name=f"ebtsim-broker-{market}", daemon=True)
        self._fault: str | None = "The first connection is not yet made."
        # Held while an input is taken in, so that a dying connection's reader and the next never overlap.
        self._intake = threading.Lock()
        # The condition guards what follows, and wakes whoever waits for markers or receipts.
        self._changed = threading.Condition()
        self._entries = OpenEntries(marks)
        self._unreceipted: dict[object, Outgoing] = {}
        self._backlog: Counter[str] = Counter()
        self._markers: dict[str, set[str]] = {}

    def start(self) -> None:
        self._connect()
        self._thread.start()

    def listen(self, participant: str) -> None:
        self._jobs.put(partial(self._subscribe, self._naming.inbound(self._market, participant)))

    def send(self, messages: Sequence[Outgoing]) -> None:
        with self._changed:
            for message in messages:
                self._backlog[message.to] += 1
                self._jobs.put(partial(self._transmit, object(), message))

    def publish_clock(self, now: datetime) -> None:
        headers = {"destination": self._naming.clock(self._market), **AS_TEXT_MESSAGE}
        self._jobs.put(lambda: self._connection.transmit("SEND", headers, iso_time(now).encode("ascii")))

    def settle(self, timeout_seconds: float = 30) -> None:
        """Sends a marker through each inbound queue, and waits for them all to come out."""
        nonce = secrets.token_hex(8)
        with self._changed:
            awaited = self._markers[nonce] = {"the inbound queues"}
            self._jobs.put(partial(self._send_markers, nonce))
            self._changed.wait_for(lambda: not awaited or self._closed.is_set(), timeout_seconds)
            del self._markers[nonce]
            if awaited:
                cause = self.status().fault or "Is another program, or another ebtsim, reading there too?"
                raise BusError(
                    f"A marker sent through {', '.join(sorted(awaited))} did not come back "
                    f"within {timeout_seconds:g} s. {cause}"
                )

    def backlog(self, participant: str) -> int:
        return self._backlog[participant]

    def status(self) -> Status:
        return Status(fault=self._fault or self._connection.fault)

    def queue_status(self, participant: str) -> None:
        return None

    def cut_at_next_message(self, participant: str, deliver: bool) -> Future[None]:
        raise BusError("Only the embedded endpoint can cut a participant's connections. A broker cannot.")

    def close(self) -> None:
        """Gives what is queued a few seconds to go out, so that a clean stop repeats nothing."""
        with self._changed:
            if self._closed.is_set():
                return
            self._closed.set()
            self._changed.notify_all()
        self._jobs.put(None)
        if self._thread.is_alive():
            self._thread.join(2 * CLOSE_SECONDS)
            self._connection.cut("The market has left the bus.")
        self._broker.detach(self._market)

    # On the link's own thread

    def _run(self) -> None:
        delay = FIRST_RETRY_SECONDS
        while True:
            connected_at = time.monotonic()
            self._work()
            # A broker that lets us in and then refuses a frame is backed off from, too.
            if time.monotonic() - connected_at > LAST_RETRY_SECONDS:
                delay = FIRST_RETRY_SECONDS
            fault = self._connection.fault
            while fault:
                if fault != self._fault and not self._closed.is_set():
                    log.warning("Market %s is off the bus, and will keep trying. %s", self._market, fault)
                self._fault = fault
                if self._closed.wait(delay * random.uniform(0.5, 1)):
                    return
                delay = min(2 * delay, LAST_RETRY_SECONDS)
                try:
                    self._connect()
                    fault = None
                except (BusError, InputError) as error:
                    fault = str(error)
            log.warning("Market %s is back on %s.", self._market, self._broker.address)

    def _connect(self) -> None:
        connection = Connection(
            self._broker.address,
            self._broker.timeout_seconds,
            self._on_message,
            on_lost=lambda: self._jobs.put(lambda: None),
        )
        self._connection = connection
        with self._intake, self._changed:
            self._entries.connected(time.monotonic())
            unreceipted, nonces = tuple(self._unreceipted.items()), tuple(self._markers)
        # Exclusive, so that new inputs wait behind those that the broker thinks our last connection holds.
        connection.wait([connection.subscribe(each, PREFETCH, exclusive=True) for each in self._inbound])
        self._fault = None
        for key, message in unreceipted:
            self._transmit(key, message)
        for nonce in nonces:
            self._send_markers(nonce)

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
        with self._changed:
            self._changed.wait_for(lambda: not self._unreceipted or self._connection.fault, CLOSE_SECONDS)
        self._connection.close()

    def _subscribe(self, destination: str) -> None:
        if destination not in self._inbound:
            self._inbound[destination] = None
            self._connection.subscribe(destination, PREFETCH, exclusive=True)

    def _transmit(self, key: object, message: Outgoing) -> None:
        with self._changed:
            self._unreceipted[key] = message
        headers = {
            "destination": self._naming.outbound(self._market, message.to),
            "persistent": "true",
            **AS_TEXT_MESSAGE,
            **outgoing_headers(message, self._naming.plain_headers),
        }
        receipt = self._connection.request("SEND", headers, message.body.encode("utf-8", "replace"))
        _when_receipted(receipt, partial(self._stored, key))

    def _send_markers(self, nonce: str) -> None:
        """Not persistent: on ActiveMQ, a persistent marker overtakes messages that are not."""
        with self._changed:
            if nonce not in self._markers:
                return
            self._markers[nonce].clear()
            self._markers[nonce].update(self._inbound)
            self._changed.notify_all()
        for destination in self._inbound:
            self._connection.transmit("SEND", {"destination": destination, MARKER: nonce})

    def _acknowledge(self, connection: Connection, ack: str, entry: OpenDelivery) -> None:
        _when_receipted(connection.request("ACK", {"id": ack}), partial(self._acknowledged, entry))

    def _probe(self, now: float) -> None:
        """A socket can look open long after its broker has died. Only an answer shows that it is alive."""
        with self._changed:
            if not self._entries.any_due(now):
                return
        self._connection.transmit("BEGIN", {"transaction": "probe"})
        receipt = self._connection.request("ABORT", {"transaction": "probe"})
        _when_receipted(receipt, partial(self._alive_at, now))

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
        destination = headers["subscription"]
        # ActiveMQ hands what was sent to "in.*" to the reader of any one queue that matches it.
        unaddressed = any(wildcard in headers["destination"] for wildcard in "*>")
        sender = "" if unaddressed else self._naming.sender_of(destination, headers)
        message_type = headers.get(TYPE, "")
        by_id = connection.server.startswith("ActiveMQ/")
        named = (destination, headers["message-id"]) if by_id else (sender, message_type)
        likeness = fingerprint(*(name.encode("utf-8") for name in named), b"" if by_id else body)
        with self._changed:
            may_repeat = by_id or headers.get("redelivered") == "true"
            repeated = self._entries.claim(likeness, again=by_id) if may_repeat else None
            entry = repeated or self._entries.open(likeness)
        if not repeated:
            try:
                delivery = Delivery(sender, message_type, read_body(headers, body), entry.mark)
                entry.commit = self._mssl.receive(delivery)
            except Exception as fault:
                entry.commit.set_exception(fault)
        entry.commit.add_done_callback(partial(self._committed, connection, headers["ack"], entry))

    def _committed(self, connection: Connection, ack: str, entry: OpenDelivery, commit: Future[Any]) -> None:
        """Never a NACK, which ActiveMQ takes as final. Reconnecting brings the input back on any broker."""
        if commit.cancelled() or commit.exception():
            with self._changed:
                self._entries.close(entry)
            connection.cut("The market could not commit an input, which the broker will deliver again.")
        else:
            self._jobs.put(partial(self._acknowledge, connection, ack, entry))

    def _stored(self, key: object) -> None:
        with self._changed:
            message = self._unreceipted.pop(key, None)
            if message is None:
                return
            self._backlog[message.to] -= 1
            if not self._backlog[message.to]:
                del self._backlog[message.to]
            self._changed.notify_all()
        self._mssl.delivered(message.id)

    def _acknowledged(self, entry: OpenDelivery) -> None:
        with self._changed:
            self._entries.acknowledged(entry, time.monotonic())

    def _alive_at(self, moment: float) -> None:
        with self._changed:
            marks = self._entries.alive_at(moment)
        if marks:
            self._mssl.forget(marks)


def _when_receipted(receipt: Future[None], then: Callable[[], None]) -> None:
    receipt.add_done_callback(lambda done: None if done.exception() else then())
