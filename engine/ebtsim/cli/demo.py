"""`ebtsim demo`: a first look, which plays one transfer and prints each message."""

from typing import TYPE_CHECKING

import typer

from ebtsim.cli import BROKEN
from ebtsim.files import shipped
from ebtsim.rulebook.message_types import TRANSFER, VERDICT

if TYPE_CHECKING:
    from ebtsim.host import Host
    from ebtsim.scenario.results import Played

app = typer.Typer()

SCENARIO = "demo.yaml"
NEXT_STEPS = """\
Next:
  ebtsim walk first-transfer       a transfer explained, a step at a time
  ebtsim run                       every shipped scenario
  ebtsim serve                     a standing MSSL for your own client, with a console
  ebtsim certify --as 9300000001   test your own system as a retailer"""


@app.command("demo")
def demo() -> None:
    """Show one consumer transfer, over STOMP on a real socket."""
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
