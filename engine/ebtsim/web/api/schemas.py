"""The control API's JSON: models for what comes in, typed dicts for what goes out."""

import asyncio
import json
from collections.abc import Iterator
from dataclasses import asdict, is_dataclass
from datetime import datetime
from typing import Annotated, Any, NotRequired

from pydantic import BaseModel, ConfigDict, Field
from starlette.responses import Response
from starlette.types import Receive, Scope, Send
from typing_extensions import TypedDict

from ebtsim.files.documents import Strict
from ebtsim.journal import Entry, Kind
from ebtsim.market import Reason

PIECE_CHARACTERS = 100_000

Time = Annotated[str, Field(examples=["2025-03-03T10:00:00+08:00"])]
Short = Annotated[str, Field(max_length=200)]


class Sent(Strict):
    model_config = ConfigDict(coerce_numbers_to_str=True)

    sender: Short = Field(description="A participant's id or alias.", examples=["9300000002"])
    type: Short = Field(description="The X-JMS-TYPE.", examples=["Consumer Transfer"])
    body: str = Field(description="The XML.")


class Move(Strict):
    to: Short | None = Field(default=None, description="A bare date means 00:00:01.", examples=["2025-03-21"])
    by: Short | None = Field(default=None, description="Offsets, in bd, w, d, h, m and s.", examples=["2bd"])


class ActRequest(BaseModel):
    """An act, and who does it. The act's own arguments are further keys."""

    model_config = ConfigDict(
        extra="allow",
        json_schema_extra={
            "examples": [
                {"act": "close-account", "by": "MSSL", "account": "9301000002", "date": "2025-04-01"}
            ]
        },
    )

    act: Short
    by: Short


class Refusal(TypedDict):
    detail: str
    reasons: NotRequired[list[Reason]]


class Clock(TypedDict):
    now: Time


class ClockReading(Clock):
    lag_seconds: NotRequired[
        Annotated[int, Field(description="By how many market seconds a running clock is behind, if it is.")]
    ]


class Message(TypedDict):
    to: str
    type: str
    body: str
    at: Time
    transaction_id: str
    reasons: list[Reason]
    message_id: str
    number: int


class Replies(TypedDict):
    transaction_id: str | None
    messages: list[Message]


class Moved(Clock):
    messages: list[Message]
    count: Annotated[int, Field(description="How many were sent. The journal has any that are not listed.")]


class JournalEntry(TypedDict):
    number: int
    at: Time
    kind: Kind
    cause: int
    party: str
    type: str
    body: str
    transaction_id: str
    account: str
    state: str
    reasons: list[Reason]
    message_id: str
    automatic: bool


class Page(TypedDict):
    messages: list[JournalEntry]
    next: Annotated[int | None, Field(description="The `after` of the next page, or null on the last.")]


class Queues(TypedDict):
    inbound: str
    outbound: str
    login: NotRequired[str]
    passcode: NotRequired[str]


class Description(Clock):
    name: str
    bus: str | None
    clock_topic: str | None
    participants: dict[str, Queues]
    token: NotRequired[str]
    login: NotRequired[
        Annotated[str, Field(description="On the endpoint, it reaches every participant's queues.")]
    ]
    passcode: NotRequired[str]


class Names(TypedDict):
    markets: list[str]


class Health(TypedDict):
    status: str
    markets: int
    faults: int
    lagging: NotRequired[Annotated[int, Field(description="How many markets' clocks lag, if any do.")]]


def message_of(entry: Entry) -> Message:
    return {
        "to": entry.party,
        "type": entry.type,
        "body": entry.body,
        "at": entry.at.isoformat(),
        "transaction_id": entry.transaction_id,
        "reasons": list(entry.reasons),
        "message_id": entry.message_id,
        "number": entry.number,
    }


def journal_entry_of(entry: Entry) -> dict[str, Any]:
    return {name: getattr(entry, name) for name in JournalEntry.__annotations__}


def with_names(value: Any) -> Any:
    """Returns a record as a mapping, since JSON would make a plain list of a named tuple."""
    if hasattr(value, "_asdict"):
        value = value._asdict()
    elif is_dataclass(value) and not isinstance(value, type):
        value = asdict(value)
    if isinstance(value, dict):
        return {name: with_names(part) for name, part in value.items()}
    return [with_names(part) for part in value] if isinstance(value, tuple) else value


_ENCODER = json.JSONEncoder(
    default=lambda value: value.isoformat() if isinstance(value, datetime) else with_names(value)
)


class Json(Response):
    """A JSON answer in ASCII alone, so that even half of a surrogate pair that a caller sent can be echoed."""

    media_type = "application/json"

    def render(self, content: Any) -> bytes:
        return as_json(content)


class LongJson(Json):
    """A JSON answer that may hold megabytes. It is encoded and sent a piece at a time, so that others get a turn."""

    def render(self, content: Any) -> bytes:
        return b"".join(_pieces(content))

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        await send({"type": "http.response.start", "status": self.status_code, "headers": self.raw_headers})
        for start in range(0, len(self.body), PIECE_CHARACTERS):
            end = start + PIECE_CHARACTERS
            await send(
                {
                    "type": "http.response.body",
                    "body": self.body[start:end],
                    "more_body": end < len(self.body),
                }
            )
            await asyncio.sleep(0)


def as_json(content: Any) -> bytes:
    return _ENCODER.encode(content).encode()


def _pieces(value: Any) -> Iterator[bytes]:
    if isinstance(value, str) and len(value) > PIECE_CHARACTERS:
        yield b'"'
        for start in range(0, len(value), PIECE_CHARACTERS):
            yield as_json(value[start : start + PIECE_CHARACTERS])[1:-1]
        yield b'"'
    elif isinstance(value, list) and value:
        for place, item in enumerate(value):
            yield b", " if place else b"["
            yield from _pieces(item)
        yield b"]"
    elif isinstance(value, dict) and ("messages" in value or len(value.get("body", "")) > PIECE_CHARACTERS):
        for place, (key, item) in enumerate(value.items()):
            yield (b", " if place else b"{") + as_json(key) + b": "
            yield from _pieces(item)
        yield b"}"
    else:
        yield as_json(value)
