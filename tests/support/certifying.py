"""`ebtsim certify` in this process, with the example participant on threads beside it."""

import json
import threading
from contextlib import contextmanager
from pathlib import Path

import pytest

from ebtsim.cli import main
from tests.support.participants import START, bus, example
from tests.support.servers import free_port

ALPHA = "9300000001"
GAIN, LOSE = "gain[from a retailer]", "lose[to a retailer]"


def certify(*options, files=("gain", "lose"), party=ALPHA):
    """The exit status and the JSON report, if there is one. It writes in the current folder."""
    report = Path("report.json")
    report.unlink(missing_ok=True)
    paths = [name if name.endswith(".yaml") else f"certification/retailer/{name}" for name in files]
    usual = ["--as", party, "--start", START, "--quiet", "0.2", "--stomp-port", "0", "--json", report]
    with pytest.raises(SystemExit) as ended:
        main([str(word) for word in ("certify", *paths, *usual, *options)])
    return ended.value.code, json.loads(report.read_bytes()) if report.exists() else None


def verdicts(report):
    return {case["id"].rpartition("/")[2]: case["verdict"] for case in report["scenarios"]}


@contextmanager
def attached(system=example.Participant, party=ALPHA, port=None, link=None):
    """Gives the options that reach the system, which keeps trying to connect."""
    link, port = link or bus.Link(party), port or free_port()
    participant = system(party, "MPR", link.transmit)
    desk = bus.open_desk(participant, link, 0)
    threading.Thread(target=link.serve, args=(participant, "127.0.0.1", port), daemon=True).start()
    try:
        yield ["--stomp-port", port, "--trigger", f"http://127.0.0.1:{desk.server_port}"]
    finally:
        link.stopped.set()
        link.disconnect()
        desk.shutdown()
        desk.server_close()
