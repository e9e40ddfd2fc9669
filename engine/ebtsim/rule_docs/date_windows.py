"""Finds the earliest and latest action date of each request, by trying dates against the rules."""

from dataclasses import replace
from datetime import date
from typing import NamedTuple

from ebtsim.market import Core, Definition, Participant
from ebtsim.market.cancellation import last_day_to_cancel
from ebtsim.market.request import Request
from ebtsim.market.validation import allowed_days
from ebtsim.rulebook.calendar import END_OF_DAY, START_OF_DAY, at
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
        _window(market, label, kind.id, dict(fields))
        for kind in market.rulebook.kinds.values()
        for label, fields in kind.windows.items()
    ]


def _window(market: Core, label: str, kind_id: str, fields: Fields) -> Window:
    kind = market.rulebook.kinds[kind_id]
    request = Request.from_message(market, kind, "", "", {"SelfReadOption": ""} | fields)
    days = [request.action_date.date()] if request.action_date else list(allowed_days(request))
    if not days:
        return Window(label, kind_id, None, None, None, None)

    def cancel_by(day: date) -> date | None:
        time_of_day = END_OF_DAY if kind.timing == "half-hour" else START_OF_DAY
        last_day = last_day_to_cancel(market, kind_id, at(day, time_of_day))
        return last_day if (kind.cancelled_by or kind.follows) and last_day >= market.now.date() else None

    return Window(label, kind_id, days[0], cancel_by(days[0]), days[-1], cancel_by(days[-1]))
