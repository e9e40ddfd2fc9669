"""What every page shares: who may see it, its headers, that a form acts once, and how a refusal looks."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from functools import partial
from hashlib import sha256
from importlib import import_module
from typing import Any
from urllib.parse import urlsplit

from starlette.datastructures import QueryParams
from starlette.requests import Request
from starlette.responses import Response

from ebtsim.host import TooManyMarkets
from ebtsim.market import Refused
from ebtsim.web.console.request import FORK, NotFound, OutOfDate, PageRequest, redirect
from ebtsim.web.dependencies import NotYours, reach
from ebtsim.web.errors import STATUSES

LARGEST_FORM_BYTES = 1_000_000
FORMS_REMEMBERED = 2000
HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; style-src 'self'; script-src 'self'; connect-src 'self'; img-src data:; "
        "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}
TITLES = {403: "Not allowed", 404: "Not found", 503: "The market is out of reach"}


class TooLarge(Exception):
    pass


REFUSALS: dict[type[Exception], int] = {NotFound: 404, OutOfDate: 409, TooLarge: 413, **STATUSES}


class SentForms:
    """Remembers where recent forms led, so that one that is sent again leads there and does nothing more."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._locations: dict[bytes, Future[str]] = {}

    def once(self, form: bytes, act: Callable[[], Response]) -> Response:
        """`act` must redirect or raise. A form that was refused may be sent again."""
        key, mine = sha256(form).digest(), Future[str]()
        with self._lock:
            first = self._locations.setdefault(key, mine)
            if len(self._locations) > FORMS_REMEMBERED:
                del self._locations[next(iter(self._locations))]
        if first is mine:
            try:
                mine.set_result(act().headers["location"])
            except Exception as error:
                with self._lock:
                    self._locations.pop(key, None)
                mine.set_exception(error)
        return redirect(first.result())


_sent_forms = SentForms()


def answer(page: str, http: Request, form: bytes) -> Response:
    """Calls the function that `page` names, as module.function, and turns an error into a page."""
    try:
        if len(form) > LARGEST_FORM_BYTES:
            raise TooLarge(f"A form may hold {LARGEST_FORM_BYTES:,} bytes at most.")
        params = QueryParams(form) if http.method == "POST" else http.query_params
        show = partial(_show, page, http, params)
        if http.method == "POST" and params.get("page"):
            response = _sent_forms.once(http.scope["raw_path"] + b"?" + form, show)
        else:
            response = show()
    except tuple(REFUSALS) as error:
        response = _refusal(http, error)
    for name, value in HEADERS.items():
        response.headers.setdefault(name, value)
    return response


def _request(http: Request, params: QueryParams) -> PageRequest:
    markets, name = http.app.state.markets, http.path_params.get("market")
    return PageRequest(http, markets, params, reach(markets, http.scope["caller"], name) if name else None)


def _show(page: str, http: Request, params: QueryParams) -> Response:
    request = _request(http, params)
    if http.method == "POST":
        if request.certification:
            raise NotYours(
                "This market is a certification's. The console only watches, or it would sway the verdict."
            )
        if request.text("page").partition(".")[0] not in ("", request.host.identity):
            raise OutOfDate(
                f'Nothing was done. The market "{request.host.name}" has been reset or replaced since that page '
                "was loaded. Go back, and check it before you try again."
            )
    module, _, function = page.partition(".")
    response: Response = getattr(import_module(f"{__package__}.{module}"), function)(request)
    return response


def _refusal(http: Request, error: Exception) -> Response:
    """Returns a page that says why, in the market's own frame if the visitor can reach the market."""
    status = next(status for kind, status in REFUSALS.items() if isinstance(error, kind))
    lines = (
        [reason.text for reason in error.reasons] if isinstance(error, Refused) else str(error).splitlines()
    )
    values: dict[str, Any] = {
        "title": TITLES.get(status, "That cannot be done"),
        "lines": lines,
        "is_full": isinstance(error, TooManyMarkets),
    }
    if status < 500 and "market" in http.path_params:
        with suppress(*REFUSALS):
            request = _request(http, QueryParams())
            came_from = urlsplit(http.headers.get("referer", ""))._replace(scheme="", netloc="").geturl()
            way_back = request.url() if came_from == request.here() else request.within_market(came_from)
            return request.render("refusal", status, way_back=way_back, live_address=request.url(), **values)
        if FORK in http.path_params["market"]:
            lines.append("If this fork was here before, it has been deleted.")
    return PageRequest(http, http.app.state.markets, QueryParams()).render(
        "refusal", status, way_back="/", **values
    )
