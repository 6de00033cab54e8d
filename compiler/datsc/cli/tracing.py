"""`datsc run --trace OUT`"""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import Any

from datsc.cli.errors import UsageError
from datsc.cli.output import write_output
from datsc.pictures.run_svg import run_as_svg
from datsc.pictures.run_text import run_as_json, run_as_mermaid
from datsrt.lib import tracing
from datsrt.tracing.trace import Trace

MOST_EVENTS = 100_000
# More than a picture shows, so that it knows who receives the last messages that it does show.
_MOST_FOR_PICTURES = 5_000

_FORMATS = {".jsonl": run_as_json, ".mmd": run_as_mermaid, ".svg": run_as_svg}


class TraceFile:
    def __init__(self, path: str) -> None:
        ending = os.path.splitext(path)[1].lower()
        if ending not in _FORMATS:
            raise UsageError(f"the file of --trace must end in one of {', '.join(_FORMATS)}")
        self._path = os.path.abspath(path)  # the program may change its folder
        self._render = _FORMATS[ending]
        self._trace = Trace(MOST_EVENTS if ending == ".jsonl" else _MOST_FOR_PICTURES)

    def record(self, main: Callable[[], Any], run: Callable[[Callable[[], Any]], int]) -> int:
        """Runs a module that was compiled for tracing, and writes its trace however it ends."""
        self._write()  # so that a long run is not wasted on a file that cannot be written
        tracing.current.set(self._trace)
        exit_code = 0
        try:
            exit_code = run(tracing.traced_main(main))
        finally:
            self._trace.end_run(exit_code)
            self._write()
        return exit_code

    def _write(self) -> None:
        write_output(self._path, self._render(self._trace))
