"""What each of a client's STOMP frames does on the embedded endpoint."""

import asyncio
import re
from concurrent.futures import Future

from ebtsim.bus.embedded.connection import Channel
from ebtsim.bus.embedded.frames import VERSIONS, Frame, Refusal, write_frame
from ebtsim.bus.embedded.logins import Login, log_in
from ebtsim.bus.embedded.queues import Held, Subscription
from ebtsim.bus.embedded.router import EndpointLink, Exchange
from ebtsim.bus.interface import Delivery, Peer

ACK_MODES = ("auto", "client", "client-individual")
PREFETCH_HEADERS = ("activemq.prefetchSize", "prefetch-count")
FASTEST_HEART_BEAT_MS = 100

_NUMBER = re.compile(r"[0-9]{1,18}")
_HEART_BEAT = re.compile(r"([0-9]{1,9}) *, *([0-9]{1,9})")


class Session(Channel):
    def __init__(self, exchange: Exchange) -> None:
        super().__init__(exchange)
        self.sent_as: set[tuple[str, str]] = set()
        self._login_name: str | None = None
        self._subscriptions: dict[str, Subscription] = {}
        self._transactions: dict[str, list[Frame]] = {}
        self._transacted_frames = self._transacted_bytes = 0

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self.exchange.connections.add(self)
        super().connection_made(transport)

    def connection_lost(self, exc: Exception | None) -> None:
        super().connection_lost(exc)
        self.exchange.connections.discard(self)

    def describe(self) -> Peer:
        destinations = tuple(each.queue.destination for each in tuple(self._subscriptions.values()))
        return Peer(self.address, self._login_name, destinations)

    def obey(self, frame: Frame) -> None:
        if self.login is None:
            self._connect(frame)
            return
        match frame.command:
            case "SEND" | "ACK" | "NACK" if "transaction" in frame.headers:
                self._defer(frame, self.login)
            case "SEND":
                self._hand_over(*self.exchange.route(frame, self.login))
            case "ACK" | "NACK":
                self._acknowledge(frame)
            case "SUBSCRIBE":
                self._subscribe(frame, self.login)
            case "UNSUBSCRIBE":
                self._unsubscribe(frame)
            case "BEGIN":
                self._begin(frame)
            case "COMMIT":
                self._commit(self._finish(frame), self.login)
            case "ABORT":
                self._finish(frame)
            case "CONNECT" | "STOMP":
                raise Refusal("This connection has already sent CONNECT.")
        if "receipt" in frame.headers:
            receipt = {"receipt-id": frame.headers["receipt"]}
            self.answer(write_frame("RECEIPT", receipt, version=self.parser.version))
        if frame.command == "DISCONNECT":
            self.end()

    def leave(self) -> None:
        self._transactions.clear()
        for name in tuple(self._subscriptions):
            self._drop(name)

    def resume_writing(self) -> None:
        super().resume_writing()
        for subscription in tuple(self._subscriptions.values()):
            self.exchange.post(subscription.queue.dispatch)

    def write_message(self, subscription: Subscription, message: Held) -> None:
        headers = {
            "destination": subscription.queue.destination,
            "subscription": subscription.id,
            "message-id": str(message.number),
            **message.headers,
        }
        if subscription.ack_mode != "auto":
            headers["ack"] = str(message.number)
        if message.redelivered:
            headers["redelivered"] = "true"
        self.write(write_frame("MESSAGE", headers, message.body, self.parser.version))

    def _connect(self, frame: Frame) -> None:
        if frame.command not in ("CONNECT", "STOMP"):
            raise Refusal(f"The first frame must be CONNECT, not {frame.command}.")
        offered = {version.strip() for version in frame.headers.get("accept-version", "1.0").split(",")}
        version = max(offered.intersection(VERSIONS), default=None)
        if version is None:
            raise Refusal(f"This endpoint speaks STOMP {', '.join(VERSIONS)}.")
        wanted = _HEART_BEAT.fullmatch(frame.headers.get("heart-beat", "0,0"))
        if wanted is None:
            raise Refusal('The header "heart-beat" must be two numbers of milliseconds, as in 5000,5000.')
        expect_ms, send_ms = (max(ms, FASTEST_HEART_BEAT_MS) if ms else 0 for ms in map(int, wanted.groups()))
        self.login = log_in(self.exchange.logins, frame.headers)
        self._login_name = frame.headers.get("login")
        self.parser.version = version
        self.parser.body_bytes = self.limits.body_bytes
        headers = {"version": version, "server": "ebtsim", "session": self.address}
        self.write(write_frame("CONNECTED", {**headers, "heart-beat": f"{send_ms},{expect_ms}"}))
        self.start_heart_beats(send_ms / 1000, expect_ms / 1000)

    def _hand_over(self, link: EndpointLink, delivery: Delivery) -> None:
        link.note_sender(self, delivery.sender)
        try:
            commit = link.mssl.receive(delivery)
        except Exception as fault:
            commit = Future()
            commit.set_exception(fault)
        self.await_commit(commit, len(delivery.body))

    def _subscribe(self, frame: Frame, login: Login) -> None:
        destination = frame.required("destination")
        name = self._subscription_name(frame)
        ack_mode = frame.headers.get("ack", "auto")
        prefetch = next((frame.headers[each] for each in PREFETCH_HEADERS if each in frame.headers), "0")
        if name in self._subscriptions:
            raise Refusal(f'This connection already has a subscription with the id "{name[:64]}".')
        if len(self._subscriptions) >= self.limits.subscriptions:
            raise Refusal(f"This connection is at its limit of {self.limits.subscriptions:,} subscriptions.")
        if ack_mode not in ACK_MODES:
            raise Refusal(f'The header "ack" must be one of {", ".join(ACK_MODES)}.')
        if not _NUMBER.fullmatch(prefetch):
            raise Refusal("A subscription's prefetch must be a number of messages.")
        if "selector" in frame.headers:
            raise Refusal('This endpoint has no selectors. Leave out "selector", or use --broker.')
        self.exchange.check_subscription(destination, login)
        queue = self.exchange.queue(destination)
        self._subscriptions[name] = Subscription(name, queue, self, ack_mode, int(prefetch))
        queue.subscriptions.append(self._subscriptions[name])
        self.exchange.count_subscription(destination)
        queue.dispatch()

    def _unsubscribe(self, frame: Frame) -> None:
        name = self._subscription_name(frame)
        names = [
            each.id
            for each in self._subscriptions.values()
            if name == (each.id if "id" in frame.headers else each.queue.destination)
        ]
        if not names:
            raise Refusal(f'This connection has no subscription "{name[:200]}".')
        for each in names:
            self._drop(each)

    def _subscription_name(self, frame: Frame) -> str:
        by_destination = self.parser.version == "1.0" and "id" not in frame.headers
        return frame.required("destination" if by_destination else "id")

    def _drop(self, name: str) -> None:
        subscription = self._subscriptions.pop(name)
        subscription.queue.leave(subscription)
        self.exchange.tidy(subscription.queue)

    def _acknowledge(self, frame: Frame) -> None:
        """An answer that comes twice, or for a clock time, or after its market has gone, does no harm."""
        number = self._acknowledged_number(frame)
        for subscription in self._subscriptions.values():
            if number in subscription.unacknowledged:
                subscription.answer(number, accepted=frame.command == "ACK")
                return

    def _acknowledged_number(self, frame: Frame) -> int:
        header, copied = ("id", "ack") if self.parser.version == "1.2" else ("message-id", "message-id")
        given = frame.required(header)
        if not _NUMBER.fullmatch(given) or int(given) > self.exchange.last_number:
            raise Refusal(f'The "{header}" of this {frame.command} is not the "{copied}" of any MESSAGE.')
        return int(given)

    def _begin(self, frame: Frame) -> None:
        name = frame.required("transaction")
        if name in self._transactions:
            raise Refusal(f'The transaction "{name[:64]}" has already begun.')
        if len(self._transactions) >= self.limits.transactions:
            raise Refusal(f"This connection is at its limit of {self.limits.transactions} open transactions.")
        self._transactions[name] = []

    def _transaction(self, frame: Frame) -> list[Frame]:
        name = frame.required("transaction")
        if name not in self._transactions:
            raise Refusal(f'The transaction "{name[:64]}" is not open. Send BEGIN first.')
        return self._transactions[name]

    def _defer(self, frame: Frame, login: Login) -> None:
        """A bad frame is refused as it comes, where the client can tell which it was."""
        transaction = self._transaction(frame)
        if frame.command == "SEND":
            self.exchange.route(frame, login)
        else:
            self._acknowledged_number(frame)
        self._transacted_frames += 1
        self._transacted_bytes += _size(frame)
        frames, size = self.limits.transaction_frames, self.limits.body_bytes
        if self._transacted_frames > frames or self._transacted_bytes > size:
            raise Refusal(f"The open transactions are over the limit of {frames:,} frames or {size:,} bytes.")
        transaction.append(frame)

    def _finish(self, frame: Frame) -> list[Frame]:
        frames = self._transaction(frame)
        del self._transactions[frame.headers["transaction"]]
        self._transacted_frames -= len(frames)
        self._transacted_bytes -= sum(map(_size, frames))
        return frames

    def _commit(self, frames: list[Frame], login: Login) -> None:
        """Every SEND is routed before any is handed over, so that a refusal leaves nothing done."""
        routed = [self.exchange.route(frame, login) for frame in frames if frame.command == "SEND"]
        for link, delivery in routed:
            self._hand_over(link, delivery)
        for frame in frames:
            if frame.command != "SEND":
                self._acknowledge(frame)


def _size(frame: Frame) -> int:
    return len(frame.body) + sum(len(name) + len(value) for name, value in frame.headers.items())
