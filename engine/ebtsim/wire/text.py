"""Decodes the bytes of a message's body into text."""

import codecs
import re

_DECLARED = re.compile(rb"""<\?xml\s[^>]{0,100}?encoding\s*=\s*["']([A-Za-z][\w.-]{0,40})["']""")
_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    b"<\0": "utf-16-le",
    b"\0<": "utf-16-be",
}
_MARK = re.compile(b"|".join(map(re.escape, _MARKS)))
_NOT_CHARACTER_SETS = {"idna", "punycode", "raw-unicode-escape", "undefined", "unicode-escape", "utf-7"}


def decode(body: bytes) -> str:
    """Returns the body as text. Raises ValueError if the bytes are not in the encoding that they claim."""
    encoding = _encoding(body)
    try:
        if encoding != "utf-8":
            return body.decode(encoding)
        try:
            return body.decode()
        except UnicodeDecodeError:
            # Java's text messages carry a character above U+FFFF as two encoded surrogates.
            return body.decode("utf-8", "surrogatepass").encode("utf-16", "surrogatepass").decode("utf-16")
    except UnicodeError as error:
        where = f" at byte {error.start}" if isinstance(error, UnicodeDecodeError) else ""
        raise ValueError(
            f"The body is not valid {encoding}{where}. Declare the encoding that it is in."
        ) from None
    except LookupError:
        raise ValueError(f'The declared encoding "{encoding}" is not known. Use UTF-8.') from None


def as_utf8(body: bytes) -> bytes:
    """Like `decode`, but returns UTF-8. ASCII that claims no other encoding is returned as it is."""
    return body if body.isascii() and _encoding(body) == "utf-8" else decode(body).encode()


def as_text(body: str | bytes) -> str:
    """Returns a body as text that can be shown, even if its encoding is broken."""
    if isinstance(body, str):
        return body if body.isascii() else body.encode("utf-8", "backslashreplace").decode()
    try:
        return decode(body)
    except ValueError:
        return body.decode("utf-8", "backslashreplace")


def _encoding(body: bytes) -> str:
    if mark := _MARK.match(body):
        return _MARKS[mark[0]]
    declared = _DECLARED.match(body)
    if declared is None:
        return "utf-8"
    try:
        encoding = codecs.lookup(declared[1].decode()).name
    except LookupError:
        encoding = "undefined"
    if encoding in _NOT_CHARACTER_SETS:
        raise ValueError(f'The declared encoding "{declared[1].decode()}" is not known. Use UTF-8.')
    # The declaration was read as single bytes, so the body is not UTF-16. .NET often declares that wrongly.
    return "utf-8" if encoding.startswith("utf-16") else encoding
