"""Opens any data file: a message, what was unpacked from one, or a half-hourly spreadsheet."""

import re
import zipfile
from collections import deque
from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path

from ebtsim.datafiles import invoice_reader, prices, usage_reader, user_usage
from ebtsim.datafiles.contents import Contents, Findings
from ebtsim.datafiles.csv_lines import Line, decoded, in_blocks, limited, lines_of
from ebtsim.datafiles.invoice_writer import CUSTOMER, RETAILER
from ebtsim.datafiles.packing import UNPACKED_LIMIT_BYTES, decode_base64, unzip
from ebtsim.datafiles.spreadsheets import WHEN_ALIASES
from ebtsim.files import InputError, Place, Problem, read_text
from ebtsim.files.csv_reader import is_workbook
from ebtsim.files.problems import quoted
from ebtsim.files.tables import HEADER_WITHIN_ROWS, read_table
from ebtsim.files.workbooks import ZIP_FAULTS
from ebtsim.wire import Codec, Fields, read_time

FILE_LIMIT_BYTES = 512 * 2**20
PRICES_LIMIT_BYTES = 8 * 2**20
NO_LAYOUT_ROWS_LIMIT = 100_000

_TYPES = {
    "DispatchData": "Usage Data",  # every message with this root has the same elements
    "HistoryData": "History Data",
    "ReadingData": "Reading Data",
    "FileData": "Raw Price Document",
}
_HEAD = 1 << 16
_TAG = re.compile(r"<!--.*?(?:-->|$)|<([A-Za-z_][\w.:-]*)", re.DOTALL)
_DATA_OPENS = re.compile(r"<Data\s*>\s*(?:<!\[CDATA\[)?\s*")
_HALF_HOUR_ROW = re.compile(r'\d\d/\d\d/\d+,\d+,|"[A-Z]{3}","\d\d-')
_PRICE_COLUMN = re.compile(r"\b(USEP|WEP)\b", re.IGNORECASE)
_OTHER_EMC_COLUMN = re.compile(r"\$ ?/ ?MWh?|\(MWh?\)|\bprices?\b|^information type$", re.IGNORECASE)


def open_file(path: Path, codec: Codec) -> Contents:
    if is_workbook(path):
        if _is_bare_archive(path):
            return _content(
                decoded(unzip(path.read_bytes(), Place(str(path)))), Place(f"{path} (unzipped)"), codec
            )
        return _spreadsheet(path)
    text = read_text(path, FILE_LIMIT_BYTES)
    if _root(text) is not None:
        return open_message(text, str(path), codec)
    lines = _saved_lines(text, path)
    first = next(lines, None)
    if first is None:
        raise InputError(Problem("the file is empty", Place(str(path))))
    return _layout(first, lines) or _spreadsheet(path)


def open_message(body: str, name: str, codec: Codec) -> Contents:
    """Opens a data message, or an invoice on its own. `name` stands for the file in error messages."""
    root = _root(body)
    if root in (RETAILER, CUSTOMER):
        return invoice_reader.read(body, root, Place(name), codec)
    if root not in _TYPES:
        message = (
            f"this is not a data message. Its root must be one of {', '.join([*_TYPES, RETAILER, CUSTOMER])}."
        )
        raise InputError(Problem(message, Place(name)))
    parsed = codec.parse(_TYPES[root], body)
    if parsed.fault:
        raise InputError(Problem(parsed.fault.text, Place(name, parsed.fault.line)))
    fields = parsed.fields
    faults = {fault.element: fault for fault in codec.faults(_TYPES[root], fields)}
    if unusable := faults.get("Compressed"):
        raise InputError(Problem(unusable.text, _element(body, name, "Compressed")))
    if root == "ReadingData":
        contents = _reading(fields)
    else:
        limit_bytes = PRICES_LIMIT_BYTES if root == "FileData" else UNPACKED_LIMIT_BYTES
        contents = _content(*_unpacked(fields, _data_place(body, name), limit_bytes), codec)
        contents.facts = _facts(fields) | contents.facts
        if fields["ContentFormat"] == ("CSV" if contents.invoice is not None else "XML"):
            message = (
                f"ContentFormat is {fields['ContentFormat']}, but the data has the other format (section 5.3)"
            )
            contents.findings.fault(Problem(message, _element(body, name, "ContentFormat")))
    for fault in faults.values():
        contents.findings.fault(Problem(fault.text, _element(body, name, fault.element)))
    return contents


def check(path: Path, codec: Codec) -> Findings:
    """Returns everything that is wrong with a file, including anything that stops it from being read."""
    try:
        contents = open_file(path, codec)
        deque(contents.rows, maxlen=0)
    except InputError as error:
        return Findings(faults=list(error.problems))
    return contents.findings


def holds_data(body: str) -> bool:
    """Whether this XML is a data message or an invoice."""
    return _root(body) in (*_TYPES, RETAILER, CUSTOMER)


def unpacked_text(body: str, codec: Codec) -> str:
    """Returns the unpacked file of a well-formed message, or an empty text if it carries none."""
    type = _TYPES.get(_root(body) or "")
    fields = codec.parse(type, body).fields if type else {}
    return "".join(_unpacked(fields, Place("Data"), UNPACKED_LIMIT_BYTES)[0]) if "Data" in fields else ""


def prices_in_file(path: Path, codec: Codec) -> prices.Prices:
    """Reads the prices in a download, a Raw Price Document, or the CSV of one."""
    if is_workbook(path):
        return prices.read_download(path)
    text = read_text(path, FILE_LIMIT_BYTES)
    if _root(text) is not None:
        parsed = codec.parse(_TYPES["FileData"], text)
        if parsed.fault:
            raise InputError(Problem(parsed.fault.text, Place(str(path), parsed.fault.line)))
        return prices_in_message(parsed.fields, _data_place(text, str(path)))
    lines = _saved_lines(text, path)
    first = next(lines, None)
    return (
        prices.read_document(first, lines)
        if first and prices.starts_document(first)
        else prices.read_download(path)
    )


def prices_in_message(fields: Fields, place: Place) -> prices.Prices:
    """Reads the prices in the fields of a Raw Price Document, whose `Data` begins at `place`."""
    blocks, place = _unpacked(fields, place, PRICES_LIMIT_BYTES)
    lines = lines_of(blocks, place.path, place.line or 1)
    if (first := next(lines, None)) is None:
        raise InputError(Problem("the data is empty", place))
    return prices.read_document(first, lines)


def _saved_lines(text: str, path: Path) -> Iterator[Line]:
    """Yields a file's lines, without any titles that were typed above a price document."""
    lines = lines_of(in_blocks(text), str(path))
    head = list(islice(lines, HEADER_WITHIN_ROWS))
    start = next(
        (index for index, line in enumerate(head) if prices.starts_document(line) and "GIP" in line.text), 0
    )
    return chain(head[start:], lines)


def _root(text: str) -> str | None:
    """Returns the name of the root element, or None if this is not XML."""
    head = text[:_HEAD].lstrip("\ufeff \t\r\n")
    if not head.startswith("<"):
        return None
    return next((found[1] for found in _TAG.finditer(head) if found[1]), "")


def _element(body: str, name: str, element: str) -> Place:
    return Place(name, body.count("\n", 0, max(0, body.find(f"<{element}"))) + 1)


def _data_place(body: str, name: str) -> Place:
    opens = _DATA_OPENS.search(body)
    return Place(name, body.count("\n", 0, opens.end()) + 1 if opens else None)


def _unpacked(fields: Fields, place: Place, limit_bytes: int) -> tuple[Iterator[str], Place]:
    if fields["Compressed"] == "Y":
        archive = decode_base64(fields["Data"], place)
        return decoded(unzip(archive, place, limit_bytes)), Place(f"{place.path} (unzipped)")
    if fields["Data"].startswith("UEsDB"):
        raise InputError(Problem("Compressed is N, but Data is a ZIP archive in base64 (section 5.1)", place))
    return in_blocks(fields["Data"]), place


def _content(blocks: Iterator[str], place: Place, codec: Codec) -> Contents:
    """Reads the file that a message carries."""
    head = next(blocks, "")
    blocks = chain([head], blocks)
    if (root := _root(head)) in (RETAILER, CUSTOMER):
        limit = codec.layouts[root].limit_megabytes * 2**20
        return invoice_reader.read("".join(islice(blocks, limit // _HEAD + 2)).lstrip(), root, place, codec)
    if root is not None:
        raise InputError(
            Problem(
                f"the data is XML with the root {quoted(root)}. An invoice has {RETAILER} or {CUSTOMER}.",
                place,
            )
        )
    lines = lines_of(blocks, place.path, place.line or 1)
    if (first := next(lines, None)) is None:
        raise InputError(Problem("the data is empty", place))
    return _layout(first, lines) or _without_layout(first, lines)


def _layout(first: Line, rest: Iterator[Line]) -> Contents | None:
    if prices.starts_document(first):
        return prices.read_document(first, rest).contents()
    return usage_reader.read(first, rest)


def _without_layout(first: Line, rest: Iterator[Line]) -> Contents:
    """Reads vesting data, for which the manual has no layout, or refuses a file whose first line is broken."""
    opening = [first, *islice(rest, 3)]
    message = 'a file of section 6 starts with "Meter ID:", "Account Number:", ",GIP/GXP" or a quantity type'
    if any(_HALF_HOUR_ROW.match(line.text.strip()) for line in opening):
        raise InputError(first.problem(message))
    rows = (
        tuple(line.cells())
        for line in limited(chain(opening, rest), NO_LAYOUT_ROWS_LIMIT, "a file with no layout")
    )
    columns = tuple(f"column_{number}" for number in range(1, len(first.cells()) + 1))
    findings = Findings(faults=[first.problem(f"{message}. Only vesting data has no layout.")])
    return Contents("Data in no known layout", columns, rows, findings)


def _is_bare_archive(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            return len(archive.infolist()) == 1 and path.stat().st_size <= FILE_LIMIT_BYTES
    except ZIP_FAULTS:
        return False


def _spreadsheet(path: Path) -> Contents:
    try:
        table = read_table(path, ["date"], aliases=WHEN_ALIASES)
    except InputError as error:
        hint = (
            "Expected a data message, a CSV file of section 6, the EMC's USEP or WEP download, or a table of "
            "usage with the columns meter, date, period and kwh."
        )
        raise InputError(
            *(Problem(found.message, found.place, found.detail or hint) for found in error.problems)
        ) from None
    titles = table.unknown
    if any(_PRICE_COLUMN.search(title.replace("_", " ")) for title in titles):
        return prices.read_download(path).contents()
    if not user_usage.has_its_columns(titles):
        other = next((title for title in titles if _OTHER_EMC_COLUMN.search(title.replace("_", " "))), None)
        if other:
            raise InputError(prices.no_price_column(table.place(other), titles))
    return user_usage.contents(path)


def _facts(fields: Fields) -> dict[str, str]:
    facts = {"Transaction": fields["TransactionId"]}
    if "PremisesAddress" in fields:
        facts["Consumer"] = fields["ConsumerName"]
        facts["Premises"] = " ".join(filter(None, fields["PremisesAddress"].values()))
    return facts


def _reading(fields: Fields) -> Contents:
    columns = {
        "transaction_id": fields["TransactionId"],
        "account": fields["AccountNumber"],
        "meter_id": fields["MeterId"],
        "read_at": moment.isoformat()
        if (moment := read_time(fields["ReadingDate"]))
        else fields["ReadingDate"],
        "register": fields["RegisterId"],
        "reading": fields["MeterReading"],
        "unit": fields["Unitofmeasure"],
        "remarks": fields["ReadingRemarks"],
        "reason_of_failure": fields["ReasonofFailure"],
    }
    return Contents("Special read", tuple(columns), [tuple(columns.values())])
