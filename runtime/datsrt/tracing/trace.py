"""The events of one run, and a model of its channels that says who receives each message."""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, field
from types import FunctionType
from typing import Literal

from datsrt.tracing.payloads import MOST_CHARACTERS, clipped, printable, text_of
from datsrt.unwinding import captured

Kind = Literal["create", "label", "message", "delegation", "link", "close", "cancel", "failure"]
Side = Literal["chpos", "chneg", "chrole", "race"]

MOST_LATE_FAILURES = 5
_MOST_PARTS_SEARCHED = 10_000


@dataclass(eq=False)
class Thread:
    number: int
    name: str = "thread"
    waiting_at: str = ""  # the place of the operation that it has started and not finished
    reading: _End | None = None


@dataclass(eq=False)
class Event:
    kind: Kind
    thread: Thread
    place: str  # "FILE:LINE"
    text: str = ""
    channels: list[int] = field(default_factory=list)
    to: Thread | None = None  # who was created, or received it, or else last held the other end
    received_at: str = ""
    payload: bool | int | float | str | None = None  # if it is one of these, and not clipped


@dataclass(eq=False)
class _End:
    real: object  # kept, so that no other object takes its id
    channel: int
    side: Side
    holder: Thread | None
    peer: _End | None = None
    unread: deque[Event] = field(default_factory=deque)


class Trace:
    """Keeps the first `limit` events and a few later failures, and only counts the others."""

    def __init__(self, limit: int) -> None:
        self.limit = limit
        self.events: list[Event] = []
        self.omitted = 0
        self.main = Thread(0, "main")
        self.running: dict[Thread, None] = {}
        self.was_stopped = False  # by an exit, or by a failure of the main thread
        self._ends: dict[int, _End] = {}
        self._threads = self._channels = 0

    def new_thread(self) -> Thread:
        self._threads += 1
        return Thread(self._threads)

    def holder(self, real: object) -> Thread | None:
        end = self._ends.get(id(real))
        return end.holder if end else None

    def create(
        self, thread: Thread, place: str, *ends: object, side: Side = "chneg"
    ) -> Thread | None:
        """A new thread, at the other end of each new channel."""
        event = self._add(Event("create", thread, place))
        if event is None:
            return None
        event.to = self.new_thread()
        other: Side = "chneg" if side == "chpos" else "chpos"
        for end in ends:
            near = self._end(end, thread, side)
            near.peer = _End(getattr(end, "peer", None), near.channel, other, event.to, near)
            if near.peer.real is not None:
                self._ends[id(near.peer.real)] = near.peer
            event.channels.append(near.channel)
        return event.to

    def add_job(self, thread: Thread, place: str, race: object) -> Thread | None:
        """A race counts as one channel, on which each job sends its result."""
        if job := self.create(thread, place):
            self.events[-1].channels.append(self._end(race, thread, "race").channel)
        return job

    def deliver(self, job: Thread, place: str, race: object, result: object) -> None:
        end = self._ends.get(id(race))
        if (event := self._add(Event("message", job, place))) and end:
            event.channels = [end.channel]
            self._describe(event, result)
            end.unread.append(event)

    def add_role(self, thread: Thread, place: str, role: Sequence[object]) -> Thread | None:
        if player := self.create(thread, place):
            self.events[-1].channels.append(self.hold_role(player, role))
        return player

    def hold_role(self, holder: Thread, role: Sequence[object]) -> int:
        """A role has an end for each other role. Those of one session count as one channel."""
        if self.omitted:
            return 0
        peers = {e: self._ends.get(id(getattr(e, "peer", None))) for e in role if e is not None}
        channel = next((peer.channel for peer in peers.values() if peer), self._channels + 1)
        self._channels = max(self._channels, channel)
        self._ends[id(role)] = _End(role, channel, "chrole", holder)
        for real, peer in peers.items():
            end = self._ends[id(real)] = _End(real, channel, "chrole", holder, peer)
            if peer:
                peer.peer = end
        return channel

    def add_wire(
        self, thread: Thread, place: str, role: Sequence[object], real: object
    ) -> Thread | None:
        """Gives the peer, which also stands for its own end."""
        if peer := self.create(thread, place):
            peer.name = "peer"
            self.events[-1].channels.append(self.hold_role(thread, role))
            near = self._ends[id(real)]
            near.peer = self._ends[id(peer)] = _End(peer, near.channel, "chrole", peer, near)
        return peer

    def give_up(self, kind: Kind, thread: Thread, place: str, real: object) -> None:
        """A cancellation, or the close of a role. Neither is a message."""
        end = self._ends.get(id(real))
        self._add(Event(kind, thread, place, channels=[end.channel] if end else []))

    def send(self, kind: Kind, thread: Thread, place: str, real: object, message: object) -> None:
        event = self._add(Event(kind, thread, place))
        if event is None:
            return
        end = self._end(real, thread)
        event.channels = [end.channel]
        if kind == "label":
            event.text = str(message)
        elif kind == "message":
            self._describe(event, message)
        if end.peer:
            end.peer.unread.append(event)

    def start_receiving(self, thread: Thread, real: object) -> None:
        thread.reading = self._ends.get(id(real))
        if thread.reading:
            thread.reading.holder = thread

    def finish(self, thread: Thread, result: object) -> None:
        """The thread's operation has succeeded."""
        if thread.reading and thread.reading.unread:
            event = thread.reading.unread.popleft()
            event.to, event.received_at = thread, thread.waiting_at
            for end in self._ends_inside(result) if event.kind == "delegation" else ():
                end.holder = thread
        thread.waiting_at, thread.reading = "", None

    def link(self, thread: Thread, place: str, first: object, second: object) -> None:
        one, other = self._ends.get(id(first)), self._ends.get(id(second))
        self._add(Event("link", thread, place, channels=[e.channel for e in (one, other) if e]))
        if one and other:
            for near, far in ((one, other), (other, one)):
                if near.peer:
                    near.peer.peer = far.peer
                    near.peer.unread += far.unread
                    far.unread.clear()

    def fail(self, thread: Thread, place: str, message: str) -> None:
        thread.waiting_at, thread.reading = "", None
        text = printable(clipped(message, MOST_CHARACTERS))
        self._add(Event("failure", thread, place, text), MOST_LATE_FAILURES)

    def end_run(self, exit_code: int) -> None:
        """Notes a deadlock, and gives an address to each message that nobody has read."""
        if exit_code == 1 and not self.was_stopped:
            for thread in self.running:
                self.fail(thread, thread.waiting_at, "deadlock: this thread waits for ever")
        for end in self._ends.values():
            for event in end.unread:
                event.to = end.holder

    def _add(self, event: Event, spare: int = 0) -> Event | None:
        if len(self.events) >= self.limit + spare:
            self.omitted += 1
            return None
        self.events.append(event)
        return event

    def _end(self, real: object, holder: Thread, side: Side = "chneg") -> _End:
        """The model of a real end. One not seen before belongs to a new channel."""
        if id(real) not in self._ends:
            self._channels += 1
            self._ends[id(real)] = _End(real, self._channels, side, holder)
        end = self._ends[id(real)]
        end.holder = holder
        return end

    def _describe(self, event: Event, message: object) -> None:
        event.text = text_of(message, self._name_of_end)
        if self._ends_inside(message):
            event.kind = "delegation"
        elif type(message) in (bool, int, float, str) and not event.text.endswith(("…", ">")):
            assert isinstance(message, int | float | str)
            event.payload = message

    def _name_of_end(self, value: object) -> str | None:
        end = self._ends.get(id(value))
        return f"{end.side} c{end.channel}" if end else None

    def _ends_inside(self, message: object) -> list[_End]:
        parts = [message]
        for part in parts:
            if len(parts) < _MOST_PARTS_SEARCHED and isinstance(part, tuple | list):
                parts += part[:_MOST_PARTS_SEARCHED]
            elif len(parts) < _MOST_PARTS_SEARCHED and isinstance(part, FunctionType):
                parts += captured(part)
        return [self._ends[id(part)] for part in parts if id(part) in self._ends]
