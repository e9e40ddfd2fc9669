"""A case that `--explore` made. It ends early, and without blame, where a live system's pace leads it elsewhere."""

from collections.abc import Iterable
from datetime import date

from ebtsim.certify.allocation import Allocation
from ebtsim.certify.case import LiveCase
from ebtsim.live import verdicts
from ebtsim.live.system import BUSINESS_DAYS_TO_ACT, System
from ebtsim.market import Core, Definition, Receive
from ebtsim.rulebook import Calendar
from ebtsim.scenario.case import End, Need
from ebtsim.scenario.results import Failure
from ebtsim.scenario.schema import SendStep
from ebtsim.scenario.steps import sending
from ebtsim.wire import read_time

GENERATED = "generated"
"""The tag of such a case, which a saved finding keeps."""
CUT_SHORT = "The story was cut short at step "
NEVER_EXCUSED = ("transaction-id-unique", "postcode-matches", "acknowledgement-awaited", "sending-party-type")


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
            reasons = core.reasons_against(
                Receive(self.party, part.type, core.codec.write(part.type, part.fields))
            )
            holds = rehearsed is not None and {reason.rule for reason in reasons} == set(rehearsed.rules)
            if holds and part.required.bounds and (moment := read_time(part.fields[sending.DATE])):
                allowed = sending.each_allowed_day(core, self.party, part.type, part.fields)
                holds = not self._is_slow or moment.date() >= earliest_with_slack(core.calendar, allowed)
                holds &= part.required.allows(moment)
            if not holds:
                return self.fail(step, "the request would no longer fare as it did")
        return super()._asking(core, step, parts)
