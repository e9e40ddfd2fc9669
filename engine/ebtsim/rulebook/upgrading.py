"""Completes the rules of a market that an earlier release stored.

A stored market keeps every row and key that it has. A user's rows can only add to the shipped ones, so
whatever it lacks has been shipped since, and it takes that from rules/. Where the new row or key would
change a verdict, the shipped row's `before` says what such a market takes instead:

    before: wait               in readings.yaml: the switch's value
    before: {enabled: false}   in any other table: the values of the keys that the market lacks
    before: absent             in any other table: the market goes without the row
"""

from typing import Any

RawRow = dict[str, Any]
Tables = dict[str, list[RawRow]]
"""Each table's rows as written, all text. A stored market keeps these."""

BEFORE, ABSENT = "before", "absent"
NARROWED_BY = "narrowed_by"
"""The one key whose stored list grows. An act's new optional argument changes nothing until it is given."""


def completed(stored: Tables, shipped: Tables) -> Tables:
    """Returns the stored tables with the rows and keys that they lack."""
    return stored | {name: _completed(stored.get(name, []), rows) for name, rows in shipped.items()}


def _completed(stored: list[RawRow], shipped: list[RawRow]) -> list[RawRow]:
    """A new row follows the row that it follows in rules/, since the order decides in some tables."""
    rows, order = {row["id"]: row for row in stored}, [row["id"] for row in stored]
    place = 0
    for row in shipped:
        row_id = row["id"]
        if row_id not in rows:
            if row.get(BEFORE) == ABSENT:
                continue
            order.insert(place, row_id)
        rows[row_id] = kept = _as_before(row) | rows.get(row_id, {})
        if NARROWED_BY in row:
            kept[NARROWED_BY] = list(dict.fromkeys([*kept[NARROWED_BY], *row[NARROWED_BY]]))
        place = order.index(row_id) + 1
    return [rows[row_id] for row_id in order]


def _as_before(row: RawRow) -> RawRow:
    before = row.get(BEFORE, ABSENT)
    if isinstance(before, dict):
        return row | before
    if before == ABSENT:
        return row
    return row | {"values": list(dict.fromkeys([before, *row["values"]]))}  # the first is the default
