"""`ebtsim certify`: tests a participant's own software in its role."""

import signal
from contextlib import ExitStack
from pathlib import Path
from typing import Annotated

import typer

from ebtsim.bus import Naming
from ebtsim.cli import bus_options
from ebtsim.cli.options import Json, Readings, Rules, Start, option, parse_readings, parse_seconds
from ebtsim.cli.report_options import Html, Junit, Outputs, Paths, Tags
from ebtsim.files import InputError, Problem

app = typer.Typer()


@app.command("certify")
def certify(
    participant: Annotated[str, option("ID", "The system's participant id.", "--as")],
    paths: Paths = None,
    role: Annotated[
        str | None, option("TYPE", "MPR, NMPR, DMP, EMC or DRA, if the market lacks the id.", "--role")
    ] = None,
    market: Annotated[str | None, option("FILE", "Use this market's accounts.", "--market")] = None,
    no_made_up: Annotated[bool, typer.Option("--no-made-up", help="Use only --market's accounts.")] = False,
    prepare: Annotated[
        Path | None, option("FILE", "Only write the accounts as CSV, and a test book.")
    ] = None,
    round: Annotated[
        int | None, option("N", "Each round has its own accounts and ids. Default: the next.")
    ] = None,
    case: Annotated[list[str] | None, option("ID", "Only these cases; * stands for any text.")] = None,
    tag: Tags = None,
    without: Annotated[list[str] | None, option("SCOPE", "Leave out what the system does not do.")] = None,
    previous: Annotated[Path | None, option("FILE", "An earlier run's JSON, to show what changed.")] = None,
    failed: Annotated[bool, typer.Option("--failed", help="Only what did not pass in --previous.")] = False,
    waivers: Annotated[Path | None, option("FILE", "Cases whose failure is accepted, with reasons.")] = None,
    trigger: Annotated[str | None, option("COMMAND|URL", "Give this each prompt, as JSON.")] = None,
    inspect: Annotated[str | None, option("COMMAND|URL|ask", "Ask this whom the system supplies.")] = None,
    after_move: Annotated[str | None, option("COMMAND|URL", "Run the system's batch each night.")] = None,
    timeout: Annotated[str, option("TIME", "How long to wait for the system: seconds, 10m or 26h.")] = "120",
    quiet: Annotated[str, option("TIME", "This much silence means that it has no more to send.")] = "2",
    clock: Annotated[
        str, option("jump|real", "On a real clock nothing jumps, and a run takes weeks.")
    ] = "jump",
    faketime: Annotated[Path | None, option("FILE", "Write the market's time here, for libfaketime.")] = None,
    start: Start = None,
    reading: Readings = None,
    rules: Rules = None,
    name: bus_options.Name = "main",
    stomp_port: bus_options.StompPort = 61613,
    http_port: Annotated[int | None, option("N", "Serve the console on this port.", min=0, max=65535)] = None,
    broker: bus_options.Broker = "embedded",
    db: bus_options.Db = None,
    in_queue: bus_options.InQueue = Naming.in_queue,
    out_queue: bus_options.OutQueue = Naming.out_queue,
    plain_headers: bus_options.PlainHeaders = False,
    junit: Junit = None,
    json: Json = None,
    html: Html = None,
) -> None:
    """Test a participant's own software.

    ebtsim plays the MSSL and every other party.
    """
    from ebtsim.certify import earlier_runs, summary
    from ebtsim.certify.certification import Certification, planned
    from ebtsim.certify.plan import Choices, market_and_party
    from ebtsim.host import MarketRegistry
    from ebtsim.live.hooks import A_PERSON, hook
    from ebtsim.live.system import System
    from ebtsim.scenario.market_setup import Options

    _refuse_any(
        {
            f'--clock takes jump or real, and not "{clock}".': clock not in ("jump", "real"),
            "--failed needs --previous, with the earlier run's JSON.": failed and not previous,
            "--no-made-up needs --market, with the accounts to use.": no_made_up and not market,
            "--after-move needs a clock that jumps. On a real one, let the batch run at its own time.": (
                after_move is not None and clock == "real"
            ),
        }
    )
    earlier = earlier_runs.EarlierRun.read(previous) if previous else None
    waived = earlier_runs.read_waivers(waivers)
    choices = Choices(
        participant,
        paths or (),
        role,
        market,
        may_make_up=not no_made_up,
        options=Options(start, parse_readings(reading), rules),
        cases=case or (),
        without=without or (),
        tags=tag or (),
        earlier=earlier,
        only_failed=failed,
        round=round,
        name=name,
    )
    definition, party = market_and_party(choices)
    outputs = Outputs(json, junit, html, [path for path in (*(paths or ()), waivers) if path])
    if prepare:
        from ebtsim.certify import preparation

        plan = planned(choices, definition, party, None)
        book = preparation.prepare(plan, prepare)
        outputs.say(f"Wrote the accounts of {plan.size} to {prepare}, and the test book to {book}.")
        outputs.say(
            f"Load the accounts into the system, then run this again with --round {plan.round} and no --prepare."
        )
        return

    seconds = parse_seconds("--timeout", timeout)
    targets = {"--trigger": trigger, "--inspect": inspect, "--after-move": after_move}
    ask, look, batch = (hook(flag, target, seconds) for flag, target in targets.items())
    system = System(
        party, seconds, parse_seconds("--quiet", quiet), ask, look, batch, faketime, clock == "real"
    )
    naming = Naming(in_queue, out_queue, party.id, plain_headers)
    with ExitStack() as running:
        usual = signal.signal(signal.SIGTERM, _stop)
        running.callback(signal.signal, signal.SIGTERM, usual)
        markets = running.enter_context(MarketRegistry.start(broker, naming, stomp_port, db, listen=False))
        certification = Certification(
            planned(choices, definition, party, markets), system, markets, outputs.say
        )
        markets.listen()
        console = ""
        if http_port is not None:
            from ebtsim.web.server import WebServer

            web = running.enter_context(WebServer(markets, http_port, rules=rules))
            web.app.state.certification = certification.progress
            console = f" {web.url}"
        assert markets.bus
        outputs.say(f"ready {markets.bus.address}{console} market {certification.host.name}")
        certification.run(by_a_person=inspect == A_PERSON)
        report = summary.report(certification, waived, earlier)
    outputs.say(report.text())
    outputs.finish(report)


def _stop(number: int, _: object) -> None:
    """As Ctrl-C does, so that the report is written. `timeout` sends the signal twice."""
    signal.signal(number, signal.SIG_IGN)
    raise KeyboardInterrupt


def _refuse_any(faults: dict[str, bool]) -> None:
    if problems := [Problem(text) for text, holds in faults.items() if holds]:
        raise InputError(*problems)
