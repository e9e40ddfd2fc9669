"""Plays cases in a running market, as a client of its host."""

import re
from collections.abc import Callable, Iterable, Sequence

from ebtsim.bus import BusError
from ebtsim.files import Problem
from ebtsim.host import Host
from ebtsim.host.outbox import outgoing
from ebtsim.journal import Entry
from ebtsim.market import Advance, Receive, Refused
from ebtsim.market.kinds import is_follow_up
from ebtsim.scenario.case import Case, End, Need, Redeliver, Submit, Until
from ebtsim.scenario.results import Failure, Played, explained
from ebtsim.scenario.transport import Transport

ACCOUNT_NUMBER = re.compile(r"AccountNumber\s*>\s*([0-9]{10})")


class Runner:
    """Entries go to cases by transaction id or account, and a message that fits none is a stray.

    With `alone`, the market is the one case's own, and the case sees everything.
    """

    def __init__(
        self,
        host: Host,
        transport: Transport | None = None,
        alone: bool = False,
        after_step: Callable[[Played, Host], None] | None = None,
    ) -> None:
        self.host, self.transport, self.alone, self.after_step = host, transport, alone, after_step
        self.seen = 0 if alone else host.last_number
        self.needs: dict[Case, Need | None] = {}
        """The cases under way, each with what it last asked for."""
        self.strays: list[Entry] = []
        self.by_account: dict[str, Case] = {}
        self.by_id: dict[str, Case] = {}
        self.by_cause: dict[int, Case | None] = {}

    def play(self, cases: Iterable[Case]) -> None:
        self.needs |= dict.fromkeys(cases)
        try:
            self.catch_up()
            while self.is_under_way():
                before = self.seen, len(self.needs)
                for case in list(self.needs):
                    self._drive(case)
                if self.needs and before == (self.seen, len(self.needs)):
                    self.idle()
        except BusError as error:
            for case in list(self.needs):
                self.end(case, Failure(Problem(str(error)), verdict="broken"))

    def is_under_way(self) -> bool:
        return bool(self.needs)

    def idle(self) -> None:
        """No case can go on, so the clock moves for the one that needs the least."""
        waits = {case: need.moment for case, need in self.needs.items() if isinstance(need, Until)}
        case = min(waits, key=waits.__getitem__)
        try:
            self.host.submit(Advance(waits[case])).result()
        except Refused as refusal:
            place = case.scenario.steps[case.position.step].place()
            self.end(
                case, case.mismatch(Problem("the clock cannot go there", place, explained(refusal.reasons)))
            )
        self.catch_up()

    def end(self, case: Case, failure: Failure | None) -> None:
        case.result.failure = failure
        self.needs.pop(case, None)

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
            problem = Problem(f"the simulator failed with {entry.type}: {entry.body}")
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

    def _drive(self, case: Case) -> None:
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
                self._redeliver(need.message)
                case.position.repeated[case.position.step] = need.message.number
            else:
                self.asked(case, need)
                return

    def _redeliver(self, entry: Entry) -> None:
        if self.host.link:
            self.host.link.send([outgoing(entry)])
