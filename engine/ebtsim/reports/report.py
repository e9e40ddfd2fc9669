"""A run's results, as text for a terminal, as JSON and as JUnit XML."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from importlib.metadata import version
from typing import Any

from lxml import etree

from ebtsim.files.dates import iso_time
from ebtsim.journal import Entry
from ebtsim.rulebook import Rulebook
from ebtsim.scenario.results import VERDICTS, Failure, Result, Verdict
from ebtsim.wire import as_text

MANUAL = "Market Participant User Manual, version 17.6"
WORDS: dict[Verdict, str] = {
    "passed": "passed",
    "failed": "failed",
    "not-run": "not run",
    "waived": "waived",
    "broken": "simulator or broker failed",
}
JUNIT_ELEMENTS = {"failed": "failure", "broken": "error", "not-run": "skipped", "waived": "skipped"}


@dataclass(frozen=True)
class Check:
    """A duty that is checked across all the cases, or that this run had no means to check."""

    duty: str
    rules: tuple[str, ...]
    """A failure of one of these rules counts against this duty, and not against its case's obligation."""
    checked: bool
    text: str
    """What was compared or, if the duty was not checked, which option would check it."""


@dataclass
class Report:
    title: str
    results: Sequence[Result]
    rulebook: Rulebook
    facts: dict[str, str] = field(default_factory=dict)
    """For the head of the page."""
    remarks: dict[str, list[str]] = field(default_factory=dict)
    """Lists under their headings, such as what changed since an earlier run."""
    extra: dict[str, Any] = field(default_factory=dict)
    """More keys for the JSON."""
    checks: Sequence[Check] = ()

    @property
    def counts(self) -> dict[Verdict, int]:
        return {verdict: sum(result.verdict == verdict for result in self.results) for verdict in VERDICTS}

    @property
    def tally(self) -> str:
        counts = self.counts.items()
        return ", ".join(
            f"{count} {WORDS[verdict]}" for verdict, count in counts if count or verdict in VERDICTS[:2]
        )

    @property
    def versions(self) -> dict[str, str]:
        return {
            "ebtsim": version("ebtsim"),
            "manual": MANUAL,
            "holidays": version("holidays"),
            "rules": self.rulebook.digest,
        }

    def text(self) -> str:
        """Cases that ended for one and the same cause share a paragraph."""
        alike: dict[tuple[str, str], list[Result]] = {}
        for result in self.results:
            if result.failure:
                alike.setdefault((WORDS[result.verdict].upper(), str(result.failure)), []).append(result)
        paragraphs = []
        for (word, why), results in alike.items():
            paragraphs.append("\n".join([*(f"{word}  {result.id}" for result in results), why]))
        paragraphs += ["\n  ".join([f"{heading}:", *lines]) for heading, lines in self.remarks.items()]
        ending = "\n".join([*(f"{name}: {value}" for name, value in self.facts.items()), self.tally])
        return "\n" + "\n\n".join([*paragraphs, ending])

    def json(self) -> str:
        """Holds nothing of the real time or the transport, so that two runs can be compared."""
        summary = {verdict.replace("-", "_"): count for verdict, count in self.counts.items()}
        whole = {
            "summary": summary | {"total": len(self.results)},
            "versions": self.versions,
            "readings": self.rulebook.values,
            **self.extra,
            "scenarios": [_result(result) for result in self.results],
        }
        return json.dumps(whole, indent=1, ensure_ascii=False) + "\n"

    def junit(self) -> str:
        counts = self.counts
        totals = {
            "tests": len(self.results),
            "failures": counts["failed"],
            "errors": counts["broken"],
            "skipped": counts["not-run"] + counts["waived"],
        }
        attributes = {"name": _xml(self.title)} | {name: str(count) for name, count in totals.items()}
        root = etree.Element("testsuites", attributes)
        suite = etree.SubElement(root, "testsuite", attributes)
        for result in self.results:
            names = {
                "classname": result.id.partition("[")[0].replace("/", "."),
                "name": result.scenario.title,
            }
            case = etree.SubElement(suite, "testcase", {key: _xml(text) for key, text in names.items()})
            if failure := result.failure:
                message = {"message": _xml(failure.problem.message)}
                etree.SubElement(case, JUNIT_ELEMENTS[result.verdict], message).text = _xml(str(failure))
        return '<?xml version="1.0" encoding="UTF-8"?>\n' + etree.tostring(
            root, encoding="unicode", pretty_print=True
        )


def _xml(text: str) -> str:
    return "".join(
        letter if letter.isprintable() or letter in "\n\t" else "\ufffd" for letter in as_text(text)
    )


def _result(result: Result) -> dict[str, Any]:
    return {
        "id": result.id,
        "title": result.scenario.title,
        "tags": result.scenario.tags,
        "verdict": result.verdict,
        "failure": _failure(result.failure) if result.failure else None,
        "accounts": result.accounts,
        "notes": result.notes,
        "messages": [_message(entry) for entry in result.entries if entry.kind in ("in", "out")],
    }


def _failure(failure: Failure) -> dict[str, str]:
    return {
        "rule": failure.rule,
        "clause": failure.clause,
        "text": failure.problem.message,
        "detail": failure.problem.detail,
        "remedy": failure.remedy,
        "place": str(failure.problem.place or ""),
    }


def _message(entry: Entry) -> dict[str, Any]:
    return {
        "at": iso_time(entry.at),
        "from" if entry.kind == "in" else "to": entry.party,
        "type": entry.type,
        "transaction_id": entry.transaction_id,
        "body": entry.body,
        "reasons": [
            {"rule": found.rule, "clause": found.clause, "text": found.text} for found in entry.reasons
        ],
    }
