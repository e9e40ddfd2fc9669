"""`ebtsim certify`: tests a participant's own software in its role."""

import re
import signal
from contextlib import ExitStack
from pathlib import Path
from typing import Annotated, Any

import typer

from ebtsim.bus import BusError, Naming
from ebtsim.cli import BROKEN, standing
from ebtsim.cli.options import Readings, Rules, Start, parse_readings
from ebtsim.cli.reporting import HtmlOption, JsonOption, JunitOption, Outputs, PathsArgument, TagOption
from ebtsim.files import InputError, Problem

app = typer.Typer()

UNIT_SECONDS = {"": 1, "s": 1, "m": 60, "h": 3600, "d": 86_400}
MOST_SECONDS = 20 * 86_400


def _option(metavar: str, help: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=help)


@app.command("certify")
def certify(
    participant: Annotated[str, _option("ID", "The system's participant id.", "--as")],
    paths: PathsArgument = None,
    role: Annotated[
        str | None, _option("TYPE", "MPR, NMPR, DMP, EMC or DRA, if the market lacks the id.", "--role")
    ] = None,
    market: Annotated[str | None, _option("FILE", "Use this market's accounts.", "--market")] = None,
    no_made_up: Annotated[bool, typer.Option("--no-made-up", help="Use only --market's accounts.")] = False,
    prepare: Annotated[Path | None, _option("F", "Only write the accounts as CSV, and a test book.")] = None,
    round: Annotated[int | None, _option("N", "Fixes the accounts and ids. Default: the next.")] = None,
    case: Annotated[list[str] | None, _option("ID", "Only these cases; * stands for any text.")] = None,
    tag: TagOption = None,
    without: Annotated[list[str] | None, _option("SCOPE", "Declares what the system does not do.")] = None,
    previous: Annotated[Path | None, _option("F", "An earlier run's JSON, to show what changed.")] = None,
    failed: Annotated[bool, typer.Option("--failed", help="Only what did not pass in --previous.")] = False,
    waivers: Annotated[Path | None, _option("F", "Cases whose failure is accepted, with reasons.")] = None,
    trigger: Annotated[str | None, _option("COMMAND|URL", "Is given each prompt as JSON.")] = None,
    inspect: Annotated[str | None, _option("COMMAND|URL|ask", "Says whom the system supplies.")] = None,
    after_move: Annotated[str | None, _option("COMMAND|URL", "Runs the system's batch each night.")] = None,
    timeout: Annotated[str, _option("TIME", "How long to wait for the system: seconds, 10m or 26h.")] = "120",
    quiet: Annotated[str, _option("TIME", "This much silence means that it has no more to send.")] = "2",
    clock: Annotated[
        str, _option("jump|real", "On a real clock nothing jumps, and a run takes weeks.")
    ] = "jump",
    faketime: Annotated[Path | None, _option("F", "Write the market's time here, for libfaketime.")] = None,
    start: Start = None,
    reading: Readings = None,
    rules: Rules = None,
    name: Annotated[str, _option("NAME", "The market's name in its queues.", "--name")] = "main",
    stomp_port: standing.StompPort = 61613,
    http_port: Annotated[
        int | None, typer.Option(min=0, max=65535, metavar="N", help="Serve the console.")
    ] = None,
    broker: standing.Broker = "embedded",
    db: standing.Db = None,
    in_queue: standing.InQueue = Naming.in_queue,
    out_queue: standing.OutQueue = Naming.out_queue,
    plain_headers: standing.PlainHeaders = False,
    junit: JunitOption = None,
    json: JsonOption = None,
    html: HtmlOption = None,
) -> None:
    """Test a participant's own software. ebtsim plays the MSSL and every other party."""
    from ebtsim.host import Markets
    from ebtsim.scenario.certify import records
    from ebtsim.scenario.certify.certification import Certification, planned
    from ebtsim.scenario.certify.hooks import A_PERSON, hook
    from ebtsim.scenario.certify.plan import Choices, market_and_party
    from ebtsim.scenario.certify.system import System
    from ebtsim.scenario.markets import Options
    from ebtsim.store import StoreError

    _refuse_contradictions(clock, failed and not previous, no_made_up and not market, bool(after_move))
    earlier, waived = records.EarlierRun.read(previous) if previous else None, records.read_waivers(waivers)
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
    outputs = Outputs(json, junit, html)
    if prepare:
        from ebtsim.scenario.certify import preparing

        plan = planned(choices, definition, party, None)
        book = preparing.prepare(plan, prepare)
        outputs.say(f"Wrote the accounts of {plan.size} to {prepare}, and the test book to {book}.")
        outputs.say(
            f"Load the accounts into the system, then run this again with --round {plan.round} and no --prepare."
        )
        return

    seconds = _seconds("--timeout", timeout)
    targets = {"--trigger": trigger, "--inspect": inspect, "--after-move": after_move}
    ask, look, batch = (hook(option, target, seconds) for option, target in targets.items())
    system = System(party, seconds, _seconds("--quiet", quiet), ask, look, batch, faketime, clock == "real")
    naming = Naming(in_queue, out_queue, party.id, plain_headers)
    try:
        with ExitStack() as running:
            usual = signal.signal(signal.SIGTERM, _stop)
            running.callback(signal.signal, signal.SIGTERM, usual)
            markets = running.enter_context(Markets.start(broker, naming, stomp_port, db, listen=False))
            certification = Certification(
                planned(choices, definition, party, markets), system, markets, outputs.say
            )
            markets.listen()
            console = ""
            if http_port is not None:
                from ebtsim.web.server import WebServer

                web = running.enter_context(WebServer(markets, http_port, rules=rules))
                web.app.state.certification, console = certification.progress, f" {web.url}"
            assert markets.bus
            outputs.say(f"ready {markets.bus.address}{console} market {certification.host.name}")
            certification.run(by_a_person=inspect == A_PERSON)
            report = certification.report(waived, earlier)
    except (BusError, StoreError) as error:
        typer.echo(str(error), err=True)
        raise typer.Exit(BROKEN) from None
    outputs.say(report.text())
    outputs.finish(report)


def _stop(number: int, _: object) -> None:
    """As Ctrl-C does, so that the report is written. `timeout` sends the signal twice."""
    signal.signal(number, signal.SIG_IGN)
    raise KeyboardInterrupt


def _refuse_contradictions(clock: str, lacks_previous: bool, lacks_market: bool, batches: bool) -> None:
    faults = {
        f'--clock is jump or real, and not "{clock}"': clock not in ("jump", "real"),
        "--failed needs --previous, with the earlier run's JSON": lacks_previous,
        "--no-made-up needs --market, with the accounts to use": lacks_market,
        "--after-move needs a clock that jumps. On a real one, let the batch run at its own time": batches
        and clock == "real",
    }
    if problems := [Problem(text) for text, holds in faults.items() if holds]:
        raise InputError(*problems)


def _seconds(option: str, text: str) -> float:
    found = re.fullmatch(r"(\d{1,9}(?:\.\d+)?) ?([smhd]?)", text.strip().lower())
    seconds = float(found[1]) * UNIT_SECONDS[found[2]] if found else 0
    if not 0 < seconds <= MOST_SECONDS:
        raise InputError(
            Problem(f'{option} takes seconds, or a time such as 10m or 26h, up to 20d, and not "{text}"')
        )
    return seconds
