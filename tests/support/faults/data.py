"""Faults in what a system makes of usage files, invoices and special reads. It acknowledges them all."""

import re
from datetime import date, timedelta
from decimal import Decimal
from xml.etree import ElementTree

from tests.support.variants import Books, Participant

ADD = "insert into usage values (?, ?, ?, ?) on conflict do update set kwh = kwh + excluded.kwh"


class Discards(Participant):
    """Throws away each data message for which `picks` holds."""

    def take_data(self, type, fields):
        if not self.picks(type, fields):
            super().take_data(type, fields)


def of_type(*types):
    return lambda self, type, fields: type in types


class Misreads(Books):
    """Passes each half hour of a usage file through `spoil`, which gives None to drop it."""

    def half_hours(self, text):
        return filter(None, (self.spoil(*row) for row in super().half_hours(text)))


# Usage


class DiscardsUsage(Discards):
    picks = of_type("Usage Data")


class DiscardsSrlpUsage(Discards):
    picks = of_type("SRLP Usage Data")


class DiscardsPlainFiles(Discards):
    def picks(self, type, fields):
        return fields.get("Compressed") == "N"


class DiscardsZippedFiles(Discards):
    def picks(self, type, fields):
        return fields.get("Compressed") == "Y"


class AddsUsageThatIsSentAgain(Books):
    def add_usage(self, type, text):
        if "Adjusted" in type:
            super().add_usage(type, text)
        else:
            self.db.executemany(ADD, self.half_hours(text))


class SwapsDayAndMonth(Misreads):
    """Like a lenient date parser, it puts the month first wherever that gives a date."""

    def spoil(self, meter, day, period, kwh):
        year, month, number = day.split("-")
        return meter, f"{year}-{number}-{month}" if int(number) <= 12 else day, period, kwh


class DatesUsageADayLate(Misreads):
    def spoil(self, meter, day, period, kwh):
        return meter, str(date.fromisoformat(day) + timedelta(1)), period, kwh


class TotalsUsageByUtcDay(Misreads):
    def spoil(self, meter, day, period, kwh):
        return meter, str(date.fromisoformat(day) - timedelta(period <= 16)), period, kwh


class DropsTheLastHalfHour(Misreads):
    def spoil(self, meter, day, period, kwh):
        return period < 48 and (meter, day, period, kwh)


class RoundsEachHalfHour(Misreads):
    def spoil(self, meter, day, period, kwh):
        return meter, day, period, round(kwh, 1)


class CutsOffTheThirdDecimal(Misreads):
    def spoil(self, meter, day, period, kwh):
        return meter, day, period, round(kwh * 1000) // 10 / 100


class IncludesLosses(Books):
    def half_hours(self, text):
        return super().half_hours(re.sub(r"(?m)^([\d/]+,\d+),[^,]*", r"\1", text))


class TakesTheFirstRowForAHeading(Books):
    def half_hours(self, text):
        return super().half_hours(re.sub(r"(Meter ID:.*\n).*\n", r"\1", text))


class KeepsOnlyAFilesFirstDay(Books):
    def half_hours(self, text):
        rows = list(super().half_hours(text))
        return [row for row in rows if row[1] == rows[0][1]]


class ReadsOnlyAFilesFirstMeter(Books):
    def half_hours(self, text):
        rows = list(super().half_hours(text))
        return [row for row in rows if row[0] == rows[0][0]]


class ForgetsAFilesLastMeter(Books):
    """Saves a meter's rows when the next heading comes, or at the end if there was only one."""

    def half_hours(self, text):
        return super().half_hours(text.rpartition("Meter ID:")[0] or text)


class DropsTheSecondMeter(Books):
    def meters_in(self, row):
        return [row["meter_id"]]


class LetsOneMeterOverwriteAnother(Books):
    def usage(self, account):
        days = {row["date"]: row["kwh"] for row in super().usage(account)}
        return [{"account": account, "date": day, "kwh": kwh} for day, kwh in days.items()]


class SkipsEstimatedReads(Books):
    def half_hours(self, text):
        return super().half_hours(re.sub(r"Meter ID:.*,E\s[^M]*", "", text))


class TruncatesBigFiles(Books):
    def half_hours(self, text):
        return super().half_hours(text if len(text) < 2**20 else text[: 2**20].rpartition("\n")[0])


class DropsTheUsageOfConsumersThatItWon(Books):
    def usage(self, account):
        return [] if any(change.gained for change in self.changes(account)) else super().usage(account)


class DeletesTheUsageOfLostConsumers(Participant):
    def tables(self, accounts):
        usage = super().tables([account for account in accounts if self.supplies(account)])["usage"]
        return super().tables(accounts) | {"usage": usage}


# Corrections


class IgnoresCorrections(Discards):
    picks = of_type("Adjusted Usage Data")


class IgnoresSrlpCorrections(Discards):
    picks = of_type("Adjusted SRLP Usage Data")


class IgnoresAnAggregatorsCorrections(Discards):
    picks = of_type("MDA Adjusted Usage Data")


class KeepsTheFirstReading(Books):
    def add_usage(self, type, text):
        self.db.executemany("insert or ignore into usage values (?, ?, ?, ?)", self.half_hours(text))


class AddsCorrections(Books):
    def add_usage(self, type, text):
        if "Adjusted" in type:
            self.db.executemany(ADD, self.half_hours(text))
        else:
            super().add_usage(type, text)


class CorrectsOnlyUpwards(Books):
    def add_usage(self, type, text):
        self.db.executemany(
            ADD.replace("kwh + excluded.kwh", "max(kwh, excluded.kwh)"), self.half_hours(text)
        )


class CorrectsAMeterOnlyOnce(Books):
    def add_usage(self, type, text):
        if "Adjusted" not in type or self.is_new(f"corrected {next(self.half_hours(text))[0]}"):
            super().add_usage(type, text)


class LetsACorrectionWipeOtherDays(Books):
    def add_usage(self, type, text):
        if "Adjusted" in type:
            self.db.executemany(
                "delete from usage where meter = ?", {row[:1] for row in self.half_hours(text)}
            )
        super().add_usage(type, text)


class IgnoresCorrectionsForFormerConsumers(Discards):
    def picks(self, type, fields):
        meters = {row[0] for row in self.books.half_hours(self.unpack(fields))} if "Adjusted" in type else ()
        accounts = [account for account, meter in self.books.sql("select * from meters") if meter in meters]
        return accounts and not any(map(self.supplies, accounts))


class LetsACopyUndoACorrection(Participant):
    def receive(self, type, body, message_id):
        super().receive(type, body, message_id)
        if type.endswith("Usage Data"):
            self.take_data(type, self.read(body))


# Invoices


class DiscardsInvoices(Discards):
    picks = of_type("Invoice Data")


class DiscardsFinalBills(Books):
    def add_invoice(self, text):
        if ElementTree.fromstring(text).findtext("FinalBill") != "Y":
            super().add_invoice(text)


class LeavesOutGst(Books):
    def total_of(self, invoice):
        return invoice.findtext("OverallGSTApplicableAmount") or invoice.findtext("TotalGSTApplicableAmount")


class AddsGstAgain(Books):
    def total_of(self, invoice):
        return str(round(Decimal(super().total_of(invoice)) * Decimal("1.09"), 2))


class DropsTheSignOfACredit(Books):
    def total_of(self, invoice):
        return super().total_of(invoice).lstrip("-")


class DiscardsCredits(Books):
    def add_invoice(self, text):
        if not self.total_of(ElementTree.fromstring(text)).startswith("-"):
            super().add_invoice(text)


class TakesTheFirstConsumersTotal(Books):
    def total_of(self, invoice):
        return invoice.findtext(".//TotalAmountPayable")


class AddsTheBalanceThatWasPaid(Books):
    def total_of(self, invoice):
        return str(Decimal(super().total_of(invoice)) + Decimal(invoice.findtext("BalanceBF")))


class DropsTheCents(Books):
    def total_of(self, invoice):
        return super().total_of(invoice).partition(".")[0]


class KeepsOnlyTheLatestInvoice(Books):
    def invoices(self, accounts):
        latest = [row for account in accounts for row in Books.invoices(self, [account])[-1:]]
        return list({row["number"]: row for row in latest}.values())


class BooksACopyOfAnInvoice(Participant):
    def receive(self, type, body, message_id):
        if type == "Invoice Data":
            text = self.unpack(self.read(body))
            if not self.books.is_new(text):
                self.books.add_invoice(text.replace("</InvoiceNumber>", "*</InvoiceNumber>"))
        super().receive(type, body, message_id)

    class Books(Books):
        def invoices(self, accounts):
            return [row | {"number": row["number"].rstrip("*")} for row in super().invoices(accounts)]


# Special reads


class DiscardsReadings(Discards):
    picks = of_type("Reading Data")


class TakesAFailedReadForZero(Books):
    def add_reading(self, fields):
        super().add_reading(
            fields | {"ReadingRemarks": "Success", "MeterReading": fields["MeterReading"] or "0"}
        )


class KeepsTheOldReadingWhenAReadFails(Books):
    def add_reading(self, fields):
        if fields["MeterReading"] or not self.readings(fields["AccountNumber"]):
            super().add_reading(fields)


class KeepsTheFirstSpecialRead(Books):
    def add_reading(self, fields):
        if not self.readings(fields["AccountNumber"]):
            super().add_reading(fields)


class DropsAReadingsDecimals(Books):
    def add_reading(self, fields):
        super().add_reading(fields | {"MeterReading": fields["MeterReading"].partition(".")[0]})
