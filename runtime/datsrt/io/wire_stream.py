"""The stream under a wire: lines and bytes, within the limits that hold for its peer."""

from __future__ import annotations

from collections.abc import Awaitable
from contextlib import suppress
from dataclasses import dataclass
from math import inf

from datsrt.errors import Failure, PythonError
from datsrt.interop.resources import Resource
from datsrt.io import tcp
from datsrt.io.connection import PIECE_BYTES
from datsrt.scheduler import current

_SECONDS_TO_LINGER = 2.0


@dataclass
class Limits:
    line: int = 1 << 16  # bytes, without the line's end
    message: int = 1 << 24  # bytes, in all the reads of a program's own codec
    refusals: int = 20  # in a row
    silence: float = 300.0  # seconds


class WireFault(Failure):
    """Ends the session. It passes through a codec's handlers."""


class WireStream:
    """One operation at a time. One that is cancelled has taken nothing, and loses nothing."""

    def __init__(self, stream: Resource, limits: Limits) -> None:
        self.limits = limits
        self.connection = tcp.connection_of(stream)
        self.leaving: bytes | memoryview = b""  # has been put, and has not been sent
        self._stream = stream
        self._scheduler = current.get()
        self._is_waiting = self._is_closed = False

    async def line(self) -> str:
        connection, most = self.connection, self.limits.line
        if b"\n" not in connection.ahead:
            await self._wait(tcp.holds_line(connection, most, self._deadline()), "sent no line")
        try:
            line = connection.take_line(most)
        except PythonError:
            raise WireFault(f"the peer has sent a line of more than {most} bytes") from None
        if line is None:
            raise WireFault("the peer has closed the connection")
        return line

    async def exactly(self, count: int) -> bytes:
        connection = self.connection
        while len(connection.ahead) < count:
            if connection.ended:
                raise WireFault("the peer has closed the connection")
            piece = min(count, len(connection.ahead) + PIECE_BYTES)
            arrival = tcp.holds(connection, piece, PIECE_BYTES, self._deadline())
            await self._wait(arrival, "sent too little")
        return connection.take(count)

    async def ends_before(self, deadline: float) -> bool:
        """It keeps what comes meanwhile, and so cannot look past the limit of a line."""
        connection = self.connection
        try:
            while not connection.ended and len(connection.ahead) <= self.limits.line:
                if not await tcp.fetch(connection, deadline):
                    break
        except PythonError:
            return True
        return connection.ended

    def put(self, data: bytes) -> None:
        if not self.connection.may_send:
            raise WireFault("the stream can send no more")
        try:
            data = self.connection.encrypted(data)
        except PythonError as error:
            raise WireFault(error.args[1]) from None
        self.leaving = bytes(self.leaving) + data if self.leaving else data

    def try_flush(self) -> bool:
        """Sends what there is room for. True if that was all."""
        if data := self.leaving:
            try:
                sent = self.connection.push(data)
            except PythonError as error:
                raise WireFault(error.args[1]) from None
            self.leaving = memoryview(data)[sent:] if sent < len(data) else b""
        return not self.leaving

    async def flush(self) -> None:
        while not self.try_flush():
            descriptor = self.connection.socket.fileno()
            room = self._scheduler.waits.for_socket(descriptor, True, self._deadline())
            await self._wait(room, "read nothing")

    async def linger(self) -> None:
        """Closes once the peer has, or soon after.

        To close a socket while the peer still sends resets it, which can lose the last reply.
        """
        connection = self.connection
        try:
            with suppress(WireFault, PythonError):
                self.leaving = bytes(self.leaving) + connection.farewell()
                await self.flush()
                connection.stop_sending()
                now = self._scheduler.host.now
                deadline = now() + min(_SECONDS_TO_LINGER, self.limits.silence)
                while not connection.ended and now() < deadline:
                    connection.ahead.clear()
                    await tcp.fetch(connection, deadline)
        finally:
            self.close()

    def close(self) -> None:
        """An operation that waits is woken, and closes it, since the descriptor may be reused."""
        self._is_closed = True
        self.connection.spoil()
        if not self._is_waiting:
            self.connection.socket.close()
            self._stream.disown()

    def _deadline(self) -> float:
        silence = self.limits.silence
        return self._scheduler.host.now() + silence if silence < inf else inf

    async def _wait(self, operation: Awaitable[bool], otherwise: str) -> None:
        self._is_waiting = True
        try:
            if not await operation:
                raise WireFault(f"the peer has {otherwise} in {self.limits.silence:g} seconds")
        except PythonError as error:
            raise WireFault(error.args[1]) from None
        finally:
            self._is_waiting = False
            if self._is_closed:
                self.close()
