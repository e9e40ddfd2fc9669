import pytest

from ebtsim import InputError, Market
from ebtsim.marketfile import load_definition, market_document
from ebtsim.rulebook import Rulebook
from tests.support.market import BETA, FLAT
from tests.support.steps import Story


def overlay(folder, **tables):
    for name, text in tables.items():
        (folder / f"{name}.yaml").write_text(text, encoding="utf-8")
    return folder


def story(folder, **tables):
    return Story(load_definition(*market_document("standard"), rules=overlay(folder, **tables)))


def test_a_row_changes_only_the_keys_that_it_gives(tmp_path):
    changed = story(tmp_path, validations="- {id: transfer-lead-srlp, business_days: 7}")
    [reason] = changed.ask(BETA, about=FLAT, ActionDate="20250312000000").step.reasons
    assert "more than 7 business days ahead. The earliest date is Thu 2025-03-13." in reason.text
    assert Story().ask(BETA, about=FLAT, ActionDate="20250312000000").rules == []


def test_a_new_row_is_a_new_rule(tmp_path):
    row = "- {id: no-homes, section: '0', kinds: [transfer], check: consumer-is, consumer: {residential: [false]}}"
    assert story(tmp_path, validations=row).ask(BETA, about=FLAT).rules == ["no-homes"]


def test_a_rule_can_be_switched_off(tmp_path):
    assert (
        story(tmp_path, validations="- {id: postcode-matches, enabled: false}").ask(BETA, Postcode="0").rules
        == []
    )


def test_the_digest_follows_rows_and_readings(tmp_path):
    changed = Rulebook.load(overlay(tmp_path, periods="- {id: recheck, business_days: 2}"))
    books = [Rulebook.load(), Rulebook.load(readings={"srlp-lead": "on-or-after"}), changed]
    assert len({book.digest for book in books}) == 3


@pytest.mark.parametrize(
    ("table", "text", "words"),
    [
        ("validation", "[]", 'Did you mean "validations"?'),
        ("validations", "id: x", "expected a list of rows"),
        ("validations", "- {text: x}", "validations.yaml:1: a row needs an id"),
        (
            "validations",
            "- {id: dr-lead}\n- {id: dr-lead}",
            'validations.yaml:2: the id "dr-lead" is used twice',
        ),
        ("validations", "- {id: dr-led, business_days: 3}", 'Did you mean "dr-lead"?'),
        ("validations", "- id: dr-lead\n  busines_days: 3", 'Did you mean "business_days"?'),
        ("validations", "- id: dr-lead\n  business_days: soon", "validations.yaml:2:"),
        ("validations", "- {id: dr-lead, kinds: [tranfser]}", 'Did you mean "transfer"?'),
        ("validations", "- {id: dr-lead, check: led}", 'Did you mean "lead"?'),
        ("validations", "- {id: mandatory, enabled: false}", "only a business rule can be switched off"),
        ("conflicts", "- {id: silent-pair, pending: [closure]}", '"closure" is not known'),
        ("lifecycles", "- {id: schedule, to: schedule}", 'Did you mean "scheduled"?'),
        ("lifecycles", "- {id: schedule, do: [send-chnage-pending]}", 'Did you mean "send-change-pending"?'),
    ],
)
def test_a_bad_overlay_is_refused_with_its_place(tmp_path, table, text, words):
    with pytest.raises(InputError) as refusal:
        Market.load(rules=overlay(tmp_path, **{table: text}))
    assert words in str(refusal.value)


def test_a_folder_with_no_tables_is_refused(tmp_path):
    with pytest.raises(InputError, match="expected a folder"):
        Rulebook.load(tmp_path / "absent")


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [
        ("srlp-led", "after", 'Did you mean "srlp-lead"?'),
        ("srlp-lead", "soon", "takes after or on-or-after"),
        ("special-read", "0", "a number from 1 to 30"),
        ("sender", "x", "is not a switch"),
    ],
)
def test_a_bad_reading_is_refused(name, value, words):
    with pytest.raises(InputError) as refusal:
        Rulebook.load(readings={name: value})
    assert words in str(refusal.value)
