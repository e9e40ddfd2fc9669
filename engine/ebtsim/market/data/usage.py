"""Sends usage files to suppliers and aggregators (sections 6.4 to 6.7) and to the EMC (sections 6.8, 6.9)."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from datetime import date
from decimal import Decimal

from ebtsim.datafiles import usage_writer
from ebtsim.datafiles.curves import Curve, adjusted, total
from ebtsim.market.data.metering import (
    RETAILERS,
    Standing,
    StandingDays,
    consumers_of,
    meter_days,
    meter_ids,
    payers_of,
    standings,
)
from ebtsim.market.data.sending import FileBatch
from ebtsim.market.records import Consumer
from ebtsim.market.state import State

METER_DAYS_IN_A_FILE = 100_000
"""Bounds what a file unpacks to, however well it compresses."""

_TYPES = {"AMI": "Usage Data", "SRLP": "SRLP Usage Data"}
_MSSL_ACCOUNT = "MSSL"
_AccountDay = tuple[date, str]
"""A day of one settlement account."""


class _UsageFiles:
    """One party's usage files of one type. A file is sent as soon as the next consumer would not fit in it."""

    def __init__(self, batch: FileBatch, to: str, type: str, option: str) -> None:
        self._batch, self._to, self._type, self._option = batch, to, type, option
        self._packer, self._meter_days = batch.packer(), 0

    def add(
        self, consumer: Consumer, meters: Sequence[str], days: StandingDays, estimated: bool = False
    ) -> None:
        """Writes a block for each meter. If that is too much for one file, it is split by days, then meters."""
        pieces: list[str] = []
        for meter_id in meters:
            recorded = meter_days(self._batch.market, consumer, meter_id, days)
            if self._option == "SRLP":
                pieces += usage_writer.srlp_usage(meter_id, recorded, estimated)
            else:
                pieces += usage_writer.usage(meter_id, recorded)
        text, room = "".join(pieces), self._batch.room_bytes
        if self._meter_days >= METER_DAYS_IN_A_FILE or not self._packer.has_room(text, room):
            self.send()
            if len(meters) * len(days) > 1 and not self._packer.has_room(text, room):
                del pieces, text
                if middle := len(days) // 2:
                    halves = [(meters, days[:middle]), (meters, days[middle:])]
                else:
                    halves = [(meters[: len(meters) // 2], days), (meters[len(meters) // 2 :], days)]
                for half in halves:
                    self.add(consumer, *half, estimated)
                return
        self._packer.write([text])
        self._meter_days += len(meters) * len(days)

    def send(self) -> None:
        """Sends what has been written, if anything, and starts a new file."""
        if self._meter_days:
            self._batch.send(self._to, self._type, self._batch.fields(self._packer.finish()))
            self._packer, self._meter_days = self._batch.packer(), 0


def send_usage(batch: FileBatch, option: str, days_for: Callable[[Consumer], Sequence[date]]) -> None:
    """Sends each party the usage of its meters that have this meter option, in one pass over the consumers."""
    market = batch.market
    files: dict[str, _UsageFiles] = {}
    for consumer in batch.consumers():
        parts = _by_recipient(batch, consumer, option, days_for(consumer))
        estimated = option == "SRLP" and bool(parts) and consumer.account in market.failing_reads
        if estimated:
            market.failing_reads.put(consumer.account, None)
        for to, days in parts.items():
            if to not in files:
                files[to] = _UsageFiles(batch, to, _TYPES[option], option)
            files[to].add(consumer, meter_ids(consumer), days, estimated)
    for to in sorted(files):
        files[to].send()


def send_adjusted_usage(batch: FileBatch, meters: Sequence[str], days: Sequence[date]) -> None:
    """Sends the chosen consumer's corrected days to everyone who had one of them, and new totals to the EMC."""
    market, (consumer,) = batch.market, batch.chosen
    for option, type in _TYPES.items():
        for to, own_days in _by_recipient(batch, consumer, option, days).items():
            aggregator = market.participants[to].type in ("DRA", "EMC")
            files = _UsageFiles(
                batch, to, f"MDA Adjusted {type}" if aggregator else f"Adjusted {type}", option
            )
            files.add(consumer, meters, own_days)
            files.send()
    _send_to_emc(batch, days, "Adjusted Usage Data", usage_writer.emc_adjusted_usage)


def send_emc_usage(batch: FileBatch, days: Sequence[date]) -> None:
    _send_to_emc(batch, days, "Usage Data", usage_writer.emc_usage)


def _by_recipient(
    batch: FileBatch, consumer: Consumer, option: str, days: Sequence[date]
) -> dict[str, list[tuple[date, Standing]]]:
    """Returns a consumer's days under one meter option, for each party that is to be sent them."""
    market = batch.market
    parts: dict[str, list[tuple[date, Standing]]] = {}
    latest = None
    parties: Collection[str] = ()
    for day, standing in standings(market, consumer, days):
        if standing.meter != option:
            continue
        if standing is not latest:
            latest = standing
            parties = {  # without repeats, since a DMP may be its own aggregator too
                payer.to: None
                for payer in payers_of(market, consumer.account, standing)
                # Section 2.1 gives SRLP Usage Data only to retailers.
                if (option == "AMI" or market.participants[payer.to].type in RETAILERS)
                and batch.reaches(payer.to)
            }
        for party in parties:
            parts.setdefault(party, []).append((day, standing))
    return parts


def _send_to_emc(
    batch: FileBatch, days: Sequence[date], type: str, layout: Callable[[usage_writer.Settled], Iterable[str]]
) -> None:
    """Sends the totals of every settlement account, or of those that the chosen consumers fall to."""
    emc = batch.market.party_of_type("EMC")
    if emc is None or not batch.reaches(emc.id) or not (totals := _totals(batch.market, days, batch.chosen)):
        return

    def write(part: Sequence[_AccountDay]) -> Iterable[str]:
        settled: dict[str, dict[date, Sequence[Decimal]]] = {}
        for day, account in part:
            settled.setdefault(account, {})[day] = totals[day, account]
        return layout(dict(sorted(settled.items())))

    for _, data in batch.in_parts(sorted(totals), write):
        batch.send(emc.id, type, batch.fields(data))


def _settlement_account(market: State, consumer: Consumer, standing: Standing) -> str:
    """Returns the account of whoever buys the consumer's energy in the wholesale market."""
    supplier = market.participants[standing.supplier]
    if supplier.type == "MPR":
        return supplier.id
    return consumer.account if supplier.type == "EMC" else _MSSL_ACCOUNT


def _totals(
    market: State, days: Sequence[date], chosen: Sequence[Consumer]
) -> dict[_AccountDay, Sequence[Decimal]]:
    """Returns the kWh of each half hour with losses. Many meters share a curve, so curves are counted first."""
    wanted: set[_AccountDay] = set()
    suppliers: set[str] = set()
    for consumer in chosen:
        for day, standing in standings(market, consumer, days):
            wanted.add((day, _settlement_account(market, consumer, standing)))
            suppliers.add(standing.supplier)
    everyone = not chosen or any(account == _MSSL_ACCOUNT for _, account in wanted)
    curves: dict[_AccountDay, Counter[Curve]] = defaultdict(Counter)
    for consumer in market.consumers() if everyone else consumers_of(market, suppliers):
        for day, standing in standings(market, consumer, days):
            key = day, _settlement_account(market, consumer, standing)
            if not chosen or key in wanted:
                for meter_id in meter_ids(consumer):
                    ((_, curve, loss_factor),) = meter_days(market, consumer, meter_id, [(day, standing)])
                    curves[key][adjusted(curve, loss_factor)] += 1
    return {key: total(counted) for key, counted in curves.items()}
