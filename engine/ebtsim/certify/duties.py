"""Says which duties a run has checked across its cases, and which option would check each of the others."""

from collections.abc import Iterator

from ebtsim.certify.plan import Plan
from ebtsim.certify.recovery import RESTART
from ebtsim.certify.runner import CertificationRunner
from ebtsim.files.problems import counted
from ebtsim.reports import Check
from ebtsim.scenario.schema import DISRUPTION

BOOKS = {
    "supply": (
        "Book each period of supply with its dates",
        "each account's periods of supply, around each action date",
    ),
    "accounts": ("Book the meter and billing options in force", "the options of the accounts that it has"),
    "usage": ("Book usage, with its corrections", "each day of usage that it was sent"),
    "invoices": ("Book invoices and final bills", "the total of each invoice that it was sent"),
    "readings": ("Book the results of special reads", "the last special read of each account"),
}
"""Each table's duty, and what the table is compared with."""
EMC_USAGE = (
    "The EMC's own usage files give totals with losses, and no meter's day, so they have no row in the books."
)


def checks(plan: Plan, runner: CertificationRunner) -> list[Check]:
    return [*_records(runner), *_recovery(plan, runner)]


def _records(runner: CertificationRunner) -> Iterator[Check]:
    system, audit = runner.system, runner.audit
    if "supply" in audit.tables:
        verb = "aggregates" if system.party.type == "DRA" else "supplies"
        if asked := audit.compared["inspect"]:
            text = f"--inspect was asked {counted(asked, 'time')}, around action dates and at each case's checks."
        else:
            text = "No case came to a question." if system.inspect else "Give --inspect to check this."
        yield Check(f"Know whom it {verb} on each day", ("inspect",), bool(asked), text)
    for table in audit.tables:
        duty, compared_with = BOOKS[table]
        if audit.compared[table]:
            text = f'The table "{table}" was compared with {compared_with}.'
        elif table in audit.compared:
            is_emc = (table, system.party.type) == ("usage", "EMC")
            text = (
                EMC_USAGE
                if is_emc
                else f'The cases that ran had nothing to compare with the table "{table}".'
            )
        elif system.books:
            text = f'Have --books give the table "{table}" to check this.'
        else:
            text = f'Give --books, with the table "{table}", to check this.'
        yield Check(duty, (f"books-{table}",), bool(audit.compared[table]), text)


def _recovery(plan: Plan, runner: CertificationRunner) -> Iterator[Check]:
    left_out = (
        f"Leave out --without {DISRUPTION} to check this." if DISRUPTION in plan.choices.without else ""
    )
    unable = plan.choices.unable
    no_endpoint = next((reason for how, reason in unable.items() if how != RESTART), "")
    looked = bool(runner.audit.compared["bus"])
    if looked:
        text = "Its queue was looked at once it had fallen quiet."
    else:
        text = left_out or no_endpoint or "No case got that far."
    yield Check("Acknowledge each message to the bus", ("bus-acknowledgement",), looked, text)
    ran = [case for case in runner.cases if case.result.verdict in ("passed", "failed", "waived")]
    done = [how for case in ran for how in case.disruptions_so_far]
    for duty, rules, noun, times, reason in (
        ("Recover from a cut connection", ("recovery",), "cut", len(done) - done.count(RESTART), no_endpoint),
        ("Recover from a restart", ("restart",), "restart", done.count(RESTART), unable.get(RESTART, "")),
    ):
        text = (
            f"The run had {counted(times, noun)}."
            if times
            else left_out or reason or f"No case that ran has a {noun}. The written suite has some."
        )
        yield Check(duty, rules, bool(times), text)
