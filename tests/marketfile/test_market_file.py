import codecs
from collections import Counter
from datetime import date, datetime

import openpyxl
import pytest

from ebtsim import InputError, Market
from ebtsim.marketfile import load_definition, market_document
from tests.support.market import ALPHA, BETA, EBS, EMC, FLEX, MSSL, request, rules

HEAD = f"""\
clock: 2025-03-03
participants:
  - {{id: {MSSL}, type: MSSL}}
  - {{id: {EBS}, type: EBS}}
  - {{id: {EMC}, type: EMC}}
  - {{id: {ALPHA}, type: MPR, alias: alpha}}
  - {{id: {BETA}, type: NMPR, alias: beta}}
  - {{id: {FLEX}, type: DRA, alias: flex}}
load_facilities: [{{name: F1, dra: flex}}]
"""
SHOP = "account: 9301000001, name: no, postcode: 018956, supplier: alpha"
CSV = "account,name,postcode,supplier,residential,meter,read_day\n9301000001,Café Flat,018956,alpha,true,SRLP,15\n"


@pytest.fixture
def write(tmp_path):
    def write(text):
        (tmp_path / "market.yaml").write_text(HEAD + text, encoding="utf-8")
        return tmp_path / "market.yaml"

    return write


def test_text_stays_text_and_the_rest_has_defaults(write):
    market = Market.load(
        write(
            f"consumers: [{{{SHOP}}}, {{account: 9301000002, name: 17:30, postcode: 010203, "
            f"supplier: {EMC}, load_facility: F1}}]"
        )
    )
    shop, plant = market.consumer("9301000001"), market.consumer("9301000002")
    assert market.now.isoformat() == "2025-03-03T10:00:00+08:00"
    assert (shop.name, shop.postcode, shop.supplier, shop.ebs_account) == (
        "no",
        "018956",
        ALPHA,
        "9301000001",
    )
    assert (shop.residential, shop.meter, shop.billing, shop.status, shop.electricity) == (
        False,
        "AMI",
        "RCB",
        "active",
        "connected",
    )
    assert (shop.dra, shop.read_day, shop.correspondence) == (None, None, shop.premises)
    assert shop.premises.street_name
    assert (plant.name, plant.postcode, plant.billing, plant.dra) == ("17:30", "010203", "SB", FLEX)


def test_a_dict_may_hold_python_values():
    market = Market.load(
        {
            "clock": datetime(2025, 3, 3, 17, 30),
            "readings": {"cancel-window": 2, "pending-after-new-date": True},
            "calendar": {"holidays": [date(2025, 3, 4)]},
            "participants": [{"id": 9300000001, "type": "mpr"}],
            "consumers": [
                {
                    "account": 9301000001,
                    "name": "A",
                    "postcode": "018956",
                    "supplier": 9300000001,
                    "residential": True,
                }
            ],
        }
    )
    assert (market.now.hour, market.consumer("9301000001").residential) == (17, True)


def test_the_calendar_and_readings_take_effect(write):
    market = Market.load(
        write(
            f"calendar: {{holidays: [2025-03-04]}}\nreadings: {{error-count: first}}\nconsumers: [{{{SHOP}}}]"
        )
    )
    assert rules(
        market.receive(
            BETA,
            "Consumer Transfer",
            request(market.consumer("9301000001"), BETA, ActionDate="20250304000000"),
        )
    ) == ["transfer-lead-ami"]
    assert rules(
        market.receive(
            BETA,
            "Consumer Transfer",
            request(
                market.consumer("9301000001"),
                BETA,
                TransactionId=f"{BETA}:000002",
                ActionDate="20250304000000",
                Postcode="1",
            ),
        )
    ) == ["postcode-matches"]


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("clock: 2025-03-04", 10, "clock"),
        ("consumer: []", 10, 'Did you mean "consumers"?'),
        ("calendar:\n  holidays: [2025-02-30]", 11, "2025-02-30"),
        ("calendar:\n  holidays: [2025-03-04]\n  working_days: [2025-03-04]", 12, "also listed as a holiday"),
        ("readings:\n  srlp-led: after", 11, 'Did you mean "srlp-lead"?'),
        (f"consumers:\n- {{{SHOP}, metre: AMI}}", 11, 'Did you mean "meter"?'),
        (f"consumers:\n- {{{SHOP}, meter: SLRP}}", 11, "SRLP"),
        (f"consumers:\n- {{{SHOP}}}\n- {{{SHOP}}}", 12, "two consumers have the account"),
        (f"consumers:\n- {{{SHOP.replace('alpha', 'alpah')}}}", 11, 'Did you mean "alpha"?'),
        (f"consumers:\n- {{{SHOP.replace('alpha', 'flex')}}}", 11, "is of the type DRA"),
        (f"consumers:\n- {{{SHOP.replace('018956', '18956')}}}", 11, "six digits"),
        (f"consumers:\n- {{{SHOP}, load_facility: F2}}", 11, "no load facility"),
        (f"consumers:\n- {{{SHOP}, load_facility: F1, dra: {EMC}}}", 11, "belongs to"),
        ("population: {size: 5, suppliers: {alpha: 0.7, beta: 0.4}}", 10, "add up to 1.1"),
        ("population: {size: 5000001}", 10, "5000000"),
    ],
)
def test_a_mistake_is_named_with_its_line(write, text, line, words):
    with pytest.raises(InputError) as refusal:
        Market.load(write(text))
    assert f"market.yaml:{line}:" in str(refusal.value)
    assert words in str(refusal.value)


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("standrd", 'Did you mean "standard"?'),
        ("absent/market.yaml", "market.yaml"),
        (
            {"participants": [{"id": MSSL, "type": "MSSL"}, {"id": EBS, "type": "MSSL"}]},
            "two participants have the type",
        ),
        ({"participants": [], "population": {"size": 1}}, "list a participant of that type"),
        ({"participants": [], "clock": "1999-01-01"}, "between 2001 and 2070"),
        (
            {
                "participants": [{"id": EMC, "type": "EMC"}],
                "load_facilities": [{"name": "F", "dra": EMC}] * 2,
            },
            "two load facilities",
        ),
    ],
)
def test_a_market_that_cannot_be_used(source, words):
    with pytest.raises(InputError) as refusal:
        Market.load(source)
    assert words in str(refusal.value)


@pytest.mark.parametrize(
    "content",
    [
        CSV.encode(),
        codecs.BOM_UTF8 + CSV.replace("\n", "\r\n").encode(),
        CSV.replace(",", "\t").encode("utf-16"),
        CSV.replace(",", ";").encode("cp1252"),
        CSV.replace("9301000001", "9301000001.0")
        .replace("018956", "18956.0")
        .replace("15\n", "15.0\n")
        .encode(),
        (
            "Our customers\n\n" + CSV.replace("018956", "18956").replace("true,SRLP", "Yes,srlp") + ",,,,,,\n"
        ).encode(),
        CSV.replace("account,name,postcode", "Account Number,NAME,Postal Code")
        .replace("day\n", "day,Notes\n")
        .replace("15\n", "15,x\n")
        .encode(),
    ],
)
def test_consumers_come_from_a_csv_as_people_save_it(write, tmp_path, content):
    (tmp_path / "consumers.csv").write_bytes(content)
    flat = Market.load(write("consumers: consumers.csv")).consumer("9301000001")
    assert (flat.name, flat.postcode, flat.residential, flat.meter, flat.read_day) == (
        "Café Flat",
        "018956",
        True,
        "SRLP",
        15,
    )


def test_consumers_come_from_a_workbook(write, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Account", "Name", "Postcode", "Supplier", "Residential", "Premises street name"])
    book.active.append([9301000001, "Flat", 18956, 9300000001, True, "Bay Road"])
    book.save(tmp_path / "consumers.xlsx")
    flat = Market.load(write("consumers: consumers.xlsx")).consumer("9301000001")
    assert (flat.postcode, flat.supplier, flat.residential, flat.premises.street_name) == (
        "018956",
        ALPHA,
        True,
        "Bay Road",
    )


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("9301000001", "9.301E+09", "consumers.csv:2: account: .* A spreadsheet has rounded it"),
        ("Café Flat", "", "consumers.csv:2: name: a value is needed"),
        ("alpha", "alpah", 'consumers.csv:2: .* Did you mean "alpha"'),
        ("residential", "residental", 'consumers.csv:1: .* Did you mean "residential"'),
    ],
)
def test_a_mistake_in_a_csv_is_named_with_its_line(write, tmp_path, old, new, words):
    (tmp_path / "consumers.csv").write_text(CSV.replace(old, new), encoding="utf-8")
    with pytest.raises(InputError, match=words):
        Market.load(write("consumers: consumers.csv"))


def test_a_market_with_no_folder_cannot_name_a_file(write):
    document, _ = market_document(write("consumers: consumers.csv"))
    with pytest.raises(InputError, match="cannot name a file"):
        load_definition(document, None)


def test_a_population_is_shared_out_and_can_be_transferred(write):
    market = Market.load(write("population: {size: 2000, seed: 7, suppliers: {alpha: 0.3}}"))
    consumers = [market.consumer(f"935{number:07}") for number in range(1, 2001)]
    suppliers = Counter(consumer.supplier for consumer in consumers)
    assert set(suppliers) == {ALPHA, EBS}
    assert 520 < suppliers[ALPHA] < 680  # 600, give or take four standard deviations
    assert {consumer.profile for consumer in consumers} == {"home", "shop", "plant"}
    regulated = next(consumer for consumer in consumers if consumer.supplier == EBS)
    type = "Non Market to Market Consumer Transfer"
    out = market.receive(BETA, type, request(regulated, BETA, type, ActionDate="20250410000000"))
    assert rules(out) == []
    for absent in ("9350000000", "9350002001", "935000000x"):
        with pytest.raises(KeyError):
            market.consumer(absent)
