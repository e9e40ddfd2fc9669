"""Reads the records of a CSV file, each with its line number. Headers are the business of `tables`."""

import copy
import csv
import re
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import Protocol, Self, TextIO

from ebtsim.files.problems import InputError, Place, Problem
from ebtsim.files.text import StrPath, encoding_of, opened

DELIMITERS = (",", ";", "\t", "|")
LINE_LIMIT = 2**20

_QUOTED_CELL = re.compile(r'"(?:[^"]|"")*+"')
_DECLARED = re.compile(r'"?sep=([^"\r\n ])"?[,;\t]*+\s*', re.IGNORECASE)


class Records(Protocol):
    path: str

    def __iter__(self) -> Iterator[tuple[int, list[str]]]: ...

    def place(self, line: int, cells: Sequence[str], index: int | None = None) -> Place: ...


class CsvRecords:
    """Streams a CSV file, afresh each time it is iterated. A blank line is a record with no cells.

    The delimiter is the one that a first line such as `sep=;` declares, or else a comma.
    With `padded`, spaces may come between a quoted cell and its delimiters.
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
        self._skipped = int(self.declared)
        self._cursor: tuple[int, int] = (1, 0)

    def split_by(self, delimiter: str) -> Self:
        other = copy.copy(self)
        other.delimiter = delimiter
        return other

    def after(self, line: int) -> Self:
        other = copy.copy(self)
        other._skipped = line
        return other

    def open(self) -> TextIO:
        return Path(self.path).open(encoding=self.encoding, newline="")

    def _lines(self) -> Iterator[str]:
        """Yields each line with its own ending, and refuses one that is too long."""
        with self.open() as text:
            number = 0
            while line := text.readline(LINE_LIMIT):
                number += 1
                if len(line) == LINE_LIMIT:
                    message = f"this line is longer than the limit of {LINE_LIMIT:,} characters"
                    raise InputError(Problem(message, Place(self.path, number)))
                yield line

    def __iter__(self) -> Iterator[tuple[int, list[str]]]:
        lines = islice(self._lines(), self._skipped, None)
        reader = csv.reader(lines, delimiter=self.delimiter, strict=True, skipinitialspace=self._padded)
        line = first = self._skipped + 1
        while True:
            try:
                for cells in reader:
                    yield line, cells
                    line = first + reader.line_num
                return
            except csv.Error as error:
                last_line = self._skipped + reader.line_num
                mended = (
                    self._padded and line == last_line and "expected after" in str(error) and self._mend(line)
                )
                if not mended:
                    raise InputError(self._broken(line, last_line, str(error))) from None
            yield line, mended
            line += 1

    def bare_quotes(self) -> Iterator[tuple[int, int]]:
        """Yields the line and index of each cell that holds a quote without being in quotes.

        RFC 4180 forbids that, but `csv` reads it as text. The file must be readable otherwise.
        """
        line, index, in_quotes = 1, 0, False
        for number, text in enumerate(self._lines(), 1):
            if '"' not in text:
                continue
            if not in_quotes:
                line, index = number, 0
            # A quoted cell that runs on from the line before is scanned as if it began here.
            source = ('"' if in_quotes else "") + text
            for start, end in self._spans(source):
                is_quoted = source.startswith('"', start)
                in_quotes = is_quoted and not _QUOTED_CELL.match(source, start)
                if not is_quoted and '"' in source[start:end]:
                    yield line, index
                index += not in_quotes

    def _mend(self, line: int) -> list[str]:
        """Returns the cells of a line whose only fault is spaces after closing quotes, which `csv` cannot skip."""
        source = self._source(line)
        trimmed = self.delimiter.join(source[start:end].strip(" ") for start, end in self._spans(source))
        try:
            return next(csv.reader([trimmed], delimiter=self.delimiter, strict=True))
        except csv.Error:
            return []

    def _broken(self, line: int, last_line: int, cause: str) -> Problem:
        source = self._source(line)
        spans = self._spans(source)
        start, end = spans[-1]
        if last_line > line or "end of data" in cause:
            message = "this quote is never closed. End the cell with a quote, or remove this one."
        elif "limit" in cause:
            message = f"a cell is longer than the limit of {csv.field_size_limit():,} characters"
            start, end = max(spans, key=lambda span: span[1] - span[0])
        else:
            message = 'text follows a closing quote. Write a quote inside quotes as "".'
            stray = re.compile(r' *"(?:[^"]|"")*+".')
            start, end = next((span for span in spans if stray.match(source, *span)), (start, end))
        return Problem(message, Place(self.path, line, start + 1, end - start, source))

    def place(self, line: int, cells: Sequence[str], index: int | None = None) -> Place:
        """Returns the place of one cell of the record that starts on `line`, or of the whole record."""
        source = self._source(line)
        spans = self._spans(source)
        if index is None or index >= len(spans):
            return Place(self.path, line, source=source)
        start, end = spans[index]
        return Place(self.path, line, start + 1, max(1, end - start), source)

    def _source(self, line: int) -> str:
        """Returns one line's text. It reads on from the last line asked for, so a fault in every row stays cheap."""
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


def is_workbook(path: StrPath) -> bool:
    """Tells a workbook by its content, since a CSV is often named .xls, and a workbook now and then .csv."""
    with opened(path) as file:
        return file.read(4) in (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
