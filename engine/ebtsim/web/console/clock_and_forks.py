"""Moving through time: the clock forwards, a fork backwards, a reset, and the journal saved as a scenario."""

from collections.abc import Callable, Mapping
from datetime import datetime

from starlette.responses import PlainTextResponse, Response

from ebtsim.diagrams.arrows import arguments_of, label_of
from ebtsim.files import InputError, Problem
from ebtsim.files.dates import parse_moment, show_time
from ebtsim.host import Host
from ebtsim.host.conduct import EVERYONE, ReplyMode
from ebtsim.journal import Entry
from ebtsim.market import Core
from ebtsim.market.kinds import is_follow_up
from ebtsim.rulebook.calendar import DAY, START_OF_DAY
from ebtsim.scenario.from_journal import finish_instant, record
from ebtsim.web.api.market_routes import within_reach
from ebtsim.web.console.detail_pages import entry_of
from ebtsim.web.console.message_form import params_for
from ebtsim.web.console.request import FORK, ORIGIN, PageRequest, address, download, redirect

LONGEST_STEM = 50
LONGEST_ADDRESS = 30_000
MOVES: dict[str, Callable[[Core], datetime]] = {
    "day": lambda core: core.now + DAY,
    "business-day": lambda core: datetime.combine(
        core.calendar.business_day(core.now.date(), 1), core.now.timetz()
    ),
    "due": lambda core: max(core.now, core.next_due() or core.now),
}


def move_clock(request: PageRequest) -> Response:
    if move := MOVES.get(request.text("move")):
        request.host.move(move, lambda _: None).result()
        return request.go_back()
    try:
        to = parse_moment(request.text("to"), START_OF_DAY)
    except ValueError as error:
        raise InputError(Problem(f"The clock was not moved: {error}")) from None
    request.host.move(lambda core: within_reach(core, to), lambda _: None).result()
    return request.go_back()


def fork(request: PageRequest) -> Response:
    """Forks from just after an entry or, to try it again, from just before the input that led to it."""
    host, entry = request.host, entry_of(request)
    again = host.entry(entry.cause) if request.text("again") and entry.cause > 1 else None
    point = f"{'before' if again else 'after'} {label_of(again or entry)}, {show_time((again or entry).at)}"
    origin = f"A fork of {host.name} from just {point}."
    if again:
        return rewind(request, host, again, origin)
    return redirect(address(new_fork(request, host, entry.number, origin).name))


def new_fork(
    request: PageRequest,
    source: Host,
    number: int,
    origin: str,
    parties: Mapping[str, ReplyMode] | None = None,
) -> Host:
    """Forks `source` at an entry. Its parties answer by themselves as they do in the visitor's market."""
    stem = request.host.name.partition(FORK)[0][:LONGEST_STEM] + FORK
    parties = request.host.conduct.parties if parties is None else parties
    markets = request.markets
    forked = markets.fork(markets.unused_name(stem), source, number, parties, settings={ORIGIN: origin})
    finish_instant(forked)
    return forked


def rewind(request: PageRequest, source: Host, entry: Entry, origin: str, **query: str) -> Response:
    """Forks `source` from just before a message or an act, and opens the form that would send it again."""
    modes, definition = request.host.conduct.parties, source.definition
    parties = None
    if (
        is_follow_up(definition.rulebook, entry.type)
        and modes.get(entry.party, modes.get(EVERYONE, "live")) != "live"
    ):
        # Otherwise the party would send this very message again as soon as the fork opened.
        others = [party.id for party in definition.participants if party.id != entry.party]
        parties = {party: modes.get(party, modes.get(EVERYONE, "live")) for party in others}
        name = request.participants[entry.party].name if entry.party in request.participants else entry.party
        origin += f" In it, {name} does not answer by itself."
    forked = new_fork(request, source, entry.number - 1, origin, parties)
    if forked.now < entry.at:  # A running clock, or a party that answers late, moves the time with no entry.
        forked.advance(lambda _: entry.at, largest_body=0).result()
    if entry.kind == "act":
        page, params = "act", arguments_of(entry) | {"act": entry.type, "by": entry.party}
    else:
        page, params = "send", forked.read(lambda core: params_for(core, entry.party, entry.type, entry.body))
    form = address(forked.name, page, **params | query)
    return redirect(form if params and len(form) <= LONGEST_ADDRESS else address(forked.name, unfilled="yes"))


def reset(request: PageRequest) -> Response:
    finish_instant(request.markets.reset(request.host.name))
    return redirect(request.url())


def delete(request: PageRequest) -> Response:
    if FORK not in request.host.name:
        raise InputError(Problem("The console deletes only forks. The control API deletes any market."))
    request.markets.delete(request.host.name)
    return redirect("/")


def save(request: PageRequest) -> Response:
    """Downloads the journal as a scenario. If the scenario would not pass, a page first says why."""
    host, account = request.host, request.text("account")
    recording = record(host, account or None)
    if recording.fault and not request.text("anyway"):
        return request.render("unsaved", fault=recording.fault, account=account)
    name = "-".join(filter(None, (host.name, account, f"entry-{host.last_number}.yaml")))
    return PlainTextResponse(recording.text, headers=download(name), media_type="application/yaml")
