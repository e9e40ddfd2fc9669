"""Runs a scenario once, and keeps the market as each line of narration left it. Going back is then free."""

from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Literal

from ebtsim.diagrams.calendar import Key, Weeks, weeks_of
from ebtsim.host import Host
from ebtsim.journal import Entry
from ebtsim.market import Consumer, Core, Definition, Transaction
from ebtsim.scenario.loader import Scenario
from ebtsim.scenario.market_setup import Options
from ebtsim.scenario.results import Played, Result
from ebtsim.scenario.runner import run
from ebtsim.wire import Codec, Fields, read_time

TRANSACTIONS_SHOWN = 3
Voice = Literal["say", "ask", "answer"]


@dataclass(frozen=True)
class View:
    """The market once its journal had reached entry `upto`."""

    upto: int
    now: datetime
    weeks: Weeks
    standing: tuple[tuple[Transaction, Consumer | None], ...] = ()
    matched: int | None = None
    """The message that the step sent or expected."""
    held: bool = False
    """What came of entry `upto` is being kept from the room."""


@dataclass
class Scene:
    voice: Voice
    text: str
    view: View


@dataclass(frozen=True)
class Walk:
    result: Result
    scenes: list[Scene]

    def seen(self, index: int) -> list[Entry]:
        """The journal as far as a scene shows it."""
        view = self.scenes[index].view
        entries = self.result.entries[: view.upto]
        return [*entries[:-1], replace(entries[-1], reasons=())] if view.held else entries

    def fresh(self, index: int) -> list[Entry]:
        """What a scene adds to the one before."""
        return self.seen(index)[self.scenes[index - 1].view.upto if index else 1 :]


@dataclass
class _Cutter:
    narrated: bool
    scenes: list[Scene] = field(default_factory=list)
    view: View | None = None
    held: View | None = None
    """What to show instead of `view` if a question comes before anything has been expected."""
    requests: dict[str, Fields] = field(default_factory=dict)
    """The transactions of the story, with the one in hand last."""

    def take(self, played: Played, host: Host) -> None:
        before = self.view or _opening(host.definition)
        lines: list[tuple[Voice, str | None]] = [
            ("say", played.say),
            ("ask", played.ask),
            ("answer", played.answer),
        ]
        for voice, text in lines:
            if text and voice == "ask" and self.held and self.scenes[-1].view is self.view:
                self.scenes[-1].view = self.held
            if text:
                self.scenes.append(Scene(voice, text, (self.held or before) if voice == "ask" else before))
        if played.step.verb == "say":
            return
        made = [entry for entry in played.entries if entry.number > before.upto]
        if not self.scenes or (made and not self.narrated):
            self.scenes.append(Scene("say", "", before))
        self.view = host.read(lambda core: self._look(core, played, host))
        self.held = _held(before, made[0], host.definition) if made else None
        if self.scenes[-1].voice != "ask":
            self.scenes[-1].view = self.view

    def _look(self, core: Core, played: Played, host: Host) -> View:
        entry = played.matched
        transaction = core.transactions.get(entry.transaction_id) if entry else None
        if entry and transaction and (transaction.action_date or transaction.outcome == "rejected"):
            sent = _fields(entry, core.definition) if entry.kind == "in" else {}
            self.requests[transaction.id] = self.requests.pop(transaction.id, sent)
        told = [core.transactions[known] for known in self.requests]
        weeks = Weeks(core.calendar, core.now.date())
        if told:
            weeks = weeks_of(core, told[-1], self.requests[told[-1].id])
        accepted = [found for found in told if found.outcome != "rejected"][-TRANSACTIONS_SHOWN:]
        accepted.sort(key=lambda found: found.number)
        standing = tuple((found, core.consumer(found.account)) for found in accepted)
        return View(host.last_number, core.now, weeks, standing, entry.number if entry else None)


def walk(scenario: Scenario, options: Options | None = None) -> Walk:
    """A scenario with no narration gets a scene for each input. One that fails stops where it failed."""
    cutter = _Cutter(narrated=any(step.say or step.ask or step.answer for step in scenario.steps))
    result = run(scenario, options, after_step=cutter.take)
    if cutter.view and cutter.scenes[-1].view.upto < cutter.view.upto:
        cutter.scenes.append(Scene("answer", "", cutter.view))
    return Walk(result, cutter.scenes)


def _opening(definition: Definition) -> View:
    return View(1, definition.start, Weeks(definition.calendar, definition.start.date()))


def _held(before: View, first: Entry, definition: Definition) -> View:
    """The input alone, with the date that it asks for and no hint of whether that is allowed."""
    if first.kind not in ("in", "act"):
        return before
    view = replace(before, upto=first.number, matched=None, held=True)
    if first.kind == "in" and (asked := read_time(_fields(first, definition).get("ActionDate", ""))):
        keys = [Key.on("action", "Asked for", asked.date())]
        return replace(view, weeks=Weeks(definition.calendar, before.now.date(), keys))
    return view


def _fields(entry: Entry, definition: Definition) -> Fields:
    known = entry.type in definition.rulebook.messages
    return Codec.of(definition.rulebook).parse(entry.type, entry.body).fields if known else {}
