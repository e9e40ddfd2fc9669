"""One running market: the door through which any thread reaches its writer."""

import logging
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from itertools import takewhile
from queue import Empty, SimpleQueue
from typing import Any, Self, TypeVar

from ebtsim.bus import Bus, BusError, Delivery, Link, Outgoing
from ebtsim.host.conduct import Conduct
from ebtsim.host.outbox import Restyle
from ebtsim.host.writer import IDENTITY, Writer
from ebtsim.journal import Entry, Query
from ebtsim.market import Advance, Core, Definition, Input, Receive
from ebtsim.store import MemoryStore, Saved, Store, StoreError

log = logging.getLogger(__name__)

T = TypeVar("T")
Job = tuple[Future[Any], Callable[[Writer], Any]]

TICK_SECONDS = 1.0
"""How often an idle market moves a running clock, clears its outbox and checks its lock."""
HOLDING_TICK_SECONDS = 0.05
FIRST_RETRY_SECONDS, LAST_RETRY_SECONDS = 0.1, 5.0
BATCH_JOBS = 500
SMALL_BODY = 4096
PAGE = 50


class Unavailable(BusError):
    """The market has been closed, or its database has failed."""


class Host:
    """Any thread may call it. What a future holds has been committed, and its messages are on their way."""

    def __init__(
        self,
        start: Definition | Saved,
        name: str = "main",
        bus: Bus | None = None,
        store: Store | None = None,
        *,
        conduct: Conduct | None = None,
        settings: Mapping[str, str] | None = None,
        history: Iterable[Entry] | None = None,
    ) -> None:
        """A new market may be given its `conduct`, its `settings`, and a `history` to replay."""
        self.name, self.bus = name, bus
        self.resumed = isinstance(start, Saved)
        self.fault: str | None = None
        """Why it takes no input just now."""
        self.closed = False
        self.restyle: Restyle | None = None
        """Changes each message as it is handed to the bus, but must keep its id. The journal is untouched."""
        self._store = store or MemoryStore()
        self._jobs: SimpleQueue[Job | None] = SimpleQueue()
        self._changed = threading.Condition()
        self._writing = threading.Lock()
        self._unfinished = 0
        self._in_memory = isinstance(self._store, MemoryStore)
        self._retry_seconds = FIRST_RETRY_SECONDS
        writer = self._take(start)
        self.definition = writer.core.definition
        conduct = conduct.with_ids(writer.core) if conduct else None
        for key, text in (settings or {}).items():
            writer.remember(key, text)
        self.difference = None if history is None else writer.replay(history)
        """For a fork, the first entry that came out otherwise than in its source."""
        writer.commit()
        try:
            if bus:
                writer.attach(bus, self, self._restyled)
            if conduct:
                writer.adopt(conduct)
                writer.commit()
        except BaseException:
            self._withdraw("The market could not be opened.")
            raise
        self._thread = threading.Thread(target=self._write, name=f"ebtsim-{name}", daemon=True)
        self._thread.start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    # Inputs

    def submit(self, input: Input | Advance) -> Future[list[Entry]]:
        """The entries that came of it, its own first. A refused act raises nothing: its entry has reasons."""
        if isinstance(input, Advance):
            return self.advance(lambda _: input.to)
        return self._queue(lambda writer: writer.apply(input))

    def advance(self, to: Callable[[Core], datetime], largest_body: int | None = None) -> Future[list[Entry]]:
        """Blocks until what was sent on the bus before the call has arrived. Larger bodies come back empty."""
        if link := self.link:
            link.settle()
        return self._queue(lambda writer: writer.move(to(writer.core), largest_body, self._raise_if_closed))

    def redeliver(self, entry: Entry) -> Future[None]:
        """Sends a journalled message again under the same id, as the MSSL may after a failure."""
        whole = entry if entry.body else self.entry(entry.number) or entry
        return self._queue(lambda writer: writer.redeliver(whole))

    def set_conduct(self, conduct: Conduct) -> Future[None]:
        return self._queue(lambda writer: writer.set_conduct(conduct))

    def remember(self, key: str, text: str) -> Future[None]:
        """Stores a caller's own text with the market, in `settings`."""
        return self._queue(lambda writer: writer.remember(key, text))

    # Reads

    def read(self, look: Callable[[Core], T]) -> T:
        """Runs `look` between two inputs. It must change nothing, and give nothing that reads the core later."""
        result: T = self._queue(lambda writer: look(writer.core)).result()
        return result

    def entries(self, query: Query) -> list[Entry]:
        return self._store.entries(query)

    def entry(self, number: int) -> Entry | None:
        return next(iter(self.entries(Query(number - 1, number + 1, bodies=True))), None)

    def entries_after(self, number: int, timeout_seconds: float = 0) -> list[Entry]:
        """Whole entries, waiting that long for the first."""
        with self._changed:
            self._changed.wait_for(lambda: self.last_number > number or self.closed, timeout_seconds)
        return self.entries(Query(number, bodies=True))

    def each_entry(self, query: Query) -> Iterator[Entry]:
        """All that fit, oldest first. They are read a few at a time, since a body can be very large."""
        while page := self.entries(replace(query, limit=PAGE)):
            yield from page
            query = replace(query, after=page[-1].number)

    def history(self, number: int) -> Iterator[Entry]:
        """Whole entries from the first, to the end of the step that made entry `number`."""
        return takewhile(lambda entry: entry.cause <= number, self.each_entry(Query(bodies=True)))

    @property
    def link(self) -> Link | None:
        dispatch = self._writer.dispatch
        return dispatch.link if dispatch and not self.fault else None

    @property
    def identity(self) -> str:
        """A random text that tells this market from every other that has had its name."""
        return self.settings.get(IDENTITY, "")

    @property
    def settings(self) -> Mapping[str, str]:
        return self._writer.settings

    @property
    def conduct(self) -> Conduct:
        silent_seconds = round(max(0.0, self._writer.silent_until - time.monotonic()), 3)
        return self._writer.conduct.model_copy(update={"silent_seconds": silent_seconds})

    def has_participant(self, party: str) -> bool:
        """It does not wait for the writer."""
        return party in self._writer.core.participants

    def close(self, delete: bool = False) -> None:
        """Finishes the inputs that it has taken, but cuts a move of the clock short."""
        with self._changed:
            self.closed = True
            self._jobs.put(None)
            self._changed.notify_all()
        self._thread.join()
        self._store.close(delete)

    # What the bus calls

    def receive(self, delivery: Delivery) -> Future[list[Entry]]:
        """Where nothing can block, the caller's thread writes: waking the writer's would cost more."""
        input = Receive(delivery.sender, delivery.type, delivery.body)
        is_quick = self._in_memory and len(input.body) <= SMALL_BODY and self._writer.is_plain
        return self._queue(lambda writer: writer.apply(input, delivery.mark), is_quick)

    def delivered(self, message_id: str) -> None:
        self._writer.delivered.append(int(message_id.rpartition("-")[2]))

    def forget(self, marks: Sequence[str]) -> None:
        self._writer.forgotten.extend(marks)

    # The writer's thread

    def _queue(self, work: Callable[[Writer], Any], is_quick: bool = False) -> Future[Any]:
        future: Future[Any] = Future()
        future.set_running_or_notify_cancel()
        with self._changed:
            self._raise_if_closed()
            if self.fault:
                raise Unavailable(self.fault)
            here = is_quick and not self._unfinished and self._writing.acquire(blocking=False)
            if not here:
                self._unfinished += 1
                self._jobs.put((future, work))
        if here:
            try:
                self._run([(future, work)])
            finally:
                self._writing.release()
        return future

    def _restyled(self, entry: Entry, message: Outgoing) -> Outgoing:
        restyle = self.restyle
        return restyle(entry, message) if restyle else message

    def _raise_if_closed(self) -> None:
        if self.closed:
            raise Unavailable(f'The market "{self.name}" has been closed.')

    def _write(self) -> None:
        next_tick = time.monotonic() + TICK_SECONDS
        while not (self.closed and self._jobs.empty()):
            if self.fault:
                self._recover()
                continue
            dispatch = self._writer.dispatch
            jobs = self._next_jobs(HOLDING_TICK_SECONDS if dispatch and dispatch.holding else TICK_SECONDS)
            with self._writing:
                try:
                    self._run(jobs)
                    if time.monotonic() >= next_tick:
                        next_tick = time.monotonic() + TICK_SECONDS
                        self._store.check()
                        self._writer.publish_clock()
                except Exception as error:
                    self._go_down(
                        f'The market "{self.name}" is stopped until it can be stored: {error}', jobs
                    )
            with self._changed:
                self._unfinished -= len(jobs)
        if link := self.link:
            link.close()
            with self._writing, suppress(StoreError):  # At worst, the last messages are sent again.
                self._writer.commit()

    def _next_jobs(self, timeout_seconds: float) -> list[Job]:
        jobs = []
        with suppress(Empty):
            jobs.append(self._jobs.get(timeout=timeout_seconds))
            while len(jobs) < BATCH_JOBS and not self._jobs.empty():
                jobs.append(self._jobs.get_nowait())
        return [job for job in jobs if job]

    def _run(self, jobs: list[Job]) -> None:
        writer = self._writer
        with suppress(Unavailable):
            writer.catch_up(self._raise_if_closed)
        for future, work in jobs:
            try:
                result = work(writer)
            except StoreError:
                raise
            except Exception as error:
                future.set_exception(error)
            else:
                writer.owed.append((future, result))
            if writer.full:
                writer.commit()
        if writer.commit().entries:
            self._retry_seconds = FIRST_RETRY_SECONDS

    def _take(self, start: Definition | Saved) -> Writer:
        self._writer = Writer(self.name, start, self._store, self._committed)
        self._committed(self._writer.core.now, start.last_number if isinstance(start, Saved) else 0)
        return self._writer

    def _committed(self, now: datetime, last_number: int) -> None:
        with self._changed:
            self.now, self.last_number = now, last_number
            self._changed.notify_all()

    def _go_down(self, why: str, jobs: Iterable[Job] = ()) -> None:
        if why != self.fault:
            log.warning("%s", why, extra={"market": self.name})
        self._withdraw(why, jobs)

    def _withdraw(self, why: str, jobs: Iterable[Job] = ()) -> None:
        """What the core holds may not have been stored, so nothing more is sent, read or acknowledged."""
        link = self.link
        with self._changed:
            self.fault = why
        failed = list(jobs)
        while not self._jobs.empty():
            failed += self._next_jobs(0)
        for future, _ in failed:
            if not future.done():
                future.set_exception(Unavailable(why))
        if link:
            link.close()

    def _recover(self) -> None:
        with self._changed:
            if self._changed.wait_for(lambda: self.closed, self._retry_seconds):
                self._next_jobs(0)
                return
        self._retry_seconds = min(2 * self._retry_seconds, LAST_RETRY_SECONDS)
        try:
            saved = self._store.load()
            if saved is None:
                self._store.close()
                self.closed = True
                self._go_down(f'The market "{self.name}" has been deleted by another process.')
                return
            writer = self._take(saved)
            self.fault = None
            if self.bus:
                writer.attach(self.bus, self, self._restyled)
        except Exception as error:
            self._go_down(f'The market "{self.name}" is stopped until it can be loaded: {error}')
        else:
            log.warning('The market "%s" is running again.', self.name, extra={"market": self.name})
