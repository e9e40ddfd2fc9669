"""Sends the periodic files that a market file lists. Each covers the whole days since the one before."""

from calendar import monthrange
from collections.abc import Collection, Sequence
from datetime import date, datetime, time

from ebtsim.files.dates import show_day
from ebtsim.market.data import billing, usage
from ebtsim.market.data.metering import days_between, tariff, yesterday
from ebtsim.market.data.records import Schedule, ScheduleName
from ebtsim.market.data.sending import FileBatch
from ebtsim.market.records import Consumer, Timer
from ebtsim.market.state import State
from ebtsim.rulebook.calendar import DAY, at

TIMER_KIND = "data-files"

_FILE_NAMES = {"usage": "usage", "srlp-usage": "SRLP usage", "emc-usage": "usage", "invoices": "invoice"}


def begin(market: State) -> None:
    """Starts the schedules of a market that has just opened."""
    tariff(market.rulebook)  # a fault in the rates shows now, and not at the first bill
    for text in market.definition.data.warnings:
        market.note("warning", text)
    for name in market.definition.data.schedules:
        _set_timer(market, name, market.now.date())


def send_due_files(market: State, timer: Timer) -> None:
    """Sends one schedule's files. The timer's note has the schedule's name and its first unsent day."""
    written_name, written_day = timer.note.split()
    schedules, today, first = (
        market.definition.data.schedules,
        market.now.date(),
        date.fromisoformat(written_day),
    )
    name = next(name for name in schedules if name == written_name)
    read_days = _read_days(market, name)
    # On a day that is only a read day, the consumers that have none wait for the schedule's own day.
    only_reads = bool(read_days) and not _falls_on(market, schedules[name], today)
    days = [] if only_reads else days_between(first, yesterday(market))

    def days_for(consumer: Consumer) -> Sequence[date]:
        return _since_last_read(market, consumer.read_day) if read_days and consumer.read_day else days

    batch = FileBatch.usual(market, scheduled=True)
    if name == "invoices":
        billing.send_invoices(batch)
    elif name == "emc-usage":
        usage.send_emc_usage(batch, days)
    else:
        usage.send_usage(batch, "SRLP" if name == "srlp-usage" else "AMI", days_for)
    for party in sorted(batch.skipped):
        text = (
            f"{market.participants[party].label} is past its limit of unread messages, so its "
            f"{_FILE_NAMES[name]} up to {show_day(yesterday(market))} was skipped."
        )
        market.note("warning", text, party=party)
    _set_timer(market, name, first if only_reads else today)


def next_invoice_date(market: State) -> datetime:
    """Returns when invoices are next due. Without a schedule, that is taken to be the first of the month."""
    schedule = market.definition.data.schedules.get("invoices", Schedule("month", at=time()))
    today = at(market.now.date(), schedule.at)
    if (
        today > market.now
        and _falls_on(market, schedule, today.date())
        and today.date() > market.definition.start.date()
    ):
        return today
    return _after_today(market, schedule)


def _set_timer(market: State, name: ScheduleName, first_unsent: date) -> None:
    due = _after_today(market, market.definition.data.schedules[name], _read_days(market, name))
    market.set_timer(due, TIMER_KIND, f"{name} {first_unsent}")


def _read_days(market: State, name: ScheduleName) -> Collection[int]:
    """Returns the days of the month on which the schedule also runs, for the consumers that are read then."""
    follows = name == "srlp-usage" and market.readings["srlp-file-day"] == "read-day"
    return market.portfolios.read_days if follows else ()


def _read_date(read_day: int, month: date) -> date:
    """Returns the date of a month's read. In a month that lacks the read day, it is the last day."""
    return month.replace(day=min(read_day, monthrange(month.year, month.month)[1]))


def _since_last_read(market: State, read_day: int) -> Sequence[date]:
    """Returns the days that today's read covers, or none if today is not the read day."""
    today = market.now.date()
    if today != _read_date(read_day, today):
        return ()
    last_read = _read_date(read_day, today.replace(day=1) - DAY)
    return days_between(max(last_read, market.definition.start.date()), yesterday(market))


def _after_today(market: State, schedule: Schedule, read_days: Collection[int] = ()) -> datetime:
    day = market.now.date() + DAY
    while not (_falls_on(market, schedule, day) or any(_read_date(read, day) == day for read in read_days)):
        day += DAY
    return at(day, schedule.at)


def _falls_on(market: State, schedule: Schedule, day: date) -> bool:
    if schedule.every == "month":
        return day.day == schedule.day_of_month
    return schedule.every == "day" or market.calendar.is_business_day(day)
