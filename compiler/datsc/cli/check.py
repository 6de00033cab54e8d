"""`datsc check FILE...`"""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING

from datsc.cli.common import add_program_options, compile_files, show
from datsc.cli.output import STANDARD_OUTPUT, write_output
from datsc.diagnostics.render import in_order, render_json
from datsc.diagnostics.report import Report

if TYPE_CHECKING:
    from datsc.pipeline import Inputs

SUMMARY = "report the errors in a program"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="the program's source files")
    add_program_options(parser)
    parser.add_argument(
        "--format",
        choices=("text", "json"),
        default="text",
        help="text on standard error (the default), or a JSON array on standard output",
    )


def execute(options: argparse.Namespace) -> int:
    report = Report()
    compile_files(options.files, options, report, lambda inputs: _check_each(inputs, report))
    if options.format == "json":
        write_output(STANDARD_OUTPUT, render_json(in_order(report.diagnostics)))
    else:
        show(report.diagnostics)
    return 1 if report.errors else 0


def _check_each(inputs: Inputs, report: Report) -> None:
    """Each main file is a program, together with all the files that are not main files."""
    from datsc.pipeline import analyse, main_files

    mains = main_files(inputs.files)
    shared = [source for source in inputs.files if source not in mains]
    for main in mains:
        # The stages hold back after an error, which must not be another program's.
        own = Report()
        try:
            analyse(inputs._replace(files=[*shared, main]), own)
        finally:
            for diagnostic in own.diagnostics:
                report.add(diagnostic)
