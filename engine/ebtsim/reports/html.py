"""Writes the report as one HTML page, which needs no other file and can be printed."""

import re
from dataclasses import dataclass

from markupsafe import Markup

from ebtsim import diagrams
from ebtsim.datafiles.reader import unpacked_text
from ebtsim.diagrams import styles
from ebtsim.diagrams.render import templates
from ebtsim.files.pages import asset
from ebtsim.files.problems import counted
from ebtsim.journal import Entry
from ebtsim.reports.report import DUTY_WORDS, EXAMPLES_SHOWN, Report, sentence
from ebtsim.scenario.results import Result
from ebtsim.wire import Codec

BODY_CHARACTERS_SHOWN = 20_000
FILE_LINES_SHOWN = 6
_BASE64 = re.compile(r"(?:[A-Za-z0-9+/]{60,}={0,2}\s*)+(?:[A-Za-z0-9+/]+={0,2})?")
_DATA = re.compile(r"(?<=<Data>).*(?=</Data>)", re.DOTALL)


@dataclass(frozen=True)
class Story:
    """A case's sequence diagram, and the journal entries that its links lead to."""

    diagram: Markup
    entries: list[Entry]


def page(name: str, **values: object) -> str:
    style = Markup(styles.for_diagrams() + asset(__package__, "report.css"))
    return templates(__package__).get_template(name).render(style=style, sentence=sentence, **values)


def report_page(report: Report) -> str:
    numbers = {id(result): number for number, result in enumerate(report.results, 1)}
    return page(
        "report.html",
        report=report,
        number_of=lambda result: numbers[id(result)],
        verdict_words=DUTY_WORDS,
        examples_shown=EXAMPLES_SHOWN,
        counted=counted,
        story_of=_story,
        body_of=_body,
    )


def _story(number: int, result: Result) -> Story:
    entries = [entry for entry in result.entries if entry.kind != "clock"]
    rule = result.failure.rule if result.failure else None
    chosen = [entry.number for entry in entries if any(found.rule == rule for found in entry.reasons)]
    linked = set()

    def link(entry_number: int) -> str:
        linked.add(entry_number)
        return f"#m{number}-{entry_number}"

    diagram = diagrams.draw(entries, result.definition, link=link, chosen=chosen)
    return Story(
        diagram, [entry for entry in entries if entry.number in linked or entry.kind in ("in", "out")]
    )


def _body(entry: Entry, result: Result) -> str:
    """Gives a message as the page shows it: a data file by its first lines, and never any base64."""
    body, rulebook = entry.body, result.definition.rulebook
    if entry.kind == "out" and (lines := unpacked_text(body, Codec.of(rulebook)).strip().splitlines()):
        note = f"[The file has {counted(len(lines), 'line')}, and is whole in the JSON report. Unpacked, it begins:]"
        excerpt = "\n".join(["", note, *lines[:FILE_LINES_SHOWN], ""])
        body = _DATA.sub(lambda _: excerpt, body)
    body = _BASE64.sub(
        lambda found: f"[{len(found[0]):,} characters of base64 are in the JSON report.]", body
    )
    if len(body) <= BODY_CHARACTERS_SHOWN:
        return body
    more = len(body) - BODY_CHARACTERS_SHOWN
    return f"{body[:BODY_CHARACTERS_SHOWN]}\n[{more:,} more characters are in the JSON report.]"
