"""`ebtsim load`, used as a tester and as a participant would use it."""

import csv
import json
import re
import socket
import subprocess
import sys
from collections import Counter
from contextlib import contextmanager

import pytest

from ebtsim.bus import Address
from ebtsim.bus.client import Client
from ebtsim.host import MarketRegistry
from ebtsim.host.auth import Credentials
from ebtsim.host.conduct import Conduct
from ebtsim.loadtest import request_mix, targets
from ebtsim.loadtest.sender import Sender
from ebtsim.loadtest.stats import Tally
from ebtsim.market import Core
from ebtsim.marketfile import load_definition, market_document
from ebtsim.web.server import WebServer
from tests.support.command import ebtsim
from tests.support.market import ALPHA, body


def load(*arguments):
    return ebtsim("load", *arguments)


def planned(count, seed=1, invalid=0.5):
    core, _ = Core.open(load_definition(*market_document(request_mix.market_for(count, seed))))
    return core, list(request_mix.plan(core, seed, invalid))


def test_the_mix_is_fixed_by_its_seed_and_holds_every_type_and_fault():
    _, requests = planned(600)
    assert requests == planned(600)[1] != planned(600, seed=2)[1]
    purposes = Counter(request.purpose for request in requests)
    assert 250 < purposes.pop("no fault") < 350
    assert set(purposes) == set(request_mix.FAULTS)
    assert len({request.type for request in requests}) == 5
    assert len({request.verdict.code for request in requests}) == 6  # a pass, and the manual's five codes


@pytest.mark.parametrize(("seed", "invalid"), [(1, 0), (2, 0.5), (3, 1)])
def test_each_verdict_is_the_one_intended(seed, invalid):
    status, out, _ = load("--count", 400, "--rate", 0, "--seed", seed, "--invalid", invalid, "--json", "-")
    (stage,) = json.loads(out)["stages"]
    assert (stage["examples"], stage["answered"], stage["wrong"], status) == ([], 400, 0, 0)
    assert list(stage["latency_ms"]) == ["p50", "p90", "p99", "max"]


def test_the_rate_is_never_passed(tmp_path):
    status, out, _ = load(
        "--count", 21, "--rate", 100, "--db", tmp_path / "m.db", "--json", tmp_path / "r.json"
    )
    assert status == 0
    assert out.startswith("21 requests: 21 answered, 0 wrong\n")
    assert json.loads((tmp_path / "r.json").read_text("utf-8"))["stages"][0]["seconds"] >= 0.2


def test_a_market_with_other_rules_is_caught(tmp_path):
    (tmp_path / "validations.yaml").write_text("- {id: postcode-matches, enabled: false}", encoding="utf-8")
    lax = load_definition(*market_document(request_mix.market_for(200, 1)), rules=tmp_path)
    core, requests = planned(200)
    with MarketRegistry.start() as markets, targets.in_this_process(markets, lax) as target:
        tally = Sender(core.codec, target, 30).send_all(requests, 0, lambda _: None)
    assert tally.wrong == sum(request.purpose == "the wrong postcode" for request in requests) > 0
    assert "should get FAILED BUSINESS VALIDATION on Postcode, and got pass" in tally.examples[0]


def test_a_silent_market_ends_the_run():
    core, requests = planned(300)
    with MarketRegistry.start() as markets, targets.in_this_process(markets, core.definition) as target:
        (host,) = markets.running.values()
        host.set_conduct(Conduct(silent_seconds=1000)).result()
        tally = Sender(core.codec, target, 0.2).send_all(requests, 0, lambda _: None)
    assert (tally.unanswered, tally.passed) == (300, False)


@pytest.mark.parametrize("token", [None, "a-token-for-this-test"])
def test_a_running_server_is_driven_and_left_as_it_was(monkeypatch, token):
    with MarketRegistry.start(credentials=token and Credentials(token)) as markets, WebServer(markets) as web:
        if token:
            status, _, err = load("--serve", web.url)
            assert (status, "EBTSIM_TOKEN" in err) == (2, True)
            monkeypatch.setenv("EBTSIM_TOKEN", token)
        status, out, _ = load("--serve", web.url, "--count", 100, "--rate", 0)
        assert (status, out.splitlines()[0]) == (0, "100 requests: 100 answered, 0 wrong")
        assert markets.names() == []


def test_a_server_that_is_not_listening_is_named():
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{held.getsockname()[1]}"
        status, _, err = load("--serve", url)
    assert (status, f"Cannot reach {url}" in err) == (3, True)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("--count 100001", "100000"),
        ("--rate 0.001", "a day at most"),
        ("--rate nan", "Invalid value"),
        ("--side gaining", "--side is for a retailer's exit"),
        (f"--as {ALPHA} --rate 5", "--rate does not go with --as"),
        ("--as alpha", "ten digits"),
        ("--serve nowhere", "the URL of the control API"),
    ],
)
def test_a_call_that_cannot_be_used_says_why(arguments, words):
    status, _, err = load(*arguments.split())
    assert (status, words in err) == (2, True), err


def test_percentiles_are_latencies_that_were_seen():
    tally = Tally("requests", 200, latencies=[number / 1000 for number in range(200, 0, -1)])
    assert tally.percentiles_ms() == {"p50": 100, "p90": 180, "p99": 198, "max": 200}


@contextmanager
def retailers_exit(*options):
    """Gives the command's process, and a connected participant."""
    command = [sys.executable, "-m", "ebtsim", "load", "--as", ALPHA, "--count", "30", "--stomp-port", "0"]
    command += ["--start", "2025-03-03", "--json", "-", *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        try:
            _, url, *_, queue = process.stderr.readline().split()
            with Client(Address.parse(url)) as client:
                client.subscribe(queue)
                yield process, client
        finally:
            process.kill()


def acknowledge(client, count, **changed):
    types = Counter()
    for _ in range(count):
        message = client.receive(30)
        types[message.type] += 1
        notice = re.search("<TransactionId>(.*?)<", message.body)[1]
        reply = body("Transaction Acknowledgement", TransactionId=notice, **changed)
        client.send(f"/queue/ebt.main.in.{ALPHA}", "Transaction Acknowledgement", reply, wait=False)
    return types


@pytest.mark.parametrize(
    ("side", "waves"),
    [
        ("losing", {"Change Pending": "Change Pendings", "Invoice Data": "final bills"}),
        ("gaining", {"Change Complete": "Change Completes"}),
    ],
)
def test_a_participant_that_acknowledges_an_exit_passes(side, waves):
    with retailers_exit("--side", side) as (process, client):
        assert acknowledge(client, 30 * len(waves)) == dict.fromkeys(waves, 30)
        result = json.load(process.stdout)
        assert process.wait() == 0
    assert [(stage["name"], stage["answered"]) for stage in result["stages"]] == [
        (name, 30) for name in waves.values()
    ]


def test_a_refused_acknowledgement_does_not_count():
    with retailers_exit("--timeout", "3") as (process, client):
        acknowledge(client, 1, SendingPartyType="CE")
        (stage,) = json.load(process.stdout)["stages"]
        assert process.wait() == 1
    assert (stage["unanswered"], stage["wrong"]) == (30, 1)
    assert "sending-party-type" in stage["examples"][0]


def test_an_exit_that_no_one_attends_fails():
    status, _, err = load("--as", ALPHA, "--stomp-port", 0, "--timeout", 0.1)
    assert (status, f"Nothing subscribed to /queue/ebt.main.out.{ALPHA}" in err) == (1, True)


def test_the_prepared_accounts_load_as_a_market_files_consumers(tmp_path):
    path = tmp_path / "accounts.csv"
    assert load("--as", ALPHA, "--count", 5, "--prepare", path)[0] == 0
    rows = list(csv.DictReader(path.read_text("utf-8").splitlines()))
    assert [row["account"] for row in rows] == [f"935000000{number}" for number in range(1, 6)]
    market = {"participants": [{"id": ALPHA, "type": "MPR"}], "consumers": str(path)}
    assert [found.supplier for found in load_definition(*market_document(market)).consumers] == [ALPHA] * 5


@pytest.mark.prove
@pytest.mark.parametrize("broker", ["activemq", "rabbitmq"])
def test_the_mix_gets_the_same_verdicts_through_a_broker(request, broker):
    status, out, _ = load("--broker", request.getfixturevalue(broker).url, "--count", 500, "--rate", 0)
    assert (status, out.splitlines()[0]) == (0, "500 requests: 500 answered, 0 wrong")
