"""The embedded endpoint's outbound queues: each message goes to one subscriber, and stays until its ACK."""

import heapq
from collections import OrderedDict, deque
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Protocol


@dataclass(order=True, slots=True)
class Held:
    """Messages sort by number, so that one which comes back takes its old place."""

    number: int
    headers: dict[str, str] = field(compare=False)
    body: bytes = field(compare=False)
    on_delivered: Callable[[], None] | None = field(default=None, compare=False)
    on_dispatch: Callable[[], bool] | None = field(default=None, compare=False)
    """Called when the message is handed to a subscriber. If it returns False, the frame is not written."""
    redelivered: bool = field(default=False, compare=False)

    def delivered(self) -> None:
        if self.on_delivered:
            self.on_delivered()


class Reader(Protocol):
    @property
    def can_take(self) -> bool: ...

    def write_message(self, subscription: "Subscription", message: Held) -> None: ...


@dataclass(eq=False)
class Subscription:
    id: str
    queue: "Queue"
    reader: Reader
    ack_mode: str
    prefetch: int | None
    unacknowledged: OrderedDict[int, Held] = field(default_factory=OrderedDict)

    @property
    def ready(self) -> bool:
        return self.reader.can_take and (not self.prefetch or len(self.unacknowledged) < self.prefetch)

    def answer(self, number: int, accepted: bool) -> None:
        """An ACK or a NACK. In `client` mode it covers everything that was sent before, too."""
        covered = []
        while self.ack_mode == "client" and next(iter(self.unacknowledged)) != number:
            covered.append(self.unacknowledged.popitem(last=False)[1])
        covered.append(self.unacknowledged.pop(number))
        for message in covered:
            if accepted:
                message.delivered()
            else:
                self.queue.put_back(message)
        self.queue.dispatch()


class Queue:
    """A destination. It exists while it has subscribers or messages, with or without a market."""

    def __init__(self, destination: str) -> None:
        self.destination = destination
        self.subscriptions: deque[Subscription] = deque()
        self._waiting: list[Held] = []

    @property
    def unused(self) -> bool:
        return not self.subscriptions and not self._waiting

    def put(self, message: Held) -> None:
        heapq.heappush(self._waiting, message)
        self.dispatch()

    def put_back(self, message: Held) -> None:
        message.redelivered = True
        heapq.heappush(self._waiting, message)

    def broadcast(self, message: Held) -> None:
        """As a topic: every subscriber gets it now, and nothing is kept."""
        for subscription in tuple(self.subscriptions):
            subscription.reader.write_message(subscription, message)

    def dispatch(self) -> None:
        while self._waiting and (subscription := self._next_ready()):
            message = heapq.heappop(self._waiting)
            if subscription.ack_mode != "auto":
                subscription.unacknowledged[message.number] = message
            if message.on_dispatch is None or message.on_dispatch():
                subscription.reader.write_message(subscription, message)
            if subscription.ack_mode == "auto":
                message.delivered()

    def leave(self, subscription: Subscription) -> None:
        self.subscriptions.remove(subscription)
        for message in subscription.unacknowledged.values():
            self.put_back(message)
        self.dispatch()

    def purge(self) -> None:
        self._waiting.clear()
        for subscription in self.subscriptions:
            subscription.unacknowledged.clear()

    def _next_ready(self) -> Subscription | None:
        """Subscribers take turns."""
        for _ in range(len(self.subscriptions)):
            self.subscriptions.rotate(-1)
            if self.subscriptions[-1].ready:
                return self.subscriptions[-1]
        return None
