"""The console: pages that show a market and play its parties.

This module is only the table of addresses. The pages, and Jinja2 with them, are imported on the first visit,
so that they cost `serve` nothing at launch.
"""

from functools import partial

from fastapi import APIRouter
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import Response

IN_A_MARKET = "/markets/{market}"
PAGES = {
    "GET /": "library.home",
    "GET /markets": "library.markets",
    "GET /certification": "library.certification",
    "GET /static/console.css": "library.stylesheet",
    "GET /static/console.js": "library.script",
    "GET ~": "views.market",
    "GET ~/pulse": "views.pulse",
    "GET ~/consumers": "lists.consumers",
    "GET ~/consumers/{account}": "views.consumer",
    "GET ~/transactions": "lists.transactions",
    "GET ~/transactions/{id}": "views.transaction",
    "GET ~/journal": "lists.journal",
    "GET ~/journal/{entry}": "views.entry",
    "GET ~/journal/{entry}/body": "views.body",
    "GET ~/send": "playing.message_form",
    "POST ~/send": "playing.send",
    "POST ~/acknowledge": "playing.acknowledge",
    "GET ~/act": "playing.act_form",
    "POST ~/act": "playing.act",
    "POST ~/clock": "travel.move_clock",
    "POST ~/journal/{entry}/fork": "travel.fork",
    "POST ~/reset": "travel.reset",
    "POST ~/delete": "travel.delete",
    "GET ~/scenario": "travel.save",
    "GET ~/rules": "library.rules",
    "GET ~/walkthroughs": "library.shelf",
    "GET ~/walkthroughs/{name}": "library.walkthrough",
    "POST ~/walkthroughs/{name}": "library.carry_on",
}
"""The function for each address. ~ stands for a market's own."""


def _answer(page: str, request: Request, form: bytes) -> Response:
    from ebtsim.web.console.answering import answer

    return answer(page, request, form)


async def _visit(page: str, request: Request) -> Response:
    return await run_in_threadpool(_answer, page, request, await request.body())


router = APIRouter()
for _address, _page in PAGES.items():
    _method, _path = _address.replace("~", IN_A_MARKET).split()
    router.add_route(_path, partial(_visit, _page), [_method], _page, include_in_schema=False)
