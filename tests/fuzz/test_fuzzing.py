"""Runs each target: on its seeds in `make test`, and under atheris in `make prove`."""

import re
import subprocess
import sys
from importlib.util import find_spec

import pytest

from tests.fuzz.seeds import furnish, seeds
from tests.fuzz.targets import TARGETS
from tests.support.parts import ROOT

SECONDS = 60
INPUTS = {"data-files": 30_000, "exchange-files": 30_000}
"""These two are slow, so they get a number of inputs to try, however long that takes."""


@pytest.mark.parametrize("target", TARGETS)
def test_a_target_holds_on_its_seeds_whole_and_cut_short(target, tmp_path):
    furnish(tmp_path)
    good = seeds(target)
    assert good
    for seed in good[:: 1 + len(good) // 8]:
        TARGETS[target](seed, tmp_path)
        TARGETS[target](seed[: len(seed) * 2 // 3], tmp_path)


@pytest.mark.prove
@pytest.mark.skipif(not find_spec("atheris"), reason="atheris is absent: pip install -e '.[fuzz]'")
@pytest.mark.parametrize("target", TARGETS)
def test_the_fuzzer_finds_nothing(target, tmp_path):
    budget = f"-runs={INPUTS[target]}" if target in INPUTS else f"-max_total_time={SECONDS}"
    command = [sys.executable, "-m", "tests.fuzz", target, tmp_path, "-seed=1", budget]
    ran = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, errors="replace", check=False)
    assert ran.returncode == 0, ran.stderr[-1500:] + ran.stdout[-3000:]
    assert int(re.search(r"stat::number_of_executed_units: (\d+)", ran.stderr)[1]) >= INPUTS.get(target, 1)
