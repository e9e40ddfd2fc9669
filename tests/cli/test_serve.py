"""`ebtsim serve` as a real process, used as the docs say."""

import json
import queue
import re
import shutil
import socket
import ssl
import subprocess
from dataclasses import replace

import pytest
import stomp

from ebtsim.bus.client import Client
from tests.support.market import ALPHA, BETA, body
from tests.support.parts import ROOT, need
from tests.support.servers import free_port
from tests.support.serving import TRANSFER, TRANSFER_ID, Serve, call
from tests.support.waiting import until

SENT = {"sender": BETA, "type": TRANSFER.type, "body": TRANSFER.body}


@pytest.fixture(scope="module")
def serve():
    with Serve() as serve:
        yield serve


def test_a_client_that_acknowledges_every_message_comes_to_rest(serve):
    serve.api("PUT", "eager")
    events, listener = queue.Queue(), stomp.ConnectionListener()
    listener.on_message = listener.on_receipt = events.put
    connection = stomp.Connection12([("127.0.0.1", serve.stomp.port)], vhost="/")
    connection.set_listener("", listener)
    connection.connect(wait=True)
    for party in (ALPHA, BETA):
        connection.subscribe(f"/queue/ebt.eager.out.{party}", id=party)
    unreceipted, types = [], []

    def send(party, type, xml):
        unreceipted.append(type)
        connection.send(f"/queue/ebt.eager.in.{party}", xml, headers={"X-JMS-TYPE": type, "receipt": "r"})

    for xml in (body(), body(TransactionId=f"{BETA}:000002", Postcode="000000"), "<not xml"):
        send(BETA, "Consumer Transfer", xml)
    # A receipt follows its replies, so when none is outstanding, nothing more can come.
    while unreceipted:
        frame = events.get(timeout=60)
        if frame.cmd == "RECEIPT":
            unreceipted.pop()
            continue
        types.append(frame.headers["X-JMS-TYPE"])
        assert len(types) < 20
        id = "".join(re.findall("<TransactionId>(.*?)<", frame.body))
        answer = body("Transaction Acknowledgement", TransactionId=id)
        send(frame.headers["subscription"], "Transaction Acknowledgement", answer)
    connection.disconnect()

    # Three verdicts, and one refusal of each acknowledgement of a verdict. The good transfer's is refused
    # once more if Alpha's acknowledgement has moved that transfer on in between.
    assert sorted(types) in (["Change Pending"] + ["Validation Acknowledgement"] * count for count in (6, 7))


def test_a_stop_keeps_everything_and_a_changed_market_file_overwrites_nothing(tmp_path):
    market = tmp_path / "market.yaml"
    text = (ROOT / "fixtures/markets/standard.yaml").read_text(encoding="utf-8")
    market.write_text(text, encoding="utf-8")
    arguments = ("--market", market, "--db", tmp_path / "m.db", "--log-json")
    with Serve(*arguments, "--answer", "alpha=late") as serve:
        serve.api("PUT", "team")
        serve.api("POST", "main/messages", SENT)
        serve.api("POST", "main/clock", {"by": "1d"})
        assert serve.stop() == 0
    market.write_text(text.replace("Crust & Crumb", "Another"), encoding="utf-8")

    with Serve(*arguments, "--misbehave", "twice") as serve, Client(serve.stomp) as client:
        client.subscribe(f"/queue/ebt.main.out.{BETA}")
        assert re.fullmatch("main-[0-9a-f]{10}-3", client.receive(60).headers["ebt_message_id"])
        assert serve.api("GET", "main/clock")[1] == {"now": "2025-03-04T10:00:00+08:00"}
        assert serve.api("GET", "main/consumers/bakery")[1]["name"] == "Crust & Crumb Bakery"
        conduct = serve.api("GET", "main/conduct")[1]
        assert (conduct["parties"], conduct["deliver_twice"]) == ({ALPHA: "late"}, True)
        assert call(f"{serve.url}/health")[1]["markets"] == 2
    [warning] = [line for line in map(json.loads, serve.log.splitlines()) if line["level"] == "warning"]
    assert (warning["market"], "in its consumers." in warning["message"]) == ("main", True)


@pytest.mark.parametrize("database", ["sqlite", pytest.param("postgres", marks=pytest.mark.prove)])
def test_a_second_process_is_told_the_owner_and_takes_over_when_it_dies(database, request, tmp_path):
    db = request.getfixturevalue("postgres").new_database() if database == "postgres" else tmp_path / "m.db"
    with Serve("--db", db) as first, Serve("--db", db) as second:
        first.api("POST", "main/messages", SENT)
        status, refusal = second.api("GET", "main/clock")
        assert (status, f"process {first.process.pid} on" in refusal["detail"]) == (409, True)

        first.kill()

        until(lambda: call(f"{second.url}/health")[1]["markets"] == 1, "it takes over unasked")
        assert second.api("GET", f"main/transactions/{TRANSFER_ID}")[0] == 200


def test_a_token_tls_and_fixed_queue_names(tmp_path):
    need(shutil.which("openssl"), "this test needs openssl")
    pem, secret = tmp_path / "server.pem", "a-secret-of-the-operator"
    make = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost"
    names = ("-addext", "subjectAltName=IP:127.0.0.1", "-keyout", pem, "-out", pem)
    subprocess.run([*make.split(), *names], check=True, capture_output=True)
    options = ("--in-queue", "EBT.IN", "--out-queue", "EBT.OUT", "--as", "beta", "--plain-headers")
    with Serve("--tls", pem, *options, "--start", "2025-03-04", env={"EBTSIM_TOKEN": secret}) as serve:
        url, trust = f"{serve.url}/api/markets/main", ssl.create_default_context(cafile=pem)
        assert call(url, context=trust)[0] == 401
        _, market = call(url, headers={"Authorization": f"Bearer {secret}"}, context=trust)
        beta = market["participants"][BETA]
        with Client(
            replace(serve.stomp, ca=str(pem), login=beta["login"], passcode=beta["passcode"])
        ) as client:
            client.subscribe("/queue/EBT.OUT")
            client.send("/queue/EBT.IN", TRANSFER.type, TRANSFER.body)
            reply = client.receive(60)

    assert (url[:6], market["now"]) == ("https:", "2025-03-04T10:00:00+08:00")
    assert ("<Result>pass<" in reply.body, "ebt_time" in reply.headers) == (True, False)
    assert not any(text in serve.log + serve.ready for text in (secret, market["token"], beta["passcode"]))


@pytest.fixture
def taken_port():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        yield taken.getsockname()[1]


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        ("--listen 0.0.0.0", 2, "needs a token"),
        ("--http-port {taken}", 2, "Choose another port with --http-port"),
        ("--answer alpah=late", 2, 'Did you mean "alpha"'),
        ("--broker stomp://u:hunter2@127.0.0.1:{free}", 3, "127.0.0.1"),
        ("--db postgresql://u:hunter2@127.0.0.1:{free}/x", 3, "Connection refused"),
    ],
)
def test_a_start_that_fails_says_why_without_a_secret(arguments, status, words, taken_port):
    serve = Serve(*arguments.format(taken=taken_port, free=free_port()).split(), wait=False)
    with serve:
        assert serve.wait() == status
    assert words in serve.log
    assert "hunter2" not in serve.log and "Traceback" not in serve.log


def test_serving_from_memory_loads_no_heavy_library():
    with Serve(env={"PYTHONPROFILEIMPORTTIME": "1"}) as serve:
        serve.api("POST", "main/messages", SENT)
    imported = {line.rpartition("|")[2].strip() for line in serve.log.splitlines()}
    assert "fastapi" in imported
    assert not imported & {"sqlalchemy", "alembic", "stomp", "jinja2"}
