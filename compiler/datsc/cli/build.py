"""`datsc build [--library] FILE... [-o OUT.py]`"""

from __future__ import annotations

import argparse
import os
from collections.abc import Iterable
from typing import TYPE_CHECKING

from datsc.cli.common import add_program_options, compile_files, show
from datsc.cli.errors import UsageError
from datsc.cli.output import STANDARD_OUTPUT, write_output
from datsc.diagnostics.report import Report
from datsc.diagnostics.source import Source
from datsc.files import is_generated

if TYPE_CHECKING:
    from datsc.pipeline import Inputs

SUMMARY = "compile a program to one Python module"

_SOURCE_SUFFIXES = (".dats", ".sats", ".hats")
# A module imports these before the runtime can put the standard library ahead of its folder.
_FIRST_IMPORTS = ("__future__.py", "datsrt.py")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="the program's source files")
    parser.add_argument(
        "-o",
        "--output",
        metavar="OUT.py",
        help="where to write, or - for standard output (default: the main file's name with .py)",
    )
    parser.add_argument(
        "--library",
        action="store_true",
        help="make a module for Python programs to import, with a function for each of the file's",
    )
    add_program_options(parser)


def execute(options: argparse.Namespace) -> int:
    report = Report()
    sources: list[Source] = []

    def build(inputs: Inputs) -> str | None:
        from datsc.pipeline import translate

        def load_and_remember(path: str) -> Source | None:
            if source := inputs.loader(path):
                sources.insert(0, source)
            return source

        sources.extend(inputs.files)
        home = os.path.dirname(options.output or sources[-1].path) or os.curdir
        watched = inputs._replace(loader=load_and_remember)
        return translate(watched, report, formatted=True, home=home, as_library=options.library)

    module = compile_files(options.files, options, report, build)
    show(report.diagnostics)
    if module is None:
        return 1
    output = _default_output(sources[-1].path) if options.output is None else options.output
    if output != STANDARD_OUTPUT:
        _refuse_source(output, sources)
        if os.path.basename(output) in _FIRST_IMPORTS:
            raise UsageError(f"{output} would import itself; choose another output with -o")
    write_output(output, module)
    return 0


def _default_output(main_file: str) -> str:
    """A Python module of the same name may well be the user's own, so look before replacing."""
    output = os.path.splitext(main_file)[0] + ".py"
    if os.path.isfile(output) and not is_generated(output):
        raise UsageError(f"{output} was not written by datsc; name the output with -o")
    return output


def _refuse_source(output: str, sources: Iterable[Source]) -> None:
    if os.path.realpath(output).lower().endswith(_SOURCE_SUFFIXES) or (
        os.path.exists(output) and any(os.path.samefile(output, each.path) for each in sources)
    ):
        raise UsageError(f"{output} names a source file; choose another output with -o")
