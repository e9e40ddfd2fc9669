"""Turns a `Definition` back into a market file's content, for a scenario that is being recorded."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from ebtsim.market import Consumer, Definition
from ebtsim.market.data.records import MAX_MESSAGE_BYTES
from ebtsim.market.population import Population
from ebtsim.marketfile import load_definition, market_document
from ebtsim.rulebook import Calendar

MOST_CONSUMERS_WRITTEN = 100
"""If a market has more consumers than this, only those that the scenario names are written."""


def market_of(definition: Definition, accounts: Collection[str]) -> str | dict[str, Any]:
    """Returns a scenario's `market`. The start and the switches are left out, as a scenario has keys for them."""
    standard = load_definition(
        *market_document("standard"), start=definition.start, readings=definition.readings
    )
    if definition == replace(standard, rules=definition.rules):
        return "standard"
    consumers = definition.consumers
    if len(consumers) > MOST_CONSUMERS_WRITTEN:
        named = {*accounts, *(participant.id for participant in definition.participants)}
        consumers = tuple(consumer for consumer in consumers if consumer.account in named)
    usual = Calendar.around(definition.start.year)
    calendar = {
        "holidays": [str(day) for day in definition.calendar.holidays if day not in usual.holidays],
        "working_days": [str(day) for day in definition.calendar.working_days],
    }
    return _given(
        calendar=_given(**calendar),
        participants=[_given(**participant._asdict()) for participant in definition.participants],
        load_facilities=[{"name": facility.name, "dra": facility.dra} for facility in definition.facilities],
        consumers=[*map(_consumer, consumers)],
        population=_population(definition.population) if definition.population else None,
        data=_data(definition) if definition.data != standard.data else None,
    )


def _given(**values: Any) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value not in (None, [], {})}


def _consumer(consumer: Consumer) -> dict[str, Any]:
    values = consumer._asdict()
    values |= {name: values[name]._asdict() for name in ("premises", "correspondence") if values[name]}
    return _given(**values | {"other_meter_ids": list(consumer.other_meter_ids)})


def _population(population: Population) -> dict[str, Any]:
    shares: dict[str, float] = {}
    taken = 0.0
    for supply in population.supplies:
        shares[supply.supplier] = round(shares.get(supply.supplier, 0) + supply.below - taken, 9)
        taken = supply.below
    return {
        "size": population.size,
        "seed": population.seed,
        "suppliers": shares,
        "ami_homes": population.ami_homes,
    }


def _data(definition: Definition) -> dict[str, Any]:
    plan = definition.data
    schedules = {
        name: _given(
            every=when.every, day=when.day_of_month if when.every == "month" else None, at=str(when.at)
        )
        for name, when in plan.schedules.items()
    }
    limit = None if plan.max_message_bytes == MAX_MESSAGE_BYTES else plan.max_message_bytes
    return _given(compressed=plan.compressed, seed=plan.seed, schedules=schedules, max_message_bytes=limit)
