"""Runs an installed server as a child process, on loopback ports and in a temporary folder."""

import contextlib
import secrets
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from abc import ABC, abstractmethod
from pathlib import Path
from typing import Any, Self

from ebtsim.bus.address import Address, socket_fault
from ebtsim.bus.interface import BusError

LOOPBACK = "127.0.0.1"
START_SECONDS = 180

# It waits for its standard input to close, which happens however this process ends.
_CLEAN_UP_AFTER_US = """
import os, shutil, signal, sys, time
sys.stdin.read()
try:
    os.kill(int(sys.argv[1]), getattr(signal, "SIGKILL", signal.SIGTERM))
    time.sleep(0.5)
finally:
    shutil.rmtree(sys.argv[2], ignore_errors=True)
"""


def why_taken(port: int) -> str | None:
    """Returns why a loopback port cannot be listened on, or None if it is free."""
    try:
        socket.create_server((LOOPBACK, port)).close()
    except OSError as error:
        return socket_fault(error)
    return None


def free_port() -> int:
    """Returns a free port below those of outgoing connections, so that it stays free during a restart."""
    while why_taken(port := 10000 + secrets.randbelow(20000)):
        pass
    return port


class PrivateServer(ABC):
    """A server that starts on entering `with`, and is stopped and has its data removed on leaving it.

    `kill` keeps the data and the ports, so that `start` carries on from there.
    """

    name: str

    def __init__(self, port: int = 0) -> None:
        self.port = port or free_port()
        self.process: subprocess.Popen[bytes] | None = None
        self._watchdog: subprocess.Popen[bytes] | None = None

    def __enter__(self) -> Self:
        self.folder = Path(tempfile.mkdtemp(prefix=f"ebtsim-{self.name.lower()}-"))
        try:
            self.prepare()
            self.start()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self.kill()
        shutil.rmtree(self.folder, ignore_errors=True)

    @abstractmethod
    def prepare(self) -> None:
        """Writes the server's settings into its folder."""

    @abstractmethod
    def launch(self) -> "subprocess.Popen[bytes]":
        """Starts the server's process."""

    @property
    def url(self) -> str:
        return str(Address(LOOPBACK, self.port))

    def start(self) -> None:
        """Returns once the server answers."""
        if self.process:
            return
        self.process = self.launch()
        watchdog = (sys.executable, "-ISc", _CLEAN_UP_AFTER_US, str(self.process.pid), self.folder)
        self._watchdog = self.spawn(*watchdog, stdin=subprocess.PIPE)
        deadline = time.monotonic() + START_SECONDS
        while not self.answers():
            if self.process.poll() is not None or time.monotonic() > deadline:
                output = (self.folder / "output").read_text(encoding="utf-8", errors="replace")
                raise BusError(f"{self.name} did not start. Its output ends:\n{output[-3000:].strip()}")
            time.sleep(0.05)

    def kill(self) -> None:
        if self.process:
            self.process.kill()
        self.await_exit()

    def await_exit(self) -> None:
        if self._watchdog:
            self._watchdog.kill()
            self._watchdog.communicate()
        if self.process:
            self.process.wait(START_SECONDS)
        self.process = self._watchdog = None

    def answers(self) -> bool:
        with contextlib.suppress(OSError), socket.create_connection((LOOPBACK, self.port), 5) as probe:
            probe.sendall(b"CONNECT\naccept-version:1.2\nhost:/\n\n\0")
            return probe.recv(100).startswith(b"CONNECTED")
        return False

    def spawn(self, *command: str | Path, **options: Any) -> "subprocess.Popen[bytes]":
        """Starts a process in a session of its own, so that Ctrl-C lets ebtsim finish before it stops."""
        with (self.folder / "output").open("ab") as output:
            options = {"stdin": subprocess.DEVNULL, "stdout": output, "stderr": output, **options}
            return subprocess.Popen(command, cwd=self.folder, start_new_session=True, **options)

    def write(self, name: str, text: str) -> None:
        (self.folder / name).write_text(text, encoding="utf-8")
