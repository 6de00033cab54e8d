"""How datatypes are represented.

The layout depends only on the order and the arities of the constructors, so that the library's
Python helpers and separately built modules agree on it.

- If no constructor has fields, a value is its constructor's index.
- If one has fields and at most one has none, a value is the tuple of fields, or None.
- Otherwise it is a tuple of the index and then the fields.

A mutable constructor has a list for the tuple. An exception is an instance of its own class.
"""

from __future__ import annotations

import ast
from enum import Enum, auto

from datsc.core import ir
from datsc.emit import nodes
from datsc.emit.names import Scope

# The library's exceptions that the runtime raises, and so defines.
_OF_RUNTIME = ("PythonError", "SessionFailed")


class _Layout(Enum):
    INDEX = auto()
    NULLABLE = auto()
    TAGGED = auto()
    EXCEPTION = auto()


class Representation:
    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self._names: dict[ir.Constructor, str] = {}
        self._layouts: dict[ir.DataType, _Layout] = {}

    def _layout(self, constructor: ir.Constructor) -> _Layout:
        datatype = constructor.type
        if datatype not in self._layouts:
            with_fields = sum(other.arity > 0 for other in datatype.constructors)
            if datatype.kind == "exception":
                layout = _Layout.EXCEPTION
            elif with_fields == 0:
                layout = _Layout.INDEX
            elif with_fields == 1 and len(datatype.constructors) <= 2:
                layout = _Layout.NULLABLE
            else:
                layout = _Layout.TAGGED
            self._layouts[datatype] = layout
        return self._layouts[datatype]

    def declare(self, constructor: ir.Constructor) -> None:
        """Gives a global name to the class or the index of a constructor that the code uses."""
        layout = self._layout(constructor)
        if constructor in self._names or layout is _Layout.NULLABLE:
            return
        if layout is _Layout.EXCEPTION and _is_of_runtime(constructor):
            self._names[constructor] = f"datsrt.{constructor.name}"
        else:
            self._names[constructor] = self._scope.fresh(constructor.name)

    def definitions(self) -> list[ast.stmt]:
        lines = []
        for datatype, layout in self._layouts.items():
            if layout is not _Layout.EXCEPTION:
                lines += [
                    f"{self._names[constructor]} = {index}"
                    for index, constructor in enumerate(datatype.constructors)
                    if constructor in self._names
                ]
        for constructor, name in self._names.items():
            if constructor.type.kind == "exception" and not _is_of_runtime(constructor):
                lines.append(f"class {name}(datsrt.Raised): pass")
        return ast.parse("\n".join(lines)).body

    def _name(self, constructor: ir.Constructor) -> ast.expr:
        return nodes.name(self._names[constructor])

    def construct(self, constructor: ir.Constructor, fields: list[ast.expr]) -> ast.expr:
        match self._layout(constructor):
            case _Layout.EXCEPTION:
                return nodes.call(self._name(constructor), *fields)
            case _Layout.INDEX:
                return self._name(constructor)
            case _Layout.NULLABLE if not fields:
                return ast.Constant(None)
            case _Layout.TAGGED:
                fields = [self._name(constructor), *fields]
        return ast.List(fields) if constructor.mutable else ast.Tuple(fields)

    def test(self, value: ast.expr, constructor: ir.Constructor) -> ast.expr:
        match self._layout(constructor):
            case _Layout.EXCEPTION:
                wanted = self._name(constructor)
                return nodes.compare(nodes.call("type", value), ast.Is(), wanted)
            case _Layout.NULLABLE:
                operator = ast.IsNot() if constructor.arity else ast.Is()
                return nodes.compare(value, operator, ast.Constant(None))
            case _Layout.TAGGED:
                value = nodes.item(value, 0)
        return nodes.compare(value, ast.Eq(), self._name(constructor))

    def fields(self, value: ast.expr, constructor: ir.Constructor) -> tuple[ast.expr, int]:
        """The sequence that holds a value's fields, and the index of the first."""
        layout = self._layout(constructor)
        if layout is _Layout.EXCEPTION:
            return ast.Attribute(value, "args"), 0
        return value, int(layout is _Layout.TAGGED)

    def slot(self, value: ast.expr, constructor: ir.Constructor, index: int) -> ast.expr:
        sequence, first = self.fields(value, constructor)
        return nodes.item(sequence, first + index)


def _is_of_runtime(constructor: ir.Constructor) -> bool:
    return constructor.in_library and constructor.name in _OF_RUNTIME
