import pickle
import subprocess
import sys

from ebtsim.files import InputError, Place, Problem, nearest, shipped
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
