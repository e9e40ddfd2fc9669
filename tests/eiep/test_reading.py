import csv
import io
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ebtsim import eiep
from ebtsim.files import InputError
from tests.support.eiep_files import EXAMPLES, edited, example, found, saved
from tests.support.parts import sample

CSV_FILES = ["eiep8.csv", "eiep12.csv", "eiep14a.csv"]
LONG, SHORT = "identifier-length", "short-record"


@pytest.mark.parametrize(
    ("name", "errors", "warnings"),
    [
        ("example1.csv", [("date", 5)], [(LONG, 4), (LONG, 5), (SHORT, 10)]),
        ("example1.json", [("record-count", 10), ("date", 30)], [(LONG, 24), (LONG, 28)]),
        ("example2.csv", [], [(LONG, 17), (LONG, 22), (LONG, 23), (SHORT, 10), (SHORT, 17)]),
        ("example2.json", [], [(LONG, 111), (LONG, 149), (LONG, 157)]),
    ],
)
def test_the_authoritys_examples_have_their_known_defects_and_no_others(name, errors, warnings):
    report = eiep.check(sample(f"nz-eiep14a/{name}"))
    assert [(finding.rule, finding.line) for finding in report.errors] == errors
    assert sorted((finding.rule, finding.line) for finding in report.warnings) == warnings


@pytest.mark.parametrize("name", [*CSV_FILES, "eiep14a.json"])
def test_content_tells_the_format_and_case_does_not_matter(tmp_path, name):
    for text in (example(name), example(name).lower(), example(name).upper()):
        report = eiep.check(saved(tmp_path, text, "unnamed"))
        assert (f"{report.protocol.lower()}.{report.form}", found(report)) == (name, [])


def respelt(text, width=0, **dialect):
    out = io.StringIO()
    rows = csv.reader(io.StringIO(text))
    csv.writer(out, **dialect).writerows(row + [""] * (width - len(row)) for row in rows)
    return out.getvalue()


@pytest.mark.parametrize("name", CSV_FILES)
@pytest.mark.parametrize(
    ("resave", "encoding", "warnings"),
    [
        (lambda text: respelt(text, lineterminator="\r"), "utf-8", []),
        (lambda text: respelt(text, quoting=csv.QUOTE_ALL).rstrip(), "utf-8", []),
        (lambda text: respelt(text, delimiter=";"), "utf-8", ["delimiter"]),
        (lambda text: respelt(text, delimiter="\t"), "utf-16", ["byte-order-mark", "delimiter"]),
        (lambda text: respelt(text, width=15), "utf-8-sig", ["byte-order-mark", "trailing-commas"]),
        (lambda text: "\n" + text.replace("\n", "\n,,,\n"), "utf-8", ["blank-row"]),
    ],
)
def test_a_spreadsheets_file_has_the_same_content(tmp_path, name, resave, encoding, warnings):
    conversion = eiep.convert(saved(tmp_path, resave(example(name)), encoding=encoding), "csv")
    assert [finding.rule for finding in conversion.report.findings] == warnings
    assert conversion.report.passed
    assert conversion.text == example(name).replace("\n", "\r\n")


def test_json_needs_no_header_and_may_use_the_examples_keys(tmp_path):
    text = edited(example("eiep14a.json"), '"PlanId"', '"Plan"', '["SAT", "SUN"]', '"WE"')
    body = json.dumps({"Retailers": json.loads(text.replace("TariffTypeId", "TariffType"))["Retailers"]})
    assert found(eiep.check(saved(tmp_path, body))) == []


def test_a_finding_in_json_of_one_line_points_at_its_value(tmp_path):
    text = json.dumps(json.loads(edited(example("eiep14a.json"), "2026-09-30", "2026-09-31")))
    [finding] = eiep.check(saved(tmp_path, text)).findings
    assert text[finding.place.column - 1 :][: finding.place.width] == '"2026-09-31"'


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("", "not an EIEP8, EIEP12 or EIEP14A file"),
        ("account,name\n1,Tan\n", "not an EIEP8, EIEP12 or EIEP14A file"),
        ("HDR,ICPMMRM,11\nDET,0000412873KN910,1\n", 'the file type "ICPMMRM" is not one of'),
        ('{"name": 1}', "not an exchange file"),
        ('{"name":\n 1,,}', ":2: this is not valid JSON"),
        pytest.param("[" * 200_000, "nested far deeper", id="deep"),
    ],
)
def test_any_other_file_is_unusable(tmp_path, text, said):
    with pytest.raises(InputError, match=said):
        eiep.check(saved(tmp_path, text))


def test_a_file_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(eiep, "LIMIT_BYTES", 100)
    with pytest.raises(InputError, match="larger than the limit of 100 bytes"):
        eiep.check(EXAMPLES / "eiep8.csv")


SCRAPS = [
    "",
    ",",
    "\n",
    '"',
    " ",
    "-",
    ".",
    "0",
    "9" * 5000,
    "é",
    "٣",
    "[]",
    "{}",
    "null",
    "1e999",
    "HDR",
    "DET",
]
DAMAGE = st.lists(st.tuples(st.integers(0, 4000), st.integers(0, 12), st.sampled_from(SCRAPS)), max_size=4)


def survives(folder, name, damage):
    text = example(name)
    for offset, length, scrap in damage:
        at = offset % len(text)
        text = text[:at] + scrap + text[at + length :]
    path = saved(folder, text, "KEAN_E_TUIE_PRICE_202604_20260127_0905.TXT")
    try:
        assert all(str(finding).startswith(str(path)) for finding in eiep.check(path).findings)
        converted = eiep.convert(path, "json").text
    except InputError as refusal:
        assert str(refusal).startswith(str(path))
    else:
        assert isinstance(json.loads(converted, parse_int=str), dict)


@settings(derandomize=True, max_examples=200, deadline=None)
@given(name=st.sampled_from([*CSV_FILES, "eiep14a.json"]), damage=DAMAGE)
def test_a_damaged_file_gets_findings_or_a_refusal(tmp_path_factory, name, damage):
    survives(tmp_path_factory.getbasetemp(), name, damage)


@pytest.mark.prove
@settings(derandomize=True, max_examples=8000, deadline=None)
@given(name=st.sampled_from([*CSV_FILES, "eiep14a.json"]), damage=DAMAGE)
def test_many_more_damaged_files(tmp_path_factory, name, damage):
    survives(tmp_path_factory.getbasetemp(), name, damage)
