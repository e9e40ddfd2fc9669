"""Runs a plan against a live system, and reports on it."""

from collections.abc import Callable
from dataclasses import replace

from ebtsim.bus import BusError
from ebtsim.certify import checkpoint
from ebtsim.certify.case import LiveCase
from ebtsim.certify.earlier_runs import last_round, note_round
from ebtsim.certify.final_checks import conclude
from ebtsim.certify.plan import Choices, Plan, make_plan
from ebtsim.certify.progress import CaseProgress, Progress
from ebtsim.certify.runner import CertificationRunner, NeverHeard
from ebtsim.files import InputError, Problem
from ebtsim.files.dates import show_moment
from ebtsim.host import Host, MarketRegistry
from ebtsim.host.conduct import EVERYONE, Conduct
from ebtsim.live.hooks import HookError
from ebtsim.live.system import System
from ebtsim.market import Definition, Participant
from ebtsim.scenario.case import Case
from ebtsim.scenario.results import Failure, Verdict


def planned(choices: Choices, market: Definition, party: Participant, markets: MarketRegistry | None) -> Plan:
    """For the round that is asked for, or is under way in the database, or else comes next."""
    if markets and (saved := _stored_run(markets, choices.name, party.id, choices.round)):
        return make_plan(
            choices, replace(market, start=markets.get(choices.name).definition.start), party, saved.round
        )
    last = max(last_round(party.id), choices.earlier.round if choices.earlier else 0)
    return make_plan(choices, market, party, last + 1 if choices.round is None else choices.round)


def _stored_run(
    markets: MarketRegistry, name: str, participant: str, round: int | None
) -> checkpoint.Saved | None:
    """The run to go on with, if the database has one. Asking for another round ends a finished one."""
    if name not in markets.names():
        return None
    saved = checkpoint.saved_in(markets.get(name))
    if saved is None or saved.participant != participant:
        raise InputError(
            Problem(f'The database has a market "{name}" that is not a certification of {participant}.')
        )
    if round in (None, saved.round):
        return saved
    if not saved.finished:
        raise InputError(
            Problem(f"The database has round {saved.round} under way. Finish it, or use another database.")
        )
    markets.delete(name)
    return None


class Certification:
    def __init__(
        self, plan: Plan, system: System, markets: MarketRegistry, say: Callable[[str], None]
    ) -> None:
        self.plan, self.system, self.say = plan, system, say
        # The scripted parties' messages are journalled and never queued, so a broker is left with none.
        conduct = Conduct(speed=int(system.real_clock), parties={EVERYONE: "never", plan.party.id: "live"})
        self.host: Host = markets.open(plan.choices.name, plan.definition, conduct)
        self.cases = [LiveCase(cast, self.host.definition, plan.party.id) for cast in plan.casts]
        rows = [CaseProgress(case.result.id, case.scenario.title, "running") for case in self.cases]
        self.progress = Progress(plan.title, self.host.now, rows)
        self.runner = CertificationRunner(
            self.host, system, [case for case in self.cases if not case.cast.failure], self._show
        )
        self.runner.seen = 0
        self._saved = checkpoint.saved_in(self.host)
        if self._saved:
            self._resume(self._saved)
        if markets.database:
            self.runner.on_progress = lambda: checkpoint.save(self.runner, plan.round)
            if not self._saved:
                self.runner.on_progress()

    def run(self, by_a_person: bool = False) -> None:
        runner = self.runner
        self.say(f"Round {self.plan.round}: {self.plan.size} for {self.plan.title}.")
        self.say("It reads {} and writes to {}.".format(*self.system.queues(self.host)))
        for case in self.cases:
            if case.cast.failure:
                runner.end(case, case.cast.failure)
        if self._saved and self._saved.finished:
            self.say("This run was finished. Its report follows. Give the next --round to start another.")
            return
        try:
            runner.connect()
            note_round(self.plan.party.id, self.plan.round)
            runner.play([])
            if not (runner.heard or runner.connected):
                raise NeverHeard
            conclude(runner, by_a_person)
            checkpoint.save(runner, self.plan.round, finished=True)
        except NeverHeard:
            self._never_heard()
        except HookError as error:
            self._abandon(Problem(str(error)), "not-run")
        except BusError as error:
            self._abandon(Problem(str(error)), "broken")
        except KeyboardInterrupt:
            problem = Problem("the run was stopped before the case was judged")
            self._abandon(problem, "not-run", keep_done=self.system.inspect is None)

    def _resume(self, saved: checkpoint.Saved) -> None:
        now = {case.result.id: case.cast.accounts for case in self.runner.cases}
        if now != {id: case.accounts for id, case in saved.cases.items()}:
            raise InputError(
                Problem(
                    "The database has a run with other cases or accounts. Give the options that it began with."
                )
            )
        self.say(f"Going on with round {saved.round}, from {show_moment(self.host.now)}.")
        checkpoint.restore(self.runner, saved)

    def _never_heard(self) -> None:
        try:
            causes = self.system.likely_causes(self.host, self.runner.strays, heard=False)
        except BusError as error:
            self._abandon(Problem(str(error)), "broken")
            return
        for case in self.runner.cases:
            case.result.failure = None
        unseen = self.system.after_move or self.system.is_listening(self.host) is None
        text = "the system never connected, or sent nothing" if unseen else "the system never connected"
        self._abandon(Problem(text, None, causes), "not-run")

    def _abandon(self, problem: Problem, verdict: Verdict, keep_done: bool = False) -> None:
        """Unless `keep_done`, a case that has done its steps has not passed, since the run was not concluded."""
        self.say = lambda _: None  # the report gives the one cause, for all the cases
        runner = self.runner
        for case in runner.cases:
            is_done = keep_done and case not in runner.needs and case not in runner.queue
            if case.result.failure is None:
                runner.end(
                    case, self.host.read(case.late_failure) if is_done else Failure(problem, verdict=verdict)
                )

    def _show(self, case: Case, state: str, text: str) -> None:
        self.progress.now = self.host.now
        is_news = self.progress.show(CaseProgress(case.result.id, case.scenario.title, state, text))
        if is_news and state != "running":
            words = {"passed": "done", "waiting": "ask" if case.position.asked else "waiting"}
            line = f"{self.host.now:%a %Y-%m-%d %H:%M}  {words.get(state, state):<8}{case.result.id}"
            self.say(f"{line}: {text}" if text else line)
