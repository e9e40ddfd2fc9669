"""Turns journal entries into a scenario's steps: each input is sent or done, and each reply is expected."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from itertools import count, groupby
from typing import Any

from ebtsim.compose import ACCOUNT_ELEMENTS, PARTY_ELEMENTS, compose, fresh_ids, items_of
from ebtsim.diagrams.arrows import arguments_of
from ebtsim.files.dates import parse_moment
from ebtsim.journal import Entry
from ebtsim.market import Act, Consumer, Core, Definition, Receive, Transaction
from ebtsim.market.kinds import is_follow_up, kinds_by_message
from ebtsim.rulebook.calendar import DAY, END_OF_DAY
from ebtsim.rulebook.message_types import MASS_TRANSFER, TRANSFER, VERDICT
from ebtsim.scenario.names import DATE_ELEMENTS
from ebtsim.scenario.steps.acting import DATE_ARGUMENTS
from ebtsim.wire import Fields, read_day, read_time

Step = dict[str, Any]
Value = str | dict[str, str]
"""A scenario's word for a value, or {raw: TEXT} for text that must not be taken for such a word."""

CHECKED = ("supplier", "status", "electricity", "meter", "billing", "dra", "load_facility")
FARTHEST_RELATIVE = timedelta(days=400)


class StepWriter:
    """Plays the inputs again as it goes, to learn which fields a step may leave to their defaults."""

    def __init__(self, definition: Definition, relative: bool, account: str | None) -> None:
        """With an `account`, a mass transfer keeps only that account's items."""
        self.definition, self.relative, self.account = definition, relative, account
        self.core, _ = Core.open(definition)
        self.names: dict[str, str] = {}
        """The scenario's name for each transaction, by its id."""

    def steps(self, entries: list[Entry], now: datetime) -> Iterator[Step]:
        fallen_due: list[Entry] = []
        earliest = self.core.now
        for _, grouped in groupby(entries, key=lambda entry: entry.cause):
            step = list(grouped)
            first, sent = step[0], [entry for entry in step if entry.kind == "out"]
            if first.kind == "timer" and first.at.time() == END_OF_DAY:
                # A scenario sees a period end only once its clock has left the period's last second.
                earliest = first.at + timedelta(seconds=1)
            if first.kind not in ("in", "act"):
                fallen_due += sent
                continue
            yield from self._advance(max(first.at, earliest), fallen_due)
            yield self._send(first) if first.kind == "in" else self._act(first)
            yield from map(self._expect, sent)
            fallen_due = []
        yield from self._advance(max(now, earliest), fallen_due)

    def checks(self, transactions: list[Transaction], consumers: list[Consumer]) -> Iterator[Step]:
        for transaction in transactions:
            if transaction.id in self.names:
                yield {"check": {"transaction": self.names[transaction.id], "state": transaction.state}}
        for consumer in consumers:
            before = self.definition.consumer(consumer.account)
            changed = [name for name in CHECKED if getattr(before, name) != getattr(consumer, name)]
            values = {name: getattr(consumer, name) for name in ("supplier", *changed)}
            values |= {name: self._party(values[name]) for name in ("supplier", "dra") if values.get(name)}
            yield {"check": {"consumer": consumer.alias or consumer.account, **values}}

    def _advance(self, to: datetime, fallen_due: list[Entry]) -> Iterator[Step]:
        if to > self.core.now:
            yield {"advance": self._clock_target(to)}
            list(self.core.advance(to))
        yield from map(self._expect, fallen_due)

    def _send(self, entry: Entry) -> Step:
        step: Step = {"send": entry.type, "from": self._party(entry.party)}
        fields, body = self._plain_fields(entry), entry.body
        follows = is_follow_up(self.core.rulebook, entry.type)
        new_ids = fresh_ids(self.core, entry.party)
        items: list[tuple[Fields, Step]] = []
        if fields is None:
            step["body"] = {"raw": body} if "$" in body else body
        elif entry.type == MASS_TRANSFER:
            header = fields["Header"]
            kept = [item for item in items_of(fields) if self.account in (None, item["AccountNumber"])]
            usual = {"HeaderTransactionId": next(new_ids), "RecordCount": str(len(items_of(fields)))}
            step["with"] = {
                name: self._element(name, header[name]) for name in usual if header[name] != usual[name]
            }
            items = [
                (item, {"with": self._values(entry.party, TRANSFER, item, next(new_ids))}) for item in kept
            ]
            if self.account:
                whole = {"HeaderTransactionId": entry.transaction_id, "items": kept}
                body = self.core.codec.write(entry.type, compose(self.core, entry.party, entry.type, whole))
        elif follows and entry.transaction_id in self.names:
            step["about"] = self.names[entry.transaction_id]
            step["with"] = self._values(entry.party, entry.type, fields, entry.transaction_id)
        else:
            step["with"] = self._values(entry.party, entry.type, fields, None if follows else next(new_ids))
        if not step.get("with"):
            step.pop("with", None)
        self._apply(Receive(entry.party, entry.type, body))
        step = step if follows else self._named(step, entry.transaction_id)
        return (
            step | {"items": [self._named(each, item["TransactionId"]) for item, each in items]}
            if items
            else step
        )

    def _apply(self, input: Receive | Act) -> None:
        with suppress(
            Exception
        ):  # The journal has the simulator's fault, and running the scenario reports it.
            self.core.apply(input)

    def _plain_fields(self, entry: Entry) -> Fields | None:
        """Returns a message's fields if `with` and `items` can give them exactly, and None if it needs a `body`."""
        if entry.type not in kinds_by_message(self.core.rulebook):
            return None
        parsed = self.core.codec.parse(entry.type, entry.body)
        if parsed.fault or ("Data" in parsed.fields and not items_of(parsed.fields)):
            return None
        # Even as raw text, an alias in one of these would be taken for the account or the party that it names.
        parts = items_of(parsed.fields) or [parsed.fields]
        texts = (part.get(name, "") for part in parts for name in (*ACCOUNT_ELEMENTS, *PARTY_ELEMENTS))
        return parsed.fields if all(_is_number(text) or not text for text in texts) else None

    def _values(self, sender: str, type: str, fields: Fields, usual_id: str | None) -> dict[str, Value]:
        """Returns the fields that a step must give: its account, its dates, and all that differ from the defaults."""
        follows = is_follow_up(self.core.rulebook, type)
        stated = ("TransactionId", "ActionDate", *(() if follows else ACCOUNT_ELEMENTS))
        given = {name: text for name, text in fields.items() if name in stated}
        while unusual := {
            name: fields[name]
            for name, usual in compose(self.core, sender, type, given).items()
            if usual != fields[name] and name not in given
        }:
            given |= unusual
        if given["TransactionId"] == usual_id:
            del given["TransactionId"]
        values = {name: self._element(name, text) for name, text in given.items()}
        if self.relative and (asked := read_time(given.get("ActionDate", ""))):
            allowed = self.core.allowed_days(sender, type, fields)
            # Some requests need a business day on the day before. Their allowed days then have gaps.
            has_gaps = bool(allowed) and (allowed[-1] - allowed[0]).days >= len(allowed)
            is_earliest = allowed[:1] == [asked.date()] and asked.time() == time.min
            values["ActionDate"] = "earliest" if is_earliest else self._date(asked, from_day_before=has_gaps)
        return values

    def _element(self, name: str, text: str) -> Value:
        if name in DATE_ELEMENTS:
            day, moment = read_day(text), read_time(text)
            if name == "ActionDate" and moment:
                return self._date(moment)
            return self._days_off(day) if day and self.relative and name != "ActionDate" else {"raw": text}
        if name in (*ACCOUNT_ELEMENTS, *PARTY_ELEMENTS):
            return (
                self._party(text)
                if name in PARTY_ELEMENTS
                else self._account(text)
                if name == "AccountNumber"
                else text
            )
        return {"raw": text} if text in self.names.values() else _literal(text)

    def _act(self, entry: Entry) -> Step:
        arguments = arguments_of(entry)
        step: Step = {"act": entry.type, "by": entry.party}
        step |= {name: self._argument(name, text) for name, text in arguments.items()}
        self._apply(Act(entry.type, entry.party, arguments))
        if entry.reasons:
            return step | {"rule": entry.rules}
        return self._named(step, entry.transaction_id, "act" if entry.state else "")

    def _argument(self, name: str, text: str) -> Value:
        if name in DATE_ARGUMENTS:
            try:
                moment = parse_moment(text, time.min)
            except ValueError:
                return {"raw": text}
            if not self.relative or abs(moment - self.core.now) > FARTHEST_RELATIVE:
                return {"raw": text} if moment.time() == time.min else written_time(moment)
            if name != "date":
                return self._days_off(moment.date())
            return self._date(parse_moment(text, time(0, 0, 1)))
        if name == "transaction":
            return self.names.get(text) or {"raw": text}
        if name == "accounts":
            return {"raw": text}
        if name in ("account", "to", "dra"):
            named = self._account(text) if name == "account" else self._party(text)
            return named if _is_number(text) else {"raw": text}
        return _literal(text)

    def _expect(self, entry: Entry) -> Step:
        step: Step = {"expect": entry.type, "to": self._party(entry.party)}
        if entry.transaction_id in self.names:
            step["about"] = self.names[entry.transaction_id]
        else:
            is_file = self.core.rulebook.messages[entry.type].data_file
            step = self._named(step, entry.transaction_id, entry.type if is_file else "")
        if entry.type == VERDICT:
            step["with"] = {"Result": "fail" if entry.reasons else "pass"}
        return step | {"rule": entry.rules} if entry.reasons else step

    def _named(self, step: Step, id: str, otherwise: str = "") -> Step:
        """Adds `as` to a step whose transaction is new. `otherwise` names one that the replayed market lacks."""
        transaction = self.core.transactions.get(id)
        kind = otherwise if "expect" in step and otherwise else transaction.kind if transaction else otherwise
        if id in self.names or not kind:
            return step
        stem = re.sub(r"\W+", "_", kind).lower()
        self.names[id] = next(name for n in count(1) if (name := f"{stem}_{n}") not in self.names.values())
        keys = list(step.items())
        return dict([*keys[:2], ("as", self.names[id]), *keys[2:]])

    # Dates

    def _clock_target(self, to: datetime) -> str:
        now = self.core.now
        if not self.relative:
            return written_time(to)
        for id, name in self.names.items():
            transaction = self.core.transactions.get(id)
            if transaction and transaction.outcome == "pending" and transaction.action_date == to:
                return f"{name}.action_date"
        if to.date() == now.date():
            seconds = int((to - now).total_seconds())
            return f"+{seconds // 60}m" + (f"+{seconds % 60}s" if seconds % 60 else "")
        # A period ends with a business day, so the midnight after it is counted from that day.
        day = self._business_days_off(to.date(), from_day_before=to.time() == time.min)
        return day if to.time() == now.time() else f"{day} {_clock(to)}"

    def _date(self, moment: datetime, from_day_before: bool = False) -> str:
        if not self.relative or abs(moment - self.core.now) > FARTHEST_RELATIVE:
            return written_time(moment).removesuffix(" 00:00")
        return f"{self._business_days_off(moment.date(), from_day_before)} {_clock(moment)}".removesuffix(
            " 00:00"
        )

    def _business_days_off(self, day: date, from_day_before: bool) -> str:
        """Writes a day as business days from now, plus the days by which it is past the last of them."""
        today, calendar = self.core.now.date(), self.core.calendar
        span = (today + DAY * ahead for ahead in range(1, (day - today).days + (not from_day_before)))
        business = [each for each in span if calendar.is_business_day(each)]
        if not business:
            return self._days_off(day)
        rest = (day - business[-1]).days
        return f"+{len(business)}bd" + (f"+{rest}d" if rest else "")

    def _days_off(self, day: date) -> str:
        days = (day - self.core.now.date()).days
        return f"{days:+}d" if abs(days) <= FARTHEST_RELATIVE.days else str(day)

    def _party(self, id: str) -> str:
        return next((found.alias for found in self.definition.participants if found.id == id), None) or id

    def _account(self, number: str) -> str:
        consumer = self.definition.consumer(number)
        return consumer.alias if consumer and consumer.alias else number


def written_time(moment: datetime) -> str:
    """Writes a time as a scenario file has it."""
    return f"{moment.date()} {_clock(moment)}"


def _clock(moment: datetime) -> str:
    return f"{moment:%H:%M:%S}".removesuffix(":00")


def _is_number(text: str) -> bool:
    return text.isascii() and text.isdigit()


def _literal(text: str) -> Value:
    return {"raw": text} if "$" in text else text
