"""The acts that send a data file now, or change what one will say.

Each raises `ActRefused` before it changes anything if it cannot be done.
"""

import re
from collections.abc import Callable
from datetime import date, time
from decimal import Decimal
from functools import partial

from ebtsim.datafiles.curves import PERIODS, Curve, scaled
from ebtsim.files.dates import parse_moment
from ebtsim.files.problems import quoted
from ebtsim.market.checks import Violation
from ebtsim.market.data import billing, history_and_reads, usage
from ebtsim.market.data.metering import curve_of, days_between, first_metered_day, standings, yesterday
from ebtsim.market.data.records import DayReadings, Payer
from ebtsim.market.data.sending import FileBatch
from ebtsim.market.records import Consumer, Participant
from ebtsim.market.request import Request
from ebtsim.market.steps import Reason
from ebtsim.market.validation import reason

DAYS_IN_AN_ACT = 92
LONGEST_REASON = 100
LARGEST_READING = 10**9

DEEDS: dict[str, Callable[[Request], list[Reason] | None]] = {}

_SWITCH = {"true": True, "yes": True, "y": True, "false": False, "no": False, "n": False}


class ActRefused(Exception):
    """Says why an act cannot be done as it was asked for."""


def _deed(function: Callable[[Request], None]) -> None:
    DEEDS[function.__name__.replace("_", "-")] = partial(_perform, function)


def _perform(function: Callable[[Request], None], request: Request) -> list[Reason] | None:
    market = request.market
    try:
        function(request)
    except ActRefused as why:
        rule = market.rulebook.validations["act-form"]
        return [reason(market, rule, request.section, Violation("act", str(why)), request.name)]
    if market.step.messages:
        market.step.transaction_id = market.step.messages[0].transaction_id
    return None


@_deed
def send_usage(request: Request) -> None:
    party, days = _recipient(request), _days(request)
    if party.type == "EMC":
        usage.send_emc_usage(_batch(request, party), days)
    else:
        usage.send_usage(_batch(request, party), "AMI", days)
    _require_a_file(request, f"{party.id} had no AMI meter from {days[0]} to {days[-1]}.")


@_deed
def send_srlp_usage(request: Request) -> None:
    party, days = _recipient(request), _days(request)
    usage.send_usage(_batch(request, party), "SRLP", days)
    _require_a_file(request, f"{party.id} had no SRLP meter from {days[0]} to {days[-1]}.")


@_deed
def send_invoice(request: Request) -> None:
    party = _recipient(request)
    if party.type == "EMC":
        raise ActRefused("The EMC has no account to invoice (section 2.1).")
    own = Payer(party.id, party.id, aggregator=party.type == "DRA", direct=party.type == "DMP")
    billing.send_invoices(_batch(request, party), always=own)


@_deed
def send_vesting(request: Request) -> None:
    emc, batch, data = _emc(request), _batch(request), request.fields["data"]
    file = batch.packer().write([data.encode(errors="replace").decode()])
    batch.send(
        emc.id, "Vesting Contract Data", batch.fields(file, "XML" if data.lstrip()[0] == "<" else "CSV")
    )


@_deed
def correct_usage(request: Request) -> None:
    market, consumer, batch, days = request.market, _consumer(request), _batch(request), _days(request)
    factor, period = request.fields["factor"].strip(), request.fields.get("period", "").strip()
    if not re.fullmatch(r"[0-9]{1,3}(\.[0-9]{1,6})?", factor):
        raise ActRefused(
            f"factor is what readings are multiplied by, such as 1.1 or 0, and not {quoted(factor)}."
        )
    if period and period not in map(str, PERIODS):
        raise ActRefused(f"period is a half hour from 1 to 48, and not {quoted(period)}.")
    periods = [int(period)] if period else PERIODS

    def changed(values: tuple[Decimal, ...]) -> tuple[Decimal, ...]:
        times = scaled(values, Decimal(factor))
        if max(map(abs, times)) >= LARGEST_READING:
            raise ActRefused("A corrected reading would have more digits than a usage file can hold.")
        return tuple((times if number in periods else values)[number - 1] for number in PERIODS)

    corrected = {}
    for day, standing in standings(market, consumer, days):
        curve = curve_of(market, consumer, day, standing)
        corrected[day] = DayReadings(changed(curve.active), changed(curve.reactive))
    if not corrected:
        raise ActRefused(f"Account {consumer.account} was not active from {days[0]} to {days[-1]}.")
    billing.adjust(market, consumer, {day: Curve(*readings) for day, readings in corrected.items()})
    market.corrections.put(consumer.account, market.corrections.get(consumer.account, {}) | corrected)
    usage.send_adjusted_usage(batch, consumer, days)


@_deed
def fail_read(request: Request) -> None:
    consumer, why = _consumer(request), request.fields.get("reason", "").strip() or "No access to the meter"
    if consumer.meter != "SRLP":
        raise ActRefused(f"Account {consumer.account} has an AMI meter, which nobody goes to read.")
    if len(why) > LONGEST_REASON:
        raise ActRefused(f"reason has {len(why)} characters, and may have {LONGEST_REASON} (section 4.8.3).")
    request.market.failing_reads.put(consumer.account, why)


@_deed
def request_history(request: Request) -> None:
    """It goes to the consumer's aggregator, unless the EMC asks. An aggregator that asks gets its own days."""
    consumer, batch = _consumer(request), _batch(request)
    if consumer.dra is None:
        raise ActRefused(
            f"Account {consumer.account} has no aggregator. A supplier sends Consumer History instead."
        )
    to = _emc(request).id if request.initiated == "EMC" else consumer.dra
    fields = history_and_reads.history_fields(
        batch, consumer, _period(request), lambda standing: request.initiated != "DRA" or standing.dra == to
    )
    batch.send(to, "History Data", fields, consumer.account)


def _consumer(request: Request) -> Consumer:
    assert request.consumer is not None
    return request.consumer


def _emc(request: Request) -> Participant:
    if emc := request.market.party_of_type("EMC"):
        return emc
    raise ActRefused("This market has no EMC.")


def _recipient(request: Request) -> Participant:
    party = request.market.participants.get(request.new or "")
    if party is None or party.type in ("MSSL", "EBS"):
        raise ActRefused(
            f"to must be a retailer, an aggregator, a DMP or the EMC, and {quoted(request.fields['to'])} is none."
        )
    return party


def _batch(request: Request, only: Participant | None = None) -> FileBatch:
    written = request.fields.get("compressed", str(request.market.definition.data.compressed))
    compressed = _SWITCH.get(written.strip().lower())
    if compressed is None:
        raise ActRefused(f"compressed is true or false, and not {quoted(written)}.")
    return FileBatch(request.market, compressed, lambda party: only is None or party == only.id)


def _period(request: Request) -> tuple[date, date]:
    market = request.market
    try:
        first = parse_moment(request.fields.get("day", yesterday(market)), time()).date()
        last = parse_moment(request.fields.get("until", first), time()).date()
    except ValueError as why:
        raise ActRefused(str(why)) from None
    if last < first:
        raise ActRefused(f"until is {last}, which is before {first}.")
    if first < first_metered_day(market) or last > yesterday(market):
        raise ActRefused(
            f"There are readings for the days from {first_metered_day(market)} to {yesterday(market)}."
        )
    return first, last


def _days(request: Request) -> list[date]:
    days = days_between(*_period(request))
    if len(days) > DAYS_IN_AN_ACT:
        raise ActRefused(f"That is {len(days)} days, and one act may cover {DAYS_IN_AN_ACT}.")
    return days


def _require_a_file(request: Request, otherwise: str) -> None:
    if not request.market.step.messages:
        raise ActRefused(otherwise)
