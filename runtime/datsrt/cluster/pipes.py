"""The two directions of a remote channel. Each numbers its messages from 1.

A pipe's `ending` says how its other side has left, in the notation of `exchange.lua`.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from typing import Protocol

import msgspec

# A writer waits while this much is unread, and a reader reports each quarter that it takes.
WINDOW_MESSAGES = 4096
WINDOW_BYTES = 4 << 20
BATCH_BYTES = WINDOW_BYTES // 16

FINISHED = "."
FAILED = "!"
LINKED = ">"
IN_TRANSIT = "@"
_LOST = FAILED + "the server has lost messages of this session"

_decode_batch = msgspec.msgpack.Decoder(list[bytes]).decode


class Transport(Protocol):
    """What carries pipes to their other sides: a cluster's `Member`, or a pool's `Link`."""

    inlets: dict[str, Inlet]
    outlets: dict[str, Outlet]

    def new_name(self) -> str: ...

    def change(self, *step: str | int) -> None: ...

    def write(self, pipe: str, before: int, last: int, batch: bytes) -> None: ...

    def will_write(self, outlet: Outlet) -> None: ...

    def look(self, pipe: Pipe) -> None: ...

    def forget(self, pipe: Pipe) -> None: ...


class Pipe:
    side = ""

    def __init__(self, member: Transport, name: str, wake: Callable[[], None]) -> None:
        self.member = member
        self.name = name
        self.wake = wake
        self.ending = ""

    @property
    def failed(self) -> bool:
        return self.ending.startswith(FAILED)

    def end(self, ending: str) -> None:
        if ending and not self.ending:
            self.ending = ending
            self.wake()

    def claim(self) -> None:
        """Takes over a side that was in transit."""
        self.member.change("claim", self.name, self.side)
        self.member.look(self)

    def leave(self, successor: str) -> None:
        self.member.change("leave", self.name, self.side, successor)
        self.member.forget(self)

    def question(self) -> tuple[str, str, int]:
        raise NotImplementedError


class Inlet(Pipe):
    side = "reader"

    def __init__(
        self, member: Transport, name: str, wake: Callable[[], None], taken: int = 0
    ) -> None:
        super().__init__(member, name, wake)
        self.messages: deque[bytes] = deque()
        self.taken = self._reported = self._received = taken
        self._unreported_bytes = 0
        self._certain = taken  # what had been received when the last question was put
        member.inlets[name] = self

    def take(self) -> bytes:
        message = self.messages.popleft()
        self.taken += 1
        self._unreported_bytes += len(message)
        if (
            self.taken - self._reported >= WINDOW_MESSAGES // 4
            or self._unreported_bytes >= WINDOW_BYTES // 4
        ):
            self.report()
        return message

    def report(self) -> None:
        """Lets the server drop what has been taken, and the writer go on."""
        if self.taken > self._reported:
            self.member.change("take", self.name, self.taken)
            self._reported, self._unreported_bytes = self.taken, 0

    def question(self) -> tuple[str, str, int]:
        self._certain = self._received
        return "read", self.name, self._received

    def pushed(self, last: int, batch: bytes) -> None:
        """A batch that came with its wake-up. An earlier wake-up may have been lost."""
        if not self._add(last, batch):
            self.member.look(self)

    def answered(self, ending: str, last: int, batches: list[tuple[int, bytes]]) -> None:
        whole = all(self._add(*batch) for batch in batches)
        self.end(ending if whole and self._certain <= last <= self._received else _LOST)

    def _add(self, last: int, batch: bytes) -> bool:
        """False if messages are missing before the batch."""
        new = last - self._received
        if new <= 0 or self.ending:
            return True
        try:
            messages = _decode_batch(batch)
        except msgspec.DecodeError:
            self.end(FAILED + "the peer has sent a batch that cannot be read")
            return True
        if new > len(messages):
            return False
        self.messages += messages[-new:]
        self._received = last
        self.wake()
        return True


class Outlet(Pipe):
    side = "writer"

    def __init__(self, member: Transport, name: str, wake: Callable[[], None]) -> None:
        super().__init__(member, name, wake)
        self._open: list[bytes] = []  # the batch that is being filled
        self._open_bytes = 0
        self._sealed = self._taken = 0
        self._unread: deque[tuple[int, int]] = deque()  # each batch's last number and its size
        self._unread_bytes = 0
        member.outlets[name] = self

    @property
    def full(self) -> bool:
        return (
            self._sealed + len(self._open) - self._taken >= WINDOW_MESSAGES
            or self._unread_bytes >= WINDOW_BYTES
        )

    def put(self, message: bytes) -> None:
        if not self._open:
            self.member.will_write(self)
        self._open.append(message)
        self._open_bytes += len(message)
        self._unread_bytes += len(message)
        if self._open_bytes >= BATCH_BYTES:
            self.seal()

    def seal(self) -> None:
        if self._open:
            before, self._sealed = self._sealed, self._sealed + len(self._open)
            self.member.write(self.name, before, self._sealed, msgspec.msgpack.encode(self._open))
            self._unread.append((self._sealed, self._open_bytes))
            self._open, self._open_bytes = [], 0

    def leave(self, successor: str) -> None:
        self.seal()
        super().leave(successor)

    def question(self) -> tuple[str, str, int]:
        return "probe", self.name, self._taken

    def answered(self, ending: str, taken: int) -> None:
        self.end(ending)
        if taken > self._taken:
            self._taken = taken
            while self._unread and self._unread[0][0] <= taken:
                self._unread_bytes -= self._unread.popleft()[1]
            self.wake()
