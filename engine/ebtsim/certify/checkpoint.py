"""Stores a run's progress with its market, so that it can go on after a stop."""

from dataclasses import dataclass, field
from datetime import datetime

from pydantic import TypeAdapter

from ebtsim.certify.runner import CertificationRunner
from ebtsim.host import Host
from ebtsim.journal import Query
from ebtsim.scenario.case import Position
from ebtsim.scenario.results import Failure

KEY = "certification"
EARLIER_IDS = "certification-earlier-ids"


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
    stand_ins: dict[str, str] = field(default_factory=dict)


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
    compared: dict[str, int] = field(default_factory=dict)
    tested_at: datetime | None = None


_FORM = TypeAdapter(Saved)


def saved_in(host: Host) -> Saved | None:
    text = host.settings.get(KEY)
    return _FORM.validate_json(text) if text else None


def used_ids(host: Host, participant: str) -> list[str]:
    """Returns the transaction ids that the system has used in this market's round, and in those before it."""
    own = host.read(
        lambda core: [id for id, found in core.transactions.items() if found.sender == participant]
    )
    return [*host.settings.get(EARLIER_IDS, "").splitlines(), *own]


def save(runner: CertificationRunner, round: int, finished: bool = False) -> None:
    host = runner.host
    cases = {
        case.result.id: SavedCase(
            case.allocation.accounts,
            None if case in runner.unstarted else case.names.start,
            case not in runner.unstarted and case not in runner.needs,
            case.position,
            case.names.transactions,
            [entry.number for entry in case.entries],
            case.result.failure,
            case.result.notes,
            case.allocation.stand_ins,
        )
        for case in runner.cases
    }
    strays = [entry.number for entry in runner.strays]
    last = host.entry(runner.seen)
    now = last.at if last else host.definition.start
    party, compared = runner.system.party.id, dict(runner.audit.compared)
    saved = Saved(
        party, round, now, runner.seen, runner.heard, strays, cases, finished, compared, runner.began
    )
    if (text := _FORM.dump_json(saved).decode()) != host.settings.get(KEY):
        host.remember(KEY, text).result()


def restore(runner: CertificationRunner, saved: Saved) -> None:
    host = runner.host
    journal = {entry.number: entry for entry in host.each_entry(Query(before=saved.seen + 1, bodies=True))}
    runner.seen, runner.heard, runner.scripted_up_to = saved.seen, saved.heard, host.last_number
    runner.strays = [journal[number] for number in saved.strays]
    runner.began = saved.tested_at or runner.began
    runner.audit.compared.update(saved.compared)
    for entry in journal.values():
        runner.audit.note(entry)
        if (entry.kind, entry.party) == ("in", saved.participant):
            runner.recovery.is_resend(entry)
    runner.recovery.has_disrupted = True  # The stop cut the system's connection.
    if runner.system.real_clock:
        runner.stopped = saved.now, host.read(lambda core: core.now)
    for case in runner.cases:
        found = saved.cases[case.result.id]
        if found.started is not None:
            runner.seat(case)
            case.position, case.result.notes = found.position, found.notes
            case.names.transactions, case.names.start = found.transactions, found.started
            for number in found.entries:
                runner.give(journal[number], case)
        if found.ended or found.failure:
            runner.end(case, found.failure)
