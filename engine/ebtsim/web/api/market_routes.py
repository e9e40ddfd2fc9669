"""The control API's routes for what goes on inside one market."""

import asyncio
from collections.abc import Callable
from datetime import datetime, timedelta
from typing import Annotated, Any

from fastapi import APIRouter, HTTPException
from fastapi import Query as Parameter

from ebtsim.bus import Delivery
from ebtsim.bus.embedded.logins import Limits
from ebtsim.files import InputError, Problem
from ebtsim.files.dates import parse_moment
from ebtsim.files.documents import Document
from ebtsim.files.problems import quoted
from ebtsim.host import Conduct
from ebtsim.journal import Entry, Kind, Query
from ebtsim.market import Act, Core, Refused
from ebtsim.market.population import with_addresses
from ebtsim.rulebook.calendar import START_OF_DAY
from ebtsim.scenario.dates import parse_when
from ebtsim.web.api import schemas
from ebtsim.web.api.schemas import Json
from ebtsim.web.dependencies import MarketHost

router = APIRouter(prefix="/api/markets/{market}")

LONGEST_MOVE = timedelta(days=1100)
PAGE_ENTRIES = 1000
PAGE_CHARACTERS = 16_000_000
LARGEST_LISTED_BODY = 65_536
QUEUE_DEPTH = Limits.queue_depth


@router.post("/messages", response_model=schemas.Replies)
async def send_message(sent: schemas.Sent, host: MarketHost) -> Json:
    """Takes a message as if it came over the bus, and answers once what came of it is committed."""
    sender, link = host.definition.participant_id(sent.sender), host.link
    if link and link.backlog(sender) >= QUEUE_DEPTH:
        raise HTTPException(
            429,
            f"The queue to {sender} is at its limit of {QUEUE_DEPTH:,} messages. Read them, then send more.",
        )
    made = host.receive(Delivery(sender, sent.type, sent.body))
    return _replies(made.result() if made.done() else await asyncio.wrap_future(made))


@router.get("/messages", response_model=schemas.Page)
def read_journal(
    host: MarketHost,
    after: Annotated[int, Parameter(ge=0)] = 0,
    limit: Annotated[int, Parameter(ge=1, le=PAGE_ENTRIES)] = 100,
    kind: Annotated[list[Kind] | None, Parameter()] = None,
    party: str | None = None,
    type: str | None = None,
    transaction_id: str | None = None,
    account: str | None = None,
    bodies: bool = True,
) -> Json:
    """The journal, oldest first: messages in and out, acts, moves of the clock, and notes."""
    definition = host.definition
    party = definition.participant_id(party) if party else party
    account = definition.account_number(account) if account else account
    query = Query(after, None, limit + 1, False, kind, party, type, transaction_id, account, bodies)
    page: list[Entry] = []
    characters, following = 0, None
    for entry in host.each_entry(query) if bodies else host.entries(query):
        if len(page) == limit or characters > PAGE_CHARACTERS:
            following = page[-1].number
            break
        page.append(entry)
        characters += len(entry.body)
    return Json({"messages": [schemas.journal_entry_of(entry) for entry in page], "next": following})


@router.get("/messages/{number}", response_model=schemas.JournalEntry)
def read_entry(number: int, host: MarketHost) -> Json:
    """One entry of the journal, with its body."""
    entry = host.entry(number)
    if entry is None:
        raise HTTPException(404, f"The journal's entries are numbered from 1 to {host.last_number}.")
    return Json(schemas.journal_entry_of(entry))


@router.get("/clock", response_model=schemas.Clock)
def read_clock(host: MarketHost) -> Json:
    return Json({"now": host.read(lambda core: core.now)})


@router.post("/clock", response_model=schemas.Moved)
def move_clock(move: schemas.Move, host: MarketHost) -> Json:
    """Handles what has been sent on the bus, then moves the clock and fires what falls due."""
    made = host.advance(_target(move), LARGEST_LISTED_BODY).result()
    messages = _messages(made)
    listed = [schemas.message_of(entry) for entry in messages[:PAGE_ENTRIES]]
    return Json({"now": made[-1].at, "messages": listed, "count": len(messages)})


@router.post("/acts", response_model=schemas.Replies)
def act(deed: schemas.ActRequest, host: MarketHost) -> Json:
    """Does something off the bus. If the rules refuse it, the answer is 409 with their reasons."""
    arguments = Document.of(deed.model_extra, "the act").validate(dict[str, str | None])
    given = {name: text for name, text in arguments.items() if text is not None}
    made = host.submit(Act(deed.act, deed.by, given)).result()
    if reasons := made[0].reasons:
        raise InputError(Problem(reasons[0].text)) if reasons[0].rule == "act-form" else Refused(reasons)
    return _replies(made)


@router.get("/consumers/{account}", response_model=dict[str, Any])
def read_consumer(account: str, host: MarketHost) -> Json:
    """A consumer by account or alias, with a market file's attributes."""
    consumer = host.read(lambda core: core.consumer(core.definition.account_number(account)))
    if consumer is None:
        raise HTTPException(404, f"There is no account {quoted(account)}.")
    return Json(schemas.with_names(with_addresses(consumer)))


@router.get("/transactions/{id}", response_model=dict[str, Any])
def read_transaction(id: str, host: MarketHost) -> Json:
    """Its kind, state, action_date and outcome, and who is awaited by when."""
    transaction = host.read(lambda core: core.transactions.get(id))
    if transaction is None:
        raise HTTPException(404, f"There is no transaction {quoted(id)}.")
    return Json(schemas.with_names(transaction))


@router.get("/conduct", response_model=Conduct)
def read_conduct(host: MarketHost) -> Json:
    return Json(host.conduct.model_dump())


@router.patch("/conduct", response_model=Conduct)
def change_conduct(changes: Conduct, host: MarketHost) -> Json:
    """Sets the clock's speed, the parties that answer by themselves, or the MSSL's misbehaviour.

    A key that is left out keeps its value. `parties` is replaced whole.
    """
    host.set_conduct(host.conduct.model_copy(update=changes.model_dump(exclude_unset=True))).result()
    return read_conduct(host)


def _messages(made: list[Entry]) -> list[Entry]:
    for entry in made:
        if entry.kind == "fault":
            raise HTTPException(
                500, f"ebtsim itself failed: {entry.body} (entry {entry.number} of the journal)."
            )
    return [entry for entry in made if entry.kind == "out"]


def _replies(made: list[Entry]) -> Json:
    messages = [schemas.message_of(entry) for entry in _messages(made)]
    return Json({"transaction_id": made[0].transaction_id or None, "messages": messages})


def _target(move: schemas.Move) -> Callable[[Core], datetime]:
    if (move.to is None) == (move.by is None):
        raise InputError(Problem('Give either "to", as in 2025-03-21, or "by", as in 2bd.'))

    def target(core: Core) -> datetime:
        try:
            to = _offset(core, move.by) if move.by is not None else parse_moment(move.to or "", START_OF_DAY)
        except (ValueError, OverflowError) as error:
            raise InputError(Problem(str(error))) from None
        return within_reach(core, to)

    return target


def within_reach(core: Core, to: datetime) -> datetime:
    if to - core.now > LONGEST_MOVE:
        raise InputError(Problem(f"One move may cover {LONGEST_MOVE.days:,} days at most. Make several."))
    return to


def _offset(core: Core, text: str) -> datetime:
    """A scenario's offsets, with the first plus sign optional."""
    offsets = text.strip()
    try:
        when = parse_when(offsets if offsets.startswith(("+", "-")) else f"+{offsets}")
    except ValueError:
        raise ValueError(f"{quoted(text)} is not an offset, such as 2bd, 3d, 1w, 4h or 1bd 09:00.") from None
    return when.counted_from(core.now, core.calendar)
