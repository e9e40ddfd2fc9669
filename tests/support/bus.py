"""A stand-in market, and a client that writes STOMP by hand, for the tests of the bus."""

import itertools
import os
import queue
import socket
from concurrent.futures import Future
from datetime import datetime

from ebtsim.bus import Outgoing
from ebtsim.files import SINGAPORE
from tests.support.waiting import PATIENCE_SECONDS

ALPHA, BETA, STRANGER = "9300000001", "9300000002", "9399999999"
STORE_PASSWORD = "for-tests"
NOW = datetime(2025, 3, 3, 10, tzinfo=SINGAPORE)

_numbers = itertools.count(1)


def outgoing(body, to=ALPHA, id=None, explanation=""):
    return Outgoing(id or body, to, "Change Pending", body, NOW, explanation)


class StandIn:
    """A market that records what the bus tells it. It commits at once, or when told to if `holding` is set."""

    def __init__(self, bus, name=None, marks=(), holding=False, echo=False):
        self.name = name or f"m{os.getpid()}-{next(_numbers)}"
        self.holding, self.echo = holding, echo
        self.deliveries, self.delivered_ids, self.set_asides = [], [], []
        self.marks = set(marks)
        self.held = queue.SimpleQueue()
        self.bus = bus
        self.link = bus.attach(self.name, [ALPHA, BETA], self, marks)

    @property
    def bodies(self):
        return [delivery.body for delivery in self.deliveries]

    def inbound(self, participant=ALPHA):
        return self.bus.naming.inbound(self.name, participant)

    def outbound(self, participant=ALPHA):
        return self.bus.naming.outbound(self.name, participant)

    def next_held(self):
        return self.held.get(timeout=PATIENCE_SECONDS)

    def receive(self, delivery):
        commit = Future()
        self.marks.add(delivery.mark)
        self.deliveries.append(delivery)
        if self.echo:
            self.link.send([outgoing(f"re: {delivery.body}", to=delivery.sender)])
        if self.holding:
            self.held.put(commit)
        else:
            commit.set_result(None)
        return commit

    def delivered(self, message_id):
        self.delivered_ids.append(message_id)

    def set_aside(self, message_id, why):
        self.set_asides.append((message_id, why))

    def forget(self, marks):
        self.marks.difference_update(marks)


class Raw:
    """A STOMP client that shares no code with the endpoint. It leaves header values escaped, as on the wire."""

    def __init__(self, address):
        self.socket = socket.create_connection((address.host, address.port), PATIENCE_SECONDS)
        self.stream = self.socket.makefile("rb")

    def connect(self, version="1.2", **headers):
        self.write("CONNECT", {"accept-version": version, "host": "/", **headers})
        self.connected = self.expect("CONNECTED")[0]
        return self

    def write(self, command, headers=(), body=b""):
        head = "".join(f"{name}:{value}\n" for name, value in dict(headers).items())
        self.socket.sendall(f"{command}\n{head}\n".encode() + body + b"\0")

    def request(self, command, headers=(), body=b""):
        """Sends a frame, waits for its receipt, and returns the messages that came before that."""
        self.write(command, {**dict(headers), "receipt": "r"}, body)
        messages = []
        while (frame := self.read())[0] == "MESSAGE":
            messages.append(frame[1:])
        assert frame[0] == "RECEIPT", frame
        return messages

    def subscribe(self, destination, ack="client-individual", **headers):
        return self.request(
            "SUBSCRIBE", {"id": destination, "destination": destination, "ack": ack, **headers}
        )

    def drain(self):
        """Returns the messages that the server had sent by the time it answered a frame that does nothing."""
        self.write("BEGIN", {"transaction": "drain"})
        return self.request("ABORT", {"transaction": "drain"})

    def read(self):
        while (command := self.stream.readline()) == b"\n":
            pass
        assert command, "the server closed the connection"
        lines = iter(self.stream.readline, b"\n")
        headers = dict(line.decode().removesuffix("\n").split(":", 1) for line in lines)
        body = self.stream.read(int(headers.get("content-length", 0)))
        body += b"".join(iter(lambda: self.stream.read(1), b"\0"))
        return command.decode().strip(), headers, body

    def expect(self, command):
        frame = self.read()
        assert frame[0] == command, frame
        return frame[1:]

    def refusal(self):
        """Returns the text of the ERROR frame that must come next, and be the last."""
        _, body = self.expect("ERROR")
        assert self.stream.read() == b""
        return body.decode()

    def close(self):
        self.stream.close()
        self.socket.close()
