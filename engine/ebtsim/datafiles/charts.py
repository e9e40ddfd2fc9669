"""Lays out a tidy table's half hours as line charts. The template only draws what is worked out here."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cached_property
from itertools import compress, groupby
from math import ceil, floor, log10
from operator import itemgetter

from ebtsim.datafiles.contents import STARTS, Contents, Plot, runs
from ebtsim.datafiles.curves import PERIODS
from ebtsim.datafiles.usage_writer import MONTHS
from ebtsim.files.dates import show_day

CHARTS_DRAWN = 12
DAYS_DRAWN = 92
WIDTH, HEIGHT = 800, 150

_DAY = len(PERIODS)


@dataclass
class Chart:
    """One curve. `points` are keyed by the number of half hours since the calendar began."""

    name: str
    points: dict[int, Decimal] = field(default_factory=dict)
    count: int = 0
    total: Decimal = Decimal(0)

    def add(self, day: date, periods: Iterable[int], values: list[Decimal]) -> None:
        self.count += len(values)
        self.total += sum(values)
        midnight = day.toordinal() * _DAY
        if abs(midnight // _DAY - next(iter(self.points), midnight) // _DAY) < DAYS_DRAWN:
            self.points.update(zip([midnight + period - 1 for period in periods], values, strict=True))

    @cached_property
    def days(self) -> range:
        return range(min(self.points) // _DAY, max(self.points) // _DAY + 1)

    @property
    def dates(self) -> str:
        return " to ".join(show_day(date.fromordinal(day)) for day in sorted({self.days[0], self.days[-1]}))

    @property
    def peak(self) -> tuple[Decimal, str]:
        half_hour = max(self.points, key=self.points.__getitem__)
        day, period = divmod(half_hour, _DAY)
        return self.points[half_hour], f"{show_day(date.fromordinal(day))} {STARTS[period + 1]}"

    def levels(self) -> list[tuple[float, float]]:
        """Returns round values that span the chart and include zero, each with its height."""
        low, high = min(0.0, float(min(self.points.values()))), max(0.0, float(max(self.points.values())))
        rough = (high - low) / 4 or 1.0
        unit = 10.0 ** floor(log10(rough))
        step = next(unit * size for size in (1, 2, 5, 10) if unit * size >= rough)
        steps = range(floor(low / step), max(ceil(high / step), 1) + 1)
        return [(n * step, HEIGHT * (steps[-1] - n) / (len(steps) - 1)) for n in steps]

    def ticks(self) -> list[tuple[str, float]]:
        days = self.days
        if len(days) == 1:
            return [(f"{hour:02}:00", WIDTH * hour / 24) for hour in range(0, 25, 3)]
        marked = [date.fromordinal(day) for day in days[:: ceil(len(days) / 8)]]
        return [
            (f"{day.day} {MONTHS[day.month - 1]}", WIDTH * days.index(day.toordinal()) / len(days))
            for day in marked
        ]

    def path(self) -> str:
        """Returns the SVG path: a step for each half hour, and a gap for each missing one."""
        (low, _), *_, (high, _) = self.levels()
        start, width = self.days[0] * _DAY, WIDTH / (len(self.days) * _DAY)
        strokes = []
        for first, last in runs(self.points):
            for half_hour in range(first, last + 1):
                y = HEIGHT * (high - float(self.points[half_hour])) / (high - low)
                x = (half_hour - start) * width
                strokes.append(f"M{x:.1f} {y:.1f}" if half_hour == first else f"V{y:.1f}")
                strokes.append(f"H{x + width:.1f}")
        return "".join(strokes)


def charts(contents: Contents, plot: Plot, skip: int = 0) -> tuple[list[Chart], int, dict[str, Decimal]]:
    """Returns the charts after the first `skip`, how many there are in all, and the whole file's totals."""
    at = {name: index for index, name in enumerate(contents.columns)}
    by = [at[name] for name in plot.by]
    drawn: dict[str, Chart] = {}
    names: set[str] = set()
    totals: dict[str, Decimal] = {}
    for _, same_day in groupby(contents.rows, itemgetter(*by, at["date"])):
        columns = list(zip(*same_day, strict=True))
        whose = " ".join(filter(None, (columns[index][0] for index in by)))
        measure = columns[at[plot.total_by]][0] if plot.total_by else ""
        for column in plot.values:
            cells, name = columns[at[column]], whose or column.upper()
            if not (values := list(map(Decimal, filter(None, cells)))):
                continue
            totals[measure] = sum(values, totals.get(measure, Decimal(0)))
            if name not in names and skip <= len(names) < skip + CHARTS_DRAWN:
                drawn[name] = Chart(name)
            names.add(name)
            if name in drawn:
                periods = map(int, compress(columns[at["period"]], cells))
                drawn[name].add(date.fromisoformat(columns[at["date"]][0]), periods, values)
    return list(drawn.values()), len(names), totals
