"""Private ActiveMQ, RabbitMQ and PostgreSQL servers from Debian's packages, on free loopback ports.

`python -m tests.support.servers [NAME...]` starts them, prints their URLs, and stops them on Ctrl-C.
"""

import contextlib
import itertools
import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path

START_SECONDS = 180
JARS = ("activemq-client", "geronimo-jms_1.1_spec", "geronimo-j2ee-management-1.1-spec", "hawtbuf")
JMS_CLASSPATH = os.pathsep.join(f"/usr/share/java/{jar}.jar" for jar in (*JARS, "slf4j-api", "slf4j-nop"))

# Starting fast matters more here than running fast.
QUICK_JAVA = ("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC")

ACTIVEMQ_XML = """\
<beans xmlns="http://www.springframework.org/schema/beans"
       xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
       xsi:schemaLocation="http://www.springframework.org/schema/beans
         http://www.springframework.org/schema/beans/spring-beans-2.0.xsd
         http://activemq.apache.org/schema/core http://activemq.apache.org/schema/core/activemq-core.xsd">
  <broker xmlns="http://activemq.apache.org/schema/core" brokerName="ebt" useJmx="false"
          dataDirectory="data" advisorySupport="false">
    <transportConnectors>
      <transportConnector name="openwire" uri="tcp://127.0.0.1:{jms_port}"/>
      <transportConnector name="stomp" uri="stomp://127.0.0.1:{port}?transport.tcpNoDelay=true"/>
    </transportConnectors>
  </broker>
</beans>
"""


def free_port():
    """Below the range that outgoing connections draw from, so that it stays free during a restart."""
    while True:
        port = 10000 + int.from_bytes(os.urandom(2)) % 20000
        with socket.socket() as probe, contextlib.suppress(OSError):
            probe.bind(("127.0.0.1", port))
            return port


class Server:
    """`stop` and `kill` keep the data and the ports, so `start` carries on. Leaving `with` removes them."""

    program: Path
    package: str
    stop_signal = signal.SIGTERM

    def __init__(self):
        self.folder = Path(tempfile.mkdtemp(prefix=f"ebtsim-{self.package}-"))
        self.port = free_port()
        self.process = None

    def __enter__(self):
        try:
            self.prepare()
            self.start()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        self.kill()
        shutil.rmtree(self.folder, ignore_errors=True)

    @property
    def url(self):
        return f"stomp://127.0.0.1:{self.port}"

    def start(self):
        if self.process:
            return
        self.process = self.launch()
        deadline = time.monotonic() + START_SECONDS
        while not self.answers():
            if self.process.poll() is not None or time.monotonic() > deadline:
                output = (self.folder / "output").read_text(encoding="utf-8", errors="replace")
                raise RuntimeError(f"{self.package} did not start:\n{output[-3000:]}")
            time.sleep(0.05)

    def stop(self):
        if self.process:
            os.kill(self.main_pid(), self.stop_signal)
            self.process.wait(START_SECONDS)
            self.process = None

    def kill(self):
        if self.process:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(self.process.pid, signal.SIGKILL)
            self.process.wait()
            self.process = None

    def restart(self):
        self.stop()
        self.start()

    def main_pid(self):
        return self.process.pid

    def answers(self):
        with contextlib.suppress(OSError), socket.create_connection(("127.0.0.1", self.port), 5) as probe:
            probe.sendall(b"CONNECT\naccept-version:1.2\nhost:/\n\n\0")
            return probe.recv(100).startswith(b"CONNECTED")
        return False

    def spawn(self, *command, **options):
        with (self.folder / "output").open("ab") as output:
            streams = {"stdin": subprocess.DEVNULL, "stdout": output, "stderr": output}
            return subprocess.Popen(command, cwd=self.folder, start_new_session=True, **streams, **options)

    def write(self, name, text):
        (self.folder / name).write_text(text, encoding="utf-8")


class ActiveMQ(Server):
    program = Path("/usr/share/activemq/bin/activemq.jar")
    package = "activemq"
    java_options = ()

    def __init__(self):
        super().__init__()
        self.jms_port = free_port()
        self.jms_url = f"tcp://127.0.0.1:{self.jms_port}"

    def prepare(self):
        self.write("activemq.xml", ACTIVEMQ_XML.format(port=self.port, jms_port=self.jms_port))

    def launch(self):
        folders = (f"-Dactivemq.home={self.program.parents[1]}", f"-Dactivemq.base={self.folder}")
        java = ("java", "-Xmx512m", *QUICK_JAVA, *folders, *self.java_options)
        return self.spawn(*java, "-jar", self.program, "start", f"xbean:file:{self.folder}/activemq.xml")


class RabbitMQ(Server):
    program = Path("/usr/lib/rabbitmq/bin/rabbitmq-server")
    package = "rabbitmq-server"
    epmd = None

    def prepare(self):
        self.epmd_port, self.cluster_port = free_port(), free_port()
        self.write("plugins", "[rabbitmq_stomp].\n")
        self.write(
            "rabbitmq.conf",
            f"listeners.tcp = none\nstomp.listeners.tcp.1 = 127.0.0.1:{self.port}\n"
            "stomp.default_user = guest\nstomp.default_pass = guest\n",
        )
        self.epmd = self.spawn("epmd", "-address", "127.0.0.1", "-port", str(self.epmd_port))

    def launch(self):
        settings = {
            "HOME": self.folder,
            "ERL_EPMD_ADDRESS": "127.0.0.1",
            "ERL_EPMD_PORT": self.epmd_port,
            "RABBITMQ_DIST_PORT": self.cluster_port,
            "RABBITMQ_NODENAME": "ebt@localhost",
            "RABBITMQ_CONFIG_FILE": self.folder / "rabbitmq.conf",
            "RABBITMQ_ENABLED_PLUGINS_FILE": self.folder / "plugins",
            "RABBITMQ_MNESIA_BASE": self.folder / "data",
            "RABBITMQ_LOG_BASE": self.folder / "log",
            "RABBITMQ_PID_FILE": self.folder / "pid",
            # The +sbwt flags stop idle schedulers from spinning.
            "RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS": "+sbwt none +sbwtdcpu none +sbwtdio none "
            "-start_epmd false -kernel inet_dist_use_interface {127,0,0,1}",
        }
        return self.spawn(self.program, env=os.environ | {name: str(each) for name, each in settings.items()})

    def main_pid(self):
        return int((self.folder / "pid").read_text(encoding="ascii"))

    def __exit__(self, *_):
        super().__exit__()
        if self.epmd:
            self.epmd.terminate()
            self.epmd.wait()


class PostgreSQL(Server):
    program = max(Path("/usr/lib/postgresql").glob("*/bin/postgres"), default=Path("/usr/bin/postgres"))
    package = "postgresql"
    stop_signal = signal.SIGINT
    numbers = itertools.count(1)

    @property
    def url(self):
        return f"postgresql://ebt@127.0.0.1:{self.port}/postgres"

    def new_database(self):
        """The URL of an empty database."""
        name = f"test_{next(self.numbers)}"
        subprocess.run(
            [self.program.with_name("psql"), self.url, "-qc", f"create database {name}"], check=True
        )
        return self.url.removesuffix("postgres") + name

    def prepare(self):
        # PostgreSQL refuses to run as root.
        self.owner = {"user": "postgres", "group": "postgres"} if os.geteuid() == 0 else {}
        if self.owner:
            shutil.chown(self.folder, **self.owner)
        options = ("-D", "data", "-A", "trust", "-U", "ebt", "-E", "UTF8", "--locale=C", "--no-sync")
        self.spawn(self.program.with_name("initdb"), *options, **self.owner).wait()

    def launch(self):
        options = ("-D", "data", "-h", "127.0.0.1", "-p", str(self.port), "-k", "")
        return self.spawn(self.program, *options, **self.owner)

    def answers(self):
        return (
            subprocess.run([self.program.with_name("pg_isready"), "-qd", self.url], check=False).returncode
            == 0
        )

    def kill(self):
        """Each backend has a process group of its own. SIGQUIT ends them all at once, as a crash would."""
        if self.process:
            self.process.send_signal(signal.SIGQUIT)
            self.process.wait(START_SECONDS)
            self.process = None


SERVERS = {"activemq": ActiveMQ, "rabbitmq": RabbitMQ, "postgres": PostgreSQL}


def main(names):
    for name in names:
        if name not in SERVERS:
            sys.exit(f"There is no server {name}. Choose from {', '.join(SERVERS)}.")
        if not SERVERS[name].program.exists():
            sys.exit(f"{name} is not installed: apt-get install {SERVERS[name].package}")
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with contextlib.suppress(KeyboardInterrupt), contextlib.ExitStack() as running:
        for name in names:
            server = running.enter_context(SERVERS[name]())
            option = "--db" if name == "postgres" else "--broker"
            jms = f"   JMS: {server.jms_url}" if name == "activemq" else ""
            print(f"{name:9} {option} {server.url}{jms}", flush=True)
        print("ready: Ctrl-C stops them and removes their data", flush=True)
        signal.pause()


if __name__ == "__main__":
    main(sys.argv[1:] or list(SERVERS))
