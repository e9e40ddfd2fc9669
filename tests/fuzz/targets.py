"""What must hold of each parser, whatever bytes it is given. A target raises if it does not.

No input can name a file outside its folder, or a host. XML is parsed with no DTD, entity or network, and
the two formats that name files lose every / and \\ first.
"""

import csv
import json
import warnings
import zipfile
import zlib
from collections import deque
from contextlib import suppress
from datetime import date, time, timedelta
from functools import cache

from lxml import etree

from ebtsim import InputError, Market, eiep
from ebtsim.bus.embedded.frames import VERSIONS, Parser, Refusal, write_frame
from ebtsim.datafiles import page, reader
from ebtsim.files.dates import parse_date, parse_dates, parse_moment, show_day
from ebtsim.files.tables import read_table
from ebtsim.market import Core, serialization
from ebtsim.marketfile import load_definition, market_document
from ebtsim.scenario import loader, runner
from ebtsim.scenario.dates import parse_when
from tests.support.data_files import codec, message, zipped

NEXT_MESSAGE = b"\n====\n"
SHEET = "xl/worksheets/sheet1.xml"
_NO_PATHS = bytes.maketrans(b"/\\", b"--")
_XML = etree.XMLParser(resolve_entities=False, load_dtd=False, no_network=True)


def frames(data, folder):
    """However a stream is cut up, it gives the same frames, and a frame that is written reads back."""
    for version in VERSIONS:
        whole, refused = _frames([data], version)
        for size in (1, 2 + len(data) % 7):
            pieces = [data[start : start + size] for start in range(0, len(data), size)]
            assert _frames(pieces, version) == (whole, refused)
    for frame in whole:
        plain = {name: value for name, value in frame.headers.items() if name.isalnum()}
        (again,), _ = _frames([write_frame(frame.command, plain, frame.body, "1.2")], "1.2", 4096)
        again.headers.pop("content-length", None)
        assert again == frame._replace(headers=plain)


def _frames(pieces, version, limit=200):
    parser, found = Parser(limit, limit), []
    parser.version = version
    try:
        for piece in pieces:
            parser.feed(piece)
            found += iter(parser.next_frame, None)
    except Refusal:
        return found, True
    return found, False


def messages(data, folder):
    """Each part is a sender, a type and a body, on lines of their own. Then all that is pending falls due."""
    market = Market(_standard())
    for number, part in enumerate(data.split(NEXT_MESSAGE)[:8]):
        sender, type, body = (*part.split(b"\n", 2), b"", b"")[:3]
        if (len(part) + number) % 2:
            body = _text(body)
        replies = market.receive(_text(sender), _text(type), body)
        assert replies or b"Acknowledgement" in part or market._core.step.transaction_id
        _can_be_sent(replies)
        for table, key, record in market._core.step.changes:
            key.encode()
            assert record is None or serialization.load(table, serialization.dump(table, record)) == record
    if len(data) % 4 == 0:  # costs as much as several messages
        _can_be_sent(market.advance(date(2025, 3, 25)))


@cache
def _standard():
    return load_definition(*market_document("standard"))


def _text(data):
    return data.decode("utf-8", "surrogateescape")


def _can_be_sent(replies):
    for reply in replies:
        etree.fromstring(reply.body.encode(), _XML)
        assert codec().parse(reply.type, reply.body).fault is None
        assert all(reason.rule and reason.clause and reason.text for reason in reply.reasons)
        if reply.type == "Validation Acknowledgement":
            assert ("<Result>fail<" in reply.body) == bool(reply.reasons)


def dates(data, folder):
    """Only ValueError. What is read is at +08:00, reads back, and is the same day alone and in a column."""
    text = _text(data)
    with suppress(ValueError):
        parse_when(text)
    moment, day = _or_none(parse_moment, text, time(10)), _or_none(parse_date, text)
    if moment:
        assert (moment.utcoffset(), moment.microsecond) == (timedelta(hours=8), 0)
        assert parse_moment(moment.isoformat(), time()) == moment
        assert sum(map(str.isdigit, text)) <= 80, "something was passed over unread"
    if day:
        assert parse_date(show_day(day)) == parse_dates([text])(text) == day
    if in_column := _or_none(parse_dates, text.split("\n")):
        for cell in text.split("\n"):
            alone = _or_none(parse_date, cell)
            assert _or_none(in_column, cell) == alone or alone is None


def _or_none(parse, *arguments):
    try:
        return parse(*arguments)
    except ValueError as error:
        assert type(error) is ValueError
        return None


def market_files(data, folder):
    """Only InputError. A market that loads can be stored, opened and moved on a day."""
    path = _saved(folder / "market.yaml", data.translate(_NO_PATHS))
    if definition := _unless_refused(lambda: load_definition(*market_document(path))):
        assert serialization.load("definition", serialization.dump("definition", definition)) == definition
        core, _ = Core.open(definition)
        if definition.population is None or definition.population.size < 100:
            deque(core.advance(core.now + timedelta(2)), maxlen=0)
            assert all(core.consumer(found.account) == found for found in core.consumers())


def scenarios(data, folder):
    """Only InputError. A scenario that loads passes or fails, and never breaks the simulator."""
    path = _saved(folder / "case.yaml", data.translate(_NO_PATHS))
    for scenario in (_unless_refused(lambda: loader.load(path)) or [])[:2]:
        if b"schedules" in data or b"population" in data:  # rightly slow over a long move
            _unless_refused(lambda run=scenario: runner.prepare([run], _OPTIONS))
        elif result := _unless_refused(lambda run=scenario: runner.run(run, _OPTIONS)):
            assert result.verdict != "broken", result.failure.problem
            str(result.failure and result.failure.problem).encode()


_OPTIONS = runner.Options()


def data_files(data, folder):
    """Only InputError. Rows are text, the page draws, and a file holds the same whether zipped or not."""
    path = _saved(folder / "data", data)
    if _share(data, 8) == 0:  # drawing costs as much as several readings
        _unless_refused(lambda: page.page(reader.open_file(path, codec())).encode())
    else:
        _unless_refused(lambda: _rows(reader.open_file(path, codec())))
    is_plain = (
        data.isascii() and (text := data.decode()).replace("\r\n", "").isprintable() and "]]>" not in text
    )
    if is_plain and _share(data, 8) == 1:
        plain, packed = (
            _unless_refused(lambda body=body: _rows(reader.open_message(body, "message", codec())))
            for body in (message(text), message(zipped(text.strip())))
        )
        assert plain == packed


def _rows(contents):
    rows = list(contents.rows)
    assert all(isinstance(cell, str) for row in rows for cell in row)
    "".join(map(str, contents.findings.faults + contents.findings.warnings)).encode()
    return rows


def exchange_files(data, folder):
    """Only InputError. A file that passes still does when converted, and converting it again changes nothing."""
    path = _saved(folder / "file", data)
    form = {0: "csv", 1: "json"}.get(_share(data, 4))
    if form is None:
        if report := _unless_refused(lambda: eiep.check(path)):
            "".join(str(finding.problem()) for finding in report.findings).encode()
    elif converted := _unless_refused(lambda: eiep.convert(path, form)):
        if form == "json":
            json.loads(converted.text, parse_int=str)
        if converted.report.passed and eiep.check(path).passed:
            again = eiep.convert(_saved(folder / "again", converted.text.encode()), form)
            assert (again.report.errors, again.text) == ([], converted.text)


def _share(data, shares):
    """Deals the inputs out among a target's costly checks, so that each input pays for only one of them."""
    return zlib.crc32(data) % shares


def tables(data, folder):
    """Only InputError. Every cell has a place, and the table reads the same once it is saved cleanly."""
    rows = _unless_refused(lambda: _cells(_saved(folder / "table", data)))
    # A row of titles is skipped as a repeated header, and ="x" loses a layer each time that it is read.
    if rows and all(row["account"].isdigit() and '="' not in "".join(row.values()) for row in rows):
        with (folder / "clean").open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, rows[0], quoting=csv.QUOTE_ALL)
            writer.writeheader()
            writer.writerows(rows)
        assert _cells(folder / "clean") == rows


def workbooks(data, folder):
    """Only InputError, whatever a workbook's sheet holds."""
    with zipfile.ZipFile(folder / "blank.xlsx") as blank, zipfile.ZipFile(folder / "book", "w") as book:
        for name in blank.namelist():
            book.writestr(name, data if name == SHEET else blank.read(name))
    _unless_refused(lambda: _cells(folder / "book"))


def _cells(path):
    rows = list(read_table(path, ["account", "name"], ["postcode"]))
    assert all(row.place(column).line == row.line for row in rows for column in row.cells)
    return [row.cells for row in rows]


def _saved(path, data):
    path.write_bytes(data)
    return path


def _unless_refused(work):
    try:
        with warnings.catch_warnings(action="ignore"):
            return work()
    except InputError as error:
        assert str(error).encode()
        return None


TARGETS = {
    target.__name__.replace("_", "-"): target
    for target in (
        frames,
        messages,
        dates,
        market_files,
        scenarios,
        data_files,
        exchange_files,
        tables,
        workbooks,
    )
}
