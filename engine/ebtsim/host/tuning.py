"""Sets Python's threads and garbage collector so that a busy market keeps no other waiting.

Both settings belong to the whole process, so only a command that owns its process uses this.
"""

import gc
import sys
import time

SWITCH_SECONDS = 0.0002
"""How long a thread waits for a busy one to give way. A request waits so several times. Python's default is 5 ms."""
NEVER = 2**31 - 1
IDLE_SHARE = 0.02
"""A process that used less than this share of a processor since the last look is idle."""
GROWTH_WHEN_IDLE, GROWTH_WHEN_BUSY = 1.25, 3
CLOSED_WHEN_BUSY = 20
LONGEST_GAP_SECONDS = 600


class Tuning:
    """Takes over full collections, which stop every thread for a time that grows with all markets together.

    Young objects are still collected as usual. A full collection waits for an idle moment, unless garbage
    may have piled up.
    """

    def __init__(self) -> None:
        """Call it once start-up is over. The objects that exist by then are never scanned again."""
        sys.setswitchinterval(SWITCH_SECONDS)
        gc.freeze()
        gc.set_threshold(700, 10, NEVER)
        gc.enable()
        self._blocks, self._closed_count = sys.getallocatedblocks(), 0
        self._collected_at = self._looked_at = time.monotonic()
        self._processor_seconds = time.process_time()

    def collect_if_due(self, closed_count: int) -> None:
        """Call it about once a second, with the number of markets that have ever been closed."""
        now, processor_seconds = time.monotonic(), time.process_time()
        is_idle = processor_seconds - self._processor_seconds < IDLE_SHARE * (now - self._looked_at)
        self._looked_at, self._processor_seconds = now, processor_seconds
        growth, closed = sys.getallocatedblocks() / max(1, self._blocks), closed_count - self._closed_count
        if (
            growth >= (GROWTH_WHEN_IDLE if is_idle else GROWTH_WHEN_BUSY)
            or closed >= (1 if is_idle else CLOSED_WHEN_BUSY)
            or now >= self._collected_at + LONGEST_GAP_SECONDS
        ):
            gc.collect()
            self._blocks, self._closed_count = sys.getallocatedblocks(), closed_count
            self._collected_at = time.monotonic()
