"""A market's definition: everything that it starts from. It is stored with the market, and refers to no file."""

from bisect import bisect_left
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from operator import attrgetter

from ebtsim.market.data.records import DataPlan
from ebtsim.market.population import EBS_PREFIX, Population
from ebtsim.market.records import Consumer, Facility, Participant, by_name
from ebtsim.rulebook import Calendar, Rulebook, Tables

_ebs_account = attrgetter("ebs_account")


@dataclass(frozen=True)
class Definition:
    start: datetime
    rules: Tables
    readings: dict[str, str]
    calendar: Calendar
    participants: tuple[Participant, ...]
    facilities: tuple[Facility, ...]
    consumers: tuple[Consumer, ...]
    population: Population | None = None
    data: DataPlan = field(default_factory=DataPlan)
    first_number: int = 1
    """The number of the MSSL's first transaction id, data file and invoice."""

    @cached_property
    def rulebook(self) -> Rulebook:
        return Rulebook.of(self.rules, self.readings)

    @cached_property
    def listed(self) -> dict[str, Consumer]:
        return {consumer.account: consumer for consumer in self.consumers}

    def consumer(self, account: str) -> Consumer | None:
        return self.listed.get(account) or (self.population.find(account) if self.population else None)

    def account_of(self, ebs_account: str) -> str | None:
        """Returns the MSSL account number that goes with an EBS one."""
        ordered = self._by_ebs_account
        index = bisect_left(ordered, ebs_account, key=_ebs_account)
        if index < len(ordered) and ordered[index].ebs_account == ebs_account:
            return ordered[index].account
        made_up = self.population.find(ebs_account, EBS_PREFIX) if self.population else None
        return made_up.account if made_up and made_up.account not in self.listed else None

    def participant_id(self, name: str) -> str:
        """Returns the id for an alias or for MSSL, EBS or EMC, and any other name as it is.

        A consumer's alias gives its account number, which is its id while it is a DMP.
        """
        return self._participant_ids.get(name.lower()) or self.account_number(name)

    def account_number(self, name: str) -> str:
        """Returns the account number for a consumer's alias, and any other name as it is."""
        return name if name.isdigit() else self._aliases.get(name, name)

    @cached_property
    def _by_ebs_account(self) -> list[Consumer]:
        """The consumers in order of EBS account number. A sorted list takes a quarter of a dict's memory."""
        return sorted(self.consumers, key=_ebs_account)

    @cached_property
    def _participant_ids(self) -> dict[str, str]:
        return {name: found.id for name, found in by_name(self.participants).items()}

    @cached_property
    def _aliases(self) -> dict[str, str]:
        return {found.alias: found.account for found in self.consumers if found.alias}
