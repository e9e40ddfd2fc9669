"""Reads an exchange file's JSON form into records, and writes it. Numbers keep their digits both ways."""

import json
import re
from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache
from typing import Any

from ebtsim.eiep.exchange import Exchange, Origin, Record
from ebtsim.eiep.json_text import JsonText, Number
from ebtsim.eiep.layouts import Field, Kind, Layout, layouts
from ebtsim.files import InputError, Place, Problem, nearest
from ebtsim.files.problems import quoted

_Pairs = tuple[tuple[str, Any], ...]
_Path = tuple[int, ...]

_JSON_NUMBER = re.compile(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?")
_EXPONENT = re.compile(r"-?[0-9.]+[eE][+-]?0*[0-9]{1,2}")
_NOT_TEXT = re.compile("[\0\ud800-\udfff]")


def read_json(text: str, path: str) -> Exchange:
    source = JsonText(text, path)
    try:
        root = source.load()
    except InputError as error:
        return _broken(text, path, error)

    def locate(origin: Origin, kind: Kind | None, position: int | None) -> Place:
        assert isinstance(origin, tuple)
        found = source.find(origin)
        if kind and position is not None:
            named = (m for m in source.members(found.start) if kind.spellings.get(m.key.upper()) == position)
            found = next(named, found)
        return source.span(found.start, found.end)

    layout = _recognise(root, path)
    exchange = Exchange(path, layout, "json", locate)
    exchange.header = _record(exchange, layout.records[0], root, ())
    return exchange


def _broken(text: str, path: str, error: InputError) -> Exchange:
    """Reports bad JSON as a finding if the file names its protocol, and otherwise raises the error."""
    named = re.search(r'"FileType"\s*:\s*"(\w+)"', text, re.IGNORECASE)
    problem = error.problems[0]
    for layout in layouts():
        if named and named[1].upper() == layout.file_type:
            exchange = Exchange(path, layout, "json", lambda *_: problem.place or Place(path))
            exchange.report_at("syntax", f"Nothing can be read, because {problem.message}.", ())
            exchange.whole = False
            return exchange
    raise error


def _recognise(root: Any, path: str) -> Layout:
    top = {key.upper(): value for key, value in root} if isinstance(root, tuple) else {}
    file_type = str(top.get("FILETYPE")).strip().upper()
    for layout in layouts():
        if layout.file_type == file_type or ("RETAILERS" in top and "Retailers" in layout.lists["HDR"]):
            return layout
    known = ", ".join(f"{layout.file_type} ({layout.name})" for layout in layouts())
    message = f'this is not an exchange file: expected an object whose "FileType" is one of {known}'
    raise InputError(Problem(message, Place(path)))


def _record(exchange: Exchange, kind: Kind, pairs: _Pairs, path: _Path) -> Record:
    record = Record(kind, [""] * len(kind.fields), path)
    if kind.parent:
        exchange.records.append(record)
    lists = exchange.layout.lists[kind.tag]
    seen: set[int | str] = set()
    for index, (key, value) in enumerate(pairs):
        meant: int | str | None = kind.spellings.get(key.upper())
        if meant is None:
            meant = next((name for name in lists if name.upper() == key.upper()), None)
        if meant is None:
            message = f"{quoted(key)} is not a key of a {kind.name}.{nearest(key, [*kind.positions, *lists])}"
            exchange.report_at("extra-field", message, (*path, index), kind)
        elif meant in seen:
            exchange.report_at("extra-field", f"{quoted(key)} is given twice.", (*path, index), kind)
        elif isinstance(meant, int):
            record.values[meant] = _cell(exchange, record, kind.fields[meant], value)
        elif value is not None:
            _children(exchange, record, meant, value, (*path, index))
        if meant is not None:
            seen.add(meant)
    return record


def _children(exchange: Exchange, parent: Record, name: str, items: Any, path: _Path) -> None:
    kinds = exchange.layout.lists[parent.kind.tag][name]
    if not isinstance(items, list) or not all(isinstance(item, tuple) for item in items):
        exchange.report_at("json-shape", f'"{name}" must be a list of objects.', path, kinds[0])
        exchange.whole = False
        return
    for index, pairs in enumerate(items):
        if kind := _kind(kinds, pairs):
            parent.adopt(_record(exchange, kind, pairs, (*path, index)))
        else:
            codes = ", ".join(kind.fields[0].codes[0] for kind in kinds)
            exchange.report_at("record-type", f"This is not one of {codes}.", (*path, index), kinds[0], 0)
            exchange.unread += 1


def _kind(kinds: list[Kind], pairs: _Pairs) -> Kind | None:
    """Finds a record's kind by the code in its first field or, where that is null, by its keys."""
    if len(kinds) == 1:
        return kinds[0]
    given = {key.upper(): value for key, value in pairs}
    if code := str(given.get(kinds[0].fields[0].key.upper()) or "").strip().upper():
        return next((kind for kind in kinds if code in kind.fields[0].codes), None)
    return max(kinds, key=lambda kind: (len(given.keys() & kind.spellings), not kind.fields[0].required))


def _cell(exchange: Exchange, record: Record, field: Field, value: Any) -> str:
    """Returns a JSON value as the text that a CSV field would hold."""
    if value is None:
        return ""
    text = _joined(field, value) if field.many and isinstance(value, list) else _scalar(value)
    if text is None:
        message = f"Expected {_wanted(field)}, with nothing that a CSV field cannot hold."
        exchange.report("json-shape", message, record, field.key)
        record.faulty += (field.key,)
        return ""
    if field.many:
        is_plain_pair = field.type == "pair" and any(isinstance(item, str) for item in value)
        misfit = field.many == "list" and (is_plain_pair or not isinstance(value, list))
    elif field.is_numeric:
        misfit = not isinstance(value, Number) and bool(_JSON_NUMBER.fullmatch(text))
    else:
        misfit = isinstance(value, Number)
    if misfit and text:
        exchange.report("json-type", f"This should be {_wanted(field)}.", record, field.key)
    return text


def _wanted(field: Field) -> str:
    if field.many:
        return 'a list such as [["UN", 24]]' if field.type == "pair" else "a list of words without spaces"
    return "a number" if field.is_numeric else "text in quotes"


def _scalar(value: Any) -> str | None:
    if isinstance(value, Number):
        return format(Decimal(value), "f") if _EXPONENT.fullmatch(value) else str(value)
    return value if isinstance(value, str) and not _NOT_TEXT.search(value) else None


def _joined(field: Field, items: list[Any]) -> str | None:
    words = []
    for item in items:
        is_pair = field.type == "pair" and isinstance(item, list) and len(item) == 2
        parts = [_scalar(part) or "" for part in (item if is_pair else [item])]
        if any(len(part.split()) != 1 for part in parts):
            return None
        words.append("-".join(part.strip() for part in parts))
    return " ".join(words)


def write_json(layout: Layout, header: Record) -> str:
    return "".join(_object(layout, header, "")) + "\n"


def _object(layout: Layout, record: Record, indent: str) -> Iterator[str]:
    """Writes a record: over several lines if it holds other records, and otherwise on one."""
    members = [
        f'"{field.key}": {_written(field, field.carried(value))}'
        for field, value in zip(record.kind.fields, record.values, strict=True)
        if field.carried(value)
    ]
    if not record.children and indent:
        yield f"{indent}{{{', '.join(members)}}}"
        return
    yield f"{indent}{{" + ",".join(f"\n{indent}  {member}" for member in members)
    comma = "," if members else ""
    for name in layout.lists[record.kind.tag]:
        if children := [child for child in record.children or () if child.kind.list == name]:
            yield f'{comma}\n{indent}  "{name}": ['
            for index, child in enumerate(children):
                yield ",\n" if index else "\n"
                yield from _object(layout, child, indent + "    ")
            yield f"\n{indent}  ]"
            comma = ","
    yield f"\n{indent}}}"


def _written(field: Field, value: str) -> str:
    if field.many:
        return f"[{', '.join(map(_pair if field.type == 'pair' else _string, value.split()))}]"
    return _number(value) if field.is_numeric else _string(value)


def _pair(word: str) -> str:
    code, _, hours = word.partition("-")
    return f"[{_string(code)}, {_number(hours)}]" if code and hours else _string(word)


def _number(text: str) -> str:
    """Writes a number as JSON. One written as 07 or .5 stays text, since JSON has no such numbers."""
    return text if _JSON_NUMBER.fullmatch(text) else _string(text)


@lru_cache(maxsize=4096)
def _string(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)
