"""`ebtsim certify`: tests a participant's own software in its role."""

import gc
import secrets
import signal
import sys
import time
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ebtsim.bus import Naming
from ebtsim.cli import bus_options, remote_access
from ebtsim.cli.help_page import grouped
from ebtsim.cli.options import Json, Readings, Rules, Start, option, parse_readings, parse_seconds
from ebtsim.cli.remote_access import RemoteAccess
from ebtsim.cli.report_options import Html, Junit, Outputs, Paths, Tags
from ebtsim.files import InputError, Problem
from ebtsim.files.problems import counted

if TYPE_CHECKING:
    from ebtsim.certify.certification import Certification
    from ebtsim.certify.explore.exploration import Exploration
    from ebtsim.certify.plan import Plan

app = typer.Typer()

GROUPS = {
    "The system and its accounts": "--as --role --market --no-made-up --prepare --round",
    "Which cases": "--case --tag --without --previous --failed --waivers",
    "Generated cases": "--explore --seed --save",
    "Hooks": "--trigger --inspect --books --restart --after-move",
    "Time": "--timeout --quiet --clock --faketime --start",
    "Rules": "--reading --rules",
    "Connections": "--broker --stomp-port --listen --tls --token-file --name --in-queue --out-queue "
    "--plain-headers --http-port --db",
    "Reports": "--html --json --junit",
}
GC_THRESHOLDS = 20_000, 20, 50
"""A run keeps nearly all that it makes, so the garbage collector's usual pace would only scan it again and again."""
MOST_GENERATED = 5000
CUTS = ("cut-before-delivery", "cut-after-delivery", "cut-before-receipt")


@app.command("certify", cls=grouped(GROUPS))
def certify(
    participant: Annotated[str, option("ID", "The system's participant id.", "--as")],
    paths: Paths = None,
    role: Annotated[
        str | None, option("TYPE", "MPR, NMPR, DMP, EMC or DRA, if the market lacks the id.", "--role")
    ] = None,
    market: Annotated[
        str | None,
        option(
            "FILE", "Use the accounts of this market file, or this CSV or XLSX of your consumers.", "--market"
        ),
    ] = None,
    no_made_up: Annotated[bool, typer.Option("--no-made-up", help="Use only --market's accounts.")] = False,
    prepare: Annotated[
        Path | None, option("FILE", "Only write the accounts as CSV, and a test book.")
    ] = None,
    round: Annotated[
        int | None, option("N", "Each round has its own accounts and ids. Default: the next.")
    ] = None,
    case: Annotated[list[str] | None, option("ID", "Run only these cases; * stands for any text.")] = None,
    tag: Tags = None,
    without: Annotated[list[str] | None, option("SCOPE", "Leave out what the system does not do.")] = None,
    previous: Annotated[Path | None, option("FILE", "An earlier run's JSON, to show what changed.")] = None,
    failed: Annotated[
        bool, typer.Option("--failed", help="Run only what did not pass in --previous.")
    ] = False,
    waivers: Annotated[Path | None, option("FILE", "Cases whose failure is accepted, with reasons.")] = None,
    explore: Annotated[
        int | None,
        option("N", "Run N generated cases in place of the written ones.", min=1, max=MOST_GENERATED),
    ] = None,
    seed: Annotated[
        int | None, option("S", "The same seed gives the same cases. Default: a new one.", min=0)
    ] = None,
    save: Annotated[
        Path | None, option("DIR", "Write each finding there, as a scenario to run again.")
    ] = None,
    trigger: Annotated[str | None, option("COMMAND|URL", "Give this each prompt, as JSON.")] = None,
    inspect: Annotated[str | None, option("COMMAND|URL|ask", "Ask this whom the system supplies.")] = None,
    books: Annotated[
        str | None, option("COMMAND|URL|DIR", "Get the system's supply dates, usage and invoices from this.")
    ] = None,
    restart: Annotated[str | None, option("COMMAND|URL", "Have this kill and restart the system.")] = None,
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
    listen: remote_access.Listen = remote_access.LOOPBACK,
    token_file: remote_access.TokenFile = None,
    tls: remote_access.Tls = None,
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

    ebtsim plays the MSSL and every other party, and judges what the system sends and what it books.

    Examples:
      ebtsim certify --as 9300000001 --round 1 --prepare accounts.csv
      ebtsim certify --as 9300000001 --round 1 --trigger ./order \\
          --books ./books --html report.html
      ebtsim certify --as 9300000001 --explore 100 --save findings
    """
    from ebtsim.certify import earlier_runs, summary
    from ebtsim.certify.certification import Certification, planned
    from ebtsim.certify.plan import Choices, make_plan, market_and_party
    from ebtsim.live.hooks import hook
    from ebtsim.live.system import System
    from ebtsim.reports.html import report_page
    from ebtsim.scenario.market_setup import Options

    _refuse_any(
        {
            f'--clock takes jump or real, and not "{clock}".': clock not in ("jump", "real"),
            "--failed needs --previous, with the earlier run's JSON.": failed and not previous,
            "--no-made-up needs --market, with the accounts to use.": no_made_up and not market,
            "--seed and --save need --explore, with the number of cases.": not explore
            and (seed is not None or save),
            "--explore makes its own cases, so it takes no file, --tag or --failed. --case picks among them.": explore
            and (paths or tag or failed),
            f"--save needs a folder, and {save} is a file.": save and save.is_file(),
            "--listen and --tls are for the embedded endpoint and the console, and this run has neither.": (
                broker != "embedded" and http_port is None and (tls or listen != remote_access.LOOPBACK)
            ),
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
        unable={} if prepare else _unable(broker, restart),
        real_clock=clock == "real",
    )
    gc.set_threshold(*GC_THRESHOLDS)
    definition, party = market_and_party(choices)
    outputs = Outputs(json, junit, html, [path for path in (*(paths or ()), waivers) if path])
    exploration = _exploration(explore, seed, save, outputs) if explore else None
    planner = exploration.plan if exploration else make_plan
    if prepare:
        again = f" --seed {exploration.seed}" if exploration else ""
        _prepare(planned(choices, definition, party, None, planner), prepare, outputs, again)
        return

    seconds = parse_seconds("--timeout", timeout)
    system = System(
        party,
        seconds,
        parse_seconds("--quiet", quiet),
        trigger=hook("--trigger", trigger, seconds),
        inspect=hook("--inspect", inspect, seconds),
        after_move=hook("--after-move", after_move, seconds),
        books=Path(books) if books and _is_folder(books) else hook("--books", books, seconds),
        restart=hook("--restart", restart, seconds),
        faketime=faketime,
        real_clock=clock == "real",
    )
    naming = Naming(in_queue, out_queue, party.id, plain_headers)
    # A token that is left in the environment for `serve` must not lock a local system out.
    is_remote = listen != remote_access.LOOPBACK or token_file or tls
    access = RemoteAccess.of(listen, token_file, tls) if is_remote else RemoteAccess(listen, None, None)
    with ExitStack() as running:
        usual = signal.signal(signal.SIGTERM, _stop)
        running.callback(signal.signal, signal.SIGTERM, usual)
        markets = running.enter_context(access.start_markets(broker, naming, stomp_port, db))
        plan = planned(choices, definition, party, markets, planner)
        certification = Certification(plan, system, markets, outputs.say)
        markets.listen()
        host, console = certification.host, ""
        if http_port is not None:
            web = running.enter_context(access.start_web(markets, http_port, rules))
            web.app.state.certification = certification.progress
            console = f" {web.url}"
        assert markets.bus
        outputs.say(
            f"ready {markets.bus.address}{console} market {host.name}{bus_options.jms_line(markets.bus)}"
        )
        if broker == "embedded" and (login := access.login(host, party.id)):
            outputs.say("The system logs in as {} with the passcode {}".format(*login))
        _say_made_up(plan, outputs)
        if exploration:  # With a trigger, nobody needs the thousands of prompts.
            certification.runner.watcher.prints_cases = trigger is None
        certification.run(exploration.shrink if exploration else None)
        report = summary.report(certification, waived, earlier)
        if exploration:
            exploration.add_to(report, certification)
        if console:
            certification.publish(report, report_page(report))
            running.callback(_keep_console_up, certification, console, outputs)
        outputs.say(report.text())
        outputs.finish(report)


def _exploration(count: int, seed: int | None, save: Path | None, outputs: Outputs) -> "Exploration":
    from ebtsim.certify.explore.exploration import Exploration

    seed = secrets.randbelow(1_000_000) if seed is None else seed
    outputs.say(f"Generating {counted(count, 'case')} from the seed {seed}.")
    if save:
        save.mkdir(parents=True, exist_ok=True)
    return Exploration(count, seed, save)


def _prepare(plan: "Plan", path: Path, outputs: Outputs, again: str) -> None:
    from ebtsim.certify import preparation

    book = preparation.prepare(plan, path)
    outputs.say(f"Wrote the accounts of {plan.size} to {path}, and the test book to {book}.")
    _say_made_up(plan, outputs)
    outputs.say(
        f"Load the accounts into the system, then run this again with --round {plan.round}{again} and no --prepare."
    )


def _say_made_up(plan: "Plan", outputs: Outputs) -> None:
    if plan.choices.market:
        used = len({account for allocation in plan.allocations for account in allocation.accounts})
        outputs.say(
            f"The cases have {counted(used, 'account')}: {used - plan.made_up:,} from {plan.choices.market}, "
            f"and {plan.made_up:,} that had to be made up."
        )
        if plan.made_up and len(plan.allocations) < len(plan.suite):
            outputs.say(
                "Accounts are shared out over the whole suite. --no-made-up gives these cases first pick."
            )


def _unable(broker: str, restart: str | None) -> dict[str, str]:
    """Returns the disruptions that this run has no means for, each with the way to check it."""
    unable = {} if restart else {"restart": "Give --restart to check this."}
    if broker != "embedded":
        unable |= dict.fromkeys(CUTS, "A broker hides its clients. Run without --broker to check this.")
    return unable


def _is_folder(text: str) -> bool:
    with suppress(OSError):  # A long command is no file name.
        return Path(text).is_dir()
    return False


def _keep_console_up(certification: "Certification", url: str, outputs: Outputs) -> None:
    """Waits for a person at a terminal to stop the console. An unattended run only lets an open page catch up."""
    with suppress(KeyboardInterrupt):
        if sys.stdin and sys.stdin.isatty() and sys.stdout.isatty() and not certification.was_stopped:
            outputs.say(f"The console stays up at{url}. Press Ctrl-C to stop it.")
            while True:
                time.sleep(60)
        certification.progress.wait_for_open_page()


def _stop(number: int, _: object) -> None:
    """Stops as Ctrl-C does, so that the report is written. `timeout` sends the signal twice."""
    signal.signal(number, signal.SIG_IGN)
    raise KeyboardInterrupt


def _refuse_any(faults: dict[str, object]) -> None:
    if problems := [Problem(text) for text, holds in faults.items() if holds]:
        raise InputError(*problems)
