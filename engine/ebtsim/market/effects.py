"""What a transaction changes when its action date comes, and when it no longer can."""

from ebtsim.market.checks.demand_response import facility_fault
from ebtsim.market.records import FACILITY_EVENTS, FORMER, Consumer, Participant, Transaction
from ebtsim.market.state import State

NO_AGGREGATOR: dict[str, str | None] = {"dra": None, "load_facility": None}
FIXED_CHANGES: dict[str, dict[str, str | None]] = {
    "account-closure": {"status": "inactive"},
    "voluntary-disconnection": {"electricity": "disconnected-voluntary"},
    "involuntary-disconnection": {"electricity": "disconnected-involuntary"},
    "dr-deregistration": NO_AGGREGATOR,
}
ATTRIBUTES = {"BillingOption": "billing", "MeterOption": "meter", "LoadFacility": "load_facility"}


def take_effect(market: State, transaction: Transaction) -> None:
    if transaction.kind in FACILITY_EVENTS:
        _change_facilities(market, transaction)
        return
    consumer = market.consumer_of(transaction)
    changes = changes_of(market, transaction)
    market.change_consumer(consumer, **changes)
    if "supplier" in changes and market.readings["dmp-standing"] == "follows-supply":
        _update_dmp(market, consumer, transaction.new_side == "DMP")


def _update_dmp(market: State, consumer: Consumer, with_the_emc: bool) -> None:
    """Makes a consumer that has changed its supplier a DMP, or a former one."""
    account = consumer.account
    party = market.participants.get(account)
    if party is None and with_the_emc:
        market.participants.put(account, Participant(account, "DMP", consumer.name, consumer.alias))
    elif party and party.type == "DMP" and (with_the_emc or party.status == "active"):
        market.participants.put(account, party._replace(status="active" if with_the_emc else FORMER))


def changes_of(market: State, transaction: Transaction) -> dict[str, str | None]:
    """Returns the consumer's attributes that a transaction sets."""
    if transaction.account is None:
        return {}
    changes = dict(FIXED_CHANGES.get(transaction.kind, {}))
    changes |= {ATTRIBUTES[name]: value for name, value in transaction.details.items() if name in ATTRIBUTES}
    if transaction.new:
        changes["dra" if market.rulebook.kinds[transaction.kind].demand_response else "supplier"] = (
            transaction.new
        )
    if changes.get("status") == "inactive" and market.readings["registration-end"] == "with-account":
        changes |= NO_AGGREGATOR
    return changes


def lapse_cause(market: State, transaction: Transaction) -> str | None:
    """Why a request that has fallen due can no longer apply."""
    if transaction.new and market.participants[transaction.new].status != "active":
        return f"{transaction.new} is no longer active."
    if transaction.kind in FACILITY_EVENTS:
        name = transaction.details.get("LoadFacility")
        return (
            f'The load facility "{name}" has closed.' if name and not market.facilities[name].open else None
        )
    consumer = market.consumer_of(transaction)
    if consumer.status == "inactive":
        return f"Account {consumer.account} has closed."
    if market.rulebook.kinds[transaction.kind].demand_response:
        return _demand_response_lapse(market, transaction, consumer)
    if transaction.initiated == "supplier" and consumer.supplier != transaction.current:
        return f"{transaction.current} no longer supplies account {consumer.account}."
    return None


def _demand_response_lapse(market: State, transaction: Transaction, consumer: Consumer) -> str | None:
    # A transfer outlives the closure of the facility or aggregator that it leaves.
    left_free = transaction.kind == "dr-transfer" and consumer.dra is None
    if consumer.dra != transaction.current and not left_free:
        return f"Account {consumer.account} no longer has the aggregator that it had."
    if transaction.new is None:
        return None
    if consumer.meter != "AMI":
        return f"Account {consumer.account} no longer has the AMI meter option."
    return facility_fault(market, transaction.details["LoadFacility"], transaction.new, market.now.date())


def _change_facilities(market: State, event: Transaction) -> None:
    name, dra = event.details.get("LoadFacility"), event.current if event.kind == "dra-closure" else None
    for facility in list(market.facilities.values()):
        if facility.name == name or facility.dra == dra:
            changed = facility._replace(dra=event.new) if event.new else facility._replace(open=False)
            market.facilities.put(facility.name, changed)
    for consumer in list(market.consumers(made_up=False)):
        if consumer.dra and (consumer.dra == dra or (name and consumer.load_facility == name)):
            market.change_consumer(consumer, **({"dra": event.new} if event.new else NO_AGGREGATOR))
    if dra:
        market.participants.put(dra, market.participants[dra]._replace(status="inactive"))
