"""What every page shares: who may see it, its headers, and how a refusal looks."""

from collections.abc import Callable
from importlib import import_module

from starlette.datastructures import QueryParams
from starlette.requests import Request
from starlette.responses import Response

from ebtsim.market import Refused
from ebtsim.web.console.request import NotFound, PageRequest, address
from ebtsim.web.dependencies import NotYours, reach
from ebtsim.web.errors import STATUSES

LARGEST_FORM_BYTES = 1_000_000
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


REFUSALS: dict[type[Exception], int] = {NotFound: 404, TooLarge: 413, **STATUSES}


def answer(page: str, request: Request, form: bytes) -> Response:
    module, _, function = page.partition(".")
    show: Callable[[PageRequest], Response] = getattr(import_module(f"{__package__}.{module}"), function)
    markets, host = request.app.state.markets, None
    try:
        if name := request.path_params.get("market"):
            host = reach(markets, request.scope["caller"], name)
        if len(form) > LARGEST_FORM_BYTES:
            raise TooLarge(f"A form may hold {LARGEST_FORM_BYTES:,} bytes at most.")
        posted = request.method == "POST"
        visit = PageRequest(request, markets, QueryParams(form) if posted else request.query_params, host)
        if posted and visit.certification:
            raise NotYours(
                "A certification is running here. The console only watches, or it would sway the verdict."
            )
        response = show(visit)
    except tuple(REFUSALS) as error:
        status = next(status for kind, status in REFUSALS.items() if isinstance(error, kind))
        usable = host if host and not host.closed and status < 500 else None
        lines = (
            [reason.text for reason in error.reasons]
            if isinstance(error, Refused)
            else str(error).splitlines()
        )
        response = PageRequest(request, markets, QueryParams(), usable).render(
            "refusal",
            status,
            title=TITLES.get(status, "That cannot be done"),
            lines=lines,
            way_back=address(usable.name) if usable else "/",
        )
    for name, value in HEADERS.items():
        response.headers.setdefault(name, value)
    return response
