"""Decides when to look at a system's own records, and looks, through `--inspect` and `--books`."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import datetime, time, timedelta
from functools import partial

from ebtsim.certify.case import LiveCase
from ebtsim.files import Problem
from ebtsim.files.dates import show_time
from ebtsim.host import Host
from ebtsim.journal import Entry
from ebtsim.live.books import figure_check
from ebtsim.live.books.answer import Books
from ebtsim.live.books.difference import Difference
from ebtsim.live.books.figures import Figures
from ebtsim.live.books.supply import GRACE, Request, histories, requests_in
from ebtsim.live.books.supply_check import Account
from ebtsim.live.hooks import HookError, says_yes
from ebtsim.live.system import System, night_from
from ebtsim.market import Core
from ebtsim.rulebook.calendar import DAY, at
from ebtsim.scenario.results import Failure
from ebtsim.wire import Codec

EVE = time(22)
"""When the books are looked at on the day before an action date. A nightly batch comes later."""
FURTHEST = timedelta(days=120)
"""A rejected request can name any date. The clock is not moved further than this to see it pass."""
LATENESS = {timedelta(hours=9): "about eight hours", timedelta(hours=33): "about a day"}
"""How long after a missed action date the books are looked at again, and how late a change found then is."""
DIFFERENCES_SHOWN = 5
TABLES = {
    "DMP": ("usage", "invoices"),
    "DRA": ("supply", "usage", "invoices"),
    "EMC": ("supply", "accounts", "usage", "invoices"),
}
RETAILER_TABLES = ("supply", "accounts", "usage", "invoices", "readings")
FIGURE_RULES = ("books-usage", "books-invoices", "books-readings")
SUPPLY_ATTRIBUTES = {"supplier", "dra", "status", "electricity"}

Finding = list[Difference] | HookError


class Audit:
    def __init__(self, host: Host, system: System, on_question: Callable[[str], None]) -> None:
        self.host, self.system, self.on_question = host, system, on_question
        self.tables = TABLES.get(system.party.type, RETAILER_TABLES)
        """The tables of the books that apply to the system's role."""
        self.inspects = system.inspect is not None and "supply" in self.tables
        self.is_on = self.inspects or system.books is not None
        self.compared: Counter[str] = Counter()
        """How often each table, "inspect" and "bus" was compared with something. A table that came has 0 at least."""
        self.dates: dict[LiveCase, set[datetime]] = defaultdict(set)
        """The action dates that the system has heard of in each case."""
        self._looks: dict[datetime, dict[LiveCase, set[str]]] = {}
        """The cases to look at, by time. With each go the accounts that are worth a question to a person."""
        self._changed: dict[LiveCase, None] = {}
        self._closing: set[LiveCase] = set()
        self._figures = Figures(Codec.of(host.definition.rulebook))
        self._unopened: list[Entry] = []
        self._reported: set[tuple[str, str]] = set()
        self._said: dict[str, tuple[datetime, bool]] = {}
        """A person's last answer about each account, and its time."""
        self._overdue: dict[LiveCase, Difference] = {}
        """Failures for a change that the system has not made. They are watched, to say how late it is."""
        self._wanted: dict[LiveCase, set[str]] = {}

    # When to look

    def note(self, entry: Entry) -> None:
        """Takes in each entry of the journal, once and in order."""
        if self.system.books and (entry.kind, entry.party) == ("out", self.system.party.id):
            layout = self.host.definition.rulebook.messages[entry.type]
            self._unopened += [entry] if layout.data_file else []

    def note_change(self, case: LiveCase) -> None:
        if self.is_on and "supply" in self.tables:
            self._changed[case] = None

    def look_at(self, case: LiveCase, moment: datetime, accounts: Sequence[str] = ()) -> None:
        self._looks.setdefault(moment, {}).setdefault(case, set()).update(accounts)

    def look_at_check(self, case: LiveCase, account: str) -> None:
        """A person is asked here only about an account that nothing else will bring up."""
        self._plan()
        is_asked = account in self._said or any(account in at.get(case, ()) for at in self._looks.values())
        self.look_at(case, self.host.now, [] if is_asked else [account])

    def look_again(self, case: LiveCase, moment: datetime) -> None:
        self.look_at(case, moment, list(self._wanted.get(case, ())))

    def close(self, cases: Sequence[LiveCase]) -> None:
        """Plans a last look at cases that have ended."""
        for case in cases if self.is_on else ():
            self._closing.add(case)
            self.look_at(case, self.host.now)

    def next_look(self) -> datetime | None:
        self._plan()
        while self._looks:
            first = min(self._looks)
            if any(case.result.failure is None or case in self._overdue for case in self._looks[first]):
                return first
            del self._looks[first]
        return None

    def take_due(self) -> list[LiveCase]:
        """Returns the cases whose time has come, and takes those looks off the plan."""
        self._wanted = {}
        while (moment := self.next_look()) and moment <= self.host.now:
            for case, accounts in self._looks.pop(moment).items():
                self._wanted.setdefault(case, set()).update(accounts)
        for case in self._wanted.keys() & self._overdue.keys():
            with suppress(HookError):
                self._add_lateness(case)
        return [case for case in self._wanted if case.result.failure is None]

    def _plan(self) -> None:
        changed, self._changed = self._changed, {}
        now = self.host.now
        for case in changed:
            for request in self.host.read(partial(self._requests, case)):
                for date in request.dates:
                    self.dates[case].add(date)
                    for moment, is_worth_asking in self._around(request, date):
                        if now < moment < now + FURTHEST:
                            self.look_at(case, moment, [request.account] if is_worth_asking else [])

    def _around(self, request: Request, date: datetime) -> Iterator[tuple[datetime, bool]]:
        """Yields the eve of an action date and a time soon after it, each with whether to ask a person."""
        if abs(date - self.host.now) > FURTHEST:
            return
        touched = SUPPLY_ATTRIBUTES.intersection(request.sets)
        yield at(date.date() - DAY, EVE), bool(touched - {"electricity"})
        after = (date + GRACE + timedelta(seconds=59)).replace(second=0, microsecond=0)
        yield night_from(after) if self.system.after_move else after, bool(touched or not request.sets)

    def _requests(self, case: LiveCase, core: Core) -> list[Request]:
        own = case.allocation.accounts  # A mass transfer may hold other cases' items too.
        return [found for found in requests_in(core, case.party, case.entries) if found.account in own]

    # Looking

    def look(self, cases: Sequence[LiveCase]) -> dict[LiveCase, Finding]:
        """Asks the hooks, and returns what is wrong in each case that has something wrong."""
        if not cases:
            return {}
        while self._unopened:
            self._figures.add(self._unopened.pop(0))
        numbers = list(dict.fromkeys(account for case in cases for account in case.allocation.accounts))
        try:
            books = self.system.read_books(self.host.now, numbers)
        except HookError as error:
            return dict.fromkeys(cases, error)
        self.compared.update(dict.fromkeys(books, 0))
        findings: dict[LiveCase, Finding] = {}
        for case in cases:
            try:
                found = list(self._differences(case, books))
            except HookError as error:
                findings[case] = error
            else:
                if new := [each for each in found if (each.rule, each.subject) not in self._reported]:
                    findings[case] = new
        return findings

    def failure(self, case: LiveCase | None, finding: Finding) -> Failure:
        """Words a finding as a case's failure. Cases that share an account do not fail twice for one row."""
        if isinstance(finding, HookError):
            return Failure(Problem(str(finding)), verdict="not-run")
        self._reported.update((each.rule, each.subject) for each in finding if each.rule in FIGURE_RULES)
        first, *others = finding
        if case and first.overdue and not self.system.is_inspected_by_hand:
            self._overdue[case] = first
            for later in LATENESS:
                self.look_at(case, max(self.host.now, first.overdue + later))
        lines = [first.evidence, *(f"Also: {each.text}" for each in others[: DIFFERENCES_SHOWN - 1])]
        if len(finding) > DIFFERENCES_SHOWN:
            lines.append(f"There are {len(finding) - DIFFERENCES_SHOWN:,} more differences.")
        return Failure(
            Problem(first.text, None, "\n".join(filter(None, lines))), first.rule, first.clause, first.remedy
        )

    def _add_lateness(self, case: LiveCase) -> None:
        """Adds to a failure how late the system made the change, once that shows."""
        overdue, failure, now = self._overdue[case], case.result.failure, self.host.now
        assert overdue.overdue and failure
        accounts = self.host.read(partial(self._accounts, case))
        account = next(each for each in accounts if each.consumer.account == overdue.subject)
        self.system.let_read(self.host)
        if overdue.rule == "books-supply":
            table = self.system.read_books(now, case.allocation.accounts).get("supply")
            words = table and account.lateness(table, overdue.overdue)
        elif account.is_supplied is not None and not list(self._inspect(case, account)):
            spans = (span for later, span in LATENESS.items() if now - overdue.overdue <= later)
            words = f"It had the right answer by {show_time(now)}, {next(spans, 'days')} late."
        else:
            words = None
        if words or case in self._closing:
            del self._overdue[case]
            text = f"{failure.problem.message} {words or f'It had still not made the change by {show_time(now)}.'}"
            case.result.failure = replace(failure, problem=replace(failure.problem, message=text))

    def _differences(self, case: LiveCase, books: Books) -> Iterator[Difference]:
        books = {name: table for name, table in books.items() if name in self.tables}
        accounts = self.host.read(partial(self._accounts, case)) if "supply" in self.tables else []
        for account in accounts:
            if "supply" in books and account.histories:
                self.compared["supply"] += 1
                yield from account.periods(books["supply"])
            if self.inspects and account.is_supplied is not None:
                yield from self._inspect(case, account)
            if "accounts" in books and account.is_supplied:
                self.compared["accounts"] += account.has_options(books["accounts"])
                yield from account.options(books["accounts"])
        figures = self._figures
        for consumer in case.allocation.consumers:
            is_new = consumer.account in case.allocation.made_up
            if "usage" in books:
                self.compared["usage"] += bool(figures.usage.get(consumer.meter_id))
                yield from figure_check.usage(books["usage"], figures, consumer, is_new)
            if "readings" in books:
                self.compared["readings"] += consumer.account in figures.readings
                yield from figure_check.reading(books["readings"], figures, consumer, is_new)
        for entry in case.entries if "invoices" in books else ():
            invoice = figures.invoices.get(entry.number)
            # A system may give only the invoices that bill one of the accounts that it is asked about.
            if invoice and (
                case in self._closing or not invoice.charges.keys().isdisjoint(case.allocation.accounts)
            ):
                self.compared["invoices"] += 1
                yield from figure_check.invoice(books["invoices"], invoice)

    def _accounts(self, case: LiveCase, core: Core) -> list[Account]:
        party, requests = self.system.party, self._requests(case, core)
        accounts = []
        for consumer in case.allocation.consumers:
            own = [request for request in requests if request.account == consumer.account]
            possible = histories(core, party, consumer.account, own)
            accounts.append(Account(party, consumer, own, possible, core.definition.start, core.now))
        return accounts

    def _inspect(self, case: LiveCase, account: Account) -> Iterator[Difference]:
        assert self.system.inspect
        number, by_hand = account.consumer.account, self.system.is_inspected_by_hand
        said_at, said = self._said.get(number, (None, False))
        if by_hand and number not in self._wanted.get(case, ()):
            return
        if not by_hand or said_at != account.now:
            question = f"Do you now {account.verb} {account.title}?"
            self.on_question(question if by_hand else "")
            try:
                facts = {"case": case.result.id, "account": number, "question": question}
                said = says_yes(self.system.inspect(self.system.event("inspect", account.now, **facts)))
            finally:
                self.on_question("")
            self._said[number] = account.now, said
            self.compared["inspect"] += 1
        differences = list(account.inspected(said))
        if differences and self.system.real_clock:  # A date may have passed while the answer was awaited.
            later = self.host.read(partial(self._accounts, case))
            differences = [
                found for each in later if each.consumer == account.consumer for found in each.inspected(said)
            ]
        yield from differences
