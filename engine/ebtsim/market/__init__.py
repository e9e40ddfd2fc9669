"""The MSSL itself: the part of ebtsim that decides.

A market is a pure function of its `Definition` and an ordered list of inputs. An input is a message from a
participant, an act (something done off the bus), or a move of the clock. No code in this package reads a
clock, a socket or a database.

`Core.apply` takes one input and returns a `Step`, which holds the messages to send and the records that
changed. A request goes through three phases, and only the last one changes anything:

1. `inbound` (or `acts`) builds a `Request`, and `validation` runs the rules of rules/validations.yaml on it.
   Each rule's function is in `checks/`.
2. `conflicts` compares the request with those that are pending for the same consumer.
3. `lifecycle` starts the request's state machine. Its conditions and actions are in `lifecycle_actions`, and
   what it finally changes is in `effects`.

Everything that lasts is a plain record in one of the tables of `State`. Timers are worked out from those
records, so a market that is restored from them carries on as if it had never stopped.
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
