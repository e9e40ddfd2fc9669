"""Each fault fails the cases that it bears on, with the manual's clause, and no others."""

from unittest.mock import ANY

import pytest

from tests.support.faults import messages, recovery, supply
from tests.support.participants import IDS, Certification, matches, sampled

# The section that demands the first acknowledgement of each of the retailer's cases that has one.
OWED = {
    **dict.fromkeys(["gain", "new-date", "lose", "mass-transfer", "final-bill"], "3.1"),
    **dict.fromkeys(["loss-terminated", "late-termination", "repeated-notice"], "3.1"),
    "closure-moved": "3.2",
    "off-the-bus[a move to the MSSL]": "3.1",
    "off-the-bus[a closure]": "3.2",
    "off-the-bus[a voluntary disconnection]": "3.3",
    "off-the-bus[an involuntary disconnection]": "7.1.3",
    "history": "3.5",
    "gain-terminated": "3.6",
    "invoice": "3.7",
    "usage": "3.7",
    "adjusted-usage": "3.7",
    "special-read": "3.8",
    "meter-option": "3.9",
}
TERMINATED = ["gain-terminated", "loss-terminated", "late-termination", "repeated-notice"]


def each(cases, rule, clause):
    return dict.fromkeys(cases, (rule, clause))


def owed(rule):
    return {case: (rule, clause) for case, clause in OWED.items()}


# The role, the files of a short run, and the cases of the whole suite that must fail.
FAULTS = {
    messages.NeverAcknowledges: (
        "MPR",
        ["lose", "usage", "closure"],
        owed("acknowledge") | {"new-date": ("new-date-awaited", "3.1")},
    ),
    messages.AcknowledgesUnderOwnId: (
        "MPR",
        ["lose", "closure"],
        owed("acknowledge") | {"new-date": ("new-date-awaited", "3.1")},
    ),
    messages.AcknowledgesTwice: (
        "MPR",
        ["lose", "history", "cancel"],
        owed("acknowledgement-awaited")
        # What comes after their last step is acknowledged twice as well: a final bill, or Change Complete.
        | each(["closure", "return", "billing-option", "meter-option"], "acknowledgement-awaited", "3.7")
        # Either of its two notices may be the first to be acknowledged twice.
        | each(["loss-terminated"], "acknowledgement-awaited", ANY)
        | each(
            ["gain-lead-time[earliest*]", "self-read", "special-characters", "rejection[and ask again]"],
            "acknowledgement-awaited",
            "3.1",
        ),
    ),
    messages.AcknowledgesADayLate: (
        "MPR",
        ["lose", "closure"],
        # The last Change Complete of the run is still unread after its deadline.
        owed("acknowledge") | each(["holiday"], "inspect", "3.1"),
    ),
    supply.IgnoresRejections: (
        "DRA",
        ["rejection"],
        each(["rejection[and leave it]"], "inspect", "9.3.1, 4.1"),
    ),
    messages.AddsADayToBeSafe: ("MPR", ["closure", "cancel"], each(["closure"], "require", "3.2")),
    messages.IgnoresNewDateRequired: ("MPR", ["new-date", "gain"], each(["new-date"], "acknowledge", "3.1")),
    messages.GivesNoNewDate: ("MPR", ["new-date", "gain"], each(["new-date"], "give-new-date", "3.1")),
    messages.CountsCalendarDays: (
        "MPR",
        ["gain-lead-time", "closure", "holiday", "lose"],
        {
            "gain-lead-time[earliest SRLP]": ("transfer-lead-srlp", "3.1"),
            "gain-lead-time[earliest AMI]": ("transfer-lead-ami", "3.1"),
            "return[to the regulated tariff]": ("transfer-lead-srlp", "3.1"),
            "holiday": ("transfer-lead-ami", "3.1"),
            "closure": ("closure-lead", "3.2"),
            "disconnection": ("disconnection-lead", "3.3"),
        },
    ),
    messages.ForgetsHolidays: (
        "MPR",
        ["holiday", "gain-lead-time"],
        each(["holiday"], "transfer-lead-ami", "3.1"),
    ),
    messages.AllowsThreeMonths: (
        "MPR",
        ["gain-lead-time"],
        each(["gain-lead-time[latest]"], "date-ceiling", "3.1"),
    ),
    messages.DoesNotEscape: (
        "MPR",
        ["special-characters", "gain"],
        each(["special-characters"], "well-formed", "4.2"),
    ),
    messages.LosesChinese: (
        "MPR",
        ["special-characters", "gain"],
        each(["special-characters"], "require", "4.2"),
    ),
    messages.ReusesIds: (
        "MPR",
        ["rejection"],
        each(["rejection[and ask again]"], "transaction-id-unique", "3.1"),
    ),
    messages.SendsCeForSe: (
        "MPR",
        ["closure", "disconnection"],
        each(["closure", "closure-moved", "cancel[a closure]"], "sending-party-type", "3.2"),
    ),
    messages.AnswersTerminationWrongly: (
        "MPR",
        ["gain-terminated", "lose"],
        each(TERMINATED, "acknowledgement-awaited", "3.6"),
    ),
    messages.CancelsUnderNewId: ("MPR", ["cancel", "gain"], each(["cancel"], "transaction-known", "3.6")),
    supply.KeepsLostConsumer: (
        "MPR",
        ["lose", "late-termination"],
        each(["lose", "final-bill", "off-the-bus[a move to the MSSL]"], "inspect", "3.1")
        | each(["off-the-bus[a closure]", "closure-moved"], "inspect", "3.2"),
    ),
    supply.KeepsTerminatedChange: (
        "MPR",
        ["late-termination", "lose"],
        each(["loss-terminated", "late-termination", "repeated-notice"], "inspect", "3.6"),
    ),
    recovery.ActsOnRepeats: (
        "MPR",
        ["new-date", "repeated-notice"],
        {
            "new-date[the notice is delivered twice]": ("new-date-awaited", "3.1"),
            "repeated-notice": ("inspect", "3.6"),
        },
    ),
    messages.CannotUnzip: (
        "MPR",
        ["usage", "invoice"],
        each(["*usage[*zipped]"], "acknowledge", "3.7")
        | each(["invoice[zipped]", "final-bill"], "acknowledge", "3.7")
        | each(["history"], "acknowledge", "3.5"),
    ),
    messages.SendsSeForCe: ("DMP", ["cancel", "history"], each(["cancel*"], "sending-party-type", "3.6")),
    messages.GivesRetailNewDate: (
        "DRA",
        ["new-date", "gain"],
        each(["new-date"], "new-dr-date-lead", "9.3.1"),
    ),
    messages.DropsAPrice: ("EMC", ["prices"], each(["prices[plain]"], "price-content", "6.1")),
}


IN_EVERY_RUN = [
    messages.NeverAcknowledges,
    messages.AcknowledgesUnderOwnId,
    messages.AcknowledgesTwice,
    messages.GivesNoNewDate,
    messages.CountsCalendarDays,
    messages.ForgetsHolidays,
    messages.DoesNotEscape,
    messages.LosesChinese,
    messages.ReusesIds,
    messages.SendsCeForSe,
    messages.AnswersTerminationWrongly,
    supply.KeepsLostConsumer,
]


def assert_fails_as_listed(certification, system, listed):
    falls_silent = any(rule in ("acknowledge", "give-new-date") for rule, _ in listed.values())
    report = certification.of(system, "--timeout", "3" if falls_silent else "60")
    expected = {name: fault for name in report.cases for case, fault in listed.items() if matches(name, case)}
    assert report.failures == expected
    assert (report.status, report.verdicts) == (1, {"passed", "failed"})
    return report


@pytest.mark.parametrize("system", sampled(FAULTS, *IN_EVERY_RUN))
def test_a_fault_fails_its_cases_among_a_few(tmp_path, system):
    role, files, listed = FAULTS[system]
    assert_fails_as_listed(Certification(tmp_path, role, files), system, listed)


@pytest.mark.parametrize("role", sampled(IDS, "DRA"))
def test_a_system_that_does_nothing_passes_nothing(tmp_path, role):
    report = Certification(tmp_path, role).of(messages.DoesNothing, "--timeout", "2")
    assert (report.status, report.verdicts) == (1, {"failed"}), report.output


def test_a_system_that_never_connects_has_nothing_run(tmp_path):
    report = Certification(tmp_path).run("--timeout", "0.2")
    assert (report.status, report.verdicts) == (1, {"not-run"}), report.output
    assert "never connected" in report.output
