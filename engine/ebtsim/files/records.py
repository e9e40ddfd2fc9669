"""The records of a CSV file or a worksheet, each with its line. Nothing here knows about headers."""

import copy
import csv
import io
import re
import zipfile
from collections.abc import Iterator, Sequence
from datetime import date, datetime, time
from decimal import Decimal
from itertools import islice
from pathlib import Path
from typing import Protocol, Self, TextIO

from ebtsim.files.problems import InputError, Place, Problem
from ebtsim.files.text import StrPath, encoding_of, opened

DELIMITERS = (",", ";", "\t", "|")
LINE_LIMIT = 2**20
WORKBOOK_LIMIT_BYTES = 2**30

_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*\s*', re.IGNORECASE)


class Records(Protocol):
    path: str

    def __iter__(self) -> Iterator[tuple[int, list[str]]]: ...

    def place(self, line: int, cells: Sequence[str], index: int | None = None) -> Place: ...


class CsvRecords:
    """Streams a CSV file, afresh each time it is iterated. A blank line is a record with no cells.

    The delimiter is the one that a first line such as `sep=;` declares, or else a comma.
    With `padded`, spaces may come between a delimiter and an opening quote.
    """

    def __init__(self, path: StrPath, padded: bool = False) -> None:
        self.path = str(path)
        self._padded = padded
        with opened(path) as file:
            if not file.seekable():
                raise InputError(Problem("this is a pipe. Save it as a file first.", Place(self.path)))
            self.encoding = encoding_of(file, self.path)
        with self.open() as text:
            declared = _DECLARED.fullmatch(text.readline(LINE_LIMIT))
        self.declared = declared is not None
        self.delimiter = declared[1] if declared else ","
        self._cursor: tuple[int, int] = (1, 0)

    def split_by(self, delimiter: str) -> Self:
        other = copy.copy(self)
        other.delimiter = delimiter
        return other

    def open(self) -> TextIO:
        return Path(self.path).open(encoding=self.encoding, newline="")

    def lines(self) -> Iterator[str]:
        """Each line, with its own ending."""
        with self.open() as text:
            number = 0
            while line := text.readline(LINE_LIMIT):
                number += 1
                if len(line) == LINE_LIMIT:
                    message = f"this line is longer than the limit of {LINE_LIMIT:,} characters"
                    raise InputError(Problem(message, Place(self.path, number)))
                yield line

    def __iter__(self) -> Iterator[tuple[int, list[str]]]:
        skipped = int(self.declared)
        lines = islice(self.lines(), skipped, None)
        reader = csv.reader(lines, delimiter=self.delimiter, strict=True, skipinitialspace=self._padded)
        line = 1 + skipped
        try:
            for cells in reader:
                yield line, cells
                line = reader.line_num + 1 + skipped
        except csv.Error as error:
            raise InputError(self._broken(line, reader.line_num + skipped, str(error))) from None

    def _broken(self, line: int, last_line: int, cause: str) -> Problem:
        source = self._source(line)
        spans = self._spans(source)
        start, end = spans[-1]
        if last_line > line or "end of data" in cause:
            message = "this quote is never closed"
        elif "limit" in cause:
            message = f"a cell is longer than the limit of {csv.field_size_limit():,} characters"
            start, end = max(spans, key=lambda span: span[1] - span[0])
        else:
            message = 'text follows a closing quote. Write a quote inside quotes as "".'
            stray = re.compile(r' *"(?:[^"]|"")*+".')
            start, end = next((span for span in spans if stray.match(source, *span)), (start, end))
        return Problem(message, Place(self.path, line, start + 1, end - start, source))

    def place(self, line: int, cells: Sequence[str], index: int | None = None) -> Place:
        """One cell of the record that starts on `line`, or the whole record."""
        source = self._source(line)
        spans = self._spans(source)
        if index is None or index >= len(spans):
            return Place(self.path, line, source=source)
        start, end = spans[index]
        return Place(self.path, line, start + 1, max(1, end - start), source)

    def _source(self, line: int) -> str:
        """Reads on from the last line that was asked for, so that a fault in every row stays linear."""
        at, position = self._cursor if self._cursor[0] <= line else (1, 0)
        with self.open() as text:
            text.seek(position)
            for _ in range(line - at):
                text.readline()
            self._cursor = (line, text.tell())
            return text.readline(LINE_LIMIT).rstrip("\r\n")

    def _spans(self, source: str) -> list[tuple[int, int]]:
        padding = " *" if self._padded else ""
        cell = re.compile(rf'(?:{padding}"(?:[^"]|"")*+"?)?[^{re.escape(self.delimiter)}]*')
        spans: list[tuple[int, int]] = []
        start = 0
        while start <= len(source) and (found := cell.match(source, start)):
            spans.append(found.span())
            start = found.end() + 1
        return spans


class SheetRecords:
    """One worksheet, with each cell as the text that the sheet shows. A line is the sheet's row number."""

    def __init__(self, path: str, rows: Sequence[Sequence[object]]) -> None:
        self.path = path
        self._rows = rows

    def __iter__(self) -> Iterator[tuple[int, list[str]]]:
        for line, row in enumerate(self._rows, 1):
            yield line, [cell if type(cell) is str else _cell_text(cell) for cell in row]

    def place(self, line: int, cells: Sequence[str], index: int | None = None) -> Place:
        shown = [" ".join(cell.splitlines()) for cell in cells]
        source = " | ".join(shown)
        if index is None or index >= len(shown):
            return Place(self.path, line, source=source)
        start = sum(len(cell) + 3 for cell in shown[:index])
        return Place(self.path, line, start + 1, max(1, len(shown[index])), source)


def is_workbook(path: StrPath) -> bool:
    """Goes by the content, since a CSV is often named .xls, and a workbook now and then .csv."""
    with opened(path) as file:
        return file.read(4) in (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def sheets(path: StrPath) -> Iterator[SheetRecords]:
    """A workbook's sheets in order, the hidden ones last."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

    with opened(path) as file:
        content = io.BytesIO(file.read(WORKBOOK_LIMIT_BYTES))
    try:
        if zipfile.is_zipfile(content):
            with zipfile.ZipFile(content) as archive:
                if sum(part.file_size for part in archive.infolist()) > WORKBOOK_LIMIT_BYTES:
                    message = f"the workbook unpacks to more than the limit of {WORKBOOK_LIMIT_BYTES:,} bytes"
                    raise InputError(Problem(f"{message}. Save it as CSV.", Place(str(path))))
        content.seek(0)
        workbook = CalamineWorkbook.from_filelike(content)
        for about in sorted(workbook.sheets_metadata, key=lambda s: s.visible != SheetVisibleEnum.Visible):
            sheet = workbook.get_sheet_by_name(about.name)
            yield SheetRecords(str(path), sheet.to_python(skip_empty_area=False))
    except (CalamineError, zipfile.BadZipFile) as error:
        message = f"this cannot be read as a workbook ({error}). Save it as XLSX or CSV, with no password."
        raise InputError(Problem(message, Place(str(path)))) from None


def _cell_text(cell: object) -> str:
    match cell:
        case bool():
            return "true" if cell else "false"
        case float() if cell.is_integer():
            return str(int(cell))
        case float():
            # A spreadsheet shows 15 digits, and the rest is binary noise.
            return format(Decimal(f"{cell:.15g}"), "f")
        case datetime():
            return cell.date().isoformat() if cell.time() == time() else cell.isoformat(" ", "seconds")
        case date() | time():
            return cell.isoformat()
    return str(cell)
