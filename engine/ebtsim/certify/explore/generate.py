"""Picks a story's events at random, favouring those that collide and those that the run has not yet had in turn."""

from collections import Counter
from random import Random
from typing import TypeVar

from ebtsim.certify.explore.events import LATE, OTHER, SYSTEM, DateChoice, Event, Wait, events
from ebtsim.certify.explore.story import Setting, Story
from ebtsim.files import InputError, Problem

T = TypeVar("T")

MOST_EVENTS = 12
MOST_EVENTS_OF_A_DMP = 6
"""Its cases take turns on one account, and so use up the calendar."""
MOST_TRIES = 40
AGAIN = (1, 2, 0.5, 0.05)
"""An event's weight by how often the story has had it. Many a bug needs the second of its kind, and few the fourth."""
WAITS_WHILE_PENDING: dict[Wait, int] = {
    "settled": 13,
    "none": 6,
    "day": 1,
    "days": 1,
    "last-chance": 2,
    "too-late": 2,
}
WAITS: dict[Wait, int] = {"none": 5, "day": 5, "days": 7, "month": 1, "holiday": 1}
DATES: dict[DateChoice, int] = {"soon": 16, "earliest": 4, "latest": 1, "holiday": 2}
DATES_WHILE_PENDING: dict[DateChoice, int] = {"soon": 2, "earliest": 1, "same": 2, "before": 5, "after": 2}


class Generator:
    def __init__(self, setting: Setting, seed: int) -> None:
        self.setting, self.seed = setting, seed
        self.events = events(setting.definition.rulebook, setting.type)
        self._had: Counter[tuple[str, ...]] = Counter()

    def story(self, number: int, account: str) -> Story:
        """Stories must be asked for in order, since each steers away from those before it."""
        random = Random(f"{self.seed} {number}")
        tries = (self._try(random, Story(self.setting, account)) for _ in range(MOST_TRIES))
        story = next((story for story in tries if story.involves_system), None)
        if story is None:
            raise InputError(
                Problem("These rules and --without leave the system nothing to do in a generated case.")
            )
        return story

    def _try(self, random: Random, story: Story) -> Story:
        # Each story has favourites, so that some go deep into a few kinds of event.
        liking = {event: self._weight(event) * random.choice((0.2, 1, 1, 3)) for event in self.events}
        most = MOST_EVENTS_OF_A_DMP if self.setting.type == "DMP" else MOST_EVENTS
        length = random.randint(most * 5 // 6, most)
        for _ in range(MOST_TRIES):
            is_closed = story.script.consumer.status != "active"
            if len(story.events) >= length or (is_closed and random.random() < 0.4):
                break
            self._extend(story, random, liking, is_ending=len(story.events) >= length - 3)
        story.finish()
        return story

    def _extend(self, story: Story, random: Random, liking: dict[Event, float], is_ending: bool) -> None:
        wait = _pick(random, WAITS_WHILE_PENDING if story.script.pending else WAITS)
        # A closure that has been moved is worth seeing through.
        closures = [
            found for found in story.script.pending if "status" in story.script.core.changes_of(found)
        ]
        holds_back = 0.8 if all(found.action_date == found.requested_date for found in closures) else 0.45
        if closures and (not story.involves_system or (not is_ending and random.random() < holds_back)):
            wait = "none"  # Little can happen to a closed account.
        story.wait(wait)
        date = _pick(random, DATES_WHILE_PENDING if story.script.pending else DATES)
        labels, variant = story.labels, random.randrange(12)
        before = labels[-2:]

        def order(event: Event) -> float:
            """Sorting by this is drawing by weight, again and again, without putting back."""
            novelty = (1 + self._had[*before, event.label]) ** -0.5
            again = AGAIN[min(labels.count(event.label), len(AGAIN) - 1)]
            return random.expovariate(liking[event] * novelty * again)

        # Giving up after the likelier ones keeps an event that can always happen from filling the story.
        for event in sorted(self.events, key=order)[: len(self.events) * 2 // 3]:
            if story.add(event._replace(wait=wait, date=date, variant=variant)):
                self._had[*before, event.label] += 1
                return

    def _weight(self, event: Event) -> float:
        """Winning and losing the consumer matter most, and what follows a request has only a short chance."""
        rulebook = self.setting.definition.rulebook
        if event.name == LATE:
            return 6
        if not event.is_message:
            act = rulebook.acts[event.name]
            if "transaction" in act.arguments:
                return 20 if "date" in act.arguments else 0.8
            if "compressed" in act.optional:
                return 4 if "day" in act.optional else 1.5
            return 0.4 if act.kind else 0.2
        kind = rulebook.kinds[event.name]
        if kind.follows:
            return 4 if event.actor == SYSTEM else 2
        is_own_market = kind.demand_response == (self.setting.type == "DRA")
        moves = kind.timing == "start-of-day" and bool(kind.action_type) and not event.destination
        if moves and is_own_market:
            return 10 if event.actor == SYSTEM else 4
        if event.actor == OTHER or not kind.timing:
            return 0.3
        return 1 if kind.action_type else 4


def _pick(random: Random, weights: dict[T, int]) -> T:
    return random.choices(list(weights), list(weights.values()))[0]
