"""The console: pages that show a market and play its parties.

This module is only the table of addresses. The pages, and Jinja2 with them, are imported on the first request,
so that they cost `serve` nothing at launch.
"""

from functools import partial

from fastapi import APIRouter
from starlette.requests import Request
from starlette.responses import Response

from ebtsim.web.turns import Turns

IN_A_MARKET = "/markets/{market}"
PAGES = {
    "GET /": "general_pages.home",
    "GET /markets": "general_pages.markets",
    "GET /certification": "general_pages.certification",
    "GET /certification/report": "general_pages.certification_report",
    "GET /static/console.css": "general_pages.stylesheet",
    "GET /static/console.js": "general_pages.script",
    "GET ~": "detail_pages.market",
    "GET ~/pulse": "detail_pages.pulse",
    "GET ~/consumers": "list_pages.consumers",
    "GET ~/consumers/{account}": "detail_pages.consumer",
    "GET ~/transactions": "list_pages.transactions",
    "GET ~/transactions/{id}": "transaction_page.transaction",
    "GET ~/journal": "journal_page.journal",
    "GET ~/journal/{entry}": "detail_pages.entry",
    "GET ~/journal/{entry}/body": "detail_pages.body",
    "GET ~/journal/{entry}/csv": "detail_pages.csv",
    "GET ~/send": "forms.message_page",
    "POST ~/send": "forms.send",
    "POST ~/acknowledge": "forms.acknowledge",
    "GET ~/act": "forms.act_page",
    "POST ~/act": "forms.act",
    "POST ~/clock": "clock_and_forks.move_clock",
    "POST ~/journal/{entry}/fork": "clock_and_forks.fork",
    "POST ~/reset": "clock_and_forks.reset",
    "POST ~/delete": "clock_and_forks.delete",
    "GET ~/scenario": "clock_and_forks.save",
    "GET ~/rules": "general_pages.rules",
    "GET ~/walkthroughs": "walkthrough_pages.catalog",
    "GET ~/walkthroughs/{name}": "walkthrough_pages.walkthrough",
    "POST ~/walkthroughs/{name}": "walkthrough_pages.carry_on",
}
"""The function for each address. ~ stands for /markets/{market}."""


def _answer(page: str, request: Request, form: bytes) -> Response:
    from ebtsim.web.console.responses import answer

    return answer(page, request, form)


async def _serve(page: str, request: Request) -> Response:
    work = partial(_answer, page, request, await request.body())
    turns: Turns = request.app.state.turns
    market = request.path_params.get("market", "")
    # A deletion has threads of its own, so that it can cut short a long move of the market's clock.
    return await turns.in_thread(f"{market} deletion" if page.endswith(".delete") else market, work)


router = APIRouter()
for _address, _page in PAGES.items():
    _method, _path = _address.replace("~", IN_A_MARKET).split()
    router.add_route(_path, partial(_serve, _page), [_method], _page, include_in_schema=False)
