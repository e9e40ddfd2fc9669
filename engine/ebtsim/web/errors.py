"""Turns each kind of error into an HTTP status and a JSON answer."""

from fastapi import Request
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from ebtsim.bus import BusError
from ebtsim.files import InputError
from ebtsim.host import MarketExists, NoSuchMarket, TooManyMarkets
from ebtsim.market import Refused
from ebtsim.store import Owned, StoreError
from ebtsim.web.api.schemas import Json
from ebtsim.web.dependencies import NotYours
from ebtsim.web.turns import TooBusy

STATUSES: dict[type[Exception], int] = {
    NotYours: 403,
    NoSuchMarket: 404,
    MarketExists: 409,
    Owned: 409,
    Refused: 409,
    InputError: 422,
    TooManyMarkets: 429,
    TooBusy: 429,
    BusError: 503,
    StoreError: 503,
}
REFUSALS: tuple[type[Exception], ...] = (*STATUSES, HTTPException, RequestValidationError)


async def refusal(request: Request, error: Exception) -> Json:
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
