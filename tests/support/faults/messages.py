"""Faults in what a system sends: acknowledgements, dates, ids and XML."""

from datetime import timedelta

from tests.support.participants import example
from tests.support.variants import ACKNOWLEDGEMENT, LastNightBatch, Participant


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


class TakesTodayFromUtc(Participant):
    def window(self, lead):
        now, self.now = self.now, self.now - timedelta(hours=8)
        days, self.now = super().window(lead), now
        return days


class ForgetsDaysInLieu(Participant):
    def is_business_day(self, day):
        return day.weekday() < 5 and "observed" in example.HOLIDAYS.get(day, "observed")


class WorksOnSaturdays(Participant):
    def is_business_day(self, day):
        return day.weekday() < 6 and day not in example.HOLIDAYS
