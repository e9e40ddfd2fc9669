"""Sets up a standing server's log, as plain lines or as JSON."""

import json
import logging
from datetime import datetime

from ebtsim.files import SINGAPORE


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
    """Starts the log. Libraries log only warnings, since stomp.py would otherwise show frames with passcodes."""
    stream = logging.StreamHandler()
    plain = logging.Formatter("%(asctime)s %(levelname)s %(message)s", "%Y-%m-%dT%H:%M:%S%z")
    stream.setFormatter(_JsonLines() if as_json else plain)
    logging.basicConfig(handlers=[stream], level=logging.WARNING)
    logging.getLogger("ebtsim").setLevel(logging.INFO)
