"""Checks on consumer transfers, other than their dates (Market Participant User Manual, sections 3.1 and 3.10)."""

from ebtsim.files.problems import counted
from ebtsim.market.checks.accounts import account_field
from ebtsim.market.checks.registry import Violation, check
from ebtsim.market.records import DEFAULT_SUPPLY, SUPPLIER_TYPES, Consumer
from ebtsim.market.request import Request
from ebtsim.market.state import State
from ebtsim.rulebook.rows import Rule

NEW_SUPPLIER = "NewSupplierId"


@check("consumer-contestable", "consumer")
def consumer_contestable(request: Request, consumer: Consumer, rule: Rule) -> Violation | None:
    market = request.market
    if market.side(consumer.supplier) != "EBS":
        return None
    if any("EBSAccountNumber" in pending.details for pending in market.pending(consumer.account)):
        return None  # The manual lists a pending transfer from EBS among the conflicts, so it is reported as one.
    text = f"{consumer.label} is on the regulated tariff. Send a Non Market to Market Consumer Transfer."
    return Violation("AccountNumber", text)


@check("consumer-non-market", "consumer")
def consumer_non_market(request: Request, consumer: Consumer, rule: Rule) -> Violation | None:
    if request.market.side(consumer.supplier) == "EBS":
        return None
    text = f"{consumer.label} is not on the regulated tariff. Send a Consumer Transfer."
    return Violation(account_field(request), text)


@check("transfer-account-open", "consumer")
def transfer_account_open(request: Request, consumer: Consumer, rule: Rule) -> Violation | None:
    if consumer.status != "inactive" or request.market.side(consumer.supplier) not in DEFAULT_SUPPLY:
        return None
    text = f"The account of {consumer.label} is closed. To be transferred, it must be active or pending."
    return Violation(account_field(request), text)


@check("transfer-account-active", "consumer")
def transfer_account_active(request: Request, consumer: Consumer, rule: Rule) -> Violation | None:
    market = request.market
    if consumer.status == "active" or market.side(consumer.supplier) in DEFAULT_SUPPLY:
        return None
    supplier = market.party_name(consumer.supplier)
    text = f"The account of {consumer.label} is {consumer.status}. To leave {supplier}, it must be active."
    return Violation("AccountNumber", text)


@check("transfer-not-cut-off", "consumer", NEW_SUPPLIER)
def transfer_not_cut_off(request: Request, consumer: Consumer, rule: Rule) -> Violation | None:
    if (
        consumer.electricity != "disconnected-involuntary"
        or request.market.side(request.new) in DEFAULT_SUPPLY
    ):
        return None
    text = f"{consumer.label} is disconnected involuntarily, so it may move only to the MSSL or EBS."
    return Violation(account_field(request), text)


@check("new-supplier-known", "new", NEW_SUPPLIER)
def new_supplier_known(request: Request, new: str, rule: Rule) -> Violation | None:
    supplier = request.market.participants.get(new)
    if supplier and supplier.type in SUPPLIER_TYPES:
        return None
    return Violation(
        NEW_SUPPLIER,
        f"{request.market.party_name(new)} is not a supplier in this market. "
        "Name a retailer, the MSSL, EBS or, for a DMP, the EMC.",
    )


@check("new-party-active", "new")
def new_party_active(request: Request, new: str, rule: Rule) -> Violation | None:
    party = request.market.participants.get(new)
    if party is None or party.status == "active":
        return None
    field = "NewDRAId" if "NewDRAId" in request.fields else NEW_SUPPLIER
    return Violation(field, f"{party.label} is inactive, and only an active participant may take a consumer.")


@check("new-supplier-is-sender", "new", NEW_SUPPLIER, "party")
def new_supplier_is_sender(request: Request, new: str, rule: Rule) -> Violation | None:
    market = request.market
    if new == request.sender or market.side(new) in DEFAULT_SUPPLY:
        return None
    return Violation(
        NEW_SUPPLIER,
        f"{market.party_name(request.sender)} may not ask for a transfer to {market.party_name(new)}. "
        "The new supplier must be the sender, the MSSL or EBS.",
    )


@check("current-supplier-returns", "consumer", NEW_SUPPLIER, "party")
def current_supplier_returns(request: Request, consumer: Consumer, rule: Rule) -> Violation | None:
    market = request.market
    if request.sender == consumer.supplier or market.side(request.new) not in DEFAULT_SUPPLY:
        return None
    supplier = market.party_name(consumer.supplier)
    text = f"Only the current supplier, {supplier}, may send {consumer.label} to the MSSL or EBS."
    return Violation(NEW_SUPPLIER, text)


@check("new-supplier-differs", "consumer", NEW_SUPPLIER)
def new_supplier_differs(request: Request, consumer: Consumer, rule: Rule) -> Violation | None:
    if request.new != consumer.supplier:
        return None
    text = f"{request.market.party_name(request.new)} already supplies {consumer.label}, so no transfer is needed."
    return Violation(NEW_SUPPLIER, text)


@check("transfer-billing", "consumer", "BillingOption", keys=("billing",))
def transfer_billing(request: Request, consumer: Consumer, rule: Rule) -> Violation | None:
    if request.fields["BillingOption"] == rule.billing:
        return None
    return Violation("BillingOption", f"{rule.text} Ask for {rule.billing} for {consumer.label}.")


@check("self-read-srlp", "meter", "SelfReadOption")
def self_read_srlp(request: Request, meter: str, rule: Rule) -> Violation | None:
    if meter == "SRLP" or not request.fields["SelfReadOption"]:
        return None
    text = f"Self read is only for the SRLP meter option, and not for {meter}. Leave SelfReadOption empty."
    return Violation("SelfReadOption", text)


@check("mass-count", "market", "RecordCount")
def mass_count(request: Request, market: State, rule: Rule) -> Violation | None:
    items = len(request.fields["ConsumerTransfer"])
    if int(request.fields["RecordCount"]) == items:
        return None
    return Violation(
        "RecordCount", f"The batch holds {counted(items, 'transfer')}, so the count must be {items}."
    )


@check("mass-not-empty", "market", "RecordCount")
def mass_not_empty(request: Request, market: State, rule: Rule) -> Violation | None:
    if request.fields["ConsumerTransfer"]:
        return None
    return Violation("RecordCount", "The batch holds no transfers. It must hold at least one.")


@check("mass-business-partner", "market", "RecordCount")
def mass_business_partner(request: Request, market: State, rule: Rule) -> Violation | None:
    consumers = (market.consumer(item["AccountNumber"]) for item in request.fields["ConsumerTransfer"])
    partners = sorted({consumer.business_partner for consumer in consumers if consumer})
    if len(partners) <= 1:
        return None
    text = f"The accounts belong to the business partners {', '.join(partners)}. Send a batch for each."
    return Violation("HeaderTransactionId", text)
