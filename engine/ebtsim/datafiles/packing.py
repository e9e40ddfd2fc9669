"""Packs and unpacks a message's `Data`: a ZIP archive in base64, or the file itself (sections 5.1, 5.2)."""

import binascii
import io
import re
import struct
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import Self

from ebtsim.files import InputError, Place, Problem
from ebtsim.files.workbooks import ZIP_FAULTS

UNPACKED_LIMIT_BYTES = 1_000_000_000
GROWTH_LIMIT, GROWTH_CHECKED_FROM_BYTES = 500, 16 * 2**20
"""How many times its own size a large archive may unpack to. Usage that is all zeros stays well under it."""

_ENTRY = b"data"
_VERSION = 20
_FLAGS = 0x0808  # the sizes follow the data, and the name is UTF-8
_BLOCK_BYTES = 1 << 16
_DEFLATED_AT_A_TIME_BYTES = 1 << 19
_ARCHIVE_BYTES = 256
"""Room for an archive's headers, and for deflate's own."""
_LINE_LENGTH = 76
_LINES_BYTES = _LINE_LENGTH * 3 // 4 * 1024
_NOT_BASE64 = re.compile(r"[^A-Za-z0-9+/=\s]|=\s*[A-Za-z0-9+/]", re.ASCII)


class Packer:
    """Makes the text of `Data` from a file that is written piece by piece. A zipped file is never held whole."""

    def __init__(self, compressed: bool, at: datetime) -> None:
        self._at = at
        self._deflater = zlib.compressobj(6, wbits=-zlib.MAX_WBITS) if compressed else None
        self._pieces: list[str] = []
        self._deflated = bytearray()
        self._checksum = self._size = self._size_deflated = 0
        self._saved_bytes = 0
        """How many bytes compression had saved when that was last measured."""

    def write(self, pieces: Iterable[str]) -> Self:
        for piece in pieces:
            self._pieces.append(piece)
            self._size += utf8_size(piece)
            if self._deflater and self._size - self._size_deflated >= _DEFLATED_AT_A_TIME_BYTES:
                self._deflated += self._deflater.compress(self._take())
        return self

    def has_room(self, text: str, limit_bytes: int) -> bool:
        """Whether `Data` would still be within the limit if this text were written next.

        A zipped file is measured only if it would be too large with its latest text uncompressed.
        """
        size = self._size + utf8_size(text)
        if self._deflater is None:
            return size <= limit_bytes
        room = limit_bytes // (_LINE_LENGTH + 1) * (_LINE_LENGTH * 3 // 4) - _ARCHIVE_BYTES
        if size - self._saved_bytes <= room:
            return True
        self._deflated += self._deflater.compress(self._take())
        trial = self._deflater.copy()
        deflated_size = len(self._deflated) + len(trial.compress(text.encode("utf-8"))) + len(trial.flush())
        if deflated_size <= room:
            self._saved_bytes = size - deflated_size
        return deflated_size <= room

    def finish(self) -> str:
        if self._deflater is None:
            return "".join(self._pieces)
        archive, self._deflated = self._deflated, bytearray()
        archive += self._deflater.compress(self._take()) + self._deflater.flush()
        _wrap(archive, self._checksum, self._size, self._at)
        starts = range(0, len(archive), _LINES_BYTES)
        return "\n".join([_base64_lines(archive[start : start + _LINES_BYTES]) for start in starts])

    def _take(self) -> bytes:
        raw = "".join(self._pieces).encode("utf-8")
        self._pieces.clear()
        self._checksum = zlib.crc32(raw, self._checksum)
        self._size_deflated = self._size
        return raw


def utf8_size(text: str) -> int:
    return len(text) if text.isascii() else len(text.encode("utf-8"))


def _base64_lines(raw: bytearray) -> str:
    """Encodes bytes as lines of base64. It is faster than `base64.encodebytes`, which goes line by line."""
    text = binascii.b2a_base64(raw, newline=False).decode("ascii")
    return "\n".join([text[start : start + _LINE_LENGTH] for start in range(0, len(text), _LINE_LENGTH)])


def _wrap(archive: bytearray, checksum: int, size: int, at: datetime) -> None:
    """Adds the real system's ZIP headers to deflated data. Those of `zipfile` vary with the platform."""
    dos_time = at.hour << 11 | at.minute << 5 | at.second // 2
    dos_date = (at.year - 1980) << 9 | at.month << 5 | at.day
    common = struct.pack("<5H", _VERSION, _FLAGS, zipfile.ZIP_DEFLATED, dos_time, dos_date)
    sizes = struct.pack("<3L", checksum, len(archive), size)
    archive[:0] = b"PK\3\4" + common + struct.pack("<12xH2x", len(_ENTRY)) + _ENTRY
    archive += b"PK\7\x08" + sizes
    directory = b"PK\1\2" + struct.pack("<H", _VERSION) + common + sizes
    directory += struct.pack("<H16x", len(_ENTRY)) + _ENTRY
    archive += directory + b"PK\5\6" + struct.pack("<4x2H2L2x", 1, 1, len(directory), len(archive))


def decode_base64(text: str, start: Place) -> bytes:
    """Decodes base64 that begins at `start` in its file. White space is ignored."""
    if stray := _NOT_BASE64.search(text):
        cause = "it goes on after its closing =" if stray[0][0] == "=" else f"{stray[0]!r} is not base64"
        raise InputError(
            Problem(
                f"Data cannot be decoded: {cause}",
                _place_in(text, stray.start(), start),
                "With Compressed Y, Data is a ZIP archive in base64 (section 5.2).",
            )
        )
    try:
        return binascii.a2b_base64(text)
    except ValueError:
        raise InputError(
            Problem(
                "Data cannot be decoded: its base64 is cut short, or has lost a character",
                _place_in(text, len(text.rstrip()) - 1, start),
                "Base64 comes in groups of four characters, and the last group here is not whole.",
            )
        ) from None


def _place_in(text: str, offset: int, start: Place) -> Place:
    shown_from = max(text.rfind("\n", 0, offset) + 1, offset - 80)
    source = text[shown_from : offset + 80].splitlines()[0]
    return Place(
        start.path, (start.line or 1) + text.count("\n", 0, offset), offset - shown_from + 1, 1, source
    )


def unzip(archive: bytes, place: Place, limit_bytes: int = UNPACKED_LIMIT_BYTES) -> Iterator[bytes]:
    """Yields the archive's only file, in blocks."""

    def refusal(cause: str) -> InputError:
        return InputError(Problem(f"the data cannot be unzipped: {cause}", place))

    if not archive.startswith(b"PK"):
        what = "is gzip" if archive.startswith(b"\x1f\x8b") else f"starts with {archive[:12]!r}"
        raise refusal(f"it {what if archive else 'is empty'}, and section 5.1 asks for a ZIP archive")
    if b"PK\5\6" not in archive[-_BLOCK_BYTES - 22 :]:
        raise refusal("the archive is cut short: the directory at its end is missing")
    try:
        opened = zipfile.ZipFile(io.BytesIO(archive))
        entries = opened.infolist()
        if len(entries) != 1:
            raise refusal(f"the archive holds {len(entries)} files, and must hold exactly one")
        entry = entries[0]
        if entry.flag_bits & 1:
            raise refusal("the archive needs a password. Zip it without one")
        if entry.compress_type not in (zipfile.ZIP_DEFLATED, zipfile.ZIP_STORED):
            raise refusal(f"it uses compression method {entry.compress_type}, and must use deflate")
        if entry.file_size > limit_bytes:  # zipfile never gives more than the stated size
            raise refusal(f"it unpacks to {entry.file_size:,} bytes, and the limit is {limit_bytes:,}")
        if entry.file_size > max(GROWTH_CHECKED_FROM_BYTES, GROWTH_LIMIT * len(archive)):
            raise refusal(
                f"it unpacks to {entry.file_size:,} bytes, which is more than {GROWTH_LIMIT} times its own "
                "size. No data file repeats itself that much"
            )
        with opened.open(entry) as stream:
            while block := stream.read(_BLOCK_BYTES):
                yield block
    except InputError:
        raise
    except ZIP_FAULTS as fault:
        raise refusal(f"the archive is damaged ({fault or 'it ends too soon'})") from None
