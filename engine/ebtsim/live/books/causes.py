"""Guesses why a system has an account's supply or options wrong, so that a failure leads to the bug."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from ebtsim.files.dates import show_moment, show_time
from ebtsim.files.problems import counted
from ebtsim.live.books.supply import Boundary, Request
from ebtsim.rulebook.calendar import DAY, at
from ebtsim.rulebook.message_types import VERDICT

HOUR = timedelta(hours=1)
UTC_OFFSET_HOURS = 8
ON_THE_DATE = "Change the books at a request's action date, and neither before nor after."
NEW_DATE = "When a request gets a new date, replace the date that the books have for it."


class Edge(NamedTuple):
    """The start or end of a period of supply as the books give it: a day, a time, or None for before the run."""

    when: date | datetime | None
    starts: bool


class Cause(NamedTuple):
    text: str
    remedy: str
    request: Request | None = None
    overdue: datetime | None = None
    """The action date that the system has let pass. Only a later look can tell how late it is."""


def day_of(when: date | datetime) -> date:
    return when.date() if isinstance(when, datetime) else when


def instant(when: date | datetime) -> datetime:
    return when if isinstance(when, datetime) else at(when, time())


def nearest(requests: Sequence[Request], moment: datetime) -> Request | None:
    """Returns the request with a date, as far as the system knows, that is nearest to `moment`."""
    told = [request for request in reversed(requests) if request.dates]
    return min(told, key=lambda request: min(abs(date - moment) for date in request.dates), default=None)


def of_periods(
    extra: Sequence[Edge], missing: Sequence[Boundary], requests: Sequence[Request], now: datetime
) -> Cause:
    """Explains the starts and ends that the books have too many, and those that they lack."""
    if not extra and len(missing) > 1:
        if missing[0].starts:
            remedy = "Keep a period of supply after it ends, for bills and corrections. A new one gets its own row."
            return Cause("A whole period is missing.", remedy, missing[1].request)
        remedy = "A consumer that is won back starts a new period. The earlier one keeps its end."
        return Cause("The gap between two periods is missing.", remedy, missing[0].request)
    if not extra:
        doubled = Cause("A period is doubled.", "A repeated message must have no second effect.")
        return overdue(missing[0].request) if missing else doubled
    edge = extra[0]
    right = next((each for each in missing if each.starts == edge.starts), None)
    request = right.request if right else None
    if edge.when is None:
        return Cause("The period has no start.", ON_THE_DATE, request) if request else overdue(None)
    named = [each for each in requests if day_of(edge.when) in map(day_of, each.dates)]
    if request in named and request and request.dates[-1].date() != day_of(edge.when):
        return Cause(f"The books keep an earlier date of {request.id}, which was moved.", NEW_DATE, request)
    if named and request not in named and (named[-1].outcome != "completed" or not right):
        return premature(named[-1], now)
    if right and right.at and request:
        return slip(edge.when, right.at, request)
    if right:
        return Cause("The start of the first period is lost.", "Keep each period in a row of its own.")
    near = nearest(requests, instant(edge.when))
    if near and near.outcome == "pending":
        return slip(edge.when, near.dates[-1], near)
    return premature(near, now) if near else overdue(None)


def premature(request: Request, now: datetime) -> Cause:
    """Explains books that show an effect which a request has not had."""
    date = request.dates[-1]
    if request.outcome == "rejected":
        remedy = "Count a request only once its Validation Acknowledgement says pass."
        return Cause(f"The MSSL rejected {request.id}, so it had no effect.", remedy, request)
    if request.outcome == "terminated":
        remedy = "When a request is terminated, undo what was planned for that request, and for no other."
        return Cause(f"{request.id} was terminated, so it had no effect.", remedy, request)
    if "electricity" in request.sets:
        remedy = "A disconnected consumer keeps its supplier. Do not end its period of supply."
        return Cause(f"{request.id} is a disconnection, which is no loss.", remedy, request)
    if request.outcome == "completed":
        remedy = "Start or end a period only for a request that brings or takes away the consumer."
        return Cause(f"The books may have taken {request.id} for a gain or a loss.", remedy, request)
    if date <= now:
        remedy = "A transfer can be held up past its date. Count it only once Change Complete has come."
        return Cause(f"{request.id} is held up, and has not taken effect.", remedy, request)
    if any(earlier <= now for earlier in request.dates):
        return Cause(f"{request.id} was moved to {show_moment(date)}.", NEW_DATE, request)
    early = "at least a day early" if date.date() == now.date() + DAY else "early"
    return Cause(f"It is {early}: {request.id} takes effect on {show_moment(date)}.", ON_THE_DATE, request)


def overdue(request: Request | None) -> Cause:
    """Explains books that lack the effect of a request."""
    if request is None or not request.dates:
        remedy = "Load the accounts that --prepare wrote, keep them, and change one only when a request takes effect."
        return Cause("No request accounts for that.", remedy)
    date = request.dates[-1]
    text = f"{request.id} took effect on {show_moment(date)}"
    if request.source and request.source.type == VERDICT and request.source.reasons:
        remedy = "Undo a request only once the Validation Acknowledgement of its cancellation says pass."
        return Cause(f"{text}, since the MSSL refused the system's last message about it.", remedy, request)
    if request.dates[0].date() != date.date():
        return Cause(
            f"{text}, having been moved from {show_moment(request.dates[0])}.", NEW_DATE, request, date
        )
    return Cause(f"{text}.", f"{ON_THE_DATE} Action dates are in Singapore time.", request, date)


def slip(found: date | datetime, right: datetime, request: Request) -> Cause:
    """Names the pattern in a date that is wrong."""
    day = day_of(found)
    if day != right.date() and (day.year, day.month, day.day) == (right.year, right.day, right.month):
        return Cause("The day and month are swapped.", "Read ActionDate as yyyymmddhhmmss.", request)
    offset = found - right.replace(second=0) if isinstance(found, datetime) else day - right.date()
    way, hours = "late" if offset > timedelta() else "early", round(abs(offset) / HOUR)
    if hours == UTC_OFFSET_HOURS:
        return Cause(
            f"It is eight hours {way}.", "Action dates are in Singapore time, and not in UTC.", request
        )
    if hours and hours % 24 == 0:
        span = "a day" if hours == 24 else counted(hours // 24, "day")
        return Cause(f"It is {span} {way}.", ON_THE_DATE, request)
    return Cause(f"It is {way}: {request.id} has the action date {show_time(right)}.", ON_THE_DATE, request)
