"""A standing server: a quiet market beside busy neighbours, and its memory over a year of unread usage."""

import http.client
import json
import socket
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from itertools import count, cycle
from pathlib import Path
from statistics import median
from urllib.parse import urlsplit

from ebtsim.bus import Naming
from ebtsim.bus.client import Client
from tests.benchmarks.measuring import Figure, own_process
from tests.benchmarks.transfers import TRANSFER, define, made_up, request
from tests.support.market import ALPHA, BETA, batch, body
from tests.support.serving import Serve

PAUSE_SECONDS = 0.002
IDLE_SECONDS = 1
WAIT_SECONDS = 600
METERS, YEAR_METERS = 20_000, 1000
BATCHES, BATCH = 100, 999
"""These mass transfers leave the new retailer nearly 100,000 messages to read."""


def with_daily_usage(meters):
    market = made_up(meters) | {"data": {"schedules": {"usage": "day"}}}
    market["population"]["ami_homes"] = 1
    return market


def connect(url):
    return closing(http.client.HTTPConnection("127.0.0.1", urlsplit(url).port, timeout=WAIT_SECONDS))


def ask(connection, method, path, data=None):
    """Makes a request that must succeed, and returns its body."""
    sent = None if data is None else json.dumps(data).encode()
    connection.request(method, path, sent, {"Content-Type": "application/json"})
    response = connection.getresponse()
    answer = response.read()
    assert response.status < 400, (method, path, response.status, answer[:300])
    return answer


def api(url, method, path, data=None):
    with connect(url) as connection:
        return ask(connection, method, f"/api/markets/{path}", data)


# The neighbours. Each runs in a process of its own, so that it takes no time from the one that measures.


def mass_transfers(url, _):
    population = define(made_up(BATCHES * BATCH)).population
    for number in range(BATCHES):
        serials = range(number * BATCH + 1, (number + 1) * BATCH + 1)
        items = [request(population.consumer(serial), serial, BETA).decode() for serial in serials]
        sent = {
            "sender": BETA,
            "type": "Mass Consumer Transfer",
            "body": batch(f"{BETA}:A{number:05}", items),
        }
        assert api(url, "POST", "transfers/messages", sent).count(b"<Result>pass") == BATCH


def drain(_, stomp):
    with Client(stomp) as client:
        client.subscribe(Naming().outbound("transfers", BETA))
        for _ in range(BATCHES * BATCH):
            assert client.receive(WAIT_SECONDS)


def fork(url, _):
    with connect(url) as connection:
        connection.request("POST", f"/markets/transfers/journal/{BATCHES * BATCH // 2}/fork")
        assert connection.getresponse().status == 303


def readers_of_a_move(url, _):
    with ThreadPoolExecutor(46) as callers:
        calls = [callers.submit(api, url, "POST", "usage/clock", {"by": "4d"})]
        time.sleep(0.2)
        calls += [callers.submit(api, url, "GET", "usage/clock") for _ in range(45)]
    for call in calls:
        call.result()


def journal_readers(url, _):
    with ThreadPoolExecutor(8) as readers:
        assert all(readers.map(lambda _: len(api(url, "GET", "usage/messages")) > 1_000_000, range(40)))


def history_requests(url, _):
    consumer, type = define(with_daily_usage(1)).population.consumer(1), "Consumer History"
    for serial in range(1, 21):
        asked = body(
            type, TransactionId=f"{ALPHA}:{serial:06}", AccountNumber=consumer.account, PeriodFrom="20240310"
        )
        assert b"<Result>pass" in api(
            url, "POST", "usage/messages", {"sender": ALPHA, "type": type, "body": asked}
        )


def fast_clock(url, _):
    api(url, "PATCH", "usage/conduct", {"speed": 86_400})
    time.sleep(5)
    api(url, "PATCH", "usage/conduct", {"speed": 0})


def idle_connections(url, _):
    with ExitStack() as held:
        for _ in range(600):
            held.enter_context(socket.create_connection(("127.0.0.1", urlsplit(url).port)))
            time.sleep(0.002)
        time.sleep(1)


NEIGHBOURS = {
    "100,000 transfers": mass_transfers,
    "a subscriber draining them": drain,
    "a fork": fork,
    "45 readers of a long move": readers_of_a_move,
    "8 readers of large files": journal_readers,
    "history requests": history_requests,
    "a clock too fast to keep": fast_clock,
    "600 idle connections": idle_connections,
}


def answer_times(url, transfers, is_over):
    """Times the quiet market's answers to a look at its clock and to a transfer, in turn, until `is_over()`.

    A slow answer also delays the requests that would have been made meanwhile, so those are counted too.
    """
    times = {"clock": [], "transfer": []}
    with connect(url) as connection:
        for kind in cycle(times):
            if is_over():
                break
            sent = {"sender": BETA, "type": TRANSFER, "body": next(transfers)} if kind == "transfer" else None
            start = time.perf_counter()
            ask(
                connection,
                *(
                    ("POST", "/api/markets/main/messages", sent)
                    if sent
                    else ("GET", "/api/markets/main/clock")
                ),
            )
            seconds = time.perf_counter() - start
            times[kind] += [
                seconds - missed * PAUSE_SECONDS for missed in range(int(seconds / PAUSE_SECONDS) or 1)
            ]
            time.sleep(PAUSE_SECONDS)
    return times


def neighbours():
    quiet = made_up(1_000_000)
    population = define(quiet).population
    transfers = (request(population.consumer(serial), serial, BETA).decode() for serial in count(1))
    with tempfile.TemporaryDirectory() as folder, own_process() as process:
        Path(folder, "quiet.json").write_text(json.dumps(quiet), encoding="utf-8")
        with Serve("--market", Path(folder, "quiet.json")) as serve:
            api(serve.url, "PUT", "transfers", made_up(BATCHES * BATCH))
            api(serve.url, "PUT", "usage", with_daily_usage(METERS))
            process.submit(made_up, 1).result()  # so that the process has started before anything is timed
            for _ in ("warming up", "timed"):
                end = time.monotonic() + IDLE_SECONDS
                idle = answer_times(serve.url, transfers, lambda end=end: time.monotonic() > end)
            for title, neighbour in NEIGHBOURS.items():
                busy = process.submit(neighbour, serve.url, serve.stomp)
                times = answer_times(serve.url, transfers, busy.done)
                busy.result()
                pairs = [
                    (sorted(found)[len(found) * 99 // 100], median(idle[kind]))
                    for kind, found in times.items()
                ]
                slowest, usual = max(pairs, key=lambda pair: pair[0] / pair[1])
                yield Figure(f"99th percentile beside {title}", slowest * 1000, usual * 1000, "ms", 20)


def megabytes(serve):
    return int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(serve.process.pid)])) * 1024 / 1e6


def year():
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "market.json").write_text(json.dumps(with_daily_usage(YEAR_METERS)), encoding="utf-8")
        options = ("--market", Path(folder, "market.json"), "--db", Path(folder, "markets.db"))
        with Serve(*options) as serve:
            sizes = []
            for _ in range(12):
                assert json.loads(api(serve.url, "POST", "main/clock", {"by": "31d"}))["count"] >= 31
                sizes.append(megabytes(serve))
        yield Figure("memory after a year of unread usage, against a month", sizes[-1], sizes[0], "MB", 1.2)
        with Serve(*options) as serve:
            yield Figure("the same, after a restart", megabytes(serve), sizes[0], "MB", 1.2)
