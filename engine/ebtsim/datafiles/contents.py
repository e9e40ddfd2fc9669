"""Holds the content of any kind of data file as a tidy table."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from lxml import etree

from ebtsim.datafiles.curves import PERIODS
from ebtsim.files import Problem
from ebtsim.files.problems import PROBLEMS_KEPT

STARTS = {period: f"{(period - 1) // 2:02}:{(period - 1) % 2 * 30:02}" for period in PERIODS}
WHEN = ("date", "period", "start")
"""The tidy columns that name a half hour."""


@dataclass
class Findings:
    """The problems of a file that can still be read. A fault breaks the manual, and a warning does not."""

    faults: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)

    def fault(self, problem: Problem) -> None:
        _keep(self.faults, problem)

    def warn(self, problem: Problem) -> None:
        _keep(self.warnings, problem)


def _keep(problems: list[Problem], problem: Problem) -> None:
    if len(problems) < PROBLEMS_KEPT:
        problems.append(problem)
    elif len(problems) == PROBLEMS_KEPT:
        problems.append(Problem(f"only the first {PROBLEMS_KEPT} problems of this kind are shown"))


@dataclass(frozen=True)
class Plot:
    """Says which tidy columns to draw: one chart for each of `values` and each distinct value of `by`."""

    by: tuple[str, ...]
    values: tuple[str, ...]
    unit: str
    adds_up: bool = True
    total_by: str | None = None
    """A column whose values measure the same energy in different ways, so that each needs its own total."""


@dataclass
class Contents:
    """A file as a tidy table.

    `rows` can be read only once, and reading it may raise `InputError`. `findings` is complete only afterwards.
    """

    title: str
    columns: tuple[str, ...]
    rows: Iterable[tuple[str, ...]]
    findings: Findings = field(default_factory=Findings)
    facts: dict[str, str] = field(default_factory=dict)
    plot: Plot | None = None
    invoice: etree._Element | None = None


def runs(numbers: Iterable[int]) -> Iterator[tuple[int, int]]:
    """Yields the first and last of each unbroken run of `numbers`."""
    present = set(numbers)
    firsts = sorted(number for number in present if number - 1 not in present)
    lasts = sorted(number for number in present if number + 1 not in present)
    return zip(firsts, lasts, strict=True)


def name_periods(periods: Iterable[int]) -> str:
    """Names half hours for a person, as in "period 3 (01:00), periods 7 to 9 (03:00 to 04:30)"."""
    return ", ".join(
        f"period {first} ({STARTS[first]})"
        if first == last
        else f"periods {first} to {last} ({STARTS[first]} to {STARTS.get(last + 1, '24:00')})"
        for first, last in runs(periods)
    )
