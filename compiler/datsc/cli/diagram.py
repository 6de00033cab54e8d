"""`datsc diagram FILE NAME`"""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING

from datsc.cli.common import add_program_options, compile_files, show
from datsc.cli.errors import UsageError
from datsc.cli.output import STANDARD_OUTPUT, write_output
from datsc.diagnostics.report import Report

if TYPE_CHECKING:
    from datsc.machines.machine import Machine
    from datsc.pipeline import Inputs

SUMMARY = "print a protocol's state machine"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the file that declares or loads it")
    parser.add_argument("name", metavar="NAME", help="a protocol, or a typedef of a session type")
    add_program_options(parser)
    parser.add_argument(
        "--format", choices=("mermaid", "dot"), default="mermaid", help="(default: mermaid)"
    )


def execute(options: argparse.Namespace) -> int:
    report = Report()

    def draw(inputs: Inputs) -> Machine | list[str] | None:
        from datsc.machines.lookup import find_machine

        return find_machine(inputs, options.name, report)

    found = compile_files([options.file], options, report, draw)
    show(report.diagnostics)
    if found is None:
        return 1
    if isinstance(found, list):
        others = f"its protocols are {', '.join(found)}" if found else "it declares none"
        raise UsageError(f"{options.file} has no protocol named {options.name}; {others}")
    from datsc.pictures.machine_text import machine_as_dot, machine_as_mermaid

    render = machine_as_dot if options.format == "dot" else machine_as_mermaid
    write_output(STANDARD_OUTPUT, render(found))
    return 0
