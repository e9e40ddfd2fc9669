"""The real servers. Each starts when a test first asks for it, and serves the rest of the session."""

import pytest

from tests.support import servers
from tests.support.servers import running


@pytest.fixture(scope="session")
def activemq():
    yield from running(servers.ActiveMQ)


@pytest.fixture(scope="session")
def rabbitmq():
    yield from running(servers.RabbitMQ)


@pytest.fixture(scope="session")
def rabbitmq4():
    yield from running(servers.RabbitMQ4)


@pytest.fixture(scope="session")
def postgres():
    yield from running(servers.PostgreSQL)
