"""Random messages, acts and clock moves, with what must hold whatever they are."""

import os
from datetime import timedelta
from io import StringIO

import pytest
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule, run_state_machine_as_test
from lxml import etree

from ebtsim.market import Act, Core, Receive, serialization
from ebtsim.marketfile import load_definition, market_document
from tests.support.market import ALPHA, BETA, EBS, EMC, FLEX, GAMMA, LAYOUTS, MSSL, PEAK, PLANT, batch, body

ALIASES = ("flat", "bakery", "plant", "florist", "mill", "refinery")
PARTIES = (ALPHA, BETA, GAMMA, EMC, PLANT, FLEX, PEAK, "9309999999")
REQUESTS = [
    type
    for type, names in LAYOUTS.items()
    if "Postcode" in names or type in ("Billing Option Change", "Consumer History")
]
FACILITIES = {FLEX: "FLEX-2", PEAK: "PEAK-1", EMC: "DIRECT-1"}
SWITCHES = [
    {},
    {
        "missing-acknowledgement": "proceed",
        "pending-after-new-date": "yes",
        "rejected-id": "free",
        "half-hour": "round-up",
    },
]
DEFINITIONS = [load_definition(*market_document("standard"), readings=readings) for readings in SWITCHES]
ACCOUNTS = [DEFINITIONS[0].account_number(alias) for alias in ALIASES]

chance = st.randoms(use_true_random=True)


def outcomes(steps):
    return [(step.messages, step.notes) for step in steps if step.messages or step.notes]


class RandomMarket(RuleBasedStateMachine):
    """`twin` takes the same inputs, but moves in small steps and is now and then rebuilt from its records."""

    def __init__(self, definition, seen):
        super().__init__()
        (self.market, opening), (self.twin, _) = Core.open(definition), Core.open(definition)
        self.seen, self.records, self.serial, self.terminated, self.dtds = seen, {}, 0, set(), {}
        self.watch(opening)

    def apply(self, input):
        step = self.market.apply(input)
        assert outcomes([self.twin.apply(input)]) == outcomes([step])
        self.watch(step)
        return step

    def watch(self, step):
        self.seen.update(step.reached)
        for table, key, record in step.changes:
            self.records[table, key] = record and serialization.dump(table, record)
            assert not (table == "consumers" and step.transaction_id in self.terminated)
            if table == "transactions" and record.outcome == "terminated":
                self.terminated.add(key)
        for message in step.messages:
            if message.type not in self.dtds:
                self.dtds[message.type] = etree.DTD(StringIO(self.market.codec.dtd(message.type)))
            self.dtds[message.type].assertValid(etree.fromstring(message.body.encode()))
            assert (
                self.market.codec.faults(
                    message.type, self.market.codec.parse(message.type, message.body).fields
                )
                == []
            )

    def send(self, sender, type, sent, verdicts):
        step = self.apply(Receive(sender, type, sent))
        replies = [message for message in step.messages if message.type == "Validation Acknowledgement"]
        assert len(replies) in verdicts
        assert all(reply.to == sender for reply in replies)
        if replies and all(reply.reasons for reply in replies):
            assert step.messages == replies
            for table, _, record in step.changes:
                used_id = table == "transactions" and (
                    record.outcome == "rejected" or record.kind == "mass-transfer"
                )
                assert (
                    used_id or table == "answered" or (table, type) == ("counters", "Mass Consumer Transfer")
                )

    def date(self, random):
        ahead = random.choice([0, 1, 2, 5, 9, 12, 20, 20, 21, 25, 33, 95])
        return (self.market.now + timedelta(ahead)).replace(hour=random.choice([0, 9]), minute=0, second=0)

    def request(self, random, type, sender=None):
        """Mostly valid: a valid one goes deeper."""
        demand_response = "Demand" in type
        consumer = self.market.consumer("9301000014" if "Non Market" in type else random.choice(ACCOUNTS))
        new = random.choice([FLEX, PEAK, EMC] if demand_response else [ALPHA, BETA, GAMMA, EMC, MSSL, EBS])
        holder = (consumer.dra if demand_response else consumer.supplier) or ALPHA
        usual = (
            new
            if "Transfer" in type and new not in (MSSL, EBS)
            else random.choice([holder, consumer.account if consumer.account == PLANT else holder])
        )
        sender = sender or (usual if random.random() < 0.9 else random.choice(PARTIES))
        self.serial += random.random() < 0.95
        fields = {
            "TransactionId": f"{sender}:{self.serial:06}",
            "AccountNumber": consumer.account,
            "EBSAccountNumber": consumer.ebs_account,
            "Postcode": consumer.postcode,
            "NewSupplierId": new,
            "NewDRAId": new,
            "LoadFacility": FACILITIES.get(new, ""),
            "RequestType": "REG" if consumer.dra is None else "LTF" if consumer.dra == new else "DTF",
            "ActionDate": f"{self.date(random):%Y%m%d%H%M%S}",
            "BillingOption": "SB" if new in (MSSL, EMC) or "Billing" in type else "RCB",
            "MeterOption": random.choice(["AMI", "SRLP"]),
            "IntendedRecipient": sender,
            "SendingPartyType": "CE" if sender == PLANT else "SE",
        }
        if random.random() < 0.1:
            fields[random.choice(list(fields))] = random.choice(["", "?", "x" * 101, None])
        return sender, body(type, **fields)

    def transaction(self, random):
        found = [found for found in self.market.transactions.values() if found.outcome == "pending"]
        return random.choice(found or list(self.market.transactions.values()) or [None])

    @rule(random=chance)
    def ask(self, random):
        for type in random.sample(REQUESTS, 3):
            sender, sent = self.request(random, type)
            self.send(sender, type, sent, {1})

    @rule(random=chance)
    def ask_for_many(self, random):
        items = [self.request(random, "Consumer Transfer", GAMMA)[1] for _ in range(random.randint(2, 4))]
        self.serial += 1
        sent = batch(f"{GAMMA}:{self.serial:06}", items, random.choice([None, None, 9]))
        self.send(GAMMA, "Mass Consumer Transfer", sent, {1, len(items)})

    @rule(type=st.sampled_from([*LAYOUTS, "Mass Consumer Transfer", ""]), sent=st.text() | st.binary())
    def send_rubbish(self, type, sent):
        self.send(ALPHA, type, sent, {0, 1} if "Acknowledgement" in type else {1})

    @rule(random=chance)
    def answer_what_is_awaited(self, random):
        for transaction in list(self.market.transactions.values()):
            for awaited in transaction.awaited:
                if random.random() < 0.7:
                    self.follow(random, transaction, awaited.party, awaited.type)

    @rule(random=chance)
    def follow_up_unasked(self, random):
        if transaction := self.transaction(random):
            sender = random.choice([transaction.sender or PLANT, transaction.current or BETA])
            types = [
                "Termination Notification",
                "Objection Notification",
                "New Action Date Notice",
                "Transaction Acknowledgement",
            ]
            self.follow(random, transaction, sender, random.choice(types))

    def follow(self, random, transaction, sender, type):
        sent = body(
            type,
            TransactionId=transaction.id,
            AccountNumber=transaction.details.get("EBSAccountNumber", transaction.account or "0"),
            ActionDate=f"{self.date(random):%Y%m%d%H%M%S}",
            SendingPartyType="CE" if self.market.side(sender) == "DMP" and sender != EMC else "SE",
        )
        self.send(sender, type, sent, {0, 1} if "Acknowledgement" in type else {1})

    @rule(random=chance)
    def act(self, random):
        row = random.choice(list(self.market.rulebook.acts.values()))
        transaction = self.transaction(random)
        values = {
            "account": random.choice(ACCOUNTS),
            "date": self.date(random).isoformat(),
            "to": random.choice([MSSL, EBS, *PARTIES]),
            "dra": random.choice(PARTIES),
            "facility": random.choice(["FLEX-1", "FLEX-2", "NEW"]),
            "transaction": transaction.id if transaction else "none",
        }
        yesterday = f"{self.market.now - timedelta(1):%Y-%m-%d}"
        arguments = {
            name: values.get(name) or random.choice([yesterday, ALPHA, "2"]) for name in row.arguments
        }
        step = self.apply(Act(row.id, random.choice(row.by), arguments))
        assert not (step.reasons and (step.changes or step.messages))

    @rule(hours=st.sampled_from([1, 14, 24, 72, 200, 500]), rebuild=st.booleans())
    def move(self, hours, rebuild):
        start = self.market.now
        if rebuild:
            records = [
                (table, key, serialization.load(table, text))
                for (table, key), text in self.records.items()
                if text
            ]
            self.twin = Core.restore(self.market.definition, start, records)
        big = list(self.market.advance(start + timedelta(hours=hours)))
        stops = [*range(0, hours, 7), hours]
        assert outcomes(big) == outcomes(
            step for stop in stops for step in self.twin.advance(start + timedelta(hours=stop))
        )
        for step in big:
            self.watch(step)

    @invariant()
    def the_twins_agree(self):
        assert self.market.tables == self.twin.tables

    @invariant()
    def no_consumer_has_two_pending_transfers(self):
        transfers = [
            found
            for found in self.market.transactions.values()
            if found.kind in ("transfer", "non-market-transfer")
        ]
        accounts = [found.account for found in transfers if found.outcome == "pending"]
        assert len(accounts) == len(set(accounts))

    @invariant()
    def the_terminated_stay_terminated(self):
        assert all(self.market.transactions[found].outcome == "terminated" for found in self.terminated)


@pytest.mark.parametrize(
    "examples", [30, pytest.param(int(os.environ.get("EXAMPLES", "600")), marks=pytest.mark.prove)]
)
@pytest.mark.parametrize("definition", DEFINITIONS, ids=["default readings", "other readings"])
def test_whatever_happens(definition, examples):
    seen = set()
    run_state_machine_as_test(
        lambda: RandomMarket(definition, seen),
        settings=settings(
            max_examples=examples,
            stateful_step_count=50,
            derandomize=True,
            deadline=None,
            database=None,
            suppress_health_check=list(HealthCheck),
        ),
    )
    deep = {"lifecycles:take-effect", "lifecycles:terminate", "lifecycles:complete", "lifecycles:date-holds"}
    assert deep <= seen
