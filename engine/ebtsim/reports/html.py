"""The report as one page that needs nothing else, and prints."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from markupsafe import Markup

from ebtsim import diagrams
from ebtsim.diagrams import styles
from ebtsim.diagrams.render import templates
from ebtsim.files.pages import asset
from ebtsim.reports.report import WORDS, Report
from ebtsim.scenario.results import Result, Verdict

WORST_FIRST: tuple[Verdict, ...] = ("failed", "broken", "not-run", "waived", "passed")
BODY_CHARACTERS_SHOWN = 20_000


@dataclass
class Obligation:
    text: str
    cases: list[tuple[int, Result]]

    @property
    def sections(self) -> list[str]:
        written = ",".join(result.scenario.file.section or "" for _, result in self.cases)
        return sorted({section.strip() for section in written.split(",")} - {""}, key=_numbers)

    @property
    def verdict(self) -> Verdict:
        return min((result.verdict for _, result in self.cases), key=WORST_FIRST.index)


def page(name: str, **values: object) -> str:
    style = Markup(styles.for_diagrams() + asset(__package__, "report.css"))
    return templates(__package__).get_template(name).render(style=style, **values)


def report_page(report: Report) -> str:
    cases = list(enumerate(report.results, 1))
    return page(
        "report.html",
        report=report,
        cases=cases,
        faults=[(number, result) for number, result in cases if result.verdict in ("failed", "broken")],
        obligations=_obligations(cases),
        verdict_words=WORDS,
        draw=_draw,
        body_limit=BODY_CHARACTERS_SHOWN,
    )


def _obligations(cases: Sequence[tuple[int, Result]]) -> list[Obligation]:
    """In the manual's order. A scenario that names no obligation stands for its file."""
    found: dict[str, Obligation] = {}
    for number, result in cases:
        text = result.scenario.file.obligation or result.scenario.file.title or result.scenario.title
        found.setdefault(text, Obligation(text, [])).cases.append((number, result))
    return sorted(found.values(), key=lambda obligation: [*map(_numbers, obligation.sections)])


def _numbers(section: str) -> list[int]:
    return [int(number) for number in re.findall(r"[0-9]{1,9}", section)]


def _draw(number: int, result: Result) -> Markup:
    entries = [entry for entry in result.entries if entry.kind != "clock"]
    rule = result.failure.rule if result.failure else None
    chosen = [entry.number for entry in entries if any(found.rule == rule for found in entry.reasons)]
    return diagrams.draw(entries, result.definition, link=lambda entry: f"#m{number}-{entry}", chosen=chosen)
