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

from ebtsim.bus.embedded.frames import Frame, Parser, Refusal, write_frame
from ebtsim.bus.embedded.logins import Login
from ebtsim.bus.embedded.router import Exchange
from ebtsim.bus.interface import BusError, Stray

log = logging.getLogger(__name__)

# Reading pauses while the markets are this far behind one client.
UNANSWERED_FRAMES = 1000
MISSED_HEART_BEATS = 3
LINGER_SECONDS = 30

# A read this short has emptied the socket.
SHORT_READ_BYTES = 16 * 1024

QUICK_ACK: int | None = getattr(socket, "TCP_QUICKACK", None)


@dataclass(slots=True)
class _Answer:
    """What the client is owed, in its turn. It is None while a market has yet to commit an input."""

    frame: bytes | None
    input_bytes: int = 0
    last: bool = False


class Channel(asyncio.Protocol, ABC):
    def __init__(self, exchange: Exchange) -> None:
        self.exchange = exchange
        self.limits = exchange.limits
        # Until a client has logged in, it can make the endpoint hold very little.
        self.parser = Parser(self.limits.header_bytes, min(self.limits.header_bytes, self.limits.body_bytes))
        self.login: Login | None = None
        self.received_bytes = 0
        self._loop = asyncio.get_running_loop()
        self._timers: dict[str, asyncio.TimerHandle] = {}
        self._answers: deque[_Answer] = deque()
        self._unanswered_bytes = 0
        self._unread_bytes = 0
        self._stalled = self._paused = self._ending = self._ended = self._client_finished = False

    @abstractmethod
    def obey(self, frame: Frame) -> None: ...

    @abstractmethod
    def leave(self) -> None:
        """Gives back whatever the client has not acknowledged."""

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = cast(asyncio.Transport, transport)
        self._socket = transport.get_extra_info("socket")
        self._set_option(socket.TCP_NODELAY)
        self.address = ":".join(map(str, (transport.get_extra_info("peername") or ("unknown",))[:2]))
        if len(self.exchange.connections) > self.limits.connections:
            self.refuse(f"The endpoint is at its limit of {self.limits.connections:,} connections.")
        else:
            silent = f"No CONNECT frame came within {self.limits.connect_seconds:g} s. A frame ends with NUL."
            self._timers["listen"] = self._loop.call_later(self.limits.connect_seconds, self.refuse, silent)

    def data_received(self, data: bytes) -> None:
        if self._ending:
            return
        self.received_bytes += len(data)
        self.parser.feed(data)
        frame = None
        try:
            while not self._ending and (frame := self.parser.next_frame()):
                self.obey(frame)
                frame = None
        except Refusal as refusal:
            self.refuse(str(refusal), frame.headers.get("receipt") if frame else None)
        self.hurry()
        self._flush()

    def eof_received(self) -> bool:
        """A client that has finished writing still gets its receipts. TLS has no such half-closed state."""
        self._client_finished = True
        if self._ended:
            return False
        self.end()
        return self._transport.can_write_eof()

    def connection_lost(self, exc: Exception | None) -> None:
        self._ending = self._ended = True
        self._paused = False
        self._answers.clear()
        self._cancel_timers()
        self.leave()

    def pause_writing(self) -> None:
        self._stalled = True

    def resume_writing(self) -> None:
        self._stalled = False
        self._unread_bytes = 0

    def write(self, data: bytes) -> None:
        """Queues hold their messages back from a stalled client, but receipts and clock times pile up."""
        if self._ended or self._transport.is_closing():
            return
        self._unread_bytes += len(data) if self._stalled else 0
        if self._unread_bytes > self.limits.unread_bytes:
            self._record(f"The client left over {self.limits.unread_bytes:,} bytes of answers unread.")
            self.abort()
        else:
            self._transport.write(data)

    @property
    def can_take(self) -> bool:
        """A failed write closes the socket some turns before the loop reports it."""
        return not (self._stalled or self._ending or self._transport.is_closing())

    @property
    def owed(self) -> bool:
        return bool(self._answers) or (
            not self._transport.is_closing() and self._transport.get_write_buffer_size() > 0
        )

    def answer(self, frame: bytes) -> None:
        """Writes a frame once every input before it is committed."""
        self._answers.append(_Answer(frame))

    def await_commit(self, commit: Future[Any], size: int) -> None:
        """The news of a commit is posted to the loop behind its replies, so they come before its receipt."""
        answer = _Answer(None, size)
        self._answers.append(answer)
        self._unanswered_bytes += size
        commit.add_done_callback(lambda _: self.exchange.post(partial(self._committed, answer, commit)))

    def start_heart_beats(self, send_seconds: float, expect_seconds: float) -> None:
        def beat() -> None:
            self._timers["beat"] = self._loop.call_later(send_seconds / 2, beat)
            if self.can_take:
                self.write(b"\n")

        # Counting turns, not time, forgives the client when it is this process that was held up.
        def listen(heard_bytes: int, missed: int) -> None:
            missed = missed + 1 if heard_bytes == self.received_bytes and not self._paused else 0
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

    def hurry(self) -> None:
        """A client without TCP_NODELAY holds its next frame for 40 ms, unless TCP acknowledges the last."""
        if QUICK_ACK:
            self._set_option(QUICK_ACK)

    def caught_up(self, received_before: int) -> bool:
        return not self._paused and self.received_bytes - received_before < SHORT_READ_BYTES

    def refuse(self, why: str, receipt: str | None = None) -> None:
        if not self._ending:
            self.answer(self._error(why, receipt))
            self.end()

    def end(self) -> None:
        """Takes no more frames, and closes once those already taken are answered."""
        self._ending = True
        self._cancel_timers()
        self.leave()
        self._flush()

    def cut(self) -> None:
        """Stops reading at once, and closes without an ERROR frame once the receipts owed are written."""
        self._ending = True
        self.exchange.post(self.end)

    def abort(self) -> None:
        self._ending = self._ended = True
        self._transport.abort()

    def _error(self, why: str, receipt: str | None = None) -> bytes:
        self._record(why)
        headers = {"message": why, "content-type": "text/plain;charset=utf-8"}
        if receipt is not None:
            headers["receipt-id"] = receipt
        if self.login is None:
            headers["version"] = "1.0,1.1,1.2"
        return write_frame("ERROR", headers, why.encode("utf-8", "replace"), self.parser.version)

    def _record(self, why: str) -> None:
        log.info("Ended the STOMP connection from %s: %r", self.address, why)
        self.exchange.strays.append((self.login.market if self.login else None, Stray(self.address, why)))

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
        if ready := b"".join(self._ready_answers()):
            self.write(ready)
        behind = len(self._answers) > UNANSWERED_FRAMES or self._unanswered_bytes > self.limits.body_bytes
        if behind != self._paused and not self._transport.is_closing():
            self._paused = behind
            (self._transport.pause_reading if behind else self._transport.resume_reading)()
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
        """Closing on unread input resets the connection, which can destroy an ERROR before it is read."""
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
