"""What some tests need from outside the checkout: real servers and programs, and published samples."""

import os
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SAMPLES = Path(os.environ.get("EBTSIM_SAMPLES", ROOT.parent / "shared" / "samples"))


def need(present, why):
    """Skips on a machine that lacks a real part. CI installs them all, so there it fails."""
    if not present:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(why)


def need_java():
    need(
        shutil.which("java") and shutil.which("javac"), "this test needs a JDK, such as default-jdk-headless"
    )


def sample(name):
    """Returns a published sample file. It is not ours to ship, so the test skips without it."""
    path = SAMPLES / name
    if not path.exists():
        pytest.skip(f"the published sample {name} is absent: set EBTSIM_SAMPLES to its folder")
    return path
