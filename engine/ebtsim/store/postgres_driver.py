"""A psycopg connection that gives up on a server which has stopped answering.

TCP's own timeouts do not cover a server that is frozen or stuck, since its machine still acknowledges.
"""

import time
from collections.abc import Generator
from typing import Any

import psycopg

from ebtsim.store import interface


class ImpatientConnection(psycopg.Connection[Any]):
    def wait(self, gen: Any, *arguments: Any, **options: Any) -> Any:
        try:
            return super().wait(_until_silent(gen), *arguments, **options)
        except TimeoutError as silence:
            self.close()
            raise psycopg.OperationalError(str(silence)) from None


def _until_silent(operation: Generator[Any, Any, Any]) -> Generator[Any, Any, Any]:
    """Passes an operation's steps on. psycopg resumes it ten times a second, with 0 if nothing has come."""
    heard = time.monotonic()
    try:
        wanted = next(operation)
        while True:
            ready = yield wanted
            if ready:
                heard = time.monotonic()
            elif time.monotonic() > heard + interface.ANSWER_SECONDS:
                raise TimeoutError(f"it did not answer for {interface.ANSWER_SECONDS} s")
            wanted = operation.send(ready)
    except StopIteration as end:
        return end.value
