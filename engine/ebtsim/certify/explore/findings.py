"""Words the findings of `--explore` for the report, and saves them as scenario files."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import yaml

from ebtsim.certify.explore.shrink import Finding
from ebtsim.certify.explore.story import Story
from ebtsim.files.dates import iso_time
from ebtsim.files.problems import counted
from ebtsim.reports import Report
from ebtsim.scenario.loader import from_data
from ebtsim.scenario.market_setup import Options, definition_of
from ebtsim.scenario.runner import run

MOST_SHOWN = 20
HOW_SURE = {
    True: "This is the shortest story that still failed.",
    False: "The failure did not repeat on a spare account, so the whole story is kept.",
    None: "It was not shrunk, since the budget was spent or the run was stopped. Such failures are grouped by remedy.",
}


def describe(
    findings: Sequence[Finding], report: Report, folder: Path | None, seed: int, rules: Path | None
) -> list[dict[str, Any]]:
    """Adds a section to the report for each finding, and returns them as JSON."""
    described = []
    for number, found in enumerate(findings, 1):
        story, failure = found.story, found.failure
        title = f"Finding {number}: {counted(len(story.events), 'event')} for {story.script.consumer.name}"
        ids = [result.id for result in found.cases]
        lines = [f"{index}. {sentence}" for index, sentence in enumerate(story.sentences, 1)]
        lines += [f"Then: {failure.problem.message}", f"Remedy (section {failure.clause}): {failure.remedy}"]
        lines.append(f"{HOW_SURE[found.repeats]} It stands for {', '.join(ids)}.")
        path = folder / f"seed-{seed}-finding-{number}.yaml" if folder else None
        if path:
            lines.append(_save(story, title, failure.problem.message, path, rules))
        if number <= MOST_SHOWN:
            report.remarks[title] = lines
        for result in found.cases:
            result.notes.append(f"See finding {number}.")
        described.append(
            {
                "events": list(story.labels),
                "story": story.sentences,
                "rule": failure.rule,
                "text": failure.problem.message,
                "repeats": found.repeats,
                "cases": ids,
                "file": str(path) if path else None,
            }
        )
    return described


def _save(story: Story, title: str, summary: str, path: Path, rules: Path | None) -> str:
    """Writes the story, and says how to run it. Its dates are relative, yet some hold only on certain days."""
    own = story.setting.definition
    usual, then = (Options(start, own.readings, rules) for start in (None, iso_time(own.start)))
    at_usual_start = replace(
        story.setting, definition=definition_of(from_data(story.scenario(title), title), usual)
    )
    for each in (story, Story.of(at_usual_start, story.account, story.events)):
        scenario = from_data(each.scenario(title), title)
        if each.labels == story.labels and not any(
            run(scenario, options).failure for options in (usual, then)
        ):
            story, caveat = each, ""
            break
    else:
        caveat = f" Its dates hold only with --start {own.start:%Y-%m-%dT%H:%M:%S}, or from a day like it."
    data = story.scenario(title)
    steps = data.pop("steps")
    lines = [_dumped({"title": data.pop("title"), "summary": summary + caveat} | data, None), "steps:\n"]
    for step in steps:
        rest = {key: value for key, value in step.items() if key != "say"}
        lines += [f"  - {_dumped({'say': step['say']}, False)}"] if "say" in step else []
        lines.append(f"  - {_dumped(rest, True)}")
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("".join(lines), encoding="utf-8")
    return f"It is saved as {path}.{caveat}"


def _dumped(data: dict[str, Any], flow: bool | None) -> str:
    return yaml.safe_dump(data, default_flow_style=flow, sort_keys=False, allow_unicode=True, width=1000)
