"""A worker's own process. It lives until its program kills it, or has gone."""

from __future__ import annotations

import io
import marshal
import mmap
import os
import signal
import sys
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any, NoReturn

from datsrt import hosts
from datsrt.channels import End, Service, as_thread
from datsrt.errors import Cause, Failure
from datsrt.importing import standard_library_first
from datsrt.named_services import Directory, Requestable
from datsrt.pools.link import SERVER, Link, LinkGateway
from datsrt.program import PIPE_CLOSED, exit_code_of, process_settings
from datsrt.scheduler import Body, Scheduler, Thread
from datsrt.stack import Stack
from datsrt.streams import flush_files
from datsrt.types.fingerprints import Protocol, protocol_of
from datsrt.types.shapes import Step, step_of
from datsrt.unwinding import uncaught

# The board is shared memory that says whose thread is running: a session's number, or one of the
# two below. The program can read it even while a thread here never lets go.
BOARD_BYTES = 8
_NOBODY = 0
_NO_SESSION = -1

_REPORT_SECONDS = 0.05  # between reports, while threads keep running
_ORPHAN_POLL_SECONDS = 0.2
_PR_SET_PDEATHSIG = 1


def number_of(session: str) -> int:
    return int(session[1:])


class _Threads(dict[Body, Stack | None]):
    """A scheduler's threads. A new one belongs to the session whose thread has started it."""

    def __init__(self, board: memoryview) -> None:
        self.owners: dict[Body, int] = {}
        self.ended: list[int] = []
        self._counts: Counter[int] = Counter()
        self._board = board

    def __setitem__(self, body: Body, stack: Stack | None) -> None:
        if body not in self:
            self.owners[body] = owner = self._board[0] or _NO_SESSION
            self._counts[owner] += 1
        super().__setitem__(body, stack)

    def __delitem__(self, body: Body) -> None:
        super().__delitem__(body)
        owner = self.owners.pop(body)
        self._counts[owner] -= 1
        if not self._counts[owner]:
            del self._counts[owner]
            self.ended.append(owner)


class Worker(Scheduler):
    threads: _Threads

    def __init__(self, program: dict[str, Any], reading: int, writing: int, board: memoryview):
        super().__init__(buffered=program["buffered"], host=hosts.load(program["host"]))
        self.board = board
        self.threads = _Threads(board)
        self.link = _ProgramLink(self, reading, writing)
        self.directory = _ProgramDirectory(self.link)
        self._reported_at = 0.0
        self._next, self._newest = self._marking(self._next), self._marking(self._newest)

    def _marking(self, take: Callable[[], Thread]) -> Callable[[], Thread]:
        board, owners = self.board, self.threads.owners

        def take_and_mark() -> Thread:
            thread = take()
            board[0] = owners[thread.root if isinstance(thread, Stack) else thread]
            return thread

        return take_and_mark

    def _waits_outside(self) -> bool:
        return True

    def _run_some(self) -> None:
        super()._run_some()
        self.failures.settle()
        self.report()

    def report(self) -> None:
        if not self.ready:
            self.board[0] = _NOBODY
        elif time.monotonic() < self._reported_at + _REPORT_SECONDS:
            return
        if SERVER in self.link.services:
            self._reported_at = time.monotonic()
            is_idle = not (self.ready or super()._waits_outside())
            if is_idle:  # the program may end it at any time now
                flush_files()
            ended, self.threads.ended = [f"p{number}" for number in self.threads.ended], []
            self.link.send("report", None if self.ready else self.link.received, is_idle, ended)
            self.link.flush()

    def _report_unseen(self, cause: Cause) -> None:
        if not cause.foreign:  # the program knows its own failures
            self.link.announce(cause)


class _ProgramLink(Link):
    scheduler: Worker

    def __init__(self, scheduler: Worker, reading: int, writing: int) -> None:
        super().__init__(scheduler, reading, writing, "w")
        self.received = 1  # the program itself
        self._early: list[tuple[str, str]] = []

    async def start(self, prepare: Callable[[], Any], descriptor: str) -> None:
        self.scheduler.tasks.start(self._listen)
        try:
            with _muted():
                server = await as_thread(prepare)()
        except Exception as error:
            self.send("unfit", str(uncaught(error).cause))
            self.flush()
            return
        offer = Service(as_thread(server)), step_of(protocol_of(descriptor).session)
        self.services[SERVER] = offer
        for inlet, outlet in self._early:
            self.serve(inlet, outlet, *offer)

    async def _listen(self) -> NoReturn:
        await self.listen()
        os._exit(1)

    def heard(self) -> None:
        if not self.scheduler.ready:
            self.scheduler.report()

    def on_request(self, inlet: str, outlet: str, name: str) -> None:
        if name in self.services:
            super().on_request(inlet, outlet, name)
        else:
            self.expect(inlet, outlet)
            self._early.append((inlet, outlet))

    def serve(self, inlet: str, outlet: str, service: Requestable, step: Step) -> None:
        board = self.scheduler.board
        before, board[0] = board[0], number_of(inlet)
        super().serve(inlet, outlet, service, step)
        board[0] = before

    def given_up(self, gateway: LinkGateway, cause: Cause) -> None:
        if cause.ended_thread and not (cause.foreign or cause.reported or cause.handlers):
            cause.reported = True
            self.announce(cause)

    def announce(self, cause: Cause) -> None:
        pipes = [each.outlet.name for each in self.gateways.values() if each.peer.lost is cause]
        self.send("failure", cause.message, cause.place, pipes)
        self.flush()


class _ProgramDirectory(Directory):
    """Names mean here what they mean in the program."""

    def __init__(self, link: Link) -> None:
        self._link = link

    async def publish(self, name: str, service: Requestable, protocol: Protocol) -> None:
        raise Failure("a pool's worker cannot publish a service")

    def request(self, name: str, protocol: Protocol) -> End:
        gateway = self._link.request(step_of(protocol.session), "lookup", name, protocol.descriptor)
        self._link.flush()
        return gateway.peer

    def drain(self) -> None:
        """It takes no requests by name."""


def main(reading: int, writing: int, board: int, parent: int) -> NoReturn:
    _die_with(parent)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    for descriptor in reading, writing:
        os.set_inheritable(descriptor, False)
    memory = memoryview(mmap.mmap(board, BOARD_BYTES)).cast("q")
    os.close(board)
    _, program = marshal.loads(_read(reading, int.from_bytes(_read(reading, 4))))
    sys.argv = program["argv"]
    prepare = _load(program)
    worker = Worker(program, reading, writing, memory)

    async def serve() -> int:
        return await worker.run(lambda: worker.link.start(prepare, program["descriptor"]))

    def run() -> int:
        with standard_library_first():
            loop = import_module(program["host"])
        return int(loop.run(serve if program["host"] == "trio" else serve()))

    status = PIPE_CLOSED
    with suppress(BrokenPipeError), process_settings():
        if isinstance(sys.stdout, io.TextIOWrapper):  # whole lines, and none lost to a kill
            sys.stdout.reconfigure(line_buffering=True, write_through=False)
        code = exit_code_of(run)
        flush_files()
        sys.stdout.flush()
        status = code
    os._exit(status)


def _read(descriptor: int, size: int) -> bytearray:
    data = bytearray()
    while len(data) < size:
        data += os.read(descriptor, size - len(data)) or os._exit(1)
    return data


def _load(program: dict[str, Any]) -> Callable[[], Any]:
    """Defines the program's module, without running it as a script."""
    module = ModuleType("datsc_program" if program["name"] == "__main__" else program["name"])
    vars(module).update(program["names"])
    if package := program["package"]:  # its Python neighbours are that package's modules
        with suppress(ImportError):
            import_module(package)
        module.__spec__ = ModuleSpec(f"{package}.{module.__name__.rpartition('.')[2]}", None)
    exec(program["code"], vars(module))
    if tracing := sys.modules.get("datsrt.lib.tracing"):  # its hooks need a trace
        tracing.current.set(tracing.Trace(0))
    outer, _, name = program["prepare"].rpartition(".<locals>.")
    prepare: Callable[[], Any] = (
        vars(module)[outer]()[1][f"<{name}>"] if outer else vars(module)[name]
    )
    return prepare


@contextmanager
def _muted() -> Iterator[None]:
    """The program has already printed whatever its top-level declarations print."""
    saved = [os.dup(1), os.dup(2)]
    with open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), 1)
        os.dup2(nowhere.fileno(), 2)
    try:
        yield
    finally:
        for number, stream, copy in zip((1, 2), (sys.stdout, sys.stderr), saved, strict=True):
            stream.flush()
            os.dup2(copy, number)
            os.close(copy)


def _die_with(parent: int) -> None:
    """Linux sees to it even during a computation in C, which a thread of Python's could not."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(_ORPHAN_POLL_SECONDS)
        os._exit(1)

    try:
        from ctypes import CDLL, c_ulong

        is_arranged = CDLL(None).prctl(_PR_SET_PDEATHSIG, c_ulong(signal.SIGKILL)) == 0
    except (ImportError, AttributeError, OSError):
        is_arranged = False
    if not is_arranged or os.getppid() != parent:
        threading.Thread(target=watch, daemon=True).start()
