"""Services under names: within one run, or across the processes of a cluster.

A request never blocks. If it cannot be served, the first operation on its end raises.
"""

from __future__ import annotations

import typing
from abc import abstractmethod
from collections import deque
from time import monotonic

from datsrt.channels import End, link
from datsrt.errors import Cause
from datsrt.importing import standard_library_first
from datsrt.unwinding import cancel

with standard_library_first():
    from datsrt.scheduler import Drainable, Scheduler, current
    from datsrt.types.fingerprints import Protocol, mismatch, protocol_of

__all__ = ["lookup", "publish"]

# How long a request waits for a busy program to publish its name.
WAIT_SECONDS = 5
_POLL_SECONDS = 0.005


class Requestable(typing.Protocol):
    """A value of type `service(ss)`."""

    def request(self) -> End: ...


class Directory(Drainable):
    """Where a run publishes its services, and finds those that it requests."""

    @abstractmethod
    async def publish(self, name: str, service: Requestable, protocol: Protocol) -> None: ...

    @abstractmethod
    def request(self, name: str, protocol: Protocol) -> End: ...


class NamedService:
    """Whatever is published under the name at the time of each request."""

    __slots__ = ("name", "protocol")

    def __init__(self, name: str, protocol: Protocol) -> None:
        self.name = name
        self.protocol = protocol

    def request(self) -> End:
        return _directory().request(self.name, self.protocol)


async def publish(name: str, service: Requestable, descriptor: str) -> None:
    await _directory().publish(name, service, protocol_of(descriptor))


def lookup(name: str, descriptor: str) -> NamedService:
    return NamedService(name, protocol_of(descriptor))


def _directory() -> Directory:
    scheduler = current.get()
    if scheduler.directory is None:
        scheduler.directory = LocalDirectory(scheduler)
    assert isinstance(scheduler.directory, Directory)
    return scheduler.directory


def unserved(name: str) -> str:
    return f'nobody serves "{name}"'


def refuse(end: End, message: str) -> None:
    """Fails a session at the end that its server would have got."""
    cancel([end], Cause(message, foreign=True))


class _Request(typing.NamedTuple):
    name: str
    protocol: Protocol
    end: End  # the server's
    deadline: float


class LocalDirectory(Directory):
    def __init__(self, scheduler: Scheduler) -> None:
        self._scheduler = scheduler
        self._offers: dict[str, dict[Protocol, deque[Requestable]]] = {}
        self._waiting: list[_Request] = []
        self._watching = False

    async def publish(self, name: str, service: Requestable, protocol: Protocol) -> None:
        offers = self._offers.setdefault(name, {})
        same = next((p for p in offers if p.can_share_values(protocol)), protocol)
        offers.setdefault(same, deque()).append(service)
        served = [request for request in self._waiting if request.name == name]
        self._waiting = [request for request in self._waiting if request.name != name]
        for request in served:
            self._serve(request)

    def request(self, name: str, protocol: Protocol) -> End:
        client = End()
        server = client.pair(self._scheduler)
        server.capacity = 0  # so that a client that only sends learns of a refusal too
        request = _Request(name, protocol, server, monotonic() + WAIT_SECONDS)
        if name in self._offers:
            self._serve(request)
        else:
            self._waiting.append(request)
            if not self._watching:
                self._watching = True
                self._scheduler.start(self._watch())
        return client

    def drain(self) -> None:
        """There are no other processes."""

    def _serve(self, request: _Request) -> None:
        for offered, services in self._offers[request.name].items():
            if offered.can_share_values(request.protocol):
                services.rotate(-1)
                link(request.end, services[-1].request())
                return
        problem = mismatch(request.name, request.protocol, offered.fingerprint, offered.text)
        refuse(request.end, problem)

    async def _watch(self) -> None:
        """Refuses a request when its time is up, or sooner if no thread is left to publish."""
        while self._waiting:
            await self._scheduler.waits.sleep_until(self._scheduler.host.now() + _POLL_SECONDS)
            while self._waiting and (
                self._scheduler.is_idle or self._waiting[0].deadline < monotonic()
            ):
                request = self._waiting.pop(0)
                refuse(request.end, unserved(request.name))
        self._watching = False
