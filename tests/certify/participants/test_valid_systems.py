"""Systems that keep to the manual pass, however they go about it."""

import os
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.support import variants
from tests.support.participants import EXAMPLES, HOOKS, IDS, STARTS, Certification, sampled
from tests.support.parts import need
from tests.support.servers import free_port
from tests.support.variants import BATCH_QUIET, SOUND, UNUSUAL

prove = pytest.mark.prove


@contextmanager
def started(*command, **environment):
    """A participant in a process of its own. Gives the options that point the hooks at it."""
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "1"} | environment
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment) as process:
        try:
            word, url = process.stdout.readline().split()
            assert word == "ready"
            yield [word for hook in HOOKS for word in (hook, url)]
        finally:
            process.terminate()


@pytest.mark.parametrize("role", sampled(IDS, "EMC"))
def test_the_example_passes_its_suite(tmp_path, role):
    """As the guide runs it: started first, and with the clock at the real now."""
    certification, port = Certification(tmp_path, role, start=None), str(free_port())
    options = ("--id", IDS[role], "--role", role, "--accounts", certification.prepare(), "--port", port)
    with started(sys.executable, EXAMPLES / "python" / "run.py", *options, "--http-port", "0") as hooks:
        report = certification.run(*hooks, "--stomp-port", port)
    report.assert_passed()
    assert len(report.cases) >= 8


def test_the_example_does_not_import_the_engine():
    code = "import run, sys; sys.exit('ebtsim' in sys.modules)"
    assert subprocess.run([sys.executable, "-Bc", code], cwd=EXAMPLES / "python", check=False).returncode == 0


@prove
@pytest.mark.parametrize("day", range(len(STARTS)), ids=STARTS)
@pytest.mark.parametrize("name", SOUND)
def test_a_sound_system_passes_from_any_start(tmp_path, name, day):
    """The roles take turns, so each system plays each role from four of the starts."""
    role = list(IDS)[(day + list(SOUND).index(name)) % len(IDS)]
    Certification(tmp_path, role, start=STARTS[day]).of_sound(SOUND[name]).assert_passed()


@prove
@pytest.mark.parametrize("role", ["MPR", "DRA"])
@pytest.mark.parametrize("system", UNUSUAL)
def test_an_unusual_system_passes(tmp_path, system, role):
    options = BATCH_QUIET if hasattr(system, "run_batch") else ()
    Certification(tmp_path, role).of(system, *options).assert_passed()


def test_books_may_give_dates_without_times(tmp_path):
    files = ["closure", "requests/lost-and-won-back", "dates/loss-date[a Sunday]"]
    Certification(tmp_path, "MPR", files).of(variants.GivesDatesOnly).assert_passed()


@pytest.mark.parametrize("role", sampled(["MPR", "EMC", "DRA"], "DRA"))
def test_a_nightly_batch_passes_in_a_few_nights(tmp_path, role):
    """Cases that run side by side share their nights."""
    certification = Certification(tmp_path, role, ["gain", "lose", "usage", "adjusted-usage", "history"])
    report = certification.of(variants.NightlyBatch, hooks=["--trigger"])
    report.assert_passed()
    nights = certification.system.nights
    assert {night.hour for night in nights} == {23}
    assert len(nights) < len(report.cases)


@prove
def test_a_batch_has_time_to_read_once_it_is_back_from_a_cut(tmp_path):
    connected, batched = [], []

    class Timed(variants.NightlyBatch):
        class Link(variants.Link):
            def connect(self, host, port):
                time.sleep(0.3 if self.connection else 0)  # It is away for longer than --quiet.
                connected.append(time.monotonic())
                super().connect(host, port)

        def run_batch(self):
            batched.append(time.monotonic())
            super().run_batch()

    certification = Certification(tmp_path, files=["lose[to a retailer]", "disruption/cut-with-a-closure"])
    certification.of(Timed, "--quiet", "0.2", hooks=["--trigger"])
    assert min(moment for moment in batched if moment > connected[1]) - connected[1] >= 0.2


@prove
@pytest.mark.parametrize("role", ["MPR", "DMP", "EMC", "DRA"])
def test_a_system_that_remembers_passes_twice_running(tmp_path, role):
    first = Certification(tmp_path, role).of(variants.RemembersIds)
    first.assert_passed()
    start = first.data["certification"]["next_start"]
    second = Certification(tmp_path, role, start=start, round=2)
    second.of(variants.RemembersIds).assert_passed()
    assert second.system.old


OWN_CLOCK = """
import sys
from tests.support import participants, variants
participants.bus.main(variants.OwnClock)
"""


def test_a_system_with_only_its_own_clock_passes_under_libfaketime(tmp_path):
    library = next(Path("/usr/lib").glob("*/faketime/libfaketimeMT.so.1"), None)
    need(library, "this test needs Debian's package libfaketime")
    certification = Certification(tmp_path, files=["holiday", "new-date", "lose", "closure"])
    port, clock = str(free_port()), tmp_path / "faketime"
    options = ("--id", IDS["MPR"], "--role", "MPR", "--accounts", certification.prepare(), "--port", port)
    environment = {
        "LD_PRELOAD": str(library),
        "FAKETIME_TIMESTAMP_FILE": str(clock),
        "FAKETIME_NO_CACHE": "1",
        "FAKETIME_DONT_FAKE_MONOTONIC": "1",
        "PYTHONPATH": str(EXAMPLES.parents[1]),
    }
    with started(sys.executable, "-c", OWN_CLOCK, *options, "--http-port", "0", **environment) as hooks:
        certification.run(*hooks, "--stomp-port", port, "--faketime", clock).assert_passed()
