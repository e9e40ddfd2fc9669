"""Reads and writes tables with named columns, in CSV or XLSX as people save them."""

import csv
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice
from pathlib import Path
from types import MappingProxyType

from ebtsim.files.csv_reader import DELIMITERS, CsvRecords, Records, is_workbook
from ebtsim.files.problems import InputError, Place, Problem, counted, nearest, quoted
from ebtsim.files.text import StrPath
from ebtsim.files.workbooks import sheets

HEADER_WITHIN_ROWS = 50

_PASTED_SPACES = str.maketrans("\u00a0\u202f", "  ", "\ufeff\u200b")
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')
_PLAIN_NUMBER = re.compile(r"[+-]?(\d++\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)


class Row:
    """One row. `cells` holds the stripped text of each of the table's `columns`."""

    __slots__ = ("_record", "_table", "cells", "line")

    def __init__(self, table: "Table", line: int, record: list[str], cells: dict[str, str]) -> None:
        self._table = table
        self._record = record
        self.line = line
        self.cells = cells

    def place(self, column: str | None = None) -> Place:
        """Returns the place of a cell, or of the whole row if the file has no such column."""
        return self._table.records.place(self.line, self._record, self._table.positions.get(column or ""))


class Table:
    """A table's rows. `columns` are the wanted columns that it has, and `unknown` are its other titles."""

    def __init__(self, records: Records, line: int, header: list[str], names: Mapping[str, str]) -> None:
        self.records = records
        self.positions: dict[str, int] = {}
        self._line = line
        self._header = header
        for index, title in enumerate(header):
            if name := names.get(_folded(title)):
                self.positions.setdefault(name, index)
        self.columns = tuple(self.positions)
        self.unknown = tuple(t.strip() for t in header if t.strip() and _folded(t) not in names)

    def place(self, column: str | None = None) -> Place:
        """Returns the place of a column's title, given our name for it or the file's, or else of the header."""
        titles = {title.strip(): index for index, title in enumerate(self._header)} | self.positions
        return self.records.place(self._line, self._header, titles.get(column) if column else None)

    def __iter__(self) -> Iterator[Row]:
        positions = tuple(self.positions.items())
        first, first_index = positions[0]
        first_title = self._header[first_index].strip().casefold()
        titles = [_folded(title) for title in self._header]
        width = max(index for index, title in enumerate(self._header) if title.strip()) + 1
        usual = None
        for line, record in self.records:
            if line <= self._line or not (whole := "".join(record).strip()):
                continue
            usual = usual or len(record)
            if len(record) != width:
                self._check_width(line, record, width, usual)
            cells = {name: record[index].strip() for name, index in positions}
            if '="' in whole or not whole.isascii():
                cells = {name: _tidied(cell) for name, cell in cells.items()}
            # Files that were joined repeat the header, each perhaps with its byte order mark.
            if cells[first].casefold().strip('"') == first_title and (
                [_folded(cell) for cell in record[:width]] == titles[:width]
            ):
                continue
            yield Row(self, line, record, cells)

    def _check_width(self, line: int, record: list[str], width: int, usual: int) -> None:
        """Refuses a row of the wrong width. Trailing separators pass if the header or the first row has as many.

        A row that alone has one more is more likely to hold an unquoted comma, which shifts its cells.
        """
        spare = record[width:]
        if spare and not "".join(spare).strip() and len(record) in (usual, len(self._header)):
            return
        message = (
            f"this row has {counted(len(record), 'cell')}, but the header on line {self._line} has {width}"
        )
        hint = "Put a cell that holds the separator in double quotes." if spare else ""
        raise InputError(Problem(message, self.records.place(line, record, width if spare else None), hint))


def read_table(
    path: StrPath,
    required: Sequence[str],
    optional: Sequence[str] = (),
    aliases: Mapping[str, str] = MappingProxyType({}),
) -> Table:
    """Opens a table by finding the row that has the required columns. `aliases` maps other titles to ours."""
    names = {_folded(title): name for title, name in aliases.items()}
    names |= {_folded(name): name for name in (*required, *optional)}
    best: Table | None = None
    broken: list[list[InputError]] = []
    for candidate in _ways_to_read(path):
        broken.append([])
        for records, line, header in _first_records(candidate, broken[-1]):
            table = Table(records, line, header, names)
            if table.columns and all(name in table.columns for name in required):
                _refuse_duplicates(records, line, header, names)
                return table
            if len(table.columns) > (len(best.columns) if best else 0):
                best = table
    if best:
        raise InputError(*(_missing(best, name) for name in required if name not in best.columns))
    message = f"found no header row. Expected the columns {', '.join(required or optional)}."
    # Sound quotes look broken under the wrong delimiter, so they are the cause only if none can read them.
    raise broken[0][0] if broken and all(broken) else InputError(Problem(message, Place(str(path))))


def _first_records(records: Records, broken: list[InputError]) -> Iterator[tuple[Records, int, list[str]]]:
    """Yields the rows that might be the header. It reads on past broken quotes, which a title may have."""
    try:
        for line, record in islice(records, HEADER_WITHIN_ROWS):
            yield records, line, record
    except InputError as error:
        broken.append(error)
        at = error.problems[0].place
        if isinstance(records, CsvRecords) and at and at.line and at.column and at.line < HEADER_WITHIN_ROWS:
            yield from _first_records(records.after(at.line), broken)


def _ways_to_read(path: StrPath) -> Iterator[Records]:
    """Yields each way to read the file: each sheet of a workbook, or a CSV file under each delimiter."""
    if is_workbook(path):
        yield from sheets(path)
        return
    records = CsvRecords(path, padded=True)
    for delimiter in [records.delimiter] if records.declared else DELIMITERS:
        yield records.split_by(delimiter)


def _refuse_duplicates(records: Records, line: int, header: list[str], names: Mapping[str, str]) -> None:
    seen: dict[str, int] = {}
    for index, title in enumerate(header):
        if (name := names.get(_folded(title))) and seen.setdefault(name, index) != index:
            message = f"the column {quoted(name)} is given twice: as columns {seen[name] + 1} and {index + 1}"
            raise InputError(Problem(message, records.place(line, header, index)))


def _missing(table: Table, name: str) -> Problem:
    for title in table.unknown:
        if hint := nearest(title, [name]):
            message = f"the column {quoted(name)} is missing, and {quoted(title)} is unknown.{hint}"
            return Problem(message, table.place(title))
    return Problem(f"the column {quoted(name)} is missing", table.place())


def _tidied(cell: str) -> str:
    """Undoes what pasting adds unseen, and the ="018956" with which exports protect a leading zero."""
    cell = unicodedata.normalize("NFC", cell.translate(_PASTED_SPACES)).strip()
    protected = _KEPT_AS_TEXT.fullmatch(cell)
    return protected[1].strip() if protected else cell


def _folded(title: str) -> str:
    return re.sub(r"[\W_]+", "", title).casefold()


def write_table(path: Path, columns: Sequence[str], rows: Iterable[Iterable[object]]) -> None:
    """Writes a CSV file that `read_table` reads back, and that is safe to open in a spreadsheet."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(columns)
        writer.writerows(map(_written, row) for row in rows)


def _written(value: object) -> str:
    if isinstance(value, bool):
        return "true" if value else "false"
    return "" if value is None else as_text(str(value))


def as_text(cell: str) -> str:
    """Guards a cell that a spreadsheet would run as a formula. Plain numbers are left alone."""
    risky = cell.startswith(("\t", "\r")) or cell.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{cell}" if risky and not _PLAIN_NUMBER.fullmatch(cell) else cell
