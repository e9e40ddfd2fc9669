"""What all the commands have in common."""

import json
import os
import re
import select
import signal
import subprocess
import sys

import pytest

from ebtsim.cli.demo import NEXT_STEPS
from tests.support.command import ebtsim
from tests.support.scenario_files import OPENING, write
from tests.support.servers import free_port


@pytest.mark.parametrize("call", ["check --json", "run --junit", "run --json", "walk --html"])
def test_an_output_never_replaces_an_input(tmp_path, call):
    command, option = call.split()
    path = write(tmp_path, OPENING)
    status, out, err = ebtsim(command, path, option, tmp_path / "." / path.name)
    assert (status, out) == (2, "")
    assert err.startswith(f"Error: {option} would overwrite ")
    assert path.read_text(encoding="utf-8") == OPENING


@pytest.mark.parametrize("command", ["run demo", "load --count 1"])
def test_a_broker_that_is_not_there_is_no_verdict(command):
    status, _, err = ebtsim(*command.split(), "--broker", f"stomp://127.0.0.1:{free_port()}")
    assert status == 3
    assert err.startswith("Error: Cannot connect to stomp://127.0.0.1:")


@pytest.mark.parametrize(
    "call",
    [
        "run --start",
        "check m.xml --start",
        "walk 1 --start",
        "load --as 9300000001 --start",
        "rules dates --on",
    ],
)
def test_a_bad_date_is_put_down_to_its_option(call):
    *_, option = call.split()
    status, _, err = ebtsim(*call.split(), "soon")
    assert (status, err) == (2, f'Error: {option}: "soon" is not a date. Write it as YYYY-MM-DD.\n')


@pytest.mark.parametrize("command", ["check", "data", "run", "walk", "eiep check"])
def test_a_missing_file_is_named_with_the_nearest(tmp_path, command):
    write(tmp_path, OPENING, "case.yaml")
    missing = tmp_path / "cose.yaml"
    status, _, err = ebtsim(*command.split(), missing)
    assert (status, err) == (2, f'{missing}: there is no such file. Did you mean "case.yaml"?\n')


def test_the_walkthrough_that_the_demo_suggests_plays():
    status, out, _ = ebtsim("walk", re.search(r"ebtsim walk (\S+)", NEXT_STEPS)[1])
    assert status == 0
    assert "Change Complete" in out


@pytest.mark.skipif(not hasattr(signal, "SIGSTOP"), reason="needs POSIX signals")
@pytest.mark.parametrize("stream", ["stdout", "stderr"])
def test_unbuffered_output_is_whole_though_the_process_is_stopped_in_mid_write(stream):
    """One write of more than a pipe holds blocks, and a signal then makes it return early."""
    program = (
        "import typer, ebtsim.cli.rules as rules, ebtsim.cli as cli;"
        f"rules.write_json = lambda *_: typer.echo([0] * 200_000, err={stream == 'stderr'});"
        "cli.main(['rules', 'periods'])"
    )
    environment = os.environ | {"PYTHONUNBUFFERED": "1"}
    with subprocess.Popen(
        [sys.executable, "-c", program], env=environment, **{stream: subprocess.PIPE}
    ) as process:
        pipe = getattr(process, stream)
        assert select.select([pipe], [], [], 100)[0]
        process.send_signal(signal.SIGSTOP)
        os.waitpid(process.pid, os.WUNTRACED)
        process.send_signal(signal.SIGCONT)
        assert len(json.loads(pipe.read())) == 200_000
    assert process.returncode == 0
