"""The certification suites ask of each role what the manual does. Here they run with every party scripted."""

import re
from pathlib import Path
from typing import get_args

import pytest

from ebtsim.datafiles.reader import unpacked_text
from ebtsim.scenario.loader import find
from ebtsim.scenario.schema import Delivery
from ebtsim.wire import Codec
from tests.support.shipped_scenarios import result_of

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
    entries = []
    for scenario in find([Path("certification", suite)]):
        result = result_of(scenario)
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


@pytest.mark.parametrize("suite", DUTIES)
def test_a_suite_disrupts_and_varies_its_delivery_in_every_way(suite):
    files = find([Path("certification", suite)])
    assert {way for case in files for way in case.disruptions} == {
        "cut-before-delivery",
        "cut-after-delivery",
        "cut-before-receipt",
        "restart",
    }
    assert {way for case in files for way in case.file.delivery} == set(get_args(Delivery))


@pytest.mark.parametrize("suite", DUTIES)
def test_the_large_file_is_one_message_of_some_megabytes(suite):
    (scenario,) = find([Path("certification", suite, "data", "large-file")])
    (size,) = [len(entry.body) for entry in result_of(scenario).entries if entry.type == "Usage Data"]
    assert 2_000_000 < size < 4_000_000


@pytest.mark.parametrize("suite", ["retailer", "dmp"])
def test_a_credit_is_negative(suite):
    for scenario in find([Path("certification", suite, "data", "credited")]):
        result = result_of(scenario)
        credit = [entry for entry in result.entries if entry.type == "Invoice Data"][-1]
        invoice = unpacked_text(credit.body, Codec.of(result.definition.rulebook))
        assert re.search(r"CurrentCharges>-[0-9]", invoice), invoice
