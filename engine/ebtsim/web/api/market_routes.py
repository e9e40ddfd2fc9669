"""The control API's routes for what goes on inside one market."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Annotated, Any

from fastapi import APIRouter, HTTPException
from fastapi import Query as Parameter
from starlette.concurrency import run_in_threadpool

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
from ebtsim.web.api.schemas import Json, LongJson
from ebtsim.web.dependencies import NamedMarket

router = APIRouter(prefix="/api/markets/{market}")

LONGEST_MOVE = timedelta(days=1100)
PAGE_ENTRIES = 1000
PAGE_CHARACTERS = 16_000_000
LARGEST_LISTED_BODY = 65_536
SHORT_ANSWER_ENTRIES = 20
QUEUE_DEPTH = Limits.queue_depth


@router.post("/messages", response_model=schemas.Replies)
async def send_message(sent: schemas.Sent, named: NamedMarket) -> Json:
    """Takes a message as if it came over the bus, and answers once what came of it is committed."""
    host = named.host
    sender = host.definition.participant_id(sent.sender)
    is_known = host.has_participant(sender)
    if (host.backlog(sender) if is_known else host.backlog_of_strangers) >= QUEUE_DEPTH:
        whose = f"The queue to {sender} is" if is_known else "The queues to ids that are not participants are"
        raise HTTPException(
            429, f"{whose} at the limit of {QUEUE_DEPTH:,} messages. Read them, then send more."
        )
    made = await named.result(lambda: host.receive(Delivery(sender, sent.type, sent.body)))
    return await _answer(named, made)


@router.get("/messages", response_model=schemas.Page)
async def read_journal(
    named: NamedMarket,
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
    host, definition = named.host, named.host.definition
    query = Query(
        after,
        limit=limit,
        kinds=kind,
        party=definition.participant_id(party) if party else party,
        type=type,
        transaction_id=transaction_id,
        account=definition.account_number(account) if account else account,
        bodies=bodies,
        most_characters=PAGE_CHARACTERS,
    )

    def page() -> Json:
        entries = host.entries(query)
        last = entries[-1].number if entries else None
        has_more = last and host.entries(replace(query, after=last, limit=1, bodies=False))
        return LongJson(
            {"messages": [*map(schemas.journal_entry_of, entries)], "next": last if has_more else None}
        )

    return await named.long_answer(page)


@router.get("/messages/{number}", response_model=schemas.JournalEntry)
async def read_entry(number: int, named: NamedMarket) -> Json:
    """One entry of the journal, with its body."""

    def answer() -> Json:
        entry = named.host.entry(number)
        if entry is None:
            raise HTTPException(
                404, f"The journal's entries are numbered from 1 to {named.host.last_number}."
            )
        return LongJson(schemas.journal_entry_of(entry))

    return await named.long_answer(answer)


@router.get("/clock", response_model=schemas.ClockReading)
async def read_clock(named: NamedMarket) -> Json:
    """The market's time. While a running clock cannot keep up with its speed, it also says by how much."""
    now = await named.read(lambda core: core.now)
    lag_seconds = named.host.lag_seconds
    return Json({"now": now, "lag_seconds": lag_seconds} if lag_seconds else {"now": now})


@router.post("/clock", response_model=schemas.Moved)
async def move_clock(move: schemas.Move, named: NamedMarket) -> Json:
    """Handles what has been sent on the bus, then moves the clock and fires what falls due."""
    target, sent = _target(move), _SentInAMove()
    moved = await named.in_thread(lambda: named.host.move(target, sent.add))
    now = await named.turns.finish(named.host.name, moved)
    _raise_if_faulty(sent.faults)

    def answer() -> Json:
        return LongJson(
            {"now": now, "messages": [*map(schemas.message_of, sent.listed)], "count": sent.count}
        )

    return await named.long_answer(answer) if sent.listed else answer()


@router.post("/acts", response_model=schemas.Replies)
async def act(asked: schemas.ActRequest, named: NamedMarket) -> Json:
    """Does something off the bus. If the rules refuse it, the answer is 409 with their reasons."""

    def arguments() -> dict[str, str]:
        given = Document.of(asked.model_extra, "the act").validate(dict[str, str | None])
        return {name: text for name, text in given.items() if text is not None}

    input = Act(asked.act, asked.by, await run_in_threadpool(arguments))
    made = await named.result(lambda: named.host.submit(input))
    if reasons := made[0].reasons:
        raise InputError(Problem(reasons[0].text)) if reasons[0].rule == "act-form" else Refused(reasons)
    return await _answer(named, made)


@router.get("/consumers/{account}", response_model=dict[str, Any])
async def read_consumer(account: str, named: NamedMarket) -> Json:
    """A consumer by account or alias, with a market file's attributes."""
    number = await run_in_threadpool(named.host.definition.account_number, account)  # It may build an index.
    consumer = await named.read(lambda core: core.consumer(number))
    if consumer is None:
        raise HTTPException(404, f"There is no account {quoted(account)}.")
    return Json(schemas.with_names(with_addresses(consumer)))


@router.get("/transactions/{id}", response_model=dict[str, Any])
async def read_transaction(id: str, named: NamedMarket) -> Json:
    """A transaction's kind, state, action_date and outcome, and who owes what by when."""
    transaction = await named.read(lambda core: core.transactions.get(id))
    if transaction is None:
        raise HTTPException(404, f"There is no transaction {quoted(id)}.")
    return Json(schemas.with_names(transaction))


@router.get("/conduct", response_model=Conduct)
async def read_conduct(named: NamedMarket) -> Json:
    """The clock's speed, the parties that answer by themselves, and the MSSL's misbehaviour."""
    return Json(named.host.conduct.model_dump())


@router.patch("/conduct", response_model=Conduct)
async def change_conduct(changes: Conduct, named: NamedMarket) -> Json:
    """Sets the clock's speed, the parties that answer by themselves, or the MSSL's misbehaviour.

    A key that is left out keeps its value. `parties` is replaced whole.
    """
    await named.result(lambda: named.host.change_conduct(changes.model_dump(exclude_unset=True)))
    return await read_conduct(named)


class _SentInAMove:
    """Counts a move's messages and keeps the first of them, so that a long move takes no more memory."""

    def __init__(self) -> None:
        self.listed: list[Entry] = []
        self.faults: list[Entry] = []
        self.count = 0

    def add(self, entries: list[Entry]) -> None:
        messages = [entry for entry in entries if entry.kind == "out"]
        self.count += len(messages)
        for entry in messages[: PAGE_ENTRIES - len(self.listed)]:
            self.listed.append(entry if len(entry.body) <= LARGEST_LISTED_BODY else replace(entry, body=""))
        self.faults = self.faults or [entry for entry in entries if entry.kind == "fault"]


def _raise_if_faulty(made: list[Entry]) -> None:
    for entry in made:
        if entry.kind == "fault":
            raise HTTPException(
                500, f"ebtsim itself failed: {entry.body} (entry {entry.number} of the journal)."
            )


async def _answer(named: NamedMarket, made: list[Entry]) -> Json:
    if len(made) <= SHORT_ANSWER_ENTRIES and all(
        len(entry.body) <= LARGEST_LISTED_BODY for entry in made[1:]
    ):
        return Json(_replies(made))
    return await named.long_answer(lambda: LongJson(_replies(made)))


def _replies(made: list[Entry]) -> schemas.Replies:
    _raise_if_faulty(made)
    messages = [schemas.message_of(entry) for entry in made if entry.kind == "out"]
    return {"transaction_id": made[0].transaction_id or None, "messages": messages}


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
    """Returns `to`, or raises `InputError` if it is too far ahead for one move."""
    if to - core.now > LONGEST_MOVE:
        raise InputError(Problem(f"One move may cover {LONGEST_MOVE.days:,} days at most. Make several."))
    return to


def _offset(core: Core, text: str) -> datetime:
    """Returns the time at these offsets from now. They are written as in a scenario, but need no first +."""
    offsets = text.strip()
    try:
        when = parse_when(offsets if offsets.startswith(("+", "-")) else f"+{offsets}")
    except ValueError:
        raise ValueError(f"{quoted(text)} is not an offset, such as 2bd, 3d, 1w, 4h or 1bd 09:00.") from None
    return when.counted_from(core.now, core.calendar)
