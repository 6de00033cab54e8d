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
    from datsc.machines.roles import Conversation
    from datsc.pipeline import Inputs

SUMMARY = "print a protocol's state machine or sequence chart"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the file that declares or loads it")
    parser.add_argument(
        "name", metavar="NAME", help="a protocol, a role, or a typedef of a session type"
    )
    add_program_options(parser)
    parser.add_argument(
        "--format", choices=("mermaid", "dot"), default="mermaid", help="(default: mermaid)"
    )


def execute(options: argparse.Namespace) -> int:
    report = Report()

    def draw(inputs: Inputs) -> Machine | Conversation | list[str] | None:
        from datsc.machines.lookup import find_machine

        return find_machine(inputs, options.name, report)

    found = compile_files([options.file], options, report, draw)
    show(report.diagnostics)
    if found is None:
        return 1
    if isinstance(found, list):
        others = f"its protocols are {', '.join(found)}" if found else "it declares none"
        raise UsageError(f"{options.file} has no protocol named {options.name}; {others}")
    write_output(STANDARD_OUTPUT, _drawn(found, options.format))
    return 0


def _drawn(found: Machine | Conversation, format: str) -> str:
    from datsc.machines.roles import Conversation
    from datsc.pictures.conversation_text import conversation_as_mermaid
    from datsc.pictures.machine_text import machine_as_dot, machine_as_mermaid

    if isinstance(found, Conversation):
        return machine_as_dot(found.machine) if format == "dot" else conversation_as_mermaid(found)
    return machine_as_dot(found) if format == "dot" else machine_as_mermaid(found)
