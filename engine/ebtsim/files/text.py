"""Finds files, and tells how their text is encoded."""

import codecs
import io
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from ebtsim.files.legacy_encodings import SAVE_AS_UTF8, doubt
from ebtsim.files.problems import InputError, Place, Problem, nearest

StrPath = str | os.PathLike[str]

TEXT_LIMIT_BYTES = 16 * 2**20
_CHUNK_BYTES = 2**20
_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = {
    b"PK\x03\x04": "a ZIP archive or a workbook",
    b"\xd0\xcf\x11\xe0": "an Office document",
    b"\x1f\x8b": "a gzip archive",
    b"%PDF": "a PDF",
}


def shipped(name: str) -> Path:
    """Returns the folder "rules", "fixtures" or "scenarios", from the installed package or the checkout."""
    package = Path(__file__).resolve().parents[1]
    checkout = package.parents[1]
    if package.parent.name == "engine" and (checkout / "pyproject.toml").is_file():
        return checkout / name
    return package / "shipped" / name


def read_text(path: StrPath, limit_bytes: int = TEXT_LIMIT_BYTES) -> str:
    """Reads a whole file in UTF-8, UTF-16 or Windows-1252, and turns every line end into a line feed."""
    content = read_bytes(path, limit_bytes)
    return io.TextIOWrapper(content, encoding=encoding_of(content, str(path))).read()


def read_bytes(path: StrPath, limit_bytes: int) -> BinaryIO:
    """Reads a file into memory, or refuses it if it is larger than the limit.

    It reads in chunks, because one read would reserve the whole limit, and a pipe's size is not known beforehand.
    """
    content = io.BytesIO()
    with opened(path) as file:
        while max(os.fstat(file.fileno()).st_size, content.tell()) <= limit_bytes:
            if not content.write(file.read(_CHUNK_BYTES)):
                content.seek(0)
                return content
    raise too_large(str(path), limit_bytes)


def is_file(path: Path) -> bool:
    """Like `Path.is_file`, but returns False for a name that is too long, where that would raise."""
    return os.path.isfile(path)  # noqa: PTH113


def too_large(name: str, limit_bytes: int) -> InputError:
    return InputError(Problem(f"the file is larger than the limit of {limit_bytes:,} bytes", Place(name)))


@contextmanager
def opened(path: StrPath) -> Iterator[BinaryIO]:
    try:
        file = Path(path).open("rb")  # noqa: SIM115 - the caller's own errors must not be caught here
    except (OSError, ValueError) as error:
        raise InputError(Problem(_why_unreadable(Path(path), error), Place(str(path)))) from None
    with file:
        yield file


def _why_unreadable(path: Path, error: OSError | ValueError) -> str:
    try:
        if isinstance(error, FileNotFoundError):
            return "there is no such file." + nearest(path.name, (p.name for p in path.parent.iterdir()))
        if path.is_dir():
            return "this is a folder, not a file"
    except OSError:
        if isinstance(error, FileNotFoundError):
            return "there is no such file."
    return f"the file cannot be read: {getattr(error, 'strerror', None) or error}"


def encoding_of(file: BinaryIO, name: str) -> str:
    """Returns the codec of the file's text, or raises InputError if that is in doubt. Rewinds the file."""
    head = file.read(4096)
    for signature, kind in _NOT_TEXT.items():
        if head.startswith(signature):
            raise InputError(Problem(f"this is {kind}, not a text file", Place(name)))
    encoding = next((codec for mark, codec in _MARKS if head.startswith(mark)), None) or _unmarked(head)
    fault = _first_fault(file, encoding)
    # Windows-1252 decodes nearly anything, so it would garble a UTF-8 file that has one bad byte.
    if fault and encoding == "utf-8" and not _has_utf8_letters(file):
        encoding = "cp1252"
        fault = _first_fault(file, encoding)
    is_binary = fault and "NUL" in fault[1]
    if encoding in ("utf-8", "cp1252") and not is_binary and (problem := doubt(file, encoding, name)):
        raise InputError(problem)
    if fault:
        line, cause = fault
        raise InputError(Problem(f"{cause}.", Place(name, line), SAVE_AS_UTF8))
    file.seek(0)
    return encoding


def _unmarked(head: bytes) -> str:
    """Guesses the codec of a file with no byte order mark. In UTF-16, half of each Latin letter is a zero byte."""
    even, odd = head[::2].count(0), head[1::2].count(0)
    if abs(even - odd) * 4 > len(head):
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def _decoded(file: BinaryIO, encoding: str, errors: str) -> Iterator[str]:
    file.seek(0)
    decoder = codecs.getincrementaldecoder(encoding)(errors)
    while chunk := file.read(_CHUNK_BYTES):
        yield decoder.decode(chunk)
    yield decoder.decode(b"", final=True)


def _first_fault(file: BinaryIO, encoding: str) -> tuple[int, str] | None:
    try:
        if not any("\0" in text for text in _decoded(file, encoding, "strict")):
            return None
        sign, cause = "\0", "this line holds a NUL byte, so the file is not plain text"
    except UnicodeError:
        known = "UTF-8 or Windows-1252" if encoding == "cp1252" else encoding.removesuffix("-sig").upper()
        sign, cause = "\ufffd", f"this line holds bytes that are not {known}"
    line = 1
    for text in _decoded(file, encoding, "replace"):
        before, found, _ = text.partition(sign)
        line += before.count("\n")
        if found:
            break
    return line, cause


def _has_utf8_letters(file: BinaryIO) -> bool:
    """Whether more of the file's bytes above 127 make UTF-8 letters than chance would explain."""
    good = bad = 0
    for text in _decoded(file, "utf-8", "replace"):
        broken = text.count("\ufffd")
        bad += broken
        good += len(text) - len(text.encode("ascii", "ignore")) - broken
    return good >= bad
