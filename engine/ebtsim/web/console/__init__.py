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
    "GET /": "general_pages.home",
    "GET /markets": "general_pages.markets",
    "GET /certification": "general_pages.certification",
    "GET /static/console.css": "general_pages.stylesheet",
    "GET /static/console.js": "general_pages.script",
    "GET ~": "detail_pages.market",
    "GET ~/pulse": "detail_pages.pulse",
    "GET ~/consumers": "list_pages.consumers",
    "GET ~/consumers/{account}": "detail_pages.consumer",
    "GET ~/transactions": "list_pages.transactions",
    "GET ~/transactions/{id}": "detail_pages.transaction",
    "GET ~/journal": "list_pages.journal",
    "GET ~/journal/{entry}": "detail_pages.entry",
    "GET ~/journal/{entry}/body": "detail_pages.body",
    "GET ~/send": "forms.message_form",
    "POST ~/send": "forms.send",
    "POST ~/acknowledge": "forms.acknowledge",
    "GET ~/act": "forms.act_form",
    "POST ~/act": "forms.act",
    "POST ~/clock": "clock_and_forks.move_clock",
    "POST ~/journal/{entry}/fork": "clock_and_forks.fork",
    "POST ~/reset": "clock_and_forks.reset",
    "POST ~/delete": "clock_and_forks.delete",
    "GET ~/scenario": "clock_and_forks.save",
    "GET ~/rules": "general_pages.rules",
    "GET ~/walkthroughs": "general_pages.shelf",
    "GET ~/walkthroughs/{name}": "general_pages.walkthrough",
    "POST ~/walkthroughs/{name}": "general_pages.carry_on",
}
"""The function for each address. ~ stands for a market's own."""


def _answer(page: str, request: Request, form: bytes) -> Response:
    from ebtsim.web.console.responses import answer

    return answer(page, request, form)


async def _visit(page: str, request: Request) -> Response:
    return await run_in_threadpool(_answer, page, request, await request.body())


router = APIRouter()
for _address, _page in PAGES.items():
    _method, _path = _address.replace("~", IN_A_MARKET).split()
    router.add_route(_path, partial(_visit, _page), [_method], _page, include_in_schema=False)
