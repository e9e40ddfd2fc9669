"""The FastAPI application: its routes, its guard, and what each kind of error answers."""

from collections.abc import Sequence
from pathlib import Path

from fastapi import APIRouter, FastAPI, Request
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from ebtsim.bus import BusError
from ebtsim.files import InputError
from ebtsim.host import MarketExists, Markets, NoSuchMarket, TooManyMarkets
from ebtsim.market import Refused
from ebtsim.store import Owned, StoreError
from ebtsim.web import api, console, markets_api
from ebtsim.web.guard import Guard
from ebtsim.web.shapes import Json, Refusal

STATUSES: dict[type[Exception], int] = {
    NoSuchMarket: 404,
    MarketExists: 409,
    Owned: 409,
    Refused: 409,
    InputError: 422,
    TooManyMarkets: 429,
    BusError: 503,
    StoreError: 503,
}
API_VERSION = "1"


def application(markets: Markets, rules: Path | None = None, routers: Sequence[APIRouter] = ()) -> FastAPI:
    """`rules` is laid over the shipped rules in each market that is made through the API."""
    app = FastAPI(
        title="ebtsim", summary="The control API", version=API_VERSION, docs_url=None, redoc_url=None
    )
    app.state.markets, app.state.rules = markets, rules
    for router in (api.router, markets_api.router):
        app.include_router(router, responses={"4XX": {"model": Refusal}})
    for router in (console.router, *routers):
        app.include_router(router)
    for kind in (*STATUSES, HTTPException, RequestValidationError):
        app.add_exception_handler(kind, _refusal)
    app.add_middleware(Guard, gate=markets.gate)
    return app


async def _refusal(request: Request, error: Exception) -> Json:
    if isinstance(error, HTTPException):
        return Json({"detail": error.detail}, error.status_code, error.headers)
    if isinstance(error, RequestValidationError):
        return Json({"detail": _faults(error)}, 422)
    status = next(status for kind, status in STATUSES.items() if isinstance(error, kind))
    reasons = {"reasons": error.reasons} if isinstance(error, Refused) else {}
    return Json({"detail": str(error), **reasons}, status)


def _faults(error: RequestValidationError) -> str:
    if isinstance(error.body, bytes):
        return 'Send JSON, with the header "Content-Type: application/json".'
    faults = list(error.errors())[:20]
    return "\n".join(f"{'.'.join(map(str, fault['loc']))[:100]}: {fault['msg']}" for fault in faults)
