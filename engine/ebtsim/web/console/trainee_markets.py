"""A market for each trainee."""

import re
import socket
from collections.abc import Sequence

from ebtsim.host import Host, MarketRegistry
from ebtsim.host.conduct import Conduct
from ebtsim.market import Definition

_EVERY_ADDRESS = re.compile(r"(?<=://)(0\.0\.0\.0|\[::\])(?=:)")


def open_seats(
    markets: MarketRegistry, definition: Definition, conduct: Conduct, count: int, url: str
) -> list[str]:
    seats = [markets.open(f"seat-{number}", definition, conduct) for number in range(1, count + 1)]
    return seat_links(markets, seats, url)


def seat_links(markets: MarketRegistry, seats: Sequence[Host], url: str) -> list[str]:
    """Returns a line for each trainee's market, with the link that signs the trainee in."""
    url = _EVERY_ADDRESS.sub(socket.gethostname(), url)
    lines = []
    for number, host in enumerate(seats, 1):
        token = f"?token={markets.gate.token(host)}" if markets.gate else ""
        lines.append(f"seat {number:<{len(str(len(seats)))}} {url}/markets/{host.name}{token}")
    return lines
