"""Runs the business rules that apply to a request. It changes nothing, and gives the reasons in the table's order."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, time, timedelta
from functools import lru_cache

from ebtsim.files.dates import show_day
from ebtsim.market.checks import CHECKS, Violation
from ebtsim.market.checks.accounts import consumer_is, unmet
from ebtsim.market.checks.dates import date_ceiling
from ebtsim.market.checks.registry import CheckFunction
from ebtsim.market.checks.senders import SENDER
from ebtsim.market.request import Request, Scope, contents_of
from ebtsim.market.state import State
from ebtsim.market.steps import Reason
from ebtsim.rulebook import Rulebook
from ebtsim.rulebook.calendar import at
from ebtsim.rulebook.rows import ActRow, Kind, Row, Rule, Stage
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

Planned = tuple[Rule, str, CheckFunction]
"""A rule, the attribute of the request that its function takes, and the function. A plain tuple unpacks fastest."""


def validate(request: Request) -> list[Reason]:
    reasons = []
    for rule, subject, function in _plan(request):
        about = getattr(request, subject)
        if about is not None and (violation := function(request, about, rule)):
            if subject == "action_date":
                violation = violation._replace(text=violation.text + _what_would_pass(request, about.date()))
            value = request.sender if violation.field == SENDER else request.fields.get(violation.field)
            reasons.append(reason(request.market, rule, request.section, violation, value or ""))
    return reasons


def reason(market: State, rule: Rule, clause: str, violation: Violation, value: str) -> Reason:
    """Builds the reason for a broken rule. It cites `clause`, unless a user gave the rule a section of its own."""
    market.step.reached.append(f"validations:{rule.id}")
    own = "section" in market.rulebook.changed_keys("validations", rule.id)
    return cite(rule, rule.stage, rule.section if own else clause, violation, value)


def fault_reason(market: State, fault: Fault, section: str) -> Reason:
    """Builds the reason for a fault in a message's XML or values. `section` is the one that defines the message."""
    rule = market.rulebook.validations[fault.rule]
    clause = rule.section if rule.id in ("well-formed", "transaction-id-form") else section
    return reason(market, rule, clause, Violation(fault.element, fault.text), fault.value)


def cite(row: Row, stage: Stage, clause: str, violation: Violation, value: str) -> Reason:
    text = f"{violation.text} [reading {row.reading}]" if row.reading else violation.text
    return Reason(row.id, clause, text, ERROR_CODES[stage], violation.field, value[:LONGEST_ERROR_VALUE])


def allowed_days(request: Request) -> Iterator[date]:
    """Yields each day, in order, on which the request would pass its date rules."""
    rules = [(rule, function) for rule, subject, function in _plan(request) if subject == "action_date"]
    trial = replace(request)
    for ahead in range(DAYS_SEARCHED if rules else 0):
        day = request.today + timedelta(ahead)
        trial.set_action_date(at(day, time.min))
        failed = [function for rule, function in rules if function(trial, trial.action_date, rule)]
        if not failed:
            yield day
        elif date_ceiling in failed:
            return


def lists(rule: Rule, row: Kind | ActRow) -> bool:
    """Says whether a rule's `kinds` or `acts` take in this kind of message or this act."""
    if isinstance(row, ActRow):
        return rule.acts == "all" or row.id in rule.acts
    if isinstance(rule.kinds, str):
        return rule.kinds == "all" or not row.follows
    return row.id in rule.kinds


def _plan(request: Request) -> list[Planned]:
    return _rules_in_scope(request.market.rulebook, request.name, request.sender is None, request.scope())


@lru_cache(maxsize=4096)
def _rules_in_scope(rulebook: Rulebook, name: str, is_act: bool, scope: Scope) -> list[Planned]:
    row = rulebook.acts[name] if is_act else rulebook.kinds[name]
    contents, planned = contents_of(rulebook, row), []
    for rule in rulebook.validations.values():
        if rule.stage != "business" or not rule.enabled or not lists(rule, row):
            continue
        check = CHECKS[rule.check or rule.id]
        wanted = rule.from_, rule.to, [rule.meter] if rule.meter else [], rule.about
        if check.needs <= contents and all(
            not values or fact in values for fact, values in zip(scope, wanted, strict=True)
        ):
            narrowed = rule.consumer and check.function is not consumer_is
            planned.append((rule, check.subject, _for_some_consumers if narrowed else check.function))
    return planned


def _for_some_consumers(request: Request, subject: object, rule: Rule) -> Violation | None:
    """Runs a rule's check only if the consumer has the attributes that the rule's `consumer` lists."""
    consumer = request.consumer or request.market.consumer(request.account)
    if consumer is None or unmet(consumer, rule):
        return None
    return CHECKS[rule.check or rule.id].function(request, subject, rule)


def _what_would_pass(request: Request, asked: date) -> str:
    before = None
    for day in allowed_days(request):
        if day > asked:
            return f" The {'next date that passes' if before else 'earliest date'} is {show_day(day)}."
        before = day
    return f" The latest date is {show_day(before)}." if before else " No date would pass."
