"""What the embedded endpoint's connections share: the attached markets, the queues, and who may reach them.

The queues belong to the event loop. Other threads hand their work to it with `Router.post`.
"""

import asyncio
import contextlib
import threading
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any, Protocol

from ebtsim.bus.embedded.frames import Frame, Refusal
from ebtsim.bus.embedded.logins import Limits, Login, Logins
from ebtsim.bus.embedded.queues import Queue
from ebtsim.bus.headers import TYPE, read_body
from ebtsim.bus.interface import Delivery, Peer, Stray
from ebtsim.bus.queue_names import Naming

STRAYS_KEPT = 50
NAMES_KEPT = 10_000


class Connected(Protocol):
    """A client's connection, as the router and the links see it."""

    login: Login | None
    received_bytes: int
    last_heard: float
    sent_as: set[tuple[str, str]]
    """The market and participant of each inbound queue that it has sent to."""

    @property
    def has_unsent_answers(self) -> bool: ...
    @property
    def is_idle(self) -> bool: ...
    @property
    def held_bytes(self) -> int: ...
    def abort(self) -> None: ...
    def cut(self, receipts: bool) -> None: ...
    def describe(self) -> Peer: ...
    def refuse(self, why: str) -> None: ...
    def send_tcp_ack(self) -> None: ...
    def caught_up(self, received_before: int) -> bool: ...


class Attached(Protocol):
    """A market's link, as the router and the connections see it."""

    def check_room(self, sender: str) -> None: ...
    def receive(self, connection: Connected, delivery: Delivery) -> Future[Any]: ...
    def close(self) -> None: ...


class Router:
    def __init__(self, naming: Naming, limits: Limits, logins: Logins | None) -> None:
        self.naming = naming
        self.limits = limits
        self.logins = logins
        self.links: dict[str, Attached] = {}
        self.why_closed: dict[str, str] = {}
        """What to tell a client that sends to a market which is off the bus for a while."""
        self.queues: dict[str, Queue] = {}
        self.connections: set[Connected] = set()
        self.strays: deque[tuple[str | None, Stray]] = deque(maxlen=STRAYS_KEPT)
        self.times_subscribed: dict[str, int] = {}
        self.lock = threading.Lock()
        self.loop: asyncio.AbstractEventLoop | None = None
        self._last_number = 0
        self._loop_thread = 0
        self._before_start: list[Callable[[], object]] = []

    def start(self) -> None:
        """Adopts the running loop, and gives it the work that was posted earlier."""
        with self.lock:
            self.loop, self._loop_thread = asyncio.get_running_loop(), threading.get_ident()
            while self._before_start:
                self.loop.call_soon(self._before_start.pop(0))

    def post(self, work: Callable[[], object]) -> None:
        """Runs work on the loop, in the order posted. Work that comes after the loop has closed is dropped."""
        if threading.get_ident() == self._loop_thread and self.loop and self.loop.is_running():
            self.loop.call_soon(work)  # saves the lock, and the system call that wakes the loop
            return
        with self.lock, contextlib.suppress(RuntimeError):
            if self.loop is None:
                self._before_start.append(work)
            else:
                self.loop.call_soon_threadsafe(work)

    def attach(self, market: str, link: Attached) -> None:
        with self.lock:
            self.naming.check_market(market, self.links)
            self.links[market] = link
            self.why_closed.pop(market, None)

    def admit(self, newcomer: Connected) -> bool:
        """Adds a connection, and returns whether it fits. The longest idle one is dropped to make room."""
        self.connections.add(newcomer)
        if len(self.connections) <= self.limits.connections:
            return True
        idle = [each for each in self.connections if each is not newcomer and each.is_idle]
        if idle:
            oldest = min(idle, key=lambda each: each.last_heard)
            oldest.refuse(
                f"The endpoint is at its limit of {self.limits.connections:,} connections, and this one was idle."
            )
            oldest.abort()
            self.connections.remove(oldest)
        return len(self.connections) <= self.limits.connections

    def queue(self, destination: str) -> Queue:
        if destination not in self.queues:
            self.queues[destination] = Queue(destination, self.post)
        return self.queues[destination]

    def drop_if_unused(self, queue: Queue) -> None:
        if queue.unused:
            self.queues.pop(queue.destination, None)

    def count_subscription(self, destination: str) -> None:
        """Counts a subscription outside its queue, since a queue exists only while it is in use."""
        self.times_subscribed[destination] = self.times_subscribed.get(destination, 0) + 1
        if len(self.times_subscribed) > NAMES_KEPT:
            del self.times_subscribed[next(iter(self.times_subscribed))]

    def next_number(self) -> int:
        self._last_number += 1
        return self._last_number

    def route(self, frame: Frame, login: Login) -> tuple[Attached, Delivery]:
        """Finds the market that a SEND is for. Refuses it unless this login may send it and a reply has room."""
        destination = destination_of(frame)
        named = self.naming.read_inbound(destination)
        if named is None:
            raise Refusal(f"The MSSL does not read {destination[:200]}. Send to {self.naming.in_queue}.")
        market = named.get("market") or self._only_market()
        sender = self.naming.sender_of(destination, frame.headers)
        if not login.reaches(market, sender):
            raise Refusal(f'This login may not send to {destination} as "{sender[:64]}".')
        link = self.links.get(market)
        if link is None:
            unknown = f"No market reads {destination}. Check the market's name, or create it first."
            raise Refusal(self.why_closed.get(market, unknown))
        link.check_room(sender)
        return link, Delivery(sender, frame.headers.get(TYPE, ""), read_body(frame.headers, frame.body))

    def check_subscription(self, destination: str, login: Login) -> None:
        """Refuses a destination that the MSSL never writes to, or that this login may not read.

        The market need not exist yet, so that a client can be listening for its first message.
        """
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
                connection.send_tcp_ack()
            await asyncio.sleep(0.001)
            await asyncio.sleep(0)
            behind = tuple(each for each in behind if not each.caught_up(received[each]))

    def _only_market(self) -> str:
        """Returns the one market that there can be when the queues' names do not hold a market's."""
        with self.lock:
            return next(iter(self.links or self.why_closed), "")


def destination_of(frame: Frame) -> str:
    """Returns a frame's destination. As on the brokers, a name without a leading slash is a queue's."""
    destination = frame.required("destination")
    return destination if destination.startswith("/") else f"/queue/{destination}"
