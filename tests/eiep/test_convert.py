import csv
import io
import json
from decimal import Decimal

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from ebtsim import eiep
from ebtsim.eiep.values import icp_checksum
from ebtsim.files import InputError
from tests.support.eiep_files import EXAMPLES, edited, example, found, saved
from tests.support.parts import sample

PROPERTY = settings(derandomize=True, max_examples=40, deadline=None, suppress_health_check=list(HealthCheck))


def words(most):
    return st.text("AZaz09-~", min_size=1, max_size=most)


def maybe(values):
    return st.just("") | values


def one(*codes):
    return st.sampled_from(codes)


def some(values):
    return st.lists(values, max_size=3, unique=True).map(" ".join)


def row(*fields):
    return st.tuples(*(st.just(field) if isinstance(field, str) else field for field in fields)).map(list)


PROSE = st.text(" a,;\"'\\\n\r\t{}ā陈😀", max_size=12).map(lambda text: f"{text}x{text}")
RATES = st.from_regex(r"-?[0-9]{1,6}(\.[0-9]{1,6})?", fullmatch=True)
HOURS = st.integers(0, 24).map(str)
DAYS = st.dates().map(lambda day: f"{day.day:02}/{day.month:02}/{day.year:04}")
ICPS = st.integers(0, 10**10 - 1).map(lambda n: f"{n:010}KN{icp_checksum(f'{n:010}KN')}")


@st.composite
def eiep8_rows(draw):
    premise = row("DET", "P", ICPS, words(12), DAYS, maybe(HOURS), maybe(HOURS), maybe(HOURS))
    fixed = row("DET", one("F", ""), ICPS, maybe(words(12)), maybe(DAYS), maybe(HOURS))
    register = row(
        "DET", one("R", ""), ICPS, maybe(words(12)), HOURS, words(4), HOURS, maybe(words(12)), DAYS
    )
    details = draw(st.lists(premise | fixed | register, min_size=1, max_size=6))
    header = row("HDR", "STCHG", words(4), words(4), DAYS, "08:45:10", one("", "007", "7"), str(len(details)))
    return [draw(header), *details]


@st.composite
def eiep12_rows(draw):
    details = []
    for n in range(draw(st.integers(1, 5))):
        charge = row("DET", "KEAN", DAYS, "", words(7), "V", one("I", "X"), maybe(words(6)), maybe(HOURS))
        details.append(draw(charge) + draw(row(f"C{n}", words(25), RATES, one("ICP", "GXP"))))
    header = row("HDR", "PRICE", one("11", "11.0"), words(20), "KEAN", DAYS, "09:05:00", words(15))
    return [[*draw(header), str(len(details))], *details]


@st.composite
def eiep14a_rows(draw):
    def count():
        return range(draw(st.integers(1, 2)))

    days, attributes = maybe(st.dates().map(str)), some(one("A0", "A1"))
    rows = []
    for _ in count():
        rows.append(row("RETAILER", maybe(words(4)), maybe(words(4)), PROSE))
        for n in range(2):
            rows.append(row("ATTRIBUTE", f"A{n}", "URL", days, maybe(RATES), maybe(PROSE), maybe(PROSE)))
        times = one("1", "2"), "07:00", "24:00", some(one("MON", "sat")), some(one("JAN", "FEB", "dec"))
        rows += [row("SCHEDULE", "S", *times), row("TARIFFREGION", "R", maybe(PROSE))]
        rows += [row("NETWORK", words(4), *[some(words(9))] * 3) for _ in count()[1:]]
        registers = some(one("UN-24", "CN-0", "N-08"))
        rows += [
            row("TARIFFTYPE", f"T{n}", PROSE, "V", "kWh", "X", registers, one("", "S"), attributes)
            for n in (0, 1)
        ]
        for _ in count():
            rows.append(row("CUSTOMER", maybe(PROSE), attributes))
            for _ in count():
                rows.append(row("PLAN", f"P{len(rows)}", PROSE, days, "", days, one("Y", "N"), attributes))
                rows += [
                    row("TARIFF", maybe(words(50)), one("", "R"), f"T{n}", RATES, attributes) for n in count()
                ]
    header = example("eiep14a.csv").splitlines()[0].replace(",27,", f",{len(rows) + 1},").split(",")
    return [header, *map(draw, rows)]


@pytest.mark.parametrize("files", [eiep8_rows(), eiep12_rows(), eiep14a_rows()], ids=["8", "12", "14A"])
@PROPERTY
@given(data=st.data())
def test_a_round_trip_either_way_changes_nothing(tmp_path_factory, files, data):
    folder, original = tmp_path_factory.getbasetemp(), io.StringIO()
    csv.writer(original).writerows(data.draw(files))
    as_json = eiep.convert(saved(folder, original.getvalue()), "json")
    as_csv = eiep.convert(saved(folder, as_json.text), "csv")
    assert (as_json.report.errors, as_csv.report.errors) == ([], [])
    assert as_csv.text == original.getvalue()
    assert eiep.convert(saved(folder, as_csv.text), "json").text == as_json.text


def test_the_authoritys_csv_converts_to_its_json():
    theirs = sample("nz-eiep14a/example2.json").read_text(encoding="utf-8")
    for key in ("Plan", "TariffRegion", "TariffType"):
        theirs = theirs.replace(f'"{key}"', f'"{key}Id"')
    expected = json.loads(theirs, parse_float=Decimal)
    del expected["ExtractDateTime"]  # their CSV leaves it empty
    ours = eiep.convert(sample("nz-eiep14a/example2.csv"), "json").text
    assert json.loads(ours, parse_float=Decimal) == expected


def test_the_two_example_forms_are_one_file():
    assert eiep.convert(EXAMPLES / "eiep14a.json", "csv").text == example("eiep14a.csv").replace("\n", "\r\n")


def test_rates_are_json_numbers_with_their_own_digits(tmp_path):
    details = json.loads(eiep.convert(EXAMPLES / "eiep12.csv", "json").text, parse_float=Decimal)["Details"]
    assert [detail["Price"].as_tuple() for detail in details[1:3]] == [
        (0, (9, 0, 0, 0), -4),
        (0, (1, 0, 8, 4, 2, 0), -6),
    ]
    tiny = saved(tmp_path, edited(example("eiep14a.json"), "0.2870", "2.50e-04"))
    assert ",DAY,0.000250,\r\n" in eiep.convert(tiny, "csv").text


def test_a_faulty_value_is_carried_over_and_reported(tmp_path):
    conversion = eiep.convert(saved(tmp_path, edited(example("eiep12.csv"), "0.7500", "free")), "json")
    assert found(conversion.report) == [("number", 2, "Price")]
    assert '"Price": "free"' in conversion.text


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("eiep14a.csv", "TARIFF,OWL-DAY", "TARRIF,OWL-DAY"),
        ("eiep14a.csv", "0.2870,", "0.2870,,more"),
        ("eiep14a.csv", "CUSTOMER,Households,HOMES\n", ""),
        ("eiep14a.csv", "Light user", '"Light user'),
        ("eiep14a.json", '"CloseDate"', '"Closes"'),
    ],
)
def test_nothing_is_dropped_silently(tmp_path, name, old, new):
    with pytest.raises(InputError, match="would lose part"):
        eiep.convert(saved(tmp_path, edited(example(name), old, new)), "json")


def test_csv_gets_the_header_fields_that_follow_from_the_content_and_asks_for_the_rest(tmp_path):
    text = edited(example("eiep14a.json"), '"FileType": "PRCSCHD",', "", '"RecordCount": 7,', "")
    assert eiep.convert(saved(tmp_path, text), "csv").text.split()[:2] == example("eiep14a.csv").split()[:2]
    report = eiep.convert(saved(tmp_path, edited(text, '"UtilType": "E",', "")), "csv").report
    assert found(report) == [("mandatory", 1, "UtilType")]


@pytest.mark.parametrize(
    ("name", "old", "line", "field"),
    [
        ("eiep8.csv", "RESLOW", 2, "PriceCode"),
        ("eiep12.csv", "$/kWh", 4, "Unit"),
        ("eiep14a.csv", "Night owl", 19, "Description"),
    ],
)
def test_a_formula_is_kept_for_the_recipient_with_a_warning(tmp_path, name, old, line, field):
    conversion = eiep.convert(saved(tmp_path, edited(example(name), old, "=A1")), "csv")
    assert found(conversion.report) == [("formula", line, field)]
    assert ",=A1," in conversion.text
