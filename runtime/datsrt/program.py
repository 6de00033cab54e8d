"""Runs a compiled program as a process: its settings, its ways to end and its exit code."""

from __future__ import annotations

import gc
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, nullcontext, suppress
from types import CodeType

from datsrt.errors import Cause, describe, first_of, report
from datsrt.importing import standard_library_first
from datsrt.limits import any_digits, deep, needs_any_digits
from datsrt.streams import flush_files, prepare_standard_streams
from datsrt.termination import STATUS, Terminated, Termination, interrupt
from datsrt.unwinding import Cancellable, cancel, uncaught, unreleased

TYPE_CHECKING = False  # importing typing would add 5 ms to every start
if TYPE_CHECKING:
    from typing import Any

# Cycles are few and die young; the default would scan every live thread again and again.
_COLLECTOR_THRESHOLDS = (20_000, 1000, 10)
# CPython keeps frames in small chunks, and maps a new one whenever a recursion crosses into it.
# A frame of this size gets a chunk twice as large, whose untouched rest holds the program's frames.
_LARGE_FRAME_WORDS = 2**20
_IS_COROUTINE = 0x80  # inspect.CO_COROUTINE
_INTERRUPTED = 130
PIPE_CLOSED = 141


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

    termination = Termination()
    has_threads = bool(main.__code__.co_flags & _IS_COROUTINE)

    def start() -> int:
        if has_threads:
            return _run_threads(main, channels, seed, cluster, termination)
        return _run_alone(main)

    digits = any_digits if needs_any_digits(main.__globals__) else nullcontext()
    try:
        with process_settings(with_trio=has_threads), digits, termination:
            code = exit_code_of(start)
            complete = flush_files()
            if not sys.stdout.closed:
                sys.stdout.flush()
            return STATUS if termination.requested else code or int(not complete)
    except Terminated:
        return STATUS
    except KeyboardInterrupt:
        return _INTERRUPTED
    except OSError as error:
        # Or the interpreter would try the same output again at exit, and complain.
        with suppress(OSError), open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return PIPE_CLOSED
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
    with main_of(compile(text, "<datsc>", "exec"), argv, __source__=text) as main:
        return run(main, channels=channels, seed=seed, cluster=cluster)


@contextmanager
def main_of(code: CodeType, argv: Sequence[str], **names: object) -> Iterator[Callable[[], Any]]:
    """Defines a generated module, with these further globals, for as long as it runs."""
    namespace: dict[str, Any] = {"__name__": "datsc_program", **names}
    saved, sys.argv = sys.argv, list(argv)
    try:
        exec(code, namespace)
        yield namespace["main"]
    finally:
        sys.argv = saved
        namespace.clear()  # closes any file that a top-level value left open


def exit_code_of(start: Callable[[], int]) -> int:
    start.__code__ = start.__code__.replace(co_stacksize=_LARGE_FRAME_WORDS)
    try:
        try:
            return start()
        except BaseExceptionGroup as group:  # an exit or an interrupt, wrapped by nurseries
            raise first_of(group) from None
    except SystemExit as stop:
        if stop.code is None or isinstance(stop.code, int):
            return stop.code or 0
        report("", "error", str(stop.code))
        return 1
    except KeyboardInterrupt:
        return _INTERRUPTED
    except Terminated:
        return STATUS
    except BrokenPipeError:
        raise
    except Exception as error:
        uncaught(error).report()
        return 1


def _run_alone(main: Callable[[], Any]) -> int:
    resources: dict[Cancellable, None] = {}
    token = unreleased.set(resources)
    try:
        with deep:
            return int(main() or 0)
    except BrokenPipeError:
        raise
    except Exception as error:
        uncaught(error).report()  # first, so that resources are released with the true cause
        return 1
    finally:
        unreleased.reset(token)
        cancel(resources, Cause("the run has ended"))


def _run_threads(
    main: Callable[[], Any],
    channels: str | None,
    seed: int | None,
    cluster: str | None,
    termination: Termination,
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
        token, scope = trio.lowlevel.current_trio_token(), trio.CancelScope()

        def stop() -> None:
            if not trio.lowlevel.currently_ki_protected():
                interrupt()
            with suppress(trio.RunFinishedError):  # trio's own code must not be interrupted
                token.run_sync_soon(scope.cancel)

        termination.stop = stop
        if not termination.requested:
            with scope:
                async with directory:
                    return await scheduler.run(main)
        return STATUS

    termination.stop = lambda: None  # while trio starts
    return trio.run(run_all)


@contextmanager
def process_settings(*, with_trio: bool = False) -> Iterator[None]:
    prepare_standard_streams()
    thresholds = gc.get_threshold()
    _import_and_freeze(with_trio)
    gc.set_threshold(*_COLLECTOR_THRESHOLDS)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)


def _import_and_freeze(with_trio: bool) -> None:
    """With the collector off, which would scan trio's objects again and again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        if with_trio:
            with standard_library_first():
                import trio  # noqa: F401
        if not gc.get_freeze_count():
            gc.freeze()  # or the collections at exit would spend 30 ms on the imported modules
    finally:
        if was_enabled:
            gc.enable()
