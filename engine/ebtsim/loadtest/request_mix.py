"""Builds a seeded mix of requests, each made to get one verdict. The expected verdicts do not come from the rules."""

import random
from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

from ebtsim.compose import compose
from ebtsim.market import Consumer, Core
from ebtsim.market.validation import ERROR_CODES
from ebtsim.rulebook.message_types import TRANSFER

RETAILERS = {"9300000001": "MPR", "9300000002": "NMPR", "9300000003": "MPR", "9300000004": "NMPR"}
REGULATED_TARIFF = "9300000009"
CLOCK, TODAY = "2025-03-03 10:00", "20250303000000"
GOOD_DATE = "20250416000000"
"""A Wednesday after a business day, past every lead time and within the ceiling of 90 days."""
SWITCHING_SHARE = 0.7
"""The share of transfers among the valid requests about a retailer's consumer. Its retailer sends the rest."""


class Verdict(NamedTuple):
    """The first error of a Validation Acknowledgement, or none."""

    code: str = ""
    element: str = ""

    def __str__(self) -> str:
        return " on ".join(filter(None, self)) or "pass"


class Planned(NamedTuple):
    sender: str
    type: str
    transaction_id: str
    body: str
    purpose: str
    verdict: Verdict


class Mistake(NamedTuple):
    """A wrong value for one element of a valid transfer, and the verdict that it must get."""

    value: str
    verdict: Verdict


MISTAKES = {
    "no name": Mistake("", Verdict(ERROR_CODES["mandatory"], "ConsumerName")),
    "an unknown billing option": Mistake("XYZ", Verdict(ERROR_CODES["unrecognised"], "BillingOption")),
    "an unknown account": Mistake("9999999999", Verdict(ERROR_CODES["business"], "AccountNumber")),
    "the wrong postcode": Mistake("999999", Verdict(ERROR_CODES["business"], "Postcode")),
    "today's date": Mistake(TODAY, Verdict(ERROR_CODES["business"], "ActionDate")),
}
BROKEN_XML, USED_ID, CONFLICT = "broken XML", "a used id", "a transfer already pending"
FAULTS = (*MISTAKES, BROKEN_XML, USED_ID, CONFLICT)


def market_for(count: int, seed: int) -> dict[str, Any]:
    """Returns a market file with a consumer for each request. A fifth of them are on the regulated tariff."""
    types = RETAILERS | {REGULATED_TARIFF: "EBS"}
    return {
        "clock": CLOCK,
        "participants": [{"id": party, "type": type} for party, type in types.items()],
        "population": {"size": count, "seed": seed, "suppliers": dict.fromkeys(RETAILERS, 0.2)},
    }


def plan(core: Core, seed: int, invalid_share: float) -> Iterator[Planned]:
    """Yields a request for each consumer. One that must follow another has the same sender, and so its queue."""
    planner = _Planner(core, seed)
    for consumer in core.consumers():
        yield (
            planner.invalid(consumer) if planner.random.random() < invalid_share else planner.valid(consumer)
        )


class _Planner:
    def __init__(self, core: Core, seed: int) -> None:
        self.core = core
        self.random = random.Random(seed)
        self.serials: Counter[str] = Counter()
        self.last_switch: tuple[Planned, Consumer] | None = None

    def valid(self, consumer: Consumer) -> Planned:
        if consumer.supplier != REGULATED_TARIFF and self.random.random() >= SWITCHING_SHARE:
            option = "Meter Option Change" if consumer.residential else "Billing Option Change"
            return self.request(consumer.supplier, self.random.choice(["Account Closure", option]), consumer)
        planned = self.transfer(self.rival(consumer), consumer)
        if planned.type == TRANSFER:
            self.last_switch = planned, consumer
        return planned

    def invalid(self, consumer: Consumer) -> Planned:
        fault = self.random.choice(FAULTS if self.last_switch else FAULTS[:-2])
        if self.last_switch and fault in (USED_ID, CONFLICT):
            first, switching = self.last_switch
            if fault == USED_ID:
                return first._replace(
                    purpose=fault, verdict=Verdict(ERROR_CODES["business"], "TransactionId")
                )
            planned = self.transfer(first.sender, switching)
            verdict = Verdict(ERROR_CODES["conflict"], "AccountNumber")
        elif fault == BROKEN_XML:
            planned = self.transfer(self.rival(consumer), consumer)
            planned = planned._replace(body=planned.body.rpartition("</")[0])
            verdict = Verdict(ERROR_CODES["ill-formed"])
        else:
            value, verdict = MISTAKES[fault]
            if verdict.element == "AccountNumber" and consumer.supplier == REGULATED_TARIFF:
                verdict = verdict._replace(element="EBSAccountNumber")
            planned = self.transfer(self.rival(consumer), consumer, **{verdict.element: value})
        return planned._replace(purpose=fault, verdict=verdict)

    def rival(self, consumer: Consumer) -> str:
        return self.random.choice([retailer for retailer in RETAILERS if retailer != consumer.supplier])

    def transfer(self, sender: str, consumer: Consumer, **changed: str) -> Planned:
        regulated = consumer.supplier == REGULATED_TARIFF
        type = "Non Market to Market Consumer Transfer" if regulated else TRANSFER
        return self.request(sender, type, consumer, **changed)

    def request(self, sender: str, type: str, consumer: Consumer, **changed: str) -> Planned:
        self.serials[sender] += 1
        transaction_id = f"{sender}:{self.serials[sender]:06}"
        given = {
            "TransactionId": transaction_id,
            "AccountNumber": consumer.account,
            "EBSAccountNumber": consumer.ebs_account,
            "ActionDate": GOOD_DATE,
        }
        body = self.core.codec.write(type, compose(self.core, sender, type, given) | changed)
        return Planned(sender, type, transaction_id, body, "no fault", Verdict())
