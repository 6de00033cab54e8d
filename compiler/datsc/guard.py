"""Running the stages: room for deep recursion, and a diagnostic in place of any exception."""

from __future__ import annotations

import gc
import os
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from datsc.diagnostics.report import CompileError, Diagnostic, Report
from datsc.files import whole_file

T = TypeVar("T")

TRACEBACK_VARIABLE = "DATSC_TRACEBACK"

# Only address space is reserved. Windows refuses 256 MiB or more, and some hosts ration it.
_STACK_SIZES = (512 * 2**20, 255 * 2**20, 64 * 2**20, 8 * 2**20)
# With less than this to spare, a library may fail to load, or fail in some way of its own.
_SPARE_BYTES = 64 * 2**20
# Well above what one Python call takes when it passes through C.
_BYTES_PER_CALL = 2560
_LARGE_FRAME_WORDS = 2**17

# The recursion limit and the collector belong to the process, and Z3 is not thread-safe.
_one_at_a_time = threading.Lock()


def guarded(work: Callable[[], T], report: Report, path: str) -> T | None:
    """What `work` returns, or None with its failure in `report`, blamed on the file `path`.

    The caller only waits, so Ctrl-C reaches it at once, whatever `work` is doing.
    """
    results: list[T] = []

    def attempt(depth: int) -> None:
        try:
            with _compiler_settings(depth):
                results.append(_with_room_for_frames(work))
        except Exception as error:
            report.add(diagnose(error, path))

    with _one_at_a_time:
        if not any(_ran_on_stack(attempt, size) for size in _stack_sizes()):
            report.add(diagnose(MemoryError(), path))
    return results[0] if results else None


def diagnose(error: Exception, path: str) -> Diagnostic:
    """What the user is told about an exception that no stage handled."""
    if isinstance(error, CompileError):
        return error.diagnostic
    if os.environ.get(TRACEBACK_VARIABLE):
        import traceback

        traceback.print_exception(error, limit=-100)
    if isinstance(error, RecursionError):
        code, message = "limit-nesting", "the program is nested too deeply to compile"
        note = "help: move parts of the deepest expression or type into definitions of their own"
    elif isinstance(error, MemoryError) or _memory_is_short():
        code, message = "limit-memory", "the compiler ran out of memory"
        note = "help: split the program, or allow the process more memory"
    else:
        code, message = "internal-error", f"datsc failed: {type(error).__name__}: {error}"
        note = f"this is a bug in datsc; {TRACEBACK_VARIABLE}=1 shows the details for a report"
    return Diagnostic(code, whole_file(path), message, notes=(note,))


def _memory_is_short() -> bool:
    try:
        bytes(_SPARE_BYTES)  # zero pages, which are never touched
    except MemoryError:
        return True
    return False


def _stack_sizes() -> list[int]:
    """Those that leave three quarters of a limited address space for the heap and libraries."""
    if sys.platform == "win32":
        return [*_STACK_SIZES]
    import resource

    limits = [resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA)]
    room = min((each for each in limits if each != resource.RLIM_INFINITY), default=sys.maxsize)
    return [size for size in _STACK_SIZES if size <= room // 4] or [_STACK_SIZES[-1]]


def _ran_on_stack(attempt: Callable[[int], None], size: int) -> bool:
    thread = threading.Thread(target=attempt, args=(size // _BYTES_PER_CALL,), daemon=True)
    previous = threading.stack_size()
    try:
        threading.stack_size(size)
        thread.start()
    except (ValueError, RuntimeError):
        return False
    finally:
        threading.stack_size(previous)
    thread.join()
    return True


def _with_room_for_frames(work: Callable[[], T]) -> T:
    """CPython keeps frames in small chunks, and maps a new one for each call that crosses into it.

    One large frame gets a chunk of twice its size, and the frames of `work` fit in the rest.
    """

    def call() -> T:
        return work()

    call.__code__ = call.__code__.replace(co_stacksize=_LARGE_FRAME_WORDS)
    return call()


@contextmanager
def _compiler_settings(depth: int) -> Iterator[None]:
    """The stages keep nearly all that they allocate, so collecting would only cost time.

    They bound their own integers, some of which are longer than Python converts by default.
    """
    limit, collecting = sys.getrecursionlimit(), gc.isenabled()
    digits = sys.get_int_max_str_digits()
    sys.setrecursionlimit(depth)
    sys.set_int_max_str_digits(0)
    gc.disable()
    try:
        yield
    finally:
        sys.setrecursionlimit(limit)
        sys.set_int_max_str_digits(digits)
        if collecting:
            gc.enable()
