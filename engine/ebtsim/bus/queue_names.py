"""Makes the names of a market's queues, and reads the market and the sender back from a name."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from ebtsim.files import InputError, Problem, nearest
from ebtsim.files.problems import quoted

PLACEHOLDERS = ("{market}", "{participant}")

DECLARED_PREFIX = "/amq/queue/"
"""With this prefix, RabbitMQ uses a queue as it stands. With `/queue/`, it declares the queue itself."""

# Brokers give dots, commas, slashes, `*` and `>` meanings of their own inside a name.
PART = r"[A-Za-z0-9_-]{1,64}"


@dataclass(frozen=True)
class Naming:
    """The options `--in-queue`, `--out-queue`, `--as` and `--plain-headers`.

    A queue may be given as JMS names it, without the leading `/queue/`.
    """

    in_queue: str = "/queue/ebt.{market}.in.{participant}"
    out_queue: str = "/queue/ebt.{market}.out.{participant}"
    sender: str | None = None
    plain_headers: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "in_queue", _template("--in-queue", self.in_queue))
        object.__setattr__(self, "out_queue", _template("--out-queue", self.out_queue))
        in_queue, out_queue = self.in_queue.removeprefix("/amq"), self.out_queue.removeprefix("/amq")
        an_inbound = self.inbound("main", "0").removeprefix("/amq")
        an_outbound = self.outbound("main", self.sender or "0").removeprefix("/amq")
        if _read(in_queue, an_outbound) is not None or _read(out_queue, an_inbound) is not None:
            raise InputError(
                Problem(
                    f"--in-queue {self.in_queue} and --out-queue {self.out_queue} can name the same queue, "
                    "so the MSSL would read its own messages."
                )
            )

    def inbound(self, market: str, participant: str) -> str:
        return self.in_queue.format(market=market, participant=participant)

    def outbound(self, market: str, participant: str) -> str:
        """Returns a participant's queue. A name without `{participant}` is for `--as`, or else for everyone."""
        template = self.out_queue
        if "{participant}" not in template and self.sender not in (None, participant):
            template = self._others_queue
        return template.format(market=market, participant=_as_part(participant))

    @property
    def _others_queue(self) -> str:
        """The queue of each party but the one given with `--as`. A site has declared only that one's."""
        return self.out_queue.replace(DECLARED_PREFIX, "/queue/") + ".{participant}"

    def clock(self, market: str) -> str:
        return f"/topic/ebt.{market}.clock"

    def read_inbound(self, destination: str) -> Mapping[str, str] | None:
        """Returns the `market` and `participant` in an inbound queue's name, or None for any other name."""
        return _read(self.in_queue, destination)

    def read_outbound(self, destination: str) -> Mapping[str, str] | None:
        """Returns the same for an outbound queue or a clock topic."""
        templates = [self.out_queue, self.clock("{market}")]
        if "{participant}" not in self.out_queue:
            templates.append(self._others_queue)
        matches = (_read(template, destination) for template in templates)
        return next((match for match in matches if match is not None), None)

    def sender_of(self, destination: str, headers: Mapping[str, str]) -> str:
        named = (self.read_inbound(destination) or {}).get("participant")
        return named or self.sender or headers.get("ebt_sender", "")

    def check_market(self, market: str, attached: Mapping[str, object]) -> None:
        """Refuses a market whose queues could not be told from another's."""
        check_market_name(market)
        if market in attached:
            raise InputError(Problem(f'The market "{market}" is already on the bus.'))
        if attached and not ("{market}" in self.in_queue and "{market}" in self.out_queue):
            raise InputError(
                Problem(
                    f'The market "{market}" would share its queues with "{next(iter(attached))}". '
                    "Put {market} in both --in-queue and --out-queue."
                )
            )


def check_market_name(name: str) -> None:
    if not re.fullmatch(PART, name):
        message = f'{quoted(name)} cannot name a market: use up to 64 letters, digits, "-" and "_".'
        raise InputError(Problem(message))


def _as_part(participant: str) -> str:
    """Returns an id that is safe in a queue's name. A header can name any sender, even with dots or wildcards."""
    return participant if re.fullmatch(PART, participant) else "unknown"


def _template(option: str, given: str) -> str:
    """Checks the value of --in-queue or --out-queue, and returns it as a STOMP destination."""
    template = given if given.startswith("/") else f"/queue/{given}"
    for placeholder in re.findall(r"\{[^{}]*\}", template):
        if placeholder not in PLACEHOLDERS:
            hint = nearest(placeholder, PLACEHOLDERS)
            raise InputError(Problem(f"In {option} {given}, {placeholder} is not a placeholder.{hint}"))
        if template.count(placeholder) > 1:
            raise InputError(Problem(f"In {option} {given}, {placeholder} may appear only once."))
    if not re.fullmatch(r"(/amq)?/queue/[A-Za-z0-9_.-]+", re.sub(r"\{\w+\}", "x", template)):
        raise InputError(
            Problem(
                f'{option} {given} is not the name of a queue. Use letters, digits, ".", "-", "_", {{market}} and '
                "{participant}, as in ebt.{market}.in.{participant}."
            )
        )
    if re.search(r"\}[^.]*\{", template):
        raise InputError(Problem(f"In {option} {given}, put a dot somewhere between the two placeholders."))
    return template


@cache
def _pattern(template: str) -> re.Pattern[str]:
    return re.compile(re.sub(r"\\\{(\w+)\\\}", rf"(?P<\1>{PART})", re.escape(template)))


def _read(template: str, destination: str) -> Mapping[str, str] | None:
    match = _pattern(template).fullmatch(destination)
    return match.groupdict() if match else None
