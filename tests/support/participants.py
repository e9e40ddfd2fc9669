"""The example participant under `ebtsim certify`, which runs in a process of its own."""

import importlib
import json
import subprocess
import sys
import threading
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cached_property
from urllib.parse import urlsplit

import pytest

from tests.support.command import ebtsim
from tests.support.parts import ROOT

EXAMPLES = ROOT / "fixtures" / "participants"
IDS = {
    "MPR": "9300000001",
    "NMPR": "9300000002",
    "DMP": "9301000007",
    "EMC": "9300000008",
    "DRA": "9300000005",
}

# A Monday. The next weekday holidays are 20 October and Christmas, so only the holiday cases count across one.
START = "2025-08-11"
RUN_SECONDS = 600

with pytest.MonkeyPatch.context() as patch:
    patch.syspath_prepend(EXAMPLES / "python")
    patch.setattr(sys, "dont_write_bytecode", True)  # Whatever is in fixtures/ goes into the wheel.
    example, bus = importlib.import_module("participant"), importlib.import_module("run")


@dataclass
class Report:
    status: int
    output: str
    data: dict

    @cached_property
    def cases(self):
        """By file and row, as `gain[a home]`."""
        return {case["id"].rpartition("/")[2]: case for case in self.data["scenarios"]}

    @property
    def verdicts(self):
        return {case["verdict"] for case in self.cases.values()}

    @property
    def failures(self):
        """The rule and the clause of each case that did not pass."""
        found = {
            name: case["failure"] or {} for name, case in self.cases.items() if case["verdict"] != "passed"
        }
        return {name: (failure.get("rule"), failure.get("clause")) for name, failure in found.items()}

    def assert_passed(self):
        assert (self.status, self.verdicts) == (0, {"passed"}), self.output


def sampled(values, *in_every_run):
    """The others are left to `make prove`."""
    return [each if each in in_every_run else pytest.param(each, marks=pytest.mark.prove) for each in values]


def matches(name, pattern):
    """A file's name stands for all its rows, and `*` for any text."""
    pattern = pattern.replace("[", "[[]")
    return fnmatchcase(name, pattern) or fnmatchcase(name.partition("[")[0], pattern)


class Certification:
    """One call of `ebtsim certify`, in a folder of its own."""

    def __init__(self, folder, role="MPR", files=(), start=START, round=1):
        self.folder, self.role, self.id = folder, role, IDS[role]
        suite = "retailer" if role.endswith("MPR") else role.lower()
        paths = [f"certification/{suite}/{name}" for name in files] or [f"certification/{suite}"]
        self.arguments = [
            "certify",
            *paths,
            "--as",
            self.id,
            "--round",
            str(round),
        ]
        self.arguments += ["--start", start] if start else []

    def prepare(self):
        accounts = self.folder / "accounts.csv"
        status, _, err = ebtsim(*self.arguments, "--prepare", accounts)
        assert status == 0, err
        return accounts

    def run(self, *options, on_ready=lambda port: None):
        report, lines = self.folder / "report.json", []
        streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        command = [
            sys.executable,
            "-m",
            "ebtsim",
            *self.arguments,
            "--stomp-port",
            "0",
            "--quiet",
            "0.5",
            "--json",
            report,
            *options,
        ]
        with subprocess.Popen(command, cwd=self.folder, encoding="utf-8", **streams) as process:
            watchdog = threading.Timer(RUN_SECONDS, process.kill)
            watchdog.start()
            try:
                for line in process.stdout:
                    lines.append(line)
                    if line.startswith("ready "):
                        on_ready(urlsplit(line.split()[1]).port)
                process.wait()
            finally:
                watchdog.cancel()
                process.kill()
        assert report.exists(), "".join(lines)
        return Report(process.returncode, "".join(lines), json.loads(report.read_text(encoding="utf-8")))

    def of(self, system, *options):
        """Certifies the example or a variant, on threads of this process. An instance keeps what it knew."""
        link = bus.Link(self.id)
        participant = system(self.id, self.role, link.transmit) if isinstance(system, type) else system
        participant.transmit = link.transmit
        participant.load_accounts(self.prepare())

        def connect(port):
            threading.Thread(target=link.serve, args=(participant, "127.0.0.1", port), daemon=True).start()

        hooks = ["--trigger", "--inspect"]
        if hasattr(participant, "run_batch"):
            hooks.append("--after-move")
        desk = bus.open_desk(participant, link, 0)
        url = f"http://127.0.0.1:{desk.server_port}"
        try:
            return self.run(*(word for hook in hooks for word in (hook, url)), *options, on_ready=connect)
        finally:
            link.stopped.set()
            desk.shutdown()
            desk.server_close()
