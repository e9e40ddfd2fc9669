"""The headers around a message, and whether its body travelled as text."""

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
_SAYS_UTF8 = re.compile(r';\s*charset="?utf-?8', re.IGNORECASE)


def outgoing_headers(message: Outgoing, plain: bool) -> dict[str, str]:
    headers = {"content-type": XML_TEXT, TYPE: message.type}
    if not (plain or message.plain):
        headers["ebt_message_id"] = message.id
        headers["ebt_time"] = iso_time(message.at)
        if message.explanation:
            headers["ebt_explanation"] = _one_line(message.explanation)
    return headers


def read_body(headers: Mapping[str, str], body: bytes) -> str | bytes:
    """A JMS TextMessage has no `content-length`, and is UTF-8 whatever its XML declaration says."""
    if "content-length" in headers and not _SAYS_UTF8.search(headers.get("content-type", "")):
        return body
    try:
        return body.decode("utf-8")
    except UnicodeDecodeError:
        pass
    try:
        # Java writes a character above U+FFFF as two surrogates of three bytes each.
        return body.decode("utf-8", "surrogatepass").encode("utf-16", "surrogatepass").decode("utf-16")
    except UnicodeDecodeError:
        return body


def _one_line(explanation: str) -> str:
    """ActiveMQ garbles a character above U+FFFF on its way to Java, so it is written as in a body."""
    line = _ABOVE_FFFF.sub(lambda wide: f"&#x{ord(wide[0]):X};", _CONTROLS.sub(" ", explanation))
    encoded = line.encode("utf-8", "replace")
    if len(encoded) > EXPLANATION_BYTES:
        encoded = encoded[: EXPLANATION_BYTES - 3] + b"..."
    return encoded.decode("utf-8", "ignore")
