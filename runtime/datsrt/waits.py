"""Threads that wait for the clock or for a socket.

They share one heap and one epoll, and each of those has one task of the host. A task for each
wait would cost more than all the rest of a short exchange on a socket.
"""

from __future__ import annotations

import select
from collections import deque
from collections.abc import Generator
from heapq import heapify, heappop, heappush
from itertools import count
from math import inf
from types import coroutine
from typing import Any, Protocol

from datsrt.hosts import Host, Tasks, in_host

_SPARE_ALARMS = 64


class Owner(Protocol):
    host: Host
    tasks: Tasks
    ready: deque[Any]

    def run_here(self) -> None: ...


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
        self._epoll: Any = None
        self._readers: dict[int, Pause] = {}  # by descriptor
        self._writers: dict[int, Pause] = {}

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
            self._scheduler.run_here()
            self._next_ring = alarms[0][0] if alarms else inf
            await self._sooner.wait(self._next_ring)

    async def for_socket(self, descriptor: int, writing: bool, deadline: float) -> bool:
        """False if the deadline comes first. One thread may wait to read, and one to write."""
        if self._epoll is None:
            if not hasattr(select, "epoll"):  # it is Linux's own
                return bool(await in_host(self._in_own_task, descriptor, writing, deadline))
            self._epoll = select.epoll()
            self._scheduler.tasks.start(self._poll)
        waiting = self._writers if writing else self._readers
        pause = waiting[descriptor] = Pause(self._scheduler)
        try:
            self._arm(descriptor)
            return await self.until(pause, deadline)
        finally:
            if not pause.is_over:
                del waiting[descriptor]

    async def _in_own_task(self, descriptor: int, writing: bool, deadline: float) -> bool:
        with self._scheduler.host.stopper(deadline):
            await self._scheduler.host.until_ready(descriptor, writing)
            return True
        return False

    def _arm(self, descriptor: int) -> None:
        """For one event, so nothing needs undoing. A needless one only makes a thread try again."""
        events = select.EPOLLONESHOT
        if descriptor in self._readers:
            events |= select.EPOLLIN
        if descriptor in self._writers:
            events |= select.EPOLLOUT
        try:
            self._epoll.modify(descriptor, events)
        except FileNotFoundError:
            self._epoll.register(descriptor, events)

    async def _poll(self) -> None:
        readers, writers = self._readers, self._writers
        sides = (readers, ~select.EPOLLOUT), (writers, ~select.EPOLLIN)  # a fault wakes both
        while True:
            await self._scheduler.host.until_ready(self._epoll.fileno(), False)
            for descriptor, events in self._epoll.poll(0):
                for waiting, wanted in sides:
                    if events & wanted and (pause := waiting.pop(descriptor, None)):
                        pause.is_over = True
                        pause.wake()
                if descriptor in readers or descriptor in writers:
                    self._arm(descriptor)
            self._scheduler.run_here()

    def close(self) -> None:
        """Once the host's tasks have ended."""
        if self._epoll is not None:
            self._epoll.close()
