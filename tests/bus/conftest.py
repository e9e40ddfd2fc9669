import contextlib
import os
import shutil
import subprocess

import pytest

from ebtsim.bus import Address
from ebtsim.bus.broker import Broker
from ebtsim.bus.embedded.server import Endpoint
from tests.support.bus import ALPHA, BETA, STORE_PASSWORD, STRANGER, Raw
from tests.support.parts import ROOT, need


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


@pytest.fixture(scope="session")
def certificates(tmp_path_factory):
    """A folder made by the shipped script, with a CA and what it has issued."""
    need(shutil.which("openssl") and shutil.which("keytool"), "this test needs openssl and Java's keytool")
    folder = tmp_path_factory.mktemp("certificates")
    script = ROOT / "fixtures" / "activemq" / "certificates.sh"
    environment = os.environ | {"EBT_STORE_PASSWORD": STORE_PASSWORD}
    subprocess.run(["sh", script, "mssl", ALPHA, BETA, STRANGER], cwd=folder, env=environment, check=True)
    return folder
