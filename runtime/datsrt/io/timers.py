"""Timers. Each is a deadline on the host's clock, so there is nothing to stop or release."""

from __future__ import annotations

from datsrt import hosts
from datsrt.errors import PythonError
from datsrt.interop.resources import Resource
from datsrt.scheduler import current


async def start(seconds: float) -> Resource:
    return Resource(_deadline(seconds))


def remaining(timer: Resource) -> float:
    deadline: float = timer.target
    return max(0.0, deadline - hosts.running().now())


def cancel(timer: Resource) -> None:
    timer.disown()


async def wait(timer: Resource) -> None:
    timer.disown()
    await current.get().waits.sleep_until(timer.target)


async def sleep(seconds: float) -> None:
    await current.get().waits.sleep_until(_deadline(seconds))


def _deadline(seconds: float) -> float:
    if not seconds >= 0:
        raise PythonError("ValueError", "a timer needs a time that is not negative")
    return current.get().host.now() + seconds
