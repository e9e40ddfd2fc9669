"""Systems that keep to the manual pass, however they go about it."""

import os
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import holidays
import pytest

from tests.support import variants
from tests.support.participants import EXAMPLES, IDS, Certification, example, sampled
from tests.support.parts import need, need_java
from tests.support.servers import JMS_CLASSPATH, QUICK_JAVA, free_port

SUITES = ["MPR", "DMP", "EMC", "DRA"]
JSON_JARS = [f"/usr/share/java/jackson-{part}.jar" for part in ("core", "databind", "annotations")]
UNUSUAL = [
    variants.LatestDates,
    variants.OwnStyle,
    variants.AcknowledgesRepeats,
    variants.ReverseOrder,
    variants.LastNightBatch,
    variants.WeekdayBatch,
]
prove = pytest.mark.prove


@contextmanager
def started(*command, **environment):
    """A participant in a process of its own. Gives the options that point the hooks at it."""
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "1"} | environment
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment) as process:
        try:
            word, url = process.stdout.readline().split()
            assert word == "ready"
            yield "--trigger", url, "--inspect", url
        finally:
            process.terminate()


@pytest.mark.parametrize("role", sampled(IDS, *SUITES))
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
@pytest.mark.parametrize("role", SUITES)
@pytest.mark.parametrize("start", ["2025-01-28", "2025-04-17 23:30", "2025-03-09", "2024-12-31"])
def test_the_example_passes_from_an_awkward_start(tmp_path, role, start):
    Certification(tmp_path, role, start=start).of(example.Participant).assert_passed()


@prove
def test_the_example_passes_without_the_extra_headers(tmp_path):
    Certification(tmp_path).of(example.Participant, "--plain-headers").assert_passed()


@pytest.mark.parametrize("role", sampled(SUITES, "MPR"))
def test_a_nightly_batch_passes_in_a_few_nights(tmp_path, role):
    certification = Certification(tmp_path, role)
    report, batch = certification.of(variants.NightlyBatch), certification.system
    report.assert_passed()
    assert {night.hour for night in batch.nights} == {23}
    if role != "DMP":  # Its cases share its one account, and so take turns.
        assert len(batch.nights) < len(report.cases) * 2 / 3


@pytest.mark.parametrize("role", sampled(SUITES, "DRA"))
def test_a_system_that_remembers_passes_twice_running(tmp_path, role):
    first = Certification(tmp_path, role).of(variants.RemembersIds)
    first.assert_passed()
    start = first.data["certification"]["next_start"]
    second = Certification(tmp_path, role, start=start, round=2)
    second.of(variants.RemembersIds).assert_passed()
    assert second.system.old


@prove
@pytest.mark.parametrize("role", SUITES)
@pytest.mark.parametrize("system", UNUSUAL)
def test_an_unusual_system_passes(tmp_path, system, role):
    Certification(tmp_path, role).of(system).assert_passed()


@prove
def test_a_retailer_may_send_every_transfer_in_a_mass_transfer(tmp_path):
    Certification(tmp_path).of(variants.OnlyMassTransfers).assert_passed()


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


@pytest.mark.parametrize("role", sampled(["MPR", "NMPR"], "NMPR"))
def test_the_java_example_passes_on_activemq(tmp_path, activemq, role):
    need_java()
    classpath = os.pathsep.join([JMS_CLASSPATH, *JSON_JARS, str(tmp_path)])
    sources = sorted((EXAMPLES / "java").glob("*.java"))
    subprocess.run(["javac", "-cp", classpath, "-d", tmp_path, *sources], check=True)
    days = tmp_path / "holidays.txt"
    days.write_text("".join(f"{day}\n" for day in holidays.SG(years=[2025, 2026])), encoding="ascii")
    certification = Certification(tmp_path, role)
    arguments = (activemq.jms_url, IDS[role], certification.prepare(), days, "0")
    with started("java", *QUICK_JAVA, "-cp", classpath, "Main", *arguments) as hooks:
        certification.run(*hooks, "--broker", activemq.url).assert_passed()
