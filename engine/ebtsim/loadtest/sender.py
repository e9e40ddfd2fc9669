"""Sends planned requests over STOMP at a set rate, and times and checks the verdict of each."""

import time
from collections import deque
from collections.abc import Sequence

from ebtsim.bus.client import Client, Received
from ebtsim.loadtest.request_mix import Planned, Verdict
from ebtsim.loadtest.stats import Tally, Watch
from ebtsim.loadtest.targets import Target
from ebtsim.rulebook.message_types import VERDICT
from ebtsim.wire import Codec

MOST_IN_FLIGHT = 200


class Sender:
    """A request's latency counts from when it was due, so a stall also shows in those that it held back."""

    def __init__(self, codec: Codec, target: Target, timeout_seconds: float) -> None:
        self._codec, self._target, self._timeout_seconds = codec, target, timeout_seconds
        self._awaited: dict[str, deque[tuple[Planned, float]]] = {}

    def send_all(self, requests: Sequence[Planned], rate: float, watch: Watch) -> Tally:
        """Sends the requests and awaits their verdicts. With a rate of 0, each is due once there is room for it."""
        tally, sent = Tally("requests", len(requests)), 0
        with Client(self._target.address, self._timeout_seconds) as client:
            client.subscribe(*self._target.outbound.values())
            start = waiting_since = time.perf_counter()
            while tally.unanswered:
                now, in_flight = time.perf_counter(), sent - len(tally.latencies)
                until = waiting_since + self._timeout_seconds
                if in_flight and now > until:
                    break
                if sent < len(requests) and in_flight < MOST_IN_FLIGHT:
                    due = start + sent / rate if rate else now
                    until = min(due, until) if in_flight else due
                    if due <= now:
                        self._send(client, requests[sent], due)
                        sent += 1
                        waiting_since = waiting_since if in_flight else now
                message = client.receive(until - now)
                if message and message.type == VERDICT and self._judge(message, tally):
                    waiting_since = time.perf_counter()
                    tally.seconds = waiting_since - start
                    watch(tally)
        return tally

    def _send(self, client: Client, request: Planned, due: float) -> None:
        self._awaited.setdefault(request.transaction_id, deque()).append((request, due))
        client.send(self._target.inbound[request.sender], request.type, request.body, wait=False)

    def _judge(self, message: Received, tally: Tally) -> bool:
        """Times and checks a Validation Acknowledgement. Returns whether it answers a request."""
        arrived = time.perf_counter()
        parsed = self._codec.parse(VERDICT, message.body)
        awaited = self._awaited.get(parsed.transaction_id)
        if parsed.fault or not awaited:
            tally.add_wrong(f'A {VERDICT} under the id "{parsed.transaction_id}" answers no request.')
            return False
        request, due = awaited.popleft()
        tally.latencies.append(arrived - due)
        errors = parsed.fields["ValidationErrors"]
        verdict = Verdict(*list(errors[0].values())[:2]) if errors else Verdict()
        if verdict != request.verdict or (parsed.fields["Result"].lower() == "pass") == bool(errors):
            tally.add_wrong(
                f"{request.transaction_id}, a {request.type} with {request.purpose}, should get "
                f"{request.verdict}, and got {verdict}. {message.headers.get('ebt_explanation', '')}".strip()
            )
        return True
