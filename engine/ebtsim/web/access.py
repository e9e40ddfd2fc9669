"""What a route asks for: the markets, the caller, and the one market that its path names."""

from typing import Annotated

from fastapi import Depends, HTTPException, Request
from starlette.concurrency import run_in_threadpool

from ebtsim.host import Host, Markets, NoSuchMarket
from ebtsim.host.access import Caller

NOT_YOURS = "This token does not reach that market."


async def _markets(request: Request) -> Markets:
    markets: Markets = request.app.state.markets
    return markets


async def _caller(request: Request) -> Caller:
    caller: Caller = request.scope["caller"]
    return caller


async def _host(market: str, request: Request) -> Host:
    markets, caller = await _markets(request), await _caller(request)
    host = markets.running.get(market)
    if host is None or host.closed:
        try:
            host = await run_in_threadpool(markets.get, market)
        except NoSuchMarket:
            if caller.key is None:
                raise
            raise HTTPException(403, NOT_YOURS) from None
    if not caller.reaches(host):
        raise HTTPException(403, NOT_YOURS)
    return host


async def operator_only(request: Request) -> None:
    if (await _caller(request)).key is not None:
        raise HTTPException(403, "This needs the operator's token, not a market's.")


AllMarkets = Annotated[Markets, Depends(_markets)]
Calling = Annotated[Caller, Depends(_caller)]
"""`.reaches(host)` says what it may see, and `.key is None` that it may create markets."""
MarketHost = Annotated[Host, Depends(_host)]
"""The market of the path's `{market}`, if the caller may reach it."""
