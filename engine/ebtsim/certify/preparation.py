"""Writes what `--prepare` gives: the accounts to load into the system, and a test book for its operators."""

from pathlib import Path

from ebtsim.certify.chapters import Chapter
from ebtsim.certify.plan import Plan
from ebtsim.files import InputError, Place, Problem
from ebtsim.files.tables import write_table
from ebtsim.live.prompts import CONSUMER_FACTS, facts
from ebtsim.market import Consumer
from ebtsim.reports.html import page


def prepare(plan: Plan, path: Path) -> Path:
    """Writes the accounts as CSV and the test book beside them, and returns the book's path."""
    book = path.with_suffix(".html")
    if path.suffix.lower() in (".html", ".xlsx", ".yaml", ".yml", ".json"):
        raise InputError(
            Problem("--prepare writes CSV, so give a name such as accounts.csv", Place(str(path)))
        )
    cases: dict[Consumer, list[str]] = {}
    for allocation in (*plan.allocations, *plan.spares):
        for consumer in () if allocation.failure else allocation.consumers:
            cases.setdefault(consumer, []).append(allocation.dry_run.id)
    rows = ([*facts(consumer).values(), "; ".join(ids)] for consumer, ids in cases.items())
    write_table(path, [*CONSUMER_FACTS, "case"], rows)
    chapters = [Chapter(plan, allocation) for allocation in plan.allocations]
    book.write_text(
        page("book.html", plan=plan, chapters=chapters, accounts_file=path.name), encoding="utf-8"
    )
    return book
