"""Reads what a run takes from earlier ones: waivers, an earlier run's JSON, and the last round."""

import json
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated

from pydantic import Field

from ebtsim.certify.suite import matches
from ebtsim.files import InputError, Place, Problem, read_text
from ebtsim.files.documents import Document, Strict
from ebtsim.reports.report import WORDS
from ebtsim.scenario.results import Result, Verdict

ROUNDS = Path(".ebtsim-rounds.json")
EARLIER_RUN_LIMIT_BYTES = 512 * 2**20


class Waiver(Strict):
    case: str
    reason: Annotated[str, Field(min_length=1)]
    rule: str | None = None
    """Waives only a failure of this rule."""


def read_waivers(path: Path | None) -> list[Waiver]:
    return (Document.read(path).validate(list[Waiver] | None) if path else None) or []


def waive(
    results: Sequence[Result], waivers: Sequence[Waiver], suite: Sequence[str]
) -> tuple[list[str], list[str]]:
    """Turns failures into waived ones. Returns a line for each waiver that was used, and for each to remove."""
    used, needless = [], []
    for waiver in waivers:
        covered = [result for result in results if matches(waiver.case, result.id)]
        failed = {result.failure.rule for result in covered if result.failure and result.verdict == "failed"}
        if not any(matches(waiver.case, id) for id in suite):
            needless.append(f"{waiver.case}: there is no such case.")
        elif covered and all(result.verdict == "passed" for result in covered):
            needless.append(f"{waiver.case}: it passes now. The reason was: {waiver.reason}")
        elif waiver.rule and failed and waiver.rule not in failed:
            rules = ", ".join(sorted(failed))
            needless.append(f'{waiver.case}: it fails {rules}, and the waiver is for "{waiver.rule}".')
        for result in covered:
            if result.failure and result.verdict == "failed" and waiver.rule in (None, result.failure.rule):
                result.failure = replace(result.failure, verdict="waived")
                result.notes.append(f"Waived: {waiver.reason}")
                used.append(f"{result.id}: {waiver.reason}")
    return used, needless


@dataclass(frozen=True)
class EarlierRun:
    verdicts: dict[str, Verdict]
    round: int
    rules: str

    @classmethod
    def read(cls, path: Path) -> "EarlierRun":
        text = read_text(path, EARLIER_RUN_LIMIT_BYTES)
        try:
            whole = json.loads(text)
            verdicts = {str(found["id"]): found["verdict"] for found in whole["scenarios"]}
            if all(verdict in WORDS for verdict in verdicts.values()):
                return cls(verdicts, int(whole["certification"]["round"]), whole["versions"]["rules"])
        except (ValueError, LookupError, TypeError, RecursionError):
            pass
        raise InputError(Problem("This is not a report from `ebtsim certify --json`.", Place(str(path))))

    @property
    def unfinished(self) -> set[str]:
        return {id for id, verdict in self.verdicts.items() if verdict not in ("passed", "waived")}

    def changes(self, results: Sequence[Result], rules: str) -> Iterator[str]:
        if rules != self.rules:
            yield "The rules or readings are not those of the earlier run."
        for result in results:
            before = self.verdicts.get(result.id)
            if before != result.verdict:
                yield f"{result.id}: {WORDS[before] if before else 'not in that run'}, and now {WORDS[result.verdict]}."


def last_round(participant: str) -> int:
    """Returns the last round that this participant ran in the current folder, or 0."""
    return _rounds().get(participant, 0)


def note_round(participant: str, round: int) -> None:
    with suppress(OSError):  # a read-only folder only means that the next run needs --round
        ROUNDS.write_text(json.dumps(_rounds() | {participant: round}) + "\n", encoding="utf-8")


def _rounds() -> dict[str, int]:
    try:
        return {party: int(round) for party, round in json.loads(read_text(ROUNDS)).items()}
    except (ValueError, AttributeError, TypeError):
        return {}
