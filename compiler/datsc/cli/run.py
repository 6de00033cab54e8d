"""`datsc run [OPTIONS] FILE [ARG...]`"""

from __future__ import annotations

import argparse
import gc
import os
from collections.abc import Callable
from types import CodeType
from typing import TYPE_CHECKING, Any

from datsc.cli.common import add_program_options, compile_files, show
from datsc.cli.errors import UsageError
from datsc.diagnostics.report import Report

if TYPE_CHECKING:
    from datsc.emit.positions import Positioned
    from datsc.pipeline import Inputs

SUMMARY = "check, compile and run a program"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s [OPTIONS] FILE [ARG...]"
    # One list, because argparse would drop a "--" that follows a positional argument.
    parser.add_argument(
        "command_line",
        nargs=argparse.REMAINDER,
        metavar="FILE [ARG...]",
        help="the main file; all that follows it belongs to the program",
    )
    add_program_options(parser)
    parser.add_argument(
        "--channels",
        choices=("sync", "buffered"),
        default="buffered",
        help="whether a send waits for its receive (default: buffered)",
    )
    parser.add_argument(
        "--seed", type=int, metavar="N", help="run the threads in a shuffled, repeatable order"
    )
    parser.add_argument(
        "--cluster", metavar="URL", help="share named services through valkey://HOST:PORT"
    )
    parser.add_argument(
        "--trace", metavar="OUT", help="record the run in OUT.jsonl, OUT.mmd or OUT.svg"
    )


def execute(options: argparse.Namespace) -> int:
    words: list[str] = options.command_line
    argv = words[1:] if words[:1] == ["--"] else words
    if not argv:
        raise UsageError("the following arguments are required: FILE")
    trace = None
    if options.trace is not None:
        from datsc.cli.tracing import TraceFile

        trace = TraceFile(options.trace)

    module = _module(argv[0], options, traced=trace is not None)
    if module is None:
        return 1
    # The program's collections need not visit what the compiler has left.
    gc.freeze()
    from datsrt.program import main_of, run

    def start(main: Callable[[], Any]) -> int:
        return run(main, channels=options.channels, seed=options.seed, cluster=options.cluster)

    with main_of(module, argv) as main:
        return trace.record(main, start) if trace else start(main)


def _module(path: str, options: argparse.Namespace, *, traced: bool) -> CodeType | None:
    """The program's code, from the cache if it is there. Shows the diagnostics."""
    from datsc.cache import Cache, Compiled

    settings = (_current_folder(), options.include_dirs, options.unsafe, traced)
    cache = Cache([*options.other_files, path], settings)
    if cached := cache.load():
        show(cached.warnings)
        return cached.code
    report = Report()

    def compile_module(inputs: Inputs) -> Positioned | None:
        from datsc.pipeline import to_code

        return to_code(cache.watch(inputs), report, traced=traced)

    module = compile_files([path], options, report, compile_module)
    show(report.diagnostics)
    if module is None:
        return None
    cache.store(Compiled(module.code, "", report.diagnostics))
    return module.code


def _current_folder() -> str:
    try:
        return os.getcwd()
    except OSError:  # it has been deleted, so only absolute paths can work
        return ""
