"""What a program calls when it is compiled for tracing. A place is "FILE:LINE"."""

from __future__ import annotations

import sys
from collections.abc import Callable, Coroutine, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from inspect import iscoroutinefunction
from types import CoroutineType, FrameType
from typing import Any

from datsrt.errors import SessionFailed, describe
from datsrt.line_table import place_of
from datsrt.stack import Stack
from datsrt.support import settle
from datsrt.tracing.payloads import named as named
from datsrt.tracing.trace import Kind, Side, Thread, Trace
from datsrt.unwinding import unwind

_Body = Callable[..., Coroutine[Any, Any, Any]]

_NEAREST_CALLS = 20

current: ContextVar[Trace] = ContextVar("datsrt.trace")


def traced_main(main: Callable[[], Any]) -> Callable[[], Any]:
    """A module's `main`, as the main thread of the current trace."""
    thread = current.get().main

    async def with_threads() -> Any:
        return await _live(thread, main)

    def alone() -> Any:
        with _running(thread):
            return main()

    return with_threads if iscoroutinefunction(main) else alone


def serving(_: str, name: str, body: Callable[..., Any]) -> _Body:
    async def serve(*ends: object) -> None:
        trace = current.get()
        thread = trace.holder(ends[0]) or trace.new_thread()
        thread.name = name
        await _live(thread, body, *ends)

    return serve


def spawning(place: str, name: str, body: Callable[[], Any]) -> _Body:
    trace = current.get()
    thread = trace.create(*_who_and_where(place)) or trace.new_thread()
    thread.name = name

    async def spawned() -> None:
        await _live(thread, body)

    return spawned


def racing(place: str, name: str, race: object, body: Callable[[], Any]) -> _Body:
    trace, (owner, place) = current.get(), _who_and_where(place)
    thread = trace.add_job(owner, place, race) or trace.new_thread()
    thread.name = name

    async def job() -> Any:
        result = await _live(thread, body)
        trace.deliver(thread, place, race, result)
        return result

    return job


def playing(place: str, name: str, body: Callable[..., Any]) -> _Body:
    def play(role: Sequence[object]) -> Coroutine[Any, Any, Any]:
        trace = current.get()
        thread = trace.add_role(*_who_and_where(place), role) or trace.new_thread()
        thread.name = name
        return _live(thread, body, role)

    return play


def convened(place: str, role: Sequence[object]) -> object:
    current.get().hold_role(_who_and_where(place)[0], role)
    return role


def wired(place: str, role: Sequence[Any]) -> object:
    """The peer of a wire is drawn as a thread. A message that was refused is not drawn."""
    trace, (thread, place) = current.get(), _who_and_where(place)
    end = next(filter(None, role))
    if peer := trace.add_wire(thread, place, role, end):
        end.observer = lambda label, payloads: trace.send(
            "message", peer, place, peer, named(label, len(payloads), tuple(payloads))
        )
    return role


def opened(place: str, side: Side, result: object) -> object:
    """The result is an end, or the two of `channeg_create2`."""
    ends = result if isinstance(result, tuple) else (result,)
    current.get().create(*_who_and_where(place), *ends, side=side)
    return result


def sending(place: str, end: object, message: object, kind: Kind = "message") -> Thread:
    thread = _start(place)
    current.get().send(kind, thread, thread.waiting_at, end, message)
    return thread


def choosing(place: str, end: object, label: str) -> Thread:
    return sending(place, end, label, "label")


def closing(place: str, end: object) -> Thread:
    return sending(place, end, None, "close")


def receiving(place: str, end: object) -> Thread:
    thread = _start(place)
    current.get().start_receiving(thread, end)
    return thread


def telling(place: str, role: Sequence[object], peer: int, label: str, payload: object) -> Thread:
    fields = payload if type(payload) is tuple and None not in payload else (payload,)
    return sending(place, role[peer], named(label, len(fields) * (payload is not None), fields))


def hearing(place: str, role: Sequence[object], peer: int) -> Thread:
    return receiving(place, role[peer])


def listening(place: str, *_: object) -> Thread:
    """An offer only looks at the message."""
    return _start(place)


def leaving(place: str, role: object) -> Thread:
    thread = _start(place)
    current.get().give_up("close", thread, thread.waiting_at, role)
    return thread


def linking(place: str, one: object, other: object) -> Thread:
    thread = _start(place)
    current.get().link(thread, thread.waiting_at, one, other)
    return thread


def cancelling(place: str, value: object) -> Thread:
    thread = _start(place)
    current.get().give_up("cancel", thread, thread.waiting_at, value)
    return thread


def finished(_: str, thread: Thread, result: object) -> object:
    current.get().finish(thread, result)
    return result


def caught(place: str) -> None:
    """A handler starts. If an operation is unfinished, that is what has raised."""
    thread, _ = _who_and_where(place)
    if thread.waiting_at:
        current.get().fail(thread, thread.waiting_at, f"SessionFailed, caught at {place}")


def _start(place: str) -> Thread:
    thread, place = _who_and_where(place)
    thread.waiting_at = place
    return thread


async def _live(thread: Thread, body: Callable[..., Any], *ends: object) -> Any:
    with _running(thread):
        return await settle(body(*ends))


@contextmanager
def _running(thread: Thread) -> Iterator[None]:
    trace = current.get()
    trace.running[thread] = None
    try:
        yield
    except Exception as error:
        flight = unwind(error)
        message = f"SessionFailed: {flight.cause}" if flight.inherited else describe(error)
        if flight.inherited and not isinstance(error, SessionFailed):
            message = f"stopped: {flight.cause}"
        trace.fail(thread, flight.place or thread.waiting_at, message)
        trace.was_stopped |= thread is trace.main
        del trace.running[thread]
        raise
    except SystemExit:
        trace.was_stopped = True
        raise
    del trace.running[thread]


def _who_and_where(place: str) -> tuple[Thread, str]:
    """The running thread and, for a place in the library, the program's call that led there.

    Both are read from Python's stack, so the scheduler need not keep track of either.
    """
    in_library = place.startswith("<")
    for frame in _frames(sys._getframe()):
        if frame.f_code is _live.__code__:
            return frame.f_locals["thread"], place
        if in_library and (location := place_of(frame, frame.f_lasti).location):
            place, in_library = location, False
    return current.get().main, place


def _frames(frame: FrameType | None) -> Iterator[FrameType]:
    """The running thread's frames, innermost first, without the middle of a deep recursion."""
    while frame is not None and frame.f_code is not Stack.send.__code__:
        yield frame
        frame = frame.f_back
    if frame is not None:
        stack: Stack = frame.f_locals["self"]
        for call in [*reversed(stack.calls[-_NEAREST_CALLS:-1]), stack.root]:
            yield from reversed(list(_awaited(call)))


def _awaited(call: object) -> Iterator[FrameType]:
    while isinstance(call, CoroutineType) and call.cr_frame is not None:
        yield call.cr_frame
        call = call.cr_await
