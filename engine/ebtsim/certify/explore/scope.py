"""Keeps generated cases to what `--without` leaves."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ebtsim.certify.suite import DryRun, out_of_scope
from ebtsim.market import Consumer, Definition, Reason
from ebtsim.rulebook.rows import Kind
from ebtsim.wire import Codec

Sending = tuple[str | None, str | None, frozenset[str]]
"""A message's type, its RequestType, and the rules that it fails."""

CONSUMERS: dict[str, Callable[[Consumer, Definition], object]] = {
    "homes": lambda consumer, _: consumer.residential,
    "businesses": lambda consumer, _: not consumer.residential,
    "srlp": lambda consumer, _: consumer.meter == "SRLP",
    "regulated-tariff": lambda consumer, market: consumer.supplier == market.participant_id("ebs"),
    "demand-response": lambda consumer, _: consumer.dra,
}
"""The consumers that each of these scopes leaves out."""


@dataclass(frozen=True)
class Scope:
    without: Sequence[str] = ()
    never_sent: frozenset[Sending] = frozenset()
    """What the written suite has the system send only in cases that are out of scope."""
    regulated_tariff: str = ""

    @classmethod
    def of(cls, without: Sequence[str], suite: list[DryRun], market: Definition) -> "Scope":
        left_out = out_of_scope(suite, without)
        ids = {case.id for case in left_out}
        kept = set(_sent(case for case in suite if case.id not in ids))
        return cls(without, frozenset(_sent(left_out)) - kept, market.participant_id("ebs"))

    @property
    def counts_holidays(self) -> bool:
        return "days-in-lieu" not in self.without

    def has(self, consumer: Consumer, market: Definition) -> bool:
        return not any(CONSUMERS[word](consumer, market) for word in self.without if word in CONSUMERS)

    def allows(self, kind: Kind, fields: Mapping[str, Any]) -> bool:
        """Whether a request, whoever sends it, keeps the consumer within the scope."""
        touched = {
            "srlp": fields.get("MeterOption") == "SRLP",
            "regulated-tariff": fields.get("NewSupplierId") == self.regulated_tariff,
            "demand-response": kind.demand_response,
        }
        return not any(touched.get(word) for word in self.without)

    def may_send(self, kind: Kind, reasons: Iterable[Reason]) -> bool:
        for_rules = (frozenset[str](), frozenset(reason.rule for reason in reasons))
        return self.never_sent.isdisjoint((kind.message, kind.request_type, rules) for rules in for_rules)


def _sent(cases: Iterable[DryRun]) -> Iterator[Sending]:
    for case in cases:
        codec = Codec.of(case.written_for.rulebook)
        for entry in case.result.entries:
            if (entry.kind, entry.party) == ("in", case.role):
                yield (
                    entry.type,
                    codec.parse(entry.type, entry.body).fields.get("RequestType"),
                    frozenset(entry.rules),
                )
