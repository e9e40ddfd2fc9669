"""Checks EIEP8's rules between records. The protocol only recommends these, so all are warnings."""

from collections import defaultdict

from ebtsim.eiep.exchange import Exchange, Record
from ebtsim.eiep.values import day_of

# For each kind of detail: the field with its date, and those that say what it is about.
_SUBJECTS = {
    "premise detail": ("PremiseDate", ()),
    "fixed charge detail": ("FixedDate", ("FixedCharge",)),
    "register detail": ("RegisterDate", ("MeterNo", "RegisterNo", "RegisterContent", "Tariff")),
}


def check(exchange: Exchange) -> None:
    by_icp = defaultdict(list)
    for record in exchange.records:
        if record["ICP"] and record.sound("ICP"):
            by_icp[record["ICP"]].append(record)
    # A detail that could not be matched to its ICP may be the one that seems to be missing.
    all_matched = not exchange.unread and all(record.sound("ICP") for record in exchange.records)
    for icp, details in by_icp.items():
        _check_repeats(exchange, details)
        premises = [record for record in details if record["DetailType"] == "P"]
        if all_matched and not premises:
            exchange.report("premise-missing", f"{icp} has no premise detail.", details[0], "ICP")
        elif all_matched and len(premises) == 1:
            _check_counts(exchange, premises[0], [r for r in details if r.kind.name == "register detail"])


def _check_repeats(exchange: Exchange, details: list[Record]) -> None:
    seen: dict[tuple[object, ...], Record] = {}
    for record in details:
        dated, subject = _SUBJECTS[record.kind.name]
        if record.sound(dated):
            first = seen.setdefault((dated, day_of(record[dated]), *(record[key] for key in subject)), record)
            if first is not record:
                message = f"Line {exchange.line_of(first)} has this {record.kind.name} for the same date."
                exchange.report("repeated-detail", message, record, dated)


def _check_counts(exchange: Exchange, premise: Record, registers: list[Record]) -> None:
    """Compares a premise's counts with its register details. Meters are counted only if each has a number."""
    if not registers or not all(record["MeterNo"] and not record.faulty for record in registers):
        return
    sent = {
        "MeterCount": len({record["MeterNo"] for record in registers}),
        "RegisterCount": len({(record["MeterNo"], int(record["RegisterNo"])) for record in registers}),
    }
    for key, count in sent.items():
        if premise[key] and premise.sound(key) and int(premise[key]) != count:
            message = f"This says {premise[key]}, but the ICP's register details have {count}."
            exchange.report("premise-count", message, premise, key)
