"""`datsc expand FILE`"""

from __future__ import annotations

import argparse
import re
from typing import TYPE_CHECKING

from datsc.cli.common import add_program_options, compile_files, show
from datsc.cli.output import STANDARD_OUTPUT, write_output
from datsc.diagnostics.report import Report

if TYPE_CHECKING:
    from datsc.check.terms.roles import Protocol
    from datsc.diagnostics.source import Span
    from datsc.pipeline import Inputs
    from datsc.resolve.tree import Sessions

SUMMARY = "print a file with plain ATS in place of each datasession"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a source file")
    add_program_options(parser)


def execute(options: argparse.Namespace) -> int:
    report = Report()
    path = options.file
    text = compile_files([path], options, report, lambda inputs: _expand(inputs, path, report))
    show(report.diagnostics)
    if text is None:
        return 1
    write_output(STANDARD_OUTPUT, text)
    return 0


def _expand(inputs: Inputs, path: str, report: Report) -> str | None:
    """Only a program that checks is expanded: some faults would not show in the expansion."""
    from datsc.check.state.walks import descendants
    from datsc.pipeline import check
    from datsc.resolve.tree import Sessions

    checked = check(inputs, report)
    if checked is None:
        return None
    text = next(source for source in inputs.files if source.path == path).text
    expansions = {
        node.span: _as_plain(node, interface=path.endswith(".sats"))
        for file in checked.source.files
        for node in descendants(file)
        if isinstance(node, Sessions)
    }
    for node, protocol in checked.cx.multiparty.items():
        expansions[node.span] = _with_projections(node.span, protocol)
    found = {span.start: span for span in expansions if span.source.text == text}
    pieces, done = [], 0
    for start, span in sorted(found.items()):
        pieces += [text[done:start], expansions[span]]
        done = span.end
    return "".join(pieces) + text[done:]


def _as_plain(node: Sessions, *, interface: bool) -> str:
    text = re.sub(r"(?m)^extern ", "", node.plain_text) if interface else node.plain_text
    return _indented(text, node.span)


def _with_projections(span: Span, protocol: Protocol) -> str:
    """Plain ATS has no roles, so the declaration stays, after a comment on each of them."""
    from datsc.check.terms.roles import show_machine

    lines = [line for machine in protocol.machines for line in (*show_machine(machine), "")]
    return _indented("".join(f"// {line}".rstrip() + "\n" for line in lines[:-1]), span) + span.text


def _indented(text: str, span: Span) -> str:
    """Like the line on which the declaration starts."""
    line = span.source.line_text(span.line)
    return text.replace("\n", "\n" + line.removesuffix(line.lstrip()))
