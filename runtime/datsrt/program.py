"""Runs a compiled program as a process: its streams, its limits and its exit code."""

from __future__ import annotations

import gc
import io
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress

from datsrt.errors import describe, report
from datsrt.importing import standard_library_first
from datsrt.unwinding import uncaught

TYPE_CHECKING = False  # importing typing would add 5 ms to every start
if TYPE_CHECKING:
    from typing import Any

# Calls between Python functions take no C stack, so only memory bounds this.
RECURSION_LIMIT = 4_000_000
# Cycles are few and die young; the default would scan every live thread again and again.
_COLLECTOR_THRESHOLDS = (20_000, 1000, 10)
# CPython keeps frames in small chunks, and maps a new one whenever a recursion crosses into it.
# A frame of this size gets a chunk twice as large, whose untouched rest holds the program's frames.
_LARGE_FRAME_WORDS = 2**20
_IS_COROUTINE = 0x80  # inspect.CO_COROUTINE
_INTERRUPTED = 130
_PIPE_CLOSED = 141


def run(
    main: Callable[[], Any],
    *,
    channels: str | None = None,
    seed: int | None = None,
    cluster: str | None = None,
) -> int:
    """Runs a generated module's `main`, reports any failure, and gives the exit code.

    `channels` is "buffered" or "sync", and a `seed` shuffles the schedule repeatably. `cluster` is
    the URL of a server for named services. They default to the environment's DATSC_CHANNELS,
    DATSC_SEED and DATSC_CLUSTER.
    """

    def start() -> int:
        return _run_main(main, channels, seed, cluster)

    start.__code__ = start.__code__.replace(co_stacksize=_LARGE_FRAME_WORDS)
    try:
        with _process_settings():
            code = start()
            sys.stdout.flush()
            return code
    except KeyboardInterrupt:
        return _INTERRUPTED
    except OSError as error:
        # Or the interpreter would try the same output again at exit, and complain.
        with suppress(OSError), open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return _PIPE_CLOSED
        report("", "error", f"cannot write the output: {error.strerror or describe(error)}")
        return 1


def run_source(
    text: str,
    argv: Sequence[str],
    *,
    channels: str | None = None,
    seed: int | None = None,
    cluster: str | None = None,
) -> int:
    """`run`, for the text of a generated module. `argv` starts with the program's name."""
    namespace: dict[str, Any] = {"__name__": "datsc_program"}
    saved, sys.argv = sys.argv, list(argv)
    try:
        exec(compile(text, "<datsc>", "exec"), namespace)
        return run(namespace["main"], channels=channels, seed=seed, cluster=cluster)
    finally:
        sys.argv = saved
        namespace.clear()  # closes any file that a top-level value left open


def _run_main(
    main: Callable[[], Any], channels: str | None, seed: int | None, cluster: str | None
) -> int:
    try:
        if main.__code__.co_flags & _IS_COROUTINE:
            return _run_threads(main, channels, seed, cluster)
        return int(main() or 0)
    except SystemExit as stop:
        return stop.code if isinstance(stop.code, int) else int(stop.code is not None)
    except BrokenPipeError:
        raise
    except Exception as error:
        uncaught(error).report()
        return 1


def _run_threads(
    main: Callable[[], Any], channels: str | None, seed: int | None, cluster: str | None
) -> int:
    with standard_library_first():
        import trio

        from datsrt import launch

    try:
        scheduler = launch.new_scheduler(channels, seed)
        directory = launch.open_cluster(scheduler, cluster, owns_process=True)
    except ValueError as error:
        report("", "error", str(error))
        return 2

    async def run_all() -> int:
        async with directory:
            return await scheduler.run(main)

    try:
        return trio.run(run_all)
    except BaseExceptionGroup as group:  # an exit or an interrupt, wrapped by a nursery
        raise group.exceptions[0] from None


@contextmanager
def _process_settings() -> Iterator[None]:
    for stream in (sys.stdin, sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            with suppress(io.UnsupportedOperation):  # stdin, if it has been read from
                stream.reconfigure(encoding="utf-8", errors="surrogateescape", newline="\n")
    depth, digits, thresholds = (
        sys.getrecursionlimit(),
        sys.get_int_max_str_digits(),
        gc.get_threshold(),
    )
    sys.setrecursionlimit(RECURSION_LIMIT)
    sys.set_int_max_str_digits(0)
    gc.set_threshold(*_COLLECTOR_THRESHOLDS)
    if not gc.get_freeze_count():
        gc.freeze()  # or the collections at exit would spend 30 ms on the imported modules
    try:
        yield
    finally:
        sys.setrecursionlimit(depth)
        sys.set_int_max_str_digits(digits)
        gc.set_threshold(*thresholds)
