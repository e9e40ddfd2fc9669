"""Rules on the action date. `validation` adds to each failure the nearest date that would pass."""

from calendar import monthrange
from datetime import date, datetime

from ebtsim.files.dates import show_day
from ebtsim.files.problems import counted
from ebtsim.market.checks.registry import Violation, check
from ebtsim.market.request import Request
from ebtsim.rulebook.calendar import DAY
from ebtsim.rulebook.rows import Rule

FIELD = "ActionDate"


def rule_day(request: Request, rule: Rule) -> date:
    return request.market.calendar.business_day(request.today, rule.business_days) + DAY * rule.calendar_days


def span(rule: Rule) -> str:
    """A date rule's distance in words."""
    counts = ((rule.business_days, "business day"), (rule.calendar_days, "calendar day"))
    return " and ".join(counted(count, unit) for count, unit in counts if count) or "0 days"


def lead_in_words(rule: Rule) -> str:
    return f"{'more than' if rule.bound == 'after' else 'at least'} {span(rule)}"


@check("action_date")
def lead(request: Request, action_date: datetime, rule: Rule) -> Violation | None:
    if rule.meter and rule.meter != request.meter:
        return None
    day, limit = action_date.date(), rule_day(request, rule)
    if day > limit or (day == limit and rule.bound == "on-or-after"):
        return None
    meter = f"with the {rule.meter} meter option " if rule.meter else ""
    return Violation(FIELD, f"ActionDate {day} is too early: {meter}it must be {lead_in_words(rule)} ahead.")


@check("action_date")
def date_ceiling(request: Request, action_date: datetime, rule: Rule) -> Violation | None:
    if action_date.date() <= rule_day(request, rule):
        return None
    return Violation(
        FIELD, f"ActionDate {action_date.date()} is too late: it may be at most {span(rule)} ahead."
    )


@check("action_date")
def transfer_read_day(request: Request, action_date: datetime, rule: Rule) -> Violation | None:
    market, consumer = request.market, request.consumer
    if (
        request.meter != "SRLP"
        or request.fields["SelfReadOption"] == "X"
        or market.side(request.new) == "EBS"
    ):
        return None
    eve = action_date.date() - DAY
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
        f"The meter would be read on {show_day(eve)}, which is neither a business day nor its scheduled read "
        "day. Self read would pass.",
    )


@check("action_date")
def regulated_business_day(request: Request, action_date: datetime, rule: Rule) -> Violation | None:
    market, day = request.market, action_date.date()
    if market.side(request.new) != "EBS" or request.fields["SelfReadOption"] == "X":
        return None
    if market.calendar.is_business_day(day):
        return None
    return Violation(
        FIELD, f"A transfer to the regulated tariff needs a business day, and {show_day(day)} is not one."
    )


@check("action_date")
def early_date_not_later(request: Request, action_date: datetime, rule: Rule) -> Violation | None:
    assert request.transaction and request.transaction.requested_date
    if action_date <= request.transaction.requested_date:
        return None
    return Violation(FIELD, f"ActionDate {action_date.date()} is after the date that was first asked for.")


@check("market")
def half_hour(request: Request, market: object, rule: Rule) -> Violation | None:
    moment = request.action_date
    if moment is None or (moment.minute in (0, 30) and moment.second == 0):
        return None
    passing = moment.replace(minute=moment.minute // 30 * 30, second=0)
    return Violation(
        FIELD, f"The time {moment:%H:%M:%S} is not on the half hour. {passing:%H:%M:%S} would be."
    )


@check("market")
def act_date_future(request: Request, market: object, rule: Rule) -> Violation | None:
    moment, now = request.action_date, request.market.now
    if moment is None or moment > now:
        return None
    return Violation(
        FIELD, f"It would take effect at {moment:%Y-%m-%d %H:%M:%S}, and must after {now:%Y-%m-%d %H:%M:%S}."
    )
