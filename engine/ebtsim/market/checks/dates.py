"""Checks on the action date, such as lead times. `validation` adds the nearest date that would pass."""

from calendar import monthrange
from datetime import date, datetime

from ebtsim.files.dates import show_day, show_time
from ebtsim.market.checks.registry import Violation, check
from ebtsim.market.request import Request
from ebtsim.market.state import State
from ebtsim.rulebook.calendar import DAY
from ebtsim.rulebook.rows import Rule
from ebtsim.rulebook.wording import lead_in_words, span

FIELD = "ActionDate"
DAY_COUNTS = ("business_days", "calendar_days")


def _limit(request: Request, rule: Rule) -> date:
    """Returns the day that is the rule's business days and calendar days from today."""
    day = request.market.calendar.business_day(request.today, rule.business_days)
    return day + DAY * rule.calendar_days if rule.calendar_days else day


@check("lead", "action_date", keys=(*DAY_COUNTS, "bound"))
def lead(request: Request, action_date: datetime, rule: Rule) -> Violation | None:
    day, limit = action_date.date(), _limit(request, rule)
    if day > limit or (day == limit and rule.bound == "on-or-after"):
        return None
    meter = f"with the {rule.meter} meter option " if rule.meter else ""
    return Violation(FIELD, f"ActionDate {day} is too early: {meter}it must be {lead_in_words(rule)} ahead.")


@check("date-ceiling", "action_date", keys=DAY_COUNTS)
def date_ceiling(request: Request, action_date: datetime, rule: Rule) -> Violation | None:
    day = action_date.date()
    if day <= _limit(request, rule):
        return None
    return Violation(FIELD, f"ActionDate {day} is too late: it may be at most {span(rule)} ahead.")


@check("transfer-read-day", "action_date", "meter")
def transfer_read_day(request: Request, action_date: datetime, rule: Rule) -> Violation | None:
    market, consumer = request.market, request.consumer
    if request.meter != "SRLP" or request.fields.get("SelfReadOption") or market.side(request.new) == "EBS":
        return None
    eve = max(action_date.date(), date.min + DAY) - DAY
    if market.calendar.is_business_day(eve):
        return None
    if (
        consumer
        and consumer.read_day
        and eve.day == min(consumer.read_day, monthrange(eve.year, eve.month)[1])
    ):
        return None
    return Violation(
        FIELD,
        f"The meter would be read on {show_day(eve)}, the day before the transfer. That is neither a business "
        "day nor the meter's scheduled read day. Self read would pass.",
    )


@check("regulated-business-day", "action_date", "NewSupplierId")
def regulated_business_day(request: Request, action_date: datetime, rule: Rule) -> Violation | None:
    market, day = request.market, action_date.date()
    if market.side(request.new) != "EBS" or request.fields.get("SelfReadOption"):
        return None
    if market.calendar.is_business_day(day):
        return None
    text = f"A transfer to the regulated tariff must fall on a business day, and {show_day(day)} is not one."
    return Violation(FIELD, text)


@check("early-date-not-later", "action_date", "transaction")
def early_date_not_later(request: Request, action_date: datetime, rule: Rule) -> Violation | None:
    first = request.transaction.requested_date if request.transaction else None
    if first is None or action_date.date() <= first.date():
        return None
    return Violation(FIELD, f"ActionDate {action_date.date()} is after the date that was first asked for.")


@check("half-hour", "market", "action_date")
def half_hour(request: Request, market: State, rule: Rule) -> Violation | None:
    moment = request.action_date
    if moment is None or request.timing != "half-hour" or (moment.minute in (0, 30) and moment.second == 0):
        return None
    passing = moment.replace(minute=moment.minute // 30 * 30, second=0)
    text = f"The time {moment:%H:%M:%S} is not on the hour or the half hour. {passing:%H:%M:%S} would pass."
    return Violation(FIELD, text)


@check("act-date-future", "market", "action_date")
def act_date_future(request: Request, market: State, rule: Rule) -> Violation | None:
    moment = request.action_date
    if moment is None or moment > market.now:
        return None
    text = f"{show_time(moment)} is not in the future. Choose a time after {show_time(market.now)}."
    return Violation(FIELD, text)
