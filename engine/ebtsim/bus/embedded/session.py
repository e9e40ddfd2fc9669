"""What each of a client's STOMP frames does on the embedded endpoint."""

import asyncio
import itertools
import re
from collections import OrderedDict
from collections.abc import Iterable, Mapping

from ebtsim.bus.embedded.connection import ClientConnection
from ebtsim.bus.embedded.frames import VERSIONS, Frame, Mistake, Refusal, write_frame
from ebtsim.bus.embedded.logins import Login, log_in
from ebtsim.bus.embedded.queues import Subscription
from ebtsim.bus.embedded.router import Attached, Router, destination_of
from ebtsim.bus.interface import Delivery, Peer

ACK_MODES = ("auto", "client", "client-individual")
PREFETCH_HEADERS = ("activemq.prefetchSize", "prefetch-count")
DEFAULT_PREFETCH = "1000"  # as on ActiveMQ
FASTEST_HEART_BEAT_MS = 100
LATE_ANSWERS_KEPT = 2000

_NUMBER = re.compile(r"[0-9]{1,18}")
_HEART_BEAT = re.compile(r"([0-9]{1,9}) *, *([0-9]{1,9})")
_session_numbers = itertools.count(1)


class Session(ClientConnection):
    def __init__(self, router: Router) -> None:
        super().__init__(router)
        self.sent_as: set[tuple[str, str]] = set()
        self._login_name: str | None = None
        self._subscriptions: dict[str, Subscription] = {}
        # As on ActiveMQ, `ack` differs from `message-id`, and holds only for the connection that it came on.
        self._ack_prefix = f"ack-{next(_session_numbers)}-"
        self._late_answers: OrderedDict[int, None] = OrderedDict()
        self._transactions: dict[str, list[Frame]] = {}
        self._transacted_frames = self._transacted_bytes = 0

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        super().connection_made(transport)
        if not self.router.admit(self):
            self.refuse(f"The endpoint is at its limit of {self.limits.connections:,} connections.")

    def connection_lost(self, exc: Exception | None) -> None:
        super().connection_lost(exc)
        self.router.connections.discard(self)

    @property
    def held_bytes(self) -> int:
        return super().held_bytes + self._transacted_bytes

    @property
    def is_subscribed(self) -> bool:
        return bool(self._subscriptions)

    def describe(self) -> Peer:
        destinations = tuple(each.queue.destination for each in tuple(self._subscriptions.values()))
        return Peer(self.address, self._login_name, destinations)

    def handle(self, frame: Frame) -> None:
        if self.login is None:
            self._connect(frame)
            return
        match frame.command:
            case "SEND" | "ACK" | "NACK" if "transaction" in frame.headers:
                self._defer(frame, self.login)
            case "SEND":
                self._hand_over(*self.router.route(frame, self.login))
            case "ACK" | "NACK":
                self._acknowledge(frame, self._answered_number(frame))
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
        self._transacted_bytes = 0
        for name in tuple(self._subscriptions):
            self._drop(name)

    def resume_writing(self) -> None:
        super().resume_writing()
        for subscription in tuple(self._subscriptions.values()):
            self.router.post(subscription.queue.dispatch)

    def write_message(
        self, subscription: Subscription, number: int, headers: Mapping[str, str], body: bytes
    ) -> None:
        headers = {
            "destination": subscription.queue.destination,
            "subscription": subscription.id,
            "message-id": str(number),
            **headers,
        }
        if subscription.ack_mode != "auto" and self.parser.version == "1.2":
            headers["ack"] = f"{self._ack_prefix}{number}"
        write = self.write_soon if subscription.queue.has_waiting else self.write
        write(write_frame("MESSAGE", headers, body, self.parser.version))

    def allow_late_answers(self, numbers: Iterable[int]) -> None:
        """Notes messages that no queue is waiting for any more, but that the client may still answer."""
        self._late_answers.update(dict.fromkeys(numbers))
        while len(self._late_answers) > LATE_ANSWERS_KEPT:
            self._late_answers.popitem(last=False)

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
        self.login = log_in(self.router.logins, frame.headers)
        self._login_name = frame.headers.get("login")
        self.parser.version = version
        self.parser.body_bytes = self.limits.body_bytes
        headers = {"version": version, "server": "ebtsim", "session": self.address}
        self.write(write_frame("CONNECTED", {**headers, "heart-beat": f"{send_ms},{expect_ms}"}))
        self.start_heart_beats(send_ms / 1000, expect_ms / 1000)

    def _hand_over(self, link: Attached, delivery: Delivery) -> None:
        self.await_commit(link.receive(self, delivery), len(delivery.body))

    def _subscribe(self, frame: Frame, login: Login) -> None:
        destination = destination_of(frame)
        name = self._subscription_name(frame)
        ack_mode = frame.headers.get("ack", "auto")
        given = (frame.headers[each] for each in PREFETCH_HEADERS if each in frame.headers)
        prefetch = next(given, DEFAULT_PREFETCH)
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
        self.router.check_subscription(destination, login)
        queue = self.router.queue(destination)
        self._subscriptions[name] = Subscription(name, queue, self, ack_mode, int(prefetch))
        queue.subscriptions.append(self._subscriptions[name])
        self.router.count_subscription(destination)
        queue.dispatch()

    def _unsubscribe(self, frame: Frame) -> None:
        name = self._subscription_name(frame)
        names = [
            each.id
            for each in self._subscriptions.values()
            if name == (each.id if "id" in frame.headers else each.queue.destination)
        ]
        if not names:
            raise Mistake(f'This connection has no subscription "{name[:200]}".')
        for each in names:
            self._drop(each)

    def _subscription_name(self, frame: Frame) -> str:
        by_destination = self.parser.version == "1.0" and "id" not in frame.headers
        return destination_of(frame) if by_destination else frame.required("id")

    def _drop(self, name: str) -> None:
        subscription = self._subscriptions.pop(name)
        subscription.queue.leave(subscription)
        self.router.drop_if_unused(subscription.queue)

    def _acknowledge(self, frame: Frame, number: int) -> None:
        """Handles an ACK or a NACK of the message with this number."""
        self._late_answers.pop(number, None)
        is_nack = frame.command == "NACK"
        requeue = is_nack and frame.headers.get("requeue", "").strip().lower() != "false"
        for subscription in self._subscriptions.values():
            if number in subscription.unacknowledged:
                subscription.answer(number, requeue)
                return

    def _answered_number(self, frame: Frame) -> int:
        """Returns the number of the message that an ACK or a NACK answers, which must be awaiting one."""
        if self.parser.version == "1.2":
            header, copied, prefix = "id", "ack", self._ack_prefix
        else:
            header, copied, prefix = "message-id", "message-id", ""
        given = frame.required(header, Mistake).strip()
        if not given.startswith(prefix) or not _NUMBER.fullmatch(given.removeprefix(prefix)):
            raise Mistake(
                f'The "{header}" of this {frame.command} is not the "{copied}" of any MESSAGE on this '
                f'connection. In STOMP {self.parser.version}, copy the header "{copied}" to "{header}".'
            )
        number = int(given.removeprefix(prefix))
        if number in self._late_answers or any(
            number in each.unacknowledged for each in self._subscriptions.values()
        ):
            return number
        raise Mistake(
            f"This {frame.command} is for a message that is not waiting for one. Answer each message once, "
            "on the connection that it came on, and only if the subscription's ack mode is not auto."
        )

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
            raise Mistake(f'The transaction "{name[:64]}" is not open. Send BEGIN first.')
        return self._transactions[name]

    def _defer(self, frame: Frame, login: Login) -> None:
        """Adds a frame to its transaction. A bad one is refused now, when the client can tell which it was."""
        transaction = self._transaction(frame)
        if frame.command == "SEND":
            self.router.route(frame, login)
        else:
            self._answered_number(frame)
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
        """Carries out a transaction. Every frame is checked first, so that a refusal leaves nothing done."""
        answers = [(frame, self._answered_number(frame)) for frame in frames if frame.command != "SEND"]
        routed = [self.router.route(frame, login) for frame in frames if frame.command == "SEND"]
        for link, delivery in routed:
            self._hand_over(link, delivery)
        for frame, number in answers:
            self._acknowledge(frame, number)


def _size(frame: Frame) -> int:
    return len(frame.body) + sum(len(name) + len(value) for name, value in frame.headers.items())
