"""A short way in for the one route that carries load. FastAPI's own takes longer than the market does."""

import re

from pydantic import ValidationError
from starlette.requests import ClientDisconnect, Request
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ebtsim.host import Host, MarketRegistry
from ebtsim.web.api.market_routes import send_message
from ebtsim.web.api.schemas import Sent
from ebtsim.web.errors import REFUSALS, refusal

PATH = re.compile("/api/markets/([^/]+)/messages")
AS_JSON = (b"content-type", b"application/json")


class FastPath:
    """It takes only a request that is plainly in order. Any other goes the long way, and is refused there."""

    def __init__(self, app: ASGIApp, markets: MarketRegistry) -> None:
        self.app, self.markets = app, markets

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        host = self._host(scope)
        if host is None:
            return await self.app(scope, receive, send)
        request = Request(scope, receive)
        try:
            body = await request.body()
            response = await send_message(Sent.model_validate_json(body), host)
        except ClientDisconnect:
            return None
        except ValidationError:

            async def again() -> Message:
                return {"type": "http.request", "body": body}

            return await self.app(scope, again, send)
        except REFUSALS as error:
            response = await refusal(request, error)
        return await response(scope, receive, send)

    def _host(self, scope: Scope) -> Host | None:
        named = (
            scope.get("method") == "POST" and AS_JSON in scope["headers"] and PATH.fullmatch(scope["path"])
        )
        host = self.markets.running.get(named[1]) if named else None
        return host if host and not host.closed and scope["caller"].reaches(host) else None
