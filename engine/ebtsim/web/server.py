"""Serves the application on a thread of its own."""

import socket
import ssl
import threading
import time
from pathlib import Path
from typing import Any, Self

import uvicorn
from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

from ebtsim.bus.address import socket_fault
from ebtsim.files import InputError, Problem
from ebtsim.host import MarketRegistry
from ebtsim.host.auth import is_loopback
from ebtsim.web.app import application

CONNECTIONS = 500
GOODBYE_SECONDS = 2


class _Connection(HttpToolsProtocol):
    """An HTTP connection that gives way to a newcomer, if the server is full and it has been silent longest."""

    def connection_made(self, transport: Any) -> None:
        self.heard_at = time.monotonic()
        if len(self.connections) >= CONNECTIONS:
            silent = [
                other for other in self.connections if isinstance(other, _Connection) and other.awaits_client
            ]
            if silent:
                longest = min(silent, key=lambda other: other.heard_at)
                self.connections.discard(longest)
                longest.transport.abort()
        super().connection_made(transport)

    def data_received(self, data: bytes) -> None:
        self.heard_at = time.monotonic()
        super().data_received(data)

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
        self._thread = threading.Thread(
            target=self._server.run, args=([listener],), name="ebtsim-web", daemon=True
        )
        self._thread.start()
        while not self._server.answering.wait(0.1):
            if not self._thread.is_alive():
                raise RuntimeError("The HTTP server stopped as it started.")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._server.should_exit = True
        self._thread.join(2 * GOODBYE_SECONDS)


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
