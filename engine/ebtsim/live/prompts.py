"""Tells a live system what to start: in business words for a person, and as JSON for a program."""

import re
from typing import Any

from ebtsim.market import Consumer, Core
from ebtsim.market.kinds import kind_of
from ebtsim.rulebook.message_types import MASS_TRANSFER
from ebtsim.scenario.steps.sending import DATE, Part

OWN_CHOICES = ("TransactionId", "HeaderTransactionId", DATE, "UserId", "SendingPartyType")
CONSUMER_FACTS = (
    "account",
    "name",
    "postcode",
    "supplier",
    "residential",
    "meter",
    "billing",
    "status",
    "electricity",
    "ebs_account",
    "meter_id",
    "business_partner",
    "read_day",
    "dra",
    "load_facility",
    "other_meter_ids",
)
DESTINATIONS = {"MSSL": "the MSSL's default supply", "EBS": "the regulated tariff"}


def consumer_of(core: Core, part: Part) -> Consumer | None:
    about = core.transactions.get(part.fields.get("TransactionId") or "")
    number = part.fields.get("AccountNumber") or part.fields.get("EBSAccountNumber")
    number = number or (about.account if about else None)
    return core.consumer(number) or core.consumer_by_ebs_account(number or "")


def facts(consumer: Consumer) -> dict[str, Any]:
    """Returns the consumer as a row of `--prepare`'s table."""
    row = {name: getattr(consumer, name) for name in CONSUMER_FACTS}
    return row | {"other_meter_ids": " ".join(consumer.other_meter_ids)}


def prompt(core: Core, sender: str, type: str, parts: list[Part], words: str | None) -> dict[str, Any]:
    """Builds what `--trigger` is given. `words` replace the usual sentence, but what is required is still stated."""
    items = [_item(core, sender, part) for part in parts]
    sentences = [_sentence(core, sender, part, None if type == MASS_TRANSFER else words) for part in parts]
    if type != MASS_TRANSFER:
        return {"text": sentences[0], "type": type, **items[0], "items": []}
    return {
        "text": " ".join([words or "Send these as one mass transfer.", *sentences]),
        "type": type,
        "action": kind_of(core, sender, type, {}).id,
        **dict.fromkeys(("transaction_id", "account", "consumer")),
        "fields": {},
        "require": {},
        "items": items,
    }


def _item(core: Core, sender: str, part: Part) -> dict[str, Any]:
    kind = kind_of(core, sender, part.type, part.fields)
    consumer, required = consumer_of(core, part), part.required
    date = required.extreme or required.bounds
    return {
        "action": kind.id,
        "transaction_id": part.fields["TransactionId"] if kind.follows else None,
        "account": consumer.account if consumer else None,
        "consumer": facts(consumer) if consumer else None,
        "fields": {name: text for name, text in part.fields.items() if name not in OWN_CHOICES},
        "require": required.values | ({DATE: date} if date else {}),
    }


def _sentence(core: Core, sender: str, part: Part, words: str | None) -> str:
    consumer, fields = consumer_of(core, part), part.fields
    number = fields.get("EBSAccountNumber") or (consumer.account if consumer else None)
    account = f"EBS account {number}" if "EBSAccountNumber" in fields else f"account {number}"
    account += f" ({consumer.name}), postcode {consumer.postcode}" if consumer else ""
    usual = kind_of(core, sender, part.type, fields).prompt or f"Send a {part.type}"
    if destination := DESTINATIONS.get(core.side(fields.get("NewSupplierId")) or ""):
        usual = f"Ask to move {{account}} to {destination}"
    text = usual.replace("{account} ", "{account}, ").format(account=account, **fields)
    if words:
        text = words.rstrip(". ") + (f": {account}" if consumer and str(number) not in words else "")
    if DATE in fields:
        text += f", {part.required.date_in_words or 'on any date that the rules allow'}"
    said = set() if words else set(re.findall(r"\{(\w+)\}", usual))
    if destination and not words:
        said.add("NewSupplierId")
    unsaid = {name: value for name, value in part.required.values.items() if name not in said}
    musts = [f" {name} must be {value or 'empty'}." for name, value in unsaid.items()]
    return "".join([text, ".", *musts])
