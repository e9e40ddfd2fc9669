"""Reads an exchange file's CSV form into records, and writes it."""

import csv
import io
import sys
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from ebtsim.eiep.exchange import Exchange, Origin, Record
from ebtsim.eiep.layouts import Field, Kind, Layout, layouts
from ebtsim.eiep.structure import with_header
from ebtsim.files import InputError, Place, Problem, nearest
from ebtsim.files.csv_reader import DELIMITERS, CsvRecords
from ebtsim.files.problems import quoted

_KNOWN_WITHIN_ROWS = 50


def read_csv(rows: CsvRecords) -> Exchange:
    layout, rows = _recognise(rows)

    def locate(origin: Origin, _: Kind | None, position: int | None) -> Place:
        assert isinstance(origin, int)
        return rows.place(origin, (), None if position is None else position + 1)

    exchange = Exchange(rows.path, layout, "csv", locate)
    if rows.delimiter != ",":
        separator = "tabs" if rows.delimiter == "\t" else quoted(rows.delimiter)
        exchange.report_at("delimiter", f"The fields are separated by {separator}, not by commas.", 1)
    elif rows.declared:
        exchange.report_at("delimiter", "This line is for a spreadsheet, and is not a record.", 1)
    reader = _Reader(exchange)
    try:
        for line, cells in rows:
            reader.take(line, cells)
    except InputError as error:
        broken = error.problems[0]
        message = f"Nothing from here on can be read: {broken.message.rstrip('.')}."
        exchange.report_at("syntax", message, broken.place.line if broken.place else None)
        exchange.whole = False
    else:
        _report_bare_quotes(exchange, rows)
    if exchange.header is None and exchange.whole:
        exchange.report_at("record-order", "The file has no HDR record.", exchange.records[0].origin)
    return exchange


def _report_bare_quotes(exchange: Exchange, rows: CsvRecords) -> None:
    rule = "bare-quote" if exchange.has_rule("bare-quote") else "stray-quote"
    message = (
        "This has a quote but does not start with one. Put the field in quotes, and double each quote in it."
    )
    kinds: dict[Origin, Kind] = {}
    for line, index in rows.bare_quotes():
        kinds = kinds or {record.origin: record.kind for record in with_header(exchange)}
        if line in kinds and index:
            exchange.report_at(rule, message, line, kinds[line], index - 1)


def _recognise(rows: CsvRecords) -> tuple[Layout, CsvRecords]:
    """Finds the protocol and the separator, by the header's file type or, if that is no help, by the records."""
    doubt = Problem("this is not an EIEP8, EIEP12 or EIEP14A file: no HDR record names one", Place(rows.path))
    guess = None
    for delimiter in [rows.delimiter] if rows.declared else DELIMITERS:
        split = rows.split_by(delimiter)
        try:
            for line, cells in islice(split, _KNOWN_WITHIN_ROWS):
                words = [cell.strip().upper() for cell in cells]
                if words[:1] == ["HDR"] and len(words) > 1:
                    if named := [layout for layout in layouts() if layout.file_type == words[1]]:
                        return named[0], split
                    known = ", ".join(f"{layout.file_type} ({layout.name})" for layout in layouts())
                    message = f"the file type {quoted(cells[1])} is not one of {known}"
                    doubt = Problem(message, split.place(line, cells, 1))
                elif guess is None and (fitting := [one for one in layouts() if _fits(one, words)]):
                    guess = fitting[0], split
        except InputError as error:
            if delimiter == rows.delimiter:
                doubt = error.problems[0]
    if guess is None:
        raise InputError(doubt)
    return guess


def _fits(layout: Layout, words: list[str]) -> bool:
    """Whether a row has the tag, the width and the codes of one of the layout's records."""
    return any(
        len(words) > len(kind.fields) >= 3
        and not any(words[len(kind.fields) + 1 :])
        and all(
            word in field.codes
            for field, word in zip(kind.fields, words[1:], strict=False)
            if field.codes and field.required
        )
        and any(field.required == "always" for field in kind.fields)
        for kind in layout.by_tag.get(words[0] if words else "", ())
    )


class _Reader:
    """Makes rows into records, each under the latest record that can contain it."""

    def __init__(self, exchange: Exchange) -> None:
        self._exchange = exchange
        self._layout = exchange.layout
        self._open: list[Record] = []
        self._previous: Record | None = None

    def take(self, line: int, cells: list[str]) -> None:
        tag = cells[0].strip().upper() if cells else ""
        if not tag and not "".join(cells).strip():
            self._exchange.report_at("blank-row", "This row is blank. It is skipped, and not counted.", line)
        elif kind := self._kind(line, tag, cells):
            record = Record(kind, self._values(line, kind, cells), line)
            if kind.parent is None:
                self._take_header(record)
            else:
                self._nest(record)
        elif self._exchange.header:
            self._exchange.unread += 1

    def _kind(self, line: int, tag: str, cells: list[str]) -> Kind | None:
        kinds = self._layout.by_tag.get(tag)
        if kinds is None:
            hint = nearest(tag, self._layout.by_tag) or f" The types are {', '.join(self._layout.by_tag)}."
            message = f"{quoted(cells[0])} is not a record type.{hint}"
            self._exchange.report_at("record-type", message, line, None, -1)
            return None
        if len(kinds) == 1:
            return kinds[0]
        code = cells[1].strip().upper() if len(cells) > 1 else ""
        for kind in kinds:
            if code in kind.fields[0].codes:
                return kind
        if not code:
            return _by_width([kind for kind in kinds if not kind.fields[0].required], cells)
        codes = ", ".join(kind.fields[0].codes[0] for kind in kinds)
        self._exchange.report_at(
            "record-type", f"{quoted(cells[1])} is not one of {codes}.", line, kinds[0], 0
        )
        return None

    def _values(self, line: int, kind: Kind, cells: list[str]) -> list[str]:
        width = len(kind.fields)
        # Most values recur, and sharing them halves the memory that a large file takes.
        values = list(map(sys.intern, cells[1 : width + 1]))
        if len(cells) == width + 1:
            return values
        report = self._exchange.report_at
        count = f"This {kind.name} record has {len(cells)} fields, not {width + 1}"
        if absent := kind.fields[len(values) :]:
            if not any(field.required in ("always", "in-csv") for field in absent):
                report(
                    "short-record",
                    f"This field is missing. {count}. Write a comma for each empty field.",
                    line,
                    kind,
                    len(values),
                )
            return values + [""] * len(absent)
        if "".join(cells[width + 1 :]).strip():
            report("extra-field", f"{count}. Put text that holds a comma in quotes.", line, kind, width)
        else:
            report("trailing-commas", f"{count}. The spare ones are empty.", line, kind, width)
        return values

    def _take_header(self, header: Record) -> None:
        exchange = self._exchange
        if exchange.header:
            message = f"A file has one header, and this one's is on line {exchange.header.origin}."
            exchange.report("record-order", message, header)
            if exchange.layout.counts["csv"] == "lines":
                exchange.unread += 1
            return
        if exchange.records:
            exchange.report("record-order", "The header must be the first record.", header)
        exchange.header = header
        header.children = [record for record in exchange.records if record.kind.parent == "HDR"]

    def _nest(self, record: Record) -> None:
        exchange, kind = self._exchange, record.kind
        exchange.records.append(record)
        depth = len(self._open)
        while depth and self._open[depth - 1].kind.tag != kind.parent:
            depth -= 1
        if depth:
            parent, previous = self._open[depth - 1], self._previous
            parent.adopt(record)
            if previous and previous.kind.parent == "RETAILER" != kind.parent and previous is not parent:
                message = f"This is read as part of the {parent.kind.name} on line {parent.origin}."
                exchange.report("record-apart", f"{message} Move it up to there.", record)
        elif kind.parent != "HDR":
            exchange.report("record-order", f"This {kind.tag} record is not under a {kind.parent}.", record)
            follows_its_like = self._open and self._open[-1].kind is kind
            depth = len(self._open) - 1 if follows_its_like else len(self._open)
        elif exchange.header:
            exchange.header.adopt(record)
        if self._layout.lists[kind.tag]:
            self._open[depth:] = [record]
        self._previous = record


def _by_width(kinds: list[Kind], cells: list[str]) -> Kind:
    """Returns the narrowest kind of record that holds the cells. EIEP8 allows a record not to name its kind."""
    width = len(cells) - 1
    with suppress(ValueError):
        width = max(position for position, cell in enumerate(cells) if position and cell.strip())
    return next((kind for kind in kinds if len(kind.fields) >= width), kinds[-1])


def write_csv(layout: Layout, header: Record) -> str:
    out = io.StringIO()
    csv.writer(out, lineterminator="\r\n").writerows(_rows(layout, header))
    return out.getvalue()


def _rows(layout: Layout, record: Record) -> Iterator[list[str]]:
    yield [record.kind.tag, *map(Field.carried, record.kind.fields, record.values)]
    for name in layout.lists[record.kind.tag]:
        for child in record.children or ():
            if child.kind.list == name:
                yield from _rows(layout, child)
