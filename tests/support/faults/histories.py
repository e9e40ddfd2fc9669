"""Faults that show only after three or more events on one account. The written suite passes them all."""

from tests.support.faults.supply import Overlooks, is_gain, is_loss
from tests.support.variants import Books


def earlier(books, change):
    """The changes of the same account that were first stored before this one, and not rejected."""
    others = {each.id: each for each in books.changes(change.account) if each.state != "asked"}
    query = "select substr(key, ?) from seen where key between ? and ? order by rowid"
    prefix = f"change {change.account} "
    ids = [id for (id,) in books.sql(query, [len(prefix) + 1, prefix, prefix + "~"])]
    return [others[id] for id in ids[: ids.index(change.id)] if id in others]


class Ordered(Overlooks):
    """Notes the order in which an account's changes come, for `earlier`."""

    def save(self, change):
        self.is_new(f"change {change.account} {change.id}")
        super().save(change)

    def picks(self, change):
        return False


class HasRoomForThreeChanges(Ordered):
    """An account's fourth change is dropped."""

    def picks(self, change):
        return len(earlier(self, change)) >= 3


class UndoesOnlyOneChangeOfAnAccount(Books):
    """A request, its termination, another request, and its termination, which is taken for a copy."""

    def save(self, change):
        if change.state != "terminated" or all(
            each.state != "terminated" for each in self.changes(change.account)
        ):
            super().save(change)


class UndoesAWinWithALaterRequest(Ordered):
    """A consumer is won, something more is asked for, and the end of that request ends the supply too."""

    def picks(self, change):
        later = [each for each in self.changes(change.account) if change in earlier(self, each)]
        return is_gain(self, change) and any(each.state == "terminated" for each in later)


class MissesALossAfterAWinAndAChange(Ordered):
    """A consumer is won, has an option changed or is disconnected, and is then never lost."""

    def picks(self, change):
        before = earlier(self, change)
        won, changed = any(is_gain(self, each) for each in before), any(not each.service for each in before)
        return is_loss(self, change) and won and changed


class IgnoresCorrectionsForAConsumerThatItWon(Books):
    """A consumer is won, its usage is sent, and the correction is ignored."""

    def add_usage(self, type, text):
        query = (
            "select meters.meter from meters join changes using (account) where gained and state = 'agreed'"
        )
        won = {meter for (meter,) in self.sql(query)} if "Adjusted" in type else ()
        for row in self.half_hours(text):
            self.sql(
                f"insert or {'ignore' if row[0] in won else 'replace'} into usage values (?, ?, ?, ?)", row
            )


class HidesUsageFromBeforeAWinBack(Books):
    """Usage is sent, the consumer is lost and won back, and the first period's usage is gone."""

    def usage(self, account):
        moves = [each for each in self.in_force(account, self.setting("now")) if each.service]
        since = max((each.at[:10] for each in moves[1:] if each.gained), default="")
        return [row for row in super().usage(account) if row["date"] >= since]


class KeepsAnOptionAcrossAWinBack(Books):
    """An option is changed, the consumer is lost and won back, and the old option beats the new contract's."""

    def options(self, account, now):
        changed = [each.billing for each in self.in_force(account, now) if each.billing and not each.service]
        return super().options(account, now) | ({"billing": changed[-1]} if changed else {})


class NeverWinsBackAConsumerThatItWonBefore(Books):
    """A consumer is won, lost and won again."""

    def supply(self, *arguments):
        periods = super().supply(*arguments)
        return periods[:1] if periods and periods[0]["from"] else periods
