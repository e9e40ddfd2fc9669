"""Sends the scripted parties' messages over STOMP, and checks that what arrives is what the journal says."""

import re

from ebtsim.bus import BusError
from ebtsim.bus.client import Client, Received
from ebtsim.bus.queue_names import PART
from ebtsim.host import Host
from ebtsim.journal import Entry
from ebtsim.market import Receive
from ebtsim.wire import as_text

TIMEOUT_SECONDS = 30


class Transport:
    def __init__(self, host: Host, client: Client) -> None:
        assert host.bus and host.link
        self._host, self._link, self._naming, self._client = host, host.link, host.bus.naming, client
        self._arrived: dict[str, list[Received]] = {}
        self._confirmed: set[str] = set()

    def carries(self, message: Receive) -> bool:
        """Whether the sender's id can be part of a queue's name. If not, the message is handed over directly."""
        return bool(re.fullmatch(PART, message.sender))

    def send(self, message: Receive, after: int) -> Entry:
        """Sends a message, and returns its journal entry once the MSSL has it."""
        self._link.listen(message.sender)
        self._client.send(self._naming.inbound(self._host.name, message.sender), message.type, message.body)
        while entries := self._host.entries_after(after, TIMEOUT_SECONDS):
            for entry in entries:
                if entry.kind == "in" and entry.party == message.sender:
                    if (entry.type, entry.body) != (message.type, as_text(message.body)):
                        raise BusError(f"A {message.type} from {message.sender} was changed on its way.")
                    return entry
            after = entries[-1].number
        raise BusError(
            f"A {message.type} from {message.sender} did not reach the MSSL in {TIMEOUT_SECONDS} s."
        )

    def confirm(self, sent: Entry) -> None:
        """Reads the recipient's next message from the bus, and raises a BusError unless it is this one."""
        destination = self._naming.outbound(self._host.name, sent.party)
        if destination not in self._arrived:
            self._arrived[destination] = []
            self._client.subscribe(destination)
        while True:
            came = self._next(destination, sent)
            if came.headers.get("ebt_message_id") not in self._confirmed:  # Otherwise it is a copy.
                break
        if (came.type, came.body) != (sent.type, sent.body):
            raise BusError(f"A {sent.type} to {sent.party} arrived as a different {came.type or 'message'}.")
        self._confirmed.add(sent.message_id)

    def close(self) -> None:
        self._client.unsubscribe(*self._arrived)

    def _next(self, destination: str, sent: Entry) -> Received:
        while not self._arrived[destination]:
            came = self._client.receive(TIMEOUT_SECONDS)
            if came is None:
                raise BusError(f"A {sent.type} to {sent.party} did not arrive in {TIMEOUT_SECONDS} s.")
            self._arrived[came.destination].append(came)
        return self._arrived[destination].pop(0)
