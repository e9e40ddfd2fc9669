import base64
import gzip
import io
import struct
import subprocess
import zipfile
from datetime import datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from ebtsim.datafiles.packing import Packer, decode_base64, unzip
from ebtsim.files import InputError, Place
from tests.support.data_files import zipped
from tests.support.parts import need_java, sample

AT = datetime(2025, 3, 4, 6, 0, 10)
PLACE = Place("usage.xml", 6)
CSV = "".join(f"04/03/25,{n},{n * 7919 % 1000}\r\n" for n in range(40_000))


def pack(pieces, compressed, at):
    return Packer(compressed, at).write(pieces).finish()


def test_the_published_message_is_packed_again_byte_for_byte():
    published = etree.parse(sample("sg-ebt/dispatch-data-usage.xml")).findtext("Data")
    content = sample("sg-ebt/dispatch-data-usage.decoded.csv").read_bytes()
    assert b"".join(unzip(decode_base64(published, PLACE), PLACE)) == content
    ours = pack([content.decode()], True, datetime(2024, 12, 17, 13, 14, 24))
    assert ours.split() == published.split()


def test_the_archive_has_one_streamed_entry_dated_by_the_clock():
    packed = pack(CSV.splitlines(keepends=True), True, AT)
    assert {len(line) for line in packed.split("\n")[:-1]} == {76}
    archive = zipfile.ZipFile(io.BytesIO(base64.b64decode(packed)))
    (entry,) = archive.infolist()
    assert (entry.filename, entry.date_time, entry.compress_type) == ("data", (2025, 3, 4, 6, 0, 10), 8)
    assert entry.flag_bits & 0x08
    assert archive.read(entry).decode() == CSV
    assert packed == pack([CSV], True, AT)


def test_plain_data_is_the_file_itself():
    assert pack(["a\r\n", "b\r\n"], False, AT) == "a\r\nb\r\n"


def test_java_opens_it(tmp_path):
    need_java()
    (tmp_path / "Unzip.java").write_text(
        """
        public class Unzip {
            public static void main(String[] arguments) throws Exception {
                var zip = new java.util.zip.ZipInputStream(java.util.Base64.getMimeDecoder().wrap(System.in));
                System.out.print(zip.getNextEntry().getName() + ":");
                zip.transferTo(System.out);
                System.out.print(zip.getNextEntry());
            }
        }""",
        encoding="utf-8",
    )
    done = subprocess.run(
        ["java", tmp_path / "Unzip.java"],
        input=pack([CSV], True, AT).encode(),
        capture_output=True,
        check=True,
    )
    assert done.stdout.decode() == f"data:{CSV}null"


@pytest.mark.parametrize(
    ("text", "cause", "line", "column"),
    [
        ("UEsD\nBB*Q", "'*' is not base64", 7, 3),
        ("UEsD\nBBé", "'é' is not base64", 7, 3),
        ("UE==\nBBQA", "goes on after its closing =", 6, 4),
        ("UEsD\nBBQA\nC", "cut short", 8, 1),
    ],
)
def test_broken_base64_has_a_place_and_a_cause(text, cause, line, column):
    with pytest.raises(InputError) as raised:
        decode_base64(text, PLACE)
    (problem,) = raised.value.problems
    assert cause in problem.message
    assert (problem.place.line, problem.place.column) == (line, column)


def with_bytes(archive, offset, new):
    return archive[:offset] + new + archive[offset + len(new) :]


GOOD = zipped(CSV)
DIRECTORY = GOOD.rindex(b"PK\1\2")


@pytest.mark.parametrize(
    ("archive", "cause"),
    [
        (b"", "it is empty"),
        (gzip.compress(b"x"), "it is gzip"),
        (b"Meter ID: 1", "starts with b'Meter ID: 1'"),
        (GOOD[:-30], "cut short"),
        (with_bytes(GOOD, 200, b"\0\0\0\0"), "damaged"),
        (zipped("a", other="b"), "holds 2 files"),
        (with_bytes(GOOD, DIRECTORY + 8, b"\1"), "needs a password"),
        (with_bytes(GOOD, DIRECTORY + 10, b"\x0c"), "compression method 12"),
        (with_bytes(GOOD, DIRECTORY + 24, struct.pack("<L", 1_000_000_001)), "the limit is 1,000,000,000"),
        (with_bytes(GOOD, DIRECTORY + 24, struct.pack("<L", 10)), "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_broken_archive_has_a_cause(archive, cause):
    with pytest.raises(InputError, match=f"usage.xml:6: .*{cause}"):
        list(unzip(archive, PLACE))


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.integers(0, 130), st.binary(min_size=1, max_size=4))
def test_damage_is_refused_or_harmless(offset, junk):
    try:
        content = b"".join(unzip(with_bytes(zipped("Meter ID: 1\r\n" * 9), offset, junk), PLACE))
    except InputError:
        return
    assert content == b"Meter ID: 1\r\n" * 9
