"""Private ActiveMQ, RabbitMQ and PostgreSQL servers for the tests, on free loopback ports.

`python -m tests.support.servers [NAME...]` starts them, prints their URLs, and stops them on Ctrl-C.
"""

import contextlib
import itertools
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

from ebtsim.bus.activemq import DEBIAN_HOME, QUICK_JAVA, PrivateActiveMQ
from ebtsim.bus.private_server import PrivateServer, free_port
from tests.support.parts import need

__all__ = ["JMS_CLASSPATH", "QUICK_JAVA", "ActiveMQ", "PostgreSQL", "RabbitMQ", "RabbitMQ4", "free_port"]

JARS = ("activemq-client", "geronimo-jms_1.1_spec", "geronimo-j2ee-management-1.1-spec", "hawtbuf")
JMS_CLASSPATH = os.pathsep.join(f"/usr/share/java/{jar}.jar" for jar in (*JARS, "slf4j-api", "slf4j-nop"))
RABBITMQ4_FOLDER = Path.home() / ".cache" / "ebtsim" / "rabbitmq4"


class Server(PrivateServer):
    """Adds the clean stops, restarts and crashes that tests put a server through."""

    program: Path
    install: str
    stop_signal = signal.SIGTERM

    def stop(self):
        if self.process:
            os.kill(self.main_pid(), self.stop_signal)
        self.await_exit()

    def kill(self):
        if self.process:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(self.process.pid, signal.SIGKILL)
        self.await_exit()

    def restart(self):
        self.stop()
        self.start()

    def main_pid(self):
        return self.process.pid


class ActiveMQ(Server, PrivateActiveMQ):
    program = DEBIAN_HOME / "bin" / "activemq.jar"
    install = "apt-get install activemq"


class RabbitMQ(Server):
    program = Path("/usr/lib/rabbitmq/bin/rabbitmq-server")
    name = "RabbitMQ"
    install = "apt-get install rabbitmq-server"
    search_path = os.environ["PATH"]
    epmd = None

    def prepare(self):
        self.epmd_port, self.cluster_port = free_port(), free_port()
        self.write("plugins", "[rabbitmq_stomp].\n")
        self.write(
            "rabbitmq.conf",
            f"listeners.tcp = none\nstomp.listeners.tcp.1 = 127.0.0.1:{self.port}\n"
            "stomp.default_user = guest\nstomp.default_pass = guest\n",
        )
        epmd = shutil.which("epmd", path=self.search_path)
        self.epmd = self.spawn(epmd, "-address", "127.0.0.1", "-port", str(self.epmd_port))

    def launch(self):
        settings = {
            "HOME": self.folder,
            "PATH": self.search_path,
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


class RabbitMQ4(RabbitMQ):
    program = RABBITMQ4_FOLDER / "lib" / "rabbitmq" / "sbin" / "rabbitmq-server"
    install = f"micromamba create -y -p {RABBITMQ4_FOLDER} -c conda-forge rabbitmq-server=4"
    search_path = f"{RABBITMQ4_FOLDER / 'bin'}{os.pathsep}{os.environ['PATH']}"


class PostgreSQL(Server):
    program = max(Path("/usr/lib/postgresql").glob("*/bin/postgres"), default=Path("/usr/bin/postgres"))
    name = "PostgreSQL"
    install = "apt-get install postgresql"
    stop_signal = signal.SIGINT
    numbers = itertools.count(1)

    @property
    def url(self):
        return f"postgresql://ebt@127.0.0.1:{self.port}/postgres"

    def new_database(self):
        """Makes an empty database, and returns its URL."""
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
        """Ends every backend at once with SIGQUIT, as a crash would. Each has a process group of its own."""
        if self.process:
            self.process.send_signal(signal.SIGQUIT)
        self.await_exit()


SERVERS = {"activemq": ActiveMQ, "rabbitmq": RabbitMQ, "rabbitmq4": RabbitMQ4, "postgres": PostgreSQL}


def running(kind):
    """Starts a server for a fixture, or skips the test if it is not installed."""
    need(kind.program.exists(), f"this test needs {kind.name}: {kind.install}")
    with kind() as server:
        yield server


def main(names):
    for name in names:
        if name not in SERVERS:
            sys.exit(f"There is no server {name}. Choose from {', '.join(SERVERS)}.")
        if not SERVERS[name].program.exists():
            sys.exit(f"{name} is not installed: {SERVERS[name].install}")
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with contextlib.suppress(KeyboardInterrupt), contextlib.ExitStack() as stack:
        for name in names:
            server = stack.enter_context(SERVERS[name]())
            option = "--db" if name == "postgres" else "--broker"
            jms = f"   JMS: {server.jms_url}" if name == "activemq" else ""
            print(f"{name:9} {option} {server.url}{jms}", flush=True)
        print("ready: Ctrl-C stops them and removes their data", flush=True)
        signal.pause()


if __name__ == "__main__":
    main(sys.argv[1:] or ["activemq", "rabbitmq", "postgres"])
