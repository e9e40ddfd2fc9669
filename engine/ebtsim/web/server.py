"""Serves the application: on the embedded endpoint's event loop, or else on a thread of its own."""

import asyncio
import socket
import ssl
import threading
import time
from concurrent.futures import Future, wait
from pathlib import Path
from typing import Any, Self, cast

import uvicorn
from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

from ebtsim.bus.address import socket_fault
from ebtsim.files import InputError, Problem
from ebtsim.host import MarketRegistry
from ebtsim.host.auth import is_loopback
from ebtsim.web.app import application

CONNECTIONS = 500
UNREAD_BYTES = 256 * 2**20
GOODBYE_SECONDS = 2
SMALL_WRITE = 65_536


class _JoinedWrites:
    """Wraps a transport, and sends an answer's head with its body. Written apart, they wake the client twice."""

    def __init__(self, transport: asyncio.Transport, loop: asyncio.AbstractEventLoop) -> None:
        self._transport, self._loop = transport, loop
        self._held = b""
        self.is_closing = transport.is_closing

    def __getattr__(self, name: str) -> Any:
        return getattr(self._transport, name)

    def write(self, data: bytes) -> None:
        if not self._held and data.startswith(b"HTTP/") and len(data) < SMALL_WRITE:
            self._held = data
            self._loop.call_soon(self._flush)
        elif len(data) < SMALL_WRITE:
            held, self._held = self._held, b""
            self._transport.write(held + data)
        else:
            self._flush()
            self._transport.write(data)

    def close(self) -> None:
        self._flush()
        self._transport.close()

    def _flush(self) -> None:
        held, self._held = self._held, b""
        if held and not self._transport.is_closing():
            self._transport.write(held)


class _Connection(HttpToolsProtocol):
    """An HTTP connection. When the server is short of room, those that have been silent longest give way."""

    def connection_made(self, transport: Any) -> None:
        self.heard_at = time.monotonic()
        if len(self.connections) >= CONNECTIONS:
            for other in self._silent_others()[:1]:
                other.drop()
        super().connection_made(transport)
        self.transport = cast(asyncio.Transport, _JoinedWrites(transport, self.loop))

    def data_received(self, data: bytes) -> None:
        self.heard_at = time.monotonic()
        super().data_received(data)

    def pause_writing(self) -> None:
        """Notes that the client has not read all of an answer, and drops others if too much is unread."""
        super().pause_writing()
        unread_bytes = 0
        for other in reversed(self._silent_others()):
            unsent_bytes = other.cycle.expected_content_length if other.cycle else 0
            size = unsent_bytes + other.transport.get_write_buffer_size()
            unread_bytes += size
            if size and unread_bytes > UNREAD_BYTES:
                other.drop()

    def drop(self) -> None:
        self.connections.discard(self)
        self.transport.abort()

    def _silent_others(self) -> "list[_Connection]":
        """Returns the other connections that wait for their clients, the longest silent first."""
        others = (each for each in self.connections if isinstance(each, _Connection) and each is not self)
        return sorted((each for each in others if each.awaits_client), key=lambda each: each.heard_at)

    @property
    def awaits_client(self) -> bool:
        """Whether the next move is the client's: to send a request or the rest of one, or to read an answer."""
        cycle = self.cycle
        return cycle is None or cycle.response_complete or cycle.more_body or self.flow.write_paused


class _Uvicorn(uvicorn.Server):
    def __init__(self, config: uvicorn.Config) -> None:
        super().__init__(config)
        self.answering = threading.Event()

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        await super().startup(sockets)
        self.answering.set()


class WebServer:
    """An HTTP server that answers from when it is made until it is closed."""

    def __init__(
        self,
        markets: MarketRegistry,
        port: int = 0,
        *,
        address: str = "127.0.0.1",
        tls: ssl.SSLContext | None = None,
        rules: Path | None = None,
    ) -> None:
        host = f"[{address}]" if ":" in address else address
        if markets.credentials is None and not is_loopback(host):
            raise InputError(
                Problem(f"Listening on {address}, which is not a loopback address, needs a token.")
            )
        self.app = application(markets, rules)
        config = uvicorn.Config(
            self.app,
            http=_Connection,
            ws="none",
            lifespan="off",
            log_config=None,
            log_level="warning",
            access_log=False,
            proxy_headers=False,
            server_header=False,
            limit_concurrency=CONNECTIONS + 1,
            timeout_graceful_shutdown=GOODBYE_SECONDS,
        )
        config.load()
        config.ssl = tls
        listener = _listen(address, port)
        self.url = f"{'https' if tls else 'http'}://{host}:{listener.getsockname()[1]}"
        self._server = _Uvicorn(config)
        self._ended: Future[None]
        if loop := markets.endpoint and markets.endpoint.loop:
            # On the endpoint's loop, a request's messages reach their queues without waking another thread.
            self._ended = asyncio.run_coroutine_threadsafe(self._server.serve([listener]), loop)
        else:
            self._ended = Future()
            threading.Thread(target=self._run, args=(listener,), name="ebtsim-web", daemon=True).start()
        while not self._server.answering.wait(0.1):
            if self._ended.done():
                raise RuntimeError("The HTTP server stopped as it started.")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._server.should_exit = True
        wait([self._ended], 2 * GOODBYE_SECONDS)

    def _run(self, listener: socket.socket) -> None:
        try:
            self._server.run([listener])
        finally:
            self._ended.set_result(None)


def _listen(address: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in address else socket.AF_INET
        listener = socket.create_server((address, port), family=family)
    except (OSError, OverflowError) as error:
        cause = socket_fault(error) if isinstance(error, OSError) else error
        detail = "Choose another port with --http-port."
        raise InputError(Problem(f"Cannot listen on {address}:{port}: {cause}.", detail=detail)) from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
