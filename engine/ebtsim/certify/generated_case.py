"""A case that `--explore` made. It ends early, and without blame, where a live system's pace leads it elsewhere."""

from collections.abc import Iterable
from datetime import date, datetime, time

from ebtsim.certify.allocation import Allocation
from ebtsim.certify.case import LiveCase
from ebtsim.live import verdicts
from ebtsim.live.system import BUSINESS_DAYS_TO_ACT, System
from ebtsim.market import Core, Definition, Receive
from ebtsim.market.kinds import kind_of
from ebtsim.rulebook import Calendar
from ebtsim.rulebook.calendar import at
from ebtsim.scenario.case import End, Need
from ebtsim.scenario.results import Failure
from ebtsim.scenario.schema import SendStep
from ebtsim.scenario.steps import sending
from ebtsim.wire import Fields, read_time, write_time

GENERATED = "generated"
"""The tag of such a case, which a saved finding keeps."""
CUT_SHORT = "The story was cut short at step "
NEVER_EXCUSED = ("transaction-id-unique", "postcode-matches", "acknowledgement-awaited", "sending-party-type")
HALF_HOURS = [time(hour, minute) for hour in range(24) for minute in (0, 30)]


def live_case(allocation: Allocation, definition: Definition, system: System) -> LiveCase:
    if GENERATED in allocation.dry_run.scenario.tags:
        return GeneratedCase(allocation, definition, system)
    return LiveCase(allocation, definition, system.party.id)


def earliest_with_slack(calendar: Calendar, allowed: Iterable[date]) -> date:
    """Returns the first of the allowed dates that stays allowed for as long as a batch may take to ask for it."""
    return calendar.business_day(next(iter(allowed)), BUSINESS_DAYS_TO_ACT + 1)


class GeneratedCase(LiveCase):
    """Its acknowledgements and books are judged to the end, by what did happen."""

    def __init__(self, allocation: Allocation, definition: Definition, system: System) -> None:
        super().__init__(allocation, definition, system.party.id)
        self._is_slow = system.after_move is not None or system.real_clock

    @property
    def is_cut_short(self) -> bool:
        return any(note.startswith(CUT_SHORT) for note in self.result.notes)

    @property
    def steps_played(self) -> int:
        """How many steps it had begun when it ended."""
        cuts = (note.removeprefix(CUT_SHORT) for note in self.result.notes if note.startswith(CUT_SHORT))
        return next((int(rest.partition(",")[0]) - 1 for rest in cuts), self.position.step + 1)

    def proceed(self, core: Core) -> Need | None:
        need = super().proceed(core)
        if self.position.step == len(self.scenario.steps):
            return need
        if isinstance(need, End) and need.failure and need.failure.verdict == "not-run":
            why = "the market was no longer as the story has it"
        elif self._is_slow and self._has_come_too_late(core, need):
            why = "the system's batch sent its request when the market had moved on"
        else:
            return need
        self.result.notes.append(f"{CUT_SHORT}{self.position.step + 1}, since {why}. That is no fault.")
        self.position.taken.update(sent.number for sent in self._from_system())
        self.position.step, self.position.target, self.position.asked = len(self.scenario.steps), None, None
        return None

    def _has_come_too_late(self, core: Core, need: Need | None) -> bool:
        """Whether the request was rejected, or has a date that counts from a meter option that has since changed."""
        if (asked := self.position.asked) is None:
            return False
        if not isinstance(need, End):
            return any(verdicts.reasons_against(sent, self.entries) for sent in self._from_system())
        done = (found for found in self.transactions(core) if found.outcome == "completed")
        has_new_meter = any(
            "meter" in core.changes_of(each) and each.takes_effect > asked.at for each in done
        )
        return has_new_meter and need.failure is not None and need.failure.rule == "require"

    def _rejected(self, core: Core) -> Failure | None:
        """Between a prompt and a batch's message, a window can close or a pending request take effect."""
        rules = core.rulebook.validations
        for sent in self.entries if self._is_slow else ():
            if (sent.kind, sent.party) == ("in", self.party):
                self._meant_to_fail.setdefault(sent.type, set()).update(
                    reason.rule
                    for reason in verdicts.reasons_against(sent, self.entries)
                    if reason.rule not in NEVER_EXCUSED
                    and (reason.rule not in rules or rules[reason.rule].stage in ("business", "conflict"))
                )
        return super()._rejected(core)

    def _asking(self, core: Core, step: SendStep, parts: list[sending.Part]) -> Need:
        """Prompts the system only if the request would still fare as it did in the rehearsal."""
        if self.position.asked is None:
            (part,), rehearsed = parts, self.allocation.dry_run.result.steps[self.position.step].matched
            broken = self._rules_broken(core, part.type, part.fields)
            holds = rehearsed is not None and broken == set(rehearsed.rules)
            if holds and (moment := read_time(part.fields.get(sending.DATE) or "")):
                if part.required.bounds:
                    allowed = sending.each_allowed_day(core, self.party, part.type, part.fields)
                    holds = not self._is_slow or moment.date() >= earliest_with_slack(core.calendar, allowed)
                    holds &= part.required.allows(moment)
                holds = holds and self._rules_broken_at_any_hour(core, part, moment) <= broken
            if not holds:
                return self.fail(step, "the request would no longer fare as it did")
        return super()._asking(core, step, parts)

    def _rules_broken(self, core: Core, type: str, fields: Fields) -> set[str]:
        reasons = core.reasons_against(Receive(self.party, type, core.codec.write(type, fields)))
        return {reason.rule for reason in reasons}

    def _rules_broken_at_any_hour(self, core: Core, part: sending.Part, moment: datetime) -> set[str]:
        """A prompt names only a day. If another change is due on it, the system's choice of hour may decide."""
        due = (found.action_date for found in self.transactions(core) if found.action_date)
        is_shared = any(each.date() == moment.date() for each in due)
        if not is_shared or kind_of(core, self.party, part.type, part.fields).timing != "half-hour":
            return set()
        choices = filter(part.required.allows, (at(moment.date(), each) for each in HALF_HOURS))
        trials = (part.fields | {sending.DATE: write_time(choice)} for choice in choices)
        return {rule for trial in trials for rule in self._rules_broken(core, part.type, trial)}
