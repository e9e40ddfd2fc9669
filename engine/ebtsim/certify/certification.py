"""Runs a plan against a live system, in a new market or in one that a stopped run left in the database."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime
from typing import Self

from ebtsim.bus import BusError
from ebtsim.certify import checkpoint, duties
from ebtsim.certify.earlier_runs import last_round, note_round
from ebtsim.certify.generated_case import live_case
from ebtsim.certify.plan import Choices, Plan, make_plan, resumed
from ebtsim.certify.progress import CaseProgress, Progress
from ebtsim.certify.runner import CertificationRunner, NeverHeard
from ebtsim.certify.watcher import Watcher
from ebtsim.files import InputError, Problem
from ebtsim.files.dates import show_moment
from ebtsim.host import Host, MarketRegistry
from ebtsim.host.conduct import EVERYONE, Conduct
from ebtsim.live.hooks import HookError
from ebtsim.live.system import System
from ebtsim.market import Definition, Participant
from ebtsim.reports import Check, Report
from ebtsim.scenario.results import Failure, Verdict
from ebtsim.scenario.schema import DISRUPTION

Planner = Callable[[Choices, Definition, Participant, int], Plan]
"""Makes the plan of one round."""


def planned(
    choices: Choices,
    market: Definition,
    party: Participant,
    markets: MarketRegistry | None,
    planner: Planner = make_plan,
) -> Plan:
    """Plans the round that is asked for, or that is under way in the database, or else the next one."""
    saved = _stored_run(markets, choices.name, party.id) if markets else None
    if markets and saved and choices.round in (None, saved.round):
        stored = markets.get(choices.name).definition
        plan = planner(choices, replace(market, start=stored.start), party, saved.round)
        return resumed(
            plan, stored, {id: (case.accounts, case.stand_ins) for id, case in saved.cases.items()}
        )
    if saved and not saved.finished:
        raise InputError(
            Problem(f"The database has round {saved.round} under way. Finish it, or use another database.")
        )
    last = max(last_round(party.id), choices.earlier.round if choices.earlier else 0)
    return planner(choices, market, party, last + 1 if choices.round is None else choices.round)


def _stored_run(markets: MarketRegistry, name: str, participant: str) -> checkpoint.Saved | None:
    if name not in markets.names():
        return None
    saved = checkpoint.saved_in(markets.get(name))
    if saved is None or saved.participant != participant:
        raise InputError(
            Problem(f'The database has a market "{name}" that is not a certification of {participant}.')
        )
    return saved


def _open_market(plan: Plan, system: System, markets: MarketRegistry) -> Host:
    """A new round replaces the finished one in the database, and keeps the ids that the system has used."""
    name, party, used = plan.choices.name, plan.party.id, []
    saved = _stored_run(markets, name, party)
    if saved and saved.round != plan.round:
        used = checkpoint.used_ids(markets.get(name), party)
        markets.delete(name)
    # The scripted parties' messages are journalled and never queued, so a broker is left with none.
    conduct = Conduct(speed=int(system.real_clock), parties={EVERYONE: "never", party: "live"})
    # The key is fixed, so that the system keeps its login from one round to the next.
    host = markets.open(name, plan.definition, conduct, key="certify")
    if used:
        host.remember(checkpoint.EARLIER_IDS, "\n".join(used)).result()
    return host


class Certification:
    def __init__(
        self, plan: Plan, system: System, markets: MarketRegistry, say: Callable[[str], None]
    ) -> None:
        self.plan, self.system, self.say = plan, system, say
        self.host = _open_market(plan, system, markets)
        self.cases = [live_case(allocation, self.host.definition, system) for allocation in plan.allocations]
        rows = [CaseProgress(case.result.id, case.scenario.title, "running") for case in self.cases]
        self.progress = Progress(plan.title, self.host.now, rows, system.queues(self.host))
        playable = [case for case in self.cases if not case.allocation.failure]
        self.runner = CertificationRunner(self.host, system, playable, Watcher(self.host, self.progress, say))
        self.runner.earlier_ids = set(self.host.settings.get(checkpoint.EARLIER_IDS, "").splitlines())
        self.runner.judges_the_bus = DISRUPTION not in plan.choices.without
        self.was_stopped = False
        self._saved = checkpoint.saved_in(self.host)
        if self._saved:
            self.say(f"Going on with round {self._saved.round}, from {show_moment(self.host.now)}.")
            checkpoint.restore(self.runner, self._saved)
        if markets.database:
            self.runner.on_progress = lambda: checkpoint.save(self.runner, plan.round)
            if not self._saved:
                self.runner.on_progress()

    def run(self, follow_up: Callable[[Self], None] | None = None) -> None:
        """Plays the cases. `follow_up` may play more, once all these have their verdicts."""
        runner = self.runner
        self.say(f"Round {self.plan.round}: {self.plan.size} for {self.plan.title}.")
        self.say("It reads {} and writes to {}.".format(*self.system.queues(self.host)))
        for case in self.cases:
            if case.allocation.failure:
                runner.end(case, case.allocation.failure)
        if self._saved and self._saved.finished:
            self.say("This run was finished. Its report follows. Give the next --round to start another.")
            return
        try:
            runner.connect()
            note_round(self.plan.party.id, self.plan.round)
            runner.examine(runner.cases)
            if follow_up:
                follow_up(self)
            checkpoint.save(runner, self.plan.round, finished=True)
        except NeverHeard:
            self._never_heard()
        except HookError as error:
            self._abandon(Problem(str(error)), "not-run")
        except BusError as error:
            self._abandon(Problem(str(error)), "broken")
        except KeyboardInterrupt:
            self.was_stopped = True
            problem = Problem("The run was stopped before the case was judged.")
            self._abandon(problem, "not-run", keep_done=not runner.audit.is_on)

    @property
    def tested_at(self) -> datetime:
        return self.runner.began

    def checks(self) -> list[Check]:
        return duties.checks(self.plan, self.runner)

    def publish(self, report: Report, html: str) -> None:
        """Makes the console's page agree with the report."""
        for case in self.cases:
            self.runner.watcher.update(case)
        self.progress.report_html = html
        self.progress.verdict = report.verdict

    def _never_heard(self) -> None:
        try:
            causes = self.system.likely_causes(self.host, self.runner.strays, heard=False)
        except BusError as error:
            self._abandon(Problem(str(error)), "broken")
            return
        for case in self.runner.cases:
            case.result.failure = None
        queue = self.system.queue(self.host)
        if queue is None:
            text = "The system never connected, or sent nothing."
        else:
            text = (
                "The system connected, but sent nothing."
                if queue.times_subscribed
                else "The system never connected."
            )
        self._abandon(Problem(text, None, causes), "not-run")

    def _abandon(self, problem: Problem, verdict: Verdict, keep_done: bool = False) -> None:
        """Ends the cases that have no verdict yet. With `keep_done`, one that has done its steps may still pass."""
        runner = self.runner
        runner.watcher.say = lambda _: None  # The report gives the one cause, for all the cases.
        for case in runner.cases:
            is_done = keep_done and case not in runner.needs and case not in runner.unstarted
            if case.result.failure is None and case not in runner.judged:
                failure = self.host.read(case.late_failure) if is_done else Failure(problem, verdict=verdict)
                runner.end(case, failure)
