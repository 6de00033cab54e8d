"""Checks whole programs in a second process, so that no request has to wait for a proof."""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
from contextlib import suppress

from datsc.diagnostics.render import in_order
from datsc.diagnostics.report import Diagnostic, Report
from datsc.guard import diagnose, guarded
from datsc.lsp.project import Project, Reading, is_fragment
from datsc.pipeline import analyse

# -P: a `queue.py` that was built in the editor's folder must not be taken for Python's own.
_COMMAND = (sys.executable, "-P", "-m", __name__)


class Checker:
    """The server's side. One thread at a time may call `check`."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None

    def check(self, project: Project) -> list[Diagnostic]:
        """What `datsc check` says of each open file."""
        if self._process is None or self._process.poll() is not None:
            self.stop()
            self._process = subprocess.Popen(
                _COMMAND, stdin=subprocess.PIPE, stdout=subprocess.PIPE
            )
        process = self._process
        assert process.stdin and process.stdout
        try:
            pickle.dump(project, process.stdin)
            process.stdin.flush()
            diagnostics: list[Diagnostic] = pickle.load(process.stdout)
        except (OSError, ValueError, EOFError, pickle.UnpicklingError):
            self.stop()
            ended = ChildProcessError("the process that checks programs has ended")
            return [diagnose(ended, root) for root in project.roots()]
        return diagnostics

    def stop(self) -> None:
        process, self._process = self._process, None
        if process:
            process.kill()
            with suppress(OSError), process:  # closes the pipes, and waits
                pass


def _check_all(project: Project) -> list[Diagnostic]:
    diagnostics: list[Diagnostic] = []
    loaded: set[str] = set()
    for root in project.roots():
        if not (is_fragment(root) and root in loaded):
            reading = Reading(project, root)
            diagnostics += _check(reading)
            loaded.update(reading.sources)
    return in_order(diagnostics)


def _check(reading: Reading) -> list[Diagnostic]:
    report = Report()
    guarded(lambda: analyse(reading.inputs(), report), report, reading.root)
    return report.diagnostics


def _serve() -> None:
    """Ends when the server does, since its input then closes."""
    if sys.platform != "win32":
        os.nice(5)  # where cores are few, requests come first
    with suppress(EOFError, BrokenPipeError, KeyboardInterrupt):
        while True:
            pickle.dump(_check_all(pickle.load(sys.stdin.buffer)), sys.stdout.buffer)
            sys.stdout.buffer.flush()
    os._exit(0)


if __name__ == "__main__":
    _serve()
