"""Checks the file name that EIEP12 and EIEP14A lay down."""

import re
from collections.abc import Iterator

from ebtsim.eiep.exchange import Exchange, Record
from ebtsim.eiep.values import Breach, day_of
from ebtsim.files.dates import parse_date
from ebtsim.files.problems import quoted

_PARTS = 7
_PARTY = re.compile(r"[A-Z0-9]{1,4}")
_SIGNS = tuple(map(re.compile, ("[EG]", "PRICE|PRCSCHD", "[0-9]{6}", "[0-9]{8}")))


def check_name(exchange: Exchange, name: str, insist: bool) -> bool:
    """Checks a file's name, and returns whether it did. A working name, such as prices.csv, is passed over."""
    if not exchange.has_rule("file-name"):
        return False
    stem, dot, extension = name.upper().rpartition(".")
    parts = (stem if dot else extension).split("_", _PARTS - 1)
    form = f"SENDER_E_RECIPIENT_{exchange.layout.file_type}_YYYYMM_YYYYMMDD_ID.TXT"
    if not insist and (len(parts) < 5 or sum(any(map(sign.fullmatch, parts)) for sign in _SIGNS) < 2):
        if extension == "TXT":
            exchange.report_at("working-name", f"Before it is sent, the file must be named {form}.")
        return False
    if extension == exchange.form.upper() == "JSON":
        exchange.report_at("working-name", "The protocol gives every file the extension .TXT, even JSON.")
    elif extension != "TXT":
        exchange.report_at("file-name", "The file's name must end in .TXT.")
    if len(parts) < _PARTS:
        exchange.report_at("file-name", f"The file's name has {len(parts)} of the {_PARTS} parts of {form}.")
        return True
    for rule, fault in _breaches(exchange, parts):
        exchange.report_at(rule, f"In the file's name, {fault}.")
    return True


def _breaches(exchange: Exchange, parts: list[str]) -> Iterator[Breach]:
    sender, utility, recipient, file_type, month, run_date, identifier = parts
    header = exchange.header
    yield from _party("sender", sender, _stated(header, "Sender", "SentOnBehalfOf"))
    if utility != "E":
        yield "file-name", f"the utility type {quoted(utility)} must be E"
    # EIEP14A's recipient may have no code. EIEP12's header names none, and ANY stands for all.
    if recipient or exchange.layout.name == "EIEP12" or _stated(header, "Recipient"):
        yield from _party("recipient", recipient, [r for r in _stated(header, "Recipient") if r != "ANY"])
    if file_type != exchange.layout.file_type:
        yield "file-name", f"the file type {quoted(file_type)} must be {exchange.layout.file_type}"
    if not _is_day(month + "01"):
        yield "file-name", f"the report month {quoted(month)} is not a real month written as YYYYMM"
    days = [day_of(stated[:10]) for stated in _stated(header, "RunDate", "RunDateTime")]
    if not _is_day(run_date):
        yield "file-name", f"the run date {quoted(run_date)} is not a real date written as YYYYMMDD"
    elif days and parse_date(run_date) != days[0]:
        yield "file-name", f"the run date {run_date} is not the header's, which is {days[0]}"
    uuids = _stated(header, "Uniquifier")
    if uuids and identifier != uuids[0]:
        yield "file-name", f"the last part must be the header's UUID, {uuids[0].lower()}"
    elif not 1 <= len(identifier) <= 60:
        yield "file-name", "the last part must have 1 to 60 characters"


def _party(role: str, code: str, stated: list[str]) -> Iterator[Breach]:
    if not _PARTY.fullmatch(code):
        yield "file-name", f"the {role} {quoted(code)} is not a code of up to 4 letters and digits"
    elif stated and code not in stated:
        yield "file-name-party", f"the {role} {code} is not the header's, which is {stated[0]}"


def _stated(header: Record | None, *keys: str) -> list[str]:
    """Returns the header's values for these fields, leaving out any that are absent or invalid."""
    if header is None:
        return []
    return [header[key] for key in keys if key in header.kind.positions and header.sound(key) and header[key]]


def _is_day(digits: str) -> bool:
    try:
        return bool(re.fullmatch("[0-9]{8}", digits) and parse_date(digits))
    except ValueError:
        return False
