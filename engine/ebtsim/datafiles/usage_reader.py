"""Reads the CSV layouts of sections 6.3 to 6.9. A file's first line shows which layout it has."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property, lru_cache
from itertools import chain

from ebtsim.datafiles.contents import STARTS, WHEN, Contents, Findings, Plot, name_periods
from ebtsim.datafiles.csv_lines import Line, limited
from ebtsim.datafiles.curves import PERIODS
from ebtsim.datafiles.usage_writer import MONTHS, SUMMARY_END, SUMMARY_START
from ebtsim.files import InputError, Place, Problem
from ebtsim.files.problems import PROBLEMS_KEPT, quoted

METER_DAYS_LIMIT = 1_000_000
REPEATED_ROWS_LIMIT = 100_000
HEADINGS_IN_A_ROW_LIMIT = 1_000
SUMMARY_LINES_LIMIT = 100_000

_WHOLE_DAY = sum(1 << period for period in PERIODS)
_QUANTITY_TYPES = ("IEQ", "IIQ", "WPQ", "WEQ", "WDQ", "WLQ", "WCQ", "WMQ", "WFQ")
_MONTH_NUMBERS = {name.upper(): number for number, name in enumerate(MONTHS, 1)}


@dataclass(frozen=True)
class _Cell:
    column: str
    pattern: str
    wanted: str
    usual: str = ""
    """For a cell of free text, a narrower pattern that cannot match a comma, a quote or a space."""


def _number(column: str) -> _Cell:
    return _Cell(
        column, r"-?(?:\d{1,10}(?:\.\d{1,7})?|\.\d{1,7})", "a number of at most 10 digits and 7 decimals"
    )


_PERIOD = _Cell("period", r"[1-3]\d|4[0-8]|0?[1-9]", "a period from 1 to 48")
_SHORT_DATE = _Cell("date", r"\d\d/\d\d/\d\d", "a date written dd/mm/yy")
_EMC_DATE = _Cell("date", r"\d\d-[A-Za-z]{3}-\d{4}", "a date written dd-mmm-yyyy")


@dataclass(frozen=True)
class _Layout:
    """One of the layouts. `headings` match the lines above a meter's rows, and their groups become columns."""

    title: str
    section: str
    headings: tuple[str, ...]
    cells: tuple[_Cell, ...]
    plot: Plot
    last_is_optional: bool = False

    @cached_property
    def usual_row(self) -> re.Pattern[str]:
        """Matches a whole valid row as the MSSL writes it, which is much faster than checking each cell."""
        quote = "" if self.headings else '"'
        *cells, last = (f"{quote}({cell.usual or cell.pattern}){quote}" for cell in self.cells)
        return re.compile(
            ",".join(cells) + (f"(?:,{last})?" if self.last_is_optional else f",{last}"), re.ASCII
        )

    @cached_property
    def heading_columns(self) -> tuple[str, ...]:
        return tuple(name for heading in self.headings for name in re.compile(heading).groupindex)


_METER = r"Meter ID:\s*(?P<meter_id>[^,\s][^,]*?)\s*"
_BY_METER = Plot(("meter_id",), ("active_kwh",), "kWh")
_ACTIVE = (_number("active_kwh"), _number("adjusted_active_kwh"))
_USAGE = _Layout(
    "Usage data",
    "6.4",
    (_METER,),
    (_SHORT_DATE, _PERIOD, *_ACTIVE, _number("reactive_kvarh"), _number("adjusted_reactive_kvarh")),
    _BY_METER,
)
_SRLP = _Layout(
    "SRLP usage data",
    "6.6",
    (_METER + r",\s*(?P<read_type>[A-Z])",),
    (_SHORT_DATE, _PERIOD, *_ACTIVE),
    _BY_METER,
)
_HISTORY = _Layout(
    "Consumer history",
    "6.3",
    (r"Account Number:\s*(?P<account>[^,\s]+)", _METER + r"(?:,\s*Location:\s*(?P<location>.*))?"),
    (
        _Cell("date", r"\d\d/\d\d/\d{4}", "a date written dd/mm/yyyy"),
        _PERIOD,
        _number("active_kwh"),
        _number("reactive_kvarh"),
        _Cell("read_frequency", r"[^,]{0,3}", "at most 3 characters", r"\w{0,3}"),
        _number("site_adjustment_factor"),
        _number("loss_factor"),
        _Cell(
            "embedded_generator", r"[^,]*", "text", r"\w*"
        ),  # in the manual's table, and not in its example
    ),
    _BY_METER,
    last_is_optional=True,
)
_EMC = _Layout(
    "Usage data for the EMC",
    "6.8",
    (),
    (
        _Cell("quantity_type", "|".join(_QUANTITY_TYPES), f"one of {', '.join(_QUANTITY_TYPES)}"),
        _EMC_DATE,
        _PERIOD,
        _number("energy_mwh"),
        _Cell("network_node", r".{0,40}", "at most 40 characters", r"\w{0,40}"),
        _Cell("settlement_account", r".{0,40}", "at most 40 characters", r"\w{0,40}"),
    ),
    Plot(
        ("quantity_type", "network_node", "settlement_account"),
        ("energy_mwh",),
        "MWh",
        total_by="quantity_type",
    ),
)


def read(first: Line, rest: Iterator[Line]) -> Contents | None:
    """Reads the file whose first line is `first`. Returns None if no layout starts with such a line."""
    opening = first.text.lstrip(' \t"')
    lines = chain([first], rest)
    if opening.startswith(SUMMARY_START):
        facts = _adjustment_summary(first, rest)
        contents = _Reader(_EMC).contents(rest)
        contents.title, contents.facts = "Adjusted usage data for the EMC", facts
        return contents
    if opening[:3] in _QUANTITY_TYPES:
        return _Reader(_EMC).contents(lines)
    if opening.startswith("Account Number:"):
        return _Reader(_HISTORY).contents(lines)
    if opening.startswith("Meter ID:"):
        return _Reader(_SRLP if "," in opening.rstrip(" \t,") else _USAGE).contents(lines)
    return None


def _adjustment_summary(first: Line, lines: Iterator[Line]) -> dict[str, str]:
    """Returns the days that section 6.9's header lists, in all and for each account."""
    facts: dict[str, str] = {}
    for line in limited(lines, SUMMARY_LINES_LIMIT, "the adjustment summary"):
        cells = [cell for cell in line.cells() if cell]
        if cells == [SUMMARY_END]:
            return facts
        if cells in ([], ["Adjusted Period"], ["Affected SA/MNN"]):
            continue
        if cells[0] in _QUANTITY_TYPES:
            break
        named = not re.fullmatch(_EMC_DATE.pattern, cells[0])
        start = 1 if named else 0
        days = [_iso_date(cell) if re.fullmatch(_EMC_DATE.pattern, cell) else "" for cell in cells[start:]]
        if "" in days:
            index = start + days.index("")
            raise InputError(
                line.problem(f"{quoted(cells[index])} is not {_EMC_DATE.wanted} (section 6.9)", index)
            )
        facts[f"Adjusted for {cells[0]}" if named else "Adjusted days"] = ", ".join(days)
    raise InputError(first.problem(f'this summary has no "{SUMMARY_END}" before the rows (section 6.9)'))


@lru_cache(4096)
def _iso_date(text: str) -> str:
    """Rewrites a date as yyyy-mm-dd. Returns an empty text if the calendar has no such day."""
    day, month, year = re.split("[/-]", text.upper())
    try:
        number = _MONTH_NUMBERS.get(month) or int(month)
        return date(int(year) + (2000 if len(year) == 2 else 0), number, int(day)).isoformat()
    except ValueError:
        return ""


class _Reader:
    def __init__(self, layout: _Layout) -> None:
        self.layout = layout
        self.findings = Findings()
        self.errors: list[Problem] = []
        self.heading = dict.fromkeys(layout.heading_columns, "")
        self.whose: tuple[str, ...] = ()
        self.date_at = [cell.column for cell in layout.cells].index("date")
        self.periods_seen: dict[tuple[str, str], int] = {}
        self.first_lines: list[int] = []
        self.repeats = self.headings_in_a_row = 0

    def contents(self, lines: Iterator[Line]) -> Contents:
        names = [cell.column for cell in self.layout.cells]
        columns = (*self.heading, *names[: self.date_at], *WHEN, *names[self.date_at + 2 :])
        return Contents(self.layout.title, columns, self._rows(lines), self.findings, plot=self.layout.plot)

    def _rows(self, lines: Iterator[Line]) -> Iterator[tuple[str, ...]]:
        line, usual_row, at = None, self.layout.usual_row.fullmatch, self.date_at
        for line in lines:
            found = usual_row(line.text)
            if found and (day := _iso_date(found[at + 1])) and self.heading.get("meter_id") != "":
                yield self._row(line, found.groups(""), day)
            elif self._take_heading(line):
                continue
            elif cells := self._cells(line):
                yield self._row(line, cells, _iso_date(cells[at]))
            elif len(self.errors) >= PROBLEMS_KEPT:
                break
        if self.errors:
            raise InputError(*self.errors)
        self._name_missing_periods(line.path if line else "")

    def _take_heading(self, line: Line) -> bool:
        if ":" not in line.text:
            return False
        for heading in self.layout.headings:
            if found := re.fullmatch(heading, line.text.strip(" \t,")):
                self.heading.update(found.groupdict(""))
                self.whose = tuple(self.heading.values())
                self.headings_in_a_row += 1
                if self.headings_in_a_row > HEADINGS_IN_A_ROW_LIMIT:
                    message = (
                        f"more than {HEADINGS_IN_A_ROW_LIMIT:,} headings follow one another without a row."
                    )
                    raise InputError(line.problem(message))
                if len(self.heading["meter_id"]) > 12:
                    self.findings.fault(
                        line.problem(self._cited("a meter id may have at most 12 characters"))
                    )
                return True
        return False

    def _cells(self, line: Line) -> list[str] | None:
        """Returns the row's cells, or None after noting what is wrong with it."""
        wanted = self.layout.cells
        cells = line.cells()
        if not any(cells[len(wanted) :]):
            del cells[len(wanted) :]
        if self.layout.last_is_optional and len(cells) == len(wanted) - 1:
            cells.append("")
        if len(cells) != len(wanted):
            names = ", ".join(cell.column for cell in wanted)
            self._refuse(line, f"a row has {len(wanted)} cells ({names}), and this line has {len(cells)}")
            return None
        for index, cell in enumerate(wanted):
            if not re.fullmatch(cell.pattern, cells[index], re.ASCII):
                self._refuse(line, f"{quoted(cells[index])} is not {cell.wanted}", index)
                return None
        if not _iso_date(cells[self.date_at]):
            self._refuse(line, f"the calendar has no {cells[self.date_at]}", self.date_at)
            return None
        if self.heading.get("meter_id") == "":
            self._refuse(line, 'no "Meter ID:" line comes before this row')
            return None
        return cells

    def _row(self, line: Line, cells: Sequence[str], day: str) -> tuple[str, ...]:
        at = self.date_at
        period, self.headings_in_a_row = int(cells[at + 1]), 0
        whose = self.heading.get("meter_id") or " ".join(filter(None, (cells[0], *cells[-2:])))
        seen = self.periods_seen.get((whose, day), 0)
        if not seen:
            self.first_lines.append(line.number)
            if len(self.first_lines) > METER_DAYS_LIMIT:
                raise InputError(
                    line.problem(f"the file is past the limit of {METER_DAYS_LIMIT:,} meter days")
                )
        elif seen >> period & 1:
            self._note_repeat(line, whose, day, period)
        self.periods_seen[whose, day] = seen | 1 << period
        return (*self.whose, *cells[:at], day, str(period), STARTS[period], *cells[at + 2 :])

    def _note_repeat(self, line: Line, whose: str, day: str, period: int) -> None:
        self.repeats += 1
        if self.repeats > REPEATED_ROWS_LIMIT:
            raise InputError(
                line.problem(f"more than {REPEATED_ROWS_LIMIT:,} rows repeat an earlier half hour.")
            )
        if len(self.findings.faults) <= PROBLEMS_KEPT:
            message = f"{whose} has {name_periods([period])} of {day} twice"
            self.findings.fault(line.problem(message, self.date_at + 1))

    def _name_missing_periods(self, path: str) -> None:
        for ((whose, day), seen), number in zip(self.periods_seen.items(), self.first_lines, strict=True):
            if seen != _WHOLE_DAY and len(self.findings.faults) <= PROBLEMS_KEPT:
                missing = name_periods(period for period in PERIODS if not seen >> period & 1)
                message = self._cited(f"{whose} lacks {missing} of {day}, and a day must be whole")
                self.findings.fault(Problem(message, Place(path, number)))

    def _refuse(self, line: Line, message: str, cell: int | None = None) -> None:
        self.errors.append(line.problem(self._cited(message), cell))

    def _cited(self, message: str) -> str:
        return f"{message} (section {self.layout.section})"
