"""`ebtsim load`: seeded traffic at a market, or a retailer's exit at a participant's system."""

import os
import re
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ebtsim.bus import Address, Naming
from ebtsim.cli import FAILED, bus_options
from ebtsim.cli.help_page import grouped
from ebtsim.cli.options import Json, Start, option, parse_seconds
from ebtsim.cli.output import write_json
from ebtsim.cli.remote_access import TOKEN_VARIABLE
from ebtsim.files import InputError, Problem

if TYPE_CHECKING:
    from ebtsim.loadtest.stats import Tally, Watch

app = typer.Typer()

MOST_REQUESTS = 100_000
MOST_SECONDS = 86_400
ONLY_FOR_THE_MIX = ("rate", "invalid", "serve", "db")
ONLY_FOR_AN_EXIT = ("side", "prepare", "start", "stomp_port", "in_queue", "out_queue", "plain_headers")
GROUPS = {
    "The traffic": "--count --seed --timeout --broker --json",
    "A mix of requests": "--rate --invalid --serve --db",
    "A retailer's exit": "--as --side --prepare --start --stomp-port --in-queue --out-queue --plain-headers",
}


class Side(StrEnum):
    losing = "losing"
    gaining = "gaining"


@app.command("load", cls=grouped(GROUPS))
def load(
    context: typer.Context,
    count: Annotated[int, option("N", "Requests, or consumers in an exit.", min=1, max=MOST_REQUESTS)] = 5000,
    rate: Annotated[float, option("N", "Requests a second. 0 is as fast as they are answered.", min=0)] = 500,
    invalid: Annotated[float, option("SHARE", "The share of requests that must fail.", min=0, max=1)] = 0.2,
    seed: Annotated[int, option("N", "The same seed gives the same traffic.", min=0, max=2**63 - 1)] = 1,
    serve: Annotated[
        str | None, option("URL", "Drive this running server, by its control API's URL.")
    ] = None,
    db: Annotated[str | None, option("URL", "Commit to this database. Default: in memory.")] = None,
    broker: bus_options.Broker = "embedded",
    participant: Annotated[
        str | None, option("ID", "Play a retailer's exit at this id's own system.", "--as")
    ] = None,
    side: Annotated[
        Side, option("losing|gaining", "Whether the system loses the consumers, or gains them.")
    ] = Side.losing,
    prepare: Annotated[Path | None, option("FILE", "Only write the exit's accounts, as CSV.")] = None,
    start: Start = None,
    stomp_port: bus_options.StompPort = 61613,
    in_queue: bus_options.InQueue = Naming.in_queue,
    out_queue: bus_options.OutQueue = Naming.out_queue,
    plain_headers: bus_options.PlainHeaders = False,
    timeout: Annotated[str, option("TIME", "How long to wait for an answer: seconds, 10m or 26h.")] = "60",
    json: Json = None,
) -> None:
    """Drive seeded traffic at a market or a participant's system.

    A market gets a mix of valid and invalid requests. With --as, a system gets a retailer's exit.

    Examples:
      ebtsim load --count 1000 --rate 0
      ebtsim load --as 9300000001 --count 500 --prepare accounts.csv
    """
    from ebtsim.marketfile.schema import check_start

    _refuse_unused(context, participant, serve, db)
    if 0 < rate < count / MOST_SECONDS:
        raise InputError(Problem("A run may last a day at most. Raise --rate, or lower --count."))
    check_start(start)
    seconds = parse_seconds("--timeout", timeout)
    if participant is None:
        tallies = [_mix(count, rate, invalid, seed, serve, db, broker, seconds)]
    else:
        naming = Naming(in_queue, out_queue, participant, plain_headers)
        tallies = _exit(participant, side, count, seed, start, prepare, broker, naming, stomp_port, seconds)
    passed = all(tally.passed for tally in tallies)
    result = {"passed": passed, "seed": seed, "stages": [tally.as_json() for tally in tallies]}
    write_json(json, result, "\n".join(map(str, tallies)))
    if not passed:
        raise typer.Exit(FAILED)


def _refuse_unused(
    context: typer.Context, participant: str | None, serve: str | None, db: str | None
) -> None:
    for name in ONLY_FOR_AN_EXIT if participant is None else ONLY_FOR_THE_MIX:
        source = context.get_parameter_source(name)
        if source and source.name == "COMMANDLINE":
            needs = (
                "is for a retailer's exit, so it needs --as"
                if participant is None
                else "does not go with --as"
            )
            raise InputError(Problem(f"--{name.replace('_', '-')} {needs}."))
    if participant is not None and not re.fullmatch("[0-9]{10}", participant):
        raise InputError(Problem("--as takes a participant's id of ten digits, such as 9300000001."))
    if serve and db:
        raise InputError(Problem("--db does not go with --serve: a running server has its own."))


def _mix(
    count: int,
    rate: float,
    invalid: float,
    seed: int,
    serve: str | None,
    db: str | None,
    broker: str,
    timeout: float,
) -> "Tally":
    from ebtsim.bus.broker import is_private
    from ebtsim.host import MarketRegistry
    from ebtsim.loadtest import request_mix, targets
    from ebtsim.loadtest.sender import Sender
    from ebtsim.market import Core
    from ebtsim.marketfile import load_definition, market_document

    market_file = request_mix.market_for(count, seed)
    core, _ = Core.open(load_definition(*market_document(market_file)))
    with ExitStack() as running:
        if serve and is_private(broker):
            raise InputError(
                Problem(f"--broker {broker} does not go with --serve: a running server has its own bus.")
            )
        if serve:
            address = None if broker == "embedded" else Address.parse(broker)
            place = targets.on_server(serve, os.environ.get(TOKEN_VARIABLE), market_file, address)
        else:
            place = targets.in_this_process(
                running.enter_context(MarketRegistry.start(broker, db=db)), core.definition
            )
        sender = Sender(core.codec, running.enter_context(place), timeout)
        return sender.send_all(
            list(request_mix.plan(core, seed, invalid)), rate, running.enter_context(_progress_bar())
        )


def _exit(
    participant: str,
    side: Side,
    count: int,
    seed: int,
    start: str | None,
    prepare: Path | None,
    broker: str,
    naming: Naming,
    stomp_port: int,
    timeout: float,
) -> "list[Tally]":
    from ebtsim.loadtest import retailer_exit
    from ebtsim.marketfile import load_definition, market_document

    losing = side == Side.losing
    definition = load_definition(
        *market_document(retailer_exit.market_for(participant, losing, count, seed)), start=start
    )
    if prepare:
        retailer_exit.write_accounts(definition, prepare)
        typer.echo(f"Wrote {count:,} accounts to {prepare}.", err=True)
        return []
    with retailer_exit.open_bus(broker, naming, stomp_port, count) as markets:
        assert markets.bus
        host = markets.create("main", definition)
        queue = naming.outbound(host.name, participant)
        typer.echo(
            f"ready {markets.bus.address} Subscribe to {queue}{bus_options.jms_line(markets.bus)}", err=True
        )
        if not retailer_exit.await_subscriber(host, queue, timeout):
            typer.echo(f"Nothing subscribed to {queue} within {timeout:g} s (--timeout).", err=True)
            raise typer.Exit(FAILED)
        with _progress_bar() as watch:
            exit = retailer_exit.RetailerExit(host, participant, timeout, watch)
            return exit.lose() if losing else exit.gain()


@contextmanager
def _progress_bar() -> "Iterator[Watch]":
    """Shows a progress bar on standard error, if that is a terminal."""
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    console = Console(stderr=True)
    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("starting", total=None)
        yield lambda tally: bar.update(
            task, description=tally.name, total=tally.count, completed=len(tally.latencies)
        )
