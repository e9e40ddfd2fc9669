"""One STOMP 1.2 connection through stomp.py, with timeouts, receipts and reasons for its failures."""

import contextlib
import itertools
import logging
import selectors
import socket
import ssl
import threading
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Future
from typing import Any

import stomp

from ebtsim.bus.address import Address
from ebtsim.bus.interface import BusError
from ebtsim.files import InputError, Problem

HEART_BEAT_MS = 5000
MISSED_HEART_BEATS = 4

# Each failure reaches the caller as a BusError. At the debug level, stomp.py would log the passcode.
_stomp_log = logging.getLogger("stomp.py")
_stomp_log.setLevel(_stomp_log.level or logging.CRITICAL)

OnMessage = Callable[["Connection", dict[str, str], bytes], None]


class Connection:
    """It never reconnects: once `fault` is set, make another. Callbacks run on its reading thread."""

    def __init__(
        self,
        address: Address,
        timeout_seconds: float,
        on_message: OnMessage,
        on_lost: Callable[[], None] = lambda: None,
    ) -> None:
        self.fault: str | None = None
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
            heart_beat_receive_scale=MISSED_HEART_BEATS,
        )
        self._stomp.set_listener("ebtsim", self)
        # Given an open socket, stomp.py uses it. Its own would hide why connecting failed.
        self._socket = self._stomp.transport.socket = _open(address, timeout_seconds)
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
        """Sends a frame, and gives its receipt: a future that fails if the connection does."""
        receipt: Future[None] = Future()
        with self._lock:
            if self.fault:
                receipt.set_exception(BusError(self.fault))
                return receipt
            name = str(next(self._numbers))
            self._receipts[name] = receipt
        self.transmit(command, {**headers, "receipt": name}, body)
        return receipt

    def subscribe(self, destination: str, prefetch: int, exclusive: bool = False) -> Future[None]:
        """With `exclusive`, ActiveMQ gives a later subscriber nothing until this one has gone."""
        headers = {"id": destination, "destination": destination, "ack": "client-individual"}
        limits = {"activemq.prefetchSize": str(prefetch), "prefetch-count": str(prefetch)}
        alone = {"activemq.exclusive": "true"} if exclusive else {}
        return self.request("SUBSCRIBE", headers | limits | alone)

    def wait(self, receipts: Iterable[Future[None]]) -> None:
        try:
            for receipt in receipts:
                receipt.result(self._timeout_seconds)
        except TimeoutError:
            self.cut(f"{self._address} did not answer within {self._timeout_seconds:g} s.")
            raise BusError(self.fault) from None

    def close(self) -> None:
        """The receipt shows that the server has read every ACK before it."""
        with contextlib.suppress(BusError, TimeoutError):
            self.request("DISCONNECT", {}).result(min(self._timeout_seconds, 5))
        self.cut(f"The connection to {self._address} is closed.")

    def cut(self, why: str) -> None:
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

    # The rest is stomp.py's listener.

    def on_connected(self, frame: Any) -> None:
        self.server = frame.headers.get("server", "unnamed")
        self._confirm("connected")

    def on_receipt(self, frame: Any) -> None:
        self._confirm(frame.headers["receipt-id"])

    def on_message(self, frame: Any) -> None:
        self._on_message(self, frame.headers, frame.body)

    def on_error(self, frame: Any) -> None:
        """RabbitMQ gives the reason in the body. ActiveMQ puts a stack trace there."""
        summary = frame.headers.get("message", "")
        detail = frame.body[:500].decode("utf-8", "replace").strip().partition("\n")[0]
        if detail.startswith("There is no current subscription with tag"):
            # RabbitMQ says this of a delivery that crossed an UNSUBSCRIBE. It keeps the message and the line.
            return
        said = summary if summary[:100] in detail or not detail else f"{summary}: {detail}"
        if self._address.passcode:
            said = said.replace(self._address.passcode, "***")
        self.cut(f"{self._address} refused: {said}")

    def on_heartbeat_timeout(self) -> None:
        self.on_disconnected()

    def on_disconnected(self) -> None:
        if self.server:
            self.cut(f"The connection to {self._address} was lost.")
        else:
            self.cut(
                f"{self._address} closed the connection without answering CONNECT. Check that this is its "
                "STOMP port, and whether it needs stomp+ssl:// or a client certificate."
            )


class _SharedTls:
    """A TLS socket that one thread reads while others write, which OpenSSL allows only in turns.

    It also reports a dead server at once, where stomp.py's own TLS spins until a heart-beat is missed.
    """

    def __init__(self, secured: ssl.SSLSocket) -> None:
        secured.setblocking(False)
        self._socket = secured
        self._turn = threading.Lock()
        self.getsockname = secured.getsockname

    def recv(self, size: int) -> Any:
        return self._when_ready(self._socket.recv, size)

    def sendall(self, data: bytes) -> None:
        rest = memoryview(data)
        while rest:
            rest = rest[self._when_ready(self._socket.send, rest[:16384]) :]

    def shutdown(self, how: int) -> None:
        # SSLSocket.shutdown would drop the encryption first, and let a racing send go out in the clear.
        socket.socket.shutdown(self._socket, how)

    def close(self) -> None:
        with self._turn:
            self._socket.close()

    def _when_ready(self, operation: Callable[[Any], Any], argument: Any) -> Any:
        while True:
            try:
                with self._turn:
                    return operation(argument)
            except ssl.SSLWantReadError:
                self._await(selectors.EVENT_READ)
            except ssl.SSLWantWriteError:
                self._await(selectors.EVENT_WRITE)

    def _await(self, event: int) -> None:
        """A closed socket is left for the next operation to report."""
        with selectors.DefaultSelector() as selector, contextlib.suppress(ValueError):
            selector.register(self._socket, event)
            selector.select(timeout=1)


def _open(address: Address, timeout_seconds: float) -> socket.socket | _SharedTls:
    context = _tls_context(address) if address.tls else None
    try:
        opened = socket.create_connection((address.host, address.port), timeout_seconds)
        opened.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        if context:
            return _SharedTls(context.wrap_socket(opened, server_hostname=address.host))
    except ssl.SSLCertVerificationError as error:
        raise BusError(
            f"The certificate of {address} is not trusted: {error.verify_message.rstrip('.')}. "
            "A private CA's certificate goes in the URL, as ?ca=FILE."
        ) from None
    except (OSError, UnicodeError) as error:
        cause = getattr(error, "strerror", None) or error
        raise BusError(f"Cannot connect to {address}: {cause}.") from None
    opened.settimeout(None)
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
