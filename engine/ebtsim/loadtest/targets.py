"""Makes a market for the mix of requests, in this process or on a running `serve`, and deletes it afterwards."""

import http.client
import json
import secrets
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from dataclasses import replace
from typing import Any, NamedTuple
from urllib.parse import urlsplit

from ebtsim.bus import Address, BusError
from ebtsim.files import InputError, Problem
from ebtsim.host import MarketRegistry
from ebtsim.market import Definition

EVERY_ADDRESS = ("0.0.0.0", "::")
HTTP_SECONDS = 30


class Target(NamedTuple):
    address: Address
    inbound: dict[str, str]
    outbound: dict[str, str]
    """Each participant's two queues are in `inbound` and `outbound`."""


@contextmanager
def in_this_process(markets: MarketRegistry, definition: Definition) -> Iterator[Target]:
    name, bus = _fresh_name(), markets.bus
    assert bus
    markets.create(name, definition)
    parties = [party.id for party in definition.participants]
    try:
        yield Target(
            bus.address,
            {party: bus.naming.inbound(name, party) for party in parties},
            {party: bus.naming.outbound(name, party) for party in parties},
        )
    finally:
        markets.delete(name)


@contextmanager
def on_server(
    url: str, token: str | None, market_file: Mapping[str, Any], broker: Address | None
) -> Iterator[Target]:
    """Makes the market on a server. `broker` replaces the address that it gives, which holds no password."""
    server, name = _Server(url, token), _fresh_name()
    made = server.call("PUT", name, json.dumps(market_file))
    try:
        address = broker or Address.parse(made["bus"])
        if address.host in EVERY_ADDRESS:
            address = replace(address, host=server.host)
        if "passcode" in made:
            address = replace(address, login=made["login"], passcode=made["passcode"])
        inbound, outbound = (
            {party: queues[way] for party, queues in made["participants"].items()}
            for way in ("inbound", "outbound")
        )
        if len(set(inbound.values())) < len(inbound):
            raise InputError(
                Problem("The mix has several senders, so the server's --in-queue needs {participant}.")
            )
        yield Target(address, inbound, outbound)
    finally:
        with suppress(BusError):  # a server that has gone must not hide what the run found
            server.call("DELETE", name)


def _fresh_name() -> str:
    """Returns a random name, since a broker keeps the queues of an earlier run."""
    return f"load-{secrets.token_hex(4)}"


class _Server:
    def __init__(self, url: str, token: str | None) -> None:
        try:
            parts = urlsplit(url)
            self.host, self._port = parts.hostname or "", parts.port
        except ValueError:
            self.host = ""
        if not self.host or parts.scheme not in ("http", "https"):
            raise InputError(
                Problem("--serve takes the URL of the control API, such as http://127.0.0.1:8613")
            )
        self._connect = http.client.HTTPSConnection if parts.scheme == "https" else http.client.HTTPConnection
        self._url = f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}"
        self._headers = {"Content-Type": "application/json"}
        if token:
            self._headers["Authorization"] = f"Bearer {token}"

    def call(self, method: str, market: str, body: str | None = None) -> Any:
        try:
            with closing(self._connect(self.host, self._port, timeout=HTTP_SECONDS)) as connection:
                connection.request(method, f"/api/markets/{market}", body, self._headers)
                response = connection.getresponse()
                answer = json.loads(response.read() or "{}")
        except OSError as error:
            raise BusError(f"Cannot reach {self._url}: {error.strerror or error}.") from None
        except (http.client.HTTPException, ValueError):
            raise BusError(
                f"{self._url} does not answer as the control API of `ebtsim serve` does."
            ) from None
        if response.status in (401, 403):
            raise InputError(Problem(f"{self._url} needs the operator's token. Put it in EBTSIM_TOKEN."))
        if response.status >= 300:
            raise BusError(f"{self._url} answered {response.status}: {answer.get('detail', response.reason)}")
        return answer
