"""Checks EIEP12's rules between fields and records."""

from collections import defaultdict
from datetime import date

from ebtsim.eiep.exchange import Exchange, Record
from ebtsim.eiep.periods import Period, overlaps, period_of, shared_days

_CHARGE = (
    *("Distributor", "PriceCategory", "PriceComponent"),
    *("FlowDirection", "RegisterContentCode", "PeriodOfAvailability"),
)


def check(exchange: Exchange) -> None:
    # A fixed price names no methodology, so its category's variable prices show whether it is GXP pricing.
    by_gxp = {_category(price) for price in exchange.records if price["PricingMethodology"] == "GXP"}
    header = exchange.header
    party = header["SentOnBehalfOf"] if header and header.sound("SentOnBehalfOf") else None
    charges = defaultdict(list)
    for price in exchange.records:
        _check_methodology(exchange, price, by_gxp)
        if party and price["Distributor"] != party and price.sound("Distributor"):
            message = f"This is {price['Distributor']}, but the file is sent on behalf of {party}."
            exchange.report("distributor", message, price, "Distributor")
        if (period := period_of(exchange, price)) and price.sound(*_CHARGE):
            charges["\0".join([price[key] for key in _CHARGE])].append(period)
    for periods in charges.values():
        if len(periods) > 1:
            _check_overlaps(exchange, periods)


def _category(price: Record) -> tuple[str, str]:
    return price["Distributor"], price["PriceCategory"]


def _check_methodology(exchange: Exchange, price: Record, by_gxp: set[tuple[str, str]]) -> None:
    if not price.sound("PricingMethodology", "FlowDirection"):
        return
    basis, methodology = price["FixedVariable"], price["PricingMethodology"]
    if basis == "F" and methodology:
        exchange.report(
            "fixed-methodology", "This must be empty for a fixed price.", price, "PricingMethodology"
        )
    if basis == "V" and not methodology:
        exchange.report(
            "variable-methodology", "A variable price should have ICP or GXP.", price, "PricingMethodology"
        )
    if not price["FlowDirection"] and (methodology == "ICP" or _category(price) not in by_gxp):
        exchange.report(
            "flow-direction", "This must be I or X, unless pricing is by GXP.", price, "FlowDirection"
        )


def _check_overlaps(exchange: Exchange, periods: list[Period]) -> None:
    for earlier, later in overlaps(periods):
        line = exchange.line_of(earlier.record)
        # The end date is optional, so a later start may be all that ends a price.
        if earlier.last == date.max and earlier.first < later.first:
            message = f"This seems to replace the price on line {line}, which has no end date."
            exchange.report("open-ended", message, later.record, "StartDate")
        else:
            message = f"Line {line} also prices {later.record.written('PriceComponent')}"
            exchange.report("overlap", f"{message} {shared_days(earlier, later)}.", later.record, "StartDate")
