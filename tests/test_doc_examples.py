"""Runs the commands and examples on each page, in order, in a scratch copy of what they name."""

import contextlib
import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.parts import ROOT, need
from tests.support.servers import free_port

NOT_RUN_HERE = {
    "pip install": "tests/test_packaging.py installs",
    "make demo": "CI is a run of make, and tests/test_packaging.py runs the demo",
    "apt-get install": ".ci/run installs",
    "stomp.Connection12": "tests/bus/test_docs.py and tests/test_pytest_plugin.py run these against a server",
    "ebt_market": "tests/test_pytest_plugin.py runs it under pytest",
    "certificates.sh": "tests/bus runs these settings on free ports",
    "your-system": "tests/certify/participants puts the example in its place",
    "Round 1:": "it waits for a person",
}

# Servers get free ports, on loopback only. `serve` goes into the background once it is ready.
PRELUDE = r"""
set -e
ebtsim() {
    case $1 in
        serve)
            command ebtsim "$@" --stomp-port $STOMP --http-port $HTTP >ready.log &
            until grep -q ^ready ready.log; do kill -0 $!; sleep 0.1; done ;;
        certify) command ebtsim "$@" --stomp-port $STOMP --quiet 0.5 ;;
        *) command ebtsim "$@" ;;
    esac
}
"""
IN_PLACE_OF = {
    "curl -s localhost:8613": "curl -s --fail localhost:$HTTP",
    "127.0.0.1:8700": "127.0.0.1:$DESK",
    "--accounts accounts.csv": "--accounts accounts.csv --port $STOMP --http-port $DESK",
    "holidays.txt &": "holidays.txt $DESK &",
    "0.0.0.0": "127.0.0.1",
}


def examples(page):
    blocks = re.findall(r"(?ms)^```(sh|console|python|yaml)\n(.*?)^```", page.read_text(encoding="utf-8"))
    return [(kind, text) for kind, text in blocks if not any(words in text for words in NOT_RUN_HERE)]


def commands(kind, text):
    """A block as lines of shell."""
    if kind == "python":
        return f"python - <<'END'\n{text}END\n"
    if kind == "yaml":
        if "\nsteps:" in text:
            return f"mkdir -p qa; cat >qa/example.yaml <<'END'\n{text}END\nebtsim run qa\n"
        if "\nparticipants:" in text:
            return f"cat >market.yaml <<'END'\n{text}END\nebtsim check market.yaml\n"
        if text.startswith(("market:", "data:")):
            market = (
                text
                if text.startswith("market:")
                else f"market:\n  base: standard\n{re.sub('(?m)^(?=.)', '  ', text)}"
            )
            steps = "steps: [{check: {consumer: kiosk, meter: SRLP}}]"
            return f"cat >example.yaml <<'END'\n{market}{steps}\nEND\nebtsim run example.yaml\n"
        return ""
    if kind == "console":
        text = "".join(line[2:] for line in re.findall(r"(?m)^\$ (?:.*\\\n)*.*\n", text))
    for written, used in IN_PLACE_OF.items():
        text = text.replace(written, used)
    return text


PAGES = [page for page in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))] if examples(page)]
WHOLE_SUITES = {"guide-participant.md", "conformance.md", "explore.md", "scenarios.md"}
"""These pages run whole suites, as other tests do, so they are left to `make prove`."""


@pytest.mark.parametrize(
    "page",
    [pytest.param(page, marks=pytest.mark.prove) if page.name in WHOLE_SUITES else page for page in PAGES],
    ids=lambda page: page.name,
)
def test_the_examples_work(page, tmp_path, request):
    need(os.name == "posix" and shutil.which("bash") and shutil.which("curl"), "needs bash and curl")
    for folder in ("fixtures", "scenarios"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    script = "".join(commands(*block) for block in examples(page))
    environment = os.environ | {name: str(free_port()) for name in ("STOMP", "HTTP", "DESK")}
    environment["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{environment['PATH']}"
    if "curl" in script:
        script = f"ebtsim serve\n{script}"
    if "$JMS_URL" in script:
        need(shutil.which("javac"), "needs a JDK")
        broker = request.getfixturevalue("activemq")
        environment |= {"STOMP_URL": broker.url, "JMS_URL": broker.jms_url}
        script = script.replace(
            "J=/usr", "kill $!; wait $! || true\nJ=/usr"
        )  # the page says to stop the first example

    log = tmp_path / "output.log"
    with log.open("wb") as output:
        shell = subprocess.Popen(
            ["bash", "-c", PRELUDE + script],
            cwd=tmp_path,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            start_new_session=True,
        )
    try:
        status = shell.wait(timeout=400)
    finally:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(shell.pid, signal.SIGKILL)
    assert status == 0, log.read_text(encoding="utf-8")[-3000:]
