"""Checks one field's value by itself. Each check returns the id of the broken rule and a message."""

import re
from collections.abc import Callable, Iterator
from datetime import date, datetime
from decimal import Decimal
from functools import lru_cache

from ebtsim.eiep.layouts import Field
from ebtsim.files import nearest
from ebtsim.files.dates import parse_date
from ebtsim.files.problems import quoted

Breach = tuple[str, str]

_FLAGS = re.ASCII | re.IGNORECASE
_NUMBER = re.compile(r"([+-]?)(?=\.?\d)(\d*)(?:\.(\d+))?", _FLAGS)
_DAY_FIRST = re.compile(r"(?P<day>\d\d?)/(?P<month>\d\d?)/(?P<year>\d{4})", _FLAGS)
_ISO_DAY = re.compile(r"(?P<year>\d{4})-(?P<month>\d\d)-(?P<day>\d\d)", _FLAGS)
_TIME = re.compile(r"([01]?\d|2[0-3]):[0-5]\d:[0-5]\d", _FLAGS)
_SCHEDULE_TIME = re.compile(r"(([01]?\d|2[0-3]):[0-5]\d|24:00)(:00)?|00\.00|24\.00", _FLAGS)
_INSTANT = re.compile(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d(:?[0-5]\d)?)", _FLAGS)
_UUID = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}", _FLAGS)
_PAIR = re.compile(r"[a-z0-9]+-(\d\d?)", _FLAGS)
_CONTROL = re.compile(r"[\x00-\x1f\x7f]")
_CRC_POLYNOMIAL = 0x80F


def breaches(field: Field, written: str) -> Iterator[Breach]:
    value = written.strip()
    if value != written:
        yield "spaces", f"{quoted(written)} has spaces around it."
    if not value:
        return
    if breach := _BY_TYPE[field.type](field, value):
        yield breach
    elif not (value.isascii() and value.isprintable()):
        odd = next(letter for letter in value if not " " <= letter <= "~")
        yield (
            "character-set",
            f"U+{ord(odd):04X} is not printable US-ASCII, so the recipient must agree to it.",
        )
    if control := _CONTROL.search(value):
        yield "line-break", f"This holds the control character U+{ord(control[0]):04X}. Remove it."
    if field.size and field.type != "number" and len(value) > field.size:
        rule = "identifier-length" if field.type == "identifier" else "length"
        yield rule, f"{quoted(value)} has {len(value)} characters, and the most is {field.size}."


@lru_cache(maxsize=4096)
def day_of(value: str) -> date | None:
    """Returns the day in a valid date field of any protocol, or None if it is empty."""
    parts = _DAY_FIRST.fullmatch(value) or _ISO_DAY.fullmatch(value)
    return parse_date("{year}-{month}-{day}".format_map(parts.groupdict())) if parts else None


def minutes_of(value: str) -> int:
    """Returns the minutes after midnight in a valid schedule time."""
    hours, minutes, *_ = re.split("[:.]", value)
    return int(hours) * 60 + int(minutes)


def icp_checksum(first_twelve: str) -> str:
    remainder = 0
    for byte in first_twelve.upper().encode("ascii"):
        remainder = ((remainder << 8) & 0xFFF) ^ _crc_step((remainder >> 4) ^ byte)
    return f"{remainder:03X}"


@lru_cache(maxsize=256)
def _crc_step(byte: int) -> int:
    remainder = byte << 4
    for _ in range(8):
        remainder = ((remainder << 1) ^ (_CRC_POLYNOMIAL if remainder & 0x800 else 0)) & 0xFFF
    return remainder


def _code(field: Field, value: str) -> Breach | None:
    words = value.split() if field.many else [value]
    for word in words:
        if word.upper() in field.alone and len(words) > 1:
            return "code", f"{quoted(word)} cannot be combined with other codes."
        if word.upper() not in (codes := field.codes + field.alone):
            return "code", f"{quoted(word)} is not one of {', '.join(codes)}.{nearest(word, codes)}"
    return None


def _number(field: Field, value: str) -> Breach | None:
    parts = _NUMBER.fullmatch(value)
    if parts is None:
        fault = "is not a plain number. Write digits with no exponent, unit or separator but a decimal point"
    elif parts[1] == "-" and not field.signed:
        fault = "cannot be negative"
    elif len(parts[3] or "") > field.decimals:
        most = f"has more than {field.decimals} decimal place{'s' if field.decimals > 1 else ''}"
        fault = most if field.decimals else "is not a whole number"
    elif field.size and len(parts[2]) > field.size:
        fault = f"has more than {field.size} digits{' before the point' if field.decimals else ''}"
    elif field.most is not None and Decimal(value) > field.most:
        fault = f"is more than {field.most}"
    else:
        return None
    return "number", f"{quoted(value)} {fault}."


def _date(field: Field, value: str) -> Breach | None:
    if not (_DAY_FIRST if field.type == "DD/MM/YYYY" else _ISO_DAY).fullmatch(value):
        return "date", f"{quoted(value)} is not written as {field.type}."
    try:
        day_of(value)
    except ValueError as error:
        return "date", f"{quoted(value)} {str(error).partition(' ')[2]}"
    if len(value) < len(field.type):
        return "spreadsheet-date", f"{quoted(value)} lacks a leading zero. It is read as {day_of(value)}."
    return None


def _time(field: Field, value: str) -> Breach | None:
    if not (_SCHEDULE_TIME if field.type == "HH:MM" else _TIME).fullmatch(value):
        return "date", f"{quoted(value)} is not a time of day written as {field.type}."
    if len(value) != len(field.type):
        return "spreadsheet-date", f"{quoted(value)} should be written as {field.type}."
    return None


def _instant(field: Field, value: str) -> Breach | None:
    if field.type == "instant-or-time" and _TIME.fullmatch(value):
        return None
    if not _INSTANT.fullmatch(value):
        return (
            "date",
            f"{quoted(value)} is not a date, a time and an offset, as in 2026-11-02T09:30:00+13:00.",
        )
    try:
        datetime.fromisoformat(value.upper())
    except ValueError:
        return "date", f"{quoted(value)} is not a real date and time."
    return None


def _icp(_: Field, value: str) -> Breach | None:
    if not (len(value) == 15 and value.isascii() and value.isalnum()):
        return "icp", f"{quoted(value)} is not 15 letters and digits."
    if value[12:].upper() != (checksum := icp_checksum(value[:12])):
        return "icp", f"{quoted(value)} is mistyped: the checksum of {value[:12]} is {checksum}."
    return None


def _uuid(_: Field, value: str) -> Breach | None:
    if _UUID.fullmatch(value):
        return None
    return "uuid", f"{quoted(value)} is not a UUID: hexadecimal digits in groups of 8-4-4-4-12."


def _identifier(_: Field, value: str) -> Breach | None:
    if re.fullmatch(r"\w+", value, re.ASCII):
        return None
    return "identifier", f"{quoted(value)} may have only letters, digits and underscores."


def _pairs(field: Field, value: str) -> Breach | None:
    for word in value.split():
        if not (pair := _PAIR.fullmatch(word)) or int(pair[1]) > (field.most or 0):
            return "register-pair", f"{quoted(word)} is not a code and 0 to {field.most} hours, as in UN-24."
    return None


_BY_TYPE: dict[str, Callable[[Field, str], Breach | None]] = {
    "text": lambda field, value: None,
    "code": _code,
    "number": _number,
    "identifier": _identifier,
    "icp": _icp,
    "uuid": _uuid,
    "pair": _pairs,
    "DD/MM/YYYY": _date,
    "YYYY-MM-DD": _date,
    "HH:MM": _time,
    "HH:MM:SS": _time,
    "instant": _instant,
    "instant-or-time": _instant,
}
