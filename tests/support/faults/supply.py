"""Faults in whom a system supplies, from when and until when, and on which options."""

from datetime import datetime, timedelta

from tests.support.participants import example
from tests.support.variants import Books, Participant, WeekdayBatch

CANCELLATION = "Termination Notification"


def shifted(at, **by):
    return (datetime.fromisoformat(at) + timedelta(**by)).isoformat()


class Misdates(Books):
    """Takes the changes for which `picks` holds to be at another time, which differs `by` so much."""

    def changes(self, account):
        changes = super().changes(account)
        return [
            each._replace(at=shifted(each.at, **self.by)) if self.picks(each) else each for each in changes
        ]


class Overlooks(Books):
    """Never puts into effect the changes for which `picks` holds."""

    def in_force(self, account, now):
        return [change for change in super().in_force(account, now) if not self.picks(change)]


def is_loss(self, change):
    return change.service and not change.gained


def is_gain(self, change):
    return change.service and change.gained


def action(name):
    return lambda self, change: change.action == name


# Dates


class LosesADayEarly(Misdates):
    picks, by = is_loss, {"days": -1}


class LosesADayLate(Misdates):
    picks, by = is_loss, {"days": 1}


class BillsOnForAWeek(Misdates):
    picks, by = is_loss, {"days": 7}


class ReadsNoticesAsUtc(Misdates):
    picks, by = is_loss, {"hours": 8}


class GainsADayEarly(Misdates):
    picks, by = is_gain, {"days": -1}


class GainsADayLate(Misdates):
    picks, by = is_gain, {"days": 1}


class ClosesADayLate(Misdates):
    picks, by = action("account-closure"), {"days": 1}


class DeregistersADayEarly(Misdates):
    picks, by = action("dr-deregistration"), {"days": -1}


class ClosesAtMidnight(Books):
    def save(self, change):
        super().save(change._replace(at=f"{change.at[:10]}T00:00:00+08:00"))


class StoresUtcDates(Participant):
    """Switches at the right moment, but bills from the date that the moment has in UTC."""

    def supply(self, account):
        return [
            period | {end: shifted(period[end], hours=-8)[:10] for end in ("from", "to") if period[end]}
            for period in super().supply(account)
        ]


class GainsOnAcceptance(Participant):
    def take_result(self, id, passed):
        super().take_result(id, passed)
        if passed and (change := self.books.change(id)) and change.gained and change.state != "terminated":
            self.books.update(id, state="agreed", at=self.now.isoformat())


class LosesOnNotice(Participant):
    def take_warning(self, id, fields):
        super().take_warning(id, fields | {"ActionDate": self.now.strftime(example.WIRE_TIME)})


class DatesAGainByItsBatch(WeekdayBatch):
    """Is right unless the transfer falls on a day when the batch does not run."""

    def take_completion(self, id):
        if self.books.change(id) and self.books.change(id).at[:10] != str(self.now.date()):
            self.books.update(id, at=self.now.isoformat())
        super().take_completion(id)


class MovesALossOffTheWeekend(Participant):
    def take_warning(self, id, fields):
        at = datetime.strptime(fields["ActionDate"], example.WIRE_TIME)
        while not self.is_business_day(at.date()):
            at += example.DAY
        super().take_warning(id, fields | {"ActionDate": at.strftime(example.WIRE_TIME)})


class IgnoresAMovedClosure(Participant):
    def take_warning(self, id, fields):
        if not self.books.change(id):
            super().take_warning(id, fields)


class MovesAClosureOnlyForward(Participant):
    """Files each notice as a closure of its own, so the earliest wins."""

    def take_warning(self, id, fields):
        before = self.books.change(id)
        super().take_warning(id, fields)
        if before:
            self.books.update(id, at=min(before.at, self.books.change(id).at))


class MovesAClosureOnlyOnce(Participant):
    def take_warning(self, id, fields):
        known = self.books.change(id)
        if not known or known.action != "account-closure" or self.books.is_new(f"moved {id}"):
            super().take_warning(id, fields)


class TakesARestoredDateForACopy(Participant):
    def take_warning(self, id, fields):
        if self.books.is_new(f"{id} {fields['ActionDate']}"):
            super().take_warning(id, fields)


class KeepsAConsumerThatLeavesForTheRegulatedTariff(Participant):
    def take_warning(self, id, fields):
        if fields.get("NewSupplierId") != example.REGULATED_TARIFF:
            super().take_warning(id, fields)


class KeepsTheFirstDate(Participant):
    def take_result(self, id, passed):
        before = self.books.change(id)
        super().take_result(id, passed)
        if before:
            self.books.update(id, at=before.at)


class IgnoresItsEarlierAmiDate(KeepsTheFirstDate):
    def take_completion(self, id):
        if (change := self.books.change(id)) and change.new_date:
            self.books.update(id, at=change.new_date)
        super().take_completion(id)


# Changes that are missed, or wrongly made


class KeepsLostConsumer(Participant):
    def take_warning(self, id, fields):
        pass


class KeepsClosedAccounts(Overlooks):
    picks = action("account-closure")


class KeepsDeregisteredConsumers(Overlooks):
    picks = action("dr-deregistration")


class KeepsAConsumerThatItSentBack(Participant):
    def new_request(self, action, order):
        fields = super().new_request(action, order)
        if action == "transfer":
            self.books.update(fields["TransactionId"], gained=True)
        return fields


class AwaitsCompletionOfEverything(Participant):
    """No Change Complete comes for a closure, a registration or a consumer off the regulated tariff."""

    def awaits_completion(self, change):
        return True


class BillsATransferThatIsHeldUp(Participant):
    def awaits_completion(self, change):
        return False


class TakesEveryCompletionForAGain(Participant):
    def take_completion(self, id):
        self.books.update(id, state="agreed", gained=True)


class TakesADisconnectionForALoss(Participant):
    def take_warning(self, id, fields):
        disconnects = "Disconnection" in fields["ActionType"]
        super().take_warning(id, fields | {"ActionType": "Account Closure"} if disconnects else fields)


class TakesItsOwnDisconnectionForALoss(Books):
    def save(self, change):
        super().save(change._replace(service="supplier") if "disconnection" in change.action else change)


class TakesALoadTransferForALoss(Books):
    def save(self, change):
        moves = change.action == "load-transfer"
        super().save(change._replace(service="dra", gained=False) if moves else change)


class MixesUpSupplyAndDemandResponse(Books):
    def in_force(self, account, now):
        return [each._replace(service=each.service and "supplier") for each in super().in_force(account, now)]


class AssumesThatAnObjectionStops(Participant):
    def carry_out(self, order):
        super().carry_out(order)
        if order["type"] == "Objection Notification":
            self.books.update(order["transaction_id"], state="terminated")


# Rejections, cancellations and terminations


class IgnoresRejections(Participant):
    def take_result(self, id, passed):
        super().take_result(id, passed=True)


class AwaitsAnAnswerOnlyForAGain(Participant):
    def take_result(self, id, passed):
        change = self.books.change(id)
        is_own_affair = change and change.state == "asked" and not change.gained
        super().take_result(id, passed or bool(is_own_affair))


class BooksARejectedReturn(AwaitsAnAnswerOnlyForAGain):
    pass


class BooksARejectedDeregistration(AwaitsAnAnswerOnlyForAGain):
    pass


class BooksARejectedBillingChange(AwaitsAnAnswerOnlyForAGain):
    pass


class AcceptsEveryItemOfABatch(Participant):
    def send_mass_transfer(self, items):
        super().send_mass_transfer(items)
        for item in items:
            for change in self.books.changes(item["account"]):
                self.books.update(change.id, state="agreed")


class DropsABatchForOneItem(Participant):
    batch = ()

    def send_mass_transfer(self, items):
        super().send_mass_transfer(items)
        self.batch = [change.id for item in items for change in self.books.changes(item["account"])]

    def take_result(self, id, passed):
        super().take_result(id, passed)
        for other in self.batch if id in self.batch and not passed else ():
            self.books.sql("delete from changes where id = ?", [other])


class AssumesItsCancellation(Participant):
    def carry_out(self, order):
        super().carry_out(order)
        if order["type"] == CANCELLATION:
            self.books.sql("delete from changes where id = ?", [order["transaction_id"]])


class ForgetsItsCancellation(Books):
    def await_result(self, id, type):
        super().await_result(id, "anything else" if type == CANCELLATION else type)


class KeepsTerminatedChange(Participant):
    def take_termination(self, id):
        self.acknowledge(id, "Termination Transaction Acknowledgement")


class KeepsATerminatedGain(KeepsTerminatedChange):
    def awaits_completion(self, change):
        return False


class TerminatesAllOfAnAccountsRequests(Participant):
    def take_termination(self, id):
        terminated = self.books.change(id)
        for change in self.books.changes(terminated.account) if terminated else ():
            if change.at > self.now.isoformat():
                self.books.update(change.id, state="terminated")
        super().take_termination(id)


class IgnoresARequestAfterATerminatedOne(Overlooks):
    def picks(self, change):
        return any(other.state == "terminated" for other in self.changes(change.account))


# Consumers that come and go


class NeverLosesAConsumerThatItWon(Overlooks):
    def picks(self, change):
        return is_loss(self, change) and any(is_gain(self, other) for other in self.changes(change.account))


class NeverWinsBack(Books):
    def supply(self, *arguments):
        return super().supply(*arguments)[:1]


class OverwritesTheFirstPeriod(Books):
    def supply(self, *arguments):
        return super().supply(*arguments)[-1:]


class BillsTheGapBeforeAWinBack(Books):
    def supply(self, *arguments):
        periods = super().supply(*arguments)
        return periods and [periods[0] | {"to": periods[-1]["to"]}]


class DeletesALostConsumer(Books):
    def supply(self, *arguments):
        return [period for period in super().supply(*arguments) if period["to"] is None]


# Options


class ChangesBillingAtOnce(Misdates):
    picks, by = action("billing-option-change"), {"days": -100}


class ChangesBillingADayLate(Misdates):
    picks, by = action("billing-option-change"), {"days": 1}


class NeverChangesBilling(Overlooks):
    picks = action("billing-option-change")


class KeepsACancelledBillingChange(Books):
    def save(self, change):
        if (change.action, change.state) != ("billing-option-change", "terminated"):
            super().save(change)


class ChangesTheMeterAtOnce(Books):
    def save(self, change):
        now = {"state": "agreed", "at": self.setting("now")}
        super().save(change._replace(**now) if change.action == "meter-option-change" else change)


class NeverChangesTheMeter(Overlooks):
    picks = action("meter-option-change")


class KeepsTheOldSuppliersBilling(Books):
    def save(self, change):
        super().save(change._replace(billing=None) if change.gained else change)


class KeepsTheRegulatedTariffsMeter(Books):
    def save(self, change):
        super().save(change._replace(meter=None) if change.gained else change)
