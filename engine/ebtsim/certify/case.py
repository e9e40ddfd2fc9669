"""A case in which a live system plays one role. What it sends is judged by the manual, not by the script."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from functools import partial

from ebtsim.certify.allocation import Allocation
from ebtsim.compose import answer, items_of
from ebtsim.files import Problem
from ebtsim.journal import Entry
from ebtsim.live import prompts, verdicts
from ebtsim.live.verdicts import ACKNOWLEDGEMENTS, Awaiting, Disruption, Look, Quiet
from ebtsim.market import Act, Awaited, Core, Definition, Transaction
from ebtsim.market.kinds import is_follow_up, kind_of
from ebtsim.rulebook.message_types import MASS_TRANSFER, NEW_DATE, TRANSFER, VERDICT
from ebtsim.scenario.case import Asked, Case, End, Need, Submit, Until, Waiting
from ebtsim.scenario.names import Names, errors_at
from ebtsim.scenario.results import Failure
from ebtsim.scenario.schema import (
    ActStep,
    AdvanceStep,
    CheckStep,
    DisruptStep,
    ExpectStep,
    RepeatStep,
    ScenarioStep,
    SendStep,
)
from ebtsim.scenario.steps import sending
from ebtsim.scenario.steps.acting import act_input
from ebtsim.scenario.steps.expecting import NOTHING
from ebtsim.wire import Fields

NEW_DATE_REQUIRED = "New Date Required"
REDATING_STATES = ("awaiting-new-date-acknowledgement", "awaiting-new-date", "awaiting-acknowledgement")
FLEETING = ("state", "awaited", "missed")
"""A `check` passes over these, since they depend on how quickly the system answers."""


class LiveCase(Case):
    def __init__(self, allocation: Allocation, definition: Definition, party: str) -> None:
        dry_run = allocation.dry_run
        names = Names(dry_run.written_for, definition.start, allocation.stand_ins)
        super().__init__(dry_run.scenario, definition, names, dry_run.id)
        self.allocation, self.party = allocation, party
        self.result.accounts = allocation.accounts
        self._meant_to_fail = dry_run.rejections
        self._crossed_at_step = -1

    @property
    def disruptions_so_far(self) -> list[str]:
        done = self.scenario.steps[: max(self.position.step, self.position.quiet_at_step + 1)]
        return [step.disrupt for step in done if isinstance(step, DisruptStep)]

    def proceed(self, core: Core) -> Need | None:
        if failure := self._rejected(core):
            return End(failure)
        for transaction in self.transactions(core):
            for missed in transaction.missed:
                if self._is_judged(core, transaction, missed):
                    return End(verdicts.late(core, transaction, missed))
        need = self._redating(core) or super().proceed(core)
        if isinstance(need, End) and need.failure and need.failure.verdict == "not-run":
            return next(self._debts(core), need)  # What the system still owes may be what the step lacks.
        return need

    def late_failure(self, core: Core) -> Failure | None:
        """Returns a failure if the system has sent a rejected or unrequested message."""
        extra = (sent for sent in self._extra() if sent.type not in verdicts.HARMLESS)
        return self._rejected(core) or next(
            (verdicts.unasked(self.result.definition.rulebook, sent, self.entries) for sent in extra), None
        )

    # Steps

    def send(self, core: Core, step: SendStep) -> Need | Entry:
        if self.names.party(step.sender) != self.party:
            return self._date_owed(core) or super().send(core, step)
        _, parts = self.draft(core, step)
        if self.position.asked:
            parts = [
                replace(part, required=asked)
                for part, asked in zip(parts, self.position.asked.required, strict=True)
            ]
        rehearsed = self.allocation.dry_run.result.steps[self.position.step].matched
        for sent in self._from_system():
            if verdicts.reasons_against(sent, self.entries) and not (rehearsed and rehearsed.reasons):
                continue  # a second try at what was meant to fail
            if chosen := self._answers(core, step, parts, sent):
                return self._judged(core, step, parts, sent, chosen)
        about = parts[0].fields["TransactionId"]
        for transaction, awaited in self.awaited(core):
            if (transaction.id, awaited.party, awaited.type) == (about, self.party, step.send):
                return verdicts.debt(core, transaction, awaited)
        if step.send in ACKNOWLEDGEMENTS:
            given = (sent for sent in self.entries if (sent.kind, sent.party) == ("in", self.party))
            earlier = [sent for sent in given if sent.transaction_id == about and not sent.reasons]
            # An earlier step may have taken it for its own.
            return (
                earlier[-1] if earlier else self.fail(step, f"the system owes no {step.send} under {about}")
            )
        return self._asking(core, step, parts)

    def expect(self, core: Core, step: ExpectStep) -> Need | Entry | None:
        """Passes over `absent` and `next`, since what has come so far depends on the system's pace."""
        if step.absent or step.expect == NOTHING:
            return None
        return super().expect(core, step.model_copy(update={"next": False}))

    def repeat(self, core: Core, step: RepeatStep) -> Need | None:
        return super().repeat(core, step) or self._once(Quiet())

    def disrupt(self, core: Core, step: DisruptStep) -> Need | None:
        return self._once(Disruption(step.disrupt))

    def act(self, core: Core, step: ActStep) -> Need | Entry:
        """An act that crosses waits for the system's request, and `crossing` then puts it just ahead of that."""
        if step.crosses and not self.own_input():
            request = self.scenario.steps[self.position.step + 1]
            assert isinstance(request, SendStep)
            has_come = any(sent.type not in ACKNOWLEDGEMENTS for sent in self._from_system())
            if self.names.party(request.sender) == self.party and not has_come:
                return self._asking(core, request, self.draft(core, request)[1])
        return self._date_owed(core) or super().act(core, step)

    def crossing(self, core: Core) -> Iterator[Act]:
        """Yields, once, the act that has waited for a request from the system."""
        index = self.position.step
        for step in self.scenario.steps[index : index + 1]:
            if isinstance(step, ActStep) and self.position.asked and self._crossed_at_step != index:
                self._crossed_at_step = index
                yield act_input(core, self.names, step)

    def advance(self, core: Core, step: AdvanceStep) -> Need | None:
        """Waits for what the system owes, then for the clock, which another case may have moved further."""
        if owed := next(self._debts(core), None):
            return owed
        if self.position.target is None:
            with errors_at(step):
                self.position.target = self.names.clock_target(core, step.advance)
        return Until(self.position.target) if core.now < self.position.target else None

    def check(self, core: Core, step: CheckStep) -> Need | None:
        lasting = {name: value for name, value in step.check.items() if name not in FLEETING}
        if owed := next(self._debts(core), None):
            return owed
        if len(lasting) > 1 and (failed := super().check(core, step.model_copy(update={"check": lasting}))):
            return failed
        consumer = step.check.get("consumer")
        return self._once(Look(self.names.account(consumer))) if isinstance(consumer, str) else None

    def end(self, core: Core) -> Need:
        return next(self._debts(core), None) or End(self.late_failure(core))

    def mismatch(self, problem: Problem, about: Entry | None = None) -> Failure:
        """Words a step that did not hold. It is a failure only if something that the system sent explains it."""
        extra = [sent for sent in self._extra() if sent.type not in verdicts.HARMLESS]
        if extra:
            return verdicts.unasked(self.result.definition.rulebook, extra[0], self.entries)
        if failure := verdicts.unusable_prices(self.party, self.entries):
            return failure
        # The case held when it was scripted, so a choice of the system's has led it elsewhere.
        text = f"The case could not be judged, since it did not go as its script does: {problem.message}"
        return Failure(replace(problem, message=text), verdict="not-run")

    def _done(self, core: Core, step: ScenarioStep, matched: Entry | None) -> None:
        """The prompt that was given at an act is the next step's."""
        asked = self.position.asked
        super()._done(core, step, matched)
        self.position.asked = asked if isinstance(step, ActStep) else None

    def _once(self, need: Waiting) -> Need | None:
        """Returns the need until the runner has served it for the current step."""
        return None if self.position.quiet_at_step == self.position.step else need

    # What has been sent

    def untaken(self, *kinds: str) -> Iterator[Entry]:
        """Also leaves out the MSSL's answers to messages that no step has taken."""
        loose = {entry.number for entry in super().untaken("in")}
        return (
            entry for entry in super().untaken(*kinds) if entry.type != VERDICT or entry.cause not in loose
        )

    def own_input(self) -> Entry | None:
        return next((entry for entry in self.untaken("in", "act") if entry.party != self.party), None)

    def _from_system(self) -> list[Entry]:
        return [entry for entry in self.untaken("in") if entry.party == self.party]

    def _extra(self) -> list[Entry]:
        """Returns the system's valid messages that no step has taken or will take."""
        steps = self.scenario.steps[self.position.step :]
        coming = {
            step.send
            for step in steps
            if isinstance(step, SendStep) and self.names.party(step.sender) == self.party
        }
        return [sent for sent in self._from_system() if not sent.reasons and sent.type not in coming]

    def _rejected(self, core: Core) -> Failure | None:
        repeated = list(self.position.repeated.values())
        return next(verdicts.rejected(core, self.party, self.entries, self._meant_to_fail, repeated), None)

    def _answers(
        self, core: Core, step: SendStep, parts: list[sending.Part], sent: Entry
    ) -> list[Fields] | None:
        """Returns the system's fields for each part of the step, or None if the message is not the step's."""
        if step.send in ACKNOWLEDGEMENTS:  # either type, since the MSSL has said whether it would do
            about = parts[0].fields["TransactionId"]
            is_owed = any(
                (found.id, *owed[:2]) == (about, self.party, step.send) for found, owed in self.awaited(core)
            )
            if sent.type not in ACKNOWLEDGEMENTS or (sent.type != step.send and is_owed):
                return None
        elif sent.type != step.send and (sent.type, step.send) != (MASS_TRANSFER, TRANSFER):
            return None
        fields = core.codec.parse(sent.type, sent.body).fields
        items = items_of(fields) if sent.type == MASS_TRANSFER else [fields]
        follows = is_follow_up(core.rulebook, step.send)
        keys = ("TransactionId",) if follows else ("AccountNumber", "EBSAccountNumber")
        chosen = [
            next((item for item in items if all(item.get(key) == part.fields.get(key) for key in keys)), None)
            for part in parts
        ]
        return None if None in chosen else [item for item in chosen if item]

    def _judged(
        self, core: Core, step: SendStep, parts: list[sending.Part], sent: Entry, chosen: list[Fields]
    ) -> Need | Entry:
        for part, fields in zip(parts, chosen, strict=True):
            if broken := part.required.broken_by(
                fields, partial(self._allowed_days, core, part.type, fields)
            ):
                element, text = broken
                clause = kind_of(core, self.party, part.type, fields).section
                remedy = f"Give {element} the value that the prompt asks for."
                if element != sending.DATE:
                    clause = self.scenario.file.section or clause
                elif part.required.extreme:
                    remedy = "Count lead times as the manual does. `ebtsim rules dates` shows each window."
                return End(
                    Failure(
                        Problem(f"In the system's {sent.type}, {text.rstrip('.')}."),
                        "require",
                        clause,
                        remedy,
                    )
                )
            if part.name:
                self.names.transactions[part.name] = fields["TransactionId"]
        if step.name and step.send == MASS_TRANSFER:
            self.names.transactions[step.name] = sent.transaction_id
        if not is_follow_up(core.rulebook, step.send):
            self.position.last_request = chosen[0]["TransactionId"]
        return sent

    def _allowed_days(self, core: Core, type: str, fields: Fields) -> list[date]:
        request = core.transactions.get(fields["TransactionId"])
        if request and request.outcome != "rejected" and not is_follow_up(core.rulebook, type):
            return core.days_that_were_allowed(request)
        return sending.allowed_days(core, self.party, type, fields)

    # What is awaited

    def _asking(self, core: Core, step: SendStep, parts: list[sending.Part]) -> Need:
        words = self.names.filled(core, step.prompt) if step.prompt else None
        told = prompts.prompt(core, self.party, step.send, parts, words)
        clause = core.rulebook.kinds[told["action"]].section
        remedy = f"When asked, send a {step.send} for the account to the system's own inbound queue."
        asked = Asked(core.now, [part.required for part in parts])
        return Awaiting(f"the {step.send} that was asked for", "not-sent", clause, remedy, (told, asked))

    def _debts(self, core: Core) -> Iterator[Awaiting]:
        for transaction, awaited in self.awaited(core):
            if self._is_judged(core, transaction, awaited):
                yield verdicts.debt(core, transaction, awaited)

    def _date_owed(self, core: Core) -> Awaiting | None:
        """Holds other parties back while the system owes a new date, which their moves could make invalid."""
        if self.own_input():
            return None
        debts = list(self._debts(core))
        return debts[0] if any(owed.rule == "give-new-date" for owed in debts) else None

    def _is_judged(self, core: Core, transaction: Transaction, awaited: Awaited) -> bool:
        return awaited.party == self.party and any(
            entry.number in self.position.taken or self.must_be_expected(core, entry)
            for entry in self.entries
            if (entry.transaction_id, entry.type, entry.party) == (transaction.id, awaited.notice, self.party)
        )

    def _redating(self, core: Core) -> Need | None:
        """Plays out a New Date Required that the script does not have, as after a punctual but slow answer."""
        steps = self.scenario.steps[self.position.step :]
        if any(
            isinstance(step, ExpectStep) and step.expect == NEW_DATE_REQUIRED and not step.absent
            for step in steps
        ):
            return None
        for notice in [entry for entry in self.untaken("out") if entry.type == NEW_DATE_REQUIRED]:
            id = notice.transaction_id
            since = [
                entry
                for entry in self.entries
                if entry.transaction_id == id and entry.number >= notice.number
            ]
            if since[-1].state in REDATING_STATES:
                transaction = core.transactions[id]
                owed = [found for found in transaction.awaited if found.holds_up or found.type == NEW_DATE]
                if not owed:
                    return Waiting()  # the market is ahead of the entries that the case has seen
                if owed[0].party == self.party:
                    return verdicts.debt(core, transaction, owed[0])
                return Submit(answer(core, transaction, owed[0]))
            self.position.taken.update(entry.number for entry in since)
            if steps and isinstance(steps[0], AdvanceStep) and ".action_date" in steps[0].advance:
                self.position.target = None
            self.result.notes.append(f"{id} needed a new date, which is no fault.")
        return None
