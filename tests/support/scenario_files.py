"""Scenarios written in a test."""

from textwrap import dedent

from ebtsim.scenario.loader import load
from ebtsim.scenario.market_setup import Options
from ebtsim.scenario.runner import run

# On the standard market, which opens on Monday 3 March 2025.
OPENING = """\
steps:
  - {send: Consumer Transfer, from: beta, as: switch, with: {AccountNumber: bakery, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: beta, with: {Result: pass}}
  - {expect: Change Pending, to: alpha}
"""


def write(folder, text, name="case.yaml"):
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(dedent(text), encoding="utf-8")
    return path


def after_opening(*steps):
    """The first of these is on line 5."""
    return OPENING + "".join(f"  - {step}\n" for step in steps)


def play(folder, text, **options):
    (scenario,) = load(write(folder, text))
    return run(scenario, Options(**options))
