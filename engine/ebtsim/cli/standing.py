"""The options of the commands that stand a market on the bus, `serve` and `certify`, and their logs."""

import json
import logging
from datetime import datetime
from typing import Annotated

import typer

from ebtsim.files import SINGAPORE

MarketFile = Annotated[
    str, typer.Option("--market", metavar="FILE", help="A market file, or a shipped market's name.")
]
Broker = Annotated[
    str,
    typer.Option(
        "--broker",
        metavar="URL",
        envvar="EBTSIM_BROKER",
        help="stomp[+ssl]://[user:password@]host:port of ActiveMQ or RabbitMQ, or `embedded`.",
    ),
]
StompPort = Annotated[
    int, typer.Option(min=0, max=65535, metavar="N", help="The embedded endpoint's port. 0 takes a free one.")
]
HttpPort = Annotated[
    int,
    typer.Option(min=0, max=65535, metavar="N", help="The port of the API and console. 0 takes a free one."),
]
Db = Annotated[
    str | None,
    typer.Option(
        "--db",
        metavar="URL",
        envvar="EBTSIM_DB",
        help="Keep markets in this SQLite file, or at postgresql://user@host/database. Default: in memory.",
    ),
]
InQueue = Annotated[str, typer.Option(metavar="NAME", help="Where participants send.")]
OutQueue = Annotated[str, typer.Option(metavar="NAME", help="Where the MSSL sends.")]
PlainHeaders = Annotated[
    bool, typer.Option("--plain-headers", help="Leave out ebt_time, ebt_explanation and ebt_message_id.")
]


class _JsonLines(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, SINGAPORE).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "message": record.getMessage(),
        }
        if market := getattr(record, "market", None):
            line["market"] = market
        if record.exc_info:
            line["traceback"] = self.formatException(record.exc_info)
        return json.dumps(line)


def log_to_standard_error(as_json: bool) -> None:
    """Only ebtsim's own loggers go below warnings. stomp.py's would show frames, with their passcodes."""
    stream = logging.StreamHandler()
    plain = logging.Formatter("%(asctime)s %(levelname)s %(message)s", "%Y-%m-%dT%H:%M:%S%z")
    stream.setFormatter(_JsonLines() if as_json else plain)
    logging.basicConfig(handlers=[stream], level=logging.WARNING)
    logging.getLogger("ebtsim").setLevel(logging.INFO)
