"""Reads a market's consumers, from a list in the market file or from a CSV or XLSX file."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import islice, pairwise
from operator import attrgetter
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from ebtsim.files import InputError, Place, Problem, nearest
from ebtsim.files.problems import RowFaults, quoted
from ebtsim.files.pydantic_errors import explain
from ebtsim.files.tables import Row, read_table
from ebtsim.market import Definition
from ebtsim.market.records import (
    SUPPLIER_TYPES,
    Address,
    Consumer,
    Facility,
    Participant,
    by_name,
    default_billing,
)
from ebtsim.marketfile.schema import AddressEntry, ConsumerEntry

Locate = Callable[[str], Place]
"""Returns the place at which one of a consumer's keys was written."""

AGGREGATORS = ("DRA", "EMC")
REQUIRED = ("account", "name", "postcode", "supplier")
UNIQUE_KEYS = ("account", "alias", "ebs_account", "meter_id")
TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls")
ADDRESSES = ("premises", "correspondence")
ADDRESS_COLUMNS = {f"{address}_{part}": (address, part) for address in ADDRESSES for part in Address._fields}
OTHER_TITLES = {
    "account number": "account",
    "consumer name": "name",
    "postal code": "postcode",
    "meter option": "meter",
    "billing option": "billing",
    "ebs account number": "ebs_account",
    "other meters": "other_meter_ids",
}
_FLOAT = re.compile(r"[0-9]+\.0")
_TEN_DIGITS_AS_A_POWER = re.compile(r"([1-9])[.,]([0-9]{9})0*E\+0?9", re.IGNORECASE)
NUMBER_COLUMNS = ("account", "ebs_account", "supplier", "dra")


class Directory:
    """Finds participants by id or alias."""

    def __init__(self, participants: Sequence[Participant]) -> None:
        self._known = {found.id: found for found in participants} | by_name(participants)

    def find(self, name: str, types: tuple[str, ...], place: Callable[[], Place]) -> Participant:
        found = self._known.get(name) or self._known.get(name.lower())
        if found is None:
            message = f"there is no participant {quoted(name)}.{nearest(name, self._known)}"
        elif found.type not in types:
            message = f"{quoted(name)} is of the type {found.type}, and must be one of {', '.join(types)}."
        else:
            return found
        raise InputError(Problem(message, place()))


def build_consumers(
    entries: Callable[[], Iterator[tuple[ConsumerEntry, Locate]]],
    directory: Directory,
    facilities: dict[str, Facility],
) -> tuple[Consumer, ...]:
    """Makes the consumers, and refuses an account number, an alias or a meter id that is used twice.

    To save memory, a repeat is found by sorting, and the entries are then read again to find its line.
    """
    shared = cache(str)
    consumers = tuple(_consumer(*each, directory, facilities, shared) for each in entries())
    shared.cache_clear()
    for key in UNIQUE_KEYS:
        values = [*filter(None, map(attrgetter(key), consumers))]
        if key == "meter_id":
            values += [meter_id for consumer in consumers for meter_id in consumer.other_meter_ids]
        for value, following in pairwise(sorted(values)):
            if value == following:
                (first, _), (second, column) = islice(_uses(consumers, key, value), 2)
                _, locate = next(islice(entries(), second, None))
                owner = consumers[first].label
                message = (
                    f"{owner} has the {key} {quoted(value)} twice. List each meter once."
                    if first == second
                    else f"two consumers have the {key} {quoted(value)}, and only one may. The other is {owner}."
                )
                raise InputError(Problem(message, locate(column)))
    return consumers


def _uses(consumers: Sequence[Consumer], key: str, value: str) -> Iterator[tuple[int, str]]:
    """Yields the position of each consumer that has this value, and the key that it is written under."""
    for position, consumer in enumerate(consumers):
        if getattr(consumer, key) == value:
            yield position, key
        if key == "meter_id":
            yield from [(position, "other_meter_ids")] * consumer.other_meter_ids.count(value)


def is_table_file(path: str | Path) -> bool:
    """Whether a file's name is that of a CSV file or a workbook, and not of a market file."""
    return Path(path).suffix.lower() in TABLE_SUFFIXES


def with_consumers(
    market: Definition,
    path: str | Path,
    *,
    supplier: str,
    dra: str | None = None,
    load_facility: str | None = None,
) -> Definition:
    """Returns the market with a table's consumers in place of its own.

    A row that names no supplier, aggregator or load facility gets the one that is given here. A load
    facility that the market lacks is added, and belongs to the aggregator of the first row that names it.
    """
    directory = Directory(market.participants)
    facilities = {facility.name: facility for facility in market.facilities}

    def aggregator_id(name: str | None, locate: Locate) -> str | None:
        return directory.find(name, AGGREGATORS, partial(locate, "dra")).id if name else None

    def entries() -> Iterator[tuple[ConsumerEntry, Locate]]:
        for entry, locate in table_entries(Path(path), supplier):
            name = entry.load_facility
            owner = aggregator_id(entry.dra or (facilities[name].dra if name in facilities else dra), locate)
            if not name and owner == aggregator_id(dra, locate):
                name = load_facility
            if name and owner:
                facilities.setdefault(name, Facility(name, owner))
            yield entry.model_copy(update={"dra": owner, "load_facility": name}), locate

    consumers = build_consumers(entries, directory, facilities)
    if not consumers:
        raise InputError(Problem("the table has no consumers under its column names.", Place(str(path))))
    return replace(market, consumers=consumers, facilities=tuple(facilities.values()))


def is_table(path: Path) -> bool:
    """Whether a file has the columns of a table of consumers."""
    try:
        read_table(path, _required(supplier_needed=False), (), OTHER_TITLES)
    except InputError:
        return False
    return True


def _required(supplier_needed: bool) -> tuple[str, ...]:
    return tuple(name for name in REQUIRED if supplier_needed or name != "supplier")


def table_entries(path: Path, default_supplier: str | None = None) -> Iterator[tuple[ConsumerEntry, Locate]]:
    """Reads a table's rows. With a default supplier, the table needs no such column."""
    required = _required(supplier_needed=default_supplier is None)
    optional = [name for name in ConsumerEntry.model_fields if name not in required + ADDRESSES]
    table = read_table(path, required, [*optional, *ADDRESS_COLUMNS], OTHER_TITLES)
    for title in table.unknown:  # a column of the user's own is fine, but a misspelt one would be lost
        missing = [name for name in optional if name not in table.columns]
        if hint := nearest(title, missing):
            raise InputError(Problem(f"the column {quoted(title)} is not known.{hint}", table.place(title)))
    address_columns = [name for name in table.columns if name in ADDRESS_COLUMNS]
    faults = RowFaults()
    for row in table:
        cells: dict[str, Any] = {name: cell for name, cell in row.cells.items() if cell}
        if default_supplier:
            cells.setdefault("supplier", default_supplier)
        if ".0" in "".join(cells.values()):  # pandas writes the whole numbers of a column with gaps as 15.0
            cells |= {
                name: cell[:-2] for name, cell in cells.items() if name != "name" and _FLOAT.fullmatch(cell)
            }
        for name in NUMBER_COLUMNS:  # a spreadsheet may write 9.301000001E+09, which has lost no digit
            if "+" in cells.get(name, "") and (power := _TEN_DIGITS_AS_A_POWER.fullmatch(cells[name])):
                cells[name] = power[1] + power[2]
        if len(postcode := cells.get("postcode", "")) == 5 and postcode.isdigit():
            cells["postcode"] = "0" + postcode  # a spreadsheet has dropped the zero, and none has two
        for name in address_columns:
            if name in cells:
                address, part = ADDRESS_COLUMNS[name]
                cells.setdefault(address, {})[part] = cells.pop(name)
        try:
            yield ConsumerEntry.model_validate(cells), row.place
        except ValidationError as error:
            first = error.errors(include_url=False, include_context=False)[0]
            faults.add((first["loc"], first["type"]), row.line, partial(_row_problem, row, cells, error))
    if faults:
        raise InputError(*faults.problems())


def _row_problem(row: Row, cells: dict[str, Any], error: ValidationError) -> Problem:
    location = error.errors()[0]["loc"]
    keys = [part for part in location if isinstance(part, str)]
    column, message = "_".join(keys), "a value is needed"
    for fault in explain(error, ConsumerEntry, cells, ()):
        if fault.where in (location, tuple(keys)):
            message = fault.message.removeprefix(f"{keys[-1]}: ")
    if "E+" in row.cells.get(column, "").upper():
        message += ". A spreadsheet has rounded it: format the column as text, and type the number again"
    return Problem(f"{column}: {message}", row.place(column))


def _consumer(
    entry: ConsumerEntry,
    locate: Locate,
    directory: Directory,
    facilities: dict[str, Facility],
    shared: Callable[[str], str],
) -> Consumer:
    """Fills in an entry's defaults. `shared` returns a single copy of a text that many consumers have."""
    supplier = directory.find(entry.supplier, SUPPLIER_TYPES, lambda: locate("supplier"))
    dra = directory.find(entry.dra, AGGREGATORS, lambda: locate("dra")).id if entry.dra else None
    if name := entry.load_facility:
        if name not in facilities:
            message = f"there is no load facility {quoted(name)}.{nearest(name, facilities)}"
            raise InputError(Problem(message, locate("load_facility")))
        if dra not in (None, facilities[name].dra):
            owner = directory.find(facilities[name].dra, AGGREGATORS, lambda: locate("load_facility"))
            message = (
                f"{quoted(name)} belongs to {owner.label}, not to this consumer's aggregator. "
                "Leave out dra, or name one of that aggregator's load facilities."
            )
            raise InputError(Problem(message, locate("load_facility")))
        dra = facilities[name].dra
    usual_profile = "home" if entry.residential else "plant" if supplier.type == "EMC" else "shop"
    return Consumer(
        account=entry.account,
        name=entry.name,
        postcode=shared(entry.postcode),
        supplier=supplier.id,
        residential=entry.residential,
        meter=entry.meter,
        billing=entry.billing or default_billing(supplier.type),
        status=entry.status,
        electricity=entry.electricity,
        ebs_account=entry.ebs_account or entry.account,
        meter_id=entry.meter_id or f"M{entry.account}",
        business_partner=shared(entry.business_partner),
        profile=entry.profile or usual_profile,
        alias=entry.alias,
        read_day=entry.read_day,
        dra=dra,
        load_facility=entry.load_facility,
        premises=_address(entry.premises, shared),
        correspondence=_address(entry.correspondence, shared),
        other_meter_ids=tuple(entry.other_meter_ids or ()),
    )


def _address(entry: AddressEntry | None, shared: Callable[[str], str]) -> Address | None:
    return Address(*map(shared, (entry.unit, entry.street_number, entry.street_name))) if entry else None
