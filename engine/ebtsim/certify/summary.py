"""The report of a certification."""

from collections.abc import Sequence
from datetime import timedelta

from ebtsim.certify.certification import Certification
from ebtsim.certify.earlier_runs import EarlierRun, Waiver, waive
from ebtsim.files.dates import show_moment
from ebtsim.journal import Entry
from ebtsim.reports import Report

STRAYS_SHOWN = 50


def report(run: Certification, waivers: Sequence[Waiver], earlier: EarlierRun | None) -> Report:
    """Builds the report, after applying the waivers to the results."""
    plan, system, results = run.plan, run.system, [case.result for case in run.cases]
    for result in results:  # that a scripted party was let miss a deadline would only mislead
        result.entries = [
            e for e in result.entries if e.type != "missed-deadline" or e.party == plan.party.id
        ]
    rulebook = run.host.definition.rulebook
    next_start = run.host.now.replace(microsecond=0) + timedelta(seconds=1)
    used, needless = waive(results, waivers, [found.id for found in plan.suite])
    left_out = [f"{found.scenario.title} ({found.id})" for found in plan.out_of_scope]
    strays = [_stray(entry) for entry in run.runner.strays if entry.kind == "in"]
    inspected = system.inspect is not None and plan.party.type != "DMP"
    changes = (list(earlier.changes(results, rulebook.digest)) or ["Nothing."]) if earlier else None
    jumping = "jumping, with nightly batches" if system.after_move else "jumping"
    remarks = {
        "Changed since the earlier run": changes or [],
        "Waived": used,
        "Waivers that are no longer needed": needless,
        "Outside the declared scope, and not tested": left_out,
        "Messages that belong to no case, reported and not judged": strays[:STRAYS_SHOWN],
    }
    facts = {
        "Cases": f"{len(results)} of the {len(plan.suite)} in {plan.source}",
        "Scope": f"Without {', '.join(plan.choices.without)}"
        if plan.choices.without
        else "No limits declared",
        "Round": str(plan.round),
        "Market time": f"{show_moment(run.host.definition.start)} to {show_moment(run.host.now)}",
        "Clock": "real" if system.real_clock else jumping,
        "The system's own records": "Compared with the MSSL's, for each case that had otherwise passed"
        if inspected
        else "Not checked: the bus cannot show whom a system believes that it supplies",
    }
    details = {
        "participant": plan.party.id,
        "role": plan.party.type,
        "round": plan.round,
        "start": run.host.definition.start.isoformat(),
        "next_start": next_start.isoformat(),
        "inspected": inspected,
        "without": list(plan.choices.without),
        "out_of_scope": [found.id for found in plan.out_of_scope],
        "needless_waivers": needless,
        "changes": changes,
        "strays": strays,
    }
    if run.runner.heard:
        facts["To run again"] = f"--round {plan.round + 1} --start {next_start:%Y-%m-%dT%H:%M:%S}"
    remarks = {heading: lines for heading, lines in remarks.items() if lines}
    return Report(f"Test of {plan.title}", results, rulebook, facts, remarks, {"certification": details})


def _stray(entry: Entry) -> str:
    why = f" {entry.reasons[0]}" if entry.reasons else ""
    what = entry.type or "A message with no X-JMS-TYPE"
    return f"{what} from {entry.party or 'no sender'}, under {entry.transaction_id or 'no id'}.{why}"
