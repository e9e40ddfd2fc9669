"""Reviews validations.yaml."""

from collections.abc import Iterator

from ebtsim.market.checks import CHECKS
from ebtsim.market.kinds import kinds_by_message
from ebtsim.market.request import contents_of
from ebtsim.market.user_rules.review import Review, current_sides_of, sides_of
from ebtsim.market.validation import lists
from ebtsim.rulebook import Rulebook
from ebtsim.rulebook.rows import ActRow, Kind, Rule
from ebtsim.rulebook.wording import either

FIGURES = ("business_days", "calendar_days", "bound", "billing")
ATTRIBUTE_VALUES = {
    "status": ("active", "pending", "inactive"),
    "electricity": ("connected", "disconnected-voluntary", "disconnected-involuntary"),
    "meter": ("AMI", "SRLP"),
    "residential": ("true", "false"),
}
NEEDS_IN_WORDS = {
    "action_date": "action date",
    "party": "sender",
    "new": "new party",
    "new id": "new id",
    "meter": "consumer",
    "transaction": "earlier request",
}

Target = Kind | ActRow


def review(review: Review) -> None:
    rules = review.rules
    for rule, keys in review.changed("validations", rules.validations):
        old = review.shipped.validations.get(rule.id)
        if old and old.stage != "business":
            refused = tuple(
                key for key in keys if key != "enabled" and (key != "stage" or rule.stage == "business")
            )
            review.refuse_keys(
                "validations", rule, keys, refused, "cannot be set on this rule, which is built in"
            )
        elif rule.stage != "business":
            review.refuse(
                "validations", rule, "stage", "only the built-in rules are of another stage than business"
            )
        else:
            rules.require("validations", rule, "check", [rule.check or rule.id], CHECKS)
            for key, fault in _key_faults(rule, keys):
                review.refuse("validations", rule, key, fault)
    review.raise_problems()
    for rule in rules.validations.values():
        if rule.stage == "business":
            for key, fault in _reach_faults(review, rule):
                review.refuse("validations", rule, key, fault)
    for target in _targets(rules):
        for checks in _checks_relied_on(rules, target):
            if not any(_check_of(rule) in checks for rule in _always_applied(rules, target)):
                usual = (
                    rule for rule in _always_applied(review.shipped, target) if _check_of(rule) in checks
                )
                rule = rules.validations[next((rule.id for rule in usual), checks[0])]
                key = next(iter(rules.changed_keys("validations", rule.id)), "id")
                message = (
                    f'the MSSL cannot handle "{target.id}" unless this rule applies to every one of them'
                )
                review.refuse("validations", rule, key, message)


def _check_of(rule: Rule) -> str:
    return rule.check or rule.id


def _targets(rules: Rulebook) -> list[Target]:
    return [*(kind for kind in rules.kinds.values() if kind.message), *rules.acts.values()]


def _key_faults(rule: Rule, keys: list[str]) -> Iterator[tuple[str, str]]:
    check = CHECKS[_check_of(rule)]
    for key in FIGURES:
        if key not in check.keys and getattr(rule, key) != Rule.model_fields[key].default:
            users = [name for name, found in CHECKS.items() if key in found.keys]
            yield key, f'the check {_check_of(rule)} has no "{key}". That is a key of {either(users)}'
    for key in ("billing", "consumer"):
        if key in check.keys and not getattr(rule, key):
            yield key if key in keys else "check", f'the check {_check_of(rule)} needs "{key}"'
    for attribute, values in rule.consumer.items():
        if not values or not set(values) <= set(ATTRIBUTE_VALUES[attribute]):
            yield "consumer", f"{attribute} must be {either(ATTRIBUTE_VALUES[attribute])}"


def _reach_faults(review: Review, rule: Rule) -> Iterator[tuple[str, str]]:
    """Yields why the rule could not be applied to something that it lists, or could never fail."""
    rules, check = review.rules, CHECKS[_check_of(rule)]
    targets = []
    for key, table in (("kinds", rules.kinds), ("acts", rules.acts)):
        for target in table.values():
            lacking = sorted(check.needs - contents_of(rules, target))
            if lists(rule, target) and not lacking:
                targets.append(target)
            elif lists(rule, target) and isinstance(getattr(rule, key), tuple):
                what = "message" if "market" in lacking else NEEDS_IN_WORDS.get(lacking[0], lacking[0])
                if isinstance(target, Kind) and not target.message:
                    what = 'message. List its act under "acts"'
                yield (
                    key,
                    f'the check {_check_of(rule)} cannot be applied to "{target.id}", which has no {what}',
                )
    is_new = review.is_new("validations", rule)
    if not targets:
        if is_new:
            yield "id", 'this rule would apply to nothing. List its "kinds" or "acts"'
        return
    for key, values in (("from", rule.from_), ("to", rule.to), ("about", rule.about)):
        for value in values:
            if not any(value in _possible(rules, target, key) for target in targets):
                yield key, f'nothing that this rule applies to can have "{key}: {value}"'
    if not any({"consumer", "transaction"} & contents_of(rules, target) for target in targets):
        yield from (
            (key, "nothing that this rule applies to has a consumer")
            for key in ("meter", "consumer")
            if getattr(rule, key)
        )
    if is_new and rule.enabled and (stricter := _stricter_rule(rules, rule, targets)):
        yield (
            "id",
            f'this rule could never decide, because "{stricter}" is at least as strict. Change that one',
        )


def _possible(rules: Rulebook, target: Target, key: str) -> set[str]:
    """Returns the values that a rule's `from`, `to` or `about` can meet in a kind of message or an act."""
    contents = contents_of(rules, target)
    if "transaction" in contents:
        about = [
            rules.kinds[id]
            for id in getattr(target, "about", ()) or rules.kinds
            if not rules.kinds[id].follows
        ]
        return (
            {kind.id for kind in about}
            if key == "about"
            else {side for kind in about for side in sides_of(kind)}
        )
    if key == "about" or {"from": "consumer", "to": "new"}[key] not in contents:
        return set()
    if isinstance(target, Kind):
        return set(current_sides_of(target, contents) if key == "from" else sides_of(target))
    kind = rules.kinds.get(target.kind or "")
    return set(sides_of(kind)) if kind else {*sides_of(rules.kind_for("dispatch")), "DRA"}


def _stricter_rule(rules: Rulebook, rule: Rule, targets: list[Target]) -> str | None:
    """Returns the id of a date rule that fails whenever this one would, if each of its cases has such a rule."""
    sign = {"lead": 1, "date-ceiling": -1}.get(_check_of(rule))

    def covers(other: Rule, target: Target, meter: str) -> bool:
        assert sign is not None
        ours, theirs = (
            (found.business_days, found.calendar_days + (found.bound == "after")) for found in (rule, other)
        )
        return (
            other is not rule
            and other.enabled
            and _check_of(other) == _check_of(rule)
            and lists(other, target)
            and other.meter in (None, meter)
            and not (other.from_ or other.to or other.consumer or other.about)
            and all(sign * their >= sign * our for their, our in zip(theirs, ours, strict=True))
        )

    found = [
        next(
            (other.id for other in rules.validations.values() if sign and covers(other, target, meter)), None
        )
        for target in targets
        for meter in ([rule.meter] if rule.meter else ATTRIBUTE_VALUES["meter"])
    ]
    return found[0] if all(found) else None


def _always_applied(rules: Rulebook, target: Target) -> list[Rule]:
    return [
        rule
        for rule in rules.validations.values()
        if rule.enabled
        and lists(rule, target)
        and not (rule.from_ or rule.to or rule.meter or rule.consumer or rule.about)
    ]


def _checks_relied_on(rules: Rulebook, target: Target) -> Iterator[tuple[str, ...]]:
    """Yields sets of checks, one of each of which must pass before the MSSL can act on a request."""
    contents = contents_of(rules, target)
    if isinstance(target, Kind):
        assert target.message is not None
        is_first = kinds_by_message(rules)[target.message][0] is target
        starts, may_name_nothing = not target.follows, is_first or target.demand_response
        changes_a_request = target.purpose == "terminate"
    else:
        starts, may_name_nothing = target.kind is not None, True
        changes_a_request = target.id in ("terminate", "move-closure")
    relied_on = {
        ("account-exists",): "AccountNumber" in contents and "transaction" not in contents,
        ("ebs-account-exists",): "EBSAccountNumber" in contents,
        ("new-supplier-known",): "NewSupplierId" in contents,
        ("new-dra-known",): "NewDRAId" in contents and starts,
        ("facility-open",): "LoadFacility" in contents and starts and "consumer" not in contents,
        ("transaction-known", "acknowledgement-awaited", "meter-awaited"): "transaction" in contents
        and may_name_nothing,
        ("transaction-pending",): changes_a_request,
    }
    return (checks for checks, applies in relied_on.items() if applies)
