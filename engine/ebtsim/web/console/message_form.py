"""The form for a participant's message: what it starts with, and what the MSSL would make of it."""

import re
from collections.abc import Iterator, Mapping
from itertools import islice, product
from typing import Any, NamedTuple

from ebtsim.compose import ACCOUNT_ELEMENTS, compose, items_of
from ebtsim.diagrams.calendar import Key, Weeks
from ebtsim.market import Core, Reason, Receive
from ebtsim.market.kinds import is_follow_up, kind_of, kinds_by_message
from ebtsim.rulebook.message_types import MASS_TRANSFER
from ebtsim.web.console import form_fields
from ebtsim.web.console.form_fields import Control, Leaf
from ebtsim.web.console.request import NotFound
from ebtsim.wire import Fields, read_time

MOST_ITEMS = 50
MOST_TRIALS = 300
"""How many requests are tried out, at most, in the search for one that passes."""
ID_ELEMENTS = ("TransactionId", "HeaderTransactionId")


class Choice(NamedTuple):
    """What is chosen at the top of the form."""

    sender: str
    type: str
    subject: str = ""
    """An account, the accounts of a mass transfer, or the id of the transaction that the message follows."""


def forecast(core: Core, choice: Choice) -> list[Reason]:
    """Returns why the MSSL would reject the message that the form fills in for a choice."""
    return _reasons(core, choice, _fields(core, choice, {}))


def message_form(core: Core, params: Mapping[str, str], with_hints: bool) -> dict[str, Any]:
    """Returns the template's values. Without hints, nothing on the form shows whether the message would pass."""
    choice = _choose(core, params)
    sender = core.participants.get(choice.sender)
    form: dict[str, Any] = {
        "choice": _choice_controls(core, choice),
        "sender_name": sender.name if sender else choice.sender,
        "layout": core.rulebook.messages[choice.type],
        "controls": None,
        "weeks": None,
    }
    if _subject_name(core, choice.type) and not choice.subject:
        return form | {
            "fault": f"Nothing in this market is ready for a {choice.type}. Choose what it is about."
        }
    if len(_accounts(core, choice)) > MOST_ITEMS:
        return form | {"fault": f"This form takes up to {MOST_ITEMS} accounts. Take some out."}
    fields = _fields(core, choice, params)
    message = _leaves(core, choice, fields)
    follows = is_follow_up(core.rulebook, choice.type)
    about = core.transactions.get(choice.subject) if follows else None
    kind = core.rulebook.kinds[about.kind] if about else kind_of(core, choice.sender, choice.type, fields)
    if "ActionDate" in fields:
        asked = read_time(fields["ActionDate"])
        keys = [Key.on("action", "Asked for", asked.date())] if asked else []
        allowed = core.allowed_days(choice.sender, choice.type, fields) if with_hints else ()
        form["weeks"] = Weeks(core.calendar, core.now.date(), keys, allowed, picks="field-ActionDate")
    reasons = _reasons(core, choice, fields) if with_hints else []
    other = _first_passing(core, "", choice.type, choice.subject) if reasons else None
    new_ids = [leaf for leaf in message if leaf.element.name in ID_ELEMENTS and not follows]
    return form | {
        "fault": "",
        "controls": list(form_fields.message_controls(core, message, kind.timing == "half-hour")),
        "suggested_ids": " ".join(leaf.value for leaf in new_ids if leaf.key not in params),
        "reasons": reasons,
        "better_sender": core.participants[other.sender] if other and forecast(core, choice) else None,
    }


def params_for(core: Core, sender: str, type: str, body: str) -> dict[str, str]:
    """Returns the query that fills in the form as a message was sent. It is empty if no form can hold it."""
    if type not in kinds_by_message(core.rulebook) or not sender:
        return {}
    parsed, name = core.codec.parse(type, body), _subject_name(core, type)
    if parsed.fault or len(items_of(parsed.fields)) > MOST_ITEMS:
        return {}
    sent, element = parsed.fields, "TransactionId" if name == "about" else _account_element(core, type)
    # A value that could not name a consumer is kept as an edit, under a subject that stands in for it.
    named = (re.sub(r"\W", "", each[element]) or "0" for each in items_of(sent) or [sent] if element in each)
    choice = Choice(sender, type, sent[element] or "0" if name == "about" else ", ".join(named))
    if name and not choice.subject:
        return {}
    usual = {leaf.key: leaf.value for leaf in _leaves(core, choice, _fields(core, choice, {}))}
    edits = {
        leaf.key: form_fields.on_the_form(leaf.element, leaf.value)
        for leaf in _leaves(core, choice, sent)
        if leaf.value != usual[leaf.key] or leaf.element.name == "ActionDate"
    }
    return {"sender": sender, "type": type, **({name: choice.subject} if name else {}), **edits}


def _choose(core: Core, params: Mapping[str, str]) -> Choice:
    """Returns what the address has chosen, completed if possible so that the message passes."""
    everyone = _senders(core)
    if not everyone:
        raise NotFound("This market has no participant that sends messages.")
    sender, type = params.get("sender", "").strip(), params.get("type", "")
    if type in kinds_by_message(core.rulebook):
        types = [type]
    else:
        # With both a sender and an account chosen, another type of request would be a surprise.
        own = _own_types(core, sender)[: 1 if params.get("account") else None]
        types = own or list(kinds_by_message(core.rulebook))
    subjects = {each: params.get(_subject_name(core, each), "").strip() for each in types}
    if any(subjects.values()):
        types = [each for each in types if subjects[each]]
    passing = (_first_passing(core, sender, each, subjects[each]) for each in types)
    type = types[0]
    usual_sender = sender or next(iter(_senders(core, type)), everyone[0])
    return next(filter(None, passing), Choice(usual_sender, type, subjects[type]))


def _first_passing(core: Core, sender: str, type: str, subject: str) -> Choice | None:
    """Tries the senders and subjects that there are, in place of whichever of the two is empty."""
    senders = [sender] if sender else _senders(core, type)
    subjects = [subject] if subject else _subjects(core, type, sender)
    choices = (Choice(who, type, what) for what, who in islice(product(subjects, senders), MOST_TRIALS))
    usable = (choice for choice in choices if len(_accounts(core, choice)) <= MOST_ITEMS)
    return next((choice for choice in usable if not forecast(core, choice)), None)


def _senders(core: Core, type: str | None = None) -> list[str]:
    """Returns the participants that may send a type of message, or any message, with the retailers first."""
    kinds = kinds_by_message(core.rulebook)[type] if type else core.rulebook.kinds.values()
    types = {sender_type for kind in kinds for sender_type in kind.senders}
    found = [party for party in core.participants.values() if party.type in types]
    return [party.id for party in sorted(found, key=lambda party: party.type not in ("MPR", "NMPR"))]


def _own_types(core: Core, sender: str) -> list[str]:
    party, kinds = core.participants.get(sender), kinds_by_message(core.rulebook)
    return [type for type in kinds if party and any(party.type in kind.senders for kind in kinds[type])]


def _subjects(core: Core, type: str, sender: str) -> list[str]:
    name = _subject_name(core, type)
    if name == "about":
        return [found.id for found in form_fields.offered_transactions(core)]
    own = [sender] if core.consumer(sender) else []
    return [*own, *(found.account for found in form_fields.offered_consumers(core))] if name else [""]


def _subject_name(core: Core, type: str) -> str:
    """Returns the parameter that holds a type's subject. Prices are about nothing, and have none."""
    return "about" if is_follow_up(core.rulebook, type) else "account" if _account_element(core, type) else ""


def _account_element(core: Core, type: str) -> str:
    return next((found.name for found in core.codec.roots[type].walk() if found.name in ACCOUNT_ELEMENTS), "")


def _account(core: Core, word: str) -> str:
    """Returns the account that an alias or an EBS number stands for. Any other word comes back as it is."""
    return (
        word
        if core.consumer(word)
        else core.definition.account_of(word) or core.definition.account_number(word)
    )


def _accounts(core: Core, choice: Choice) -> list[str]:
    """Returns the accounts of a mass transfer's items. Any other message has none."""
    words = re.findall(r"[^\s,;]+", choice.subject) if choice.type == MASS_TRANSFER else []
    return [_account(core, word) for word in words]


def _leaves(core: Core, choice: Choice, fields: Fields) -> list[Leaf]:
    prefixes = list(form_fields.item_prefixes(_accounts(core, choice)))
    return list(form_fields.leaves(core.codec.roots[choice.type], fields, prefixes))


def _fields(core: Core, choice: Choice, edits: Mapping[str, str]) -> Fields:
    """Returns the message for a choice, with the edits in it and every other element filled in."""
    root, element = core.codec.roots[choice.type], _account_element(core, choice.type)

    def edited(prefix: str = "") -> dict[str, Any]:
        typed = (found for found in root.walk() if prefix + found.name in edits and not found.children)
        return {found.name: form_fields.on_the_wire(found, edits[prefix + found.name]) for found in typed}

    given: dict[str, Any] = {}
    if choice.type == MASS_TRANSFER:
        accounts = _accounts(core, choice)
        prefixes = form_fields.item_prefixes(accounts)
        given["items"] = [
            {element: each} | edited(prefix) for each, prefix in zip(accounts, prefixes, strict=True)
        ]
    elif is_follow_up(core.rulebook, choice.type):
        given["TransactionId"] = choice.subject
    elif element:
        account = _account(core, choice.subject)
        consumer = core.consumer(account)
        given[element] = consumer.ebs_account if consumer and element.startswith("EBS") else account
    fields = compose(core, choice.sender, choice.type, given | edited())
    # `compose` resolves an alias, but what is typed into a field is sent as it is.
    return fields | {name: text for name, text in edited().items() if name in fields}


def _reasons(core: Core, choice: Choice, fields: Fields) -> list[Reason]:
    return core.reasons_against(Receive(choice.sender, choice.type, core.codec.write(choice.type, fields)))


def _choice_controls(core: Core, choice: Choice) -> list[Control]:
    parties = (core.participants[id] for id in _senders(core))
    own = _own_types(core, choice.sender)
    types = dict.fromkeys([*own, *kinds_by_message(core.rulebook)])
    return [
        Control(
            "sender",
            "From",
            "select",
            choice.sender,
            {each.id: f"{each.name} ({each.type})" for each in parties},
        ),
        Control(
            "type",
            "Message",
            "select",
            choice.type,
            {each: each if each in own else f"{each} (not for this party)" for each in types},
        ),
        *_subject_control(core, choice),
    ]


def _subject_control(core: Core, choice: Choice) -> Iterator[Control]:
    name = _subject_name(core, choice.type)
    if choice.type == MASS_TRANSFER:
        yield Control(name, "Account numbers, with commas between", "text", choice.subject)
    elif name == "about":
        yield form_fields.transaction_control(core, name, choice.subject)
    elif name:
        yield form_fields.consumer_control(core, _account(core, choice.subject))
