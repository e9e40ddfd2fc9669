"""A form's controls, made from the message table or from an act's arguments, and read back."""

from collections.abc import Iterator, Mapping
from itertools import count, islice, takewhile
from typing import NamedTuple

from ebtsim.compose import PARTY_ELEMENTS
from ebtsim.diagrams.render import words
from ebtsim.market import Core
from ebtsim.market.records import SUPPLIER_TYPES
from ebtsim.rulebook.rows import ActRow
from ebtsim.wire import Element, Fields, read_day, read_time

CHOICES_OFFERED = 200
USUAL_LEAD_BUSINESS_DAYS = 10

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
    """`kind` is an input's type, or select, textarea or heading. Choices on a text input only suggest."""

    name: str
    label: str
    kind: str
    value: str = ""
    choices: Choices | None = None
    required: bool = False


def message_controls(
    core: Core, element: Element, fields: Fields, timed: bool, path: str = ""
) -> Iterator[Control]:
    """Nothing here is checked by the browser: a message that will fail is half of what a trainer sends."""
    for child in element.children:
        name, value = path + child.name, fields.get(child.name)
        if child.repeats:
            for index, item in enumerate(value or ()):
                yield Control("", f"{child.name} {index + 1}", "heading")
                yield from message_controls(core, child, item, timed, f"{name}.{index}.")
        elif child.children:
            yield from message_controls(core, child, value or {}, timed, f"{name}.")
        else:
            yield _control(core, child, name, value or "", timed)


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
    """A browser gives dates in ISO form, with no seconds and perhaps no time."""
    if element.form not in ("time", "day") or "-" not in text:
        return text
    digits = text.translate(dict.fromkeys(map(ord, "-T:")))
    return digits.ljust(14, "0") if element.form == "time" else digits


def act_controls(core: Core, act: ActRow, given: Mapping[str, str]) -> Iterator[Control]:
    yield Control("by", "Done by", "select", given.get("by", ""), {doer: words(doer) for doer in act.by})
    for name in (*act.arguments, *act.optional):
        control = _argument(core, act, name)._replace(required=name in act.arguments)
        value = given.get(name, control.value)
        value = value[: {"date": 10, "datetime-local": 16}.get(control.kind)]
        yield control._replace(value=value, label=control.label + ("" if control.required else " (optional)"))


def consumer_control(core: Core, value: str) -> Control:
    """A list to choose from in a small market, and a number to type in a large one."""
    definition, choices = core.definition, {"": "Choose a consumer"}
    for found in islice(core.consumers(made_up=False), CHOICES_OFFERED):
        traits = [core.participants[found.supplier].name, found.meter]
        if found.residential:
            traits.append("home")
        if found.status != "active":
            traits.append(found.status)
        choices[found.account] = f"{found.name} ({', '.join(traits)})"
    if len(definition.consumers) > CHOICES_OFFERED or definition.population:
        del choices[""]
        return Control("account", "Account number", "text", value, choices)
    return Control("account", "Consumer", "select", value, choices)


def transaction_control(core: Core, name: str, value: str) -> Control:
    live = (
        found for found in reversed(core.transactions.values()) if found.outcome == "pending" or found.awaited
    )
    choices = {"": "Choose a transaction"}
    for found in islice(live, CHOICES_OFFERED):
        consumer = core.consumer(found.account)
        choices[found.id] = f"{words(found.kind)}{f', {consumer.name}' if consumer else ''} ({found.id})"
    return Control(name, "Transaction", "select", value, choices)


def _control(core: Core, element: Element, name: str, value: str, timed: bool) -> Control:
    control = Control(name, element.name, "text", value)
    if element.form == "time":
        moment = read_time(value)
        shown = "" if moment is None else f"{moment:%Y-%m-%dT%H:%M}" if timed else f"{moment:%Y-%m-%d}"
        return control._replace(kind="datetime-local" if timed else "date", value=shown)
    if element.form == "day":
        return control._replace(kind="date", value=str(read_day(value) or ""))
    if element.form == "any":
        return control._replace(kind="textarea")
    if element.values:
        values = ("", *element.values) if element.optional else element.values
        return control._replace(kind="select", choices={each: VALUE_WORDS.get(each, each) for each in values})
    if element.name in PARTY_ELEMENTS:
        return control._replace(kind="select", choices=_parties(core))
    if element.name == "LoadFacility":
        return control._replace(kind="select", choices=_facilities(core))
    return control


def _argument(core: Core, act: ActRow, name: str) -> Control:
    control = Control(name, words(name), "text")
    if name == "account":
        return consumer_control(core, "")
    if name == "transaction":
        return transaction_control(core, name, "")
    if name == "date":
        day = core.calendar.business_day(core.now.date(), USUAL_LEAD_BUSINESS_DAYS)
        if act.kind and core.rulebook.kinds[act.kind].timing == "start-of-day":
            return control._replace(kind="date", value=str(day))
        return control._replace(kind="datetime-local", value=f"{day}T09:00")
    if name in ("day", "until"):
        return control._replace(kind="date", label="First day" if name == "day" else "Last day")
    if name == "compressed":
        return control._replace(
            kind="select", choices={"": "as the market has it", "true": "yes", "false": "no"}
        )
    if name in ("to", "dra") and act.id != "create-dra":
        if name == "dra" or (act.kind and core.rulebook.kinds[act.kind].demand_response):
            return control._replace(kind="select", choices=_parties(core, "DRA", "EMC"))
        types = SUPPLIER_TYPES if act.kind else ("MPR", "NMPR", "DMP", "DRA", "EMC")
        return control._replace(kind="select", choices=_parties(core, *types))
    if name == "facility" and act.id != "create-facility":
        return control._replace(kind="select", choices=_facilities(core))
    return control


def _parties(core: Core, *types: str) -> Choices:
    """In the order of the types, so that the likeliest comes first."""
    everyone = core.participants.values()
    found = [party for type in types for party in everyone if party.type == type] if types else everyone
    return {party.id: f"{party.name} ({party.id})" for party in found}


def _facilities(core: Core) -> Choices:
    return {name: f"{name} ({core.participants[found.dra].name})" for name, found in core.facilities.items()}
