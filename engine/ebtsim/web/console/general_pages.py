"""The pages that tell no market's story: the markets, the rules, the walkthroughs and a certification run."""

from collections import Counter
from functools import cache, lru_cache

from starlette.responses import HTMLResponse, Response

from ebtsim.diagrams import styles
from ebtsim.files.pages import asset
from ebtsim.files.problems import quoted
from ebtsim.host import Host
from ebtsim.host.auth import KEY
from ebtsim.rule_docs import tables
from ebtsim.walkthrough import page
from ebtsim.walkthrough.catalog import walkthroughs
from ebtsim.walkthrough.scenes import Walk, walk
from ebtsim.web.console.clock_and_forks import fork_name
from ebtsim.web.console.request import FORK, ORIGIN, NotFound, PageRequest, address, redirect

MATRIX = "matrix"


def home(visit: PageRequest) -> Response:
    if visit.certification:
        return redirect("/certification")
    names = visit.reachable()
    return redirect(address(names[0])) if len(names) == 1 else markets(visit)


def markets(visit: PageRequest) -> Response:
    running = visit.markets.running
    rows = {name: running.get(name) for name in visit.reachable()}
    return visit.render(
        "markets", section="markets", rows=rows, address=address, origin_key=ORIGIN, fork=FORK
    )


def rules(visit: PageRequest) -> Response:
    rulebook, name, words = visit.host.definition.rulebook, visit.text("table") or MATRIX, visit.text("q")
    listings = tables.listings(rulebook)
    shown = (
        tables.search(listings, words.split()) if words else [each for each in listings if each.name == name]
    )
    names, grid = tables.conflict_grid(rulebook) if name == MATRIX and not words else ([], {})
    table = None if words else name
    return visit.render(
        "rules", section="rules", listings=listings, shown=shown, table=table, names=names, grid=grid
    )


def shelf(visit: PageRequest) -> Response:
    own = {name: found.result.scenario for name, found in _own_walks(visit).items()}
    return visit.render("walkthroughs", section="walkthroughs", scenarios=walkthroughs() | own)


def walkthrough(visit: PageRequest) -> Response:
    headers = {"Content-Security-Policy": page.policy() + "; frame-ancestors 'none'"}
    if visit.text("download"):
        headers["Content-Disposition"] = 'attachment; filename="walkthrough.html"'
        return HTMLResponse(page.page(_walk(visit)), headers=headers)
    return HTMLResponse(page.page(_walk(visit), visit.url()), headers=headers)


def carry_on(visit: PageRequest) -> Response:
    """A market of the visitor's own, as a walkthrough's stood at one of its scenes."""
    result, upto = _walk(visit).result, visit.number("entry")
    # A fork answers to its source's token, so the story is first put under the visitor's.
    with Host(result.definition, settings={KEY: visit.host.settings[KEY]}, history=result.entries) as story:
        made = visit.markets.fork(fork_name(visit), story, upto)
    made.remember(ORIGIN, f'Carried on from the walkthrough "{result.scenario.title}".').result()
    return redirect(address(made.name))


def certification(visit: PageRequest) -> Response:
    progress = visit.certification
    if progress is None:
        raise NotFound("No certification is running here. `ebtsim certify --http-port N` shows one.")
    cases = list(progress.cases)
    counts = Counter(case.state for case in cases)
    return visit.render(
        "certification", section="certification", progress=progress, cases=cases, counts=counts
    )


def stylesheet(_: PageRequest) -> Response:
    return Response(_styles(), media_type="text/css")


def script(_: PageRequest) -> Response:
    return Response(asset(__package__, "console.js"), media_type="text/javascript")


@cache
def _styles() -> str:
    return styles.for_every_figure() + asset(__package__, "console.css")


def _own_walks(visit: PageRequest) -> dict[str, Walk]:
    """What `ebtsim walk --web` was given."""
    return getattr(visit.request.app.state, "walks", {})


def _walk(visit: PageRequest) -> Walk:
    name = visit.text("name")
    if name not in _own_walks(visit) and name not in walkthroughs():
        raise NotFound(f"There is no walkthrough {quoted(name)}.")
    return _own_walks(visit).get(name) or _shipped_walk(name)


@lru_cache(maxsize=32)
def _shipped_walk(name: str) -> Walk:
    return walk(walkthroughs()[name])
