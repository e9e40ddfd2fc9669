"""Builds the message of a `send` step, and checks a message against the step's `require`."""

import operator
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from ebtsim.compose import compose
from ebtsim.files.dates import show_day, show_moment, show_time
from ebtsim.market import Core
from ebtsim.rulebook.calendar import at
from ebtsim.rulebook.message_types import MASS_TRANSFER, TRANSFER
from ebtsim.scenario.dates import MIDNIGHT, parse_when
from ebtsim.scenario.names import Names, errors_at
from ebtsim.scenario.schema import Bounds, Item, SendStep
from ebtsim.wire import Fields, read_time, write_time

DATE = "ActionDate"
EXTREMES = {"earliest": 0, "latest": -1}
COMPARISONS: dict[str, Callable[[Any, Any], bool]] = {
    "on": operator.eq,
    "before": operator.lt,
    "after": operator.gt,
    "on_or_before": operator.le,
    "on_or_after": operator.ge,
}


@dataclass(frozen=True)
class Required:
    """A step's `require`, with its names resolved."""

    values: dict[str, str]
    extreme: str | None
    bounds: dict[str, str]
    """Limits on the action date, in ISO form. A date-time is compared exactly, and a date by the day."""

    @property
    def limits(self) -> dict[str, date]:
        return {
            word: datetime.fromisoformat(text) if "T" in text else date.fromisoformat(text)
            for word, text in self.bounds.items()
        }

    def allows(self, moment: datetime) -> bool:
        return all(
            COMPARISONS[word](moment if isinstance(limit, datetime) else moment.date(), limit)
            for word, limit in self.limits.items()
        )

    @property
    def date_in_words(self) -> str:
        if self.extreme:
            return f"as {'early' if self.extreme == 'earliest' else 'late'} as the rules allow"
        shown = {
            word: show_time(limit) if isinstance(limit, datetime) else show_day(limit)
            for word, limit in self.limits.items()
        }
        return " and ".join(f"{word.replace('_', ' ')} {limit}" for word, limit in shown.items())

    def broken_by(self, fields: Fields, allowed: Callable[[], list[date]]) -> tuple[str, str] | None:
        """Returns the first element that breaks the requirement, with an explanation, or None."""
        for element, value in self.values.items():
            if (fields.get(element) or "").strip() != value:
                return (
                    element,
                    f"{element} had to be {value or 'empty'}, and is {fields.get(element) or 'empty'}",
                )
        chosen = read_time(fields.get(DATE) or "")
        if chosen is None:
            return None
        wanted = f"{DATE} had to be {self.date_in_words}"
        if self.extreme and (days := allowed()) and chosen.date() != days[EXTREMES[self.extreme]]:
            right = show_day(days[EXTREMES[self.extreme]])
            return DATE, f"{wanted}, which is {right}, and is {show_day(chosen.date())}"
        return None if self.allows(chosen) else (DATE, f"{wanted}, and is {show_moment(chosen)}")


@dataclass(frozen=True)
class Part:
    """A request or follow-up: the whole of a message, or one item of a mass transfer."""

    name: str | None
    type: str
    fields: Fields
    required: Required


def draft(
    core: Core, names: Names, step: SendStep, transaction_id: str, new_ids: Iterator[str]
) -> tuple[Fields, list[Part]]:
    """Returns the fields of the step's message, and its parts. A mass transfer's header gets `transaction_id`."""
    with errors_at(step, "from"):
        sender = names.party(step.sender)
    given = _given(core, names, step, step.values, "with")
    if step.send != MASS_TRANSFER:
        required = _required(core, names, step, step.require, "require")
        fields = _composed(core, sender, step.send, {"TransactionId": transaction_id} | given, required)
        return fields, [Part(step.name, step.send, fields, required)]
    parts = []
    for index, item in enumerate(step.items or ()):
        own = (
            {"TransactionId": next(new_ids)}
            | given
            | _given(core, names, step, item.values, "items", index, "with")
        )
        required = _required(core, names, step, step.require | item.require, "items", index, "require")
        parts.append(Part(item.name, TRANSFER, _composed(core, sender, TRANSFER, own, required), required))
    whole = {"HeaderTransactionId": transaction_id} | given | {"items": [part.fields for part in parts]}
    return compose(core, sender, MASS_TRANSFER, whole), parts


def written_values(step: SendStep) -> Iterator[tuple[tuple[str | int, ...], Mapping[str, Any]]]:
    """Yields each `with` and `require` of the step and of its items, with its place in the step."""
    items: list[tuple[tuple[str | int, ...], SendStep | Item]] = [((), step)]
    items += [(("items", index), item) for index, item in enumerate(step.items or ())]
    for where, item in items:
        yield (*where, "with"), item.values
        yield (*where, "require"), item.require


def allowed_days(core: Core, sender: str, type: str, fields: Fields) -> list[date]:
    return list(each_allowed_day(core, sender, type, fields))


def each_allowed_day(core: Core, sender: str, type: str, fields: Fields) -> Iterator[date]:
    known = {name: text for name, text in fields.items() if text is not None}
    return core.each_allowed_day(sender, type, known)


def _given(core: Core, names: Names, step: SendStep, values: Mapping[str, Any], *where: str | int) -> Fields:
    given = {}
    for element, value in values.items():
        with errors_at(step, *where, element):
            is_extreme = element == DATE and isinstance(value, str) and value in EXTREMES
            given[element] = _Extreme(value) if is_extreme else names.wire_text(core, element, value)
    return given


class _Extreme(str):
    """The word earliest or latest. It becomes a date only once the message's other fields are known."""


def _required(
    core: Core, names: Names, step: SendStep, require: Mapping[str, str | Bounds], *where: str | int
) -> Required:
    values, extreme, bounds = {}, None, {}
    for element, wanted in require.items():
        with errors_at(step, *where, element):
            if element != DATE:
                if isinstance(wanted, Bounds):
                    raise ValueError(
                        f"only {DATE} takes bounds such as before or after. Give {element} one value"
                    )
                values[element] = names.wire_text(core, element, wanted) or ""
            elif isinstance(wanted, str) and wanted in EXTREMES:
                extreme = wanted
            else:
                written = {"on": wanted} if isinstance(wanted, str) else wanted.model_dump(exclude_none=True)
                for word, text in written.items():
                    limit = names.moment(core, text)
                    has_time = parse_when(text).time_of_day is not None
                    bounds[word] = (limit if has_time else limit.date()).isoformat()
    return Required(values, extreme, bounds)


def _composed(core: Core, sender: str, type: str, given: Fields, required: Required) -> Fields:
    given = required.values | given
    extreme = given.pop(DATE) if isinstance(given.get(DATE), _Extreme) else required.extreme
    fields = compose(core, sender, type, given)
    if DATE in fields and DATE not in given and (extreme or required.bounds):
        exact = required.limits.get("on")
        clock = exact.time() if isinstance(exact, datetime) else MIDNIGHT
        moments = (at(day, clock) for day in each_allowed_day(core, sender, type, fields))
        fitting = filter(required.allows, moments)
        if chosen := max(fitting, default=None) if extreme == "latest" else next(fitting, None):
            fields[DATE] = write_time(chosen)
    return fields


def resolve(core: Core, names: Names, step: SendStep) -> None:
    """Resolves each of the step's aliases, names and dates, and raises an InputError for one that is unknown."""
    with errors_at(step, "from"):
        names.party(step.sender)
    for where, values in written_values(step):
        (_given if where[-1] == "with" else _required)(core, names, step, values, *where)
