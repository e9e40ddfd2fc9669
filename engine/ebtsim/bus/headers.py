"""Writes the headers of an outgoing message, and decodes an incoming body as its headers say."""

import codecs
import contextlib
import re
from collections.abc import Mapping

from ebtsim.bus.interface import Outgoing
from ebtsim.files.dates import iso_time

TYPE = "X-JMS-TYPE"
XML_TEXT = "text/xml;charset=utf-8"

# ActiveMQ refuses a header line over 10 kB, and escaping can double a value.
EXPLANATION_BYTES = 4000

_CONTROLS = re.compile(r"[\x00-\x1f\x7f]+")
_ABOVE_FFFF = re.compile(r"[\U00010000-\U0010ffff]")
_CHARSET = re.compile(r""";\s*charset\s*=\s*["']?([\w.:-]{1,40})""", re.IGNORECASE | re.ASCII)
_UNICODE_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)

# UTF-16 and UTF-32 are left to the XML reader, which finds their byte order. The rest are not character sets.
_NOT_DECODED = {"utf-16", "utf-32", "idna", "punycode", "raw-unicode-escape", "unicode-escape", "utf-7"}


def outgoing_headers(message: Outgoing, plain: bool) -> dict[str, str]:
    headers = {"content-type": XML_TEXT, TYPE: message.type}
    if not (plain or message.plain):
        headers["ebt_message_id"] = message.id
        headers["ebt_time"] = iso_time(message.at)
        if message.explanation:
            headers["ebt_explanation"] = _one_line(message.explanation)
    return headers


def read_body(headers: Mapping[str, str], body: bytes) -> str | bytes:
    """Returns a body as text if its headers give an encoding that it is valid in, and otherwise as bytes.

    A JMS TextMessage has no `content-length`, and is UTF-8 whatever it says. Any other body is in the
    `charset` of its `content-type`, unless it starts with a byte order mark (RFC 7303, section 3.2).
    """
    charset = _charset(headers.get("content-type", ""))
    if charset == "utf-8" or "content-length" not in headers:
        with contextlib.suppress(UnicodeError):
            return body.decode("utf-8")
        with contextlib.suppress(UnicodeError):
            # Java writes a character above U+FFFF as two surrogates of three bytes each.
            return body.decode("utf-8", "surrogatepass").encode("utf-16", "surrogatepass").decode("utf-16")
    if charset and not body.startswith(_UNICODE_MARKS):
        with contextlib.suppress(UnicodeError, LookupError):
            return body.decode(charset)
    return body


def _charset(content_type: str) -> str | None:
    """Returns Python's name for the character set that a `content-type` names, if it has one."""
    found = _CHARSET.search(content_type)
    try:
        name = codecs.lookup(found[1]).name if found else None
    except LookupError:
        return None
    return None if name in _NOT_DECODED else name


def _one_line(explanation: str) -> str:
    """Makes an explanation fit in a header. ActiveMQ garbles characters above U+FFFF, so they become `&#x…;`."""
    line = _ABOVE_FFFF.sub(lambda wide: f"&#x{ord(wide[0]):X};", _CONTROLS.sub(" ", explanation))
    encoded = line.encode("utf-8", "replace")
    if len(encoded) > EXPLANATION_BYTES:
        encoded = encoded[: EXPLANATION_BYTES - 3] + b"..."
    return encoded.decode("utf-8", "ignore")
