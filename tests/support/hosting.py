"""Inputs and a stand-in bus for the tests of the host and the store."""

from dataclasses import replace
from datetime import datetime

from ebtsim.bus import Naming, Status
from ebtsim.files import SINGAPORE
from ebtsim.market import Act


def at(text):
    return datetime.fromisoformat(text).replace(tzinfo=SINGAPORE)


def close_account(account, date):
    return Act("close-account", "MSSL", {"account": account, "date": date})


def outline(entries):
    return [(entry.kind, entry.party, entry.type) for entry in entries]


class RecordingBus:
    """A bus and its one link, on which no one ever reads."""

    naming = Naming()

    def __init__(self):
        self.events, self.sent, self.listened = [], [], []

    @property
    def numbers(self):
        """The journal's number of each message that was sent, which ends its id."""
        return [int(message.id.rpartition("-")[2]) for message in self.sent]

    def attach(self, market, participants, mssl, marks=()):
        self.marks = list(marks)
        return self

    def listen(self, participant):
        self.listened.append(participant)

    def send(self, messages):
        self.sent += [replace(each, body=each.body or each.load()) for each in messages]
        self.events.append("send")

    def publish_clock(self, now):
        self.events.append(f"clock {now.isoformat()}")

    def settle(self):
        self.events.append("settle")

    def backlog(self, participant):
        return sum(message.to == participant for message in self.sent)

    def status(self):
        return Status()

    def close(self, why=""):
        self.why_closed = why
        self.events.append("close")
