"""One market's link to the embedded endpoint. It is called from any thread, and posts its work to the loop."""

import asyncio
import threading
from collections import Counter
from collections.abc import Iterable, Sequence
from concurrent.futures import Future
from datetime import datetime
from functools import partial
from typing import Any

from ebtsim.bus.backlog import Backlog
from ebtsim.bus.embedded.frames import Refusal
from ebtsim.bus.embedded.queues import QueuedMessage
from ebtsim.bus.embedded.router import Connected, Router
from ebtsim.bus.interface import BusError, Delivery, Mssl, Outgoing, QueueStatus, Status
from ebtsim.files.dates import iso_time


class EndpointLink:
    """Implements `Link`, whose docstrings say what each of its methods does."""

    def __init__(self, router: Router, market: str, participants: Iterable[str], mssl: Mssl) -> None:
        self.plain_headers = router.naming.plain_headers
        self._router = router
        self._market = market
        self._mssl = mssl
        self._outbound = partial(router.naming.outbound, market)
        self._known = {participant: self._outbound(participant) for participant in participants}
        self._backlog = Backlog()
        self._acknowledged: Counter[str] = Counter()
        self._armed_cuts: dict[str, list[tuple[Future[None], bool, bool]]] = {}
        self._lock = threading.Lock()
        self._closed = False

    def listen(self, participant: str) -> None:
        with self._lock:
            self._known[participant] = self._outbound(participant)

    def send(self, messages: Sequence[Outgoing]) -> None:
        with self._lock:
            if messages and not self._closed:
                kept = [self._backlog.add(self._queue_of(message.to), message) for message in messages]
                self._router.post(partial(self._enqueue, kept))

    def publish_clock(self, now: datetime) -> None:
        self._router.post(partial(self._broadcast, iso_time(now)))

    def settle(self, timeout_seconds: float = 30) -> None:
        loop = self._router.loop
        if loop is None or loop.is_closed() or not self._router.connections:
            return
        settled = asyncio.run_coroutine_threadsafe(self._router.settle(), loop)
        try:
            settled.result(timeout_seconds)
        except TimeoutError:
            settled.cancel()
            raise BusError(
                f"After {timeout_seconds:g} s, clients were still sending faster than the markets could read."
            ) from None

    def backlog(self, participant: str) -> int:
        return self._backlog.messages[self._queue_of(participant)]

    def status(self) -> Status:
        ours = (None, self._market)
        connections = tuple(self._router.connections)
        return Status(
            peers=tuple(each.describe() for each in connections if each.login and each.login.market in ours),
            strays=tuple(stray for market, stray in tuple(self._router.strays) if market in ours),
        )

    def queue_status(self, participant: str) -> QueueStatus:
        destination = self._queue_of(participant)
        queue = self._router.queues.get(destination)
        subscriptions = tuple(queue.subscriptions) if queue else ()
        with self._lock:
            undelivered, acknowledged = self._backlog.messages[destination], self._acknowledged[destination]
            unacknowledged = sum(len(each.unacknowledged) for each in subscriptions)
        return QueueStatus(
            times_subscribed=self._router.times_subscribed.get(destination, len(subscriptions)),
            ack_modes=tuple(each.ack_mode for each in subscriptions),
            waiting=max(undelivered - unacknowledged, 0),
            unacknowledged=unacknowledged,
            acknowledged=acknowledged,
        )

    def cut_at_next_message(self, participant: str, deliver: bool, receipts: bool = True) -> Future[None]:
        done: Future[None] = Future()
        self._router.post(
            lambda: self._armed_cuts.setdefault(participant, []).append((done, deliver, receipts))
        )
        return done

    def close(self, why: str = "") -> None:
        router = self._router
        with self._lock:
            if not self._closed:
                # Posted before the name is free, so that it cannot purge what a new link of that name sends.
                router.post(partial(self._purge, tuple(self._backlog.messages), why))
            self._closed = True
        with router.lock:
            if router.links.get(self._market, self) is self:
                router.why_closed.pop(self._market, None)
                if why:
                    router.why_closed[self._market] = why
                router.links.pop(self._market, None)

    # On the event loop

    def check_room(self, sender: str) -> None:
        """Refuses a sender whose queue is full. Replies are never dropped, so this is what bounds a queue."""
        limits, backlog = self._router.limits, self._backlog
        destination = self._queue_of(sender)
        if backlog.messages[destination] >= limits.queue_depth:
            raise Refusal(
                f"{destination} is at its limit of {limits.queue_depth:,} messages. "
                "Read and acknowledge them before sending more."
            )
        queue = self._router.queues.get(destination)
        if sender in self._known or (queue and queue.subscriptions):
            return
        with self._lock:
            held = sum(backlog.messages[each] for each in backlog.messages.keys() - self._known.values())
        if held >= limits.stranger_messages:
            raise Refusal(
                f'"{sender[:64]}" is not a participant, and the market is at its limit of '
                f"{limits.stranger_messages:,} unread replies to such ids. Subscribe to {destination} first."
            )

    def receive(self, connection: Connected, delivery: Delivery) -> Future[Any]:
        """Hands an input to the market, and notes whose connection it came on, for a later cut."""
        if delivery.sender in self._known:
            connection.sent_as.add((self._market, delivery.sender))
        try:
            return self._mssl.receive(delivery)
        except Exception as fault:
            failed: Future[Any] = Future()
            failed.set_exception(fault)
            return failed

    def dispatching(self, message: Outgoing) -> bool:
        """Makes the next cut that is armed for the message's recipient. Returns whether to write the message."""
        armed = self._armed_cuts.get(message.to)
        while armed:
            done, deliver, receipts = armed.pop(0)
            if done.set_running_or_notify_cancel():
                for connection in self._connections_of(message.to):
                    connection.cut(receipts)
                self._router.post(partial(done.set_result, None))
                return deliver
        return True

    def finished(self, destination: str, message: Outgoing) -> None:
        with self._lock:
            if self._closed:
                return
            if message.to in self._known:
                self._acknowledged[destination] += 1
            self._backlog.remove(destination, message)
        self._mssl.delivered(message.id)

    def _queue_of(self, participant: str) -> str:
        return self._known.get(participant) or self._outbound(participant)

    def _connections_of(self, participant: str) -> list[Connected]:
        return [
            each
            for each in self._router.connections
            if (self._market, participant) in each.sent_as
            or self._queue_of(participant) in each.describe().subscriptions
            or (each.login and (each.login.market, each.login.participant) == (self._market, participant))
        ]

    def _enqueue(self, messages: list[Outgoing]) -> None:
        router = self._router
        for message in messages:
            router.queue(self._queue_of(message.to)).put(QueuedMessage(router.next_number(), message, self))

    def _broadcast(self, time: str) -> None:
        if topic := self._router.queues.get(self._router.naming.clock(self._market)):
            headers = {"content-type": "text/plain;charset=utf-8"}
            topic.broadcast(self._router.next_number(), headers, time.encode("ascii"))

    def _purge(self, destinations: tuple[str, ...], why: str) -> None:
        router = self._router
        for armed in self._armed_cuts.values():
            for done, *_ in armed:
                done.cancel()
        for destination in self._known.values():
            router.times_subscribed.pop(destination, None)
        # A later market of the same name may belong to someone else, so this market's logins end here.
        for connection in tuple(router.connections):
            if connection.login and connection.login.market == self._market:
                connection.refuse(why or f'The market "{self._market}" has been closed.')
        for destination in destinations:
            queue = router.queue(destination)
            queue.purge()
            router.drop_if_unused(queue)
