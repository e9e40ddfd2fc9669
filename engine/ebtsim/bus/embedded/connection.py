"""One client's socket on the embedded endpoint: reading, heart-beats, answers in order, and closing."""

import asyncio
import contextlib
import logging
import socket
from abc import ABC, abstractmethod
from collections import deque
from concurrent.futures import Future
from dataclasses import dataclass
from functools import partial
from typing import Any, cast

from ebtsim.bus.embedded.frames import Frame, Mistake, Parser, Refusal, write_frame
from ebtsim.bus.embedded.logins import Login
from ebtsim.bus.embedded.router import Router
from ebtsim.bus.interface import BusError, Stray

log = logging.getLogger(__name__)

# Reading pauses while the markets are this far behind one client.
UNANSWERED_FRAMES = 1000
# After handling this many frames, a connection lets the event loop serve the others.
FRAMES_PER_TURN = 25
# A connection that holds less input than this is not checked against the limit for all connections.
SMALL_INPUT_BYTES = 256 * 1024
GATHERED_BYTES = 64 * 1024
MISSED_HEART_BEATS = 3
LINGER_SECONDS = 30

# A read this short has emptied the socket.
SHORT_READ_BYTES = 16 * 1024

QUICK_ACK: int | None = getattr(socket, "TCP_QUICKACK", None)


@dataclass(slots=True)
class _Answer:
    """An answer that waits its turn to be written. `frame` is None until a market has committed the input."""

    frame: bytes | None
    input_bytes: int = 0
    last: bool = False


class ClientConnection(asyncio.Protocol, ABC):
    """Moves a client's bytes. Its subclass `Session` gives the frames their meaning."""

    def __init__(self, router: Router) -> None:
        self.router = router
        self.limits = router.limits
        # Until a client has logged in, it can make the endpoint hold very little.
        self.parser = Parser(self.limits.header_bytes, min(self.limits.header_bytes, self.limits.body_bytes))
        self.login: Login | None = None
        self.received_bytes = 0
        self._loop = asyncio.get_running_loop()
        self.last_heard = self._loop.time()
        self._timers: dict[str, asyncio.TimerHandle] = {}
        self._answers: deque[_Answer] = deque()
        self._unanswered_bytes = 0
        self._unread_bytes = 0
        self._unwritten = bytearray()
        self._write_blocked = self._read_paused = self._more_frames = False
        self._ending = self._ended = self._client_finished = self._owes_tcp_ack = False

    @abstractmethod
    def handle(self, frame: Frame) -> None:
        """Does what a frame asks, or raises Refusal."""

    @abstractmethod
    def leave(self) -> None:
        """Gives back whatever the client has not acknowledged."""

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = cast(asyncio.Transport, transport)
        self._socket = transport.get_extra_info("socket")
        self._set_option(socket.TCP_NODELAY)
        self.address = ":".join(map(str, (transport.get_extra_info("peername") or ("unknown",))[:2]))
        silent = f"No CONNECT frame came within {self.limits.connect_seconds:g} s. A frame ends with NUL."
        self._timers["listen"] = self._loop.call_later(self.limits.connect_seconds, self.refuse, silent)

    def data_received(self, data: bytes) -> None:
        if self._ending:
            return
        self.received_bytes += len(data)
        self.last_heard = self._loop.time()
        self.parser.feed(data)
        if not self._more_frames:
            self._take_turn()
        limit = self.limits.incoming_bytes
        if self.held_bytes > SMALL_INPUT_BYTES and sum(c.held_bytes for c in self.router.connections) > limit:
            self.refuse(
                f"The endpoint is at its limit of {limit:,} bytes of input that no market has handled yet. "
                "Send this message again later."
            )
        # A reply carries TCP's acknowledgement with it, so this waits for any that the input has queued.
        self._owes_tcp_ack = True
        self._loop.call_soon(self._send_owed_tcp_ack)

    def eof_received(self) -> bool:
        """Keeps the socket open until the client has its receipts, except on TLS, which cannot half close."""
        self._client_finished = True
        if self._ended:
            return False
        self._handle_remaining_frames()
        self.end()
        return self._transport.can_write_eof()

    def connection_lost(self, exc: Exception | None) -> None:
        self._ended = True
        self._handle_remaining_frames()
        self._ending = True
        self._read_paused = False
        self._answers.clear()
        self._cancel_timers()
        self.leave()

    def pause_writing(self) -> None:
        self._write_blocked = True

    def resume_writing(self) -> None:
        self._write_blocked = False
        self._unread_bytes = 0

    def write_soon(self, data: bytes) -> None:
        """Writes by the end of this turn of the loop, so that a run of small frames takes one system call."""
        if len(self._unwritten) + len(data) > GATHERED_BYTES:
            self.write(data)
            return
        if not self._unwritten:
            self._loop.call_soon(self._flush)
        self._unwritten += data

    def write(self, data: bytes) -> None:
        """Writes to the client, and drops one that has stopped reading once too many answers have piled up."""
        if self._unwritten:
            data, self._unwritten = bytes(self._unwritten + data), bytearray()
        if self._ended or self._transport.is_closing():
            return
        self._unread_bytes += len(data) if self._write_blocked else 0
        if self._unread_bytes > self.limits.unread_bytes:
            self._record(f"The client left over {self.limits.unread_bytes:,} bytes of answers unread.")
            self.abort()
        else:
            self._owes_tcp_ack = False
            self._transport.write(data)

    @property
    def can_take(self) -> bool:
        """Whether a queue may write to it. A failed write closes the socket before the loop reports it."""
        return not (self._write_blocked or self._ending or self._transport.is_closing())

    @property
    def held_bytes(self) -> int:
        """The size of this client's input that no market has handled yet."""
        return self.parser.buffered_bytes + self._unanswered_bytes

    @property
    def is_idle(self) -> bool:
        """Whether it can give its place to a new client: it has ended, has not logged in, or is silent."""
        if self.has_unsent_answers:
            return False
        is_silent = self._loop.time() - self.last_heard >= self.limits.idle_seconds
        return self._ended or self.login is None or (is_silent and not self.is_subscribed)

    @property
    @abstractmethod
    def is_subscribed(self) -> bool: ...

    @property
    def has_unsent_answers(self) -> bool:
        return bool(self._answers) or (
            not self._transport.is_closing() and self._transport.get_write_buffer_size() > 0
        )

    def answer(self, frame: bytes) -> None:
        """Writes a frame once every input before it is committed."""
        self._answers.append(_Answer(frame))

    def await_commit(self, commit: Future[Any], size: int) -> None:
        """Holds back later answers until an input is committed and its replies are queued."""
        answer = _Answer(None, size)
        self._answers.append(answer)
        self._unanswered_bytes += size
        commit.add_done_callback(lambda _: self.router.post(partial(self._committed, answer, commit)))

    def start_heart_beats(self, send_seconds: float, expect_seconds: float) -> None:
        def beat() -> None:
            self._timers["beat"] = self._loop.call_later(send_seconds / 2, beat)
            if self.can_take:
                self.write(b"\n")

        # Counting turns, not time, forgives the client when it is this process that was held up.
        def listen(heard_bytes: int, missed: int) -> None:
            missed = missed + 1 if heard_bytes == self.received_bytes and not self._read_paused else 0
            if missed >= MISSED_HEART_BEATS:
                self.refuse(f"The client missed {missed} heart-beats, each due after {expect_seconds:g} s.")
            else:
                self._timers["listen"] = self._loop.call_later(
                    expect_seconds, listen, self.received_bytes, missed
                )

        self._cancel_timers()
        if send_seconds:
            self._timers["beat"] = self._loop.call_later(send_seconds / 2, beat)
        if expect_seconds:
            listen(-1, 0)

    def send_tcp_ack(self) -> None:
        """Has TCP acknowledge at once, or a client without TCP_NODELAY would hold its next frame for 40 ms."""
        if QUICK_ACK:
            self._set_option(QUICK_ACK)

    def caught_up(self, received_before: int) -> bool:
        """Returns whether all that the socket held when `received_before` was noted has been handled."""
        return not self._read_paused and self.received_bytes - received_before < SHORT_READ_BYTES

    def refuse(self, why: str, receipt: str | None = None) -> None:
        """Sends an ERROR frame and ends the connection."""
        if not self._ending:
            self.answer(self._error(why, receipt))
            self.end()

    def end(self) -> None:
        """Takes no more frames, and closes once those already taken are answered."""
        self._ending = True
        self.parser.discard()
        self._cancel_timers()
        self.leave()
        self._flush()

    def cut(self, receipts: bool) -> None:
        """Stops reading at once, and closes without an ERROR frame. With `receipts`, it writes those that it owes."""
        self._ending = True
        if not receipts:
            self._answers.clear()
        self.router.post(self.end)

    def abort(self) -> None:
        self._ending = self._ended = True
        self._transport.abort()

    def _send_owed_tcp_ack(self) -> None:
        if self._owes_tcp_ack and not self._transport.is_closing():
            self._owes_tcp_ack = False
            self.send_tcp_ack()

    def _take_turn(self) -> None:
        """Handles some of the frames that have come. Reading pauses while more wait for a later turn."""
        self._more_frames = all(self._handle_next_frame() for _ in range(FRAMES_PER_TURN))
        if self._more_frames:
            self._loop.call_soon(self._take_turn)
        self._flush()

    def _handle_remaining_frames(self) -> None:
        while self._handle_next_frame():
            pass

    def _handle_next_frame(self) -> bool:
        """Returns whether there was a frame, and the connection goes on."""
        frame = None
        try:
            if self._ending or not (frame := self.parser.next_frame()):
                return False
            self.handle(frame)
        except Refusal as refusal:
            receipt = frame.headers.get("receipt") if frame else None
            if not isinstance(refusal, Mistake):
                self.refuse(str(refusal), receipt)
                return False
            self.answer(self._error(str(refusal), receipt))
        return True

    def _error(self, why: str, receipt: str | None = None) -> bytes:
        self._record(why)
        headers = {"message": why, "content-type": "text/plain;charset=utf-8"}
        if receipt is not None:
            headers["receipt-id"] = receipt
        if self.login is None:
            headers["version"] = "1.0,1.1,1.2"
        return write_frame("ERROR", headers, why.encode("utf-8", "replace"), self.parser.version)

    def _record(self, why: str) -> None:
        log.info("Refused the STOMP client at %s: %r", self.address, why)
        self.router.strays.append((self.login.market if self.login else None, Stray(self.address, why)))

    def _committed(self, answer: _Answer, commit: Future[Any]) -> None:
        answer.frame = b""
        if commit.cancelled() or commit.exception():
            # Any other exception's text is not for clients: it could quote the database's URL.
            fault = None if commit.cancelled() else commit.exception()
            cause = str(fault) if isinstance(fault, BusError) else "The simulator's log has the cause."
            answer.frame, answer.last = self._error(f"The market could not take a message. {cause}"), True
            self.end()
        self._flush()

    def _flush(self) -> None:
        if self._ended:
            return
        if (ready := b"".join(self._ready_answers())) or self._unwritten:
            self.write(ready)
        behind = len(self._answers) > UNANSWERED_FRAMES or self._unanswered_bytes > self.limits.body_bytes
        pause = behind or self._more_frames
        if pause != self._read_paused and not self._transport.is_closing():
            self._read_paused = pause
            (self._transport.pause_reading if pause else self._transport.resume_reading)()
        if self._ending and not self._answers:
            self._close()

    def _ready_answers(self) -> list[bytes]:
        ready = []
        while self._answers and (frame := self._answers[0].frame) is not None:
            answer = self._answers.popleft()
            self._unanswered_bytes -= answer.input_bytes
            ready.append(frame)
            if answer.last:
                self._answers.clear()
                self._unanswered_bytes = 0
        return ready

    def _close(self) -> None:
        """Half closes first, since closing on unread input resets the connection and can destroy the last frame."""
        self._ended = True
        self._cancel_timers()
        self._timers["linger"] = self._loop.call_later(LINGER_SECONDS, self._transport.abort)
        if self._client_finished or self._transport.is_closing() or not self._transport.can_write_eof():
            self._transport.close()
        else:
            with contextlib.suppress(OSError):
                self._transport.write_eof()

    def _cancel_timers(self) -> None:
        while self._timers:
            self._timers.popitem()[1].cancel()

    def _set_option(self, option: int) -> None:
        with contextlib.suppress(OSError):
            self._socket.setsockopt(socket.IPPROTO_TCP, option, 1)
