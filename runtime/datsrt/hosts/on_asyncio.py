"""asyncio as the host, on any loop that has `add_reader`. `datsrt.hosts.Host` documents it.

Tasks are cancelled in asyncio's own way, once. AnyIO would cancel each later wait too, and so cut
short the `finally` blocks of the libraries that `pyasync#` calls.
"""

from __future__ import annotations

import asyncio
import socket
import threading
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from contextvars import copy_context
from math import inf
from time import monotonic
from typing import Any, Self, TypeVar

from datsrt.hosts import AsyncFunction, Host

_Result = TypeVar("_Result")
_SHORTEST_DELAY = 0.001  # uvloop rounds a shorter one down, and a wait for it would spin
_closing: set[asyncio.Task[None]] = set()  # a loop holds its tasks only weakly


def _task() -> asyncio.Task[Any]:
    task = asyncio.current_task()
    assert task is not None
    return task


def _now() -> float:
    """The loop's clock, which a test may simulate. But uvloop's stands still during a turn."""
    loop = asyncio.get_running_loop()
    return loop.time() if isinstance(loop, asyncio.BaseEventLoop) else monotonic()


def _at(deadline: float, function: Callable[..., None], *given: Any) -> asyncio.Handle | None:
    if deadline == inf:
        return None
    delay = max(deadline - _now(), _SHORTEST_DELAY)
    return asyncio.get_running_loop().call_later(delay, function, *given)


def _settle(future: asyncio.Future[None]) -> None:
    if not future.done():
        future.set_result(None)


class _Signal:
    __slots__ = ("_waiting",)

    def __init__(self) -> None:
        self._waiting: list[asyncio.Future[None]] = []

    async def wait(self, deadline: float = inf) -> None:
        future = asyncio.get_running_loop().create_future()
        self._waiting.append(future)
        alarm = _at(deadline, _settle, future)
        try:
            await future
        finally:
            self._waiting.remove(future)
            if alarm:
                alarm.cancel()

    def wake(self) -> None:
        for future in self._waiting:
            _settle(future)


class _Stopper:
    def __init__(self, deadline: float = inf, *, shield: bool = False) -> None:
        self._deadline = deadline
        self._task: asyncio.Task[Any] | None = None
        self._wanted = self._sent = False

    def cancel(self) -> None:
        """By way of the loop, so that it never hits a task that has already left the block."""
        self._wanted = True
        if self._task:
            self._task.get_loop().call_soon(self._send)

    def _send(self) -> None:
        if self._task and not self._sent:
            self._sent = True
            self._task.cancel()

    def __enter__(self) -> None:
        self._task = _task()
        self._earlier = self._task.cancelling()
        self._alarm = _at(self._deadline, self._send)
        if self._wanted:
            self.cancel()

    def __exit__(self, kind: Any, error: Any, traceback: Any, /) -> bool:
        task, self._task = self._task, None
        assert task is not None
        if self._alarm:
            self._alarm.cancel()
        only_ours = self._sent and task.uncancel() <= self._earlier
        return only_ours and isinstance(error, asyncio.CancelledError)


class _Tasks:
    """Unlike `asyncio.TaskGroup`, it keeps a task's `SystemExit` from stopping the whole loop."""

    def __init__(self) -> None:
        self._tasks: set[asyncio.Task[None]] = set()
        self._errors: list[BaseException] = []
        self._block = _Stopper()
        self._ending = False

    def start(self, function: AsyncFunction, *arguments: Any) -> None:
        task = self._owner.get_loop().create_task(self._run(function, arguments))
        self._tasks.add(task)
        task.add_done_callback(self._forget)
        if self._ending:
            task.cancel()

    def _forget(self, task: asyncio.Task[None]) -> None:
        self._tasks.discard(task)
        if task.cancelled() and not self._ending and not self._owner.cancelling():
            self._owner.cancel()  # somebody cancels all tasks, and the block cannot go on alone

    async def _run(self, function: AsyncFunction, arguments: tuple[Any, ...]) -> None:
        try:
            if _task() not in self._tasks:
                await asyncio.sleep(0)  # an eager task factory has started it inside `start`
            await function(*arguments)
        except (asyncio.CancelledError, GeneratorExit):
            raise
        except BaseException as error:
            self._errors.append(error)
            self._block.cancel()

    async def __aenter__(self) -> Self:
        self._owner = _task()
        self._block.__enter__()
        return self

    async def __aexit__(self, kind: Any, error: BaseException | None, traceback: Any) -> None:
        self._block.__exit__(kind, error, traceback)
        self._ending = True
        for task in self._tasks:
            task.cancel()
        cancellation = None
        while self._tasks:
            try:
                await asyncio.wait(self._tasks)
            except asyncio.CancelledError as raised:
                cancellation = raised
        if self._errors:
            raise BaseExceptionGroup("tasks have failed", self._errors) from None
        if cancellation and not error:
            raise cancellation


class _Asyncio:
    name = "asyncio"
    Cancelled = asyncio.CancelledError
    now = staticmethod(_now)
    signal = _Signal
    lock = asyncio.Lock
    background = _Tasks
    stopper = _Stopper

    def is_stray(self, error: BaseException) -> bool:
        return isinstance(error, asyncio.CancelledError) and not _task().cancelling()

    def postpone(self, cancellation: BaseException) -> None:
        task = _task()
        requests = task.cancelling()

        def repeat() -> None:
            # A timeout whose block has ended meanwhile has taken its request back.
            if task.cancelling() >= requests and task.cancel(*cancellation.args[:1]):
                task.uncancel()

        task.get_loop().call_soon(repeat)

    def from_any_thread(self) -> Callable[[Callable[[], None]], None]:
        loop = asyncio.get_running_loop()

        def call_soon(function: Callable[[], None]) -> None:
            with suppress(RuntimeError):
                loop.call_soon_threadsafe(function)

        return call_soon

    def close_soon(self, target: Any, complain: Callable[[Exception], None]) -> None:
        async def close() -> None:
            try:
                await target.aclose()
            except Exception as error:
                complain(error)

        _closing.add(task := asyncio.create_task(close()))
        task.add_done_callback(_closing.discard)

    def stream_of(self, connected: socket.socket) -> object:
        return connected

    def listener_of(self, listening: socket.socket) -> object:
        return listening

    async def checkpoint(self) -> None:
        await asyncio.sleep(0)

    async def sleep(self, seconds: float) -> None:
        await asyncio.sleep(seconds)

    async def until_ready(self, descriptor: int, writing: bool) -> None:
        loop = asyncio.get_running_loop()
        future = loop.create_future()
        (loop.add_writer if writing else loop.add_reader)(descriptor, _settle, future)
        try:
            await future
        finally:
            (loop.remove_writer if writing else loop.remove_reader)(descriptor)

    async def in_thread(self, function: Callable[..., _Result], *arguments: Any) -> _Result:
        """Not in the loop's executor, for whose threads `asyncio.run` waits at its end."""
        future: Future[_Result] = Future()

        def run() -> None:
            if future.set_running_or_notify_cancel():
                try:
                    future.set_result(function(*arguments))
                except BaseException as error:
                    future.set_exception(error)

        threading.Thread(target=copy_context().run, args=(run,), daemon=True).start()
        return await asyncio.wrap_future(future)

    async def connect(self, name: str, port: int) -> socket.socket:
        loop = asyncio.get_running_loop()
        last = None
        for family, kind, _, _, address in await loop.getaddrinfo(
            name, port, type=socket.SOCK_STREAM
        ):
            opened = None
            try:
                opened = socket.socket(family, kind)
                opened.setblocking(False)
                await loop.sock_connect(opened, address)
                return opened
            except BaseException as error:
                if opened:
                    opened.close()
                if not isinstance(error, OSError):
                    raise
                last = error
        raise OSError(f"all attempts to connect to {name}:{port} failed") from last


HOST: Host = _Asyncio()
