"""Counts a market's undelivered messages, and limits the memory that their bodies take."""

import logging
import threading
from collections import Counter
from dataclasses import replace

from ebtsim.bus.interface import Outgoing

log = logging.getLogger(__name__)

CACHED_BYTES = 1024 * 1024
"""Once a queue holds this much in bodies that can be loaded again, it drops such bodies until they are sent."""

RELOAD_SECONDS = 1.0


class Backlog:
    """The totals of each queue, by its name. Any thread may call it. A body's size is its length."""

    def __init__(self) -> None:
        self.messages: Counter[str] = Counter()
        self._cached_bytes: Counter[str] = Counter()
        self._lock = threading.Lock()

    def add(self, queue: str, message: Outgoing) -> Outgoing:
        """Counts a message, and returns the copy to keep, whose body may have been dropped."""
        with self._lock:
            if message.load and message.body and self._cached_bytes[queue] >= CACHED_BYTES:
                message = replace(message, body="")
            self.messages[queue] += 1
            self._cached_bytes[queue] += len(message.body) if message.load else 0
        return message

    def remove(self, queue: str, message: Outgoing) -> None:
        """Takes away a message that `add` returned."""
        with self._lock:
            self.messages[queue] -= 1
            self._cached_bytes[queue] -= len(message.body) if message.load else 0
            if not self.messages[queue]:
                del self.messages[queue], self._cached_bytes[queue]


def load_body(message: Outgoing) -> str | None:
    """Returns a message's body, which can block on the database. A failure is logged, and returns None."""
    if message.body or message.load is None:
        return message.body
    try:
        return message.load()
    except Exception as error:
        log.warning("The body of message %s could not be loaded, so it waits. %s", message.id, error)
        return None
