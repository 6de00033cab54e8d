"""The TCP of modules that the first release built. Later ones use `datsrt.io.tcp`."""

import socket

import trio


async def listen(host: str, port: int) -> trio.SocketListener:
    first, *others = await trio.open_tcp_listeners(port, host=host)
    for other in others:
        other.socket.close()
    return first


def port(listener: trio.SocketListener | socket.socket) -> int:
    opened = listener.socket if isinstance(listener, trio.SocketListener) else listener
    return int(opened.getsockname()[1])


async def accept(listener: trio.SocketListener, deadline: float) -> trio.SocketStream | None:
    with trio.move_on_at(deadline):
        return await listener.accept()
    return None


async def receive(stream: trio.SocketStream, most: int, deadline: float) -> bytes | None:
    with trio.move_on_at(deadline):
        return await stream.receive_some(most)
    return None
