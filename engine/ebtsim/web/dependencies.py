"""Gives a route the markets, the caller, or the one market that its path names."""

from collections.abc import Callable
from concurrent.futures import Future
from typing import Annotated, NamedTuple, TypeVar

from fastapi import Depends, Request

from ebtsim.host import Host, MarketRegistry, NoSuchMarket
from ebtsim.host.auth import Caller
from ebtsim.market import Core
from ebtsim.web.turns import Turns

T = TypeVar("T")


class NotYours(Exception):
    """The caller may not do this."""


class Market(NamedTuple):
    """A market's host, and the ways to wait for it that hold up no other market."""

    host: Host
    turns: Turns

    async def result(self, start: Callable[[], Future[T]]) -> T:
        return await self.turns.result(self.host.name, start)

    async def read(self, look: Callable[[Core], T]) -> T:
        """Returns what `look` finds. It may run on the event loop, so it must be quick."""
        return await self.result(lambda: self.host.read_soon(look))

    async def in_thread(self, work: Callable[[], T]) -> T:
        return await self.turns.in_thread(self.host.name, work)

    async def long_answer(self, build: Callable[[], T]) -> T:
        """Builds an answer that may be large. A market builds one at a time, which bounds their time and memory."""
        return await self.turns.in_thread(f"{self.host.name} answers", build, threads=1)


def reach(markets: MarketRegistry, caller: Caller, name: str) -> Host:
    """Returns a market if the caller may use it. It blocks while a stored market is resumed.

    A caller with a market's token is not told whether another market exists.
    """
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


async def _market(market: str, request: Request) -> Market:
    markets, caller, turns = await _markets(request), await _caller(request), request.app.state.turns
    host = markets.running.get(market)
    if not (host and not host.closed and caller.reaches(host)):
        host = await turns.in_thread(market, lambda: reach(markets, caller, market))
    return Market(host, turns)


async def operator_only(request: Request) -> None:
    if (await _caller(request)).key is not None:
        raise NotYours("This needs the operator's token, not a market's.")


AllMarkets = Annotated[MarketRegistry, Depends(_markets)]
Calling = Annotated[Caller, Depends(_caller)]
"""The caller. `.reaches(host)` says whether it may use a market, and `.key is None` that it may make one."""
NamedMarket = Annotated[Market, Depends(_market)]
"""The market of the path's `{market}`, if the caller may reach it."""
