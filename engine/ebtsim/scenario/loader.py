"""Loads scenario files. Each row of `examples` becomes one Scenario, with the steps of included files in place."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from ebtsim.files import InputError, Place, Problem, nearest, shipped
from ebtsim.files.documents import Document, Where
from ebtsim.files.problems import quoted
from ebtsim.files.text import is_file
from ebtsim.scenario.schema import (
    DISRUPTION,
    STEPS,
    ActStep,
    CheckStep,
    DisruptStep,
    ExpectStep,
    Include,
    ScenarioFile,
    ScenarioStep,
)

SUFFIXES = (".yaml", ".yml")
UNREACHABLE = "unreachable.yaml"
VERBS = (*STEPS, "include")
NARRATION = ("say", "ask", "answer")
MOST_STEPS = 10_000
MOST_INCLUDES_DEEP = 10
MOST_ROWS = 1_000
MOST_STEPS_IN_ALL_ROWS = 100_000
MOST_SPLICED = 100_000
LONGEST_LABEL = 60

Cells = Mapping[str, Any]
_CELL = re.compile(r"\$(\w+)|\$\{(\w+)\}")
_LEFT_OUT = object()


@dataclass(frozen=True)
class Scenario:
    """One run of a scenario file: the whole file, or the file with one row of its `examples`."""

    id: str
    title: str
    path: Path
    file: ScenarioFile
    document: Document
    steps: tuple[ScenarioStep, ...]
    ignore: frozenset[str]
    included: frozenset[Path]

    @property
    def tags(self) -> list[str]:
        return self.file.tags

    @cached_property
    def disruptions(self) -> list[str]:
        """What its `disrupt` steps do, in order."""
        return [step.disrupt for step in self.steps if isinstance(step, DisruptStep)]

    @cached_property
    def roles(self) -> dict[str, list[str]]:
        """The parties that a live system may play, each with the participant types that the file lists for it."""
        roles = self.file.roles or {}
        if isinstance(roles, dict):
            return {role: list(types or ()) for role, types in roles.items()}
        return {role: [] for role in ([roles] if isinstance(roles, str) else roles)}


def find(paths: Iterable[Path] = ()) -> list[Scenario]:
    """Loads the scenarios in files and folders, or else all shipped ones. An InputError has every file's problems."""
    found: list[Scenario] = []
    faults: list[Problem] = []
    for path in list(paths) or [shipped("scenarios")]:
        path = located(path)  # noqa: PLW2901
        if not path.is_dir():
            found += _load_collecting_faults(path, path.parent, faults)
            continue
        by_file: dict[Path, list[Problem]] = {file: [] for file in _candidates(path)}
        runs = [
            run
            for file in by_file
            for run in _load_collecting_faults(file, path, by_file[file], scanned=True)
        ]
        included = {file for run in runs for file in run.included}
        parts = {file for file in by_file if file.resolve() in included and not _has_title(file)}
        found += [run for run in runs if run.path not in parts]
        faults += [fault for file in by_file if file not in parts for fault in by_file[file]]
        if not runs and not faults:
            faults.append(
                Problem("there is no scenario in this folder. A scenario is a .yaml file", Place(str(path)))
            )
    if faults:
        raise InputError(*dict.fromkeys(faults))
    return list({(run.path.resolve(), run.id): run for run in found}.values())


def load(path: Path, root: Path | None = None) -> list[Scenario]:
    """Loads one file. Each scenario's id is the file's path from `root`, and its row's name."""
    return _runs(Document.read(path), path, root or path.parent)


def from_data(data: Mapping[str, Any], id: str) -> Scenario:
    """Makes one scenario from Python data in the shape of a file without `examples`.

    Paths in it start from the current folder.
    """
    document = Document.of(data, id)
    if "examples" in data:
        raise document.error(
            ("examples",), "a scenario that is made from data cannot have examples", key=True
        )
    (scenario,) = _runs(document, Path("scenario.yaml"), Path())
    return replace(scenario, id=id, title=scenario.file.title or id)


def tagged(scenarios: list[Scenario], tags: Iterable[str]) -> list[Scenario]:
    """Returns the scenarios that have any of the tags, or all of them if no tag is given."""
    wanted, known = set(tags), {tag for scenario in scenarios for tag in scenario.tags}
    if unknown := wanted - known:
        tag = min(unknown)
        raise InputError(Problem(f"No scenario has the tag {quoted(tag)}.{nearest(tag, known)}"))
    return [scenario for scenario in scenarios if not wanted or wanted.intersection(scenario.tags)]


def located(path: Path) -> Path:
    """Returns the path if it exists, or else the shipped scenario that it names, as in `transfer/dates`."""
    parts = path.parts[1:] if path.parts[:1] == ("scenarios",) else path.parts
    inside = shipped("scenarios").joinpath(*parts)
    return next((found for found in (path, inside, Path(f"{inside}.yaml")) if found.exists()), path)


def _candidates(folder: Path) -> Iterator[Path]:
    for file in sorted(folder.rglob("*"), key=lambda file: file.as_posix()):
        hidden = any(part.startswith(("_", ".")) for part in file.relative_to(folder).parts)
        if file.suffix.lower() in SUFFIXES and file.name != UNREACHABLE and not hidden and file.is_file():
            yield file


def _has_title(path: Path) -> bool:
    return "title" in Document.read(path).data


def _load_collecting_faults(
    path: Path, root: Path, faults: list[Problem], scanned: bool = False
) -> list[Scenario]:
    try:
        document = Document.read(path)
        keys = document.data if isinstance(document.data, dict) else ()
        is_market = "participants" in keys and "steps" not in keys
        return [] if scanned and is_market else _runs(document, path, root)
    except InputError as error:
        faults += error.problems
        return []


def _runs(document: Document, path: Path, root: Path) -> list[Scenario]:
    if not isinstance(document.data, dict):
        raise document.error(
            (), "a scenario is a mapping with keys such as title and steps, and this file is not"
        )
    rows = document.validate(list[dict[str, Any]] | None, ("examples",))
    if rows == []:
        raise document.error(("examples",), "examples needs at least one row")
    if rows and len(rows) > MOST_ROWS:
        raise document.error(("examples",), f"examples may have {MOST_ROWS:,} rows at most. Split the file")
    columns = dict.fromkeys(name for row in rows or () for name in row)
    if path.resolve().is_relative_to(shipped("scenarios").resolve()):
        root = shipped("scenarios")
    name = path.resolve().relative_to(root.resolve()).with_suffix("").as_posix()
    runs: list[Scenario] = []
    written = 0
    for row, label in zip(rows or [{}], _labels(rows) if rows else [""], strict=True):
        reader = _Reader()
        filled, file = reader.read(document, path, columns | row, ())
        written += reader.written
        if written > MOST_STEPS_IN_ALL_ROWS:
            message = f"a file's runs may have {MOST_STEPS_IN_ALL_ROWS:,} steps in all. Split the file"
            raise document.error(("examples",), message)
        if not any(
            isinstance(step, ExpectStep | CheckStep) or _expects_refusal(step) for step in reader.steps
        ):
            raise document.error(
                ("steps",),
                "a scenario with no expect or check can never fail. Add one of those steps",
                key=True,
            )
        disrupting = next((step for step in reader.steps if isinstance(step, DisruptStep)), None)
        if disrupting and DISRUPTION not in file.scope:
            message = f"a scenario with a disrupt step needs `scope: [{DISRUPTION}]`, for certify --without"
            raise InputError(Problem(message, disrupting.place()))
        title = file.title or path.stem
        runs.append(
            Scenario(
                f"{name}[{label}]" if label else name,
                f"{title} [{label}]" if label and "$" not in str(document.data.get("title")) else title,
                path,
                file,
                filled,
                tuple(reader.steps),
                frozenset(reader.ignore),
                frozenset(reader.included),
            )
        )
    return runs


def _expects_refusal(step: ScenarioStep) -> bool:
    return isinstance(step, ActStep) and bool(step.refused or step.rule)


def _labels(rows: list[dict[str, Any]]) -> list[str]:
    labels = []
    for number, row in enumerate(rows, 1):
        cells = ", ".join(cell for cell in row.values() if isinstance(cell, str))[:LONGEST_LABEL]
        label = row["name"] if isinstance(row.get("name"), str) else cells
        labels.append(label if label and label not in labels else f"{label} #{number}".strip())
    return labels


class _Reader:
    """Gathers one run's steps from a file and those that it includes."""

    def __init__(self) -> None:
        self.steps: list[ScenarioStep] = []
        self.ignore: set[str] = set()
        self.included: set[Path] = set()
        self.written = 0

    def read(
        self, written: Document, path: Path, cells: Cells, above: tuple[Path, ...]
    ) -> tuple[Document, ScenarioFile]:
        document = copy(written)
        if not isinstance(written.data, dict):
            raise written.error((), "an included file is a mapping with the key steps, and this one is not")
        unfilled = {key: value for key, value in written.data.items() if key != "examples"}
        document.data = _Filler(written, cells, lenient=bool(above)).fill(unfilled, ())
        file = document.validate(ScenarioFile)
        self.written += 1 + len(file.steps)
        if self.written > MOST_STEPS:
            raise document.error(
                ("steps",),
                f"a scenario may have {MOST_STEPS:,} steps at most, counting those that it includes",
                key=True,
            )
        self.ignore.update(file.ignore)
        above = (*above, path.resolve())
        for index, name in enumerate(file.include):
            self._include(document, ("include", index), path.parent / name, cells, above)
        for index, data in enumerate(file.steps):
            where = ("steps", index)
            if data is _LEFT_OUT:
                continue
            verb = _verb(document, where, data)
            shape: object = Include if verb == "include" else STEPS.get(verb, ScenarioStep)
            step: ScenarioStep | Include = document.validate(shape, where)
            if not step.if_:
                continue
            if isinstance(step, Include):
                inner = {**cells, **step.cells}
                self._include(document, (*where, verb), path.parent / step.include, inner, above)
                continue
            step._origin = (document, where)
            self.steps.append(step)
        return document, file

    def _include(
        self, document: Document, where: Where, path: Path, cells: Cells, above: tuple[Path, ...]
    ) -> None:
        if not is_file(path):
            others = [found.name for found in path.parent.glob("*.y*ml")]
            raise document.error(where, f"there is no file {path}.{nearest(path.name, others)}")
        if path.resolve() in above:
            raise document.error(where, f"{path.name} includes itself, directly or through another file")
        if len(above) > MOST_INCLUDES_DEEP:
            raise document.error(where, f"includes may go {MOST_INCLUDES_DEEP} deep at most")
        self.included.add(path.resolve())
        if (short := Path(os.path.normpath(path))).resolve() == path.resolve():
            path = short  # so that a failure shows no "a/../b"
        self.read(_read_once(path), path, cells, above)


_documents: dict[Path, tuple[tuple[int, int], Document]] = {}


def _read_once(path: Path) -> Document:
    """Reads a file, or returns it from a cache if it has not changed, since hundreds of runs may include it."""
    stamp = (path.stat().st_mtime_ns, path.stat().st_size)
    if path not in _documents or _documents[path][0] != stamp:
        _documents[path] = stamp, Document.read(path)
    return _documents[path][1]


def _verb(document: Document, where: Where, data: object) -> str:
    choices = ", ".join((*VERBS, *NARRATION))
    if not isinstance(data, dict) or not data:
        raise document.error(where, f"a step is a mapping that starts with one of {choices}")
    verbs = [key for key in data if key in VERBS]
    if len(verbs) > 1:
        message = (
            f'a step does one thing, and this has {verbs[0]} already. Start a new one with "- {verbs[1]}:"'
        )
        raise document.error((*where, verbs[1]), message, key=True)
    unknown = next((key for key in data if key not in (*NARRATION, "if")), None)
    if not verbs and unknown is not None:
        message = f"{quoted(unknown)} is not one of {choices}.{nearest(unknown, (*VERBS, *NARRATION))}"
        raise document.error((*where, unknown), message, key=True)
    return verbs[0] if verbs else "say"


@dataclass
class _Filler:
    """Replaces each $name by the row's cell. If `lenient`, as for an included file, a missing cell counts as null."""

    document: Document
    cells: Cells
    lenient: bool

    def fill(self, value: Any, where: Where) -> Any:
        if isinstance(value, str):
            return self._text(value, where) if "$" in value else value
        if isinstance(value, list):
            items = [self.fill(item, (*where, index)) for index, item in enumerate(value)]
            # A step that is left out keeps its place, so that the others are found on their lines.
            return items if where == ("steps",) else [item for item in items if item is not _LEFT_OUT]
        if not isinstance(value, dict):
            return value
        pairs = [(self.fill(key, where), self.fill(item, (*where, key))) for key, item in value.items()]
        filled = {key: item for key, item in pairs if isinstance(key, str) and item is not _LEFT_OUT}
        is_step = len(where) == 2 and where[0] == "steps"
        if (
            is_step
            and value
            and (not filled or any(key in value and key not in filled for key in (*VERBS, "if")))
        ):
            return _LEFT_OUT
        if is_step and "if" in filled:
            cell = filled["if"]  # It is not turned into text, since a list of lists can be vast.
            is_false = cell is None or (isinstance(cell, str) and cell.lower() in ("false", "no", "none"))
            filled["if"] = "false" if is_false else "true"
        return filled

    def _text(self, text: str, where: Where) -> Any:
        whole = _CELL.fullmatch(text)
        if whole and (whole[1] or whole[2]) in self.cells:
            cell = self.cells[whole[1] or whole[2]]
            return _LEFT_OUT if cell is None else cell
        is_literal = where[-1:] == ("raw",) and not (self.cells or self.lenient)
        if whole and whole[1] and not whole[1].isdigit() and not is_literal:
            if self.lenient:
                return _LEFT_OUT
            raise self.document.error(where, f"no row of examples has {text}.{nearest(whole[1], self.cells)}")

        added = 0

        def spliced(found: re.Match[str]) -> str:
            nonlocal added
            cell = self.cells.get(found[1] or found[2], found[0])
            if not isinstance(cell, str | None):
                raise self.document.error(
                    where, f"{found[0]} is part of a longer text, so its cell cannot be a list or a mapping"
                )
            added += len(cell or "") - len(found[0])
            if added > MOST_SPLICED:
                raise self.document.error(
                    where, f"cells may add {MOST_SPLICED:,} characters to a text at most"
                )
            return cell or ""

        return _CELL.sub(spliced, text)
