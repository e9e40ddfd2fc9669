"""Runs a plan against a live system, and reports on it."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import timedelta

from ebtsim.bus import BusError
from ebtsim.certify import checkpoint
from ebtsim.certify.case import LiveCase
from ebtsim.certify.earlier_runs import EarlierRun, Waiver, last_round, note_round, waive
from ebtsim.certify.final_checks import conclude
from ebtsim.certify.plan import Choices, Plan, make_plan
from ebtsim.certify.progress import CaseProgress, Progress
from ebtsim.certify.runner import CertificationRunner, NeverHeard
from ebtsim.files import InputError, Problem
from ebtsim.files.dates import show_moment
from ebtsim.host import Host, MarketRegistry
from ebtsim.host.conduct import EVERYONE, Conduct
from ebtsim.journal import Entry
from ebtsim.live.hooks import HookError
from ebtsim.live.system import System
from ebtsim.market import Definition, Participant
from ebtsim.reports import Report
from ebtsim.scenario.case import Case
from ebtsim.scenario.results import Failure, Verdict

STRAYS_SHOWN = 50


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
        self.examiner = CertificationRunner(
            self.host, system, [case for case in self.cases if not case.cast.failure], self._show
        )
        self.examiner.seen = 0
        self._saved = checkpoint.saved_in(self.host)
        if self._saved:
            self._resume(self._saved)
        if markets.database:
            self.examiner.on_progress = lambda: checkpoint.save(self.examiner, plan.round)
            if not self._saved:
                self.examiner.on_progress()

    def run(self, by_a_person: bool = False) -> None:
        examiner = self.examiner
        self.say(f"Round {self.plan.round}: {self.plan.size} for {self.plan.title}.")
        self.say("It reads {} and writes to {}.".format(*self.system.queues(self.host)))
        for case in self.cases:
            if case.cast.failure:
                examiner.end(case, case.cast.failure)
        if self._saved and self._saved.finished:
            self.say("This run was finished. Its report follows. Give the next --round to start another.")
            return
        try:
            examiner.connect()
            note_round(self.plan.party.id, self.plan.round)
            examiner.play([])
            if not (examiner.heard or examiner.connected):
                raise NeverHeard
            conclude(examiner, by_a_person)
            checkpoint.save(examiner, self.plan.round, finished=True)
        except NeverHeard:
            self._never_heard()
        except HookError as error:
            self._abandon(Problem(str(error)), "not-run")
        except BusError as error:
            self._abandon(Problem(str(error)), "broken")
        except KeyboardInterrupt:
            problem = Problem("the run was stopped before the case was judged")
            self._abandon(problem, "not-run", keep_done=self.system.inspect is None)

    def report(self, waivers: Sequence[Waiver], earlier: EarlierRun | None) -> Report:
        plan, system, results = self.plan, self.system, [case.result for case in self.cases]
        for result in results:  # that a scripted party was let miss a deadline would only mislead
            result.entries = [
                e for e in result.entries if e.type != "missed-deadline" or e.party == plan.party.id
            ]
        rulebook = self.host.definition.rulebook
        next_start = self.host.now.replace(microsecond=0) + timedelta(seconds=1)
        used, needless = waive(results, waivers, [found.id for found in plan.suite])
        left_out = [f"{found.scenario.title} ({found.id})" for found in plan.out_of_scope]
        strays = [_stray(entry) for entry in self.examiner.strays if entry.kind == "in"]
        inspected = system.inspect is not None and plan.party.type != "DMP"
        changes = (list(earlier.changes(results, rulebook.digest)) or ["Nothing."]) if earlier else None
        jumping = "jumping, with nightly batches" if system.after_move else "jumping"
        remarks = {
            "Changed since the earlier run": changes or [],
            "Waived": used,
            "Waivers that are no longer needed": needless,
            "Outside the declared scope, and not tested": left_out,
            "Messages that belong to no case, reported and not judged": strays[:STRAYS_SHOWN],
        }
        facts = {
            "Cases": f"{len(results)} of the {len(plan.suite)} in {plan.source}",
            "Scope": f"Without {', '.join(plan.choices.without)}"
            if plan.choices.without
            else "No limits declared",
            "Round": str(plan.round),
            "Market time": f"{show_moment(self.host.definition.start)} to {show_moment(self.host.now)}",
            "Clock": "real" if system.real_clock else jumping,
            "The system's own records": "Compared with the MSSL's, for each case that had otherwise passed"
            if inspected
            else "Not checked: the bus cannot show whom a system believes that it supplies",
        }
        details = {
            "participant": plan.party.id,
            "role": plan.party.type,
            "round": plan.round,
            "start": self.host.definition.start.isoformat(),
            "next_start": next_start.isoformat(),
            "inspected": inspected,
            "without": list(plan.choices.without),
            "out_of_scope": [found.id for found in plan.out_of_scope],
            "needless_waivers": needless,
            "changes": changes,
            "strays": strays,
        }
        if self.examiner.heard:
            facts["To run again"] = f"--round {plan.round + 1} --start {next_start:%Y-%m-%dT%H:%M:%S}"
        remarks = {heading: lines for heading, lines in remarks.items() if lines}
        return Report(f"Test of {plan.title}", results, rulebook, facts, remarks, {"certification": details})

    def _resume(self, saved: checkpoint.Saved) -> None:
        now = {case.result.id: case.cast.accounts for case in self.examiner.cases}
        if now != {id: case.accounts for id, case in saved.cases.items()}:
            raise InputError(
                Problem(
                    "The database has a run with other cases or accounts. Give the options that it began with."
                )
            )
        self.say(f"Going on with round {saved.round}, from {show_moment(self.host.now)}.")
        checkpoint.restore(self.examiner, saved)

    def _never_heard(self) -> None:
        try:
            causes = self.system.likely_causes(self.host, self.examiner.strays, heard=False)
        except BusError as error:
            self._abandon(Problem(str(error)), "broken")
            return
        for case in self.examiner.cases:
            case.result.failure = None
        unseen = self.system.after_move or self.system.is_listening(self.host) is None
        text = "the system never connected, or sent nothing" if unseen else "the system never connected"
        self._abandon(Problem(text, None, causes), "not-run")

    def _abandon(self, problem: Problem, verdict: Verdict, keep_done: bool = False) -> None:
        """Unless `keep_done`, a case that has done its steps has not passed, since the run was not concluded."""
        self.say = lambda _: None  # the report gives the one cause, for all the cases
        examiner = self.examiner
        for case in examiner.cases:
            is_done = keep_done and case not in examiner.needs and case not in examiner.queue
            if case.result.failure is None:
                examiner.end(
                    case, self.host.read(case.late_failure) if is_done else Failure(problem, verdict=verdict)
                )

    def _show(self, case: Case, state: str, text: str) -> None:
        self.progress.now = self.host.now
        is_news = self.progress.show(CaseProgress(case.result.id, case.scenario.title, state, text))
        if is_news and state != "running":
            words = {"passed": "done", "waiting": "ask" if case.position.asked else "waiting"}
            line = f"{self.host.now:%a %Y-%m-%d %H:%M}  {words.get(state, state):<8}{case.result.id}"
            self.say(f"{line}: {text}" if text else line)


def _stray(entry: Entry) -> str:
    why = f" {entry.reasons[0]}" if entry.reasons else ""
    what = entry.type or "A message with no X-JMS-TYPE"
    return f"{what} from {entry.party or 'no sender'}, under {entry.transaction_id or 'no id'}.{why}"
