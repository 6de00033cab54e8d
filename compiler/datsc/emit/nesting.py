"""Refuses code that CPython could not load, where the pass `outline` had to leave it in place."""

from __future__ import annotations

import ast
from collections.abc import Iterator, Mapping, Sequence

from datsc.diagnostics.report import CompileError, Diagnostic
from datsc.diagnostics.source import Source, Span
from datsc.emit.context import Mark

_MAX_BLOCKS = 20
_MAX_INDENT = 99
_HELP = "help: move the inner part into a function, and keep any $break or $continue outside it"


def check_nesting(tree: ast.Module, marks: Mapping[ast.AST, Mark], path: str) -> None:
    pending = [(statement, statement, 0, 0) for statement in tree.body]
    while pending:
        statement, function, blocks, indent = pending.pop()
        if blocks > _MAX_BLOCKS or indent > _MAX_INDENT:
            nearby = [*ast.walk(statement), *reversed([*ast.walk(function)])]  # deepest first
            spans = [marks[node].span for node in nearby if node in marks]
            start = Span(Source(path, ""), 0, 0)
            span = next((span for span in spans if not span.source.in_library), start)
            message = "this code is nested more deeply than Python allows"
            raise CompileError(Diagnostic("limit-nesting", span, message, notes=(_HELP,)))
        for suite, inner, step in _suites(statement, blocks):
            pending += [(each, function, inner, indent + step) for each in suite]


def _suites(statement: ast.stmt, blocks: int) -> Iterator[tuple[Sequence[ast.stmt], int, int]]:
    """Each with the blocks that CPython counts around it, and how much further it is indented."""
    match statement:
        case ast.FunctionDef() | ast.AsyncFunctionDef():
            yield statement.body, 0, 1
        case ast.If(orelse=[ast.If()]):  # elif
            yield statement.body, blocks, 1
            yield statement.orelse, blocks, 0
        case ast.If():
            yield statement.body + statement.orelse, blocks, 1
        case ast.For() | ast.While() | ast.Try():
            yield statement.body, blocks + 1, 1
            yield statement.orelse, blocks, 1
            for handler in getattr(statement, "handlers", ()):
                yield handler.body, blocks + 2, 1
