"""What a market remembers. A record that is in a table is never changed, only replaced."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from string import ascii_uppercase, digits
from typing import NamedTuple

from ebtsim.rulebook.rows import Initiator, Outcome, ParticipantType, Side

SOLE_TYPES = ("MSSL", "EBS", "EMC")
"""A market has at most one participant of each, so the type can name it."""
SUPPLIER_TYPES = ("MPR", "NMPR", "MSSL", "EBS", "EMC")
FACILITY_EVENTS = ("facility-transfer", "facility-closure", "dra-closure")
"""These concern a load facility or an aggregator, and so have no account."""
FORMER = "former"
"""The status of a DMP that has left the EMC. It may acknowledge what it is sent, and send nothing else."""


def default_billing(supplier_type: str | None) -> str:
    """Returns the billing option that a consumer has with this type of supplier, unless another is given."""
    return "SB" if supplier_type in ("MSSL", "EMC") else "RCB"


def serial(number: int) -> str:
    """Writes the last six characters of an id: decimal up to 999999, and then base 36 from A00000 (section 4.1)."""
    if number <= 999_999:
        return f"{number:06}"
    lettered = number - 1_000_000 + int("A00000", 36)
    return "".join((digits + ascii_uppercase)[lettered // 36**place % 36] for place in range(5, -1, -1))


class Participant(NamedTuple):
    id: str
    type: ParticipantType
    name: str
    alias: str | None = None
    status: str = "active"


def by_name(participants: Sequence[Participant]) -> dict[str, Participant]:
    """Each under its alias and, for the sole types, its type. The keys are in lower case."""
    by_type = {found.type.lower(): found for found in participants if found.type in SOLE_TYPES}
    return by_type | {found.alias.lower(): found for found in participants if found.alias}


class Facility(NamedTuple):
    name: str
    dra: str
    open: bool = True


class Address(NamedTuple):
    unit: str
    street_number: str
    street_name: str


class Consumer(NamedTuple):
    """The attributes are the market file's. A tuple, because a market may list millions."""

    account: str
    name: str
    postcode: str
    supplier: str
    residential: bool
    meter: str
    billing: str
    status: str
    electricity: str
    ebs_account: str
    meter_id: str
    business_partner: str
    profile: str
    alias: str | None = None
    read_day: int | None = None
    dra: str | None = None
    load_facility: str | None = None
    premises: Address | None = None
    correspondence: Address | None = None
    other_meter_ids: tuple[str, ...] = ()


class Awaited(NamedTuple):
    """A message that a party owes in answer to a notice."""

    party: str
    type: str
    notice: str
    since: datetime
    deadline: datetime
    holds_up: bool = False
    """The transaction goes no further until it comes."""
    late: bool = False


class Termination(NamedTuple):
    by: str
    """sender, consumer, objector or MSSL, as in rules/terminations.yaml."""
    party: str | None
    user_id: str
    rule: str = ""
    """For a displacement or a lapse, the row that decided it."""
    clause: str = ""
    text: str = ""
    displaced_by: str = ""
    """The id of the transaction that displaced this one."""


@dataclass(slots=True)
class Transaction:
    id: str
    kind: str
    received: datetime
    state: str = "received"
    outcome: Outcome = "pending"
    number: int = 0
    """Its place in the order of acceptance."""
    sender: str | None = None
    """None for what started off the bus."""
    initiated: Initiator = "supplier"
    account: str | None = None
    account_status: str = ""
    """As it was on acceptance."""
    current: str | None = None
    """The supplier on acceptance or, in demand response, the aggregator."""
    new: str | None = None
    current_side: Side | None = None
    new_side: Side | None = None
    action_date: datetime | None = None
    requested_date: datetime | None = None
    """The action date that was first asked for."""
    details: dict[str, str] = field(default_factory=dict)
    """The request's other elements that matter later, such as BillingOption."""
    awaited: tuple[Awaited, ...] = ()
    missed: tuple[Awaited, ...] = ()
    """Each deadline that passed, whether or not the message has come since."""
    warned: bool = False
    """The current supplier or aggregator has had a Change Pending."""
    period_ends: datetime | None = None
    """The end of the objection period, or of the wait for the objector's termination."""
    termination: Termination | None = None

    @property
    def takes_effect(self) -> datetime:
        """The action date of a kind that has one."""
        assert self.action_date is not None
        return self.action_date

    @property
    def subject(self) -> str:
        """What it is pending for."""
        if self.kind == "dra-closure":
            return dra_subject(self.current)
        return self.account or facility_subject(self.details.get("LoadFacility"))


def facility_subject(name: str | None) -> str:
    return f"facility {name or ''}"


def dra_subject(dra: str | None) -> str:
    return f"aggregator {dra or ''}"


class Timer(NamedTuple):
    """Something that falls due and belongs to no transaction."""

    due: datetime
    number: int
    kind: str
    note: str
