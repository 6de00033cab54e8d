"""The queue between a role and a peer that is a byte stream.

It offers what `datsrt.roles` uses of an `End`. A step works on the socket in the caller's thread,
so nothing is read before it is due, and a send has left when it returns.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Sequence
from types import coroutine
from typing import Any

from datsrt.channels import End
from datsrt.errors import Cause, Raised, describe
from datsrt.io import timers
from datsrt.io.wire_codecs import LineCodec, OwnCodec
from datsrt.io.wire_forms import encoded
from datsrt.io.wire_stream import WireFault, WireStream
from datsrt.scheduler import Parking, current, give_way
from datsrt.types.constraints import Mismatch
from datsrt.types.monitor import Monitor, message_of, parts_of
from datsrt.unwinding import cancel, session_failed, uncaught, unwind

_SECONDS_BETWEEN_LOOKS = 0.01


class WireEnd(Parking):
    unsent = None  # a send that has begun cannot be withdrawn
    observer: Callable[[str, Sequence[Any]], None] | None = None  # of what arrives, for a trace

    def __init__(
        self, stream: WireStream, monitor: Monitor, codec: LineCodec | OwnCodec, refusal: str
    ) -> None:
        self.scheduler = current.get()
        self.parked = None
        self.inbox: list[Any] = []
        self.lost: Cause | None = None
        self._stream = stream
        self._monitor = monitor
        self._codec = codec
        self._refusal = encoded(refusal + "\r\n") if refusal else b""
        self._refusals = 0
        self._has_begun = False  # `try_send` has left a message for `send` to finish
        self._reads_ahead = self._has_left = False

    def try_send(self, message: Any) -> bool:
        codec, stream = self._codec, self._stream
        if isinstance(codec, OwnCodec) or self.lost is not None:
            return False
        case, payloads = parts_of(self._monitor, message)
        try:
            line, self._monitor = codec.write(self._monitor, case, payloads)
            stream.put(encoded(line + "\r\n"))
            if stream.try_flush() and not stream.connection.has_had_its_turn():
                return True
        except (Mismatch, WireFault) as fault:
            self._lose(f"cannot send {case.name}: {fault}")
        self._has_begun = True
        return False

    async def send(self, message: Any) -> None:
        if not self._has_begun and self.try_send(message):
            return
        self._has_begun = False
        if self.lost is None:
            try:
                if isinstance(self._codec, OwnCodec):
                    await self._write(self._codec, message)
                elif not self._stream.leaving:
                    await give_way()
                await self._stream.flush()
            except WireFault as fault:
                self._lose(str(fault))
        if self.lost is not None:
            raise session_failed(self.lost)

    async def _write(self, codec: OwnCodec, message: Any) -> None:
        stream = self._stream
        case, payloads = parts_of(self._monitor, message)
        try:
            data, self._monitor = await codec.write(stream, self._monitor, case, payloads)
        except (Mismatch, WireFault, Raised) as fault:
            unwind(fault)
            why = describe(fault) if isinstance(fault, Raised) else fault
            raise WireFault(f"cannot send {case.name}: {why}") from None
        except Exception:
            self._lose(f"the codec was stopped in {case.name}")
            raise
        stream.put(data)
        if stream.try_flush() and stream.connection.has_had_its_turn():
            await give_way()

    async def receive(self) -> Any:
        if self._reads_ahead or isinstance(self._codec, OwnCodec):
            await self._until_ready()
        elif not self.inbox and self.lost is None:
            try:
                return await self._read()
            except WireFault as fault:
                self._lose(str(fault))
        if self.inbox:
            return self.inbox.pop(0)
        assert self.lost is not None
        raise session_failed(self.lost)

    async def arrival(self) -> list[Any]:
        self.inbox.insert(0, await self.receive())
        return self.inbox

    def is_ready(self) -> bool:
        """Starts a thread that reads the next message, so a wait may end halfway through one."""
        if self.inbox or self.lost is not None:
            return True
        if not self._reads_ahead:
            self._reads_ahead = True
            self.scheduler.start(self._read_ahead())
        return False

    async def hangs_up(self, seconds: float) -> bool:
        now, stream = self.scheduler.host.now, self._stream
        deadline = now() + seconds
        # Only one thread may wait on the socket.
        while self._reads_ahead and now() < deadline:
            await timers.sleep(min(_SECONDS_BETWEEN_LOOKS, seconds))
        if self.lost is None and not self._reads_ahead:
            return await stream.ends_before(deadline)
        return stream.connection.ended

    @coroutine
    def _until_ready(self, relay: End | None = None) -> Generator[WireEnd, None, None]:
        while not (relay and relay.peer.lost) and not self.is_ready():
            yield self

    async def _read_ahead(self) -> None:
        try:
            self.inbox.append(await self._read())
        except WireFault as fault:
            unwind(fault)
            self._lose(str(fault))
        except Exception as error:
            self._lose(f"the codec has failed: {uncaught(error).cause}")
        self._reads_ahead = False
        self.wake()

    async def _read(self) -> Any:
        codec, stream = self._codec, self._stream
        while True:
            if stream.leaving:
                await stream.flush()
            if stream.connection.has_had_its_turn():
                await give_way()
            try:
                if isinstance(codec, OwnCodec):
                    case, payloads, self._monitor = await codec.read(stream, self._monitor)
                else:
                    case, payloads, self._monitor = codec.read(self._monitor, await stream.line())
            except Mismatch as mismatch:
                self._refuse(mismatch)
            else:
                self._refusals = 0
                if self.observer:
                    self.observer(case.name, payloads)
                return message_of(case, payloads)

    def _refuse(self, why: Mismatch) -> None:
        if not self._refusal or self._refusals >= self._stream.limits.refusals:
            times = f", after {self._refusals} refusals in a row" * bool(self._refusals)
            raise WireFault(f"the peer has broken the protocol{times}: {why}") from None
        self._refusals += 1
        self._stream.put(self._refusal)

    def linkable(self) -> End:
        """For another process. The socket stays here, with a thread that passes messages on."""
        far = _Relay(self)
        near = far.pair(self.scheduler)
        self.scheduler.start(self._relay(far))
        return near

    async def _relay(self, end: End) -> None:
        try:
            while self.inbox or self._monitor.kind != "close":
                if self.inbox or self._monitor.kind == "receive":
                    await self._until_ready(end)
                    if end.peer.lost is not None:
                        raise session_failed(end.peer.lost)
                    await end.send(await self.receive())
                else:
                    await self.send(await end.receive())
        except Exception as error:
            cancel([self, end], unwind(error).cause)
        else:
            self.leave()
            end.leave()

    def leave(self) -> None:
        self._has_left = True
        if self.lost is None:
            self.scheduler.start(self._stream.linger())

    def abandon(self, cause: Cause) -> Iterable[object]:
        if self.lost is None and not self._has_left:
            cause.reached_peer = True
            self.lost = cause
            self.inbox.clear()
            self._stream.close()
        return ()

    def _lose(self, why: str) -> None:
        self.abandon(Cause(why, foreign=True))


class _Relay(End):
    """The loss of its peer also wakes a thread that waits on the wire."""

    def __init__(self, wire: WireEnd) -> None:
        self._wire = wire

    def wake(self) -> None:
        super().wake()
        self._wire.wake()
