"""What the embedded endpoint's connections share: the attached markets and their queues.

Queues belong to the event loop. A `Link` is called from other threads, and posts its work there.
"""

import asyncio
import contextlib
import threading
from collections import Counter, deque
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Future
from datetime import datetime
from functools import partial
from typing import Protocol

from ebtsim.bus.embedded.frames import Frame, Refusal
from ebtsim.bus.embedded.logins import Limits, Login, Logins
from ebtsim.bus.embedded.queues import Held, Queue
from ebtsim.bus.headers import TYPE, outgoing_headers, read_body
from ebtsim.bus.interface import BusError, Delivery, Mssl, Outgoing, Peer, QueueStatus, Status, Stray
from ebtsim.bus.queue_names import Naming
from ebtsim.files.dates import iso_time

STRAYS_KEPT = 50
SUBSCRIBED_QUEUES_KEPT = 10_000


class Connected(Protocol):
    login: Login | None
    received_bytes: int
    sent_as: set[tuple[str, str]]

    @property
    def owed(self) -> bool: ...
    def abort(self) -> None: ...
    def cut(self) -> None: ...
    def describe(self) -> Peer: ...
    def refuse(self, why: str) -> None: ...
    def hurry(self) -> None: ...
    def caught_up(self, received_before: int) -> bool: ...


class Exchange:
    def __init__(self, naming: Naming, limits: Limits, logins: Logins | None) -> None:
        self.naming = naming
        self.limits = limits
        self.logins = logins
        self.links: dict[str, EndpointLink] = {}
        self.queues: dict[str, Queue] = {}
        self.connections: set[Connected] = set()
        self.strays: deque[tuple[str | None, Stray]] = deque(maxlen=STRAYS_KEPT)
        self.times_subscribed: dict[str, int] = {}
        self.last_number = 0
        self.lock = threading.Lock()
        self.loop: asyncio.AbstractEventLoop | None = None
        self._loop_thread = 0
        self._before_start: list[Callable[[], object]] = []

    def start(self) -> None:
        with self.lock:
            self.loop, self._loop_thread = asyncio.get_running_loop(), threading.get_ident()
            while self._before_start:
                self.loop.call_soon(self._before_start.pop(0))

    def post(self, work: Callable[[], object]) -> None:
        """Runs work on the loop, in the order posted. Once the loop has closed there is no one to serve."""
        with self.lock, contextlib.suppress(RuntimeError):
            if self.loop is None:
                self._before_start.append(work)
            elif threading.get_ident() == self._loop_thread:  # saves the system call that wakes the loop
                self.loop.call_soon(work)
            else:
                self.loop.call_soon_threadsafe(work)

    def attach(self, market: str, participants: Iterable[str], mssl: Mssl) -> "EndpointLink":
        link = EndpointLink(self, market, set(participants), mssl)
        with self.lock:
            self.naming.check_market(market, self.links)
            self.links[market] = link
        return link

    def queue(self, destination: str) -> Queue:
        if destination not in self.queues:
            self.queues[destination] = Queue(destination)
        return self.queues[destination]

    def tidy(self, queue: Queue) -> None:
        if queue.unused:
            self.queues.pop(queue.destination, None)

    def count_subscription(self, destination: str) -> None:
        """Counts outside the queue, since a queue exists only while it is in use."""
        self.times_subscribed[destination] = self.times_subscribed.get(destination, 0) + 1
        if len(self.times_subscribed) > SUBSCRIBED_QUEUES_KEPT:
            del self.times_subscribed[next(iter(self.times_subscribed))]

    def next_number(self) -> int:
        self.last_number += 1
        return self.last_number

    def route(self, frame: Frame, login: Login) -> tuple["EndpointLink", Delivery]:
        """Finds the market that a SEND is for, if this login may send it and the reply has room."""
        destination = frame.required("destination")
        named = self.naming.read_inbound(destination)
        if named is None:
            raise Refusal(f"The MSSL does not read {destination[:200]}. Send to {self.naming.in_queue}.")
        market = named.get("market") or self._only_market()
        sender = self.naming.sender_of(destination, frame.headers)
        if not login.reaches(market, sender):
            raise Refusal(f'This login may not send to {destination} as "{sender[:64]}".')
        link = self.links.get(market or "")
        if link is None:
            raise Refusal(f"No market reads {destination}. Check the market's name, or create it first.")
        link.check_room(sender)
        return link, Delivery(sender, frame.headers.get(TYPE, ""), read_body(frame.headers, frame.body))

    def check_subscription(self, destination: str, login: Login) -> None:
        """The market need not exist yet, so that a client can be listening from its first message."""
        named = self.naming.read_outbound(destination)
        if named is None:
            raise Refusal(
                f"The MSSL does not write to {destination[:200]}. "
                f"Subscribe to {self.naming.out_queue} or {self.naming.clock('{market}')}."
            )
        is_clock = destination.startswith("/topic/")
        owner = login.participant if is_clock else named.get("participant", self.naming.sender)
        if not login.reaches(named.get("market") or self._only_market(), owner):
            raise Refusal(f"This login may not subscribe to {destination}.")

    async def settle(self) -> None:
        """Turns the loop until every socket has been read up to where it stood at the call."""
        behind = tuple(self.connections)
        while behind:
            received = {connection: connection.received_bytes for connection in behind}
            for connection in behind:
                connection.hurry()
            await asyncio.sleep(0.001)
            await asyncio.sleep(0)
            behind = tuple(each for each in behind if not each.caught_up(received[each]))

    def _only_market(self) -> str | None:
        with self.lock:
            return next(iter(self.links), None)


class EndpointLink:
    def __init__(self, exchange: Exchange, market: str, participants: set[str], mssl: Mssl) -> None:
        self.mssl = mssl
        self._exchange = exchange
        self._market = market
        self._outbound = partial(exchange.naming.outbound, market)
        self._known = {participant: self._outbound(participant) for participant in participants}
        self._backlog: Counter[str] = Counter()
        self._acknowledged: Counter[str] = Counter()
        self._cuts: dict[str, list[tuple[Future[None], bool]]] = {}
        self._lock = threading.Lock()
        self._closed = False

    def listen(self, participant: str) -> None:
        with self._lock:
            self._known[participant] = self._outbound(participant)

    def send(self, messages: Sequence[Outgoing]) -> None:
        addressed = [(self._queue_of(message.to), message) for message in messages]
        with self._lock:
            if addressed and not self._closed:
                for destination, _ in addressed:
                    self._backlog[destination] += 1
                self._exchange.post(partial(self._hold, addressed))

    def publish_clock(self, now: datetime) -> None:
        self._exchange.post(partial(self._broadcast, iso_time(now)))

    def settle(self, timeout_seconds: float = 30) -> None:
        loop = self._exchange.loop
        if loop is None or loop.is_closed() or not self._exchange.connections:
            return
        settled = asyncio.run_coroutine_threadsafe(self._exchange.settle(), loop)
        try:
            settled.result(timeout_seconds)
        except TimeoutError:
            settled.cancel()
            raise BusError(
                f"After {timeout_seconds:g} s, clients were still sending faster than the markets could read."
            ) from None

    def backlog(self, participant: str) -> int:
        return self._backlog[self._queue_of(participant)]

    def status(self) -> Status:
        ours = (None, self._market)
        connections = tuple(self._exchange.connections)
        return Status(
            peers=tuple(each.describe() for each in connections if each.login and each.login.market in ours),
            strays=tuple(stray for market, stray in tuple(self._exchange.strays) if market in ours),
        )

    def queue_status(self, participant: str) -> QueueStatus:
        destination = self._queue_of(participant)
        queue = self._exchange.queues.get(destination)
        subscriptions = tuple(queue.subscriptions) if queue else ()
        with self._lock:
            backlog, acknowledged = self._backlog[destination], self._acknowledged[destination]
            unacknowledged = sum(len(each.unacknowledged) for each in subscriptions)
        return QueueStatus(
            times_subscribed=self._exchange.times_subscribed.get(destination, len(subscriptions)),
            ack_modes=tuple(each.ack_mode for each in subscriptions),
            waiting=max(backlog - unacknowledged, 0),
            unacknowledged=unacknowledged,
            acknowledged=acknowledged,
        )

    def cut_at_next_message(self, participant: str, deliver: bool) -> Future[None]:
        done: Future[None] = Future()
        self._exchange.post(lambda: self._cuts.setdefault(participant, []).append((done, deliver)))
        return done

    def note_sender(self, connection: Connected, sender: str) -> None:
        """Remembers that a connection is a participant's, so that a cut includes it."""
        if sender in self._known:
            connection.sent_as.add((self._market, sender))

    def close(self) -> None:
        with self._lock:
            if self._closed:
                return
            self._closed = True
            # Posted first, so that it cannot purge what a new link for the same market sends.
            self._exchange.post(partial(self._purge, tuple(self._backlog)))
        with self._exchange.lock:
            del self._exchange.links[self._market]

    def check_room(self, sender: str) -> None:
        """Replies are never dropped, so the way to bound a queue is to refuse what would add to it."""
        limits = self._exchange.limits
        destination = self._queue_of(sender)
        if self._backlog[destination] >= limits.queue_depth:
            raise Refusal(
                f"{destination} is at its limit of {limits.queue_depth:,} messages. "
                "Read and acknowledge them before sending more."
            )
        queue = self._exchange.queues.get(destination)
        if sender in self._known or (queue and queue.subscriptions):
            return
        with self._lock:
            held = sum(self._backlog[each] for each in self._backlog.keys() - self._known.values())
        if held >= limits.stranger_messages:
            raise Refusal(
                f'"{sender[:64]}" is not a participant, and the market is at its limit of '
                f"{limits.stranger_messages:,} unread replies to such ids. Subscribe to {destination} first."
            )

    def _queue_of(self, participant: str) -> str:
        return self._known.get(participant) or self._outbound(participant)

    def _hold(self, addressed: list[tuple[str, Outgoing]]) -> None:
        exchange = self._exchange
        for destination, message in addressed:
            headers = outgoing_headers(message, exchange.naming.plain_headers)
            body = message.body.encode("utf-8", "replace")
            on_delivered = partial(self._delivered, destination, message.to, message.id)
            on_dispatch = partial(self._cut_if_armed, message.to)
            held = Held(exchange.next_number(), headers, body, on_delivered, on_dispatch)
            exchange.queue(destination).put(held)

    def _cut_if_armed(self, participant: str) -> bool:
        """Makes the next cut that is armed for the participant. Returns whether to write the message."""
        armed = self._cuts.get(participant)
        while armed:
            done, deliver = armed.pop(0)
            if done.set_running_or_notify_cancel():
                for connection in self._connections_of(participant):
                    connection.cut()
                self._exchange.post(partial(done.set_result, None))
                return deliver
        return True

    def _connections_of(self, participant: str) -> list[Connected]:
        return [
            each
            for each in self._exchange.connections
            if (self._market, participant) in each.sent_as
            or self._queue_of(participant) in each.describe().subscriptions
            or (each.login and (each.login.market, each.login.participant) == (self._market, participant))
        ]

    def _delivered(self, destination: str, participant: str, message_id: str) -> None:
        with self._lock:
            if self._closed:
                return
            if participant in self._known:
                self._acknowledged[destination] += 1
            self._backlog[destination] -= 1
            if not self._backlog[destination]:
                del self._backlog[destination]
        self.mssl.delivered(message_id)

    def _broadcast(self, time: str) -> None:
        if topic := self._exchange.queues.get(self._exchange.naming.clock(self._market)):
            headers = {"content-type": "text/plain;charset=utf-8"}
            topic.broadcast(Held(self._exchange.next_number(), headers, time.encode("ascii")))

    def _purge(self, destinations: tuple[str, ...]) -> None:
        for armed in self._cuts.values():
            for done, _ in armed:
                done.cancel()
        for destination in self._known.values():
            self._exchange.times_subscribed.pop(destination, None)
        # A later market of the same name may belong to someone else.
        for connection in tuple(self._exchange.connections):
            if connection.login and connection.login.market == self._market:
                connection.refuse(f'The market "{self._market}" has been closed.')
        for destination in destinations:
            queue = self._exchange.queue(destination)
            queue.purge()
            self._exchange.tidy(queue)
