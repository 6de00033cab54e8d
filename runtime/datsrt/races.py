"""Races, timed waits and cancellation, as generated code uses them.

A job is a new thread that is joined only to its race, so threads and channels stay a forest. A
race that is waited on has a job, by its type, and a timed wait always ends.
"""

from __future__ import annotations

import sys
from collections import deque
from collections.abc import Callable, Generator, Iterable
from types import coroutine

from datsrt import unwinding
from datsrt.channels import MOST_READY, End
from datsrt.errors import Cause, Failure
from datsrt.importing import standard_library_first
from datsrt.line_table import location_of
from datsrt.stack import Stack

with standard_library_first():
    from typing import Any

    from datsrt.hosts import HostCall
    from datsrt.scheduler import Body, Parking, current, give_way

__all__ = ["Race", "cancel", "ready_before"]


class Race(Parking):
    """Running jobs, whose results come in the order in which they finish."""

    __slots__ = ("finished", "running")

    def __init__(self) -> None:
        self.scheduler = current.get()
        self.parked = None
        self.running: dict[Job, None] = {}
        self.finished: deque[Job] = deque()

    def size(self) -> int:
        return len(self.running) + len(self.finished)

    def add(self, body: Callable[..., Body]) -> None:
        job = Job(self, body())
        self.running[job] = None
        self.scheduler.threads[job.root] = job
        self.scheduler.ready.append(job)

    def is_ready(self) -> bool:
        return bool(self.finished)

    @coroutine
    def next(self) -> Generator[Race, None, Any]:
        while not self.finished:
            yield self
        job = self.finished.popleft()
        if job.failure is None:
            return job.result
        raise unwinding.session_failed(job.take_failure())

    def abandon(self, cause: Cause) -> Iterable[object]:
        cause.reached_peer = True
        for job in self.running:
            job.stop(cause)
        results = [job.take_failure() if job.failure else job.result for job in self.finished]
        self.running.clear()
        self.finished.clear()
        return results


class Job(Stack, unwinding.Cancellable):
    """A thread that remembers what it waits for, so that it can be stopped there."""

    __slots__ = ("_race", "_stopped_by", "_waits_for", "failure", "result")

    def __init__(self, race: Race, body: Body) -> None:
        self.root, self.calls = body, [body]
        self.result: Any = None
        self.failure: Cause | None = None
        self._race = race
        self._stopped_by: Cause | None = None
        self._waits_for: Parking | HostCall | None = None

    def send(self, value: Any, error: Exception | None = None, /) -> Any:
        self._race.scheduler.stop_handovers()  # a thread that ran inside this one might stop it
        try:
            if self._stopped_by is None:
                self._waits_for = Stack.send(self, None)
            else:
                self._waits_for = self._go_to_stop(self._stopped_by)
        except StopIteration as stop:
            self.result = stop.value
            self._finish()
            raise
        except Exception:
            unwinding.abandon(self)
            raise
        return self._waits_for

    def stop(self, cause: Cause) -> None:
        self._stopped_by = cause
        if not cause.deliberate:
            cause.ends.append(self)
        if isinstance(self._waits_for, HostCall):
            self._waits_for.cancel()
        elif self._waits_for is not None and self._waits_for.parked is self:
            self._waits_for.wake()

    def _go_to_stop(self, cause: Cause) -> HostCall:
        """Runs on only to where a failure loses nothing.

        A job that has not started owns its captures nowhere yet, and a call that has returned may
        have given a resource. A new call starts, cancelled, as it may be closing one. A step on a
        channel that the peer has already met is finished, since it takes place for both or neither.
        """
        waited = self._waits_for
        if isinstance(waited, End | None) or (isinstance(waited, HostCall) and waited.has_returned):
            waited = Stack.send(self, None)
            if isinstance(waited, HostCall):
                waited.cancel()
                return waited
        Stack.send(self, None, unwinding.inheriting(Failure(str(cause)), cause))
        raise AssertionError("no handler can catch a Failure")

    def _finish(self) -> None:
        race, self._waits_for = self._race, None
        if self._stopped_by is None:
            del race.running[self]
            race.finished.append(self)
            race.wake()
        else:
            unwinding.cancel([self.result], self._stopped_by)
            race.scheduler.failures.review(self._stopped_by)

    def abandon(self, cause: Cause) -> Iterable[object]:
        """The job has failed."""
        cause.reached_peer = True
        if self._stopped_by is None:
            self.failure = cause
            cause.ends.append(self)
        self._finish()
        return ()

    def take_failure(self) -> Cause:
        assert self.failure is not None
        cause, self.failure = self.failure, None
        self._race.scheduler.failures.review(cause)
        return cause

    def has_witness(self) -> bool:
        """Whether its race may still raise its failure, or it still has ends to cancel."""
        return self.failure is not None or bool(self.calls)


async def cancel(value: object) -> None:
    """Gives up a race or an end on purpose, which is no failure."""
    what = "race" if isinstance(value, Race) else "channel"
    place = location_of(sys._getframe(1))
    unwinding.cancel([value], Cause(f"the {what} was cancelled", place, deliberate=True))
    if len(current.get().ready) > MOST_READY:  # or a loop would fill memory with stopped threads
        await give_way()


async def ready_before(awaited: Parking, timer: Any) -> bool:
    """Waits until the next receive would not, or else until the timer expires."""
    if not awaited.is_ready() and awaited.scheduler.ready:
        await give_way()  # often enough, and much cheaper than an alarm
    return awaited.is_ready() or await awaited.scheduler.waits.until(awaited, timer.target)
