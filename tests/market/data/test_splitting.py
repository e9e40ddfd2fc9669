"""Files are split to fit `max_message_bytes`, and the parts together hold what one file would."""

from collections import Counter
from decimal import Decimal

import pytest

from ebtsim import InputError, Market
from tests.support.data_files import rows
from tests.support.data_markets import ALPHA, invoice, market_file, send, standard

LIMIT = 10_000
MONTH = {"day": "2025-02-01", "until": "2025-02-28"}


def crowd(size, **data):
    population = {"size": size, "suppliers": {"beta": 1}, "ami_homes": 1}
    return Market.load(market_file(["cafe", "flat", "plant"], **data) | {"population": population})


def check_sizes(parts, limit=LIMIT):
    assert len(parts) > 1
    assert max(len(part.body.encode()) for part in parts) <= limit
    assert len({part.transaction_id for part in parts}) == len(parts)


def all_rows(messages):
    """Reading a part checks that each of its days is whole."""
    return Counter((sent.type, *row.values()) for sent in messages for row in rows(sent.body))


@pytest.mark.parametrize("compressed", [True, False])
@pytest.mark.parametrize(
    ("act", "arguments"),
    [
        ("send-usage", {"to": "beta"}),
        ("send-usage", {"to": "plant"} | MONTH),
        ("send-usage", {"to": "emc", "day": "2025-02-18", "until": "2025-02-28"}),
        ("send-srlp-usage", {"to": "alpha", "accounts": "flat", "day": "2024-11-01", "until": "2025-02-28"}),
        ("correct-usage", {"account": "plant", "factor": "0.9"} | MONTH),
    ],
)
def test_usage_is_split_between_whole_days(act, arguments, compressed):
    whole, parts = (
        crowd(40, compressed=compressed, **data).act(act, by="MSSL", **arguments)
        for data in ({}, {"max_message_bytes": LIMIT})
    )
    check_sizes(parts)
    assert len(parts) > len(whole)
    assert all_rows(parts) == all_rows(whole)


@pytest.mark.parametrize("compressed", [True, False])
def test_a_usage_file_is_sent_only_when_it_is_nearly_full(compressed):
    parts = crowd(700, max_message_bytes=100_000).act(
        "send-usage", by="MSSL", to="beta", compressed=compressed
    )
    check_sizes(parts, 100_000)
    assert min(len(part.body) for part in parts[:-1]) > 97_000


@pytest.mark.parametrize(("compressed", "size"), [(True, 150), (False, 12)])
def test_an_invoice_is_split_into_invoices_that_follow_one_another(compressed, size):
    sent = []
    for data in ({}, {"max_message_bytes": LIMIT}):
        market = crowd(size, compressed=compressed, **data)
        for number in range(1, 4):
            market.act("correct-usage", by="MSSL", account=f"935000000{number}", factor=2, day="2025-02-28")
        sent.append(market.act("send-invoice", by="MSSL", to="beta"))
        assert len(rows(market.act("send-invoice", by="MSSL", to="beta")[0].body)) == 1  # only its GST
    whole, parts = sent
    check_sizes(parts)

    def lines(messages):
        found = (row for message in messages for row in rows(message.body) if row["charge"] != "GST")
        return [(row["account"], row["description"], row["total"]) for row in found]

    assert lines(parts) == lines(whole)
    invoices = [invoice(part) for part in parts]
    assert [int(found.findtext("InvoiceNumber")) for found in invoices] == list(range(1, len(parts) + 1))
    assert [Decimal(found.findtext("BalanceBF")) for found in invoices[1:]] == [
        Decimal(found.findtext("OverallAmountPayable")) for found in invoices[:-1]
    ]


def mill_with_meters(count, **data):
    written = market_file(["mill"], **data)
    others = {"other_meter_ids": [f"X{number}" for number in range(1, count)], "name": "&" * 100}
    return Market.load(written | {"consumers": [written["consumers"][0] | others]})


def test_a_day_of_an_account_with_many_meters_is_split_between_the_meters():
    whole, parts = (
        mill_with_meters(12, compressed=False, **data).act("send-usage", by="MSSL", to="alpha")
        for data in ({}, {"max_message_bytes": LIMIT})
    )
    check_sizes(parts)
    assert all_rows(parts) == all_rows(whole)


@pytest.mark.parametrize("compressed", [True, False])
def test_history_is_split_and_its_first_part_bears_the_id_of_the_request(compressed):
    asked = {"TransactionId": f"{ALPHA}:000001", "PeriodFrom": "20250201", "PeriodTo": "20250228"}
    usual, small = (
        mill_with_meters(3, compressed=compressed, **data) for data in ({}, {"max_message_bytes": LIMIT})
    )
    whole, parts = (send(market, ALPHA, "Consumer History", "mill", **asked) for market in (usual, small))
    by_the_act = small.act("request-history", by="DRA", account="mill", **MONTH)

    check_sizes(parts)
    check_sizes(by_the_act)
    assert all_rows(parts) == all_rows(by_the_act) == all_rows(whole)
    assert all_rows(whole).total() == 3 * 28 * 48
    assert parts[0].transaction_id == asked["TransactionId"]
    assert all(len(small.transaction(part.transaction_id).awaited) == 1 for part in parts)


def test_by_default_a_file_fits_a_frame_of_rabbitmq_4():
    check_sizes(crowd(2600).act("send-usage", by="MSSL", to="beta", compressed=False), 4 * 2**20 - 10_000)


def test_a_limit_that_no_day_could_fit_is_refused():
    with pytest.raises(InputError, match=r"max_message_bytes.*10000"):
        standard(max_message_bytes=4)
