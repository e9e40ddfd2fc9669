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
GROWTH = 1.25
BUSY_SHARE = 0.005
"""The most of its time that a busy process gives to collecting the garbage of closed markets."""
LONGEST_GAP_SECONDS = 600


class Tuning:
    """Takes over full collections, which stop every thread for a time that grows with all markets together.

    Young objects are still collected as usual. A full collection waits for an idle moment if it can.
    """

    def __init__(self) -> None:
        """Call it once start-up is over. The objects that exist by then are never scanned again."""
        sys.setswitchinterval(SWITCH_SECONDS)
        gc.freeze()
        gc.set_threshold(700, 10, NEVER)
        gc.enable()
        self._blocks, self._closed_count = sys.getallocatedblocks(), 0
        self._collected_at = self._looked_at = time.monotonic()
        self._processor_seconds, self._pause_seconds = time.process_time(), 0.0

    def collect_if_due(self, closed_count: int) -> None:
        """Call it about once a second, with the number of markets that have ever been closed."""
        now, processor_seconds = time.monotonic(), time.process_time()
        is_idle = processor_seconds - self._processor_seconds < IDLE_SHARE * (now - self._looked_at)
        self._looked_at, self._processor_seconds = now, processor_seconds
        gap_seconds, has_garbage = now - self._collected_at, closed_count > self._closed_count
        if is_idle:
            is_due = has_garbage or sys.getallocatedblocks() >= GROWTH * self._blocks
        else:
            is_due = has_garbage and gap_seconds * BUSY_SHARE >= self._pause_seconds
        if is_due or gap_seconds >= LONGEST_GAP_SECONDS:
            gc.collect()
            self._blocks, self._closed_count = sys.getallocatedblocks(), closed_count
            self._collected_at = time.monotonic()
            self._pause_seconds = self._collected_at - now
