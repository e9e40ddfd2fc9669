"""`ebtsim serve`: a standing MSSL."""

import gc
import logging
import os
import signal
import threading
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ebtsim.bus import Naming
from ebtsim.cli import bus_options
from ebtsim.cli.logs import log_to_standard_error
from ebtsim.cli.options import Readings, Rules, Start, option, parse_readings
from ebtsim.files import InputError, Problem, read_text

if TYPE_CHECKING:
    from ssl import SSLContext

    from ebtsim.host.auth import Credentials


app = typer.Typer()
log = logging.getLogger(__name__)

WATCH_SECONDS = 1
TOKEN_VARIABLE = "EBTSIM_TOKEN"


@app.command("serve")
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
    sender: Annotated[str | None, option("ID", "The sender, if --in-queue names none.", "--as")] = None,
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
    listen: Annotated[str, option("ADDRESS", "Any but a loopback address needs a token.")] = "127.0.0.1",
    token_file: Annotated[
        Path | None, option("FILE", f"The operator's token. Or set {TOKEN_VARIABLE}.")
    ] = None,
    tls: Annotated[
        Path | None, option("PEM", "A certificate and its key, for HTTP and the endpoint.")
    ] = None,
    max_markets: Annotated[int, option("N", "How many this process may run.", min=1)] = 80,
    seats: Annotated[
        int, option("N", "Make a market for each of N trainees, and print its link.", min=0)
    ] = 0,
    log_json: Annotated[bool, typer.Option("--log-json", help="Log one JSON object a line.")] = False,
) -> None:
    """Stand a market on the bus, with a control API and a console.

    It runs until Ctrl-C or SIGTERM.
    """
    gc.disable()  # Starting makes many objects and little garbage.
    from ebtsim.host import MarketRegistry
    from ebtsim.host.conduct import Conduct, from_options
    from ebtsim.host.supervisor import Supervisor
    from ebtsim.marketfile import load_definition, market_document
    from ebtsim.marketfile.schema import check_start
    from ebtsim.web.console.trainee_markets import open_seats
    from ebtsim.web.server import WebServer

    if seats >= max_markets:
        raise InputError(Problem(f"--seats {seats} needs --max-markets above {seats}, with room for forks."))
    log_to_standard_error(log_json)
    gate, context = _gate(token_file, listen), _tls(tls)
    check_start(start)
    document, folder = market_document(market)
    definition = load_definition(document, folder, start=start, readings=parse_readings(reading), rules=rules)
    naming = Naming(in_queue, out_queue, definition.participant_id(sender) if sender else None, plain_headers)
    changes = from_options(clock, answer or [], backlog_limit, misbehave or [])
    starts_now = (start or document.data.get("clock") or "now").strip().lower() == "now"
    with ExitStack() as running:
        markets = MarketRegistry.start(
            broker,
            naming,
            stomp_port,
            db,
            address=listen,
            gate=gate,
            tls=context,
            most=max_markets,
            listen=False,
        )
        running.callback(markets.close)
        keeper = Supervisor(markets, name, definition, changes, starts_now)
        markets.listen()
        web = WebServer(markets, http_port, address=listen, tls=context, rules=rules)
        running.callback(web.close)
        links = open_seats(markets, definition, Conduct(**changes), seats, web.url)
        gc.freeze()
        gc.enable()
        stopping = _stop_signal()
        assert markets.bus
        typer.echo("\n".join([f"ready {markets.bus.address} {web.url} market {name}", *links]))
        while not stopping.wait(WATCH_SECONDS):
            keeper.watch()
        log.info("Stopping.")


def _stop_signal() -> threading.Event:
    stopping = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: stopping.set())
    return stopping


def _gate(token_file: Path | None, address: str) -> "Credentials | None":
    from ebtsim.host.auth import Credentials
    from ebtsim.web.security import is_loopback

    secret = read_text(token_file) if token_file else os.environ.get(TOKEN_VARIABLE) or None
    if secret is None and not is_loopback(f"[{address}]" if ":" in address else address):
        raise InputError(
            Problem(
                f"{address} is not a loopback address, so listening on it needs a token.",
                detail=f"Put a long random one in {TOKEN_VARIABLE}, or in a file for --token-file.",
            )
        )
    return None if secret is None else Credentials(secret.strip())


def _tls(pem: Path | None) -> "SSLContext | None":
    if pem is None:
        return None
    import ssl

    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    try:
        context.load_cert_chain(pem, password="")
    except OSError as error:
        why = (
            "it must hold a certificate and its unencrypted key"
            if isinstance(error, ssl.SSLError)
            else error.strerror
        )
        raise InputError(Problem(f"--tls {pem}: {why}")) from None
    return context
