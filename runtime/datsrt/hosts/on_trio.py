"""trio as the host. `datsrt.hosts.Host` says what each method is for."""

from __future__ import annotations

from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, suppress
from math import inf
from socket import socket
from typing import Any, TypeVar

import trio

from datsrt.hosts import AsyncFunction, Host

_Result = TypeVar("_Result")


class _Signal:
    __slots__ = ("_lot",)

    def __init__(self) -> None:
        self._lot = trio.lowlevel.ParkingLot()

    async def wait(self, deadline: float = inf) -> None:
        if deadline == inf:
            await self._lot.park()
        else:
            with trio.CancelScope(deadline=deadline):
                await self._lot.park()

    def wake(self) -> None:
        if self._lot:
            self._lot.unpark_all()


class _Tasks:
    def __init__(self, nursery: trio.Nursery) -> None:
        self._nursery = nursery

    def start(self, function: AsyncFunction, *arguments: Any) -> None:
        self._nursery.start_soon(function, *arguments)


class _Trio:
    name = "trio"
    Cancelled = trio.Cancelled
    now = staticmethod(trio.current_time)
    signal = _Signal
    lock = trio.Lock
    checkpoint = staticmethod(trio.lowlevel.checkpoint)
    sleep = staticmethod(trio.sleep)

    @asynccontextmanager
    async def background(self) -> AsyncIterator[_Tasks]:
        async with trio.open_nursery() as nursery:
            yield _Tasks(nursery)
            nursery.cancel_scope.cancel()

    def stopper(self, deadline: float = inf, *, shield: bool = False) -> trio.CancelScope:
        return trio.CancelScope(deadline=deadline, shield=shield)

    def is_stray(self, error: BaseException) -> bool:
        return False

    def postpone(self, cancellation: BaseException) -> None:
        """trio raises it at every wait anyway."""

    def from_any_thread(self) -> Callable[[Callable[[], None]], None]:
        token = trio.lowlevel.current_trio_token()

        def call_soon(function: Callable[[], None]) -> None:
            with suppress(trio.RunFinishedError):
                token.run_sync_soon(function)

        return call_soon

    def close_soon(self, target: Any, complain: Callable[[Exception], None]) -> None:
        async def close() -> None:
            try:
                await trio.aclose_forcefully(target)
            except Exception as error:
                complain(error)

        trio.lowlevel.spawn_system_task(close)

    def stream_of(self, connected: socket) -> object:
        return trio.SocketStream(trio.socket.from_stdlib_socket(connected))

    def listener_of(self, listening: socket) -> object:
        return trio.SocketListener(trio.socket.from_stdlib_socket(listening))

    async def until_ready(self, descriptor: int, writing: bool) -> None:
        await (trio.lowlevel.wait_writable if writing else trio.lowlevel.wait_readable)(descriptor)

    async def in_thread(self, function: Callable[..., _Result], *arguments: Any) -> _Result:
        return await trio.to_thread.run_sync(function, *arguments, abandon_on_cancel=True)

    async def connect(self, name: str, port: int) -> socket:
        stream = await trio.open_tcp_stream(name, port)
        return socket(fileno=stream.socket.detach())


HOST: Host = _Trio()
