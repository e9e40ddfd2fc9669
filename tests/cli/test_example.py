"""`ebtsim example` and `ebtsim demo --certify`: a new user's first five minutes."""

import shlex
import subprocess
import sys
from contextlib import contextmanager

import pytest

from tests.support.command import ebtsim
from tests.support.servers import free_port


def printed_commands(output):
    return [shlex.split(line) for line in output.splitlines() if line.startswith("    ")]


@contextmanager
def running(command, folder):
    with subprocess.Popen(
        command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as it:
        try:
            yield it.stdout.readline().split()[1]
        finally:
            it.terminate()


def test_the_printed_commands_certify_the_copied_python_example(tmp_path):
    folder, port = tmp_path / "my retailer", str(free_port())
    status, out, _ = ebtsim("example", "python", folder)
    cd, prepare, start, certify = printed_commands(out)
    assert (status, cd) == (0, ["cd", str(folder)])
    assert printed_commands((folder / "README.md").read_text(encoding="utf-8")) == [prepare, start, certify]

    few = ["certification/retailer/gain", "--quiet", "0.2", "--stomp-port", port]
    subprocess.run([sys.executable, "-m", *prepare, *few], cwd=folder, check=True, capture_output=True)
    with running([*start, "--port", port, "--http-port", "0"], folder) as url:
        words = [url if word.startswith("http://") else word for word in certify]
        ended = subprocess.run(
            [sys.executable, "-m", *words, *few], cwd=folder, capture_output=True, check=False
        )
    assert ended.returncode == 0, ended.stdout
    assert (folder / "report.html").exists()


def test_the_java_example_comes_with_its_build_file_and_holidays(tmp_path):
    assert ebtsim("example", "Java", tmp_path)[0] == 0
    assert (tmp_path / "pom.xml").exists()
    assert (tmp_path / "src/test/java/example/EbtExtension.java").exists()
    assert "2030-12-25" in (tmp_path / "holidays.txt").read_text(encoding="ascii").splitlines()


@pytest.mark.parametrize(("target", "why"), [(".", "already has run.py"), ("run.py", "is a file")])
def test_nothing_is_overwritten(tmp_path, target, why):
    (tmp_path / "run.py").write_text("mine")
    status, _, err = ebtsim("example", "python", tmp_path / target)
    assert (status, why in err) == (2, True)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("run.py", "mine")]


def test_an_unknown_language_lists_the_known_ones(tmp_path):
    status, _, err = ebtsim("example", "rust", tmp_path)
    assert (status, "python" in err, "java" in err) == (2, True, True)


def test_the_demo_certifies_the_example_with_every_hook_and_leaves_only_the_report(tmp_path):
    command = [sys.executable, "-m", "ebtsim", "demo", "--certify"]
    ended = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8", check=False)
    assert ended.returncode == 0, ended.stdout[-3000:] + ended.stderr
    assert "not checked" not in ended.stdout.lower()
    assert "Recover from a restart: passed" in ended.stdout
    [report] = tmp_path.iterdir()
    assert f"Open the report: {report}" in ended.stdout


def test_the_plain_demo_refuses_a_report(tmp_path):
    status, _, err = ebtsim("demo", "--html", tmp_path / "report.html")
    assert (status, "--html needs --certify" in err) == (2, True)
