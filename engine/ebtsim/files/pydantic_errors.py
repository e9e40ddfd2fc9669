"""Turns pydantic's errors into sentences about the file.

pydantic locates an error by a path that mixes the file's keys with labels for the members of unions, and
reports a failed union once for each member. Here the labels are told from the keys, and only the member that
the writer most likely meant is reported.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from types import UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from pydantic import BaseModel, ValidationError

from ebtsim.files.problems import PROBLEMS_KEPT, nearest, quoted
from ebtsim.files.yaml_text import Where

_KINDS = {
    "a mapping": ("model_type", "dict_type", "mapping_type", "model_attributes_type", "dataclass_type"),
    "a list": ("list_type", "tuple_type", "set_type", "frozen_set_type", "iterable_type"),
    "text": ("string_type", "path_type"),
    "a whole number": ("int_type", "int_parsing", "int_parsing_size", "int_from_float"),
    "a number": ("float_type", "float_parsing", "decimal_type", "decimal_parsing", "finite_number"),
    "true or false": ("bool_type", "bool_parsing"),
    "a date": ("date_type", "datetime_type"),
    "nothing": ("none_required",),
}
_EXPECTED = {error: kind for kind, errors in _KINDS.items() for error in errors}
_CHOICES_SHOWN = 15


@dataclass(frozen=True)
class Fault:
    where: Where
    message: str
    at_key: bool = False


@dataclass(frozen=True)
class _Error:
    details: Mapping[str, Any]
    steps: tuple[tuple[str | int, bool], ...]  # each part of pydantic's path, and whether the file has it
    expected: tuple[str, ...]  # set when the value is of the wrong kind altogether
    choices: tuple[str, ...]

    @property
    def where(self) -> Where:
        return tuple(part for part, in_file in self.steps if in_file)


def trail(where: Where) -> str:
    """Writes a path through the data, such as consumers[0].postcode."""
    return "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in where).removeprefix(".")


def explain(failure: ValidationError, shape: object, data: Any, base: Where) -> list[Fault]:
    errors = _likeliest([_located(details, data) for details in failure.errors(include_url=False)], 0)
    del errors[PROBLEMS_KEPT:]
    faults = [_fault(error, shape, data, base) for error in errors]
    # A misspelt key is one fault, not an unknown key and a missing one.
    meant = {(fault.where[:-1], fault.message.rpartition("Did you mean ")[2]) for fault in faults}
    return [
        fault
        for error, fault in zip(errors, faults, strict=True)
        if error.details["type"] != "missing"
        or (fault.where, quoted(str(error.details["loc"][-1])) + "?") not in meant
    ]


def _located(details: Mapping[str, Any], data: Any) -> _Error:
    path = details["loc"][:-1] if details["type"] == "missing" else details["loc"]
    _, in_file = max(_walks(path, data, details["input"]), key=lambda walk: (walk[0], sum(walk[1]), walk[1]))
    context = details.get("ctx", {})
    choices: tuple[str, ...] = ()
    if details["type"] in ("literal_error", "enum", "union_tag_invalid"):
        listed = context.get("expected") or context["expected_tags"]
        choices = tuple(a or b or c for a, b, c in re.findall(r"""'([^']+)'|"([^"]+)"|(-?\d+)""", listed))
    expected = (_EXPECTED[details["type"]],) if details["type"] in _EXPECTED else ()
    return _Error(details, tuple(zip(path, in_file, strict=True)), expected, choices)


def _walks(path: Where, data: Any, culprit: Any) -> Iterator[tuple[bool, tuple[bool, ...]]]:
    """Yields each way to follow some of the path through the data, and whether it ends at the faulty value."""
    if not path:
        yield data is culprit, ()
        return
    part = path[0]
    if part == "[key]":
        yield True, (False,) * len(path)
        return
    in_list = isinstance(data, list) and isinstance(part, int) and part < len(data)
    if in_list or (isinstance(data, dict) and part in data):
        for found, rest in _walks(path[1:], data[part], culprit):
            yield found, (True, *rest)
    if not in_list:
        for found, rest in _walks(path[1:], data, culprit):
            yield found, (False, *rest)


def _likeliest(errors: list[_Error], depth: int) -> list[_Error]:
    """Keeps one member of each union. The errors share their first `depth` steps."""
    kept = [error for error in errors if len(error.steps) == depth]
    branches = defaultdict(list)
    for error in errors:
        if len(error.steps) > depth:
            branches[error.steps[depth]].append(error)
    members = []
    for (part, in_file), branch in branches.items():
        if in_file or part == "[key]":
            kept += _likeliest(branch, depth + 1)
        else:
            members.append(_likeliest(branch, depth + 1))
    if not members:
        return kept
    here = sum(in_file for _, in_file in members[0][0].steps[:depth])
    fitting = [m for m in members if len(m[0].where) > here or not (m[0].expected or m[0].choices)]
    if fitting:
        return kept + min(fitting, key=lambda member: _misfit(member, here))
    expected = tuple(dict.fromkeys(kind for member in members for kind in member[0].expected))
    choices = tuple(dict.fromkeys(choice for member in members for choice in member[0].choices))
    return [*kept, replace(members[0][0], expected=expected, choices=choices)]


def _misfit(member: list[_Error], here: int) -> tuple[int, int]:
    """Scores how badly a union's member fits the data. Wrong keys count for more than wrong values."""
    own_keys = (("missing", here), ("extra_forbidden", here + 1))
    return sum((error.details["type"], len(error.where)) in own_keys for error in member), len(member)


def _fault(error: _Error, shape: object, data: Any, base: Where) -> Fault:
    details, where = error.details, base + error.where
    kind, value, context = details["type"], details["input"], details.get("ctx", {})
    at_key = "[key]" in details["loc"]
    if kind == "missing":
        absent = details["loc"][-1]
        what = f"item {absent + 1}" if isinstance(absent, int) else f"the key {quoted(absent)}"
        return Fault(where, f"{what} is missing")
    if kind in ("extra_forbidden", "unexpected_keyword_argument"):
        key = str(details["loc"][-1])
        return Fault(where, f"unknown key {quoted(key)}.{_key_hint(key, shape, data, error)}", at_key=True)
    if kind == "union_tag_not_found":
        return Fault(where, f"the key {context['discriminator']} is missing".replace("'", '"'))
    if kind == "union_tag_invalid":
        where, value = (*where, context["discriminator"].strip("'")), context["tag"]
    if kind in ("value_error", "assertion_error"):
        return Fault(where, str(context["error"]), at_key)
    subject = f"{where[-1]}: " if where and isinstance(where[-1], str) and not at_key else ""
    if error.expected or error.choices:
        wanted = _either([*map(quoted, error.choices), *error.expected])
        hint = nearest(value, error.choices) if isinstance(value, str) else ""
        return Fault(where, f"{subject}expected {wanted}, got {_shown(value)}.{hint}", at_key)
    said = re.sub(r"^(Input|String|Value|List|Tuple|Dictionary) | after validation", "", details["msg"])
    got = f", got {_shown(value)}" if said.startswith("should") and isinstance(value, str) else ""
    return Fault(where, f"{subject}{said}{got}", at_key)


def _either(words: Sequence[str]) -> str:
    if len(words) > _CHOICES_SHOWN:
        words = [*words[:_CHOICES_SHOWN], f"one of {len(words) - _CHOICES_SHOWN} others"]
    return " or ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def _shown(value: object) -> str:
    if isinstance(value, dict | list | tuple):
        return "a mapping" if isinstance(value, dict) else "a list"
    return "nothing" if value is None else quoted(str(value))


def _key_hint(key: str, shape: object, data: Any, error: _Error) -> str:
    for part in error.where[:-1]:
        data = data[part]
    given = set(data) if isinstance(data, dict) else set()
    candidates = [keys for keys in _keys_at(shape, error.where[:-1]) if key not in keys]
    if not candidates:
        return ""
    keys = max(candidates, key=lambda keys: (len(given.intersection(keys)), bool(nearest(key, keys))))
    unused = [name for name in keys if name not in given]
    return nearest(key, unused) or f" The keys here are: {', '.join(keys)}."


def _keys_at(shape: Any, where: Where) -> Iterator[list[str]]:
    """Yields the keys of each model that the type allows at `where`."""
    origin, arguments = get_origin(shape), get_args(shape)
    if origin is Annotated:
        yield from _keys_at(arguments[0], where)
    elif origin in (Union, UnionType):
        for member in arguments:
            yield from _keys_at(member, where)
    elif origin is not None and where:
        for member in arguments:
            yield from _keys_at(member, where[1:])
    elif origin is None and isinstance(shape, type) and issubclass(shape, BaseModel):
        fields = {field.alias or name: field for name, field in shape.model_fields.items()}
        if not where:
            yield list(fields)
        elif where[0] in fields:
            yield from _keys_at(fields[str(where[0])].annotation, where[1:])
