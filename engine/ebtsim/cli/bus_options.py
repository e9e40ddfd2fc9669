"""The options of the commands that put a market on the bus: `serve`, `certify` and `load`."""

from typing import Annotated

import typer

from ebtsim.bus import Bus
from ebtsim.cli.options import option

Name = Annotated[str, option("NAME", "The market's name in queues and routes.", "--name")]
Broker = Annotated[
    str,
    option(
        "URL|activemq",
        "Your ActiveMQ Classic or RabbitMQ, as stomp[+ssl]://[user:password@]host:port. "
        "Or activemq[:JMS_PORT], which starts a private ActiveMQ for a JMS client.",
        envvar="EBTSIM_BROKER",
    ),
]
StompPort = Annotated[int, option("N", "The STOMP port to listen on. 0 takes a free one.", min=0, max=65535)]
Db = Annotated[
    str | None,
    option(
        "URL",
        "Keep markets in this SQLite file, or at postgresql://user@host/database. Default: in memory.",
        envvar="EBTSIM_DB",
    ),
]
InQueue = Annotated[str, option("NAME", "The queue that participants send to.")]
OutQueue = Annotated[str, option("NAME", "The queue that the MSSL sends to.")]
PlainHeaders = Annotated[
    bool, typer.Option("--plain-headers", help="Leave out ebt_time, ebt_explanation and ebt_message_id.")
]


def jms_line(bus: Bus) -> str:
    """Returns a line to add to `ready` that says where JMS clients connect, or "" if ebtsim started no broker."""
    return f"\nJMS clients connect to {bus.jms_url}" if bus.jms_url else ""
