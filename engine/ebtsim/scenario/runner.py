"""Runs scenarios. A `Runner` plays cases in a running market, as a client of its host."""

import re
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from pathlib import Path
from secrets import token_hex

from ebtsim.bus import BusError
from ebtsim.bus.client import Client
from ebtsim.files import InputError, Problem
from ebtsim.host import Host, MarketRegistry
from ebtsim.journal import Entry
from ebtsim.market import Advance, Receive, Refused
from ebtsim.market.kinds import is_follow_up
from ebtsim.scenario.case import Case, End, Need, Redeliver, Submit, Until
from ebtsim.scenario.loader import Scenario, load
from ebtsim.scenario.market_setup import Options, definition_of
from ebtsim.scenario.names import Names
from ebtsim.scenario.results import Failure, Played, Result, explained
from ebtsim.scenario.stomp_transport import Transport
from ebtsim.scenario.validate import proofread

ACCOUNT_NUMBER = re.compile(r"AccountNumber\s*>\s*([0-9]{10})")

AfterStep = Callable[[Played, Host], None]


class Runner:
    """Plays cases side by side, and hands each journal entry to its case by transaction id or account.

    With `alone`, the market is the one case's own, and the case sees everything.
    """

    def __init__(
        self,
        host: Host,
        transport: Transport | None = None,
        alone: bool = False,
        after_step: AfterStep | None = None,
    ) -> None:
        self.host, self.transport, self.alone, self.after_step = host, transport, alone, after_step
        self.seen = 0 if alone else host.last_number
        self.needs: dict[Case, Need | None] = {}
        """The cases under way, each with what it last asked for."""
        self.strays: list[Entry] = []
        self.by_account: dict[str, Case] = {}
        self.by_id: dict[str, Case] = {}
        self.by_cause: dict[int, Case | None] = {}
        self._entries_when_asked: dict[Case, int] = {}
        self._started: dict[Case, float] = {}

    def play(self, cases: Iterable[Case]) -> None:
        self.needs |= dict.fromkeys(cases)
        try:
            self.catch_up()
            while self.is_under_way():
                before = self.seen, len(self.needs)
                for case in list(self.needs):
                    if not self._is_asleep(case):
                        self._drive(case)
                if before == (self.seen, len(self.needs)):
                    self.idle()
        except BusError as error:
            for case in list(self.needs):
                self.end(case, Failure(Problem(str(error)), verdict="broken"))

    def is_under_way(self) -> bool:
        return bool(self.needs)

    def idle(self) -> None:
        """Moves the clock to the earliest time that a case waits for. It is called when no case can go on."""
        waits = {case: need.moment for case, need in self.needs.items() if isinstance(need, Until)}
        case = min(waits, key=waits.__getitem__)
        try:
            self.host.submit(Advance(waits[case])).result()
        except Refused as refusal:
            place = case.scenario.steps[case.position.step].place()
            self.end(
                case, case.mismatch(Problem("The clock cannot go there.", place, explained(refusal.reasons)))
            )
        self.catch_up()

    def end(self, case: Case, failure: Failure | None) -> None:
        case.result.failure = failure
        self.needs.pop(case, None)
        if case in self._started:
            case.result.seconds = time.monotonic() - self._started.pop(case)

    def catch_up(self, timeout_seconds: float = 0, causes: dict[int, Case] | None = None) -> Sequence[Entry]:
        """Hands each new entry of the journal to the case that it concerns."""
        self.by_cause |= causes or {}
        entries = self.host.entries_after(self.seen, timeout_seconds)
        for entry in entries:
            self.seen = entry.number
            self.hand_over(entry)
            if self.transport and entry.kind == "out":
                self.transport.confirm(entry)
        return entries

    def hand_over(self, entry: Entry) -> None:
        if entry.cause == entry.number and entry.number not in self.by_cause:
            self.by_cause[entry.number] = self.owner(entry)
        case = self.by_cause.get(entry.cause) or self.owner(entry)
        if entry.kind == "fault":
            problem = Problem(f"The simulator failed with {entry.type}: {entry.body}")
            for spoiled in [case] if case else list(self.needs):
                self.end(spoiled, Failure(problem, verdict="broken"))
        if case:
            self.give(entry, case)
        elif entry.kind in ("in", "out"):
            self.strays.append(entry)

    def give(self, entry: Entry, case: Case) -> None:
        case.entries.append(entry)
        if entry.transaction_id:
            self.by_id.setdefault(entry.transaction_id, case)
        if entry.account:
            self.by_account.setdefault(entry.account, case)

    def owner(self, entry: Entry) -> Case | None:
        if self.alone:
            return next(iter(self.needs), None)
        by_id = self.by_id.get(entry.transaction_id)
        if by_id and (entry.kind != "in" or is_follow_up(self.host.definition.rulebook, entry.type)):
            return by_id
        # A request goes by its account, since its id may be one that was used before. If it did not parse,
        # the number is still in its text.
        numbers = [entry.account, *(ACCOUNT_NUMBER.findall(entry.body) if entry.kind == "in" else ())]
        return next((self.by_account[number] for number in numbers if number in self.by_account), by_id)

    def submit(self, case: Case, need: Submit) -> Entry:
        if self.transport and isinstance(need.input, Receive) and self.transport.carries(need.input):
            entry = self.transport.send(need.input, self.seen)
        else:
            entry = self.host.submit(need.input).result()[0]
        self.catch_up(causes={entry.number: case})
        return entry

    def asked(self, case: Case, need: Need) -> None:
        self.needs[case] = need
        self._entries_when_asked[case] = len(case.entries)

    def _drive(self, case: Case) -> None:
        if case in self.needs:
            self._started.setdefault(case, time.monotonic())
        while case in self.needs:
            need = self.host.read(case.proceed)
            known = len(case.entries)
            if self.host.last_number > self.seen:
                self.catch_up()
            if need is None:
                if self.after_step:
                    self.after_step(case.result.steps[-1], self.host)
            elif len(case.entries) > known or case not in self.needs:
                continue  # a live system got in first, so the need may be out of date
            elif isinstance(need, End):
                self.end(case, need.failure)
            elif isinstance(need, Submit):
                self.submit(case, need)
            elif isinstance(need, Redeliver):
                self.host.redeliver(need.message).result()
                case.position.repeated[case.position.step] = need.message.number
            else:
                self.asked(case, need)
                return

    def _is_asleep(self, case: Case) -> bool:
        """Whether nothing has happened that could change what the case last asked for."""
        need = self.needs.get(case)
        if need is None or self._entries_when_asked.get(case) != len(case.entries):
            return False
        return need.moment > self.host.now if isinstance(need, Until) else True


def problems(path: Path) -> list[Problem]:
    """Returns all that would keep a scenario file from running."""
    try:
        prepare(load(path), Options())
    except InputError as error:
        return list(error.problems)
    return []


def prepare(scenarios: Iterable[Scenario], options: Options) -> None:
    """Raises an InputError with all that would keep the scenarios from running."""
    problems = []
    for scenario in scenarios:
        try:
            problems += proofread(scenario, definition_of(scenario, options))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*dict.fromkeys(problems))


def run(scenario: Scenario, options: Options | None = None, after_step: AfterStep | None = None) -> Result:
    """Checks one scenario, and runs it in memory."""
    options = options or Options()
    prepare([scenario], options)
    return next(run_all([scenario], options, None, after_step))


def run_all(
    scenarios: Iterable[Scenario], options: Options, broker: str | None, after_step: AfterStep | None = None
) -> Iterator[Result]:
    """Runs scenarios that `prepare` has passed: in memory, or through a broker's URL or "embedded"."""
    if broker is None:
        for scenario in scenarios:
            with Host(definition_of(scenario, options)) as host:
                yield _play(scenario, Runner(host, None, True, after_step))
        return
    prefix = f"run-{token_hex(4)}"  # a broker keeps an earlier run's queues
    with MarketRegistry.start(broker) as markets:
        assert markets.bus
        with Client(markets.bus.address) as client:
            for number, scenario in enumerate(scenarios, 1):
                host = markets.create(f"{prefix}-{number}", definition_of(scenario, options))
                with closing(Transport(host, client)) as transport:
                    yield _play(scenario, Runner(host, transport, True, after_step))
                markets.delete(host.name)


def run_in(host: Host, scenario: Scenario) -> Result:
    """Runs a scenario in a market that is already running, and that has the scenario's parties and consumers."""
    if problems := proofread(scenario, host.definition):
        raise InputError(*problems)
    return _play(scenario, Runner(host))


def _play(scenario: Scenario, runner: Runner) -> Result:
    definition = runner.host.definition
    case = Case(scenario, definition, Names(definition, runner.host.now))
    runner.play([case])
    case.result.accounts = list(dict.fromkeys(entry.account for entry in case.entries if entry.account))
    case.result.notes += [
        entry.body for entry in case.entries if (entry.kind, entry.type) == ("note", "warning")
    ]
    return case.result
