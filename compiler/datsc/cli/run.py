"""`datsc run [OPTIONS] FILE [ARG...]`"""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING

from datsc.cli.common import UsageError, add_program_options, compile_files, show
from datsc.diagnostics.report import Report

if TYPE_CHECKING:
    from types import CodeType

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
        help="whether a send waits for its receive (default: buffered)",
    )
    parser.add_argument(
        "--seed", type=int, metavar="N", help="run the threads in a shuffled, repeatable order"
    )


def execute(options: argparse.Namespace) -> int:
    words: list[str] = options.command_line
    argv = words[1:] if words[:1] == ["--"] else words
    if not argv:
        raise UsageError("the following arguments are required: FILE")
    report = Report()

    def compile_module(inputs: Inputs) -> CodeType | None:
        from datsc.pipeline import translate

        module = translate(inputs, report, formatted=False)
        return None if module is None else compile(module, f"<{argv[0]}>", "exec")

    code = compile_files(argv[:1], options, report, compile_module)
    show(report.diagnostics)
    return 1 if code is None else _run_as_main(code, argv, options)


def _run_as_main(code: CodeType, argv: list[str], options: argparse.Namespace) -> int:
    import sys

    sys.argv = argv
    exec(code, {"__name__": "__main__"})
    return 0
