"""Converts definitions and records to JSON and back, for a store."""

from functools import cache
from typing import Any

from pydantic import TypeAdapter

from ebtsim.market.definition import Definition
from ebtsim.market.state import RECORD_TYPES


@cache
def _adapter(table: str) -> TypeAdapter[Any]:
    return TypeAdapter(Definition if table == "definition" else RECORD_TYPES[table])


def dump(table: str, record: Any) -> str:
    """Returns a record as JSON. `table` is the name of its table, or "definition"."""
    return _adapter(table).dump_json(record).decode()


def load(table: str, text: str | bytes) -> Any:
    return _adapter(table).validate_json(text)
