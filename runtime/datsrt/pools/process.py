"""One worker as its program sees it."""

from __future__ import annotations

import mmap
import os
import signal
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from time import monotonic
from typing import Any

from datsrt.errors import Cause
from datsrt.hosts import Stopper
from datsrt.named_services import NamedService
from datsrt.pools.link import Link, LinkGateway
from datsrt.pools.worker import BOARD_BYTES, number_of
from datsrt.program import PIPE_CLOSED
from datsrt.scheduler import Scheduler
from datsrt.types.fingerprints import protocol_of
from datsrt.types.shapes import Step, step_of
from datsrt.waits import Pause

# How long a cancelled session has to end by itself: if its worker has no other, and if it has.
GRACE_SECONDS = 0.25
SHARED_GRACE_SECONDS = 1.0

_REPLACED = "the worker was replaced, to stop another session that had been cancelled"
# The path comes first, so that the worker finds the same runtime and the same Python modules.
_START = """\
import sys
sys.path[:] = sys.argv[5:]
from datsrt.importing import standard_library_first
with standard_library_first():
    from datsrt.pools.worker import main
main(*map(int, sys.argv[1:5]))
"""


class WorkerProcess(Link):
    """`changed` is called when it may have become free, or has gone."""

    def __init__(
        self, scheduler: Scheduler, program: dict[str, Any], changed: Callable[[], None]
    ) -> None:
        self._process, reading, writing, self._memory = _spawn()
        super().__init__(scheduler, reading, writing, "p")
        self.has_started = False  # it has computed its top-level values
        self.sessions: set[str] = set()  # that still have a thread there
        self.cancelled: dict[str, float] = {}  # those of them that have been given up, and when
        self._first_seen: dict[str, float] = {}  # when each of those was first seen to run
        self.turns = 0  # how often it has reported while the next request has waited
        self.asked_at = 0.0  # when it got the first frame that it has not answered
        self._changed = changed
        self._running = memoryview(self._memory).cast("q")
        self._answered = 0
        self._is_idle = True
        self._hold = Pause(scheduler)  # keeps the run alive while the worker has work
        self._stoppers: set[Stopper] = set()
        self.is_closed = False
        Link.send(self, "load", program)
        self._answered = self.sent  # the program need not wait for a worker that has no request
        self.flush()
        self._start_task(self._watch)

    @property
    def is_free(self) -> bool:
        """Whether it has seen all that was sent, and none of its threads can run."""
        return self._answered == self.sent and not (self.has_started and self._running[0])

    @property
    def is_idle(self) -> bool:
        """Whether only the program can make anything happen there."""
        return self._is_idle and self._answered == self.sent

    def send(self, *frame: Any) -> None:
        if self._answered == self.sent and not self.lost:
            self.asked_at = monotonic()
            self.scheduler.waits.open.add(self._hold)
        super().send(*frame)

    def request(self, step: Step, kind: str, *service: str) -> LinkGateway:
        gateway = super().request(step, kind, *service)
        self.sessions.add(gateway.session)
        self.turns = 0
        return gateway

    # What the worker says

    def heard(self) -> None:
        self._changed()

    def on_report(self, answered: int | None, is_idle: bool, ended: list[str]) -> None:
        """`answered` counts the frames that it had taken when it last had nothing to run."""
        if not self.has_started:
            self.has_started = True
            self.cancelled = dict.fromkeys(self.cancelled, monotonic())
        self._answered = self._answered if answered is None else answered
        self._is_idle = is_idle
        self.turns += 1
        for session in ended:
            self.sessions.discard(session)
            self.cancelled.pop(session, None)
        if self.is_idle:
            self.scheduler.waits.open.discard(self._hold)

    def on_failure(self, message: str, place: str, pipes: list[str]) -> None:
        """A thread has failed. As in one process, that is reported unless a peer handles it."""
        cause = Cause(message, place, foreign=True)
        gateways = [self.gateways[name] for name in pipes if name in self.gateways]
        for gateway in gateways:
            gateway.failure = cause
        if not gateways:
            self.scheduler.hold_failure(cause)

    def on_unfit(self, reason: str) -> None:
        self.end(f"the pool's worker could not start: {reason}")

    def on_lookup(self, inlet: str, outlet: str, name: str, descriptor: str) -> None:
        protocol = protocol_of(descriptor)
        self.expect(inlet, outlet)
        self.serve(inlet, outlet, NamedService(name, protocol), step_of(protocol.session))

    # Cancelling

    def given_up(self, gateway: LinkGateway, cause: Cause) -> None:
        if gateway.session in self.sessions and not self.lost:
            self.cancelled[gateway.session] = monotonic()
            self.scheduler.start(self._tell())

    async def _tell(self) -> None:
        self._changed()  # not from inside the gateway, which is in mid-step

    @property
    def is_in_doubt(self) -> bool:
        """Whether it may be about to be replaced."""
        if not self.cancelled:
            return False
        return monotonic() - min(self.cancelled.values()) < SHARED_GRACE_SECONDS

    def stop_cancelled(self) -> None:
        """Ends the worker if a cancelled session goes on.

        Other sessions are sacrificed only if it is seen to compute, and so to hold them up.
        """
        if not (self.cancelled and self.has_started) or self.is_idle:
            return
        now = monotonic()
        if len(self.cancelled) == len(self.sessions):
            overdue = now - min(self.cancelled.values()) > GRACE_SECONDS
        else:
            # A neighbour may have held it up until now, so it also needs time of its own to end.
            running, seen = self._running[0], self._first_seen
            seen = self._first_seen = {each: seen[each] for each in seen if each in self.cancelled}
            overdue = any(
                now - seen.setdefault(session, now) > GRACE_SECONDS
                and now - since > SHARED_GRACE_SECONDS
                for session, since in self.cancelled.items()
                if number_of(session) == running
            )
        if overdue:
            self.end(_REPLACED)

    # Ending

    def blocked(self) -> None:
        self._start_task(self.write_rest)

    def _start_task(self, function: Callable[[], Any]) -> None:
        """The pipes are closed only once no task waits on them."""
        self._stoppers.add(stopper := self.scheduler.host.stopper())

        async def run() -> None:
            with stopper:
                if not self.lost:
                    await function()
            self._stoppers.discard(stopper)
            if self.lost and not self._stoppers:
                self.close()

        self.scheduler.tasks.start(run)

    async def _watch(self) -> None:
        await self.listen()
        status = self._kill()
        if status == PIPE_CLOSED:
            raise BrokenPipeError  # nobody reads the output any more, which ends the whole program
        how = f"exit code {status}"
        if status < 0:
            how = signal.strsignal(-status) or f"signal {-status}"
        what = "has died" if self.has_started else "could not start"
        self.end(f"the pool's worker {what} ({how})")
        self._changed()

    def end(self, reason: str) -> None:
        if not self.lost:
            self._kill()
            self.fail(reason)
            self.scheduler.waits.open.discard(self._hold)
            for stopper in self._stoppers:
                stopper.cancel()

    def close(self) -> None:
        """Also for the end of the run, when there are no tasks any more."""
        if not self.is_closed:
            self.is_closed = True
            self.lost = self.lost or "the pool's run has ended"
            self._kill()
            os.close(self._reading)
            os.close(self._writing)
            self._running.release()
            self._memory.close()

    def _kill(self) -> int:
        """With any processes that it has started."""
        if self._process.returncode is None:
            with suppress(OSError):
                os.killpg(self._process.pid, signal.SIGKILL)
        return self._process.wait()


def _spawn() -> tuple[subprocess.Popen[bytes], int, int, mmap.mmap]:
    """In a session of its own, so that Ctrl-C reaches only the program."""
    opened: list[int] = []
    try:
        opened += os.pipe()
        opened += os.pipe()
        opened.append(_shared_file())
        its_reading, writing, reading, its_writing, board = opened
        os.ftruncate(board, BOARD_BYTES)
        memory = mmap.mmap(board, BOARD_BYTES)
        passed = its_reading, its_writing, board
        process = subprocess.Popen(
            [sys.executable, "-c", _START, *map(str, [*passed, os.getpid(), *sys.path])],
            stdin=subprocess.DEVNULL,
            pass_fds=passed,
            start_new_session=True,
        )
        os.set_blocking(writing, False)
        opened = list(passed)
        return process, reading, writing, memory
    finally:
        for descriptor in opened:
            os.close(descriptor)


def _shared_file() -> int:
    if hasattr(os, "memfd_create"):
        return os.memfd_create("datsrt")
    from tempfile import TemporaryFile

    with TemporaryFile() as file:
        return os.dup(file.fileno())
