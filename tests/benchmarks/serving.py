"""`ebtsim serve` against two stub servers: its launch, its memory and its round trips, all on loopback."""

import http.client
import json
import os
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, closing, contextmanager
from functools import partial
from itertools import islice
from pathlib import Path
from statistics import median
from typing import NamedTuple

from ebtsim.bus import Address, Naming
from ebtsim.bus.client import Client
from tests.benchmarks import peers
from tests.benchmarks.measuring import Figure
from tests.benchmarks.transfers import TRANSFER, define, made_up, request
from tests.support.market import BETA, GAMMA

LAUNCHES, LAUNCH_SECONDS, POLL_SECONDS = 5, 60, 0.005
WARM_UP, TURNS, TURN = 15_000, 20, 200
"""WireMock's median has stopped falling well before this many requests."""
BYTECODE = {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(peers.FOLDER.with_name("bytecode"))}
"""pip compiles a package as it installs it. A checkout gets the same from its first launch, which is not timed."""
IN_QUEUE = Naming().inbound("main", BETA)
MARKET = made_up(2 * (WARM_UP + TURNS * TURN) + 1)


def ebtsim(folder, port, other_port):
    market = folder / "market.json"
    market.write_text(json.dumps(MARKET), encoding="utf-8")
    program = Path(sys.executable).with_name("ebtsim")
    return [program, "serve", "--market", market, "--http-port", port, "--stomp-port", other_port]


def ask_ebtsim(connection, xml):
    sent = json.dumps({"sender": GAMMA, "type": TRANSFER, "body": xml.decode()}).encode()
    connection.request("POST", "/api/markets/main/messages", sent, {"Content-Type": "application/json"})
    assert b"<Result>pass</Result>" in connection.getresponse().read()


def ask_stub(connection, xml):
    connection.request("POST", peers.PATH, xml, {"Content-Type": "text/xml"})
    assert f"<NewSupplierId>{GAMMA}<".encode() in connection.getresponse().read()


def ask_over_stomp(client, xml):
    client.send(IN_QUEUE, TRANSFER, xml, wait=False)
    assert "<Result>pass</Result>" in client.receive(LAUNCH_SECONDS).body


SERVERS = {
    "ebtsim": (ebtsim, ask_ebtsim),
    "WireMock": (peers.wiremock, ask_stub),
    "mountebank": (peers.mountebank, ask_stub),
}


class Launched(NamedTuple):
    seconds: float
    megabytes: float
    port: int
    other_port: int


def free_ports():
    with socket.create_server(("127.0.0.1", 0)) as first, socket.create_server(("127.0.0.1", 0)) as second:
        return first.getsockname()[1], second.getsockname()[1]


def connect(port):
    return closing(http.client.HTTPConnection("127.0.0.1", port, timeout=LAUNCH_SECONDS))


@contextmanager
def launched(name, xml):
    """From the start of the process to the first right answer to a transfer."""
    command_for, ask = SERVERS[name]
    ports = free_ports()
    with tempfile.TemporaryDirectory() as folder:
        command = [str(word) for word in command_for(Path(folder), *ports)]
        start = time.perf_counter()
        with subprocess.Popen(
            command,
            cwd=folder,
            env=os.environ | BYTECODE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        ) as process:
            try:
                while not answers(ask, ports[0], xml):
                    if process.poll() is not None or time.perf_counter() - start > LAUNCH_SECONDS:
                        raise RuntimeError(f"{name} did not answer: {' '.join(command)}")
                    time.sleep(POLL_SECONDS)
                seconds = time.perf_counter() - start
                kibibytes = int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(process.pid)]))
                yield Launched(seconds, kibibytes * 1024 / 1e6, *ports)
            finally:
                process.kill()


def answers(ask, port, xml):
    try:
        with connect(port) as connection:
            ask(connection, xml)
    except (ConnectionError, AssertionError):  # a server may listen before it has its stub or its market
        return False
    return True


def transfers(sender, first, step):
    population = define(MARKET).population
    indexes = range(first, population.size + 1, step)
    return [request(population.consumer(index), index, sender) for index in indexes]


def launch():
    peers.install()
    xml = transfers(GAMMA, 1, 1000)[0]
    runs = {name: [] for name in SERVERS}
    for _ in range(1 + LAUNCHES):
        for name, found in runs.items():
            with launched(name, xml) as server:
                found.append(server)
    times = {name: median(run.seconds for run in found[1:]) * 1000 for name, found in runs.items()}
    sizes = {name: median(run.megabytes for run in found[1:]) for name, found in runs.items()}
    for peer, limit in (("WireMock", 0.6), ("mountebank", 1.5)):
        yield Figure(f"launch to first answer, against {peer}", times["ebtsim"], times[peer], "ms", limit)
        yield Figure("the same: memory", sizes["ebtsim"], sizes[peer], "MB", 1, strictly=True)


def time_each(ask, bodies, count):
    times = []
    for xml in islice(bodies, count):
        start = time.perf_counter()
        ask(xml)
        times.append((time.perf_counter() - start) * 1e6)
    return times


def round_trip():
    peers.install()
    first, *over_http = transfers(GAMMA, 1, 2)
    with ExitStack() as running:
        servers = {name: running.enter_context(launched(name, first)) for name in SERVERS}
        client = running.enter_context(Client(Address("127.0.0.1", servers["ebtsim"].other_port)))
        client.subscribe(Naming().outbound("main", BETA))
        bodies = {name: iter(over_http) for name in SERVERS} | {"STOMP": iter(transfers(BETA, 2, 2))}

        def turn(name, count):
            if name == "STOMP":
                return time_each(partial(ask_over_stomp, client), bodies[name], count)
            with connect(servers[name].port) as connection:
                return time_each(partial(SERVERS[name][1], connection), bodies[name], count)

        for name in bodies:
            turn(name, WARM_UP)
        times = {name: [] for name in bodies}
        for _ in range(TURNS):
            for name, found in times.items():
                found.extend(turn(name, TURN))
    for way, name in (("STOMP", "STOMP"), ("HTTP", "ebtsim")):
        for peer in ("WireMock", "mountebank"):
            ours, theirs = median(times[name]), median(times[peer])
            limit = 1.15 if (way, peer) == ("HTTP", "WireMock") else 1
            yield Figure(
                f"median round trip over {way}, against {peer}", ours, theirs, "µs", limit, strictly=True
            )
