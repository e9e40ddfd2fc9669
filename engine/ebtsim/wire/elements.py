"""A message's tree of elements, and what each may hold."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date, datetime
from functools import lru_cache
from typing import Any, NamedTuple

from ebtsim.files import SINGAPORE, InputError, Problem
from ebtsim.rulebook.rows import Content, FieldRow, Layout

Fields = dict[str, Any]
"""A message's content, by element name. Each value is text or more fields, or a list of those if it repeats."""

_DAY = re.compile(r"[0-9]{8}")
_TIME = re.compile(r"[0-9]{8}([01][0-9]|2[0-3])[0-9]{4}")


class Fault(NamedTuple):
    """A way in which a message breaks its definition. `rule` is an id in rules/validations.yaml."""

    rule: str
    element: str
    value: str
    text: str
    line: int | None = None
    column: int | None = None


@dataclass(frozen=True, slots=True)
class Element:
    """An element of a message, with its children and the limits on its value."""

    name: str
    repeats: bool
    children: tuple["Element", ...]
    length: int | None
    values: tuple[str, ...]
    form: str | None
    optional: bool
    room: int
    """The length up to which any text passes. It is 0 if the element has any other limit, or repeats."""

    @staticmethod
    def of(layout: Layout, fields: Mapping[str, FieldRow]) -> "Element":
        def build(written: str, content: Content | None = None, above: tuple[str, ...] = ()) -> Element:
            name = written.removesuffix("*")
            if name in above[1:]:
                raise InputError(Problem(f"in the rules, the element {name} of {layout.id} holds itself"))
            content = content or layout.fields.get(name) or fields.get(name) or Content()
            children = tuple(build(child, above=(*above, name)) for child in content.elements)
            plain = name == written and not (children or content.values or content.form)
            return Element(
                name,
                name != written,
                children,
                content.length,
                content.values,
                content.form,
                content.optional,
                (content.length or 0) if plain else 0,
            )

        return build(layout.root, Content(elements=layout.elements))

    def walk(self) -> Iterator["Element"]:
        yield self
        for child in self.children:
            yield from child.walk()

    def faults(self, fields: Fields) -> list[Fault]:
        """Returns what is wrong with the values of this element's children, at any depth."""
        found = []
        for child in self.children:
            given = fields[child.name]
            if given and len(given) <= child.room and not given.isspace():
                continue  # This is the usual case, and is decided without a call.
            for value in given if child.repeats else (given,):
                if child.children:
                    found += child.faults(value)
                elif fault := child.fault(value):
                    found.append(fault)
        return found

    def fault(self, value: str) -> Fault | None:
        if not value or value.isspace():
            if self.optional:
                return None
            rule, text = "mandatory", "is empty, and must hold a value"
        elif self.values and value not in self.values:
            allowed = " or ".join([*self.values, "nothing"] if self.optional else self.values)
            rule, text = "field-value", f"must be {allowed}"
        elif self.form == "time" and read_time(value) is None:
            rule, text = (
                "field-form",
                "must be a real date and time as yyyymmddhhmmss, such as 20250311000000",
            )
        elif self.form == "day" and read_day(value) is None:
            rule, text = "field-form", "must be a real date as yyyymmdd, such as 20250311"
        elif self.form == "digits" and not (value.isascii() and value.isdigit()):
            rule, text = "field-form", "must be digits"
        elif self.length is not None and len(value) > self.length:
            rule, text = "field-length", f"has {len(value)} characters, and may have at most {self.length}"
        else:
            return None
        return Fault(rule, self.name, value, f"{self.name} {text}.")

    def declaration(self) -> str:
        """Returns the element's line in a DTD."""
        if self.form == "any":
            return f"<!ELEMENT {self.name} ANY>"
        names = ", ".join(f"{child.name}*" if child.repeats else child.name for child in self.children)
        return f"<!ELEMENT {self.name} ({names or '#PCDATA'})>"


def read_time(text: str) -> datetime | None:
    return _time_of(text) if len(text) == len("yyyymmddhhmmss") else None


@lru_cache(maxsize=1024)
def _time_of(digits: str) -> datetime | None:
    """Cached, because each time is read twice, and most requests ask for the same few days."""
    if not _TIME.fullmatch(digits):
        return None
    try:
        return datetime.fromisoformat(f"{digits[:8]}T{digits[8:]}").replace(tzinfo=SINGAPORE)
    except ValueError:
        return None


def read_day(text: str) -> date | None:
    try:
        return date.fromisoformat(text) if _DAY.fullmatch(text) else None
    except ValueError:
        return None


def write_time(moment: datetime) -> str:
    day = (moment.year * 100 + moment.month) * 100 + moment.day
    return str(((day * 100 + moment.hour) * 100 + moment.minute) * 100 + moment.second).zfill(14)
