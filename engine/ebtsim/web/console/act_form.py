"""The form for something that is done off the bus: what it starts with, and whether the rules would allow it."""

from collections.abc import Mapping
from contextlib import suppress
from datetime import time
from itertools import count, islice, product
from typing import Any

from ebtsim.diagrams.calendar import Key, Weeks
from ebtsim.diagrams.render import words
from ebtsim.files.dates import parse_moment
from ebtsim.market import Act, Core
from ebtsim.market.records import SUPPLIER_TYPES
from ebtsim.rulebook.rows import ActRow
from ebtsim.web.console import form_fields
from ebtsim.web.console.form_fields import DAY_FORMAT, TIME_FORMAT, Control
from ebtsim.web.console.message_form import MOST_TRIALS

USUAL_LEAD_BUSINESS_DAYS = 10
FIRST_NEW_PARTY = 9300000100
EXAMPLE_VALUES = {"factor": "1.1", "data": "Example vesting data"}


def act_form(core: Core, row: ActRow, params: Mapping[str, str], with_hints: bool) -> dict[str, Any]:
    """Returns the template's values. What the address leaves open is chosen, if possible, so that the act passes."""
    controls = [Control("by", "Done by", "select", row.by[0], {actor: words(actor) for actor in row.by})]
    for name in (*row.arguments, *row.optional):
        control, required = _control(core, row, name), name in row.arguments
        controls.append(
            control._replace(required=required, label=control.label + ("" if required else " (optional)"))
        )
    values = {control.name: params.get(control.name, control.value) for control in controls}
    open_choices = {each.name: each.choices for each in controls if each.required and each.choices}
    open_choices = {name: choices for name, choices in open_choices.items() if name not in params}
    combinations = islice(product(*open_choices.values()), MOST_TRIALS)
    trials = [values | dict(zip(open_choices, chosen, strict=True)) for chosen in combinations]
    values = next((trial for trial in trials if not core.reasons_against(act_of(row, trial))), trials[0])
    return {
        "controls": [control._replace(value=values[control.name]) for control in controls],
        "reasons": core.reasons_against(act_of(row, values)) if with_hints else [],
        "weeks": _weeks(core, values["date"]) if "date" in values else None,
    }


def act_of(row: ActRow, values: Mapping[str, str]) -> Act:
    """Returns the act that a form's values describe. An empty field is left out."""
    texts = {name: values.get(name, "").replace("\0", "").strip() for name in (*row.arguments, *row.optional)}
    return Act(row.id, values.get("by", ""), {name: text for name, text in texts.items() if text})


def _weeks(core: Core, typed: str) -> Weeks:
    keys = []
    with suppress(ValueError):
        keys.append(Key.on("action", "Asked for", parse_moment(typed, time.min).date()))
    return Weeks(core.calendar, core.now.date(), keys, picks="field-date")


def _control(core: Core, row: ActRow, name: str) -> Control:
    control = Control(name, words(name), "text", EXAMPLE_VALUES.get(name, ""))
    kind = core.rulebook.kinds[row.kind] if row.kind else None
    if name == "account":
        control = form_fields.consumer_control(core, "")
        if "DRA" not in row.by or not control.choices:
            return control
        # What an aggregator asks for concerns a consumer in demand response, so those come first.
        choices = sorted(
            control.choices.items(), key=lambda each: not getattr(core.consumer(each[0]), "dra", None)
        )
        return control._replace(choices=dict(choices))
    if name == "transaction":
        return form_fields.transaction_control(core, name, "")
    if name == "date":
        day = core.calendar.business_day(core.now.date(), USUAL_LEAD_BUSINESS_DAYS)
        if kind and kind.timing == "start-of-day":
            return control._replace(value=str(day), placeholder=DAY_FORMAT)
        return control._replace(value=f"{day} 09:00", placeholder=TIME_FORMAT)
    if name in ("day", "until"):
        return control._replace(label="First day" if name == "day" else "Last day", placeholder=DAY_FORMAT)
    if name == "compressed":
        return control._replace(
            kind="select", choices={"": "as the market has it", "true": "yes", "false": "no"}
        )
    if (name, row.id) == ("dra", "create-dra"):
        ids = map(str, count(FIRST_NEW_PARTY))
        return control._replace(value=next(id for id in ids if id not in core.participants))
    if (name, row.id) == ("facility", "create-facility"):
        names = (f"FACILITY-{number}" for number in count(1))
        return control._replace(value=next(each for each in names if each not in core.facilities))
    if name == "facility":
        return control._replace(kind="select", choices=form_fields.facility_choices(core))
    if name == "dra" or (name == "to" and kind and kind.demand_response):
        return control._replace(kind="select", choices=form_fields.party_choices(core, "DRA", "EMC"))
    if name == "to":
        types = SUPPLIER_TYPES if kind else ("MPR", "NMPR", "DMP", "DRA", "EMC")
        return control._replace(kind="select", choices=form_fields.party_choices(core, *types))
    return control
