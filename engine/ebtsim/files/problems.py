"""Describes a fault in an input, and prints it with its file, its line and a caret."""

import re
import unicodedata
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from difflib import get_close_matches

PROBLEMS_SHOWN = 20
PROBLEMS_KEPT = 100
"""Wording and placing a fault can cost a pass over the file, so a reader stops at this many."""
REPEATS_SHOWN = 4
"""A fault that occurs more often than this is shown once, with a count."""
LINES_LISTED = 10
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
        problems = without_repeats(self.problems)
        shown = [str(problem) for problem in problems[:PROBLEMS_SHOWN]]
        if len(problems) > PROBLEMS_SHOWN:
            shown.append(f"... and {len(problems) - PROBLEMS_SHOWN:,} more")
        return "\n".join(shown)


@dataclass
class _Repeats:
    first: list[Problem] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    count: int = 0


class RowFaults:
    """Collects the faults in a table's rows, so that one which recurs is reported once, with its count.

    Only the first few of each kind are worded and placed, so a reader can afford to go through every row.
    """

    def __init__(self) -> None:
        self._kinds: dict[Hashable, _Repeats] = {}

    def __len__(self) -> int:
        """Returns the number of different kinds of fault."""
        return len(self._kinds)

    def add(self, kind: Hashable, line: int, describe: Callable[[], Problem]) -> None:
        """Counts one fault. `kind` is equal for faults that are alike, such as a column with an error's type."""
        repeats = self._kinds.setdefault(kind, _Repeats())
        repeats.count += 1
        if len(repeats.first) < REPEATS_SHOWN:
            repeats.first.append(describe())
        if len(repeats.lines) <= LINES_LISTED:
            repeats.lines.append(line)

    def problems(self, complete: bool = True) -> list[Problem]:
        """Returns the faults, by kind. `complete` is False if the reader stopped before the end of the file."""
        found = []
        for repeats in self._kinds.values():
            if repeats.count <= REPEATS_SHOWN:
                found += repeats.first
                continue
            first, others = repeats.first[0], repeats.count - 1
            lines = ", ".join(map(str, repeats.lines[1:])) + (", ..." if others > LINES_LISTED else ".")
            count = f"The same fault occurs {'' if complete else 'at least '}{others:,} more times, on lines {lines}"
            found.append(replace(first, detail=f"{first.detail}\n{count}".lstrip()))
        return found


def without_repeats(problems: Sequence[Problem]) -> list[Problem]:
    """Replaces each fault that recurs on many lines, with whatever value, by its first case and a count."""
    faults = RowFaults()
    for index, problem in enumerate(problems):
        line = problem.place.line if problem.place else None
        faults.add(_kind_of(problem) if line else index, line or 0, lambda: problem)  # noqa: B023 - called at once
    stopped_early = PROBLEMS_KEPT <= len(problems) <= PROBLEMS_KEPT + 2
    order = {(problem.message, problem.place): index for index, problem in enumerate(problems)}
    return sorted(
        faults.problems(not stopped_early), key=lambda problem: order[problem.message, problem.place]
    )


def _kind_of(problem: Problem) -> Hashable:
    """Returns what stays the same when a fault recurs: its message, less the faulty value and any numbers."""
    place, message = problem.place, problem.message
    assert place
    if place.source and place.column:
        value = place.source[place.column - 1 :][: place.width].strip("\"' ")
        message = message.replace(quoted(value), '""')
    return place.path, re.sub(r"[0-9]+", "0", message), re.sub(r"[0-9]+", "0", problem.detail)


def nearest(word: str, choices: Iterable[str]) -> str:
    """Returns ' Did you mean "X"?' for the choice that `word` is probably a slip for, or else empty text."""
    by_spelling = {choice.casefold(): choice for choice in choices if choice != word}
    close = get_close_matches(word[:SOURCE_SHOWN].casefold(), by_spelling, n=1)
    return f' Did you mean "{by_spelling[close[0]]}"?' if close else ""


def counted(count: int, noun: str) -> str:
    """Writes a count with its noun, as in "1 fault" and "2,000 faults"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def quoted(text: str, most: int = 60) -> str:
    """Quotes a user's text for an error message, cut short and on one line."""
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
    """Returns how wide a terminal draws the text. A Chinese character takes two cells."""
    return sum(
        2 if unicodedata.east_asian_width(letter) in "WF" else 1
        for letter in text
        if not unicodedata.combining(letter)
    )


def _printable(text: str) -> str:
    """Replaces control characters, so that a file's content cannot drive the terminal."""
    if text.isprintable():
        return text
    return "".join(
        "\ufffd" if letter not in "\n\t" and unicodedata.category(letter) in ("Cc", "Cs") else letter
        for letter in text
    )
