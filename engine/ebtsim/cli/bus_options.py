"""The options of the commands that stand a market on the bus: `serve`, `certify` and `load`."""

from typing import Annotated

import typer

from ebtsim.cli.options import option

Name = Annotated[str, option("NAME", "The market's name in queues and routes.", "--name")]
Broker = Annotated[
    str,
    option(
        "URL|embedded",
        "ActiveMQ or RabbitMQ, as stomp[+ssl]://[user:password@]host:port.",
        envvar="EBTSIM_BROKER",
    ),
]
StompPort = Annotated[int, option("N", "The embedded endpoint's port. 0 takes a free one.", min=0, max=65535)]
Db = Annotated[
    str | None,
    option(
        "URL",
        "Keep markets in this SQLite file, or at postgresql://user@host/database. Default: in memory.",
        envvar="EBTSIM_DB",
    ),
]
InQueue = Annotated[str, option("NAME", "Where participants send.")]
OutQueue = Annotated[str, option("NAME", "Where the MSSL sends.")]
PlainHeaders = Annotated[
    bool, typer.Option("--plain-headers", help="Leave out ebt_time, ebt_explanation and ebt_message_id.")
]
