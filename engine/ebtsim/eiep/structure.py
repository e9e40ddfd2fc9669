"""Checks what every protocol's layout states: the fields, the mandatory records and the record count."""

from decimal import Decimal
from itertools import chain

from ebtsim.eiep.exchange import Exchange, Record
from ebtsim.eiep.layouts import Field, Form, rules
from ebtsim.eiep.values import breaches

_REMEMBERED_VALUES = 10_000


def check_fields(exchange: Exchange, form: Form) -> None:
    """Checks each field. `form` is how the file will be sent, since only CSV must have a whole header."""
    # Most values recur, so each field remembers those that passed.
    passed = {
        kind.name: [set[str]() if field.required else {""} for field in kind.fields]
        for kind in exchange.layout.records
    }
    for record in with_header(exchange):
        for field, value, known in zip(
            record.kind.fields, record.values, passed[record.kind.name], strict=True
        ):
            if value not in known and _passes(exchange, record, field, value, form) and value:
                if len(known) > _REMEMBERED_VALUES:
                    known.intersection_update({""})
                known.add(value)


def _passes(exchange: Exchange, record: Record, field: Field, value: str, form: Form) -> bool:
    found = list(breaches(field, value))
    if not value.strip() and _is_required(record, field, form) and record.sound(field.key):
        found = [("mandatory", "This must be filled" + (" in CSV." if field.required == "in-csv" else "."))]
    for rule, message in found:
        exchange.report(rule, message, record, field.key)
        if rules()[rule].severity == "error":
            record.faulty += (field.key,)
    return not found


def _is_required(record: Record, field: Field, form: Form) -> bool:
    if field.required == "with-detail":
        return any(value.strip() for value in record.values[1:])
    return field.required == "always" or (field.required == "in-csv" and form == "csv")


def check_contents(exchange: Exchange) -> None:
    for record in with_header(exchange):
        for name in record.kind.needs:
            if not any(child.kind.list == name for child in record.children or ()):
                tag = exchange.layout.lists[record.kind.tag][name][0].tag
                whole = f"This {record.kind.name}" if record.kind.parent else "The file"
                wanted = f"one {tag} record" if exchange.form == "csv" else f'one entry in "{name}"'
                exchange.report("record-missing", f"{whole} needs at least {wanted}.", record)


def check_header(exchange: Exchange, header: Record) -> None:
    layout = exchange.layout
    if layout.versions and header["Version"] and header.sound("Version"):
        known = " and ".join(map(str, layout.versions))
        if int(Decimal(header["Version"])) not in layout.versions:
            message = f"The file is version {header['Version']}, but was checked by the layout of {known}."
            exchange.report("version", message, header, "Version")
    if header["RecordCount"] and header.sound("RecordCount"):
        counted = layout.counts[exchange.form]
        actual = count(exchange, exchange.form) + exchange.unread
        if int(header["RecordCount"]) != actual:
            what = "lines, with the header," if counted == "lines" else f"{counted} records"
            message = f"The header says {header['RecordCount']}, but the count of {what} is {actual}."
            exchange.report("record-count", message, header, "RecordCount")


def count(exchange: Exchange, form: Form) -> int:
    """Returns what the header's record count should be in the given form."""
    counted = exchange.layout.counts[form]
    if counted == "lines":
        return len(exchange.records) + 1
    return sum(record.kind.tag == counted for record in exchange.records)


def with_header(exchange: Exchange) -> "chain[Record]":
    return chain([exchange.header] if exchange.header else [], exchange.records)
