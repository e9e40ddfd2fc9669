"""The wholesale prices that a market knows: from its market file, and from the EMC (section 3.7.3)."""

from datetime import date

from ebtsim.datafiles.prices import DayPrices
from ebtsim.files import InputError, Place
from ebtsim.market.request import Request
from ebtsim.market.state import State

PROBLEMS_NOTED = 5


def prices_on(market: State, day: date) -> DayPrices:
    return market.prices.get(day.isoformat()) or market.definition.data.prices.get(day, {})


def take_prices(request: Request) -> None:
    """A document that has passed validation is used whole or not at all."""
    # Its readers are slow to import, and seldom needed.
    from ebtsim.datafiles.reader import prices_in_message

    market = request.market
    try:
        found = prices_in_message(request.fields, Place("Data", 1))
        if found.findings.faults:
            raise InputError(*found.findings.faults)
    except InputError as error:
        causes = "; ".join(
            f"{problem.place}: {problem.message}" for problem in error.problems[:PROBLEMS_NOTED]
        )
        text = f"The prices of {request.id} are not used [reading price-content]. {causes}"
        market.note("warning", text, request.id, request.sender or "")
        return
    for day, prices in found.days.items():
        market.prices.put(day.isoformat(), {**prices_on(market, day), **prices})
