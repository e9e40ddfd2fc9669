"""Settles the cases, accounts and market of a certification, before the system is involved."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import timedelta
from pathlib import Path
from typing import cast

from ebtsim.certify.allocation import Allocation, allocate, rebound
from ebtsim.certify.earlier_runs import EarlierRun
from ebtsim.certify.suite import ROLES, DryRun, out_of_scope, picked, suite_for, with_senders_as_roles
from ebtsim.files import InputError, Problem, nearest, shipped
from ebtsim.files.problems import counted, quoted
from ebtsim.market import Definition, Participant
from ebtsim.marketfile import is_table_file, load_definition, market_document, with_consumers
from ebtsim.rulebook.rows import ParticipantType
from ebtsim.scenario.loader import Scenario, find, tagged
from ebtsim.scenario.market_setup import Options, definition_of
from ebtsim.scenario.runner import prepare

ID_DIGITS = 10
SUITES = "certification"
LONGEST_ON_A_REAL_CLOCK = timedelta(days=200)


@dataclass(frozen=True)
class Choices:
    """What the user asks for."""

    participant: str
    paths: Sequence[Path] = ()
    role: str | None = None
    market: str | None = None
    may_make_up: bool = True
    options: Options = field(default_factory=Options)
    cases: Sequence[str] = ()
    without: Sequence[str] = ()
    tags: Sequence[str] = ()
    earlier: EarlierRun | None = None
    only_failed: bool = False
    round: int | None = None
    name: str = "main"
    unable: Mapping[str, str] = field(default_factory=dict)
    """The disruptions that this run has no means for, each with the option that would give them."""
    real_clock: bool = False


@dataclass(frozen=True)
class Plan:
    party: Participant
    round: int
    definition: Definition
    allocations: list[Allocation]
    """The cases to run, each with its accounts."""
    suite: list[DryRun]
    out_of_scope: list[DryRun]
    choices: Choices
    unchecked: list[tuple[DryRun, str]]
    """The cases that this run has no means for, each with the reason. They neither pass nor fail."""
    spares: Sequence[Allocation] = ()
    """Accounts to prepare that no case has yet."""
    origin: str = "the role's suite"

    @property
    def made_up(self) -> int:
        """How many accounts had to be made up."""
        return sum(len(allocation.made_up) for allocation in self.allocations)

    @property
    def source(self) -> str:
        return ", ".join(map(str, self.choices.paths)) or self.origin

    @property
    def size(self) -> str:
        return counted(len(self.allocations), "case")

    @property
    def title(self) -> str:
        return f"{self.party.name} ({self.party.id}) as {self.party.type}"


def market_and_party(choices: Choices) -> tuple[Definition, Participant]:
    """Loads the market, and finds the system in it. With no market file, the standard parties are used."""
    options = choices.options
    table = Path(choices.market) if choices.market and is_table_file(Path(choices.market)) else None
    own_file = None if table else choices.market
    market = load_definition(
        *market_document(own_file or "standard"),
        start=options.start or (None if own_file else "now"),
        readings=options.readings,
        rules=options.rules,
    )
    party = _party(market, choices)
    if own_file is None:
        others = tuple(
            found for found in market.participants if found.type != "DMP" and not _rivals(found, party)
        )
        kept = {party.id, *(found.id for found in others)}
        facilities = tuple(found for found in market.facilities if found.dra in kept)
        market = replace(market, participants=others, facilities=facilities, consumers=())
        market = _with_own_consumers(market, party, table) if table else market
    elif any(_rivals(found, party) for found in market.participants if found.id != party.id):
        raise InputError(Problem(f"{choices.market} already has an EMC, and it is not {party.id}."))
    return replace(market, data=replace(market.data, schedules={})), party


def _with_own_consumers(market: Definition, party: Participant, table: Path) -> Definition:
    """Reads a bare table of consumers. A row that names no supplier or aggregator is the system's own."""
    if all(found.id != party.id for found in market.participants):
        market = replace(market, participants=(*market.participants, party))
    if party.type == "DRA":
        facility = next((found.name for found in market.facilities if found.dra == party.id), "LF-1")
        retailer = next(found.id for found in market.participants if found.type == "MPR")
        return with_consumers(market, table, supplier=retailer, dra=party.id, load_facility=facility)
    market = with_consumers(market, table, supplier="EMC" if party.type == "DMP" else party.id)
    if party.type != "EMC":
        return market
    direct = [
        Participant(each.account, "DMP", each.name) for each in market.consumers if each.supplier == party.id
    ]
    return replace(market, participants=(*market.participants, *direct))


def make_plan(choices: Choices, market: Definition, party: Participant, round: int) -> Plan:
    options = Options(market.start.isoformat(), market.readings, choices.options.rules)
    suite = written_suite(party, options, choices.paths)
    left_out = out_of_scope(suite, choices.without)
    wanted = picked(suite, choices.cases) - {found.id for found in left_out}
    with_tags = {found.id for found in tagged([found.scenario for found in suite], choices.tags)}
    wanted &= {found.id for found in suite if found.scenario.id in with_tags}
    if choices.earlier and choices.only_failed:
        wanted &= choices.earlier.unfinished
    if not wanted:
        raise InputError(Problem("--case, --tag, --without and --failed leave no case to run."))
    # The shipped cases in subfolders come last, so that adding one there leaves the top-level ones their accounts.
    folder = (shipped("scenarios") / SUITES).resolve()
    in_turn = sorted(suite, key=lambda found: folder in found.scenario.path.resolve().parents[2:])
    # With no made-up account that must keep its number, the chosen cases can pick first.
    if not choices.may_make_up:
        in_turn.sort(key=lambda found: found.id not in wanted)
    definition, allocations = allocate(in_turn, market, party, round, choices.may_make_up)
    unchecked = [(found, why) for found in suite if found.id in wanted and (why := _lacking(found, choices))]
    wanted -= {found.id for found, _ in unchecked}
    if not wanted:
        raise InputError(Problem(f"None of these cases can be run. {unchecked[0][1]}"))
    by_id = {found.dry_run.id: found for found in allocations}
    chosen = [by_id[found.id] for found in suite if found.id in wanted]
    return Plan(party, round, definition, chosen, suite, left_out, choices, unchecked)


def written_suite(party: Participant, options: Options, paths: Sequence[Path] = ()) -> list[DryRun]:
    """Rehearses the cases that the party can play, in these files or else in the shipped suite."""
    scenarios = _playable(find(paths or [shipped("scenarios") / SUITES]), party, options)
    return suite_for(party.type, scenarios, options)


def resumed(plan: Plan, stored: Definition, saved: Mapping[str, tuple[list[str], dict[str, str]]]) -> Plan:
    """Keeps to the cases of a stored run, each with its accounts and stand-ins, though the suite may have grown."""
    allocations = {allocation.dry_run.id: allocation for allocation in plan.allocations}
    if any(
        id not in allocations or len(allocations[id].consumers) != len(accounts)
        for id, (accounts, _) in saved.items()
    ):
        raise InputError(
            Problem("The database has a run with other cases. Give the options that it began with.")
        )
    kept = [rebound(allocations[id], stored, *bindings) for id, bindings in saved.items()]
    unplayable = [
        allocation for id, allocation in allocations.items() if allocation.failure and id not in saved
    ]
    return replace(plan, definition=stored, allocations=kept + unplayable)


def _lacking(case: DryRun, choices: Choices) -> str:
    """Says why this run has no means for a case, if it has none."""
    if choices.real_clock and case.duration > LONGEST_ON_A_REAL_CLOCK:
        return f"It takes {case.duration.days} days. Give --clock jump to check it."
    return next((choices.unable[how] for how in case.scenario.disruptions if how in choices.unable), "")


def _playable(scenarios: list[Scenario], party: Participant, options: Options) -> list[Scenario]:
    """Returns the scenarios that have `roles`. If none has, each gets its senders of the party's type as roles."""
    if with_roles := [found for found in scenarios if found.roles]:
        return with_roles
    prepare(scenarios, options)
    return [with_senders_as_roles(found, party, options) for found in scenarios]


def _rivals(other: Participant, party: Participant) -> bool:
    return other.type == party.type == "EMC" and other.id != party.id


def _party(market: Definition, choices: Choices) -> Participant:
    id = market.participant_id(choices.participant)
    role = choices.role.upper() if choices.role else None
    roles = ", ".join(ROLES)
    if role and role not in ROLES:
        raise InputError(Problem(f"--role is one of {roles}, and not {quoted(role)}.{nearest(role, ROLES)}"))
    if not (len(id) == ID_DIGITS and id.isascii() and id.isdigit()):
        aliases = [found.alias for found in market.participants if found.alias]
        raise InputError(
            Problem(f"--as takes ten digits or an alias, and not {quoted(id)}.{nearest(id, aliases)}")
        )
    found = next((found for found in market.participants if found.id == id), None)
    if found is None and not role and choices.market is None:
        found = _in_own_scenarios(id, choices)
    if found is None and not role:
        raise InputError(Problem(f"The market has no participant {id}. Say what it is with --role: {roles}."))
    if found is None:
        return Participant(id, cast(ParticipantType, role), "The system")
    if found.type not in ROLES or role not in (None, found.type) or found.status != "active":
        message = (
            f"In this market {id} is an {found.status} {found.type}, and must be an active {role or roles}."
        )
        raise InputError(Problem(message))
    return found


def _in_own_scenarios(id: str, choices: Choices) -> Participant | None:
    scenarios = find(choices.paths) if choices.paths else []
    parties = (party for each in scenarios for party in definition_of(each, choices.options).participants)
    return next((party._replace(alias=None) for party in parties if party.id == id), None)
