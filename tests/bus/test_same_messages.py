"""The shipped scenarios give the same messages in memory, on the endpoint, on ActiveMQ and on RabbitMQ.

On a socket, the runner also checks that what each party receives is what the journal says was sent.
"""

import pytest

from ebtsim.scenario.loader import find
from ebtsim.scenario.market_setup import Options
from ebtsim.scenario.runner import prepare, run_all
from tests.support.parts import ROOT
from tests.support.servers import ActiveMQ, RabbitMQ, running

SAMPLE = (
    "walkthroughs/01-first-transfer.yaml",
    "walkthroughs/10-usage-and-an-invoice.yaml",
    "messages/ill-formed.yaml",
    "messages/unknown-sender.yaml",
)


def conversation(result):
    assert result.verdict != "broken", f"{result.id}: {result.failure}"
    return result.verdict, [
        (entry.at, entry.kind, entry.party, entry.type, entry.body, tuple(entry.reasons))
        for entry in result.entries
        if entry.kind in ("in", "out")
    ]


@pytest.fixture(scope="module", params=["sample", pytest.param("all", marks=pytest.mark.prove)])
def in_memory(request):
    scenarios = find([ROOT / "scenarios" / name for name in SAMPLE] if request.param == "sample" else ())
    options = Options()
    prepare(scenarios, options)
    return scenarios, options, [conversation(result) for result in run_all(scenarios, options, None)]


@pytest.fixture(params=["embedded", "activemq", "rabbitmq"])
def broker(request, in_memory):
    """All the scenarios leave so many queues behind that a broker takes minutes to restart. They get their own."""
    if request.param == "embedded":
        yield request.param
    elif request.node.get_closest_marker("prove"):
        for server in running({"activemq": ActiveMQ, "rabbitmq": RabbitMQ}[request.param]):
            yield server.url
    else:
        yield request.getfixturevalue(request.param).url


def test_the_same_messages_as_in_memory(in_memory, broker):
    scenarios, options, expected = in_memory
    assert sum(len(messages) for _, messages in expected) > len(scenarios)
    for result, remembered in zip(run_all(scenarios, options, broker), expected, strict=True):
        assert conversation(result) == remembered, result.id
