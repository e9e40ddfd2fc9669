"""The example participant under `ebtsim certify`, which runs in a process of its own."""

import importlib
import json
import subprocess
import sys
import threading
import time
from contextlib import closing, nullcontext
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
# Weekends, the eves of holidays and the holidays themselves, the small hours, and the ends of months and years.
STARTS = [
    "2025-08-11 10:00",
    "2025-08-15 17:30",
    "2025-08-16 11:00",
    "2025-08-17 23:59",
    "2025-08-12 00:00",
    "2025-08-13 02:30",
    "2025-08-14 07:59",
    "2025-01-28 10:00",
    "2025-01-29 04:00",
    "2025-03-28 22:45",
    "2025-04-17 23:30",
    "2025-05-02 12:00",
    "2025-08-08 23:00",
    "2025-12-24 06:00",
    "2024-12-31 23:59",
    "2024-02-28 10:00",
    "2024-02-09 15:00",
    "2024-02-12 09:00",
    "2026-05-29 01:00",
    "2026-10-31 18:00",
]
RUN_SECONDS = 3600
HOOKS = ("--trigger", "--inspect", "--books", "--restart")

with pytest.MonkeyPatch.context() as patch:
    patch.syspath_prepend(EXAMPLES / "python")
    patch.setattr(sys, "dont_write_bytecode", True)  # Whatever is in fixtures/ goes into the wheel.
    example, bus = importlib.import_module("participant"), importlib.import_module("run")


class Running:
    """The example or a variant, on threads of this process. Its `url` serves every hook.

    `system` is a subclass of the example's Participant, Books or Link. A Participant may also name the other
    two as its attributes `Books` and `Link`. A restart keeps only what was committed to the database.
    """

    def __init__(self, system, id, role, accounts=None, database=":memory:", link=None):
        parts = {"Participant": example.Participant, "Books": example.Books, "Link": bus.Link}
        self.parts = {
            name: system if issubclass(system, usual) else getattr(system, name, usual)
            for name, usual in parts.items()
        }
        self.id, self.role, self.accounts, self.database = id, role, accounts, database
        self.lock, self.port = threading.Lock(), None
        self.start(link)
        self.desk = bus.open_desk(self, self, 0)
        self.url = f"http://127.0.0.1:{self.desk.server_port}"

    def start(self, link=None):
        self.link = link or self.parts["Link"](self.id)
        books = self.parts["Books"](self.database)
        self.participant = self.parts["Participant"](self.id, self.role, self.link.transmit, books)
        if self.accounts:
            self.participant.load_accounts(self.accounts)

    def connect(self, port):
        self.port = port
        arguments = self.participant, "127.0.0.1", port
        threading.Thread(target=self.link.serve, args=arguments, daemon=True).start()

    def kill(self):
        with self.link.lock:
            self.link.stopped.set()
            self.link.handle = lambda participant, frame: None
            self.participant.transaction = nullcontext
            self.link.disconnect()
            self.participant.books.db.close()

    def answer(self, call):
        while call["event"] == "after-move" and self.has_unread_frames():  # A batch starts by reading.
            time.sleep(0.002)
        if call["event"] != "restart":
            with self.link.lock:
                return self.participant.answer(call)
        assert self.database != ":memory:", "a system that is restarted needs a database file"
        self.kill()
        self.start()
        self.connect(self.port)
        return {}

    def has_unread_frames(self):
        link = self.link
        return link.connection and link.connection.is_connected() and not link.inbox.frames.empty()

    def close(self):
        self.desk.shutdown()
        self.desk.server_close()
        self.kill()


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
    """One call of `ebtsim certify`, in a folder of its own. `files` are in the role's suite, and may name a row."""

    def __init__(self, folder, role="MPR", files=(), start=START, round=1):
        self.folder, self.role, self.id = folder, role, IDS[role]
        suite = "retailer" if role.endswith("MPR") else role.lower()
        paths = dict.fromkeys(f"certification/{suite}/{name.partition('[')[0]}" for name in files or [""])
        self.arguments = ["certify", *paths, "--as", self.id, "--round", str(round)]
        self.arguments += [word for name in files for word in ("--case", name.rpartition("/")[2])]
        self.arguments += ["--start", start] if start else []

    def exploring(self, count, seed):
        """Runs generated cases in place of the written ones."""
        self.arguments[1 : self.arguments.index("--as")] = ["--explore", str(count), "--seed", str(seed)]
        return self

    def prepare(self):
        accounts = self.folder / "prepared.csv"
        # Generated cases have the same accounts whichever of them are run, and one is much quicker to make.
        only = ["--case", "1"] if "--explore" in self.arguments else []
        status, _, err = ebtsim(*self.arguments, *only, "--prepare", accounts)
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

    def of(self, system, *options, hooks=HOOKS):
        """Certifies the example or a variant, which then stays in `system`. Its database is in the folder."""
        hooks = [*hooks, "--after-move"] if hasattr(system, "run_batch") else hooks
        database = self.folder / "books.db"
        with closing(Running(system, self.id, self.role, self.prepare(), database)) as running:
            words = [word for hook in hooks for word in (hook, running.url)]
            report = self.run(*words, *options, on_ready=running.connect)
        self.system = running.participant
        return report

    def of_sound(self, sound, *options):
        return self.of(sound.system, *sound.options, *options, hooks=sound.hooks)
