"""Plays cases against a live system: prompts it, waits for it, looks at its books, and gives up on it."""

from collections.abc import Callable, Collection, Iterator, Sequence
from datetime import datetime
from itertools import groupby

from ebtsim.bus import Outgoing
from ebtsim.certify.allocation import has_changed, tidying_acts
from ebtsim.certify.audit import Audit
from ebtsim.certify.case import LiveCase
from ebtsim.certify.hints import explained
from ebtsim.certify.pace import POLL_SECONDS, Pace
from ebtsim.certify.recovery import RESTART, Recovery, SystemDown, forgotten
from ebtsim.certify.second_look import confirmed_findings
from ebtsim.certify.watcher import Watcher
from ebtsim.files import SINGAPORE, Problem
from ebtsim.files.dates import show_moment
from ebtsim.host import Host
from ebtsim.journal import Entry
from ebtsim.live import verdicts
from ebtsim.live.delivery import restyled
from ebtsim.live.hooks import HookError
from ebtsim.live.system import BUSINESS_DAYS_TO_ACT, System
from ebtsim.live.verdicts import Awaiting, Disruption, Look, Quiet
from ebtsim.market import Act, Core, Receive
from ebtsim.rulebook.message_types import MASS_TRANSFER, VERDICT
from ebtsim.scenario.case import Case, Need, Submit, Until
from ebtsim.scenario.results import Failure
from ebtsim.scenario.runner import ACCOUNT_NUMBER, Runner
from ebtsim.wire import Codec

REAL_POLL_SECONDS = 1.0


class NeverHeard(Exception):
    """Nothing shows that the system is there at all."""


class CertificationRunner(Runner):
    def __init__(self, host: Host, system: System, cases: list[LiveCase], watcher: Watcher) -> None:
        super().__init__(host)
        self.system, self.cases, self.watcher = system, cases, watcher
        self.recovery = Recovery(host, system)
        self.pace = Pace(host, system, self.recovery, self.catch_up)
        self.audit = Audit(host, system, watcher.ask)
        self.unstarted = dict.fromkeys(cases)
        self.heard = self.connected = False
        self.on_progress: Callable[[], None] = lambda: None
        self.scripted_up_to = 0
        """Inputs up to this entry may be the scripted parties', from before a stop."""
        self.stopped: tuple[datetime, datetime] | None = None
        """On a real clock, the market's time when ebtsim was stopped and when it went on."""
        self.earlier_ids: Collection[str] = ()
        """The transaction ids that the system used in earlier rounds."""
        self.judges_the_bus = False
        self.judged: set[Case] = set()
        """The cases whose books have had their last look."""
        self.began = datetime.now(SINGAPORE).replace(microsecond=0)
        """The real time at which the run began."""
        self.seen = 0
        self._queue: list[LiveCase] = []
        self._restarted: LiveCase | None = None
        self._resends: set[int] = set()
        self._acting: Case | None = None
        self._last_verdict: list[Entry] = []
        self._since: dict[Case, tuple[object, float]] = {}
        self._answered = system.timer()
        host.restyle, host.ahead_of = self._restyle, self._crossing

    # The run

    def connect(self) -> None:
        """Waits for the system to subscribe, where that can be seen. One that works in batches need not yet."""
        system = self.system
        system.set_clock(self.host.now)

        def has_come() -> bool:
            queue = system.queue(self.host)
            self.connected = bool(queue and queue.times_subscribed)
            return self.connected or queue is None or system.after_move is not None

        if not system.wait_until(has_come, system.timeout_seconds):
            raise NeverHeard
        self.pace.tell_time(self.host.now)

    def examine(self, cases: Sequence[LiveCase]) -> None:
        """Plays cases to their verdicts. Those that disrupt the system come after the others, one at a time."""
        stages = [list(stage) for _, stage in groupby(cases, _stage)]
        begun = [index for index, stage in enumerate(stages) if any(c not in self.unstarted for c in stage)]
        for stage in stages[max(begun, default=0) :]:
            try:
                self._play_stage(stage, waits_for_quiet=stage is stages[0] or stage is stages[-1])
            except SystemDown as down:
                self._stop(cases, down.failure, stage)
                return
        self._judge_late_messages(cases)

    def _play_stage(self, stage: list[LiveCase], waits_for_quiet: bool) -> None:
        self._queue = [case for case in stage if case in self.unstarted]
        self.play([])
        if not (self.heard or self.connected):
            raise NeverHeard
        self.recovery.disarm()
        self.recovery.await_return()
        if lost := self.recovery.lost_message():
            self.end(stage[0], lost)
        if waits_for_quiet:
            self.pace.let_finish()
        self.audit.close(stage)
        self.play([])
        if RESTART in stage[0].disruptions_so_far and stage[0].result.failure is None:
            self._restarted = stage[0]
            self.audit.close([case for case in self.cases if case in self.judged])
            self.play([])
        passed = [case for case in stage if case.result.failure is None]
        if passed and self.judges_the_bus and self.system.queue(self.host):
            self.judges_the_bus = False
            self.audit.compared["bus"] += 1
            if failure := self.recovery.unacknowledged():
                self.end(passed[0], failure)
        self._judge_late_messages(stage)
        self.judged.update(stage)

    def _judge_late_messages(self, cases: Sequence[LiveCase]) -> None:
        """A case that has done its steps may still fail, as when its last notice is acknowledged twice."""
        for case in cases:
            if case.result.failure is None and (failure := self.host.read(case.late_failure)):
                self.end(case, failure)

    def _stop(self, cases: Sequence[LiveCase], failure: Failure, stage: list[LiveCase]) -> None:
        problem = Problem(f"The system did not come back after the case {stage[0].result.id}.")
        for case in cases:
            if case.result.failure is None and (case in stage or case in self.unstarted):
                self.end(case, failure if case in stage else Failure(problem, verdict="not-run"))

    def is_under_way(self) -> bool:
        """Starts the cases that can start. Those that share a DMP's account take turns."""
        while self._queue:
            before = {self.by_account.get(account) for account in self._queue[0].allocation.accounts} - {None}
            if before.intersection(self.needs):
                break
            self._start(self._queue.pop(0), next(iter(before), None))
        return bool(self.needs) or self.audit.next_look() is not None

    def seat(self, case: LiveCase) -> None:
        """Counts a case as under way, and gives it its accounts."""
        del self.unstarted[case]
        self.needs[case] = None
        for consumer in case.allocation.consumers:
            self.by_account |= {consumer.ebs_account: case, consumer.account: case}

    def _start(self, case: LiveCase, before: Case | None) -> None:
        consumers = case.allocation.consumers
        if before:
            for act in self.host.read(lambda core: list(tidying_acts(core, consumers))):
                self.submit(before, Submit(act))
        self.seat(case)
        case.names.start = self.host.now
        if before and self.host.read(lambda core: any(has_changed(core, found) for found in consumers)):
            text = "An earlier case has closed or moved this one's account. Run it alone, with --case."
            self.end(case, Failure(Problem(text), verdict="not-run"))

    def end(self, case: Case, failure: Failure | None) -> None:
        assert isinstance(case, LiveCase)
        if failure:
            failure = self.recovery.lost_message() or explained(case, self._excused(case, failure))
        super().end(case, failure)
        self.watcher.ended(case)

    # Waiting

    def asked(self, case: Case, need: Need) -> None:
        super().asked(case, need)
        if not isinstance(need, Awaiting):
            self.watcher.running(case)
            return
        told, asked = need.prompt or (None, None)
        is_new = asked is not None and case.position.asked is None
        case.position.asked = case.position.asked or asked
        self.watcher.waiting(case, told["text"] if told else f"Waiting for {need.what}.")
        if told and is_new:
            self._trigger(case, told)
        waiting_for = (case.position.step, need.what)
        if case not in self._since or self._since[case][0] != waiting_for:
            self._since[case] = waiting_for, self.system.timer()

    def idle(self) -> None:
        """No case can go on by itself, so this serves what they need, waits for the system, or moves the clock."""
        self.on_progress()
        self.recovery.await_return()
        system, pace = self.system, self.pace
        awaiting = {case: need for case, need in self.needs.items() if isinstance(need, Awaiting)}
        if self._serve() or self._look():
            return
        targets = [need.moment for need in self.needs.values() if isinstance(need, Until)]
        next_look = self.audit.next_look()
        if system.real_clock or (awaiting and not system.after_move):
            if not self.catch_up(REAL_POLL_SECONDS if system.real_clock else POLL_SECONDS):
                self._time_out(awaiting)
        elif awaiting:
            if not pace.wait_for_quiet() and not self._overdue(awaiting):
                pace.pass_time([*targets, next_look], until_night=True)
        elif targets or next_look:
            # A batch must have read its messages before its books can be judged.
            has_news = bool(system.after_move and next_look) and not pace.has_batched(self._last_verdict)
            pace.pass_time([*targets, next_look], until_night=has_news)
        else:
            self.catch_up(POLL_SECONDS)

    def _serve(self) -> bool:
        """Serves the steps that need quiet, a look at the books or a disruption. Returns whether there were any."""
        wanted = {c: need for c, need in self.needs.items() if isinstance(need, Quiet | Look | Disruption)}
        if any(isinstance(need, Quiet) for need in wanted.values()):
            self.pace.stir()
            self.pace.wait_for_quiet()
        for case, need in wanted.items():
            assert isinstance(case, LiveCase)
            if isinstance(need, Look) and self.audit.is_on:
                self.audit.look_at_check(case, need.account)
            case.position.quiet_at_step = case.position.step
            if isinstance(need, Disruption):
                self.recovery.disrupt(need.how)
                self._answered = self.system.timer()
            if case in self.needs:
                self.needs[case] = None
        self._look()
        return bool(wanted)

    def _look(self) -> bool:
        """Looks at the books of the cases that are due, and returns whether any was."""
        first = self.audit.next_look()
        if first is None or first > self.host.now:
            return False
        for case, finding in confirmed_findings(self.audit, self.pace).items():
            if self._restarted and case in self.judged:  # Its books were right before the restart.
                if self._restarted.result.failure is None:
                    self.end(self._restarted, forgotten(self.audit.failure(None, finding), case.result.id))
            elif case.result.failure is None:  # What the system sent wrongly says more than what came of it.
                self.end(case, self.host.read(case.late_failure) or self.audit.failure(case, finding))
        self._answered = self.system.timer()
        return True

    def _trigger(self, case: Case, told: dict[str, object]) -> None:
        self.pace.stir()
        if self.system.trigger:
            if any(entry.party == self.system.party.id for entry in case.entries):
                self.system.let_read(self.host)
            self.recovery.await_return()
            try:
                self.system.trigger(self.system.event("trigger", self.host.now, case=case.result.id, **told))
            except HookError as error:
                if not self.recovery.is_cut:  # The system may report a send that it is unsure of.
                    self.end(case, Failure(Problem(str(error)), verdict="not-run"))
            self.pace.stir()
            self._answered = self.system.timer()
        self.on_progress()

    def _time_out(self, awaiting: dict[Case, Awaiting]) -> None:
        """A person works through the prompts one by one, so each valid message starts the wait again."""
        limit = self.system.timeout_seconds
        for case, need in awaiting.items():
            left = max(self._since[case][1], self._answered) + limit - self.system.timer()
            self.watcher.time_left(case, left)
            if left < 0:
                self._give_up(case, need, f"did not come in {limit:g} s")

    def _overdue(self, awaiting: dict[Case, Awaiting]) -> bool:
        """Gives up on prompts that a batch has had time for. What is owed has a deadline that the case watches."""
        before = len(self.needs)
        for case, need in awaiting.items():
            asked = case.position.asked
            if asked and self.host.now >= self.pace.next_business_night(asked.at, BUSINESS_DAYS_TO_ACT):
                self._give_up(case, need, f"had not come by {show_moment(self.host.now)}")
        return len(self.needs) < before

    def _give_up(self, case: Case, need: Awaiting, how: str) -> None:
        causes = self.system.likely_causes(self.host, self.strays, self.heard)
        if not (self.heard or self.connected):
            raise NeverHeard
        self.end(case, need.failure(how, causes))

    def _excused(self, case: Case, failure: Failure) -> Failure:
        """Puts a missed deadline down to ebtsim's own stop, where that explains it."""
        if failure.rule not in ("acknowledge", "give-new-date"):
            return failure
        if self.stopped:  # A real clock runs on, and the system cannot answer a market that is away.
            start, end = self.stopped
            missed = (found for about in self.host.read(case.transactions) for found in about.missed)
            if any(start <= found.deadline <= end for found in missed):
                return Failure(Problem("A deadline passed while ebtsim was stopped."), verdict="broken")
        return failure

    # Whose a message is

    def submit(self, case: Case, need: Submit) -> Entry:
        self._acting = case
        try:
            return super().submit(case, need)
        finally:
            self._acting = None

    def hand_over(self, entry: Entry) -> None:
        own = entry.party == self.system.party.id
        self.audit.note(entry)
        if own and entry.kind in ("in", "out"):
            self.pace.stir()
        if own and entry.kind == "in" and self.recovery.is_resend(entry):
            self._resends.add(entry.number)
        if entry.cause in self._resends:
            return
        if own and entry.type == VERDICT:
            self._last_verdict = [entry]
        if entry.kind != "in" or entry.number in self.by_cause:
            super().hand_over(entry)
        elif own:
            self.heard = True
            if entry.reasons:
                self.watcher.rejected(entry)
            else:
                self._answered = self.system.timer()
            self._hand_over_own(entry)
        elif entry.number <= self.scripted_up_to:
            super().hand_over(entry)
        else:  # It came on another party's queue, so no step of the script must take it for its own.
            self.strays.append(entry)

    def give(self, entry: Entry, case: Case) -> None:
        super().give(entry, case)
        assert isinstance(case, LiveCase)
        if entry.party == case.party:
            self.audit.note_change(case)
            is_passed = entry.type == VERDICT and not entry.reasons
            if is_passed and entry.transaction_id in self.earlier_ids and case.result.failure is None:
                self.end(case, verdicts.reused_id(self.host.definition.rulebook, entry.transaction_id))

    def owner(self, entry: Entry) -> Case | None:
        """A request with no account, such as prices, is for a case that asked for one like it."""
        found = super().owner(entry)
        if found or entry.kind != "in" or entry.account:
            return found
        asking = {
            case: need.prompt[0]["require"]
            for case, need in self.needs.items()
            if isinstance(need, Awaiting) and need.prompt and need.prompt[0]["type"] == entry.type
            if not (need.prompt[0]["account"] or need.prompt[0]["items"] or any(case.untaken("in")))
        }
        if not asking:
            return None
        fields = Codec.of(self.host.definition.rulebook).parse(entry.type, entry.body).fields
        return max(
            asking, key=lambda case: all(fields.get(name) == text for name, text in asking[case].items())
        )

    def _hand_over_own(self, entry: Entry) -> None:
        """A mass transfer may gather several cases' requests. Each then sees it, and the answers to its own."""
        numbers = ACCOUNT_NUMBER.findall(entry.body) if entry.type == MASS_TRANSFER else []
        cases = dict.fromkeys(self.by_account[number] for number in numbers if number in self.by_account)
        if len(cases) < 2:
            super().hand_over(entry)
            return
        self.by_cause[entry.number] = None
        for case in cases:
            self.give(entry, case)

    def _crossing(self, core: Core, message: Receive) -> Iterator[Act]:
        """Yields the acts that have waited for this request. It runs on the market's thread."""
        body = message.body if isinstance(message.body, str) else message.body.decode(errors="replace")
        for number in ACCOUNT_NUMBER.findall(body) if message.sender == self.system.party.id else ():
            if isinstance(case := self.by_account.get(number), LiveCase) and case in self.needs:
                yield from case.crossing(core)

    def _restyle(self, entry: Entry, message: Outgoing) -> Outgoing:
        """Runs on the market's thread, before the entry has been handed to its case."""
        case = self.by_account.get(entry.account) or self.by_id.get(entry.transaction_id) or self._acting
        return restyled(message, case.scenario.file.delivery) if case else message


def _stage(case: LiveCase) -> object:
    """Cases with the same value are played together."""
    return case if case.scenario.disruptions else None
