"""The records that a market keeps. Once a record is in a table it is never changed, only replaced.

They are stored as JSON, so a record only ever gains fields, at the end and with a default.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from string import ascii_uppercase, digits
from typing import NamedTuple

from ebtsim.rulebook.rows import Initiator, Outcome, ParticipantType, Side

SOLE_TYPES = ("MSSL", "EBS", "EMC")
"""A market has at most one participant of each, so the type can name it."""
SUPPLIER_TYPES = ("MPR", "NMPR", "MSSL", "EBS", "EMC")
DEFAULT_SUPPLY = ("MSSL", "EBS")
"""These supply a consumer that has chosen neither a retailer nor the wholesale market."""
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
    """This is active, inactive or `FORMER`."""

    @property
    def label(self) -> str:
        """Its name and its id, for a sentence."""
        return self.id if self.name == self.id else f"{self.name} ({self.id})"


def by_name(participants: Sequence[Participant]) -> dict[str, Participant]:
    """Returns the participants by alias, and the MSSL, EBS and the EMC also by type. The keys are in lower case."""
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
    """A consumer, with the attributes of the market file. It is a tuple because a market may list millions."""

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

    @property
    def label(self) -> str:
        """Its name and its account number, for a sentence."""
        return f"{self.name} (account {self.account})"


class Awaited(NamedTuple):
    """A message that a party owes in answer to a notice."""

    party: str
    type: str
    notice: str
    since: datetime
    deadline: datetime
    holds_up: bool = False
    """If true, the transaction goes no further until the message comes."""
    late: bool = False


class Termination(NamedTuple):
    """Who ended a transaction before it took effect, and why."""

    by: str
    """This is sender, consumer, objector or MSSL, as in rules/terminations.yaml."""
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
    """A request, an act or a data file, and how far it has come."""

    id: str
    kind: str
    received: datetime
    state: str = "received"
    outcome: Outcome = "pending"
    number: int = 0
    """Its place in the order of acceptance."""
    sender: str | None = None
    """An act or a data file has none."""
    initiated: Initiator = "supplier"
    account: str | None = None
    """A transaction about a whole load facility or aggregator has none."""
    account_status: str = ""
    """The account's status when the transaction was accepted."""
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
    meter_ready: bool = False
    """The MSSL has said that the AMI meter which this transfer waits for is ready early."""

    @property
    def takes_effect(self) -> datetime:
        """The action date of a kind that has one."""
        assert self.action_date is not None
        return self.action_date

    @property
    def subject(self) -> str:
        """The account, load facility or aggregator that it is pending for."""
        if self.account:
            return self.account
        facility = self.details.get("LoadFacility")
        return facility_subject(facility) if facility else dra_subject(self.current)

    @property
    def awaits_ami_meter(self) -> bool:
        """Whether it is a pending transfer from the regulated tariff that needs an AMI meter to be installed."""
        from_ebs = "EBSAccountNumber" in self.details
        return from_ebs and self.details.get("MeterOption") == "AMI" and self.state == "scheduled"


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
