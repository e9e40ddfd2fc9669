"""The options that open a market to other machines: `--listen`, `--token-file` and `--tls`."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Self

from ebtsim.bus import Naming
from ebtsim.cli.options import option
from ebtsim.files import InputError, Problem, read_text

if TYPE_CHECKING:
    from ssl import SSLContext

    from ebtsim.host import Host, MarketRegistry
    from ebtsim.host.auth import Credentials
    from ebtsim.web.server import WebServer

LOOPBACK = "127.0.0.1"
TOKEN_VARIABLE = "EBTSIM_TOKEN"

Listen = Annotated[str, option("ADDRESS", "Listen on this address. Any but a loopback one needs a token.")]
TokenFile = Annotated[
    Path | None, option("FILE", f"Read the operator's token from this file, or set {TOKEN_VARIABLE}.")
]
Tls = Annotated[Path | None, option("PEM", "Encrypt HTTP and the endpoint with this certificate and key.")]


@dataclass(frozen=True)
class RemoteAccess:
    """Where a command listens, who gets in, and whether connections are encrypted."""

    address: str
    credentials: "Credentials | None"
    tls: "SSLContext | None"

    @classmethod
    def of(cls, listen: str, token_file: Path | None, tls: Path | None) -> Self:
        """Reads the three options, and raises `InputError` if they cannot be used."""
        return cls(listen, _credentials(token_file, listen), _tls_context(tls))

    def start_markets(
        self, broker: str, naming: Naming, stomp_port: int, db: str | None, **limits: Any
    ) -> "MarketRegistry":
        """Returns a registry whose endpoint takes no client until its `listen` is called."""
        from ebtsim.host import MarketRegistry

        return MarketRegistry.start(
            broker,
            naming,
            stomp_port,
            db,
            address=self.address,
            credentials=self.credentials,
            tls=self.tls,
            listen=False,
            **limits,
        )

    def start_web(self, markets: "MarketRegistry", port: int, rules: Path | None) -> "WebServer":
        from ebtsim.web.server import WebServer

        return WebServer(markets, port, address=self.address, tls=self.tls, rules=rules)

    def login(self, host: "Host", participant: str) -> tuple[str, str] | None:
        """Returns a participant's login and passcode on the embedded endpoint, or None if it needs none."""
        if self.credentials is None:
            return None
        login = f"{host.name}.{participant}"
        return login, self.credentials.passcode(host, login)

    def token(self, host: "Host") -> str | None:
        """Returns the token that opens this market's console, or None if it needs none."""
        return self.credentials.token(host) if self.credentials else None


def _credentials(token_file: Path | None, address: str) -> "Credentials | None":
    from ebtsim.host.auth import Credentials, is_loopback

    secret = read_text(token_file) if token_file else os.environ.get(TOKEN_VARIABLE) or None
    if secret is None and not is_loopback(f"[{address}]" if ":" in address else address):
        raise InputError(
            Problem(
                f"{address} is not a loopback address, so listening on it needs a token.",
                detail=f"Put a long random one in {TOKEN_VARIABLE}, or in a file for --token-file.",
            )
        )
    return None if secret is None else Credentials(secret.strip())


def _tls_context(pem: Path | None) -> "SSLContext | None":
    if pem is None:
        return None
    import ssl

    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    try:
        context.load_cert_chain(pem, password="")
    except OSError as error:
        why = (
            "it must hold a certificate and its unencrypted key"
            if isinstance(error, ssl.SSLError)
            else error.strerror
        )
        raise InputError(Problem(f"--tls {pem} cannot be used: {why}.")) from None
    return context
