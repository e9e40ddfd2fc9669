"""Runs mutmut on market/ and wire/, in a copy of the tree, and fails if the tests kill under 90%.

    python tests/mutation/mutate_code.py [FOLDER] [--workers N] [--seconds S]

Afterwards `mutmut results` and `mutmut show NAME` work in FOLDER. mutmut makes the mutants, switches each
on in a forked process, and keeps the score. Left to itself it would fall short here in four ways:

- It passes over decorated functions, as most rules are. In the copy, each decorator is a call instead.
- A result that was cached before the fork would hide a mutant. So the caches are emptied first.
- It starts pytest anew for each mutant, and runs every test that enters the function, which takes hours.
  Here one pytest session serves them all, and a mutant meets the tests that reach its line, for a limited
  time. That can only lower the score.
- It signals each mutant's process id when its time is up, even if that process ended long ago. By then the id
  may be another program's, which the signal kills. So each mutant keeps its own time instead.
"""

import argparse
import ast
import gc
import os
import resource
import shutil
import signal
import sys
import time
from collections import Counter, defaultdict
from multiprocessing.sharedctypes import RawArray
from pathlib import Path

import coverage
import hypothesis
import pytest

ROOT = Path(__file__).resolve().parents[2]
MUTATED = ("market", "wire")
TESTS = ("tests/market", "tests/wire", "tests/test_python_api.py", "tests/mutation/scenario_runs.py")
TOO_SLOW = "test_invariants or test_reconciliation or test_large_messages"
READ_BY_TESTS = ("tests", "docs", "fixtures")
TARGET = 0.9
ENDLESS_SECONDS = 5
BLOCKED_SECONDS = 900
MOST_PROCESSOR_SECONDS = 30
MOST_BYTES = 8 * 2**30
TIMED_OUT = 36
KILLERS_TRIED_FIRST = 8
TESTS_BETWEEN_EMPTYINGS = 10
SETTINGS = """
[tool.mutmut]
source_paths = ["src"]
only_mutate = ["src/ebtsim/market/*", "src/ebtsim/wire/*"]
also_copy = ["docs", "fixtures"]
use_git_change_detection = false
timeout_constant = 60.0
"""


def undecorated(source):
    """Turns `@d def f` into `def f` and `f = d(f)`. mutmut copes with a lone staticmethod or classmethod."""
    lines = source.splitlines(keepends=True)
    functions = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.FunctionDef)]
    for function in sorted(functions, key=lambda node: -node.lineno):
        decorators = [ast.unparse(node) for node in function.decorator_list]
        if decorators not in ([], ["staticmethod"], ["classmethod"]):
            call = "(".join([*decorators, function.name]) + ")" * len(decorators)
            lines.insert(function.end_lineno, f"{' ' * function.col_offset}{function.name} = {call}\n")
            del lines[function.decorator_list[0].lineno - 1 : function.lineno - 1]
    return "".join(lines)


def copy_tree(folder):
    """Laid out as the wheel is, under src/, which is where mutmut looks."""
    package, ignore = folder / "src" / "ebtsim", shutil.ignore_patterns("__pycache__")
    for name in ("src", "mutants", *READ_BY_TESTS):
        shutil.rmtree(folder / name, ignore_errors=True)
    shutil.copytree(ROOT / "engine" / "ebtsim", package, ignore=ignore)
    for name in READ_BY_TESTS:
        shutil.copytree(ROOT / name, folder / name, ignore=ignore)
    for name in ("rules", "fixtures", "scenarios"):
        shutil.copytree(ROOT / name, package / "shipped" / name, ignore=ignore)
    for name in MUTATED:
        for path in (package / name).rglob("*.py"):
            path.write_text(undecorated(path.read_text("utf-8")), "utf-8")
    (folder / "pyproject.toml").write_text((ROOT / "pyproject.toml").read_text("utf-8") + SETTINGS, "utf-8")


def empty_caches():
    from ebtsim.wire import Codec

    prefixes = tuple(f"ebtsim.{name}" for name in MUTATED)
    modules = [module for name, module in sys.modules.items() if name.startswith(prefixes)]
    for found in [Codec.of, *(value for module in modules for value in vars(module).values())]:
        if hasattr(found, "cache_clear") and found.__module__.startswith(prefixes):
            found.cache_clear()


def in_turns(tests, group_of):
    """The first of each group, then the second of each, so that unlike tests come early."""
    met = Counter()

    def turn(test):
        met[group_of(test)] += 1
        return met[group_of(test)]

    return sorted(tests, key=turn)


class Session:
    """A pytest plugin that hands its collected tests to mutmut, and is mutmut's test runner."""

    def __init__(self, workers, seconds):
        self.workers, self.seconds = workers, seconds
        self.durations = {}
        self.reach = {}
        """For each function, a set for each of its lines: the tests that run it."""
        self.changed_line = {}
        self.ranked = {}

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_makereport(self, item, call):
        """Takes the place of pytest's own report of a failure, which costs far more than most tests."""
        if call.excinfo and not call.excinfo.errisinstance(pytest.skip.Exception):
            self.failure = call.excinfo
            return pytest.TestReport(item.nodeid, item.location, {}, "failed", "", call.when)
        return None

    def pytest_collectreport(self, report):
        if report.failed:
            sys.exit(report.longreprtext)

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtestloop(self, session):
        from mutmut import __main__ as mutmut
        from mutmut.workers import isolation

        self.items = session.items
        self.last_kill = RawArray("d", len(self.items))
        self.trace()
        os.chdir("..")
        isolation.PytestRunner = lambda: self
        assert callable(isolation.register_timeout)
        isolation.register_timeout = lambda pid, timeout_s: None
        mutmut.run.callback([], max_children=self.workers)
        return True

    def passes(self, test):
        self.failure = None
        self.items[test].ihook.pytest_runtest_protocol(item=self.items[test], nextitem=None)
        return self.failure is None

    def run_unmutated(self, before_each):
        for test in range(len(self.items)):
            before_each(test)
            started = time.process_time()
            if not self.passes(test):
                sys.exit(f"{self.items[test].nodeid} fails with no mutant: {self.failure.exconly()}")
            self.durations[test] = time.process_time() - started

    def trace(self):
        from mutmut.mutation.data import MutantLineSpans
        from mutmut.utils.file_utils import change_cwd, walk_mutatable_files
        from mutmut.utils.format_utils import get_mutant_name

        tracer = coverage.Coverage(None, config_file=False, include=[f"src/ebtsim/{n}/*" for n in MUTATED])

        def begin(test):
            tracer.switch_context(str(test))
            if test % TESTS_BETWEEN_EMPTYINGS == 0:
                empty_caches()

        with tracer.collect():
            self.run_unmutated(begin)
        with change_cwd(".."):
            for path in walk_mutatable_files():
                index = MutantLineSpans.load(path)
                contexts = tracer.get_data().contexts_by_lineno(str(index.mutants_path.resolve()))
                lines = index.mutants_path.read_text("utf-8").split("\n")
                spans = {
                    get_mutant_name(path, name): span for name, span in index.span_by_function_name.items()
                }
                for name, span in spans.items():
                    function, _, number = name.partition("__mutmut_")
                    original = spans[f"{function}__mutmut_orig"]
                    if number == "orig":
                        numbers = range(span.start, span.end + 1)
                        self.reach[function] = [
                            {int(test) for test in contexts.get(n, ()) if test} for n in numbers
                        ]
                        continue
                    pairs = zip(lines[span.start - 1 : span.end], lines[original.start - 1 :], strict=False)
                    same = [
                        ours.replace(f"_mutmut_{number}(", "_mutmut_orig(") == theirs
                        for ours, theirs in pairs
                    ]
                    self.changed_line[name] = [*same, False].index(False)

    def rank(self):
        """Orders the tests for each module, by how much they run that few others do, for the time taken."""
        rarity = defaultdict(Counter)
        for function, lines in self.reach.items():
            for line in filter(None, lines):
                rarity[function.rpartition(".")[0]].update(dict.fromkeys(line, 1 / len(line)))
        overall = sum(rarity.values(), Counter())
        for module, own in rarity.items():
            worth = {test: (10 * own[test] + overall[test]) / self.durations[test] for test in own}
            tests = sorted(worth, key=worth.get, reverse=True)
            self.ranked[module] = in_turns(tests, self.family_of)

    def family_of(self, test):
        """The rows of one scenario file are much alike. Any other test stands for itself."""
        item = self.items[test]
        return item.callspec.params["scenario"].path if "scenario" in item.fixturenames else test

    def likeliest_first(self, mutant):
        """The tests that reach its line: the latest killers, then by their ways through the function."""
        lines = self.reach[mutant.partition("__mutmut_")[0]]
        # The tracer sees nothing on some lines of a long statement, or in a signature.
        reaching = next(filter(None, reversed(lines[: self.changed_line[mutant] + 1])), set().union(*lines))
        tests = [test for test in self.ranked[mutant.rpartition(".")[0]] if test in reaching]
        killers = sorted(filter(self.last_kill.__getitem__, tests), key=self.last_kill.__getitem__)
        unlike = in_turns(tests, lambda test: tuple(test in line for line in lines))
        return dict.fromkeys(killers[: -KILLERS_TRIED_FIRST - 1 : -1] + unlike)

    # What mutmut asks of a test runner

    def prepare_main_test_run(self):
        pass

    def run_stats(self, tests):
        from mutmut.state import state

        state().duration_by_test.update({self.items[test].nodeid: 0.0 for test in self.durations})
        for function, lines in self.reach.items():
            state().tests_by_mangled_function_name[function] = {
                self.items[t].nodeid for t in set().union(*lines)
            }
        return 0

    def run_clean_tests(self, tests):
        """Shows that a test passes when it is run again, and times it without the tracer."""
        self.run_unmutated(lambda test: None)
        self.rank()
        return 0

    def run_forced_fail(self):
        """The last that runs before the forks."""
        failed = not self.passes(len(self.items) - 1)
        empty_caches()
        return int(failed)

    def run_tests(self, mutant_name, tests):
        for timer in (signal.SIGPROF, signal.SIGALRM):
            signal.signal(timer, lambda *_: os._exit(TIMED_OUT))
        signal.alarm(BLOCKED_SECONDS)
        # A loop on a market's own thread can keep those handlers from running. This limit needs none.
        resource.setrlimit(resource.RLIMIT_CPU, (MOST_PROCESSOR_SECONDS, MOST_PROCESSOR_SECONDS + 1))
        resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))  # an endless loop may fill a list
        gc.disable()
        seconds_left = self.seconds
        for test in self.likeliest_first(mutant_name):
            if self.durations[test] > seconds_left:
                continue
            seconds_left -= self.durations[test]
            signal.setitimer(signal.ITIMER_PROF, ENDLESS_SECONDS + 10 * self.durations[test])
            if not self.passes(test):
                self.last_kill[test] = time.time()
                return 1
        return 0


def score():
    from mutmut.__main__ import collect_source_file_mutation_data
    from mutmut.stats import status_by_exit_code

    counts = defaultdict(Counter)
    for _, name, exit_code in collect_source_file_mutation_data(mutant_names=[])[0]:
        counts[name.split(".")[1]][status_by_exit_code[exit_code]] += 1
    counts["both"] = sum(counts.values(), Counter())
    shares = {part: (found["killed"] + found["timeout"]) / found.total() for part, found in counts.items()}
    for part, found in counts.items():
        print(f"{part}: {shares[part]:.1%} of {found.total()} mutants are caught {dict(found)}")
    return min(shares.values())


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("folder", nargs="?", type=Path, default=ROOT / "build" / "mutmut")
    parser.add_argument("--workers", type=int, default=os.cpu_count())
    parser.add_argument("--seconds", type=float, default=2.0, help="of tests that one mutant may meet")
    arguments = parser.parse_args()
    folder = arguments.folder.resolve()
    copy_tree(folder)
    os.chdir(folder)

    from mutmut import __main__ as mutmut  # it reads its settings from the current folder

    mutmut.copy_src_dir()
    mutmut.copy_also_copy_files()
    mutmut.setup_source_paths()
    mutmut.create_mutants(arguments.workers)
    os.chdir("mutants")
    os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
    quiet = ["-p", "no:terminal", "-p", "no:cacheprovider", "-o", "addopts=", "-s", "--assert=plain"]
    hypothesis.settings.register_profile("no shrinking", phases=["explicit", "generate"], database=None)
    hypothesis.settings.load_profile("no shrinking")
    session = Session(arguments.workers, arguments.seconds)
    chosen = ["-m", "not prove", "-k", f"not ({TOO_SLOW})", *TESTS]
    pytest.main([*quiet, "--import-mode=importlib", *chosen], [session])
    os.chdir(folder)
    return int(score() < TARGET)  # a run that broke off leaves its mutants unchecked, and so fails too


if __name__ == "__main__":
    sys.exit(main())
