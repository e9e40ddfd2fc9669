"""Derives tokens and passcodes from the operator's one secret, so that none is ever stored."""

import hashlib
import hmac
import ipaddress
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from urllib.parse import urlsplit

from ebtsim.bus.embedded.logins import Login
from ebtsim.files import InputError, Problem
from ebtsim.host.host import Host

KEY = "key"
"""The setting that holds the non-secret id from which a market's token is derived. A fork has its source's."""
SHORTEST_SECRET = 16


@dataclass(frozen=True, slots=True)
class Caller:
    key: str | None = None
    """The key of the market whose token the caller gave. It is None for the operator, or if none is needed."""

    def reaches(self, host: Host) -> bool:
        return self.key in (None, host.settings.get(KEY))


@dataclass(frozen=True)
class Credentials:
    secret: str = field(repr=False)

    def __post_init__(self) -> None:
        if len(self.secret) < SHORTEST_SECRET or not all("!" <= letter <= "~" for letter in self.secret):
            raise InputError(
                Problem(f"The token must be at least {SHORTEST_SECRET} ASCII characters, with no spaces.")
            )

    def token(self, host: Host) -> str:
        """Returns the token that reaches this market and its forks over HTTP, and no later market of its name."""
        return self._token(host.settings[KEY])

    def caller(self, token: str) -> Caller | None:
        if _same(token, self.secret):
            return Caller()
        key = token.partition(".")[0]
        return Caller(key) if _same(token, self._token(key)) else None

    def passcode(self, host: Host, login: str) -> str:
        return self._sign(f"login {host.settings[KEY]} {login}")

    def login(self, name: str, running: Mapping[str, Host]) -> Login | None:
        """Looks up a login. MARKET.PARTICIPANT reaches that participant's queues, and MARKET all the market's."""
        market, dot, participant = name.partition(".")
        host = running.get(market)
        if host is None or (dot and not host.has_participant(participant)):
            return None
        digest = hashlib.sha256(self.passcode(host, name).encode()).hexdigest()
        return Login(digest, market, participant or None)

    def _token(self, key: str) -> str:
        return f"{key}.{self._sign(f'token {key}')}"

    def _sign(self, text: str) -> str:
        return hmac.new(self.secret.encode(), _bytes(text), "sha256").hexdigest()[:32]


@lru_cache(maxsize=16)
def is_loopback(host: str) -> bool:
    """Says whether a host, written as in a URL, names only this machine."""
    try:
        name = urlsplit(f"//{host}").hostname or ""
        return name == "localhost" or ipaddress.ip_address(name).is_loopback
    except ValueError:
        return False


def _bytes(text: str) -> bytes:
    return text.encode("utf-8", "backslashreplace")


def _same(given: str, wanted: str) -> bool:
    return hmac.compare_digest(_bytes(given), _bytes(wanted))
