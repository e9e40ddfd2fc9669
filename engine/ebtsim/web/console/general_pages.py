"""The pages that are not about one market's journal: the markets, the rules and a certification's progress."""

import re
import time
from collections import Counter
from functools import cache

from starlette.responses import HTMLResponse, Response

from ebtsim.diagrams import styles
from ebtsim.diagrams.rule_links import RuleLinks
from ebtsim.files.pages import asset
from ebtsim.rule_docs import tables
from ebtsim.web.console.request import FORK, ORIGIN, NotFound, PageRequest, address, redirect

MATRIX = "matrix"
MOST_CASES_LISTED = 300


def home(request: PageRequest) -> Response:
    if request.certification:
        return redirect("/certification")
    names = request.reachable()
    return redirect(address(names[0])) if len(names) == 1 else markets(request)


def markets(request: PageRequest) -> Response:
    running = request.markets.running
    rows = {name: running.get(name) for name in sorted(request.reachable(), key=_natural_order)}
    return request.render(
        "markets", section="markets", rows=rows, address=address, origin_key=ORIGIN, fork=FORK
    )


def rules(request: PageRequest) -> Response:
    """Shows the row with the id `rule`, or the rows that hold the words `q`, or else one whole table."""
    rulebook, rule, words = request.host.definition.rulebook, request.text("rule"), request.text("q")
    listings = tables.listings(rulebook)
    table = None if rule or words else request.text("table") or MATRIX
    if rule:
        narrowed = (each._replace(rows=[row for row in each.rows if row["id"] == rule]) for each in listings)
        shown = [listing for listing in narrowed if listing.rows]
    elif words:
        shown = tables.search(listings, words.split())
    else:
        shown = [listing for listing in listings if listing.name == table]
    names, grid = tables.conflict_grid(rulebook) if table == MATRIX else ([], {})
    return request.render(
        "rules", section="rules", listings=listings, shown=shown, table=table, names=names, grid=grid
    )


def certification(request: PageRequest) -> Response:
    progress = request.certification
    if progress is None:
        raise NotFound("No certification is running here. `ebtsim certify --http-port N` shows one.")
    progress.last_viewed = time.monotonic()
    verdict, cases = progress.verdict, list(progress.cases)  # In this order, so a verdict has its final rows.
    listed = cases if len(cases) <= MOST_CASES_LISTED else [case for case in cases if case.state != "passed"]
    running = request.markets.running
    host = next((running[name] for name in request.reachable() if name in running), None)
    return request.render(
        "certification",
        link_rules=RuleLinks(host.definition.rulebook, address(host.name, "rules")) if host else str,
        market_address=address(host.name) if host else "",
        section="certification",
        progress=progress,
        verdict=verdict,
        cases=cases,
        listed=listed[:MOST_CASES_LISTED],
        counts=Counter(case.state for case in cases),
        time_left=_time_left,
    )


def certification_report(request: PageRequest) -> Response:
    progress = request.certification
    if progress is None or not progress.report_html:
        raise NotFound("There is no report here. A certification has one once it has ended.")
    progress.report_fetched.set()
    # The report carries a policy of its own, which allows its own style and nothing else.
    return HTMLResponse(progress.report_html, headers={"Content-Security-Policy": "frame-ancestors 'none'"})


def stylesheet(_: PageRequest) -> Response:
    return Response(_styles(), media_type="text/css")


def script(_: PageRequest) -> Response:
    return Response(asset(__package__, "console.js"), media_type="text/javascript")


@cache
def _styles() -> str:
    return styles.for_every_figure() + asset(__package__, "console.css")


def _natural_order(name: str) -> list[str | int]:
    """A sort key that puts seat-2 before seat-10."""
    return [int(part) if index % 2 else part for index, part in enumerate(re.split("([0-9]+)", name))]


def _time_left(gives_up_at: float) -> str:
    minutes, seconds = divmod(max(0, round(gives_up_at - time.time())), 60)
    hours, minutes = divmod(minutes, 60)
    return (
        f"{hours} h {minutes} min" if hours else f"{minutes} min {seconds} s" if minutes else f"{seconds} s"
    )
