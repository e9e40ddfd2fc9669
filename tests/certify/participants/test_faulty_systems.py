"""Each fault in what a system sends fails the cases that it bears on, with the manual's clause, and no others."""

import pytest

from tests.support.faults import messages
from tests.support.faults.chance import unreliable
from tests.support.participants import IDS, Certification, matches, sampled

# The role, the files to run, and the rule and clause of each case among them that must fail.
FAULTS = {
    messages.NeverAcknowledges: (
        "MPR",
        ["lose", "usage", "cancel[a closure]"],
        {"lose": ("acknowledge", "3.1"), "usage": ("acknowledge", "3.7")},
    ),
    messages.AcknowledgesUnderOwnId: ("MPR", ["lose", "cancel[a closure]"], {"lose": ("acknowledge", "3.1")}),
    messages.AcknowledgesTwice: (
        "MPR",
        ["lose", "history", "cancel"],
        {"lose": ("acknowledgement-awaited", "3.1"), "history": ("acknowledgement-awaited", "3.5")},
    ),
    messages.AcknowledgesADayLate: ("MPR", ["lose", "cancel[a closure]"], {"lose": ("acknowledge", "3.1")}),
    messages.AddsADayToBeSafe: ("MPR", ["closure", "cancel"], {"closure": ("require", "3.2")}),
    messages.IgnoresNewDateRequired: ("MPR", ["new-date", "gain"], {"new-date": ("acknowledge", "3.1")}),
    messages.GivesNoNewDate: ("MPR", ["new-date", "gain"], {"new-date": ("give-new-date", "3.1")}),
    messages.CountsCalendarDays: (
        "MPR",
        ["closure", "holiday", "lose"],
        {"holiday": ("transfer-lead-ami", "3.1"), "closure": ("closure-lead", "3.2")},
    ),
    messages.ForgetsHolidays: (
        "MPR",
        ["holiday", "gain-lead-time"],
        {"holiday": ("transfer-lead-ami", "3.1")},
    ),
    messages.ForgetsDaysInLieu: ("DRA", ["dates/day-in-lieu", "gain"], {"day-in-lieu": ("dr-lead", "9.3.1")}),
    messages.WorksOnSaturdays: (
        "EMC",
        ["dates/weekend"],
        {"weekend[on Friday]": ("transfer-lead-ami", "3.1")},
    ),
    messages.TakesTodayFromUtc: (
        "MPR",
        ["dates/early-morning[the earliest transfer]", "lose"],
        {"early-morning": ("transfer-lead-ami", "3.1")},
    ),
    messages.AllowsThreeMonths: (
        "MPR",
        ["gain-lead-time"],
        {"gain-lead-time[latest]": ("date-ceiling", "3.1")},
    ),
    messages.DoesNotEscape: (
        "MPR",
        ["special-characters", "gain"],
        {"special-characters": ("well-formed", "4.2")},
    ),
    messages.LosesChinese: (
        "MPR",
        ["special-characters", "gain"],
        {"special-characters": ("require", "4.2")},
    ),
    messages.ReusesIds: (
        "MPR",
        ["rejection"],
        {"rejection[and ask again]": ("transaction-id-unique", "3.1")},
    ),
    messages.SendsCeForSe: ("MPR", ["closure", "disconnection"], {"closure": ("sending-party-type", "3.2")}),
    messages.SendsSeForCe: ("DMP", ["cancel", "history"], {"cancel": ("sending-party-type", "3.6")}),
    messages.AnswersTerminationWrongly: (
        "MPR",
        ["gain-terminated", "lose"],
        {"gain-terminated": ("acknowledgement-awaited", "3.6")},
    ),
    messages.CancelsUnderNewId: ("MPR", ["cancel", "gain"], {"cancel": ("transaction-known", "3.6")}),
    messages.CannotUnzip: (
        "MPR",
        ["usage", "invoice"],
        {"usage[*zipped]": ("acknowledge", "3.7"), "invoice[zipped]": ("acknowledge", "3.7")},
    ),
    messages.GivesRetailNewDate: ("DRA", ["new-date", "gain"], {"new-date": ("new-dr-date-lead", "9.3.1")}),
    messages.DropsAPrice: ("EMC", ["prices"], {"prices[plain]": ("price-content", "6.1")}),
}
IN_EVERY_RUN = [
    messages.NeverAcknowledges,
    messages.AcknowledgesTwice,
    messages.ForgetsHolidays,
    messages.DoesNotEscape,
    messages.ReusesIds,
]


@pytest.mark.parametrize("system", sampled(FAULTS, *IN_EVERY_RUN))
def test_a_fault_fails_its_cases_among_a_few(tmp_path, system):
    role, files, listed = FAULTS[system]
    falls_silent = any(rule in ("acknowledge", "give-new-date") for rule, _ in listed.values())
    report = Certification(tmp_path, role, files).of(system, "--timeout", "3" if falls_silent else "60")
    expected = {name: fault for name in report.cases for case, fault in listed.items() if matches(name, case)}
    assert report.failures == expected
    assert (report.status, report.verdicts) == (1, {"passed", "failed"})


@pytest.mark.prove
@pytest.mark.parametrize("role", IDS)
def test_a_system_that_does_nothing_passes_nothing(tmp_path, role):
    report = Certification(tmp_path, role).of(
        messages.DoesNothing, "--timeout", "1", "--without", "disruption"
    )
    assert (report.status, report.verdicts) == (1, {"failed"}), report.output


@pytest.mark.prove
@pytest.mark.parametrize("role", IDS)
@pytest.mark.parametrize(("seed", "share"), [(1, 0.1), (2, 0.3), (3, 0.6)])
def test_a_system_that_spoils_messages_at_random_never_breaks_the_simulator(tmp_path, role, seed, share):
    report = Certification(tmp_path, role).of(unreliable(seed, share), "--timeout", "1.5")
    assert report.status == 1, report.output
    assert "failed" in report.verdicts and "broken" not in report.verdicts


def test_a_system_that_never_connects_has_nothing_run(tmp_path):
    report = Certification(tmp_path, files=["gain"]).run("--timeout", "0.2")
    assert (report.status, report.verdicts) == (1, {"not-run"}), report.output
    assert "never connected" in report.output
