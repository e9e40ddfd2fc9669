"""Saves a market's journal as a scenario file, and runs the file to learn whether it passes."""

from dataclasses import replace
from datetime import datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import yaml

from ebtsim.files import SINGAPORE, InputError, Problem
from ebtsim.host import Host
from ebtsim.journal import Entry, Query
from ebtsim.market import Consumer, Definition, Transaction
from ebtsim.marketfile.writer import market_of
from ebtsim.rulebook import Rulebook
from ebtsim.rulebook.calendar import END_OF_DAY
from ebtsim.rulebook.message_types import MASS_TRANSFER
from ebtsim.scenario.loader import load
from ebtsim.scenario.market_setup import Options
from ebtsim.scenario.runner import run
from ebtsim.scenario.step_writer import StepWriter, written_time

MOST_ENTRIES = 2000
WIDEST_LINE = 110


class Recording(NamedTuple):
    text: str
    fault: list[str]
    """Why the scenario does not pass, in sentences. It is empty if it passes."""


class _Snapshot(NamedTuple):
    now: datetime
    entries: list[Entry]
    transactions: list[Transaction]
    consumers: list[Consumer]


def record(host: Host, account: str | None = None) -> Recording:
    """Writes the whole journal, or what concerns one account, as a scenario.

    Its dates are relative if it then passes both from the market's own start and from today. Otherwise they
    are fixed. A scenario that does not pass even so says why in a comment at its top.
    """
    snapshot = _snapshot(host, account)
    if _unfinished_instant(host):  # A scenario's clock cannot stop between two things that are due together.
        with Host(host.definition, history=host.history(host.last_number)) as copy:
            finish_instant(copy)
            snapshot = _snapshot(copy, account)
    title = f"Recorded in the market {host.name}" + (f", account {account}" if account else "")
    text = _scenario(title, host.definition, snapshot, account, relative=True)
    today = f"{datetime.now(SINGAPORE):%Y-%m-%d}"
    if not (_failure(text) or _failure(text, today)):
        return Recording(f"# Its dates are relative. It also passed with --start {today}.\n{text}", [])
    text = _scenario(title, host.definition, snapshot, account, relative=False)
    if not (failure := _failure(text)):
        return Recording(
            f"# Its dates are fixed, because with relative ones it did not pass from {today}.\n{text}", []
        )
    fault = [f"It was run once, and failed: {failure}", *_likely_causes(host.definition, snapshot, account)]
    return Recording(
        "# CAUTION: this does not pass.\n" + "".join(f"# {line}\n" for line in fault) + text, fault
    )


def finish_instant(host: Host) -> None:
    """Lets the rest happen, in a fork that was made between two things that are due together."""
    if end := _unfinished_instant(host):
        host.advance(lambda _: end, largest_body=0).result()


def _unfinished_instant(host: Host) -> datetime | None:
    """Returns the time to move the clock to, if the journal stops in the middle of an instant."""
    now, due = host.read(lambda core: (core.now, core.next_due()))
    last = host.entries(Query(newest_first=True, limit=1, kinds=("timer", "clock")))
    if now.time() == END_OF_DAY and any(entry.kind == "timer" and entry.at == now for entry in last):
        return now + timedelta(seconds=1)  # A period ends only as the clock leaves its last second.
    return now if due and due <= now else None


def _snapshot(host: Host, account: str | None) -> _Snapshot:
    """Reads the market between two inputs, so that the checks fit the journal even while a system is sending."""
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
            entries = _with_mass_transfers(host, entries) if account else entries
            return _Snapshot(now, entries, [*filter(None, transactions)], [*filter(None, consumers)])


def _with_mass_transfers(host: Host, entries: list[Entry]) -> list[Entry]:
    """Adds to one account's entries the mass transfers that it was an item of, which are filed under no account."""
    missing = {entry.cause for entry in entries} - {entry.number for entry in entries}
    causes = [cause for cause in map(host.entry, missing) if cause and cause.type == MASS_TRANSFER]
    return sorted(
        [*entries, *(replace(cause, reasons=()) for cause in causes)], key=lambda entry: entry.number
    )


def _scenario(
    title: str, definition: Definition, snapshot: _Snapshot, account: str | None, relative: bool
) -> str:
    writer = StepWriter(definition, relative, account)
    steps = [
        *writer.steps(snapshot.entries, snapshot.now),
        *writer.checks(snapshot.transactions, snapshot.consumers),
    ]
    if not any(step.keys() & {"expect", "check", "rule"} for step in steps):
        raise InputError(Problem("There is nothing to save yet: the MSSL has answered nothing."))
    market, start = (
        market_of(replace(definition, first_number=1), {entry.account for entry in snapshot.entries}),
        written_time(definition.start),
    )
    heading: dict[str, Any] = {"title": title} if relative else {"title": title, "start": start}
    if definition.readings:
        heading["readings"] = definition.readings
    if relative:  # Unlike `start`, a market's clock gives way to --start.
        market = ({"base": market} if isinstance(market, str) else market) | {"clock": start}
    return yaml.dump(
        heading | {"market": market, "steps": steps},
        Dumper=_Dumper,
        allow_unicode=True,
        sort_keys=False,
        default_flow_style=None,
        width=WIDEST_LINE,
    )


class _Dumper(yaml.SafeDumper):
    """Indents lists, and writes a body as the lines that it is."""

    def increase_indent(self, flow: bool = False, indentless: bool = False) -> None:
        super().increase_indent(flow, False)

    def represent_scalar(self, tag: str, value: Any, style: str | None = None) -> yaml.ScalarNode:
        return super().represent_scalar(tag, value, "|" if "\n" in value else style)

    def ignore_aliases(self, data: Any) -> bool:
        return True


def _failure(text: str, start: str | None = None) -> str:
    """Runs a scenario, and returns why it failed as one line, or "" if it passed."""
    with TemporaryDirectory() as folder:
        path = Path(folder, "recorded.yaml")
        path.write_text(text, encoding="utf-8")
        try:
            failure = run(load(path)[0], Options(start)).failure
            message = failure.problem.message if failure else ""
        except InputError as error:
            message = error.problems[0].message
    return "".join(letter if letter.isprintable() else " " for letter in message)


def _likely_causes(definition: Definition, snapshot: _Snapshot, account: str | None) -> list[str]:
    """Returns a sentence for each thing about this market that a scenario cannot hold."""
    limits = {
        "This market's rules are not the shipped ones. Run the scenario with the same --rules folder.": (
            definition.rules != Rulebook.load().tables
        ),
        "This market was given usage or price files, which a scenario does not hold.": (
            definition.data.usage or definition.data.prices
        ),
        "A message was too large to keep, or had bytes that are not text, so a scenario cannot send it.": any(
            entry.raw or "message-size" in entry.rules for entry in snapshot.entries
        ),
        "One consumer's story leaves out what was done to other consumers, facilities and aggregators.": account,
    }
    return [sentence for sentence, applies in limits.items() if applies]
