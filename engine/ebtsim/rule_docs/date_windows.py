"""Finds the earliest and latest action date of each request, by trying dates against the rules."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, time
from typing import NamedTuple

from ebtsim.market import Core, Definition, Participant
from ebtsim.market.cancellation import last_day_to_cancel
from ebtsim.market.checks import CHECKS
from ebtsim.market.request import Request
from ebtsim.market.validation import allowed_days, lists
from ebtsim.rulebook.calendar import END_OF_DAY, START_OF_DAY, at
from ebtsim.rulebook.rows import Kind, Rule
from ebtsim.rulebook.wording import consumer_in_words, either
from ebtsim.wire import Fields

EBS = Participant("EBS", "EBS", "EBS")


class Window(NamedTuple):
    """A request's earliest and latest action dates, each with the last day to cancel it, if there is one."""

    request: str
    kind: str
    earliest: date | None
    cancel_earliest_by: date | None
    latest: date | None
    cancel_latest_by: date | None


def windows(definition: Definition) -> list[Window]:
    """Returns the window of each request, if it is received on the day on which the market starts."""
    market = Core.restore(replace(definition, participants=(EBS,), consumers=()), definition.start, ())
    return [
        window
        for kind in market.rulebook.kinds.values()
        for label, fields in kind.windows.items()
        for window in _windows(market, label, kind, dict(fields))
    ]


def _windows(market: Core, label: str, kind: Kind, fields: Fields) -> Iterator[Window]:
    """Yields a request's usual window, and then each different one that a narrowed rule gives to some cases."""
    request = Request.from_message(market, kind, "", "", {"SelfReadOption": ""} | fields)
    if request.action_date:
        yield _window(market, label, kind, [request.action_date.date()])
        return
    days = list(allowed_days(request))
    usual = _window(market, label, kind, days)
    yield usual
    for rule in market.rulebook.validations.values():
        check = CHECKS.get(rule.check or rule.id)
        if check and check.subject == "action_date" and (cases := _cases(rule, kind, request)):
            passing = [day for day in days if not check.function(request, at(day, time.min), rule)]
            narrowed = _window(market, f"{label}, {cases}", kind, passing)
            if narrowed[1:] != usual[1:]:
                yield narrowed


def _cases(rule: Rule, kind: Kind, request: Request) -> str:
    """Names those of a window's requests that a rule is narrowed to. It is empty if that is all or none of them."""
    lines_for_ebs = any("NewSupplierId" in fields for fields in kind.windows.values())
    to = [side for side in rule.to if not lines_for_ebs or (side == "EBS") == bool(request.new)]
    other_meter = rule.meter and request.meter not in (None, rule.meter)
    if not (rule.enabled and lists(rule, kind)) or other_meter or (rule.to and not to):
        return ""
    words = [
        "" if request.meter else rule.meter,
        f"from {either(rule.from_)}" if rule.from_ else "",
        f"to {either(to)}" if to and not request.new else "",
        f"for {either(rule.about)}" if rule.about else "",
        consumer_in_words(rule),
    ]
    return ", ".join(filter(None, words))


def _window(market: Core, label: str, kind: Kind, days: list[date]) -> Window:
    if not days:
        return Window(label, kind.id, None, None, None, None)

    def cancel_by(day: date) -> date | None:
        time_of_day = END_OF_DAY if kind.timing == "half-hour" else START_OF_DAY
        last_day = last_day_to_cancel(market, kind.id, at(day, time_of_day))
        return last_day if (kind.cancelled_by or kind.follows) and last_day >= market.now.date() else None

    return Window(label, kind.id, days[0], cancel_by(days[0]), days[-1], cancel_by(days[-1]))
