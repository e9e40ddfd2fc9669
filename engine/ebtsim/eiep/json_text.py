"""Parses JSON so that numbers keep their digits, and any value's line can be found afterwards."""

import json
import re
from bisect import bisect_right
from functools import cached_property
from typing import Any, NamedTuple

from ebtsim.files import InputError, Place, Problem


class Number(str):
    """A number as it was written."""

    __slots__ = ()


class Member(NamedTuple):
    key: str
    start: int
    end: int


# An object becomes a tuple of pairs, so that a key that is given twice is not lost.
_DECODER = json.JSONDecoder(
    object_pairs_hook=tuple, parse_float=Number, parse_int=Number, parse_constant=Number
)
_BETWEEN = re.compile(r"[\s,:]*")


class JsonText:
    def __init__(self, text: str, path: str) -> None:
        self._text = text
        self._path = path
        self._members: dict[int, list[Member]] = {}
        self._sources: dict[int, str] = {}

    def load(self) -> Any:
        try:
            return _DECODER.decode(self._text)
        except json.JSONDecodeError as error:
            cause = error.msg.removesuffix(" at").removesuffix(" starting")
            message = f"this is not valid JSON: {cause[0].lower()}{cause[1:]}"
            raise InputError(Problem(message, self.span(error.pos, error.pos))) from None
        except RecursionError:
            message = "this JSON is nested far deeper than any exchange file"
            raise InputError(Problem(message, Place(self._path))) from None

    def find(self, path: tuple[int, ...]) -> Member:
        """Finds a value by its position in each object or list around it, from the outermost."""
        member = Member("", len(self._text) - len(self._text.lstrip()), 0)
        for position in path:
            member = self.members(member.start)[position]
        return member

    def members(self, start: int) -> list[Member]:
        """Lists what the object or list at `start` holds. Each is scanned once, however often it is asked for."""
        if start not in self._members:
            text, members = self._text, []
            at = self._skip(start + 1)
            while text[at] not in "]}":
                key = ""
                if text[start] == "{":
                    key, at = _DECODER.raw_decode(text, at)
                    at = self._skip(at)
                end = _DECODER.raw_decode(text, at)[1]
                members.append(Member(key, at, end))
                at = self._skip(end)
            self._members[start] = members
        return self._members[start]

    def _skip(self, at: int) -> int:
        between = _BETWEEN.match(self._text, at)
        return between.end() if between else at

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(found.end() for found in re.finditer("\n", self._text)), len(self._text) + 1]

    def span(self, start: int, end: int) -> Place:
        line = bisect_right(self._line_starts, start)
        first, last = self._line_starts[line - 1], self._line_starts[line] - 1
        if line not in self._sources:  # a whole file may be one line, which must not be copied each time
            self._sources[line] = self._text[first:last]
        return Place(self._path, line, start - first + 1, max(1, min(end, last) - start), self._sources[line])
