"""TCP. Each operation tries its socket first, and parks the thread only if that must wait.

A stream's `Resource` holds what Python would expect under the host: trio's stream, or a socket.
"""

from __future__ import annotations

from datsrt.errors import PythonError
from datsrt.hosts import in_host
from datsrt.importing import standard_library_first
from datsrt.interop.resources import Resource
from datsrt.scheduler import current, give_way

with standard_library_first():
    import errno
    import socket
    from collections.abc import Awaitable
    from contextlib import suppress
    from math import inf
    from typing import Any
    from weakref import WeakKeyDictionary

    from datsrt.io.connection import PIECE_BYTES, Connection, Half, fault

_BACKLOG = 0xFFFF  # the system lowers it to its own limit
# `accept` passes on these faults of a connection that was lost while it queued.
_LOST_EARLY = {
    getattr(errno, name, None)
    for name in "ECONNABORTED EPERM EPROTO ENETDOWN ENETUNREACH EHOSTDOWN EHOSTUNREACH".split()  # noqa: SIM905
}

# By the object that Python sees, so that a stream keeps its buffer and its TLS on a trip there.
_connections: WeakKeyDictionary[Any, Connection] = WeakKeyDictionary()


def connection_of(resource: Resource) -> Connection:
    try:
        return _connections[resource.target]
    except (KeyError, TypeError):  # Python has made it
        target = resource.target
    opened = getattr(getattr(target, "socket", None), "_sock", target)
    if not isinstance(opened, socket.socket) or hasattr(opened, "do_handshake"):
        raise PythonError("TypeError", f"a {type(target).__name__} is not a plain socket")
    opened.setblocking(False)
    return _connections.setdefault(target, Connection(opened))


def _owned(target: object, connection: Connection) -> Resource:
    _connections[target] = connection
    resource = Resource(target)
    resource.own()
    return resource


def _stream(opened: socket.socket, peer: str = "") -> Resource:
    opened.setblocking(False)
    with suppress(OSError):
        opened.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
    return _owned(current.get().host.stream_of(opened), Connection(opened, peer))


def _has_expired(timer: Resource | None) -> bool:
    return timer is not None and timer.target <= current.get().host.now()


# Opening and closing


async def connect(name: str, port: int) -> Resource:
    async def connected() -> Resource:
        """In the host's task, so that the stream has an owner even if the thread is gone."""
        try:
            return _stream(await current.get().host.connect(name, port))
        except (OSError, ValueError, OverflowError) as error:
            raise fault(error) from None

    stream: Resource = await in_host(connected)
    return stream


async def listen(name: str, port: int) -> Resource:
    host = current.get().host
    try:
        found = await in_host(host.in_thread, socket.getaddrinfo, name, 0, 0, socket.SOCK_STREAM)
        opened = listening(found, port)
    except (OSError, ValueError, OverflowError) as error:
        raise fault(error) from None
    return _owned(host.listener_of(opened), Connection(opened))


def listening(addresses: list[Any], port: int) -> socket.socket:
    """On the first address of a kind that this machine has."""
    if not 0 <= port <= 0xFFFF:
        raise OverflowError("a port must be from 0 to 65535")
    for family, _, _, _, (name, _, *rest) in addresses:
        try:
            opened = socket.create_server((name, port, *rest), family=family, backlog=_BACKLOG)
        except OSError as error:
            if error.errno != errno.EAFNOSUPPORT:
                raise
        else:
            opened.setblocking(False)
            return opened
    raise OSError(errno.EAFNOSUPPORT, "this machine has no address of that kind")


def port(listener: Resource) -> int:
    return int(connection_of(listener).socket.getsockname()[1])


def peer_address(stream: Resource) -> str:
    connection = connection_of(stream)
    try:
        return connection.peer or str(connection.socket.getpeername()[0])
    except OSError as error:
        raise fault(error) from None


async def accept(listener: Resource) -> Resource:
    found = await accept_before(listener, None)
    assert found is not None
    return found[0]


async def accept_before(listener: Resource, timer: Resource | None) -> list[Resource] | None:
    connection = connection_of(listener)
    while True:
        if connection.has_had_its_turn():
            await give_way()
        if _has_expired(timer):
            return None
        try:
            opened, address = connection.socket.accept()
            return [_stream(opened, address and address[0])]
        except BlockingIOError:
            pass
        except OSError as error:
            if error.errno not in _LOST_EARLY:
                raise fault(error) from None
        await _until_ready(connection, False, timer.target if timer else inf)


async def split(stream: Resource) -> tuple[Resource, Resource]:
    connection = connection_of(stream)
    stream.disown()
    return (
        _owned(Half(stream.target, connection, writes=False), connection),
        _owned(Half(stream.target, connection, writes=True), connection),
    )


async def close(resource: Resource) -> None:
    """For a listener, a stream or a writing half. TLS says farewell only if there is room."""
    connection = connection_of(resource)
    if last := connection.farewell():
        with suppress(PythonError):
            connection.push(last)
    await close_quietly(resource)


async def close_quietly(resource: Resource) -> None:
    target = resource.target
    (target if isinstance(target, Half) else connection_of(resource).socket).close()
    resource.disown()


# Waiting


def _until_ready(connection: Connection, writing: bool, deadline: float) -> Awaitable[bool]:
    connection.steps = 0
    return current.get().waits.for_socket(connection.socket.fileno(), writing, deadline)


async def fetch(connection: Connection, deadline: float, most: int = PIECE_BYTES) -> bool:
    """Waits for more bytes, or for their end. False if the deadline comes first."""
    if connection.has_had_its_turn():
        await give_way()
    while not connection.fetch(most):
        if not await _until_ready(connection, False, deadline):
            return False
    return True


async def push(connection: Connection, data: bytes, deadline: float = inf) -> bool:
    """False if the deadline comes first."""
    if connection.has_had_its_turn():
        await give_way()
    sent = connection.push(data) if data else 0
    while sent < len(data):
        if not await _until_ready(connection, True, deadline):
            connection.may_send = False
            return False
        sent += connection.push(memoryview(data)[sent:])
    return True


# Sending


async def send(stream: Resource, data: bytes) -> None:
    await send_before(stream, data, None)


async def send_before(stream: Resource, data: bytes, timer: Resource | None) -> bool:
    connection, deadline = connection_of(stream), timer.target if timer else inf
    if not connection.may_send:
        raise PythonError("ClosedResourceError", "can't send data after sending EOF")
    if connection.cipher is None:
        return await push(connection, data, deadline)
    for start in range(0, len(data), PIECE_BYTES):
        piece = connection.encrypted(data[start : start + PIECE_BYTES])
        if not await push(connection, piece, deadline):
            return False
    return True


async def send_end(stream: Resource) -> None:
    connection = connection_of(stream)
    if connection.may_send:
        await push(connection, connection.farewell())
        connection.stop_sending()


# Receiving


async def receive(stream: Resource, most: int) -> bytes:
    connection = connection_of(stream)
    await holds(connection, 1, most, inf)
    return connection.take(most)


async def receive_before(stream: Resource, most: int, timer: Resource) -> list[bytes] | None:
    connection = connection_of(stream)
    if _has_expired(timer):
        await give_way()
    elif await holds(connection, 1, most, timer.target):
        return [connection.take(most)]
    return None


async def receive_exactly(stream: Resource, count: int) -> list[bytes] | None:
    connection = connection_of(stream)
    await holds(connection, count, PIECE_BYTES, inf)
    return [connection.take(count)] if len(connection.ahead) >= count else None


async def ready_before(stream: Resource, count: int, timer: Resource) -> bool:
    return await holds(connection_of(stream), count, PIECE_BYTES, timer.target)


async def holds(connection: Connection, count: int, most: int, deadline: float) -> bool:
    """Waits for so many bytes, or for their end. It fetches at most `most` at a time."""
    while len(connection.ahead) < count and not connection.ended:
        if not await fetch(connection, deadline, min(most, 4 * PIECE_BYTES)):
            return False
    return True


async def receive_line(stream: Resource, most: int) -> list[str] | None:
    connection = connection_of(stream)
    if b"\n" not in connection.ahead:
        await holds_line(connection, most, inf)
    line = connection.take_line(most)
    return None if line is None else [line]


async def line_ready_before(stream: Resource, most: int, timer: Resource) -> bool:
    return await holds_line(connection_of(stream), most, timer.target)


async def holds_line(connection: Connection, most: int, deadline: float) -> bool:
    """Waits for a line, for too long a start of one, or for the end of the data."""
    ahead, searched = connection.ahead, 0
    while ahead.find(b"\n", searched) < 0 and not connection.ended:
        searched = len(ahead)
        if searched - ahead.endswith(b"\r") > most:
            break
        if not await fetch(connection, deadline):
            return False
    return True
