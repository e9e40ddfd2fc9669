"""Plans a run of generated cases, shrinks its failures, and reports on what it found and reached."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from pathlib import Path
from random import Random

from ebtsim.certify.allocation import Allocation, allocate
from ebtsim.certify.certification import Certification
from ebtsim.certify.explore import findings, reach
from ebtsim.certify.explore.generate import Generator
from ebtsim.certify.explore.scope import Scope
from ebtsim.certify.explore.shrink import MOST_ROUNDS, MOST_SHRUNK, Events, Finding, Outcome, shrink
from ebtsim.certify.explore.story import RIVALS, Setting, Story
from ebtsim.certify.generated_case import GeneratedCase
from ebtsim.certify.plan import Choices, Plan, written_suite
from ebtsim.certify.suite import DryRun, dry_runs, picked
from ebtsim.files import InputError, Problem
from ebtsim.files.dates import iso_time
from ebtsim.files.problems import counted
from ebtsim.journal import Query
from ebtsim.market import Definition, Participant
from ebtsim.reports import Report
from ebtsim.scenario.loader import from_data
from ebtsim.scenario.market_setup import Options, definition_of
from ebtsim.scenario.results import Result

SPARES = 100
"""The spare accounts of each sort that a round has for shrinking."""
MARKET = {"base": "standard", "consumers": [{"alias": "gym", "other_meter_ids": ["G2"]}]}
RETAILER = "alpha", ("bakery", "gym", "laundry", "laundry", "clinic", "flat", "cottage")
ROLES = {
    "MPR": RETAILER,
    "NMPR": RETAILER,
    "EMC": ("emc", ("plant", "refinery", "laundry", "clinic")),
    "DRA": ("flex", ("mill", "coldstore", "bakery")),
    "DMP": ("plant", ("plant",)),
}
"""The party of the standard market that each type of system plays, and the consumers that stories open with."""


class Exploration:
    def __init__(self, count: int, seed: int, save: Path | None) -> None:
        self.count, self.seed, self.save = count, seed, save
        self.stories: dict[str, Story] = {}
        """By the id of the case."""
        self.findings: list[Finding] = []
        self._spares: dict[str, list[Allocation]] = defaultdict(list)
        self._played_again = 0

    def plan(self, choices: Choices, market: Definition, party: Participant, round: int) -> Plan:
        """Accounts follow from the seed alone, so `--prepare` agrees with a run that starts on another day."""
        self._party, self._options = (
            party,
            Options(market.start.isoformat(), market.readings, choices.options.rules),
        )
        self._scope = Scope()
        setting = self._setting(self._options)
        if choices.without:
            self._scope = Scope.of(choices.without, written_suite(party, self._options), setting.definition)
            setting = self._setting(self._options)
        own = setting.definition
        self._openings = [
            alias
            for alias in ROLES[party.type][1]
            if self._scope.has(own.listed[own.account_number(alias)], own)
        ]
        if not self._openings:
            raise InputError(Problem("--without leaves no sort of consumer to generate a case for."))
        accounts = [Random(f"{self.seed} {number}").choice(self._openings) for number in range(self.count)]
        spares = [alias for alias in dict.fromkeys(self._openings) for _ in range(SPARES)]
        blanks = {alias: _blank(setting, alias) for alias in self._openings}
        definition, allocations = allocate(
            [blanks[a] for a in accounts + spares], market, party, round, choices.may_make_up
        )
        for alias, spare in zip(spares, allocations[self.count :], strict=True):
            self._spares[alias] += [] if spare.failure else [spare]

        suite = [
            replace(blanks[alias], id=f"explore/seed-{self.seed}/{number}")
            for number, alias in enumerate(accounts, 1)
        ]
        wanted = picked(suite, choices.cases)
        last = max(index for index, case in enumerate(suite) if case.id in wanted)
        generator, bound_cases = Generator(setting, self.seed), list[Allocation]()
        for index, case in enumerate(suite[: last + 1]):  # A story depends only on those before it.
            self.stories[case.id] = generator.story(index + 1, accounts[index])
            bound_cases += self._bound(self.stories[case.id], case.id, allocations[index], self._options)
        if party.type == "DMP":
            _refuse_past_the_calendar([each.dry_run for each in bound_cases], market)
        chosen = [each for each in bound_cases if each.dry_run.id in wanted]
        # From another start, a story that cannot be used from this one may need its account.
        bound = {account for each in bound_cases if not each.failure for account in each.accounts}
        idle = [each for each in allocations if bound.isdisjoint(each.accounts)]
        return Plan(
            party, round, definition, chosen, suite, [], choices, [], idle, f"the run of seed {self.seed}"
        )

    def shrink(self, run: Certification) -> None:
        failed = [
            Finding(self._as_played(case), case.result.failure, [case.result])
            for case in run.cases
            if isinstance(case, GeneratedCase) and case.result.failure and case.result.verdict == "failed"
        ]
        self.findings = failed
        if failed:
            run.say(f"Shrinking the stories of {counted(len(failed), 'failure')}, on spare accounts.")
            run.runner.watcher.say = lambda _: None
            self.findings = shrink(failed, lambda trials: self._play(run, trials))

    def add_to(self, report: Report, run: Certification) -> None:
        """Adds the findings and what was reached, and saves each finding if that was asked for."""
        reached, cut_short = reach.Reach(), 0
        for case in run.cases:
            assert isinstance(case, GeneratedCase)
            kinds = [found.kind for found in run.host.read(case.transactions)]
            reached.add(
                kinds, filter(None, (entry.state for entry in case.entries)), self._as_played(case).labels
            )
            cut_short += case.is_cut_short
        most = reach.possible(self._setting(self._options), dict.fromkeys(self._openings))
        most.add(reached.kinds, reached.states, ())
        most.pairs |= reached.pairs
        coverage = {
            name: {"reached": len(some), "possible": len(every), "missed": sorted(every - some)}
            for name, some, every in (
                ("kinds", reached.kinds, most.kinds),
                ("states", reached.states, most.states),
                ("pairs", reached.pairs, most.pairs),
            )
        }
        words = {"kinds": "kinds of transaction", "states": "states", "pairs": "pairs of events in turn"}
        report.facts["Seed"] = (
            f"{self.seed}. Give --explore {self.count} --seed {self.seed} for the same cases."
        )
        report.facts["Reached"] = ", ".join(
            f"{each['reached']} of {each['possible']} {words[name]}" for name, each in coverage.items()
        )
        if cut_short:
            report.facts["Cut short"] = (
                f"{counted(cut_short, 'case')}, where the system's own dates or pace led elsewhere"
            )
        if self.findings:
            report.facts["Shrinking"] = (
                f"{counted(self._played_again, 'story')} played again. The budget is {SPARES} spare accounts of each "
                f"sort, and {MOST_ROUNDS} rounds for each of {MOST_SHRUNK} failures."
            ).replace("storys", "stories")
        described = findings.describe(self.findings, report, self.save, self.seed, self._options.rules)
        report.extra["explore"] = {"seed": self.seed, "count": self.count, "cut_short": cut_short}
        report.extra["explore"] |= {"reached": coverage, "findings": described}

    def _setting(self, options: Options) -> Setting:
        scenario = from_data({"market": MARKET, "steps": [{"expect": "nothing"}]}, "explore")
        role = ROLES[self._party.type][0]
        return Setting(MARKET, definition_of(scenario, options), role, self._party.type, self._scope)

    def _bound(self, story: Story, id: str, accounts: Allocation, options: Options) -> Iterator[Allocation]:
        """Rehearses a story, and gives it accounts. One in which the system sends nothing is no case."""
        title = f"{story.script.consumer.name}: {counted(len(story.events), 'event')}"
        for dry_run in dry_runs(self._party.type, from_data(story.scenario(title), id), options):
            yield replace(accounts, dry_run=dry_run, failure=accounts.failure or dry_run.failure)

    def _as_played(self, case: GeneratedCase, story: Story | None = None) -> Story:
        """Returns the case's story, without the events that the case ended before."""
        story = story or self.stories[case.result.id]
        begun = sum(first < case.steps_played for first in story.first_steps)
        return (
            story
            if begun == len(story.events)
            else Story.of(story.setting, story.account, story.events[:begun])
        )

    def _play(self, run: Certification, trials: Sequence[tuple[str, Events]]) -> list[Outcome | None]:
        options = replace(self._options, start=iso_time(run.host.now))
        setting, cases = self._setting(options), list[tuple[Story, GeneratedCase | None] | None]()
        for alias, events in trials:
            story = Story.of(setting, alias, events)
            spare = self._take_spare(run, alias) if story.involves_system else None
            if spare is None:
                cases.append(None if story.involves_system else (story, None))
                continue
            self._played_again += 1
            (allocation,) = self._bound(story, f"explore/shrinking/{self._played_again}", spare, options)
            cases.append(
                (
                    story,
                    None
                    if allocation.failure
                    else GeneratedCase(allocation, run.host.definition, run.system),
                )
            )
        playable = [each[1] for each in cases if each and each[1]]
        if playable:
            run.runner.unstarted |= dict.fromkeys(playable)
            run.runner.examine(playable)
        return [
            each
            and ((self._as_played(each[1], each[0]), each[1].result.failure) if each[1] else (each[0], None))
            for each in cases
        ]

    def _take_spare(self, run: Certification, alias: str) -> Allocation | None:
        """A run that was stopped while it was shrinking has used some already. A DMP has only its own account."""
        while self._spares[alias]:
            spare = self._spares[alias].pop(0)
            if self._party.type == "DMP" or not run.host.entries(Query(account=spare.accounts[0], limit=1)):
                return spare
        return None


def _blank(setting: Setting, alias: str) -> DryRun:
    """Stands in for any story about this consumer, so that it is given an account and all the parties."""
    market, role = setting.definition, setting.definition.participant_id(setting.role)
    scenario = from_data({"market": MARKET, "steps": [{"expect": "nothing"}]}, "a spare for shrinking")
    named = [*map(market.participant_id, ("mssl", "ebs", *RIVALS)), role, market.account_number(alias)]
    return DryRun(
        scenario.id, role, Result(scenario, market, scenario.id), None, list(dict.fromkeys(named)), False
    )


def _refuse_past_the_calendar(suite: Sequence[DryRun], market: Definition) -> None:
    """Half of the calendar is kept for a slow system, and for shrinking."""
    room = (datetime.combine(market.calendar.last_day, market.start.timetz()) - market.start) / 2
    used = sum((case.duration for case in suite), timedelta())
    if used > room:
        most = int(len(suite) * (room / used))
        raise InputError(
            Problem(
                "A DMP's cases take turns on its one account, and these would run past the market's calendar. "
                f"Give --explore about {most} at most, and further seeds in further rounds."
            )
        )
