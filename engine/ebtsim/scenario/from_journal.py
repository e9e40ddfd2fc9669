"""Writes a market's journal as a scenario: its inputs become steps, and what the MSSL sent is expected."""

import re
from collections.abc import Callable, Iterator
from datetime import datetime, time
from itertools import count, groupby
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import yaml

from ebtsim.compose import ACCOUNT_ELEMENTS, PARTY_ELEMENTS, compose, fresh_id
from ebtsim.diagrams.arrows import arguments_of
from ebtsim.files import InputError, Problem
from ebtsim.host import Host
from ebtsim.journal import Entry, Query
from ebtsim.market import Act, Consumer, Core, Definition, Receive, Transaction
from ebtsim.market.kinds import is_follow_up, kinds_by_message
from ebtsim.marketfile.writer import market_of
from ebtsim.rulebook.message_types import MASS_TRANSFER, VERDICT
from ebtsim.scenario.loader import load
from ebtsim.scenario.runner import run
from ebtsim.wire import Fields, read_time

Step = dict[str, Any]

MOST_ENTRIES = 2000
CHECKED = ("supplier", "status", "electricity", "meter", "billing", "dra", "load_facility")
WIDEST_LINE = 110


def record(host: Host, account: str | None = None) -> str:
    """The whole journal, or what concerns one account. It is run once, and says at its top if that failed."""
    now, entries, transactions, consumers = _snapshot(host, account)
    recorder = _Recorder(host.definition)
    steps = [*recorder.steps(entries, now), *recorder.checks(transactions, consumers)]
    if not any(step.keys() & {"expect", "check", "rule"} for step in steps):
        raise InputError(Problem("There is nothing to save yet: the MSSL has answered nothing."))
    heading = {
        "title": f"Recorded in the market {host.name}" + (f", account {account}" if account else ""),
        "start": _moment(host.definition.start),
        **({"readings": host.definition.readings} if host.definition.readings else {}),
        "market": market_of(host.definition, {entry.account for entry in entries}),
    }
    text = yaml.dump(
        heading | {"steps": steps},
        Dumper=_Dumper,
        allow_unicode=True,
        sort_keys=False,
        default_flow_style=None,
        width=WIDEST_LINE,
    )
    return _caution(text) + text


def _snapshot(
    host: Host, account: str | None
) -> tuple[datetime, list[Entry], list[Transaction], list[Consumer]]:
    """Read between two inputs, so that the checks fit the journal even while a live system is sending."""
    while True:
        last, now = host.last_number, host.now
        entries = host.entries(Query(before=last + 1, account=account, limit=MOST_ENTRIES + 1, bodies=True))
        if len(entries) > MOST_ENTRIES:
            advice = (
                "Fork it at an earlier message." if account else "Save one consumer's story, from its page."
            )
            raise InputError(
                Problem(f"A scenario is made from {MOST_ENTRIES:,} journal entries at most. {advice}")
            )
        ids = dict.fromkeys(entry.transaction_id for entry in entries)
        accounts = dict.fromkeys(entry.account for entry in entries)
        transactions, consumers = host.read(
            lambda core: ([*map(core.transactions.get, ids)], [*map(core.consumer, accounts)])  # noqa: B023
        )
        if not host.entries(Query(after=last, account=account, limit=1)):
            return now, entries, [*filter(None, transactions)], [*filter(None, consumers)]


class _Recorder:
    """Plays the inputs again as it goes, to learn which fields a step may leave to their defaults."""

    def __init__(self, definition: Definition) -> None:
        self.definition = definition
        self.core, _ = Core.open(definition)
        self.names: dict[str, str] = {}

    def steps(self, entries: list[Entry], now: datetime) -> Iterator[Step]:
        fallen_due: list[Entry] = []
        for _, grouped in groupby(entries, key=lambda entry: entry.cause):
            step = list(grouped)
            first, sent = step[0], [entry for entry in step if entry.kind == "out"]
            if first.kind not in ("in", "act"):
                fallen_due += sent
                continue
            yield from self._advance(first.at, fallen_due)
            yield self._send(first) if first.kind == "in" else self._act(first)
            yield from map(self._expect, sent)
            fallen_due = []
        yield from self._advance(now, fallen_due)

    def checks(self, transactions: list[Transaction], consumers: list[Consumer]) -> Iterator[Step]:
        for transaction in transactions:
            if transaction.id in self.names:
                yield {"check": {"transaction": self.names[transaction.id], "state": transaction.state}}
        for consumer in consumers:
            before = self.definition.consumer(consumer.account)
            changed = {
                name: getattr(consumer, name)
                for name in CHECKED
                if getattr(before, name) != getattr(consumer, name)
            }
            values = {"supplier": consumer.supplier} | changed
            values |= {name: self._party(values[name]) for name in ("supplier", "dra") if values.get(name)}
            yield {"check": {"consumer": consumer.alias or consumer.account, **values}}

    def _advance(self, to: datetime, fallen_due: list[Entry]) -> Iterator[Step]:
        if to > self.core.now:
            list(self.core.advance(to))
            yield {"advance": _moment(to)}
        yield from map(self._expect, fallen_due)

    def _send(self, entry: Entry) -> Step:
        step: Step = {"send": entry.type, "from": self._party(entry.party)}
        fields = self._plain_fields(entry)
        follows = is_follow_up(self.core.rulebook, entry.type)
        if fields is None:
            step["body"] = entry.body.replace("${", "&#36;{")  # or it would be taken for a value to fill in
        else:
            if follows and entry.transaction_id in self.names:
                step["about"] = self.names[entry.transaction_id]
            values = self._values(entry, fields)
            if "about" not in step and (follows or entry.transaction_id != fresh_id(self.core, entry.party)):
                values = {"TransactionId": entry.transaction_id} | values
            if values:
                step["with"] = values
        self.core.apply(Receive(entry.party, entry.type, entry.body))
        return step if follows else self._naming(entry, step)

    def _plain_fields(self, entry: Entry) -> Fields | None:
        """The fields of a message that `with` can give exactly."""
        if (
            entry.type not in kinds_by_message(self.core.rulebook)
            or entry.type == MASS_TRANSFER
            or "$" in entry.body
        ):
            return None
        parsed = self.core.codec.parse(entry.type, entry.body)
        if parsed.fault or self.core.codec.faults(entry.type, parsed.fields) or "Data" in parsed.fields:
            return None
        numbers = (parsed.fields.get(name, "0") for name in (*ACCOUNT_ELEMENTS, *PARTY_ELEMENTS))
        return parsed.fields if all(number.isdigit() for number in numbers) else None

    def _values(self, entry: Entry, fields: Fields) -> dict[str, str]:
        follows = is_follow_up(self.core.rulebook, entry.type)
        stated = ("TransactionId", "ActionDate", *(() if follows else ACCOUNT_ELEMENTS))
        given = {name: text for name, text in fields.items() if name in stated}
        while unusual := {
            name: fields[name]
            for name, usual in compose(self.core, entry.party, entry.type, given).items()
            if usual != fields[name] and name not in given
        }:
            given |= unusual
        return {name: self._word(name, text) for name, text in given.items() if name != "TransactionId"}

    def _word(self, element: str, text: str) -> str:
        if element == "ActionDate" and (moment := read_time(text)):
            return _moment(moment) if moment.time() != time.min else str(moment.date())
        if element == "AccountNumber":
            return self._account(text)
        return self._party(text) if element in PARTY_ELEMENTS else text

    def _act(self, entry: Entry) -> Step:
        arguments = arguments_of(entry)
        self.core.apply(Act(entry.type, entry.party, arguments))
        words: dict[str, Callable[[str], str]] = {
            "account": self._account,
            "to": self._party,
            "transaction": lambda id: self.names.get(id, id),
        }
        step: Step = {"act": entry.type, "by": entry.party}
        step |= {name: words.get(name, str)(text) for name, text in arguments.items()}
        return step | {"rule": entry.rules} if entry.reasons else self._naming(entry, step)

    def _expect(self, entry: Entry) -> Step:
        step: Step = {"expect": entry.type, "to": self._party(entry.party)}
        if entry.transaction_id in self.names:
            step["about"] = self.names[entry.transaction_id]
        else:
            step = self._naming(entry, step)
        if entry.type == VERDICT:
            step["with"] = {"Result": "fail" if entry.reasons else "pass"}
        return step | {"rule": entry.rules} if entry.reasons else step

    def _naming(self, entry: Entry, step: Step) -> Step:
        """Gives the entry's transaction a name, if it is new and the market has it."""
        transaction = self.core.transactions.get(entry.transaction_id)
        is_file = entry.kind == "out" and self.core.rulebook.messages[entry.type].data_file
        if entry.transaction_id in self.names or not (
            transaction or is_file or (entry.kind == "act" and entry.state)
        ):
            return step
        stem = re.sub(r"\W+", "_", transaction.kind if transaction and not is_file else entry.type).lower()
        name = next(name for n in count(1) if (name := f"{stem}_{n}") not in self.names.values())
        self.names[entry.transaction_id] = name
        return dict([*list(step.items())[:2], ("as", name), *list(step.items())[2:]])

    def _party(self, id: str) -> str:
        return next((found.alias for found in self.definition.participants if found.id == id), None) or id

    def _account(self, number: str) -> str:
        consumer = self.definition.consumer(number)
        return consumer.alias if consumer and consumer.alias else number


class _Dumper(yaml.SafeDumper):
    """Indents lists, and writes a body as the lines that it is."""

    def increase_indent(self, flow: bool = False, indentless: bool = False) -> None:
        super().increase_indent(flow, False)

    def represent_scalar(self, tag: str, value: Any, style: str | None = None) -> yaml.ScalarNode:
        return super().represent_scalar(tag, value, "|" if "\n" in value else style)

    def ignore_aliases(self, data: Any) -> bool:
        return True


def _moment(moment: datetime) -> str:
    return f"{moment:%Y-%m-%d %H:%M:%S}".removesuffix(":00")


def _caution(text: str) -> str:
    with TemporaryDirectory() as folder:
        path = Path(folder, "recorded.yaml")
        path.write_text(text, encoding="utf-8")
        try:
            failure = run(load(path)[0]).failure
            fault = failure.problem if failure else None
        except InputError as error:
            fault = error.problems[0]
    if fault is None:
        return ""
    why = "".join(letter if letter.isprintable() else " " for letter in fault.message)
    return (
        f"# CAUTION: this did not pass when it was saved: {why}\n"
        "# A scenario does not hold the --rules folder or the usage and price files that its market was given,\n"
        "# and one account's story leaves out whatever was done to a whole batch, facility or aggregator.\n"
    )
