from datetime import date, datetime
from typing import Annotated, Literal

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import BeforeValidator, Discriminator, Field, Tag

from ebtsim.files import InputError, Problem, yaml_text
from ebtsim.files.dates import parse_date
from ebtsim.files.documents import Document, Strict


@pytest.fixture(params=["libyaml", "python"])
def either_parser(request, monkeypatch):
    if request.param == "python":
        monkeypatch.setattr(yaml_text, "_LOADER", yaml.SafeLoader)


def marked(place):
    return place.line, place.source[place.column - 1 :][: place.width]


def faults(text, shape=None):
    with pytest.raises(InputError) as refusal:
        Document.parse(text, "f.yaml").validate(shape or object)
    return [(*marked(problem.place), problem.message) for problem in refusal.value.problems]


@pytest.mark.usefixtures("either_parser")
def test_scalars_stay_text():
    data = Document.parse("[018956, 010203, 17:30, no, 1.10, 2025-02-30, 'null', null, ~, {on: }]", "f").data
    assert data == ["018956", "010203", "17:30", "no", "1.10", "2025-02-30", "null", None, None, {"on": None}]
    assert Document.parse("# nothing\n", "f").data is None


@pytest.mark.usefixtures("either_parser")
def test_merges_yield_to_own_keys_and_earlier_sources():
    document = Document.parse("a: &a {x: 1, y: 1}\nb: &b {y: 2, z: 2}\nc: {x: 3, <<: [*a, *b]}", "f")
    assert document.data["c"] == {"x": "3", "y": "1", "z": "2"}
    assert [marked(document.place(("c", key))) for key in "xyz"] == [(3, "3"), (1, "1"), (2, "2")]


BOMB = "a0: &a0 [x, x]\n" + "".join(f"a{n}: &a{n} [{f'*a{n - 1}, ' * 9}]\n" for n in range(1, 30))
CHAIN = "a0: &a0 [x]\n" + "".join(f"a{n}: &a{n} [*a{n - 1}]\n" for n in range(1, 99))


@pytest.mark.usefixtures("either_parser")
@pytest.mark.parametrize(
    ("text", "line", "said"),
    [
        ("a: 1\nb: 2\na: 3", 3, 'the key "a" is given twice: first on line 1'),
        ("a:\n\tb: 1", 2, "Indent with spaces"),
        ("say: Note: this", 1, "a colon cannot start a value"),
        ("a: 1\nb: 'open\nc: 2\n", 2, "never closed"),
        ('a: "C:\\Users"', 1, "backslash"),
        ("a: 1\nb\nc: 2", 2, "needs a colon"),
        ("a:\n    b: 1\n  c: 2", 3, "does not fit the block"),
        ("a: [1, 2\nb: 3", 2, "not valid YAML"),
        ("a:\u00a01\nb: 2", 1, "no-break space"),
        ("a: @b", 1, "cannot start with this character"),
        ("a: 1\n---\nb: 2", 2, "a second YAML document"),
        ("a: 1\nb: \x07", 2, "U+0007"),
        ("a: !!python/object/apply:print [1]", 1, "tags are not read"),
        ("a: *b", 1, "no anchor &b"),
        ("a: &a [*a]", 1, "inside its own anchor"),
        ("a: &a 1\nb: &a 2", 2, "defined twice"),
        ("a: {<<: 1}", 1, "merges a mapping"),
        ("a: {{b}}", 1, "a key must be text"),
        pytest.param(BOMB, 8, "limit of 2,000,000 values", id="aliases"),
        pytest.param(CHAIN, 50, "limit of 50 levels", id="deep-aliases"),
        pytest.param("[" * 100_000, 1, "limit of 50 levels", id="deep-flow"),
        pytest.param("- " * 100_000, 1, "limit of 50 levels", id="deep-block"),
    ],
)
def test_bad_yaml_names_its_line_and_cause(text, line, said):
    [(found_line, _, message)] = faults(text)
    assert said in message
    assert found_line == line


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.text("ab:-[]{},&*!<|>'\"#?%\\ \t\n\r\x85é\ufeff", max_size=25))
def test_any_text_is_read_or_refused_with_a_place(text):
    try:
        place = Document.parse(text, "f").place(("a", 0))
    except InputError as error:
        place = error.problems[0].place
        assert place.line
    assert str(Problem("x", place)).startswith("f")


def test_a_place_is_the_nearest_thing_that_exists():
    document = Document.parse(
        "名: 陈\r\nsteps:\r\n  - send: Hello\r\n    with: {陈: 1, Result: pass}\r\n", "f"
    )
    assert marked(document.place(("steps", 0, "with", "Result"))) == (4, "pass")
    assert marked(document.place(("steps", 0, "with", "Result"), key=True)) == (4, "Result")
    assert marked(document.place(("steps", 0, "absent", 3))) == (3, "send")
    assert marked(document.place(("steps", 9))) == (2, "steps")


def test_python_data_reads_as_its_yaml_would():
    data = {"a": (1, 0.3, 1e-7, 2.0, True, None), 7: [date(2025, 3, 3), datetime(2025, 3, 3, 10)]}
    assert Document.of(data, "f").data == {
        "a": ["1", "0.3", "0.0000001", "2", "true", None],
        "7": ["2025-03-03", "2025-03-03T10:00:00"],
    }


def test_python_data_that_yaml_could_not_hold_is_refused():
    loop = []
    loop.append(loop)
    with pytest.raises(InputError, match="nested deeper"):
        Document.of(loop, "f")
    with pytest.raises(InputError, match=r"f, at a\[0\]: expected text.* got a bytes"):
        Document.of({"a": [b"x"]}, "f")
    with pytest.raises(InputError, match="surrogate"):
        Document.of({"a": "\ud800"}, "f")


class Consumer(Strict):
    account: str
    postcode: str
    meter: Literal["AMI", "SRLP"] = "AMI"
    read_day: int = Field(1, le=31)
    since: Annotated[date, BeforeValidator(parse_date)] | None = None


class Calendar(Strict):
    holidays: tuple[str, ...] = ()


class Market(Strict):
    consumers: list[Consumer] | str
    calendar: Calendar | None = None
    readings: dict[Literal["strict", "lenient"], bool] = Field(default_factory=dict)


class Send(Strict):
    send: str
    sender: str = Field(alias="from")


class Say(Strict):
    say: str


def consumer(more):
    return f"consumers:\n  - account: 1\n    postcode: 018956\n    {more}"


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        (
            consumer("meter: SLRP"),
            (4, "SLRP", 'meter: expected "AMI" or "SRLP", got "SLRP". Did you mean "SRLP"?'),
        ),
        (consumer("metre: AMI"), (4, "metre", 'unknown key "metre". Did you mean "meter"?')),
        (consumer("read_day: x"), (4, "x", 'read_day: expected a whole number, got "x".')),
        (consumer("read_day:"), (4, "read_day", "read_day: expected a whole number, got nothing.")),
        (consumer("read_day: 32"), (4, "32", 'read_day: should be less than or equal to 31, got "32"')),
        (
            consumer("since: 2025-02-30"),
            (4, "2025-02-30", '"2025-02-30" is not a real date: February 2025 has no day 30.'),
        ),
        ("consumers:\n  - account: 1", (2, "account", 'the key "postcode" is missing')),
        (
            "consumers: [{account: 1, postcod: 2}]",
            (1, "postcod", 'unknown key "postcod". Did you mean "postcode"?'),
        ),
        ("consumers: {a: b}", (1, "{a: b}", "consumers: expected a list or text, got a mapping.")),
        ("consumers: x\ncalendar: {zzz: 1}", (2, "zzz", 'unknown key "zzz". The keys here are: holidays.')),
        (
            "consumers: x\nreadings: {strikt: no}",
            (2, "strikt", 'expected "strict" or "lenient", got "strikt". Did you mean "strict"?'),
        ),
    ],
)
def test_one_slip_makes_one_fault(text, fault):
    assert faults(text, Market) == [fault]


@pytest.mark.parametrize(
    "step",
    [
        Send | Say,
        Annotated[
            Annotated[Send, Tag("send")] | Annotated[Say, Tag("say")],
            Discriminator(lambda step: "send" if "send" in step else "say"),
        ],
    ],
)
def test_a_union_reports_only_the_member_that_was_meant(step):
    assert faults("- say: [x]\n- send: Hello\n  form: beta\n- {send: Hello}", list[step]) == [
        (1, "[x]", "say: expected text, got a list."),
        (3, "form", 'unknown key "form". Did you mean "from"?'),
        (4, "{send: Hello}", 'the key "from" is missing'),
    ]


def test_a_part_of_a_document_is_validated_in_place():
    document = Document.parse("a:\n  - {account: 01, postcode: 018956}\n  - {account: 2}", "f")
    assert document.validate(Consumer, ("a", 0)).postcode == "018956"
    with pytest.raises(InputError, match='f:3: the key "postcode" is missing'):
        document.validate(Consumer, ("a", 1))
    with pytest.raises(InputError, match="expected a mapping, got nothing"):
        document.validate(Consumer, ("b",))


def test_a_code_fence_that_was_pasted_with_the_file_is_named():
    with pytest.raises(InputError, match=r"m\.yaml:1: this line is a Markdown code fence"):
        Document.parse("```yaml\nclock: now\n```\n", "m.yaml")
