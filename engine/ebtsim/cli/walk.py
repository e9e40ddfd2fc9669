"""`ebtsim walk`: a narrated scenario, step by step."""

import sys
import time
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ebtsim.cli import FAILED
from ebtsim.cli.options import Readings, Rules, Start, option, parse_readings
from ebtsim.cli.output import refuse_overwriting, warn, write_file
from ebtsim.files import InputError, Problem

if TYPE_CHECKING:
    from ebtsim.scenario.market_setup import Options
    from ebtsim.walkthrough.scenes import Walk

app = typer.Typer()


@app.command("walk")
def walk(
    scenario: Annotated[
        str | None,
        typer.Argument(
            metavar="SCENARIO", help="A scenario file, or a shipped walkthrough's name or number."
        ),
    ] = None,
    web: Annotated[bool, typer.Option("--web", help="Play it in a browser, until Ctrl-C.")] = False,
    html: Annotated[Path | None, option("FILE", "Write one page that plays offline.")] = None,
    http_port: Annotated[
        int | None, option("N", "The port for --web. By default, a free one.", min=0, max=65535)
    ] = None,
    start: Start = None,
    reading: Readings = None,
    rules: Rules = None,
) -> None:
    """Step through a walkthrough, forwards and back. With no SCENARIO, list the shipped ones.

    Examples:
      ebtsim walk                        # list the shipped walkthroughs
      ebtsim walk first-transfer --web   # play one in a browser
    """
    from ebtsim.scenario.market_setup import Options
    from ebtsim.walkthrough import catalog, page, scenes

    if http_port is not None and not web:
        raise InputError(Problem("--http-port is the port for --web. Add --web, or leave it out."))
    options = Options(start, parse_readings(reading), rules)
    if scenario is None:
        if html:
            raise InputError(Problem("--html needs a SCENARIO. `ebtsim walk` alone lists them."))
        if web:
            _serve(None, http_port or 0, options)
        elif start or reading or rules:
            raise InputError(
                Problem(
                    "--start, --reading and --rules need a SCENARIO or --web. `ebtsim walk` alone lists them."
                )
            )
        else:
            _list()
        return
    found = catalog.find_walkthrough(scenario)
    refuse_overwriting("--html", html, [found.path])
    walked = scenes.walk(found, options)
    if walked.result.failure:
        typer.echo(f"{walked.result.failure}\nThe story does not hold, so it is not played.", err=True)
        raise typer.Exit(FAILED)
    for warning in catalog.overruled(found, options):
        warn(warning)
    if html:
        write_file(html, page.page(walked))
        typer.echo(f"Wrote {html}. Open it in any browser.")
    if web:
        _serve(walked, http_port or 0, options)
    elif not html:
        _play(walked)


def _list() -> None:
    from ebtsim.walkthrough.catalog import walkthroughs

    width = max(map(len, walkthroughs()))
    for number, (name, scenario) in enumerate(walkthroughs().items(), 1):
        typer.echo(f"{number:2}  {name:{width}}  {scenario.title}")
    typer.echo("\nPlay one by its number or name: ebtsim walk 1, or ebtsim walk 1 --web")


def _play(walked: "Walk") -> None:
    from rich.console import Console

    from ebtsim.walkthrough.terminal import play

    at_a_keyboard = sys.stdin.isatty() and sys.stdout.isatty()
    play(walked, Console(highlight=False), typer.getchar if at_a_keyboard else None)


def _serve(walked: "Walk | None", port: int, options: "Options") -> None:
    import webbrowser

    from ebtsim.host import MarketRegistry
    from ebtsim.marketfile import load_definition, market_document
    from ebtsim.walkthrough.catalog import name_of
    from ebtsim.web.console.request import address
    from ebtsim.web.server import WebServer

    given: dict[str, Any] = {"start": options.start, "readings": options.readings, "rules": options.rules}
    definition = (
        walked.result.definition if walked else load_definition(*market_document("standard"), **given)
    )
    with MarketRegistry.start(None) as markets, WebServer(markets, port) as server:
        markets.create("main", definition)
        server.app.state.walk_options = given
        server.app.state.walks = {name_of(walked.result.scenario.path): walked} if walked else {}
        url = server.url + address("main", "walkthroughs", *server.app.state.walks)
        typer.echo(f"ready {url}\nCtrl-C stops it.")
        if sys.stdout.isatty():
            webbrowser.open(url)
        try:
            while True:
                time.sleep(60)
        except KeyboardInterrupt:
            pass
