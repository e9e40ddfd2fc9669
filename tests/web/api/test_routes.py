"""The control API, over a real socket."""

import json

import pytest

from ebtsim.files import shipped
from ebtsim.host import MarketRegistry
from ebtsim.market import inbound
from ebtsim.web.api import market_routes as routes
from ebtsim.web.server import WebServer
from tests.support.market import ALPHA, BAKERY, BETA, body
from tests.support.serving import TRANSFER_ID, acknowledgement, call

SENT = {"sender": "beta", "type": "Consumer Transfer", "body": body()}
SMALL = {
    "clock": "2025-06-02",
    "participants": [{"id": 9300000001, "type": "MPR"}],
    "consumers": [{"account": BAKERY, "name": "𠮷野家", "postcode": "018956", "supplier": ALPHA}],
}


@pytest.fixture(scope="module")
def web():
    with MarketRegistry.start() as markets, WebServer(markets) as web:
        yield web


@pytest.fixture
def api(web):
    def api(method, path="", data=None, market="main"):
        return call(f"{web.url}/api/markets/{market}{path}", method, data)

    assert api("PUT")[0] == 201
    yield api
    for name in call(f"{web.url}/api/markets")[1]["markets"]:
        assert api("DELETE", market=name) == (204, None)


def test_a_whole_transfer(api):
    status, answer = api("POST", "/messages", SENT)
    assert (status, answer["transaction_id"]) == (200, TRANSFER_ID)
    assert [(found["to"], found["type"]) for found in answer["messages"]] == [
        (BETA, "Validation Acknowledgement"),
        (ALPHA, "Change Pending"),
    ]
    api(
        "POST",
        "/messages",
        {"sender": int(ALPHA), "type": acknowledgement().type, "body": acknowledgement().body},
    )

    _, moved = api("POST", "/clock", {"to": "2025-03-21"})

    assert moved["now"] == api("GET", "/clock")[1]["now"] == "2025-03-21T00:00:01+08:00"
    assert (moved["messages"][-1]["to"], moved["messages"][-1]["type"]) == (BETA, "Change Complete")
    assert api("GET", f"/consumers/{BAKERY}")[1]["supplier"] == BETA
    transaction = api("GET", f"/transactions/{TRANSFER_ID}")[1]
    assert [transaction[key] for key in ("kind", "outcome", "action_date")] == [
        "transfer",
        "completed",
        moved["now"],
    ]


def test_a_rejection_carries_its_reasons(api):
    status, answer = api("POST", "/messages", SENT | {"body": body(Postcode="000000")})
    [reason] = answer["messages"][0]["reasons"]
    assert (status, reason["clause"], reason["field"]) == (200, "3.1", "Postcode")


@pytest.mark.parametrize(
    ("by", "now"),
    [("2bd", "03-05T10:00"), ("+5bd", "03-10T10:00"), ("20bd", "04-01T10:00"), ("1d+30m", "03-04T10:30")],
)
def test_the_clock_moves_by_an_offset(api, by, now):
    assert api("POST", "/clock", {"by": by})[1]["now"] == f"2025-{now}:00+08:00"


@pytest.mark.parametrize(
    ("move", "status", "words"),
    [
        ({"to": "2025-03-01"}, 409, "never goes back"),
        ({"by": "-1d"}, 409, "never goes back"),
        ({"to": "2025-02-30"}, 422, "2025-02-30"),
        ({"by": "soon"}, 422, "such as 2bd"),
        ({"by": "1101d"}, 422, "1,100 days at most"),
        ({"to": "2025-03-21", "by": "1d"}, 422, "either"),
        ({"too": "2025-03-21"}, 422, "body.too"),
        (b'{"by": "1d"}', 422, "Content-Type"),
    ],
)
def test_a_bad_move_is_refused_and_leaves_the_clock(api, move, status, words):
    got, answer = api("POST", "/clock", move)
    assert (got, words in answer["detail"]) == (status, True)
    assert api("GET", "/clock")[1] == {"now": "2025-03-03T10:00:00+08:00"}


def test_an_act_is_done_refused_or_not_understood(api):
    closure = {"act": "close-account", "by": "MSSL", "account": int(BAKERY), "date": "2025-04-01 09:00"}
    status, done = api("POST", "/acts", closure)
    assert (status, done["transaction_id"][:11], done["messages"][0]["to"]) == (200, "9300000000:", ALPHA)

    status, refused = api("POST", "/acts", closure | {"account": "9399999999"})
    assert (status, {"rule", "clause", "text"} <= refused["reasons"][0].keys()) == (409, True)

    status, slip = api("POST", "/acts", closure | {"act": "close-acount"})
    assert (status, 'Did you mean "close-account"' in slip["detail"]) == (422, True)
    assert api("POST", "/acts", closure | {"date": ["2025-04-01"]})[0] == 422


def test_the_journal_is_paged_and_filtered_and_can_leave_bodies_out(api):
    api("POST", "/messages", SENT)

    first, last = api("GET", "/messages?limit=3")[1], api("GET", "/messages?limit=3&after=3&bodies=false")[1]

    assert ([entry["number"] for entry in first["messages"]], first["next"]) == ([1, 2, 3], 3)
    assert ([(entry["number"], entry["body"]) for entry in last["messages"]], last["next"]) == (
        [(4, "")],
        None,
    )
    [found] = api("GET", "/messages?kind=in&party=beta&account=bakery")[1]["messages"]
    assert found == api("GET", "/messages/2")[1]
    assert found["body"] == SENT["body"]


@pytest.mark.parametrize("path", ["/messages/9", "/consumers/9399999999", "/transactions/x", "x/clock"])
def test_what_is_not_there_is_404(api, path):
    assert api("GET", path)[0] == 404


def test_a_market_is_made_from_json_or_yaml_and_never_replaced(api):
    assert api("PUT", "", SMALL, "team")[1]["participants"] == {
        ALPHA: {"inbound": f"/queue/ebt.team.in.{ALPHA}", "outbound": f"/queue/ebt.team.out.{ALPHA}"}
    }
    consumer = api("GET", f"/consumers/{BAKERY}", market="team")[1]
    assert (consumer["name"], consumer["postcode"]) == ("𠮷野家", "018956")

    text = (shipped("fixtures") / "markets" / "standard.yaml").read_text(encoding="utf-8")
    assert api("PUT", "", text.replace("\n", "\r\n").encode("utf-16"), "saved")[0] == 201
    assert api("PUT", "", text.encode(), "team")[0] == 409
    assert api("GET", "/clock", market="team")[1] == {"now": "2025-06-02T10:00:00+08:00"}


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"participants:\n  - {id: 1, type: MPR}\n", "the market:2"),
        (b"[" * 100_000, "nest"),
        (b"\xff\xfe\xfd", "UTF-8"),
        (b'{"participants": [],\n"participants": []}', "the market:2"),
        (SMALL | {"population": {"size": 10**9}}, "size"),
    ],
    ids=["line", "depth", "encoding", "duplicate", "population"],
)
def test_a_bad_market_says_why(api, content, words):
    status, answer = api("PUT", "", content, "bad")
    assert (status, words in answer["detail"]) == (422, True), answer


@pytest.mark.parametrize("key", ["consumers", "usage", "prices"])
def test_a_caller_cannot_make_the_server_read_a_file(api, tmp_path, key):
    path = tmp_path / "private.csv"
    path.write_text(f"account,name,postcode,supplier\n{BAKERY},Private,018956,{ALPHA}\n", encoding="utf-8")
    named = {"consumers": {"consumers": str(path)}, "usage": {"data": {"usage": str(path)}}}
    status, answer = api("PUT", "", SMALL | named.get(key, {"data": {"prices": [str(path)]}}), "bad")
    assert (status, "cannot name a file" in answer["detail"]) == (422, True)
    assert api("PUT", "", json.dumps(str(path)).encode(), "bad")[0] == 422


def test_conduct_changes_only_the_keys_that_are_given(api):
    api("PATCH", "/conduct", {"parties": {"alpha": "prompt"}})
    _, conduct = api("PATCH", "/conduct", {"deliver_twice": True})

    assert (conduct["parties"], conduct["deliver_twice"], conduct["speed"]) == ({ALPHA: "prompt"}, True, 0)
    api("POST", "/messages", SENT)
    assert api("GET", f"/transactions/{TRANSFER_ID}")[1]["state"] == "scheduled"
    assert api("PATCH", "/conduct", {"parties": {"nobody": "late"}})[0] == 422


def test_a_full_queue_refuses_more(api, monkeypatch):
    monkeypatch.setattr(routes, "QUEUE_DEPTH", 1)
    assert [api("POST", "/messages", SENT)[0] for _ in range(2)] == [200, 429]


def test_the_simulators_own_fault_is_500(api, monkeypatch):
    monkeypatch.setattr(inbound, "receive", lambda *_: 1 / 0)
    status, answer = api("POST", "/messages", SENT)
    assert (status, answer["detail"].startswith("ebtsim itself failed")) == (500, True)


def test_a_page_of_the_journal_loads_no_body_that_it_does_not_give(web, api, monkeypatch):
    large = SENT | {"body": "长" * 150_000}
    for _ in range(3):
        api("POST", "/messages", large)
    host, loaded = web.app.state.markets.get("main"), []
    entries = host.entries
    monkeypatch.setattr(host, "entries", lambda query: loaded.extend(found := entries(query)) or found)

    page = api("GET", "/messages?kind=in&limit=1")[1]

    assert ([entry["body"] for entry in page["messages"]], page["next"]) == ([large["body"]], 2)
    assert [entry.number for entry in loaded if entry.body] == [2]


def test_unread_replies_to_unknown_senders_have_one_limit_together(api, monkeypatch):
    monkeypatch.setattr(routes, "QUEUE_DEPTH", 2)
    statuses = [api("POST", "/messages", SENT | {"sender": sender})[0] for sender in ("a", "b", "c", "beta")]
    assert statuses == [200, 200, 429, 200]


def test_health_fails_while_a_market_does(web, api):
    assert call(f"{web.url}/health") == (200, {"status": "ok", "markets": 1, "faults": 0})
    link = web.app.state.markets.get("main").link
    link.status = lambda: type("Status", (), {"fault": "the broker is down"})
    assert call(f"{web.url}/health") == (503, {"status": "failing", "markets": 1, "faults": 1})
