"""Runs a scenario once, and keeps a view of the market for each line of narration, so going back costs nothing."""

from dataclasses import dataclass, field, replace
from datetime import datetime
from itertools import pairwise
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
    """The story's transactions, which the page shows as cards."""
    matched: int | None = None
    """The number of the message that the step sent or expected."""
    points_at: tuple[str, ...] = ()
    """The words that the step expects that message to contain."""
    held: bool = False
    """Entry `upto` is a message or an act, and its result is hidden until a question has been answered."""


@dataclass
class Scene:
    voice: Voice
    text: str
    view: View
    before_question: bool = False
    """The next scene is a question, so the cards do not say what is owed or what may happen next."""


@dataclass(frozen=True)
class Walk:
    result: Result
    scenes: list[Scene]

    def seen(self, index: int) -> list[Entry]:
        """Returns the journal as far as a scene shows it."""
        view = self.scenes[index].view
        entries = self.result.entries[: view.upto]
        return [*entries[:-1], replace(entries[-1], reasons=())] if view.held else entries

    def fresh(self, index: int) -> list[Entry]:
        """Returns the entries that a scene adds to the one before."""
        return self.seen(index)[self.scenes[index - 1].view.upto if index else 1 :]


@dataclass
class _SceneBuilder:
    narrated: bool
    scenes: list[Scene] = field(default_factory=list)
    view: View | None = None
    without_result: View | None = None
    """What to show in place of `view` if a question comes before the last input's result has been expected."""
    requests: dict[str, Fields] = field(default_factory=dict)
    """The fields of each request in the story, by transaction id, with the latest one mentioned last."""

    def take(self, played: Played, host: Host) -> None:
        before = self.view or _opening(host.definition)
        lines: list[tuple[Voice, str | None]] = [
            ("say", played.say),
            ("ask", played.ask),
            ("answer", played.answer),
        ]
        for voice, text in lines:
            hidden = self.without_result if voice == "ask" else None
            if text and hidden and self.scenes[-1].view is self.view:
                self.scenes[-1].view = hidden
            if text:
                self.scenes.append(Scene(voice, text.strip(), hidden or before))
        if played.step.verb == "say":
            return
        made = [entry for entry in played.entries if entry.number > before.upto]
        if not self.scenes or (made and not self.narrated):
            self.scenes.append(Scene("say", "", before))
        self.view = host.read(lambda core: self._look(core, played, host))
        has_result = len(made) > 1 or any(entry.reasons for entry in made)
        self.without_result = (
            _without_result(before, made[0], self.view.now, host.definition) if has_result else None
        )
        if self.scenes[-1].voice != "ask":
            self.scenes[-1].view = self.view

    def _look(self, core: Core, played: Played, host: Host) -> View:
        entry = played.matched
        transaction = core.transactions.get(entry.transaction_id) if entry else None
        if entry and transaction and (transaction.action_date or transaction.outcome == "rejected"):
            sent = _fields(entry, core.definition) if entry.kind == "in" else {}
            self.requests[transaction.id] = self.requests.pop(transaction.id, sent)
        mentioned = [core.transactions[id] for id in self.requests]
        weeks = Weeks(core.calendar, core.now.date())
        if mentioned:
            weeks = weeks_of(core, mentioned[-1], self.requests[mentioned[-1].id])
        accepted = [found for found in mentioned if found.outcome != "rejected"][-TRANSACTIONS_SHOWN:]
        accepted.sort(key=lambda found: found.number)
        standing = tuple((found, core.consumer(found.account)) for found in accepted)
        points_at = tuple(getattr(played.step, "contains", ()))
        return View(host.last_number, core.now, weeks, standing, entry.number if entry else None, points_at)


def walk(scenario: Scenario, options: Options | None = None) -> Walk:
    """Cuts a scenario into scenes: one for each line of narration or, if it has none, for each input.

    A scenario that fails stops where it failed.
    """
    builder = _SceneBuilder(narrated=any(step.say or step.ask or step.answer for step in scenario.steps))
    result = run(scenario, options, after_step=builder.take)
    scenes = builder.scenes
    if builder.view and scenes[-1].view.upto < builder.view.upto:
        scenes.append(Scene("answer", "", builder.view))
    _hide_answers(scenes)
    return Walk(result, scenes)


def _hide_answers(scenes: list[Scene]) -> None:
    """Takes what the rules worked out off each question, and off the scene that leads up to it."""
    for scene, following in pairwise(scenes):
        scene.before_question = following.voice == "ask"
    for scene in scenes:
        if scene.voice == "ask" or scene.before_question:
            standing = () if scene.voice == "ask" else scene.view.standing
            scene.view = replace(scene.view, weeks=scene.view.weeks.without_answers(), standing=standing)


def _opening(definition: Definition) -> View:
    return View(1, definition.start, Weeks(definition.calendar, definition.start.date()))


def _without_result(before: View, first: Entry, now: datetime, definition: Definition) -> View:
    """Returns a view of an input, or of the clock's new time, that shows nothing of what came of it.

    It has no cards, since the old ones are out of date and the new ones would give the result away.
    """
    view = replace(before, now=now, weeks=replace(before.weeks, today=now.date()), standing=())
    if first.kind not in ("in", "act"):
        return view
    view = replace(view, upto=first.number, matched=None, held=True)
    if first.kind == "in" and (asked := read_time(_fields(first, definition).get("ActionDate", ""))):
        keys = [Key.on("action", "Asked for", asked.date())]
        return replace(view, weeks=Weeks(definition.calendar, now.date(), keys))
    return view


def _fields(entry: Entry, definition: Definition) -> Fields:
    known = entry.type in definition.rulebook.messages
    return Codec.of(definition.rulebook).parse(entry.type, entry.body).fields if known else {}
