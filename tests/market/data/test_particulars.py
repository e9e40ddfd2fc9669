"""The particulars of a data file: whom it names, the days that it covers, and the edges of each act."""

from decimal import Decimal

import pytest
from lxml import etree

from ebtsim.market import Backlog
from ebtsim.market.data.records import DataPlan, Schedule
from ebtsim.market.records import Address
from tests.support.data_files import rows, unpacked
from tests.support.data_markets import days_of, files, invoice
from tests.support.market import ALPHA, BAKERY, BETA, EMC, FLAT, FLEX, MILL, PLANT
from tests.support.steps import HISTORY, PRICES, READ, Story, assert_says, standard

PREMISES, OFFICE = Address("#01-02", "3", "Quay Road, East"), Address("#04-05", "6", "Bank Street")


def with_only(*aliases, readings=None, **data):
    kept = [found for found in standard().consumers if found.alias in aliases]
    addressed = tuple(found._replace(premises=PREMISES, correspondence=OFFICE) for found in kept)
    return Story(standard(readings, consumers=addressed, data=DataPlan(**data)))


def texts(root, *paths):
    return [root.findtext(path) for path in paths]


def envelope(message):
    return etree.fromstring(message.body.encode())


def span(node):
    return texts(node, "StartBillingDate", "EndBillingDate", "FinalBill")


def charged(message):
    return {node.text for node in invoice(message).iter("ChargeDescription")}


def test_a_retailers_invoices_are_numbered_and_follow_one_another():
    story = with_only("bakery")
    [first] = story.act("send-invoice", to="alpha").messages
    [second] = story.advance("03-06").act("send-invoice", to="alpha").messages
    [third] = story.act("send-invoice", to="alpha").messages
    heading = "InvoiceNumber", "InvoiceIssueDate", "RetailerAccountNumber", "RetailerName", "RetailerAddress"
    assert texts(invoice(second), *heading) == ["0000000002", "20250306", ALPHA, "Alpha Power", None]
    assert [span(invoice(sent)) for sent in (first, second, third)] == [
        ["20250301", "20250302", "N"],
        ["20250303", "20250305", "N"],
        ["20250305", "20250305", "N"],
    ]
    assert invoice(second).findtext("Consumer/CustomerAccountNumber") == BAKERY
    assert (third.transaction_id, third.account, story.step.transaction_id) == ("00000003", None, "00000003")
    assert texts(envelope(third), "ContentFormat", "Compressed") == ["XML", "Y"]


def test_a_dmps_invoice_goes_to_its_address_for_letters():
    [sent] = with_only("plant").act("send-invoice", to="plant").messages
    lines = [f"ConsumerAddress/Address{number}" for number in (1, 2, 3)]
    assert texts(invoice(sent), "CustomerAccountNumber", "ConsumerName", *lines) == [
        *(PLANT, "Jurong Plant"),
        *("6 Bank Street", "#04-05", "Singapore 628054"),
    ]
    assert (sent.to, sent.account) == (PLANT, PLANT)
    assert charged(sent) == {"Transmission Charge", "Recurring Market Support Service Charges"}


def test_an_aggregators_invoice_has_no_supporting_information():
    story = with_only("mill")
    [to_aggregator], [to_retailer] = (story.act("send-invoice", to=to).messages for to in ("flex", "alpha"))
    assert invoice(to_aggregator).find("Consumer/SupportingInformation") is None
    assert invoice(to_retailer).find("Consumer/SupportingInformation") is not None


def test_a_final_bill_is_about_its_account_and_leaves_adjustments_for_later():
    story = with_only("bakery").act("correct-usage", account="bakery", factor="2", day="2025-02-28")
    story.act("transfer", account="bakery", to="beta", date="2025-03-04")
    [final] = files(story.advance("03-05").messages, "Invoice Data")
    assert (final.account, span(invoice(final))) == (BAKERY, ["20250301", "20250303", "Y"])
    assert invoice(final).find("Charge") is None
    [periodic] = story.act("send-invoice", to="alpha").messages
    assert charged(periodic) == {"Adjustment for Corrected Readings"}


def test_a_final_bill_with_nothing_left_to_bill_names_the_last_day():
    story = with_only("bakery").act("transfer", account="bakery", to="beta", date="2025-03-04")
    story.advance("03-04 00:00").act("send-invoice", to="alpha")
    [final] = files(story.advance("03-04").messages, "Invoice Data")
    assert (final.account, span(invoice(final).find("Consumer"))) == (BAKERY, ["20250303", "20250303", "Y"])


def test_a_payer_with_only_an_adjustment_gets_its_scheduled_invoice():
    story = with_only("bakery", schedules={"invoices": Schedule("month")})
    story.act("transfer", account="bakery", to="mssl", date="2025-03-04").advance("03-05")
    story.act("correct-usage", account="bakery", factor="0", day="2025-03-03")
    [sent] = story.advance("04-02").messages
    assert (sent.to, charged(sent)) == (ALPHA, {"Adjustment for Corrected Readings"})
    assert Decimal(invoice(sent).findtext("OverallAmountPayable")) < 0


def test_a_skipped_invoice_is_a_warning_to_its_party():
    story = with_only("bakery", schedules={"invoices": Schedule("day")}).apply(Backlog(ALPHA, True))
    [note] = story.advance("03-04 06:00").notes
    assert (note.kind, note.party, story.messages) == ("warning", ALPHA, [])
    assert_says(note.text, "its invoice up to Mon 2025-03-03 was skipped")


def test_prices_that_are_not_used_are_a_warning_to_the_emc():
    story = Story().ask(EMC, PRICES)
    [note] = story.notes
    assert (note.kind, note.transaction_id, note.party) == ("warning", story.last_id, EMC)


def test_a_data_file_is_a_transaction_that_the_mssl_started():
    story = with_only("bakery").act("correct-usage", account="bakery", factor="1")
    assert [(sent.to, sent.account) for sent in story.messages] == [(ALPHA, BAKERY), (EMC, BAKERY)]
    file = story.transaction
    assert (file.id, file.kind, file.initiated, file.account) == ("00000001", "data-file", "MSSL", BAKERY)
    assert (file.received, story.answer(ALPHA).transaction.state) == (story.core.now, "completed")


@pytest.mark.parametrize("history_id", ["request", "mssl"])
def test_history_names_the_consumer_and_both_addresses(history_id):
    _, sent = with_only("bakery", readings={"history-id": history_id}).ask(ALPHA, HISTORY).messages
    root = envelope(sent)
    assert (sent.to, sent.account, root.findtext("ContentFormat")) == (ALPHA, BAKERY, "CSV")
    assert [node.text for node in root.find("PremisesAddress")] == [*PREMISES, "238801"]
    assert [node.text for node in root.find("CorrespondenceAddress")] == [*OFFICE, "238801"]
    assert unpacked(sent.body).splitlines()[:2] == [
        f"Account Number: {BAKERY}",
        f"Meter ID: M{BAKERY}, Location: 3 Quay Road East #01-02",
    ]


def test_history_that_is_asked_for_off_the_bus_is_about_its_account():
    [sent] = with_only("mill").act("request-history", "DRA", account="mill").messages
    assert (sent.to, sent.account, days_of(rows(sent.body))) == (FLEX, MILL, ["2025-03-02"])


def test_a_reading_has_every_element_of_section_4_8_3():
    story = with_only("flat")
    [march] = story.act("send-srlp-usage", to="alpha", day="2025-03-01", until="2025-03-02").messages
    [sent] = story.ask(ALPHA, READ, "flat").advance("03-04").messages
    [monday] = story.act("send-srlp-usage", to="alpha").messages
    used = sum(Decimal(row["active_kwh"]) for file in (march, monday) for row in rows(file.body))
    assert [node.text for node in envelope(sent)] == [
        *(f"{ALPHA}:000001", FLAT, f"M{FLAT}", "20250304000001", "01"),
        *(f"{10_000 + used:.3f}", "kWh", "Success", None),
    ]


@pytest.mark.parametrize(
    ("given", "reason"), [({}, "No access to the meter"), ({"reason": f" {'x' * 100} "}, "x" * 100)]
)
def test_a_failed_read_has_a_reason(given, reason):
    story = with_only("flat").act("fail-read", account="flat", **given)
    [sent] = story.ask(ALPHA, READ, "flat").advance("03-04").messages
    assert envelope(sent).findtext("ReasonofFailure") == reason


@pytest.mark.parametrize(
    ("data", "form", "content"),
    [("a,b", "CSV", "a,b"), (" \n<a/>", "XML", " \n<a/>"), ("a\ud800", "CSV", "a?")],
    ids=ascii,
)
def test_vesting_data_says_its_format(data, form, content):
    [sent] = with_only().act("send-vesting", data=data).messages
    assert (sent.type, envelope(sent).findtext("ContentFormat")) == ("Vesting Contract Data", form)
    assert unpacked(sent.body) == content


@pytest.mark.parametrize(
    ("act", "arguments", "words"),
    [
        ("send-usage", {"to": "ebs"}, 'a DMP or the EMC, and "ebs" is none'),
        (
            "send-usage",
            {"to": "beta", "day": "2025-02-26", "until": "2025-02-28"},
            "from Wed 2025-02-26 to Fri 2025-02-28",
        ),
        (
            "send-srlp-usage",
            {"to": "beta", "day": "2025-02-26", "until": "2025-02-28"},
            "Wed 2025-02-26 to Fri 2025-02-28",
        ),
        ("send-usage", {"to": "beta", "day": "2022-01-01", "until": "2022-04-02"}, "had no AMI meter"),
        ("send-usage", {"to": "alpha", "compressed": "zip"}, 'true or false, and not "zip"'),
        ("correct-usage", {"account": "bakery", "factor": "1e3"}, 'such as 1.1 or 0. "1e3" is not'),
        ("correct-usage", {"account": "bakery", "factor": "1", "period": "0"}, 'from 1 to 48. "0" is not'),
        (
            "correct-usage",
            {"account": "shuttered", "factor": "1", "day": "2025-02-26", "until": "2025-02-28"},
            "not active from Wed 2025-02-26 to Fri 2025-02-28",
        ),
    ],
)
def test_a_refusal_quotes_what_was_asked(act, arguments, words):
    [reason] = with_only("bakery", "shuttered").act(act, **arguments).step.reasons
    assert_says(reason.text, words)


def dead_half_hours(story, day):
    [sent] = story.act("send-usage", to="alpha", day=f"2025-{day}").messages
    return [number for number, row in enumerate(rows(sent.body), 1) if not Decimal(row["active_kwh"])]


@pytest.mark.parametrize(
    ("off", "on", "day", "dead"),
    [
        ("03-04 23:00", "03-05 01:00", "03-04", [47, 48]),
        ("03-04 23:00", "03-05 01:00", "03-05", [1, 2]),
        ("03-04 23:00", "03-05 01:00:01", "03-05", [1, 2, 3]),
        ("03-04 23:00", "03-05 00:00:01", "03-05", []),
        ("03-04 23:00", "03-05 00:00:02", "03-05", [1]),
        ("03-04 23:00", "03-05 01:00", "03-03", []),
        ("03-04 23:00", "03-05 01:00", "03-06", []),
        ("03-04 00:00", "03-06 12:00", "03-05", list(range(1, 49))),
    ],
)
def test_the_half_hours_of_a_disconnection_read_zero(off, on, day, dead):
    story = with_only("bakery").act("disconnect", account="bakery", date=f"2025-{off}")
    story.advance(on).act("reconnect", account="bakery").advance("03-07")
    assert dead_half_hours(story, day) == dead


def test_a_closure_ends_the_days_usage_and_a_standing_disconnection_has_none():
    story = with_only("bakery").act("close-account", account="bakery", date="2025-03-04 23:30")
    assert dead_half_hours(story.advance("03-05"), "03-04") == [48]
    assert dead_half_hours(with_only("seasonal"), "03-02") == list(range(1, 49))


def test_an_account_has_no_days_after_it_has_closed():
    story = (
        with_only("bakery").act("close-account", account="bakery", date="2025-03-04 12:00").advance("03-07")
    )
    [sent] = story.act("send-usage", to="alpha", day="2025-03-03", until="2025-03-06").messages
    assert days_of(rows(sent.body)) == ["2025-03-03", "2025-03-04"]


def test_usage_goes_by_each_days_meter_option_and_supplier():
    story = with_only("condo").ask(ALPHA, "Meter Option Change", "condo", MeterOption="SRLP").advance("03-04")
    story.act("transfer", account="condo", to="beta", date="2025-03-05").advance("03-06")
    story.act("correct-usage", account="condo", factor="1", day="2025-03-03", until="2025-03-05")
    assert [(sent.to, sent.type, days_of(rows(sent.body))) for sent in story.messages[:3]] == [
        (ALPHA, "Adjusted Usage Data", ["2025-03-03"]),
        (ALPHA, "Adjusted SRLP Usage Data", ["2025-03-04"]),
        (BETA, "Adjusted SRLP Usage Data", ["2025-03-05"]),
    ]
