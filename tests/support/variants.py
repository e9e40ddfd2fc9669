"""Systems that differ from the example participant in one way each."""

import json
from datetime import datetime, timedelta

from tests.support.participants import example

Participant, Books = example.Participant, example.Books
ACKNOWLEDGEMENT = "Transaction Acknowledgement"

# Valid, though unusual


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

    def __init__(self, *arguments):
        super().__init__(*arguments)
        self.old = {key for (key,) in self.books.sql("select key from seen")}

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
        return super().choose(days if isinstance(wish, str) else days[::-1], wish, action)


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


# Faulty


class DoesNothing(Participant):
    def carry_out(self, order):
        pass

    def receive(self, *message):
        pass


class NeverAcknowledges(Participant):
    def acknowledge(self, id, type=ACKNOWLEDGEMENT):
        pass


class AcknowledgesUnderOwnId(Participant):
    def acknowledge(self, id, type=ACKNOWLEDGEMENT):
        super().acknowledge(self.new_id(), type)


class AcknowledgesTwice(Participant):
    def acknowledge(self, id, type=ACKNOWLEDGEMENT):
        super().acknowledge(id, type)
        super().acknowledge(id, type)


class AcknowledgesADayLate(LastNightBatch):
    days_late = 1


class IgnoresRejections(Participant):
    def take_result(self, id, passed):
        super().take_result(id, passed=True)


class AddsADayToBeSafe(Participant):
    def window(self, lead):
        return super().window(lead)[lead == "account-closure" :]


class GivesNoNewDate(Participant):
    def take_date_request(self, id):
        self.acknowledge(id)


class IgnoresNewDateRequired(Participant):
    def take_date_request(self, id):
        pass


class CountsCalendarDays(Participant):
    def window(self, lead):
        first = sum(example.LEADS[lead])
        return [self.now.date() + timedelta(ahead) for ahead in range(first, example.FURTHEST_DAYS + 1)]


class ForgetsHolidays(Participant):
    def is_business_day(self, day):
        return day.weekday() < 5


class AllowsThreeMonths(Participant):
    def window(self, lead):
        days = super().window(lead)
        return [*days, days[-1] + timedelta(1)]


class DoesNotEscape(Participant):
    def write(self, type, fields):
        return super().write(type, fields).replace("&amp;", "&")


class LosesChinese(Participant):
    def write(self, type, fields):
        return super().write(type, fields).encode("ascii", "replace").decode()


class ReusesIds(Participant):
    """Keeps one id for each account, and so uses it again when it asks again."""

    def new_request(self, action, order):
        self.earlier = [change.id for change in self.books.changes(order["account"])]
        return super().new_request(action, order)

    def new_id(self):
        return next(iter(self.__dict__.pop("earlier", [])), None) or super().new_id()


class SendsCeForSe(Participant):
    """Takes a closure for the consumer's own message."""

    def write(self, type, fields):
        return super().write(
            type, fields | {"SendingPartyType": "CE"} if type == "Account Closure" else fields
        )


class SendsSeForCe(Participant):
    def write(self, type, fields):
        wrong = {"SendingPartyType": "SE"} if type == "Termination Notification" else {}
        return super().write(type, fields | wrong)


class AnswersTerminationWrongly(Participant):
    def acknowledge(self, id, type=ACKNOWLEDGEMENT):
        super().acknowledge(id, ACKNOWLEDGEMENT)


class CancelsUnderNewId(Participant):
    def send(self, type, fields):
        super().send(
            type, fields | {"TransactionId": self.new_id()} if type == "Termination Notification" else fields
        )


class KeepsLostConsumer(Participant):
    def take_warning(self, id, fields):
        pass


class KeepsTerminatedChange(Participant):
    def take_termination(self, id):
        self.acknowledge(id, "Termination Transaction Acknowledgement")


class ActsOnRepeats(Participant):
    def receive(self, type, body, message_id):
        id = self.read(body)["TransactionId"]
        if type == "Change Pending":
            self.books.update(id, state="agreed")
        if type == "New Date Required":
            self.books.update(id, new_date=None)
        super().receive(type, body, None)


class CannotUnzip(Participant):
    def receive(self, type, body, message_id):
        if "<Compressed>Y<" not in body:
            super().receive(type, body, message_id)


class GivesRetailNewDate(Participant):
    def send_date(self, id, lead, wish=None):
        super().send_date(id, "new-date", wish)


class DropsAPrice(Participant):
    def send(self, type, fields):
        if fields.get("Compressed") == "N":
            fields = fields | {"Data": "".join(fields["Data"].splitlines(keepends=True)[:-1])}
        super().send(type, fields)
