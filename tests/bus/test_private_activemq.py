"""`--broker activemq`: a private ActiveMQ that starts with ebtsim and ends with it."""

import socket
import subprocess
import sys
from pathlib import Path

import pytest

from ebtsim.bus import BusError
from ebtsim.bus.address import socket_fault
from ebtsim.bus.broker import open_broker
from ebtsim.bus.private_server import why_taken
from ebtsim.files import InputError
from tests.support.bus import StandIn
from tests.support.parts import need
from tests.support.servers import ActiveMQ, free_port
from tests.support.waiting import until


@pytest.fixture
def installed(tmp_path, monkeypatch):
    need(ActiveMQ.program.exists(), f"this test needs ActiveMQ: {ActiveMQ.install}")
    (tmp_path / "a folder").mkdir()
    monkeypatch.setenv("TMPDIR", str(tmp_path / "a folder"))
    monkeypatch.setattr("tempfile.tempdir", None)
    return tmp_path / "a folder"


def test_it_listens_on_the_given_ports_and_leaves_nothing_behind(installed, monkeypatch):
    monkeypatch.setenv("ACTIVEMQ_HOME", str(ActiveMQ.program.parents[1]))
    stomp_port, jms_port = free_port(), free_port()
    bus = open_broker(f"activemq:{jms_port}", stomp_port=stomp_port)
    try:
        assert (bus.address.port, bus.jms_url) == (stomp_port, f"tcp://127.0.0.1:{jms_port}")
        StandIn(bus).link.settle()
        with socket.create_connection(("127.0.0.1", jms_port)) as jms:
            assert b"ActiveMQ" in jms.recv(100)
    finally:
        bus.close()
    assert (why_taken(stomp_port), why_taken(jms_port), list(installed.iterdir())) == (None, None, [])


def test_it_ends_even_if_ebtsim_is_killed(installed):
    port = free_port()
    code = f"from ebtsim.bus.broker import open_broker; bus = open_broker('activemq:0', None, {port}); print(); input()"
    with subprocess.Popen(
        [sys.executable, "-uc", code], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as ebtsim:
        ebtsim.stdout.readline()
        assert why_taken(port)
        ebtsim.kill()
    until(lambda: not why_taken(port) and not list(installed.iterdir()))


def test_without_activemq_or_java_it_says_how_to_get_them(installed, monkeypatch):
    monkeypatch.delenv("JAVA_HOME", raising=False)
    monkeypatch.setenv("PATH", str(installed))
    with pytest.raises(InputError, match="apt-get install default-jre-headless"):
        open_broker("activemq")
    monkeypatch.setenv("ACTIVEMQ_HOME", str(installed))
    with pytest.raises(InputError, match=r"ACTIVEMQ_HOME is .*a folder, which has no bin/activemq\.jar"):
        open_broker("activemq")
    monkeypatch.delenv("ACTIVEMQ_HOME")
    monkeypatch.setattr("ebtsim.bus.activemq.DEBIAN_HOME", Path(installed))
    with pytest.raises(InputError, match=r"(?s)not installed.*apt-get install activemq.*ACTIVEMQ_HOME"):
        open_broker("activemq")


def test_an_activemq_that_cannot_start_shows_its_output(installed, tmp_path, monkeypatch):
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin" / "activemq.jar").write_text("not a jar")
    monkeypatch.setenv("ACTIVEMQ_HOME", str(tmp_path))
    with pytest.raises(BusError, match=r"(?s)ActiveMQ did not start.*corrupt"):
        open_broker("activemq:0")
    assert list(installed.iterdir()) == []


def test_a_port_in_use_is_named_with_its_option(installed):
    with socket.create_server(("127.0.0.1", 0)) as other:
        port = other.getsockname()[1]
        with pytest.raises(InputError, match=f"(?s):{port}: address already in use.*activemq:PORT"):
            open_broker(f"activemq:{port}")
        with pytest.raises(InputError, match=f"(?s):{port}: address already in use.*--stomp-port"):
            open_broker("activemq:0", stomp_port=port)


@pytest.mark.parametrize("option", ["activemq://mq:61616", "activemq:70000", "activemq:"])
def test_a_slip_in_the_option_is_explained(option):
    with pytest.raises(InputError, match="activemq:PORT"):
        open_broker(option)


@pytest.mark.parametrize(
    "text",
    [
        "Only one usage of each socket address is normally permitted (while attempting to bind on address ('::', 1))",
        "error while attempting to bind on address ('127.0.0.1', 1): [winerror 10048] only one usage of each "
        "socket address is normally permitted",
    ],
)
def test_a_winsock_error_is_given_in_its_own_words(text):
    assert socket_fault(OSError(10048, text)) == "only one usage of each socket address is normally permitted"
