"""`ebtsim serve`: runs markets until it is stopped."""

import gc
import logging
import os
import signal
import threading
import time
from contextlib import ExitStack
from typing import Annotated

import typer

from ebtsim.bus import Naming
from ebtsim.cli import bus_options, remote_access
from ebtsim.cli.help_page import grouped
from ebtsim.cli.logs import log_to_standard_error
from ebtsim.cli.options import Readings, Rules, Start, option, parse_readings
from ebtsim.files import InputError, Problem

app = typer.Typer()
log = logging.getLogger(__name__)

WATCH_SECONDS = 1
STOP_SECONDS = 20
"""After a signal to stop, the process ends within this time, even if its database or its disk hangs."""
GROUPS = {
    "The market": "--market --name --start --reading --rules --db --seats",
    "How it runs": "--clock --answer --backlog-limit --misbehave",
    "The bus": "--broker --stomp-port --in-queue --out-queue --as --plain-headers",
    "Who gets in": "--http-port --listen --token-file --tls --max-markets --max-forks",
}


@app.command("serve", cls=grouped(GROUPS))
def serve(
    market: Annotated[str, option("FILE", "A market file, or a shipped market's name.")] = "standard",
    name: bus_options.Name = "main",
    start: Start = None,
    reading: Readings = None,
    rules: Rules = None,
    stomp_port: bus_options.StompPort = 61613,
    http_port: Annotated[
        int, option("N", "The port of the API and console. 0 takes a free one.", min=0, max=65535)
    ] = 8613,
    broker: bus_options.Broker = "embedded",
    db: bus_options.Db = None,
    in_queue: bus_options.InQueue = Naming.in_queue,
    out_queue: bus_options.OutQueue = Naming.out_queue,
    sender: Annotated[
        str | None, option("ID", "Take this as the sender, if --in-queue names none.", "--as")
    ] = None,
    plain_headers: bus_options.PlainHeaders = False,
    clock: Annotated[
        str | None, option("PACE", "manual (the default), real, or a factor such as 60x.")
    ] = None,
    answer: Annotated[
        list[str] | None,
        option("PARTY=HOW", "A party, or `all`, answers by itself: prompt, late, never, object or live."),
    ] = None,
    backlog_limit: Annotated[
        int | None, option("N", "Skip a party's periodic files while it has N unread messages.")
    ] = None,
    misbehave: Annotated[
        list[str] | None, option("HOW", "twice, delay=SECONDS or silent=SECONDS. May be repeated.")
    ] = None,
    listen: remote_access.Listen = remote_access.LOOPBACK,
    token_file: remote_access.TokenFile = None,
    tls: remote_access.Tls = None,
    max_markets: Annotated[
        int, option("N", "How many markets this process may run, besides forks.", min=1)
    ] = 80,
    max_forks: Annotated[int, option("N", "How many forks each market may have.", min=0)] = 40,
    seats: Annotated[
        int, option("N", "Make a market for each of N trainees, and print its link.", min=0)
    ] = 0,
    log_json: Annotated[bool, typer.Option("--log-json", help="Log one JSON object a line.")] = False,
) -> None:
    """Run a market on the bus, with a control API and a console.

    It runs until Ctrl-C or SIGTERM.

    Examples:
      ebtsim serve
      ebtsim serve --market market.yaml --db markets.db --clock real
    """
    gc.disable()  # Starting makes many objects and little garbage.
    from ebtsim.host.conduct import from_options
    from ebtsim.host.supervisor import Supervisor
    from ebtsim.host.tuning import Tuning
    from ebtsim.marketfile import load_definition, market_document
    from ebtsim.marketfile.schema import check_start
    from ebtsim.web.console.trainee_markets import seat_links

    if seats >= max_markets:
        raise InputError(
            Problem(f"--seats {seats} needs --max-markets above {seats}, since each seat is a market.")
        )
    log_to_standard_error(log_json)
    access = remote_access.RemoteAccess.of(listen, token_file, tls)
    check_start(start)
    document, folder = market_document(market)
    definition = load_definition(document, folder, start=start, readings=parse_readings(reading), rules=rules)
    naming = Naming(in_queue, out_queue, definition.participant_id(sender) if sender else None, plain_headers)
    changes = from_options(clock, answer or [], backlog_limit, misbehave or [])
    starts_now = (start or document.data.get("clock") or "now").strip().lower() == "now"
    with ExitStack() as running:
        markets = access.start_markets(broker, naming, stomp_port, db, most=max_markets, most_forks=max_forks)
        running.callback(markets.close)
        supervisor = Supervisor(markets, name, definition, changes, starts_now)
        markets.listen()
        web = access.start_web(markets, http_port, rules)
        running.callback(web.close)
        web.app.state.walk_options = {"start": start, "readings": parse_readings(reading), "rules": rules}
        links = seat_links(markets, [supervisor.open(f"seat-{n}") for n in range(1, seats + 1)], web.url)
        tuning = Tuning()
        stopping = _stop_signal()
        assert markets.bus
        jms = bus_options.jms_line(markets.bus)
        typer.echo("\n".join([f"ready {markets.bus.address} {web.url} market {name}{jms}", *links]))
        while not stopping.wait(WATCH_SECONDS):
            supervisor.watch()
            tuning.collect_if_due(markets.closed_count)
        log.info("Stopping.")


def _stop_signal() -> threading.Event:
    """Returns an event that Ctrl-C or SIGTERM sets. From then on, the process has `STOP_SECONDS` to end."""
    stopping = threading.Event()

    def end_if_stuck() -> None:
        stopping.wait()
        time.sleep(STOP_SECONDS)
        log.error(
            "ebtsim could not stop within %s s, and ends now. All that it confirmed is stored.", STOP_SECONDS
        )
        os._exit(3)

    threading.Thread(target=end_if_stuck, name="ebtsim-stop", daemon=True).start()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: stopping.set())
    return stopping
