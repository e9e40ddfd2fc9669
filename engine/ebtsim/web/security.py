"""Checks each request's host name, origin, token and size before it reaches a route."""

from starlette.requests import HTTPConnection
from starlette.responses import JSONResponse, RedirectResponse, Response
from starlette.types import ASGIApp, Receive, Scope, Send

from ebtsim.host.auth import Caller, Credentials, is_loopback
from ebtsim.web.bodies import BODY_BYTES, SMALL_BODY_BYTES, TOO_LARGE, Bodies

COOKIE = "ebtsim_token"
COOKIE_SECONDS = 30 * 24 * 3600
"""How long a market's cookie lasts. The operator's ends with the browser."""
OPEN_PATHS = ("/health", "/static/console.css")
ANYONE = Caller()


class Guard:
    """The middleware that makes those checks. It is plain ASGI, for speed."""

    def __init__(self, app: ASGIApp, credentials: Credentials | None) -> None:
        self.app, self.credentials = app, credentials
        self._bodies = Bodies()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)
        headers = {name.decode("latin-1"): value.decode("latin-1") for name, value in scope["headers"]}
        answer = self._turn_away(headers) or self._identify(scope, headers)
        if answer:
            return await answer(scope, receive, send)
        size = None if "transfer-encoding" in headers else int(headers.get("content-length", 0))
        if size is not None and size <= SMALL_BODY_BYTES:
            return await self.app(scope, receive, send)
        return await self._bodies.serve(self.app, size, scope, receive, send)

    def _turn_away(self, headers: dict[str, str]) -> Response | None:
        host = headers.get("host", "localhost")
        # With no token to ask for, a page could reach loopback by pointing its own name at it.
        if self.credentials is None and not is_loopback(host):
            return _refusal(403, "Without a token, this server answers only as localhost or 127.0.0.1.")
        origin = headers.get("origin")
        if origin is not None and origin.partition("://")[2].lower() != host.lower():
            return _refusal(403, "A page from another origin may not use this server.")
        if int(headers.get("content-length", 0)) > BODY_BYTES:
            return _refusal(413, TOO_LARGE)
        return None

    def _identify(self, scope: Scope, headers: dict[str, str]) -> Response | None:
        if self.credentials is None or scope["path"] in OPEN_PATHS:
            scope["caller"] = None if self.credentials else ANYONE
            return None
        request = HTTPConnection(scope)
        scheme, _, bearer = headers.get("authorization", "").partition(" ")
        linked = request.query_params.get("token") if scope["method"] == "GET" else None
        token = linked or (bearer.strip() if scheme.lower() == "bearer" else request.cookies.get(COOKIE, ""))
        scope["caller"] = self.credentials.caller(token)
        if scope["caller"] is None:
            if "text/html" in headers.get("accept", "") and not scope["path"].startswith("/api/"):
                from ebtsim.web.console.sign_in import sign_in_page

                return sign_in_page(token_was_given=bool(linked))
            why = 'Give a valid token: as the header "Authorization: Bearer TOKEN", or in a browser as ?token=TOKEN.'
            return _refusal(401, why, {"WWW-Authenticate": "Bearer"})
        if not linked:
            return None
        # A trainer who opens a trainee's link stays the operator, and so still reaches every market.
        held = request.cookies.get(COOKIE, "")
        if self.credentials.caller(held) == Caller():
            return _remembering(request, held, None)
        return _remembering(request, linked, COOKIE_SECONDS if scope["caller"].key else None)


def _remembering(request: HTTPConnection, token: str, seconds: int | None) -> Response:
    """Moves a link's token into a cookie, and so out of the address bar."""
    url = request.url.remove_query_params("token")
    response = RedirectResponse("/" + url.path.lstrip("/\\") + (f"?{url.query}" if url.query else ""), 303)
    # Lax, or a link that was clicked in web mail would arrive without it.
    response.set_cookie(COOKIE, token, seconds, httponly=True, samesite="lax", secure=url.scheme == "https")
    return response


def _refusal(status: int, why: str, headers: dict[str, str] | None = None) -> Response:
    return JSONResponse({"detail": why}, status, headers)
