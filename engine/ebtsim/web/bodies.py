"""Limits the size of each request's body, and the memory that all large bodies take together."""

import asyncio
from collections import deque

from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send

BODY_BYTES = 64 * 2**20
SMALL_BODY_BYTES = 256 * 2**10
LARGE_BODIES_BYTES = 128 * 2**20
UPLOAD_SECONDS = 120
"""How long a large body may take to arrive once its turn has come, since others may be waiting."""
TOO_LARGE = f"A request's body may hold {BODY_BYTES // 2**20} MB at most."


class Bodies:
    """Makes requests with large bodies take turns. One that waits is not read, so it takes no memory."""

    def __init__(self) -> None:
        self._reserved_bytes = 0
        self._waiting: deque[asyncio.Event] = deque()

    async def serve(self, app: ASGIApp, size: int | None, scope: Scope, receive: Receive, send: Send) -> None:
        """Runs a request whose body is large, or whose `size` is not known in advance."""
        received = reserved = 0
        deadline = None

        async def limited() -> Message:
            nonlocal received, reserved, deadline
            if received > SMALL_BODY_BYTES and not reserved:
                reserved = await self._reserve(size or BODY_BYTES)
                deadline = asyncio.get_running_loop().time() + UPLOAD_SECONDS
            try:
                async with asyncio.timeout_at(deadline):
                    message = await receive()
            except TimeoutError:
                raise HTTPException(
                    408, f"The request's body did not arrive within {UPLOAD_SECONDS} s."
                ) from None
            received += len(message.get("body", b""))
            if received > BODY_BYTES:
                raise HTTPException(413, TOO_LARGE)
            return message

        try:
            await app(scope, limited, send)
        finally:
            self._reserved_bytes -= reserved
            while reserved and self._waiting:
                self._waiting.popleft().set()

    async def _reserve(self, size: int) -> int:
        while self._reserved_bytes + size > LARGE_BODIES_BYTES:
            self._waiting.append(freed := asyncio.Event())
            await freed.wait()
        self._reserved_bytes += size
        return size
