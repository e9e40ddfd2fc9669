"""The periodic files that a market file asks for. Each covers the whole days since the one before."""

from datetime import date, datetime, time

from ebtsim.market.data import billing, usage
from ebtsim.market.data.metering import days_between, tariff, yesterday
from ebtsim.market.data.records import Schedule, ScheduleName
from ebtsim.market.data.sending import FileBatch
from ebtsim.market.records import Timer
from ebtsim.market.state import State
from ebtsim.rulebook.calendar import DAY, at

TIMER_KIND = "data-files"


def begin(market: State) -> None:
    """When the market opens."""
    tariff(market.rulebook)  # a fault in the rates shows now, and not at the first bill
    for text in market.definition.data.warnings:
        market.note("warning", text)
    for name in market.definition.data.schedules:
        _set_next(market, name)


def send_due_files(market: State, timer: Timer) -> None:
    written_name, first = timer.note.split()
    name = next(name for name in market.definition.data.schedules if name == written_name)
    days = days_between(date.fromisoformat(first), yesterday(market))
    skipped: set[str] = set()

    def wanted(party: str) -> bool:
        if party in market.backlogged:
            skipped.add(party)
        return party not in skipped

    batch = FileBatch(market, market.definition.data.compressed, wanted)
    if name == "invoices":
        billing.send_invoices(batch)
    elif name == "emc-usage":
        usage.send_emc_usage(batch, days)
    else:
        usage.send_usage(batch, "SRLP" if name == "srlp-usage" else "AMI", days)
    for party in sorted(skipped):
        text = f"{party} is past its limit of unread messages, so its {name} up to {days[-1]} was skipped."
        market.note("warning", text.replace("invoices", "invoice"), party=party)
    _set_next(market, name)


def next_invoice_date(market: State) -> datetime:
    """With no schedule, the MSSL is taken to bill on the first of the month."""
    schedule = market.definition.data.schedules.get("invoices", Schedule("month", at=time()))
    today = at(market.now.date(), schedule.at)
    if (
        today > market.now
        and _falls_on(market, schedule, today.date())
        and today.date() > market.definition.start.date()
    ):
        return today
    return _after_today(market, schedule)


def _set_next(market: State, name: ScheduleName) -> None:
    due = _after_today(market, market.definition.data.schedules[name])
    market.set_timer(due, TIMER_KIND, f"{name} {market.now.date()}")


def _after_today(market: State, schedule: Schedule) -> datetime:
    day = market.now.date() + DAY
    while not _falls_on(market, schedule, day):
        day += DAY
    return at(day, schedule.at)


def _falls_on(market: State, schedule: Schedule, day: date) -> bool:
    if schedule.every == "month":
        return day.day == schedule.day_of_month
    return schedule.every == "day" or market.calendar.is_business_day(day)
