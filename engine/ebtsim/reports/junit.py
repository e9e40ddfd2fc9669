"""Writes JUnit XML that is valid against the schema of Jenkins' xUnit plugin, junit-10.xsd."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from lxml import etree

from ebtsim.scenario.results import Result
from ebtsim.wire import as_text

ELEMENTS = {"failed": "failure", "broken": "error", "not-run": "skipped", "waived": "skipped"}


@dataclass(frozen=True)
class TestCase:
    classname: str
    name: str
    seconds: float = 0
    outcome: str = ""
    """The element that it holds: failure, error or skipped. A pass has none."""
    message: str = ""
    type: str = ""
    text: str = ""

    @staticmethod
    def of(result: Result) -> "TestCase":
        names = result.id.partition("[")[0].replace("/", "."), result.scenario.title
        if (failure := result.failure) is None:
            return TestCase(*names, result.seconds)
        outcome = ELEMENTS[result.verdict]
        return TestCase(*names, result.seconds, outcome, failure.problem.message, failure.rule, str(failure))


def write(title: str, suites: Mapping[str, Sequence[TestCase]], properties: Mapping[str, str]) -> str:
    """Writes a <testsuite> for each name. The first also gets the properties."""
    root = _element(
        None, "testsuites", name=title, **_totals([one for cases in suites.values() for one in cases])
    )
    for name, cases in suites.items():
        skipped = str(sum(case.outcome == "skipped" for case in cases))
        suite = _element(root, "testsuite", name=name, skipped=skipped, **_totals(cases))
        if properties and len(root) == 1:
            listed = _element(suite, "properties")
            for key, value in properties.items():
                _element(listed, "property", name=key, value=value)
        for case in cases:
            test = _element(
                suite, "testcase", classname=case.classname, name=case.name, time=f"{case.seconds:.3f}"
            )
            if case.outcome:
                rule = {"type": case.type} if case.type else {}
                _element(test, case.outcome, message=case.message, **rule).text = _printable(case.text)
    return '<?xml version="1.0" encoding="UTF-8"?>\n' + etree.tostring(
        root, encoding="unicode", pretty_print=True
    )


def _totals(cases: Sequence[TestCase]) -> dict[str, str]:
    """The schema allows these on <testsuites> too, and does not allow `skipped` there."""
    return {
        "tests": str(len(cases)),
        "failures": str(sum(case.outcome == "failure" for case in cases)),
        "errors": str(sum(case.outcome == "error" for case in cases)),
        "time": f"{sum(case.seconds for case in cases):.3f}",
    }


def _element(parent: etree._Element | None, tag: str, /, **attributes: str) -> etree._Element:
    safe = {name: _printable(text) for name, text in attributes.items()}
    return etree.Element(tag, safe) if parent is None else etree.SubElement(parent, tag, safe)


def _printable(text: str) -> str:
    return "".join(
        letter if letter.isprintable() or letter in "\n\t" else "\ufffd" for letter in as_text(text)
    )
