"""A file that is mostly filler is refused after a small part of it has been read."""

import io
import zipfile
from itertools import chain, repeat

import pytest

from ebtsim.datafiles import csv_lines, reader, usage_reader
from ebtsim.files import InputError
from tests.support.data_files import codec, message, rows, table, whole_day, zipped

METER = "Meter ID: 7\n"


def refusal(tmp_path, text):
    (tmp_path / "data.xml").write_text(message(text), encoding="utf-8")
    with pytest.raises(InputError) as raised:
        table(reader.open_file(tmp_path / "data.xml", codec()))
    return str(raised.value)


@pytest.mark.parametrize("line", ["\n", "\r", " \r\n", ",,,\n", " " * 65_000 + "\n"], ids=len)
@pytest.mark.parametrize("start", ["", METER])
def test_endless_empty_lines_are_refused(start, line):
    blocks = chain([start], repeat(line * (65_536 // len(line))))
    with pytest.raises(InputError, match="Remove the empty lines"):
        list(csv_lines.lines_of(blocks, "file"))


def test_a_spreadsheets_million_empty_rows_and_double_spacing_are_read():
    assert len(rows(message(METER + whole_day().replace("\n", "\r\n") + ",,,,,\n" * 2**20))) == 48


def test_an_archive_that_grows_too_much_is_not_unpacked(tmp_path):
    (tmp_path / "data.zip").write_bytes(zipped("\n" * 17 * 2**20))
    (fault,) = reader.check(tmp_path / "data.zip", codec()).faults
    assert "17,825,792 bytes, which is more than 500 times its own size" in fault.message


def test_usage_that_is_all_zeros_grows_far_less():
    day = whole_day(cells="0.000,0.000,0.000,0.000")
    archive = zipped("".join(f"Meter ID: {number}\r\n{day}" for number in range(2000)))
    assert zipfile.ZipFile(io.BytesIO(archive)).getinfo("data").file_size < 250 * len(archive)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (METER * 1001, "more than 1,000 headings follow one another"),
        (METER + whole_day() * 3, "more than 50 rows repeat an earlier half hour"),
        ('"ADJUSTMENT SUMMARY START"\n' + "Adjusted Period\n" * 51, "summary is past the limit of 50 lines"),
        ("x\n" * 51, "no layout is past the limit of 50 lines"),
        ("x" + "," * 5000, "or 5,000 characters"),
    ],
    ids=lambda value: "" if len(value) > 50 else value,
)
def test_other_filler_has_a_limit(tmp_path, monkeypatch, text, cause):
    monkeypatch.setattr(usage_reader, "REPEATED_ROWS_LIMIT", 50)
    monkeypatch.setattr(usage_reader, "SUMMARY_LINES_LIMIT", 50)
    monkeypatch.setattr(reader, "NO_LAYOUT_ROWS_LIMIT", 50)
    assert cause in refusal(tmp_path, text)
