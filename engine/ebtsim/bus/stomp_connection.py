"""One STOMP 1.2 connection through stomp.py, with timeouts, receipts and reasons for its failures."""

import contextlib
import itertools
import logging
import math
import selectors
import socket
import ssl
import threading
import time
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Future
from typing import Any

import stomp

from ebtsim.bus.address import Address, socket_fault
from ebtsim.bus.interface import BusError
from ebtsim.files import InputError, Problem

HEART_BEAT_MS = 5000
MISSED_HEART_BEATS = 4
CHUNK_BYTES = 256 * 1024
WAKE_SECONDS = 0.25

# Each failure reaches the caller as a BusError. At the debug level, stomp.py would log the passcode.
_stomp_log = logging.getLogger("stomp.py")
_stomp_log.setLevel(_stomp_log.level or logging.CRITICAL)

OnMessage = Callable[["Connection", dict[str, str], bytes], None]


class Connection:
    """A connection that never reconnects: once `fault` is set, make another. Its reading thread calls back."""

    def __init__(
        self,
        address: Address,
        timeout_seconds: float,
        on_message: OnMessage,
        on_lost: Callable[[], None] = lambda: None,
    ) -> None:
        self.fault: str | None = None
        self.refused = False
        """Whether the fault is an ERROR frame from the server."""
        self.timed_out = False
        """Whether the fault is that the server went silent."""
        self.server = ""
        self._address = address
        self._timeout_seconds = timeout_seconds
        self._on_message = on_message
        self._on_lost = on_lost
        self._lock = threading.Lock()
        self._numbers = itertools.count()
        connected: Future[None] = Future()
        self._receipts = {"connected": connected}
        self._stomp = stomp.Connection12(
            [(address.host, address.port)],
            vhost=address.vhost,
            auto_decode=False,
            heartbeats=(HEART_BEAT_MS, HEART_BEAT_MS),
            # `_Socket` notices silence instead. stomp.py is up to twice as late, or never during a blocked send.
            heart_beat_receive_scale=1_000_000,
        )
        self._stomp.set_listener("ebtsim", self)
        # Given an open socket, stomp.py uses it. Its own would hide why connecting failed.
        self._socket = _Socket(_open(address, timeout_seconds), self._on_silence)
        self._stomp.transport.socket = self._socket
        self._stomp.transport.current_host_and_port = (address.host, address.port)
        try:
            self._stomp.connect(address.login, address.passcode)
        except (OSError, stomp.exception.StompException):
            self.on_disconnected()
        self.wait([connected])

    def transmit(self, command: str, headers: Mapping[str, str], body: bytes = b"") -> None:
        """Sends a frame. A failure shows in `fault`."""
        framing = {"content-length": str(len(body))} if command == "SEND" else {}
        try:
            self._stomp.send_frame(command, {**headers, **framing}, body)
        except (OSError, AttributeError, stomp.exception.StompException):
            # The AttributeError is stomp.py's, when its reading thread drops the socket during a send.
            self.on_disconnected()

    def request(self, command: str, headers: Mapping[str, str], body: bytes = b"") -> Future[None]:
        """Sends a frame, and returns its receipt: a future that fails if the connection does."""
        receipt: Future[None] = Future()
        with self._lock:
            if self.fault:
                receipt.set_exception(BusError(self.fault))
                return receipt
            name = str(next(self._numbers))
            self._receipts[name] = receipt
        self.transmit(command, {**headers, "receipt": name}, body)
        return receipt

    def subscribe(
        self, destination: str, prefetch: int, exclusive: bool = False, id: str = ""
    ) -> Future[None]:
        """Subscribes. With `exclusive`, ActiveMQ gives a later subscriber nothing until this one has gone."""
        headers = {"id": id or destination, "destination": destination, "ack": "client-individual"}
        limits = {"activemq.prefetchSize": str(prefetch), "prefetch-count": str(prefetch)}
        alone = {"activemq.exclusive": "true"} if exclusive else {}
        return self.request("SUBSCRIBE", headers | limits | alone)

    def wait(self, receipts: Iterable[Future[None]]) -> None:
        """Waits for receipts. Raises BusError, and ends the connection, if one does not come."""
        try:
            for receipt in receipts:
                receipt.result(self._timeout_seconds)
        except TimeoutError:
            self.timed_out = True
            self.cut(f"{self._address} did not answer within {self._timeout_seconds:g} s.")
            raise BusError(self.fault) from None

    def close(self) -> None:
        """Disconnects, after a receipt has shown that the server has read every ACK."""
        with contextlib.suppress(BusError, TimeoutError):
            self.request("DISCONNECT", {}).result(min(self._timeout_seconds, 5))
        self.cut(f"The connection to {self._address} is closed.")

    def cut(self, why: str) -> None:
        """Ends the connection at once, and fails every receipt that is awaited."""
        with self._lock:
            if self.fault:
                return
            self.fault = why
            receipts, self._receipts = self._receipts, {}
        with contextlib.suppress(OSError):
            self._socket.shutdown(socket.SHUT_RDWR)
        for receipt in receipts.values():
            receipt.set_exception(BusError(self.fault))
        self._on_lost()

    def _confirm(self, name: str) -> None:
        with self._lock:
            receipt = self._receipts.pop(name, None)
        if receipt:
            receipt.set_result(None)

    def _on_silence(self, seconds: float) -> None:
        self.timed_out = True
        self.cut(f"{self._address} has sent nothing for {seconds:g} s, not even a heart-beat.")

    # The rest is stomp.py's listener.

    def on_connected(self, frame: Any) -> None:
        self.server = frame.headers.get("server", "unnamed")
        promised = frame.headers.get("heart-beat", "0,0").partition(",")[0].strip()
        if promised.isdecimal() and int(promised):
            self._socket.silence_seconds = MISSED_HEART_BEATS * max(int(promised), HEART_BEAT_MS) / 1000
        self._confirm("connected")

    def on_receipt(self, frame: Any) -> None:
        self._confirm(frame.headers["receipt-id"])

    def on_message(self, frame: Any) -> None:
        self._on_message(self, frame.headers, frame.body)

    def on_error(self, frame: Any) -> None:
        """Ends the connection with the server's reason. RabbitMQ puts it in the body, and ActiveMQ in a header."""
        summary = frame.headers.get("message", "")
        detail = frame.body[:500].decode("utf-8", "replace").strip().partition("\n")[0]
        if detail.startswith("There is no current subscription with tag"):
            # RabbitMQ says this of a delivery that crossed an UNSUBSCRIBE. It keeps the connection.
            return
        said = summary if summary[:100] in detail or not detail else f"{summary}: {detail}"
        if self._address.passcode:
            said = said.replace(self._address.passcode, "***")
        self.refused = True
        self.cut(f"{self._address} refused: {said}")

    def on_disconnected(self) -> None:
        if self.server:
            self.cut(f"The connection to {self._address} was lost.")
        else:
            self.cut(
                f"{self._address} closed the connection without answering CONNECT. Check that this is its "
                "STOMP port, and whether it needs stomp+ssl:// or a client certificate."
            )


def when_receipted(receipt: Future[None], then: Callable[[], None]) -> None:
    receipt.add_done_callback(lambda done: None if done.exception() else then())


class _Socket:
    """The socket that stomp.py is given. It notices a server that has gone silent.

    It also makes the reading thread and the writing threads take turns, which OpenSSL needs, and reports a
    dead TLS server at once, where stomp.py's own TLS spins until a heart-beat is missed.
    """

    def __init__(self, opened: socket.socket, on_silence: Callable[[float], None]) -> None:
        self.silence_seconds = math.inf
        self.getsockname = opened.getsockname
        self._socket = opened
        self._on_silence = on_silence
        self._is_tls = isinstance(opened, ssl.SSLSocket)
        self._turn = threading.Lock() if self._is_tls else contextlib.nullcontext()
        opened.settimeout(0 if self._is_tls else WAKE_SECONDS)

    def recv(self, size: int) -> Any:
        return self._when_ready(self._socket.recv, size, receiving=True)

    def sendall(self, data: bytes) -> None:
        rest = memoryview(data)
        while rest:
            rest = rest[self._when_ready(self._socket.send, rest[:CHUNK_BYTES], receiving=False) :]

    def shutdown(self, how: int) -> None:
        # SSLSocket.shutdown would drop the encryption first, and let a racing send go out in the clear.
        socket.socket.shutdown(self._socket, how)

    def close(self) -> None:
        with self._turn:
            self._socket.close()

    def _when_ready(self, operation: Callable[[Any], Any], argument: Any, receiving: bool) -> Any:
        started = time.monotonic()
        while True:
            is_overdue = receiving and time.monotonic() - started >= self.silence_seconds
            try:
                with self._turn:
                    return operation(argument)
            except TimeoutError as error:
                if error.errno:  # TCP itself has given up.
                    raise
            except ssl.SSLWantReadError:
                self._await(selectors.EVENT_READ)
            except ssl.SSLWantWriteError:
                self._await(selectors.EVENT_WRITE)
            if is_overdue:
                self._on_silence(self.silence_seconds)
                raise TimeoutError

    def _await(self, event: int) -> None:
        """Waits a moment for the socket to be ready. A closed socket is left for the next operation to report."""
        with selectors.DefaultSelector() as selector, contextlib.suppress(ValueError):
            selector.register(self._socket, event)
            selector.select(WAKE_SECONDS)


def _open(address: Address, timeout_seconds: float) -> socket.socket:
    context = _tls_context(address) if address.tls else None
    try:
        opened = socket.create_connection((address.host, address.port), timeout_seconds)
        opened.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        if context:
            return context.wrap_socket(opened, server_hostname=address.host)
    except ssl.SSLCertVerificationError as error:
        raise BusError(
            f"The certificate of {address} is not trusted: {error.verify_message.rstrip('.')}. "
            "A private CA's certificate goes in the URL, as ?ca=FILE."
        ) from None
    except (OSError, UnicodeError) as error:
        raise BusError(f"Cannot connect to {address}: {socket_fault(error)}.") from None
    return opened


def _tls_context(address: Address) -> ssl.SSLContext:
    try:
        context = ssl.create_default_context(cafile=address.ca)
        if address.cert:
            # An empty password fails at once on an encrypted key, where OpenSSL would prompt for one.
            context.load_cert_chain(address.cert, address.key, password="")
    except OSError as error:
        files = ", ".join(filter(None, (address.ca, address.cert, address.key)))
        detail = "Each must be a PEM file, and the key must match the certificate and have no password."
        raise InputError(Problem(f"Cannot use {files} for TLS: {error}.", detail=detail)) from None
    return context
