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
"""By element name: its text, the fields within it, or for a repeated element a list of either."""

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
    name: str
    repeats: bool
    children: tuple["Element", ...]
    length: int | None
    values: tuple[str, ...]
    form: str | None
    optional: bool

    @staticmethod
    def of(layout: Layout, fields: Mapping[str, FieldRow]) -> "Element":
        def build(written: str, content: Content | None = None, above: tuple[str, ...] = ()) -> Element:
            name = written.removesuffix("*")
            if name in above[1:]:
                raise InputError(Problem(f"in the rules, the element {name} of {layout.id} holds itself"))
            content = content or layout.fields.get(name) or fields.get(name) or Content()
            children = tuple(build(child, above=(*above, name)) for child in content.elements)
            return Element(
                name,
                name != written,
                children,
                content.length,
                content.values,
                content.form,
                content.optional,
            )

        return build(layout.root, Content(elements=layout.elements))

    def walk(self) -> Iterator["Element"]:
        yield self
        for child in self.children:
            yield from child.walk()

    def faults(self, fields: Fields) -> list[Fault]:
        """What is wrong with the values of this element's children, at any depth."""
        found = []
        for child in self.children:
            for value in fields[child.name] if child.repeats else (fields[child.name],):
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
            rule, text = "field-length", f"has {len(value)} characters, and may have {self.length}"
        else:
            return None
        return Fault(rule, self.name, value, f"{self.name} {text}.")

    def declaration(self) -> str:
        """The element's line in a DTD."""
        if self.form == "any":
            return f"<!ELEMENT {self.name} ANY>"
        names = ", ".join(f"{child.name}*" if child.repeats else child.name for child in self.children)
        return f"<!ELEMENT {self.name} ({names or '#PCDATA'})>"


def read_time(text: str) -> datetime | None:
    return _time_of(text) if _TIME.fullmatch(text) else None


@lru_cache(maxsize=1024)
def _time_of(digits: str) -> datetime | None:
    """A time is read once to check it and again to use it, and most requests ask for the same few days."""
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
