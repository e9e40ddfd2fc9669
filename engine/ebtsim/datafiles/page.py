"""Shows a data file to a person: load curves, price curves or an invoice, with no script and no link."""

from itertools import islice

from ebtsim.datafiles import charts
from ebtsim.datafiles.contents import Contents
from ebtsim.datafiles.invoice_reader import iso_date
from ebtsim.files.pages import asset, environment

CONSUMERS_SHOWN = 200
ROWS_SHOWN = 200


_TEMPLATES = environment(__package__, iso_date=iso_date)


def stylesheet() -> str:
    """The rules for a fragment. They reach nothing outside it."""
    return asset(__package__, "datafile.css")


def fragment(contents: Contents) -> str:
    """One element of HTML. It uses up `contents.rows`."""
    drawn, in_all = charts.charts(contents, contents.plot) if contents.plot else ([], 0)
    rows = [] if contents.plot or contents.invoice is not None else list(islice(contents.rows, ROWS_SHOWN))
    return _TEMPLATES.get_template("datafile.html").render(
        contents=contents,
        charts=drawn,
        charts_in_all=in_all,
        rows=rows,
        rows_shown=ROWS_SHOWN,
        width=charts.WIDTH,
        height=charts.HEIGHT,
        consumers_shown=CONSUMERS_SHOWN,
    )


def page(contents: Contents) -> str:
    return _TEMPLATES.get_template("page.html").render(title=contents.title, fragment=fragment(contents))
