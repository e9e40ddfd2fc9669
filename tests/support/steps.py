"""`Story`, the driver that tests use to play participants and the MSSL against a market's core."""

import re
import sqlite3
from contextlib import closing
from dataclasses import replace
from datetime import datetime
from functools import cache
from itertools import count
from pathlib import Path

from ebtsim.market import Act, Core, Receive, serialization
from ebtsim.marketfile import load_definition, market_document
from tests.support.market import body, request

TRANSFER, NON_MARKET = "Consumer Transfer", "Non Market to Market Consumer Transfer"
CLOSURE, DISCONNECTION = "Account Closure", "Temporary Disconnection Voluntary"
BILLING, METER = "Billing Option Change", "Meter Option Change"
HISTORY, READ, PRICES = "Consumer History", "Special Read", "Raw Price Document"
DR, DEREGISTRATION = "Demand Response Registration Transfer", "Demand Response De-Registration"
ACKNOWLEDGEMENT, NEW_DATE = "Transaction Acknowledgement", "New Action Date Notice"
TERMINATION, OBJECTION = "Termination Notification", "Objection Notification"
MASS = "Mass Consumer Transfer"


def moment(text):
    """A time in 2025, in Singapore, such as 03-04 09:30."""
    return datetime.fromisoformat(f"2025-{text}{'' if ' ' in text else ' 00:00:01'}+08:00")


def assert_says(text, *phrases):
    """Each phrase is there as whole words."""
    for phrase in phrases:
        assert re.search(rf"(?<!\w){re.escape(phrase)}(?!\w)", text), f"{phrase!r} is not in {text!r}"


@cache
def _standard(readings):
    return load_definition(*market_document("standard"), readings=dict(readings))


def standard(readings=None, **changes):
    return replace(_standard(tuple((readings or {}).items())), **changes)


@cache
def format_1():
    """Returns the definition of the market that the first release stored."""
    with closing(sqlite3.connect(":memory:")) as database:
        database.executescript(
            (Path(__file__).parents[1] / "store/formats/format_1.sql").read_text(encoding="utf-8")
        )
        [(text,)] = database.execute("select value from records where kind = 'definition'")
    return serialization.load("definition", text)


class Story:
    """Plays a market from Mon 3 March 2025 at 10:00. Calls can be chained, and `step` is that of the last call."""

    def __init__(self, definition=None):
        self.core, self.step = Core.open(definition or standard())
        self.steps, self.last_id = [self.step], None
        self._serials = count(1)

    def apply(self, input):
        self.step = self.core.apply(input)
        self.steps = [self.step]
        return self

    def send(self, sender, type, sent):
        return self.apply(Receive(sender, type, sent))

    def ask(self, sender, type=TRANSFER, about="bakery", **fields):
        """Sends a new request about a consumer, under a new id."""
        self.last_id = fields.get("TransactionId", f"{sender}:{next(self._serials):06}")
        sent = request(self.consumer(about), sender, type, **fields | {"TransactionId": self.last_id})
        return self.send(sender, type, sent)

    def answer(self, sender, type=ACKNOWLEDGEMENT, **fields):
        """Sends a message about the last request or act."""
        return self.send(sender, type, body(type, **{"TransactionId": self.last_id} | fields))

    def act(self, name, /, by="MSSL", **arguments):
        self.apply(Act(name, by, arguments))
        self.last_id = self.step.transaction_id or self.last_id
        return self

    def advance(self, to):
        self.steps = list(self.core.advance(moment(to)))
        self.step = self.steps[-1]
        return self

    def consumer(self, alias):
        return self.core.consumer(self.core.definition.account_number(alias))

    @property
    def transaction(self):
        return self.core.transactions[self.last_id]

    @property
    def messages(self):
        return [message for step in self.steps for message in step.messages]

    @property
    def rules(self):
        """The ids of the rules that the last input broke."""
        return [reason.rule for reason in self.step.reasons]

    @property
    def notes(self):
        return [note for step in self.steps for note in step.notes]
