"""Chooses the dates of a story. They are relative, so that its scenario holds from other start dates too."""

from collections.abc import Sequence
from datetime import date, timedelta

from ebtsim.certify.explore.events import DateChoice, Wait
from ebtsim.certify.explore.script import Script
from ebtsim.certify.generated_case import earliest_with_slack
from ebtsim.rulebook.calendar import DAY

OFFSETS = {"same": "", "before": "-1d", "after": "+1d"}
MOVES = {"day": "+1d", "days": "+3bd", "month": "+21bd", "holiday": "next_holiday-1d"}
HOLIDAY_WITHIN = timedelta(days=45)
MOST_BUSINESS_DAYS = 50


def action_date(script: Script, allowed: Sequence[date], choice: DateChoice, at_least: int) -> str | None:
    """Returns an allowed date as a scenario writes it. A choice that is not allowed gives way to `soon`."""
    calendar, today, days = script.core.calendar, script.core.now.date(), set(allowed)
    if not allowed:
        return None
    first = earliest_with_slack(calendar, allowed)
    wished = "next_holiday+1d" if choice == "holiday" else None
    if choice in OFFSETS and (pending := script.pending):
        wished = f"{script.name_of(pending[-1].id)}.action_date{OFFSETS[choice]}"
    if wished and (day := script.names.moment(script.core, wished).date()) in days and day >= first:
        return wished
    for count in range(at_least, MOST_BUSINESS_DAYS):
        if calendar.business_day(today, count) > first:
            # Some requests need a business day, and some the day after one. A form must do for a whole week.
            week = [calendar.business_day(today, count + more) for more in range(5)]
            for suffix, shift in (("", timedelta()), ("+1d", DAY)):
                if days.issuperset(day + shift for day in week):
                    return f"+{count}bd{suffix}"
    return None


def wait(script: Script, how: Wait) -> None:
    """Moves the clock, but not past the next thing that falls due. `settled` goes on to the last of those."""
    target = _target(script, how)
    while how == "settled" or target:
        stop, moment = _next_stop(script), script.names.clock_target
        if target and (stop is None or moment(script.core, target) < moment(script.core, stop)):
            script.advance(target)
        elif stop:
            script.advance(stop)
            script.check()
        if target or stop is None:
            return


def _target(script: Script, how: Wait) -> str | None:
    core = script.core
    if how == "holiday":
        holiday = core.calendar.next_holiday(core.now.date())
        return MOVES[how] if holiday and DAY < holiday - core.now.date() < HOLIDAY_WITHIN else None
    if how in ("last-chance", "too-late") and script.pending:
        days = int(core.rulebook.values["cancel-window"]) - (how == "too-late")
        return f"{script.name_of(script.pending[-1].id)}.action_date-{days}bd 10:00"
    return MOVES.get(how)


def _next_stop(script: Script) -> str | None:
    stops = [
        (moment, f"{script.name_of(found.id)}.{word}")
        for found in script.pending
        for moment, word in ((found.period_ends, "period_ends+1s"), (found.action_date, "action_date"))
        if moment and moment > script.core.now
    ]
    return min(stops)[1] if stops else None
