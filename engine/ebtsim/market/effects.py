"""Changes consumers, facilities and participants when a transaction's action date comes."""

from ebtsim.market.checks.demand_response import facility_fault
from ebtsim.market.records import DEFAULT_SUPPLY, FORMER, Consumer, Participant, Transaction
from ebtsim.market.state import State

NO_AGGREGATOR: dict[str, str | None] = {"dra": None, "load_facility": None}
ATTRIBUTES = {"BillingOption": "billing", "MeterOption": "meter", "LoadFacility": "load_facility"}
"""The consumer's attribute that each element of a request sets."""


def take_effect(market: State, transaction: Transaction) -> None:
    if transaction.account is None:
        _change_facilities(market, transaction)
        return
    consumer, changes = market.consumer_of(transaction), changes_of(market, transaction)
    market.change_consumer(consumer, **changes)
    if "supplier" in changes and market.readings["dmp-standing"] == "follows-supply":
        _update_dmp(market, consumer, with_the_emc=transaction.new_side == "DMP")


def changes_of(market: State, transaction: Transaction) -> dict[str, str | None]:
    """Returns the consumer's attributes that a transaction sets, with their new values."""
    if transaction.account is None:
        return {}
    kind = market.rulebook.kinds[transaction.kind]
    changes: dict[str, str | None] = kind.sets.model_dump(exclude_none=True)
    changes |= {ATTRIBUTES[name]: value for name, value in transaction.details.items() if name in ATTRIBUTES}
    if transaction.new:
        changes["dra" if kind.demand_response else "supplier"] = transaction.new
    closes = kind.sets.status == "inactive" and market.readings["registration-end"] == "with-account"
    if closes or (kind.demand_response and not transaction.new):
        changes |= NO_AGGREGATOR
    return changes


def lapse_cause(market: State, transaction: Transaction) -> str | None:
    """Returns why a request that has fallen due can no longer take effect, or None if it can."""
    if transaction.new and market.participants[transaction.new].status != "active":
        return f"{market.party_name(transaction.new)} is no longer active."
    if transaction.account is None:
        name = transaction.details.get("LoadFacility")
        closed = name and not market.facilities[name].open
        return f'The load facility "{name}" has closed.' if closed else None
    consumer, named = market.consumer_of(transaction), market.consumer_name(transaction.account)
    if consumer.status == "inactive":
        return f"The account of {named} has closed."
    if market.rulebook.kinds[transaction.kind].demand_response:
        return _demand_response_lapse(market, transaction, consumer)
    if transaction.initiated == "supplier" and consumer.supplier != transaction.current:
        return f"{market.party_name(transaction.current)} no longer supplies {named}."
    if (
        market.readings["cut-off-transfer"] == "lapses"
        and consumer.electricity == "disconnected-involuntary"
        and transaction.new_side not in (None, *DEFAULT_SUPPLY)
    ):
        return f"{named} has been disconnected involuntarily, so it may move only to the MSSL or EBS."
    return None


def _demand_response_lapse(market: State, transaction: Transaction, consumer: Consumer) -> str | None:
    named = market.consumer_name(consumer.account)
    # A transfer to another aggregator goes ahead even if the consumer has left the old one meanwhile.
    already_left = consumer.dra is None and transaction.new not in (None, transaction.current)
    if consumer.dra != transaction.current and not already_left:
        return f"{named} no longer has the aggregator that it had when the request was made."
    if transaction.new is None:
        return None
    if consumer.meter != "AMI":
        return f"{named} no longer has the AMI meter option."
    return facility_fault(market, transaction.details["LoadFacility"], transaction.new, market.now.date())


def _update_dmp(market: State, consumer: Consumer, with_the_emc: bool) -> None:
    """Makes a consumer that has changed its supplier a DMP, or a former one."""
    account = consumer.account
    party = market.participants.get(account)
    if party is None and with_the_emc:
        market.participants.put(account, Participant(account, "DMP", consumer.name, consumer.alias))
    elif party and party.type == "DMP" and (with_the_emc or party.status == "active"):
        market.participants.put(account, party._replace(status="active" if with_the_emc else FORMER))


def _change_facilities(market: State, event: Transaction) -> None:
    """Hands over or closes one load facility, or closes an aggregator with all of its facilities."""
    name, closing_dra = event.details.get("LoadFacility"), event.current
    for facility in list(market.facilities.values()):
        if facility.name == name or facility.dra == closing_dra:
            changed = facility._replace(dra=event.new) if event.new else facility._replace(open=False)
            market.facilities.put(facility.name, changed)
    for consumer in list(market.consumers(made_up=False)):
        if consumer.dra and (consumer.dra == closing_dra or (name and consumer.load_facility == name)):
            market.change_consumer(consumer, **({"dra": event.new} if event.new else NO_AGGREGATOR))
    if closing_dra:
        market.participants.put(closing_dra, market.participants[closing_dra]._replace(status="inactive"))
