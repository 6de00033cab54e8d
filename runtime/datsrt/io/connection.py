"""One connection's buffer and encryption. Nothing here waits, and a fault is a `PythonError`."""

from __future__ import annotations

from contextlib import suppress
from socket import SHUT_RDWR, SHUT_WR, socket
from typing import TYPE_CHECKING
from weakref import proxy

from datsrt.errors import PythonError

if TYPE_CHECKING:
    from datsrt.io.cipher import Cipher

PIECE_BYTES = 1 << 16
_STEPS_PER_TURN = 64


def fault(error: Exception) -> PythonError:
    return PythonError(type(error).__name__, str(error))


def _broken(error: OSError) -> PythonError:
    return PythonError("BrokenResourceError", f"socket connection broken: {error}")


class Connection:
    """Reading never sends and sending never reads, so two threads can do one each."""

    __slots__ = ("ahead", "cipher", "ended", "halves", "may_send", "peer", "socket", "steps")

    def __init__(self, opened: socket, peer: str = "") -> None:
        self.socket: socket = proxy(opened)  # its owner is the key under which this is kept
        self.peer = peer  # its address, from `accept`: after a reset the system no longer tells
        self.ahead = bytearray()  # has arrived, and has not been taken
        self.ended = False  # nothing more will arrive
        self.may_send = True
        self.cipher: Cipher | None = None
        self.halves = 0  # those that are still open, once it has been split
        self.steps = 0  # since a thread last gave way here

    def has_had_its_turn(self) -> bool:
        """Counts a step. A thread whose peer is always ready must not keep the others waiting."""
        self.steps = (self.steps + 1) % _STEPS_PER_TURN
        return not self.steps

    def fetch(self, most: int = PIECE_BYTES) -> bool:
        """Adds to `ahead`. False if nothing has come."""
        try:
            data = self.socket.recv(PIECE_BYTES if self.cipher else most)
            if not data:
                self.ended = True
            elif self.cipher:
                self.ended = self.cipher.decrypt(data, self.ahead)
            else:
                self.ahead += data
        except BlockingIOError:
            return False
        except OSError as error:
            raise _broken(error) from error
        return True

    def take(self, most: int) -> bytes:
        data = bytes(self.ahead[:most])
        del self.ahead[:most]
        return data

    def take_line(self, most: int) -> str | None:
        """Without its LF or CRLF. None if no whole line is there."""
        ahead = self.ahead
        end = ahead.find(b"\n")
        length = len(ahead) if end < 0 else end
        if length and ahead[length - 1] == 13:  # CR
            length -= 1
        if length > most:
            raise PythonError("LineTooLong", f"a line has more than {most} bytes")
        if end < 0:
            return None
        line = ahead[:length].decode("utf-8", "surrogateescape")
        del ahead[: end + 1]
        return line

    def encrypted(self, data: bytes) -> bytes:
        try:
            return self.cipher.encrypt(data) if self.cipher else data
        except OSError as error:
            raise _broken(error) from error

    def push(self, data: bytes | memoryview) -> int:
        """Sends as much as there is room for, and gives the count."""
        try:
            return self.socket.send(data)
        except BlockingIOError:
            return 0
        except OSError as error:
            raise _broken(error) from error

    def farewell(self) -> bytes:
        """What is left to send before the end of the data. Nothing else may be sent after it."""
        may_send, self.may_send = self.may_send, False
        return self.cipher.farewell() if self.cipher and may_send else b""

    def stop_sending(self) -> None:
        try:
            self.socket.shutdown(SHUT_WR)
        except OSError as error:
            raise _broken(error) from error

    def spoil(self) -> None:
        """After a failed handshake, so that nothing crosses in the clear."""
        self.ahead.clear()
        self.ended, self.may_send = True, False
        with suppress(OSError):
            self.socket.shutdown(SHUT_RDWR)


class Half:
    """The reading or the writing half of a stream. The second one to close closes the socket."""

    __slots__ = ("__weakref__", "_connection", "_stream", "_writes")

    def __init__(self, stream: object, connection: Connection, *, writes: bool) -> None:
        self._stream: object = stream
        self._connection = connection
        self._writes = writes
        connection.halves += 1

    def __exit__(self, *failure: object) -> None:
        """A failure has taken it. With the writing half lost, the reading one meets its end too."""
        if self._writes and self._stream is not None:
            with suppress(OSError):
                self._connection.socket.shutdown(SHUT_RDWR)
        self.close()

    def close(self) -> None:
        if self._stream is None:
            return
        connection = self._connection
        connection.halves -= 1
        if not connection.halves:
            connection.socket.close()
        elif self._writes:
            with suppress(PythonError):
                connection.stop_sending()
        self._stream = None
