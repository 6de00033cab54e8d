"""The variables of the generated functions, with what is known of each."""

from __future__ import annotations

import ast
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from datsc.core.shapes import ANY, Shape
from datsc.emit.context import Origin

Definition: TypeAlias = ast.FunctionDef | ast.AsyncFunctionDef
_NUMBERS = ("bool", "int", "float")


@dataclass(eq=False)
class Variable:
    """A variable, a parameter, or a function's result."""

    shape: Shape | None = None  # None until its first value shows one
    is_annotated: bool = False  # or else it has the type of its first value
    first: ast.AST | None = None  # what binds it first
    count: int = 0  # of the places that bind it
    is_local: bool = True  # all that use it come after the first, in that one's suite
    function: Frame | None = None  # if a `def` binds it
    inferred: Shape = ANY
    is_given_tuple: bool = False  # after its first value
    is_blurred: bool = False  # it is assigned an `Any`, and mypy then reads it as one
    is_final: bool = False  # it indexes a tuple, so mypy must know its value

    @property
    def type(self) -> Shape:
        return (self.shape or ANY) if self.is_annotated else self.inferred


def fits(given: Shape, wanted: Shape) -> bool:
    if "any" in (given.kind, wanted.kind):
        return True
    if given.kind in _NUMBERS and wanted.kind in _NUMBERS:
        return _NUMBERS.index(given.kind) <= _NUMBERS.index(wanted.kind)
    if wanted.kind in ("node", "nullable") and given.kind in ("tuple", "list", "node"):
        return True
    if given.kind != wanted.kind or len(given.parts) != len(wanted.parts):
        return (given.kind, wanted.kind) == ("none", "nullable")
    pairs = zip(given.parts, wanted.parts, strict=True)
    return all(fits(a, b) and (given.kind != "list" or fits(b, a)) for a, b in pairs)


def bare(shape: Shape) -> Shape:
    """Without its names."""
    return Shape(shape.kind, tuple(map(bare, shape.parts)))


def suites(statement: ast.AST) -> Iterator[list[ast.stmt]]:
    """Those directly inside a statement that belong to the same function."""
    if isinstance(statement, ast.If | ast.For | ast.While | ast.Try):
        yield statement.body
        yield from (handler.body for handler in getattr(statement, "handlers", ()))
        yield statement.orelse


def bound_by(statement: ast.AST) -> list[str]:
    match statement:
        case ast.Assign([ast.Tuple(items)]) | ast.For(ast.Tuple(items)):
            return [item.id for item in items if isinstance(item, ast.Name) and item.id != "_"]
        case ast.Assign([ast.Name(name)]) | ast.AugAssign(ast.Name(name)) | ast.For(ast.Name(name)):
            return [name]
        case ast.FunctionDef() | ast.AsyncFunctionDef():
            return [statement.name]
    return []


def bound_in(statement: ast.stmt) -> set[str]:
    inside = [bound_in(inner) for suite in suites(statement) for inner in suite]
    return set(bound_by(statement)).union(*inside)


@dataclass(eq=False)
class Frame:
    """One function, or the module."""

    code: Definition | ast.Module
    outer: Frame | None
    origin: Origin
    variables: dict[str, Variable] = field(default_factory=dict)
    parameters: list[Variable] = field(default_factory=list)
    result: Variable = field(default_factory=Variable)
    inner: list[Frame] = field(default_factory=list)
    # What `inference` found last: returns of values of no known type, calls that give nothing
    # where a value is needed, and whether control reaches the end.
    vague: set[ast.stmt] = field(default_factory=set)
    void: set[ast.stmt] = field(default_factory=set)
    falls_off: bool = False

    def find(self, name: str) -> Variable | None:
        return self.variables.get(name) or (self.outer.find(name) if self.outer else None)

    def walk(self) -> Iterator[Frame]:
        yield self
        for frame in self.inner:
            yield from frame.walk()


def frames(module: ast.Module, origins: Mapping[ast.AST | None, Origin]) -> Frame:
    top = Frame(module, None, origins[None])
    _Collector(top, origins).collect()
    return top


class _Collector:
    def __init__(self, frame: Frame, origins: Mapping[ast.AST | None, Origin]) -> None:
        self._frame = frame
        self._origins = origins
        self._globals: set[str] = set()
        self._open: set[Variable] = set()  # first bound in a suite that has not ended
        self._shapes = _declared(frame.origin)

    def collect(self) -> None:
        frame = self._frame
        if not isinstance(frame.code, ast.Module):
            frame.result = Variable(frame.origin.result(), is_annotated=True)
            for parameter in frame.code.args.args:
                variable = Variable(self._shapes.get(parameter.arg, ANY), True, parameter, 1)
                frame.variables[parameter.arg] = variable
                frame.parameters.append(variable)
        self._suite(frame.code.body)
        for inner in frame.inner:
            _Collector(inner, self._origins).collect()

    def _suite(self, statements: Sequence[ast.stmt]) -> None:
        before = set(self._open)
        for statement in statements:
            if isinstance(statement, ast.Global):
                self._globals.update(statement.names)
            for name in bound_by(statement):
                variable = self._bind(name, statement)
                if isinstance(statement, Definition):
                    origin = self._origins.get(statement.args) or Origin(self._frame.origin.scope)
                    variable.function = Frame(statement, self._frame, origin)
                    self._frame.inner.append(variable.function)
            for suite in suites(statement):
                self._suite(suite)
        self._open = before

    def _bind(self, name: str, statement: ast.stmt) -> Variable:
        frame = self._frame
        while name in self._globals and frame.outer:
            frame = frame.outer
        if name not in frame.variables:
            shapes = self._shapes if frame is self._frame else _declared(frame.origin, name)
            is_here = frame is self._frame
            made = Variable(shapes.get(name), not is_here, statement if is_here else None)
            frame.variables[name] = made
            self._open.add(made)
        variable = frame.variables[name]
        variable.count += 1
        variable.is_local &= variable in self._open
        return variable


def _declared(origin: Origin, only: str = "") -> dict[str, Shape]:
    """The shape for each name. Several variables of the source may have used one name in turn."""
    shapes: dict[str, Shape] = {}
    for local, name in origin.scope.items():
        if only and name != only:
            continue
        shape = local.shape()
        shape = Shape("int") if shape == ANY and local.hint == "int" else shape
        shape = Shape("list", (shape,)) if local.storage == "cell" else shape
        if shape != ANY and bare(shapes.setdefault(name, shape)) != bare(shape):
            shapes[name] = ANY
    return shapes
