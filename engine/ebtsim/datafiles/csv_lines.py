"""Splits a CSV file into numbered lines, and stops early in one that is mostly filler."""

import codecs
import csv
from collections.abc import Iterable, Iterator
from operator import methodcaller
from typing import NamedTuple

from ebtsim.files import InputError, Place, Problem

LINE_LIMIT = 100_000
EMPTY_LINES_LIMIT = 2_000_000
"""How many more empty lines than others a file may have. A spreadsheet can save a million after the data."""
EMPTY_CHARACTERS_LIMIT = 64_000_000

_content = methodcaller("strip", " \t,;")


class Line(NamedTuple):
    path: str
    number: int
    text: str

    def cells(self, delimiter: str = ",") -> list[str]:
        if '"' not in self.text and "\0" not in self.text:
            return [cell.strip() for cell in self.text.split(delimiter)]
        try:
            return [cell.strip() for cell in next(csv.reader([self.text.strip(" ")], delimiter=delimiter))]
        except csv.Error:
            raise InputError(
                self.problem("this is not a row of CSV, because it holds a control character.")
            ) from None

    def problem(self, message: str, cell: int | None = None, delimiter: str = ",") -> Problem:
        """Returns a problem with this line, or with one of its cells, counted from 0."""
        parts = self.text.split(delimiter)
        if cell is None or cell >= len(parts):
            return Problem(message, Place(self.path, self.number, 1, len(self.text), self.text))
        column = sum(len(part) + 1 for part in parts[:cell]) + 1
        return Problem(message, Place(self.path, self.number, column, len(parts[cell]) or 1, self.text))


def decoded(blocks: Iterable[bytes]) -> Iterator[str]:
    """Decodes UTF-8. A stray byte becomes U+FFFD, which then fails the cell that it is in."""
    return codecs.iterdecode(blocks, "utf-8-sig", errors="replace")


def in_blocks(text: str, size: int = 1 << 16) -> Iterator[str]:
    return (text[start : start + size] for start in range(0, len(text), size))


def lines_of(blocks: Iterable[str], path: str, first_number: int = 1) -> Iterator[Line]:
    """Yields the lines that hold more than spaces and separators. A line may end in CR, LF or both."""
    empty_lines = empty_characters = 0
    for start, texts in _split(blocks, path, first_number):
        filled = any(map(_content, texts))
        lines = [Line(path, *line) for line in enumerate(texts, start) if _content(line[1])] if filled else []
        if len(lines) < len(texts):
            empty_lines += len(texts) - 2 * len(lines)
            empty_characters += sum(map(len, texts)) - sum(len(line.text) for line in lines)
        if empty_lines > EMPTY_LINES_LIMIT or empty_characters > EMPTY_CHARACTERS_LIMIT:
            message = (
                f"the file has more empty lines than the limit of {EMPTY_LINES_LIMIT:,}, or more than "
                f"{EMPTY_CHARACTERS_LIMIT:,} spaces and separators in them. Remove the empty lines."
            )
            raise InputError(Problem(message, Place(path, start)))
        yield from lines


def limited(lines: Iterable[Line], most_lines: int, what: str) -> Iterator[Line]:
    """Yields the lines, and refuses more than `most_lines`, or more than 100 characters for each of those."""
    characters = 0
    for count, line in enumerate(lines, 1):
        characters += len(line.text)
        if count > most_lines or characters > most_lines * 100:
            limits = f"{most_lines:,} lines or {most_lines * 100:,} characters"
            raise InputError(line.problem(f"{what} is past the limit of {limits}."))
        yield line


def _split(blocks: Iterable[str], path: str, number: int) -> Iterator[tuple[int, list[str]]]:
    """Yields the whole lines of each block, with the number of the first."""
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
        yield number, whole
        number += len(whole)
        rest += held
    yield number, [rest.removesuffix("\r")]
