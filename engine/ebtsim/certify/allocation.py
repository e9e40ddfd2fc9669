"""Gives each case parties, load facilities and accounts of its own, all in one market."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import chain, count, islice

from ebtsim.certify.suite import DryRun
from ebtsim.files import InputError, Problem
from ebtsim.market import Act, Consumer, Core, Definition, Facility, Participant
from ebtsim.market.records import SOLE_TYPES
from ebtsim.scenario.results import Failure
from ebtsim.scenario.schema import ActStep, SendStep

MOST_ROUNDS = 999
IDS_IN_A_ROUND = 100_000
ACCOUNTS_IN_A_ROUND = 9999
POPULATION_SEARCHED = 20_000
ACCOUNT_PREFIX, EBS_PREFIX, PARTY_PREFIX = "936", "896", "93009"
TRAITS = ("supplier", "residential", "meter", "billing", "status", "electricity", "dra", "load_facility")
EXACT_NAME = "exact-name"
"""The tag of a case that tests the special characters in a consumer's name."""


@dataclass
class Allocation:
    dry_run: DryRun
    stand_ins: dict[str, str] = field(default_factory=dict)
    consumers: list[Consumer] = field(default_factory=list)
    failure: Failure | None = None
    made_up: set[str] = field(default_factory=set)
    """The accounts that were made up for this case, and so have no past in the system."""

    @property
    def accounts(self) -> list[str]:
        return [consumer.account for consumer in self.consumers]


def traits(consumer: Consumer) -> tuple[object, ...]:
    return tuple(getattr(consumer, name) for name in TRAITS)


def allocate(
    suite: list[DryRun], market: Definition, live: Participant, round: int, may_make_up: bool
) -> tuple[Definition, list[Allocation]]:
    """Builds the round's market. The whole suite gets accounts, so that a case's do not depend on which are picked."""
    if not 1 <= round <= MOST_ROUNDS:
        raise InputError(Problem(f"A round is from 1 to {MOST_ROUNDS}. Give one with --round."))
    unused: dict[tuple[object, ...], list[Consumer]] = {}
    for consumer in chain(market.consumers, islice(market.population or (), POPULATION_SEARCHED)):
        unused.setdefault(traits(consumer), []).append(consumer)
    for number in range(1 if unused else round, round + 1):  # earlier rounds have used up accounts
        allocator = _Allocator(market, live, number, may_make_up, unused)
        allocations = [allocator.allocate(dry_run) for dry_run in suite]
    whole = replace(
        market,
        participants=tuple(allocator.participants.values()),
        facilities=tuple(allocator.facilities.values()),
        consumers=(*market.consumers, *allocator.made_up.values()),
        first_number=(round - 1) * IDS_IN_A_ROUND + 1,
    )
    return whole, allocations


def rebound(
    allocation: Allocation, stored: Definition, accounts: list[str], stand_ins: dict[str, str]
) -> Allocation:
    """Gives a case the accounts that it had in a stored run. A run in format 1 has no `stand_ins`."""
    consumers = [found for account in accounts if (found := stored.consumer(account))]
    bound, made_up = dict(allocation.stand_ins), set()
    for own, planned, found in zip(
        allocation.dry_run.consumers, allocation.consumers, consumers, strict=True
    ):
        bound |= {own.ebs_account: found.ebs_account, own.account: found.account}
        made_up |= {found.account} if planned.account in allocation.made_up else set()
    return replace(allocation, stand_ins=bound | stand_ins, consumers=consumers, made_up=made_up)


class _Allocator:
    def __init__(
        self,
        market: Definition,
        live: Participant,
        round: int,
        may_make_up: bool,
        unused: dict[tuple[object, ...], list[Consumer]],
    ) -> None:
        self.market, self.live, self.round = market, live, round
        self.may_make_up, self.unused = may_make_up, unused
        self.participants = {found.id: found for found in (*market.participants, live)}
        self.facilities = {found.name: found for found in market.facilities}
        self.made_up: dict[str, Consumer] = {}
        self.private: set[str] = set()
        """The facilities and aggregators that one case closes or moves."""

    def allocate(self, dry_run: DryRun) -> Allocation:
        allocation = Allocation(dry_run, {dry_run.role: self.live.id}, failure=dry_run.failure)
        own = dry_run.written_for
        acts = [step for step in dry_run.scenario.steps if isinstance(step, ActStep)]
        named = {*dry_run.named, *(name for found in dry_run.consumers for name in _ties(found))}
        named |= {found.dra for found in own.facilities if found.name in named}
        closes_dra = any(step.act == "close-dra" for step in acts)
        for party in own.participants:
            if party.id in named and party.id not in allocation.stand_ins and party.type != "DMP":
                allocation.stand_ins[party.id] = self._party(
                    party, allocation, closes_dra and party.type == "DRA"
                )
        moves_facilities = any("facility" in step.arguments for step in acts)
        for dra in dict.fromkeys(found.dra for found in own.facilities if found.dra in named):
            names = [found.name for found in own.facilities if found.dra == dra]
            allocation.stand_ins |= zip(
                names, self._facilities(allocation.stand_ins[dra], moves_facilities), strict=False
            )
        partners: dict[str, str] = {}
        for consumer in dry_run.consumers:
            self._consumer(consumer, allocation, partners)
        return allocation

    def _party(self, party: Participant, allocation: Allocation, private: bool) -> str:
        taken = {*allocation.stand_ins.values(), *self.private}
        alike = [
            found.id
            for found in self.participants.values()
            if found.type == party.type
            and (party.type in SOLE_TYPES or (found.status == party.status and found.id not in taken))
        ]
        if alike and not private:
            return party.id if party.id in alike else alike[0]
        ids = chain([] if private else [party.id], (f"{PARTY_PREFIX}{serial:05}" for serial in count(1)))
        id = next(id for id in ids if id not in self.participants)
        self.participants[id] = party._replace(id=id, alias=None)
        if private:
            self.private.add(id)
        return id

    def _facilities(self, dra: str, private: bool) -> Iterator[str]:
        if not private:
            known = self.facilities.values()
            yield from [found.name for found in known if found.dra == dra and found.name not in self.private]
        for serial in count(1):
            if (name := f"LF-{self.round}-{serial}") not in self.facilities:
                self.facilities[name] = Facility(name, dra)
                if private:
                    self.private.add(name)
                yield name

    def _consumer(self, own: Consumer, allocation: Allocation, partners: dict[str, str]) -> None:
        bound = allocation.stand_ins
        wanted = own._replace(
            alias=None,
            supplier=bound[own.supplier],
            dra=bound.get(own.dra or ""),
            load_facility=bound.get(own.load_facility or ""),
        )
        dmp = next(
            (found for found in allocation.dry_run.written_for.participants if found.id == own.account), None
        )
        if own.account == allocation.dry_run.role:  # a live DMP has the one account, whatever the case wants
            found = self.market.consumer(self.live.id) or self.made_up.get(self.live.id)
            found = found or self._make_up(
                wanted._replace(name=self.live.name, other_meter_ids=("",)), self.live.id, "1"
            )
            if traits(found._replace(dra=wanted.dra, load_facility=wanted.load_facility)) != traits(wanted):
                self._lacks(allocation, wanted)
        else:
            found = self._take(wanted, allocation, partners.get(own.business_partner), dmp is not None)
            if found is None and not self.may_make_up:
                self._lacks(allocation, wanted)
                return
            if found is None:
                account = self._new_account()
                found = self._make_up(wanted, account, partners.get(own.business_partner, account))
                allocation.made_up.add(account)
            if dmp:
                self.participants.setdefault(found.account, dmp._replace(id=found.account, alias=None))
        partners.setdefault(own.business_partner, found.business_partner)
        bound |= {own.ebs_account: found.ebs_account, own.account: found.account}
        allocation.consumers.append(found)

    def _take(
        self, wanted: Consumer, allocation: Allocation, partner: str | None, is_dmp: bool
    ) -> Consumer | None:
        scenario = allocation.dry_run.scenario
        is_mass = any(isinstance(step, SendStep) and step.items for step in scenario.steps)
        special = {letter for letter in wanted.name if letter in "&<>" or not letter.isascii()}
        pool = self.unused.get(traits(wanted), [])
        itself = self.market.consumer(wanted.account)  # the case may be written for this very market
        for found in chain([itself] if itself and itself in pool else [], pool):
            if (
                found.account != self.live.id
                and (found.account in self.participants or not is_dmp)
                and len(found.other_meter_ids) >= len(wanted.other_meter_ids)
                and wanted.read_day in (None, found.read_day)
                and (not is_mass or partner in (None, found.business_partner))
                and (EXACT_NAME not in scenario.tags or special <= set(found.name))
            ):
                pool.remove(found)
                return found
        return None

    def _new_account(self) -> str:
        for serial in range(len(self.made_up) + 1, ACCOUNTS_IN_A_ROUND + 1):
            account = f"{ACCOUNT_PREFIX}{self.round:03}{serial:04}"
            if account not in self.made_up and not self.market.consumer(account):
                return account
        raise InputError(
            Problem(f"A round has at most {ACCOUNTS_IN_A_ROUND:,} made-up accounts. Run fewer cases.")
        )

    def _make_up(self, wanted: Consumer, account: str, partner: str) -> Consumer:
        ebs_account = (
            account if wanted.ebs_account == wanted.account else EBS_PREFIX + account[len(EBS_PREFIX) :]
        )
        # A meter id has 12 characters at most. These start with a zero, as real ones do.
        others = tuple(f"{number:02}{account}" for number in range(2, 2 + len(wanted.other_meter_ids)))
        self.made_up[account] = wanted._replace(
            account=account,
            ebs_account=ebs_account,
            meter_id=f"M{account}",
            other_meter_ids=others,
            business_partner=partner,
        )
        return self.made_up[account]

    @staticmethod
    def _lacks(allocation: Allocation, wanted: Consumer) -> None:
        needs = ", ".join(f"{name} {str(getattr(wanted, name)).lower()}" for name in TRAITS)
        problem = Problem(f"The market has no unused account like {wanted.name}: {needs}.")
        allocation.failure = allocation.failure or Failure(problem, verdict="not-run")


def _ties(consumer: Consumer) -> Iterator[str]:
    return filter(None, (consumer.supplier, consumer.dra, consumer.load_facility))


def tidying_acts(core: Core, consumers: list[Consumer]) -> Iterator[Act]:
    """Yields the acts that leave a shared account as the next case needs it."""
    for wanted in consumers:
        yield from (
            Act("terminate", "MSSL", {"transaction": found.id}) for found in core.pending(wanted.account)
        )
        if (now := core.consumer(wanted.account)) and now.electricity != wanted.electricity:
            yield Act("reconnect", "MSSL", {"account": wanted.account})


def has_changed(core: Core, wanted: Consumer) -> bool:
    return traits(core.consumer(wanted.account) or wanted) != traits(wanted)
