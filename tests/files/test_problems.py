import pickle
import subprocess
import sys

from ebtsim.files import InputError, Place, Problem, nearest, shipped
from ebtsim.files.problems import RowFaults
from tests.support.parts import ROOT


def test_a_problem_shows_its_line_a_caret_and_the_detail():
    place = Place("srlp.yaml", 14, 20, 4, "    with: {Result: pass}")
    assert str(Problem("expected pass", place, "too early")).splitlines() == [
        "srlp.yaml:14: expected pass",
        "   14 |     with: {Result: pass}",
        "      |                    ^^^^",
        "  too early",
    ]


def test_a_problem_may_lack_a_line_or_a_place():
    assert str(Problem("empty", Place("a.csv"))) == "a.csv: empty"
    assert str(Problem("empty")) == "empty"


def test_the_caret_allows_for_wide_characters():
    assert str(Problem("x", Place("a", 1, 4, 2, "陈家,ab"))).endswith("|      ^^")


def test_a_long_line_is_cut_around_the_caret():
    _, source, caret = str(Problem("x", Place("a", 1, 5001, 3, "." * 5000 + "bad" + "." * 5000))).splitlines()
    assert len(source) < 150
    assert source[caret.index("^") :].startswith("bad")


def test_control_characters_do_not_reach_the_terminal():
    assert "\x1b" not in str(Problem("\x1b[2J", Place("a", 1, 1, 1, "\x1b[2J")))


def test_an_error_shows_twenty_problems_and_counts_the_rest():
    error = InputError(*(Problem(f"fault {n}") for n in range(25)))
    assert str(error).splitlines()[-2:] == ["fault 19", "... and 5 more"]
    assert pickle.loads(pickle.dumps(error)).problems == error.problems


def test_nearest_names_a_close_choice_only():
    assert nearest("postcod", ["account", "postcode"]) == ' Did you mean "postcode"?'
    assert nearest("srlp", ["AMI", "SRLP"]) == ' Did you mean "SRLP"?'
    assert nearest("zebra", ["account", "postcode"]) == ""


def test_a_checkout_ships_its_own_folders():
    assert shipped("rules") == ROOT.resolve() / "rules"


def test_the_package_loads_no_heavy_library():
    code = (
        "import sys, ebtsim.files.tables; print({'yaml', 'pydantic', 'python_calamine'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def bad_postcode(line):
    value = f"S{line}x{'y' * (line % 3)}"
    return Problem(
        f'postcode: "{value}" is not six digits', Place("a.csv", line, 5, len(value), f"Tan,{value}")
    )


def test_a_fault_in_every_row_is_shown_once_with_a_count_and_hides_no_other():
    other = Problem("name: a value is needed", Place("a.csv", 40))
    shown = str(InputError(*map(bad_postcode, range(2, 32)), other)).splitlines()
    assert shown[0].startswith("a.csv:2: postcode: ")
    assert shown[3:] == [
        "  The same fault occurs 29 more times, on lines 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, ...",
        "a.csv:40: name: a value is needed",
    ]


def test_a_few_alike_are_each_shown():
    assert str(InputError(*map(bad_postcode, range(2, 6)))).count("is not six digits") == 4


def test_the_count_is_a_lower_bound_if_the_reader_stopped_early():
    assert "at least 99 more times" in str(InputError(*map(bad_postcode, range(2, 102))))


def test_a_reader_can_count_every_row_and_word_only_the_first():
    faults, worded = RowFaults(), []
    for line in range(2, 5002):
        faults.add("postcode", line, lambda line=line: worded.append(line) or bad_postcode(line))
    (problem,) = faults.problems()
    assert "occurs 4,999 more times" in str(InputError(problem))
    assert worded == [2, 3, 4, 5]
