"""The same odd frames go to the embedded endpoint, ActiveMQ and RabbitMQ, and must come to the same end."""

import contextlib
from typing import NamedTuple

import pytest

from ebtsim.wire import as_text
from tests.support.bus import StandIn, outgoing

SEND = b"SEND\ndestination:%(in)s\n"
ACK = b"ACK\nid:%(ack)s\n"
END = b"\n\0"


class Outcome(NamedTuple):
    """What came of some frames from a client that holds one unacknowledged message."""

    inputs: tuple[str, ...] = ()
    comes_again: bool = True
    refused: bool = False
    stays_connected: bool | None = True
    """None where the brokers differ."""


TAKEN = Outcome(("x",))
ACKNOWLEDGED = Outcome(comes_again=False)
PASSED_OVER = Outcome(refused=True)
CLOSED = Outcome(refused=True, stays_connected=False)


def encoded(text, charset, label=None):
    body = text.encode(charset)
    head = f"content-type:text/xml; charset={label or charset}\ncontent-length:{len(body)}\n\n"
    return SEND + head.encode() + body + b"\0", Outcome((text,))


CASES = {
    "an ACK that copies content-length": (
        ACK + b"content-length:5\n" + END + SEND + b"\nx\0",
        Outcome(("x",), comes_again=False),
    ),
    "a BEGIN with content-length": (
        b"BEGIN\ntransaction:a\ncontent-length:5\n" + END + SEND + b"\nx\0",
        TAKEN,
    ),
    "an ACK with a body": (ACK + b"\nhello\0", ACKNOWLEDGED),
    "stray NULs": (SEND + b"\nx\0\0\n\0" + SEND + b"\ny\0", Outcome(("x", "y"))),
    "CRLF": (SEND.replace(b"\n", b"\r\n") + b"\r\nx\0", TAKEN),
    "a queue's JMS name": (b"SEND\ndestination:%(jms name)s\n\nx\0", TAKEN),
    "a repeated header": (SEND + b"destination:/queue/elsewhere\n\nx\0", TAKEN),
    "an unescaped colon": (SEND + b"a:b:c\n\nx\0", TAKEN),
    "a header that is not UTF-8": (SEND + b"a:\xe9\n\nx\0", TAKEN),
    "a space before the length": (SEND + b"content-length: 1\n\nx\0", TAKEN),
    "a length that is too short": (SEND + b"content-length:1\n\nxy\0", CLOSED),
    "Latin-1": encoded("<a>Café</a>", "latin-1", "ISO-8859-1"),
    "Windows-1252": encoded("<a>O’Neil</a>", "cp1252", '"windows-1252"'),
    "GBK": encoded("<a>新月咖啡</a>", "GBK"),
    "GBK against its declaration": encoded('<?xml version="1.0" encoding="UTF-8"?><a>陈</a>', "GBK"),
    "an unknown charset": encoded("<a>陈</a>", "utf-8", "no-such-set"),
    "Latin-1 with no length": (
        SEND + b"content-type:text/xml;charset=latin1\n\nCaf\xe9!\0",
        Outcome(("Café!",)),
    ),
    "a NACK with requeue:false": (b"NACK\nid:%(ack)s\nrequeue:false\n" + END, ACKNOWLEDGED),
    "an ACK of nothing": (b"ACK\nid:nothing\n" + END, PASSED_OVER),
    "a 1.1 ACK in 1.2": (b"ACK\nmessage-id:%(message-id)s\nsubscription:s\n" + END, PASSED_OVER),
    "two ACKs": ((ACK + END) * 2, Outcome(comes_again=False, refused=True, stays_connected=None)),
    "an UNSUBSCRIBE of nothing": (b"UNSUBSCRIBE\nid:nothing\n" + END, PASSED_OVER),
    "a COMMIT of nothing": (b"COMMIT\ntransaction:nothing\n" + END, PASSED_OVER),
}

# RabbitMQ takes this, since its `ack` equals its `message-id`. The endpoint sides with ActiveMQ.
NOT_ON_RABBITMQ = {"an ACK by message-id": (b"ACK\nid:%(message-id)s\n" + END, PASSED_OVER)}


def answers_to(client, frames):
    """Writes frames and a last SEND. Returns whether one was refused, and whether that SEND was receipted."""
    client.socket.sendall(frames)
    refused = False
    with contextlib.suppress(AssertionError, ConnectionError):
        while (command := client.read()[0]) != "RECEIPT":
            refused |= command == "ERROR"
        client.request("DISCONNECT")
        return refused, True
    return True, False


@pytest.mark.parametrize("case", [*CASES, *NOT_ON_RABBITMQ])
def test_odd_frames_come_to_the_same_end(request, bus, raw, case):
    frames, expected = (CASES | NOT_ON_RABBITMQ)[case]
    if case in NOT_ON_RABBITMQ and "rabbitmq" in request.node.callspec.id:
        expected = ACKNOWLEDGED
    market = StandIn(bus)
    subscription = {"id": "s", "destination": market.outbound(), "ack": "client-individual"}
    market.link.send([outgoing("held")])
    client = raw(bus).connect()
    client.write("SUBSCRIBE", subscription)
    names = client.expect("MESSAGE")[0] | {"in": market.inbound(), "jms name": market.inbound()[7:]}
    frames += SEND + b"receipt:last\n\nlast\0"
    refused, connected = answers_to(client, frames % {k.encode(): v.encode() for k, v in names.items()})
    client.close()

    market.link.settle()
    inputs = tuple(text for text in map(as_text, market.bodies) if text != "last")
    successor = raw(bus).connect()
    successor.write("SUBSCRIBE", subscription)
    if not expected.comes_again:
        market.link.send([outgoing("later")])
    comes_again = successor.expect("MESSAGE")[1] == b"held"
    stays_connected = None if expected.stays_connected is None else connected
    assert Outcome(inputs, comes_again, refused, stays_connected) == expected
