"""Carries messages between participants and markets, without knowing what they mean.

A host sees only the protocols in `interface`. `embedded.server.Endpoint` implements them as a STOMP server,
and `broker.Broker` as a client of ActiveMQ Classic or RabbitMQ. `client.Client` is a participant's side of
either. Import those three from their own modules, so that a command loads only the one that it uses.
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
