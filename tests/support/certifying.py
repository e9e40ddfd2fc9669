"""`ebtsim certify` in this process, with the example participant on threads beside it."""

import json
from contextlib import closing, contextmanager
from pathlib import Path

import pytest

from ebtsim.cli import main
from tests.support.participants import START, Running, example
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
def attached(system=example.Participant, party=ALPHA, port=None, link=None, role="MPR", **stored):
    """Starts a system, which keeps trying to connect, and gives the options that reach it.

    The last of them is a URL that serves every hook. `stored` may give `accounts`, the file that --prepare
    wrote, and `database`, a file that the system needs for --restart.
    """
    port = port or free_port()
    with closing(Running(system, party, role, link=link, **stored)) as running:
        running.connect(port)
        yield ["--stomp-port", port, "--trigger", running.url]
