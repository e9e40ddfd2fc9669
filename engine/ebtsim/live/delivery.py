"""Lays a message out in another way that means the same, as the real MSSL may."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from ebtsim.bus import Outgoing

DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>'
_CDATA_OR_INDENT = re.compile(r"(<!\[CDATA\[.*?\]\]>)|(?<=>)\s*\n\s*(?=<|\Z)", re.DOTALL)
LAYOUTS: dict[str, Callable[[str], str]] = {
    "declaration": lambda body: body if body.startswith("<?xml") else f"{DECLARATION}\n{body}",
    "one-line": lambda body: _CDATA_OR_INDENT.sub(lambda found: found[1] or "", body),
    "crlf": lambda body: re.sub(r"\r?\n", "\r\n", body),
}


def restyled(message: Outgoing, delivery: Sequence[str]) -> Outgoing:
    """Applies the words of a scenario's `delivery` key."""
    body = message.body
    for word, lay_out in LAYOUTS.items():
        if word in delivery:
            body = lay_out(body)
    return replace(message, body=body, plain=message.plain or "plain-headers" in delivery)
