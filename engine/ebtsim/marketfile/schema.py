"""Defines the keys of a market file, and the values that each may have."""

import re
from collections.abc import Callable
from datetime import date, datetime, time
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field, StringConstraints, WithJsonSchema

from ebtsim.files import InputError, Problem
from ebtsim.files.dates import parse_date, parse_moment
from ebtsim.files.documents import Strict
from ebtsim.files.problems import quoted
from ebtsim.market.population import MOST_CONSUMERS
from ebtsim.marketfile.data import DataEntry
from ebtsim.rulebook.rows import ParticipantType

OPENING_TIME = time(10)
"""The time of day at which a market starts if only its date is given."""
FIRST_YEAR, LAST_YEAR = 2001, 2070
MOST_METERS = 100
"""The most meters that one account may have."""


def parse_start(value: str | date) -> datetime | None:
    """Reads the time at which a market starts. Returns None for the word "now"."""
    if isinstance(value, str) and value.strip().lower() == "now":
        return None
    start = parse_moment(value, OPENING_TIME)
    if not FIRST_YEAR <= start.year <= LAST_YEAR:
        raise ValueError(f"a market must start between {FIRST_YEAR} and {LAST_YEAR}, and not in {start.year}")
    return start


def check_start(text: str | None, option: str = "--start") -> None:
    """Raises `InputError` for a bad start time, naming the command's option and not the market file."""
    try:
        parse_start(text or "now")
    except ValueError as error:
        raise InputError(Problem(f"{option}: {error}")) from None


def _from_text(parse: Callable[[str], Any]) -> BeforeValidator:
    return BeforeValidator(lambda value: parse(value) if isinstance(value, str) else value)


def _words(text: str) -> list[str]:
    return re.findall(r"[^\s,;]+", text)


def _shaped(pattern: str, wanted: str) -> AfterValidator:
    fits = re.compile(pattern).fullmatch

    def check(value: str) -> str:
        if not fits(value):
            raise ValueError(f"{quoted(value)} is not {wanted}")
        return value

    return AfterValidator(check)


def _one_of(*choices: str) -> BeforeValidator:
    """Lets a literal be written in any letter case, and with spaces for hyphens."""
    known = {choice.lower(): choice for choice in choices}
    return _from_text(lambda text: known.get(text.lower().replace(" ", "-").replace("_", "-"), text))


TEXT = WithJsonSchema({"type": "string"})
Number = Annotated[str, _shaped("[0-9]{10}", "ten digits")]
Postcode = Annotated[str, _shaped("[0-9]{6}", "a postcode of six digits")]
Alias = Annotated[str, _shaped(r"[^\W\d][\w-]{0,39}", "an alias: a letter, then letters, digits, - or _")]
Name = Annotated[str, StringConstraints(min_length=1, max_length=100)]
MeterId = Annotated[str, _shaped(r"[\w./-]{1,12}", "a meter id of up to 12 letters and digits")]
Day = Annotated[date, _from_text(parse_date), TEXT]
Share = Annotated[float, Field(ge=0, le=1)]


class CalendarEntry(Strict):
    holidays: list[Day] | None = None
    working_days: list[Day] | None = None


class ParticipantEntry(Strict):
    id: Number
    type: Annotated[ParticipantType, _from_text(str.upper)]
    alias: Alias | None = None
    name: Name | None = None
    status: Annotated[Literal["active", "inactive"], _from_text(str.lower)] = "active"


class FacilityEntry(Strict):
    name: Annotated[str, StringConstraints(min_length=1, max_length=30)]
    dra: str


class AddressEntry(Strict):
    unit: Annotated[str, StringConstraints(max_length=50)] = ""
    street_number: Annotated[str, StringConstraints(max_length=10)] = ""
    street_name: Annotated[str, StringConstraints(max_length=60)] = ""


class ConsumerEntry(Strict):
    account: Number
    name: Name
    postcode: Postcode
    supplier: str
    alias: Alias | None = None
    residential: bool = False
    meter: Annotated[Literal["AMI", "SRLP"], _from_text(str.upper)] = "AMI"
    billing: Annotated[Literal["RCB", "SB"], _from_text(str.upper)] | None = None
    status: Annotated[Literal["active", "pending", "inactive"], _from_text(str.lower)] = "active"
    electricity: Annotated[
        Literal["connected", "disconnected-voluntary", "disconnected-involuntary"],
        _one_of("connected", "disconnected-voluntary", "disconnected-involuntary"),
    ] = "connected"
    ebs_account: Number | None = None
    meter_id: MeterId | None = None
    other_meter_ids: (
        Annotated[list[MeterId], Field(max_length=MOST_METERS - 1), _from_text(_words)] | None
    ) = None
    business_partner: Name = "1"
    profile: Annotated[Literal["home", "shop", "plant"], _from_text(str.lower)] | None = None
    read_day: Annotated[int, Field(ge=1, le=31)] | None = None
    dra: str | None = None
    load_facility: str | None = None
    premises: AddressEntry | None = None
    correspondence: AddressEntry | None = None


class PopulationEntry(Strict):
    size: Annotated[int, Field(ge=0, le=MOST_CONSUMERS)]
    seed: Annotated[int, Field(ge=0, lt=2**63)] = 1
    suppliers: dict[str, Share] | None = None
    ami_homes: Share = 0.5


class MarketFile(Strict):
    clock: Annotated[datetime | None, _from_text(parse_start), TEXT] = None
    readings: dict[str, str] | None = None
    calendar: CalendarEntry | None = None
    participants: list[ParticipantEntry]
    load_facilities: list[FacilityEntry] | None = None
    consumers: list[ConsumerEntry] | str | None = None
    population: PopulationEntry | None = None
    data: DataEntry | None = None
