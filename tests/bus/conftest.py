import contextlib

import pytest

from ebtsim.bus import Address
from ebtsim.bus.broker import Broker
from ebtsim.bus.endpoint import Endpoint
from tests.support.bus import Raw


@pytest.fixture
def closing():
    """Closes whatever it is given when the test ends."""
    with contextlib.ExitStack() as stack:
        yield lambda thing: stack.enter_context(contextlib.closing(thing))


@pytest.fixture
def start_endpoint(closing):
    return lambda *naming, **options: closing(Endpoint(*naming, port=0, **options).start_thread())


@pytest.fixture
def endpoint(start_endpoint):
    return start_endpoint()


@pytest.fixture
def raw(closing):
    return lambda bus: closing(Raw(bus.address))


@pytest.fixture(params=["embedded", "activemq", "rabbitmq"])
def start_bus(request, closing, start_endpoint):
    if request.param == "embedded":
        return start_endpoint
    address = Address.parse(request.getfixturevalue(request.param).url)
    return lambda *naming: closing(Broker(address, *naming))


@pytest.fixture
def bus(start_bus):
    return start_bus()
