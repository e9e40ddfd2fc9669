"""Compares a system's usage, invoices and meter readings with those that it was sent."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from datetime import date
from decimal import Decimal

from ebtsim.files.dates import show_day
from ebtsim.live.books.answer import Row, Table
from ebtsim.live.books.difference import Difference
from ebtsim.live.books.figures import Figures, Invoice, MeterDay
from ebtsim.market import Consumer
from ebtsim.rulebook.calendar import DAY

KWH_TOLERANCE = Decimal("0.001")
DOLLAR_TOLERANCE = Decimal("0.005")
"""Both allow for sums in floating point, and for no more."""
DOUBLED = (
    "It is doubled.",
    "A file that comes again, or that repeats a day, replaces the figure and is not added.",
)

Pattern = tuple[str, str]
"""What the mistake looks like, and its remedy."""


def usage(table: Table, figures: Figures, consumer: Consumer, is_new: bool) -> Iterator[Difference]:
    """If the account `is_new`, nothing before this run can have given it usage, so extra days are wrong too."""
    meters = (consumer.meter_id, *consumer.other_meter_ids)
    by_meter = {meter: table.having("meter", meter) for meter in meters}
    owner = f"account {consumer.account} ({consumer.name})"
    if any(by_meter.values()):
        groups = [(f"meter {meter} of {owner}", [meter], rows) for meter, rows in by_meter.items()]
    else:
        groups = [(owner, list(meters), table.having("account", consumer.account))]
    for whose, group, rows in groups:
        found = _days(rows)
        sent: dict[date, list[MeterDay]] = defaultdict(list)
        for meter in group:
            for day, figure in figures.usage.get(meter, {}).items():
                sent[day].append(figure)
        for day, parts in sorted(sent.items()):
            right = _sum(part.kwh for part in parts)
            if abs(found.get(day, Decimal(0)) - right) > KWH_TOLERANCE:
                has = f"{_shown(found[day])} kWh" if day in found else "no usage"
                is_other_meter = group != [consumer.meter_id] and len(group) == 1 and not rows
                pattern, remedy = _usage_pattern(day, parts, found, sent, is_other_meter)
                source = max((part.source for part in parts), key=lambda entry: entry.number)
                text = f"The books have {has} for {whose} on {show_day(day)}, and should have {_shown(right)} kWh."
                subject = f"{whose} {day}"
                yield Difference("books-usage", subject, f"{text} {pattern}".strip(), "3.7.2", remedy, source)
        known = set(sent).union(*(figures.history_days.get(meter, ()) for meter in group))
        for day in sorted(found.keys() - known) if is_new else ():
            if found[day]:
                text = f"The books have {_shown(found[day])} kWh for {whose} on {show_day(day)}. No file gave that day."
                remedy = "Book each row under the date that it has, and the meter of the block that it is in."
                yield Difference("books-usage", f"{whose} {day}", text, "3.7.2", remedy)


def invoice(table: Table, sent: Invoice) -> Iterator[Difference]:
    rows = table.having("number", sent.number)
    total = _sum(row.number("total") or Decimal(0) for row in rows)
    if rows and abs(total - sent.total) < DOLLAR_TOLERANCE:
        return
    kind = "final bill" if sent.is_final else "credit" if sent.total < 0 else "invoice"
    what = f"{kind} {sent.number}" + (
        f" for account {next(iter(sent.charges))}" if len(sent.charges) == 1 else ""
    )
    if rows:
        pattern, remedy = _invoice_pattern(total, sent)
        text = (
            f"The books have {_dollars(total)} for {what}, and should have {_dollars(sent.total)}. {pattern}"
        )
    else:
        text = f"The books lack {what}, whose total is {_dollars(sent.total)}."
        remedy = "Store each invoice, credit and final bill under its InvoiceNumber before acknowledging it."
    yield Difference("books-invoices", sent.number, text.strip(), "3.7.1", remedy, sent.source)


def reading(table: Table, figures: Figures, consumer: Consumer, is_new: bool) -> Iterator[Difference]:
    found = [row.number("reading") for row in table.having("account", consumer.account)]
    sent = figures.readings.get(consumer.account, [])
    last = sent[-1] if sent else None
    right = last.value if last else None
    if last is None and not (is_new and any(found)):
        return
    if found and all(_is_reading(value, right) for value in found):
        return
    has = " and ".join(
        "a failed read" if value is None else f"the reading {_shown(value)}" for value in found
    )
    wanted = f"the reading {right}" if right is not None else "a failed read (null)" if last else "no reading"
    whose = f"account {consumer.account} ({consumer.name})"
    text = f"The books have {has or 'no row'} for {whose}, and should have {wanted}."
    if any(_is_reading(value, each.value) for each in sent[:-1] for value in found):
        text += " That is the result of an earlier read."
    remedy = (
        "Keep the result of the last Reading Data for each account. A failed read has no reading, not even 0."
    )
    yield Difference("books-readings", consumer.account, text, "3.8", remedy, last.source if last else None)


def _is_reading(found: Decimal | None, right: Decimal | None) -> bool:
    return found is right if found is None or right is None else abs(found - right) <= KWH_TOLERANCE


def _days(rows: Sequence[Row]) -> dict[date, Decimal]:
    totals: dict[date, Decimal] = defaultdict(Decimal)
    for row in rows:
        if day := row.day("date"):
            totals[day] += row.number("kwh") or 0
    return dict(totals)


def _usage_pattern(
    day: date,
    parts: Sequence[MeterDay],
    found: dict[date, Decimal],
    sent: dict[date, list[MeterDay]],
    is_other_meter: bool,
) -> Pattern:
    right = _sum(part.kwh for part in parts)
    misdated = {day - DAY: "It is booked a day early.", day + DAY: "It is booked a day late."}
    with suppress(ValueError):
        misdated[date(day.year, day.day, day.month)] = "The day and month are swapped."
    for other, pattern in misdated.items():
        # Two days may have the same total, and the other may be right as it is.
        is_right = (
            day not in found and other in sent and _is_near(found.get(other), _total({other: sent[other]}))
        )
        if other != day and not is_right and _is_near(found.get(other), right):
            return pattern, "Read a row's date as dd/mm/yy, and book all its 48 half hours on that day."
    every_meter = "A file has a block for each meter of an account. Read them all."
    if day not in found:
        if is_other_meter:
            return "That is not the account's first meter.", every_meter
        same_file = [other for other, each in sent.items() if each[0].source is parts[0].source]
        if any(other in found for other in same_file):
            return (
                "Only part of that file is booked.",
                "Read a file to its end. It may be large, and hold many days.",
            )
        if any(part.estimated for part in parts):
            return "That read is estimated.", "Book an estimated read (read type E) like any other."
        return (
            "",
            "Keep every day that a usage file gives, whatever has happened to the account before or since.",
        )

    corrected = (
        "An adjusted file gives the day's new figures. Replace the old ones, even if the consumer has left."
    )
    all_48 = "It is a half hour short.", "A day has the periods 1 to 48. Book them all."
    previous = _sum(part.earlier[-1] if part.earlier else part.kwh for part in parts)
    ever = _sum(_sum(part.earlier) for part in parts)
    guesses: list[tuple[Decimal, Pattern]] = [
        (previous, ("That is the figure from before the correction.", corrected)),
        (
            _sum((part.earlier or [part.kwh])[0] for part in parts),
            ("That is the first figure sent.", corrected),
        ),
        *((right * times, DOUBLED) for times in (2, 3, 4)),
        *((right + old, ("The new figure was added to the old one.", corrected)) for old in (previous, ever)),
        (
            _sum(part.with_losses for part in parts),
            (
                "Losses are included.",
                "Book the metered active energy, which is the third column, not the fourth.",
            ),
        ),
        *((right - _sum(part.half_hours[index] for part in parts), all_48) for index in (0, -1)),
        *((part.kwh, ("Only one of the account's meters is counted.", every_meter)) for part in parts),
        *(
            (right * scale, ("The unit is wrong.", "Give usage in kWh."))
            for scale in (1000, Decimal("0.001"))
        ),
    ]
    for value, (pattern, remedy) in guesses:
        if abs(found[day] - value) <= KWH_TOLERANCE * 4:
            return pattern, remedy
    if abs(found[day] - right) < max(right / 100, Decimal(1)) and found[day] == round(found[day], 2):
        return "It looks rounded.", "Keep every decimal of each half hour."
    if found.keys() - sent.keys() and abs(_sum(found.values()) - _total(sent)) <= KWH_TOLERANCE * len(sent):
        return (
            "Some half hours are booked on another day, as if they were eight hours out.",
            "Days and periods are in Singapore time, not in UTC.",
        )
    return (
        "",
        "A day's usage is the sum of its 48 half hours of active energy, unrounded, in the latest file.",
    )


def _invoice_pattern(found: Decimal, sent: Invoice) -> Pattern:
    whole = "Book the invoice's own total, which covers all its consumers and includes GST."
    guesses: list[tuple[Decimal, Pattern]] = [
        (sent.total - sent.gst, ("GST is left out.", whole)),
        (sent.total + sent.gst, ("GST is counted twice.", whole)),
        (-sent.total, ("The sign is wrong.", "A credit has a negative total. Keep its sign.")),
        *(
            (sent.total * times, ("It is doubled.", "An invoice that comes again is not a new one."))
            for times in (2, 3)
        ),
        (sent.total * 100, ("It is in cents.", "Give an invoice's total in dollars.")),
    ]
    with_gst = sent.total / (sent.total - sent.gst) if sent.total != sent.gst else Decimal(1)
    guesses.append((sent.total * with_gst, ("GST is added again.", whole)))
    guesses.append(
        (sent.total + sent.brought_forward, ("The balance that was already paid is added.", whole))
    )
    guesses += [
        (each, ("It is rounded.", "Keep the cents."))
        for each in (round(sent.total, 0), Decimal(int(sent.total)))
    ]
    for charge in sent.charges.values() if len(sent.charges) > 1 else ():
        guesses += [
            (charge * rate, ("Only one of its consumers is counted.", whole)) for rate in (1, with_gst)
        ]
    return next(
        (pattern for value, pattern in guesses if abs(found - value) < DOLLAR_TOLERANCE * 3), ("", whole)
    )


def _is_near(found: Decimal | None, right: Decimal) -> bool:
    return found is not None and abs(found - right) <= KWH_TOLERANCE


def _dollars(amount: Decimal) -> str:
    return f"{'-' if amount < 0 else ''}${_shown(abs(amount))}"


def _total(sent: dict[date, list[MeterDay]]) -> Decimal:
    return _sum(part.kwh for parts in sent.values() for part in parts)


def _sum(values: Iterable[Decimal]) -> Decimal:
    return sum(values, Decimal(0))


def _shown(value: Decimal) -> str:
    """Leaves out the noise of floating point, and keeps two decimals at least."""
    whole, _, decimals = f"{value:.7f}".partition(".")
    return f"{whole}.{decimals.rstrip('0'):0<2}"
