"""`--prepare`: the accounts to load into the system, and a test book for the people who work it."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from ebtsim.certify.allocation import Allocation
from ebtsim.certify.plan import Plan
from ebtsim.files import InputError, Place, Problem
from ebtsim.files.tables import write_table
from ebtsim.live.prompts import CONSUMER_FACTS, facts
from ebtsim.market import Consumer
from ebtsim.reports.html import page
from ebtsim.rulebook.message_types import VERDICT
from ebtsim.scenario.dates import parse_when
from ebtsim.scenario.loader import Scenario
from ebtsim.scenario.names import Names
from ebtsim.scenario.results import Played
from ebtsim.scenario.schema import ActStep, AdvanceStep, Bounds, CheckStep, ExpectStep, RepeatStep, SendStep
from ebtsim.scenario.steps.expecting import NOTHING, PARTY_ATTRIBUTES, shown, subject_of
from ebtsim.scenario.steps.sending import DATE, EXTREMES


def prepare(plan: Plan, path: Path) -> Path:
    """Writes the CSV file, and gives the test book that it writes beside it."""
    book = path.with_suffix(".html")
    if path.suffix.lower() in (".html", ".xlsx", ".yaml", ".yml", ".json"):
        raise InputError(
            Problem("--prepare writes CSV, so give a name such as accounts.csv", Place(str(path)))
        )
    cases: dict[Consumer, list[str]] = {}
    for cast in plan.casts:
        for consumer in () if cast.failure else cast.consumers:
            cases.setdefault(consumer, []).append(cast.rehearsal.id)
    rows = ([*facts(consumer).values(), "; ".join(ids)] for consumer, ids in cases.items())
    write_table(path, [*CONSUMER_FACTS, "case"], rows)
    chapters = [_Chapter(plan, cast) for cast in plan.casts]
    book.write_text(
        page("book.html", plan=plan, chapters=chapters, accounts_file=path.name), encoding="utf-8"
    )
    return book


@dataclass
class _Line:
    step: str
    own: bool = False
    results: list[str] = field(default_factory=list)


class _Chapter:
    """A case in words, from its rehearsal. It gives no date, since the system must work those out."""

    def __init__(self, plan: Plan, cast: Allocation) -> None:
        self.plan, self.cast = plan, cast
        self.scenario: Scenario = cast.rehearsal.scenario
        self.days = cast.rehearsal.duration.days
        self._names = Names(cast.rehearsal.written_for, plan.definition.start, cast.stand_ins)

    @property
    def preconditions(self) -> Iterator[str]:
        for found in self.cast.consumers:
            aggregator = (
                f", aggregated by {self._party(found.dra)} in {found.load_facility}" if found.dra else ""
            )
            number = f" (EBS {found.ebs_account})" if found.ebs_account != found.account else ""
            yield (
                f"Account {found.account}{number}, {found.name}, postcode {found.postcode}: "
                f"{'a home' if found.residential else 'a business'}, {found.status}, {found.meter} meter, "
                f"{found.billing} billing, supplied by {self._party(found.supplier)}{aggregator}."
            )

    @property
    def lines(self) -> list[_Line]:
        lines: list[_Line] = []
        for played in self.cast.rehearsal.result.steps:
            if line := self._line(played):
                lines.append(line)
            elif lines and (result := self._result(played)):
                lines[-1].results.append(result[0].upper() + result[1:])
        return lines

    def _line(self, played: Played) -> _Line | None:
        step, entry = played.step, played.matched
        account = f" for account {self._bound(entry.account)}" if entry and entry.account else ""
        if isinstance(step, SendStep) and entry:
            own = entry.party == self.cast.rehearsal.role
            sender = self._party(self._bound(entry.party))
            others = " and ".join(name for name in step.require if name != DATE)
            limit = _date_limit(step) if own else ""
            if own and others:
                limit += f", with the {others} that the prompt gives"
            return _Line(f"{sender[0].upper()}{sender[1:]} sends {step.send}{account}{limit}.", own)
        if isinstance(step, ActStep) and entry:
            what = self.plan.definition.rulebook.acts[step.act].text.partition(". ")[0].rstrip(".")
            return _Line(f"Off the bus{account}, the {entry.party} {what[0].lower()}{what[1:]}.")
        if isinstance(step, RepeatStep):
            return _Line(f"The {step.repeat} is delivered again.", results=["It has no second effect."])
        if isinstance(step, AdvanceStep):
            return _Line(f"The clock moves to {parse_when(step.advance).in_words}.")
        return None

    def _result(self, played: Played) -> str | None:
        step, entry = played.step, played.matched
        if isinstance(step, ExpectStep) and entry and step.expect != NOTHING:
            verdict = ""
            if entry.type == VERDICT:
                verdict = ": fail" if entry.reasons else ": pass"
            why = f" ({entry.reasons[0].rule}, section {entry.reasons[0].clause})" if entry.reasons else ""
            return f"{self._party(self._bound(entry.party))} gets {entry.type}{verdict}{why}."
        if not isinstance(step, CheckStep):
            return None
        subject = subject_of(step)
        name = (
            f"account {self._names.account(str(step.check[subject]))}"
            if subject == "consumer"
            else f"the {subject}"
        )
        wanted = [
            f"{key.replace('_', ' ')} is {self._value(key, value)}"
            for key, value in step.check.items()
            if key != subject and not key.endswith("date")
        ]
        return f"for {name}, {' and '.join(wanted)}." if wanted else None

    def _value(self, key: str, value: str | list[str] | None) -> str:
        if isinstance(value, str) and value != "none" and key in PARTY_ATTRIBUTES and not value.isdigit():
            return self._party(self._names.party(value))
        return self._bound(shown(value))

    def _bound(self, own: str) -> str:
        return self.cast.stand_ins.get(own, own)

    def _party(self, id: str) -> str:
        names = {found.id: found.name for found in self.plan.definition.participants}
        return "the system" if id == self.plan.party.id else names.get(id, id)


def _date_limit(step: SendStep) -> str:
    wanted = step.require.get(DATE)
    if isinstance(wanted, Bounds) or (wanted and wanted not in EXTREMES):
        return ", on a date within the limits that the prompt gives"
    return f", on the {wanted} date that the rules allow" if wanted else ""
