"""The Java example, copied by `ebtsim example`, built offline from Debian's Maven repository, and run."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from tests.support.command import ebtsim
from tests.support.participants import Certification
from tests.support.parts import ROOT, need, need_java
from tests.support.servers import QUICK_JAVA, ActiveMQ, free_port

REPOSITORY = Path("/usr/share/maven-repo")
PARTS = (
    "com/fasterxml/jackson/core/jackson-databind",
    "org/apache/maven/surefire/surefire-junit-platform",
    "org/eclipse/jetty/jetty-bom",
    "org/junit/jupiter",
    "org/xerial/sqlite-jdbc",
    *(f"org/apache/maven/plugins/maven-{name}-plugin" for name in ("compiler", "jar", "resources", "shade")),
)
SAMPLE = ("gain", "lose", "new-date", "adjusted-usage", "invoice", "special-read", "disruption/restart")
IMPORTS = """\
package example;
import static org.junit.jupiter.api.Assertions.*;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
"""
OWN_MARKET = """\
@ExtendWith(EbtExtension.class)
class OwnMarketTest {
    @Test
    @EbtExtension.MarketFile("market.yaml")
    void theClockIsTheFiles(EbtMarket market) throws Exception {
        assertEquals("2026-01-05T10:00:00+08:00", market.now());
    }
}
"""


def add_tests(folder):
    """Adds the test that the docs show, and one with a market file of its own."""
    [shown] = re.findall(r"(?s)```java\n(.*?)```", (ROOT / "docs" / "java.md").read_text(encoding="utf-8"))
    for name, code in (("ClosureTest", shown), ("OwnMarketTest", OWN_MARKET)):
        (folder / f"src/test/java/example/{name}.java").write_text(IMPORTS + code, encoding="utf-8")
    market = 'clock: 2026-01-05 10:00\nparticipants: [{id: "9300000001", type: MPR}]\n'
    (folder / "market.yaml").write_text(market, encoding="utf-8")


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """The example's folder, after `mvn package` has also run its JUnit tests."""
    need_java()
    has_parts = all((REPOSITORY / part).exists() for part in PARTS)
    need(
        shutil.which("mvn") and ActiveMQ.program.exists() and has_parts,
        "this test needs ActiveMQ, Maven and the Java libraries that .ci/run installs",
    )
    folder = tmp_path_factory.mktemp("java")
    assert ebtsim("example", "java", folder)[0] == 0
    add_tests(folder)
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    built = subprocess.run(
        ["mvn", "-B", "-o", "-Pdebian", f"-Dmaven.repo.local={REPOSITORY}", "package"],
        cwd=folder,
        env=os.environ | {"MAVEN_OPTS": " ".join(QUICK_JAVA), "PATH": path},
        capture_output=True,
        text=True,
        check=False,
    )
    assert built.returncode == 0, built.stdout[-5000:]
    return folder


def test_each_junit_test_passes_in_a_market_of_its_own(project):
    suites = [ElementTree.parse(path).getroot() for path in project.glob("target/surefire-reports/*.xml")]
    counts = [
        sum(int(suite.get(count)) for suite in suites) for count in ("tests", "failures", "errors", "skipped")
    ]
    assert counts == [4, 0, 0, 0]
    log = (project / "target/ebtsim.log").read_text(encoding="utf-8")
    assert log.count('Deleted the market "test-') == 4


@pytest.mark.parametrize(
    ("role", "files"),
    [
        pytest.param("NMPR", SAMPLE, id="a sample"),
        *(pytest.param(role, (), id=role, marks=pytest.mark.prove) for role in ("MPR", "NMPR")),
    ],
)
def test_it_passes_on_a_private_activemq_with_every_hook(project, tmp_path, role, files):
    """The retailer starts first, as it does for a user, so it must also wait for the broker."""
    certification, port = Certification(tmp_path, role, files), free_port()
    options = ("--id", certification.id, "--accounts", certification.prepare(), "--http-port", "0")
    command = [
        "java",
        *QUICK_JAVA,
        "-jar",
        "target/retailer.jar",
        *options,
        "--broker",
        f"tcp://127.0.0.1:{port}",
    ]
    with subprocess.Popen(command, cwd=project, stdout=subprocess.PIPE, text=True) as retailer:
        try:
            url = retailer.stdout.readline().split()[1]
            hooks = [
                word for hook in ("--trigger", "--inspect", "--books", "--restart") for word in (hook, url)
            ]
            report = certification.run(*hooks, "--broker", f"activemq:{port}")
        finally:
            retailer.terminate()
    assert report.status == 0, report.output[-5000:]
    assert f"JMS clients connect to tcp://127.0.0.1:{port}" in report.output
    assert report.cases["restart"]["verdict"] == "passed"
    assert all(name.startswith("cut[") for name in report.failures), report.failures
