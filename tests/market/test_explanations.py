"""Each rule names the element at fault, echoes its value, and says what would pass.

From Mon 3 March 2025, the 1st business day is the 4th, the 5th is the 10th, the 7th is the 12th, and the
12th is the 19th. The 30th day is 2 April, and the 90th is Sun 1 June.
"""

import pytest

from tests.support.market import (
    ALPHA,
    BAKERY,
    BETA,
    EBS,
    EMC,
    FLAT,
    FLEX,
    GAMMA,
    MSSL,
    PEAK,
    PLANT,
    batch,
    body,
)
from tests.support.steps import (
    BILLING,
    CLOSURE,
    DEREGISTRATION,
    DISCONNECTION,
    DR,
    HISTORY,
    MASS,
    METER,
    NEW_DATE,
    NON_MARKET,
    OBJECTION,
    READ,
    TERMINATION,
    TRANSFER,
    Story,
    assert_says,
)

DORMANT, NOBODY, MILL = "9300000007", "9309999999", "9301000016"
SENDER, ID, ACCOUNT, DATE = "SendingPartyId", "TransactionId", "AccountNumber", "ActionDate"
FIRST, ACT = f"{BETA}:000001", f"{MSSL}:000001"
APRIL = "20250410000000"


def asked(sender, type=TRANSFER, about="bakery", **fields):
    return lambda: Story().ask(sender, type, about, **fields)


def acted(name, /, by="MSSL", **arguments):
    return lambda: Story().act(name, by, **arguments)


def transfer():
    return Story().ask(BETA)


def new_date_required():
    return Story().ask(BETA, ActionDate="20250304000000").advance("03-04 09:00").answer(ALPHA)


def meter_ready():
    return Story().ask(BETA, NON_MARKET, "florist", ActionDate=APRIL).act("meter-ready", transaction=FIRST)


def dr_transfer():
    return Story().ask(PEAK, DR, "mill")


def closed_by_mssl():
    return Story().act("close-account", account="plant", date="2025-04-01")


def mass(*accounts, count=None, header=f"{BETA}:00000H"):
    items = [
        body(TransactionId=f"{BETA}:00000{n}", AccountNumber=found) for n, found in enumerate(accounts, 2)
    ]
    return batch(header, items, count)


def row(rule, story, field, value, *phrases):
    return pytest.param(rule, story, field, value, phrases, id=rule)


# fmt: off
SENDERS_AND_ACCOUNTS = [
    row("sender-known", asked(NOBODY), SENDER, NOBODY, f"{NOBODY} is not a participant", "a participant's queue"),
    row("sender-type", asked(FLEX), SENDER, FLEX, "of the type DRA", "MPR, NMPR or EMC"),
    row("sender-active", asked(DORMANT), SENDER, DORMANT, f"Dormant Retail ({DORMANT}) is inactive"),
    row("sending-party-type", asked(PLANT, CLOSURE, "plant"), "SendingPartyType", "SE", "must give CE"),
    row("sending-party-type", asked(ALPHA, CLOSURE, SendingPartyType="CE"), "SendingPartyType", "CE", "must give SE"),
    row("transaction-id-unique", lambda: transfer().ask(BETA, about="cafe", TransactionId=FIRST), ID, FIRST,
        "used on Mon 2025-03-03", "pending", "needs a new id"),
    row("transaction-id-unique", lambda: transfer().send(BETA, MASS, mass(FLAT, header=FIRST)),
        "HeaderTransactionId", FIRST, "needs a new id"),
    row("account-exists", asked(BETA, AccountNumber=NOBODY), ACCOUNT, NOBODY,
        f"no account {NOBODY}. Give the MSSL account number"),
    row("account-exists", asked(BETA, AccountNumber="8901000014"), ACCOUNT, "8901000014",
        "8901000014. That is an EBS account number. Give"),
    row("ebs-account-exists", asked(BETA, NON_MARKET, EBSAccountNumber=NOBODY), "EBSAccountNumber", NOBODY,
        f"no EBS account {NOBODY}. Give the EBS account number"),
    row("ebs-account-exists", asked(BETA, NON_MARKET, EBSAccountNumber="9301000014"), "EBSAccountNumber",
        "9301000014", "9301000014. That is an MSSL account number. Give"),
    row("postcode-matches", asked(BETA, Postcode="018956"), "Postcode", "018956", "have the postcode 238801"),
    row("account-active", asked(ALPHA, CLOSURE, "fitout"), ACCOUNT, "9301000020", "must be active", "is pending"),
    row("residential-only", asked(ALPHA, READ, "kiosk"), ACCOUNT, "9301000004", "is non-residential"),
    row("sender-supplies", asked(BETA, CLOSURE), SENDER, BETA, "Only the current supplier", ALPHA),
    row("sender-is-consumer", asked(PLANT, CLOSURE, SendingPartyType="CE"), ACCOUNT, BAKERY, f"own account, {PLANT}"),
    row("billing-differs", asked(ALPHA, BILLING), "BillingOption", "RCB", "already has RCB"),
    row("meter-differs", asked(ALPHA, METER, "condo"), "MeterOption", "AMI", "already has AMI"),
    row("history-recipient-is-sender", asked(ALPHA, HISTORY, IntendedRecipient=BETA), "IntendedRecipient", BETA,
        f"must be Alpha Power ({ALPHA})"),
    row("history-recipient-known", asked(PLANT, HISTORY, "plant", SendingPartyType="CE", IntendedRecipient=DORMANT),
        "IntendedRecipient", DORMANT, "an active retailer, the EMC or the sender."),
]

TRANSFERS = [
    row("consumer-contestable", asked(BETA, about="florist"), ACCOUNT, "9301000015", f"Send a {NON_MARKET}"),
    row("consumer-non-market", asked(BETA, NON_MARKET), "EBSAccountNumber", BAKERY, "Send a Consumer Transfer."),
    row("transfer-account-open", asked(BETA, about="vacant"), ACCOUNT, "9301000019", "must be active or pending"),
    row("transfer-account-active", asked(BETA, about="fitout"), ACCOUNT, "9301000020", "is pending", "must be active"),
    row("transfer-not-cut-off", asked(BETA, about="arrears"), ACCOUNT, "9301000022", "only to the MSSL or EBS"),
    row("transfer-not-cut-off",
        lambda: Story().act("disconnect-involuntary", account="florist", date="2025-03-04").advance("03-05")
        .ask(BETA, NON_MARKET, "florist", ActionDate=APRIL),
        "EBSAccountNumber", "8901000015", "disconnected involuntarily"),
    row("new-supplier-known", asked(BETA, NewSupplierId=FLEX), "NewSupplierId", FLEX, "Name a retailer"),
    row("new-supplier-known", acted("transfer", account="bakery", to="flex", date="2025-04-01"), "NewSupplierId", FLEX,
        "is not a supplier"),
    row("new-supplier-active", asked(DORMANT), "NewSupplierId", DORMANT, "only an active participant"),
    row("new-supplier-is-sender", asked(BETA, NewSupplierId=GAMMA), "NewSupplierId", GAMMA, "must be the sender"),
    row("current-supplier-returns", asked(BETA, NewSupplierId=EBS), "NewSupplierId", EBS, f"Alpha Power ({ALPHA})"),
    row("new-supplier-differs", asked(ALPHA), "NewSupplierId", ALPHA, "already supplies Crust & Crumb Bakery"),
    row("billing-split", asked(ALPHA, NewSupplierId=MSSL), "BillingOption", "RCB", "Ask for SB"),
    row("billing-residential", asked(BETA, about="condo", BillingOption="SB"), "BillingOption", "SB", "Ask for RCB"),
    row("self-read-srlp", asked(BETA, SelfReadOption="X"), "SelfReadOption", "X", "not for AMI",
        "Leave SelfReadOption empty"),
    row("mass-count", lambda: Story().send(BETA, MASS, mass(BAKERY, FLAT, count=3)), "RecordCount", "3", "must be 2"),
    row("mass-business-partner", lambda: Story().send(BETA, MASS, mass(BAKERY, "9301000006")), "HeaderTransactionId",
        f"{BETA}:00000H", "business partners 1, 2"),
]

DATES = [
    row("transfer-lead-ami", asked(BETA, ActionDate="20250303120000"), DATE, "20250303120000",
        "2025-03-03 is too early: with the AMI meter option it must be at least 1 business day ahead",
        "The earliest date is Tue 2025-03-04"),
    row("transfer-lead-srlp", asked(BETA, about="flat", ActionDate="20250307000000"), DATE, "20250307000000",
        "more than 5 business days ahead", "The earliest date is Tue 2025-03-11", "[reading srlp-lead]"),
    row("non-market-lead-ami", asked(BETA, NON_MARKET, "florist"), DATE, "20250321000000",
        "more than 30 calendar days ahead", "The earliest date is Thu 2025-04-03"),
    row("closure-lead", asked(ALPHA, CLOSURE, ActionDate="20250312233000"), DATE, "20250312233000",
        "too early: it must be more than 7 business days ahead", "The earliest date is Thu 2025-03-13"),
    row("dr-lead", asked(PEAK, DR, "mill", ActionDate="20250319000000"), DATE, "20250319000000",
        "The earliest date is Thu 2025-03-20"),
    row("date-ceiling", asked(BETA, ActionDate="20250602000000"), DATE, "20250602000000",
        "at most 90 calendar days ahead", "The latest date is Sun 2025-06-01"),
    row("transfer-read-day", asked(BETA, about="flat", ActionDate="20250316000000"), DATE, "20250316000000",
        "read on Sat 2025-03-15", "read day. Self read would pass.", "The next date that passes is Tue 2025-03-18"),
    row("regulated-business-day", asked(ALPHA, NewSupplierId=EBS, ActionDate="20250329000000"), DATE, "20250329000000",
        "Sat 2025-03-29 is not one", "The next date that passes is Tue 2025-04-01"),
    row("early-date-not-later",
        lambda: meter_ready().answer(BETA, NEW_DATE, ActionDate="20250411000000"),
        DATE, "20250411000000", "after the date that was first asked for", "The latest date is Thu 2025-04-10"),
    row("early-date-lead",
        lambda: meter_ready().advance("04-09").answer(BETA, NEW_DATE, ActionDate=APRIL),
        DATE, APRIL, "ahead. No date would pass."),
    row("half-hour", asked(ALPHA, CLOSURE, ActionDate="20250321095910"), DATE, "20250321095910", "09:30:00 would pass"),
    row("half-hour", asked(ALPHA, CLOSURE, ActionDate="20250321093001"), DATE, "20250321093001", "09:30:00 would pass"),
    row("half-hour", asked(ALPHA, DISCONNECTION, ActionDate="20250321092900"), DATE, "20250321092900",
        "09:00:00 would pass"),
    row("act-date-future", acted("close-account", account="bakery", date="2025-03-03 10:00"), DATE, "",
        "is not in the future. Choose a time after Mon 2025-03-03 10:00"),
]

DEMAND_RESPONSE = [
    row("new-dra-known", asked(PEAK, DR, "mill", NewDRAId=BETA), "NewDRAId", BETA, "Name a DRA"),
    row("new-dra-known", acted("close-dra", "EMC", dra="emc", date="2025-04-01"), "NewDRAId", EMC, "Name a DRA."),
    row("new-dra-active", asked(PEAK, DR, "mill", NewDRAId=DORMANT), "NewDRAId", DORMANT, "is inactive"),
    row("new-dra-is-sender", asked(PEAK, DR, "mill", NewDRAId=EMC), "NewDRAId", EMC, "must be the sender, Peak"),
    row("dr-not-registered", asked(PEAK, DR, "mill", RequestType="REG"), "RequestType", "REG", FLEX, "a transfer"),
    row("dr-registered", asked(PEAK, DR), ACCOUNT, BAKERY, "must be registered first"),
    row("new-dra-differs", asked(PEAK, DR, "coldstore"), "NewDRAId", PEAK, "ask with LTF"),
    row("new-dra-same", asked(PEAK, DR, "mill", RequestType="LTF"), "NewDRAId", PEAK, FLEX, "ask with DTF"),
    row("sender-aggregates", asked(PEAK, DEREGISTRATION, "mill"), SENDER, PEAK, "current aggregator, Flex"),
    row("facility-valid", asked(PEAK, DR, "mill", LoadFacility="PEAK-9"), "LoadFacility", "PEAK-9",
        f"({PEAK}) has PEAK-1, PEAK-2."),
    row("facility-valid",
        lambda: Story().act("close-facility", "EMC", facility="DIRECT-1", date="2025-03-04").advance("03-04")
        .ask(EMC, DR, "mill", LoadFacility="DIRECT-1"),
        "LoadFacility", "DIRECT-1", f"({EMC}) has none."),
    row("facility-valid", asked(PEAK, DR, "mill", LoadFacility="FLEX-2"), "LoadFacility", "FLEX-2",
        f"belongs to Flex Response ({FLEX}), not to Peak Shavers ({PEAK})"),
    row("facility-valid",
        lambda: Story().act("close-facility", "EMC", facility="PEAK-1", date="2025-03-21").ask(PEAK, DR, "mill"),
        "LoadFacility", "PEAK-1", "closes on Fri 2025-03-21"),
    row("facility-valid", lambda: Story().act("close-dra", "EMC", dra="peak", date="2025-03-21").ask(PEAK, DR, "mill"),
        "LoadFacility", "PEAK-1", f"({PEAK}) and its load facilities close on Fri 2025-03-21"),
    row("objection-by-current-dra", lambda: dr_transfer().answer(FLEX).answer(PEAK, OBJECTION), SENDER, PEAK,
        f"Only the current aggregator, Flex Response ({FLEX}), may object"),
    row("objection-in-period", lambda: dr_transfer().answer(FLEX, OBJECTION), ID, f"{PEAK}:000001",
        "awaiting-acknowledgement", "from the acknowledgement of the first Change Pending"),
    row("objector-in-period", lambda: dr_transfer().answer(FLEX).answer(FLEX, TERMINATION, AccountNumber=MILL), ID,
        f"{PEAK}:000001", "only in the period that its objection opens"),
    row("participant-new", acted("create-dra", "EMC", dra="flex"), "NewDRAId", FLEX, "that no participant has."),
    row("participant-new", acted("create-dra", "EMC", dra="930000009"), "NewDRAId", "930000009", "ten digits"),
    row("facility-new", acted("create-facility", "EMC", facility="F" * 31, dra="flex"), "LoadFacility", "F" * 31,
        "up to 30 characters"),
    row("facility-open", acted("close-facility", "EMC", facility="X", date="2025-04-01"), "LoadFacility", "X",
        'No load facility "X" is open'),
]

FOLLOW_UPS = [
    row("acknowledgement-awaited", lambda: Story().answer(ALPHA, TransactionId=FIRST), ID, FIRST,
        "Use the id of the notice itself"),
    row("acknowledgement-awaited", lambda: transfer().answer(ALPHA, "Termination Transaction Acknowledgement"), ID,
        FIRST, "The Change Pending under this id needs a Transaction Acknowledgement"),
    row("acknowledgement-awaited", lambda: transfer().answer(BETA), ID, FIRST,
        f"({BETA}) owes no acknowledgement", "a Validation Acknowledgement is never acknowledged"),
    row("transaction-known", lambda: Story().ask(BETA, Postcode="0").answer(BETA, TERMINATION), ID, FIRST,
        "No request was accepted"),
    row("new-date-awaited", lambda: transfer().answer(ALPHA).answer(BETA, NEW_DATE), ID, FIRST, "awaits no new date"),
    row("new-date-awaited", lambda: new_date_required().answer(BETA, NEW_DATE), ID, FIRST,
        "Acknowledge it, then give the date."),
    row("new-date-sender", lambda: new_date_required().answer(BETA).answer(ALPHA, NEW_DATE), SENDER, ALPHA,
        f"must come from Beta Energy ({BETA})"),
    row("new-date-awaited", lambda: Story().ask(BETA, NON_MARKET, "florist", ActionDate=APRIL).answer(BETA, NEW_DATE),
        ID, FIRST, "once the MSSL has said that the AMI meter is ready early"),
    row("meter-awaited", lambda: transfer().act("meter-ready", transaction=FIRST), ID, "", "awaits no meter"),
    row("moves-a-closure", lambda: transfer().act("move-closure", transaction=FIRST, date="2025-04-01"), ID, "",
        "Only a closure can be moved"),
    row("transaction-pending", lambda: transfer().answer(BETA, TERMINATION).answer(BETA, TERMINATION), ID, FIRST,
        "is already terminated"),
    row("termination-account-matches", lambda: transfer().answer(BETA, TERMINATION, AccountNumber=FLAT), ACCOUNT, FLAT,
        f"gave the account number {BAKERY}"),
    row("termination-allowed", lambda: transfer().answer(ALPHA, TERMINATION), SENDER, ALPHA,
        f"Only Beta Energy ({BETA}), the consumer or the MSSL may cancel the transfer {FIRST}"),
    row("termination-allowed", lambda: transfer().act("terminate", "EMC", transaction=FIRST), SENDER, "", "may cancel"),
    row("termination-not-mssl-closure",
        lambda: closed_by_mssl().answer(PLANT, TERMINATION, AccountNumber=PLANT, SendingPartyType="CE"), ID, ACT,
        "only the MSSL may cancel it."),
    row("termination-in-time", lambda: transfer().advance("03-19").answer(BETA, TERMINATION), ID, FIRST,
        "dated Fri 2025-03-21", "the last day to cancel it was Tue 2025-03-18"),
    row("termination-in-time",
        lambda: Story().ask(BETA, ActionDate="20250306000000").advance("03-04").answer(BETA, TERMINATION), ID, FIRST,
        "the last day to cancel it was Mon 2025-03-03"),
    row("termination-in-time", lambda: Story().ask(BETA, ActionDate="20250305000000").answer(BETA, TERMINATION), ID,
        FIRST, "too near to cancel from the start"),
]

CONFLICTS = [
    row("transfer-after-transfer", lambda: transfer().ask(GAMMA), ACCOUNT, BAKERY,
        f"transfer {FIRST} of Crust & Crumb Bakery (account {BAKERY}) is pending for Fri 2025-03-21", "Ask again once"),
    row("transfer-after-non-market",
        lambda: Story().ask(BETA, NON_MARKET, "florist", ActionDate=APRIL)
        .ask(GAMMA, NON_MARKET, "florist", ActionDate=APRIL),
        "EBSAccountNumber", "8901000015", "The non-market to market transfer"),
    row("closure-after-transfer", lambda: transfer().ask(ALPHA, CLOSURE), ACCOUNT, BAKERY, "Only a date before that"),
    row("dr-move-after-facility-closure",
        lambda: Story().act("close-facility", "EMC", facility="FLEX-1", date="2025-03-20").ask(PEAK, DR, "mill"),
        ACCOUNT, MILL, "Thu 2025-03-20", "Only a date up to that one"),
    row("too-late-to-displace",
        lambda: transfer().advance("03-19")
        .ask(ALPHA, NewSupplierId=MSSL, BillingOption="SB", ActionDate="20250320000000"),
        ACCOUNT, BAKERY, "would displace", "the last day to cancel it was Tue 2025-03-18"),
]
# fmt: on


def check(rule, story, field, value, phrases, code):
    [reason] = [reason for reason in story().step.reasons if reason.rule == rule]
    assert (reason.code, reason.field, reason.value) == (code, field, value)
    assert_says(reason.text, *phrases)
    return reason


@pytest.mark.parametrize(
    ("rule", "story", "field", "value", "phrases"),
    SENDERS_AND_ACCOUNTS + TRANSFERS + DATES + DEMAND_RESPONSE + FOLLOW_UPS,
)
def test_a_business_rule_explains_itself(rule, story, field, value, phrases):
    check(rule, story, field, value, phrases, "FAILED BUSINESS VALIDATION")


@pytest.mark.parametrize(("rule", "story", "field", "value", "phrases"), CONFLICTS)
def test_a_conflict_explains_itself(rule, story, field, value, phrases):
    reason = check(rule, story, field, value, phrases, "FAILED MULTIPLE TRANSACTION VALIDATION")
    assert reason.clause == {"closure": "3.2", "dr": "9.3.1"}.get(rule.split("-")[0], "3.1")


@pytest.mark.parametrize(
    ("story", "clause"),
    [
        (asked(BETA, Postcode="0"), "3.1"),
        (asked(ALPHA, CLOSURE, Postcode="0"), "3.2"),
        (asked(FLEX, DEREGISTRATION, "mill", Postcode="0"), "9.3.3"),
        (acted("close-account", account="shuttered", date="2025-04-01"), "7.1.2"),
    ],
)
def test_a_shared_rule_cites_the_section_of_the_request(story, clause):
    [reason] = story().step.reasons
    assert reason.clause == clause
    assert str(reason).endswith(f". ({reason.rule}, section {clause})")
