"""Two participants that keep sending and reading, whatever happens to the servers, and then compare notes."""

import contextlib
import itertools
import threading
import time
from collections import Counter, defaultdict

from ebtsim.bus import BusError, Naming
from ebtsim.bus.client import Client
from ebtsim.marketfile import load_definition, market_document
from tests.support.market import ALPHA, BETA, EBS, MSSL, body
from tests.support.waiting import until

MARKET = {
    "clock": "2025-03-03 10:00",
    "participants": [
        {"id": MSSL, "type": "MSSL"},
        {"id": EBS, "type": "EBS"},
        {"id": ALPHA, "type": "MPR"},
        {"id": BETA, "type": "NMPR"},
    ],
    "population": {"size": 200_000, "suppliers": {ALPHA: 1}, "ami_homes": 1},
}
PAUSE_SECONDS = 0.004


class Traffic:
    def __init__(self, address, market):
        self.address, self.market = address, market
        self.accepted = set()
        """The ids whose SEND got its receipt. One that did not is never sent again."""
        self.arrived = defaultdict(list)
        self._sending, self._reading = threading.Event(), threading.Event()
        self._requests = zip(
            itertools.count(1), load_definition(*market_document(MARKET)).population, strict=False
        )
        self._threads = []
        for work, going in ((self._send, self._sending), (self._read, self._reading)):
            going.set()
            self._threads.append(
                threading.Thread(target=self._keep_connected, args=(work, going), daemon=True)
            )
            self._threads[-1].start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._sending.clear()
        self._reading.clear()
        for thread in self._threads:
            thread.join()

    def flows(self):
        """Returns once some more replies have come."""
        enough = len(self.arrived) + 20
        until(lambda: len(self.arrived) >= enough, "replies flow")

    def audit(self, serve):
        """Stops sending, waits for the market to come to rest, and gives the figures."""
        self._sending.clear()
        self._threads[0].join()
        journal = []

        def all_handled():
            page = {"next": len(journal)}
            while page.get("next") is not None:
                _, page = serve.api("GET", f"{self.market}/messages?limit=1000&after={len(journal)}")
                journal.extend(page.get("messages", ()))
            return self.accepted <= {entry["transaction_id"] for entry in journal}

        while not all_handled():  # On a busy machine the backlog is long, so only a standstill is a failure.
            what = f"more than {len(journal)} entries, as {len(self.accepted)} requests were accepted"
            until(lambda known=len(journal): all_handled() or len(journal) > known, what)  # noqa: B008
        # A move waits for whatever the broker still holds, such as an input that comes again.
        until(lambda: serve.api("POST", f"{self.market}/clock", {"by": "1s"})[0] == 200, "the bus settles")
        all_handled()
        sent = {entry["message_id"]: entry["body"] for entry in journal if entry["kind"] == "out"}
        until(lambda: sent.keys() <= self.arrived.keys(), "every reply arrives")

        handled = Counter(entry["transaction_id"] for entry in journal if entry["kind"] == "in")
        assert [id for id, times in handled.items() if times > 1] == []
        assert [entry for entry in journal if entry["reasons"] or entry["kind"] == "fault"] == []
        assert [entry["number"] for entry in journal] == list(range(1, len(journal) + 1))
        assert len(sent) == 2 * len(handled)  # a Validation Acknowledgement and a Change Pending
        assert {id: set(bodies) for id, bodies in self.arrived.items()} == {id: {sent[id]} for id in sent}
        repeats = sum(len(bodies) - 1 for bodies in self.arrived.values())
        return f"{len(self.accepted)} accepted, {len(handled)} handled once, {len(sent)} replies, {repeats} repeated"

    def _keep_connected(self, work, going):
        while going.is_set():
            with contextlib.suppress(BusError), Client(self.address) as client:
                work(client, going)
            time.sleep(0.05)

    def _send(self, client, going):
        while going.is_set():
            serial, consumer = next(self._requests)
            id = f"{BETA}:{serial:06}"
            request = body(TransactionId=id, AccountNumber=consumer.account, Postcode=consumer.postcode)
            client.send(Naming().inbound(self.market, BETA), "Consumer Transfer", request)
            self.accepted.add(id)
            time.sleep(PAUSE_SECONDS)

    def _read(self, client, going):
        client.subscribe(*(Naming().outbound(self.market, party) for party in (ALPHA, BETA)))
        while going.is_set():
            if message := client.receive(0.1):
                self.arrived[message.headers["ebt_message_id"]].append(message.body)
