"""Under asyncio, what stands in for the trio functions that the first release's library named.

Its modules call them through `pyasync#`, as a program's own declarations may.
"""

from __future__ import annotations

import asyncio
import socket
from collections.abc import Awaitable
from typing import Any

from datsrt.hosts import AsyncFunction
from datsrt.hosts.on_asyncio import HOST
from datsrt.io.tcp import listening


async def _sleep(seconds: float) -> None:
    if not seconds >= 0:
        raise ValueError("`seconds` must be non-negative")
    await asyncio.sleep(seconds)


async def _before(deadline: float, awaitable: Awaitable[Any]) -> Any:
    with HOST.stopper(deadline):
        return await awaitable


async def _listen(name: str, port: int) -> socket.socket:
    found = await asyncio.get_running_loop().getaddrinfo(name, 0, type=socket.SOCK_STREAM)
    return listening(found, port)


# These act only once the socket is ready, so that a deadline loses nothing.
async def _accept(listener: socket.socket) -> socket.socket:
    while True:
        try:
            stream = listener.accept()[0]
            stream.setblocking(False)
            return stream
        except (BlockingIOError, ConnectionAbortedError):
            await HOST.until_ready(listener.fileno(), False)


async def _receive(stream: socket.socket, most: int) -> bytes:
    while True:
        try:
            return stream.recv(most)
        except BlockingIOError:
            await HOST.until_ready(stream.fileno(), False)


async def _send_end(stream: socket.socket) -> None:
    stream.shutdown(socket.SHUT_WR)


async def _close(opened: socket.socket) -> None:
    opened.close()


STAND_INS: dict[str, AsyncFunction] = {
    "trio.sleep": _sleep,
    "trio.sleep_until": lambda deadline: asyncio.sleep(deadline - HOST.now()),
    "trio.open_tcp_stream": HOST.connect,
    "trio.SocketListener.accept": _accept,
    "trio.SocketListener.aclose": _close,
    "trio.SocketStream.aclose": _close,
    "trio.SocketStream.receive_some": _receive,
    "trio.SocketStream.send_all": lambda s, data: asyncio.get_running_loop().sock_sendall(s, data),
    "trio.SocketStream.send_eof": _send_end,
    "datsrt.interop.tcp.listen": _listen,
    "datsrt.interop.tcp.accept": lambda listener, deadline: _before(deadline, _accept(listener)),
    "datsrt.interop.tcp.receive": lambda s, most, deadline: _before(deadline, _receive(s, most)),
}
