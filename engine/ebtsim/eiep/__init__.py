"""New Zealand's exchange files EIEP8, EIEP12 and EIEP14A: checks them, and converts them.

Either form is read into the same records, whose fields are text as CSV would have them. So each rule is
written once, and a conversion never does arithmetic on a rate.
"""

import re
from dataclasses import dataclass
from pathlib import Path

from ebtsim.eiep import eiep8, eiep12, eiep14a, structure
from ebtsim.eiep.csv_form import read_csv, write_csv
from ebtsim.eiep.exchange import Exchange, Finding, Record
from ebtsim.eiep.json_form import read_json, write_json
from ebtsim.eiep.layouts import Form, rules
from ebtsim.eiep.names import check_name
from ebtsim.files import InputError, Place, Problem, read_text
from ebtsim.files.csv_reader import CsvRecords
from ebtsim.files.tables import as_text
from ebtsim.files.text import StrPath, too_large

__all__ = ["Conversion", "Finding", "Report", "check", "convert"]

LIMIT_BYTES = 512 * 2**20

_JSON = re.compile(r'\A\s*[{[]|"FileType"\s*:')
_OWN_RULES = {"EIEP8": eiep8.check, "EIEP12": eiep12.check, "EIEP14A": eiep14a.check}


@dataclass(frozen=True)
class Report:
    """The result of a check. `records` leaves out the header. `name_checked` is False for a working name."""

    path: str
    protocol: str
    form: Form
    records: int
    name_checked: bool
    findings: tuple[Finding, ...]

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity == "error"]

    @property
    def warnings(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity == "warning"]

    @property
    def passed(self) -> bool:
        return not self.errors


@dataclass(frozen=True)
class Conversion:
    """The converted file, and the report on the original. CSV text has CRLF line ends."""

    text: str
    report: Report


def check(path: StrPath, name: str | None = None) -> Report:
    """Finds every fault in a file. `name` is the one that it will be sent under, if that is not its own.

    Raises InputError if the file cannot be read, or is of none of the three protocols.
    """
    exchange = _read(path)
    _check(exchange, exchange.form)
    name_checked = check_name(exchange, Path(path).name if name is None else name, insist=name is not None)
    return _report(exchange, name_checked)


def convert(path: StrPath, to: Form) -> Conversion:
    """Converts a file to CSV or JSON, faulty values included. Raises InputError if anything would be lost."""
    if to not in ("csv", "json"):
        raise ValueError(f'to must be "csv" or "json", not {to!r}')
    exchange = _read(path)
    if to == "csv" and exchange.form == "json" and exchange.header:
        _fill_header(exchange, exchange.header)
    _check(exchange, to)
    if to == "csv":
        _note_formulas(exchange)
    report = _report(exchange, name_checked=False)
    losses = [finding.problem() for finding in report.errors if rules()[finding.rule].loses]
    if losses or exchange.header is None:
        raise InputError(Problem("converting this file would lose part of it", Place(str(path))), *losses)
    write = write_csv if to == "csv" else write_json
    return Conversion(write(exchange.layout, _header_for(exchange, exchange.header, to)), report)


def _read(path: StrPath) -> Exchange:
    if Path(path).is_file() and Path(path).stat().st_size > LIMIT_BYTES:
        raise too_large(str(path), LIMIT_BYTES)
    rows = CsvRecords(path)
    with rows.open() as text:
        is_json = _JSON.search(text.read(4096))
    exchange = read_json(read_text(path, LIMIT_BYTES), str(path)) if is_json else read_csv(rows)
    if rows.encoding == "cp1252":
        exchange.report_at("encoding", "The file is not UTF-8. It is read as Windows-1252.")
    elif rows.encoding == "utf-8-sig":
        message = "The file starts with a byte order mark, which a recipient may take as part of the header."
        exchange.report_at("byte-order-mark", message)
    elif rows.encoding != "utf-8":
        exchange.report_at("byte-order-mark", f"The file is {rows.encoding[:6].upper()}. Save it as UTF-8.")
    return exchange


def _check(exchange: Exchange, form: Form) -> None:
    structure.check_fields(exchange, form)
    if exchange.whole:
        structure.check_contents(exchange)
        if exchange.header:
            structure.check_header(exchange, exchange.header)
        _OWN_RULES[exchange.layout.name](exchange)


def _note_formulas(exchange: Exchange) -> None:
    """Warns of text that a spreadsheet would run. Escaping it would change what the recipient gets."""
    for record in structure.with_header(exchange):
        for field, value in zip(record.kind.fields, record.values, strict=True):
            if value and as_text(value) != value:
                exchange.report("formula", "A spreadsheet would run this as a formula.", record, field.key)


def _fill_header(exchange: Exchange, header: Record) -> None:
    """Fills in the file type and the record count, which JSON may leave out but CSV must have."""
    known = {"FileType": exchange.layout.file_type, "RecordCount": str(structure.count(exchange, "json"))}
    for key, value in known.items():
        header.values[header.kind.positions[key]] = header.written(key) or value


def _header_for(exchange: Exchange, header: Record, to: Form) -> Record:
    """Returns the header to write. EIEP14A counts lines in CSV and tariffs in JSON, so its count is redone."""
    layout, positions = exchange.layout, header.kind.positions
    if layout.counts[to] != layout.counts[exchange.form]:
        header.values[positions["RecordCount"]] = str(structure.count(exchange, to))
    return header


def _report(exchange: Exchange, name_checked: bool) -> Report:
    name, records = exchange.layout.name, len(exchange.records)
    return Report(exchange.path, name, exchange.form, records, name_checked, exchange.findings())
