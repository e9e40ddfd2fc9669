"""Notices a file whose bytes decode without error, but were saved in some other encoding.

Windows-1252 decodes nearly any bytes, so GBK, Big5, Shift-JIS or Mac Roman would be garbled in silence. A name
or two is too little for a statistical detector to tell which encoding it is. It is enough to tell that "ÐÂÔÂ"
and "CafŽ" are not Western words, so such a file is refused, and the user is shown what it might say.
"""

import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from typing import BinaryIO

from ebtsim.files.problems import Place, Problem, quoted

SAVE_AS_UTF8 = 'Save the file as UTF-8. In Excel, choose "CSV UTF-8".'

_WORDS_SAMPLED = 500
_BLOCK_BYTES = 2**16
_CANDIDATES = {
    "GBK": "gb18030",
    "Big5": "cp950",
    "Shift-JIS": "cp932",
    "EUC-KR": "cp949",
    "Windows-1250": "cp1250",
    "Windows-1251": "cp1251",
    "Windows-1254": "cp1254",
    "Windows-1258": "cp1258",
    "Windows-874": "cp874",
    "Mac Roman": "mac_roman",
    "DOS 850": "cp850",
}
_ALPHABETS = [
    set(letters)
    for letters in ("àâæçéèêëîïôœùûüÿ", "äöüßåæøéèóõšž", "áàâãçéèêíìïñóòôõúùüý", "áðéíóúýþæöäüšž", "âçîöü")
]
"""The accented letters that one Western word may have together."""

_WORD = re.compile(rb"(?<![A-Za-z])[A-Za-z]*+[\x80-\xff][A-Za-z\x80-\xff]*+")
_TWO_BYTE_CHARACTERS = re.compile(rb"(?:[\x81-\xfe][@-~\x80-\xfe]){2,}+(?![A-Za-z\x80-\xff])")
_ESCAPE_TO_ASIAN_TEXT = re.compile(rb"\x1b\$[@AB()]")  # ISO-2022, which has no bytes above 127
_LOWER, _UPPER = "ß-öø-ÿœšž", "À-ÖØ-ÞŒŠŽŸ"
_LETTERS = f"[A-Za-z{_LOWER}{_UPPER}]++"
_WESTERN_SHAPE = re.compile(
    f"[‘’“”„‚«»‹¿¡€©®•·–—…±µ°×½¼¾]{{0,2}}{_LETTERS}(?:[’‘´–—·•…×®™°\xad]{{1,2}}{_LETTERS})*+[’‘”“»«›™®©°ºª…–—•€£¢´×]{{0,3}}"
    "|[A-Za-z]{1,2}[²³]|[£¥][kKmM]"
)
_NOT_WESTERN = re.compile(
    f"(?<!Mc)(?<=[a-z{_LOWER}])[{_UPPER}]"  # CafŽ
    f"|[A-Z][{_UPPER}][A-Z]?[a-z]{{2}}"  # MŸller
    f"|[{_LOWER}{_UPPER}]{{4}}"
    "|iæ$|^[^áéíóúæ]*(?:ý[a-z]|[A-Za-z]þ)[^áéíóúæ]*$"  # Slavic and Turkish letters
    "|[aeouâêô][ìò][a-z]"  # Vietnamese tone marks
)
_PUNCTUATION = "‘’“”„«»–—…•€™"


def doubt(file: BinaryIO, encoding: str, name: str) -> Problem | None:
    """Returns a problem if the file is probably not in `encoding`, which is "cp1252" or "utf-8"."""
    seen: set[bytes] = set()
    odd: list[tuple[int, bytes]] = []
    for first_line, block in _blocks(file):
        if escape := b"\x1b" in block and _ESCAPE_TO_ASIAN_TEXT.search(block):
            place = Place(name, first_line + block.count(b"\n", 0, escape.start()))
            return Problem("this file seems to be in ISO-2022, which is not read.", place, SAVE_AS_UTF8)
        for word in () if block.isascii() else _WORD.finditer(block):
            if word[0] in seen:
                continue
            seen.add(word[0])
            text = word[0].decode(encoding, "replace")
            if encoding == "utf-8" and not _is_utf8_by_chance(text):
                return None
            if encoding == "utf-8" or _is_in_byte_pairs(word) or not all(map(_is_western, text.split())):
                odd.append((first_line + block.count(b"\n", 0, word.start()), _cell_around(word)))
            if len(seen) == _WORDS_SAMPLED:
                break
        if len(seen) == _WORDS_SAMPLED:
            break
    # A Western file may have the odd strange word. In any other, a good share of them are strange.
    return _problem(name, encoding, *odd[0]) if odd and len(odd) * 4 >= len(seen) else None


def _blocks(file: BinaryIO) -> Iterator[tuple[int, bytes]]:
    """Yields the file in blocks of whole lines, each with the number of its first line."""
    file.seek(0)
    line = 1
    while block := file.read(_BLOCK_BYTES) + file.readline(_BLOCK_BYTES):
        block = block if b"\n" in block else block.replace(b"\r", b"\n")
        yield line, block
        line += block.count(b"\n")


def _is_in_byte_pairs(word: re.Match[bytes]) -> bool:
    """Whether a word has the beat of Big5 or Shift-JIS, in which every other byte may be an ASCII letter."""
    pairs = _TWO_BYTE_CHARACTERS.match(word.string, word.start())
    text = pairs[0].decode("cp1252", "replace") if pairs else ""
    is_quoted = text[:1] + text[-1:] in ("“”", "‘’", "«»")
    return len(set(text)) > 1 and not is_quoted and not re.fullmatch(f"{_LETTERS}\\|?", text)


def _is_western(word: str) -> bool:
    """Whether someone might have typed this run of letters and signs in a Western European language."""
    core = word.strip(_PUNCTUATION)
    if not any(letter.isascii() for letter in core):
        return "\ufffd" not in core and (len(set(word)) == 1 or (len(core) <= 1 and len(word) <= 3))
    accents = (set(part.lower()) for part in re.findall(_LETTERS, word))
    return (
        _WESTERN_SHAPE.fullmatch(word) is not None
        and not _NOT_WESTERN.search(word)
        and all(
            any({c for c in used if not c.isascii()} <= known for known in _ALPHABETS) for used in accents
        )
    )


def _is_utf8_by_chance(word: str) -> bool:
    """About one Chinese character in six is, in GBK, also a UTF-8 letter of some unrelated alphabet."""
    if len(word) < 2 or not all("\xa1" <= letter <= "\u07ff" and ord(letter) % 64 > 32 for letter in word):
        return False
    scripts = {unicodedata.name(letter, "UNASSIGNED").split()[0] for letter in word}
    return max(word) > "\xff" and (len(scripts) > 1 or scripts <= {"LATIN", "COMBINING", "UNASSIGNED"})


def _cell_around(word: re.Match[bytes]) -> bytes:
    """Returns the word with its neighbours, since the second byte of a character may look like ASCII."""
    before = word.string[max(0, word.start() - 200) : word.start()]
    after = word.string[word.start() : word.start() + 200]
    separator = re.compile(rb'[,;:"\t\r\n]')
    return (separator.split(before)[-1] + separator.split(after)[0]).strip()


def _problem(name: str, encoding: str, line: int, cell: bytes) -> Problem:
    as_read = cell.decode(encoding, "replace")
    alternatives: dict[str, str] = {}
    for title, codec in _CANDIDATES.items():
        with suppress(UnicodeError):
            text = unicodedata.normalize("NFC", cell.decode(codec))
            if text != as_read and _could_be_words(text):
                alternatives.setdefault(text, title)
    tried = "UTF-8" if encoding == "utf-8" else "Windows-1252"
    message = f"the file's encoding is in doubt. Read as {tried}, this line has {quoted(as_read)}."
    guesses = [f"In {title} that would be {quoted(text)}." for text, title in alternatives.items()]
    return Problem(message, Place(name, line), "\n".join([*guesses[:4], SAVE_AS_UTF8]))


def _could_be_words(text: str) -> bool:
    scripts = [
        {unicodedata.name(letter, "?").split()[0] for letter in word if letter.isalpha()}
        for word in text.split()
    ]
    return all(
        letter.isascii() or letter in "’–" or unicodedata.category(letter)[0] in "LM" for letter in text
    ) and not any(
        "HALFWIDTH" in used or {"LATIN", "CYRILLIC"} <= used or {"LATIN", "THAI"} <= used for used in scripts
    )
