"""Rules on consumer transfers (Market Participant User Manual, sections 3.1 and 3.10), dates aside."""

from ebtsim.market.checks.accounts import account_field, unmet
from ebtsim.market.checks.registry import Violation, check
from ebtsim.market.records import SUPPLIER_TYPES, Consumer
from ebtsim.market.request import Request
from ebtsim.market.state import State
from ebtsim.rulebook.rows import Rule

DEFAULT_SUPPLY = ("MSSL", "EBS")


@check("consumer")
def consumer_contestable(request: Request, consumer: Consumer, rule: Rule) -> Violation | None:
    market = request.market
    if market.side(consumer.supplier) != "EBS":
        return None
    if any(pending.kind == "non-market-transfer" for pending in market.pending(consumer.account)):
        return None  # the manual names this case among the conflicts, so it is reported as one
    return Violation(
        "AccountNumber",
        f"Account {consumer.account} is on the regulated tariff. Send a Non Market to Market Consumer Transfer.",
    )


@check("consumer")
def consumer_non_market(request: Request, consumer: Consumer, rule: Rule) -> Violation | None:
    if request.market.side(consumer.supplier) == "EBS":
        return None
    return Violation(
        "EBSAccountNumber", "The consumer is not on the regulated tariff. Send a Consumer Transfer."
    )


@check("consumer")
def transfer_account_open(request: Request, consumer: Consumer, rule: Rule) -> Violation | None:
    if consumer.status != "inactive" or request.market.side(consumer.supplier) not in DEFAULT_SUPPLY:
        return None
    return Violation(
        account_field(request), f"Account {consumer.account} is closed. It must be active or pending."
    )


@check("consumer")
def transfer_account_active(request: Request, consumer: Consumer, rule: Rule) -> Violation | None:
    if consumer.status == "active" or request.market.side(consumer.supplier) in DEFAULT_SUPPLY:
        return None
    return Violation(
        "AccountNumber",
        f"Account {consumer.account} is {consumer.status}. To leave its supplier it must be active.",
    )


@check("consumer")
def transfer_not_cut_off(request: Request, consumer: Consumer, rule: Rule) -> Violation | None:
    if (
        consumer.electricity != "disconnected-involuntary"
        or request.market.side(request.new) in DEFAULT_SUPPLY
    ):
        return None
    return Violation(
        account_field(request),
        f"Account {consumer.account} is disconnected involuntarily, so it may move only to the MSSL or EBS.",
    )


@check("new")
def new_supplier_known(request: Request, new: str, rule: Rule) -> Violation | None:
    supplier = request.market.participants.get(new)
    if supplier and supplier.type in SUPPLIER_TYPES:
        return None
    return Violation(
        "NewSupplierId", f"{new} is no supplier. Name a retailer, the MSSL, EBS or, for a DMP, the EMC."
    )


@check("new")
def new_party_active(request: Request, new: str, rule: Rule) -> Violation | None:
    party = request.market.participants.get(new)
    if party is None or party.status == "active":
        return None
    field = "NewDRAId" if "NewDRAId" in request.fields else "NewSupplierId"
    return Violation(field, f"{new} is inactive, and only an active participant may take a consumer.")


@check("new")
def new_supplier_is_sender(request: Request, new: str, rule: Rule) -> Violation | None:
    if new == request.sender or request.market.side(new) in DEFAULT_SUPPLY:
        return None
    return Violation(
        "NewSupplierId", f"The new supplier must be the sender ({request.sender}), the MSSL or EBS."
    )


@check("consumer")
def current_supplier_returns(request: Request, consumer: Consumer, rule: Rule) -> Violation | None:
    if request.sender == consumer.supplier or request.market.side(request.new) not in DEFAULT_SUPPLY:
        return None
    return Violation(
        "NewSupplierId",
        f"Only the current supplier, {consumer.supplier}, may send this consumer to the MSSL or EBS.",
    )


@check("consumer")
def new_supplier_differs(request: Request, consumer: Consumer, rule: Rule) -> Violation | None:
    if request.new != consumer.supplier:
        return None
    return Violation("NewSupplierId", f"{request.new} already supplies account {consumer.account}.")


@check("consumer")
def transfer_billing(request: Request, consumer: Consumer, rule: Rule) -> Violation | None:
    market = request.market
    if request.fields["BillingOption"] == rule.billing or market.side(request.new) not in rule.to:
        return None
    if (rule.from_ and market.side(consumer.supplier) not in rule.from_) or unmet(consumer, rule):
        return None
    return Violation("BillingOption", f"{rule.text} Ask for {rule.billing}.")


@check("meter")
def self_read_srlp(request: Request, meter: str, rule: Rule) -> Violation | None:
    if meter == "SRLP" or request.fields["SelfReadOption"] != "X":
        return None
    return Violation(
        "SelfReadOption", f"Self read is only for the SRLP meter option, not {meter}. Leave it empty."
    )


@check("market")
def mass_count(request: Request, market: State, rule: Rule) -> Violation | None:
    items = len(request.fields["ConsumerTransfer"])
    if int(request.fields["RecordCount"]) == items:
        return None
    return Violation("RecordCount", f"The batch holds {items} transfers, so the count must be {items}.")


@check("market")
def mass_business_partner(request: Request, market: State, rule: Rule) -> Violation | None:
    consumers = (market.consumer(item["AccountNumber"]) for item in request.fields["ConsumerTransfer"])
    partners = sorted({consumer.business_partner for consumer in consumers if consumer})
    if len(partners) <= 1:
        return None
    return Violation(
        "HeaderTransactionId",
        f"The accounts belong to the business partners {', '.join(partners)}. Send a batch for each.",
    )
