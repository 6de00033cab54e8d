"""Threads that wait for the clock or for a socket.

They share one heap and one selector, and each of those has one task of the host. A task for each
wait would cost more than all the rest of a short exchange on a socket.
"""

from __future__ import annotations

import selectors
from collections import deque
from collections.abc import Generator
from heapq import heapify, heappop, heappush
from itertools import count
from math import inf
from types import coroutine
from typing import Any, Protocol

from datsrt.hosts import Host, Tasks, in_host

_EVENTS = (selectors.EVENT_READ, selectors.EVENT_WRITE)
_SPARE_ALARMS = 64


class Owner(Protocol):
    host: Host
    tasks: Tasks
    ready: deque[Any]

    def notify(self) -> None: ...


class Awaited(Protocol):
    """A scheduler's `Parking`, or a pause."""

    parked: Any

    def wake(self) -> None: ...

    def is_ready(self) -> bool: ...


class Pause:
    """Where a thread parks for the clock or a socket alone."""

    __slots__ = ("_ready", "is_over", "parked")

    def __init__(self, scheduler: Owner) -> None:
        self._ready = scheduler.ready
        self.parked: Any = None
        self.is_over = False

    def wake(self) -> None:
        if self.parked is not None:
            self._ready.append(self.parked)
            self.parked = None

    def is_ready(self) -> bool:
        return self.is_over


class Waits:
    def __init__(self, scheduler: Owner) -> None:
        self.open: set[Awaited] = set()  # where somebody waits for the outside world
        self._scheduler = scheduler
        # A heap of [deadline, serial, parking]. A spent one has None, and is dropped in time.
        self._alarms: list[list[Any]] = []
        self._serials = count()
        self._next_ring = inf
        self._sooner = scheduler.host.signal()
        self._is_ringing = False
        self._selector: selectors.BaseSelector | None = None
        self._sockets: dict[int, list[Pause | None]] = {}  # each one's reader and writer

    @coroutine
    def until(self, parking: Awaited, deadline: float) -> Generator[Awaited, None, bool]:
        """Waits until it is ready, or else until the deadline. Tells which."""
        alarm = [deadline, next(self._serials), parking]
        if deadline < inf:
            self._set(alarm)
        self.open.add(parking)
        try:
            while not parking.is_ready():
                if alarm[2] is None:
                    return False
                yield parking
            return True
        finally:
            alarm[2] = None
            self.open.discard(parking)

    async def sleep_until(self, deadline: float) -> None:
        await self.until(Pause(self._scheduler), deadline)

    def _set(self, alarm: list[Any]) -> None:
        alarms = self._alarms
        if len(alarms) > 2 * len(self.open) + _SPARE_ALARMS:
            alarms[:] = [each for each in alarms if each[2] is not None]
            heapify(alarms)
        heappush(alarms, alarm)
        if alarm[0] < self._next_ring:
            self._next_ring = alarm[0]
            self._sooner.wake()
            if not self._is_ringing:
                self._is_ringing = True
                self._scheduler.tasks.start(self._ring)

    async def _ring(self) -> None:
        alarms, now = self._alarms, self._scheduler.host.now
        while True:
            time = now()
            while alarms and (alarms[0][0] <= time or alarms[0][2] is None):
                alarm = heappop(alarms)
                if (parking := alarm[2]) is not None:
                    alarm[2] = None
                    parking.wake()
                    self._scheduler.notify()
            self._next_ring = alarms[0][0] if alarms else inf
            await self._sooner.wait(self._next_ring)

    async def for_socket(self, descriptor: int, writing: bool, deadline: float) -> bool:
        """False if the deadline comes first. One thread may wait to read, and one to write."""
        if self._selector is None:
            if not hasattr(selectors.DefaultSelector, "fileno"):  # Windows
                return bool(await in_host(self._in_own_task, descriptor, writing, deadline))
            self._selector = selectors.DefaultSelector()
            self._scheduler.tasks.start(self._poll, self._selector)
        pause = Pause(self._scheduler)
        self._watch(descriptor, writing, pause)
        try:
            return await self.until(pause, deadline)
        finally:
            if not pause.is_over and self._sockets:
                self._watch(descriptor, writing, None)

    async def _in_own_task(self, descriptor: int, writing: bool, deadline: float) -> bool:
        with self._scheduler.host.stopper(deadline):
            await self._scheduler.host.until_ready(descriptor, writing)
            return True
        return False

    def _watch(self, descriptor: int, writing: bool, pause: Pause | None) -> None:
        assert self._selector is not None
        pauses = self._sockets.get(descriptor)
        if pauses is None:
            self._selector.register(descriptor, _EVENTS[writing])
            pauses = self._sockets[descriptor] = [None, None]
        elif pauses[not writing] is None:
            self._selector.unregister(descriptor)
            del self._sockets[descriptor]
        else:
            self._selector.modify(descriptor, sum(_EVENTS) if pause else _EVENTS[not writing])
        pauses[writing] = pause

    async def _poll(self, selector: Any) -> None:
        while True:
            await self._scheduler.host.until_ready(selector.fileno(), False)
            for key, events in selector.select(0):
                pauses = self._sockets[key.fd]
                for writing in (False, True):
                    if events & _EVENTS[writing] and (pause := pauses[writing]):
                        self._watch(key.fd, writing, None)
                        pause.is_over = True
                        pause.wake()
            self._scheduler.notify()

    def close(self) -> None:
        """Once the host's tasks have ended."""
        self._sockets.clear()
        if self._selector is not None:
            self._selector.close()
