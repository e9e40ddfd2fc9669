"""A STOMP server inside ebtsim, so that a test needs no broker. It carries only markets' messages."""

import asyncio
import ipaddress
import ssl
import threading
from collections.abc import Iterable
from typing import Self

from ebtsim.bus.address import Address, socket_fault
from ebtsim.bus.embedded.link import EndpointLink
from ebtsim.bus.embedded.logins import Limits, Login, Logins
from ebtsim.bus.embedded.router import Router
from ebtsim.bus.embedded.session import Session
from ebtsim.bus.interface import Link, Mssl
from ebtsim.bus.queue_names import Naming
from ebtsim.files import InputError, Problem

__all__ = ["Endpoint", "Limits", "Login"]

GOODBYE_SECONDS = 1


class Endpoint:
    """The server. It runs on the caller's loop (`start`, `stop`) or on its own thread (`start_thread`, `close`)."""

    jms_url = None

    def __init__(
        self,
        naming: Naming | None = None,
        host: str = "127.0.0.1",
        port: int = 61613,
        logins: Logins | None = None,
        tls: ssl.SSLContext | None = None,
        limits: Limits | None = None,
    ) -> None:
        host = "127.0.0.1" if host == "localhost" else host
        if logins is None and not _is_loopback(host):
            raise InputError(Problem(f"{host} is not a loopback address, so listening on it needs logins."))
        self.naming = naming or Naming()
        self.address = Address(host, port, tls=tls is not None)
        self._tls = tls
        self._router = Router(self.naming, limits or Limits(), logins)
        self._server: asyncio.Server | None = None
        self._thread: threading.Thread | None = None

    @property
    def loop(self) -> asyncio.AbstractEventLoop | None:
        """The event loop that the endpoint runs on, once it has started."""
        return self._router.loop

    def attach(self, market: str, participants: Iterable[str], mssl: Mssl, marks: Iterable[str] = ()) -> Link:
        """Starts taking a market's messages. The endpoint never delivers an input twice, so it needs no marks."""
        link = EndpointLink(self._router, market, participants, mssl)
        self._router.attach(market, link)
        return link

    async def start(self) -> None:
        host, port = self.address.host, self.address.port
        loop = asyncio.get_running_loop()
        try:
            self._server = await loop.create_server(
                lambda: Session(self._router), host, port, ssl=self._tls, backlog=512, start_serving=False
            )
            await self._server.start_serving()
        except (OSError, OverflowError) as error:
            message = f"Cannot listen on {host}:{port}: {socket_fault(error)}."
            raise InputError(Problem(message, detail="Choose another port with --stomp-port.")) from None
        self.address = Address(host, self._server.sockets[0].getsockname()[1], self.address.tls)
        self._router.start()

    async def stop(self) -> None:
        """Closes every connection, after giving clients a moment to get the receipts that they are owed."""
        if self._server is None:
            return
        self._server.close()
        self._server = None
        connections = self._router.connections
        for connection in tuple(connections):
            connection.refuse("The simulator is stopping.")
        loop = asyncio.get_running_loop()
        deadline = loop.time() + GOODBYE_SECONDS
        while any(connection.has_unsent_answers for connection in connections) and loop.time() < deadline:
            await asyncio.sleep(0.01)
        for connection in tuple(connections):
            connection.abort()
        await asyncio.sleep(0)

    def start_thread(self) -> Self:
        loop = _new_loop()
        self._thread = threading.Thread(target=loop.run_forever, name="ebtsim-endpoint", daemon=True)
        self._thread.start()
        self._own_loop = loop
        try:
            asyncio.run_coroutine_threadsafe(self.start(), loop).result()
        except BaseException:
            self.close()
            raise
        return self

    def close(self) -> None:
        for link in tuple(self._router.links.values()):
            link.close()
        if self._thread is None:
            return
        asyncio.run_coroutine_threadsafe(self.stop(), self._own_loop).result()
        self._own_loop.call_soon_threadsafe(self._own_loop.stop)
        self._thread.join()
        self._own_loop.close()
        self._thread = None


def _new_loop() -> asyncio.AbstractEventLoop:
    try:
        import uvloop
    except ImportError:
        return asyncio.new_event_loop()
    return uvloop.new_event_loop()


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False
