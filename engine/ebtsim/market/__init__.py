"""The MSSL itself.

A market is a pure function of its `Definition` and an ordered list of inputs: a message, an act, a move
of the clock. Nothing here reads a clock, a socket, a file or a database.

`Core.apply` takes one input and returns a `Step`: the messages to send and the records that changed. A
request goes through three phases, and only the last changes anything:

1. `inbound` (or `acts`) makes a `Request`, and `validation` runs the rules that rules/ lists for its kind.
2. `conflicts` sets it against what is pending for the same consumer.
3. `lifecycle` starts its state machine, whose conditions and actions are in `actions`.

All that lasts is plain records in the tables of `State`. Timers are read off those records, so a market
that is restored from them carries on as if it had never stopped.
"""

from ebtsim.market.core import Core
from ebtsim.market.definition import Definition
from ebtsim.market.records import Awaited, Consumer, Facility, Participant, Transaction
from ebtsim.market.steps import (
    Act,
    Advance,
    Backlog,
    Input,
    Message,
    Note,
    Reason,
    Receive,
    Refused,
    Remind,
    SkipNumbers,
    Step,
)
from ebtsim.market.timers import Due

__all__ = [
    "Act",
    "Advance",
    "Awaited",
    "Backlog",
    "Consumer",
    "Core",
    "Definition",
    "Due",
    "Facility",
    "Input",
    "Message",
    "Note",
    "Participant",
    "Reason",
    "Receive",
    "Refused",
    "Remind",
    "SkipNumbers",
    "Step",
    "Transaction",
]
