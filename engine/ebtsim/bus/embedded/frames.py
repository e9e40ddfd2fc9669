"""STOMP 1.0 to 1.2 frames, from and to bytes, with no I/O."""

import re
from collections.abc import Mapping
from typing import NamedTuple

CLIENT_COMMANDS = (
    *("CONNECT", "STOMP", "DISCONNECT", "SEND", "SUBSCRIBE", "UNSUBSCRIBE"),
    *("ACK", "NACK", "BEGIN", "COMMIT", "ABORT"),
)

_COMMAND_LINES = tuple(f"{command}{end}".encode() for command in CLIENT_COMMANDS for end in ("\n", "\r\n"))
_HEART_BEATS = re.compile(rb"[\r\n]*")
_HEAD_END = re.compile(rb"\n\r?\n|\0")
_HTTP = re.compile(rb"(GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS|CONNECT|TRACE) ")
_ESCAPE = re.compile(r"\\.?", re.DOTALL)
_UNESCAPED = {"\\\\": "\\", "\\c": ":", "\\n": "\n", "\\r": "\r"}
_SPECIAL = re.compile(r"[\\:\n\r\0]")

# What a version cannot write in a header becomes a space.
_ESCAPED = {
    "1.0": {"\n": " ", "\r": " ", "\0": " ", "\\": "\\", ":": ":"},
    "1.1": {"\n": "\\n", "\r": " ", "\0": " ", "\\": "\\\\", ":": "\\c"},
    "1.2": {"\n": "\\n", "\r": "\\r", "\0": " ", "\\": "\\\\", ":": "\\c"},
}
VERSIONS = tuple(_ESCAPED)


class Refusal(Exception):
    """Why the endpoint ends a connection. The text goes to the client, in an ERROR frame."""


class Frame(NamedTuple):
    command: str
    headers: dict[str, str]
    body: bytes

    def required(self, name: str) -> str:
        if name not in self.headers:
            raise Refusal(f'A {self.command} frame needs the header "{name}".')
        return self.headers[name]


class Parser:
    """Reads a client's frames, however they are split. Each byte is scanned once."""

    def __init__(self, header_bytes: int, body_bytes: int) -> None:
        self.header_bytes = header_bytes
        self.body_bytes = body_bytes
        self.version = "1.0"
        self._buffer = bytearray()
        self._scanned = 0
        self._head: Frame | None = None

    def feed(self, data: bytes) -> None:
        self._buffer += data

    def next_frame(self) -> Frame | None:
        """The next whole frame, or None if more must be fed. After a `Refusal` the stream is unusable."""
        self._head = self._head or self._read_head()
        if self._head is None:
            return None
        body = self._read_body(self._head.headers.get("content-length"))
        if body is None:
            return None
        head, self._head = self._head, None
        return Frame(head.command, head.headers, body)

    def _read_head(self) -> Frame | None:
        if self._buffer.startswith((b"\n", b"\r")) and (heart_beats := _HEART_BEATS.match(self._buffer)):
            self._drop(heart_beats.end())
        if not self._buffer:
            return None
        if not self._buffer.startswith(_COMMAND_LINES):
            start = bytes(self._buffer[:16])
            if any(line.startswith(start) for line in _COMMAND_LINES):
                return None
            raise Refusal(_not_stomp(start))
        end = _HEAD_END.search(self._buffer, self._scanned, self.header_bytes)
        if end is None:
            if len(self._buffer) >= self.header_bytes:
                raise Refusal(f"The frame's headers are over the limit of {self.header_bytes:,} bytes.")
            self._scanned = max(0, len(self._buffer) - 2)
            return None
        if end[0] == b"\0":
            raise Refusal("The frame ended before the blank line that must follow its headers.")
        try:
            command, *lines = self._buffer[: end.start()].decode("utf-8").split("\n")
        except UnicodeDecodeError:
            raise Refusal("The frame's headers are not UTF-8.") from None
        self._drop(end.end())
        return Frame(command.removesuffix("\r"), self._read_headers(lines), b"")

    def _read_headers(self, lines: list[str]) -> dict[str, str]:
        headers: dict[str, str] = {}
        for number, line in enumerate(lines, start=1):
            name, colon, value = line.removesuffix("\r").partition(":")
            if not colon or not name:
                raise Refusal(f'Header line {number} is not "name:value".')
            if self.version == "1.0":
                # Until CONNECT is answered the version is 1.0, so that frame is rightly read unescaped.
                value = value if name == "passcode" else value.strip(" ")
            elif "\\" in line:
                name, value = _ESCAPE.sub(_unescape, name), _ESCAPE.sub(_unescape, value)
            headers.setdefault(name, value)
        return headers

    def _read_body(self, content_length: str | None) -> bytes | None:
        if content_length is None:
            size = self._buffer.find(0, self._scanned)
            self._scanned = len(self._buffer)
        elif content_length.isascii() and content_length.isdigit() and len(content_length) < 20:
            size = int(content_length)
        else:
            raise Refusal('The header "content-length" must be a number of bytes.')
        if (size if size >= 0 else len(self._buffer)) > self.body_bytes:
            raise Refusal(f"The frame's body is over the limit of {self.body_bytes:,} bytes.")
        if not 0 <= size < len(self._buffer):
            return None
        if self._buffer[size] != 0:
            raise Refusal(
                f'The body does not end after the {size} bytes that "content-length" gives. '
                "It counts bytes, not characters."
            )
        body = bytes(memoryview(self._buffer)[:size])
        self._drop(size + 1)
        return body

    def _drop(self, count: int) -> None:
        del self._buffer[:count]
        self._scanned = 0


def write_frame(command: str, headers: Mapping[str, str], body: bytes = b"", version: str = "1.0") -> bytes:
    escaped = _ESCAPED[version]

    def escape(special: re.Match[str]) -> str:
        return escaped[special[0]]

    lines = [command, *(f"{name}:{_SPECIAL.sub(escape, value)}" for name, value in headers.items())]
    if body:
        lines.append(f"content-length:{len(body)}")
    return b"".join(("\n".join(lines).encode("utf-8", "replace"), b"\n\n", body, b"\0"))


def _unescape(escape: re.Match[str]) -> str:
    if escape[0] not in _UNESCAPED:
        raise Refusal(r"A header has an escape that STOMP does not define. Write a backslash as \\.")
    return _UNESCAPED[escape[0]]


def _not_stomp(start: bytes) -> str:
    """Refusing at the first line is what keeps a web page from posting frames in an HTTP body."""
    if _HTTP.match(start):
        return "This is an HTTP request, but this port speaks STOMP. The control API has a port of its own."
    if start.startswith(b"\x16\x03"):
        return "This is a TLS handshake, but this port speaks STOMP without TLS."
    if b"ActiveMQ" in start or start.startswith(b"AMQP"):
        return "This is OpenWire or AMQP, but this port speaks STOMP. A JMS client needs --broker."
    return f"This is not a STOMP frame: its first line must be one of {', '.join(CLIENT_COMMANDS)}."
