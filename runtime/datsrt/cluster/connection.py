"""One socket to the server, which any system thread's event loop can use.

The socket is read and written directly. A trio stream would yield to the program's threads for each
piece of a large reply, and its deadline would count their computing as the server's silence.
"""

from __future__ import annotations

import socket
import ssl
from collections.abc import Callable
from typing import Any, TypeVar

import hiredis

from datsrt import hosts
from datsrt.cluster.address import Address

_PIECE_BYTES = 1 << 16
_TIMEOUT_IN_LEASES = 0.4
_INCOMPLETE = object()

_Result = TypeVar("_Result")
Word = str | bytes | int


class ErrorReply(Exception):
    """The server has answered with an error."""

    @property
    def code(self) -> str:
        return str(self).partition(" ")[0]


class Connection:
    """For one task at a time. After an `OSError` or a cancellation, it must be opened again."""

    _socket: socket.socket

    def __init__(self, address: Address, name: str) -> None:
        self.is_open = False
        self._address = address
        self._name = name
        self._timeout = address.lease * _TIMEOUT_IN_LEASES

    async def open(self) -> None:
        address = self._address
        self._socket = await hosts.running().in_thread(self._connect)
        self._replies = hiredis.Reader(ConnectionError, ErrorReply, notEnoughData=_INCOMPLETE)
        self.is_open = True
        if address.user or address.password:
            await self.ask("AUTH", address.user or "default", address.password)
        if address.database:
            await self.ask("SELECT", address.database)
        await self.ask("CLIENT", "SETNAME", self._name)

    def close(self) -> None:
        if self.is_open:
            self.is_open = False
            self._socket.close()

    async def ask(self, *command: Word) -> Any:
        unsent = memoryview(hiredis.pack_command(command))  # type: ignore[arg-type]
        while unsent:
            unsent = unsent[await self._when_ready(self._socket.send, unsent, writing=True) :]
        return await self.receive()

    async def receive(self) -> Any:
        """The next reply. Raises `TimeoutError`, and stays usable, if the server is silent."""
        while (reply := self._replies.gets()) is _INCOMPLETE:
            piece = await self._when_ready(self._socket.recv, _PIECE_BYTES, writing=False)
            if not piece:
                raise ConnectionError("it has closed the connection")
            self._replies.feed(piece)
        if isinstance(reply, ErrorReply):
            raise reply
        return reply

    def _connect(self) -> socket.socket:
        address = self._address
        opened = socket.create_connection((address.host, address.port), self._timeout)
        opened.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
        if address.tls:
            opened = address.tls.wrap_socket(opened, server_hostname=address.host)
        opened.setblocking(False)
        return opened

    async def _when_ready(
        self, step: Callable[[Any], _Result], given: Any, *, writing: bool
    ) -> _Result:
        """Tries once more after the timeout, which this process may have spent busy or frozen."""
        overdue = False
        while True:
            try:
                return step(given)
            except BlockingIOError:
                pass
            except ssl.SSLWantReadError:
                writing = False
            except ssl.SSLWantWriteError:
                writing = True
            if overdue:
                raise TimeoutError("timed out")
            host, overdue = hosts.running(), True
            with host.stopper(host.now() + self._timeout):
                await host.until_ready(self._socket.fileno(), writing)
                overdue = False
