"""The streams and files of a process, such that no output is lost without a word."""

from __future__ import annotations

import io
import os
import sys
from _thread import allocate_lock, start_new_thread
from contextlib import suppress
from weakref import WeakSet

from datsrt.errors import report

TYPE_CHECKING = False  # importing typing would add 5 ms to every start
if TYPE_CHECKING:
    from typing import IO, NoReturn

_SECONDS_FOR_LAST_OUTPUT = 1

_open_files: WeakSet[OutputFile] = WeakSet()
_lost: set[str] = set()  # the names of the files whose last data could not be written


class OutputFile(io.TextIOWrapper):
    """A file that the program need not close. Python's own would ignore a failure to do so."""

    def __init__(self, buffer: IO[bytes]) -> None:
        super().__init__(buffer, "utf-8", "surrogateescape", "\n", buffer.isatty())
        _open_files.add(self)

    def __del__(self) -> None:
        try:
            self.close()
        except OSError as error:
            _lost.add(self.name)
            report("", "error", f"cannot write {self.name}: {error.strerror}")


def flush_files() -> bool:
    """Writes out the files that are still open. Tells whether all data has arrived."""
    for file in list(_open_files):
        try:
            if not file.closed:
                file.flush()
        except OSError:
            file.__del__()
    complete = not _lost
    _lost.clear()
    return complete


def end_at_once(status: int, reason: str = "") -> NoReturn:
    """Ends the process from any system thread. Output goes first, unless that would block."""
    writing = allocate_lock()

    def write_out() -> None:
        try:
            flush_files()
            if reason:
                report("", "error", reason)
            with suppress(OSError, ValueError):
                sys.stdout.flush()
        finally:
            writing.release()

    try:
        writing.acquire()
        start_new_thread(write_out, ())
        writing.acquire(timeout=_SECONDS_FOR_LAST_OUTPUT)
    finally:
        os._exit(status)


def prepare_standard_streams() -> None:
    """Makes them pass any bytes through. One that the caller closed becomes the null device."""
    for name, mode in ("stdin", "r"), ("stdout", "w"), ("stderr", "w"):
        if getattr(sys, name) is None:
            setattr(sys, name, os.fdopen(os.open(os.devnull, os.O_RDWR), mode, closefd=False))
        if isinstance(stream := getattr(sys, name), io.TextIOWrapper):
            with suppress(ValueError):  # closed, or stdin that has been read from
                stream.reconfigure(encoding="utf-8", errors="surrogateescape", newline="\n")
