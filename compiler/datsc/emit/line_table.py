"""The table that leads from the generated text back to the source. `datsrt.line_table` reads it."""

from __future__ import annotations

import ast
from collections.abc import Iterator, Mapping
from zlib import crc32

from datsc.diagnostics.source import Span
from datsc.emit.context import Mark, ModuleContext


class Origins:
    """Takes the table's place, for `positions`: the text's own tree, and its nodes' sources."""

    def __init__(self) -> None:
        self.path = ""
        self.tree = ast.Module([], [])
        self.spans: dict[ast.AST, Span] = {}
        self.fallible: set[ast.AST] = set()  # those that the table would have

    def record(self, tree: ast.Module, text: str, module: ModuleContext, path: str) -> None:
        self.path, self.tree = path, ast.parse(text)
        for built, parsed in _pairs(tree, self.tree):
            mark = module.marks.get(built)
            if mark and not mark.span.source.in_library:
                self.fallible.add(parsed)
                self.spans[parsed] = mark.span
            elif span := module.spans.get(built, mark and mark.span):
                self.spans[parsed] = span


def line_table(
    tree: ast.Module, text: str, marks: Mapping[ast.AST, Mark], path: str, support: str
) -> str:
    """The definition of `__lines__`, to follow the text that the tree was written as."""
    rows: dict[str, list[str]] = {path: []}
    for built, parsed in _pairs(tree, ast.parse(text)):
        if (mark := marks.get(built)) and not mark.span.source.in_library:
            assert isinstance(parsed, ast.expr | ast.stmt)
            extent = (
                f"{parsed.lineno}:{parsed.col_offset}-{parsed.end_lineno}:{parsed.end_col_offset}"
            )
            rows.setdefault(mark.span.source.path, []).append(f"{extent} {mark.span.line}\n")
    table = "".join(f"file {_escaped(name)}\n{''.join(below)}" for name, below in rows.items())
    length, checksum = text.count("\n"), crc32(text.encode("utf-8", "surrogatepass"))
    arguments = f'    {length},\n    {checksum},\n    """\n{table}""",\n'
    return f"__lines__ = {support}.LineTable(\n{arguments})\n"


def _pairs(built: ast.AST, parsed: ast.AST) -> Iterator[tuple[ast.AST, ast.AST]]:
    pending = [(built, parsed)]
    while pending:
        built, parsed = pending.pop()
        yield built, parsed
        if not isinstance(built, ast.JoinedStr):
            pending += reversed(list(zip(_children(built), _children(parsed), strict=True)))


def _children(node: ast.AST) -> list[ast.AST]:
    return [
        child for child in ast.iter_child_nodes(node) if not isinstance(child, ast.expr_context)
    ]


def _escaped(path: str) -> str:
    """A path inside a string literal, and on one line of the table."""
    path = path.replace("\n", "\\n")
    return "".join('\\"' if char == '"' else repr(char)[1:-1] for char in path)
