"""A run's progress, stored with its market so that it can go on after a stop."""

from dataclasses import dataclass
from datetime import datetime

from pydantic import TypeAdapter

from ebtsim.certify.runner import CertificationRunner
from ebtsim.host import Host
from ebtsim.journal import Query
from ebtsim.scenario.case import Position
from ebtsim.scenario.results import Failure

KEY = "certification"


@dataclass
class SavedCase:
    accounts: list[str]
    started: datetime | None
    ended: bool
    position: Position
    transactions: dict[str, str]
    entries: list[int]
    failure: Failure | None
    notes: list[str]


@dataclass
class Saved:
    participant: str
    round: int
    now: datetime
    seen: int
    heard: bool
    strays: list[int]
    cases: dict[str, SavedCase]
    finished: bool = False


_FORM = TypeAdapter(Saved)


def saved_in(host: Host) -> Saved | None:
    text = host.settings.get(KEY)
    return _FORM.validate_json(text) if text else None


def save(examiner: CertificationRunner, round: int, finished: bool = False) -> None:
    host = examiner.host
    cases = {
        case.result.id: SavedCase(
            case.cast.accounts,
            None if case in examiner.queue else case.names.start,
            case not in examiner.queue and case not in examiner.needs,
            case.position,
            case.names.transactions,
            [entry.number for entry in case.entries],
            case.result.failure,
            case.result.notes,
        )
        for case in examiner.cases
    }
    strays = [entry.number for entry in examiner.strays]
    last = host.entry(examiner.seen)
    now = last.at if last else host.definition.start
    saved = Saved(
        examiner.system.party.id, round, now, examiner.seen, examiner.heard, strays, cases, finished
    )
    if (text := _FORM.dump_json(saved).decode()) != host.settings.get(KEY):
        host.remember(KEY, text).result()


def restore(examiner: CertificationRunner, saved: Saved) -> None:
    host = examiner.host
    journal = {entry.number: entry for entry in host.entries(Query(before=saved.seen + 1, bodies=True))}
    examiner.seen, examiner.heard, examiner.scripted_up_to = saved.seen, saved.heard, host.last_number
    examiner.strays = [journal[number] for number in saved.strays]
    if examiner.system.real_clock:
        examiner.stopped = saved.now, host.read(lambda core: core.now)
    for case in examiner.cases:
        found = saved.cases[case.result.id]
        if found.started is None:
            continue
        examiner.seat(case)
        case.position, case.result.notes = found.position, found.notes
        case.names.transactions, case.names.start = found.transactions, found.started
        for number in found.entries:
            examiner.give(journal[number], case)
        if found.ended:
            examiner.end(case, found.failure)
