"""`ebtsim demo`: a first look. It plays one transfer, or certifies the example retailer."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import chdir, contextmanager, redirect_stdout
from io import StringIO
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ebtsim.cli import BROKEN
from ebtsim.cli.example import RETAILER, Language, example_folder
from ebtsim.cli.options import option
from ebtsim.files import InputError, Problem, shipped
from ebtsim.rulebook.message_types import TRANSFER, VERDICT

if TYPE_CHECKING:
    from ebtsim.host import Host
    from ebtsim.scenario.results import Played

app = typer.Typer()

SCENARIO = "demo.yaml"
REPORT = Path("ebtsim-demo-report.html")
AFTER_CERTIFYING = """\
Next:
  ebtsim example python my-retailer   copy this retailer, or `java` for one on JMS
  ebtsim certify --help               test your own system"""
NEXT_STEPS = """\
Next:
  ebtsim demo --certify            certify the example retailer, and write its report
  ebtsim walk first-transfer       a transfer explained, a step at a time
  ebtsim run                       every shipped scenario
  ebtsim serve                     a standing MSSL for your own client, with a console
  ebtsim certify --as 9300000001   test your own system as a retailer"""


@app.command("demo")
def demo(
    certify: Annotated[
        bool, typer.Option("--certify", help="Certify the example retailer, with every hook, instead.")
    ] = False,
    html: Annotated[
        Path | None, option("FILE", f"Where --certify writes its report. Default: {REPORT}")
    ] = None,
) -> None:
    """Show one consumer transfer, over STOMP on a real socket.

    Examples:
      ebtsim demo
      ebtsim demo --certify
    """
    if certify:
        _certify_example((html or REPORT).absolute())
    elif html:
        raise InputError(Problem("--html needs --certify, since only that writes a report."))
    else:
        _play_transfer()


def _certify_example(report: Path) -> None:
    from ebtsim.bus.private_server import free_port
    from ebtsim.cli.certify import certify

    typer.secho("Certifying the example retailer. ebtsim plays the MSSL and every other party.", bold=True)
    typer.echo(f"The report will be in {report}\n")
    accounts, port = Path("accounts.csv"), free_port()
    # A folder of its own keeps the accounts, and the note of the rounds used, out of the user's.
    with tempfile.TemporaryDirectory(prefix="ebtsim-demo-") as folder, chdir(folder):
        with redirect_stdout(StringIO()):
            certify(RETAILER, round=1, prepare=accounts)
        with _example_retailer(accounts, port) as url:
            certify(
                RETAILER,
                round=1,
                stomp_port=port,
                html=report,
                trigger=url,
                inspect=url,
                books=url,
                restart=url,
            )
    typer.echo(f"\nOpen the report: {report}\n\n{AFTER_CERTIFYING}")


@contextmanager
def _example_retailer(accounts: Path, stomp_port: int) -> Iterator[str]:
    """Runs the Python example in a process of its own, and yields the URL that serves its hooks."""
    program = example_folder(Language.PYTHON) / "run.py"
    options = f"--id {RETAILER} --role MPR --accounts {accounts} --port {stomp_port} --http-port 0"
    command = [sys.executable, "-B", str(program), *options.split()]
    log = Path("retailer.log")
    with (
        log.open("wb") as errors,
        subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=errors
        ) as retailer,
    ):
        try:
            ready = retailer.stdout.readline().decode().split() if retailer.stdout else []
            if not ready:
                said = log.read_text(encoding="utf-8", errors="replace")
                raise ChildProcessError(f"The example retailer did not start.\n{said}")
            yield ready[1]
        finally:
            retailer.terminate()


def _play_transfer() -> None:
    from ebtsim.scenario.loader import load
    from ebtsim.scenario.market_setup import Options
    from ebtsim.scenario.runner import run_all

    scenarios = load(shipped("scenarios") / SCENARIO)
    (result,) = run_all(scenarios, Options(), "embedded", _show)
    if result.failure:
        typer.echo(str(result.failure), err=True)
        raise typer.Exit(BROKEN)
    typer.echo(f"\n{NEXT_STEPS}")


def _show(played: "Played", host: "Host") -> None:
    """Prints a step's narration and its messages."""
    from textwrap import fill, indent

    if host.bus and played.entries and played.entries[0].number == 1:
        typer.secho(
            f"The MSSL is listening at {host.bus.address}, and a stomp.py client is connected.", dim=True
        )
    if played.say:
        typer.secho(f"\n{fill(played.say, 100)}", bold=True)
    names = {found.id: found.name for found in host.definition.participants}
    for entry in played.entries:
        if entry.kind not in ("in", "out"):
            continue
        way = f"{names[entry.party]} -> MSSL" if entry.kind == "in" else f"MSSL -> {names[entry.party]}"
        verdict = ""
        if entry.type == VERDICT:
            verdict = ": fail" if entry.reasons else ": pass"
        colour = typer.colors.RED if entry.reasons else typer.colors.CYAN
        typer.echo(
            f"  {entry.at:%a %d %b %H:%M:%S}  {way:<20} " + typer.style(entry.type + verdict, fg=colour)
        )
        if entry.kind == "in" and entry.type == TRANSFER and entry.reasons:
            typer.secho(indent(entry.body.rstrip(), " " * 6), dim=True)
        for reason in entry.reasons if entry.kind == "out" else ():
            typer.secho(indent(fill(str(reason), 94), " " * 6), fg=colour)
