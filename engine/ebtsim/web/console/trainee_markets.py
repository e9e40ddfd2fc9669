"""The links that sign trainees in to markets of their own."""

import re
import socket
from collections.abc import Sequence

from ebtsim.host import Host, MarketRegistry

_EVERY_ADDRESS = re.compile(r"(?<=://)(0\.0\.0\.0|\[::\])(?=:)")


def seat_links(markets: MarketRegistry, seats: Sequence[Host], url: str) -> list[str]:
    """Returns a line for each trainee's market, with the link that signs the trainee in."""
    url = _EVERY_ADDRESS.sub(socket.gethostname(), url)
    lines = []
    for number, host in enumerate(seats, 1):
        token = f"?token={markets.credentials.token(host)}" if markets.credentials else ""
        lines.append(f"seat {number:<{len(str(len(seats)))}} {url}/markets/{host.name}{token}")
    return lines
