"""Sound systems that differ from the example participant in one way each. faults/ has the unsound ones."""

import csv
import json
from collections import Counter
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import NamedTuple

from tests.support.participants import HOOKS, bus, example

Participant, Books, Link = example.Participant, example.Books, bus.Link
ACKNOWLEDGEMENT = "Transaction Acknowledgement"
COLUMNS = {
    "supply": "account from to",
    "accounts": "account meter billing",
    "usage": "meter date kwh",
    "invoices": "number total",
    "readings": "account reading",
}

# When and how it answers


class NightlyBatch(Participant):
    """Stores orders and messages all day, and does nothing about them until `--after-move` calls."""

    def __init__(self, *arguments):
        super().__init__(*arguments)
        self.books.sql("create table if not exists tray (due, method, arguments)")
        self.nights = []

    def put_off(self, method, *arguments, due=""):
        self.books.sql("insert into tray values (?, ?, ?)", [str(due), method, json.dumps(arguments)])

    def carry_out(self, order):
        self.put_off("carry_out", order)

    def receive(self, *message):
        self.put_off("receive", *message)

    def answer(self, call):
        reply = super().answer(call)
        if call["event"] == "after-move":
            self.nights.append(self.now)
            with self.transaction():
                self.run_batch()
        return reply

    def run_batch(self):
        query = "select rowid, method, arguments from tray where due <= ? order by rowid"
        for row, method, arguments in self.books.sql(query, [str(self.now.date())]).fetchall():
            getattr(super(), method)(*json.loads(arguments))
            self.books.sql("delete from tray where rowid = ?", [row])


class LastNightBatch(NightlyBatch):
    """Answers a notice on the night of the next business day, an hour before its deadline."""

    days_late = 0

    def receive(self, type, *rest):
        deadline = self.window("new-date")[0] + timedelta(self.days_late)
        self.put_off("receive", type, *rest, due="" if type == "Validation Acknowledgement" else deadline)


class WeekdayBatch(NightlyBatch):
    def run_batch(self):
        if self.is_business_day(self.now.date()):
            super().run_batch()


class OnlyMassTransfers(Participant):
    def carry_out(self, order):
        if order["action"] == "transfer":
            self.send_mass_transfer([order])
        else:
            super().carry_out(order)


class RemembersIds(Participant):
    """Refuses an id, an account or a time that an earlier run with the same database has used."""

    def load_accounts(self, path):
        """Each run has a newly prepared file. A restart loads the same one again, and is no new run."""
        run = f"seen before {Path(path).stat().st_mtime_ns}"
        self.books.sql("insert or ignore into settings select ?, count(*) from seen", [run])
        earlier = self.books.sql("select key from seen order by rowid limit ?", [self.books.setting(run)])
        self.old = {key for (key,) in earlier}
        super().load_accounts(path)

    def answer(self, call):
        assert self.now is None or datetime.fromisoformat(call["now"]) >= self.now, "its clock cannot go back"
        return super().answer(call)

    def carry_out(self, order):
        if self.role != "DMP" and order["account"]:
            assert order["account"] not in self.old, "it has had this account before"
            self.books.is_new(order["account"])
        super().carry_out(order)

    def acknowledge(self, id, type=ACKNOWLEDGEMENT):
        self.books.is_new(id)
        if id not in self.old:
            super().acknowledge(id, type)


class LatestDates(Participant):
    def choose(self, days, wish, action):
        has_a_choice = not isinstance(wish, str) and action != "meter-option-change"
        return super().choose(days[::-1] if has_a_choice else days, wish, action)


class ReverseOrder(NightlyBatch):
    """Sends the night's acknowledgements last first, and its other messages after them."""

    def run_batch(self):
        super().run_batch()
        night = self.books.outbox()
        acknowledgements = [message for message in night if message[1].endswith(ACKNOWLEDGEMENT)]
        for row, type, body in acknowledgements[::-1] + [
            each for each in night if each not in acknowledgements
        ]:
            self.books.post(type, body)
            self.books.mark_sent(row)


class OwnStyle(Participant):
    """Has letters in its ids, counts down, names its users, and lays its XML out."""

    def new_id(self):
        return f"{self.id}:Z{0xFFFFF - next(self.numbers):X}"

    def write(self, type, fields):
        body = super().write(type, fields | {"UserId": "ops & billing 账单"}).replace("><", ">\r\n<")
        return body.replace(">\r\n</SelfReadOption>", "/>")

    class Books(Books):
        def post(self, type, body):
            super().post(type, f'<?xml version="1.0" encoding="UTF-8"?>\r\n{body}\r\n')


class AcknowledgesRepeats(Participant):
    """Takes no notice of message ids, except to tell one Validation Acknowledgement from another."""

    def receive(self, type, body, message_id):
        super().receive(type, body, message_id if type == "Validation Acknowledgement" else None)


class OwnClock(Participant):
    """Believes only its machine's clock."""

    now = property(lambda self: datetime.now(example.SINGAPORE), lambda self, told: None)


class AcknowledgesToTheBusCumulatively(Link):
    ack_mode = "client"


# How it shows its books


def with_times(period, write):
    return period | {end: write(datetime.fromisoformat(period[end])) for end in ("from", "to") if period[end]}


class ListsFutureChanges(Participant):
    def tables(self, accounts):
        supply = [row for account in accounts for row in self.supply(account, until="9999")]
        return super().tables(accounts) | {"supply": supply}

    def supply(self, account, until=None):
        return self.books.supply(account, self.service, self.id, until or self.now.isoformat())

    class Books(Books):
        def in_force(self, account, now):
            """A transfer whose date has passed with no Change Complete is held up, and has no date to list."""
            return [
                change
                for change in self.changes(account)
                if change.at <= now
                if change.state == "agreed"
                or (change.state == "awaiting-completion" and change.at > self.setting("now"))
            ]


class GivesDatesOnly(Participant):
    """Also gives a date from long ago for a consumer that it had before the run."""

    def supply(self, account, **until):
        periods = [with_times(each, lambda at: str(at.date())) for each in super().supply(account, **until)]
        return [period | {"from": period["from"] or "2019-05-01"} for period in periods]


class GivesUtcTimes(Participant):
    def supply(self, account):
        return [
            with_times(each, lambda at: f"{at.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}")
            for each in super().supply(account)
        ]


class GivesTimesAsSqlDoes(Participant):
    def supply(self, account):
        return [
            with_times(each, lambda at: f"{at:%Y-%m-%d %H:%M}:00.000") for each in super().supply(account)
        ]


class GivesNumbersAsText(Books):
    def usage(self, account):
        return [row | {"kwh": f"{row['kwh']:.7f}"} for row in super().usage(account)]


class GivesNumbersAsNumbers(Participant):
    """Sums in floats without rounding, and gives even an account as a number."""

    def tables(self, accounts):
        def number(name, value):
            kind = {"account": int, "total": float, "reading": float, "kwh": lambda kwh: kwh + 1e-11}.get(
                name
            )
            return kind(value) if kind and value is not None else value

        return {
            table: [{name: number(name, value) for name, value in row.items()} for row in rows]
            for table, rows in super().tables(accounts).items()
        }


class GivesUsageByAccount(Books):
    def usage(self, account):
        days = Counter()
        for row in super().usage(account):
            days[row["date"]] += row["kwh"]
        return [{"account": account, "date": day, "kwh": kwh} for day, kwh in days.items()]


class GivesAllItsRows(Participant):
    """Takes no notice of which accounts it is asked about, and adds rows from its other business."""

    def tables(self, accounts=None):
        tables = super().tables([account for (account,) in self.books.sql("select account from accounts")])
        tables["supply"].append({"account": "9999999999", "from": "2020-01-01", "to": None})
        tables["usage"].append({"meter": "OTHER", "date": "2020-01-01", "kwh": 1})
        tables["invoices"].append({"number": "OTHER", "total": 1})
        return {name: rows[::-1] for name, rows in tables.items()}


class GivesOnlyItsSupply(Participant):
    def tables(self, accounts):
        return {"supply": super().tables(accounts)["supply"]}


class ExportsItsBooks(NightlyBatch, GivesAllItsRows):
    """Writes its books as CSV files after each batch, in the folder of its database."""

    def run_batch(self):
        super().run_batch()
        folder = Path(self.books.sql("pragma database_list").fetchone()[2]).parent
        for table, rows in self.tables().items():
            with (folder / f"{table}.csv").open("w", encoding="utf-8-sig", newline="") as file:
                writer = csv.DictWriter(file, COLUMNS[table].split())
                writer.writeheader()
                writer.writerows(rows)


class Sound(NamedTuple):
    """A system, and how `certify` is called for it."""

    system: type = Participant
    options: tuple = ()
    hooks: tuple = HOOKS


class ShowsItsBooksOtherwise(GivesDatesOnly, ListsFutureChanges):
    """Gives dates without times, lists what is still to come, and sums usage by account."""

    class Books(GivesUsageByAccount, ListsFutureChanges.Books):
        pass


WITHOUT_BOOKS = tuple(hook for hook in HOOKS if hook != "--books")
BATCH_QUIET = ("--quiet", "0.05")
"""These batches have sent all that they will by the time that their hook returns, and a run has hundreds of nights."""
SOUND = {
    "weekday batch": Sound(WeekdayBatch, BATCH_QUIET),
    "plain headers": Sound(options=("--plain-headers",)),
    "late dates": Sound(LatestDates),
    "no books": Sound(hooks=WITHOUT_BOOKS),
    "books as CSV": Sound(ExportsItsBooks, ("--books", ".", *BATCH_QUIET), WITHOUT_BOOKS),
}
# These differ in ways on which the day of the run has no bearing.
UNUSUAL = [
    AcknowledgesRepeats,
    AcknowledgesToTheBusCumulatively,
    GivesAllItsRows,
    GivesNumbersAsNumbers,
    GivesNumbersAsText,
    GivesOnlyItsSupply,
    GivesTimesAsSqlDoes,
    GivesUtcTimes,
    LastNightBatch,
    OnlyMassTransfers,
    OwnStyle,
    ReverseOrder,
    ShowsItsBooksOtherwise,
]
