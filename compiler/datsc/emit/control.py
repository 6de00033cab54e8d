"""Control flow: expressions whose value goes straight to a destination."""

from __future__ import annotations

import ast
from collections.abc import Sequence
from typing import assert_never

from datsc.core import ir
from datsc.core.analysis.primitives import has_no_effect
from datsc.core.traverse import restarts, walk
from datsc.emit import cleanup, nodes
from datsc.emit.expressions import Destination, ExpressionWriter, is_junction, is_short
from datsc.emit.suite import Suite
from datsc.emit.writer import Value

# Limits on one tree of `if`s, past which it is written with early exits.
_MAX_CHAIN = 48
_COST_OF_INDENT = 8


class ControlWriter(ExpressionWriter):
    def define(self, functions: Sequence[tuple[ir.Local, ir.Lambda]]) -> None:
        raise NotImplementedError

    def write(self, node: ir.Expression, destination: Destination) -> None:
        match node:
            case ir.Block():
                for statement in node.statements:
                    self.statement(statement)
                self.write(node.result, destination)
            case ir.If() if not self._reads_better_as_value(node, destination):
                self._if(node, destination)
            case ir.Try():
                self._try(node, destination)
            case _:
                self.deliver(self.value(node), destination)

    def statement(self, statement: ir.Statement) -> None:
        if isinstance(statement, ir.Define):
            self.define(statement.functions)
            return
        match statement.pattern:
            case ir.Anything(ir.Local(storage="cell") as local):
                cell: ast.expr = ast.List([self.value(statement.value).node])
                if local.holds and self.module.generic_cells:
                    cell = nodes.call(self.module.runtime("support.OwningCell"), cell)
                self.assign(ast.Name(self.declare(local)), cell)
            case ir.Anything(local):
                self.write(statement.value, Destination(self.declare(local) if local else None))
            case ir.Unpack() | ir.Deconstruct() as pattern:
                self._unpack(pattern, self.value(statement.value).node)
            case ir.Alias() | ir.Equals():
                raise ValueError("matches must be lowered first")
            case _:
                assert_never(statement.pattern)

    def _unpack(self, pattern: ir.Unpack | ir.Deconstruct, whole: ast.expr) -> None:
        skipped = 0
        if isinstance(pattern, ir.Deconstruct):
            whole, skipped = self.module.data.fields(whole, pattern.constructor)
        names = ["_"] * skipped
        for item in pattern.items:
            assert isinstance(item, ir.Anything)
            names.append(self.declare(item.local) if item.local else "_")
        self.assign(ast.Tuple([ast.Name(name) for name in names]), whole)

    def deliver(self, value: Value, destination: Destination) -> None:
        if destination.then is ast.Return:
            self.out.add(ast.Return(None if nodes.is_none(value.node) else value.node))
            return
        if destination.variable is None:
            self.discard(value)
        else:
            self.assign(ast.Name(destination.variable), value.node)
        if destination.then is ast.Break:
            self.out.add(ast.Break())

    def arm(self, node: ir.Expression, destination: Destination) -> Suite:
        with self.scope.branch(), self.aside() as suite:
            self.write(node, destination)
        return suite

    def _reads_better_as_value(self, node: ir.If, destination: Destination) -> bool:
        if destination.then is not ast.Return and destination.variable is None:
            return False
        if destination.then is ast.Return:
            return is_junction(node) and is_short(node) and has_no_effect(node)
        return is_short(node) and has_no_effect(ir.Tuple([node.then, node.otherwise]))

    def _if(self, node: ir.If, destination: Destination) -> None:
        if destination.then is None and _exceeds(node, _MAX_CHAIN) and not _jumps(node):
            # A loop that runs once lets each arm leave early, as `return` does.
            once = self.arm(node, Destination(destination.variable, ast.Break))
            self.out.add(ast.While(ast.Constant(True), once.statements, []), once)
            return
        test = self.value(node.test)
        then = self.arm(node.then, destination)
        self.out.branch(test.node, then, self.arm(node.otherwise, destination))

    def _try(self, node: ir.Try, destination: Destination) -> None:
        (clause,) = node.clauses
        assert isinstance(clause.pattern, ir.Anything) and clause.pattern.local
        body = self.arm(node.body, destination)
        with self.scope.branch(), self.aside() as handler:
            # Python unbinds the name after `as`, which a closure may still need.
            raised = self.scope.fresh("raised")
            caught = nodes.call(self.module.runtime("support.caught"), ast.Name(raised))
            if self.is_deep:  # the stack may have no room for this call
                self.mark(caught, node.site)
            self.assign(ast.Name(self.declare(clause.pattern.local)), caught)
            self.write(clause.body, destination)
        catch = ast.ExceptHandler(nodes.name("datsrt.Raised"), raised, handler.statements)
        # What a handler would have kept is lost if the failure is one that none can catch.
        others = [cleanup.handler(self.module, self.held(node.site))] if node.site.held else []
        statement = ast.Try(body.body(), [catch, *others], [], [])
        self.out.add(statement, body, handler, exits=body.exits and handler.exits)


def _exceeds(node: ir.Expression, budget: int) -> bool:
    """Whether a tree of `if`s is too long or too deep to write with `elif` and indentation."""
    while isinstance(node, ir.Block):
        node = node.result
    if not isinstance(node, ir.If):
        return False
    is_elif = isinstance(node.otherwise, ir.If) and has_no_effect(node.otherwise.test)
    return (
        budget <= 0
        or _exceeds(node.then, budget - _COST_OF_INDENT)
        or _exceeds(node.otherwise, budget - (1 if is_elif else _COST_OF_INDENT))
    )


def _jumps(node: ir.Expression) -> bool:
    inside = walk(node, into_functions=False)
    return bool(restarts(node)) or any(isinstance(inner, ir.Jump) for inner in inside)
