"""Performs the acts that send a data file now, or that change what a file will say.

An act that cannot be done raises `ActRefused` before it changes anything.
"""

import re
from collections.abc import Callable, Sequence
from datetime import date, time
from decimal import Decimal
from functools import partial

from ebtsim.datafiles.curves import PERIODS, Curve, scaled
from ebtsim.files.dates import parse_moment, show_day
from ebtsim.files.problems import quoted
from ebtsim.market.checks import Violation
from ebtsim.market.data import billing, history_and_reads, ledgers, usage
from ebtsim.market.data.metering import (
    OFF_THE_BUS,
    RETAILERS,
    curve_of,
    days_between,
    first_metered_day,
    meter_ids,
    standings,
    takes_files,
    yesterday,
)
from ebtsim.market.data.records import DayReadings, Payer, readings_key
from ebtsim.market.data.sending import FileBatch
from ebtsim.market.records import Consumer, Participant
from ebtsim.market.request import Request
from ebtsim.market.steps import Reason
from ebtsim.market.validation import reason

DAYS_IN_AN_ACT = 92
METER_DAYS_IN_AN_ACT = 20_000
"""An act for chosen accounts may cover more than `DAYS_IN_AN_ACT`, up to this many days of all its meters."""
LONGEST_REASON = 100
LARGEST_READING = 10**9

Perform = Callable[[Request], None]
ACTS: dict[str, Callable[[Request], list[Reason] | None]] = {}
"""By the ids of rules/acts.yaml. Each function returns the reasons if it refuses the act."""

_SWITCH = {"true": True, "yes": True, "y": True, "false": False, "no": False, "n": False}


class ActRefused(Exception):
    """Says why an act cannot be done as it was asked for."""


def _act(act_id: str) -> Callable[[Perform], Perform]:
    def register(function: Perform) -> Perform:
        ACTS[act_id] = partial(_perform, function)
        return function

    return register


def _perform(function: Perform, request: Request) -> list[Reason] | None:
    market = request.market
    try:
        function(request)
    except ActRefused as why:
        rule = market.rulebook.validations["act-form"]
        return [reason(market, rule, request.section, Violation("act", str(why)), request.name)]
    if market.step.messages:
        first = market.step.messages[0]
        market.step.transaction_id, market.step.account = first.transaction_id, first.account
    return None


@_act("send-usage")
def send_usage(request: Request) -> None:
    party = _recipient(request)
    batch = _batch(request, party, _chosen(request, party))
    days = _days(request, batch.chosen)
    if party.type == "EMC":
        usage.send_emc_usage(batch, days)
    else:
        usage.send_usage(batch, "AMI", lambda consumer: days)
    _require_usage(batch, party, "meter" if party.type == "EMC" else "AMI meter", days)


@_act("send-srlp-usage")
def send_srlp_usage(request: Request) -> None:
    party = _recipient(request)
    if party.type not in RETAILERS:
        raise ActRefused(f"Only a retailer gets SRLP Usage Data (section 2.1), and {party.label} is not one.")
    batch = _batch(request, party, _chosen(request, party))
    days = _days(request, batch.chosen)
    usage.send_usage(batch, "SRLP", lambda consumer: days)
    _require_usage(batch, party, "SRLP meter", days)


@_act("send-invoice")
def send_invoice(request: Request) -> None:
    party = _recipient(request)
    if party.type == "EMC":
        raise ActRefused("The EMC has no account to invoice (section 2.1). Name a retailer, a DRA or a DMP.")
    own = Payer(party.id, party.id, aggregator=party.type == "DRA", direct=party.type == "DMP")
    billing.send_invoices(_batch(request, party, _chosen(request, party)), always=own)


@_act("send-vesting")
def send_vesting(request: Request) -> None:
    emc, batch, text = _emc(request), _batch(request), request.fields["data"]
    data = batch.packed([text.encode(errors="replace").decode()])
    batch.send(
        emc.id, "Vesting Contract Data", batch.fields(data, "XML" if text.lstrip()[0] == "<" else "CSV")
    )


@_act("correct-usage")
def correct_usage(request: Request) -> None:
    market, consumer, days = request.market, _consumer(request), _days(request)
    batch = _batch(request, _recipient(request) if "to" in request.fields else None, [consumer])
    meters, multiply = _meters(request), _multiplier(request)
    if not (active_days := standings(market, consumer, days)):
        raise ActRefused(f"{consumer.label} was not active {_span(days)}, so it has no readings to correct.")
    corrected: dict[str, dict[date, Curve]] = {meter_id: {} for meter_id in meters}
    for meter_id in meters:
        for day, standing in active_days:
            curve = curve_of(market, consumer, meter_id, day, standing)
            corrected[meter_id][day] = Curve(multiply(curve.active), multiply(curve.reactive))
    ledgers.adjust_for_correction(market, consumer, corrected)
    for meter_id, curves in corrected.items():
        key = readings_key(consumer, meter_id)
        readings = {day: DayReadings(curve.active, curve.reactive) for day, curve in curves.items()}
        market.corrections.put(key, market.corrections.get(key, {}) | readings)
    usage.send_adjusted_usage(batch, meters, days)


@_act("fail-read")
def fail_read(request: Request) -> None:
    consumer, why = _consumer(request), request.fields.get("reason", "").strip() or "No access to the meter"
    if consumer.meter != "SRLP":
        raise ActRefused(f"{consumer.label} has an AMI meter. Only the read of an SRLP meter can fail.")
    if len(why) > LONGEST_REASON:
        raise ActRefused(
            f"The reason has {len(why)} characters, and may have {LONGEST_REASON} at most (section 4.8.3)."
        )
    request.market.failing_reads.put(consumer.account, why)


@_act("request-history")
def request_history(request: Request) -> None:
    """Sends history to the consumer's aggregator, or to the EMC if it asks. A DRA that asks gets only its days."""
    consumer, batch = _consumer(request), _batch(request)
    if consumer.dra is None:
        raise ActRefused(f"{consumer.label} has no aggregator. A supplier sends Consumer History instead.")
    to = _emc(request).id if request.initiated == "EMC" else consumer.dra
    _require_active(request.market.participants[to])
    files = history_and_reads.history_files(
        batch, consumer, _period(request), lambda standing: request.initiated != "DRA" or standing.dra == to
    )
    for fields in files:
        batch.send(to, "History Data", fields, consumer.account)


def _span(days: Sequence[date]) -> str:
    return (
        f"on {show_day(days[0])}" if len(days) == 1 else f"from {show_day(days[0])} to {show_day(days[-1])}"
    )


def _consumer(request: Request) -> Consumer:
    assert request.consumer is not None
    return request.consumer


def _emc(request: Request) -> Participant:
    if emc := request.market.party_of_type("EMC"):
        return _require_active(emc)
    raise ActRefused("This market has no EMC. List a participant of that type in the market file.")


def _recipient(request: Request) -> Participant:
    party = request.market.participants.get(request.new or "")
    if party is None or party.type in OFF_THE_BUS:
        raise ActRefused(
            "The argument to must be a retailer, an aggregator, a DMP or the EMC, "
            f"and {quoted(request.fields['to'])} is none of those."
        )
    return _require_active(party)


def _require_active(party: Participant) -> Participant:
    if not takes_files(party):
        raise ActRefused(
            f"{party.label} is not active, and only an active party is sent files [reading inactive-recipient]."
        )
    return party


def _chosen(request: Request, party: Participant) -> list[Consumer]:
    """Returns the consumers that the argument `accounts` names, in its order and each once."""
    market, chosen = request.market, {}
    if "accounts" not in request.fields:
        return []
    for name in re.findall(r"[^\s,]+", request.fields["accounts"]):
        consumer = market.consumer(market.definition.account_number(name))
        if consumer is None:
            raise ActRefused(f"The argument accounts names {quoted(name)}, and there is no such account.")
        if party.type != "EMC" and all(
            payer.to != party.id for payer in ledgers.payers_ever(market, consumer)
        ):
            raise ActRefused(f"{party.label} has never had {consumer.label}, so it gets no file about it.")
        chosen[consumer.account] = consumer
    if not chosen:
        raise ActRefused(
            "The argument accounts is empty. Name an account, or leave it out to cover them all."
        )
    return list(chosen.values())


def _meters(request: Request) -> Sequence[str]:
    consumer, meter_id = _consumer(request), request.fields.get("meter", "").strip()
    if meter_id and meter_id not in meter_ids(consumer):
        raise ActRefused(
            f"{consumer.label} has no meter {quoted(meter_id)}. It has {', '.join(meter_ids(consumer))}."
        )
    return [meter_id] if meter_id else meter_ids(consumer)


def _multiplier(request: Request) -> Callable[[tuple[Decimal, ...]], tuple[Decimal, ...]]:
    """Returns a function that applies the arguments `factor` and `period` to a day's readings."""
    factor, period = request.fields["factor"].strip(), request.fields.get("period", "").strip()
    if not re.fullmatch(r"[0-9]{1,3}(\.[0-9]{1,6})?", factor):
        raise ActRefused(
            f"The factor is what readings are multiplied by, such as 1.1 or 0. {quoted(factor)} is not one."
        )
    if period and period not in map(str, PERIODS):
        raise ActRefused(f"The period is a half hour's number, from 1 to 48. {quoted(period)} is not one.")
    periods = [int(period)] if period else PERIODS

    def multiply(values: tuple[Decimal, ...]) -> tuple[Decimal, ...]:
        products = scaled(values, Decimal(factor))
        if max(map(abs, products)) >= LARGEST_READING:
            raise ActRefused(
                "A corrected reading would have more digits than a usage file can hold. Use a smaller factor."
            )
        return tuple((products if number in periods else values)[number - 1] for number in PERIODS)

    return multiply


def _batch(request: Request, to: Participant | None = None, chosen: Sequence[Consumer] = ()) -> FileBatch:
    written = request.fields.get("compressed", str(request.market.definition.data.compressed))
    compressed = _SWITCH.get(written.strip().lower())
    if compressed is None:
        raise ActRefused(f"The argument compressed must be true or false, and not {quoted(written)}.")
    return FileBatch(request.market, compressed, to.id if to else None, chosen)


def _period(request: Request) -> tuple[date, date]:
    market = request.market
    try:
        first = parse_moment(request.fields.get("day", yesterday(market)), time()).date()
        last = parse_moment(request.fields.get("until", first), time()).date()
    except ValueError as why:
        raise ActRefused(str(why)) from None
    if last < first:
        raise ActRefused(
            f"The argument until is {show_day(last)}, which is before the first day, {show_day(first)}."
        )
    if first < first_metered_day(market) or last > yesterday(market):
        span = _span([first_metered_day(market), yesterday(market)])
        raise ActRefused(f"There are readings only {span}. Choose days among those.")
    return first, last


def _days(request: Request, chosen: Sequence[Consumer] = ()) -> list[date]:
    days = days_between(*_period(request))
    meters = sum(len(meter_ids(consumer)) for consumer in chosen)
    most = max(DAYS_IN_AN_ACT, METER_DAYS_IN_AN_ACT // meters if meters else 0)
    if len(days) > most:
        raise ActRefused(f"That is {len(days)} days, and this act may cover {most} at most.")
    return days


def _require_usage(batch: FileBatch, party: Participant, what: str, days: Sequence[date]) -> None:
    if not batch.market.step.messages:
        among = " among those accounts" if batch.chosen else ""
        raise ActRefused(f"{party.label} had no {what}{among} {_span(days)}, so there is no usage to send.")
