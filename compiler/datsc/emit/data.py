"""Data and the global names that it needs: constructors, the indices of fields, and `#define`s.

A datatype's values follow `ir.DataType.layout`. A mutable constructor has a list for its tuple.
"""

from __future__ import annotations

import ast
from typing import TypeVar

from datsc.core import ir
from datsc.emit import nodes
from datsc.emit.names import Scope

# The library's exceptions that the runtime raises, and so defines.
_OF_RUNTIME = ("JsonError", "PythonError", "SessionFailed")
_NAME = "constant_name"
_Mark = TypeVar("_Mark")


class Representation:
    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self._names: dict[ir.Constructor, str] = {}
        self._layouts: dict[ir.DataType, str] = {}

    def _layout(self, constructor: ir.Constructor) -> str:
        datatype = constructor.type
        if datatype not in self._layouts:
            self._layouts[datatype] = datatype.layout
        return self._layouts[datatype]

    def declare(self, constructor: ir.Constructor) -> None:
        """Gives a global name to the class or the index of a constructor that the code uses."""
        layout = self._layout(constructor)
        if constructor in self._names or layout == "nullable":
            return
        if layout == "exception" and _is_of_runtime(constructor):
            self._names[constructor] = f"datsrt.{constructor.name}"
        else:
            self._names[constructor] = self._scope.fresh(constructor.name)

    def definitions(self) -> list[ast.stmt]:
        lines = []
        for datatype, layout in self._layouts.items():
            if layout != "exception":
                lines += [
                    f"{self._names[constructor]} = {index}"
                    for index, constructor in enumerate(datatype.constructors)
                    if constructor in self._names
                ]
        for constructor, name in self._names.items():
            if constructor.type.kind == "exception" and not _is_of_runtime(constructor):
                body = "pass" if name == constructor.name else f"spelling = {constructor.name!r}"
                lines.append(f"class {name}(datsrt.Raised): {body}")
        return ast.parse("\n".join(lines)).body

    def _name(self, constructor: ir.Constructor) -> ast.expr:
        return nodes.name(self._names[constructor])

    def construct(self, constructor: ir.Constructor, fields: list[ast.expr]) -> ast.expr:
        match self._layout(constructor):
            case "exception":
                return nodes.call(self._name(constructor), *fields)
            case "index":
                return self._name(constructor)
            case "nullable" if not fields:
                return ast.Constant(None)
            case "tagged":
                fields = [self._name(constructor), *fields]
        return ast.List(fields) if constructor.mutable else ast.Tuple(fields)

    def test(self, value: ast.expr, constructor: ir.Constructor) -> ast.expr:
        match self._layout(constructor):
            case "exception":
                wanted = self._name(constructor)
                return nodes.compare(nodes.call("type", value), ast.Is(), wanted)
            case "nullable":
                operator = ast.IsNot() if constructor.arity else ast.Is()
                return nodes.compare(value, operator, ast.Constant(None))
            case "tagged":
                value = nodes.item(value, 0)
        return nodes.compare(value, ast.Eq(), self._name(constructor))

    def fields(self, value: ast.expr, constructor: ir.Constructor) -> tuple[ast.expr, int]:
        """The sequence that holds a value's fields, and the index of the first."""
        layout = self._layout(constructor)
        if layout == "exception":
            return ast.Attribute(value, "args"), 0
        return value, int(layout == "tagged")

    def slot(self, value: ast.expr, constructor: ir.Constructor, index: int) -> ast.expr:
        sequence, first = self.fields(value, constructor)
        return nodes.item(sequence, first + index)


def _is_of_runtime(constructor: ir.Constructor) -> bool:
    return constructor.in_library and constructor.name in _OF_RUNTIME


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
