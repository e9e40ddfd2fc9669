import pytest

from ebtsim.bus import Address, Naming
from ebtsim.bus.headers import read_body
from ebtsim.files import InputError


def test_the_default_names():
    naming = Naming()
    assert naming.inbound("main", "9300000001") == "/queue/ebt.main.in.9300000001"
    assert naming.outbound("main", "9300000001") == "/queue/ebt.main.out.9300000001"
    assert naming.clock("main") == "/topic/ebt.main.clock"


def test_a_single_outbound_queue_is_for_the_id_given_with_as():
    naming = Naming("TO_MSSL", "FROM_MSSL", sender="1")
    assert [naming.outbound("main", each) for each in "12"] == ["/queue/FROM_MSSL", "/queue/FROM_MSSL.2"]


@pytest.mark.parametrize("sender", ["", "1,/queue/other", "*", "a.b", "1\n", "x" * 65])
def test_a_senders_text_cannot_steer_its_reply(sender):
    assert Naming().outbound("main", sender) == "/queue/ebt.main.out.unknown"


@pytest.mark.parametrize(
    ("in_queue", "why"),
    [
        ("in.{participent}", r'Did you mean "\{participant\}"'),
        ("in.{market.__class__}", "not a placeholder"),
        ("{market}.{market}", "only once"),
        ("{market}-{participant}", "put a dot"),
        ("in.{market", "not the name of a queue"),
        ("in.*", "not the name of a queue"),
        ("/topic/in", "not the name of a queue"),
        ("", "not the name of a queue"),
        ("ebt.{market}.out.{participant}", "would read its own messages"),
        ("ebt.main.out.{participant}", "would read its own messages"),
        ("ebt.{market}.out.mssl", "would read its own messages"),
    ],
)
def test_a_bad_queue_name_says_what_is_wrong(in_queue, why):
    with pytest.raises(InputError, match=why):
        Naming(in_queue)


@pytest.mark.parametrize("market", ["", "a.b", "a,b", ">", "a\n"])
def test_a_markets_name_is_one_part_of_a_queues(market):
    with pytest.raises(InputError, match="cannot name a market"):
        Naming().check_market(market, {})


@pytest.mark.parametrize(
    ("url", "address"),
    [
        ("stomp://mq:1234", Address("mq", 1234)),
        (" STOMP://mq/ ", Address("mq", 61613)),
        ("stomp+ssl://[::1]?vhost=a+b", Address("::1", 61614, tls=True, vhost="a+b")),
        ("stomp://ann:p%2F@s:s@mq:1", Address("mq", 1, login="ann", passcode="p/@s:s")),
    ],
)
def test_a_brokers_url(url, address):
    assert Address.parse(url) == address


@pytest.mark.parametrize(
    ("url", "why"),
    [
        ("mq:61613", "a URL of the form"),
        ("tcp://ann:secret@mq:61616", "speaks STOMP"),
        ("stomp://ann:secret", "a URL of the form"),
        ("stomp://ann:12/secret@mq", "%2F"),
        ("stomp://ann:12?secret@mq", "%3F"),
        ("stomp://mq:99999", "a URL of the form"),
        ("stomp://mq?ca=ca.pem", r"starts with stomp\+ssl"),
        ("stomp+ssl://ann:secret@mq?ca=absent.pem", "no such file"),
        ("stomp+ssl://mq?certs=a", 'Did you mean "cert"'),
        (f"stomp+ssl://mq?key={__file__}", 'without "cert"'),
    ],
)
def test_a_bad_url_says_what_is_wrong_and_never_shows_the_password(url, why):
    with pytest.raises(InputError, match=why) as refused:
        Address.parse(url)
    assert "secret" not in str(refused.value)


@pytest.mark.parametrize(
    ("headers", "body", "read"),
    [
        ({}, "陈".encode(), "陈"),
        ({}, b"\xed\xa1\x82\xed\xbe\xb7", "𠮷"),
        ({}, b"\xed\xa1\x82", b"\xed\xa1\x82"),
        ({}, b"caf\xe9", b"caf\xe9"),
        ({"content-length": "1"}, b"a", b"a"),
        ({"content-length": "1", "content-type": 'text/xml; charset="UTF-8"'}, b"a", "a"),
    ],
)
def test_a_body_is_text_only_when_it_travelled_as_text(headers, body, read):
    assert read_body(headers, body) == read
