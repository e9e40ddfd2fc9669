import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ebtsim.bus.embedded.frames import Frame, Parser, Refusal, write_frame

quick = settings(derandomize=True, deadline=None, max_examples=100, database=None)


def parse(*chunks, version="1.2"):
    parser = Parser(header_bytes=1000, body_bytes=1000)
    parser.version = version
    frames = []
    for chunk in chunks:
        parser.feed(chunk)
        frames += iter(parser.next_frame, None)
    return frames


def outcome(*chunks):
    try:
        return parse(*chunks)
    except Refusal:
        return "refused"


def singly(data):
    return [bytes([byte]) for byte in data]


@pytest.mark.parametrize(
    ("version", "data", "headers", "body"),
    [
        ("1.2", b"SEND\n\n\0", {}, b""),
        ("1.2", b"\n\r\nSEND\r\na:b\r\n\r\n\r\nbody\0\r\n\n", {"a": "b"}, b"\r\nbody"),
        ("1.2", b"SEND\ncontent-length:3\n\n\0\n\0\0", {"content-length": "3"}, b"\0\n\0"),
        ("1.2", b"SEND\na:first\na:second\nb:\n\n\0", {"a": "first", "b": ""}, b""),
        ("1.2", b"SEND\na\\c:\\\\n\\n\\c\\r\n\n\0", {"a:": "\\n\n:\r"}, b""),
        ("1.2", b"\0\n\0SEND\na:\xff\n\n\0\0", {"a": "\ufffd"}, b""),
        ("1.1", b"SEND\na: b:c \n\n\0", {"a": " b:c "}, b""),
        ("1.0", b"SEND\na: C:\\new \n\n\0", {"a": "C:\\new"}, b""),
        ("1.2", "SEND\na:陈\u2028\n\n\0".encode(), {"a": "陈\u2028"}, b""),
    ],
)
def test_a_frame_reads_the_same_whole_split_or_joined(version, data, headers, body):
    frame = Frame("SEND", headers, body)
    assert parse(data, version=version) == parse(*singly(data), version=version) == [frame]
    assert parse(data * 3, version=version) == [frame] * 3


@pytest.mark.parametrize(
    ("data", "why"),
    [
        (b"send\n", "not a STOMP frame"),
        (b"POST / HTTP/1.1\r\n", "HTTP request"),
        (b"CONNECT localhost:1 HTTP/1.1\r\n", "HTTP request"),
        (b"\x16\x03\x01\x02\x00", "TLS handshake"),
        (b"\x00\x00\x01\x52\x01ActiveMQ\x00\x00\x00\x0c", "JMS client needs --broker"),
        (b"SEND\na:b\nsecret\n\n\0", 'line 2 is not "name:value"'),
        (b"SEND\na:b\n\0", "before the blank line"),
        (b"SEND\na:\\t\n\n\0", "escape"),
        (b"SEND\na:b\\\n\n\0", "escape"),
        (b"SEND\ncontent-length:-1\n\n\0", "number of bytes"),
        ("SEND\ncontent-length:²\n\n\0".encode(), "number of bytes"),
        ("SEND\ncontent-length:1\n\n陈\0".encode(), "bytes, not characters"),
        (b"SEND\ncontent-length:1001\n\n", "body is over the limit of 1,000 bytes"),
        (b"SEND\n\n" + b"x" * 1001, "body is over the limit"),
        (b"SEND\na:" + b"x" * 993, "headers are over the limit of 1,000 bytes"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_frame_is_refused_without_waiting_for_more(data, why):
    with pytest.raises(Refusal, match=why):
        parse(data)


def test_a_frame_at_both_limits_passes():
    [frame] = parse(b"SEND\na:" + b"x" * 991 + b"\n\n" + b"y" * 1000 + b"\0")
    assert (len(frame.headers["a"]), len(frame.body)) == (991, 1000)


@pytest.mark.parametrize(
    ("version", "written"), [("1.0", b":\\   "), ("1.1", b"\\c\\\\\\n  "), ("1.2", b"\\c\\\\\\n\\r ")]
)
def test_no_value_can_break_out_of_its_header(version, written):
    frame = write_frame("MESSAGE", {"a": ":\\\n\r\0"}, b"hi", version)
    assert frame == b"MESSAGE\na:" + written + b"\ncontent-length:2\n\nhi\0"


@quick
@given(st.text(":\\\n\r cnr陈𠮷", max_size=50), st.binary(max_size=100))
def test_what_is_written_reads_back(value, body):
    [frame] = parse(write_frame("SEND", {"a": value}, body, "1.2"))
    assert (frame.headers["a"], frame.body) == (value, body)


PIECES = [
    b"SEND\n",
    b"ACK\r\n",
    b"a:b\n",
    b"content-length:2\n",
    b"\n",
    b"\r\n",
    b"\n\n\0",
    b"\0",
    b"\\",
    b":",
]
streams = st.lists(st.sampled_from(PIECES) | st.binary(max_size=2), max_size=20).map(b"".join)


def check_any_bytes(stream):
    data = b"SEND\n" + stream
    assert outcome(data) == outcome(*singly(data))


@quick
@given(streams)
def test_any_bytes_give_frames_or_a_refusal_however_they_are_split(stream):
    check_any_bytes(stream)


@pytest.mark.prove
@settings(quick, max_examples=5000)
@given(streams)
def test_many_more_bytes(stream):
    check_any_bytes(stream)
