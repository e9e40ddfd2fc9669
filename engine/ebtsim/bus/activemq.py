"""Starts a private ActiveMQ Classic from the installed one, for `--broker activemq`."""

import os
import re
import shutil
import subprocess
from pathlib import Path
from typing import Self

from ebtsim.bus.private_server import LOOPBACK, PrivateServer, free_port, why_taken
from ebtsim.files import InputError, Problem

DEBIAN_HOME = Path("/usr/share/activemq")
USUAL_JMS_PORT = 61616

# Starting fast matters more here than running fast.
QUICK_JAVA = ("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC")

HOW_TO_GET_IT = (
    "On Debian or Ubuntu, run: apt-get install activemq\n"
    "Elsewhere, install Java, unpack ActiveMQ Classic from https://activemq.apache.org, "
    "and set ACTIVEMQ_HOME to its folder."
)

SETTINGS = """\
<beans xmlns="http://www.springframework.org/schema/beans"
       xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
       xsi:schemaLocation="http://www.springframework.org/schema/beans
         http://www.springframework.org/schema/beans/spring-beans-2.0.xsd
         http://activemq.apache.org/schema/core http://activemq.apache.org/schema/core/activemq-core.xsd">
  <broker xmlns="http://activemq.apache.org/schema/core" brokerName="ebt" useJmx="false"
          dataDirectory="data" advisorySupport="false">
    <transportConnectors>
      <transportConnector name="openwire" uri="{jms_url}"/>
      <transportConnector name="stomp" uri="{url}?transport.tcpNoDelay=true"/>
    </transportConnectors>
  </broker>
</beans>
"""


class PrivateActiveMQ(PrivateServer):
    name = "ActiveMQ"
    java_options: tuple[str, ...] = ()

    def __init__(self, stomp_port: int = 0, jms_port: int = 0) -> None:
        """A port of 0 takes a free one. Raises InputError if ActiveMQ or Java is not installed."""
        super().__init__(stomp_port)
        self.jms_port = jms_port or free_port()
        self.jms_url = f"tcp://{LOOPBACK}:{self.jms_port}"
        self._jar, self._java = _find_activemq(), _find_java()

    @classmethod
    def from_option(cls, option: str, stomp_port: int) -> Self:
        """Reads `activemq`, which takes the usual JMS port if that is free, or `activemq:PORT`."""
        found = re.fullmatch(r"activemq(?::([0-9]{1,5}))?", option.strip().lower())
        if found is None or int(found[1] or 0) > 65535:
            raise InputError(
                Problem(
                    "For a private ActiveMQ, --broker takes activemq, or activemq:PORT to choose its JMS port.",
                    detail="For a broker that is already running, give its STOMP address: stomp://host:port.",
                )
            )
        jms_port = int(found[1] or (0 if why_taken(USUAL_JMS_PORT) else USUAL_JMS_PORT))
        server = cls(stomp_port, jms_port)
        for port, flag in ((server.port, "--stomp-port"), (server.jms_port, "--broker activemq:PORT")):
            if why := why_taken(port) or (server.port == server.jms_port and "STOMP and JMS cannot share it"):
                detail = f"Choose another port with {flag}."
                raise InputError(
                    Problem(f"ActiveMQ cannot listen on {LOOPBACK}:{port}: {why}.", detail=detail)
                )
        return server

    def prepare(self) -> None:
        self.write("activemq.xml", SETTINGS.format(url=self.url, jms_url=self.jms_url))

    def launch(self) -> "subprocess.Popen[bytes]":
        folders = (f"-Dactivemq.home={self._jar.parents[1]}", f"-Dactivemq.base={self.folder}")
        java = (self._java, "-Xmx512m", *QUICK_JAVA, *folders, *self.java_options)
        return self.spawn(*java, "-jar", self._jar, "start", "xbean:file:activemq.xml")


def _find_activemq() -> Path:
    given = os.environ.get("ACTIVEMQ_HOME")
    jar = Path(given or DEBIAN_HOME).absolute() / "bin" / "activemq.jar"
    if jar.is_file():
        return jar
    cause = f"ACTIVEMQ_HOME is {given}, which has no bin/activemq.jar" if given else "it is not installed"
    raise InputError(Problem(f"--broker activemq needs ActiveMQ Classic, but {cause}.", detail=HOW_TO_GET_IT))


def _find_java() -> str:
    home = os.environ.get("JAVA_HOME")
    java = (home and shutil.which("java", path=Path(home, "bin"))) or shutil.which("java")
    if java is None:
        message = "--broker activemq needs Java, but there is no java on the PATH or in JAVA_HOME."
        raise InputError(
            Problem(message, detail="On Debian or Ubuntu, run: apt-get install default-jre-headless")
        )
    return str(Path(java).absolute())
