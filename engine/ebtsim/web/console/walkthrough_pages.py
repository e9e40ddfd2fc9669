"""The walkthroughs in the console: their list, each one's page, and carrying one on by hand."""

from starlette.responses import HTMLResponse, Response

from ebtsim.files import InputError, Problem
from ebtsim.files.problems import quoted
from ebtsim.host import Host
from ebtsim.host.auth import KEY
from ebtsim.scenario.market_setup import Options
from ebtsim.walkthrough import page
from ebtsim.walkthrough.catalog import overruled, walkthroughs
from ebtsim.walkthrough.scenes import Walk, walk
from ebtsim.web.console.clock_and_forks import new_fork, rewind
from ebtsim.web.console.request import NotFound, PageRequest, address, download, page_token, redirect


def catalog(request: PageRequest) -> Response:
    played = {name: found.result.scenario for name, found in _played(request).items()}
    scenarios, options = walkthroughs() | played, _options(request)
    notes = {name: overruled(scenario, options) for name, scenario in scenarios.items()}
    return request.render("walkthroughs", section="walkthroughs", scenarios=scenarios, notes=notes)


def walkthrough(request: PageRequest) -> Response:
    walked, headers = _walk(request), {"Content-Security-Policy": page.policy() + "; frame-ancestors 'none'"}
    if request.text("download"):
        return HTMLResponse(page.page(walked), headers=headers | download(f"{request.text('name')}.html"))
    return HTMLResponse(page.page(walked, request.url(), page_token(request.host)), headers=headers)


def carry_on(request: PageRequest) -> Response:
    """Makes the visitor a market that stands where the story does at one of its scenes.

    At a question it must not show the answer. If the question is about a message or an act, the market
    stands just before that, with its form filled in. At any other, the Journal opens and not the Overview.
    """
    result, upto, question = _walk(request).result, request.number("entry"), request.text("question")
    origin = f'Carried on from the walkthrough "{result.scenario.title}".'
    # A fork answers to its source's token, so the story is first put under the visitor's.
    with Host(result.definition, settings={KEY: request.host.settings[KEY]}, history=result.entries) as story:
        last = story.entry(upto)
        if question == "held" and last and last.kind in ("in", "act"):
            return rewind(request, story, last, origin, hints="off")
        made = new_fork(request, story, upto, origin)
    return redirect(address(made.name, "journal") if question else address(made.name))


def _options(request: PageRequest) -> Options:
    """Returns the --start, --reading and --rules that the server was started with."""
    return Options(**getattr(request.http.app.state, "walk_options", {}))


def _played(request: PageRequest) -> dict[str, Walk]:
    """Returns the walkthroughs that this server has played so far, and the one that `walk --web` was given."""
    state = request.http.app.state
    if not hasattr(state, "walks"):
        state.walks = {}
    played: dict[str, Walk] = state.walks
    return played


def _walk(request: PageRequest) -> Walk:
    name, played = request.text("name"), _played(request)
    if name not in played:
        if name not in walkthroughs():
            raise NotFound(f"There is no walkthrough {quoted(name)}.")
        played[name] = walk(walkthroughs()[name], _options(request))
    if failure := played[name].result.failure:
        why = "This story does not hold with the --start, --reading and --rules that were given, so it is not played."
        raise InputError(Problem(why, detail=failure.problem.message))
    return played[name]
