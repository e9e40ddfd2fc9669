"""Reviews messages.yaml, documents.yaml and fields.yaml."""

from collections.abc import Iterator

from ebtsim.files import nearest
from ebtsim.market.kinds import kinds_by_message
from ebtsim.market.user_rules.review import Review
from ebtsim.rulebook import Rulebook
from ebtsim.rulebook.rows import FieldRow, Layout
from ebtsim.rulebook.wording import either
from ebtsim.wire import Codec, Element

MAY_BE_DROPPED = ("ConsumerName", "Postcode", "DeliveryMethod", "SendingPartyType", "SelfReadOption")
"""The MSSL can act on a message that lacks these elements."""
MAY_BE_EMPTY = (*MAY_BE_DROPPED, "UserId")
ACTED_ON = ("BillingOption", "MeterOption", "Compressed", "ContentFormat")
"""The code knows what each shipped value of these elements means, and no other value."""


def review(review: Review) -> None:
    rules, codec = review.rules, Codec.of(review.rules)
    switches = {
        name: value for name, value in rules.values.items() if not review.shipped.reading_fault(name, value)
    }
    shipped = Codec.of(Rulebook.load(readings=switches)).roots
    for table in ("messages", "documents"):
        for layout, keys in review.changed(table, rules.table(table, Layout)):
            if review.is_new(table, layout):
                _new_layout(review, table, layout, keys)
            else:
                _changed_layout(review, table, layout, keys)
                key = "elements" if "elements" in keys else "fields"
                if key in keys:
                    received = layout.sent_by == "participant"
                    for fault in _differences(shipped[layout.id], codec.roots[layout.id], received, key):
                        review.refuse(table, layout, key, fault)
            held = {element.name for element in codec.roots[layout.id].walk()}
            for name in layout.fields if "fields" in keys else ():
                if name not in held:
                    review.refuse(table, layout, "fields", f"it has no element {name}.{nearest(name, held)}")
    for field, keys in review.changed("fields", rules.fields):
        if keys or review.is_new("fields", field):
            for fault in _field_faults(review, field, keys):
                review.refuse("fields", field, keys[0] if keys else "id", fault)


def _new_layout(review: Review, table: str, layout: Layout, keys: list[str]) -> None:
    if table == "documents" or layout.sent_by != "participant":
        review.refuse(
            table, layout, "id", 'the MSSL would never send this. A new message needs "sent_by: participant"'
        )
    elif layout.id not in kinds_by_message(review.rules):
        review.refuse(table, layout, "id", "no row of kinds.yaml has this message, so it could never be sent")
    elif "TransactionId" not in layout.elements:
        review.refuse(table, layout, "elements", "every message needs the element TransactionId")
    else:
        review.refuse_keys(
            table, layout, keys, ("answered_by", "data_file"), "is only for what the MSSL sends"
        )


def _changed_layout(review: Review, table: str, layout: Layout, keys: list[str]) -> None:
    review.refuse_keys(table, layout, keys, ("sent_by", "data_file"), "cannot be changed")
    if "answered_by" not in keys:
        return
    answers = [kind.message or "" for kind in review.rules.kinds.values() if kind.purpose == "acknowledge"]
    if not review.shipped.table(table, Layout)[layout.id].answered_by:
        review.refuse(table, layout, "answered_by", "the MSSL awaits no acknowledgement of this")
    elif layout.answered_by not in answers:
        review.refuse(table, layout, "answered_by", f'"answered_by" must be {either(answers)}')


def _differences(old: Element, new: Element, received: bool, key: str) -> Iterator[str]:
    """Yields the changes to a message's elements that the MSSL could not follow."""
    olds, news = ({child.name: child for child in element.children} for element in (old, new))
    if (old.repeats, bool(olds)) != (new.repeats, bool(news)):
        yield f"whether {old.name} repeats or holds other elements cannot be changed"
    elif received:
        yield from _value_faults(old, new)
        yield from (
            f"the MSSL needs the element {name}" for name in olds if name not in (*news, *MAY_BE_DROPPED)
        )
    else:
        yield from (
            f"the MSSL has nothing to write in the element {name}" for name in news if name not in olds
        )
        if key == "fields" and not olds and old != new:
            yield f"the MSSL writes {old.name} itself, so what it may hold cannot be changed"
    for name in olds.keys() & news.keys():
        yield from _differences(olds[name], news[name], received, key)


def _value_faults(old: Element | FieldRow, new: Element | FieldRow) -> Iterator[str]:
    name = old.name if isinstance(old, Element) else old.id
    if old.form and new.form != old.form:
        yield f"the MSSL reads {name} in the form {old.form}, so that cannot be changed"
    if new.optional and not old.optional and name not in MAY_BE_EMPTY:
        yield f"the MSSL needs a value in {name}, so it cannot be optional"
    if name == "SelfReadOption" and len(new.values) != 1:
        yield "the MSSL takes any value in SelfReadOption to mean self read, so it can have only one"
    if name in ACTED_ON and not (new.values and set(new.values) <= set(old.values)):
        yield f"the MSSL can act only on {either(old.values)} in {name}"


def _field_faults(review: Review, field: FieldRow, keys: list[str]) -> Iterator[str]:
    rules, old = review.rules, review.shipped.fields.get(field.id)
    received = any(
        field.id == element.name and field.id not in layout.fields
        for layout in rules.messages.values()
        if layout.sent_by == "participant"
        for element in Codec.of(rules).roots[layout.id].walk()
    )
    if field.id == "Result" and keys == ["values"]:
        if not field.values or len(field.values) % 2:
            yield "the values are pairs, each of the word for a pass and then the word for a failure"
    elif field.id == "ActionType" and keys == ["values"]:
        written = {kind.action_type for kind in rules.kinds.values() if kind.action_type}
        yield from (f'the MSSL writes "{text}", so keep it' for text in sorted(written - set(field.values)))
    elif not received and old is None:
        yield f"no message from a participant has this element.{nearest(field.id, review.shipped.fields)}"
    elif not received:
        yield "the MSSL writes this element itself, so what it may hold cannot be changed"
    elif old and field.elements:
        yield f"{field.id} holds text, and cannot be made to hold elements"
    elif old:
        yield from _value_faults(old, field)
