"""What is wrong with an input, where, and how that is shown."""

import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches

PROBLEMS_SHOWN = 20
PROBLEMS_KEPT = 100
"""Wording and placing a fault can cost a pass over the file, so a reader stops at this many."""
SOURCE_SHOWN = 120


@dataclass(frozen=True, slots=True)
class Place:
    """A stretch of one line. Lines and columns count from 1, and `source` is the line's text."""

    path: str
    line: int | None = None
    column: int | None = None
    width: int = 1
    source: str | None = None

    def __str__(self) -> str:
        return self.path if self.line is None else f"{self.path}:{self.line}"


@dataclass(frozen=True, slots=True)
class Problem:
    message: str
    place: Place | None = None
    detail: str = ""

    def __str__(self) -> str:
        lines = [f"{self.place}: {self.message}", *_excerpt(self.place)] if self.place else [self.message]
        lines += [f"  {line}" for line in self.detail.splitlines()]
        return "\n".join(_printable(line) for line in lines)


class InputError(ValueError):
    """An input that cannot be used, with everything that was found wrong."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        shown = [str(problem) for problem in self.problems[:PROBLEMS_SHOWN]]
        if len(self.problems) > PROBLEMS_SHOWN:
            shown.append(f"... and {len(self.problems) - PROBLEMS_SHOWN:,} more")
        return "\n".join(shown)


def nearest(word: str, choices: Iterable[str]) -> str:
    """A sentence to append to a message, naming the choice that `word` is probably a slip for."""
    by_spelling = {choice.casefold(): choice for choice in choices if choice != word}
    close = get_close_matches(word[:SOURCE_SHOWN].casefold(), by_spelling, n=1)
    return f' Did you mean "{by_spelling[close[0]]}"?' if close else ""


def counted(count: int, noun: str) -> str:
    """As in "1 fault" and "2,000 faults"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def quoted(text: str, most: int = 60) -> str:
    """A user's text as a message may show it: short, and on one line."""
    shown = text if len(text) <= most else text[:most] + "..."
    return '"' + shown.replace("\r", "\\r").replace("\n", "\\n") + '"'


def _excerpt(place: Place) -> list[str]:
    if place.source is None or place.line is None:
        return []
    start = (place.column or 1) - 1
    left = max(0, start - SOURCE_SHOWN // 3) if start + min(place.width, 20) > SOURCE_SHOWN else 0
    right = left + SOURCE_SHOWN
    before = ("..." if left else "") + place.source[left:start]
    after = place.source[start:right] + ("..." if len(place.source) > right else "")
    number = f"{place.line:>5}"
    lines = [f"{number} | {before}{after}".replace("\t", " ")]
    if place.column is not None:
        marked = place.source[start : min(start + place.width, right)]
        lines.append(f"{' ' * len(number)} | {' ' * _cells(before)}{'^' * max(1, _cells(marked))}")
    return lines


def _cells(text: str) -> int:
    """How wide a terminal draws the text: a Chinese character takes two cells."""
    return sum(
        2 if unicodedata.east_asian_width(letter) in "WF" else 1
        for letter in text
        if not unicodedata.combining(letter)
    )


def _printable(text: str) -> str:
    """Keeps a file's control characters from driving the terminal."""
    if text.isprintable():
        return text
    return "".join(
        "\ufffd" if letter not in "\n\t" and unicodedata.category(letter) in ("Cc", "Cs") else letter
        for letter in text
    )
