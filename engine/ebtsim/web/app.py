"""Builds the FastAPI application from the API's and the console's routes, behind the security checks."""

from pathlib import Path

from fastapi import FastAPI

from ebtsim.host import MarketRegistry
from ebtsim.web import console
from ebtsim.web.api import admin_routes, market_routes
from ebtsim.web.api.fast_path import FastPath
from ebtsim.web.api.schemas import Refusal
from ebtsim.web.errors import REFUSALS, refusal
from ebtsim.web.security import Guard
from ebtsim.web.turns import Turns

API_VERSION = "1"


def application(markets: MarketRegistry, rules: Path | None = None) -> FastAPI:
    """Builds the application. `rules` is laid over the shipped rules in each market that is made through the API."""
    app = FastAPI(
        title="ebtsim", summary="The control API", version=API_VERSION, docs_url=None, redoc_url=None
    )
    app.state.markets, app.state.rules, app.state.turns = markets, rules, Turns()
    for router in (market_routes.router, admin_routes.router):
        app.include_router(router, responses={"4XX": {"model": Refusal}})
    app.include_router(console.router)
    for kind in REFUSALS:
        app.add_exception_handler(kind, refusal)
    app.add_middleware(FastPath, markets=markets, turns=app.state.turns)
    app.add_middleware(Guard, credentials=markets.credentials)
    return app
