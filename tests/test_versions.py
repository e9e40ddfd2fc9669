"""ebtsim works on the oldest libraries that pyproject.toml allows, and on the newest Python."""

import json
import os
import re
import shutil
import subprocess
import sys
import tomllib
from urllib.request import ProxyHandler, Request, build_opener

import openpyxl
import pytest

from ebtsim.cli import COMMANDS
from tests.support.parts import ROOT, need

pytestmark = pytest.mark.prove

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
HOLIDAYS = "import holidays; print(sorted(holidays.country_holidays('SG', years=range(2001, 2028))))"


def run(*command, cwd):
    done = subprocess.run(
        list(map(str, command)), cwd=cwd, capture_output=True, encoding="utf-8", check=False
    )
    assert done.returncode == 0, f"{command}\n{done.stdout[-2000:]}{done.stderr[-3000:]}"
    return done.stdout


def lowest(folder):
    """Returns this Python, with each direct dependency held at its lower bound."""
    pins = [re.sub(r">=([\d.]+)[^;]*", r"==\1", wanted) for wanted in PROJECT["dependencies"]]
    assert all("==" in pin for pin in pins), "every dependency needs a lower bound"
    return sys.executable, pins


def newest(folder):
    """Returns the Python that NEWEST_PYTHON names, or else conda-forge's latest, with the latest libraries."""
    if python := os.environ.get("NEWEST_PYTHON"):
        return python, []
    need(shutil.which("micromamba"), "needs NEWEST_PYTHON, or micromamba to fetch one")
    run("micromamba", "create", "-qy", "-p", folder / "python", "-c", "conda-forge", "python", cwd=folder)
    return folder / "python" / "bin" / "python", []


@pytest.fixture(scope="module", params=[lowest, newest])
def installed(request, tmp_path_factory):
    """Installs ebtsim in an environment of its own, and returns the folder of its programs."""
    need(os.name == "posix", "needs a POSIX layout of virtual environments")
    folder = tmp_path_factory.mktemp(request.param.__name__)
    python, pins = request.param(folder)
    run(python, "-m", "venv", "env", cwd=folder)
    run(folder / "env/bin/python", "-m", "pip", "install", "--quiet", ROOT, *pins, cwd=folder)
    return folder / "env/bin"


def test_the_demo_and_each_help_page(installed, tmp_path):
    assert "Change Complete" in run(installed / "ebtsim", "demo", cwd=tmp_path)
    for command in ["", *COMMANDS, "eiep check"]:
        assert "\nExamples:\n" in run(installed / "ebtsim", *command.split(), "--help", cwd=tmp_path)


def test_every_shipped_scenario(installed, tmp_path):
    summary = json.loads(run(installed / "ebtsim", "run", "--json", "-", cwd=tmp_path))["summary"]
    assert summary["passed"] > 1000
    assert summary["failed"] == 0


def test_the_public_holidays_are_those_that_the_tests_rely_on(installed, tmp_path):
    assert run(installed / "python", "-c", HOLIDAYS, cwd=tmp_path) == run(
        sys.executable, "-c", HOLIDAYS, cwd=tmp_path
    )


def test_a_server_with_a_database_and_a_workbook_of_consumers(installed, tmp_path):
    """This reaches the libraries that no scenario loads: the web server, the store and the workbook reader."""
    book = openpyxl.Workbook()
    book.active.append(["account", "name", "postcode", "supplier"])
    book.active.append([9301000001, "新月咖啡", "018956", 9300000000])
    book.save(tmp_path / "consumers.xlsx")
    market = 'clock: 2025-03-03\nparticipants: [{id: "9300000000", type: MSSL}]\nconsumers: consumers.xlsx\n'
    (tmp_path / "market.yaml").write_text(market, encoding="utf-8")
    options = ["--market", "market.yaml", "--db", "markets.db", "--stomp-port", "0", "--http-port", "0"]
    with subprocess.Popen(
        [installed / "ebtsim", "serve", *options], cwd=tmp_path, stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            url = re.search(r"http://\S+", server.stdout.readline())[0]

            def call(path, body=None):
                request = Request(url + path, body, {"Content-Type": "application/json"})
                with build_opener(ProxyHandler({})).open(request, timeout=60) as reply:
                    return reply.read().decode()

            assert "2025-03-04" in call("/api/markets/main/clock", b'{"by": "1bd"}')
            assert json.loads(call("/api/markets/main/consumers/9301000001"))["name"] == "新月咖啡"
            assert "/api/markets/{market}/clock" in json.loads(call("/openapi.json"))["paths"]
            assert "<html" in call("/")
        finally:
            server.terminate()
    assert server.returncode == 0
