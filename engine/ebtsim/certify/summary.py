"""Builds the report of a certification."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import timedelta

from ebtsim.certify.certification import Certification
from ebtsim.certify.earlier_runs import EarlierRun, Waiver, waive
from ebtsim.certify.plan import Plan
from ebtsim.files.dates import show_moment
from ebtsim.files.problems import counted
from ebtsim.journal import Entry
from ebtsim.live.verdicts import ACKNOWLEDGEMENTS
from ebtsim.reports import Check, Report, UncheckedCase
from ebtsim.reports.duties import ACKNOWLEDGING, NEW_DATES, UNASKED
from ebtsim.rulebook.message_types import NEW_DATE
from ebtsim.scenario.results import Result

STRAYS_SHOWN = 50


def report(run: Certification, waivers: Sequence[Waiver], earlier: EarlierRun | None) -> Report:
    """Builds the report, after applying the waivers to the results."""
    plan, results = run.plan, [case.result for case in run.cases]
    for result in results:
        result.entries = _entries_to_show(result, plan.party.id)
    rulebook = run.host.definition.rulebook
    next_start = run.host.now.replace(microsecond=0) + timedelta(seconds=1)
    used, needless = waive(results, waivers, [found.id for found in plan.suite])
    checks = [*_message_checks(plan, results), *(_with_its_cases(check, results) for check in run.checks())]
    strays = [_stray(entry) for entry in run.runner.strays if entry.kind == "in"]
    more_strays = [f"{len(strays) - STRAYS_SHOWN:,} more are in the JSON report."]
    changes = (list(earlier.changes(results, rulebook.digest)) or ["Nothing."]) if earlier else None
    remarks = {
        "Changed since the earlier run": changes or [],
        "Waived": used,
        "Waivers that are no longer needed": needless,
        "Outside the declared scope, and not tested": [
            f"{found.scenario.title} ({found.id})" for found in plan.out_of_scope
        ],
        "Messages that belong to no case, reported and not judged": strays[:STRAYS_SHOWN]
        + (more_strays if len(strays) > STRAYS_SHOWN else []),
    }
    details = {
        "participant": plan.party.id,
        "role": plan.party.type,
        "round": plan.round,
        "start": run.host.definition.start.isoformat(),
        "next_start": next_start.isoformat(),
        "inspected": any(check.checked for check in checks if "inspect" in check.rules),
        "made_up_accounts": plan.made_up,
        "without": list(plan.choices.without),
        "out_of_scope": [found.id for found in plan.out_of_scope],
        "needless_waivers": needless,
        "changes": changes,
        "strays": strays,
    }
    facts = _facts(run)
    if run.runner.heard:
        facts["To run again"] = f"--round {plan.round + 1} --start {next_start:%Y-%m-%dT%H:%M:%S}"
    return Report(
        f"Test of {plan.title}",
        results,
        rulebook,
        facts,
        {heading: lines for heading, lines in remarks.items() if lines},
        {"certification": details},
        checks,
        [UncheckedCase(found.id, found.scenario.title, reason) for found, reason in plan.unchecked],
        not_chosen=max(0, len(plan.suite) - len(results) - len(plan.unchecked)),
        tested_at=run.tested_at,
    )


def _facts(run: Certification) -> dict[str, str]:
    plan, system = run.plan, run.system
    jumping = "jumping, with nightly batches" if system.after_move else "jumping"
    facts = {
        "Cases": f"{len(run.cases)} of the {len(plan.suite)} in {plan.source}",
        "Scope": f"Without {', '.join(plan.choices.without)}"
        if plan.choices.without
        else "No limits declared",
        "Round": str(plan.round),
        "Market time": f"{show_moment(run.host.definition.start)} to {show_moment(run.host.now)}",
        "Clock": "real" if system.real_clock else jumping,
    }
    if plan.choices.market:
        accounts = {account for case in run.cases for account in case.result.accounts}
        facts["Accounts"] = (
            f"{len(accounts) - plan.made_up} from {plan.choices.market}, and {plan.made_up} made up"
        )
    return facts


def _message_checks(plan: Plan, results: Sequence[Result]) -> Iterator[Check]:
    """Gives the duties that the bus alone shows. Each counts as checked only if there was a message to judge."""
    sent = {
        entry.number: entry.type
        for result in results
        if result.verdict in ("passed", "failed", "waived")
        for entry in result.entries
        if (entry.kind, entry.party) == ("in", plan.party.id)
    }
    acknowledgements = sum(type in ACKNOWLEDGEMENTS for type in sent.values())
    new_dates = sum(type == NEW_DATE for type in sent.values())
    rulebook = plan.definition.rulebook
    mssl_rules = (*rulebook.validations, *rulebook.conflicts)
    duties = [
        (
            "Acknowledge each notice and data file, once and in time",
            ACKNOWLEDGING,
            acknowledgements,
            "acknowledgement",
        ),
        ("Give a new date when the MSSL asks for one", NEW_DATES, new_dates, "new date"),
        ("Send only messages that pass the MSSL's validation", mssl_rules, len(sent), "message"),
        ("Send no request that nobody asked for", (UNASKED,), len(sent), "message"),
    ]
    for duty, rules, count, noun in duties:
        if rules == NEW_DATES and plan.party.type == "DMP":
            continue  # No case asks a DMP for one.
        text = (
            f"The system sent {counted(count, noun)}."
            if count
            else f"No {noun} came in any case that was judged."
        )
        yield Check(duty, rules, bool(count), text)


def _with_its_cases(check: Check, results: Sequence[Result]) -> Check:
    """Ties a duty to recover to the cases that disrupt, since what a system loses there shows under other rules."""
    prefixes = tuple(
        prefix for rule, prefix in (("recovery", "cut"), ("restart", "restart")) if rule in check.rules
    )
    tested = [one.id for one in results if any(way.startswith(prefixes) for way in one.scenario.disruptions)]
    return replace(check, rests_on=tuple(tested))


def _entries_to_show(result: Result, party: str) -> list[Entry]:
    """Leaves out the deadlines that scripted parties were let miss, and cites the broken rule as the failure does.

    The MSSL cannot tell which notice a wrong acknowledgement was meant for, and so which section applies. The
    failure can, and one report must not give two sections for the one fault.
    """
    entries = [entry for entry in result.entries if entry.type != "missed-deadline" or entry.party == party]
    if (failure := result.failure) is None or not failure.clause:
        return entries
    return [
        replace(
            entry,
            reasons=[
                replace(found, clause=failure.clause) if found.rule == failure.rule else found
                for found in entry.reasons
            ],
        )
        if entry.reasons
        else entry
        for entry in entries
    ]


def _stray(entry: Entry) -> str:
    why = f" {entry.reasons[0]}" if entry.reasons else ""
    what = entry.type or "A message with no X-JMS-TYPE"
    return f"{what} from {entry.party or 'no sender'}, under {entry.transaction_id or 'no id'}.{why}"
