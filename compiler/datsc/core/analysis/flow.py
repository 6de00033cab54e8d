"""Which functions each call can reach.

Functions are followed through variables, arguments and results. One that goes into data, a cell,
a channel or Python is *stored*, and whatever comes out of those may be any stored function.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Sequence
from typing import TypeAlias, assert_never

from datsc.core import ir
from datsc.core.analysis.primitives import STARTS_THREAD, Effect, effect_of
from datsc.core.traverse import as_block, children, pattern_locals

# A call, a "prim#force", or a primitive that starts a thread.
Caller: TypeAlias = ir.Call | ir.Primitive
# A variable, or any other place that a value passes through. None is a value that is not used.
_Place: TypeAlias = Hashable

_STORE = "store"
_DELAYED = "delayed"
_ANY_STORED = None


def callees(program: ir.Program) -> dict[Caller, list[ir.Lambda]]:
    """For a program whose matches have been lowered. Each list is in the order of the source."""
    flow = _solved(program)
    return {caller: flow.reached(place, arity) for caller, (place, arity) in flow.callers.items()}


def stored_functions(program: ir.Program) -> set[ir.Lambda]:
    return _solved(program).stored()


def _solved(program: ir.Program) -> _Flow:
    flow = _Flow()
    flow.visit(as_block(program), None)
    flow.solve()
    return flow


class _Flow:
    def __init__(self) -> None:
        self.callers: dict[Caller, tuple[_Place, int]] = {}
        self._order: dict[ir.Lambda, int] = {}
        self._values: dict[_Place, set[ir.Lambda | None]] = defaultdict(set)
        self._edges: dict[_Place, list[_Place]] = defaultdict(list)
        self._calls: dict[_Place, tuple[Sequence[_Place], _Place]] = {_DELAYED: ((), _STORE)}
        self._pending: list[tuple[_Place, ir.Lambda | None]] = []
        self._parameters: Sequence[ir.Local] = ()

    def visit(self, node: ir.Expression, into: _Place) -> None:
        match node:
            case ir.Get():
                if node.local.storage == "cell":
                    self._add(into, _ANY_STORED)
                else:
                    self._connect(node.local, into)
            case ir.Set():
                self.visit(node.value, _variable(node.local))
            case ir.Lambda():
                self._order[node] = len(self._order)
                self._add(into, node)
                outer, self._parameters = self._parameters, node.parameters
                self.visit(node.body, (node, "result"))
                self._parameters = outer
            case ir.Iterate():
                for parameter, argument in zip(node.parameters, node.arguments, strict=True):
                    self.visit(argument, parameter)
                outer, self._parameters = self._parameters, node.parameters
                self.visit(node.body, into)
                self._parameters = outer
                if node.result:
                    self.visit(node.result, into)
            case ir.Recur():
                for parameter, argument in zip(self._parameters, node.arguments, strict=True):
                    self.visit(argument, parameter)
            case ir.Call():
                arguments = [(node, index) for index in range(len(node.arguments))]
                self.callers[node] = node, len(arguments)
                self._calls[node] = arguments, into
                for child, place in zip(children(node), [node, *arguments], strict=True):
                    self.visit(child, place)
            case ir.If():
                self.visit(node.test, None)
                self.visit(node.then, into)
                self.visit(node.otherwise, into)
            case ir.Block():
                for statement in node.statements:
                    self._visit_statement(statement)
                self.visit(node.result, into)
            case ir.Try():
                (handler,) = node.clauses
                self.visit(node.body, into)
                self._take_from_store(handler.pattern)
                self.visit(handler.body, into)
            case ir.Primitive():
                self._visit_primitive(node, into)
            case (
                ir.Constant()
                | ir.Address()
                | ir.Tuple()
                | ir.Field()
                | ir.Construct()
                | ir.GetSlot()
                | ir.SetSlot()
                | ir.HasConstructor()
                | ir.Raise()
                | ir.Loop()
                | ir.Jump()
            ):
                for child in children(node):
                    self.visit(child, _STORE)
                if isinstance(node, ir.Field | ir.GetSlot):
                    self._add(into, _ANY_STORED)
            case ir.Match():
                raise AssertionError("matches must be lowered first")
            case _:
                assert_never(node)

    def _visit_statement(self, statement: ir.Statement) -> None:
        if isinstance(statement, ir.Define):
            for local, function in statement.functions:
                self.visit(function, local)
        elif isinstance(statement.pattern, ir.Anything):
            bound = statement.pattern.local
            self.visit(statement.value, bound and _variable(bound))
        else:
            self.visit(statement.value, None)
            self._take_from_store(statement.pattern)

    def _visit_primitive(self, node: ir.Primitive, into: _Place) -> None:
        arguments_go_to: _Place = None
        if node.name in STARTS_THREAD:
            self.callers[node] = node, STARTS_THREAD[node.name]
            arguments_go_to = node
            if node.name == "prim#race_add":  # the job's result is kept in the race
                self._calls[node] = (), _STORE
        elif node.name == "prim#delay":
            arguments_go_to = _DELAYED
        elif effect_of(node) not in (Effect.PURE, Effect.DIVIDES):
            if node.name == "prim#force":
                self.callers[node] = _DELAYED, 0
            arguments_go_to = _STORE
            self._add(into, _ANY_STORED)
        for argument in node.arguments:
            self.visit(argument, arguments_go_to)

    def _take_from_store(self, pattern: ir.Pattern) -> None:
        for local in pattern_locals(pattern):
            self._add(local, _ANY_STORED)

    def _add(self, place: _Place, value: ir.Lambda | None) -> None:
        if place is not None and value not in self._values[place]:
            self._values[place].add(value)
            self._pending.append((place, value))

    def _connect(self, source: _Place, target: _Place) -> None:
        if target is not None:
            self._edges[source].append(target)
            for value in list(self._values[source]):
                self._add(target, value)

    def solve(self) -> None:
        while self._pending:
            place, value = self._pending.pop()
            for target in self._edges[place]:
                self._add(target, value)
            if place in self._calls:
                self._apply(value, *self._calls[place])
            elif place == _STORE and value is not _ANY_STORED:
                for parameter in value.parameters:
                    self._add(parameter, _ANY_STORED)
                self._connect((value, "result"), _STORE)

    def _apply(self, function: ir.Lambda | None, arguments: Sequence[_Place], into: _Place) -> None:
        if function is _ANY_STORED:
            for argument in arguments:
                self._connect(argument, _STORE)
            self._add(into, _ANY_STORED)
        elif len(function.parameters) == len(arguments):
            for argument, parameter in zip(arguments, function.parameters, strict=True):
                self._connect(argument, parameter)
            self._connect((function, "result"), into)

    def stored(self) -> set[ir.Lambda]:
        return {value for value in self._values[_STORE] if value}

    def reached(self, place: _Place, arity: int) -> list[ir.Lambda]:
        values = self._values[place]
        if _ANY_STORED in values:
            values = values | self._values[_STORE]
        functions = [value for value in values if value and len(value.parameters) == arity]
        return sorted(functions, key=self._order.__getitem__)


def _variable(local: ir.Local) -> _Place:
    return _STORE if local.storage == "cell" else local
