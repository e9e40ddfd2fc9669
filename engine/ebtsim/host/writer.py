"""A market's one writer, from when it takes ownership until a commit fails: commit, send, acknowledge."""

import json
import time
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from dataclasses import replace
from datetime import datetime
from typing import Any

from ebtsim.bus import Bus, Mssl
from ebtsim.host import auto_reply
from ebtsim.host.conduct import Anchor, Conduct
from ebtsim.host.journal_writer import JournalWriter
from ebtsim.host.outbox import Outbox, Restyle
from ebtsim.host.replay import replay
from ebtsim.journal import Entry
from ebtsim.market import Advance, Backlog, Definition, Input
from ebtsim.rulebook.calendar import END_OF_DAY, at
from ebtsim.store import Batch, Saved, Store, StoreError

IDENTITY = "identity"
BATCH_ENTRIES = 2000
BATCH_CHARACTERS = 8_000_000


class Writer:
    """One thread at a time calls it, under the host's lock."""

    def __init__(
        self, name: str, start: Definition | Saved, store: Store, committed: Callable[[datetime, int], None]
    ) -> None:
        saved = start if isinstance(start, Saved) else Saved(start, start.start, 0, [], {}, [], [])
        self.recorder = (
            JournalWriter.restore(name, saved)
            if saved is start
            else JournalWriter.open(name, saved.definition)
        )
        self.core = self.recorder.core
        self.settings = dict(saved.settings)
        if identity := self.settings.get(IDENTITY):
            self.recorder.id_prefix = f"{name}-{identity}"
        self.conduct = Conduct.model_validate_json(self.settings.get("conduct", "{}"))
        self.silent_until = 0.0
        self.dispatch: Outbox | None = None
        self.owed: list[tuple[Future[Any], Any]] = []
        """Futures with their results, which wait for the next commit."""
        self.delivered: deque[int] = deque()
        self.forgotten: deque[str] = deque()
        """The bus's thread adds to these two."""
        self._store, self._committed = store, committed
        self._unsent, self._marks = saved.outbox, saved.marks
        self._stored_now = self._published = saved.now
        self._listening = len(self.core.participants)
        real_seconds, market = json.loads(self.settings.get("anchor", "null")) or (0, saved.now.isoformat())
        self._anchor = Anchor(real_seconds, datetime.fromisoformat(market))

    def attach(self, bus: Bus, mssl: Mssl, restyle: Restyle) -> None:
        self.dispatch = Outbox(
            bus.attach(self.recorder.name, list(self.core.participants), mssl, self._marks), restyle
        )
        self.dispatch.send(self._unsent, self.conduct, self.silent_until)
        self._unsent, self._marks = [], []

    def replay(self, journal: Iterable[Entry]) -> str | None:
        """Gives the first difference. It comes before `attach`, so that nothing is sent again."""
        first = None
        for difference in replay(self.recorder, journal):
            first = first or difference
            if self.full:
                self.commit()
        self.commit()
        return first

    @property
    def full(self) -> bool:
        recorder = self.recorder
        return len(recorder.batch.entries) >= BATCH_ENTRIES or recorder.batch_characters >= BATCH_CHARACTERS

    @property
    def is_plain(self) -> bool:
        """No running clock has to catch up before an input, and no reply has to be held back after it."""
        conduct = self.conduct
        return not (conduct.speed or conduct.delay_seconds or self.silent_until > time.monotonic())

    def apply(self, input: Input, mark: str | None = None) -> list[Entry]:
        batch = self.recorder.batch
        first = len(batch.entries)
        if mark:
            batch.marks[mark] = True
        step = self.recorder.apply(input)
        if step and self.conduct.parties:
            auto_reply.follow(self.recorder, self.conduct, step)
        return batch.entries[first:]

    def move(self, to: datetime, largest_body: int | None, stopping: Callable[[], None]) -> list[Entry]:
        """`stopping` may raise to cut the move short, with the clock at the last thing that it fired."""
        self.commit()
        made = []
        for batch in self._run_to(to, stopping, journalled=True):
            for entry in batch.entries:
                too_large = largest_body is not None and len(entry.body) > largest_body
                made.append(replace(entry, body="") if too_large else entry)
        self._published = to
        if self.dispatch:
            self.dispatch.link.publish_clock(to)
        return made

    def catch_up(self, stopping: Callable[[], None]) -> None:
        """Brings a running clock to the present. If the machine's clock has stepped back, it waits for it."""
        if self.conduct.speed:
            end = at(self.core.calendar.last_day, END_OF_DAY)
            to = min(self._anchor.market_time(time.time(), self.conduct.speed), end)
            if to > self.core.now:
                deque(self._run_to(to, stopping, journalled=False), maxlen=0)

    def publish_clock(self) -> None:
        if self.dispatch and self._published != self._stored_now:
            self._published = self._stored_now
            self.dispatch.link.publish_clock(self._published)

    def redeliver(self, entry: Entry) -> None:
        if self.dispatch:
            self.commit()
            self.dispatch.send([entry], self.conduct, self.silent_until)

    def set_conduct(self, conduct: Conduct) -> None:
        conduct = conduct.with_ids(self.core)
        self.recorder.add("setting", type="conduct", body=conduct.model_dump_json(exclude_defaults=True))
        self.adopt(conduct)

    def adopt(self, conduct: Conduct) -> None:
        self.silent_until = time.monotonic() + conduct.silent_seconds
        before, self.conduct = self.conduct, conduct.model_copy(update={"silent_seconds": 0})
        self.remember("conduct", self.conduct.model_dump_json())
        if conduct.speed != before.speed:
            self._drop_anchor()
        if conduct.parties != before.parties:
            auto_reply.answer_for(self.recorder, conduct, list(self.core.transactions))

    def remember(self, key: str, text: str) -> None:
        if key == IDENTITY:
            self.recorder.id_prefix = f"{self.recorder.name}-{text}"
        self.settings[key] = self.recorder.batch.settings[key] = text

    def commit(self) -> Batch:
        batch = self.recorder.take_batch()
        outgoing = [entry for entry in batch.entries if entry.kind == "out"]
        if self.conduct.parties:
            for entry in outgoing:
                entry.automatic = self.conduct.manner_of(entry.party, self.core) != "live"
        if self.dispatch:
            batch.queued = [entry for entry in outgoing if not entry.automatic]
        batch.delivered = _drain(self.delivered)
        batch.marks = dict.fromkeys(_drain(self.forgotten), False) | batch.marks
        if batch or batch.now != self._stored_now:
            try:
                self._store.commit(batch)
            except Exception as error:
                raise StoreError(str(error)) from error
            self._stored_now = batch.now
            self._committed(batch.now, self.recorder.last_number)
        if self.dispatch:
            self._listen_to_newcomers(self.dispatch)
            self.dispatch.send(batch.queued, self.conduct, self.silent_until)
        owed, self.owed = self.owed, []
        for future, result in owed:
            future.set_result(result)
        return batch

    def _run_to(self, to: datetime, stopping: Callable[[], None], journalled: bool) -> Iterator[Batch]:
        steps = self.recorder.fire(to)
        due = self.core.next_due()
        unsent: Counter[str] = Counter()
        if due and due <= to:
            self._note_backlogs(list(self.core.participants), unsent)
        for step in steps:
            if isinstance(step.input, Advance):
                self.recorder.record(step, self.recorder.add("clock", type="move") if journalled else None)
                break
            if self.conduct.parties:
                auto_reply.follow(self.recorder, self.conduct, step)
            receivers = [message.to for message in step.messages]
            unsent.update(receivers)
            self._note_backlogs(receivers, unsent)
            if self.full:
                yield self.commit()
                unsent.clear()
            stopping()
        if journalled:
            self._drop_anchor()
        yield self.commit()

    def _note_backlogs(self, parties: list[str], unsent: Counter[str]) -> None:
        for party in parties:
            unread = 0
            if self.dispatch and self.conduct.manner_of(party, self.core) == "live":
                unread = self.dispatch.backlog(party) + unsent[party]
            over_limit = unread >= self.conduct.backlog_limit
            if over_limit != (party in self.core.backlogged):
                self.recorder.apply(Backlog(party, over_limit))

    def _listen_to_newcomers(self, dispatch: Outbox) -> None:
        if self._listening < len(self.core.participants):
            for party in list(self.core.participants)[self._listening :]:
                dispatch.link.listen(party)
            self._listening = len(self.core.participants)

    def _drop_anchor(self) -> None:
        self._anchor = Anchor(time.time(), self.core.now)
        self.remember("anchor", json.dumps([self._anchor.real_seconds, self.core.now.isoformat()]))


def _drain(items: deque[Any]) -> list[Any]:
    return [items.popleft() for _ in range(len(items))]
