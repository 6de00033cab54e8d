"""Threads: coroutines on a run queue that one task of the host drains.

A thread parks by yielding one of three things:

- a `Parking`, such as a channel end. Whoever can let it go on calls `wake`;
- a coroutine, which is a nested call (see `datsrt.stack`);
- a `HostCall`, which a task of its own carries out.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Coroutine, Generator, Iterator
from contextvars import ContextVar
from itertools import repeat
from random import Random
from time import monotonic
from types import CoroutineType, FrameType, coroutine
from typing import Any, TypeAlias

from datsrt import hosts
from datsrt.errors import Cause, SessionFailed, report
from datsrt.failures import Failures
from datsrt.hosts import Host, HostCall, Tasks
from datsrt.limits import deep, has_large_stack, has_stack_left
from datsrt.line_table import place_of
from datsrt.stack import Stack
from datsrt.unwinding import Cancellable, cancel, uncaught, unreleased, unwind
from datsrt.waits import Waits

Body: TypeAlias = Coroutine[Any, Any, Any]
Thread: TypeAlias = Body | Stack

# Each checkpoint polls for I/O, which costs as much as a hundred switches. So one comes after
# all these groups of switches, which keeps the schedule repeatable, or sooner if they are slow.
# The clock is read after each group, since reading it at every switch would show.
_SWITCHES = (1, 1, 2, 4, 8, 16, *[32] * 124)
# How often in each group a thread may run its peer in place: see `End.try_ask`.
_HANDOVERS = (*[0] * 6, 32, 64, 128, 256, 512, 1024, 2048, *[4096] * 117)
_SECONDS_PER_CHECKPOINT = 0.02
BUFFER_SIZE = 128
# A tree of threads that runs oldest first is all alive at once. So if a run queue of this length
# goes on growing, the newest run first until the next checkpoint.
_CROWD = 256
_LARGE_CROWD = 4096
_WAITS = {
    "wait": "for its peer to close",
    "next": "for a job",
    **dict.fromkeys(("arrival", "take", "take_run"), "to receive"),
}

current: ContextVar[Scheduler] = ContextVar("datsrt.scheduler")


class Parking(Cancellable):
    """Something that one thread at a time can wait on. Waking it needlessly does no harm."""

    __slots__ = ("parked", "scheduler")

    parked: Thread | None
    scheduler: Scheduler

    def wake(self) -> None:
        if self.parked is not None:
            self.scheduler.ready.append(self.parked)
            self.parked = None

    def is_ready(self) -> bool:
        """Whether a thread that came to receive would not have to wait."""
        raise NotImplementedError


class _Turn(Parking):
    """To park here is to go to the back of the run queue."""

    __slots__ = ()

    def __setattr__(self, name: str, thread: Any) -> None:
        current.get().ready.append(thread)

    def __getattr__(self, name: str) -> None:
        return None


@coroutine
def give_way() -> Generator[Parking, None, None]:
    yield _Turn()


class Ending(Stack):
    """A thread that has ended inside another one's turn, and ends once more in its own."""

    __slots__ = ("_errors",)

    def __init__(self, thread: Thread, error: Exception) -> None:
        self.root = _root(thread)
        self._errors = [error]
        if isinstance(error, SessionFailed):
            unwind(error)  # now, or a `settle` meanwhile would find nobody left to see the failure

    def send(self, value: Any, error: Exception | None = None, /) -> Any:
        raise self._errors.pop()


class Drainable(ABC):
    """All that a scheduler needs to know of its directory of named services."""

    @abstractmethod
    def drain(self) -> None:
        """Takes no more requests from other processes."""


class Scheduler:
    """All the state of one run."""

    tasks: Tasks

    def __init__(
        self, *, buffered: bool = True, seed: int | None = None, host: Host | None = None
    ) -> None:
        self.host = host or hosts.load("trio")
        self.capacity = BUFFER_SIZE if buffered else 0
        self.ready: deque[Thread] = deque()
        self.threads: dict[Body, Stack | None] = {}  # all that have not ended, oldest first
        self.resources: dict[Cancellable, None] = {}
        self.directory: Drainable | None = None  # of named services, once one is used
        # It serves other processes, so a failed session does not fail the run.
        self.is_server = False
        self._next = self.ready.popleft if seed is None else _shuffled(self.ready, Random(seed))
        self._newest = self.ready.pop if seed is None else self._next
        self.is_plain = buffered and seed is None  # a thread may run inside another one's turn
        self._handovers = _HANDOVERS if self.is_plain else repeat(0)
        self.handovers = 0  # those that need no leave from `allows_handover`
        self._more_handovers = 0  # the rest, in this group of switches
        self._guest: Parking | None = None  # where the thread of the last one was parked
        self.slow_takes = 0  # see `End.take`
        self._nests = False  # whether the C stack has room for handovers inside each other
        self._host_calls = 0
        self._idle = self.host.signal()
        self.waits = Waits(self)
        self.failures = Failures(self._report_unseen)
        self._failed = False
        self._main: Body | None = None
        self._exit_code = 0

    def start(self, body: Body) -> None:
        self.threads[body] = None
        self.ready.append(body)

    def notify(self) -> None:
        """Wakes the scheduler. Another task calls this after it has made a thread ready."""
        self._idle.wake()

    def run_here(self) -> None:
        """Runs threads in the caller's task. `notify` alone would cost a turn of the loop."""
        if self.ready and self._main is not None:
            self._run_some()
            self.failures.settle()
        if self.ready or self._main is None or not self._waits_outside():
            self.notify()

    @property
    def is_idle(self) -> bool:
        """Whether all threads but the one that asks are waiting for each other."""
        return not (self.ready or self._waits_outside())

    def _waits_outside(self) -> bool:
        return bool(self._host_calls or self.waits.open)

    def stop(self, reason: str) -> None:
        """Ends the run as a failure, whatever its threads are doing."""
        report("", "error", reason)
        self._failed = True
        self._main = None
        self.notify()

    def hold_failure(self, cause: Cause) -> None:
        """Reports it as soon as no handler can see it, unless one has."""
        self.failures.hold(cause)
        self.failures.settle()

    async def run(self, main: Callable[[], Body]) -> int:
        """Runs until every thread has ended or the main one has failed; gives the exit code."""
        current.set(self)
        self._nests = has_large_stack()
        unreleased.set(self.resources)
        self._main = main()
        self.start(self._main)
        try:
            async with self.host.background() as self.tasks:
                await self._drain()
            self.report_failures()
            if self.threads and self._main is not None:
                self._report_deadlock()
        finally:
            self.report_failures()
            self.drop_threads()
        return 1 if self._failed else self._exit_code

    def drop_threads(self) -> None:
        """Closes the threads that are left at the end of the run, and releases their resources."""
        for body, stack in self.threads.items():
            (stack or body).close()
        self.waits.close()
        cancel(self.resources, Cause("the run has ended"))

    async def _drain(self) -> None:
        while self._main is not None and (self.ready or self._waits_outside()):
            if self.ready:
                self._run_some()
                self.failures.settle()
                if self.ready:  # parking is a checkpoint too
                    await self.host.checkpoint()
            else:
                await self._idle.wait()

    def _run_some(self) -> None:
        """Runs threads until none is ready, or until it is the event loop's turn."""
        try:
            self._switch()
        finally:
            self.stop_handovers()

    def _switch(self) -> None:
        take, threads, main, ready = self._next, self.threads, self._main, self.ready
        crowd = 0
        due = monotonic() + _SECONDS_PER_CHECKPOINT
        with deep:
            for switches, handovers in zip(_SWITCHES, self._handovers, strict=False):
                self._more_handovers, self._guest = handovers, None
                if not crowd and len(ready) > _CROWD:
                    crowd = len(ready) + 16
                elif 0 < crowd < len(ready):
                    take = self._newest
                for _ in repeat(None, switches):
                    try:
                        thread = take()
                    except IndexError:  # none is ready
                        return
                    try:
                        request = thread.send(None)
                    except StopIteration as stop:
                        body = thread if type(thread) is CoroutineType else _root(thread)
                        del threads[body]
                        if body is main:
                            self._exit_code = stop.value or 0
                    except BrokenPipeError:
                        raise  # nobody reads the output any more, which ends the whole program
                    except Exception as error:
                        self._fail(_root(thread), error)
                    else:
                        try:
                            request.parked = thread
                        except AttributeError:
                            self.serve_request(request, thread)
                if monotonic() > due:
                    break
        if take is not self._next and len(ready) > max(crowd, _LARGE_CROWD):
            # It has grown all the same. Threads that wake each other would stay the newest for
            # ever, and those that they start would never run. So half the queue goes before them.
            ready.rotate(len(ready) // 2)

    def allows_handover(self, guest: Parking) -> bool:
        """Whether the running thread may run the one that is parked there, in its own turn."""
        if self._more_handovers <= 0:
            return False
        if not self._nests:
            if self._guest is not None and self._guest.parked is None:  # it may be the caller
                return False
            self._guest = guest
        elif has_stack_left():
            self.handovers = 31  # to look each time would show
        else:
            return False
        self._more_handovers -= self.handovers + 1
        return True

    def stop_handovers(self) -> None:
        """Until the next group of switches."""
        self.handovers = self._more_handovers = 0
        self._guest = None

    def serve_request(self, request: object, thread: Thread) -> None:
        if isinstance(request, HostCall):
            self._host_calls += 1
            self.tasks.start(self._call_host, request, thread)
        elif isinstance(request, Ending):
            self.ready.appendleft(request)
        else:
            assert isinstance(request, CoroutineType) and not isinstance(thread, Stack)
            stack = self.threads[thread] = Stack(thread, request)
            self.ready.appendleft(stack)

    async def _call_host(self, call: HostCall, thread: Thread) -> None:
        with call.stopper:
            await call.carry_out()
        self._host_calls -= 1
        self.ready.append(thread)
        self.notify()

    def _fail(self, body: Body, error: Exception) -> None:
        del self.threads[body]
        flight = uncaught(error)
        cause = flight.cause
        if body is self._main:
            cause.reported = True
            flight.report()
            self._failed = True
            self._main = None
            self.ready.clear()
        elif cause.foreign or not flight.inherited:
            cause.place = cause.place or flight.place
            self._failed |= not (cause.foreign or cause.reached_peer)  # no session's failure
            self.failures.hold(cause)
        else:
            self.failures.review(cause)  # a handler may have had it, and raised it again
        self.failures.settle()

    def report_failures(self) -> None:
        self.failures.report_all()

    def _report_unseen(self, cause: Cause) -> None:
        cause.report()
        self._failed |= not self.is_server

    def _report_deadlock(self) -> None:
        self._failed = True
        report("", "error", "deadlock: every thread is blocked")
        for body, stack in self.threads.items():
            frames = [
                frame for call in (stack.calls if stack else [body]) for frame in _frames(call)
            ]
            places = (place_of(frame, frame.f_lasti).location for frame in reversed(frames))
            who = "the main thread" if body is self._main else "a thread"
            operation = frames[-1].f_code.co_name
            what = _WAITS.get(operation, f"to {operation}")
            report(next(filter(None, places), ""), "note", f"{who} waits here {what}")


def _root(thread: Thread) -> Body:
    return thread.root if isinstance(thread, Stack) else thread


def _frames(call: Any) -> Iterator[FrameType]:
    """The frames of a parked coroutine, outermost first."""
    while isinstance(call, CoroutineType):
        if call.cr_frame is not None:
            yield call.cr_frame
        call = call.cr_await
    yield call.gi_frame


def _shuffled(ready: deque[Thread], random: Random) -> Callable[[], Thread]:
    def take() -> Thread:
        # Only the first 256: a deque is slow to reach its middle.
        ready.rotate(-random.randrange(min(len(ready), 256)) if ready else 0)
        return ready.popleft()

    return take
