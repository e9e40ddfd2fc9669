import json
import re

import pytest

from ebtsim.eiep.layouts import rules
from tests.support.command import ebtsim
from tests.support.eiep_files import EXAMPLES, edited, example, saved
from tests.support.parts import ROOT

GOOD = EXAMPLES / "eiep12.csv"


def run(*arguments):
    return ebtsim("eiep", *arguments)


@pytest.fixture
def bad(tmp_path):
    return saved(tmp_path, edited(example("eiep12.csv"), "31/03/2026", "31/04/2026", "11.0", "10"))


def test_an_error_shows_its_line_field_and_clause(bad):
    status, out, err = run("check", GOOD, bad)
    assert status == 1
    assert out.splitlines() == [
        f"{GOOD}: passed as EIEP12 CSV: 7 records, 0 errors, 0 warnings; name not checked (see --name)",
        f'{bad}:2: error: End date: "31/04/2026" is not a real date: April 2026 has no day 31. '
        "(date; EIEP12, detail record)",
        "    2 | DET,KEAN,01/04/2025,31/04/2026,RESLOW,F,X,,,RESLOW-FIX,$/con/day,0.7500,",
        "      |                     ^^^^^^^^^^",
        f"{bad}: failed as EIEP12 CSV: 7 records, 1 error, 1 warning; name not checked (see --name)",
    ]
    assert f"{bad}:1: warning: Version" in err


def test_warnings_alone_pass(tmp_path):
    status, out, err = run("check", saved(tmp_path, example("eiep12.csv") + "\n\n"))
    assert (status, "passed" in out, "has 1 more like it" in err) == (0, True, True)


def test_an_unusable_file_does_not_stop_the_others(bad, tmp_path):
    status, out, err = run("check", tmp_path / "absent.csv", bad, GOOD, "--json", "-")
    result = json.loads(out)
    assert (status, "no such file" in err) == (2, True)
    assert result["summary"] == {"passed": 1, "failed": 1, "unusable": 1}
    finding = result["files"][1]["findings"][1]
    assert [finding[key] for key in ("severity", "line", "field", "rule")] == ["error", 2, "EndDate", "date"]


def test_a_report_goes_to_a_file_but_never_over_an_input(bad, tmp_path):
    assert run("check", GOOD, "--json", tmp_path / "report.json")[0] == 0
    assert json.loads((tmp_path / "report.json").read_bytes())["files"][0]["protocol"] == "EIEP12"
    assert run("check", bad, "--json", bad)[0] == 2
    assert bad.read_bytes().startswith(b"HDR")


def test_a_name_can_be_given():
    assert run("check", GOOD, "--name", "KEAN_E_TUIE_PRICE_202604_20260127_1.TXT")[0] == 0
    assert run("check", GOOD, "--name", "prices.csv")[0] == 1
    assert run("check", GOOD, GOOD, "--name", "prices.csv")[0] == 2


def test_convert_writes_only_the_file_to_standard_output(bad, tmp_path):
    assert run("convert", GOOD, "--to", "CSV") == (0, example("eiep12.csv").replace("\n", "\r\n"), "")
    status, out, err = run("convert", bad, "--to", "json")
    assert (status, json.loads(out)["Details"][0]["EndDate"]) == (1, "31/04/2026")
    assert "converted, but it has 1 error" in err
    assert run("convert", saved(tmp_path, example("eiep12.csv") + "TOTAL,7\n"), "--to", "json")[:2] == (2, "")


def test_the_docs_list_each_rule_as_the_table_has_it():
    page = (ROOT / "docs" / "eiep.md").read_text(encoding="utf-8")
    assert re.findall(r"^\| `([a-z-]+)` \| (error|warning) \| (.*) \| (.*) \|$", page, re.MULTILINE) == [
        (name, rule.severity, ", ".join(rule.clauses).replace("EIEP", ""), rule.holds)
        for name, rule in rules().items()
    ]


def test_a_fault_in_every_row_is_printed_once_and_listed_in_full_in_the_json(tmp_path):
    path = saved(tmp_path, example("eiep12.csv").replace("01/04/2026", "2026-04-01"))
    status, out, _ = run("check", path, "--json", tmp_path / "out.json")
    assert (status, out.count("is not written as DD/MM/YYYY")) == (1, 1)
    assert "The same fault occurs 5 more times, on lines 4, 5, 6, 7, 8." in out
    assert json.loads((tmp_path / "out.json").read_text(encoding="utf-8"))["files"][0]["errors"] == 6
