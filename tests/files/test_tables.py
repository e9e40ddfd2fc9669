import zipfile
from datetime import date, datetime

import openpyxl
import pytest

from ebtsim.files import InputError, workbooks
from ebtsim.files.tables import as_text, read_table

CLEAN = 'account,name,postcode\n1,"Lim, Café",018956\n2,Tan,628054\n'
ROWS = [
    {"account": "1", "name": "Lim, Café", "postcode": "018956"},
    {"account": "2", "name": "Tan", "postcode": "628054"},
]


@pytest.fixture
def table(tmp_path):
    def read(content, encoding="utf-8"):
        (tmp_path / "c.csv").write_bytes(content.encode(encoding))
        return read_table(
            tmp_path / "c.csv", ["account", "name"], ["postcode", "read_day"], {"zip": "postcode"}
        )

    return read


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", ",,\n"),
        CLEAN.replace("\n", "\n\n,,\n  \n"),
        CLEAN.replace("6\n", "6,\n").replace("4\n", "4,\n"),
        CLEAN.replace("account,name,postcode", " Account ,NAME,Post-Code"),
        CLEAN.replace("postcode", "ZIP"),
        CLEAN.replace(" Café", "\u00a0Cafe\u0301\u200b"),
        CLEAN.replace("2,", "\ufeffaccount,name,postcode\n2,"),
        "Consumers; by account, March\n\n" + CLEAN,
        '"Alpha" consumers\n' + CLEAN,
        "account;name;postcode\n1;Lim, Café;018956\n2;Tan;628054",
        "sep=;\naccount;name;postcode\n1;Lim, Café;018956\n2;Tan;628054",
        '"account"\t"name"\t"postcode"\n1\tLim, Café\t018956\n2\tTan\t628054',
        'account, name, postcode\n1, "Lim, Café", 018956\n2, Tan , 628054',
        'account , name , postcode\n1 , "Lim, Café" , 018956\n2 , Tan , 628054',
        ',postcode,name,account\n0,018956,"Lim, Café",1\n1,628054,Tan,2',
        'account,name,postcode\n1,"Lim, Café","=""018956"""\n2,Tan,="628054"',
    ],
)
def test_a_csv_as_people_save_it(table, content):
    assert [row.cells for row in table(content)] == ROWS


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_rows_and_places_in_any_encoding(table, encoding):
    rows = list(table(CLEAN, encoding))
    assert [row.cells for row in rows] == ROWS
    places = [rows[n].place("postcode") for n in (1, 0, 0, 1)]
    assert [(p.line, p.column, p.width) for p in places] == [(3, 7, 6), (2, 15, 6), (2, 15, 6), (3, 7, 6)]


def test_lines_count_titles_and_line_breaks_in_cells(table):
    found = table('sep=,\nTitle\naccount,name,notes\n1,Tan,"two\nlines"\n2,Lim,\n')
    assert [row.line for row in found] == [4, 6]
    assert (found.columns, found.unknown) == (("account", "name"), ("notes",))
    assert (found.place("notes").line, found.place("notes").column) == (3, 14)


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (CLEAN + "3,Ong\n", ":4: this row has 2 cells, but the header on line 1 has 3"),
        (CLEAN + "3,Ong, Ali,1\n", ":4: this row has 4 cells"),
        (CLEAN + "3,Ong, Ali,\n", ":4: this row has 4 cells"),
        (CLEAN + '3,"Ong,1\n4,Ali,2\n', ":4: this quote is never closed"),
        (CLEAN + '3,"Ong,1\n4,"Ali",2\n', ":4: this quote is never closed"),
        (CLEAN + '3,"Ong" Ali,1\n', ":4: text follows a closing quote"),
        ("account,name,Account\n", ':1: the column "account" is given twice: as columns 1 and 3'),
        (
            "Title\nacount,name\n",
            ':2: the column "account" is missing, and "acount" is unknown. Did you mean',
        ),
        ("account,postcode\n", ':1: the column "name" is missing'),
        ("1,Tan,018956\n", "found no header row. Expected the columns account, name."),
        ("", "found no header row"),
        pytest.param(CLEAN + f"3,{'x' * 200_000},1", ":4: a cell is longer than the limit", id="long-cell"),
        pytest.param(CLEAN + "," * 2**21, ":4: this line is longer than the limit", id="long-line"),
    ],
)
def test_a_broken_csv_names_its_line(table, content, said):
    with pytest.raises(InputError) as refusal:
        list(table(content))
    assert said in str(refusal.value)


def test_rows_stream(table):
    assert next(iter(table(CLEAN + '3,"never closed'))).cells == ROWS[0]


@pytest.fixture
def workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    hidden = book.create_sheet("Old")
    hidden.append(["account", "value"])
    hidden.sheet_state = "hidden"
    sheet = book.create_sheet("Consumers")
    values = [18956, 0.1 + 0.2, True, date(2025, 3, 11), datetime(2025, 3, 11, 9, 30), " Tan ", "#N/A", None]
    for row in [[], [None, "Title"], [None, "Account", "Value"], *([None, 9301000001, v] for v in values)]:
        sheet.append(row)
    book.save(tmp_path / "c.xlsx")
    return tmp_path / "c.xlsx"


def test_a_workbook_gives_what_its_sheet_shows(workbook):
    rows = list(read_table(workbook, ["account", "value"]))
    assert {row.cells["account"] for row in rows} == {"9301000001"}
    values = ["18956", "0.3", "true", "2025-03-11", "2025-03-11 09:30:00", "Tan", "#N/A", ""]
    assert [row.cells["value"] for row in rows] == values
    place = rows[0].place("value")
    assert (place.line, place.source[place.column - 1 :]) == (4, "18956")


def test_a_damaged_or_oversized_workbook_is_refused(workbook, tmp_path, monkeypatch):
    (tmp_path / "cut.xlsx").write_bytes(workbook.read_bytes()[:900])
    with pytest.raises(InputError, match="cannot be read as a workbook"):
        read_table(tmp_path / "cut.xlsx", ["account"])
    monkeypatch.setattr(workbooks, "LIMIT_BYTES", 100_000)
    with zipfile.ZipFile(workbook, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding", " " * 100_000)
    with pytest.raises(InputError, match="unpacks to more than"):
        read_table(workbook, ["account"])


def test_a_stray_cell_far_away_does_not_fill_the_memory(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["account"])
    book.active["XFD1048576"] = "x"
    book.save(tmp_path / "c.xlsx")
    with pytest.raises(InputError, match="XFD1048576"):
        read_table(tmp_path / "c.xlsx", ["account"])


@pytest.mark.parametrize("cell", ["=1+1", "+A1", "-2+3", "@SUM(A1)", "\t=1", " =1"])
def test_a_formula_is_guarded(cell):
    assert as_text(cell) == "'" + cell


@pytest.mark.parametrize("cell", ["-12.50", "+3", "-1e-5", "Tan", "a=b", ""])
def test_other_cells_are_left_alone(cell):
    assert as_text(cell) == cell
