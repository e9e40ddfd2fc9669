"""A shortcut for the one route that carries load. FastAPI's routing would take longer than the market does."""

import re

from pydantic import ValidationError
from starlette.requests import ClientDisconnect, Request
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ebtsim.host import Host, MarketRegistry
from ebtsim.web.api.market_routes import send_message
from ebtsim.web.api.schemas import Sent
from ebtsim.web.dependencies import Market
from ebtsim.web.errors import REFUSALS, refusal
from ebtsim.web.turns import Turns

PATH = re.compile("/api/markets/([^/]+)/messages")
AS_JSON = (b"content-type", b"application/json")


class FastPath:
    """Handles a valid POST to a market's messages directly, and passes everything else to FastAPI."""

    def __init__(self, app: ASGIApp, markets: MarketRegistry, turns: Turns) -> None:
        self.app, self.markets, self.turns = app, markets, turns

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        host = self._host(scope)
        if host is None:
            return await self.app(scope, receive, send)
        try:
            body = await _body(receive)
            response = await send_message(Sent.model_validate_json(body), Market(host, self.turns))
        except ClientDisconnect:
            return None
        except ValidationError:

            async def again() -> Message:
                return {"type": "http.request", "body": body}

            return await self.app(scope, again, send)
        except REFUSALS as error:
            response = await refusal(Request(scope, receive), error)
        return await response(scope, receive, send)

    def _host(self, scope: Scope) -> Host | None:
        named = (
            scope.get("method") == "POST" and AS_JSON in scope["headers"] and PATH.fullmatch(scope["path"])
        )
        host = self.markets.running.get(named[1]) if named else None
        return host if host and not host.closed and scope["caller"].reaches(host) else None


async def _body(receive: Receive) -> bytes:
    pieces = []
    while (message := await receive())["type"] == "http.request":
        pieces.append(message.get("body", b""))
        if not message.get("more_body"):
            return b"".join(pieces)
    raise ClientDisconnect
