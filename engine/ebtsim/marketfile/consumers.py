"""A market file's consumers, written in place or in a CSV or XLSX file."""

import re
from collections.abc import Callable, Iterator
from functools import cache
from itertools import islice, pairwise
from operator import attrgetter
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from ebtsim.files import InputError, Place, Problem, nearest
from ebtsim.files.problems import quoted
from ebtsim.files.pydantic_errors import explain
from ebtsim.files.tables import Row, read_table
from ebtsim.market.records import SUPPLIER_TYPES, Address, Consumer, Facility, Participant, by_name
from ebtsim.marketfile.schema import AddressEntry, ConsumerEntry

Locate = Callable[[str], Place]
"""Where a key of one entry was written."""

AGGREGATORS = ("DRA", "EMC")
MOST_PROBLEMS = 20
REQUIRED = ("account", "name", "postcode", "supplier")
UNIQUE_KEYS = ("account", "alias", "ebs_account", "meter_id")
ADDRESSES = ("premises", "correspondence")
ADDRESS_COLUMNS = {f"{address}_{part}": (address, part) for address in ADDRESSES for part in Address._fields}
OTHER_TITLES = {
    "account number": "account",
    "consumer name": "name",
    "postal code": "postcode",
    "meter option": "meter",
    "billing option": "billing",
    "ebs account number": "ebs_account",
}
_FLOAT = re.compile(r"[0-9]+\.0")


class Directory:
    """Finds participants by id or alias."""

    def __init__(self, participants: list[Participant]) -> None:
        self._known = {found.id: found for found in participants} | by_name(participants)

    def find(self, name: str, types: tuple[str, ...], place: Callable[[], Place]) -> Participant:
        found = self._known.get(name) or self._known.get(name.lower())
        if found is None:
            message = f"there is no participant {quoted(name)}.{nearest(name, self._known)}"
        elif found.type not in types:
            message = f"{quoted(name)} is of the type {found.type}, and must be one of {', '.join(types)}"
        else:
            return found
        raise InputError(Problem(message, place()))


def default_billing(supplier: Participant) -> str:
    return "SB" if supplier.type in ("MSSL", "EMC") else "RCB"


def build_consumers(
    entries: Callable[[], Iterator[tuple[ConsumerEntry, Locate]]],
    directory: Directory,
    facilities: dict[str, Facility],
) -> tuple[Consumer, ...]:
    """To save memory, a repeated key is found by sorting, and the entries are read again to place it."""
    shared = cache(str)
    consumers = tuple(_consumer(*each, directory, facilities, shared) for each in entries())
    shared.cache_clear()
    for key in UNIQUE_KEYS:
        values = [*map(attrgetter(key), consumers)]
        for value, following in pairwise(sorted(filter(None, values))):
            if value == following:
                second = values.index(value, values.index(value) + 1)
                _, locate = next(islice(entries(), second, None))
                raise InputError(Problem(f"two consumers have the {key} {quoted(value)}", locate(key)))
    return consumers


def is_table(path: Path) -> bool:
    """Whether a file has the columns of a table of consumers."""
    try:
        read_table(path, REQUIRED, (), OTHER_TITLES)
    except InputError:
        return False
    return True


def table_entries(path: Path) -> Iterator[tuple[ConsumerEntry, Locate]]:
    optional = [name for name in ConsumerEntry.model_fields if name not in REQUIRED + ADDRESSES]
    table = read_table(path, REQUIRED, [*optional, *ADDRESS_COLUMNS], OTHER_TITLES)
    for title in table.unknown:  # a column of the user's own is fine, but a misspelt one would be lost
        missing = [name for name in optional if name not in table.columns]
        if hint := nearest(title, missing):
            raise InputError(Problem(f"the column {quoted(title)} is not known.{hint}", table.place(title)))
    address_columns = [name for name in table.columns if name in ADDRESS_COLUMNS]
    problems: list[Problem] = []
    for row in table:
        cells: dict[str, Any] = {name: cell for name, cell in row.cells.items() if cell}
        if ".0" in "".join(cells.values()):  # pandas writes the whole numbers of a column with gaps as 15.0
            cells |= {
                name: cell[:-2] for name, cell in cells.items() if name != "name" and _FLOAT.fullmatch(cell)
            }
        if len(cells.get("postcode", "")) == 5:  # a spreadsheet has dropped the zero; none has two
            cells["postcode"] = "0" + cells["postcode"]
        for name in address_columns:
            if name in cells:
                address, part = ADDRESS_COLUMNS[name]
                cells.setdefault(address, {})[part] = cells.pop(name)
        try:
            yield ConsumerEntry.model_validate(cells), row.place
        except ValidationError as error:
            problems.append(_row_problem(row, cells, error))
            if len(problems) == MOST_PROBLEMS:
                break
    if problems:
        raise InputError(*problems)


def _row_problem(row: Row, cells: dict[str, Any], error: ValidationError) -> Problem:
    location = error.errors()[0]["loc"]
    column, message = "_".join(map(str, location)), "a value is needed"
    for fault in explain(error, ConsumerEntry, cells, ()):
        if fault.where == location:
            message = fault.message.removeprefix(f"{location[-1]}: ")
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
    """`shared` gives one copy of a text that many consumers have."""
    supplier = directory.find(entry.supplier, SUPPLIER_TYPES, lambda: locate("supplier"))
    dra = directory.find(entry.dra, AGGREGATORS, lambda: locate("dra")).id if entry.dra else None
    if name := entry.load_facility:
        if name not in facilities:
            message = f"there is no load facility {quoted(name)}.{nearest(name, facilities)}"
            raise InputError(Problem(message, locate("load_facility")))
        if dra not in (None, facilities[name].dra):
            message = f"{quoted(name)} belongs to {facilities[name].dra}, not to this consumer's aggregator"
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
        billing=entry.billing or default_billing(supplier),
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
    )


def _address(entry: AddressEntry | None, shared: Callable[[str], str]) -> Address | None:
    return Address(*map(shared, (entry.unit, entry.street_number, entry.street_name))) if entry else None
