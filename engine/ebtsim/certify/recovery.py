"""Cuts a system's connection or restarts it, and judges how it recovers (section 2.2.1)."""

from concurrent.futures import Future
from dataclasses import replace
from hashlib import sha256

from ebtsim.files import Problem
from ebtsim.files.problems import counted
from ebtsim.host import Host
from ebtsim.journal import Entry
from ebtsim.live.hooks import HookError
from ebtsim.live.system import System
from ebtsim.live.verdicts import ACKNOWLEDGEMENTS
from ebtsim.scenario.results import Failure

CLAUSE = "2.2.1"
RESTART = "restart"


class SystemDown(Exception):
    """The system did not come back, so no further case can be run."""

    def __init__(self, failure: Failure) -> None:
        super().__init__(failure.problem.message)
        self.failure = failure


class Recovery:
    def __init__(self, host: Host, system: System) -> None:
        self.host, self.system = host, system
        self.has_disrupted = False
        """From then on the system cannot be sure what arrived, and may send a message again."""
        self.returns = 0
        """How often the system has come back from a cut or a restart."""
        self._cut: Future[None] | None = None
        self._subscriptions: int | None = None
        """How often the system had subscribed before a disruption, if it is to subscribe again."""
        self._will_lose = self._was_lost = False
        self._sent: set[object] = set()

    @property
    def is_cut(self) -> bool:
        return self._cut is not None and self._cut.done() and not self._cut.cancelled()

    def disrupt(self, how: str) -> None:
        """Restarts the system now, or cuts its connection when it is next sent a message."""
        self.await_return()
        system, link = self.system, self.host.link
        assert link
        if how != RESTART:
            system.let_read(self.host)
        queue = system.queue(self.host)
        self._subscriptions = queue.times_subscribed if queue and queue.ack_modes else None
        self.has_disrupted = True
        if how != RESTART:
            self.disarm()
            deliver = how == "cut-after-delivery"
            self._will_lose = not deliver and queue is not None and "auto" in queue.ack_modes
            self._cut = link.cut_at_next_message(system.party.id, deliver, how != "cut-before-receipt")
            return
        assert system.restart
        try:
            system.restart(system.event("restart", self.host.now))
        except HookError as error:
            raise SystemDown(Failure(Problem(str(error)), verdict="not-run")) from None
        self._await_subscription("it was restarted", RESTART)

    def await_return(self) -> None:
        """Waits for the system to subscribe again, if its connection has been cut."""
        if self.is_cut:
            self._cut = None
            self._was_lost |= self._will_lose
            self._await_subscription("its connection was cut", "recovery")

    def disarm(self) -> None:
        if self._cut and self._cut.cancel():
            self._cut = None

    def is_resend(self, sent: Entry) -> bool:
        """Notes a message of the system's, and returns whether the MSSL refused it only as a repeat."""
        whole, answer = (
            sha256(f"{sent.type}\n{sent.body}".encode(errors="replace")).digest(),
            (sent.type, sent.transaction_id),
        )
        is_repeat = whole in self._sent or (
            sent.rules == ["acknowledgement-awaited"] and answer in self._sent
        )
        self._sent.add(whole)
        if sent.type in ACKNOWLEDGEMENTS and not sent.reasons:
            self._sent.add(answer)
        return self.has_disrupted and bool(sent.reasons) and is_repeat

    def lost_message(self) -> Failure | None:
        """Returns a failure, once, if a cut has lost a message for good. The books may not show that."""
        was_lost, self._was_lost = self._was_lost, False
        text = "The system subscribes with ack:auto, so a message that was on its way at the cut was lost for good."
        remedy = "Subscribe with ack:client-individual, and send an ACK for each message once it is stored."
        return Failure(Problem(text), "recovery", CLAUSE, remedy) if was_lost else None

    def unacknowledged(self) -> Failure | None:
        """Judges the system's acknowledgements to the bus. With ack:client, the latest may be left for later."""

        def left() -> int:
            queue = self.system.queue(self.host)
            is_due = queue and (not queue.acknowledged or "client-individual" in queue.ack_modes)
            return queue.unacknowledged if queue and is_due else 0

        if self.system.wait_until(lambda: not left(), 5 * self.system.quiet_seconds):
            return None
        text = (
            f"The system has taken {counted(left(), 'message')} from its queue and not acknowledged "
            "that to the bus. They would all be delivered again after each reconnection."
        )
        remedy = "Send a STOMP ACK for every message once it is stored, Validation Acknowledgements included."
        return Failure(Problem(text), "bus-acknowledgement", CLAUSE, remedy)

    def _await_subscription(self, why: str, rule: str) -> None:
        before, system = self._subscriptions, self.system

        def is_back() -> bool:
            queue = system.queue(self.host)
            return (
                before is None or queue is None or (queue.times_subscribed > before and bool(queue.ack_modes))
            )

        if not system.wait_until(is_back, system.timeout_seconds):
            if system.is_listening(self.host):
                text = "--restart returned, but the system's connection never ended. It must kill the system."
                raise SystemDown(Failure(Problem(text), verdict="not-run"))
            text = f"The system had not subscribed again {system.timeout_seconds:g} s after {why}."
            remedy = (
                "When the connection fails, connect and subscribe again, and keep trying until that works."
            )
            raise SystemDown(Failure(Problem(text), rule, CLAUSE, remedy))
        self.returns += 1
        # The clock's topic keeps nothing for a subscriber that was away.
        if link := self.host.link:
            link.publish_clock(self.host.now)


def forgotten(failure: Failure, earlier_case: str) -> Failure:
    """Puts a difference in the books of an earlier case, which were right, down to the restart since."""
    if failure.verdict != "failed":
        return failure
    text = f"The books of {earlier_case} were right before the restart, and are not now. {failure.problem.message}"
    remedy = "Keep all the books in storage, and do not load the opening accounts over them at each start."
    return Failure(replace(failure.problem, message=text), RESTART, CLAUSE, remedy)
