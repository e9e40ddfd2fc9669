"""Checks logins to the embedded endpoint, and holds its limits."""

import hashlib
import hmac
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from ebtsim.bus.embedded.frames import Refusal

MIB = 1024 * 1024


@dataclass(frozen=True)
class Limits:
    """The endpoint's limits, which docs/bus.md explains."""

    connections: int = 500
    connect_seconds: float = 30
    idle_seconds: float = 30
    header_bytes: int = 64 * 1024
    body_bytes: int = 64 * MIB
    incoming_bytes: int = 256 * MIB
    subscriptions: int = 1000
    transactions: int = 16
    transaction_frames: int = 10_000
    queue_depth: int = 100_000
    stranger_messages: int = 1000
    unread_bytes: int = 8 * MIB


@dataclass(frozen=True)
class Login:
    """The market and the participant that a login may act for. None stands for all of them."""

    digest: str = field(repr=False)
    """The SHA-256 of the passcode, in hexadecimal."""
    market: str | None = None
    participant: str | None = None

    def reaches(self, market: str | None, participant: str | None) -> bool:
        return self.market in (None, market) and self.participant in (None, participant)


Logins = Callable[[str], Login | None]

ANYONE = Login(digest="")


def log_in(logins: Logins | None, headers: Mapping[str, str]) -> Login:
    """Returns the login that a CONNECT frame proves, or refuses the frame."""
    if logins is None:
        return ANYONE
    if "login" not in headers:
        raise Refusal('This endpoint needs the headers "login" and "passcode".')
    login = logins(headers["login"])
    given = hashlib.sha256(headers.get("passcode", "").encode("utf-8")).hexdigest()
    # An unknown login costs the same work and gets the same words, so neither tells that it is unknown.
    if not hmac.compare_digest(given, login.digest if login else "-" * len(given)) or login is None:
        raise Refusal("The login or the passcode is wrong.")
    return login
