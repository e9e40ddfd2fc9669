"""Checks on the consumer's account."""

from ebtsim.market.checks.registry import Violation, check
from ebtsim.market.checks.senders import SENDER
from ebtsim.market.records import Consumer
from ebtsim.market.request import Request
from ebtsim.market.state import State
from ebtsim.rulebook.rows import Rule
from ebtsim.rulebook.wording import attribute_in_words


def account_field(request: Request) -> str:
    return "EBSAccountNumber" if "EBSAccountNumber" in request.fields else "AccountNumber"


def unmet(consumer: Consumer, rule: Rule) -> str | None:
    """Describes the first of the consumer's attributes that the rule's `consumer` does not allow, if any."""
    for attribute, allowed in rule.consumer.items():
        value = getattr(consumer, attribute)
        written = str(value).lower() if isinstance(value, bool) else value
        if written not in allowed:
            return attribute_in_words(attribute, [written])
    return None


@check("account-exists", "market", "AccountNumber")
def account_exists(request: Request, market: State, rule: Rule) -> Violation | None:
    if request.consumer:
        return None
    number = request.fields["AccountNumber"]
    advice = " That is an EBS account number." if market.consumer_by_ebs_account(number) else ""
    return Violation("AccountNumber", f"There is no account {number}.{advice} Give the MSSL account number.")


@check("ebs-account-exists", "market", "EBSAccountNumber")
def ebs_account_exists(request: Request, market: State, rule: Rule) -> Violation | None:
    if request.consumer:
        return None
    number = request.fields["EBSAccountNumber"]
    advice = " That is an MSSL account number." if market.consumer(number) else ""
    text = f"There is no EBS account {number}.{advice} Give the EBS account number."
    return Violation("EBSAccountNumber", text)


@check("postcode-matches", "consumer", "Postcode")
def postcode_matches(request: Request, consumer: Consumer, rule: Rule) -> Violation | None:
    if request.fields["Postcode"] in (consumer.postcode, ""):  # empty only if a user's rules make it optional
        return None
    return Violation("Postcode", f"The premises of {consumer.label} have the postcode {consumer.postcode}.")


@check("consumer-is", "consumer", keys=("consumer",))
def consumer_is(request: Request, consumer: Consumer, rule: Rule) -> Violation | None:
    found = unmet(consumer, rule)
    return Violation("AccountNumber", f"{rule.text} {consumer.label} is {found}.") if found else None


@check("sender-supplies", "consumer", "party")
def sender_supplies(request: Request, consumer: Consumer, rule: Rule) -> Violation | None:
    if request.initiated == "DMP" or request.sender == consumer.supplier:
        return None
    supplier = request.market.party_name(consumer.supplier)
    return Violation(SENDER, f"Only the current supplier, {supplier}, may ask this for {consumer.label}.")


@check("sender-is-consumer", "market", "party", "AccountNumber")
def sender_is_consumer(request: Request, market: State, rule: Rule) -> Violation | None:
    if request.initiated != "DMP" or request.sender == request.fields["AccountNumber"]:
        return None
    text = f"{market.party_name(request.sender)} is a DMP, and may ask only about its own account, {request.sender}."
    return Violation("AccountNumber", text)


@check("billing-differs", "consumer", "BillingOption")
def billing_differs(request: Request, consumer: Consumer, rule: Rule) -> Violation | None:
    if request.fields["BillingOption"] != consumer.billing:
        return None
    text = f"{consumer.label} already has {consumer.billing}. Ask for the other billing option."
    return Violation("BillingOption", text)


@check("meter-differs", "consumer", "MeterOption")
def meter_differs(request: Request, consumer: Consumer, rule: Rule) -> Violation | None:
    if request.fields["MeterOption"] != consumer.meter:
        return None
    text = f"{consumer.label} already has {consumer.meter}. Ask for the other meter option."
    return Violation("MeterOption", text)
