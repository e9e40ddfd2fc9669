"""Usage files, for suppliers and aggregators (sections 6.4 to 6.7) and for the EMC (sections 6.8, 6.9)."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from datetime import date

from ebtsim.datafiles import usage_writer
from ebtsim.datafiles.curves import Curve, adjusted, total
from ebtsim.datafiles.packing import Packer
from ebtsim.datafiles.usage_writer import MeterDay
from ebtsim.market.data.metering import Standing, meter_day, payers_of, standings
from ebtsim.market.data.sending import FileBatch
from ebtsim.market.records import Consumer
from ebtsim.market.state import State

METER_DAYS_IN_A_FILE = 100_000

_TYPES = {"AMI": "Usage Data", "SRLP": "SRLP Usage Data"}


def send_usage(batch: FileBatch, meter: str, days: Sequence[date]) -> None:
    """To each party, the days of its meters with this option. One pass streams into all their files."""
    market = batch.market
    files: dict[str, Packer] = {}
    meter_days: dict[str, int] = {}
    for consumer in market.consumers():
        parts = _parts(batch, consumer, meter, days)
        estimated = meter == "SRLP" and bool(parts) and consumer.account in market.failing_reads
        if estimated:
            market.failing_reads.put(consumer.account, None)
        for to, recorded in parts.items():
            if to not in files:
                files[to], meter_days[to] = batch.packer(), 0
            files[to].write(_text(consumer, meter, recorded, estimated))
            meter_days[to] += len(recorded)
            if meter_days[to] >= METER_DAYS_IN_A_FILE:
                batch.send(to, _TYPES[meter], batch.fields(files.pop(to)))
    for to in sorted(files):
        batch.send(to, _TYPES[meter], batch.fields(files.pop(to)))


def send_adjusted_usage(batch: FileBatch, consumer: Consumer, days: Sequence[date]) -> None:
    """To all who had one of the days, and to the EMC for the settlement accounts that they fell to."""
    market = batch.market
    for meter, type in _TYPES.items():
        for to, recorded in _parts(batch, consumer, meter, days).items():
            file = batch.packer().write(_text(consumer, meter, recorded))
            aggregator = meter == "AMI" and market.participants[to].type in ("DRA", "EMC")
            name = f"MDA Adjusted {type}" if aggregator else f"Adjusted {type}"
            batch.send(to, name, batch.fields(file), consumer.account)
    if emc := market.party_of_type("EMC"):
        affected = {
            (_settlement_account(market, consumer, standing), day)
            for day, standing in standings(market, consumer, days)
        }
        file = batch.packer().write(usage_writer.emc_adjusted_usage(_settled(market, days, affected)))
        batch.send(emc.id, "Adjusted Usage Data", batch.fields(file), consumer.account)


def send_emc_usage(batch: FileBatch, days: Sequence[date]) -> None:
    emc = batch.market.party_of_type("EMC")
    if emc and batch.wanted(emc.id) and (settled := _settled(batch.market, days)):
        batch.send(emc.id, "Usage Data", batch.fields(batch.packer().write(usage_writer.emc_usage(settled))))


def _parts(
    batch: FileBatch, consumer: Consumer, meter: str, days: Sequence[date]
) -> dict[str, list[MeterDay]]:
    """A consumer's days under one meter option, for each party that is to have them."""
    market = batch.market
    parts: dict[str, list[MeterDay]] = {}
    for day, standing in standings(market, consumer, days):
        if standing.meter != meter:
            continue
        told = None
        for payer in payers_of(market, consumer.account, standing):
            if payer.to != told and batch.wanted(payer.to):  # a DMP may be its own aggregator too
                told = payer.to
                parts.setdefault(told, []).append(meter_day(market, consumer, day, standing))
    return parts


def _text(consumer: Consumer, meter: str, recorded: list[MeterDay], estimated: bool = False) -> Iterable[str]:
    if meter == "SRLP":
        return usage_writer.srlp_usage(consumer.meter_id, recorded, estimated)
    return usage_writer.usage(consumer.meter_id, recorded)


def _settlement_account(market: State, consumer: Consumer, standing: Standing) -> str:
    """Who buys the consumer's energy in the wholesale market."""
    supplier = market.participants[standing.supplier]
    if supplier.type == "MPR":
        return supplier.id
    return consumer.account if supplier.type == "EMC" else "MSSL"


def _settled(
    market: State, days: Sequence[date], only: Collection[tuple[str, date]] | None = None
) -> usage_writer.Settled:
    """Many meters share a curve, so they are counted first and added up after."""
    curves: dict[str, dict[date, Counter[Curve]]] = defaultdict(lambda: defaultdict(Counter))
    for consumer in market.consumers():
        for day, standing in standings(market, consumer, days):
            account = _settlement_account(market, consumer, standing)
            if only is None or (account, day) in only:
                _, curve, loss_factor = meter_day(market, consumer, day, standing)
                curves[account][day][adjusted(curve, loss_factor)] += 1
    return {
        account: {day: total(curves[account][day]) for day in sorted(curves[account])}
        for account in sorted(curves)
    }
