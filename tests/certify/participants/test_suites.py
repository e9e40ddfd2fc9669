"""The certification suites ask of each role what the manual does. tests/scenarios runs them scripted."""

from pathlib import Path

import pytest

from ebtsim.scenario.loader import find
from ebtsim.scenario.market_setup import Options
from ebtsim.scenario.runner import run

CANCEL, HISTORY = "Termination Notification", "Consumer History"
CLOSE_AND_DISCONNECT = {"Account Closure", "Temporary Disconnection Voluntary"}
ACKNOWLEDGEMENTS = {"Transaction Acknowledgement", "Termination Transaction Acknowledgement"}
NOTICES = {"Change Pending", "Change Complete", "New Date Required", "Transaction Terminated Notification"}
DEMAND_RESPONSE = {"Demand Response Registration Transfer", "Demand Response De-Registration"}
ASKS = {*ACKNOWLEDGEMENTS, CANCEL, "New Action Date Notice"}

# Sections 2.1 and 9.2, with the answers of sections 7 and 9.6: what each sends, and what it receives.
DUTIES = {
    "retailer": (
        {
            *ASKS,
            *CLOSE_AND_DISCONNECT,
            HISTORY,
            "Consumer Transfer",
            "Non Market to Market Consumer Transfer",
            "Mass Consumer Transfer",
            "Billing Option Change",
            "Special Read",
            "Meter Option Change",
        },
        {*NOTICES, "History Data", "Reading Data"},
        {"Invoice Data", "Usage Data", "SRLP Usage Data", "Adjusted Usage Data", "Adjusted SRLP Usage Data"},
    ),
    "dmp": (
        {*CLOSE_AND_DISCONNECT, HISTORY, CANCEL, "Transaction Acknowledgement"},
        {"History Data"},
        {"Invoice Data", "Usage Data", "Adjusted Usage Data"},
    ),
    "emc": (
        {*ASKS, *CLOSE_AND_DISCONNECT, *DEMAND_RESPONSE, HISTORY, "Consumer Transfer", "Raw Price Document"},
        {*NOTICES, "History Data"},
        {"Usage Data", "Adjusted Usage Data", "Vesting Contract Data"},
    ),
    "dra": (
        {*ASKS, *DEMAND_RESPONSE, "Objection Notification"},
        NOTICES,
        {"Invoice Data", "Usage Data", "MDA Adjusted Usage Data", "History Data"},
    ),
}


@pytest.mark.parametrize("suite", DUTIES)
def test_a_suite_covers_its_role(suite):
    sends, receives, files = DUTIES[suite]
    options, entries = Options(), []
    for scenario in find([Path("certification", suite)]):
        result = run(scenario, options)
        assert result.verdict == "passed", result.failure
        (role,) = scenario.roles
        entries += [
            entry for entry in result.entries if entry.party == result.definition.participant_id(role)
        ]
    received = [entry for entry in entries if entry.kind == "out"]
    assert {entry.type for entry in entries if entry.kind == "in"} == sends
    assert {entry.type for entry in received} == {*receives, *files, "Validation Acknowledgement"}
    for flag in "YN":
        assert {entry.type for entry in received if f"<Compressed>{flag}<" in entry.body} >= files
