"""Playing a party: forms for its messages, and for the acts that happen off the bus."""

import re
from typing import Any

from starlette.responses import Response

from ebtsim.compose import compose
from ebtsim.diagrams.calendar import Weeks
from ebtsim.files.problems import quoted
from ebtsim.journal import Entry
from ebtsim.market import Act, Core, Receive
from ebtsim.market.kinds import is_follow_up, kind_of, kinds_by_message
from ebtsim.rulebook.message_types import VERDICT
from ebtsim.web.console import form_fields
from ebtsim.web.console.form_fields import Control
from ebtsim.web.console.request import NotFound, PageRequest, redirect
from ebtsim.wire import Codec

MOST_ITEMS = 50


def message_form(visit: PageRequest) -> Response:
    return visit.render("send", section="send", **visit.host.read(lambda core: _message_form(core, visit)))


def send(visit: PageRequest) -> Response:
    codec, type = Codec.of(visit.host.definition.rulebook), visit.text("type")
    if type not in kinds_by_message(visit.host.definition.rulebook):
        raise NotFound(f"Participants send no message of the type {quoted(type)}.")
    body = codec.write(type, form_fields.read_message(codec.roots[type], visit.given))
    return _show(visit, visit.host.submit(Receive(visit.text("sender"), type, body)).result())


def acknowledge(visit: PageRequest) -> Response:
    """Sends what a party owes, with no form."""
    sender, type, about = visit.text("sender"), visit.text("type"), visit.text("about")
    if type not in {layout.answered_by for layout in visit.host.definition.rulebook.messages.values()}:
        raise NotFound(f"{quoted(type)} is no acknowledgement.")
    body = visit.host.read(
        lambda core: core.codec.write(type, compose(core, sender, type, {"TransactionId": about}))
    )
    entries = visit.host.submit(Receive(sender, type, body)).result()
    return _show(visit, entries) if entries[0].reasons else visit.go_back()


def act_form(visit: PageRequest) -> Response:
    acts = visit.host.definition.rulebook.acts
    act = acts.get(visit.text("act")) or next(iter(acts.values()))
    fields = visit.host.read(lambda core: list(form_fields.act_controls(core, act, visit.given)))
    return visit.render("act", section="act", act=act, controls=fields)


def act(visit: PageRequest) -> Response:
    row = visit.host.definition.rulebook.acts.get(visit.text("act"))
    if row is None:
        raise NotFound(f"There is no act {quoted(visit.text('act'))}.")
    arguments = {name: visit.text(name) for name in (*row.arguments, *row.optional) if visit.text(name)}
    return _show(visit, visit.host.submit(Act(row.id, visit.text("by"), arguments)).result())


def _show(visit: PageRequest, entries: list[Entry]) -> Response:
    """Goes to the transaction if there is just one, with the verdict open if it needs reading."""
    first = entries[0]
    ids = {entry.transaction_id for entry in entries if entry.type == VERDICT}
    known = visit.host.read(lambda core: first.transaction_id in core.transactions)
    failed = [entry.number for entry in entries if entry.reasons and first.reasons]
    files = [entry.number for entry in entries if entry.kind == "out" and first.kind == "act"]
    if known and ids <= {first.transaction_id}:
        kind = visit.host.read(lambda core: core.transactions[first.transaction_id].kind)
        chosen = failed or (files if kind == "data-file" else [])
        return redirect(visit.url("transactions", first.transaction_id, entry=chosen[-1] if chosen else None))
    return redirect(visit.url(entry=failed[-1] if failed else first.number))


def _message_form(core: Core, visit: PageRequest) -> dict[str, Any]:
    senders = {found.id: found for found in core.participants.values() if found.type not in ("MSSL", "EBS")}
    if not senders:
        raise NotFound("This market has no participant that sends messages.")
    retailer = next((found for found in senders.values() if found.type in ("MPR", "NMPR")), None)
    sender = senders.get(visit.text("sender")) or retailer or next(iter(senders.values()))
    kinds = kinds_by_message(core.rulebook)
    own = [type for type in kinds if any(sender.type in kind.senders for kind in kinds[type])]
    type = visit.text("type") if visit.text("type") in kinds else own[0]
    names = {found.id: f"{found.name} ({found.type})" for found in senders.values()}
    types = {
        each: each if each in own else f"{each} (not for this party)"
        for each in dict.fromkeys([*own, *kinds])
    }
    choice = [
        Control("sender", "From", "select", sender.id, names),
        Control("type", "Message", "select", type, types),
    ]
    subject, given, fault = _subject(core, visit, type)
    form = {
        "choice": choice + subject,
        "sender": sender,
        "layout": core.rulebook.messages[type],
        "fault": fault,
    }
    return form | (_draft(core, visit, sender.id, type, given) if given is not None else {"controls": None})


def _subject(core: Core, visit: PageRequest, type: str) -> tuple[list[Control], dict[str, Any] | None, str]:
    """The control that says what a message is about, the fields that follow from it, and what is amiss."""
    names = [element.name for element in core.codec.roots[type].walk()]
    if is_follow_up(core.rulebook, type):
        about = visit.text("about")
        given = {"TransactionId": about} if about in core.transactions else None
        return [form_fields.transaction_control(core, "about", about)], given, ""
    element = next((name for name in names if name.endswith("AccountNumber")), None)
    if element is None:
        return [], {}, ""
    text, mass = visit.text("account"), "RecordCount" in names
    control = form_fields.consumer_control(core, text)
    typed = [word for word in re.split(r"[\s,;]+", text) if word]
    if mass:
        control = Control("account", "Account numbers, with commas between", "text", text)
    accounts = [core.definition.account_of(word) or core.definition.account_number(word) for word in typed]
    found = [
        core.consumer(word) or core.consumer(account) for word, account in zip(typed, accounts, strict=True)
    ]
    if None in found:
        return [control], None, f"This market has no account {quoted(typed[found.index(None)])}."
    if len(found) > (MOST_ITEMS if mass else 1):
        return (
            [control],
            None,
            f"This form takes {f'up to {MOST_ITEMS} accounts' if mass else 'one account'}.",
        )
    items = [
        {element: each.ebs_account if element.startswith("EBS") else each.account} for each in found if each
    ]
    return [control], ({"items": items} if mass else items[0]) if items else None, ""


def _draft(core: Core, visit: PageRequest, sender: str, type: str, given: dict[str, Any]) -> dict[str, Any]:
    """The address may give any element, which is how an earlier message is tried again."""
    root = core.codec.roots[type]
    for child in root.children:
        if child.name in visit.given and not child.children:
            given[child.name] = form_fields.on_the_wire(child, visit.given[child.name])
    fields = compose(core, sender, type, given)
    about = core.transactions.get(visit.text("about")) if is_follow_up(core.rulebook, type) else None
    kind = core.rulebook.kinds[about.kind] if about else kind_of(core, sender, type, fields)
    weeks = None
    if "ActionDate" in fields:
        allowed = core.allowed_days(sender, type, fields)
        weeks = Weeks(core.calendar, core.now.date(), allowed=allowed, picks="field-ActionDate")
    made = list(form_fields.message_controls(core, root, fields, kind.timing == "half-hour"))
    return {"controls": made, "weeks": weeks}
