"""Takes the wholesale prices that the EMC sends (section 3.7.3)."""

from ebtsim.datafiles.prices import DayPrices
from ebtsim.files import InputError, Place
from ebtsim.market.data.ledgers import adjust_for_late_prices
from ebtsim.market.data.metering import prices_on
from ebtsim.market.request import Request

PROBLEMS_NOTED = 5


def take_prices(request: Request) -> None:
    """Stores the prices of a valid Raw Price Document. If its content has any fault, none of it is used."""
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
    if market.readings["late-price"] == "next-invoice":
        filled = {day: _gaps_filled(prices_on(market, day), prices) for day, prices in found.days.items()}
        adjust_for_late_prices(market, {day: prices for day, prices in filled.items() if prices})
    for day, prices in found.days.items():
        market.prices.put(day.isoformat(), {**prices_on(market, day), **prices})


def _gaps_filled(known: DayPrices, arrived: DayPrices) -> DayPrices:
    """Returns the arrived prices for only those half hours that had none."""
    filled = {}
    for name, series in arrived.items():
        before = known.get(name, (None,) * len(series))
        if None in before:
            filled[name] = tuple(
                new if old is None else None for old, new in zip(before, series, strict=True)
            )
    return filled
