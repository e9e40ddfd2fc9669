"""Moves the market's clock at the system's pace, and waits for the system in real time."""

from collections.abc import Callable, Iterable, Sequence
from datetime import datetime, timedelta

from ebtsim.certify.recovery import Recovery
from ebtsim.host import Host
from ebtsim.journal import Entry
from ebtsim.live.hooks import HookError
from ebtsim.live.system import NIGHT, System, night_from
from ebtsim.market import Advance, Core
from ebtsim.rulebook.calendar import at
from ebtsim.rulebook.message_types import VERDICT

POLL_SECONDS = 0.25


class Pace:
    """`catch_up` hands new journal entries to the cases, and waits that many seconds for the first."""

    def __init__(
        self, host: Host, system: System, recovery: Recovery, catch_up: Callable[[float], Sequence[Entry]]
    ) -> None:
        self.host, self.system, self.recovery, self.catch_up = host, system, recovery, catch_up
        self.last_batch = host.definition.start
        """The latest night of a business day on which the batch ran. It need not run on other nights."""
        self._stirred = system.timer()
        self._is_patient = True
        self._returns_seen = 0

    def stir(self) -> None:
        """Starts the wait for quiet again."""
        self._stirred = self.system.timer()

    def tell_time(self, now: datetime) -> None:
        self.system.set_clock(now)
        if link := self.host.link:
            link.publish_clock(now)

    def wait_for_quiet(self) -> bool:
        """Returns whether anything came meanwhile. A system that never rests is given up on after the timeout."""
        system, came = self.system, False
        give_up, unread = system.timer() + system.timeout_seconds, system.unread(self.host)
        while (left := min(self._stirred + system.quiet_seconds, give_up) - system.timer()) > 0:
            came |= bool(self.catch_up(min(left, POLL_SECONDS)))
            was_unread, unread = unread, system.unread(self.host)
            if unread != was_unread:  # It is still working through its queue.
                self.stir()
        return came and system.timer() < give_up

    def wait_for_answers(self, messages: Sequence[Entry]) -> None:
        """Waits until the system has acknowledged these. One that has once failed to is not waited for again."""
        give_up = self.system.timer() + self.system.timeout_seconds
        while self._is_patient and self._owes(messages):
            self.catch_up(POLL_SECONDS)
            self._is_patient = self.system.timer() < give_up

    def pass_time(self, targets: Iterable[datetime | None], until_night: bool) -> None:
        """Moves to the first of the targets, or to what falls due before. A stop at night runs the batch."""
        self.recovery.await_return()
        now = self.host.now
        night = night_from(now + timedelta.resolution)
        stops = [*targets, self.host.read(_next_stop), night if until_night else None]
        target = max(now, min(filter(None, stops)))
        # The system hears the time before the messages that come of it, and so counts from the right day.
        self.tell_time(target)
        self.host.submit(Advance(target)).result()
        self.catch_up(0)
        if self.system.after_move and target > now and target.time() == NIGHT:
            self._run_batch()

    def let_finish(self) -> None:
        """Gives the system time to send whatever it still has to. A batch gets the night of a business day."""
        last = self.last_batch
        while self.system.after_move and self.last_batch == last:
            self.pass_time((), until_night=True)
        self.stir()
        self.wait_for_quiet()

    def has_batched(self, messages: Sequence[Entry], dates: Iterable[datetime] = ()) -> bool:
        """Whether a sound batch must by now have dealt with these messages, and with the dates that have passed."""
        if any(self.last_batch < date <= self.host.now for date in dates):
            return False
        return not self._owes(messages) and all(
            self.last_batch >= self.next_business_night(sent.at) for sent in messages if sent.type == VERDICT
        )

    def next_business_night(self, moment: datetime, days: int = 1) -> datetime:
        return at(self.host.definition.calendar.business_day(moment.date(), days), NIGHT)

    def _owes(self, messages: Sequence[Entry]) -> bool:
        def look(core: Core) -> bool:
            about = filter(None, (core.transactions.get(sent.transaction_id) for sent in messages))
            return any(owed.party == party and not owed.late for found in about for owed in found.awaited)

        party = self.system.party.id
        return self.host.read(look)

    def _run_batch(self) -> None:
        """A batch whose connection is cut is run again, as its operator would run it."""
        assert self.system.after_move
        while True:
            self.recovery.await_return()
            # A system that is back needs time to read what came while it was away.
            if self._returns_seen < self.recovery.returns:
                self._returns_seen = self.recovery.returns
                self.stir()
                self.wait_for_quiet()
            try:
                self.system.after_move(self.system.event("after-move", self.host.now))
            except HookError:
                if not self.recovery.is_cut:
                    raise
            if not self.recovery.is_cut:
                break
        self.stir()
        if self.host.definition.calendar.is_business_day(self.host.now.date()):
            self.last_batch = self.host.now
        if link := self.host.link:
            link.settle()
        self.catch_up(0)


def _next_stop(core: Core) -> datetime | None:
    """A period that ends at 23:59:59 ends within that second, so that what it sends is answered that day."""
    due = core.agenda.first()
    if due is None:
        return None
    return due.at if due.falls_by(due.at) else due.at + timedelta.resolution
