"""What can happen to one account. The events come from rules/, so a new kind of transaction joins in by itself."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from ebtsim.live.verdicts import ACKNOWLEDGEMENTS
from ebtsim.rulebook import Rulebook
from ebtsim.rulebook.rows import ActRow, Kind
from ebtsim.wire import Codec

Wait = Literal["none", "day", "days", "month", "settled", "last-chance", "too-late", "holiday"]
"""How far the clock moves first. `settled` is until nothing is pending. The next two flank the cancellation window."""
DateChoice = Literal["soon", "earliest", "latest", "same", "before", "after", "holiday"]
"""Which action date is asked for. `same`, `before` and `after` are next to that of a pending request."""

SYSTEM, OTHER = "the system", "another party"
LATE = "late-acknowledgement"
ACT_ARGUMENTS = {"account", "to", "date", "transaction", "factor"}
DESTINATIONS = {"mssl": "the MSSL's supply", "ebs": "the regulated tariff"}


class Event(NamedTuple):
    name: str
    """A kind's id, an act's id, or LATE."""
    actor: str
    """SYSTEM or OTHER for a message, and the party that does it for an act."""
    destination: str = ""
    """Where a transfer goes, if not to its sender."""
    wait: Wait = "none"
    date: DateChoice = "soon"
    variant: int = 0
    """Varies the rest: which rival or pending request, how many days, and a correction's factor."""

    @property
    def is_message(self) -> bool:
        return self.actor in (SYSTEM, OTHER) and self.name != LATE

    @property
    def label(self) -> str:
        """Names the event whatever its timing. Reports count pairs of these."""
        return f"{self.name}{f' to {self.destination}' if self.destination else ''} by {self.actor}"


def events(rulebook: Rulebook, role: str) -> list[Event]:
    """Lists the events to try for a system of this type. A story finds out which of them can happen."""
    kinds = rulebook.kinds.values()
    has_demand_response = any(role in kind.senders for kind in kinds if kind.demand_response)
    relevant = {kind.id: kind for kind in kinds if has_demand_response or not kind.demand_response}
    found = [Event(LATE, OTHER)]
    for kind in relevant.values():
        found += _messages(rulebook, kind, role)
    for act in rulebook.acts.values():
        found += _acts(act) if act.kind in (None, *relevant) else ()
    return found


def sends_files(act: ActRow) -> bool:
    return "accounts" in act.optional


def _messages(rulebook: Rulebook, kind: Kind, role: str) -> Iterator[Event]:
    if kind.message is None or kind.message in ACKNOWLEDGEMENTS:
        return
    elements = {child.name for child in Codec.of(rulebook).roots[kind.message].children}
    if not (kind.follows or elements & {"AccountNumber", "EBSAccountNumber"}):
        return
    can_return = {"NewSupplierId", "AccountNumber"} <= elements
    if role in kind.senders:
        yield from (Event(kind.id, SYSTEM, to) for to in ("", *(DESTINATIONS if can_return else ())))
    # Another party's request matters if the system could be told of it, or could send the like itself.
    if kind.follows or kind.action_type or (kind.cancelled_by and role in kind.senders):
        yield Event(kind.id, OTHER)


def _acts(act: ActRow) -> Iterator[Event]:
    is_about_account = sends_files(act) or {"account", "transaction"}.intersection(act.arguments)
    if is_about_account and ACT_ARGUMENTS.issuperset(act.arguments):
        moves = "to" in act.arguments and not sends_files(act)
        yield Event(act.id, "MSSL" if "MSSL" in act.by else act.by[0], "mssl" if moves else "")
