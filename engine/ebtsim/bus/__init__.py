"""Carries messages between participants and markets, and knows nothing of what they mean.

`link` is the one interface that a host sees. `endpoint.Endpoint` implements it as a STOMP server of its own,
and `broker.Broker` as a client of ActiveMQ or RabbitMQ. `client.Client` is a participant's side of either.
Those three are imported by their own names, so that no command pays for one that it does not use.
"""

from ebtsim.bus.address import Address
from ebtsim.bus.interface import (
    Bus,
    BusError,
    Delivery,
    Link,
    Mssl,
    Outgoing,
    Peer,
    QueueStatus,
    Status,
    Stray,
)
from ebtsim.bus.queue_names import Naming

__all__ = [
    "Address",
    "Bus",
    "BusError",
    "Delivery",
    "Link",
    "Mssl",
    "Naming",
    "Outgoing",
    "Peer",
    "QueueStatus",
    "Status",
    "Stray",
]
