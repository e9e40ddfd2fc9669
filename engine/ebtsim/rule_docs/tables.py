"""Turns each table of the rules in force into rows of plain words."""

from collections.abc import Iterable
from typing import NamedTuple

from ebtsim.market.conflicts import matrix
from ebtsim.market.validation import ERROR_CODES
from ebtsim.rule_docs.elements import element_rows
from ebtsim.rulebook import Rulebook
from ebtsim.rulebook.rows import Conflict, Notice, Reading, Row, Rule


class Listing(NamedTuple):
    name: str
    title: str
    rows: list[dict[str, str]]
    """Each has the same keys, of which the first two are id and section."""


def listings(book: Rulebook) -> list[Listing]:
    return [
        Listing("validations", "Validation", [_rule(row) for row in book.validations.values()]),
        Listing(
            "periods",
            "Periods",
            [_row(row, business_days=str(row.business_days), text=row.text) for row in book.periods.values()],
        ),
        Listing("conflicts", "Conflicts", [_conflict(row) for row in book.conflicts.values()]),
        Listing("notices", "Who is told of a request", [_notice(row) for row in book.notices.values()]),
        Listing(
            "terminations",
            "Who is told of a termination",
            [_notice(row) for row in book.terminations.values()],
        ),
        Listing(
            "kinds",
            "Who may send what",
            [
                _row(
                    row,
                    message=row.message or "",
                    senders=_list(row.senders),
                    cancelled_by=_list(row.cancelled_by),
                )
                for row in book.kinds.values()
            ],
        ),
        Listing(
            "acts",
            "Acts",
            [
                _row(
                    row,
                    by=_list(row.by),
                    arguments=_list([*row.arguments, *map("[{}]".format, row.optional)]),
                    text=row.text,
                )
                for row in book.acts.values()
            ],
        ),
        Listing(
            "messages",
            "Messages",
            [
                _row(
                    row,
                    sent_by=row.sent_by or "",
                    root=row.root,
                    answered_by=row.answered_by or "",
                    text=row.meaning,
                )
                for row in book.messages.values()
            ],
        ),
        Listing("elements", "Elements", element_rows(book)),
        Listing(
            "states",
            "States",
            [_row(row, outcome=row.outcome, text=row.text) for row in book.states.values()],
        ),
        Listing(
            "readings", "Readings of the manual", [_reading(book, row) for row in book.readings.values()]
        ),
    ]


def search(found: list[Listing], words: Iterable[str]) -> list[Listing]:
    """Returns the rows that hold every word, in any letter case. A table's name counts as part of its rows.

    A row whose id is exactly what was asked for comes first, and so does its table.
    """
    wanted = [word.lower() for word in words]

    def fits(listing: Listing, row: dict[str, str]) -> bool:
        text = " ".join([listing.name, *row.values()]).lower()
        return all(word in text for word in wanted)

    def is_inexact(row: dict[str, str]) -> bool:
        return row["id"].lower() != " ".join(wanted)

    narrowed = [
        listing._replace(rows=sorted((row for row in listing.rows if fits(listing, row)), key=is_inexact))
        for listing in found
    ]
    return sorted((listing for listing in narrowed if listing.rows), key=lambda one: is_inexact(one.rows[0]))


def conflict_grid(rulebook: Rulebook) -> tuple[list[str], dict[tuple[str, str], Conflict]]:
    """Returns the kinds of request that can meet, and the row that decides each incoming and pending pair."""
    ruled = matrix(rulebook)
    names = list(dict.fromkeys([*(incoming for incoming, _ in ruled), *(pending for _, pending in ruled)]))
    silent = rulebook.conflicts["silent-pair"]
    return names, {
        (incoming, pending): ruled.get((incoming, pending), silent) for incoming in names for pending in names
    }


def _list(names: Iterable[str]) -> str:
    return names if isinstance(names, str) else ", ".join(names)


def _row(row: Row, **cells: str) -> dict[str, str]:
    return {"id": row.id, "section": row.section, **cells}


def _rule(rule: Rule) -> dict[str, str]:
    return _row(
        rule,
        text=rule.text if rule.enabled else f"Switched off. {rule.text}",
        kinds=_list(rule.kinds),
        acts=_list(rule.acts),
        code=ERROR_CODES[rule.stage],
        reading=rule.reading or "",
    )


def _conflict(row: Conflict) -> dict[str, str]:
    return _row(
        row,
        incoming=_list(row.incoming) or "any other",
        pending=_list(row.pending) or "any other",
        earlier=row.earlier,
        same=row.same,
        later=row.later,
        after_objections=row.after_objections or "",
        reading=row.reading or "",
    )


def _notice(row: Notice) -> dict[str, str]:
    cause = {"message": row.message} if row.message else {"terminated_by": row.by or "anyone"}
    return _row(
        row,
        kinds=_list(row.kinds) or "any other",
        **{"from": _list(row.from_)},
        to=_list(row.to),
        initiated=_list(row.initiated),
        **cause,
        told=(_list(row.notify) if row.enabled else "") or "no one",
    )


def _reading(rulebook: Rulebook, row: Reading) -> dict[str, str]:
    values = "any number of business days" if row.number else _list(row.values)
    return _row(row, text=row.text, in_force=rulebook.values.get(row.id, ""), values=values)
