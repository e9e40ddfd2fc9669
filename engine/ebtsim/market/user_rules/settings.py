"""Reviews the tables of plain values: readings, periods, charges, rates and the terms of invoices."""

import json

from ebtsim.datafiles.charges import Charge, Rate, rate_names
from ebtsim.files import nearest
from ebtsim.market.data.rule_checks import check_data_rules
from ebtsim.market.user_rules.review import Review
from ebtsim.rulebook.upgrading import BEFORE
from ebtsim.rulebook.wording import either


def review(review: Review) -> None:
    rules = review.rules
    for table, rows in rules.tables.items():
        for written in rows:
            if BEFORE in rules.changed_keys(table, written["id"]):
                message = f'"{BEFORE}" is only for shipped rows, where it keeps stored markets as they were'
                review.refuse(table, written["id"], BEFORE, message)
    for period in rules.periods.values():
        if review.is_new("periods", period):
            known = either(list(review.shipped.periods))
            review.refuse("periods", period, "id", f"nothing would use this row. Change {known} instead")
    _readings(review)
    _charges_and_rates(review)
    review.raise_problems()
    check_data_rules(rules)


def _readings(review: Review) -> None:
    """A switch that no row takes as $id is read by the code, which knows only its shipped values."""
    rules, written = review.rules, json.dumps(review.rules.tables)
    for reading, keys in review.changed("readings", rules.readings):
        shipped = review.shipped.readings.get(reading.id)
        own_values = shipped.values if shipped else ()
        taken_by_a_row = f'"${reading.id}"' in written
        if own_values and not reading.values:
            review.refuse("readings", reading, "values", "a switch needs at least one value")
        elif reading.values and (fault := rules.reading_fault(reading.id, reading.values[0])):
            review.refuse("readings", reading, "values", fault)
        elif reading.number and not reading.values:
            review.refuse("readings", reading, "number", '"number" needs a default, under "values"')
        elif taken_by_a_row or not keys:
            continue
        elif not own_values:
            review.refuse("readings", reading, keys[0], f"no row takes this switch's value, as ${reading.id}")
        elif "number" in keys or not set(reading.values) <= set(own_values):
            review.refuse("readings", reading, keys[0], f"this switch can only be {either(own_values)}")


def _charges_and_rates(review: Review) -> None:
    charges, rates = review.rules.table("charges", Charge), review.rules.table("rates", Rate)
    for charge, keys in review.changed("charges", charges):
        if review.is_new("charges", charge) and not charge.payers:
            review.refuse("charges", charge, "payers", "nobody would pay this charge. List its payers")
        if not charge.price and not any(
            rate.of == charge.id and rate.start.year == 1 for rate in rates.values()
        ):
            message = f'this charge has no starting rate. Add a row to rates.yaml with "of: {charge.id}" and no "from"'
            review.refuse("charges", charge, keys[0] if keys else "id", message)
    in_force = {(rate.of, rate.start): rate for rate in rates.values()}
    names = rate_names(charges.values())
    for rate in rates.values():
        if rate.of not in names:
            message = f'"{rate.of}" is not known as a rate that some charge uses.{nearest(rate.of, names)}'
            review.refuse("rates", rate, "of", message)
    for rate, keys in review.changed("rates", rates):
        if (winner := in_force[rate.of, rate.start]) is not rate and keys:
            review.refuse(
                "rates", rate, "from", f'the row "{winner.id}" sets the same rate from the same day'
            )
        shipped = review.shipped.table("rates", Rate).get(rate.id)
        if shipped and not any(of == shipped.of and start.year == 1 for of, start in in_force):
            message = f'{shipped.of} would have no starting rate. Leave this row as it is, and add one with a "from"'
            review.refuse("rates", rate, keys[0], message)
