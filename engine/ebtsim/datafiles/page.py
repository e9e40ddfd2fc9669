"""Shows a data file to a person as load curves, price curves or an invoice. The page needs no network."""

import csv
import re
from collections.abc import Callable
from datetime import date
from decimal import Decimal
from typing import IO

from ebtsim.datafiles import charts
from ebtsim.datafiles.contents import Contents
from ebtsim.datafiles.invoice_reader import iso_date
from ebtsim.files.dates import show_day
from ebtsim.files.pages import asset, environment
from ebtsim.files.tables import as_text

CONSUMERS_SHOWN = 200
ROWS_SHOWN = 200


def _with_weekdays(text: str) -> str:
    """Rewrites each ISO date in a text in the form that people are shown everywhere else."""

    def shown(found: re.Match[str]) -> str:
        try:
            return show_day(date.fromisoformat(found[0]))
        except ValueError:
            return found[0]

    return re.sub(r"\b[0-9]{4}-[0-9]{2}-[0-9]{2}\b", shown, text)


_TEMPLATES = environment(__package__, iso_date=iso_date, with_weekdays=_with_weekdays)


def stylesheet() -> str:
    """Returns the CSS for a fragment. It styles nothing outside the fragment."""
    return asset(__package__, "datafile.css")


def fragment(contents: Contents, skip: int = 0, link: Callable[[int], str] | None = None) -> str:
    """Returns one element of HTML, and uses up `contents.rows`.

    It shows a page of curves, consumers or rows, after the first `skip`. `link` gives the address of the
    page for another `skip`.
    """
    drawn: list[charts.Chart] = []
    rows: list[tuple[str, ...]] = []
    totals: dict[str, Decimal] = {}
    if contents.plot:
        drawn, in_all, totals = charts.charts(contents, contents.plot, skip)
        noun, page_size = "curves", charts.CHARTS_DRAWN
    elif contents.invoice is not None:
        noun, page_size, in_all = "consumers", CONSUMERS_SHOWN, len(contents.invoice.findall("Consumer"))
    else:
        noun, page_size, in_all = "rows", ROWS_SHOWN, 0
        for in_all, row in enumerate(contents.rows, 1):
            if skip < in_all <= skip + ROWS_SHOWN:
                rows.append(row)
    return _TEMPLATES.get_template("datafile.html").render(
        contents=contents,
        charts=drawn,
        totals=totals,
        rows=rows,
        width=charts.WIDTH,
        height=charts.HEIGHT,
        noun=noun,
        skip=skip,
        page_size=page_size,
        in_all=in_all,
        link=link,
    )


def write_csv(contents: Contents, out: IO[str]) -> None:
    """Writes the tidy table. A cell that a spreadsheet would run as a formula is kept as text."""
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(contents.columns)
    writer.writerows([cell if cell[:1].isalnum() else as_text(cell) for cell in row] for row in contents.rows)


def page(contents: Contents) -> str:
    return _TEMPLATES.get_template("page.html").render(title=contents.title, fragment=fragment(contents))
