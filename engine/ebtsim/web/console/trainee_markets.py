"""A market for each trainee."""

import re
import socket

from ebtsim.host import MarketRegistry
from ebtsim.host.conduct import Conduct
from ebtsim.market import Definition

_EVERY_ADDRESS = re.compile(r"(?<=://)(0\.0\.0\.0|\[::\])(?=:)")


def open_seats(
    markets: MarketRegistry, definition: Definition, conduct: Conduct, count: int, url: str
) -> list[str]:
    """A line for each seat, with its link. A stored seat carries on as it was, and keeps its link."""
    url = _EVERY_ADDRESS.sub(socket.gethostname(), url)
    lines = []
    for number in range(1, count + 1):
        host = markets.open(f"seat-{number}", definition, conduct)
        token = f"?token={markets.gate.token(host)}" if markets.gate else ""
        lines.append(f"seat {number:<{len(str(count))}} {url}/markets/{host.name}{token}")
    return lines
