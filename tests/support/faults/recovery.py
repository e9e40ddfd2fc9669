"""Faults in how a system takes messages off the bus, and in how it recovers (section 2.2.1)."""

import itertools
import json
import re

from tests.support.variants import Books, Link, Participant

# Layouts and headers


class ReadsOneElementOnEachLine(Participant):
    def read(self, body):
        fields = super().read(body)
        return {name: text for name, text in fields.items() if re.search(rf"(?m)^\s*<{name}>", body)}


class SplitsLinesAtLineFeeds(Participant):
    """Keeps the carriage return of a CRLF, and so finds no line that ends in its closing tag."""

    def read(self, body):
        return {} if "</TransactionId>\r" in body else super().read(body)


class SkipsTheFirstLine(Participant):
    """Takes a notice's first line for the XML declaration."""

    def read(self, body):
        return super().read(body if "<Data>" in body else body.partition("\n")[2])


class ChokesOnADeclarationBeforeAFile(Participant):
    def read(self, body):
        return {} if body.startswith("<?xml") and "<Data>" in body else super().read(body)


class NeedsEbtMessageId(Link):
    def message_id(self, headers):
        return headers["ebt_message_id"]


class DropsRepeatsByAMissingHeader(Link):
    """Without the header every message has the id None, so all but the first look like copies."""

    def handle(self, participant, frame):
        seen, id = self.__dict__.setdefault("seen", set()), frame.headers.get("ebt_message_id")
        if frame.headers["subscription"] == "clock" or id not in seen:
            super().handle(participant, frame)
        else:
            self.confirm(frame.headers)
        if frame.headers["subscription"] != "clock":
            seen.add(id)


class TellsARejectionByItsExplanation(Link):
    def handle(self, participant, frame):
        if "ebt_explanation" not in frame.headers:
            frame.body = frame.body.replace("<Result>fail<", "<Result>pass<")
        super().handle(participant, frame)


# Copies


class ActsOnRepeats(Participant):
    def receive(self, type, body, message_id):
        id = self.read(body)["TransactionId"]
        if type == "Change Pending":
            self.books.update(id, state="agreed")
        if type == "New Date Required":
            self.books.update(id, new_date=None)
        super().receive(type, body, None)


class DropsWhatIsRedelivered(Link):
    """Takes the broker's mark to mean that it has had the message."""

    def handle(self, participant, frame):
        if frame.headers.get("redelivered") == "true":
            self.confirm(frame.headers)
        else:
            super().handle(participant, frame)


# The connection


class AcknowledgesToTheBusAutomatically(Link):
    ack_mode = "auto"

    def confirm(self, headers):
        pass


class NeverAcknowledgesToTheBus(Link):
    def confirm(self, headers):
        pass


class NeverReconnects(Link):
    def connect(self, host, port):
        if self.connection:
            self.stopped.set()
            raise ConnectionError
        super().connect(host, port)


class ReconnectsWithoutItsQueue(Link):
    def connect(self, host, port):
        again = self.connection is not None
        super().connect(host, port)
        if again:
            self.connection.unsubscribe("messages")
            self.handle = lambda participant, frame: None


class ForgetsItsRequestsOnACut(Link):
    def serve(self, participant, host, port):
        self.books = participant.books
        super().serve(participant, host, port)

    def connect(self, host, port):
        with self.lock:
            if self.connection and not self.stopped.is_set():
                self.books.sql("delete from changes where state in ('asked', 'awaiting-completion')")
        super().connect(host, port)


class TakesACopysRejectionForTheRequests(Participant):
    def take_result(self, id, passed):
        super().take_result(id, passed)
        if not passed:
            self.books.update(id, state="terminated")


class GivesUpARequestWithoutAReceipt(Participant):
    def answer(self, call):
        reply = super().answer(call)
        if call["event"] == "trigger" and self.books.outbox():
            self.books.sql("delete from outbox")
            self.books.sql("delete from changes where state = 'asked'")
        return reply


# A restart


class KeepsInMemory(Books):
    """Holds `table` in a temporary table of SQLite's, which hides the stored one and ends with the process."""

    def __init__(self, path):
        super().__init__(path)
        (definition,) = self.sql("select sql from sqlite_master where name = ?", [self.table]).fetchone()
        self.sql(definition.replace("CREATE TABLE", "create temporary table"))


class KeepsItsChangesInMemory(KeepsInMemory):
    table = "changes"


class KeepsUsageInMemory(KeepsInMemory):
    table = "usage"


class KeepsInvoicesInMemory(KeepsInMemory):
    table = "invoices"


class AcknowledgesBeforeStoring(Participant):
    """Writes a notice to its database only when the clock next moves, or somebody looks."""

    def __init__(self, *arguments):
        super().__init__(*arguments)
        self.unwritten = []

    def take_warning(self, id, fields):
        self.unwritten.append((id, fields))

    def take_termination(self, id):
        self.write_behind()
        super().take_termination(id)

    def set_time(self, moment):
        if moment != self.now:
            self.write_behind()
        super().set_time(moment)

    def supply(self, account):
        self.write_behind()
        return super().supply(account)

    def write_behind(self):
        while self.unwritten:
            super().take_warning(*self.unwritten.pop(0))


class ForgetsPendingRequestsOnARestart(Books):
    def __init__(self, path):
        super().__init__(path)
        self.sql("delete from changes where state in ('asked', 'awaiting-completion')")


class CountsItsIdsFromOneAgain(Participant):
    def __init__(self, *arguments):
        super().__init__(*arguments)
        self.numbers = itertools.count(1)


class AsksAgainAfterARestart(Participant):
    """Takes a request that is still pending for one that was never sent, and sends it under a new id."""

    def __init__(self, *arguments):
        super().__init__(*arguments)
        self.books.sql("create table if not exists orders (id, call)")
        query = "select call from orders join changes using (id) where state = 'awaiting-completion'"
        for (call,) in self.books.sql(query).fetchall():
            super().carry_out(json.loads(call))

    def carry_out(self, order):
        super().carry_out(order)
        id = f"{self.id}:{self.books.setting('number') or 0:06d}"
        self.books.sql("insert into orders values (?, ?)", [id, json.dumps(order)])
