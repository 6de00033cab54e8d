"""Checks whole programs in a second process, so that no request has to wait for a proof."""

from __future__ import annotations

import asyncio
import os
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import NamedTuple

from datsc.diagnostics.report import Diagnostic, Report
from datsc.guard import diagnose, guarded
from datsc.lsp.project import Project, Reading
from datsc.pipeline import analyse

# -P: a `queue.py` that was built in the editor's folder must not be taken for Python's own.
_COMMAND = (sys.executable, "-P", "-m", __name__)
# How long an outdated check may go on. A new process would take about as long to start.
_GRACE_SECONDS = 0.3


class Verdict(NamedTuple):
    diagnostics: list[Diagnostic]
    paths: list[str]  # of the files that were read


class Checker:
    """The server's side."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        # Not the loop's own executor, which the loop would wait for when it ends.
        self._thread = ThreadPoolExecutor(1)
        self._latest: asyncio.Future[Verdict] | None = None

    async def check(self, project: Project, root: str) -> Verdict:
        """What `datsc check` says of one file. Ends an earlier check whose caller was cancelled."""
        if self._latest and not self._latest.done():
            _, unfinished = await asyncio.wait([self._latest], timeout=_GRACE_SECONDS)
            if unfinished:
                self.stop()
        if self._process is None or self._process.poll() is not None:
            self.stop()
            self._process = subprocess.Popen(
                _COMMAND, stdin=subprocess.PIPE, stdout=subprocess.PIPE
            )
        self._latest = asyncio.wrap_future(self._thread.submit(_ask, self._process, project, root))
        return await asyncio.shield(self._latest)

    def stop(self) -> None:
        process, self._process = self._process, None
        if process:
            process.kill()
            with suppress(OSError), process:  # closes the pipes, and waits
                pass


def _ask(process: subprocess.Popen[bytes], project: Project, root: str) -> Verdict:
    assert process.stdin and process.stdout
    try:
        pickle.dump((project, root), process.stdin)
        process.stdin.flush()
        return Verdict(*pickle.load(process.stdout))
    except (OSError, ValueError, EOFError, pickle.UnpicklingError):
        process.kill()
        process.wait()
        ended = ChildProcessError("the process that checks programs has ended")
        return Verdict([diagnose(ended, root)], [root])


def _check(project: Project, root: str) -> tuple[list[Diagnostic], list[str]]:
    """A plain tuple, since this module has another name in the second process."""
    report, reading = Report(), Reading(project, root)
    guarded(lambda: analyse(reading.inputs(), report), report, root)
    return report.diagnostics, list(reading.sources)


def _serve() -> None:
    """Ends when the server does, since its input then closes."""
    if sys.platform != "win32":
        os.nice(5)  # where cores are few, requests come first
    with suppress(EOFError, BrokenPipeError, KeyboardInterrupt):
        while True:
            pickle.dump(_check(*pickle.load(sys.stdin.buffer)), sys.stdout.buffer)
            sys.stdout.buffer.flush()
    os._exit(0)


if __name__ == "__main__":
    _serve()
