"""Makes JSON Schemas for scenario and market files, so that an editor can complete and check them.

`python -m ebtsim.scenario.json_schema docs/schemas` writes them.
"""

import json
import sys
from pathlib import Path
from typing import Any

from pydantic import BaseModel, create_model

from ebtsim.marketfile.schema import MarketFile
from ebtsim.scenario.schema import STEPS, Include, ScenarioFile, ScenarioStep

DIALECT = "https://json-schema.org/draft/2020-12/schema"
CELL = {"type": "string", "pattern": r"^\$"}


def schemas() -> dict[str, str]:
    """Returns the text of each schema, by its file name."""
    any_step: Any = ScenarioStep | Include
    for step in STEPS.values():
        any_step |= step
    with_steps = create_model("Scenario", __base__=ScenarioFile, steps=(list[any_step], ...))
    models = {"scenario": _schema(with_steps, cells=True), "market": _schema(MarketFile, cells=False)}
    return {f"{name}.schema.json": json.dumps(schema, indent=1) + "\n" for name, schema in models.items()}


def _schema(model: type[BaseModel], cells: bool) -> dict[str, Any]:
    return {"$schema": DIALECT, **_as_written(model.model_json_schema(), cells)}


def _as_written(schema: dict[str, Any], cells: bool) -> dict[str, Any]:
    """Widens a schema to what people write: a number or boolean for any text and, with `cells`, a $name anywhere."""

    def inner(part: Any) -> Any:
        return _as_written(part, cells) if isinstance(part, dict) else part

    def value(part: Any) -> Any:
        described = {key: part[key] for key in ("description",) if key in part}
        is_text = "string" in str(part.get("type")) and "enum" not in part
        is_steps = "#/$defs/Send" in str(part)
        return (
            described | {"anyOf": [inner(part), CELL]} if cells and not (is_text or is_steps) else inner(part)
        )

    written = {key: part for key, part in schema.items() if key not in ("title", "default")}
    for key, convert in (("properties", value), ("$defs", inner)):
        if key in written:
            written[key] = {name: convert(part) for name, part in written[key].items()}
    for key in ("items", "additionalProperties"):
        if isinstance(written.get(key), dict):
            written[key] = value(written[key])
    if "anyOf" in written:
        written["anyOf"] = [inner(part) for part in written["anyOf"]]
    if written.get("type") == "string" and "enum" not in written:
        written["type"] = ["string", "number", "boolean"]
    return written


if __name__ == "__main__":
    for file_name, text in schemas().items():
        Path(sys.argv[1], file_name).write_text(text, encoding="utf-8", newline="\n")
