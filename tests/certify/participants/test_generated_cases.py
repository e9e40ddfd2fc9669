"""`certify --explore` raises no false alarm, and finds the bugs that the written suite passes."""

import json
import os
from itertools import product

import pytest

from tests.support.command import ebtsim
from tests.support.faults import histories
from tests.support.participants import IDS, STARTS, Certification, example, sampled
from tests.support.variants import BATCH_QUIET, SOUND, NightlyBatch

LONG_HISTORIES = [
    histories.HasRoomForThreeChanges,
    histories.HidesUsageFromBeforeAWinBack,
    histories.IgnoresCorrectionsForAConsumerThatItWon,
    histories.KeepsAnOptionAcrossAWinBack,
    histories.MissesALossAfterAWinAndAChange,
    histories.NeverWinsBackAConsumerThatItWonBefore,
    histories.UndoesAWinWithALaterRequest,
    histories.UndoesOnlyOneChangeOfAnAccount,
]
CASES = int(os.environ.get("CASES", "2000"))
"""For each role and each sound system."""
CASES_IN_A_RUN = 200
CASES_IN_A_SHORT_RUN = 100
SHORT_RUNS = {"DMP", "books as CSV"}
"""A DMP's cases take turns, and could outrun one market's calendar. A nightly export grows with the run."""
prove = pytest.mark.prove


def folder_in(tmp_path, name):
    (tmp_path / str(name)).mkdir()
    return tmp_path / str(name)


@pytest.mark.parametrize("role", sampled(["MPR", "DRA"], "MPR"))
def test_a_few_generated_cases_raise_no_alarm(tmp_path, role):
    report = Certification(tmp_path, role).exploring(8, seed=1).of(example.Participant)
    report.assert_passed()
    assert (len(report.cases), report.data["explore"]["findings"]) == (8, [])


@prove
@pytest.mark.parametrize("system", LONG_HISTORIES)
def test_the_written_suite_passes_a_bug_that_needs_a_long_history(tmp_path, system):
    """If a new case finds one of these, move it to test_wrong_books.py and write another."""
    Certification(tmp_path).of(system).assert_passed()


@prove
@pytest.mark.parametrize("system", LONG_HISTORIES)
def test_a_hundred_cases_find_the_bug_and_shrink_it(tmp_path, record_property, system):
    shortest = []
    for seed in range(1, 11):
        report = Certification(folder_in(tmp_path, seed)).exploring(100, seed).of(system)
        if findings := report.data["explore"]["findings"]:
            shortest.append(min(len(finding["events"]) for finding in findings))
    record_property("events in the shortest finding of each seed", shortest)
    assert len(shortest) >= 9, shortest
    assert sum(events <= 5 for events in shortest) > len(shortest) / 2, shortest


@prove
def test_a_saved_finding_fails_the_bug_again_and_passes_the_example(tmp_path):
    system, saved = histories.UndoesAWinWithALaterRequest, tmp_path / "findings"
    report = Certification(tmp_path).exploring(100, seed=7).of(system, "--save", saved)
    file = report.data["explore"]["findings"][0]["file"]
    assert ebtsim("run", file)[0] == 0
    for each, verdict in [(system, "failed"), (example.Participant, "passed")]:
        again = Certification(folder_in(tmp_path, verdict))
        again.arguments[1] = file
        assert again.of(each).verdicts == {verdict}


def runs():
    """Each role's cases for each sound system, in runs that each have a seed of their own."""
    for first in range(0, CASES, CASES_IN_A_RUN):
        for role, name in product(sorted(IDS), SOUND):
            size = CASES_IN_A_SHORT_RUN if SHORT_RUNS & {role, name} else CASES_IN_A_RUN
            for start in range(first, min(first + CASES_IN_A_RUN, CASES), size):
                seed = 100_000 * list(SOUND).index(name) + 10_000 * list(IDS).index(role) + start
                yield pytest.param(name, role, min(size, CASES - start), seed, id=f"{name}-{role}-{start}")


@prove
@pytest.mark.parametrize(("name", "role", "count", "seed"), list(runs()))
def test_thousands_of_generated_cases_raise_no_alarm(tmp_path, name, role, count, seed):
    start = STARTS[(seed // 10_000 + seed // 100) % len(STARTS)]
    Certification(tmp_path, role, start=start).exploring(count, seed).of_sound(SOUND[name]).assert_passed()


def of_story(folder, role, alias, steps):
    certification, story = Certification(folder, role), folder / "story.yaml"
    certification.arguments[1] = story
    story.write_text(
        json.dumps({"tags": ["generated"], "roles": {alias: [role]}, "steps": steps}), encoding="utf-8"
    )
    return certification


def test_a_batch_is_not_blamed_for_a_meter_option_that_changed_after_its_prompt(tmp_path):
    steps = [
        {
            "send": "Meter Option Change",
            "from": "alpha",
            "with": {"AccountNumber": "flat", "MeterOption": "AMI"},
        },
        {"expect": "Validation Acknowledgement", "to": "alpha"},
        {
            "send": "Consumer Transfer",
            "from": "alpha",
            "with": {"AccountNumber": "flat"},
            "require": {"NewSupplierId": "ebs", "ActionDate": "earliest"},
        },
        {"expect": "Validation Acknowledgement", "to": "alpha"},
        {"expect": "Transaction Terminated Notification", "to": "alpha"},
    ]
    report = of_story(tmp_path, "MPR", "alpha", steps).of(NightlyBatch, *BATCH_QUIET, hooks=["--trigger"])
    report.assert_passed()
    assert "cut short at step 3" in report.cases["story"]["notes"][0]


def test_the_emc_may_keep_a_closures_old_time_if_only_the_dmp_was_told_of_the_new_one(tmp_path):
    """Section 3.2 tells a closure's new date to the participant that asked for it, and to nobody else."""
    asked = {"AccountNumber": "plant", "ActionDate": "+10bd 00:00"}
    steps = [
        {"send": "Account Closure", "from": "plant", "with": asked, "as": "closure"},
        {"expect": "Validation Acknowledgement", "to": "plant"},
        {"expect": "Change Pending", "to": "emc"},
        {"send": "Transaction Acknowledgement", "from": "emc", "about": "closure"},
        {"act": "move-closure", "by": "MSSL", "transaction": "closure", "date": "+10bd 09:00"},
        {"expect": "Change Pending", "to": "plant"},
        {"advance": "closure.action_date+1d 00:00"},
        {"check": {"consumer": "plant", "status": "inactive"}},
    ]
    of_story(tmp_path, "EMC", "emc", steps).of(example.Participant).assert_passed()


@pytest.mark.parametrize(("closure", "is_asked"), [("+15bd 09:00", False), ("+16bd 09:00", True)])
def test_a_system_is_not_asked_for_a_day_on_which_its_hour_could_be_rejected(tmp_path, closure, is_asked):
    """Section 3.3 rejects a disconnection that is not before a pending closure, and a prompt names only a day."""
    steps = [
        {"act": "close-account", "by": "MSSL", "account": "gym", "date": closure, "as": "closure"},
        {"expect": "Change Pending", "to": "alpha"},
        {"send": "Transaction Acknowledgement", "from": "alpha", "about": "closure"},
        {
            "send": "Temporary Disconnection Voluntary",
            "from": "alpha",
            "with": {"AccountNumber": "gym"},
            "require": {"ActionDate": "+15bd"},
        },
        {"expect": "Validation Acknowledgement", "to": "alpha", "with": {"Result": "pass"}},
    ]
    report = of_story(tmp_path, "MPR", "alpha", steps).of(example.Participant)
    report.assert_passed()
    assert any("cut short at step 4" in note for note in report.cases["story"]["notes"]) != is_asked
