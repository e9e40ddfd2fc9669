"""Lays out priced days as the elements of a retailer's or a customer's invoice (sections 6.2 and 9.5)."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from typing import Any, NamedTuple

from ebtsim.datafiles.charges import Item, Priced, cents
from ebtsim.rulebook.rows import Row

RETAILER = "RetailerInvoiceContent"
CUSTOMER = "CustomerInvoiceContent"
TERMS_ID = "invoice-terms"
"""The id of the only row of rules/invoices.yaml."""

Elements = dict[str, Any]
_NOTHING = Decimal("0.00")


class Terms(Row):
    """The MSSL's details and terms of payment, which are on every invoice."""

    tax_statement: str
    payment_days: int
    provider: str
    address: tuple[str, str, str]
    email: str
    telephone: str
    company_number: str
    gst_number: str


class Bill(NamedTuple):
    """One consumer's part of an invoice."""

    account: str
    first: date
    last: date
    priced: Priced


@dataclass(frozen=True)
class Heading:
    terms: Terms
    number: str
    issued: date
    account: str
    name: str
    address: Sequence[str]
    """The address has three lines, or none."""
    first: date
    last: date
    final: bool
    aggregator: bool
    gst: Decimal
    brought_forward: Decimal
    """The total of the previous invoice, which is taken to have been paid."""
    company_number: bool = True
    """Whether the invoice has the element MSSLCOREGNumber."""


class Invoice(NamedTuple):
    root: str
    elements: Elements
    payable: Decimal


def for_retailer(heading: Heading, bills: Iterable[Bill], adjustments: Sequence[Item]) -> Invoice:
    """Lays out a retailer's or an aggregator's invoice. `adjustments` go outside its `Consumer` elements."""
    consumers, consumer_charges, gst = [], _NOTHING, _NOTHING
    for bill in bills:
        charges, amount = _charges(bill.priced.items)
        tax = cents(amount * heading.gst)
        consumer_charges += amount
        gst += tax
        consumers.append(
            {
                "CustomerAccountNumber": bill.account,
                **_period(bill.first, bill.last, heading.final),
                "Charge": charges,
                "TotalAmountPayable": str(amount + tax),
                "TotalGSTApplicableAmount": str(amount),
                "TotalGSTAmountPayable": str(tax),
                "SupportingInformation": _information(heading, bill.priced),
            }
        )
    charges, own_charges = _charges(adjustments)
    gst += cents(own_charges * heading.gst)
    taxable = consumer_charges + own_charges
    elements = {
        **_common(heading),
        "Consumer": consumers,
        "RetailerAccountNumber": heading.account,
        "RetailerName": heading.name,
        "RetailerAddress": _address(heading.address),
        "Charge": charges,
        "TotalConsumerCharges": str(consumer_charges),
        "RetailerTotalPayable": str(own_charges),
        "OverallCurrentChargesExclusiveofGST": str(taxable),
        "OverallCurrentCharges": str(taxable + gst),
        "OverallAmountPayable": str(taxable + gst),
        "OverallGSTApplicableAmount": str(taxable),
        "OverallGSTAmountPayable": str(gst),
        "OverallGSTInfo1": f"GST at {(heading.gst * 100).normalize():f}%",
        "OverallGSTInfo2": "GST is rounded for each consumer",
        "SupportingInformation": [],
    }
    return Invoice(RETAILER, elements, taxable + gst)


def for_customer(heading: Heading, bills: Iterable[Bill], adjustments: Sequence[Item]) -> Invoice:
    """Lays out the invoice of a consumer that buys wholesale or is its own aggregator, from one bill at most."""
    priced = next((bill.priced for bill in bills), Priced())
    charges, taxable = _charges([*priced.items, *adjustments])
    gst = cents(taxable * heading.gst)
    elements = {
        **_common(heading),
        "CustomerAccountNumber": heading.account,
        "ConsumerName": heading.name,
        "ConsumerAddress": _address(heading.address),
        "Charge": charges,
        "TotalCurrentCharges": str(taxable + gst),
        "TotalAmountPayable": str(taxable + gst),
        "TotalGSTApplicableAmount": str(taxable),
        "TotalGSTAmountPayable": str(gst),
        "SupportingInformation": _information(heading, priced),
    }
    return Invoice(CUSTOMER, elements, taxable + gst)


def _common(heading: Heading) -> Elements:
    terms = heading.terms
    payment = {
        "AccTransDescription": "Payment Received" if heading.brought_forward > 0 else "Refund Paid",
        "AccTransDate": _date(heading.issued),
        "AccTransAmount": str(cents(-heading.brought_forward)),
    }
    return {
        "TaxStatement": terms.tax_statement,
        "InvoiceNumber": heading.number,
        "InvoiceIssueDate": _date(heading.issued),
        "BalanceBF": str(cents(heading.brought_forward)),
        "AccountTransaction": [payment] if heading.brought_forward else [],
        "OutstandingBalance": str(_NOTHING),
        **_period(heading.first, heading.last, heading.final),
        "PaymentDueDate": _date(heading.issued + timedelta(days=terms.payment_days)),
        "SecurityDeposit": [],
        "Provider": [{"Name": terms.provider, "Address": _address(terms.address), "Email": terms.email}],
        "ProviderTelephoneNumber": terms.telephone,
        "MSSLCOREGNumber": terms.company_number if heading.company_number else None,
        "MSSLGSTNumber": terms.gst_number,
    }


def _charges(items: Iterable[Item]) -> tuple[list[Elements], Decimal]:
    """Returns the `Charge` elements, and their sum."""
    breakdowns: dict[str, list[Elements]] = {}
    totals: dict[str, Decimal] = {}
    for item in items:
        total = item.total
        totals[item.charge] = totals.get(item.charge, _NOTHING) + total
        usage = f"{item.usage:f}kWh" if item.unit == "kWh" else f"{item.usage.normalize():f} {item.unit}"
        breakdowns.setdefault(item.charge, []).append(
            {"Description": item.description, "Usage": usage, "Rate": f"{item.rate:f}", "Total": str(total)}
        )
    charges = [
        {"ChargeDescription": charge, "Breakdown": breakdowns[charge], "ChargeTotal": str(total)}
        for charge, total in totals.items()
    ]
    return charges, sum(totals.values(), _NOTHING)


def _information(heading: Heading, priced: Priced) -> list[Elements]:
    if heading.aggregator:  # section 9.5 describes none
        return []
    facts = [
        ("Metered Electricity Usage", f"{priced.metered_kwh:f} kWh"),
        ("Gross Electricity Usage", f"{priced.adjusted_kwh:f} kWh"),
        *(("Half Hours Not Charged", gap) for gap in priced.gaps),
    ]
    return [{"InfoDescription": description, "InfoDetail": detail} for description, detail in facts]


def _period(first: date, last: date, final: bool) -> Elements:
    return {
        "StartBillingDate": _date(first),
        "EndBillingDate": _date(last),
        "FinalBill": "Y" if final else "N",
    }


def _address(lines: Sequence[str]) -> list[Elements]:
    return [{f"Address{number}": line for number, line in enumerate(lines, 1)}] if lines else []


def _date(day: date) -> str:
    return day.isoformat().replace("-", "")
