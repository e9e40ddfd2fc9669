"""One way in which a system's records are wrong."""

from dataclasses import dataclass
from datetime import datetime

from ebtsim.files.dates import show_time
from ebtsim.journal import Entry


@dataclass(frozen=True)
class Difference:
    rule: str
    subject: str
    """The account, day or invoice that is wrong."""
    text: str
    """What was found and what was expected, with the pattern if one shows."""
    clause: str
    remedy: str
    source: Entry | None = None
    """The message that gave the system the right value."""
    overdue: datetime | None = None
    """The action date of a gain or a loss that the books lack."""

    @property
    def evidence(self) -> str:
        if self.source is None:
            return ""
        sent = self.source
        return f"See the {sent.type} under {sent.transaction_id}, sent on {show_time(sent.at)}."
