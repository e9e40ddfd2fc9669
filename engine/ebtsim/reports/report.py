"""A run's results, as text for a terminal, as JSON and as JUnit XML."""

import json
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from importlib.metadata import version
from typing import Any, NamedTuple

from ebtsim.files.dates import iso_time, show_time
from ebtsim.files.problems import counted
from ebtsim.journal import Entry
from ebtsim.reports import junit
from ebtsim.reports.causes import Cause, causes
from ebtsim.reports.duties import Check, Duty, general_duties, obligations
from ebtsim.rulebook import Rulebook
from ebtsim.scenario.results import VERDICTS, Failure, Result, Verdict

MANUAL = "Market Participant User Manual, version 17.6"
WORDS: dict[Verdict, str] = {
    "passed": "passed",
    "failed": "failed",
    "not-run": "not run",
    "waived": "waived",
    "broken": "simulator or broker failed",
}
DUTY_WORDS: dict[str, str] = {**WORDS, "not-checked": "not checked", "undecided": "undecided"}  # type: ignore[dict-item]
EXAMPLES_SHOWN = 4
TEXT_WIDTH = 110


class UncheckedCase(NamedTuple):
    """A case that was left out because the run lacks its hook or its transport."""

    id: str
    title: str
    reason: str


@dataclass
class Report:
    title: str
    results: Sequence[Result]
    rulebook: Rulebook
    facts: dict[str, str] = field(default_factory=dict)
    """Short values under their names, for the head of the report."""
    remarks: dict[str, list[str]] = field(default_factory=dict)
    """Lists under their headings, such as what changed since an earlier run."""
    extra: dict[str, Any] = field(default_factory=dict)
    """More keys for the JSON."""
    checks: Sequence[Check] = ()
    unchecked: Sequence[UncheckedCase] = ()
    not_chosen: int = 0
    """How many cases of the suite the user left out."""
    tested_at: datetime | None = None
    """The real time of a live system's test. A scripted run has none, so that two of them can be compared."""

    @property
    def counts(self) -> dict[Verdict, int]:
        return {verdict: sum(result.verdict == verdict for result in self.results) for verdict in VERDICTS}

    @property
    def tally(self) -> str:
        counts = self.counts.items()
        parts = [f"{count} {WORDS[verdict]}" for verdict, count in counts if count or verdict in VERDICTS[:2]]
        return ", ".join([*parts, *([f"{len(self.unchecked)} not checked"] if self.unchecked else [])])

    @cached_property
    def causes(self) -> list[Cause]:
        return causes(self.results)

    @cached_property
    def general_duties(self) -> list[Duty]:
        return general_duties(self.results, self.checks)

    @cached_property
    def obligations(self) -> list[Duty]:
        return obligations(self.results, self.checks)

    @property
    def unchecked_by_reason(self) -> dict[str, list[UncheckedCase]]:
        reasons = dict.fromkeys(case.reason for case in self.unchecked)
        return {reason: [case for case in self.unchecked if case.reason == reason] for reason in reasons}

    @property
    def outcome(self) -> Verdict:
        """The worst verdict of any case. A waived failure counts as a pass."""
        worst: tuple[Verdict, ...] = ("failed", "broken", "not-run")
        return next((verdict for verdict in worst if self.counts[verdict]), "passed")

    @property
    def verdict(self) -> str:
        """The outcome in words, with all that limits it."""
        counts, total = self.counts, counted(len(self.results), "case" if self.tested_at else "scenario")
        duties = sum(duty.verdict == "not-checked" for duty in self.general_duties)
        gaps = [f"{duties} {'duty' if duties == 1 else 'duties'}"] if duties else []
        gaps += [counted(len(self.unchecked), "more case")] if self.unchecked else []
        extent = " as far as it was checked" if gaps or self.not_chosen or counts["waived"] else ""
        openings = {
            "failed": f"Failed: {counts['failed']} of {total} failed.",
            "broken": "No verdict.",
            "not-run": "No verdict.",
            "passed": f"Passed{extent}: {counts['passed']} of {total} passed.",
        }
        sentences = [
            (True, openings[self.outcome] if self.results else "No verdict: no case was run."),
            (counts["broken"], f"The simulator or the broker failed in {counts['broken']} of {total}."),
            (counts["not-run"], f"{counts['not-run']} of {total} could not be run."),
            (counts["waived"], f"{counted(counts['waived'], 'case')} failed under a waiver."),
            (gaps, f"{' and '.join(gaps)} could not be checked."),
            (self.not_chosen, f"The options left out {counted(self.not_chosen, 'case')} of the suite."),
        ]
        return " ".join(text for applies, text in sentences if applies)

    @property
    def heading_facts(self) -> dict[str, str]:
        when = {"Tested on": f"{show_time(self.tested_at)}, Singapore time"} if self.tested_at else {}
        return when | self.facts

    @property
    def versions(self) -> dict[str, str]:
        return {
            "ebtsim": version("ebtsim"),
            "manual": MANUAL,
            "holidays": version("holidays"),
            "rules": self.rulebook.digest,
        }

    def text(self) -> str:
        """A live system's report opens with its verdict and with what was checked. Each ends with the tally."""
        facts = [f"{name}: {value}" for name, value in self.heading_facts.items()]
        body = [_paragraph(cause, len(self.results)) for cause in self.causes]
        body += ["\n  ".join([f"{heading}:", *lines]) for heading, lines in self.remarks.items()]
        if self.tested_at is None:
            return "\n" + "\n\n".join([*body, "\n".join([*facts, self.tally])])
        head = ["\n".join([self.title, _wrapped(self.verdict), *facts]), *self._checked_and_not()]
        return "\n" + "\n\n".join([*head, *body, self.tally])

    def json(self) -> str:
        summary = {verdict.replace("-", "_"): count for verdict, count in self.counts.items()}
        whole = {
            "summary": summary | {"total": len(self.results)},
            **(self._findings(self.tested_at) if self.tested_at else {}),
            "versions": self.versions,
            "readings": self.rulebook.values,
            **self.extra,
            "scenarios": [_result(result) for result in self.results],
        }
        return json.dumps(whole, indent=1, ensure_ascii=False) + "\n"

    def junit(self) -> str:
        """What was not checked is a second suite, of skipped tests."""
        gaps = [("duties", check.duty, check.text) for check in self.checks if not check.checked]
        gaps += [
            (case.id.partition("[")[0].replace("/", "."), case.title, case.reason) for case in self.unchecked
        ]
        suites = {self.title: [junit.TestCase.of(result) for result in self.results]}
        if gaps:
            suites["Not checked"] = [
                junit.TestCase(group, name, 0, "skipped", why) for group, name, why in gaps
            ]
        properties = {"Verdict": self.verdict, **self.heading_facts} if self.tested_at else {}
        return junit.write(self.title, suites, properties)

    def _checked_and_not(self) -> list[str]:
        checked, gaps = [], []
        for duty, check in zip(self.general_duties, self.checks, strict=True):
            if duty.verdict == "not-checked":
                gaps.append(f"{duty.name}. {check.text}")
            else:
                times = sum(verdict == duty.verdict for _, verdict in duty.cases)
                where = f" in {counted(times, 'case')}" if times else ""
                checked.append(f"{duty.name}: {DUTY_WORDS[duty.verdict]}{where}. {check.text}")
        for reason, cases in self.unchecked_by_reason.items():
            names = _names([case.id for case in cases])
            gaps.append(f"The case{'s' if len(cases) > 1 else ''} {names}. {sentence(reason)}")
        return [
            "\n".join([heading, *(_wrapped(line, "  - ") for line in lines)])
            for heading, lines in (("Checked across the cases:", checked), ("Not checked:", gaps))
            if lines
        ]

    def _findings(self, tested_at: datetime) -> dict[str, Any]:
        return {
            "verdict": self.verdict,
            "tested_at": iso_time(tested_at),
            "checks": [
                {"duty": duty.name, "checked": duty.verdict != "not-checked", "text": check.text}
                | _duty(duty)
                for duty, check in zip(self.general_duties, self.checks, strict=True)
            ],
            "obligations": [
                {"duty": duty.name, "sections": duty.sections} | _duty(duty) for duty in self.obligations
            ],
            "not_checked": [case._asdict() for case in self.unchecked],
            "causes": [
                {
                    "verdict": cause.verdict,
                    "rule": cause.rule,
                    "text": cause.first.problem.message,
                    "cases": [result.id for result, _ in cause.cases],
                }
                for cause in self.causes
            ],
        }


def sentence(text: str) -> str:
    """Gives a message a capital and a full stop, unless it has them."""
    return text[:1].upper() + text[1:] + ("" if text.endswith((".", "?", ":")) else ".")


def _paragraph(cause: Cause, total: int) -> str:
    word, ids = WORDS[cause.verdict].upper(), [result.id for result, _ in cause.cases]
    if cause.is_uniform and len(ids) <= EXAMPLES_SHOWN:
        return "\n".join([*(f"{word}  {id}" for id in ids), str(cause.first)])
    if cause.is_uniform:
        which = [] if len(ids) == total else [_wrapped(f"The cases are {_names(ids)}.", "  ")]
        return "\n".join([f"{word}  {counted(len(ids), 'case')}", str(cause.first), *which])
    lines = [f"{word}  {counted(len(ids), 'case')}, by the rule {cause.rule}"]
    for result, failure in cause.examples[:EXAMPLES_SHOWN]:
        lines += [f"  {result.id}", textwrap.indent(str(failure), "    ")]
        ids.remove(result.id)
    return "\n".join([*lines, *([_wrapped(f"Also {_names(ids)}.", "  ")] if ids else [])])


def _names(ids: Sequence[str]) -> str:
    """Lists cases as --case takes them, without their folders."""
    return ", ".join(id[id.partition("[")[0].rfind("/") + 1 :] for id in ids)


def _wrapped(text: str, lead: str = "") -> str:
    indent = " " * len(lead)
    return textwrap.fill(
        text, TEXT_WIDTH, initial_indent=lead, subsequent_indent=indent, break_on_hyphens=False
    )


def _duty(duty: Duty) -> dict[str, Any]:
    return {"verdict": duty.verdict, "cases": {result.id: verdict for result, verdict in duty.cases}}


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
