"""Reads the market file's `data` key, and the usage and price files that it names."""

from collections.abc import Callable
from datetime import date, time
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from ebtsim.datafiles.prices import Series
from ebtsim.files import InputError, Problem
from ebtsim.files.documents import Strict
from ebtsim.files.problems import quoted
from ebtsim.market import Definition
from ebtsim.market.data.metering import meter_ids
from ebtsim.market.data.records import (
    MAX_MESSAGE_BYTES,
    DataPlan,
    DayReadings,
    Frequency,
    Schedule,
    ScheduleName,
    readings_key,
)
from ebtsim.wire import Codec


def _plain_time(clock_time: time) -> time:
    if clock_time.tzinfo or clock_time.microsecond:
        raise ValueError("give Singapore time as hours and minutes, such as 06:00")
    return clock_time


def _padded(text: Any) -> Any:
    return f"0{text}" if isinstance(text, str) and text[1:2] == ":" else text


class ScheduleEntry(Strict):
    every: Frequency
    day: Annotated[int, Field(ge=1, le=28)] = 1
    at: Annotated[time, BeforeValidator(_padded), AfterValidator(_plain_time)] = time(6)

    @model_validator(mode="after")
    def _day_is_of_a_month(self) -> Self:
        if "day" in self.model_fields_set and self.every != "month":
            raise ValueError("only a monthly schedule has a day. Leave it out, or write every: month.")
        return self


class DataEntry(Strict):
    compressed: bool = True
    seed: Annotated[int, Field(ge=0, lt=2**63)] = 1
    schedules: dict[ScheduleName, Frequency | ScheduleEntry] | None = None
    usage: str | None = None
    prices: list[str] | str | None = None
    max_message_bytes: Annotated[int, Field(ge=10_000, le=10**9)] = MAX_MESSAGE_BYTES


def data_plan(entry: DataEntry, definition: Definition, path_of: Callable[[str, str], Path]) -> DataPlan:
    """Reads the settings and their files. `path_of` finds a file from its name and the key that it is under."""
    schedules = {
        name: Schedule(written)
        if isinstance(written, str)
        else Schedule(written.every, written.day, written.at)
        for name, written in (entry.schedules or {}).items()
    }
    usage = _usage(path_of(entry.usage, "usage"), definition) if entry.usage else {}
    names = [entry.prices] if isinstance(entry.prices, str) else entry.prices or []
    prices, warnings = _prices([path_of(name, "prices") for name in names], definition) if names else ({}, [])
    return DataPlan(
        entry.compressed, entry.seed, schedules, usage, prices, tuple(warnings), entry.max_message_bytes
    )


def _usage(path: Path, definition: Definition) -> dict[str, dict[date, DayReadings]]:
    from ebtsim.datafiles import user_usage

    label, meters = user_usage.read(path)
    by_meter = {meter_id: consumer for consumer in definition.consumers for meter_id in meter_ids(consumer)}
    usage: dict[str, dict[date, DayReadings]] = {}
    for name, meter in meters.items():
        if label == "account":
            consumer = definition.consumer(definition.account_number(name))
        else:  # a made-up consumer's meter id is its account after an M
            consumer = by_meter.get(name) or definition.consumer(name[1:])
        if consumer is None or (label == "meter_id" and name not in meter_ids(consumer)):
            padded = next((known for known in by_meter if known.lstrip("0") == name), None)
            hint = f"A spreadsheet may have dropped the zeros of {padded}." if padded else ""
            raise InputError(
                Problem(f"no consumer of this market has the {label} {quoted(name)}", meter.place, hint)
            )
        if label == "account" and consumer.other_meter_ids:
            message = (
                f"{consumer.label} has several meters, so the table must say which one "
                'each reading is from. Add a column named "meter".'
            )
            raise InputError(Problem(message, meter.place))
        key = readings_key(consumer, name if label == "meter_id" else consumer.meter_id)
        days = {day: DayReadings(curve.active, curve.reactive) for day, curve in meter.days.items()}
        usage.setdefault(key, {}).update(days)
    return usage


def _prices(paths: list[Path], definition: Definition) -> tuple[dict[date, dict[str, Series]], list[str]]:
    """Reads the price files. If two give a price for the same half hour, the later file's is used."""
    from ebtsim.datafiles.reader import prices_in_file

    prices: dict[date, dict[str, Series]] = {}
    warnings = []
    for path in paths:
        found = prices_in_file(path, Codec.of(definition.rulebook))
        findings = found.findings.faults + found.findings.warnings
        warnings += [f"{problem.place or path}: {problem.message}" for problem in findings]
        for day, named in found.days.items():
            for name, series in named.items():
                pairs = zip(series, prices.setdefault(day, {}).get(name, series), strict=True)
                prices[day][name] = tuple(earlier if later is None else later for later, earlier in pairs)
    return prices, warnings
