"""A real `ebtsim serve` process, on free loopback ports."""

import json
import os
import subprocess
import sys
import threading
import urllib.error
import urllib.request
from functools import cache

from ebtsim.bus import Address
from ebtsim.market import Receive
from ebtsim.marketfile import load_definition, market_document
from tests.support.market import ALPHA, BETA, body
from tests.support.waiting import PATIENCE_SECONDS

TRANSFER_ID = f"{BETA}:000001"
TRANSFER = Receive(BETA, "Consumer Transfer", body())
"""Beta asks for Alpha's bakery on Fri 21 March 2025."""


@cache
def standard():
    return load_definition(*market_document("standard"))


def acknowledgement(sender=ALPHA, about=TRANSFER_ID):
    type = "Transaction Acknowledgement"
    return Receive(sender, type, body(type, TransactionId=about))


def call(url, method="GET", data=None, headers=(), context=None):
    """The status and the JSON. Bytes are sent as they are."""
    headers = dict(headers)
    if data is not None and not isinstance(data, bytes):
        data, headers["Content-Type"] = json.dumps(data).encode(), "application/json"
    direct = urllib.request.build_opener(
        urllib.request.ProxyHandler({}), urllib.request.HTTPSHandler(context=context)
    )
    try:
        response = direct.open(
            urllib.request.Request(url, data, headers, method=method), None, PATIENCE_SECONDS
        )
    except urllib.error.HTTPError as refusal:
        response = refusal
    with response:
        return response.status, json.loads(response.read() or "null")


class Serve:
    """Leaving `with` stops it. Later arguments prevail, so a test may fix the ports."""

    def __init__(self, *arguments, env=(), wait=True):
        ports = ("--stomp-port", "0", "--http-port", "0")
        self.process = subprocess.Popen(
            [sys.executable, "-m", "ebtsim", "serve", *ports, *map(str, arguments)],
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            env={name: text for name, text in os.environ.items() if not name.startswith("EBTSIM_")}
            | dict(env),
        )
        self._log = []
        self._reader = threading.Thread(
            target=lambda: [self._log.append(line) for line in self.process.stderr]
        )
        self._reader.start()
        if wait:
            self.wait_until_ready()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.kill()

    @property
    def log(self):
        return "".join(self._log)

    def wait_until_ready(self):
        for line in self.process.stdout:
            if line.startswith("ready"):
                self.ready = line
                self.stomp, self.url = Address.parse(line.split()[1]), line.split()[2]
                return
        raise AssertionError(f"serve ended with {self.wait()} before it was ready:\n{self.log}")

    def api(self, method, path, data=None, headers=()):
        """`path` follows /api/markets/."""
        return call(f"{self.url}/api/markets/{path}", method, data, headers)

    def stop(self):
        self.process.terminate()
        return self.wait()

    def kill(self):
        self.process.kill()
        self.wait()

    def wait(self):
        status = self.process.wait(PATIENCE_SECONDS)
        self._reader.join()
        self.process.stdout.close()
        self.process.stderr.close()
        return status
