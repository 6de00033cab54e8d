"""ATS threads as guests in a program on trio or asyncio."""

from __future__ import annotations

import logging
from collections.abc import AsyncIterator, Callable, Iterator
from contextlib import (
    AbstractAsyncContextManager,
    AbstractContextManager,
    asynccontextmanager,
    contextmanager,
    nullcontext,
    suppress,
)
from contextvars import Context, copy_context
from functools import partial
from threading import get_ident
from time import monotonic
from types import CoroutineType
from typing import Any, Literal, NoReturn

from datsrt import hosts
from datsrt.errors import Cause, Failure, ProtocolError, first_of
from datsrt.hosts import Host, HostCall
from datsrt.interop.claims import Claim, current_runtime, open_runtimes
from datsrt.launch import is_buffered, open_cluster
from datsrt.limits import call_limited, deep
from datsrt.scheduler import Parking, Scheduler, current
from datsrt.stack import Stack
from datsrt.unwinding import unreleased, unwind

_SECONDS_OF_HURRY = 0.003  # how long a call from Python may go on without a checkpoint
_LAST_BATCHES = 25  # how long threads may run to clean up after the block has failed
_MOST_FAILURES_KEPT = 20  # for the exception on leaving the block

_logger = logging.getLogger("datsrt")
_logger.addHandler(logging.NullHandler())  # or `logging` would print each a second time


class _Waiter:
    """Takes a thread's place on the run queue, for a task of Python's that has parked."""

    __slots__ = ("is_woken", "parked", "signal")

    def __init__(self, host: Host) -> None:
        self.is_woken = False
        self.signal = host.signal()

    def send(self, value: None) -> _Waiter:
        self.is_woken = True
        self.signal.wake()
        return self  # the scheduler parks it on itself, which is the end of it


class Runtime(Scheduler):
    """All the state of one `open_runtime` block. It is the `Owner` of its claims."""

    context: Context  # in which threads run, whichever task runs them

    def __init__(self, *, buffered: bool, seed: int | None) -> None:
        super().__init__(buffered=buffered, seed=seed, host=hosts.running())
        self.closed = False
        self.claims: dict[Claim, None] = {}
        self.programs: dict[object, Any] = {}
        self.digits: AbstractContextManager[None] = nullcontext()
        self._unseen: Failure | None = None
        self._unseen_count = 0
        self._leaving = False
        self._starting: dict[object, AbstractAsyncContextManager[None]] = {}
        self._waiters: set[_Waiter] = set()
        self._quiet = self.host.signal()
        self._home = get_ident(), self.host.from_any_thread()

    def notify(self) -> None:
        """Safe from any system thread, since a plain export may run and fail in a worker thread."""
        thread, call_soon = self._home
        if get_ident() == thread:
            super().notify()
        else:
            call_soon(super().notify)

    def starting(self, library: object) -> AbstractAsyncContextManager[None]:
        return self._starting.setdefault(library, self.host.lock())

    def entered(self) -> AbstractContextManager[None]:
        """Makes this the runtime of the calling task, which may have been started outside it."""
        return nullcontext() if current_runtime.get() is self else self._entering()

    @contextmanager
    def _entering(self) -> Iterator[None]:
        tokens: list[Any] = [
            current.set(self),
            current_runtime.set(self),
            unreleased.set(self.resources),
        ]
        try:
            yield
        finally:
            for token in reversed(tokens):
                with suppress(ValueError):  # a test's fixture may end in another context
                    token.var.reset(token)

    async def serve(self) -> NoReturn:
        while True:
            if self.ready:
                self._run_batch()
                await self.host.checkpoint()
            else:
                self.failures.settle()
                if self._leaving and not self._waits_outside():
                    self._quiet.wake()
                await self._idle.wait()

    def run_here(self) -> None:
        if self.ready and not self.closed:
            self._run_batch()
        if self.ready or self._leaving:
            self.notify()

    def _run_batch(self) -> None:
        with self.digits:
            self.context.run(self._run_some)
        self.failures.settle()

    @property
    def is_idle(self) -> bool:
        """Never true before Python leaves the block, since Python may yet wake a thread."""
        return self._leaving and super().is_idle

    def _waits_outside(self) -> bool:
        """A call from Python that waits for a timer or a socket is no thread, and is left out."""
        return bool(self._host_calls) or any(
            not isinstance(parking.parked, _Waiter) for parking in self.waits.open
        )

    def _report_unseen(self, cause: Cause) -> None:
        cause.report()
        call_limited(partial(_logger.error, exc_info=cause.origin), ("%s", str(cause)))
        if self.is_server and (cause.reached_peer or cause.foreign):
            return
        self._unseen_count += 1
        if self._unseen is None:
            self._unseen = Failure(str(cause))
            self._unseen.__cause__ = cause.origin
        elif self._unseen_count <= _MOST_FAILURES_KEPT:
            self._unseen.add_note(f"also: {cause}")

    async def drive(self, call: Any, check: Callable[[], None] | None = None) -> Any:
        """Runs ATS code in the calling task. If that is cancelled, the code is unwound.

        `check` runs after each wait, and may raise.
        """
        error: BaseException
        due = monotonic() + _SECONDS_OF_HURRY
        while True:
            try:
                with deep, self.digits:
                    request = call.send(None)
                    if isinstance(request, CoroutineType):
                        call = Stack(call, request)
                        request = call.send(None)
            except StopIteration as stop:
                return stop.value
            finally:
                self.notify()
            try:
                if isinstance(request, HostCall):
                    await request.carry_out()
                elif monotonic() < due:
                    await self._park(request, hurry=True)
                else:
                    await self._park(request, hurry=False)
                    due = monotonic() + _SECONDS_OF_HURRY
                if check:
                    check()
                if self.closed:
                    raise Failure("the runtime was closed during this call")
            except BaseException as stopped:
                error = stopped
                break
        _abort(call, "Python cancelled its call")
        self.notify()
        raise error

    async def _park(self, parking: Parking, *, hurry: bool) -> None:
        waiter: Any = _Waiter(self.host)
        parking.parked = waiter
        self._waiters.add(waiter)
        try:
            if hurry:  # the answer is often a few switches away, and a checkpoint costs a hundred
                self._run_batch()
            if not waiter.is_woken:
                await waiter.signal.wait()
            elif self.ready or not hurry:
                await self.host.checkpoint()
        finally:
            self._waiters.discard(waiter)
            if parking.parked is waiter:
                parking.parked = None

    def cancel_claims(self) -> list[str]:
        """Gives a description of each channel that Python has left unfinished."""
        unfinished = []
        for claim in list(self.claims):
            cause, shown = Cause("Python left the runtime with its end unfinished"), claim.shown
            claim.cancel(cause)
            if cause.reached_peer or shown.startswith(("chpos(", "chneg(", "chrole(")):
                unfinished.append(shown)
        return unfinished

    async def wait_for_threads(self) -> None:
        self._leaving = True
        if self.directory:
            self.directory.drain()
        while self.ready or self._waits_outside():
            self.notify()
            await self._quiet.wait()

    def shut_down(self) -> None:
        """Lets threads meet their cancelled channels, and drops those that go on or wait."""
        self.closed = True
        open_runtimes.pop(self, None)
        self.cancel_claims()
        for _ in range(_LAST_BATCHES):
            self._run_batch()
        self.ready.clear()
        for waiter in self._waiters:
            waiter.send(None)

    def raise_unseen_failure(self) -> None:
        if self._unseen is not None:
            if self._unseen_count > _MOST_FAILURES_KEPT:
                self._unseen.add_note(f"and {self._unseen_count - _MOST_FAILURES_KEPT} more")
            raise self._unseen


def _abort(call: Any, why: str) -> None:
    """Cancels all that a suspended call holds. No ATS handler can catch a `Failure`."""
    for frame in reversed(call.calls) if isinstance(call, Stack) else [call]:
        try:
            frame.throw(Failure(why))
        except Failure as failure:
            unwind(failure)


@asynccontextmanager
async def open_runtime(
    *,
    channels: Literal["buffered", "sync"] = "buffered",
    seed: int | None = None,
    cluster: str | None = None,
) -> AsyncIterator[None]:
    """Lets the block, and the tasks that it starts, call the `async` functions of built libraries.

    So can any other task of the same loop, while this is its only runtime. The loop is trio's or
    asyncio's.

    Leaving the block waits for every ATS thread to end. An end that Python has not finished is
    cancelled, and raises `ProtocolError`. A thread's failure that nobody saw raises `Failure`.
    An exception from the block stops the threads instead, and goes on unchanged.

    `cluster` is the URL of a server for named services, and defaults to DATSC_CLUSTER.
    """
    runtime = Runtime(buffered=is_buffered(channels), seed=seed)
    directory = open_cluster(runtime, cluster, owns_process=False)
    error: BaseException | None = None
    with runtime.entered():
        runtime.context = copy_context()
        try:
            async with directory, runtime.host.background() as runtime.tasks:
                runtime.tasks.start(runtime.serve)
                open_runtimes[runtime] = get_ident()
                try:
                    yield
                    if unfinished := runtime.cancel_claims():
                        raise ProtocolError(f"the runtime was left with {unfinished[0]} unfinished")
                    await runtime.wait_for_threads()
                except BaseException as raised:  # kept from a nursery, which would wrap it
                    error = raised
                runtime.shut_down()
        except BaseExceptionGroup as group:  # a thread's exit or closed pipe, or a cancellation
            _, from_thread = group.split(runtime.host.Cancelled)
            error = first_of(from_thread) if from_thread else error or first_of(group)
        finally:
            runtime.closed = True
            open_runtimes.pop(runtime, None)
            runtime.drop_threads()
    runtime.report_failures()
    if error is not None:
        raise error
    runtime.raise_unseen_failure()
