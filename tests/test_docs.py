"""The docs are current, their links lead somewhere, and their examples work."""

import re
import runpy

import pytest

from ebtsim.rulebook import Rulebook
from tests.support.parts import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
linked = runpy.run_path(str(ROOT / "docs" / "terms.py"))["linked"]


def test_the_generated_pages_are_current(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "docs")
    pages = runpy.run_path(str(ROOT / "docs" / "generate.py"))["pages"]()
    stale = [
        name for name, text in pages.items() if (ROOT / "docs" / name).read_text(encoding="utf-8") != text
    ]
    assert stale == [], "run make docs"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    def anchors(path):
        titles = re.findall(r"(?m)^#+ (.*)", path.read_text(encoding="utf-8"))
        return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}

    broken = []
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        path = page.parent / target if target else page
        if not path.exists() or (anchor and anchor not in anchors(path)):
            broken.append(f"{target}#{anchor}")
    assert broken == []


@pytest.mark.parametrize(
    "page", [page for page in PAGES if page.name != "glossary.md"], ids=lambda page: page.name
)
def test_a_page_explains_or_links_each_term_where_it_first_uses_it(page):
    text = page.read_text(encoding="utf-8")
    mended = set(linked(text, page.parent).splitlines()) - set(text.splitlines())
    assert mended == set(), f"run: python docs/terms.py {page.relative_to(ROOT)}"


def test_the_readings_that_the_coverage_page_names_exist():
    text = (ROOT / "docs" / "manual-coverage.md").read_text(encoding="utf-8")
    named = re.findall(
        r"\b[Tt]he (?:readings?|switch) ([a-z]+(?:-[a-z]+)+)(?: and ([a-z]+(?:-[a-z]+)+))?", text
    )
    assert len(named) > 20
    assert {name for pair in named for name in pair if name} - set(Rulebook.load().readings) == set()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("`DMP` and\n\n# DMP\n\nA DMP, a DMP.", "`DMP` and\n\n# DMP\n\nA [DMP](glossary.md#dmp), a DMP."),
        (
            "Each hook.\n\nA [hook](glossary.md#hook).",
            "Each [hook](glossary.md#hook).\n\nA [hook](glossary.md#hook).",
        ),
        ("The EMC (Energy Market\nCompany).", None),
        ("A **hook** is called. Each hook.", None),
    ],
)
def test_a_term_is_linked_at_its_first_use_unless_it_is_explained_there(text, expected):
    assert linked(text) == (expected or text)
