"""Runs scenarios with every party scripted, each in a fresh market."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from secrets import token_hex

from ebtsim.bus.client import Client
from ebtsim.files import InputError
from ebtsim.host import Host, MarketRegistry
from ebtsim.scenario.case import Case
from ebtsim.scenario.loading import Scenario
from ebtsim.scenario.markets import Options, definition_of
from ebtsim.scenario.names import Names
from ebtsim.scenario.proofreading import proofread
from ebtsim.scenario.results import Played, Result
from ebtsim.scenario.runner import Runner
from ebtsim.scenario.transport import Transport

__all__ = ["Options", "prepare", "run", "run_all", "run_in"]

AfterStep = Callable[[Played, Host], None]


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
    """In memory."""
    options = options or Options()
    prepare([scenario], options)
    return next(run_all([scenario], options, None, after_step))


def run_all(
    scenarios: Iterable[Scenario], options: Options, broker: str | None, after_step: AfterStep | None = None
) -> Iterator[Result]:
    """Scenarios that `prepare` has passed: in memory, or through a broker's URL or "embedded"."""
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
    """In a market that is already running, and that has the scenario's parties and consumers."""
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
