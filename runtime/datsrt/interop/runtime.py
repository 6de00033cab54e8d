"""ATS threads as guests in a trio program."""

from __future__ import annotations

from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, suppress
from contextvars import Context, copy_context
from threading import get_ident
from types import CoroutineType
from typing import Any, Literal, NoReturn

import outcome
import trio

from datsrt.errors import Cause, Failure, ProtocolError
from datsrt.interop.claims import Claim, current_runtime
from datsrt.interop.limits import unlimited
from datsrt.launch import is_buffered, open_cluster
from datsrt.scheduler import Body, Parking, Scheduler, TrioCall, current
from datsrt.stack import Stack
from datsrt.unwinding import uncaught, unreleased, unwind

_PARKS_PER_CHECKPOINT = 500
_LAST_BATCHES = 50  # how long threads may run to clean up after the block has failed
_FAILURES_BEFORE_SWEEP = 1000


class _Waiter:
    """Takes a thread's place on the run queue, for a trio task that has parked."""

    __slots__ = ("parked", "woken")

    def __init__(self) -> None:
        self.woken = trio.Event()

    def send(self, value: None) -> _Waiter:
        self.woken.set()
        return self  # the scheduler parks it on itself, which is the end of it


class Runtime(Scheduler):
    """All the state of one `open_runtime` block. It is the `Owner` of its claims."""

    nursery: trio.Nursery
    context: Context  # in which threads run, whichever task runs them

    def __init__(self, *, buffered: bool, seed: int | None) -> None:
        super().__init__(buffered=buffered, seed=seed)
        self.closed = False
        self.claims: dict[Claim, None] = {}
        self.programs: dict[object, Any] = {}
        self._leaving = False
        self._starting: dict[object, trio.Lock] = {}
        self._waiters: set[_Waiter] = set()
        self._quiet = trio.lowlevel.ParkingLot()
        self._home = get_ident(), trio.lowlevel.current_trio_token()

    def notify(self) -> None:
        """Safe from any system thread, since a plain export may run and fail in a worker thread."""
        thread, token = self._home
        if get_ident() == thread:
            super().notify()
        else:
            with suppress(trio.RunFinishedError):
                token.run_sync_soon(super().notify)

    def starting(self, library: object) -> trio.Lock:
        return self._starting.setdefault(library, trio.Lock())

    async def give_way(self) -> None:
        await trio.lowlevel.checkpoint()

    async def serve(self) -> NoReturn:
        while True:
            if self.ready:
                self._run_batch()
                await trio.lowlevel.checkpoint()
            else:
                if not self._trio_calls:
                    self._quiet.unpark_all()
                await self._idle.park()

    def _run_batch(self) -> None:
        with unlimited:
            self.context.run(self._run_some, self.nursery)

    @property
    def is_idle(self) -> bool:
        """Never true before Python leaves the block, since Python may yet wake a thread."""
        return self._leaving and super().is_idle

    def hold_failure(self, cause: Cause) -> None:
        if len(self._failures) % _FAILURES_BEFORE_SWEEP == 0:
            self._failures = {held: None for held in self._failures if not held.handlers}
        super().hold_failure(cause)

    def report_failures(self) -> None:
        """Prints the failed sessions that nobody saw. Other failures have been printed before."""
        alone = [cause for cause in self._failures if not (cause.reached_peer or cause.foreign)]
        for cause in alone:
            del self._failures[cause]
        super().report_failures()
        self._failures = dict.fromkeys(alone)

    def _fail(self, body: Body, error: Exception) -> None:
        del self.threads[body]
        flight = uncaught(error)
        if flight.cause.foreign or not flight.inherited:
            self.hold_failure(flight.cause)
            if not flight.cause.reached_peer:
                flight.report()  # nobody else will hear of it before the block ends

    async def drive(self, call: Any, check: Callable[[], None] | None = None) -> Any:
        """Runs ATS code in the calling task. If that is cancelled, the code is unwound.

        `check` runs after each wait, and may raise.
        """
        error: BaseException
        parks = 0
        while True:
            try:
                with unlimited:
                    request = call.send(None)
                    if isinstance(request, CoroutineType):
                        call = Stack(call, request)
                        request = call.send(None)
            except StopIteration as stop:
                return stop.value
            finally:
                self.notify()
            parks += 1
            try:
                if isinstance(request, TrioCall):
                    await self._call_here(request)
                else:
                    await self._park(request, hurry=parks % _PARKS_PER_CHECKPOINT != 0)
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

    async def _call_here(self, request: TrioCall) -> None:
        try:
            request.result = outcome.Value(await request.function(*request.arguments))
        except Exception as error:
            request.result = outcome.Error(error)

    async def _park(self, parking: Parking, *, hurry: bool) -> None:
        waiter: Any = _Waiter()
        parking.parked = waiter
        self._waiters.add(waiter)
        try:
            if hurry:  # the answer is often a few switches away, and a checkpoint costs a hundred
                self._run_batch()
            if self.ready or not waiter.woken.is_set():
                await waiter.woken.wait()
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
            if cause.reached_peer or shown.startswith(("chpos(", "chneg(")):
                unfinished.append(shown)
        return unfinished

    async def wait_for_threads(self) -> None:
        self._leaving = True
        if self.directory:
            self.directory.drain()
        while self.ready or self._trio_calls:
            self.notify()
            await self._quiet.park()

    def shut_down(self) -> None:
        """Lets threads meet their cancelled channels, and drops those that go on or wait."""
        self.closed = True
        self.cancel_claims()
        for _ in range(_LAST_BATCHES):
            self._run_batch()
        self.ready.clear()
        for waiter in self._waiters:
            waiter.woken.set()
        self.nursery.cancel_scope.cancel()

    def raise_unseen_failure(self) -> None:
        if unseen := [str(cause) for cause in self._failures if not cause.handlers]:
            failure = Failure(unseen[0])
            for other in unseen[1:]:
                failure.add_note(f"also: {other}")
            raise failure


def _abort(call: Any, why: str) -> None:
    """Cancels all that a suspended call holds. No ATS handler can catch a `Failure`."""
    for frame in reversed(call.calls) if isinstance(call, Stack) else [call]:
        try:
            frame.throw(Failure(why))
        except Failure as failure:
            unwind(failure)


def _first(error: BaseException) -> BaseException:
    return _first(error.exceptions[0]) if isinstance(error, BaseExceptionGroup) else error


@asynccontextmanager
async def open_runtime(
    *,
    channels: Literal["buffered", "sync"] = "buffered",
    seed: int | None = None,
    cluster: str | None = None,
) -> AsyncIterator[None]:
    """Lets the block, and the tasks that it starts, call the `async` functions of built libraries.

    Leaving the block waits for every ATS thread to end. An end that Python has not finished is
    cancelled, and raises `ProtocolError`. A thread's failure that nobody saw raises `Failure`.
    An exception from the block stops the threads instead, and goes on unchanged.

    `cluster` is the URL of a server for named services, and defaults to DATSC_CLUSTER.
    """
    runtime = Runtime(buffered=is_buffered(channels), seed=seed)
    directory = open_cluster(runtime, cluster, owns_process=False)
    tokens: list[Any] = [
        current.set(runtime),
        current_runtime.set(runtime),
        unreleased.set(runtime.resources),
    ]
    runtime.context = copy_context()
    error: BaseException | None = None
    try:
        async with directory, trio.open_nursery() as runtime.nursery:
            runtime.nursery.start_soon(runtime.serve)
            try:
                yield
                if unfinished := runtime.cancel_claims():
                    raise ProtocolError(f"the runtime was left with {unfinished[0]} unfinished")
                await runtime.wait_for_threads()
            except BaseException as raised:  # kept from the nursery, which would wrap it
                error = raised
            runtime.shut_down()
    except BaseExceptionGroup as group:  # a thread's exit or closed pipe, or a cancellation
        _, from_thread = group.split(trio.Cancelled)
        error = _first(from_thread) if from_thread else error or _first(group)
    finally:
        runtime.closed = True
        runtime.drop_threads()
        for token in reversed(tokens):
            token.var.reset(token)
    if error is not None:
        runtime.report_failures()  # one of them may be why the block went wrong
        raise error
    runtime.raise_unseen_failure()
