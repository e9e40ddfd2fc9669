"""Inputs that were once misread, crashed or hung, each with its right result."""

import io
import zipfile
from datetime import date, time

import pytest

from ebtsim import InputError, Market
from ebtsim.certify.earlier_runs import read_waivers, waive
from ebtsim.datafiles import reader
from ebtsim.datafiles.charges import Rate
from ebtsim.files import Problem
from ebtsim.files.dates import parse_moment
from ebtsim.files.tables import as_text, read_table
from ebtsim.rulebook import Rulebook
from ebtsim.scenario import loader, runner
from ebtsim.scenario.results import Failure, Result
from tests.fuzz.seeds import furnish
from tests.fuzz.targets import SHEET
from tests.support.data_files import codec
from tests.support.scenario_files import write

ALPHA = {"id": "9300000001", "type": "MPR", "alias": "alpha"}


def refusal(work, *arguments, **options):
    with pytest.raises(InputError) as caught:
        work(*arguments, **options)
    return caught.value.problems


def test_a_zone_is_not_lost_off_the_end_of_a_long_date():
    assert parse_moment(f"2025-03-11T09:30:00.{'0' * 9}Z", time()).isoformat() == "2025-03-11T17:30:00+08:00"
    with pytest.raises(ValueError, match="is not a date"):
        parse_moment(f"2025-03-11T09:30:00.{'0' * 80}Z", time())


def test_the_first_hours_of_the_year_1_read_back():
    assert parse_moment("0001-01-01T00:00:00+08:00", time()).isoformat() == "0001-01-01T00:00:00+08:00"


@pytest.fixture
def workbook(tmp_path):
    furnish(tmp_path)
    return tmp_path / "blank.xlsx"


@pytest.mark.parametrize(
    "damage",
    [
        pytest.param(lambda whole: whole[:100] + whole[1500:], id="a piece is missing"),
        pytest.param(
            lambda whole: whole.replace(b"PK\1\2\x14\3\x14\0\0\0", b"PK\1\2\x14\3\x14\0\0\x08").replace(
                b"theme1", b"theme\xff"
            ),
            id="a name is not UTF-8",
        ),
    ],
)
def test_a_damaged_workbook_is_named_as_such(workbook, damage):
    workbook.write_bytes(damage(workbook.read_bytes()))
    assert "cannot be read as a workbook" in refusal(read_table, workbook, ["account"])[0].message
    assert "cannot be read as a workbook" in reader.check(workbook, codec()).faults[0].message


def with_sheet(workbook, rows):
    saved = io.BytesIO()
    with zipfile.ZipFile(workbook) as blank, zipfile.ZipFile(saved, "w") as book:
        for name in blank.namelist():
            sheet = f"<worksheet><sheetData>{rows}</sheetData></worksheet>"
            book.writestr(name, sheet if name == SHEET else blank.read(name))
    workbook.write_bytes(saved.getvalue())
    return workbook


@pytest.mark.parametrize(
    "rows",
    [
        '<row><c r="CZ900000"><v>1</v></c></row><row><c r="A1"><v>1</v></c></row>',
        '<row><c r="A1"><v>1</v></c></row><row>\n  <c r="CZ900000">\n    <v>1</v></c></row>',
    ],
    ids=["out of order", "indented"],
)
def test_a_stray_cell_is_found_however_the_sheet_is_written(workbook, rows):
    assert "values reach CZ900000" in refusal(read_table, with_sheet(workbook, rows), ["account"])[0].message


@pytest.mark.parametrize("separator", ",;")
def test_sound_quotes_are_not_blamed_for_a_missing_header(tmp_path, separator):
    path = write(tmp_path, f'"PERIOD"{separator}"WEP"\n"1"{separator}"101.50"\n', "prices.csv")
    assert refusal(read_table, path, ["date"])[0].message == "found no header row. Expected the columns date."


def test_a_cell_that_is_kept_as_text_is_trimmed_too(tmp_path):
    (row,) = read_table(write(tmp_path, 'postcode\n=" 018956 "\n', "table.csv"), ["postcode"])
    assert row.cells == {"postcode": "018956"}


def test_a_name_that_is_too_long_for_a_file_is_no_market():
    assert "there is no file or shipped market" in refusal(Market.load, "x" * 300)[0].message


def test_long_runs_in_a_cell_are_read_in_one_pass(tmp_path):
    assert as_text(f"-{'1' * 10**6}x").startswith("'-1")
    cell = f"1:00{' ' * 130_000}x"
    path = write(tmp_path, f"meter,date,period,kwh\nA,{cell},1,1\nA,2025-03-01,{cell},1\n", "usage.csv")
    first, second = reader.check(path, codec()).faults
    assert ("is not a date" in first.message, "is no half hour" in second.message) == (True, True)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("Total,,,,18", 'account: "Total" is not ten digits'),
        ("9301000001,Tan,018956,alpha,n/a", 'read_day: expected a whole number, got "n/a".'),
    ],
)
def test_a_consumers_fault_is_that_of_the_cell_that_is_shown(tmp_path, row, message):
    path = write(tmp_path, f"account,name,postcode,supplier,read_day\n{row}\n", "consumers.csv")
    assert refusal(Market.load, {"participants": [ALPHA], "consumers": str(path)})[0].message == message


def new_rate(folder, start):
    write(folder, f'- {{id: gst-2026, of: gst, from: {start}, value: 0.10, section: "6.2"}}', "rates.yaml")
    return Rulebook.load(folder).table("rates", Rate)["gst-2026"]


@pytest.mark.parametrize("start", ["2026-01-21", "21/01/2026", "1/21/2026", "21 Jan 2026", "20260121"])
def test_a_rate_starts_on_a_date_as_people_write_it(tmp_path, start):
    assert new_rate(tmp_path, start).start == date(2026, 1, 21)


def test_a_new_rate_with_a_doubtful_date_is_told_of_that_alone(tmp_path):
    (problem,) = refusal(new_rate, tmp_path, "01/04/2026")
    assert ("1 April or 4 January" in problem.message, problem.detail) == (True, "")


def test_an_element_cannot_hold_itself(tmp_path):
    write(tmp_path, "- {id: Postcode, elements: [Postcode]}", "fields.yaml")
    assert "Postcode of Consumer Transfer holds itself" in refusal(Market.load, rules=tmp_path)[0].message


def test_no_more_than_a_hundred_faults_are_worded(tmp_path):
    path = write(tmp_path, "participants: []\n" + "".join(f"key{n}: 1\n" for n in range(500)))
    assert [problem.place.line for problem in refusal(Market.load, path)] == list(range(2, 102))


def test_no_more_than_a_hundred_of_a_scenarios_steps_are_faulted(tmp_path):
    path = write(tmp_path, "steps:\n" + "- {expect: Change Pending, about: nothing}\n" * 500)
    assert [problem.place.line for problem in runner.problems(path)] == list(range(2, 102))


def test_a_name_that_is_too_long_for_a_file_is_no_include(tmp_path):
    (problem,) = runner.problems(write(tmp_path, f"include: {'x' * 300}\nsteps: []"))
    assert problem.message.startswith("there is no file")


def test_a_condition_on_a_list_of_included_lists_does_not_write_it_out(tmp_path):
    for depth in range(9):
        write(
            tmp_path,
            f"steps: [{{include: {depth + 1}.yaml, with: {{x: [{'$x, ' * 99}1]}}}}]",
            f"{depth}.yaml",
        )
    write(tmp_path, "steps: [{expect: nothing, if: $x}]", "9.yaml")
    (scenario,) = loader.load(write(tmp_path, "steps: [{include: 0.yaml, with: {x: 1}}]"))
    assert [step.expect for step in scenario.steps] == ["nothing"]


def test_a_waiver_for_a_misspelt_rule_waives_nothing_and_says_why(tmp_path):
    waivers = read_waivers(write(tmp_path, "- {case: gain, reason: Later., rule: Acknowledge}"))
    result = Result(None, None, "gain", Failure(Problem("late"), "acknowledge"))
    said = 'gain: it fails acknowledge, and the waiver is for "Acknowledge".'
    assert (waive([result], waivers, ["gain"]), result.verdict) == (([], [said]), "failed")
