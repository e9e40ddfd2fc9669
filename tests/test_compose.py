"""A composed message is valid unless a given field spoils it."""

import pytest

from ebtsim.compose import answer, compose, fresh_id
from ebtsim.market import Core, Receive
from ebtsim.marketfile import load_definition, market_document

ALPHA, BETA, MSSL = "9300000001", "9300000002", "9300000000"


@pytest.fixture
def core():
    """On Monday 3 March 2025."""
    return Core.open(load_definition(*market_document("standard")))[0]


def send(core, sender, type, **given):
    fields = compose(core, sender, type, given)
    step = core.apply(Receive(core.definition.participant_id(sender), type, core.codec.write(type, fields)))
    return fields, step


@pytest.mark.parametrize(
    ("sender", "type", "given", "expected"),
    [
        (
            "beta",
            "Consumer Transfer",
            {"AccountNumber": "bakery"},
            {
                "ActionDate": "20250304000000",
                "BillingOption": "RCB",
                "NewSupplierId": BETA,
                "ConsumerName": "Crust & Crumb Bakery",
            },
        ),
        (
            "beta",
            "Consumer Transfer",
            {"AccountNumber": "flat"},
            {"ActionDate": "20250311000000", "Postcode": "018956"},
        ),
        (
            "alpha",
            "Consumer Transfer",
            {"AccountNumber": "gym", "NewSupplierId": "mssl"},
            {"NewSupplierId": MSSL, "BillingOption": "SB"},
        ),
        ("emc", "Consumer Transfer", {"AccountNumber": "gym"}, {"BillingOption": "SB"}),
        (
            "beta",
            "Non Market to Market Consumer Transfer",
            {"EBSAccountNumber": "cottage"},
            {"EBSAccountNumber": "8901000014", "MeterOption": "SRLP"},
        ),
        (
            "plant",
            "Account Closure",
            {},
            {"AccountNumber": "9301000007", "SendingPartyType": "CE", "ActionDate": "20250313000000"},
        ),
        ("alpha", "Temporary Disconnection Voluntary", {"AccountNumber": "gym"}, {"SendingPartyType": "SE"}),
        ("alpha", "Billing Option Change", {"AccountNumber": "gym"}, {"BillingOption": "SB"}),
        ("alpha", "Meter Option Change", {"AccountNumber": "flat"}, {"MeterOption": "AMI"}),
        ("alpha", "Special Read", {"AccountNumber": "flat"}, {"TransactionId": f"{ALPHA}:000001"}),
        (
            "alpha",
            "Consumer History",
            {"AccountNumber": "gym"},
            {"IntendedRecipient": ALPHA, "PeriodTo": "20250302"},
        ),
        (
            "flex",
            "Demand Response Registration Transfer",
            {"AccountNumber": "gym"},
            {"RequestType": "REG", "LoadFacility": "FLEX-1"},
        ),
        (
            "flex",
            "Demand Response Registration Transfer",
            {"AccountNumber": "coldstore"},
            {"RequestType": "DTF"},
        ),
        (
            "flex",
            "Demand Response Registration Transfer",
            {"AccountNumber": "mill"},
            {"RequestType": "LTF", "LoadFacility": "FLEX-2"},
        ),
        (
            "flex",
            "Demand Response De-Registration",
            {"AccountNumber": "mill"},
            {"ActionDate": "20250311000000"},
        ),
        ("emc", "Raw Price Document", {}, {"Compressed": "N"}),
        ("emc", "Raw Price Document", {"Compressed": "Y"}, {"ContentFormat": "CSV"}),
    ],
)
def test_the_defaults_pass(core, sender, type, given, expected):
    fields, step = send(core, sender, type, **given)
    assert {name: fields[name] for name in expected} == expected
    assert (step.reasons, step.notes) == ([], [])


def test_a_null_field_is_left_out(core):
    _, step = send(core, "beta", "Consumer Transfer", AccountNumber="bakery", Postcode=None)
    assert [reason.code for reason in step.reasons] == ["ILL-FORMED MESSAGE"]


def test_a_mass_transfer_numbers_its_header_and_items_after_the_ids_in_use(core):
    send(core, "beta", "Consumer Transfer", AccountNumber="gym")
    fields, step = send(
        core, "beta", "Mass Consumer Transfer", items=[{"AccountNumber": "bakery"}, {"AccountNumber": "cafe"}]
    )
    assert fields["Header"] == {"HeaderTransactionId": f"{BETA}:000002", "RecordCount": "2"}
    assert [item["TransactionId"][-1] for item in fields["Data"]["ConsumerTransfer"]] == ["3", "4"]
    assert step.reasons == []


def test_a_cancellation_quotes_the_number_that_its_request_gave(core):
    request, _ = send(core, "beta", "Non Market to Market Consumer Transfer", EBSAccountNumber="florist")
    fields, step = send(core, "beta", "Termination Notification", TransactionId=request["TransactionId"])
    assert (fields["AccountNumber"], step.reasons) == ("8901000015", [])


def test_an_answer_settles_what_is_owed(core):
    id = send(core, "beta", "Consumer Transfer", AccountNumber="bakery")[0]["TransactionId"]
    core.apply(answer(core, core.transactions[id], core.transactions[id].awaited[0]))
    assert (core.transactions[id].state, core.transactions[id].awaited) == ("scheduled", ())


def test_a_fresh_id_is_the_first_that_is_unused_even_after_a_roll_back(core):
    for serial in ("000001", "000004", "000002"):
        fresh_id(core, ALPHA)
        send(core, "alpha", "Consumer History", AccountNumber="bakery", TransactionId=f"{ALPHA}:{serial}")
    assert (fresh_id(core, ALPHA), fresh_id(core, BETA)) == (f"{ALPHA}:000003", f"{BETA}:000001")
    core.roll_back()
    assert fresh_id(core, ALPHA) == f"{ALPHA}:000002"
