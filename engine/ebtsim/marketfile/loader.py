"""Reads a market file into a `Definition`."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date, datetime
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

from ebtsim.files import SINGAPORE, InputError, Place, Problem, nearest, shipped
from ebtsim.files.documents import Document, Where
from ebtsim.files.problems import quoted
from ebtsim.files.text import is_file
from ebtsim.market import Definition, Facility, Participant
from ebtsim.market.population import Population, Supply
from ebtsim.market.records import SOLE_TYPES, SUPPLIER_TYPES, default_billing
from ebtsim.market.user_rules import load_rules
from ebtsim.marketfile import consumers
from ebtsim.marketfile.consumers import Directory, Locate
from ebtsim.marketfile.data import data_plan
from ebtsim.marketfile.schema import CalendarEntry, ConsumerEntry, MarketFile, parse_start
from ebtsim.rulebook import Calendar, Rulebook

Source = str | PathLike[str] | Mapping[str, Any]


def market_document(source: Source, folder: Path = Path()) -> tuple[Document, Path]:
    """Opens a path, a shipped market's name or a mapping. Also returns the folder that its paths start from."""
    if isinstance(source, Mapping):
        return Document.of(dict(source), "the market"), folder
    path = folder / source
    if isinstance(source, str) and not is_file(path) and not path.suffix and path.name == source:
        markets = {found.stem: found for found in (shipped("fixtures") / "markets").glob("*.yaml")}
        if source not in markets:
            raise InputError(
                Problem(f"there is no file or shipped market {quoted(source)}.{nearest(source, markets)}")
            )
        path = markets[source]
    return Document.read(path), path.parent


def load_definition(
    document: Document,
    folder: Path | None,
    where: Where = (),
    *,
    start: str | date | None = None,
    readings: Mapping[str, str] | None = None,
    rules: Path | None = None,
) -> Definition:
    """Reads the market that is written at `where` in a document. Without a `folder`, it may not name files.

    `start` and `readings` override the file's. `rules` is a folder of rows that override the shipped ones.
    """
    written = document.validate(MarketFile, where)
    loader = _Loader(document, where, written, folder)
    try:
        clock = written.clock if start is None else parse_start(start)
    except ValueError as error:
        raise InputError(Problem(f"the market's start time cannot be used: {error}")) from None
    clock = clock or datetime.now(SINGAPORE).replace(microsecond=0)
    chosen = loader.readings(load_rules(rules))
    chosen |= {name: _reading_value(value) for name, value in (readings or {}).items()}
    participants = loader.participants()
    directory = Directory(participants)
    facilities = loader.facilities(directory)
    definition = Definition(
        start=clock,
        rules=load_rules(rules, chosen).tables,
        readings=chosen,
        calendar=loader.calendar(clock.year),
        participants=tuple(participants),
        facilities=tuple(facilities.values()),
        consumers=consumers.build_consumers(loader.consumer_entries, directory, facilities),
        population=loader.population(participants, directory),
    )
    if written.data is None:
        return definition
    plan = data_plan(written.data, definition, lambda name, key: loader.path(name, "data", key))
    return replace(definition, data=plan)


def _reading_value(text: str) -> str:
    """Turns true and false back into yes and no, which some YAML libraries read as booleans."""
    return {"true": "yes", "false": "no"}.get(text.lower(), text)


class _Loader:
    """Checks what a schema cannot: that names are unique, and refer to something."""

    def __init__(self, document: Document, where: Where, written: MarketFile, folder: Path | None) -> None:
        self.document, self.where, self.written, self.folder = document, where, written, folder

    def place(self, *where: str | int) -> Place:
        return self.document.place((*self.where, *where))

    def error(self, message: str, *where: str | int) -> InputError:
        return InputError(Problem(message, self.place(*where)))

    def path(self, name: str, *where: str | int) -> Path:
        if self.folder is None:
            advice = "List the consumers here instead." if where == ("consumers",) else "Leave this key out."
            raise self.error(f"a market that is sent to a server cannot name a file. {advice}", *where)
        return self.folder / name

    def readings(self, rulebook: Rulebook) -> dict[str, str]:
        chosen = {}
        for name, value in (self.written.readings or {}).items():
            chosen[name] = _reading_value(value)
            if fault := rulebook.reading_fault(name, chosen[name]):
                raise self.error(fault, "readings", name)
        return chosen

    def calendar(self, year: int) -> Calendar:
        entry = self.written.calendar or CalendarEntry()
        holidays, working_days = set(entry.holidays or ()), entry.working_days or []
        for index, day in enumerate(working_days):
            if day in holidays:
                message = f"{day} is also listed as a holiday. Keep it in only one of the two lists."
                raise self.error(message, "calendar", "working_days", index)
        return Calendar.around(year, holidays, working_days)

    def participants(self) -> list[Participant]:
        seen = set()
        for index, entry in enumerate(self.written.participants):
            sole_type = entry.type if entry.type in SOLE_TYPES else None
            for key, value in (("id", entry.id), ("alias", entry.alias), ("type", sole_type)):
                if value and (key, value.lower()) in seen:
                    message = f"two participants have the {key} {quoted(value)}, and only one may."
                    raise self.error(message, "participants", index, key)
                seen.add((key, (value or "").lower()))
        return [
            Participant(
                entry.id, entry.type, entry.name or entry.alias or entry.type, entry.alias, entry.status
            )
            for entry in self.written.participants
        ]

    def facilities(self, directory: Directory) -> dict[str, Facility]:
        found: dict[str, Facility] = {}
        for index, entry in enumerate(self.written.load_facilities or []):
            if entry.name in found:
                raise self.error(
                    f"two load facilities have the name {quoted(entry.name)}, and only one may.",
                    "load_facilities",
                    index,
                )
            place = partial(self.place, "load_facilities", index, "dra")
            found[entry.name] = Facility(
                entry.name, directory.find(entry.dra, consumers.AGGREGATORS, place).id
            )
        return found

    def consumer_entries(self) -> Iterator[tuple[ConsumerEntry, Locate]]:
        written = self.written.consumers or []
        if isinstance(written, str):
            return consumers.table_entries(self.path(written, "consumers"))
        return ((entry, partial(self.place, "consumers", index)) for index, entry in enumerate(written))

    def population(self, participants: list[Participant], directory: Directory) -> Population | None:
        entry = self.written.population
        if entry is None:
            return None
        supplies, taken = [], 0.0
        for name, share in (entry.suppliers or {}).items():
            supplier = directory.find(
                name, SUPPLIER_TYPES, partial(self.place, "population", "suppliers", name)
            )
            taken = round(taken + share, 9)
            supplies.append(Supply(supplier.id, default_billing(supplier.type), taken))
        if taken > 1:
            raise self.error(
                f"the shares add up to {taken}. They must add up to 1 or less.", "population", "suppliers"
            )
        if taken < 1:
            ebs = next((found for found in participants if found.type == "EBS"), None)
            if ebs is None:
                raise self.error(
                    "the rest of the population is with EBS, so list a participant of that type, "
                    "or make the shares add up to 1.",
                    "population",
                )
            supplies.append(Supply(ebs.id, default_billing(ebs.type), 1))
        return Population(entry.size, entry.seed, tuple(supplies), entry.ami_homes)
