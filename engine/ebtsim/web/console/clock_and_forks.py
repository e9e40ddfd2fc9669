"""Moving through time: the clock forwards, a fork backwards, a reset, and the journal saved as a scenario."""

from collections.abc import Callable
from datetime import datetime
from itertools import count

from starlette.responses import PlainTextResponse, Response

from ebtsim.compose import fresh_id, items_of
from ebtsim.diagrams.arrows import arguments_of, label_of
from ebtsim.files import InputError, Problem
from ebtsim.files.dates import parse_moment, show_time
from ebtsim.host import Host
from ebtsim.journal import Entry
from ebtsim.market import Core
from ebtsim.market.kinds import kinds_by_message
from ebtsim.rulebook.calendar import DAY, START_OF_DAY
from ebtsim.scenario.from_journal import record
from ebtsim.web.api.market_routes import within_reach
from ebtsim.web.console.detail_pages import entry_of
from ebtsim.web.console.request import FORK, ORIGIN, PageRequest, address, redirect
from ebtsim.wire import Codec

LONGEST_STEM = 50
LONGEST_CARRIED_VALUE = 200
MOVES: dict[str, Callable[[Core], datetime]] = {
    "day": lambda core: core.now + DAY,
    "business-day": lambda core: datetime.combine(
        core.calendar.business_day(core.now.date(), 1), core.now.timetz()
    ),
    "due": lambda core: max(core.now, core.next_due() or core.now),
}


def move_clock(visit: PageRequest) -> Response:
    if move := MOVES.get(visit.text("move")):
        visit.host.advance(move, largest_body=0).result()
        return visit.go_back()
    try:
        to = parse_moment(visit.text("to"), START_OF_DAY)
    except ValueError as error:
        raise InputError(Problem(f"The clock was not moved: {error}")) from None
    visit.host.advance(lambda core: within_reach(core, to), largest_body=0).result()
    return visit.go_back()


def fork(visit: PageRequest) -> Response:
    """From just after an entry or, to try it again, from just before the input that led to it."""
    host, entry = visit.host, entry_of(visit)
    again = host.entry(entry.cause) if visit.text("again") and entry.cause > 1 else None
    forked = visit.markets.fork(fork_name(visit), host, again.number - 1 if again else entry.number)
    point = again or entry
    side = "before" if again else "after"
    origin = f"A fork of {host.name} from just {side} {label_of(point)}, {show_time(point.at)}."
    forked.remember(ORIGIN, origin).result()
    return redirect(_form_for(forked, again) if again else address(forked.name))


def reset(visit: PageRequest) -> Response:
    visit.markets.reset(visit.host.name)
    return redirect(visit.url())


def delete(visit: PageRequest) -> Response:
    if FORK not in visit.host.name:
        raise InputError(Problem("The console deletes only forks. The control API deletes any market."))
    visit.markets.delete(visit.host.name)
    return redirect("/")


def save(visit: PageRequest) -> Response:
    account = visit.text("account")
    name = f"{visit.host.name}-{account}" if account.isascii() and account.isdigit() else visit.host.name
    headers = {"Content-Disposition": f'attachment; filename="{name}.yaml"'}
    return PlainTextResponse(
        record(visit.host, account or None), headers=headers, media_type="application/yaml"
    )


def fork_name(visit: PageRequest) -> str:
    stem, taken = visit.host.name.partition(FORK)[0][:LONGEST_STEM], visit.markets.names()
    return next(name for number in count(1) if (name := f"{stem}{FORK}{number}") not in taken)


def _form_for(host: Host, entry: Entry) -> str:
    """The form that would send an input again, filled in as it was."""
    rulebook = host.definition.rulebook
    if entry.kind == "act":
        return address(host.name, "act", **arguments_of(entry) | {"act": entry.type, "by": entry.party})
    if entry.kind != "in" or entry.type not in kinds_by_message(rulebook):
        return address(host.name)
    fields = Codec.of(rulebook).parse(entry.type, entry.body).fields
    items = items_of(fields)
    account = ",".join(item["AccountNumber"] for item in items) or entry.account
    texts = {
        name: text
        for name, text in fields.items()
        if isinstance(text, str) and len(text) <= LONGEST_CARRIED_VALUE
    }
    if entry.transaction_id == host.read(lambda core: fresh_id(core, entry.party)):
        texts.pop("TransactionId", None)  # The form picks it anyway, and a fresh one if it is visited again.
    choice = {"sender": entry.party, "type": entry.type, "account": account, "about": entry.transaction_id}
    return address(host.name, "send", **choice, **texts)
