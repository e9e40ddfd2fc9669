"""Counts the results of one stage of load: how many answers came, how soon, and which were wrong."""

from collections.abc import Callable
from dataclasses import dataclass, field
from math import ceil
from typing import Any

PERCENTILES = {"p50": 50, "p90": 90, "p99": 99, "max": 100}
EXAMPLES_KEPT = 10


@dataclass
class Tally:
    name: str
    """What awaits an answer, in the plural."""
    count: int
    seconds: float = 0
    """The time from the first message to the last answer."""
    latencies: list[float] = field(default_factory=list)
    """The seconds that each answer took."""
    wrong: int = 0
    examples: list[str] = field(default_factory=list)

    @property
    def unanswered(self) -> int:
        return self.count - len(self.latencies)

    @property
    def passed(self) -> bool:
        return not self.wrong and not self.unanswered

    def add_wrong(self, text: str) -> None:
        self.wrong += 1
        if len(self.examples) < EXAMPLES_KEPT:
            self.examples.append(text)

    def percentiles_ms(self) -> dict[str, float]:
        """Returns the percentiles by nearest rank, so that each is a latency that was seen."""
        ordered = sorted(self.latencies)
        ranks = {name: ceil(len(ordered) * percent / 100) for name, percent in PERCENTILES.items()}
        return {name: round(ordered[rank - 1] * 1000, 2) for name, rank in ranks.items() if rank}

    def as_json(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "count": self.count,
            "answered": len(self.latencies),
            "unanswered": self.unanswered,
            "wrong": self.wrong,
            "examples": self.examples,
            "seconds": round(self.seconds, 3),
            "per_second": round(self._per_second, 1),
            "latency_ms": self.percentiles_ms(),
        }

    def __str__(self) -> str:
        answered = len(self.latencies)
        lines = [f"{self.count:,} {self.name}: {answered:,} answered, {self.wrong:,} wrong"]
        if self.latencies:
            shown = "  ".join(f"{name} {ms:,.1f}" for name, ms in self.percentiles_ms().items())
            lines += [f"{self.seconds:,.1f} s, {self._per_second:,.0f} a second", f"latency in ms: {shown}"]
        if self.unanswered:
            lines.append(f"{self.unanswered:,} had no answer when the wait ran out (--timeout).")
        return "\n  ".join(lines + self.examples)

    @property
    def _per_second(self) -> float:
        return len(self.latencies) / self.seconds if self.seconds else 0


Watch = Callable[[Tally], None]
"""A function that is called each time a tally grows."""
