"""Builds the FastAPI application from the API's and the console's routes, behind the security checks."""

from functools import partial
from pathlib import Path

from fastapi import FastAPI
from starlette.types import ASGIApp, Receive, Scope, Send

from ebtsim.host import MarketRegistry
from ebtsim.web import console
from ebtsim.web.api import admin_routes, market_routes
from ebtsim.web.api.fast_path import FastPath
from ebtsim.web.api.schemas import Refusal
from ebtsim.web.errors import REFUSALS, refusal
from ebtsim.web.security import Guard
from ebtsim.web.turns import Turns

API_VERSION = "1"


class _Application(FastAPI):
    """Has a `front` that is called before FastAPI's own layers, which the one busy route need not pay for."""

    front: ASGIApp

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        scope["app"] = self
        await self.front(scope, receive, send)


def application(markets: MarketRegistry, rules: Path | None = None) -> FastAPI:
    """Builds the application. `rules` is laid over the shipped rules in each market that is made through the API."""
    app = _Application(
        title="ebtsim", summary="The control API", version=API_VERSION, docs_url=None, redoc_url=None
    )
    app.state.markets, app.state.rules, app.state.turns = markets, rules, Turns()
    for router in (market_routes.router, admin_routes.router):
        app.include_router(router, responses={"4XX": {"model": Refusal}})
    app.include_router(console.router)
    for kind in REFUSALS:
        app.add_exception_handler(kind, refusal)
    app.front = Guard(FastPath(partial(FastAPI.__call__, app), markets, app.state.turns), markets.credentials)
    return app
