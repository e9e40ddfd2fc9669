"""A message or an act that is being judged, with all that it names looked up."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta

from ebtsim.market.records import Consumer, Participant, Transaction
from ebtsim.market.state import State
from ebtsim.rulebook.calendar import START_OF_DAY, at
from ebtsim.rulebook.rows import Initiator, Kind
from ebtsim.wire import Fields, read_time

HALF_HOUR = timedelta(minutes=30)
DETAILS = (
    "BillingOption",
    "MeterOption",
    "SelfReadOption",
    "EBSAccountNumber",
    "LoadFacility",
    "IntendedRecipient",
    "PeriodFrom",
    "PeriodTo",
)


@dataclass(slots=True)
class Request:
    market: State
    name: str
    """The id of its kind, or of its act."""
    section: str
    kind: Kind | None
    id: str
    fields: Fields
    today: date
    initiated: Initiator
    sender: str | None = None
    """None for an act."""
    consumer: Consumer | None = None
    transaction: Transaction | None = None
    """The accepted request that it is about."""
    new: str | None = None
    """The new supplier or aggregator."""
    action_date: datetime | None = None

    @staticmethod
    def from_message(
        market: State, kind: Kind, sender: str, transaction_id: str, fields: Fields
    ) -> "Request":
        party = market.participants.get(sender)
        initiated: Initiator = "DMP" if party and party.type == "DMP" else "supplier"
        request = Request(
            market, kind.id, kind.section, kind, transaction_id, fields, market.now.date(), initiated, sender
        )
        request.new = fields.get("NewSupplierId") or fields.get("NewDRAId")
        if "EBSAccountNumber" in fields:
            request.consumer = market.consumer_by_ebs_account(fields["EBSAccountNumber"])
        elif account := fields.get("AccountNumber"):
            request.consumer = market.consumer(account)
            if kind.follows and request.consumer is None:
                request.consumer = market.consumer_by_ebs_account(account)
        if kind.follows:
            request.transaction = accepted(market, transaction_id)
        if kind.business_days:
            request.action_date = at(
                market.calendar.business_day(request.today, kind.business_days), START_OF_DAY
            )
        elif sent := read_time(fields.get("ActionDate", "")):
            request.set_action_date(sent)
        return request

    def set_action_date(self, asked: datetime) -> None:
        kind = self.market.rulebook.kinds[self.transaction.kind] if self.transaction else self.kind
        if kind is None or kind.timing != "half-hour":
            asked = at(asked.date(), START_OF_DAY)
        elif self.sender is not None and self.market.readings["half-hour"] == "round-up":
            asked += -timedelta(minutes=asked.minute, seconds=asked.second) % HALF_HOUR
        self.action_date = asked

    @property
    def party(self) -> Participant | None:
        return self.market.participants.get(self.sender or "")

    @property
    def meter(self) -> str | None:
        """The meter option that it is tested on: the one that it asks for, or else the consumer's."""
        return self.fields.get("MeterOption") or (self.consumer.meter if self.consumer else None)

    def draft(self) -> Transaction:
        """The transaction that it would start."""
        assert self.kind is not None
        market, demand_response = self.market, self.kind.demand_response
        transaction = Transaction(
            self.id,
            self.kind.id,
            market.now,
            sender=self.sender,
            initiated=self.initiated,
            new=self.new,
            new_side=market.side(self.new, demand_response),
            action_date=self.action_date,
            requested_date=self.action_date,
            details={name: self.fields[name] for name in DETAILS if self.fields.get(name)},
        )
        if consumer := self.consumer:
            transaction.account, transaction.account_status = consumer.account, consumer.status
            transaction.current = consumer.dra if demand_response else consumer.supplier
            transaction.current_side = market.side(transaction.current, demand_response)
        return transaction


def accepted(market: State, transaction_id: str) -> Transaction | None:
    transaction = market.transactions.get(transaction_id)
    return transaction if transaction and transaction.outcome != "rejected" else None
