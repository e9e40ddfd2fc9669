"""`certify --explore` raises no false alarm, and finds the bugs that the written suite passes."""

import pytest

from tests.support.command import ebtsim
from tests.support.faults import histories
from tests.support.participants import IDS, Certification, example
from tests.support.variants import SOUND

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
CASES = 2000
DMP_CASES_IN_A_RUN = 100  # Its cases take turns, and 2,000 would outrun one market's calendar.
prove = pytest.mark.prove


def folder_in(tmp_path, name):
    (tmp_path / str(name)).mkdir()
    return tmp_path / str(name)


@pytest.mark.parametrize("role", ["MPR", "DRA"])
def test_a_few_generated_cases_raise_no_alarm(tmp_path, role):
    report = Certification(tmp_path, role).exploring(8, seed=1).of(example.Participant)
    report.assert_passed()
    assert (len(report.cases), report.data["explore"]["findings"]) == (8, [])


@prove
@pytest.mark.parametrize("role", IDS)
@pytest.mark.parametrize("name", SOUND)
def test_thousands_of_generated_cases_raise_no_alarm(tmp_path, name, role):
    count = DMP_CASES_IN_A_RUN if role == "DMP" else CASES
    for run in range(CASES // count):
        seed = 100 * list(SOUND).index(name) + run
        certification = Certification(folder_in(tmp_path, seed), role).exploring(count, seed)
        certification.of_sound(SOUND[name]).assert_passed()


@prove
@pytest.mark.parametrize("system", LONG_HISTORIES)
def test_the_written_suite_passes_a_bug_that_needs_a_long_history(tmp_path, system):
    """If a new case finds one of these, move it to test_wrong_books.py and write another."""
    Certification(tmp_path).of(system).assert_passed()


@prove
@pytest.mark.parametrize("system", LONG_HISTORIES)
def test_a_hundred_cases_find_the_bug_and_shrink_it(tmp_path, system):
    shortest = []
    for seed in range(1, 11):
        report = Certification(folder_in(tmp_path, seed)).exploring(100, seed).of(system)
        if findings := report.data["explore"]["findings"]:
            shortest.append(min(finding["events"] for finding in findings))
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
