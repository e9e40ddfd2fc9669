"""Generating and shrinking cases. participants/ plays them against live systems."""

import csv
from collections import Counter
from pathlib import Path

import pytest

from ebtsim.certify.explore.events import OTHER, SYSTEM, Event, events
from ebtsim.certify.explore.exploration import Exploration
from ebtsim.certify.explore.shrink import Finding, shrink
from ebtsim.certify.explore.story import Story
from ebtsim.certify.plan import Choices, market_and_party
from ebtsim.files import Problem
from ebtsim.rulebook import Rulebook
from ebtsim.scenario.market_setup import Options
from ebtsim.scenario.results import Failure
from tests.support.command import ebtsim
from tests.support.participants import IDS, START
from tests.support.scenario_files import write

WIN, LOSE = Event("transfer", SYSTEM, wait="settled"), Event("transfer", OTHER, wait="settled")
USAGE, INVOICE = Event("send-usage", "MSSL", wait="settled"), Event("send-invoice", "MSSL", wait="days")


def explored(role="MPR", count=6, seed=1, start=START, **choices):
    choices = Choices(IDS[role], options=Options(start), **choices)
    exploration = Exploration(count, seed, None)
    return exploration, exploration.plan(choices, *market_and_party(choices), 1)


def steps(exploration):
    return [story.script.steps for story in exploration.stories.values()]


@pytest.mark.parametrize("role", ["NMPR", "EMC", "DRA", "DMP"])
def test_each_generated_case_holds_when_it_is_scripted(role):
    _, plan = explored(role, start="2025-04-17 23:30")
    assert [allocation.dry_run.result.failure for allocation in plan.allocations] == [None] * 6


def test_a_seed_gives_the_same_cases_and_another_seed_others():
    first, again, other = (explored(count=3, seed=seed)[0] for seed in (1, 1, 2))
    assert steps(first) == steps(again) != steps(other)


def test_one_case_of_a_run_is_the_same_alone_and_needs_no_later_one():
    (whole, _), (part, plan) = explored(count=4), explored(count=4, cases=["2"])
    assert steps(part) == steps(whole)[:2]
    assert ([each.dry_run.id for each in plan.allocations], len(plan.suite)) == (["explore/seed-1/2"], 4)


def test_prepare_agrees_with_a_run_on_another_day():
    call = ["certify", "--as", IDS["MPR"], "--round", "1", "--explore", "3", "--seed", "1"]
    assert ebtsim(*call, "--start", "2025-03-03", "--prepare", "accounts.csv")[0] == 0
    with Path("accounts.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = {row["account"]: row["name"] for row in csv.DictReader(file)}
    plan = explored(count=3)[1]
    assert rows == {
        each.account: each.name
        for allocation in (*plan.allocations, *plan.spares)
        for each in allocation.consumers
    }


def test_cases_keep_to_the_scope():
    without = ["homes", "regulated-tariff", "late-cancellations"]
    exploration, plan = explored(count=12, without=without)
    assert not any(each.residential for allocation in plan.allocations for each in allocation.consumers)
    assert "ebs" not in str(steps(exploration))
    own = (
        entry
        for allocation in plan.allocations
        for entry in allocation.dry_run.result.entries
        if entry.party == IDS["MPR"]
    )
    assert "termination-in-time" not in {rule for entry in own for rule in entry.rules}


def test_a_new_kind_in_the_rules_joins_in(tmp_path):
    before = {event.label for event in events(Rulebook.load(), "EMC")}
    write(tmp_path, "- {id: billing-option-change, senders: [MPR, NMPR, EMC]}", "kinds.yaml")
    after = {event.label for event in events(Rulebook.load(tmp_path), "EMC")}
    assert "billing-option-change by the system" in after - before


@pytest.mark.parametrize(
    "options",
    [
        ["--seed", "1"],
        ["--save", "found"],
        ["--explore", "1", "--tag", "x"],
        ["--explore", "0"],
        ["--explore", "1", "x.yaml"],
    ],
)
def test_options_that_would_be_ignored_are_refused(options):
    assert ebtsim("certify", "--as", IDS["MPR"], *options)[0] == 2


def shrunk(stories, fails):
    setting = next(iter(explored(count=1)[0].stories.values())).setting
    failure = Failure(Problem("Wrong."), "books-supply")

    def play(trials):
        played = [Story.of(setting, account, chosen) for account, chosen in trials]
        return [(story, failure if fails(story) else None) for story in played]

    return shrink(
        [Finding(Story.of(setting, "laundry", each), failure, [index]) for index, each in enumerate(stories)],
        play,
    )


def test_failures_shrink_to_one_finding():
    stories = [[WIN, INVOICE, USAGE, LOSE, WIN, INVOICE], [WIN, USAGE, INVOICE, INVOICE, LOSE, WIN, USAGE]]
    (finding,) = shrunk(stories, lambda story: Counter(story.labels)[WIN.label] == 2)
    assert (finding.story.labels, finding.repeats, finding.cases) == (
        (WIN.label, LOSE.label, WIN.label),
        True,
        [0, 1],
    )


def test_a_failure_that_does_not_repeat_keeps_its_whole_story():
    (finding,) = shrunk([[WIN, USAGE, LOSE]], lambda story: False)
    assert (len(finding.story.events), finding.repeats) == (3, False)
