"""Plays the steps of one scenario, one at a time.

A case never waits and never changes the market. `proceed` looks at the market and at the journal entries
that concern the case, and either finishes one step or says what it needs first. It may be asked again at
any time, so many cases can share a market, and a case's progress is plain data that can be stored.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from functools import partial

from ebtsim import market
from ebtsim.compose import fresh_ids, items_of
from ebtsim.files import InputError, Problem
from ebtsim.files.dates import show_moment, show_time
from ebtsim.journal import Entry
from ebtsim.market import Core, Definition, Receive
from ebtsim.market.kinds import is_follow_up
from ebtsim.rulebook.message_types import MASS_TRANSFER
from ebtsim.scenario.loader import Scenario
from ebtsim.scenario.names import Names, errors_at
from ebtsim.scenario.results import Failure, Played, Result, explained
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
from ebtsim.scenario.steps import expecting, sending
from ebtsim.scenario.steps.acting import act_input
from ebtsim.scenario.steps.expecting import NOTHING, fits, shown
from ebtsim.wire import Fields

MESSAGES_SHOWN = 8


@dataclass(frozen=True)
class Submit:
    """Asks the runner to give the market a scripted party's message or act."""

    input: Receive | market.Act


@dataclass(frozen=True)
class Redeliver:
    """Asks the runner to deliver a message a second time."""

    message: Entry


@dataclass(frozen=True)
class Until:
    """Asks the runner to move the clock to this time."""

    moment: datetime


class Waiting:
    """Tells the runner that the case is waiting for a live system."""


@dataclass(frozen=True)
class End:
    """Tells the runner that the case is over. It has passed if there is no failure."""

    failure: Failure | None = None


Need = Submit | Redeliver | Until | Waiting | End


@dataclass(frozen=True)
class Asked:
    """The prompt of the current step, as it was given. The system's answer is judged by it, however late it comes."""

    at: datetime
    required: list[sending.Required]


@dataclass
class Position:
    """A case's progress. A certification stores it, so its fields keep their names."""

    step: int = 0
    taken: set[int] = field(default_factory=set)
    """The numbers of the journal entries that steps have sent or expected."""
    target: datetime | None = None
    """The time to which the current `advance` step is moving the clock."""
    repeated: dict[int, int] = field(default_factory=dict)
    """For the index of each `repeat` step that is done, the number of the entry that it delivered again."""
    last_request: str = ""
    asked: Asked | None = None
    quiet_at_step: int = -1
    """The last step whose wait the live runner has served: for quiet, a look at the books, or a disruption."""


class Case:
    """One run of a scenario, with every party scripted."""

    def __init__(
        self, scenario: Scenario, definition: Definition, names: Names, id: str | None = None
    ) -> None:
        self.scenario, self.names = scenario, names
        self.result = Result(scenario, definition, id or scenario.id)
        self.entries = self.result.entries
        self.position = Position()
        self._entries_recorded = 0

    def proceed(self, core: Core) -> Need | None:
        """Tries the current step. Returns None if it is now done, and otherwise what the case needs."""
        if self.position.step == len(self.scenario.steps):
            return self.end(core)
        step = self.scenario.steps[self.position.step]
        try:
            outcome = getattr(self, step.verb)(core, step)
            if isinstance(outcome, Entry | None):
                self._done(core, step, outcome)
                return None
        except InputError as error:
            return End(self.mismatch(error.problems[0]))
        need: Need = outcome
        return need

    # One method for each kind of step. It returns a Need, or else is done and returns the entry that it took, if any.

    def say(self, core: Core, step: ScenarioStep) -> None:
        return None

    def send(self, core: Core, step: SendStep) -> Need | Entry:
        if sent := self.own_input():
            self._name_transactions(core, step, sent)
            return sent
        with errors_at(step, "from"):
            sender = self.names.party(step.sender)
        if step.body is not None:
            with errors_at(step, "body"):
                return Submit(Receive(sender, step.send, self.names.body(core, step.body)))
        fields, parts = self.draft(core, step)
        for part in parts:
            days = partial(sending.allowed_days, core, sender, part.type, part.fields)
            if broken := part.required.broken_by(part.fields, days):
                element, text = broken
                text = f"the scripted message does not meet this step's own require: {text}"
                self.result.warnings.append(Problem(text, step.place("require", element)))
        return Submit(Receive(sender, step.send, core.codec.write(step.send, fields)))

    def expect(self, core: Core, step: ExpectStep) -> Need | Entry | None:
        waiting = [entry for entry in self.untaken("out") if self.must_be_expected(core, entry)]
        addressed = self._addressed(step, waiting if step.expect == NOTHING else list(self.untaken("out")))
        alike = [entry for entry in addressed if step.expect in (entry.type, NOTHING)]
        differences = ((entry, expecting.difference(core, self.names, step, entry)) for entry in alike)
        found = next((entry for entry, difference in differences if difference is None), None)
        if step.absent or step.expect == NOTHING:
            wanted = NOTHING if step.expect == NOTHING else f"no {step.expect}"
            if found is None:
                return None
            return self.fail(step, f"expected {wanted}, got {self.described(found)}", about=found)
        if found and step.next and waiting and waiting[0].number < found.number:
            return self.fail(
                step,
                f"expected {step.expect} next, but {self.described(waiting[0])} came first",
                "next",
                about=waiting[0],
            )
        if found:
            if step.name:
                self.names.transactions[step.name] = found.transaction_id
            return found
        if alike and (difference := expecting.difference(core, self.names, step, alike[0])):
            return self.fail(step, difference.text, *difference.where, about=alike[0])
        party = f" to {step.to}" if step.to else ""
        about = f" about {step.about}" if step.about else ""
        text = f"expected {step.expect}{party}{about}, and none has come by {show_moment(core.now)}"
        return End(self.mismatch(Problem(text, step.place(), self._instead(core, waiting))))

    def repeat(self, core: Core, step: RepeatStep) -> Need | None:
        if self.position.step in self.position.repeated:
            return None
        taken = [
            entry for entry in self.entries if entry.kind == "out" and entry.number in self.position.taken
        ]
        alike = [entry for entry in self._addressed(step, taken) if entry.type == step.repeat]
        return (
            Redeliver(alike[-1])
            if alike
            else self.fail(
                step, f"no step has expected such a {step.repeat}. Put an expect step for it before this one"
            )
        )

    def act(self, core: Core, step: ActStep) -> Need | Entry:
        done = self.own_input()
        if done is None:
            return Submit(act_input(core, self.names, step))
        key, wanted = ("rule", step.rule) if step.rule is not None else ("refused", step.refused)
        rules = [reason.rule for reason in done.reasons]
        if wanted in (None, "false", "no", []):
            if rules:
                return self.fail(
                    step,
                    f"{step.act} was refused. If it should be, add `refused: true` or `rule`",
                    about=done,
                )
        elif not rules:
            return self.fail(step, f"expected {step.act} to be refused, and it was done instead", key)
        elif wanted not in ("true", "yes") and not fits(wanted or [], rules):
            return self.fail(step, f"expected rule {shown(wanted)}, got {shown(rules)}", key, about=done)
        if done.transaction_id and not rules:
            self.position.last_request = done.transaction_id
        if step.as_:
            self.names.transactions[step.as_] = done.transaction_id
        return done

    def advance(self, core: Core, step: AdvanceStep) -> Need | None:
        if self.position.target is None:
            with errors_at(step):
                self.position.target = self.names.clock_target(core, step.advance)
            if self.position.target < core.now:
                now, target = show_moment(core.now), show_time(self.position.target)
                return self.fail(
                    step, f"the clock never goes back: it is at {now}, and this step asks for {target}"
                )
        return Until(self.position.target) if core.now < self.position.target else None

    def check(self, core: Core, step: CheckStep) -> Need | None:
        subject, record = expecting.subject_of(step), expecting.record_of(core, self.names, step)
        if record is None:
            return self.fail(step, f"the MSSL has no {subject} {step.check[subject]}", "check", subject)
        if differences := expecting.unmet(core, self.names, step, record, self.entries):
            notes = (entry.body for entry in self.entries if entry.kind == "note" and "notes" in step.check)
            detail = "\n".join([*(found.text for found in differences[1:]), *notes, *self._owed(core)])
            return End(self.mismatch(Problem(differences[0].text, step.place(*differences[0].where), detail)))
        return None

    def disrupt(self, core: Core, step: DisruptStep) -> Need | None:
        """Does nothing, since a scripted party has no connection to lose."""
        return None

    def end(self, core: Core) -> Need:
        left = [entry for entry in self.untaken("out") if self.must_be_expected(core, entry)]
        if not left:
            return End()
        causes = (played.step for played in self.result.steps if any(e is left[0] for e in played.entries))
        step = next(causes, self.scenario.steps[-1])
        text = f"this step led to {self.described(left[0])}, which no step expects"
        detail = f"{self._listed(left)}\nAdd an expect step for each, or list its type under ignore."
        return End(self.mismatch(Problem(text, step.place(), detail), left[0]))

    # Helpers of the steps

    def draft(self, core: Core, step: SendStep) -> tuple[Fields, list[sending.Part]]:
        """Returns the fields that a scripted party would send for the step, and the requests within them."""
        sender = self.names.party(step.sender)
        new_ids = fresh_ids(core, sender, core.definition.first_number)
        with errors_at(step, "about"):
            about = step.about and self.names.transaction(step.about)
        if about is None and is_follow_up(core.rulebook, step.send):
            owed = (found.id for found, awaited in self.awaited(core) if awaited[:2] == (sender, step.send))
            about = next(owed, self.position.last_request)
        return sending.draft(core, self.names, step, next(new_ids) if about is None else about, new_ids)

    def untaken(self, *kinds: str) -> Iterator[Entry]:
        """Yields the case's entries of these kinds that no step has sent or expected yet."""
        taken = self.position.taken
        return (entry for entry in self.entries if entry.kind in kinds and entry.number not in taken)

    def own_input(self) -> Entry | None:
        """Returns the message or act that was submitted for the current step, if it has been."""
        return next(self.untaken("in", "act"), None)

    def must_be_expected(self, core: Core, message: Entry) -> bool:
        return message.type not in self.scenario.ignore and not core.rulebook.messages[message.type].data_file

    def transactions(self, core: Core) -> list[market.Transaction]:
        ids = dict.fromkeys(entry.transaction_id for entry in self.entries)
        return [core.transactions[id] for id in ids if id in core.transactions]

    def awaited(self, core: Core) -> Iterator[tuple[market.Transaction, market.Awaited]]:
        return ((found, awaited) for found in self.transactions(core) for awaited in found.awaited)

    def described(self, message: Entry) -> str:
        name = next(
            (name for name, id in self.names.transactions.items() if id == message.transaction_id), None
        )
        way = "to" if message.kind == "out" else "from"
        about = name or message.transaction_id or "no id"
        return f"{message.type} {way} {self.names.alias(message.party)} about {about}"

    def fail(self, step: ScenarioStep, text: str, *where: str | int, about: Entry | None = None) -> End:
        problem = Problem(text, step.place(*where), explained(about.reasons) if about else "")
        return End(self.mismatch(problem, about))

    def mismatch(self, problem: Problem, about: Entry | None = None) -> Failure:
        """Makes the failure for a market that is not as the scenario says. It cites the entry's first reason."""
        if about and about.reasons:
            return Failure(problem, about.reasons[0].rule, about.reasons[0].clause)
        return Failure(problem)

    def _done(self, core: Core, step: ScenarioStep, matched: Entry | None) -> None:
        texts = []
        for key in ("say", "ask", "answer"):
            with errors_at(step, key):
                text = getattr(step, key)
                texts.append(self.names.filled(core, text) if text else text)
        say, ask, answer = texts
        self.result.steps.append(
            Played(step, say, ask, answer, core.now, self.entries[self._entries_recorded :], matched)
        )
        self._entries_recorded = len(self.entries)
        if matched:
            self.position.taken.add(matched.number)
        self.position.step += 1
        self.position.target = self.position.asked = None

    def _name_transactions(self, core: Core, step: SendStep, sent: Entry) -> None:
        if step.name:
            self.names.transactions[step.name] = sent.transaction_id
        if not is_follow_up(core.rulebook, step.send):
            self.position.last_request = sent.transaction_id
        if step.items and step.send == MASS_TRANSFER:
            items = items_of(core.codec.parse(step.send, sent.body).fields)
            for item, fields in zip(step.items, items, strict=False):
                if item.name:
                    self.names.transactions[item.name] = fields["TransactionId"]

    def _addressed(self, step: ExpectStep | RepeatStep, messages: list[Entry]) -> list[Entry]:
        with errors_at(step, "to"):
            party = step.to and self.names.party(step.to)
        with errors_at(step, "about"):
            about = step.about and self.names.transaction(step.about)
        return [
            found
            for found in messages
            if party in (None, found.party) and about in (None, found.transaction_id)
        ]

    def _listed(self, messages: list[Entry]) -> str:
        lines = []
        for message in messages[:MESSAGES_SHOWN]:
            lines += [self.described(message), *(f"  {reason}" for reason in message.reasons)]
        if len(messages) > MESSAGES_SHOWN:
            lines.append(f"and {len(messages) - MESSAGES_SHOWN} more")
        return "\n".join(lines)

    def _instead(self, core: Core, waiting: list[Entry]) -> str:
        """Explains a missing message: lists what has come instead, and what the market is still waiting for."""
        inputs = [entry for entry in self.entries if entry.kind == "in"]
        refused = [f"The last message failed: {reason}" for entry in inputs[-1:] for reason in entry.reasons]
        came = f"Not yet expected:\n{self._listed(waiting)}" if waiting else "No other message is waiting."
        return "\n".join([came, *([] if waiting else refused), *self._owed(core)])

    def _owed(self, core: Core) -> list[str]:
        return [
            f"{transaction.id} waits for {self.names.alias(awaited.party)} to send a {awaited.type}."
            for transaction, awaited in self.awaited(core)
            if awaited.holds_up
        ]
