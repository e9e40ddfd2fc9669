"""Rules on the consumer's account."""

from ebtsim.market.checks.registry import Violation, check
from ebtsim.market.checks.senders import SENDER
from ebtsim.market.records import Consumer
from ebtsim.market.request import Request
from ebtsim.market.state import State
from ebtsim.rulebook.rows import Rule


def account_field(request: Request) -> str:
    return "EBSAccountNumber" if "EBSAccountNumber" in request.fields else "AccountNumber"


def unmet(consumer: Consumer, rule: Rule) -> str | None:
    """The first attribute, with its value, that is not among those in the rule's `consumer`."""
    for attribute, allowed in rule.consumer.items():
        value = getattr(consumer, attribute)
        shown = str(value).lower() if isinstance(value, bool) else value
        if shown not in allowed:
            return f"{attribute}: {shown}"
    return None


@check("market")
def account_exists(request: Request, market: State, rule: Rule) -> Violation | None:
    number = request.fields.get("AccountNumber")
    if request.consumer or number is None:
        return None
    advice = " That is an EBS account number." if market.consumer_by_ebs_account(number) else ""
    return Violation("AccountNumber", f"There is no account {number}.{advice} Give the MSSL account number.")


@check("market")
def ebs_account_exists(request: Request, market: State, rule: Rule) -> Violation | None:
    if request.consumer:
        return None
    number = request.fields["EBSAccountNumber"]
    advice = " That is an MSSL account number." if market.consumer(number) else ""
    return Violation(
        "EBSAccountNumber", f"There is no EBS account {number}.{advice} Give the EBS account number."
    )


@check("consumer")
def postcode_matches(request: Request, consumer: Consumer, rule: Rule) -> Violation | None:
    if request.fields["Postcode"] == consumer.postcode:
        return None
    return Violation(
        "Postcode", f"The premises of account {consumer.account} have the postcode {consumer.postcode}."
    )


@check("consumer")
def consumer_is(request: Request, consumer: Consumer, rule: Rule) -> Violation | None:
    found = unmet(consumer, rule)
    return (
        Violation("AccountNumber", f"{rule.text} Account {consumer.account} has {found}.") if found else None
    )


@check("consumer")
def sender_supplies(request: Request, consumer: Consumer, rule: Rule) -> Violation | None:
    if request.initiated == "DMP" or request.sender == consumer.supplier:
        return None
    return Violation(
        SENDER, f"Only the current supplier of account {consumer.account}, {consumer.supplier}, may ask."
    )


@check("market")
def sender_is_consumer(request: Request, market: State, rule: Rule) -> Violation | None:
    if request.initiated != "DMP" or request.sender == request.fields["AccountNumber"]:
        return None
    return Violation("AccountNumber", f"A DMP asks only about its own account, {request.sender}.")


@check("consumer")
def billing_differs(request: Request, consumer: Consumer, rule: Rule) -> Violation | None:
    if request.fields["BillingOption"] != consumer.billing:
        return None
    return Violation(
        "BillingOption", f"Account {consumer.account} already has {consumer.billing}. Ask for the other."
    )


@check("consumer")
def meter_differs(request: Request, consumer: Consumer, rule: Rule) -> Violation | None:
    if request.fields["MeterOption"] != consumer.meter:
        return None
    return Violation(
        "MeterOption", f"Account {consumer.account} already has {consumer.meter}. Ask for the other."
    )
