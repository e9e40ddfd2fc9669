"""Usage, history and readings: who gets which days, and when."""

from datetime import datetime
from decimal import Decimal

import pytest
from lxml import etree

from ebtsim import Market, Refused
from ebtsim.market import Backlog, Core
from ebtsim.market.data import usage
from ebtsim.marketfile import load_definition, market_document
from tests.support.data_files import rows, unpacked
from tests.support.data_markets import (
    ALPHA,
    BETA,
    EMC,
    FLEX,
    PEAK,
    PLANT,
    REFINERY,
    days_of,
    files,
    history,
    market_file,
    send,
    standard,
)


def kwh(found, column="active_kwh"):
    return [Decimal(row[column]) for row in found]


def test_periodic_files_are_off_unless_asked_for():
    assert Market.load("standard").advance("2026-03-03") == []


def test_each_party_gets_its_own_meters():
    only = ("flat", "bakery", "plant", "refinery", "clinic", "cottage", "coldstore", "shuttered", "fitout")
    sent = standard(only, schedules={"usage": "day", "srlp-usage": "day"}).advance("2025-03-04 06:00")
    assert [
        (file.type, file.to, sorted({row["meter_id"][-2:] for row in rows(file.body)})) for file in sent
    ] == [
        ("Usage Data", ALPHA, ["02"]),
        ("Usage Data", BETA, ["17"]),
        ("Usage Data", PEAK, ["17"]),
        ("Usage Data", PLANT, ["07"]),
        ("Usage Data", REFINERY, ["08"]),
        ("SRLP Usage Data", ALPHA, ["01"]),
    ]
    assert [len(rows(file.body)) for file in sent] == [48] * 6


@pytest.mark.parametrize(
    ("schedule", "until", "expected"),
    [
        ("day", "03-05", [("03-04 06:00", "03-03", "03-03"), ("03-05 06:00", "03-04", "03-04")]),
        ("business-day", "03-10", [("03-07 06:00", "03-06", "03-06"), ("03-10 06:00", "03-07", "03-09")]),
        ("month", "05-01", [("04-01 06:00", "03-03", "03-31"), ("05-01 06:00", "04-01", "04-30")]),
        (
            {"every": "month", "day": 5, "at": "9:30"},
            "04-05",
            [("03-05 09:30", "03-03", "03-04"), ("04-05 09:30", "03-05", "04-04")],
        ),
    ],
)
def test_a_file_covers_the_days_since_the_one_before(schedule, until, expected):
    sent = standard(["bakery"], schedules={"usage": schedule}).advance(f"2025-{until} 12:00")[-2:]
    covered = [(file, days_of(rows(file.body))) for file in sent]
    assert [(f"{file.at:%m-%d %H:%M}", days[0][5:], days[-1][5:]) for file, days in covered] == expected


def test_zipped_and_plain_hold_the_same_file():
    (zipped,), (plain,) = (
        standard(compressed=on).act("send-usage", by="MSSL", to="beta") for on in (True, False)
    )
    assert ("<Compressed>Y<" in zipped.body, "<Compressed>N<" in plain.body) == (True, True)
    assert unpacked(zipped.body) in plain.body
    assert standard().act("send-usage", by="MSSL", to="beta", compressed=False)[0].body == plain.body


def test_the_seed_changes_the_readings():
    assert len({standard(seed=seed).act("send-usage", by="MSSL", to="alpha")[0].body for seed in (1, 2)}) == 2


def test_a_long_file_is_split_between_meters(monkeypatch):
    monkeypatch.setattr(usage, "METER_DAYS_IN_A_FILE", 2)
    sent = standard(["bakery", "cafe", "gym"]).act("send-usage", by="MSSL", to="alpha")
    assert [len(rows(file.body)) for file in sent] == [96, 48]


def test_the_emc_gets_each_buyers_energy_with_losses():
    market = standard(["bakery", "flat", "laundry", "plant"])

    def adjusted(to, act="send-usage"):
        return sum(kwh(rows(market.act(act, by="MSSL", to=to)[0].body), "adjusted_active_kwh"))

    settled = rows(market.act("send-usage", by="MSSL", to="emc")[0].body)
    weq = [row for row in settled if row["quantity_type"] == "WEQ"]
    assert {
        account: 1000 * sum(kwh((row for row in weq if row["settlement_account"] == account), "energy_mwh"))
        for account in {row["settlement_account"] for row in settled}
    } == {
        ALPHA: adjusted("alpha") + adjusted("alpha", "send-srlp-usage"),
        "MSSL": adjusted("beta"),
        PLANT: adjusted("plant"),
    }


def test_a_half_hour_that_is_partly_disconnected_reads_zero():
    market = standard(["bakery"])
    market.act("disconnect", by="MSSL", account="bakery", date="2025-03-04 09:00")
    market.advance("2025-03-04 10:10")
    market.act("reconnect", by="MSSL", account="bakery")
    market.advance("2025-03-05")
    found = rows(market.act("send-usage", by="MSSL", to="alpha")[0].body)
    assert [row["start"] for row in found if not Decimal(row["active_kwh"])] == ["09:00", "09:30", "10:00"]


def test_a_correction_reaches_the_supplier_the_aggregator_and_the_emc():
    market = standard(["mill", "bakery", "laundry"])
    before = kwh(rows(market.act("send-usage", by="MSSL", to="flex")[0].body))
    sent = market.act("correct-usage", by="MSSL", account="mill", factor=2, period=3)
    assert [(file.to, file.type) for file in sent] == [
        (ALPHA, "Adjusted Usage Data"),
        (FLEX, "MDA Adjusted Usage Data"),
        (EMC, "Adjusted Usage Data"),
    ]
    assert kwh(rows(sent[0].body)) == kwh(rows(sent[1].body)) == [*before[:2], before[2] * 2, *before[3:]]
    assert kwh(rows(history(market, ALPHA, "mill", "20250302").body)) == kwh(rows(sent[0].body))
    assert f'"Affected SA/MNN"\r\n"{ALPHA}","02-MAR-2025"\r\n"ADJUSTMENT SUMMARY END"' in unpacked(
        sent[2].body
    )
    whole = rows(market.act("send-usage", by="MSSL", to="emc")[0].body)
    assert rows(sent[2].body) == [row for row in whole if row["settlement_account"] == ALPHA]


def test_an_srlp_correction_has_its_own_type():
    sent = standard().act(
        "correct-usage", by="MSSL", account="flat", factor=0, day="2025-02-27", until="2025-02-28"
    )
    assert (sent[0].type, kwh(rows(sent[0].body))) == ("Adjusted SRLP Usage Data", [0] * 96)


def test_a_supplier_gets_only_its_own_days_of_history():
    market = standard()
    market.act("transfer", by="MSSL", account="bakery", to="beta", date="2025-03-05")
    market.advance("2025-03-07 12:00")
    sent = history(market, BETA, "bakery")
    assert days_of(rows(sent.body)) == ["2025-03-05", "2025-03-06"]
    root = etree.fromstring(sent.body)
    assert [
        root.findtext(name) for name in ("ConsumerName", "PremisesAddress/Postcode", "NextInvoiceDate")
    ] == [*("Crust & Crumb Bakery", "238801", "20250401000000")]


@pytest.mark.parametrize(
    ("first", "last", "days"),
    [
        ("10000101", "20220102", ["2022-01-01", "2022-01-02"]),
        ("20250302", "89991231", ["2025-03-02"]),
        ("20250302", "20250301", []),
    ],
)
def test_history_holds_only_days_that_have_readings(first, last, days):
    sent = history(standard(), PLANT, "plant", first, last, IntendedRecipient=BETA)
    assert (sent.to, days_of(rows(sent.body))) == (BETA, days)


@pytest.mark.parametrize(
    ("now", "next_invoice"), [("03-03 10:00", "0304"), ("03-04 05:00", "0304"), ("03-04 06:00", "0305")]
)
def test_history_gives_the_next_scheduled_invoice(now, next_invoice):
    market = standard(["bakery"], schedules={"invoices": "day"})
    market.advance(f"2025-{now}")
    assert f"<NextInvoiceDate>2025{next_invoice}060000<" in history(market, ALPHA, "bakery", "20250302").body


@pytest.mark.parametrize(("by", "to", "count"), [("DRA", PEAK, 1), ("consumer", PEAK, 3), ("EMC", EMC, 3)])
def test_history_is_asked_for_off_the_bus_in_demand_response(by, to, count):
    market = standard()
    market.act("transfer-facility", by="EMC", facility="FLEX-1", to="peak", date="2025-03-04")
    market.advance("2025-03-05")
    (sent,) = market.act("request-history", by=by, account="mill", day="2025-03-02", until="2025-03-04")
    assert (sent.to, sent.type, len(days_of(rows(sent.body)))) == (to, "History Data", count)


def test_history_may_bear_an_id_of_the_mssls():
    assert history(standard(), ALPHA, "bakery", "20250302").transaction_id.startswith(ALPHA)
    assert (
        history(standard(readings={"history-id": "mssl"}), ALPHA, "bakery", "20250302").transaction_id
        == "00000001"
    )


def special_read(market, until):
    send(market, ALPHA, "Special Read", "flat")
    (reading,) = files(market.advance(until), "Reading Data")
    return rows(reading.body)[0]


def test_two_special_reads_differ_by_the_usage_between_them():
    market = standard(["flat"])
    first, second = special_read(market, "2025-03-06 12:00"), special_read(market, "2025-03-07")
    assert (first["read_at"], first["remarks"]) == ("2025-03-04T00:00:01+08:00", "Success")
    (between,) = market.act("send-srlp-usage", by="MSSL", to="alpha", day="2025-03-04", until="2025-03-06")
    assert Decimal(second["reading"]) - Decimal(first["reading"]) == sum(kwh(rows(between.body)))


def test_only_the_next_read_fails():
    market = standard(["flat"])
    market.act("fail-read", by="MSSL", account="flat", reason="Dog <loose>")
    failed, read = special_read(market, "2025-03-04"), special_read(market, "2025-03-05")
    assert (failed["remarks"], failed["reason_of_failure"], failed["reading"]) == (
        "Failure",
        "Dog <loose>",
        "",
    )
    assert (read["remarks"], read["reason_of_failure"]) == ("Success", "")
    market.act("fail-read", by="MSSL", account="flat")
    sent = [market.act("send-srlp-usage", by="MSSL", to="alpha")[0] for _ in range(2)]
    assert [rows(file.body)[0]["read_type"] for file in sent] == ["E", "A"]


@pytest.mark.parametrize(
    ("act", "arguments", "why"),
    [
        ("close-account", {}, "The account is closed"),
        ("transfer", {"to": "beta"}, "The account has another supplier"),
    ],
)
def test_a_read_fails_when_the_account_has_gone(act, arguments, why):
    market = standard(["flat"])
    market.act(act, by="MSSL", account="flat", date="2025-03-04 00:00", **arguments)
    assert special_read(market, "2025-03-04")["reason_of_failure"] == why


def test_a_party_past_its_backlog_misses_usage_and_is_invoiced_later():
    written = market_file(
        ["bakery", "laundry"], schedules={"usage": "day", "emc-usage": "day", "invoices": "day"}
    )
    core, _ = Core.open(load_definition(*market_document(written)))

    def day(number, over_limit):
        for party in (ALPHA, EMC):
            core.apply(Backlog(party, over_limit))
        steps = list(core.advance(datetime.fromisoformat(f"2025-03-0{number}T07:00+08:00")))
        return [sent for step in steps for sent in step.messages], [
            note for step in steps for note in step.notes
        ]

    sent, notes = day(4, over_limit=True)
    assert [file.to for file in sent] == [BETA, BETA]
    assert [(note.party, "skipped" in note.text) for note in notes] == [
        (ALPHA, True),
        (EMC, True),
        (ALPHA, True),
    ]
    sent, _ = day(5, over_limit=False)
    assert [days_of(rows(file.body)) for file in files(sent, "Usage Data")] == [["2025-03-04"]] * 3
    assert [rows(file.body)[0]["start_date"] for file in files(sent, "Invoice Data")] == [
        "2025-03-01",
        "2025-03-04",
    ]


@pytest.mark.parametrize(
    ("act", "arguments", "why"),
    [
        ("send-usage", {"to": "mssl"}, "must be a retailer"),
        ("send-usage", {"to": "nobody"}, '"nobody" is none'),
        ("send-usage", {"to": "gamma"}, "had no AMI meter"),
        ("send-srlp-usage", {"to": "emc"}, "Only a retailer gets SRLP"),
        ("send-srlp-usage", {"to": "gamma"}, "had no SRLP meter"),
        ("send-usage", {"to": "alpha", "day": "2025-03-03"}, "from Sat 2022-01-01 to Sun 2025-03-02"),
        ("send-usage", {"to": "alpha", "day": "2021-12-31"}, "from Sat 2022-01-01 to Sun 2025-03-02"),
        ("send-usage", {"to": "alpha", "day": "soon"}, "is not a date"),
        ("send-usage", {"to": "alpha", "until": "2025-03-01"}, "is before the first day, Sun 2025-03-02"),
        ("send-usage", {"to": "alpha", "day": "2024-11-30", "until": "2025-03-02"}, "93 days"),
        ("send-usage", {"to": "alpha", "compressed": "zip"}, "true or false"),
        ("send-invoice", {"to": "emc"}, "no account to invoice"),
        ("correct-usage", {"account": "bakery", "factor": "-1"}, "factor is"),
        ("correct-usage", {"account": "bakery", "factor": "1", "period": "49"}, "period is"),
        ("correct-usage", {"account": "shuttered", "factor": "1"}, "was not active"),
        ("correct-usage", {"account": "9309999999", "factor": "1"}, "account-exists"),
        ("fail-read", {"account": "bakery"}, "has an AMI meter"),
        ("fail-read", {"account": "flat", "reason": "x" * 101}, "may have 100"),
        ("request-history", {"account": "bakery"}, "has no aggregator"),
    ],
)
def test_an_act_that_cannot_be_done_says_why(act, arguments, why):
    with pytest.raises(Refused, match=why):
        standard().act(act, by="DRA" if act == "request-history" else "MSSL", **arguments)


def test_a_correction_cannot_outgrow_the_layout():
    market = standard(["plant"])
    for _ in range(2):
        market.act("correct-usage", by="MSSL", account="plant", factor=999)
    with pytest.raises(Refused, match="more digits"):
        market.act("correct-usage", by="MSSL", account="plant", factor=999)


def test_vesting_data_is_passed_on_unopened():
    (sent,) = standard().act("send-vesting", by="MSSL", data="<a>]]></a>", compressed=False)
    assert (sent.to, unpacked(sent.body), "<ContentFormat>XML<" in sent.body) == (EMC, "<a>]]></a>", True)


def test_a_market_without_an_emc_sends_it_nothing():
    written = market_file(["bakery"], schedules={"emc-usage": "day"})
    written |= {"participants": [entry for entry in written["participants"] if entry["type"] != "EMC"]}
    market = Market.load(written | {"load_facilities": []})
    assert market.advance("2025-03-05") == []
    assert [file.to for file in market.act("correct-usage", by="MSSL", account="bakery", factor=1)] == [ALPHA]
    with pytest.raises(Refused, match="has no EMC"):
        market.act("send-vesting", by="MSSL", data="x")
