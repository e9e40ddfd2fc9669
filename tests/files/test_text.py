import pytest

from ebtsim.files import InputError, read_text


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_text_is_the_same_however_it_was_saved(tmp_path, encoding, ending):
    (tmp_path / "a").write_bytes(f"name: Café – Tan{ending}x{ending}".encode(encoding))
    assert read_text(tmp_path / "a") == "name: Café – Tan\nx\n"


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("陈家\nok\n".encode() + b"\xe9\n", ":3: this line holds bytes that are not UTF-8."),
        (b"a\n\x81\n", ":2: the file's encoding is in doubt"),
        (b"\xe9 \xe0 \xa3 \x96\n\x81\n", ":2: this line holds bytes that are not UTF-8 or Windows-1252"),
        (b"some text\nmore\0 text", ":2: this line holds a NUL byte"),
        ("abc".encode("utf-16")[:-1], ":1: this line holds bytes that are not UTF-16"),
        (b"PK\x03\x04rest", "a ZIP archive or a workbook"),
        (b"x" * 101, "larger than the limit of 100 bytes"),
    ],
)
def test_what_is_not_text_is_refused(tmp_path, content, said):
    (tmp_path / "a").write_bytes(content)
    with pytest.raises(InputError) as refusal:
        read_text(tmp_path / "a", limit_bytes=100)
    assert said in str(refusal.value)


def test_a_missing_file_gets_its_nearest_neighbour(tmp_path):
    (tmp_path / "market.yaml").touch()
    with pytest.raises(InputError, match=r'no such file\. Did you mean "market\.yaml"'):
        read_text(tmp_path / "market.yml")
    with pytest.raises(InputError, match="no such file"):
        read_text(tmp_path / "nowhere" / "market.yaml")
    with pytest.raises(InputError, match="a folder"):
        read_text(tmp_path)
