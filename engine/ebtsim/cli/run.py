"""`ebtsim run`: runs scenarios, with ebtsim playing every party."""

from itertools import groupby
from typing import Annotated

import typer

from ebtsim.cli.options import Json, Readings, Rules, Start, option, parse_readings
from ebtsim.cli.output import warn
from ebtsim.cli.report_options import Html, Junit, Outputs, Paths, Tags

app = typer.Typer()


@app.command("run")
def run(
    paths: Paths = None,
    broker: Annotated[
        str | None,
        option(
            "URL|embedded|activemq",
            "Send every message through this broker, the built-in STOMP endpoint, or a private ActiveMQ. "
            "Default: no socket.",
        ),
    ] = None,
    start: Start = None,
    reading: Readings = None,
    rules: Rules = None,
    tag: Tags = None,
    coverage: Annotated[
        bool, typer.Option("--coverage", help="List the rules that no scenario reached.")
    ] = False,
    junit: Junit = None,
    json: Json = None,
    html: Html = None,
) -> None:
    """Run scenarios, each in a fresh market.

    A scenario is a YAML file of steps: send a message, expect one, move the clock, check the result.

    Examples:
      ebtsim run                           # every shipped scenario
      ebtsim run qa/ --junit results.xml   # your own, with a report for CI
      ebtsim run transfer/directions --start 2026-12-24
    """
    from ebtsim.reports import Report
    from ebtsim.rulebook import Rulebook
    from ebtsim.scenario.coverage import Coverage
    from ebtsim.scenario.loader import find, tagged
    from ebtsim.scenario.market_setup import Options
    from ebtsim.scenario.runner import prepare, run_all

    options = Options(start, parse_readings(reading), rules)
    rulebook = Rulebook.load(rules, options.readings)
    scenarios = tagged(find(paths or ()), tag or ())
    prepare(scenarios, options)
    outputs = Outputs(json, junit, html, [scenario.path for scenario in scenarios])
    results = []
    for name, group in groupby(run_all(scenarios, options, broker), lambda found: found.id.partition("[")[0]):
        runs = list(group)
        results += runs
        passed = sum(result.failure is None for result in runs)
        count = f" ({passed} of {len(runs)})" if len(runs) > 1 else ""
        outputs.say(f"{'ok' if passed == len(runs) else 'FAILED':<7}{name}{count}")
    warnings = [
        entry.body
        for result in results
        for entry in result.entries
        if entry.type == "warning" and not entry.transaction_id
    ]
    warnings += [str(problem) for result in results for problem in result.warnings]
    for warning in dict.fromkeys(warnings):
        warn(warning)
    report = Report("Scenario run", results, rulebook, {"Start": start} if start else {})
    if coverage:
        covered = Coverage.of(results)
        report.extra["coverage"] = covered.as_json()
        report.remarks["Coverage of the rules"] = list(covered.lines())
    outputs.say(report.text())
    outputs.finish(report)
