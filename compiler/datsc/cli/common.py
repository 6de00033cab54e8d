"""What the subcommands share: the options that describe a program, and showing diagnostics."""

from __future__ import annotations

import argparse
import gc
import os
import sys
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, TypeVar

from datsc.cli.errors import UsageError
from datsc.diagnostics.render import in_order, render_text
from datsc.diagnostics.report import CompileError, Diagnostic, Report
from datsc.diagnostics.source import Source
from datsc.files import read_source
from datsc.guard import guarded

if TYPE_CHECKING:
    from datsc.pipeline import Inputs

T = TypeVar("T")


def add_program_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-I",
        dest="include_dirs",
        action="append",
        default=[],
        metavar="DIR",
        help="also look in DIR for the files of staload and #include (repeatable)",
    )
    parser.add_argument(
        "--with",
        dest="other_files",
        action="append",
        default=[],
        metavar="FILE",
        help="add another .dats file to the program (repeatable)",
    )
    parser.add_argument(
        "--unsafe",
        action="store_true",
        help="lift the rules that keep programs from forging or sharing channels",
    )


def compile_files(
    paths: Sequence[str],
    options: argparse.Namespace,
    report: Report,
    work: Callable[[Inputs], T | None],
) -> T | None:
    """Reads `paths` and applies `work` to them, guarded. Gives None after any error."""
    if any("://" in path and not os.path.exists(path) for path in paths):
        # A diagnostic would quote it, with any password in it.
        raise UsageError("a URL stands where a file is expected; a cluster's goes after --cluster")

    def read_and_work() -> T | None:
        from datsc.pipeline import Inputs, main_files

        sources = _read_all([*options.other_files, *paths], report)
        if report.errors:
            return None
        mains = main_files(sources)
        sources.sort(key=lambda source: source in mains)
        return work(Inputs(sources, options.include_dirs, options.unsafe))

    # The first collection would visit all that the compiler built, in a quarter of its time.
    gc.disable()
    try:
        return guarded(read_and_work, report, paths[-1])
    finally:
        gc.freeze()
        gc.enable()


def show(diagnostics: Iterable[Diagnostic]) -> None:
    ordered = in_order(diagnostics)
    sys.stderr.write(render_text(ordered, colour=_wants_colour()))
    if ordered and sys.stderr.isatty():
        sys.stderr.write(f"\nFor an example and its repair: datsc explain {ordered[0].code}\n")
    sys.stderr.flush()


def _wants_colour() -> bool:
    refused = os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb"
    return not refused and sys.stderr.isatty()


def _read_all(paths: Sequence[str], report: Report) -> list[Source]:
    """A file that is named twice is read once, in its later position."""
    distinct = {os.path.realpath(path): path for path in reversed(paths)}
    sources = []
    for path in reversed(distinct.values()):
        try:
            sources.append(read_source(path))
        except CompileError as error:
            report.add(error.diagnostic)
    return sources
