"""The console's lists in a market of a million listed accounts, against the standard market."""

import gc
import time
from dataclasses import replace

from tests.benchmarks.measuring import Figure, in_own_process
from tests.support.console import Visitor, serving, standard

ACCOUNTS, VISITS = 1_000_000, 9
PAGES = {
    "the last page of consumers": "consumers?skip={last_page}",
    "a consumer found by its number": "consumers?q={account}",
    "the form for its transfer": "send?account={account}",
}
SEARCH = "consumers?q=nobody"


def milliseconds(visitor, path):
    """The best of several visits, since the first also compiles the page and builds the indexes."""
    times = []
    for _ in range(VISITS):
        start = time.process_time()
        visitor.client.get(path).raise_for_status()
        times.append(time.process_time() - start)
    return 1000 * min(times)


def measure():
    small = standard()
    bakery = small.consumers[1]._replace(alias=None)
    numbers = (f"94{index:08}" for index in range(ACCOUNTS))
    many = tuple(
        bakery._replace(account=number, ebs_account=number, name=f"Shop {number}") for number in numbers
    )
    gc.freeze()
    figures = {}
    with serving() as (markets, web), Visitor(web.url) as visitor:
        for name, definition in (("large", replace(small, consumers=many)), ("small", small)):
            markets.create(name, definition)
            values = {
                "last_page": len(definition.consumers) - 20,
                "account": definition.consumers[-1].account,
            }
            for path in (*PAGES.values(), SEARCH):
                figures[name, path] = milliseconds(visitor, f"/markets/{name}/{path.format(**values)}")
    return figures


def lists():
    figures = in_own_process(measure)
    for title, path in PAGES.items():
        yield Figure(title, figures["large", path], figures["small", path], "ms", 2)
    yield Figure(
        "a search of every name", figures["large", SEARCH], figures["small", SEARCH], "ms", 1000, "itself"
    )
