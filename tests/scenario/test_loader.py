"""The file format, and what is said of a file that breaks it."""

import json

import jsonschema
import pytest
import yaml

from ebtsim.files import InputError
from ebtsim.scenario.json_schema import schemas
from ebtsim.scenario.loader import find, load
from ebtsim.scenario.runner import problems, run
from tests.support.parts import ROOT
from tests.support.scenario_files import OPENING, after_opening, play, write


@pytest.mark.parametrize(
    ("step", "marked", "words"),
    [
        ("{sned: Special Read}", "sned", 'Did you mean "send"?'),
        ("{send: Special Read, from: alpha, expect: nothing}", "expect", "a step does one thing"),
        ("{send: Special Reed, from: alpha}", "Special Reed", 'Did you mean "Special Read"?'),
        ("{send: Special Read, from: alhpa}", "alhpa", 'Did you mean "alpha"?'),
        ("{send: Special Read, from: alpha, whit: {}}", "whit", 'Did you mean "with"?'),
        ("{send: Special Read, from: alpha, with: {PostCode: '1'}}", "PostCode", 'Did you mean "Postcode"?'),
        ("{send: Special Read, from: alpha, with: {AccountNumber: flta}}", "flta", 'Did you mean "flat"?'),
        ("{send: Account Closure, from: alpha, with: {ActionDate: 2025-02-30}}", "2025-02-30", "2025-02-30"),
        ("{send: Account Closure, from: alpha, with: {ActionDate: +5 days}}", "+5 days", "is not a date"),
        ("{send: Account Closure, from: alpha, require: {ActionDate: soon}}", "soon", "is not a date"),
        ("{expect: Change Pending, about: swich}", "swich", 'Did you mean "switch"?'),
        (
            "{expect: Validation Acknowledgement, rule: postcode-match}",
            "postcode-match",
            '"postcode-matches"?',
        ),
        ("{expect: Validation Acknowledgement, error: [ILLFORMED]}", "ILLFORMED", "is not an error code"),
        ("{advance: switch.actiondate}", "switch.actiondate", 'Did you mean "action_date"?'),
        ("{advance: +1bd 25:00}", "+1bd 25:00", "25:00 is not a time of day"),
        ("{act: close-acount, account: gym}", "close-acount", 'Did you mean "close-account"?'),
        ("{act: close-account, account: gym}", "close-account", "needs date"),
        ("{act: close-account, account: gym, dat: +1d}", "dat", 'Did you mean "date"?'),
        ("{act: reconnect, account: gym, crosses: true}", "true", "must be followed by a send step"),
        ("{check: {consumer: gym, suplier: beta}}", "beta", 'Did you mean "supplier"?'),
        ("{check: {consumer: gym}}", "{consumer: gym}", "at least one of its attributes"),
        ("{say: 'On ${swich.action_date}'}", "On ${swich.action_date}", 'Did you mean "switch"?'),
        ("{advance: $when}", "$when", "no row of examples has $when"),
        ("{include: nowhere.yaml}", "nowhere.yaml", "there is no file"),
        ("{include: case.yaml}", "case.yaml", "includes itself"),
        ("{expect: nothing, to: alpha, to: beta}", "to", "twice"),
    ],
)
def test_a_slip_is_marked_before_anything_runs(tmp_path, step, marked, words):
    (problem,) = problems(write(tmp_path, after_opening(step)))
    place = problem.place
    assert (place.line, place.source[place.column - 1 :][: place.width].strip("'")) == (5, marked)
    assert words in problem.message


@pytest.mark.parametrize(
    ("head", "words"),
    [
        ("market: standrad", 'Did you mean "standard"?'),
        ("readings: {srlp-lead: before}", "takes after or on-or-after"),
        ("start: 2025-13-01", "2025-13-01"),
        ("ignore: [Change Pendng]", 'Did you mean "Change Pending"?'),
        ("roles: [bta]", 'Did you mean "beta"?'),
        ("market: {base: standard, consumers: [{alias: kiosk, postcode: 123}]}", "six digits"),
        ("examples: []", "at least one row"),
    ],
)
def test_a_slip_in_the_head_is_shown_on_its_line(tmp_path, head, words):
    (problem,) = problems(write(tmp_path, f"{head}\n{OPENING}"))
    assert (problem.place.path, problem.place.line) == (str(tmp_path / "case.yaml"), 1)
    assert words in problem.message


def test_a_scenario_that_cannot_fail_is_refused(tmp_path):
    with pytest.raises(InputError, match="no expect or check"):
        load(write(tmp_path, "steps:\n  - advance: +1d\n"))


def test_text_stays_text(tmp_path):
    result = play(
        tmp_path,
        """\
        market:
          base: standard
          consumers: [{account: 0301000050, alias: no, name: 17:30, postcode: 010203, supplier: alpha}]
        steps:
          - {send: Account Closure, from: alpha, with: {AccountNumber: no, UserId: 018956}}
          - {expect: Validation Acknowledgement, with: {Result: pass}}
        """,
    )
    assert result.verdict == "passed"
    assert all(
        text in result.steps[0].matched.body for text in (">0301000050<", ">17:30<", ">010203<", ">018956<")
    )


def test_each_row_is_a_run_and_a_null_cell_leaves_its_key_or_step_out(tmp_path):
    runs = load(
        write(
            tmp_path,
            """\
            title: Postcodes
            steps:
              - send: Account Closure
                from: alpha
                with: {AccountNumber: gym, Postcode: $postcode, ActionDate: '+${days}d'}
              - {expect: Validation Acknowledgement, rule: $rules}
              - {expect: $more}
              - {check: {consumer: gym, status: inactive}, if: $more}
            examples:
              - {name: right, postcode: null, days: 20, rules: [], more: null}
              - {postcode: 999999, days: 91, rules: [postcode-matches, date-ceiling]}
            """,
        )
    )
    assert [(found.id, len(found.steps)) for found in runs] == [("case[right]", 2), ("case[999999, 91]", 2)]
    assert [run(found).verdict for found in runs] == ["passed", "passed"]


def test_a_folder_gives_its_scenarios_and_not_their_parts(tmp_path):
    write(tmp_path, OPENING.replace("bakery", "$who"), "parts/opening.yaml")
    write(tmp_path, "steps: [nonsense]", "_draft.yaml")
    write(tmp_path, "participants: []", "market.yaml")
    write(
        tmp_path,
        "steps:\n  - {include: parts/opening.yaml, with: {who: gym}}\n  - check: {transaction: switch, account: gym}\n",
    )
    (found,) = find([tmp_path])
    assert (found.id, len(found.steps), run(found).verdict) == ("case", 4, "passed")


def test_a_failure_in_an_included_file_is_shown_there(tmp_path):
    write(tmp_path, OPENING.replace("pass", "fail"), "_opening.yaml")
    place = play(tmp_path, "include: _opening.yaml\nsteps: []\n").failure.problem.place
    assert (place.path, place.line) == (str(tmp_path / "_opening.yaml"), 3)


def test_includes_that_multiply_are_refused(tmp_path):
    write(tmp_path, OPENING, "_0.yaml")
    for level in range(1, 4):
        write(tmp_path, "steps:\n" + f"  - include: _{level - 1}.yaml\n" * 30, f"_{level}.yaml")
    with pytest.raises(InputError, match="10,000 steps"):
        load(tmp_path / "_3.yaml")


def test_the_published_schemas_are_current():
    published = {name: (ROOT / "docs" / "schemas" / name).read_text(encoding="utf-8") for name in schemas()}
    assert published == schemas(), "run make docs"


def faults(name, text):
    """As an editor reads YAML, with numbers and booleans."""
    data = json.loads(json.dumps(yaml.load(text, yaml.CSafeLoader), default=str))
    validator = jsonschema.Draft202012Validator(json.loads(PUBLISHED[f"{name}.schema.json"]))
    return [error.json_path for error in validator.iter_errors(data)]


PUBLISHED = schemas()


def test_every_shipped_file_fits_its_schema():
    paths = [*(ROOT / "scenarios").rglob("*.yaml"), *(ROOT / "fixtures" / "markets").glob("*.yaml")]
    texts = {path: path.read_text(encoding="utf-8") for path in paths if path.name != "unreachable.yaml"}
    found = {
        path: faults("scenario" if "\nsteps:" in f"\n{text}" else "market", text)
        for path, text in texts.items()
    }
    assert len(found) > 50
    assert {path.name: wrong for path, wrong in found.items() if wrong} == {}


def test_the_schemas_catch_a_slip():
    assert faults("scenario", after_opening("{send: Special Read, form: alpha}")) == ["$.steps[3]"]
    assert faults("market", "participants: [{id: 9300000001, type: MRP}]") == ["$.participants[0].type"]
