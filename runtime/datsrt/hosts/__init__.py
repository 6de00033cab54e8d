"""What the runtime needs of an event loop. `on_trio` and `on_asyncio` each provide it.

A host is imported only once its loop is found running.
"""

from __future__ import annotations

import sys
from collections.abc import Awaitable, Callable, Generator
from contextlib import AbstractAsyncContextManager
from functools import cache
from importlib import import_module
from socket import socket
from types import coroutine
from typing import Any, Protocol, TypeAlias, TypeVar, cast

from datsrt.importing import standard_library_first

AsyncFunction: TypeAlias = Callable[..., Awaitable[Any]]
_Result = TypeVar("_Result")


class Signal(Protocol):
    """Tasks wait on it until it is woken. It remembers nothing, so they look again afterwards."""

    async def wait(self, deadline: float = ...) -> None: ...

    def wake(self) -> None: ...


class Tasks(Protocol):
    """Tasks that are cancelled at the end of a block. One that raises ends the block."""

    def start(self, function: AsyncFunction, *arguments: Any) -> None: ...


class Stopper(Protocol):
    """A `with` block in one task, which any task can end, even before it has begun."""

    def cancel(self) -> None: ...

    def __enter__(self) -> object: ...

    def __exit__(self, kind: Any, error: Any, traceback: Any, /) -> bool | None: ...


class Host(Protocol):
    name: str

    @property
    def Cancelled(self) -> type[BaseException]: ...

    def now(self) -> float:
        """The clock of all deadlines, in seconds."""

    def signal(self) -> Signal: ...

    def lock(self) -> AbstractAsyncContextManager[None]: ...

    def background(self) -> AbstractAsyncContextManager[Tasks]: ...

    def stopper(self, deadline: float = ..., *, shield: bool = ...) -> Stopper:
        """With `shield`, the block may wait though its task has been cancelled."""

    def is_stray(self, error: BaseException) -> bool:
        """Whether this is the cancellation of something that the task awaited, and not its own."""

    def postpone(self, cancellation: BaseException) -> None:
        """For one that was caught too late to undo a step. The task's next wait raises it."""

    def from_any_thread(self) -> Callable[[Callable[[], None]], None]:
        """A way to have this loop call a function soon. It does nothing once the loop has ended."""

    def close_soon(self, target: Any, complain: Callable[[Exception], None]) -> None:
        """Awaits `target.aclose()` in a task that outlives the caller's."""

    def stream_of(self, connected: socket) -> object:
        """What Python gets for a `tcp_stream`."""

    def listener_of(self, listening: socket) -> object: ...

    async def checkpoint(self) -> None: ...

    async def sleep(self, seconds: float) -> None: ...

    async def until_ready(self, descriptor: int, writing: bool) -> None: ...

    async def in_thread(self, function: Callable[..., _Result], *arguments: Any) -> _Result:
        """A cancellation leaves the system thread behind."""

    async def connect(self, name: str, port: int) -> socket: ...


class HostCall:
    """An async function of the host's that a thread waits for."""

    __slots__ = ("arguments", "error", "function", "has_returned", "result", "stopper")

    def __init__(self, function: AsyncFunction, arguments: tuple[Any, ...]) -> None:
        self.function = function
        self.arguments = arguments
        self.has_returned = False
        self.result: Any = None
        self.error: Exception | None = None
        self.stopper = running().stopper()

    def cancel(self) -> None:
        """The thread is woken all the same, without a result unless there already is one."""
        self.stopper.cancel()

    async def carry_out(self) -> None:
        try:
            self.result = await self.function(*self.arguments)
            self.has_returned = True
        except Exception as error:
            self.error = error


@coroutine
def in_host(function: AsyncFunction, *arguments: Any) -> Generator[Any, None, Any]:
    """For a thread: awaits a function in a task of the host, while the other threads go on."""
    call = HostCall(function, arguments)
    yield call
    if call.has_returned:
        return call.result
    assert call.error is not None
    try:
        raise call.error
    finally:
        call.error = None  # its traceback holds this frame


def running() -> Host:
    """The host of the calling task. trio comes first, since it may be a guest of asyncio."""
    trio, asyncio = sys.modules.get("trio"), sys.modules.get("asyncio")
    if trio and trio.lowlevel.in_trio_task():
        return load("trio")
    if asyncio and asyncio._get_running_loop():
        return load("asyncio")
    if trio and trio.lowlevel.in_trio_run():
        return load("trio")
    raise RuntimeError("this must be called under trio or asyncio")


@cache
def load(name: str) -> Host:
    with standard_library_first():
        return cast("Host", import_module(f"datsrt.hosts.on_{name}").HOST)
