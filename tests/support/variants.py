"""Systems that differ from the example participant in one way each."""

from datetime import datetime, timedelta

from tests.support.participants import example

Participant = example.Participant
ACKNOWLEDGEMENT = "Transaction Acknowledgement"

# Valid, though unusual


class NightlyBatch(Participant):
    """Takes in orders and messages all day, and does nothing about them until `--after-move` calls."""

    def __init__(self, *arguments):
        super().__init__(*arguments)
        self.tray, self.nights = [], []

    def carry_out(self, order):
        self.tray.append((super().carry_out, [order]))

    def receive(self, *message):
        self.tray.append((super().receive, message))

    def answer(self, call):
        reply = super().answer(call)
        if call["event"] == "after-move":
            self.nights.append(self.now)
            self.run_batch()
        return reply

    def run_batch(self):
        tray, self.tray = self.tray, []
        for work, arguments in tray:
            work(*arguments)


class LastNightBatch(NightlyBatch):
    """Answers a notice on the night of the next business day, an hour before its deadline."""

    def __init__(self, *arguments):
        super().__init__(*arguments)
        self.held = []

    def receive(self, type, *rest):
        if type == "Validation Acknowledgement":
            super().receive(type, *rest)
        else:
            self.held.append((self.window("new-date")[0], (type, *rest)))

    def run_batch(self):
        while self.held and self.held[0][0] <= self.now.date():
            super().receive(*self.held.pop(0)[1])
        super().run_batch()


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
    """Like a system with a database, it passes over an id, an account or a time that an earlier run has used."""

    def __init__(self, *arguments):
        super().__init__(*arguments)
        self.old, self.ids, self.accounts = set(), set(), set()

    def load_accounts(self, path):
        self.old |= self.ids | self.accounts
        super().load_accounts(path)

    def answer(self, call):
        assert self.now is None or datetime.fromisoformat(call["now"]) >= self.now, "its clock cannot go back"
        if self.role != "DMP" and call.get("account"):
            assert call["account"] not in self.old, "it has had this account before"
            self.accounts.add(call["account"])
        return super().answer(call)

    def acknowledge(self, id, type=ACKNOWLEDGEMENT):
        self.ids.add(id)
        if id not in self.old:
            super().acknowledge(id, type)


class LatestDates(Participant):
    def choose(self, days, wish, action):
        return super().choose(days if isinstance(wish, str) else days[::-1], wish, action)


class ReverseOrder(NightlyBatch):
    """Sends the night's acknowledgements last first, and its other messages after them."""

    def run_batch(self):
        sent, transmit = [], self.transmit
        self.transmit = lambda *message: sent.append(message)
        super().run_batch()
        self.transmit = transmit
        acknowledgements = [message for message in sent if message[0].endswith(ACKNOWLEDGEMENT)]
        for message in acknowledgements[::-1] + [other for other in sent if other not in acknowledgements]:
            transmit(*message)


class OwnStyle(Participant):
    """Has letters in its ids, counts down, names its users, and lays its XML out."""

    def new_id(self):
        return f"{self.id}:Z{0xFFFFF - next(self.numbers):X}"

    def send(self, type, fields):
        body = self.write(type, fields | {"UserId": "ops & billing 账单"}).replace("><", ">\r\n<")
        body = body.replace(">\r\n</SelfReadOption>", "/>")
        self.transmit(type, f'<?xml version="1.0" encoding="UTF-8"?>\r\n{body}\r\n')


class AcknowledgesRepeats(Participant):
    def receive(self, type, body, message_id):
        if (message_id, body) in self.handled and type != "Validation Acknowledgement":
            self.acknowledge(example.ElementTree.fromstring(body).findtext("TransactionId"))
        super().receive(type, body, message_id)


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
    def run_batch(self):
        while self.held and self.held[0][0] < self.now.date():
            NightlyBatch.receive(self, *self.held.pop(0)[1])
        NightlyBatch.run_batch(self)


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

    def __init__(self, *arguments):
        super().__init__(*arguments)
        self.ids = {}

    def new_request(self, action, order):
        self.id_to_use = self.ids.setdefault(order["account"], super().new_id())
        return super().new_request(action, order)

    def new_id(self):
        return self.__dict__.pop("id_to_use", None) or super().new_id()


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
        self.handled.clear()
        super().receive(type, body, message_id)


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
