"""The end of a run: a last look at what the system has sent, and a question about each account."""

from functools import partial

from ebtsim.certify.case import LiveCase
from ebtsim.certify.runner import CertificationRunner
from ebtsim.files import Problem
from ebtsim.live.hooks import HookError, says_yes
from ebtsim.live.verdicts import TERMINATED, section_of
from ebtsim.market import Consumer, Core
from ebtsim.scenario.results import Failure


def conclude(runner: CertificationRunner, by_a_person: bool) -> None:
    """A case that has done its steps may still fail, as when its last notice is acknowledged twice."""
    system = runner.system
    _let_finish(runner)
    for case in runner.cases:
        if case.result.failure is None and (failure := runner.host.read(case.late_failure)):
            runner.end(case, failure)
    if system.inspect is None or system.party.type == "DMP":
        return
    doubts = {case: _inspect(runner, case) for case in runner.cases if case.result.failure is None}
    if any(doubts.values()) and not by_a_person:  # a system may take a moment to follow the clock
        _let_finish(runner)
        doubts = {case: _inspect(runner, case) for case, doubt in doubts.items() if doubt}
    for case, doubt in doubts.items():
        if doubt:
            runner.end(case, doubt)


def _let_finish(runner: CertificationRunner) -> None:
    """A batch gets the night of a business day, since it need not run on any other."""
    host = runner.host
    while runner.system.after_move:
        if runner.pass_time(until_night=True) and host.definition.calendar.is_business_day(host.now.date()):
            break
    runner.stir()
    runner.wait_for_quiet()


def _inspect(runner: CertificationRunner, case: LiveCase) -> Failure | None:
    host, system = runner.host, runner.system
    assert system.inspect
    aggregates = system.party.type == "DRA"
    verb = "aggregate" if aggregates else "supply"
    consumers: list[Consumer | None] = host.read(lambda core: [*map(core.consumer, case.cast.accounts)])
    for consumer in filter(None, consumers):
        # Whether one supplies a consumer that has no electricity yet, or none for now, is a matter of words.
        if consumer.status == "pending" or (
            consumer.status == "active" and consumer.electricity != "connected"
        ):
            continue
        holder = consumer.dra if aggregates else consumer.supplier
        truth = consumer.status == "active" and holder == system.party.id
        question = f"Do you now {verb} account {consumer.account} ({consumer.name})?"
        event = system.event(
            "inspect", host.now, case=case.result.id, account=consumer.account, question=question
        )
        try:
            if says_yes(system.inspect(event)) == truth:
                continue
        except HookError as error:
            return Failure(Problem(str(error)), verdict="not-run")
        claimed, real = ("does not", "does") if truth else ("does", "does not")
        text = f"the system says that it {claimed} {verb} account {consumer.account}, and it {real}"
        return Failure(Problem(text), "inspect", *host.read(partial(_clause_and_remedy, case, consumer)))
    return None


def _clause_and_remedy(case: LiveCase, consumer: Consumer, core: Core) -> tuple[str, str]:
    requests = [
        found for found in case.transactions(core) if found.account == consumer.account and found.action_date
    ]
    requests = [found for found in requests if case.party in (found.sender, found.current, found.new)]
    if not requests:
        return (
            case.scenario.file.section or "3.1",
            "No request of the system's for this account was accepted. Leave its record alone.",
        )
    last = requests[-1]
    if last.outcome == "terminated":
        remedy = f"{last.id} was terminated. Undo whatever the system had planned for it."
        return section_of(core, last, TERMINATED, case.party), remedy
    remedy = f"{last.id} is {last.outcome}. Change the system's own records when a request takes effect, and only then."
    return core.rulebook.kinds[last.kind].section, remedy
