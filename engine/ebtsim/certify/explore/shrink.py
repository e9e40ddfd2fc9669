"""Drops events from the stories that failed, and plays them again on spare accounts."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

from ebtsim.certify.explore.events import Event
from ebtsim.certify.explore.story import Story
from ebtsim.scenario.results import Failure, Result

MOST_ROUNDS = 6
SIDE_BY_SIDE = 3
MOST_SHRUNK = 9

Events = tuple[Event, ...]
Outcome = tuple[Story, Failure | None]
Play = Callable[[Sequence[tuple[str, Events]]], list[Outcome | None]]
"""Plays events for each account alias, side by side. None means that no spare account was left for it."""


@dataclass
class Finding:
    """The shortest story that is known to fail, and the cases that it stands for."""

    story: Story
    failure: Failure
    cases: list[Result]
    repeats: bool | None = None
    """Whether the story failed again on a spare account. None if it was not tried."""
    tried: set[Events] = field(default_factory=set)
    droppable: list[Event] = field(default_factory=list)
    """The events that the story still failed without, each taken alone."""


def shrink(failed: list[Finding], play: Play) -> list[Finding]:
    """Shrinks a few at a time, shortest first. A failure whose story holds one that is already shrunk joins it."""
    waiting, done = sorted(failed, key=lambda found: len(found.story.events)), list[Finding]()
    for _ in range(MOST_SHRUNK // SIDE_BY_SIDE):
        by_cause = {(found.failure.rule, found.failure.remedy): found for found in reversed(waiting)}
        wave = [found for found in waiting if any(found is each for each in by_cause.values())][:SIDE_BY_SIDE]
        _shrink_together(wave, play)
        for found in wave:
            _join(found, done, lambda short, long: short == long)
        rest, waiting = [found for found in waiting if all(found is not each for each in wave)], []
        for found in rest:
            _join(found, done, _is_within, otherwise=waiting)
    left: dict[tuple[str, str], Finding] = {}
    for found in waiting:
        first = left.setdefault((found.failure.rule, found.failure.remedy), found)
        first.cases += [] if first is found else found.cases
    return sorted([*done, *left.values()], key=lambda found: len(found.story.events))


def _join(
    found: Finding,
    done: list[Finding],
    fits: Callable[[Sequence[str], Sequence[str]], bool],
    otherwise: list[Finding] | None = None,
) -> None:
    for each in done:
        if (
            each.repeats
            and each.failure.rule == found.failure.rule
            and fits(each.story.labels, found.story.labels)
        ):
            each.cases += found.cases
            return
    (done if otherwise is None else otherwise).append(found)


def _is_within(short: Sequence[str], long: Sequence[str]) -> bool:
    rest = iter(long)
    return all(label in rest for label in short)


def _shrink_together(wave: list[Finding], play: Play) -> None:
    for _ in range(MOST_ROUNDS):
        trials = [(found, events) for found in wave for events in _untried(found)]
        if not trials:
            return
        starts = {id(found): tuple(found.story.events) for found in wave}
        outcomes = play([(found.story.account, events) for found, events in trials])
        for (found, events), outcome in zip(trials, outcomes, strict=True):
            if outcome is None:
                continue
            story, failure = outcome
            found.repeats = bool(found.repeats)
            if failure and failure.verdict == "failed" and failure.rule == found.failure.rule:
                missing = [event for event in starts[id(found)] if _same(event) not in map(_same, events)]
                found.droppable += missing if len(missing) == 1 else []
                if not found.repeats or _size(story) < _size(found.story):
                    found.story, found.failure = story, failure
                found.repeats = True


def _untried(found: Finding) -> Iterator[Events]:
    if found.repeats is False:
        return
    events = tuple(found.story.events)
    candidates = [events] if found.repeats is None else []
    every_droppable = {index for index, event in enumerate(events) if event in found.droppable}
    halves = [set(range(len(events) // 2)), set(range(len(events) - 3))]
    ones = [{index} for index in range(len(events))]
    for dropped in (every_droppable, set(sorted(every_droppable)[::2]), *halves, *ones):
        candidates += [_without(events, dropped)] if dropped else []
    candidates.append(tuple(map(_plain, events)))
    for candidate in candidates:
        if candidate and candidate not in found.tried:
            found.tried.add(candidate)
            yield candidate


def _without(events: Events, dropped: set[int]) -> Events:
    """An event that waited for the earlier ones to take effect hands that wait on when it is dropped."""
    kept, settles = [], False
    for index, event in enumerate(events):
        settles |= event.wait == "settled"
        if index not in dropped:
            kept.append(event._replace(wait="settled") if settles else event)
            settles = False
    return tuple(kept)


def _same(event: Event) -> Event:
    return event._replace(wait="none")


def _plain(event: Event) -> Event:
    """Returns the event without a date that only holds near some holiday."""
    date = "soon" if event.date in ("holiday", "latest", "earliest") else event.date
    return event._replace(date=date, wait="days" if event.wait in ("holiday", "month") else event.wait)


def _size(story: Story) -> tuple[int, int]:
    return len(story.events), sum(event != _plain(event) for event in story.events)
