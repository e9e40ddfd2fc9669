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


def save(runner: CertificationRunner, round: int, finished: bool = False) -> None:
    host = runner.host
    cases = {
        case.result.id: SavedCase(
            case.cast.accounts,
            None if case in runner.queue else case.names.start,
            case not in runner.queue and case not in runner.needs,
            case.position,
            case.names.transactions,
            [entry.number for entry in case.entries],
            case.result.failure,
            case.result.notes,
        )
        for case in runner.cases
    }
    strays = [entry.number for entry in runner.strays]
    last = host.entry(runner.seen)
    now = last.at if last else host.definition.start
    saved = Saved(runner.system.party.id, round, now, runner.seen, runner.heard, strays, cases, finished)
    if (text := _FORM.dump_json(saved).decode()) != host.settings.get(KEY):
        host.remember(KEY, text).result()


def restore(runner: CertificationRunner, saved: Saved) -> None:
    host = runner.host
    journal = {entry.number: entry for entry in host.entries(Query(before=saved.seen + 1, bodies=True))}
    runner.seen, runner.heard, runner.scripted_up_to = saved.seen, saved.heard, host.last_number
    runner.strays = [journal[number] for number in saved.strays]
    if runner.system.real_clock:
        runner.stopped = saved.now, host.read(lambda core: core.now)
    for case in runner.cases:
        found = saved.cases[case.result.id]
        if found.started is None:
            continue
        runner.seat(case)
        case.position, case.result.notes = found.position, found.notes
        case.names.transactions, case.names.start = found.transactions, found.started
        for number in found.entries:
            runner.give(journal[number], case)
        if found.ended:
            runner.end(case, found.failure)
