"""Holds a YAML file, or the same data from Python or JSON, and finds the line of any part of it."""

import os
from collections.abc import Mapping
from datetime import date, time
from decimal import Decimal
from enum import Enum
from functools import lru_cache
from numbers import Number
from typing import Any, Self, TypeVar, overload

from pydantic import BaseModel, ConfigDict, TypeAdapter, ValidationError

from ebtsim.files.problems import InputError, Place, Problem
from ebtsim.files.pydantic_errors import explain, trail
from ebtsim.files.text import TEXT_LIMIT_BYTES, StrPath, read_text, too_large
from ebtsim.files.yaml_text import DEPTH_LIMIT, TOO_DEEP, Where, YamlText

__all__ = ["Document", "Strict", "Where"]

T = TypeVar("T")


class Strict(BaseModel):
    """The base of every file format: an unknown key is an error."""

    model_config = ConfigDict(extra="forbid", frozen=True)


class Document:
    """Parsed data, made only of str, None, list and dict. Do not change it: YAML aliases share one value."""

    def __init__(self, data: Any, name: str, text: YamlText | None = None) -> None:
        self.data = data
        self.name = name
        self._text = text

    @classmethod
    def read(cls, path: StrPath) -> Self:
        return cls.parse(read_text(path), str(path))

    @classmethod
    def parse(cls, text: str, name: str) -> Self:
        if len(text) > TEXT_LIMIT_BYTES:
            raise too_large(name, TEXT_LIMIT_BYTES)
        source = YamlText(text, name)
        return cls(source.load(), name, source)

    @classmethod
    def of(cls, data: object, name: str) -> Self:
        return cls(_as_written(data, name, ()), name)

    def place(self, where: Where, key: bool = False) -> Place:
        """Returns the place of the value at `where`, or of its key, or else of its nearest parent."""
        return self._text.place(where, key) if self._text else _place_without_lines(self.name, where)

    def error(self, where: Where, message: str, key: bool = False) -> InputError:
        return InputError(Problem(message, self.place(where, key)))

    @overload
    def validate(self, shape: type[T], where: Where = ()) -> T: ...
    @overload
    def validate(self, shape: object, where: Where = ()) -> Any: ...
    def validate(self, shape: object, where: Where = ()) -> Any:
        """Converts the data at `where` to a type that pydantic knows, or raises InputError with each fault."""
        data: Any = self.data
        for part in where:
            try:
                data = None if isinstance(data, str) else data[part]
            except (LookupError, TypeError):
                data = None
        try:
            return _adapter(shape).validate_python(data)
        except ValidationError as error:
            faults = explain(error, shape, data, where)
        problems = [Problem(fault.message, self.place(fault.where, fault.at_key)) for fault in faults]
        problems.sort(key=lambda problem: (problem.place and problem.place.line) or 0)
        raise InputError(*dict.fromkeys(problems))


@lru_cache(maxsize=256)
def _adapter(shape: Any) -> TypeAdapter[Any]:
    return TypeAdapter(shape)


def _place_without_lines(name: str, where: Where) -> Place:
    return Place(f"{name}, at {trail(where)}" if where else name)


def _as_written(value: object, name: str, where: Where) -> Any:
    """Converts a Python value to what it would be, had it come from a YAML file."""
    if len(where) > DEPTH_LIMIT:
        raise InputError(Problem(TOO_DEEP, _place_without_lines(name, where[:3])))
    match value:
        case Enum():
            return _as_written(value.value, name, where)
        case None:
            return None
        case str() if value.isascii() or not any("\ud800" <= letter <= "\udfff" for letter in value):
            return value
        case str():
            message = "this text holds half of a surrogate pair, which is not a character"
        case bool():
            return "true" if value else "false"
        case float():
            return format(Decimal(str(value)), "f").removesuffix(".0")
        case Number() | os.PathLike():
            return str(value)
        case date() | time():
            return value.isoformat()
        case list() | tuple():
            return [_as_written(item, name, (*where, index)) for index, item in enumerate(value)]
        case Mapping():
            keys = [str(_as_written(key, name, where)) for key in value]
            if len(set(keys)) == len(keys):
                pairs = zip(keys, value.values(), strict=True)
                return {key: _as_written(item, name, (*where, key)) for key, item in pairs}
            message = "a key is given twice, as text and as a number"
        case _:
            message = f"expected text, a number, a date, a list or a mapping, got a {type(value).__name__}"
    raise InputError(Problem(message, _place_without_lines(name, where)))
