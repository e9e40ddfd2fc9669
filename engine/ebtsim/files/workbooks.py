"""Reads the rows of a workbook's sheets as text."""

import io
import re
import struct
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from datetime import date, datetime, time
from decimal import Decimal
from typing import BinaryIO

from ebtsim.files.problems import InputError, Place, Problem
from ebtsim.files.text import StrPath, read_bytes

LIMIT_BYTES = 2**30
LIMIT_CELLS = 30_000_000
ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, struct.error, EOFError, OSError, RuntimeError, ValueError)
"""What `zipfile` raises on a damaged archive."""

_FILLED_CELL = re.compile(rb""" r="([A-Z]{1,3})([0-9]{1,9})"[^<>/]{0,200}+>\s*+<(?!/)""")


class SheetRecords:
    """One worksheet, with each cell as the text that the sheet shows. A line is the sheet's row number."""

    def __init__(self, path: str, rows: Sequence[Sequence[object]]) -> None:
        self.path = path
        self._rows = rows

    def __iter__(self) -> Iterator[tuple[int, list[str]]]:
        for line, row in enumerate(self._rows, 1):
            yield line, [cell if type(cell) is str else _cell_text(cell) for cell in row]

    def place(self, line: int, cells: Sequence[str], index: int | None = None) -> Place:
        shown = [" ".join(cell.splitlines()) for cell in cells]
        source = " | ".join(shown)
        if index is None or index >= len(shown):
            return Place(self.path, line, source=source)
        start = sum(len(cell) + 3 for cell in shown[:index])
        return Place(self.path, line, start + 1, max(1, len(shown[index])), source)


def sheets(path: StrPath) -> Iterator[SheetRecords]:
    """Yields a workbook's worksheets in order, the hidden ones last."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    content = read_bytes(path, LIMIT_BYTES)
    try:
        if zipfile.is_zipfile(content):
            content = _prepared(content, Place(str(path)))
        content.seek(0)
        workbook = CalamineWorkbook.from_filelike(content)
        for about in sorted(workbook.sheets_metadata, key=lambda s: s.visible != SheetVisibleEnum.Visible):
            if about.typ == SheetTypeEnum.WorkSheet:
                sheet = workbook.get_sheet_by_name(about.name)
                yield SheetRecords(str(path), sheet.to_python(skip_empty_area=False))
    except InputError:
        raise
    except (CalamineError, *ZIP_FAULTS) as error:
        message = f"this cannot be read as a workbook ({error}). Save it as XLSX or CSV, with no password."
        raise InputError(Problem(message, Place(str(path)))) from None


def _prepared(content: BinaryIO, place: Place) -> BinaryIO:
    """Checks and adjusts a workbook before calamine reads it, for two reasons.

    It allocates the whole rectangle up to the furthest value, and aborts the process if it cannot. And it
    gives an error such as #N/A as an empty cell, which would pass for a default, so those are made text.
    """
    with zipfile.ZipFile(content) as archive:
        if sum(part.file_size for part in archive.infolist()) > LIMIT_BYTES:
            message = f"the workbook unpacks to more than the limit of {LIMIT_BYTES:,} bytes. Save it as CSV."
            raise InputError(Problem(message, place))
        mended = {}
        for name in archive.namelist():
            if "worksheets/" in name and name.endswith(".xml"):
                sheet = archive.read(name)
                _refuse_sprawl(sheet, place)
                if b' t="e"' in sheet:
                    mended[name] = re.sub(rb' t="e"(?=[^<>]{0,200}+>)', b' t="str"', sheet)
        if mended:
            content = io.BytesIO()
            with zipfile.ZipFile(content, "w") as copy:
                for name in dict.fromkeys(archive.namelist()):
                    copy.writestr(name, mended.get(name) or archive.read(name))
    return content


def _refuse_sprawl(sheet: bytes, place: Place) -> None:
    columns, rows = {b"A"}, {b"1"}
    for cell in _FILLED_CELL.finditer(sheet):
        columns.add(cell[1])
        rows.add(cell[2])
    row = max(rows, key=int)
    column = max(columns, key=lambda letters: (len(letters), letters))
    width = sum((letter - 64) * 26**n for n, letter in enumerate(reversed(column)))
    if width * int(row) > LIMIT_CELLS:
        reach = f"a sheet's values reach {(column + row).decode()}, past the limit of {LIMIT_CELLS:,} cells"
        raise InputError(Problem(f"{reach}. Delete any stray ones, or save the sheet as CSV.", place))


def _cell_text(cell: object) -> str:
    match cell:
        case bool():
            return "true" if cell else "false"
        case float() if cell.is_integer():
            return str(int(cell))
        case float():
            # A spreadsheet shows 15 digits, and the rest is binary noise.
            return format(Decimal(f"{cell:.15g}"), "f")
        case datetime():
            return cell.date().isoformat() if cell.time() == time() else cell.isoformat(" ", "seconds")
        case date() | time():
            return cell.isoformat()
    return str(cell)
