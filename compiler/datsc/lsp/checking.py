"""Checks whole programs in a second process, so that no request has to wait for a proof."""

from __future__ import annotations

import asyncio
import gc
import os
import pickle
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from importlib import import_module
from queue import SimpleQueue
from typing import NamedTuple

from datsc.diagnostics.report import Diagnostic, Outdated, Report
from datsc.guard import diagnose, guarded
from datsc.lsp.project import Project, Reading
from datsc.lsp.rechecking.rechecker import Rechecker

# -P: a `queue.py` that was built in the editor's folder must not be taken for Python's own.
_COMMAND = (sys.executable, "-P", "-m", __name__)
# How long an outdated check may take to stop. A new process would take about as long to start, and
# to learn again what this one knows of the program.
_GRACE_SECONDS = 0.3
_GRACE_SECONDS_PER_LINE = 0.0003

_Request = tuple[int, Project, str, bool]


class Verdict(NamedTuple):
    diagnostics: list[Diagnostic]
    paths: list[str]  # of the files that were read
    is_final: bool  # if not, a part was checked, and a check in full must follow


class Checker:
    """The server's side."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        # Not the loop's own executor, which the loop would wait for when it ends.
        self._threads = ThreadPoolExecutor(2)
        self._latest: asyncio.Future[Verdict] | None = None
        self._number = 0  # of the latest request

    async def check(self, project: Project, root: str, *, in_full: bool) -> Verdict:
        """What `datsc check` says of one file. Ends an earlier check whose caller was cancelled."""
        if self._process and self._latest and not self._latest.done():
            # In a thread, since the pipe may be full.
            self._threads.submit(_send, self._process, self._number)
            lines = project.texts[root].count("\n")
            grace = _GRACE_SECONDS + lines * _GRACE_SECONDS_PER_LINE
            _, unfinished = await asyncio.wait([self._latest], timeout=grace)
            if unfinished:
                self.stop()
        if self._process is None or self._process.poll() is not None:
            self.stop()
            self._process = subprocess.Popen(
                _COMMAND, stdin=subprocess.PIPE, stdout=subprocess.PIPE
            )
        self._number += 1
        request = self._number, project, root, in_full
        self._latest = asyncio.wrap_future(self._threads.submit(_ask, self._process, request))
        return await asyncio.shield(self._latest)

    def stop(self) -> None:
        process, self._process = self._process, None
        if process:
            process.kill()
            with suppress(OSError), process:  # closes the pipes, and waits
                pass


def _ask(process: subprocess.Popen[bytes], request: _Request) -> Verdict:
    assert process.stdout
    try:
        _send(process, request)
        return Verdict(*pickle.load(process.stdout))
    except (OSError, ValueError, EOFError, pickle.UnpicklingError):
        process.kill()
        process.wait()
        _, _, root, _ = request
        ended = ChildProcessError("the process that checks programs has ended")
        return Verdict([diagnose(ended, root)], [root], is_final=True)


def _send(process: subprocess.Popen[bytes], message: _Request | int) -> None:
    """A number alone calls off that request. Two threads send, so a message is one write."""
    assert process.stdin
    process.stdin.write(pickle.dumps(message))
    process.stdin.flush()


class _Job:
    """One request, in the second process."""

    def __init__(self, number: int, project: Project, root: str, in_full: bool) -> None:
        self.number = number
        self.report = Report()
        self._reading = Reading(project, root)
        self.in_full = in_full

    def run(self, rechecker: Rechecker) -> tuple[list[Diagnostic], list[str], bool]:
        """A plain tuple, since this module has another name in the second process."""

        def work() -> bool:
            with suppress(Outdated):
                return rechecker.check(self._reading, self.report, in_full=self.in_full)
            return False

        is_final = guarded(work, self.report, self._reading.root) or self.in_full
        return self.report.diagnostics, list(self._reading.sources), is_final


def _listen(jobs: SimpleQueue[_Job]) -> None:
    """Ends the process when the server ends, since its input then closes."""
    job = None
    try:
        while True:
            message = pickle.load(sys.stdin.buffer)
            if isinstance(message, tuple):
                job = _Job(*message)
                jobs.put(job)
            elif job and job.number == message:
                job.report.is_outdated = True
    finally:
        os._exit(0)


def _serve() -> None:
    if sys.platform != "win32":
        os.nice(5)  # where cores are few, requests come first
    with suppress(Exception):  # a check that needs it will say what is wrong
        import_module("datsc.check.solver.smt")  # or the first faulty index would wait for Z3
    gc.freeze()
    gc.disable()
    jobs, rechecker = SimpleQueue[_Job](), Rechecker()
    threading.Thread(target=_listen, args=(jobs,), daemon=True).start()
    with suppress(BrokenPipeError, KeyboardInterrupt):
        while True:
            job = jobs.get()
            pickle.dump(job.run(rechecker), sys.stdout.buffer)
            sys.stdout.buffer.flush()
            # After each answer, so that garbage never piles up into a stall. But the edit that has
            # called off a check in full goes first.
            if not (job.in_full and job.report.is_outdated):
                gc.collect(0)  # all of it is young: what is kept between checks has no cycles
    os._exit(0)


if __name__ == "__main__":
    _serve()
