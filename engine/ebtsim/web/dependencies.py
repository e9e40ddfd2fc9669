"""What a route asks for: the markets, the caller, and the one market that its path names."""

from typing import Annotated

from fastapi import Depends, Request
from starlette.concurrency import run_in_threadpool

from ebtsim.host import Host, MarketRegistry, NoSuchMarket
from ebtsim.host.auth import Caller


class NotYours(Exception):
    """The caller may not do this."""


def reach(markets: MarketRegistry, caller: Caller, name: str) -> Host:
    """It may block, to resume a stored market. A market's token is not told whether another exists."""
    try:
        host = markets.get(name)
    except NoSuchMarket:
        if caller.key is None:
            raise
    else:
        if caller.reaches(host):
            return host
    raise NotYours("This token does not reach that market.")


def reachable(markets: MarketRegistry, caller: Caller) -> list[str]:
    if caller.key is None:
        return markets.names()
    return sorted(name for name, host in markets.running.items() if caller.reaches(host))


async def _markets(request: Request) -> MarketRegistry:
    markets: MarketRegistry = request.app.state.markets
    return markets


async def _caller(request: Request) -> Caller:
    caller: Caller = request.scope["caller"]
    return caller


async def _host(market: str, request: Request) -> Host:
    markets, caller = await _markets(request), await _caller(request)
    host = markets.running.get(market)
    if host and not host.closed and caller.reaches(host):
        return host
    return await run_in_threadpool(reach, markets, caller, market)


async def operator_only(request: Request) -> None:
    if (await _caller(request)).key is not None:
        raise NotYours("This needs the operator's token, not a market's.")


AllMarkets = Annotated[MarketRegistry, Depends(_markets)]
Calling = Annotated[Caller, Depends(_caller)]
"""`.reaches(host)` says what it may see, and `.key is None` that it may create markets."""
MarketHost = Annotated[Host, Depends(_host)]
"""The market of the path's `{market}`, if the caller may reach it."""
