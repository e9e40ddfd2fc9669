"""One running market. A single thread writes it: commit, then send, then acknowledge."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from datetime import datetime
from queue import SimpleQueue
from typing import Any, Self, TypeVar

from ebtsim.bus import Bus, BusError, Delivery, Link, Outgoing
from ebtsim.host.recorder import Recorder
from ebtsim.market import Advance, Core, Definition, Input, Receive
from ebtsim.store import Entry, MemoryStore, Query, Store

T = TypeVar("T")

BATCH_ENTRIES = 2000
BATCH_CHARACTERS = 8_000_000


class Unavailable(BusError):
    """The market has been closed, or its database has failed."""


class Host:
    """Any thread may call it. What a future holds has been committed."""

    def __init__(
        self, definition: Definition, name: str = "main", bus: Bus | None = None, store: Store | None = None
    ) -> None:
        self.name, self.definition, self.bus = name, definition, bus
        self.link: Link | None = None
        self.now, self.last_number = definition.start, 0
        self._store = store or MemoryStore()
        self._jobs: SimpleQueue[tuple[Future[Any], Callable[[], Any]] | None] = SimpleQueue()
        self._changed = threading.Condition()
        self._closed = False
        self._recorder = Recorder.open(name, definition)
        self._made: list[Entry] = []
        if bus:
            self.link = bus.attach(name, self._recorder.core.participants, self)
        self._commit()
        self._thread = threading.Thread(target=self._write, name=f"ebtsim-{name}", daemon=True)
        self._thread.start()

    def submit(self, input: Input | Advance) -> Future[list[Entry]]:
        if isinstance(input, Advance):
            return self.advance(lambda _: input.to)
        return self._queue(lambda: self._apply(input))

    def advance(self, to: Callable[[Core], datetime]) -> Future[list[Entry]]:
        if self.link:
            self.link.settle()
        return self._queue(lambda: self._move(to(self._recorder.core)))

    def read(self, look: Callable[[Core], T]) -> T:
        result: T = self._queue(lambda: look(self._recorder.core)).result()
        return result

    def entries(self, query: Query) -> list[Entry]:
        return self._store.entries(query)

    def entry(self, number: int) -> Entry | None:
        return next(iter(self.entries(Query(number - 1, number + 1, bodies=True))), None)

    def entries_after(self, number: int, timeout_seconds: float = 0) -> list[Entry]:
        with self._changed:
            self._changed.wait_for(lambda: self.last_number > number or self._closed, timeout_seconds)
        return self.entries(Query(number, bodies=True))

    def close(self, delete: bool = False) -> None:
        with self._changed:
            if self._closed:
                return
            self._closed = True
            self._jobs.put(None)
            self._changed.notify_all()
        self._thread.join()
        if self.link:
            self.link.close()
        self._store.close(delete)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def receive(self, delivery: Delivery) -> Future[Any]:
        return self.submit(Receive(delivery.sender, delivery.type, delivery.body))

    def delivered(self, message_id: str) -> None:
        pass

    def forget(self, marks: Sequence[str]) -> None:
        pass

    def _queue(self, work: Callable[[], Any]) -> Future[Any]:
        future: Future[Any] = Future()
        with self._changed:
            if self._closed:
                raise Unavailable(f'The market "{self.name}" has been closed.')
            self._jobs.put((future, work))
        return future

    def _write(self) -> None:
        while job := self._jobs.get():
            future, work = job
            try:
                result = work()
                self._commit()
                future.set_result(result)
            except Exception as error:
                future.set_exception(error)

    def _apply(self, input: Input) -> list[Entry]:
        self._recorder.apply(input)
        return self._recorder.batch.entries

    def _move(self, to: datetime) -> list[Entry]:
        for _ in self._recorder.move(to):
            pass
        made = self._commit()
        if self.link:
            self.link.publish_clock(to)
        return made

    def _commit(self) -> list[Entry]:
        batch = self._recorder.take_batch()
        self._store.commit(batch)
        if self.link:
            self.link.send(
                [
                    Outgoing(e.message_id, e.party, e.type, e.body, e.at, " ".join(map(str, e.reasons)))
                    for e in batch.entries
                    if e.kind == "out"
                ]
            )
        with self._changed:
            self.now, self.last_number = batch.now, self._recorder.last_number
            self._changed.notify_all()
        return batch.entries
