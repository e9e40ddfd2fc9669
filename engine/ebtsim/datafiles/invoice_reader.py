"""Reads an invoice, and checks that it adds up.

The manual gives no form for an invoice's dates and amounts, and misprints its DTDs. So whatever is XML is
shown, and only what can be read as a number is checked.
"""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import date
from decimal import Decimal
from functools import cache
from typing import cast

from lxml import etree

from ebtsim.datafiles.charges import CENT
from ebtsim.datafiles.contents import Contents, Findings
from ebtsim.datafiles.invoice_writer import RETAILER
from ebtsim.files import InputError, Place, Problem
from ebtsim.files.dates import parse_date
from ebtsim.wire import Codec

COLUMNS = (
    *("invoice_number", "issue_date", "account", "start_date", "end_date", "final_bill"),
    *("charge", "description", "usage", "unit", "rate", "total"),
)

_MISPRINTED = ("Fax", "SecurityDepositValue", "MSSLCOREGNumber")
_QUANTITY = re.compile(r"(-?)\$?(\d[\d,]{0,19}(?:\.\d{1,12})?|\.\d{1,12})\s*([A-Za-z][A-Za-z ]*)?", re.ASCII)
# Each total, the element that holds it, and the amounts within that element that make it up.
_SUMS = (
    (".//Charge", "ChargeTotal", ("Breakdown/Total",)),
    (".", "OutstandingBalance", ("BalanceBF", "AccountTransaction/AccTransAmount")),
    (".", "TotalConsumerCharges", ("Consumer/Charge/ChargeTotal",)),
    (".", "OverallCurrentChargesExclusiveofGST", ("Consumer/Charge/ChargeTotal", "Charge/ChargeTotal")),
    (".", "OverallCurrentCharges", ("OverallCurrentChargesExclusiveofGST", "OverallGSTAmountPayable")),
    (".", "OverallAmountPayable", ("OutstandingBalance", "OverallCurrentCharges")),
    (".", "TotalCurrentCharges", ("Charge/ChargeTotal", "TotalGSTAmountPayable")),
    (".", "TotalAmountPayable", ("OutstandingBalance", "TotalCurrentCharges")),
)

Node = etree._Element


def read(text: str, root: str, start: Place, codec: Codec) -> Contents:
    """Reads an invoice whose root element is `root`, and whose text begins at `start` in its file."""
    split = cache(lambda: text.split("\n"))

    def problem(message: str, line: int | None) -> Problem:
        source = split()
        if not line or line > len(source):
            return Problem(message, start)
        return Problem(
            message, Place(start.path, (start.line or 1) + line - 1, source=source[line - 1].rstrip())
        )

    findings = Findings()
    checked = text
    if root != RETAILER and "<MSSLCOREGNumber" not in text:  # section 9.5.2 both lists it and leaves it out
        checked = text.replace("<MSSLGSTNumber", "<MSSLCOREGNumber/><MSSLGSTNumber", 1)
    if fault := codec.parse(root, checked).fault:
        if fault.rule != "message-elements":
            raise InputError(problem(fault.text, fault.line))
        (findings.warn if fault.element in _MISPRINTED else findings.fault)(problem(fault.text, fault.line))
    parser = etree.XMLParser(encoding="utf-8", resolve_entities=False, no_network=True, huge_tree=True)
    invoice = etree.fromstring(text.encode(), parser)
    for node, message in _wrong_sums(invoice):
        findings.fault(problem(message, _line(node)))
    for node, message in _wrong_products(invoice):
        findings.warn(problem(message, _line(node)))
    title = "Final bill" if _text(invoice, "FinalBill") == "Y" else "Invoice"
    return Contents(title, COLUMNS, _rows(invoice), findings, _facts(invoice), invoice=invoice)


def _line(node: Node) -> int:
    return cast(int, node.sourceline)


def _text(node: Node, *names: str) -> str:
    """Returns the text of the first of these children that has any."""
    return next(filter(None, ((node.findtext(name) or "").strip() for name in names)), "")


def _quantity(text: str | None) -> tuple[Decimal | None, str]:
    """Splits a text such as "1,250.5kWh" into its number and its unit."""
    found = _QUANTITY.fullmatch((text or "").strip())
    return (Decimal(found[1] + found[2].replace(",", "")), found[3] or "") if found else (None, "")


def _amounts(nodes: Iterable[Node]) -> list[Decimal]:
    """Returns the elements' amounts, or an empty list if any of them is not a plain number."""
    quantities = [_quantity(node.text) for node in nodes]
    amounts = [amount for amount, unit in quantities if amount is not None and not unit]
    return amounts if len(amounts) == len(quantities) else []


def _wrong_sums(invoice: Node) -> Iterator[tuple[Node, str]]:
    for holder, name, paths in _SUMS:
        for node in invoice.iterfind(holder):
            stated = _amounts(node.iterfind(name))
            parts = _amounts(part for path in paths for part in node.iterfind(path))
            if stated and parts and stated[0] != sum(parts):
                yield (
                    node.findall(name)[0],
                    f"{name} is {stated[0]}, but {' and '.join(paths)} come to {sum(parts)}",
                )


def _wrong_products(invoice: Node) -> Iterator[tuple[Node, str]]:
    for node in invoice.iter("Breakdown"):
        usage, rate, total = (_quantity(node.findtext(name))[0] for name in ("Usage", "Rate", "Total"))
        if usage is not None and rate is not None and total is not None and abs(usage * rate - total) >= CENT:
            yield node, f"Total is {total}, but Usage times Rate is {usage * rate:.2f}"


def iso_date(text: str) -> str:
    """Rewrites a date in ISO form, taking the day first as Singapore does. Other text is unchanged."""
    with suppress(ValueError):
        if found := re.fullmatch(r"(\d\d?)[/.-](\d\d?)[/.-](\d{4})", text):
            return date(int(found[3]), int(found[2]), int(found[1])).isoformat()
        return parse_date(text).isoformat()
    return text


def _facts(invoice: Node) -> dict[str, str]:
    name, account = _text(invoice, "RetailerName", "ConsumerName"), _account(invoice)
    first, last = _period(invoice)
    return {
        "To": f"{name} ({account})",
        "From": _text(invoice, "Provider/Name"),
        "Invoice number": _text(invoice, "InvoiceNumber"),
        "Issued": iso_date(_text(invoice, "InvoiceIssueDate")),
        "Billing period": f"{first} to {last}",
        "Payment due": iso_date(_text(invoice, "PaymentDueDate")),
        "Total": _plain(
            invoice, "OverallCurrentCharges" if invoice.tag == RETAILER else "TotalCurrentCharges"
        ),
    }


def _account(node: Node) -> str:
    return _text(node, "CustomerAccountNumber", "RetailerAccountNumber")


def _period(node: Node) -> tuple[str, str]:
    return iso_date(_text(node, "StartBillingDate")), iso_date(_text(node, "EndBillingDate"))


def _rows(invoice: Node) -> Iterator[tuple[str, ...]]:
    """Yields a row for each line and one for GST, so that the totals add up to the current charges."""
    whole = (_text(invoice, "InvoiceNumber"), iso_date(_text(invoice, "InvoiceIssueDate")))
    for part in [*invoice.iterfind("Consumer"), invoice]:
        whose = (*whole, _account(part), *_period(part), _text(part, "FinalBill"))
        for charge in part.iterfind("Charge"):
            name = _text(charge, "ChargeDescription")
            for line in charge.iterfind("Breakdown"):
                unit = _quantity(line.findtext("Usage"))[1]
                usage, rate, total = (_plain(line, name) for name in ("Usage", "Rate", "Total"))
                yield (*whose, name, _text(line, "Description"), usage, unit, rate, total)
            if charge.find("Breakdown") is None:
                yield (*whose, name, "", "", "", "", _plain(charge, "ChargeTotal"))
    gst = "OverallGSTAmountPayable" if invoice.tag == RETAILER else "TotalGSTAmountPayable"
    yield (*whose, "GST", "", "", "", "", _plain(invoice, gst))


def _plain(node: Node, name: str) -> str:
    amount = _quantity(node.findtext(name))[0]
    return _text(node, name) if amount is None else f"{amount:f}"
