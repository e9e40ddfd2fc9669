"""Makes a message's controls from the message table, and reads them back.

A form's address holds what has been typed into it, under each control's `key`. The server fills in the rest
afresh each time, so a form can be reloaded or kept up to date, and lose nothing.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from datetime import time
from itertools import count, islice, takewhile
from typing import NamedTuple

from ebtsim.compose import PARTY_ELEMENTS
from ebtsim.diagrams.render import words
from ebtsim.files.dates import parse_moment
from ebtsim.market import Consumer, Core, Transaction
from ebtsim.wire import Element, Fields, read_day, read_time, write_time

CHOICES_OFFERED = 200
MADE_UP_OFFERED = 20
DAY_FORMAT, TIME_FORMAT = "YYYY-MM-DD", "YYYY-MM-DD HH:MM"

Choices = dict[str, str]
"""The words for each value."""
VALUE_WORDS = {
    "": "none",
    "RCB": "RCB: the retailer bills for everything",
    "SB": "SB: split billing",
    "SE": "SE: a supplier",
    "CE": "CE: a consumer",
    "X": "X: the consumer reads the meter",
    "AMI": "AMI: read every half hour",
    "SRLP": "SRLP: read now and then",
    "REG": "REG: register",
    "DTF": "DTF: from another aggregator",
    "LTF": "LTF: to another load facility",
}


class Control(NamedTuple):
    """One field of a form. A date is a text field, since a browser's own would follow the machine's locale."""

    name: str
    label: str
    kind: str
    """text, select, textarea or heading."""
    value: str = ""
    choices: Choices | None = None
    """For a text field, these are only suggestions."""
    required: bool = False
    placeholder: str = ""
    key: str = ""
    """Its name in the form's address, if that is not `name`."""


class Leaf(NamedTuple):
    """An element that holds text, with its place in a message."""

    element: Element
    name: str
    key: str
    value: str
    item: int
    """Which item of a mass transfer it is in, counting from 1. It is 0 outside any item."""


def item_prefixes(accounts: Iterable[str]) -> Iterator[str]:
    """Yields what starts each item's keys. It is the account, so that edits stay put as others are added."""
    seen: Counter[str] = Counter()
    for account in accounts:
        yield f"{account}{'~' * seen[account]}."
        seen[account] += 1


def leaves(
    element: Element, fields: Fields, prefixes: list[str], path: str = "", item: int = 0
) -> Iterator[Leaf]:
    """Yields every element of a message that holds text. `prefixes` are those of its items' keys."""
    for child in element.children:
        name, value = path + child.name, fields.get(child.name)
        if child.repeats:
            for index, each in enumerate(value or ()):
                yield from leaves(child, each, prefixes, f"{name}.{index}.", index + 1)
        elif child.children:
            yield from leaves(child, value or {}, prefixes, f"{name}.", item)
        else:
            yield Leaf(child, name, (prefixes[item - 1] if item else "") + child.name, value or "", item)


def message_controls(core: Core, message: Iterable[Leaf], timed: bool) -> Iterator[Control]:
    """The browser checks none of these, since a trainer often sends a message that is meant to fail."""
    item = 0
    for leaf in message:
        if leaf.item != item:
            item = leaf.item
            yield Control("", f"Item {item}", "heading")
        yield _control(core, leaf, timed)


def read_message(element: Element, form: Mapping[str, str], path: str = "") -> Fields:
    fields: Fields = {}
    for child in element.children:
        name = path + child.name
        if child.repeats:
            paths = (f"{name}.{index}." for index in count())
            given = takewhile(lambda item: item + child.children[0].name in form, paths)  # noqa: B023
            fields[child.name] = [read_message(child, form, item) for item in given]
        elif child.children:
            fields[child.name] = read_message(child, form, f"{name}.")
        else:
            fields[child.name] = on_the_wire(child, form.get(name, ""))
    return fields


def on_the_wire(element: Element, text: str) -> str:
    """Turns a date that a person wrote into the manual's digits. Anything else is sent as it was typed."""
    if element.form not in ("time", "day") or text.isdigit():
        return text
    try:
        return write_time(parse_moment(text, time.min))[: 8 if element.form == "day" else None]
    except ValueError:
        return text


def on_the_form(element: Element, text: str, timed: bool = False) -> str:
    """The reverse of `on_the_wire`. A time of midnight is left out, unless the request is `timed`."""
    if element.form == "time" and (moment := read_time(text)):
        with_time = f"{moment:%Y-%m-%d %H:%M:%S}".removesuffix(":00")
        return with_time if timed or moment.time() != time.min else str(moment.date())
    return str(read_day(text) or text) if element.form == "day" else text


def offered_consumers(core: Core) -> list[Consumer]:
    consumers = list(islice(core.consumers(made_up=False), CHOICES_OFFERED))
    made_up = (
        core.consumer(found.account) for found in islice(core.definition.population or (), MADE_UP_OFFERED)
    )
    return list({found.account: found for found in (*consumers, *made_up) if found}.values())


def offered_transactions(core: Core) -> list[Transaction]:
    """Returns the newest transactions that are pending or await an answer."""
    newest_first = reversed(core.transactions.values())
    unfinished = (found for found in newest_first if found.outcome == "pending" or found.awaited)
    return list(islice(unfinished, CHOICES_OFFERED))


def consumer_control(core: Core, value: str) -> Control:
    """Returns a list to choose from in a small market, and a number to type in a large one."""
    definition, choices = core.definition, {}
    for found in offered_consumers(core):
        traits = [core.participants[found.supplier].name, found.meter]
        if found.residential:
            traits.append("home")
        if found.status != "active":
            traits.append(found.status)
        choices[found.account] = f"{found.name} ({', '.join(traits)})"
    if len(definition.consumers) > CHOICES_OFFERED or definition.population:
        return Control("account", "Account number", "text", value, choices)
    return Control("account", "Consumer", "select", value, choices)


def transaction_control(core: Core, name: str, value: str) -> Control:
    choices = {}
    for found in offered_transactions(core):
        consumer = core.consumer(found.account)
        choices[found.id] = f"{words(found.kind)}{f', {consumer.name}' if consumer else ''} ({found.id})"
    return Control(name, "Transaction", "select", value, choices)


def party_choices(core: Core, *types: str) -> Choices:
    """Returns the parties of these types, in the order of the types. With no types, it returns them all."""
    everyone = core.participants.values()
    found = [party for type in types for party in everyone if party.type == type] if types else everyone
    return {party.id: f"{party.name} ({party.id})" for party in found}


def facility_choices(core: Core) -> Choices:
    return {name: f"{name} ({core.participants[found.dra].name})" for name, found in core.facilities.items()}


def _control(core: Core, leaf: Leaf, timed: bool) -> Control:
    element = leaf.element
    control = Control(leaf.name, element.name, "text", on_the_form(element, leaf.value, timed), key=leaf.key)
    if element.form in ("time", "day"):
        return control._replace(placeholder=TIME_FORMAT if timed and element.form == "time" else DAY_FORMAT)
    if element.form == "any":
        return control._replace(kind="textarea")
    if element.values:
        values = ("", *element.values) if element.optional else element.values
        return control._replace(kind="select", choices={each: VALUE_WORDS.get(each, each) for each in values})
    if element.name in PARTY_ELEMENTS:
        return control._replace(kind="select", choices=party_choices(core))
    if element.name == "LoadFacility":
        return control._replace(kind="select", choices=facility_choices(core))
    return control
