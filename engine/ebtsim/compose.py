"""Builds a participant's message from a few of its fields. The rest come from the market, and are valid if possible."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from datetime import timedelta
from decimal import Decimal
from itertools import count
from typing import Any
from weakref import WeakKeyDictionary

from ebtsim.datafiles import prices
from ebtsim.datafiles.curves import PERIODS
from ebtsim.datafiles.packing import Packer
from ebtsim.market import Awaited, Consumer, Core, Receive, Transaction
from ebtsim.market.records import default_billing, serial
from ebtsim.rulebook.message_types import MASS_TRANSFER, TRANSFER
from ebtsim.wire import Fields, write_time

ACCOUNT_ELEMENTS = ("AccountNumber", "EBSAccountNumber")
PARTY_ELEMENTS = ("NewSupplierId", "NewDRAId", "IntendedRecipient")
HEADER_ELEMENTS = ("HeaderTransactionId", "RecordCount")
FLAT_PRICES = {"USEP": "120.00", "HEUC": "0.50", "MEUC": "1.20", "AFP": "0.30", "VCRP": "118.00"}
HISTORY_DAYS = 30
DAYS_AHEAD_WHEN_NO_DATE_PASSES = 40

Given = Mapping[str, Any]
"""Text by element name. None leaves the element out. A mass transfer's are under `items`."""

_LAST_USED: WeakKeyDictionary[Core, dict[tuple[str, int], int]] = WeakKeyDictionary()
"""Where each sender's unbroken run of serial numbers was last seen to end, so that it is not searched again."""


def fresh_ids(core: Core, sender: str, start: int = 1) -> Iterator[str]:
    """Yields the sender's transaction ids that the market has not seen, from the serial number `start`."""
    last_used = _LAST_USED.setdefault(core, {})
    first = last_used.get((sender, start), start)
    if f"{sender}:{serial(first)}" not in core.transactions:  # The market has been rolled back.
        first = start
    is_unbroken = True
    for number in count(first):
        if (id := f"{sender}:{serial(number)}") not in core.transactions:
            is_unbroken = False
            yield id
        elif is_unbroken:
            last_used[sender, start] = number


def fresh_id(core: Core, sender: str) -> str:
    return next(fresh_ids(core, sender))


def items_of(fields: Fields) -> list[Fields]:
    """Returns the transfers in a mass transfer. Any other message has none."""
    data = fields.get("Data")
    return data["ConsumerTransfer"] if isinstance(data, dict) else []


def compose(core: Core, sender: str, type: str, given: Given | None = None) -> Fields:
    """Returns all of a message's fields. The sender, and any party or account in `given`, may be an alias."""
    sender, given = core.definition.participant_id(sender), given or {}
    if type == MASS_TRANSFER:
        return _mass_transfer(core, sender, given)
    fields = {name: _resolved(core, name, value) for name, value in given.items()}
    if "TransactionId" not in fields:
        fields["TransactionId"] = fresh_id(core, sender)
    draft = _Draft(core, sender, type, fields)
    elements = [child.name for child in core.codec.roots[type].children]
    for name in sorted(elements, key=lambda name: name == "ActionDate"):  # The date depends on the others.
        if name not in fields:
            fields[name] = _DEFAULTS[name](draft) if name in _DEFAULTS else ""
    return {name: fields[name] for name in elements}


def answer(core: Core, transaction: Transaction, awaited: Awaited) -> Receive:
    """Builds the acknowledgement or the new date that a party owes."""
    fields = compose(core, awaited.party, awaited.type, {"TransactionId": transaction.id})
    return Receive(awaited.party, awaited.type, core.codec.write(awaited.type, fields))


def _resolved(core: Core, element: str, value: str | None) -> str | None:
    if not value:
        return value
    if element in PARTY_ELEMENTS:
        return core.definition.participant_id(value)
    if element not in ACCOUNT_ELEMENTS or (account := core.definition.account_number(value)) == value:
        return value
    return core.definition.listed[account].ebs_account if element == "EBSAccountNumber" else account


def _mass_transfer(core: Core, sender: str, given: Given) -> Fields:
    shared = {name: value for name, value in given.items() if name not in (*HEADER_ELEMENTS, "items")}
    ids = fresh_ids(core, sender)
    items = given.get("items") or []
    header = {"HeaderTransactionId": next(ids), "RecordCount": str(len(items))}
    return {
        "Header": {name: given.get(name, usual) for name, usual in header.items()},
        "Data": {
            "ConsumerTransfer": [
                compose(core, sender, TRANSFER, {"TransactionId": next(ids)} | shared | item)
                for item in items
            ]
        },
    }


@dataclass
class _Draft:
    """A message that is being filled in. Each method gives the default for one element."""

    core: Core
    sender: str
    type: str
    fields: Fields

    @property
    def is_dmp(self) -> bool:
        party = self.core.participants.get(self.sender)
        return party is not None and party.type == "DMP"

    @property
    def consumer(self) -> Consumer | None:
        number = self.fields.get("AccountNumber") or self.fields.get("EBSAccountNumber") or ""
        return self.core.consumer(number) or self.core.consumer_by_ebs_account(number)

    def attribute(self, name: str, otherwise: str) -> str:
        return getattr(self.consumer, name, None) or otherwise

    def account(self) -> str:
        about = self.core.transactions.get(self.fields["TransactionId"] or "")
        if about and about.account:
            return about.details.get("EBSAccountNumber", about.account)
        return self.sender if self.is_dmp else ""

    def billing_option(self) -> str:
        if self.type == "Billing Option Change":
            return "SB" if self.attribute("billing", "RCB") == "RCB" else "RCB"
        supplier = self.core.participants.get(self.fields["NewSupplierId"] or "")
        return default_billing(supplier.type if supplier else None)

    def meter_option(self) -> str:
        current = self.attribute("meter", "SRLP")
        if self.type == "Meter Option Change":
            return "AMI" if current == "SRLP" else "SRLP"
        return current

    def request_type(self) -> str:
        dra = self.attribute("dra", "")
        return "LTF" if dra == self.sender else "DTF" if dra else "REG"

    def load_facility(self) -> str:
        dra, current = self.fields["NewDRAId"], self.attribute("load_facility", "")
        own = [found.name for found in self.core.facilities.values() if found.dra == dra and found.open]
        return next((name for name in own if name != current), current or "NONE")

    def action_date(self) -> str:
        known = {name: value for name, value in self.fields.items() if value is not None}
        otherwise = self.core.now.date() + timedelta(DAYS_AHEAD_WHEN_NO_DATE_PASSES)
        day = next(self.core.each_allowed_day(self.sender, self.type, known), otherwise)
        return f"{day:%Y%m%d}000000"

    def days_ago(self, days: int) -> str:
        return write_time(self.core.now - timedelta(days))[:8]

    def prices(self) -> str:
        flat = {name: (Decimal(price),) * len(PERIODS) for name, price in FLAT_PRICES.items()}
        document = prices.document(self.core.now.date() - timedelta(1), flat)
        return Packer(self.fields["Compressed"] == "Y", self.core.now).write([document]).finish()


_DEFAULTS: dict[str, Callable[[_Draft], str]] = {
    "AccountNumber": _Draft.account,
    "ConsumerName": lambda draft: draft.attribute("name", "Unknown Consumer"),
    "Postcode": lambda draft: draft.attribute("postcode", "000000"),
    **dict.fromkeys(PARTY_ELEMENTS, lambda draft: draft.sender),
    "ActionDate": _Draft.action_date,
    "BillingOption": _Draft.billing_option,
    "MeterOption": _Draft.meter_option,
    "RequestType": _Draft.request_type,
    "LoadFacility": _Draft.load_facility,
    "UserId": lambda draft: "ebtsim",
    "SendingPartyType": lambda draft: "CE" if draft.is_dmp else "SE",
    "DeliveryMethod": lambda draft: "E",
    "PeriodFrom": lambda draft: draft.days_ago(HISTORY_DAYS),
    "PeriodTo": lambda draft: draft.days_ago(1),
    "ContentFormat": lambda draft: "CSV",
    "Compressed": lambda draft: "N",
    "Data": _Draft.prices,
}
"""The function that gives each element's default. An element that is not here is sent empty."""
