"""Compares a message with an `expect` step, and a record with a `check` step."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from ebtsim.datafiles.reader import unpacked_text
from ebtsim.files import nearest
from ebtsim.files.dates import show_day, show_time
from ebtsim.files.problems import quoted
from ebtsim.journal import Entry
from ebtsim.market import Consumer, Core, Facility, Participant, Transaction
from ebtsim.scenario.dates import parse_when
from ebtsim.scenario.names import DATE_ELEMENTS, INSTANTS, Names, Unresolved, errors_at
from ebtsim.scenario.schema import Among, CheckStep, ExpectStep
from ebtsim.wire import Fields

NOTHING = "nothing"
RESULTS = ("pass", "fail")
"""These match a Result whether or not the market writes it with a capital."""
SUBJECTS: dict[str, Sequence[str]] = {
    "consumer": Consumer._fields,
    "transaction": (*Transaction.__dataclass_fields__, "notes"),
    "facility": Facility._fields,
    "participant": Participant._fields,
}
PARTY_ATTRIBUTES = ("supplier", "dra", "sender", "current", "new", "awaited", "missed")
TRUTHS = {"yes": "true", "no": "false", "none": "none", "true": "true", "false": "false"}


class Difference(NamedTuple):
    where: tuple[str | int, ...]
    text: str


def fits(wanted: Among, found: Sequence[str]) -> bool:
    """Whether a single wanted value is among those found, or a wanted list is exactly those found."""
    return wanted in found if isinstance(wanted, str) else set(wanted) == set(found)


def shown(value: Sequence[str] | None) -> str:
    if isinstance(value, str):
        return value or "an empty one"
    return ", ".join(value or ()) or "none"


def difference(core: Core, names: Names, step: ExpectStep, message: Entry) -> Difference | None:
    """Returns the first way in which a message's content differs from what the step expects, if there is one."""
    fields = core.codec.parse(message.type, message.body).fields if step.values else {}
    for element, written in step.values.items():
        with errors_at(step, "with", element):
            wanted = names.wire_text(core, element, written) or ""
            is_day = element in DATE_ELEMENTS and isinstance(written, str) and _is_only_a_day(written)
        width = 8 if is_day else None
        found = [text[:width] for text in _texts(fields, element)]
        if element == "Result" and written in RESULTS:
            found = [text.lower() for text in found]
        if wanted[:width] not in (found or [""]):
            came = shown(found[0] if len(found) == 1 else found)
            return Difference(("with", element), f"expected {element} {shown(wanted[:width])}, got {came}")
    codes = [reason.code for reason in message.reasons if reason.code]
    rules = [reason.rule for reason in message.reasons]
    for key, among, found in (("error", step.error, codes), ("rule", step.rule, rules)):
        if among is not None and not fits(among, found):
            return Difference(
                (key,), f"expected {key} {shown(among)}, got {shown(list(dict.fromkeys(found)))}"
            )
    for index, text in enumerate(step.contains):
        with errors_at(step, "contains", index):
            wanted = names.filled(core, text)
        if wanted not in message.body and wanted not in unpacked_text(message.body, core.codec):
            return Difference(("contains", index), f"the {message.type} does not contain {quoted(wanted)}")
    return None


def subject_of(step: CheckStep) -> str:
    """Returns what the step checks: consumer, transaction, facility or participant."""
    with errors_at(step):
        subject = next((key for key in step.check if key in SUBJECTS), None)
        if subject is None or not isinstance(step.check[subject], str) or len(step.check) < 2:
            raise ValueError(f"a check names a {' or '.join(SUBJECTS)} and at least one of its attributes")
    return subject


def record_of(core: Core, names: Names, step: CheckStep) -> Any:
    """Returns the market's record of what the step checks, or None if it has none."""
    subject = subject_of(step)
    name = str(step.check[subject])
    finders: dict[str, Callable[[], Any]] = {
        "consumer": lambda: core.consumer(names.account(name)),
        "transaction": lambda: core.transactions.get(names.transaction(name)),
        "facility": lambda: core.facilities.get(names.stand_in(name)),
        "participant": lambda: core.participants.get(names.party(name)),
    }
    with errors_at(step, "check", subject):
        return finders[subject]()


def unmet(
    core: Core, names: Names, step: CheckStep, record: Any, entries: Sequence[Entry]
) -> list[Difference]:
    """Returns a difference for each attribute of the record that is not as the step says."""
    subject = subject_of(step)
    differences = []
    for attribute, written in step.check.items():
        if attribute == subject:
            continue
        with errors_at(step, "check", attribute):
            if attribute not in SUBJECTS[subject]:
                raise Unresolved(
                    f"a {subject} has no {quoted(attribute)}.{nearest(attribute, SUBJECTS[subject])}"
                )
            wanted, found = _compared(core, names, attribute, written, _value(record, attribute, entries))
        if not fits(wanted, found):
            show = (lambda parties: [*map(names.alias, parties)]) if attribute in PARTY_ATTRIBUTES else list
            expected = shown(show([wanted] if isinstance(wanted, str) else wanted))
            text = f"expected {step.check[subject]} to have {attribute} {expected}, got {shown(show(found))}"
            differences.append(Difference(("check", attribute), text))
    return differences


def _value(record: Any, attribute: str, entries: Sequence[Entry]) -> Any:
    if attribute == "notes" and record:
        return [entry.type for entry in entries if entry.kind == "note" and entry.transaction_id == record.id]
    value = getattr(record, attribute, None)
    return [awaited.party for awaited in value or ()] if attribute in ("awaited", "missed") else value


def _compared(
    core: Core, names: Names, attribute: str, written: Among | None, value: Any
) -> tuple[Among, list[str]]:
    """Returns the expected value and the actual one as text, so that they can be compared and shown."""
    if isinstance(value, list):
        if isinstance(written, str) and written.isdigit() and len(written) < 10:
            return written, [str(len(value))]
        found = value
    else:
        found = [] if value is None else [str(value).lower() if isinstance(value, bool) else str(value)]
    if written is None or written == "none":
        return [], found
    if attribute in INSTANTS and isinstance(written, str):
        exact = not _is_only_a_day(written)
        show = show_time if exact else show_day
        return show(names.moment(core, written)), [show(value)] if value else []

    def resolved(word: str) -> str:
        if attribute in PARTY_ATTRIBUTES:
            return names.party(word)
        if attribute in ("account", "load_facility"):
            return names.account(word) if attribute == "account" else names.stand_in(word)
        return TRUTHS.get(word.lower(), word) if isinstance(value, bool) else names.filled(core, word)

    return resolved(written) if isinstance(written, str) else [*map(resolved, written)], found


def _is_only_a_day(written: str) -> bool:
    return len(written) == 8 if written.isdigit() or not written else not parse_when(written).is_exact


def _texts(fields: Fields, element: str) -> Iterator[str]:
    """Yields the text of each element with this name, at any depth."""
    for name, value in fields.items():
        for each in value if isinstance(value, list) else (value,):
            if isinstance(each, dict):
                yield from _texts(each, element)
            elif name == element:
                yield each
