"""One consumer's life: turns events into the steps of a scenario, where the market and good sense allow them."""

import re
from collections.abc import Iterable, Iterator
from copy import copy
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import Any, Self

from ebtsim.certify.explore import dates
from ebtsim.certify.explore.events import DESTINATIONS, LATE, SYSTEM, Event, Wait, sends_files
from ebtsim.certify.explore.scope import Scope
from ebtsim.certify.explore.script import Script, Step
from ebtsim.certify.generated_case import GENERATED
from ebtsim.compose import compose
from ebtsim.market import Definition, Reason, Receive
from ebtsim.market.kinds import kind_of
from ebtsim.rulebook.calendar import DAY
from ebtsim.rulebook.rows import ActRow, Kind
from ebtsim.scenario.steps.sending import DATE, EXTREMES, allowed_days
from ebtsim.wire import Fields

RIVALS = ("gamma", "beta", "peak", "flex", "emc")
FACTORS = ("0.8", "1.25", "0.5")
TIME_OF_DAY = " 09:00"
TOO_LATE = "termination-in-time"
DMP_LEAD_BUSINESS_DAYS = 40
DMP_CALLED_OFF_AFTER = timedelta(days=7)
"""A DMP's cases share its one account. So what would close or move it is dated far ahead, and soon called off."""


@dataclass(frozen=True)
class Setting:
    """What all the stories of a run have in common."""

    market: dict[str, Any]
    """As a scenario file gives it."""
    definition: Definition
    role: str
    """The alias of the party that the system plays."""
    type: str
    scope: Scope = field(default_factory=Scope)
    allowed: dict[object, list[date]] = field(default_factory=dict, init=False)
    """The action dates that have been found to be allowed, by all that they depend on."""


class Story:
    def __init__(self, setting: Setting, account: str) -> None:
        self.setting, self.account = setting, account
        self.script = Script(setting.definition, setting.role, account)
        self.events: list[Event] = []
        self.first_steps: list[int] = []
        """Where each event begins among the steps."""
        self.sentences: list[str] = []
        self._opening = ""
        """How the next sentence starts, if time has passed since the last one."""

    @classmethod
    def of(cls, setting: Setting, account: str, events: Iterable[Event]) -> Self:
        """Plays those of the events that can still happen, each after a longer wait if it needs one."""
        story = cls(setting, account)
        for event in events:
            waits: tuple[Wait, ...] = (event.wait, "settled", "days")
            trial = story.fork()
            for wait in waits:
                trial.wait(wait)
                if trial.add(event._replace(wait=wait if wait == "settled" else event.wait)):
                    story = trial
                    break
        story.finish()
        return story

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(event.label for event in self.events)

    @property
    def involves_system(self) -> bool:
        return any(step.get("from") == self.setting.role for step in self.script.steps)

    def fork(self) -> Self:
        other = copy(self)
        other.script, other.events = self.script.fork(), list(self.events)
        other.first_steps, other.sentences = list(self.first_steps), list(self.sentences)
        return other

    def scenario(self, title: str) -> dict[str, Any]:
        """Returns the story as the content of a scenario file."""
        setting = self.setting
        return {
            "title": title,
            "tags": [GENERATED],
            "market": setting.market,
            "roles": {setting.role: [setting.type]},
            "obligation": "Keep the books right through a generated story",
            "section": "3",
            "steps": self.script.steps,
        }

    def wait(self, how: Wait) -> None:
        script = self.script
        if how == "none":
            return
        script.answer()
        for found in script.pending if self.setting.type == "DMP" else ():
            is_lasting = set(script.core.changes_of(found)) - {"electricity"}
            if is_lasting and (
                how not in ("day", "days") or script.core.now - found.received > DMP_CALLED_OFF_AFTER
            ):
                script.do({"act": "terminate", "by": "MSSL", "transaction": script.name_of(found.id)})
        before, pending = script.core.now, len(script.pending)
        dates.wait(script, how)
        if len(script.pending) < pending:
            self._opening = (
                "Once that has taken effect, " if pending == 1 else "Once a request has taken effect, "
            )
        elif script.core.now > before and self.events:
            self._opening = self._opening or "Later, "

    def finish(self) -> None:
        self.wait("settled")
        self.script.check()

    def add(self, event: Event) -> bool:
        """Plays an event now, and returns whether it could happen. Its `wait` is the caller's to make."""
        script = self.script
        if event.name == LATE:
            return self._acknowledge_late(event)
        if script.owed(system_only=False):  # Their answers stay unsent if the event cannot happen.
            script = script.fork()
            script.answer()
        step = self.step_for(event, script)
        if step is None:
            return False
        self.script, first, before = script, len(script.steps), script.pending
        messages = script.do(step)
        self._record(event, first, self._sentence(event, step, any(found.reasons for found in messages[:1])))
        if "as" in step and (
            lost := [each for each in before if each.id not in {now.id for now in script.pending}]
        ):
            self.sentences[-1] += f" It displaces the {self._name(lost[0].id)}."
        script.steps[first] = {"say": self.sentences[-1], **step}
        if any(found.to == script.party and "Data" in found.type for found in messages):
            script.check()
        return True

    def step_for(self, event: Event, script: Script) -> Step | None:
        """Returns the event's step if it can happen now, and changes nothing."""
        rulebook = script.core.rulebook
        if event.is_message:
            kind = rulebook.kinds[event.name]
            steps = (
                self._message(script, event, kind, sender) for sender in self._senders(script, event, kind)
            )
            return next(filter(None, steps), None)
        return self._act(script, event, rulebook.acts[event.name])

    # Messages

    def _senders(self, script: Script, event: Event, kind: Kind) -> Iterator[str]:
        core, consumer = script.core, script.consumer
        if event.actor == SYSTEM:
            yield from [script.party] if self._knows_the_state(script) else []
            return
        about = [found.sender for found in script.pending] if kind.follows else []
        rivals = map(core.definition.participant_id, RIVALS[event.variant % 2 :])
        own = [consumer.dra if kind.demand_response else consumer.supplier, consumer.account]
        for id in dict.fromkeys([*about, *rivals, *own] if kind.follows else [*own, *rivals]):
            party = core.participants.get(id or "")
            if party and party.id != script.party and party.type in kind.senders:
                yield party.id

    def _knows_the_state(self, script: Script) -> bool:
        """The system is asked for nothing about a closed account, nor while it holds a date that has been moved."""
        misled = (
            found.sender != script.party and found.action_date != found.requested_date
            for found in script.pending
        )
        return script.consumer.status == "active" and not any(misled)

    def _message(self, script: Script, event: Event, kind: Kind, sender: str) -> Step | None:
        assert kind.message
        core, pending, is_system = script.core, script.pending, sender == script.party
        if kind.follows and not pending:
            return None
        elements = [child.name for child in core.codec.roots[kind.message].children]
        step: Step = {"send": kind.message, "from": script.alias(sender)}
        chosen = {"NewSupplierId": event.destination, "RequestType": kind.request_type}
        chosen |= (
            {"MeterOption": ("AMI", "SRLP")[event.variant % 2]} if "EBSAccountNumber" in elements else {}
        )
        values = {name: value for name, value in chosen.items() if value}
        given = {
            name: script.account for name in elements if name.endswith("AccountNumber") and not kind.follows
        }
        about = pending[-1 - event.variant % len(pending)].id if kind.follows else None
        step |= {"about": script.name_of(about)} if about else {"as": script.new_name("request")}

        # Finding a date is slow, so the message is first tried with any date, for its other faults.
        trial = {DATE: f"{core.now + DAY * 45:%Y%m%d}000000"} | ({"TransactionId": about} if about else {})
        fields = compose(core, sender, kind.message, trial | given | values)
        if kind_of(core, sender, kind.message, fields).id != kind.id or not self.setting.scope.allows(
            kind, fields
        ):
            return None
        reasons = core.reasons_against(Receive(sender, kind.message, core.codec.write(kind.message, fields)))
        if any(
            each.field != DATE and each.rule != TOO_LATE and not _is_conflict(script, each)
            for each in reasons
        ):
            return None

        # A live system chooses whatever is not required, and the rest of the story relies on these.
        values |= {name: fields[name] for name in ("BillingOption", "MeterOption") if name in fields}
        if DATE in elements:
            if (when := self._date(script, event, kind, sender, fields)) is None:
                return None
            values[DATE] = when
            if when not in EXTREMES:
                given[DATE] = when + (TIME_OF_DAY if kind.timing == "half-hour" else "")
        more = {"with": given, "require": values} if is_system else {"with": values | given}
        step |= {key: value for key, value in more.items() if value}
        reasons = core.reasons_against(script.input_of(step)) if DATE in elements else reasons
        is_sensible = not reasons or self._is_worth_rejecting(script, reasons, is_system)
        return step if is_sensible and (not is_system or self.setting.scope.may_send(kind, reasons)) else None

    def _date(self, script: Script, event: Event, kind: Kind, sender: str, fields: Fields) -> str | None:
        assert kind.message
        choice = "earliest" if kind.follows else event.date
        if choice in (*EXTREMES, "holiday") and not self.setting.scope.counts_holidays:
            choice = "soon"
        if choice in EXTREMES and self.setting.type != "DMP":
            return choice
        like = (
            kind.id,
            script.core.now.date(),
            script.consumer.meter,
            *map(fields.get, ("NewSupplierId", "MeterOption")),
        )
        if kind.follows or like not in self.setting.allowed:
            self.setting.allowed[like] = allowed_days(script.core, sender, kind.message, fields)
        if self.setting.type == "DMP":
            is_lasting = "Disconnection" not in kind.message
            lead = DMP_LEAD_BUSINESS_DAYS if is_lasting else 1
            return dates.action_date(script, self.setting.allowed[like], "soon", lead)
        return dates.action_date(script, self.setting.allowed[like], choice, 5 + 3 * (event.variant % 4))

    @staticmethod
    def _is_worth_rejecting(script: Script, reasons: list[Reason], is_system: bool) -> bool:
        """A cancellation may come too late, and a request may meet a pending one that its sender has not heard of."""
        if {reason.rule for reason in reasons} == {TOO_LATE}:
            return True
        is_foreseen = any(found.id in script.told for found in script.pending)
        return is_system and not is_foreseen and all(_is_conflict(script, reason) for reason in reasons)

    def _acknowledge_late(self, event: Event) -> bool:
        script = self.script
        held = [found for found in script.pending if any(owed.holds_up for owed in found.awaited)]
        if len(held) != 1 or len(script.pending) != 1 or self.setting.type == "DMP":
            return False
        first, sentence = (
            len(script.steps),
            f"Another party acknowledges the {self._name(held[0].id)} only after its date.",
        )
        script.advance(f"{script.name_of(held[0].id)}.action_date+1bd 10:00")
        script.steps[first] = {"say": sentence, **script.steps[first]}
        self._record(event, first, sentence)
        return True

    # Acts

    def _act(self, script: Script, event: Event, act: ActRow) -> Step | None:
        core, pending = script.core, script.pending
        if "transaction" in act.arguments and not pending:
            return None
        if act.kind and not self.setting.scope.allows(core.rulebook.kinds[act.kind], {}):
            return None
        about = pending[-1 - event.variant % len(pending)] if pending else None
        days = [core.now.date() + DAY * count for count in range(1, 91)] if "date" in act.arguments else []
        lead = DMP_LEAD_BUSINESS_DAYS if self.setting.type == "DMP" else 3 + 4 * (event.variant % 3)
        when = dates.action_date(script, days, "soon" if self.setting.type == "DMP" else event.date, lead)
        values = {
            "account": script.account,
            "to": event.destination or script.role,
            "date": when and when + TIME_OF_DAY,
            "transaction": about and script.name_of(about.id),
            "factor": FACTORS[event.variant % len(FACTORS)],
        }
        step: Step = {"act": act.id, "by": event.actor} | {name: values[name] for name in act.arguments}
        step |= {"as": script.new_name("request")} if act.kind else {}
        step |= {"accounts": script.account} if sends_files(act) else {}
        # Nobody would read the other parties' files.
        step |= {"to": script.role} if "to" in act.optional else {}
        step |= self._days(script, event) if "day" in act.optional else {}
        input = script.input_of(step)
        if act.kind or "transaction" in act.arguments:
            return None if core.reasons_against(input) else step
        done = core.apply(input)  # Only doing it shows whether it sends the system a file.
        core.roll_back()
        is_idle = "compressed" in act.optional and all(found.to != script.party for found in done.messages)
        return None if done.reasons or is_idle else step

    @staticmethod
    def _days(script: Script, event: Event) -> Step:
        """Goes back to the day before one of the files or requests so far, which is where corrections collide."""
        core, known = script.core, script.names.transactions
        if "factor" in core.rulebook.acts[event.name].arguments:
            earlier = [step for step in script.steps if "Usage" in step.get("expect", "") and "as" in step]
            if earlier and event.variant % 4:
                return {"day": f"{earlier[-1 - event.variant % len(earlier)]['as']}.received-1d 00:00"}
            done = [
                name for name, id in known.items() if id in core.transactions and core.transactions[id].new
            ]
            if (
                done
                and (last := core.transactions[known[done[-1]]]).outcome == "completed"
                and last.new != script.party
            ):
                return {"day": f"{done[-1]}.action_date-1d 00:00"}
        return {"day": f"-{1 + event.variant % 3}d", "until": "-1d"}

    # Words

    def _record(self, event: Event, first_step: int, sentence: str) -> None:
        self.events.append(event)
        self.first_steps.append(first_step)
        if self._opening and sentence.startswith(("The ", "Another ")):
            sentence = sentence[0].lower() + sentence[1:]
        self.sentences.append(self._opening + sentence)
        self._opening = ""

    def _name(self, id: str) -> str:
        core = self.script.core
        return core.rulebook.kinds[core.transactions[id].kind].name

    def _sentence(self, event: Event, step: Step, is_rejected: bool) -> str:
        core, names = self.script.core, self.script.names
        about = step.get("about") or step.get("transaction")
        what = self._name(names.transactions[about]) if about else ""
        where = DESTINATIONS.get(event.destination)
        if not event.is_message:
            does = re.split("[,.]", core.rulebook.acts[event.name].text)[0]
            which = f" ({where or f'the {what}'})" if where or what else ""
            return f"The {event.actor} {does[0].lower()}{does[1:]}{which}."
        who = "The system" if event.actor == SYSTEM else core.participants[names.party(step["from"])].name
        kind = core.rulebook.kinds[event.name]
        sent = f"{step['send']} for the {what}" if about else f"request for {_with_article(kind.name)}"
        outcome = ", which is rejected" if is_rejected else ""
        return f"{who} sends {_with_article(sent)}{f' to {where}' if where else ''}{outcome}."


def _with_article(noun: str) -> str:
    return f"{'an' if noun[0].lower() in 'aeiou' else 'a'} {noun}"


def _is_conflict(script: Script, reason: Reason) -> bool:
    rule = script.core.rulebook.validations.get(reason.rule)
    return rule is None or rule.stage == "conflict"
