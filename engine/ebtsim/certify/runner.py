"""The runner, with a live system attached. It decides when the clock may move, and when to give up."""

import time
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from datetime import time as time_of_day

from ebtsim.certify.allocation import traits
from ebtsim.certify.case import LiveCase
from ebtsim.files import Problem
from ebtsim.files.dates import show_moment
from ebtsim.host import Host
from ebtsim.journal import Entry
from ebtsim.live.hooks import HookError
from ebtsim.live.system import System
from ebtsim.live.verdicts import Awaiting, Quiet
from ebtsim.market import Act, Advance, Consumer, Core
from ebtsim.rulebook.calendar import DAY, at
from ebtsim.rulebook.message_types import MASS_TRANSFER
from ebtsim.scenario.case import Case, Need, Submit, Until
from ebtsim.scenario.results import Failure
from ebtsim.scenario.runner import ACCOUNT_NUMBER, Runner
from ebtsim.wire import Codec

NIGHT = time_of_day(23)
BUSINESS_DAYS_TO_ACT = 2
"""The manual sets no deadline for a request, so a batch gets this long to send one that it is asked for."""
POLL_SECONDS, REAL_POLL_SECONDS = 0.25, 1.0

Watcher = Callable[[Case, str, str], None]
"""Is told a case's state, and what there is to say of it."""


class NeverHeard(Exception):
    """Nothing shows that the system is there at all."""


class CertificationRunner(Runner):
    def __init__(self, host: Host, system: System, cases: list[LiveCase], watcher: Watcher) -> None:
        super().__init__(host)
        self.system, self.cases, self.watcher = system, cases, watcher
        self.queue = list(cases)
        """Those that have not started. Cases that share a DMP's account take turns."""
        self.heard = self.connected = False
        self.on_progress: Callable[[], None] = lambda: None
        self.scripted_up_to = 0
        """Inputs up to this entry may be the scripted parties', from before a stop."""
        self.stopped: tuple[datetime, datetime] | None = None
        self._since: dict[Case, tuple[object, float]] = {}
        self._stirred = self._answered = time.monotonic()

    def connect(self) -> None:
        """Waits for the system to listen, where that can be seen. One that works in batches need not yet."""
        self.system.set_clock(self.host.now)
        give_up = time.monotonic() + self.system.timeout_seconds
        while (listening := self.system.is_listening(self.host)) is False and not self.system.after_move:
            if time.monotonic() > give_up:
                raise NeverHeard
            time.sleep(POLL_SECONDS / 5)
        self.connected = bool(listening)
        self.tell_time(self.host.now)

    def is_under_way(self) -> bool:
        for case in list(self.queue):
            before = {self.by_account.get(account) for account in case.cast.accounts} - {None}
            if not before.intersection(self.needs):
                self._start(case, next(iter(before), None))
        return bool(self.needs)

    def asked(self, case: Case, need: Need) -> None:
        super().asked(case, need)
        if not isinstance(need, Awaiting):
            self.watcher(case, "running", "")
            return
        if need.prompt is None:
            self.watcher(case, "waiting", f"Waiting for {need.what}.")
        else:
            told, asked = need.prompt
            is_new = case.position.asked is None
            if is_new:
                case.position.asked = asked
            self.watcher(case, "waiting", told["text"])
            if is_new:
                self._trigger(case, told)
        waiting_for = (case.position.step, need.what)
        if case not in self._since or self._since[case][0] != waiting_for:
            self._since[case] = waiting_for, time.monotonic()

    def idle(self) -> None:
        self.on_progress()
        awaiting = {case: need for case, need in self.needs.items() if isinstance(need, Awaiting)}
        settling = [case for case, need in self.needs.items() if isinstance(need, Quiet)]
        if settling:
            self.wait_for_quiet()
            for case in settling:
                case.position.quiet_at_step = case.position.step
        elif self.system.real_clock or (awaiting and not self.system.after_move):
            if not self.catch_up(REAL_POLL_SECONDS if self.system.real_clock else POLL_SECONDS):
                self._time_out(awaiting)
        elif awaiting:
            if not self.wait_for_quiet() and not self._overdue(awaiting):
                self.pass_time(until_night=True)
        else:
            self.pass_time(until_night=False)

    def end(self, case: Case, failure: Failure | None) -> None:
        failure = self._excused(case, failure) if failure else None
        super().end(case, failure)
        self.watcher(case, case.result.verdict, failure.problem.message if failure else "")

    def hand_over(self, entry: Entry) -> None:
        own = entry.party == self.system.party.id
        if own and entry.kind in ("in", "out"):
            self._stirred = time.monotonic()
        if entry.kind != "in" or entry.number in self.by_cause:
            super().hand_over(entry)
        elif own:
            self.heard = True
            if not entry.reasons:
                self._answered = time.monotonic()
            self._hand_over_own(entry)
        elif entry.number <= self.scripted_up_to:
            super().hand_over(entry)
        else:  # on another party's queue, so no step of the script must take it for its own
            self.strays.append(entry)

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

    def wait_for_quiet(self) -> bool:
        """Whether anything came meanwhile. A system that never rests is given up on after the timeout."""
        before, give_up = self.seen, time.monotonic() + self.system.timeout_seconds
        unread = self.system.unread(self.host)
        while (left := min(self._stirred + self.system.quiet_seconds, give_up) - time.monotonic()) > 0:
            self.catch_up(min(left, POLL_SECONDS))
            was_unread, unread = unread, self.system.unread(self.host)
            if unread != was_unread:  # it is still working through its queue
                self.stir()
        return self.seen > before and time.monotonic() < give_up

    def pass_time(self, until_night: bool) -> bool:
        """Moves to the next thing that falls due, so that the system can answer it in time. True at night."""
        now = self.host.now
        night = at(now.date() if now.time() < NIGHT else now.date() + DAY, NIGHT)
        targets = [need.moment for need in self.needs.values() if isinstance(need, Until)]
        targets += filter(None, [self.host.read(_next_stop), night if until_night else None])
        target = max(now, min(targets))
        # The system hears the time before the messages that come of it, and so counts from the right day.
        self.tell_time(target)
        self.host.submit(Advance(target)).result()
        self.catch_up()
        if not until_night or target != night:
            return False
        self.run_batch()
        return True

    def run_batch(self) -> None:
        assert self.system.after_move
        self.system.after_move(self.system.event("after-move", self.host.now))
        self._stirred = time.monotonic()
        if link := self.host.link:
            link.settle()
        self.catch_up()

    def tell_time(self, now: datetime) -> None:
        self.system.set_clock(now)
        if link := self.host.link:
            link.publish_clock(now)

    def seat(self, case: LiveCase) -> None:
        self.queue.remove(case)
        self.needs[case] = None
        for consumer in case.cast.consumers:
            self.by_account |= {consumer.ebs_account: case, consumer.account: case}

    def stir(self) -> None:
        self._stirred = time.monotonic()

    def _start(self, case: LiveCase, before: Case | None) -> None:
        consumers = case.cast.consumers
        if before:
            for act in self.host.read(lambda core: list(_tidying(core, consumers))):
                self.submit(before, Submit(act))
        self.seat(case)
        case.names.start = self.host.now
        if before and self.host.read(lambda core: any(_has_changed(core, found) for found in consumers)):
            problem = Problem(
                "an earlier case has closed or moved this one's account. Run it alone, with --case"
            )
            self.end(case, Failure(problem, verdict="not-run"))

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

    def _trigger(self, case: Case, told: dict[str, object]) -> None:
        self.stir()
        if self.system.trigger:
            if any(entry.party == self.system.party.id for entry in case.entries):
                self.system.let_read(self.host)
            try:
                self.system.trigger(self.system.event("trigger", self.host.now, case=case.result.id, **told))
            except HookError as error:
                self.end(case, Failure(Problem(str(error)), verdict="not-run"))
            self._stirred = self._answered = time.monotonic()
        self.on_progress()

    def _time_out(self, awaiting: dict[Case, Awaiting]) -> None:
        """A person works through the prompts one by one, so each valid message starts the wait again."""
        limit = self.system.timeout_seconds
        for case, need in awaiting.items():
            if time.monotonic() - max(self._since[case][1], self._answered) > limit:
                self._give_up(case, need, f"did not come in {limit:g} s")

    def _overdue(self, awaiting: dict[Case, Awaiting]) -> bool:
        """An owed message has a deadline of the market's own, which the case watches."""
        calendar, before = self.host.definition.calendar, len(self.needs)
        for case, need in awaiting.items():
            if asked := case.position.asked:
                last_day = calendar.business_day(asked.at.date(), BUSINESS_DAYS_TO_ACT)
                if self.host.now >= at(last_day, NIGHT):
                    self._give_up(case, need, f"had not come by {show_moment(self.host.now)}")
        return len(self.needs) < before

    def _give_up(self, case: Case, need: Awaiting, how: str) -> None:
        causes = self.system.likely_causes(self.host, self.strays, self.heard)
        if not (self.heard or self.connected):
            raise NeverHeard
        self.end(case, need.failure(how, causes))

    def _excused(self, case: Case, failure: Failure) -> Failure:
        """A real clock runs on while ebtsim is stopped, and the system cannot answer a market that is away."""
        if self.stopped and failure.rule in ("acknowledge", "give-new-date"):
            start, end = self.stopped
            if any(
                start <= found.deadline <= end
                for about in self.host.read(case.transactions)
                for found in about.missed
            ):
                return Failure(Problem("a deadline passed while ebtsim was stopped"), verdict="broken")
        return failure


def _next_stop(core: Core) -> datetime | None:
    """A period that ends at 23:59:59 is let end within that second, so that what it sends is answered that day."""
    due = core.agenda.first()
    if due is None:
        return None
    return due.at if due.falls_by(due.at) else due.at + timedelta.resolution


def _tidying(core: Core, consumers: list[Consumer]) -> Iterator[Act]:
    """What leaves a shared account as the next case needs it."""
    for wanted in consumers:
        yield from (
            Act("terminate", "MSSL", {"transaction": found.id}) for found in core.pending(wanted.account)
        )
        if (now := core.consumer(wanted.account)) and now.electricity != wanted.electricity:
            yield Act("reconnect", "MSSL", {"account": wanted.account})


def _has_changed(core: Core, wanted: Consumer) -> bool:
    return traits(core.consumer(wanted.account) or wanted) != traits(wanted)
