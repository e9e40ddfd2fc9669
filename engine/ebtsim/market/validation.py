"""Runs the rules that apply to a request. It changes nothing, and returns every reason in the table's order."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

from ebtsim.files.dates import show_day
from ebtsim.market.checks import CHECKS, Violation
from ebtsim.market.checks.registry import Check
from ebtsim.market.checks.senders import SENDER
from ebtsim.market.request import Request
from ebtsim.market.state import State
from ebtsim.market.steps import Reason
from ebtsim.rulebook import Rulebook
from ebtsim.rulebook.rows import Row, Rule, Stage
from ebtsim.wire import Fault

ERROR_CODES: dict[Stage, str] = {
    "ill-formed": "ILL-FORMED MESSAGE",
    "mandatory": "FAILED MANDATORY VALIDATION",
    "unrecognised": "UNRECOGNISED VALUE",
    "business": "FAILED BUSINESS VALIDATION",
    "conflict": "FAILED MULTIPLE TRANSACTION VALIDATION",
}
LONGEST_ERROR_VALUE = 200
DAYS_SEARCHED = 400


class Planned(NamedTuple):
    rule: Rule
    subject: str
    check: Check


@lru_cache(maxsize=64)
def plans(rulebook: Rulebook) -> dict[tuple[str, bool], list[Planned]]:
    """The business rules for each kind, as (id, False), and for each act, as (id, True)."""
    found: dict[tuple[str, bool], list[Planned]] = {(kind, False): [] for kind in rulebook.kinds}
    found |= {(act, True): [] for act in rulebook.acts}
    for rule in rulebook.validations.values():
        if rule.stage != "business" or not rule.enabled:
            continue
        rulebook.require("validations", rule, "check", [rule.check or rule.id], CHECKS)
        kinds = rule.kinds
        if isinstance(kinds, str):
            kinds = tuple(kind.id for kind in rulebook.kinds.values() if kinds == "all" or not kind.follows)
        acts = rulebook.acts if rule.acts == "all" else rule.acts
        for key in [(kind, False) for kind in kinds] + [(act, True) for act in acts]:
            found[key].append(Planned(rule, *CHECKS[rule.check or rule.id]))
    return found


def validate(request: Request) -> list[Reason]:
    reasons = []
    for rule, subject, check in _plan(request):
        about = getattr(request, subject)
        if about is not None and (failure := check(request, about, rule)):
            if subject == "action_date":
                failure = Violation(failure.field, failure.text + _what_would_pass(request, about.date()))
            value = request.sender if failure.field == SENDER else request.fields.get(failure.field)
            reasons.append(reason(request.market, rule, request.section, failure, value or ""))
    return reasons


def reason(market: State, rule: Rule, clause: str, failure: Violation, value: str) -> Reason:
    market.step.reached.append(f"validations:{rule.id}")
    return cite(rule, rule.stage, clause, failure, value)


def fault_reason(market: State, fault: Fault, section: str) -> Reason:
    """Cites the message's own `section`, unless the rule has one to itself."""
    rule = market.rulebook.validations[fault.rule]
    clause = rule.section if rule.id in ("well-formed", "transaction-id-form") else section
    return reason(market, rule, clause, Violation(fault.element, fault.text), fault.value)


def cite(row: Row, stage: Stage, clause: str, failure: Violation, value: str) -> Reason:
    text = f"{failure.text} [reading {row.reading}]" if row.reading else failure.text
    return Reason(row.id, clause, text, ERROR_CODES[stage], failure.field, value[:LONGEST_ERROR_VALUE])


def allowed_days(request: Request) -> Iterator[date]:
    """Each day, in order, on which the request would pass its date rules."""
    rules = [planned for planned in _plan(request) if planned.subject == "action_date"]
    trial = replace(request)
    for ahead in range(DAYS_SEARCHED if rules else 0):
        day = request.today + timedelta(ahead)
        trial.set_action_date(datetime(day.year, day.month, day.day, tzinfo=request.market.now.tzinfo))
        failed = [rule for rule, _, check in rules if check(trial, trial.action_date, rule)]
        if not failed:
            yield day
        elif any(rule.id == "date-ceiling" for rule in failed):
            return


def _plan(request: Request) -> list[Planned]:
    return plans(request.market.rulebook)[request.name, request.sender is None]


def _what_would_pass(request: Request, asked: date) -> str:
    before = None
    for day in allowed_days(request):
        if day > asked:
            return f" The {'next date that passes' if before else 'earliest date'} is {show_day(day)}."
        before = day
    return f" The latest date is {show_day(before)}." if before else " No date would pass."
