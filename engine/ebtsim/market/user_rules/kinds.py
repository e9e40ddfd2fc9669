"""Reviews kinds.yaml and acts.yaml."""

from collections.abc import Iterator
from string import Formatter

from ebtsim.market.acts import ACT_HANDLERS
from ebtsim.market.kinds import kinds_by_message
from ebtsim.market.user_rules.review import Review, acts_of, contents_of_kind, does
from ebtsim.rulebook import Rulebook
from ebtsim.rulebook.rows import ActRow, Kind
from ebtsim.rulebook.wording import either
from ebtsim.wire import Codec

FIXED_KEYS = ("message", "follows", "purpose", "demand_response")
FITTING_KEYS = ("about", "party", "when_meter_ready", "demand_response")
WINDOW_FIELDS = (
    ("MeterOption", "AMI"),
    ("MeterOption", "SRLP"),
    ("SelfReadOption", "X"),
    ("NewSupplierId", "EBS"),
)
EVENTS = {"give-date": "new-date", "object": "objection", "terminate": "terminate"}
"""The event that a follow-up fires, by its purpose."""


def review(review: Review) -> None:
    rules = review.rules
    for act, keys in review.changed("acts", rules.acts):
        for key, fault in _act_faults(review, act, keys):
            review.refuse("acts", act, key, fault)
    for kind, keys in review.changed("kinds", rules.kinds):
        if not review.is_new("kinds", kind):
            review.refuse_keys("kinds", kind, keys, FIXED_KEYS, "cannot be changed. Add a new kind instead")
    review.raise_problems()
    for kind, keys in review.changed("kinds", rules.kinds):
        if review.is_new("kinds", kind) and (why := _why_unreachable(rules, kind)):
            review.refuse("kinds", kind, "id", why)
            continue
        for key, why in _unused_keys(rules, kind).items():
            if key in keys and getattr(kind, key) != Kind.model_fields[key].get_default(
                call_default_factory=True
            ):
                review.refuse("kinds", kind, key, f'"{key}" would have no effect, because {why}')
        for key, fault in _value_faults(rules, kind):
            if key in keys:
                review.refuse("kinds", kind, key, fault)
    _request_types(review)


def _why_unreachable(rules: Rulebook, kind: Kind) -> str | None:
    if kind.message is None:
        return (
            None if acts_of(rules, kind) else "no message and no act would start a transaction of this kind"
        )
    first = kinds_by_message(rules)[kind.message][0]
    if rules.messages[kind.message].sent_by != "participant":
        return f"participants do not send {kind.message}"
    if (kind.follows, kind.purpose) != (first.follows, first.purpose):
        return f'its "follows" and "purpose" must be those of "{first.id}", which has the same message'
    if kind.follows != (kind.purpose in ("acknowledge", *EVENTS)):
        return 'a follow-up needs both "follows" and a "purpose", and a request can have neither'
    later = kinds_by_message(rules)[kind.message]
    for other in later[later.index(kind) + 1 :]:
        if all(getattr(other, key) == getattr(kind, key) for key in ("request_type", *FITTING_KEYS)):
            return f'the later row "{other.id}" fits the same messages'
    return None


def _unused_keys(rules: Rulebook, kind: Kind) -> dict[str, str]:
    """Returns the keys that mean nothing to a kind, each with the reason."""
    contents, dated = contents_of_kind(rules, kind), rules.has_event(kind.id, "action-date")
    is_first = kind.message is not None and kinds_by_message(rules)[kind.message][0] is kind
    announced = any(
        row.message == "Change Pending" and (not row.kinds or kind.id in row.kinds)
        for row in rules.notices.values()
    )
    reasons = [
        (not kind.message, ("senders", "slow", "prompt", "windows", "business_days"), "it has no message"),
        ("RequestType" not in contents, ("request_type",), "its message has no RequestType"),
        (not kind.follows, ("about", "party", "when_meter_ready", "purpose"), "it is not a follow-up"),
        (kind.follows and is_first, FITTING_KEYS, "a message's first row takes whatever fits no other"),
        (kind.purpose == "acknowledge", ("prompt",), "nobody is prompted to acknowledge"),
        ("ActionDate" in contents, ("business_days",), "it carries a date of its own"),
        ("action_date" not in contents, ("timing", "windows"), "it has no action date"),
        (kind.timing == "half-hour" and "ActionDate" not in contents, ("timing",), "it carries no time"),
        (not dated, ("business_days", "conflict_as"), "it never waits for an action date"),
        (not rules.has_event(kind.id, "terminate"), ("cancelled_by",), "it is never pending"),
        (
            kind.cancelled_by != () and "consumer" not in contents,
            ("cancelled_by",),
            "it has no consumer or sender",
        ),
        ("sender" in kind.cancelled_by and not kind.message, ("cancelled_by",), "it has no sender"),
        (not announced, ("action_type",), "no row of notices.yaml gives it a Change Pending"),
        (not does(rules, kind, "send-final-bill"), ("final_bill",), "its lifecycle has no send-final-bill"),
        ("EBSAccountNumber" in contents, ("final_bill",), "the consumer leaves EBS, which gets no files"),
        (kind.request_type in ("REG", "LTF"), ("final_bill",), "the consumer leaves no aggregator"),
        (
            not does(rules, kind, "take-effect") or "consumer" not in contents,
            ("sets",),
            "it changes no one consumer",
        ),
    ]
    return {key: why for applies, keys, why in reasons if applies for key in keys}


def _value_faults(rules: Rulebook, kind: Kind) -> Iterator[tuple[str, str]]:
    elements = [found.name for found in Codec.of(rules).roots[kind.message].children] if kind.message else []
    if kind.action_type not in (action_types := rules.fields["ActionType"].values):
        yield "action_type", f"ActionType is {either(action_types)}. To add a value, change fields.yaml too"
    if rules.has_event(kind.id, "action-date") and "action_date" not in contents_of_kind(rules, kind):
        yield "business_days", 'it carries no date, so it needs "business_days"'
    try:
        places = [(name, spec or conversion) for _, name, spec, conversion in Formatter().parse(kind.prompt)]
    except ValueError:
        places = [("", None)]
    if any(name is not None and (more or name not in ("account", *elements)) for name, more in places):
        yield "prompt", f"the braces in a prompt may hold only {either(['account', *elements])}"
    if any(pair not in WINDOW_FIELDS for fields in kind.windows.values() for pair in fields.items()):
        yield "windows", f"a window may give only {either([': '.join(pair) for pair in WINDOW_FIELDS])}"
    for about in kind.about:
        if kind.purpose in EVENTS and not rules.has_event(about, EVENTS[kind.purpose]):
            yield "about", f'the lifecycle of "{about}" has no event {EVENTS[kind.purpose]}'


def _request_types(review: Review) -> None:
    """Refuses a RequestType that no kind has, and a kind whose own could never be sent."""
    for type, kinds in kinds_by_message(review.rules).items():
        for element in Codec.of(review.rules).roots[type].children:
            if element.name != "RequestType":
                continue
            taken = [kind.request_type for kind in kinds]
            for kind in kinds:
                is_new = review.is_new("kinds", kind)
                if kind.request_type not in element.values and (
                    is_new or review.rules.changed_keys("kinds", kind.id)
                ):
                    message = f'"request_type" must be {either(element.values) or "listed in fields.yaml"}'
                    review.refuse("kinds", kind, "request_type", message)
            for value in element.values or ["any other value"]:
                if value not in taken:
                    message = f"no kind has the request_type {value}, which RequestType allows"
                    review.refuse("kinds", kinds[0], "request_type", message)


def _act_faults(review: Review, act: ActRow, keys: list[str]) -> Iterator[tuple[str, str]]:
    rules, old = review.rules, review.shipped.acts.get(act.id)
    if not act.by and old is None:
        yield "by", "nobody could do this act"
    if old and act.id in ACT_HANDLERS:
        yield from ((key, "this act starts no transaction") for key in keys if key.startswith("kind"))
        known = (*old.arguments, *old.optional)
        for key in ("arguments", "narrowed_by", "optional"):
            if not set(getattr(act, key)) <= set(known):
                yield key, f"this act can take only {', '.join(known)}"
        if not set(old.arguments) <= set(act.arguments):
            yield "arguments", f"this act needs {', '.join(old.arguments)}"
    elif act.kind is None:
        yield "kind", 'this act would do nothing. Give it the "kind" of transaction that it starts'
    else:
        like = next((found for found in review.shipped.acts.values() if found.kind == act.kind), None)
        wanted = like.arguments if like else ("account", "date")
        if like is None and act.kind in review.shipped.kinds:
            yield "kind", f'a transaction of the kind "{act.kind}" can start only from its message'
        elif sorted(act.arguments) != sorted(wanted) or act.optional:
            yield (
                "optional" if act.optional else "arguments",
                f"an act of this kind takes just {', '.join(wanted)}",
            )
        elif act.kind_from_ebs not in (None, like.kind_from_ebs if like else None):
            yield "kind_from_ebs", f'"{act.kind_from_ebs}" cannot stand in for {rules.kinds[act.kind].name}'
