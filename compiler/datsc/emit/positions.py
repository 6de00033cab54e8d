"""Compiles a module with the positions of its source, for Python's tracebacks and debuggers.

Python gives a function one file, but the optimiser copies code between files. So a node stands at
a line of its function's file, and if a failure there is to be reported elsewhere, its end column
says where. `datsrt.line_table.SourceLines` reads that.
"""

from __future__ import annotations

import ast
from collections import deque
from collections.abc import Callable, Iterator
from types import CodeType
from typing import NamedTuple

from datsc.diagnostics.source import Source, Span
from datsc.emit.line_table import Origins

_FIRST_COLUMN = 2**20  # of those that stand for a place
_FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)
_BLOCKS = (ast.stmt, ast.ExceptHandler, ast.match_case)
_TABLE = """
from datsrt.line_table import SourceLines as __lines__
__lines__ = __lines__({files!r}, {places!r})
"""


class Positioned(NamedTuple):
    code: CodeType
    text: str  # the lines of the code that has no source, such as the functions for exports
    statements: dict[str, set[int]]  # for each file, the lines at which something is done


def compile_positioned(
    text: str, origins: Origins, name: str, file_of: Callable[[Source], str]
) -> Positioned:
    """`name` is the file of the code that has no source, and `file_of` gives that of the rest."""
    placer, files = _Placer(origins), {}
    homes: dict[tuple[str, int], str] = {}
    for function, span in _source_functions(origins.tree, origins):
        placer.function(function, span)
        homes[function.name, function.lineno] = file = file_of(span.source)
        files[file] = "" if span.source.in_library else span.source.path
    places = dict(enumerate(placer.places, _FIRST_COLUMN))
    origins.tree.body += ast.parse(_TABLE.format(files=files, places=places)).body
    code = _in_files(compile(origins.tree, name, "exec", dont_inherit=True), homes, name)
    statements: dict[str, set[int]] = {file: set() for file in files}
    written = {(file_of(source), line) for source, line in placer.statements}
    for file, line in written.intersection(_lines(code)):
        statements[file].add(line)
    return Positioned(code, text, statements)


def _source_functions(
    node: ast.AST, origins: Origins
) -> Iterator[tuple[ast.FunctionDef | ast.AsyncFunctionDef, Span]]:
    """The outermost ones, each with its start. The program's code goes before the library's."""
    for child in ast.iter_child_nodes(node):
        if isinstance(child, _FUNCTIONS) and (child in origins.spans or child.name == "main"):
            spans = [origins.spans[inner] for inner in ast.walk(child) if inner in origins.spans]
            own = [span for span in spans if not span.source.in_library] or spans
            if child not in origins.spans:  # it starts with the values of any included files
                own.sort(key=lambda span: (span.source.path != origins.path, span.start))
            if own:
                yield child, own[0]
        elif isinstance(child, _BLOCKS):
            yield from _source_functions(child, origins)


class _Placer:
    def __init__(self, origins: Origins) -> None:
        self.places: dict[str, int] = {}  # each with its column
        self.statements: set[tuple[Source, int]] = set()
        self._origins = origins

    def function(self, node: ast.AST, span: Span) -> None:
        self._whole = span
        self._place(node, span.line, "")

    def _own_span(self, node: ast.AST) -> Span | None:
        span = self._origins.spans.get(node)
        return span if span and span.source is self._whole.source else None

    def _place(self, node: ast.AST, line: int, place: str, around: Span | None = None) -> int:
        """Gives the node's line. One with no span takes that `around` it, or else only `line`."""
        own, source = self._own_span(node), self._whole.source
        if node in self._origins.fallible:
            span = self._origins.spans[node]
            place = f"{span.source.path}:{span.line}"
        if first := own or (isinstance(node, ast.stmt) and self._first_span(node)):
            line = first.line
        if own and own != self._whole and not isinstance(node, _FUNCTIONS):
            self.statements.add((source, line))
        around = own or around
        if "lineno" in node._attributes:
            text = source.line_text(line)
            if around and (place == f"{source.path}:{line}" or source.in_library):
                column = source.position(around.start)[1] - 1
                ends = (column, column + around.end - around.start)
                left, right = (len(text[:end].encode()) for end in ends)
            else:
                left = len(text) - len(text.lstrip())
                right = self.places.setdefault(place, _FIRST_COLUMN + len(self.places))
            vars(node).update(lineno=line, end_lineno=line, col_offset=left, end_col_offset=right)
        for _, field in ast.iter_fields(node):
            reached = line
            for child in field if isinstance(field, list) else [field]:
                if isinstance(child, ast.stmt):
                    reached = self._place(child, reached, place)
                elif isinstance(child, ast.AST):
                    self._place(child, line, place, around)
        return line

    def _first_span(self, statement: ast.stmt) -> Span | None:
        """That of the outermost expression in its first line."""
        pending: deque[ast.AST] = deque([statement])
        while pending:
            if span := self._own_span(node := pending.popleft()):
                return span
            pending += [
                each for each in ast.iter_child_nodes(node) if not isinstance(each, _BLOCKS)
            ]
        return None


def _in_files(code: CodeType, homes: dict[tuple[str, int], str], file: str) -> CodeType:
    if file == code.co_filename:  # not yet inside a function of the source
        file = homes.get((code.co_name, code.co_firstlineno), file)
    constants = [_in_files(c, homes, file) if type(c) is CodeType else c for c in code.co_consts]
    return code.replace(co_filename=file, co_consts=tuple(constants))


def _lines(code: CodeType) -> Iterator[tuple[str, int | None]]:
    yield from ((code.co_filename, line) for _, _, line in code.co_lines())
    for constant in code.co_consts:
        if type(constant) is CodeType:
            yield from _lines(constant)
