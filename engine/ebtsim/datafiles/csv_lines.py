"""A CSV's lines, each of which knows its place."""

import codecs
import csv
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ebtsim.files import InputError, Place, Problem

LINE_LIMIT = 100_000


class Line(NamedTuple):
    path: str
    number: int
    text: str

    def cells(self, delimiter: str = ",") -> list[str]:
        try:
            return [cell.strip() for cell in next(csv.reader([self.text.strip(" ")], delimiter=delimiter))]
        except csv.Error:
            raise InputError(self.problem("this is not a row of CSV: it holds a control character")) from None

    def problem(self, message: str, cell: int | None = None, delimiter: str = ",") -> Problem:
        """A problem with this line, or with one of its cells, counted from 0."""
        parts = self.text.split(delimiter)
        if cell is None or cell >= len(parts):
            return Problem(message, Place(self.path, self.number, 1, len(self.text), self.text))
        column = sum(len(part) + 1 for part in parts[:cell]) + 1
        return Problem(message, Place(self.path, self.number, column, len(parts[cell]) or 1, self.text))


def decoded(blocks: Iterable[bytes]) -> Iterator[str]:
    """The manual asks for ASCII. A stray byte shows as U+FFFD, and fails the cell that it is in."""
    return codecs.iterdecode(blocks, "utf-8-sig", errors="replace")


def in_blocks(text: str, size: int = 1 << 16) -> Iterator[str]:
    return (text[start : start + size] for start in range(0, len(text), size))


def lines_of(blocks: Iterable[str], path: str, first_number: int = 1) -> Iterator[Line]:
    """The lines that hold anything, whichever way they end."""
    for number, text in enumerate(_split(blocks, path, first_number), first_number):
        if text.strip(" \t,;"):
            yield Line(path, number, text)


def _split(blocks: Iterable[str], path: str, number: int) -> Iterator[str]:
    rest = ""
    for block in blocks:
        text = rest + block
        held = "\r" if text.endswith("\r") else ""  # its line feed may open the next block
        *whole, rest = text.removesuffix(held).replace("\r\n", "\n").replace("\r", "\n").split("\n")
        if len(rest) > LINE_LIMIT:
            place = Place(path, number + len(whole))
            raise InputError(
                Problem(f"this line is longer than the limit of {LINE_LIMIT:,} characters", place)
            )
        number += len(whole)
        rest += held
        yield from whole
    yield rest.removesuffix("\r")
