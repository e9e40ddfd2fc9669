"""A market's one writer: it runs inputs and the clock, then commits, sends and acknowledges, in that order."""

import time
from collections import Counter, deque
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Future
from datetime import datetime
from typing import Any

from ebtsim.bus import Mssl
from ebtsim.host import auto_reply
from ebtsim.host.clock import Anchor
from ebtsim.host.conduct import Conduct
from ebtsim.host.journal_writer import JournalWriter
from ebtsim.host.outbox import Outbox, Unread
from ebtsim.host.replay import replay
from ebtsim.journal import Entry, Query
from ebtsim.market import Backlog, Definition, Input
from ebtsim.rulebook.calendar import END_OF_DAY, at
from ebtsim.store import Batch, MemoryStore, Saved, Store, StoreError

IDENTITY, CONDUCT, ANCHOR = "identity", "conduct", "anchor"
"""The names of settings that are stored with a market."""
UNREAD_CHARACTERS = 128_000_000
"""Without a database, a party's periodic files are skipped while it has this much unread."""
CATCH_UP_SECONDS = 0.1
"""How long a fast clock may work on what has fallen due before waiting requests get their turn."""

Watch = Callable[[list[Entry]], None]
"""A function that is given the entries of a move of the clock, one commit at a time."""


class Writer:
    """Changes a market. Only one thread at a time may call it, except for `delivered`, `forget` and properties."""

    def __init__(
        self,
        name: str,
        start: Definition | Saved,
        settings: Mapping[str, str],
        store: Store,
        outbox: Outbox,
        committed: Callable[[datetime, int], None],
    ) -> None:
        """Opens or restores the market. `committed` is told the time and the last entry's number after each commit."""
        saved = start if isinstance(start, Saved) else None
        self._name, self._store, self._committed = name, store, committed
        self.outbox = outbox
        self._settings = dict(saved.settings if saved else settings)
        self._new_settings = {} if saved else dict(settings)
        identity = self._settings.get(IDENTITY)
        self._journal = JournalWriter(start, f"{name}-{identity}" if identity else name)
        self.core = self._journal.core
        self.conduct = Conduct.model_validate_json(self._settings.get(CONDUCT, "{}"))
        self.is_behind = False
        """Whether a running clock has fallen due for more than it has yet fired."""
        anchor = self._settings.get(ANCHOR)
        self._anchor = Anchor.parse(anchor) if anchor else Anchor.at(self.core.now)
        self._stored_now = self._published_now = self.core.now
        self._results: list[tuple[Future[Any], Any]] = []
        self._delivered: deque[int] = deque()
        self._forgotten: deque[str] = deque()
        self._stored_marks = saved.marks if saved else []
        self._new_marks: dict[str, bool] = {}
        self._listened_to = len(self.core.participants)
        self._uncommitted_to: Counter[str] = Counter()
        self.unread = Unread()
        self._is_replaying = False
        if saved:
            self.unread.update(saved.outbox, (), self.core.participants)
            outbox.send(saved.outbox, self.conduct)

    @property
    def settings(self) -> Mapping[str, str]:
        return self._settings

    @property
    def lag_seconds(self) -> int:
        """By how many market seconds a running clock is behind."""
        return max(0, int((self._present() - self._stored_now).total_seconds())) if self.is_behind else 0

    def attach(self, mssl: Mssl) -> None:
        """Joins the bus, and sends what is in the outbox."""
        self.outbox.attach(self._name, list(self.core.participants), mssl, self._stored_marks)
        self._listened_to = len(self.core.participants)
        self.outbox.send((), self.conduct)

    def replay(self, history: Iterable[Entry]) -> str | None:
        """Runs another journal's inputs, and sends nothing. Returns the first difference in what came of them."""
        first, self._is_replaying = None, True
        for difference in replay(self._journal, history):
            first = first or difference
            self.commit_if_full()
        self.commit()
        self._is_replaying = False
        return first

    # Inputs

    def apply(self, input: Input, mark: str | None = None) -> list[Entry]:
        """Runs an input and the automatic answers to it, and returns their entries."""
        last_number = self._journal.last_number
        if mark:
            self._new_marks[mark] = True
        step = self._journal.apply(input)
        if step and self.conduct.parties:
            auto_reply.follow(self._journal, self.conduct, step)
        return self._journal.entries_after(last_number)

    def change_conduct(self, changes: Mapping[str, Any]) -> None:
        """Sets the given keys of the conduct, and records the result in the journal."""
        current = {"silent_seconds": round(self.outbox.silent_seconds, 3)}
        conduct = self.conduct.model_copy(update=current | dict(changes)).with_ids(self.core)
        self._journal.add("setting", type="conduct", body=conduct.model_dump_json(exclude_defaults=True))
        self.adopt(conduct)

    def adopt(self, conduct: Conduct) -> None:
        """Puts a conduct into force, without a journal entry."""
        self.outbox.keep_silent(conduct.silent_seconds)
        before, self.conduct = self.conduct, conduct.model_copy(update={"silent_seconds": 0})
        self.remember(CONDUCT, self.conduct.model_dump_json())
        if conduct.speed != before.speed:
            self._anchor_clock()
        if conduct.parties != before.parties:
            auto_reply.answer_for(self._journal, conduct, list(self.core.transactions))

    def remember(self, key: str, text: str) -> None:
        self._settings[key] = self._new_settings[key] = text

    def record_fault(self, error: Exception) -> None:
        self._journal.fault(error, None)

    # Messages that have been sent

    def redeliver(self, entry: Entry) -> None:
        self.commit()  # so that it does not overtake a message that is waiting for its commit
        self.outbox.send([entry], self.conduct)

    def delivered(self, number: int) -> None:
        self._delivered.append(number)

    def forget(self, marks: Iterable[str]) -> None:
        self._forgotten.extend(marks)

    def set_aside(self, number: int, why: str) -> None:
        """Takes a message that a broker has refused out of the outbox, and says why in the journal."""
        (message,) = self._store.entries(Query(number - 1, number + 1))
        party, limit = self.core.participants.get(message.party), self.core.definition.data.max_message_bytes
        text = (
            f"Entry {number} was not delivered to {party.name if party else message.party}. {why} "
            f"This market's data.max_message_bytes is {limit:,}."
        )
        self._journal.note_about(message, "set-aside", text)
        self.delivered(number)

    # The clock

    def move(self, to: datetime, watch: Watch, stopping: Callable[[], None]) -> datetime:
        """Moves the clock. `stopping` may raise to cut the move short, at the last thing that it fired."""
        self.commit()
        self._fire_until(to, watch, stopping, journalled=True)
        self._anchor_clock()
        watch(self.commit().entries)
        self._published_now = to
        if link := self.outbox.link:
            link.publish_clock(to)
        return to

    def catch_up(self, stopping: Callable[[], None]) -> None:
        """Brings a running clock to the present. One that is faster than real time may stop short of it."""
        present = self._present() if self.conduct.speed else self.core.now
        give_up_at = time.monotonic() + CATCH_UP_SECONDS
        while self.core.now < present and (self.conduct.speed <= 1 or time.monotonic() < give_up_at):
            # It goes an instant at a time, so that no input comes between two things that are due together.
            next_stop = min(present, max(self.core.now, self.core.next_due() or present))
            self._fire_until(next_stop, lambda _: None, stopping, journalled=False)
        self.is_behind = self.core.now < present

    def publish_clock(self) -> None:
        if self._published_now != self._stored_now and (link := self.outbox.link):
            self._published_now = self._stored_now
            link.publish_clock(self._stored_now)

    # Commits

    def resolve_after_commit(self, future: Future[Any], result: Any) -> None:
        self._results.append((future, result))

    def commit_if_full(self) -> None:
        if self._journal.is_full:
            self.commit()

    def commit(self, completes: bool = False) -> Batch:
        """Stores all that is new, sends its messages, and then resolves the futures that waited for it."""
        batch = self._take_batch()
        batch.completes = completes
        if batch or batch.now != self._stored_now:
            try:
                self._store.commit(batch)
            except StoreError:
                raise
            except Exception as error:  # The batch is lost, so the core must be loaded again all the same.
                raise StoreError(f"A commit failed: {error!r}.") from error
            self._stored_now = batch.now
            self._committed(batch.now, self._journal.last_number)
        self.unread.update(batch.queued, batch.delivered, self.core.participants)
        if self._listened_to < len(self.core.participants):
            self._listen_to_newcomers()
        self.outbox.send(batch.queued, self.conduct)
        results, self._results = self._results, []
        for future, result in results:
            if not future.done():
                future.set_result(result)
        return batch

    def _take_batch(self) -> Batch:
        batch = self._journal.take_batch()
        if not self._is_replaying:
            outgoing = [entry for entry in batch.entries if entry.kind == "out"]
            if self.conduct.parties:
                for entry in outgoing:
                    entry.automatic = self.conduct.reply_mode(entry.party, self.core) != "live"
                outgoing = [entry for entry in outgoing if not entry.automatic]
            if self.outbox.has_bus:
                batch.queued = outgoing
        if self._new_settings:
            batch.settings, self._new_settings = self._new_settings, {}
        if self._delivered:
            batch.delivered = _drain(self._delivered)
        if self._new_marks or self._forgotten:
            batch.marks, self._new_marks = dict.fromkeys(_drain(self._forgotten), False) | self._new_marks, {}
        self._uncommitted_to.clear()
        return batch

    def _fire_until(self, to: datetime, watch: Watch, stopping: Callable[[], None], journalled: bool) -> None:
        due = self.core.next_due()
        if due and due <= to:
            self._note_backlogs(list(self.core.participants))
        for step in self._journal.fire(to, journalled):
            if self.conduct.parties:
                auto_reply.follow(self._journal, self.conduct, step)
            receivers = [message.to for message in step.messages]
            self._uncommitted_to.update(receivers)
            if self._journal.is_full:
                watch(self.commit().entries)
            self._note_backlogs(receivers)
            stopping()

    def _note_backlogs(self, parties: list[str]) -> None:
        """Tells the core if any of these parties has gone over its limit of unread messages, or back under it."""
        for party in parties:
            over_limit = False
            if self.outbox.has_bus and self.conduct.reply_mode(party, self.core) == "live":
                unread = self.outbox.backlog(party) + self._uncommitted_to[party]
                over_limit = unread >= self.conduct.backlog_limit or (
                    isinstance(self._store, MemoryStore)
                    and self.unread.characters[party] >= UNREAD_CHARACTERS
                )
            if over_limit != (party in self.core.backlogged):
                self._journal.apply(Backlog(party, over_limit))

    def _listen_to_newcomers(self) -> None:
        """Opens the queues of new participants. The core never removes one, so the new ones are the last."""
        if link := self.outbox.link:
            for party in list(self.core.participants)[self._listened_to :]:
                link.listen(party)
            self._listened_to = len(self.core.participants)

    def _present(self) -> datetime:
        """Returns where a running clock should stand. If the machine's clock steps back, this does too."""
        return self._anchor.market_time(self.conduct.speed, at(self.core.calendar.last_day, END_OF_DAY))

    def _anchor_clock(self) -> None:
        self._anchor, self.is_behind = Anchor.at(self.core.now), False
        self.remember(ANCHOR, self._anchor.text())


def _drain(items: deque[Any]) -> list[Any]:
    return [items.popleft() for _ in range(len(items))]
