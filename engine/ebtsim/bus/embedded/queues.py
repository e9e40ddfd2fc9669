"""The embedded endpoint's outbound queues: each message goes to one subscriber, and stays until its ACK."""

import asyncio
import heapq
import threading
from collections import OrderedDict, deque
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Protocol

from ebtsim.bus import backlog
from ebtsim.bus.headers import outgoing_headers
from ebtsim.bus.interface import Outgoing

MESSAGES_PER_TURN = 25
"""After sending this many, a queue lets the event loop serve other connections."""

NACK_PAUSE_SECONDS = 1.0
"""After a NACK, a queue waits this long before it sends the message again."""


class Source(Protocol):
    """The link of the market that sent a message."""

    plain_headers: bool

    def dispatching(self, message: Outgoing) -> bool:
        """Is told that a message is going to a subscriber. Returns False to lose it on the wire."""

    def finished(self, destination: str, message: Outgoing) -> None:
        """Is told that a message has left its queue for good."""


@dataclass(slots=True)
class QueuedMessage:
    number: int
    """Its `message-id`. A queue keeps this order, so that a message which comes back takes its old place."""
    outgoing: Outgoing
    source: Source
    redelivered: bool = False
    loaded_body: str | None = None
    """The body that was loaded for the next delivery, if `outgoing` has none."""

    @property
    def needs_loading(self) -> bool:
        return not self.outgoing.body and self.outgoing.load is not None and self.loaded_body is None


class Subscriber(Protocol):
    """A client's connection, as a queue sees it."""

    @property
    def can_take(self) -> bool: ...

    def write_message(
        self, subscription: "Subscription", number: int, headers: Mapping[str, str], body: bytes
    ) -> None: ...

    def allow_late_answers(self, numbers: Iterable[int]) -> None: ...


@dataclass(eq=False)
class Subscription:
    id: str
    queue: "Queue"
    subscriber: Subscriber
    ack_mode: str
    prefetch: int
    unacknowledged: OrderedDict[int, QueuedMessage] = field(default_factory=OrderedDict)

    @property
    def ready(self) -> bool:
        return self.subscriber.can_take and (not self.prefetch or len(self.unacknowledged) < self.prefetch)

    def answer(self, number: int, requeue: bool) -> None:
        """Handles an ACK or a NACK. In `client` mode it also covers every message that was sent before."""
        covered = []
        while self.ack_mode == "client" and next(iter(self.unacknowledged)) != number:
            covered.append(self.unacknowledged.popitem(last=False)[1])
        covered.append(self.unacknowledged.pop(number))
        if requeue:
            self.queue.put_back(covered)
            self.queue.pause(NACK_PAUSE_SECONDS)
            return
        for message in covered:
            message.source.finished(self.queue.destination, message.outgoing)
        self.queue.dispatch()


class Queue:
    """One destination. It exists while it has subscribers or messages, with or without a market."""

    def __init__(self, destination: str, post: Callable[[Callable[[], object]], None]) -> None:
        """`post` runs work on the event loop, from any thread."""
        self.destination = destination
        self.subscriptions: deque[Subscription] = deque()
        self._post = post
        self._waiting: list[tuple[int, QueuedMessage]] = []
        self._paused = False

    @property
    def unused(self) -> bool:
        return not self.subscriptions and not self._waiting

    @property
    def has_waiting(self) -> bool:
        return bool(self._waiting)

    def put(self, message: QueuedMessage) -> None:
        heapq.heappush(self._waiting, (message.number, message))
        self.dispatch()

    def put_back(self, messages: Iterable[QueuedMessage]) -> None:
        for message in messages:
            message.redelivered = True
            heapq.heappush(self._waiting, (message.number, message))

    def broadcast(self, number: int, headers: Mapping[str, str], body: bytes) -> None:
        """Sends a message as a topic does: every subscriber gets it now, and nothing is kept."""
        for subscription in tuple(self.subscriptions):
            subscription.subscriber.write_message(subscription, number, headers, body)
            if subscription.ack_mode != "auto":
                subscription.subscriber.allow_late_answers([number])

    def dispatch(self) -> None:
        """Sends waiting messages to the subscribers that can take them, a few in each turn of the loop."""
        for _ in range(MESSAGES_PER_TURN):
            if self._paused or not self._waiting:
                return
            if self._waiting[0][1].needs_loading:
                if any(each.ready for each in self.subscriptions):
                    self._load_next_bodies()
                return
            if not (subscription := self._next_ready()):
                return
            self._send(subscription, heapq.heappop(self._waiting)[1])
        self._paused = True
        self._post(self._resume)

    def pause(self, seconds: float) -> None:
        if not self._paused:
            self._paused = True
            asyncio.get_running_loop().call_later(seconds, self._resume)

    def leave(self, subscription: Subscription) -> None:
        """Ends a subscription, and takes back the messages that it has not acknowledged."""
        self.subscriptions.remove(subscription)
        self.put_back(subscription.unacknowledged.values())
        subscription.subscriber.allow_late_answers(subscription.unacknowledged)
        self.dispatch()

    def purge(self) -> None:
        """Drops every message, including those that subscribers hold."""
        self._waiting.clear()
        for subscription in self.subscriptions:
            subscription.subscriber.allow_late_answers(subscription.unacknowledged)
            subscription.unacknowledged.clear()

    def _send(self, subscription: Subscription, message: QueuedMessage) -> None:
        outgoing, source = message.outgoing, message.source
        body, message.loaded_body = message.loaded_body or outgoing.body, None
        if subscription.ack_mode != "auto":
            subscription.unacknowledged[message.number] = message
        if source.dispatching(outgoing):
            headers = outgoing_headers(outgoing, source.plain_headers)
            if message.redelivered:
                headers["redelivered"] = "true"
            encoded = body.encode("utf-8", "replace")
            subscription.subscriber.write_message(subscription, message.number, headers, encoded)
        if subscription.ack_mode == "auto":
            source.finished(self.destination, outgoing)

    def _load_next_bodies(self) -> None:
        """Pauses the queue while another thread reads the first few messages' bodies from the database."""
        first = [heapq.heappop(self._waiting) for _ in range(min(MESSAGES_PER_TURN, len(self._waiting)))]
        for each in first:
            heapq.heappush(self._waiting, each)
        self._paused = True
        loop = asyncio.get_running_loop()

        def load(messages: list[QueuedMessage]) -> None:
            size = 0
            for message in messages:
                message.loaded_body = backlog.load_body(message.outgoing)
                if message.loaded_body is None:
                    self._post(partial(loop.call_later, backlog.RELOAD_SECONDS, self._resume))
                    return
                if (size := size + len(message.loaded_body)) >= backlog.CACHED_BYTES:
                    break
            self._post(self._resume)

        # The loop's own thread pool would keep the process from ending while the database hangs.
        unloaded = [message for _, message in first if message.needs_loading]
        threading.Thread(target=load, args=(unloaded,), name="ebtsim-load", daemon=True).start()

    def _resume(self) -> None:
        self._paused = False
        self.dispatch()

    def _next_ready(self) -> Subscription | None:
        """Returns the next subscription that can take a message. Subscriptions take turns."""
        for _ in range(len(self.subscriptions)):
            self.subscriptions.rotate(-1)
            if self.subscriptions[-1].ready:
                return self.subscriptions[-1]
        return None
