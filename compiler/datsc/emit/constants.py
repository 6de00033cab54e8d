"""The module's named constants: each `#define` that stands for one, and the indices of fields."""

from __future__ import annotations

import ast
from typing import TypeVar

from datsc.core import ir
from datsc.emit import nodes
from datsc.emit.names import Scope

_NAME = "constant_name"
_Mark = TypeVar("_Mark")


class Constants:
    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self._names: dict[tuple[str, str], str] = {}  # by its name in the source, and its value
        self._values: dict[str, ast.expr] = {}
        self._used: set[str] = set()

    def declare(self, node: ir.Expression) -> None:
        if isinstance(node, ir.Named):
            self._declare(node.name, node.value)
        elif isinstance(node, ir.Field) and node.labels:
            self._declare(node.labels[node.index].upper(), node.index)

    def _declare(self, wanted: str, value: int | float | str | None) -> str:
        key = wanted, ascii(value) if isinstance(value, str | float | None) else hex(value)
        if key not in self._names:
            self._names[key] = self._scope.fresh(wanted)
            self._values[self._names[key]] = nodes.constant(value)
        return self._names[key]

    def of(self, constant: ir.Constant) -> ast.expr:
        """Its value. That stays a literal until `put_names`, so that the writer can look at it."""
        node = nodes.constant(constant.value)
        if isinstance(constant, ir.Named):
            vars(node)[_NAME] = self._declare(constant.name, constant.value)
        return node

    def field(self, record: ast.expr, read: ir.Field) -> ast.expr:
        label = read.labels[read.index].upper() if read.labels else ""
        index = ir.Named(read.index, label) if label else ir.Constant(read.index)
        return ast.Subscript(record, self.of(index))

    def put_names(self, code: list[ast.stmt], marks: dict[ast.AST, _Mark]) -> None:
        def named(node: ast.expr) -> ast.expr:
            if not is_named(node):
                return node
            name = ast.Name(vars(node)[_NAME])
            self._used.add(name.id)
            if node in marks:
                marks[name] = marks[node]
            return name

        if self._names:
            nodes.replace_all(ast.Module(code, []), named)

    def definitions(self) -> list[ast.stmt]:
        return [
            nodes.assign(ast.Name(name), value)
            for name, value in self._values.items()
            if name in self._used
        ]


def is_named(node: ast.expr) -> bool:
    return _NAME in vars(node)
