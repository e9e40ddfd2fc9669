"""Who gets in: other hosts and origins, tokens, and participants' logins."""

import http.client
from contextlib import closing
from dataclasses import replace

import pytest

from ebtsim.bus import BusError
from ebtsim.bus.client import Client
from ebtsim.files import InputError
from ebtsim.host import MarketRegistry
from ebtsim.host.auth import Credentials
from ebtsim.web import bodies, security
from ebtsim.web.server import WebServer
from tests.support.market import ALPHA, BETA
from tests.support.serving import TRANSFER, call, standard

SECRET = "an-operators-secret"


@pytest.fixture(scope="module")
def open_server():
    with MarketRegistry() as markets, WebServer(markets) as web:
        markets.create("main", standard())
        yield web


@pytest.fixture(scope="module")
def locked():
    with MarketRegistry.start(credentials=Credentials(SECRET)) as markets, WebServer(markets) as web:
        web.markets = markets
        web.ours, web.theirs = (ask(web, "PUT", name, SECRET)[1] for name in ("ours", "theirs"))
        yield web


def ask(web, method, path, token):
    return call(
        f"{web.url}/api/markets/{path}".rstrip("/"), method, None, {"Authorization": f"Bearer {token}"}
    )


def connect(web):
    return closing(http.client.HTTPConnection(web.url.removeprefix("http://"), timeout=30))


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "localhost:1"}, 200),
        ({"Host": "[::1]:1"}, 200),
        ({"Host": "localhost:1", "Origin": "http://localhost:1"}, 200),
        ({"Host": "localhost:1", "Origin": "http://localhost:2"}, 403),
        ({"Host": "rebound.example", "Origin": "http://rebound.example"}, 403),
        ({"Host": "127.0.0.1.example"}, 403),
        ({"Origin": "null"}, 403),
    ],
)
def test_other_hosts_and_origins_are_turned_away(open_server, headers, status):
    assert call(f"{open_server.url}/api/markets/main/clock", "POST", {"by": "1s"}, headers)[0] == status


@pytest.mark.parametrize("chunked", [False, True])
def test_a_body_past_the_limit_is_refused(open_server, monkeypatch, chunked):
    for module in (security, bodies):
        monkeypatch.setattr(module, "BODY_BYTES", 100)
    with connect(open_server) as connection:
        connection.request("PUT", "/api/markets/big", iter([b" " * 101]) if chunked else b" " * 101)
        assert connection.getresponse().status == 413


def test_any_other_address_needs_a_token():
    with MarketRegistry() as markets, pytest.raises(InputError, match="needs a token"):
        WebServer(markets, address="0.0.0.0")
    with pytest.raises(InputError, match="at least 16"):
        Credentials("short")


def test_only_health_is_open(locked):
    assert call(f"{locked.url}/health")[0] == 200
    assert call(f"{locked.url}/api/markets/ours/clock")[0] == 401
    assert ask(locked, "GET", "ours/clock", locked.ours["token"][:-1] + "é")[0] == 401


def test_a_token_reaches_only_its_own_market_on_every_route(locked):
    token = locked.ours["token"]
    assert ask(locked, "GET", "ours/clock", token)[0] == 200
    assert ask(locked, "GET", "", token) == (200, {"markets": ["ours"]})
    routes = [
        (method.upper(), path.removeprefix("/api/markets/"))
        for path, methods in locked.app.openapi()["paths"].items()
        for method in methods
        if "{market}" in path
    ]
    assert len(routes) >= 13
    for method, path in routes:
        for market in ("theirs", "absent"):
            assert ask(locked, method, path.format(market=market, number=1, account=1, id=1), token)[0] == 403


def test_a_token_reaches_a_fork_but_not_a_later_market_of_the_same_name(locked):
    token = ask(locked, "PUT", "job", SECRET)[1]["token"]
    locked.markets.fork("job-fork", locked.markets.get("job"), 1)
    assert ask(locked, "DELETE", "job-fork", token)[0] == ask(locked, "DELETE", "job", token)[0] == 204
    ask(locked, "PUT", "job", SECRET)
    assert ask(locked, "GET", "job", token)[0] == 403


def test_a_links_token_becomes_a_cookie(locked):
    with connect(locked) as connection:
        connection.request("GET", f"/api/markets/ours/messages?limit=1&token={locked.ours['token']}")
        response = connection.getresponse()
    cookie = response.getheader("Set-Cookie")

    assert (response.status, response.getheader("Location")) == (303, "/api/markets/ours/messages?limit=1")
    assert "HttpOnly" in cookie
    assert call(f"{locked.url}/api/markets/ours/clock", headers={"Cookie": cookie.split(";")[0]})[0] == 200


def test_a_login_reaches_only_its_own_queues(locked):
    beta, address = locked.ours["participants"][BETA], locked.markets.bus.address
    as_beta = replace(address, login=beta["login"], passcode=beta["passcode"])
    with Client(as_beta) as client:
        client.subscribe(beta["outbound"])
        client.send(beta["inbound"], TRANSFER.type, TRANSFER.body)
        assert client.receive(30).type == "Validation Acknowledgement"

    for queues in (locked.ours["participants"][ALPHA], locked.theirs["participants"][BETA]):
        with Client(as_beta) as client, pytest.raises(BusError, match="may not subscribe"):
            client.subscribe(queues["outbound"])
    for login in (f"ours.{ALPHA}", f"theirs.{BETA}", "ours"):
        with pytest.raises(BusError, match="login or the passcode is wrong"):
            Client(replace(as_beta, login=login))


def test_a_markets_login_reaches_all_its_queues_and_no_other_markets(locked):
    address = replace(
        locked.markets.bus.address, login=locked.ours["login"], passcode=locked.ours["passcode"]
    )
    with Client(address) as client:
        client.subscribe(*(queues["outbound"] for queues in locked.ours["participants"].values()))
        with pytest.raises(BusError, match="may not subscribe"):
            client.subscribe(locked.theirs["participants"][BETA]["outbound"])
