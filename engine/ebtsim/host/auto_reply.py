"""Answers for the parties that no one is playing. It reads what each transaction awaits, and keeps no state."""

from collections import Counter, deque
from collections.abc import Iterable
from datetime import time, timedelta

from ebtsim.compose import answer, compose
from ebtsim.host.conduct import Conduct
from ebtsim.host.journal_writer import JournalWriter
from ebtsim.market import Core, Input, Receive, Remind, Step, Transaction
from ebtsim.rulebook.calendar import END_OF_DAY, at

OFFICE_OPENS = time(9)
MOST_ANSWERS = 1000
"""The limit for one transaction in one instant. Under a user's own rules, no new date might ever pass."""
OBJECTOR_SENDS = {
    "objection-period": "Objection Notification",
    "awaiting-termination": "Termination Notification",
}
"""What an objecting aggregator sends in each state of a demand response transfer (section 9.3.1)."""


def follow(journal: JournalWriter, conduct: Conduct, step: Step) -> None:
    """Sends the answers that a step calls for."""
    # A period ends only as the clock leaves 23:59:59, so no party can answer within that second.
    ended_a_period = step.input is None and step.reminder is None and step.at.time() == END_OF_DAY
    answer_for(journal, conduct, _touched(step), wait_a_second=ended_a_period)


def answer_for(
    journal: JournalWriter, conduct: Conduct, ids: Iterable[str], wait_a_second: bool = False
) -> None:
    """Answers for these transactions, and for those that the answers touch, until none is owed."""
    core, waiting = journal.core, deque(ids)
    answers: Counter[str] = Counter()
    while waiting:
        transaction = core.transactions.get(waiting.popleft())
        if transaction is None or answers[transaction.id] == MOST_ANSWERS:
            continue
        answers[transaction.id] += 1
        try:
            input = _next_input(core, conduct, transaction)
        except Exception as error:
            journal.fault(error, None)
            continue
        if input and wait_a_second and not isinstance(input, Remind):
            input = Remind(core.now + timedelta(seconds=1), transaction.id)
        step = journal.apply(input, automatic=True) if input else None
        if step:  # An answer that is refused changes nothing, so it is not tried again.
            waiting.extend(_touched(step))


def _touched(step: Step) -> list[str]:
    if step.reminder is not None:
        return [step.reminder]
    return list(dict.fromkeys(key for table, key, _ in step.changes if table == "transactions"))


def _next_input(core: Core, conduct: Conduct, transaction: Transaction) -> Input | None:
    reminder = None
    for awaited in transaction.awaited:
        mode = conduct.reply_mode(awaited.party, core)
        if mode in ("prompt", "object"):
            return answer(core, transaction, awaited)
        if mode == "late" and awaited.late:
            next_morning = at(core.calendar.business_day(awaited.deadline.date(), 1), OFFICE_OPENS)
            if core.now >= next_morning:
                return answer(core, transaction, awaited)
            reminder = reminder or Remind(next_morning, transaction.id)
    type, objector = OBJECTOR_SENDS.get(transaction.state), transaction.current or ""
    if type and conduct.reply_mode(objector, core) == "object":
        fields = compose(core, objector, type, {"TransactionId": transaction.id})
        return Receive(objector, type, core.codec.write(type, fields))
    return reminder
