"""Works out until when a request can be cancelled or displaced (Market Participant User Manual, section 3.6)."""

from datetime import date, datetime, time

from ebtsim.files.dates import show_day
from ebtsim.market.records import Transaction
from ebtsim.market.state import State
from ebtsim.rulebook.calendar import DAY, at


def last_day_to_cancel(market: State, kind: str, action_date: datetime) -> date:
    """Returns the last day to cancel. For a request that is too near, it is before the request was made."""
    day = action_date.date() - DAY
    if _has_window(market, kind):
        while action_date <= at(market.last_day_of("cancel", day), time.min):
            day -= DAY
    return day


def can_cancel(market: State, transaction: Transaction) -> bool:
    """Says whether a pending transaction is still far enough off to be cancelled."""
    if not _has_window(market, transaction.kind):
        return True
    return market.now.date() <= last_day_to_cancel(market, transaction.kind, transaction.takes_effect)


def too_late_to_cancel(market: State, transaction: Transaction) -> str:
    """Returns a sentence that says why the transaction can no longer be cancelled."""
    last_day = last_day_to_cancel(market, transaction.kind, transaction.takes_effect)
    dated = f"The {market.transaction_name(transaction)} is dated {show_day(transaction.takes_effect.date())}"
    if last_day < transaction.received.date():
        return f"{dated}, which was too near to cancel from the start."
    return f"{dated}, and the last day to cancel it was {show_day(last_day)}."


def _has_window(market: State, kind: str) -> bool:
    """A request with no date of its own has none, and can be cancelled until it takes effect (section 7.1.11)."""
    return market.rulebook.kinds[kind].business_days is None
