"""Past each limit of docs/limits.md comes a refusal that names it, within caps on memory and processor time."""

import subprocess
import sys

import pytest

from tests.limits.excesses import EXCESSES
from tests.support.parts import ROOT

SAMPLE = ("price_document_tags", "workbook_cells", "data_file_size", "spliced_cells")


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on the address space")
@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=() if name in SAMPLE else pytest.mark.prove) for name in EXCESSES]
)
def test_an_excess_is_refused_within_the_caps(name, tmp_path):
    command = [sys.executable, "-m", "tests.limits.excesses", name, tmp_path]
    ran = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8", check=False)
    assert ran.returncode == 0, ran.stderr[-3000:]
    assert EXCESSES[name][1] in ran.stdout
