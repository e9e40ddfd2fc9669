"""Under load, nothing is lost or handled twice: not by a kill, a server's restart, or a full disk."""

import json
import random
import secrets
import time

import pytest

from ebtsim.bus import Address
from tests.support import chaos
from tests.support.chaos import Traffic
from tests.support.servers import free_port
from tests.support.serving import Serve
from tests.support.waiting import until

resource = pytest.importorskip("resource")

FULL_DISK_BYTES = 64 * 1024


def whole(*values):
    return pytest.param(*values, 50, marks=pytest.mark.prove)


@pytest.mark.parametrize(
    ("bus", "database", "kills"),
    [
        ("embedded", "sqlite", 2),
        whole("embedded", "sqlite"),
        whole("activemq", "postgres"),
        whole("rabbitmq", "postgres"),
    ],
)
def test_every_request_is_handled_once_and_every_reply_arrives(bus, database, kills, request, tmp_path):
    broker = None if bus == "embedded" else request.getfixturevalue(bus)
    postgres = request.getfixturevalue("postgres") if database == "postgres" else None
    name, port, chance = f"chaos-{secrets.token_hex(4)}", free_port(), random.Random(kills)
    (tmp_path / "market.yaml").write_text(json.dumps(chaos.MARKET), encoding="utf-8")
    arguments = (
        *("--name", name, "--market", tmp_path / "market.yaml", "--stomp-port", port),
        *("--broker", broker.url if broker else "embedded"),
        *("--db", postgres.new_database() if postgres else tmp_path / "markets.db"),
    )
    with Traffic(Address.parse(broker.url if broker else f"stomp://127.0.0.1:{port}"), name) as traffic:
        for kill in range(kills):
            while_starting = kill % 5 == 4
            with Serve(*arguments, wait=not while_starting):
                if not while_starting:
                    traffic.flows()
                time.sleep(chance.uniform(0, 1.5 if while_starting else 0.4))
        with Serve(*arguments) as serve:
            traffic.flows()
            if postgres:
                postgres.restart()
            else:
                fill_the_disk_for_a_while(serve)
            until(lambda: "is running again" in serve.log, "the market is reloaded")
            traffic.flows()
            if broker:
                broker.restart()
                until(lambda: "is back on" in serve.log, "the market is back on the bus")
                traffic.flows()
            print(f"{bus}, {database}, {kills} kills: {traffic.audit(serve)}")
            assert serve.stop() == 0


def fill_the_disk_for_a_while(serve):
    if not hasattr(resource, "prlimit"):
        pytest.skip("limiting another process's file size needs Linux")
    before = resource.prlimit(serve.process.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(serve.process.pid, resource.RLIMIT_FSIZE, (FULL_DISK_BYTES, before[1]))
    until(lambda: "is stopped until it can be stored" in serve.log, "a commit fails")
    time.sleep(0.5)
    resource.prlimit(serve.process.pid, resource.RLIMIT_FSIZE, before)
