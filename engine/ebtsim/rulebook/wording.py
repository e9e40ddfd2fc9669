"""Puts a rule's figures into words, so that its text follows them when a user changes one."""

from collections.abc import Sequence

from ebtsim.files.problems import counted
from ebtsim.rulebook.rows import Rule

_SIDES = {"MSSL": "the MSSL", "EBS": "the regulated tariff", "MPR": "an MPR", "NMPR": "an NMPR"}


def either(words: Sequence[str]) -> str:
    """Joins words as in "MPR, NMPR or EMC"."""
    return " or ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def span(rule: Rule) -> str:
    """Returns a date rule's distance from today, such as "5 business days"."""
    counts = ((rule.business_days, "business day"), (rule.calendar_days, "calendar day"))
    return " and ".join(counted(count, unit) for count, unit in counts if count) or "0 days"


def lead_in_words(rule: Rule) -> str:
    return f"{'more than' if rule.bound == 'after' else 'at least'} {span(rule)}"


def attribute_in_words(attribute: str, values: Sequence[str]) -> str:
    """Returns words that can follow "the consumer is", for some values of one of its attributes."""
    if attribute == "residential":
        return either(["residential" if value == "true" else "non-residential" for value in values])
    return f"on the {either(values)} meter option" if attribute == "meter" else either(values)


def consumer_in_words(rule: Rule) -> str:
    return " and ".join(attribute_in_words(name, values) for name, values in rule.consumer.items())


def described(rule: Rule) -> str:
    """Returns the rule's own text, followed by sentences on what its keys require and when it applies."""
    check, consumer = rule.check or rule.id, consumer_in_words(rule)
    requirement = {
        "lead": f"The action date must be {lead_in_words(rule)} ahead.",
        "date-ceiling": f"The action date may be at most {span(rule)} ahead.",
        "consumer-is": f"The consumer must be {consumer}.",
        "transfer-billing": f"The billing option must be {rule.billing}.",
    }.get(check)
    cases = [
        consumer and check != "consumer-is" and f"the consumer is {consumer}",
        rule.meter and f"the meter option is {rule.meter}",
        rule.from_ and f"the current party is {_sides(rule.from_)}",
        rule.to and f"the new party is {_sides(rule.to)}",
        rule.about and f"the request is of the kind {either(rule.about)}",
    ]
    when = ", and ".join(case for case in cases if isinstance(case, str) and case)
    return " ".join(filter(None, [rule.text, requirement, when and f"This applies when {when}."]))


def _sides(sides: Sequence[str]) -> str:
    return either([_SIDES.get(side, f"a {side}") for side in sides])
