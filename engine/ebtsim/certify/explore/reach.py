"""Counts the kinds, states and pairs of events that a run reached, out of those that are possible for its role."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from ebtsim.certify.explore.events import LATE, Event, Wait, events
from ebtsim.certify.explore.story import Setting, Story


@dataclass
class Reach:
    kinds: set[str] = field(default_factory=set)
    """Of transaction."""
    states: set[str] = field(default_factory=set)
    pairs: set[tuple[str, str]] = field(default_factory=set)
    """The labels of two events in turn."""

    def add(self, kinds: Iterable[str], states: Iterable[str], labels: Sequence[str]) -> None:
        self.kinds.update(kinds)
        self.states.update(states)
        self.pairs.update(pairwise(labels))


def possible(setting: Setting, accounts: Iterable[str]) -> Reach:
    """Tries every event in each situation that stories can get into, with two requests pending at most."""
    catalogue, reach = events(setting.definition.rulebook, setting.type), Reach()
    queue = deque(Story(setting, account) for account in accounts)
    following: dict[object, set[str]] = {}
    leads_to: set[tuple[str, object]] = set()
    while queue:
        story = queue.popleft()
        for later in _after_waits(story):
            script, situation = later.script, _situation(later)
            reach.add((found.kind for found in script.core.transactions.values()), script.states, ())
            leads_to.update((label, situation) for label in story.labels[-1:])
            if situation not in following and len(script.pending) < 2:
                stories = list(_one_event_on(later, catalogue))
                following[situation] = {each.labels[-1] for each in stories}
                queue.extend(stories)
    reach.pairs = {
        (first, second) for first, situation in leads_to for second in following.get(situation, ())
    }
    return reach


def _after_waits(story: Story) -> Iterator[Story]:
    yield story
    if story.script.pending:
        story = story.fork()
        waits: tuple[Wait, ...] = ("settled", "days")
        for wait in waits:
            story.wait(wait)
        yield story


def _one_event_on(story: Story, catalogue: Sequence[Event]) -> Iterator[Story]:
    answered = story.fork()
    answered.script.answer()
    trial = story.fork()
    for event in catalogue:
        event = event._replace(date="before")  # noqa: PLW2901
        if (event.name == LATE or story.step_for(event, answered.script)) and trial.add(event):
            yield trial
            trial = story.fork()


def _situation(story: Story) -> object:
    """Stories that are alike in this are taken to allow the same events."""
    script = story.script
    core, consumer = script.core, script.consumer
    side = core.side(consumer.supplier)
    holder = "own" if consumer.supplier == script.party else "rival" if side in ("MPR", "NMPR") else side
    standing = holder, consumer.dra and consumer.dra == script.party, consumer.status, consumer.residential
    pending = [
        (found.kind, found.state, found.sender == script.party, found.new_side) for found in script.pending
    ]
    return *standing, tuple(pending) or (consumer.electricity, consumer.meter)
