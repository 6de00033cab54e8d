"""The resolver's entry point."""

from __future__ import annotations

from collections.abc import Sequence

from datsc.diagnostics.report import Report
from datsc.diagnostics.source import Source
from datsc.resolve.context import Context, LimitReached
from datsc.resolve.files import Files, Loader, Parse
from datsc.resolve.library import Library
from datsc.resolve.tree import Program
from datsc.syntax import parser


def resolve_program(
    files: Sequence[Source],
    loader: Loader,
    library_sources: Sequence[Source],
    include_dirs: Sequence[str],
    report: Report,
    parse: Parse = parser.parse,
) -> Program:
    """Parses and resolves `files`, the main one last, and all that they load.

    The loader gives None for a missing file, and may raise `CompileError` for a faulty one. A
    program that cannot be parsed, or that passes a limit, has no files. The deepest program that
    is accepted needs a recursion limit of 150,000.
    """
    library = Library(library_sources, report)
    reader = Files(library, loader, include_dirs, parse)
    cx = Context(library, reader, report)
    try:
        groups = [reader.group(cx, source) for source in files]
    except LimitReached as limit:
        report.add(limit.diagnostic)
        groups = []
    return Program([] if reader.has_syntax_errors else groups, library, cx.references)
