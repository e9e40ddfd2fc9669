"""One running market. Any thread calls its `Host`, which passes the work to the market's one writer."""

import threading
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from typing import Any, Self, TypeVar

from ebtsim.bus import Bus, Delivery, Link
from ebtsim.host.conduct import Conduct
from ebtsim.host.market_thread import MarketThread, Unavailable
from ebtsim.host.outbox import Outbox, Restyle
from ebtsim.host.writer import IDENTITY, Watch, Writer
from ebtsim.journal import Entry, Query
from ebtsim.market import Advance, Core, Definition, Input, Receive, SkipNumbers
from ebtsim.store import MemoryStore, Saved, Store

T = TypeVar("T")

FORK = "fork"
"""The setting that only a fork has. It says where the fork began."""
SMALL_BODY = 4096
PAGE_ENTRIES, PAGE_CHARACTERS = 200, 4_000_000


class Host:
    """Takes a market's inputs and answers questions about it, for any thread.

    By the time that a future holds a result, the work has been committed and its messages are on their way.
    """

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
        serials_after: int = 0,
        is_reset: bool = False,
    ) -> None:
        """Resumes a saved market, or makes a new one and stores it whole.

        A new one may be given its `conduct`, its `settings` and a `history` to replay. Its own ids and invoice
        numbers come after `serials_after`. If the bus is down, this raises, but a market that `is_reset`
        waits for the bus instead, since the one that it replaces has gone.
        """
        self.name, self.bus = name, bus
        self.resumed = isinstance(start, Saved)
        self.restyle: Restyle | None = None
        """Changes each message as it is handed to the bus, but must keep its id. The journal is untouched."""
        self.ahead_of: Callable[[Core, Receive], Iterable[Input]] | None = None
        """Gives the inputs to run just before a message that has come over the bus."""
        self.difference: str | None = None
        """For a fork, a sentence on the first entry that came out otherwise than in its source."""
        self._store = store or MemoryStore()
        self._in_memory = isinstance(self._store, MemoryStore)
        self._committed, self._has_been_waited_on = threading.Condition(), False
        if isinstance(start, Definition) and history is None and serials_after >= start.first_number:
            start = replace(start, first_number=serials_after + 1)
        writer = self._new_writer(start, settings or {})
        self.definition = writer.core.definition
        kinds = self.definition.rulebook.kinds.values()
        self._slow_types = {kind.message for kind in kinds if kind.slow}
        if not self.resumed:
            self._begin(writer, history is not None or is_reset, conduct, history, serials_after)
        reload = None if self._in_memory else self._reload
        self._thread = MarketThread(name, writer, self._store, lambda new: new.attach(self), reload)
        self._thread.start(waits_for_bus=is_reset)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    # Inputs

    def submit(self, input: Input | Advance) -> Future[list[Entry]]:
        """Runs an input, and gives its entry and those that came of it. A refused act's entry has reasons."""
        if isinstance(input, Advance):
            return self.advance(lambda _: input.to)
        return self._thread.queue(lambda writer: writer.apply(input))

    def move(self, to: Callable[[Core], datetime], watch: Watch) -> Future[datetime]:
        """Moves the clock, and gives the new time. It blocks until what was sent on the bus has arrived."""
        if link := self.link:
            link.settle()
        return self._thread.queue(
            lambda writer: writer.move(to(writer.core), watch, self._thread.raise_if_closed)
        )

    def advance(self, to: Callable[[Core], datetime], largest_body: int | None = None) -> Future[list[Entry]]:
        """Moves the clock as `move` does, and gives all its entries. Larger bodies come back empty."""
        made: list[Entry] = []

        def keep(entries: list[Entry]) -> None:
            for entry in entries:
                is_kept = largest_body is None or len(entry.body) <= largest_body
                made.append(entry if is_kept else replace(entry, body=""))

        result: Future[list[Entry]] = Future()
        self.move(to, keep).add_done_callback(
            lambda moved: (
                result.set_exception(error) if (error := moved.exception()) else result.set_result(made)
            )
        )
        return result

    def redeliver(self, entry: Entry) -> Future[None]:
        """Sends a journalled message again under the same id, as the MSSL may after a failure."""
        whole = entry if entry.body else self.entry(entry.number) or entry
        return self._thread.queue(lambda writer: writer.redeliver(whole))

    def set_conduct(self, conduct: Conduct) -> Future[None]:
        return self.change_conduct(dict(conduct))

    def change_conduct(self, changes: Mapping[str, Any]) -> Future[None]:
        """Sets some keys of the conduct. The others keep the values that they have when its turn comes."""
        return self._thread.queue(lambda writer: writer.change_conduct(changes))

    def remember(self, key: str, text: str) -> Future[None]:
        """Stores a caller's own text with the market, in `settings`."""
        return self._thread.queue(lambda writer: writer.remember(key, text))

    # Reads

    def read(self, look: Callable[[Core], T]) -> T:
        """Runs `look` between two inputs. It must change nothing, and return nothing that reads the core later."""
        return self.read_soon(look).result()

    def read_soon(self, look: Callable[[Core], T]) -> Future[T]:
        """Does as `read` does, but never waits. If the market is idle, `look` runs on the caller's thread."""
        if self._thread.writer.conduct.speed:
            return self._thread.queue(lambda writer: look(writer.core))
        return self._thread.run_here_if_idle(lambda writer: look(writer.core), writes=False)

    def entries(self, query: Query) -> list[Entry]:
        return self._store.entries(query)

    def entry(self, number: int) -> Entry | None:
        return next(iter(self.entries(Query(number - 1, number + 1, bodies=True))), None)

    def entries_after(self, number: int, timeout_seconds: float = 0) -> list[Entry]:
        """Returns the later entries with their bodies, and waits up to that long for the first."""
        self._has_been_waited_on = True
        with self._committed:
            self._committed.wait_for(lambda: self.last_number > number or self.closed, timeout_seconds)
        return self.entries(Query(number, bodies=True))

    def each_entry(self, query: Query) -> Iterator[Entry]:
        """Yields every entry that fits, oldest first. It reads a few at a time, since a body can be large."""
        while page := self.entries(replace(query, limit=PAGE_ENTRIES, most_characters=PAGE_CHARACTERS)):
            yield from page
            query = replace(query, after=page[-1].number)

    def history(self, number: int) -> Iterator[Entry]:
        """Yields whole entries, from the first to the end of the step that made entry `number`."""
        count = 0
        for entry in self.each_entry(Query(bodies=True)):
            if entry.cause > number or entry.number != count + 1:
                break
            count += 1
            yield entry
        if count < min(number, self.last_number):
            raise Unavailable(
                f'The market "{self.name}" was deleted or reset while its journal was being read.'
            )

    @property
    def closed(self) -> bool:
        return self._thread.closed

    @property
    def fault(self) -> str | None:
        """Why the market takes no input just now."""
        return self._thread.fault

    @property
    def link(self) -> Link | None:
        return self._writer.outbox.link

    @property
    def trouble(self) -> str | None:
        """Why the market is off its database or its broker, if it is."""
        link = self.link
        if self.bus and link is None and not self.closed:
            return self.fault or f'The market "{self.name}" is joining the bus.'
        return self.fault or self._store.stall() or (link.status().fault if link else None)

    @property
    def identity(self) -> str:
        """A random text that tells this market from every other that has had its name."""
        return self.settings.get(IDENTITY, "")

    @property
    def is_fork(self) -> bool:
        return FORK in self.settings

    @property
    def settings(self) -> Mapping[str, str]:
        return self._writer.settings

    @property
    def conduct(self) -> Conduct:
        silent_seconds = round(self._writer.outbox.silent_seconds, 3)
        return self._writer.conduct.model_copy(update={"silent_seconds": silent_seconds})

    @property
    def lag_seconds(self) -> int:
        """By how many market seconds a running clock is behind, because its work takes too long."""
        return self._writer.lag_seconds

    @property
    def last_serial(self) -> int:
        """The highest number in any of the market's own ids. Read it only once the market is closed."""
        return self._writer.core.last_number

    def has_participant(self, party: str) -> bool:
        """Says whether the market has this participant now, without waiting for the writer."""
        return party in self._writer.core.participants

    def backlog(self, party: str) -> int:
        """Returns how many messages to a party have not been delivered."""
        return self._writer.outbox.backlog(party)

    @property
    def backlog_of_strangers(self) -> int:
        """How many replies to ids that are not participants have not been delivered."""
        return self._writer.unread.to_strangers

    def stop(self, why: str = "") -> None:
        """Begins to close the market, and does not wait. Clients that then send to it are told `why`."""
        self._thread.stop(why)
        with self._committed:
            self._committed.notify_all()

    def close(self, delete: bool = False) -> None:
        """Finishes the inputs that the market has taken, but cuts a move of the clock short."""
        self.stop()
        self._thread.join()
        try:
            if delete:
                self._store.delete(self.last_serial)
        finally:
            self._store.close()

    # What the bus calls

    def receive(self, delivery: Delivery) -> Future[list[Entry]]:
        """Takes a message. Where it is sure to be quick, the caller's thread runs it, which saves a wake-up."""
        input = Receive(delivery.sender, delivery.type, delivery.body)

        def work(writer: Writer) -> list[Entry]:
            for earlier in self.ahead_of(writer.core, input) if self.ahead_of else ():
                writer.apply(earlier)
            return writer.apply(input, delivery.mark)

        return (
            self._thread.run_here_if_idle(work, writes=True)
            if self._is_quick(input)
            else self._thread.queue(work)
        )

    def delivered(self, message_id: str) -> None:
        self._writer.delivered(_number_in(message_id))

    def set_aside(self, message_id: str, why: str) -> None:
        with suppress(Unavailable):  # It stays in the outbox, so it is tried again.
            self._thread.queue(lambda writer: writer.set_aside(_number_in(message_id), why))

    def forget(self, marks: Sequence[str]) -> None:
        self._writer.forget(marks)

    @property
    def _writer(self) -> Writer:
        return self._thread.writer

    def _is_quick(self, input: Receive) -> bool:
        """Says whether a message needs no disk, no large reply, no clock to catch up and no reply held back."""
        writer = self._thread.writer
        return (
            self._in_memory
            and len(input.body) <= SMALL_BODY
            and input.type not in self._slow_types
            and not (writer.conduct.speed or writer.conduct.delay_seconds or writer.outbox.silent_seconds)
        )

    def _new_writer(self, start: Definition | Saved, settings: Mapping[str, str]) -> Writer:
        outbox = Outbox(self.bus, self._store.body, lambda: self.restyle)
        writer = Writer(self.name, start, settings, self._store, outbox, self._note_commit)
        self._note_commit(writer.core.now, start.last_number if isinstance(start, Saved) else 0)
        return writer

    def _reload(self) -> Writer | None:
        saved = self._store.load()
        if saved is None:
            self._store.close()
        return self._new_writer(saved, {}) if saved else None

    def _begin(
        self,
        writer: Writer,
        is_copy: bool,
        conduct: Conduct | None,
        history: Iterable[Entry] | None,
        serials_after: int,
    ) -> None:
        if history is not None:
            self.difference = writer.replay(history)
            if serials_after > writer.core.last_number:
                writer.apply(SkipNumbers(serials_after))
        if conduct:
            # A copy that starts earlier than its source may lack a participant that came later.
            writer.adopt(conduct.with_ids(writer.core, skip_unknown=is_copy))
        writer.commit(completes=True)

    def _note_commit(self, now: datetime, last_number: int) -> None:
        self.now, self.last_number = now, last_number
        if self._has_been_waited_on:
            with self._committed:
                self._committed.notify_all()


def _number_in(message_id: str) -> int:
    return int(message_id.rpartition("-")[2])
