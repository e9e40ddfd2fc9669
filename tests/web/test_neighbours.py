"""A market that is busy, and clients that are idle or many, hold up no other market."""

import socket
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from urllib.parse import urlsplit

import pytest

from ebtsim.host import MarketRegistry
from ebtsim.market import Receive, inbound
from ebtsim.web import bodies, server, turns
from ebtsim.web.server import WebServer
from tests.support.market import ALPHA, body
from tests.support.serving import call, standard
from tests.support.waiting import PATIENCE_SECONDS, until


@pytest.fixture
def web():
    with MarketRegistry.start() as markets, WebServer(markets) as web:
        web.busy, web.quiet = (markets.create(name, standard()) for name in ("busy", "quiet"))
        yield web


@pytest.fixture
def release(web):
    """Keeps the busy market in a move of its clock until the event is set."""
    release = threading.Event()
    web.busy.advance(lambda core: release.wait(PATIENCE_SECONDS) and core.now)
    yield release
    release.set()


def waiting(web):
    return web.app.state.turns._waiting["busy"]


def status_of(url):
    parts = urlsplit(url)
    with socket.create_connection((parts.hostname, parts.port), PATIENCE_SECONDS) as connection:
        connection.sendall(f"GET {parts.path} HTTP/1.0\r\n\r\n".encode())
        with connection.makefile("rb") as answer:
            return int(answer.read().split()[1])


@pytest.mark.parametrize("path", ["/api/markets/{}/clock", "/api/markets/{}", "/markets/{}/transactions"])
def test_many_readers_of_a_busy_market_leave_room_for_anothers(web, release, path):
    with ThreadPoolExecutor(45) as readers:
        answers = [readers.submit(status_of, web.url + path.format("busy")) for _ in range(45)]
        until(lambda: waiting(web) == 45)

        assert status_of(web.url + path.format("quiet")) == 200
        assert call(f"{web.url}/api/markets/quiet/messages")[0] == 200
        assert not any(answer.done() for answer in answers)

        release.set()
        assert {answer.result() for answer in answers} == {200}


def test_a_busy_market_cannot_take_every_connection(web, release, monkeypatch):
    monkeypatch.setattr(turns, "CROWDED", 12)
    with ThreadPoolExecutor(12) as readers:
        for _ in range(12):
            readers.submit(status_of, f"{web.url}/api/markets/busy/clock")
        until(lambda: waiting(web) == 12)

        assert [status_of(f"{web.url}/api/markets/{name}/clock") for name in ("busy", "quiet")] == [429, 200]
        release.set()


def test_large_bodies_take_turns_while_small_ones_pass(web, release, monkeypatch):
    monkeypatch.setattr(bodies, "LARGE_BODIES_BYTES", 3_000_000)
    small = {"sender": ALPHA, "type": "Consumer Transfer", "body": "<a/>"}
    large = small | {"body": " " * 1_400_000}
    with ThreadPoolExecutor(5) as senders:
        answers = [
            senders.submit(call, f"{web.url}/api/markets/busy/messages", "POST", large) for _ in range(5)
        ]
        until(lambda: waiting(web) >= 2)

        assert call(f"{web.url}/api/markets/quiet/messages", "POST", small)[0] == 200
        assert waiting(web) == 2
        release.set()
        assert [answer.result()[0] for answer in answers] == [200] * 5


def test_a_large_body_that_stops_coming_gives_up_its_turn(web, monkeypatch):
    monkeypatch.setattr(bodies, "UPLOAD_SECONDS", 0.1)
    head = b"PUT /api/markets/new HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9000000\r\n\r\n"
    with socket.create_connection(("127.0.0.1", urlsplit(web.url).port), PATIENCE_SECONDS) as stalled:
        stalled.sendall(head + b" " * 300_000)
        assert stalled.recv(100).startswith(b"HTTP/1.1 408")


def test_clients_that_do_not_read_their_answers_are_dropped_once_too_much_is_unread(web, monkeypatch):
    monkeypatch.setattr(server, "UNREAD_BYTES", 1)
    for _ in range(8):
        web.quiet.submit(Receive(ALPHA, "Consumer Transfer", " " * 2_000_000)).result()
    with ExitStack() as held:
        for _ in range(2):
            reader = held.enter_context(socket.create_connection(("127.0.0.1", urlsplit(web.url).port)))
            reader.sendall(b"GET /api/markets/quiet/messages HTTP/1.1\r\nHost: localhost\r\n\r\n")
            assert reader.recv(12) == b"HTTP/1.1 200"
        until(lambda: len(web._server.server_state.connections) == 1)
        assert reader.recv(1)


def test_two_changes_of_conduct_at_once_are_both_kept(web, release):
    url = f"{web.url}/api/markets/busy/conduct"
    with ThreadPoolExecutor(2) as callers:
        for change in ({"backlog_limit": 7}, {"deliver_twice": True}):
            callers.submit(call, url, "PATCH", change)
        until(lambda: waiting(web) == 2)
        release.set()

    assert call(url)[1].items() >= {"backlog_limit": 7, "deliver_twice": True}.items()


def test_a_request_that_can_take_long_is_not_run_on_the_network_thread(web, monkeypatch):
    threads, receive = [], inbound.receive
    monkeypatch.setattr(
        inbound, "receive", lambda *given: threads.append(threading.current_thread().name) or receive(*given)
    )
    history = body("Consumer History", TransactionId=f"{ALPHA}:000001")
    sent = {"sender": ALPHA, "type": "Consumer History", "body": history}

    assert call(f"{web.url}/api/markets/busy/messages", "POST", sent)[0] == 200
    assert threads == ["ebtsim-busy"]


@pytest.mark.parametrize(
    "said",
    [
        b"",
        b"GET /health HTTP/1.1\r\nHo",
        b"POST /api/markets/busy/clock HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9\r\n\r\n{",
    ],
    ids=["nothing", "half a head", "half a body"],
)
def test_idle_connections_lock_no_one_out(monkeypatch, said):
    monkeypatch.setattr(server, "CONNECTIONS", 20)
    with MarketRegistry() as markets, WebServer(markets) as web, ExitStack() as held:
        markets.create("busy", standard())
        for _ in range(40):
            idle = held.enter_context(socket.create_connection(("127.0.0.1", urlsplit(web.url).port)))
            idle.sendall(said)
            assert status_of(f"{web.url}/health") == 200
