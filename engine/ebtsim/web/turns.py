"""Lets requests wait for a market in such a way that a busy market holds up no other.

A request that only waits for the market's writer takes no thread. One that must block takes one of a few
threads that belong to its market alone.
"""

import asyncio
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from typing import TypeVar

from anyio import CapacityLimiter, to_thread

T = TypeVar("T")

THREADS_FOR_A_MARKET = 4
CROWDED = 400
"""With this many requests waiting in all, the remaining connections are kept for markets that are not busy."""
WAITING_WHEN_CROWDED = 10


class TooBusy(Exception):
    """Too many requests are already waiting for this market."""


class Turns:
    """Counts the requests that wait for each market, and lends them threads. Only the event loop calls it."""

    def __init__(self) -> None:
        self._waiting: Counter[str] = Counter()
        self._threads: dict[str, CapacityLimiter] = {}

    async def result(self, market: str, start: Callable[[], Future[T]]) -> T:
        """Calls `start`, which must not block, and returns what its future comes to hold."""
        self._check_room(market)
        return await self.finish(market, start())

    async def finish(self, market: str, future: Future[T]) -> T:
        """Returns the result of work that the market has already taken."""
        if future.done():
            return future.result()
        with self._counted(market):
            return await asyncio.wrap_future(future)

    async def in_thread(self, market: str, work: Callable[[], T], threads: int = THREADS_FOR_A_MARKET) -> T:
        """Runs work that blocks on one of the market's threads, and returns its result.

        Work that should not wait for the market's other requests adds a word to `market`, and so has its own.
        """
        self._check_room(market)
        with self._counted(market):
            if market not in self._threads:
                self._threads[market] = CapacityLimiter(threads)
            return await to_thread.run_sync(work, limiter=self._threads[market])

    def _check_room(self, market: str) -> None:
        waiting = self._waiting.get(market, 0)
        if waiting >= WAITING_WHEN_CROWDED and self._waiting.total() >= CROWDED:
            raise TooBusy(
                f"{waiting} requests are already waiting for this market. Try again when they are answered."
            )

    @contextmanager
    def _counted(self, market: str) -> Iterator[None]:
        self._waiting[market] += 1
        try:
            yield
        finally:
            self._waiting[market] -= 1
            if not self._waiting[market]:
                del self._waiting[market]
                self._threads.pop(market, None)
