"""Works out where a running clock should stand, from the machine's clock."""

import json
import time
from datetime import datetime, timedelta
from typing import NamedTuple, Self


class Anchor(NamedTuple):
    """An instant at which both clocks are known. It is stored, so a running clock runs on through a stop."""

    real_seconds: float
    market: datetime

    @classmethod
    def at(cls, market: datetime) -> Self:
        """Returns an anchor that ties this market time to the present."""
        return cls(time.time(), market)

    @classmethod
    def parse(cls, text: str) -> Self:
        real_seconds, market = json.loads(text)
        return cls(real_seconds, datetime.fromisoformat(market))

    def text(self) -> str:
        return json.dumps([self.real_seconds, self.market.isoformat()])

    def market_time(self, speed: float, end: datetime) -> datetime:
        """Returns the time that a clock of this speed has reached by now. It stops at `end`."""
        seconds = min((time.time() - self.real_seconds) * speed, (end - self.market).total_seconds())
        return self.market + timedelta(seconds=int(seconds))
