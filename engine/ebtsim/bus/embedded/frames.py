"""Parses and writes the frames of STOMP 1.0 to 1.2, with no I/O."""

import re
from collections.abc import Mapping
from typing import NamedTuple

CLIENT_COMMANDS = (
    *("CONNECT", "STOMP", "DISCONNECT", "SEND", "SUBSCRIBE", "UNSUBSCRIBE"),
    *("ACK", "NACK", "BEGIN", "COMMIT", "ABORT"),
)

_COMMAND_LINES = tuple(f"{command}{end}".encode() for command in CLIENT_COMMANDS for end in ("\n", "\r\n"))
_BETWEEN_FRAMES = re.compile(rb"[\r\n\0]*")  # heart-beats, and the stray NULs that the brokers pass over too
_HEAD_END = re.compile(rb"\n\r?\n|\0")
_LENGTH = re.compile(r" *[0-9]{1,19} *")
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


class Mistake(Refusal):
    """Why the endpoint passes over one frame. As on the brokers, the client gets an ERROR and stays connected."""


class Frame(NamedTuple):
    command: str
    headers: dict[str, str]
    body: bytes

    def required(self, name: str, refusal: type[Refusal] = Refusal) -> str:
        if name not in self.headers:
            raise refusal(f'This {self.command} frame needs the header "{name}".')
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

    @property
    def buffered_bytes(self) -> int:
        return len(self._buffer)

    def discard(self) -> None:
        """Frees what has been fed. The stream is unusable afterwards."""
        self._buffer = bytearray()

    def next_frame(self) -> Frame | None:
        """Returns the next whole frame, or None if more must be fed. After a Refusal the stream is unusable."""
        self._head = self._head or self._read_head()
        if self._head is None:
            return None
        # Only a SEND has a body. A client that copies a MESSAGE's headers into its ACK copies the length too.
        is_send = self._head.command == "SEND"
        body = self._read_body(self._head.headers.get("content-length") if is_send else None)
        if body is None:
            return None
        head, self._head = self._head, None
        return Frame(head.command, head.headers, body)

    def _read_head(self) -> Frame | None:
        if self._buffer.startswith((b"\n", b"\r", b"\0")) and (filler := _BETWEEN_FRAMES.match(self._buffer)):
            self._drop(filler.end())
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
        command, *lines = self._buffer[: end.start()].decode("utf-8", "replace").split("\n")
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
        elif _LENGTH.fullmatch(content_length):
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
    lines = [command]
    for name, value in headers.items():
        is_plain = value.isprintable() and ":" not in value and "\\" not in value
        lines.append(f"{name}:{value if is_plain else _SPECIAL.sub(lambda found: escaped[found[0]], value)}")
    if body:
        lines.append(f"content-length:{len(body)}")
    return b"".join(("\n".join(lines).encode("utf-8", "replace"), b"\n\n", body, b"\0"))


def _unescape(escape: re.Match[str]) -> str:
    if escape[0] not in _UNESCAPED:
        raise Refusal(r"A header has an escape that STOMP does not define. Write a backslash as \\.")
    return _UNESCAPED[escape[0]]


def _not_stomp(start: bytes) -> str:
    """Says what a stream is, if not STOMP. Refusing it at once keeps a web page from posting frames by HTTP."""
    if _HTTP.match(start):
        return "This is an HTTP request, but this port speaks STOMP. The control API has a port of its own."
    if start.startswith(b"\x16\x03"):
        return "This is a TLS handshake, but this port speaks STOMP without TLS."
    if b"ActiveMQ" in start or start.startswith(b"AMQP"):
        return "This is OpenWire or AMQP, but this port speaks STOMP. A JMS client needs --broker activemq."
    return f"This is not a STOMP frame: its first line must be one of {', '.join(CLIENT_COMMANDS)}."
