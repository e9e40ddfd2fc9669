"""The thread that writes one market: its queue of jobs, its ticks, and its recovery from a failure."""

import logging
import threading
import time
from collections.abc import Callable, Iterable
from concurrent.futures import Future
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any

from ebtsim.bus import BusError
from ebtsim.host.writer import Writer
from ebtsim.store import Store, StoreError

log = logging.getLogger(__name__)

Work = Callable[[Writer], Any]
Job = tuple[Future[Any], Work]

TICK_SECONDS = 1.0
"""How often an idle market moves a running clock, clears its outbox and checks that it is still the owner."""
HOLDING_TICK_SECONDS = 0.05
FIRST_RETRY_SECONDS, LAST_RETRY_SECONDS = 0.1, 5.0
BATCH_JOBS = 500


class Unavailable(BusError):
    """The market has been closed, or its database has failed."""


class _Result(Future[Any]):
    """A future that its waiter cannot cancel, since the work will be done anyway."""

    def cancel(self) -> bool:
        return False


class MarketThread:
    """Gives jobs their turn with the writer, in order. Any thread may call it."""

    def __init__(
        self,
        name: str,
        writer: Writer,
        store: Store,
        join_bus: Callable[[Writer], None],
        reload: Callable[[], Writer | None] | None,
    ) -> None:
        """`reload` gives a writer for what is stored, or None if that has gone. A market in memory has none."""
        self.writer = writer
        self.fault: str | None = None
        self.closed = False
        self._name, self._store = name, store
        self._join_bus, self._reload = join_bus, reload
        self._jobs: SimpleQueue[Job | None] = SimpleQueue()
        self._unfinished = 0
        self._lock = threading.Lock()
        self._writing = threading.Lock()
        self._stopping = threading.Event()
        self._closing_words = ""
        self._retry_seconds = FIRST_RETRY_SECONDS
        self._said_lagging = False
        self._thread = threading.Thread(target=self._write, name=f"ebtsim-{name}", daemon=True)

    def start(self, waits_for_bus: bool) -> None:
        """Joins the bus and starts the thread. With `waits_for_bus`, a failure to join is retried there."""
        try:
            self._join()
        except BaseException as error:
            why = f'The market "{self._name}" is stopped until it can join the bus. {error}'
            if not (waits_for_bus and isinstance(error, Exception)):
                self._withdraw(why)
                raise
            self._go_down(why)
        self._thread.start()

    def queue(self, work: Work) -> Future[Any]:
        """Returns a future that holds what `work` returns, once that is committed."""
        future = _Result()
        with self._lock:
            self.raise_if_closed()
            if self.fault:
                raise Unavailable(self.fault)
            self._unfinished += 1
            self._jobs.put((future, work))
        return future

    def run_here_if_idle(self, work: Work, writes: bool) -> Future[Any]:
        """Runs quick work on the caller's thread if nothing is ahead of it, and otherwise queues it."""
        with self._lock:
            is_idle = not (self.closed or self.fault or self._unfinished) and self._writing.acquire(False)
        if not is_idle:
            return self.queue(work)
        future = _Result()
        try:
            if writes:
                self._run([(future, work)])
            else:
                future.set_result(work(self.writer))
        except Exception as error:
            future.set_exception(error)
        finally:
            self._writing.release()
        return future

    def raise_if_closed(self) -> None:
        if self.closed:
            raise Unavailable(self._closing_words or f'The market "{self._name}" has been closed.')

    def stop(self, why: str) -> None:
        with self._lock:
            if not self.closed:
                self.closed, self._closing_words = True, why
                self._jobs.put(None)
                self._stopping.set()

    def join(self) -> None:
        self._thread.join()

    # On the market's thread

    def _write(self) -> None:
        next_tick = time.monotonic() + TICK_SECONDS
        while not (self.closed and self._jobs.empty()):
            if self.fault:
                self._recover()
                continue
            jobs = self._next_jobs(self._idle_seconds())
            is_tick = time.monotonic() >= next_tick
            with self._writing:
                self._run(jobs, is_tick)
            if is_tick:
                next_tick = time.monotonic() + TICK_SECONDS
            with self._lock:
                self._unfinished -= len(jobs)
            jobs.clear()  # so that an idle market does not hold on to a large message
        with self._writing:
            if not self.fault:
                self.writer.outbox.detach(self._closing_words)
                with suppress(StoreError):  # At worst, the last messages are sent again.
                    self.writer.commit()

    def _idle_seconds(self) -> float:
        if self.writer.is_behind:
            return 0
        return HOLDING_TICK_SECONDS if self.writer.outbox.is_holding else TICK_SECONDS

    def _next_jobs(self, timeout_seconds: float) -> list[Job]:
        jobs = []
        with suppress(Empty):
            jobs.append(self._jobs.get(timeout=timeout_seconds))
            while len(jobs) < BATCH_JOBS and not self._jobs.empty():
                jobs.append(self._jobs.get_nowait())
        return [job for job in jobs if job]

    def _run(self, jobs: list[Job], is_tick: bool = False) -> None:
        """Runs a batch of jobs and commits it. It never raises: a failure goes to the jobs' futures."""
        writer = self.writer
        try:
            was_behind = writer.is_behind  # If so, the jobs have already waited for one turn of the clock.
            if writer.conduct.speed and not was_behind:
                self._catch_up()
            for future, work in jobs:
                try:
                    writer.resolve_after_commit(future, work(writer))
                except StoreError:
                    raise
                except Exception as error:
                    future.set_exception(error)
                writer.commit_if_full()
            if writer.commit().entries:
                self._retry_seconds = FIRST_RETRY_SECONDS
            if was_behind and not self.closed:
                self._catch_up()
                writer.commit()
            if is_tick:
                self._store.check()
                writer.publish_clock()
                self._report_lag()
        except Exception as error:
            self._fail(error, jobs)

    def _catch_up(self) -> None:
        try:
            self.writer.catch_up(self.raise_if_closed)
        except Unavailable:
            pass
        except StoreError:
            raise
        except Exception as error:
            self.writer.record_fault(error)
            self.writer.change_conduct({"speed": 0})  # or it would fail again at every tick

    def _report_lag(self) -> None:
        """Logs once when a running clock falls more than a tick behind, and once when that ends."""
        speed, lag = self.writer.conduct.speed, self.writer.lag_seconds
        if not self._said_lagging and lag > speed * TICK_SECONDS:
            self._said_lagging = True
            self._warn(
                f'The clock of the market "{self._name}" lags behind its speed of {speed:g}, because the work '
                "that falls due takes too long. Nothing is skipped. Change the speed to end the lag."
            )
        elif self._said_lagging and not lag:
            self._said_lagging = False
            self._warn(f'The clock of the market "{self._name}" no longer lags.')

    def _fail(self, error: Exception, jobs: list[Job]) -> None:
        why = f'ebtsim itself failed in the market "{self._name}": {error!r}.'
        if isinstance(error, StoreError):
            self._go_down(f'The market "{self._name}" is stopped until it can be stored. {error}', jobs)
        elif self._reload:
            log.error("%s", why, exc_info=error, extra={"market": self._name})
            self._go_down(f"{why} The market is being loaded again.", jobs)
        else:
            self.writer.record_fault(error)
            _fail_all(jobs, why)

    def _go_down(self, why: str, jobs: Iterable[Job] = ()) -> None:
        if why != self.fault:
            self._warn(why)
        self._withdraw(why, jobs)

    def _withdraw(self, why: str, jobs: Iterable[Job] = ()) -> None:
        """Stops all sending, reading and acknowledging, since what the core holds may not have been stored."""
        failed = list(jobs)
        with self._lock:
            self.fault = why
            while not self._jobs.empty():
                dropped = self._next_jobs(0)
                self._unfinished -= len(dropped)
                failed += dropped
        _fail_all(failed, why)
        self.writer.outbox.detach(why)

    def _recover(self) -> None:
        if self._stopping.wait(self._retry_seconds):
            self._next_jobs(0)
            return
        self._retry_seconds = min(2 * self._retry_seconds, LAST_RETRY_SECONDS)
        need = "be stored"
        try:
            writer = self._reload() if self._reload else self.writer
            if writer is None:
                self._go_down(f'The market "{self._name}" has been deleted or reset by another process.')
                self.stop(self.fault or "")
                return
            self.writer, need = writer, "join the bus"
            self._join()
        except Exception as error:
            self._go_down(f'The market "{self._name}" is stopped until it can {need}. {error}')
        else:
            self._warn(f'The market "{self._name}" is running again.')

    def _join(self) -> None:
        with self._writing:
            self.fault = (
                None  # A broker may bring inputs before the link is complete. They wait in the queue.
            )
            self._join_bus(self.writer)

    def _warn(self, text: str) -> None:
        log.warning("%s", text, extra={"market": self._name})


def _fail_all(jobs: Iterable[Job], why: str) -> None:
    for future, _ in jobs:
        if not future.done():
            future.set_exception(Unavailable(why))
