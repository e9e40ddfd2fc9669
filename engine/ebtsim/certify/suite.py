"""Finds the cases that a live system plays. Each first has a dry run, with every party scripted."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import timedelta

from ebtsim.files import InputError, Problem, nearest
from ebtsim.files.problems import quoted
from ebtsim.host import Host
from ebtsim.market import Consumer, Core, Definition, Participant
from ebtsim.rulebook.message_types import MASS_TRANSFER, TRANSFER
from ebtsim.scenario.case import Case
from ebtsim.scenario.loader import Scenario
from ebtsim.scenario.market_setup import Options, definition_of
from ebtsim.scenario.names import Names
from ebtsim.scenario.results import Failure, Result, Verdict
from ebtsim.scenario.runner import Runner, prepare
from ebtsim.scenario.schema import SendStep
from ebtsim.scenario.steps.sending import DATE, EXTREMES, Part
from ebtsim.wire import Fields

ROLES = ("MPR", "NMPR", "DMP", "EMC", "DRA")


@dataclass(frozen=True)
class DryRun:
    """A scenario and a role, with what a scripted run showed. Its ids are those of the scenario's own market."""

    id: str
    role: str
    result: Result
    failure: Failure | None
    """Why it cannot be used to judge anyone."""
    named: list[str]
    """The parties, accounts and facilities that it touches."""
    spends_role: bool
    """Whether it leaves the role's own account closed or with another supplier."""

    @property
    def scenario(self) -> Scenario:
        return self.result.scenario

    @property
    def written_for(self) -> Definition:
        return self.result.definition

    @property
    def consumers(self) -> list[Consumer]:
        return [found for name in self.named if (found := self.written_for.consumer(name))]

    @property
    def duration(self) -> timedelta:
        return self.result.entries[-1].at - self.written_for.start

    @property
    def rejections(self) -> dict[str, set[str]]:
        """The rules that the role's messages are meant to fail, by type."""
        found: dict[str, set[str]] = {}
        for entry in self.result.entries:
            if entry.kind == "in" and entry.party == self.role:
                found.setdefault(entry.type, set()).update(reason.rule for reason in entry.reasons)
        for rules in found.values():
            if "termination-in-time" in rules:  # A slow batch may send it only after the date itself.
                rules.add("transaction-pending")
        transfers = found.get(TRANSFER, set()) | found.get(MASS_TRANSFER, set())  # it may send either
        return found | {MASS_TRANSFER: transfers}


def suite_for(type: str, scenarios: Iterable[Scenario], options: Options) -> list[DryRun]:
    playable = list(scenarios)
    for scenario in playable:
        for key in ("start", "readings"):
            if getattr(scenario.file, key):
                message = f"a case shares its market with others, so it cannot fix its {key}"
                raise scenario.document.error((key,), message, key=True)
    prepare(playable, options)
    suite = [found for scenario in playable for found in dry_runs(type, scenario, options)]
    if not suite:
        raise InputError(
            Problem(f"None of these scenarios has a role that a system of the type {type} can play.")
        )
    return sorted(suite, key=lambda found: (found.spends_role, bool(found.scenario.disruptions)))


def with_senders_as_roles(scenario: Scenario, party: Participant, options: Options) -> Scenario:
    """Gives a scenario its roles: the party itself if it is a sender there, or else each sender of its type."""
    definition = definition_of(scenario, options)
    names = Names(definition, definition.start)
    senders = {names.party(step.sender): step.sender for step in scenario.steps if isinstance(step, SendStep)}
    alike = [
        found.id for found in definition.participants if found.type == party.type and found.id in senders
    ]
    roles = [senders[id] for id in ([party.id] if party.id in alike else alike)]
    return replace(scenario, file=scenario.file.model_copy(update={"roles": roles}))


def matches(pattern: str, case_id: str) -> bool:
    """Whether a pattern fits a case's id or its end, with or without the row and role. Only * is special."""
    wanted = ".*".join(map(re.escape, pattern.split("*")))
    return bool(re.fullmatch(rf"(.*/)?{wanted}(\[.*\])?(@.*)?", case_id))


def picked(suite: list[DryRun], patterns: Iterable[str]) -> set[str]:
    ids = [found.id for found in suite]
    chosen = {pattern: {id for id in ids if matches(pattern, id)} for pattern in patterns}
    for pattern, found in chosen.items():
        if not found:
            raise InputError(
                Problem(f"--case {quoted(pattern)} fits no case of this role.{nearest(pattern, ids)}")
            )
    return set().union(*chosen.values()) if chosen else set(ids)


def out_of_scope(suite: list[DryRun], words: Iterable[str]) -> list[DryRun]:
    known = sorted({word for found in suite for word in found.scenario.file.scope})
    for word in words:
        if word not in known:
            choices = f"This role's scopes are {', '.join(known)}." if known else "This role has no scopes."
            raise InputError(
                Problem(f"--without {quoted(word)} fits no case.{nearest(word, known)} {choices}")
            )
    return [found for found in suite if set(words).intersection(found.scenario.file.scope)]


class _Rehearsed(Case):
    def draft(self, core: Core, step: SendStep) -> tuple[Fields, list[Part]]:
        """Works out an earliest or latest date afresh, since the written one holds only under the default readings."""
        if step.require.get(DATE) in tuple(EXTREMES):
            values = {name: value for name, value in step.values.items() if name != DATE}
            step = step.model_copy(update={"values": values})
        return super().draft(core, step)


def dry_runs(type: str, scenario: Scenario, options: Options) -> Iterator[DryRun]:
    """Plays a scenario with every party scripted, and yields it for each role that a system of this type can play."""
    definition = definition_of(scenario, options)
    names = Names(definition, definition.start)
    types: dict[str, str] = defaultdict(str, {found.id: found.type for found in definition.participants})
    # A system that does nothing must pass nothing, so a role that only listens is no case.
    senders = {
        names.party(step.sender) for step in scenario.steps if isinstance(step, SendStep) and not step.body
    }
    roles = {
        word: party
        for word, widened in scenario.roles.items()
        if (party := names.party(word)) in senders and type in (widened or [types[party]])
    }
    if not roles:
        return
    case = _Rehearsed(scenario, definition, names)
    with Host(definition) as host:
        Runner(host, alone=True).play([case])
        spent = host.read(lambda core: [party for party in roles.values() if _is_spent(core, party)])
        facilities = host.read(_facilities_asked_for)
    touched = [name for entry in case.entries for name in (entry.party, entry.account)]
    named = list(dict.fromkeys(name for name in (*names.used, *touched, *facilities) if name))
    for word, party in roles.items():
        id = f"{scenario.id}@{word}" if len(roles) > 1 else scenario.id
        yield DryRun(id, party, case.result, _unusable(case), named, party in spent)


def _facilities_asked_for(core: Core) -> list[str]:
    return [found.details.get("LoadFacility", "") for found in core.transactions.values()]


def _is_spent(core: Core, party: str) -> bool:
    before, after = core.definition.consumer(party), core.consumer(party)
    return bool(before and after and (before.status, before.supplier) != (after.status, after.supplier))


def _unusable(case: Case) -> Failure | None:
    """Says why a case that failed its dry run cannot be used. A message that is left over at the end is no reason."""
    failure = case.result.failure
    if failure is None or case.position.step == len(case.scenario.steps):
        return None
    text = f"The case does not hold under these rules and readings, even when scripted. {failure.problem.message}"
    verdict: Verdict = "broken" if failure.verdict == "broken" else "not-run"
    return Failure(Problem(text, failure.problem.place, failure.problem.detail), verdict=verdict)
