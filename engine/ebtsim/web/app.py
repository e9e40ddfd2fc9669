"""The FastAPI application: its routes, behind its guard."""

from pathlib import Path

from fastapi import FastAPI

from ebtsim.host import MarketRegistry
from ebtsim.web import console
from ebtsim.web.api import admin_routes, market_routes
from ebtsim.web.api.fast_path import FastPath
from ebtsim.web.api.schemas import Refusal
from ebtsim.web.errors import REFUSALS, refusal
from ebtsim.web.security import Guard

API_VERSION = "1"


def application(markets: MarketRegistry, rules: Path | None = None) -> FastAPI:
    """`rules` is laid over the shipped rules in each market that is made through the API."""
    app = FastAPI(
        title="ebtsim", summary="The control API", version=API_VERSION, docs_url=None, redoc_url=None
    )
    app.state.markets, app.state.rules = markets, rules
    for router in (market_routes.router, admin_routes.router):
        app.include_router(router, responses={"4XX": {"model": Refusal}})
    app.include_router(console.router)
    for kind in REFUSALS:
        app.add_exception_handler(kind, refusal)
    app.add_middleware(FastPath, markets=markets)
    app.add_middleware(Guard, gate=markets.gate)
    return app
