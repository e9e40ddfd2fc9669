"""A message or an act that is being judged, with the consumer and the transaction that it names looked up."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta

from ebtsim.market.records import Consumer, Participant, Transaction
from ebtsim.market.state import State
from ebtsim.rulebook import Rulebook
from ebtsim.rulebook.calendar import START_OF_DAY, at
from ebtsim.rulebook.rows import ActRow, Initiator, Kind, Side
from ebtsim.wire import Codec, Fields, read_time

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
"""The elements that a transaction keeps in its `details`."""
ELEMENTS_OF_ARGUMENTS = {"account": "AccountNumber", "facility": "LoadFacility", "date": "ActionDate"}
ATTRIBUTES_OF_ELEMENTS = {
    "AccountNumber": ("consumer", "meter"),
    "EBSAccountNumber": ("consumer", "meter"),
    "NewSupplierId": ("new",),
    "NewDRAId": ("new",),
    "ActionDate": ("action_date",),
}

Scope = tuple[Side | None, Side | None, str | None, str | None]
"""What a rule's `from`, `to`, `meter` and `about` are compared with."""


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
    """An act has none."""
    party: Participant | None = None
    """The sender, if it is a participant."""
    consumer: Consumer | None = None
    transaction: Transaction | None = None
    """The accepted request that a follow-up or an act is about."""
    new: str | None = None
    """The id of the new supplier or aggregator."""
    action_date: datetime | None = None

    @staticmethod
    def from_message(
        market: State, kind: Kind, sender: str, transaction_id: str, fields: Fields
    ) -> "Request":
        party = market.participants.get(sender)
        initiated: Initiator = "DMP" if party and party.type == "DMP" else "supplier"
        request = Request(
            market,
            kind.id,
            kind.section,
            kind,
            transaction_id,
            fields,
            market.now.date(),
            initiated,
            sender,
            party,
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
        """Sets the moment at which it would take effect, if this one were asked for."""
        if self.timing != "half-hour":
            asked = at(asked.date(), START_OF_DAY)
        elif self.sender is not None and self.market.readings["half-hour"] == "round-up":
            to_the_next = -timedelta(minutes=asked.minute, seconds=asked.second) % HALF_HOUR
            asked += to_the_next if asked.date() < date.max else timedelta()
        self.action_date = asked

    @property
    def timing(self) -> str | None:
        """The `timing` of its own kind, or else of the transaction that it is about."""
        if self.kind and self.kind.timing:
            return self.kind.timing
        return self.market.rulebook.kinds[self.transaction.kind].timing if self.transaction else None

    @property
    def account(self) -> str | None:
        """The MSSL account number of the consumer that it concerns."""
        about = self.transaction or self.consumer
        return about.account if about else None

    @property
    def id_element(self) -> str:
        return "HeaderTransactionId" if "HeaderTransactionId" in self.fields else "TransactionId"

    @property
    def meter(self) -> str | None:
        """The meter option that the rules judge: the one that is asked for, or else the consumer's."""
        asked = self.transaction.details if self.transaction else self.fields
        consumer = self.consumer or self.market.consumer(self.account)
        return asked.get("MeterOption") or (consumer.meter if consumer else None)

    def scope(self) -> Scope:
        if about := self.transaction:
            return about.current_side, about.new_side, self.meter, about.kind
        demand_response = self.kind is not None and self.kind.demand_response
        current = self.market.side(self._current_party(demand_response), demand_response)
        return current, self.market.side(self.new, demand_response), self.meter, None

    def draft(self) -> Transaction:
        """Builds the transaction that it would start."""
        assert self.kind is not None
        market, demand_response = self.market, self.kind.demand_response
        transaction = Transaction(self.id, self.kind.id, market.now)
        transaction.sender, transaction.initiated = self.sender, self.initiated
        transaction.new, transaction.new_side = self.new, market.side(self.new, demand_response)
        transaction.action_date = transaction.requested_date = self.action_date
        for name in DETAILS:
            if value := self.fields.get(name):
                transaction.details[name] = value
        if consumer := self.consumer:
            transaction.account, transaction.account_status = consumer.account, consumer.status
            transaction.current = self._current_party(demand_response)
            transaction.current_side = market.side(transaction.current, demand_response)
        return transaction

    def _current_party(self, demand_response: bool) -> str | None:
        if self.consumer is None:
            return None
        return self.consumer.dra if demand_response else self.consumer.supplier


def accepted(market: State, transaction_id: str) -> Transaction | None:
    """Returns the transaction with this id, unless there is none or it was rejected."""
    transaction = market.transactions.get(transaction_id)
    return transaction if transaction and transaction.outcome != "rejected" else None


def new_party_element(kind: Kind | None) -> str:
    """Returns the element that stands for an act's argument `to` or `dra`."""
    return "NewSupplierId" if kind and not kind.demand_response else "NewDRAId"


def contents_of(rulebook: Rulebook, row: Kind | ActRow) -> set[str]:
    """Returns the names of the elements and the attributes that a valid request of this kind or act has."""
    if isinstance(row, ActRow):
        new_party = new_party_element(rulebook.kinds[row.kind] if row.kind else None)
        elements = ELEMENTS_OF_ARGUMENTS | {"to": new_party, "dra": new_party}
        names = {elements.get(argument, argument) for argument in row.arguments}
        names |= {"BillingOption"} if "NewSupplierId" in names else set()
    elif row.message:
        names = {"party", *(element.name for element in Codec.of(rulebook).roots[row.message].walk())}
        if "ConsumerTransfer" in names and "RecordCount" in names:  # the items are requests of their own
            names = {"party", "HeaderTransactionId", "RecordCount", "ConsumerTransfer"}
        names |= {"transaction"} if row.follows else {"new id"}
        names |= {"action_date"} if row.business_days else set()
    else:
        return set()
    return {"market", *names, *(found for name in names for found in ATTRIBUTES_OF_ELEMENTS.get(name, ()))}
