"""Each run of a shipped scenario as a test of its own, so that a mutant meets only those that reach it."""

import pytest

from ebtsim.scenario.market_setup import Options
from ebtsim.scenario.runner import run_all
from tests.support.shipped_scenarios import assert_all_passed, scenarios

OPTIONS = Options()


@pytest.mark.parametrize("scenario", scenarios(), ids=lambda scenario: scenario.id)
def test_it_passes(scenario):
    assert_all_passed(run_all([scenario], OPTIONS, None))
