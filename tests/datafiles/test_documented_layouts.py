"""The sample lines and the columns in docs/data-files.md are those of real files."""

import re
from datetime import date
from functools import cache

import pytest

from tests.support.data_files import message, rows, unpacked
from tests.support.data_markets import ALPHA, history, price_document, send, standard
from tests.support.parts import ROOT

PAGE = (ROOT / "docs" / "data-files.md").read_text(encoding="utf-8")
SECTIONS = dict(re.findall(r"(?ms)^### (.+?)\n(.*?)(?=^#)", PAGE))


@cache
def bodies():
    """Returns a message for each section, from the standard market."""
    market = standard()

    def act(name, **arguments):
        return market.act(name, by="MSSL", **arguments)[-1].body

    def special_read(day):
        send(market, ALPHA, "Special Read", "flat")
        return market.advance(day)[0].body

    found = {
        "Usage Data": act("send-usage", to="alpha", accounts="bakery"),
        "SRLP Usage Data": act("send-srlp-usage", to="alpha", accounts="flat"),
        "History Data": history(market, ALPHA, "bakery", "20250302").body,
        "Usage Data for the EMC": act("send-usage", to="emc", accounts="plant"),
        "Invoice Data": act("send-invoice", to="alpha", accounts="bakery"),
        "Adjusted Usage Data for the EMC": act("correct-usage", account="bakery", factor="0.5"),
        "A credit note": act("send-invoice", to="alpha", accounts="bakery"),
        "Reading Data": special_read("2025-03-04"),
        "Raw Price Document": message(price_document(date(2025, 3, 2), 120)),
    }
    market.act("fail-read", by="MSSL", account="flat")
    return found | {"A failed read": special_read("2025-03-05")}


def sample(title):
    return re.search(r"(?s)```text\n(.*?)```", SECTIONS[title])[1].splitlines()


def test_each_layout_has_a_section():
    assert set(SECTIONS) == set(bodies())


@pytest.mark.parametrize("title", SECTIONS)
def test_the_sample_lines_come_in_that_order_in_a_real_file(title):
    body = bodies()[title]
    real = iter((unpacked(body) if "<Data>" in body else body).splitlines())
    for line in sample(title):
        start = line.removesuffix("...")
        assert any(found.startswith(start) if start != line else found == line for found in real), line


@pytest.mark.parametrize("title", [title for title, text in SECTIONS.items() if "| Cell |" in text])
def test_each_cell_has_the_name_that_the_reader_gives_it(title):
    names = re.findall(r"(?m)^\| \d \| `(\w+)` \|", SECTIONS[title])
    written = dict(zip(names, sample(title)[-2].replace('"', "").split(","), strict=True))
    read = rows(bodies()[title])[0]
    assert (int(written.pop("period")), written.pop("date")[:2], read["date"]) == (1, "02", "2025-03-02")
    assert written == {name: read[name] for name in written}
