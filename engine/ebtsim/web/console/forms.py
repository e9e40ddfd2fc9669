"""Playing a party: the pages for its messages, and for the acts that happen off the bus."""

from typing import Any

from starlette.responses import Response

from ebtsim.compose import answer, fresh_ids
from ebtsim.diagrams.arrows import mark_of
from ebtsim.files.problems import quoted
from ebtsim.journal import Entry, Query
from ebtsim.market import Core, Receive
from ebtsim.market.kinds import kinds_by_message
from ebtsim.rulebook.message_types import VERDICT
from ebtsim.web.console.act_form import act_form, act_of
from ebtsim.web.console.form_fields import read_message
from ebtsim.web.console.message_form import ID_ELEMENTS, message_form
from ebtsim.web.console.request import NotFound, OutOfDate, PageRequest, redirect

LATEST_ENTRIES = 5


def message_page(request: PageRequest) -> Response:
    values = request.host.read(lambda core: message_form(core, request.params, _with_hints(request)))
    return _render(request, "send", values)


def act_page(request: PageRequest) -> Response:
    acts = request.host.definition.rulebook.acts
    row = acts.get(request.text("act")) or next(iter(acts.values()))
    values = request.host.read(lambda core: act_form(core, row, request.params, _with_hints(request)))
    return _render(request, "act", values | {"act": row})


def send(request: PageRequest) -> Response:
    sender, type = request.text("sender"), request.text("type")
    if type not in kinds_by_message(request.host.definition.rulebook):
        raise NotFound(f"Participants send no message of the type {quoted(type)}.")

    def write(core: Core) -> str:
        form = _with_free_ids(core, sender, dict(request.params))
        return core.codec.write(type, read_message(core.codec.roots[type], form))

    return _show(request, request.host.submit(Receive(sender, type, request.host.read(write))).result())


def acknowledge(request: PageRequest) -> Response:
    """Sends an acknowledgement that a party owes, with no form to fill in."""
    sender, type, about = request.text("sender"), request.text("type"), request.text("about")
    if type not in {layout.answered_by for layout in request.host.definition.rulebook.messages.values()}:
        raise NotFound(f"{quoted(type)} is no acknowledgement.")

    def owed(core: Core) -> Receive:
        transaction = core.transactions.get(about)
        for awaited in transaction.awaited if transaction else ():
            if transaction and (awaited.party, awaited.type) == (sender, type):
                return answer(core, transaction, awaited)
        name = core.participants[sender].name if sender in core.participants else quoted(sender)
        raise OutOfDate(f"Nothing was sent, because {name} no longer owes a {type} for {quoted(about)}.")

    entries = request.host.submit(request.host.read(owed)).result()
    return _show(request, entries) if entries[0].reasons else request.go_back()


def act(request: PageRequest) -> Response:
    row = request.host.definition.rulebook.acts.get(request.text("act"))
    if row is None:
        raise NotFound(f"There is no act {quoted(request.text('act'))}.")
    return _show(request, request.host.submit(act_of(row, request.params)).result())


def _with_hints(request: PageRequest) -> bool:
    return request.text("hints") != "off"


def _render(request: PageRequest, template: str, values: dict[str, Any]) -> Response:
    newest = request.host.entries(
        Query(newest_first=True, limit=LATEST_ENTRIES, kinds=("in", "out", "act", "note"))
    )
    latest = [mark_of(entry, request.host.definition) for entry in newest]
    return request.render(
        template, section=template, latest=latest, with_hints=_with_hints(request), **values
    )


def _with_free_ids(core: Core, sender: str, form: dict[str, str]) -> dict[str, str]:
    """Replaces each id that the form suggested, and that another message has used since, with an unused one."""
    suggested = form.get("suggested_ids", "").split()
    ids = {name: id for name, id in form.items() if name.rpartition(".")[2] in ID_ELEMENTS}
    free = (id for id in fresh_ids(core, sender) if id not in ids.values())
    return form | {
        name: next(free) for name, id in ids.items() if id in suggested and id in core.transactions
    }


def _show(request: PageRequest, entries: list[Entry]) -> Response:
    """Goes to the input's transaction, or else to the Overview, with a rejection or a new file open."""
    first = entries[0]
    transaction = request.host.read(lambda core: core.transactions.get(first.transaction_id))
    own = [entry for entry in entries if entry.transaction_id == first.transaction_id]
    verdicts = [entry for entry in own if entry.reasons and (entry is first or entry.type == VERDICT)]
    # An accepted mass transfer carries its items' reasons, but has no failing reply of its own.
    has_items = any(
        entry.type == VERDICT and entry not in own for entry in entries if entry.cause == first.number
    )
    rejection = verdicts[-1] if verdicts and not has_items else None
    if transaction is None:
        return redirect(request.url(entry=(rejection or first).number))
    messages = request.host.definition.rulebook.messages
    files = [entry for entry in own if entry.kind == "out" and messages[entry.type].data_file]
    chosen = rejection or (files[-1] if files and first.kind == "act" else None)
    return redirect(request.url("transactions", transaction.id, entry=chosen.number if chosen else None))
