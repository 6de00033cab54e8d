"""`datsc check FILE...`"""

from __future__ import annotations

import argparse
import sys
from typing import TYPE_CHECKING

from datsc.cli.common import add_program_options, compile_files, show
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

    def check(inputs: Inputs) -> None:
        from datsc.pipeline import analyse

        analyse(inputs, report)

    compile_files(options.files, options, report, check)
    if options.format == "json":
        sys.stdout.write(render_json(in_order(report.diagnostics)))
    else:
        show(report.diagnostics)
    return 1 if report.errors else 0
