"""A pool's requests, and the choice of a worker for each.

A session is a channel like any other, so threads and channels stay a forest. A request waits only
while every worker computes, and never for a session that waits itself, so it adds no deadlock.
"""

from __future__ import annotations

import os
import sys
from collections import deque
from collections.abc import Callable, Iterable
from time import monotonic
from typing import Any

from datsrt.channels import End, link
from datsrt.errors import Cause, Failure
from datsrt.named_services import refuse
from datsrt.pools.link import SERVER
from datsrt.pools.process import WorkerProcess
from datsrt.scheduler import BUFFER_SIZE, Scheduler, current
from datsrt.types.fingerprints import protocol_of
from datsrt.types.shapes import step_of
from datsrt.unwinding import Cancellable, cancel
from datsrt.waits import Pause

# How long a request is left for a worker with fewer sessions, which may be about to say it is free.
_PATIENCE_SECONDS = 0.03
# A worker whose threads keep each other busy takes a request after this many reports, as they may
# be waiting for what the new session does.
_MOST_TURNS = 16
_POLL_SECONDS = 0.02


class PoolService:
    """The program's value. Once nothing holds it, the workers may go."""

    def __init__(self, pool: Pool) -> None:
        self._pool = pool

    def request(self) -> End:
        return self._pool.request()

    def __del__(self) -> None:
        self._pool.forget()


class Pool(Cancellable):
    def __init__(
        self, scheduler: Scheduler, size: int, descriptor: str, prepare: Callable[[], Any]
    ) -> None:
        if os.name != "posix":
            raise Failure("service_pool needs a POSIX system")
        self._scheduler = scheduler
        self._size = size
        self._step = step_of(protocol_of(descriptor).session)
        self._program = _describe(scheduler, descriptor, prepare)
        self._workers: list[WorkerProcess] = []
        self._ended: list[WorkerProcess] = []  # whose pipes may still be open
        self._waiting: deque[End] = deque()  # the servers' ends
        self._hold = Pause(scheduler)
        self._needs_polling = scheduler.host.signal()
        self._call_soon = scheduler.host.from_any_thread()
        self._is_wanted = True
        self._is_over = False
        scheduler.resources[self] = None
        scheduler.tasks.start(self._poll)
        self._fill()

    def request(self) -> End:
        scheduler, client = current.get(), End()
        server = client.pair(scheduler)
        server.capacity = BUFFER_SIZE
        if self._is_over or scheduler is not self._scheduler:
            refuse(server, "the pool belongs to another run")
        else:
            if not self._waiting:
                for worker in self._workers:
                    worker.turns = 0
            self._waiting.append(server)
            self._review()
        return client

    def forget(self) -> None:
        """The collector may call this at any time, and in any system thread."""
        self._is_wanted = False
        if not self._is_over:
            self._call_soon(self._needs_polling.wake)

    def abandon(self, cause: Cause) -> Iterable[object]:
        """The run has ended, or nothing can use the pool any more."""
        self._is_over = True
        for worker in self._workers + self._ended:
            worker.close()
        return ()

    def _fill(self) -> None:
        while len(self._workers) < self._size:
            self._workers.append(WorkerProcess(self._scheduler, self._program, self._review))

    def _review(self) -> None:
        if self._is_over:
            return
        self._replace_lost()
        while self._waiting and (worker := self._choose()):
            server = self._waiting.popleft()
            if not _is_withdrawn(server):
                gateway = worker.request(self._step, "request", SERVER)
                link(server, gateway.peer)
                gateway.send_waiting()
                worker.flush()
        if self._waiting:
            self._scheduler.waits.open.add(self._hold)
        else:
            self._scheduler.waits.open.discard(self._hold)
        if self._has_doubts:
            self._needs_polling.wake()

    def _replace_lost(self) -> None:
        """One that could not start is replaced only for a request, or it would be without end."""
        lost = [worker for worker in self._workers if worker.lost]
        if lost:
            self._workers = [worker for worker in self._workers if not worker.lost]
            self._ended = [worker for worker in self._ended + lost if not worker.is_closed]
        if self._waiting or any(worker.has_started for worker in lost):
            try:
                self._fill()
            except OSError as error:
                while self._waiting and not self._workers:
                    refuse(self._waiting.popleft(), f"the pool cannot start a worker: {error}")

    def _choose(self) -> WorkerProcess | None:
        sound = [worker for worker in self._workers if not worker.is_in_doubt]
        free = [worker for worker in sound if worker.is_free]
        if not free:
            return next((worker for worker in sound if worker.turns >= _MOST_TURNS), None)
        best = min(free, key=lambda w: (bool(w.cancelled), len(w.sessions), not w.has_started))
        recently = monotonic() - _PATIENCE_SECONDS
        for other in sound:
            may_be_free = not other.is_free and (other.asked_at > recently or not other.has_started)
            if may_be_free and len(other.sessions) < len(best.sessions):
                return None
        return best

    @property
    def _has_doubts(self) -> bool:
        """Whether time alone may change something."""
        return bool(self._waiting) or not self._is_wanted or any(w.cancelled for w in self._workers)

    async def _poll(self) -> None:
        while self._is_wanted or self._waiting or any(map(_is_in_use, self._workers)):
            if not self._has_doubts:
                await self._needs_polling.wait()
            await self._scheduler.host.sleep(_POLL_SECONDS)
            self._waiting = deque(end for end in self._waiting if not _is_withdrawn(end))
            for worker in self._workers:
                worker.stop_cancelled()
            self._review()
            self._scheduler.notify()
        self._is_over = True
        for worker in self._workers:
            worker.end("the pool is no longer used")
        while not all(worker.is_closed for worker in self._workers + self._ended):
            await self._scheduler.host.sleep(_POLL_SECONDS)
        del self._scheduler.resources[self]


def _is_in_use(worker: WorkerProcess) -> bool:
    return bool(worker.gateways or worker.has_sent_service or not worker.is_idle)


def _is_withdrawn(server: End) -> bool:
    """Whether its client has gone. If so, this cancels the ends in the messages that it sent."""
    if cause := server.peer.lost:
        cancel([server], cause)
    return cause is not None


def _describe(scheduler: Scheduler, descriptor: str, prepare: Callable[[], Any]) -> dict[str, Any]:
    """What a worker needs. It gets the code that runs here, whatever has become of its file."""
    module = prepare.__globals__
    spec = module.get("__spec__")
    return {
        "code": module["__code__"],
        "name": module.get("__name__", ""),
        "package": spec and spec.parent,
        "names": {name: module[name] for name in ("__file__", "__source__") if name in module},
        "prepare": prepare.__qualname__,
        "descriptor": descriptor,
        "argv": list(sys.argv),
        "host": scheduler.host.name,
        "buffered": bool(scheduler.capacity),
    }
