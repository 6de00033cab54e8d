"""The Python under the library's TCP functions, where trio's own do not fit as they are."""

import trio


async def listen(host: str, port: int) -> trio.SocketListener:
    first, *others = await trio.open_tcp_listeners(port, host=host)
    for other in others:
        other.socket.close()
    return first


def port(listener: trio.SocketListener) -> int:
    return int(listener.socket.getsockname()[1])


async def accept(listener: trio.SocketListener, deadline: float) -> trio.SocketStream | None:
    with trio.move_on_at(deadline):
        return await listener.accept()
    return None


async def receive(stream: trio.SocketStream, most: int, deadline: float) -> bytes | None:
    with trio.move_on_at(deadline):
        return await stream.receive_some(most)
    return None
