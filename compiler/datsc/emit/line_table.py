"""The table that leads from the generated text back to the source. `datsrt.line_table` reads it."""

from __future__ import annotations

import ast
from collections import defaultdict
from collections.abc import Iterator, Mapping

from datsc.emit.context import Mark


def place_table(tree: ast.Module, text: str, marks: Mapping[ast.AST, Mark]) -> str:
    """The definition of `__places__`, for the text that the tree was written as."""
    rows = defaultdict(list)
    for built, parsed in _pairs(tree, ast.parse(text)):
        if mark := marks.get(built):
            assert isinstance(parsed, ast.expr | ast.stmt)
            extent = (
                f"{parsed.lineno}:{parsed.col_offset}-{parsed.end_lineno}:{parsed.end_col_offset}"
            )
            source = mark.span.source
            heading = "library" if source.in_library else f"file {_escaped(source.path)}"
            line = 0 if source.in_library else mark.span.line
            rows[heading].append(" ".join([extent, str(line), *mark.held]))
    lines = [f"{line}\n" for heading, below in rows.items() for line in (heading, *below)]
    return f'__places__ = """\n{"".join(lines)}"""\n' if lines else '__places__ = ""\n'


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
