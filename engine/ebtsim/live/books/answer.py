"""Reads the tables that `--books` gives, as JSON or as a folder of CSV files."""

import json
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import date, datetime, time
from decimal import Decimal, InvalidOperation
from pathlib import Path
from typing import Any, TypeVar

from ebtsim.files import InputError, nearest, read_text
from ebtsim.files.dates import parse_dates, parse_moment
from ebtsim.files.problems import quoted
from ebtsim.files.tables import read_table
from ebtsim.live.hooks import LONGEST_BOOKS_BYTES, HookError

T = TypeVar("T")

COLUMNS = {
    "supply": (("account", "from", "to"), ()),
    "accounts": (("account",), ("meter", "billing")),
    "usage": (("date", "kwh"), ("meter", "account")),
    "invoices": (("number", "total"), ()),
    "readings": (("account", "reading"), ()),
}
"""Each table's required and optional columns."""
MAY_BE_LEFT_OUT = ("from", "to", "reading")
"""Many JSON writers leave out a key whose value is null."""
NULLS = ("", "null", "none", "\\n")


@dataclass(frozen=True, slots=True)
class Row:
    """A cell is read only when it is needed, so a row that is not of this run cannot be at fault."""

    table: "Table"
    place: str
    cells: Mapping[str, Any]

    def text(self, column: str) -> str | None:
        value = self.cells.get(column)
        text = "" if value is None else str(value).strip()
        return None if text.lower() in NULLS else text

    def number(self, column: str) -> Decimal | None:
        return self._read(column, _number)

    def day(self, column: str) -> date | None:
        return self._read(column, self.table.date_reader(column))

    def day_or_time(self, column: str) -> date | datetime | None:
        """Returns a `datetime` only if the cell has a time of day."""

        def read(text: str) -> date | datetime:
            try:
                moment, other = (parse_moment(text, bare) for bare in (time(0), time(1)))
            except ValueError:
                return self.table.date_reader(column)(text)
            return moment if moment == other else moment.date()

        return self._read(column, read)

    def _read(self, column: str, read: Callable[[str], T]) -> T | None:
        text = self.text(column)
        try:
            return None if text is None else read(text)
        except ValueError as error:
            raise HookError(
                f'--books gave a "{column}" that cannot be read, in {self.place}: {error}'
            ) from None


class Table:
    def __init__(self, rows: Iterable[tuple[str, Mapping[str, Any]]]) -> None:
        self.rows = [Row(self, place, cells) for place, cells in rows]
        self._indexes: dict[str, dict[str, list[Row]]] = {}
        self._date_readers: dict[str, Callable[[str], date]] = {}

    def having(self, column: str, value: str) -> list[Row]:
        """Returns the rows with this id in a column."""
        if column not in self._indexes:
            self._indexes[column] = defaultdict(list)
            for row in self.rows:
                self._indexes[column][plain_id(row.text(column) or "")].append(row)
        return self._indexes[column].get(plain_id(value), [])

    def date_reader(self, column: str) -> Callable[[str], date]:
        """In a column of dates such as 03/04/2025, any that is unambiguous settles the order for all."""
        if column not in self._date_readers:
            self._date_readers[column] = parse_dates(filter(None, (row.text(column) for row in self.rows)))
        return self._date_readers[column]


Books = dict[str, Table]


def plain_id(text: str) -> str:
    """Drops leading zeros, since an id that travels as a JSON number loses them."""
    return text.lstrip("0")


def from_json(reply: str) -> Books:
    """Reads a hook's reply. A command may print other lines before one line of JSON."""
    for text in (reply, reply.strip().rpartition("\n")[2]):
        try:
            whole = json.loads(text, parse_float=Decimal)
        except (ValueError, RecursionError):
            continue
        if isinstance(whole, dict):
            tables = {name.lower(): rows for name, rows in whole.items() if rows is not None}
            _refuse_misspelt(tables)
            return {name: _json_table(name, tables[name]) for name in COLUMNS if name in tables}
    raise HookError(
        f"--books must answer with a JSON object that has any of the tables {', '.join(COLUMNS)}. "
        f"It answered {quoted(reply.strip())}."
    )


def from_folder(folder: Path) -> Books:
    try:
        files = {path.stem.lower(): path for path in folder.iterdir() if path.suffix.lower() == ".csv"}
        _refuse_misspelt(files)
        return {name: _csv_table(name, files[name]) for name in COLUMNS if name in files}
    except (InputError, OSError) as error:
        raise HookError(f"--books could not be read: {error}") from None


def _refuse_misspelt(names: Iterable[str]) -> None:
    given = set(names)
    for name in sorted(given - set(COLUMNS)):
        if hint := nearest(name, set(COLUMNS) - given):
            raise HookError(f"--books gave a table {quoted(name)}, which is not one of the five.{hint}")


def _json_table(name: str, rows: Any) -> Table:
    if not isinstance(rows, list) or not all(isinstance(row, dict) for row in rows):
        raise HookError(f'--books must give "{name}" as a list of objects, one for each row.')
    rows = [{key.lower(): value for key, value in row.items()} for row in rows]
    if rows:
        _check_columns(name, {key for row in rows for key in row})
    return Table((f'row {number} of "{name}"', row) for number, row in enumerate(rows, 1))


def _csv_table(name: str, path: Path) -> Table:
    """Some exporters write no header for a query that has no rows, so an empty file is an empty table."""
    if not read_text(path, LONGEST_BOOKS_BYTES).strip():
        return Table([])
    table = read_table(path, *COLUMNS[name])
    _check_columns(name, {*table.columns, *table.unknown})
    return Table((f"{path.name}, line {row.line}", row.cells) for row in table)


def _check_columns(name: str, given: set[str]) -> None:
    required, optional = COLUMNS[name]
    spare = given - {*required, *optional}
    for column in required:
        # A column of nulls may be left out, but not if another column may be the same one misnamed.
        if column not in given and (column not in MAY_BE_LEFT_OUT or spare):
            raise HookError(f'--books gave the table "{name}" without the column "{column}".')
    if name == "usage" and not given.intersection(optional):
        raise HookError('--books gave the table "usage" with neither a "meter" nor an "account" column.')


def _number(text: str) -> Decimal:
    try:
        number = Decimal(text)
    except InvalidOperation:
        number = Decimal("NaN")
    if not number.is_finite() or abs(number.adjusted()) > 99:
        raise ValueError(f"{quoted(text)} is not a number such as 1234.56.")
    return number
