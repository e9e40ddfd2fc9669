"""What every benchmark shares: a figure beside its baseline, and processes with a heap of their own."""

import multiprocessing
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple


class Figure(NamedTuple):
    """`limit` bounds the ratio to the baseline, or with `by` the difference from it or the figure alone."""

    title: str
    ours: float
    baseline: float
    unit: str
    limit: float
    by: str = "ratio"
    strictly: bool = False

    @property
    def judged(self):
        if self.by == "ratio":
            return self.ours / self.baseline
        return self.ours - self.baseline if self.by == "difference" else self.ours

    @property
    def met(self):
        return self.judged < self.limit if self.strictly else self.judged <= self.limit

    @property
    def target(self):
        bound = "under" if self.strictly else "at most"
        what = {"ratio": "times", "difference": f"{self.unit} more", "itself": self.unit}[self.by]
        return f"{bound} {self.limit:g} {what}"


def own_process():
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))


def in_own_process(function, *arguments):
    with own_process() as process:
        return process.submit(function, *arguments).result()


def processor_seconds(function, *arguments):
    start = time.process_time()
    function(*arguments)
    return time.process_time() - start


def peak_megabytes():
    """Of this process. On Linux, getrusage would also count the parent's size at the fork."""
    if sys.platform == "darwin":
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
    status = Path("/proc/self/status").read_text(encoding="utf-8")
    return int(status.partition("VmHWM:")[2].split()[0]) * 1024 / 1e6
