"""Checks EIEP14A's rules between fields and records. Identifiers link records only within one retailer."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from itertools import islice

from ebtsim.eiep import schedules
from ebtsim.eiep.exchange import Exchange, Record
from ebtsim.eiep.periods import Period, overlaps, period_of, shared_days
from ebtsim.eiep.values import day_of
from ebtsim.files import nearest
from ebtsim.files.problems import quoted

_START, _END, _CLOSE = "TARIFF_START_DATE", "TARIFF_END_DATE", "TARIFF_CLOSE_DATE"
# Looking for the nearest name is slow, so a file that is wrong throughout gets only the first hints.
_HINTS, _HINT_CHOICES = 50, 1000


def check(exchange: Exchange) -> None:
    descriptions: dict[str, Record] = {}
    for records in _by_retailer(exchange.records):
        _Retailer(exchange, records).check()
        for plan in records:
            if plan.kind.tag == "PLAN" and plan.sound("Description"):
                first = descriptions.setdefault(plan["Description"], plan)
                if first is not plan:
                    message = f"The plan on line {exchange.line_of(first)} has the same one."
                    exchange.report("plan-description", message, plan, "Description")


def _by_retailer(records: list[Record]) -> Iterator[list[Record]]:
    group: list[Record] = []
    for record in records:
        if record.kind.tag == "RETAILER" and group and group[0].kind.tag == "RETAILER":
            yield group
            group = []
        # Records that stray above the first retailer are still taken to be its own.
        group.insert(0 if record.kind.tag == "RETAILER" else len(group), record)
    yield group


def _code_of(attribute: Record) -> str:
    """Returns an attribute's code with underscores for spaces, since the protocol prints two codes with spaces."""
    return attribute["Attribute"].replace(" ", "_")


class _Retailer:
    def __init__(self, exchange: Exchange, records: list[Record]) -> None:
        self._exchange = exchange
        self._report = exchange.report
        self._records = records
        self._by_tag: dict[str, list[Record]] = defaultdict(list)
        self._defined: dict[str, dict[str, Record]] = defaultdict(dict)
        self._hints = _HINTS

    def check(self) -> None:
        for record in self._records:
            self._by_tag[record.kind.tag].append(record)
            self._define(record)
        for record in self._records:
            self._check_references(record)
        if self._by_tag["RETAILER"] and not self._by_tag["TARIFFREGION"]:
            message = "This retailer has no tariff region. One with no networks stands for all networks."
            self._report("region-missing", message, self._by_tag["RETAILER"][0])
        for attribute in self._by_tag["ATTRIBUTE"]:
            self._check_attribute(attribute)
        windows = {s["ScheduleId"]: schedules.window_of(self._exchange, s) for s in self._by_tag["SCHEDULE"]}
        for tariff_type in self._by_tag["TARIFFTYPE"]:
            if tariff_type["FixedVariable"] == "F" and tariff_type["RCC-POA"]:
                self._report(
                    "fixed-register", "This should be empty for a fixed charge.", tariff_type, "RCC-POA"
                )
            if tariff_type.sound("ScheduleIds"):
                named = map(windows.get, tariff_type["ScheduleIds"].split())
                schedules.check_overlaps(self._exchange, tariff_type, [w for w in named if w])
        for plan in self._by_tag["PLAN"]:
            self._check_plan_dates(plan)
            self._check_tariffs(plan.children or [])

    def _define(self, record: Record) -> None:
        field = record.kind.fields[0]
        if field.unique and record[field.key]:
            first = self._defined[record.kind.tag].setdefault(record[field.key], record)
            if first is not record:
                line = self._exchange.line_of(first)
                message = f"{quoted(record.written(field.key))} is already defined on line {line}."
                self._report("duplicate-identifier", message, record, field.key)

    def _check_references(self, record: Record) -> None:
        for field, value in zip(record.kind.fields, record.values, strict=True):
            if not (value and field.refers):
                continue
            defined = self._defined[field.refers]
            for name in value.split() if field.many else filter(None, [value.strip()]):
                target = defined.get(name.upper())
                if target is None:
                    message = (
                        f"This retailer has no {field.refers} {quoted(name)}.{self._hint(name, defined)}"
                    )
                    self._report("reference", message, record, field.key)
                    record.faulty += (field.key,)
                elif field.refers == "ATTRIBUTE":
                    self._check_level(record, target)

    def _hint(self, name: str, defined: dict[str, Record]) -> str:
        self._hints -= 1
        choices = (record.values[0].strip() for record in islice(defined.values(), _HINT_CHOICES))
        return nearest(name, choices) if self._hints >= 0 else ""

    def _check_level(self, record: Record, attribute: Record) -> None:
        code = self._exchange.layout.attributes.get(_code_of(attribute))
        if code and record.kind.tag.removesuffix("TYPE") not in code.on:
            message = f"{_code_of(attribute)} is listed for {' and '.join(code.on)} records only."
            self._report("attribute-level", message, record, "AttributeIds")

    def _check_attribute(self, attribute: Record) -> None:
        name, listed = _code_of(attribute), self._exchange.layout.attributes
        if not name or not attribute.sound("Attribute"):
            return
        if name not in listed:
            message = f"{quoted(attribute.written('Attribute'))} is not a listed code.{nearest(name, listed)}"
            self._report("attribute-code", message, attribute, "Attribute")
            return
        code = listed[name]
        if code.dated and not attribute["DateValue"] and attribute.sound("DateValue"):
            self._report("attribute-value", f"{name} needs a date.", attribute, "DateValue")
        key = "NumValue" if attribute["NumValue"] else "TextValue"
        if code.values and attribute[key] and attribute.sound(key):
            value = str(Decimal(attribute[key]).normalize()) if key == "NumValue" else attribute[key]
            if value not in code.values:
                self._report("attribute-value", f"{name} is one of {', '.join(code.values)}.", attribute, key)

    def _check_plan_dates(self, plan: Record) -> None:
        period = period_of(self._exchange, plan)
        close = day_of(plan["CloseDate"]) if plan.sound("CloseDate") else None
        if period and close and not period.first <= close < period.last:
            when = "before the plan starts" if close < period.first else "not before its end. Leave it empty"
            self._report("close-date", f"{close} is {when}.", plan, "CloseDate")

    def _check_tariffs(self, tariffs: list[Record]) -> None:
        """Reports rates that overlap in time and agree in all else. Other attributes may make them price bands."""
        charges: dict[tuple[object, ...], list[Period]] = defaultdict(list)
        names: dict[str, list[Period]] = defaultdict(list)
        for tariff in tariffs:
            if not tariff.sound("TariffRegionId", "TariffTypeId", "AttributeIds"):
                continue
            attributes = [self._defined["ATTRIBUTE"][name] for name in tariff["AttributeIds"].split()]
            if period := self._period(tariff, attributes):
                terms = sorted(
                    {a["AttributeId"] for a in attributes if _code_of(a) not in (_START, _END, _CLOSE)}
                )
                charges[tariff["TariffRegionId"], tariff["TariffTypeId"], *terms].append(period)
                if tariff["Tariff"]:
                    names[tariff["Tariff"]].append(period)
        clashing = set()
        for earlier, later in (pair for periods in charges.values() for pair in overlaps(periods)):
            clashing.add(later.record)
            message = (
                f"Line {self._exchange.line_of(earlier.record)} also prices this type in this region "
                f"{shared_days(earlier, later)}. Part them with {_END} and {_START} attributes."
            )
            self._report("overlap", message, later.record, "TariffTypeId")
        for earlier, later in (pair for periods in names.values() for pair in overlaps(periods)):
            if later.record not in clashing:
                line = self._exchange.line_of(earlier.record)
                message = f"Line {line} uses it for another rate {shared_days(earlier, later)}."
                self._report("tariff-identifier", message, later.record, "Tariff")

    def _period(self, tariff: Record, attributes: list[Record]) -> Period | None:
        """Returns the days on which a rate is on offer. Once it is closed, a new rate may run beside it."""
        first, last = date.min, date.max
        for attribute in attributes:
            if (code := _code_of(attribute)) in (_START, _END, _CLOSE):
                day = day_of(attribute["DateValue"]) if attribute.sound("DateValue") else None
                if day is None:
                    return None
                first, last = (max(first, day), last) if code == _START else (first, min(last, day))
        if first <= last:
            return Period(first, last, tariff)
        self._report(
            "period", f"This rate ends or closes on {last}, but starts on {first}.", tariff, "AttributeIds"
        )
        return None
