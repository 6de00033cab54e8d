"""Expressions as statements and then a value, in left-to-right order."""

from __future__ import annotations

import ast
from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple, assert_never

from datsc.core import ir
from datsc.core.analysis.primitives import can_fail
from datsc.core.traverse import assigns, walk
from datsc.emit import nodes
from datsc.emit.calls import emit_call
from datsc.emit.primitives import emit_primitive, ordered_for_store
from datsc.emit.suite import Suite
from datsc.emit.writer import Purity, Value, Writer, unit

_MAX_NODES_IN_CONDITIONAL = 24
_NEEDS_STATEMENTS = (
    ir.Block,
    ir.Set,
    ir.SetSlot,
    ir.Raise,
    ir.Try,
    ir.Loop,
    ir.Jump,
    ir.Recur,
    ir.Iterate,
    ir.Lambda,
)


class Destination(NamedTuple):
    """Where the value of an expression goes. By default it is dropped."""

    variable: str | None = None
    then: type[ast.Return | ast.Break] | None = None


class ExpressionWriter(Writer):
    """The subclasses add control flow and functions."""

    def write(self, node: ir.Expression, destination: Destination) -> None:
        raise NotImplementedError

    def statement(self, statement: ir.Statement) -> None:
        raise NotImplementedError

    def iterate(self, node: ir.Iterate, destination: Destination) -> None:
        """Writes the loop itself, without its `result`."""
        raise NotImplementedError

    def closure(self, function: ir.Lambda) -> Value:
        raise NotImplementedError

    def value(self, node: ir.Expression) -> Value:
        data = self.module.data
        match node:
            case ir.Constant():
                return Value(self.module.constants.of(node))
            case ir.Get():
                return self._read(node.local)
            case ir.Address():
                return Value(ast.Name(self.scope[node.local]))
            case ir.Primitive():
                site = node.site if can_fail(node) else None
                operands = self.operands(node.arguments, site)
                return self.located(emit_primitive(self, node, operands), node.site)
            case ir.Call():
                operands = self.operands([node.function, *node.arguments], node.site)
                return self.located(emit_call(self, node, operands), node.site)
            case ir.Tuple() | ir.Construct():
                items = self.operands(node.items)
                parts = [item.node for item in items]
                if isinstance(node, ir.Tuple):
                    return self.combine(ast.Tuple(parts), items)
                return self.combine(data.construct(node.constructor, parts), items)
            case ir.Field():
                whole = self.value(node.tuple)
                return self.combine(self.module.constants.field(whole.node, node), [whole])
            case ir.GetSlot():
                whole = self.value(node.node)
                purity = Purity.READS if node.constructor.mutable else Purity.STABLE
                slot = data.slot(whole.node, node.constructor, node.index)
                return self.combine(slot, [whole], purity)
            case ir.HasConstructor():
                whole = self.value(node.node)
                return self.combine(data.test(whole.node, node.constructor), [whole])
            case ir.SetSlot():
                target, new = ordered_for_store(self, self.operands([node.node, node.value]))
                self.assign(data.slot(target, node.constructor, node.index), new)
            case ir.Set():
                self._set(node.local, node.value)
            case ir.Lambda():
                return self.closure(node)
            case ir.Block():
                for statement in node.statements:
                    self.statement(statement)
                return self.value(node.result)
            case ir.Raise():
                self.throw(self.operands([node.exception], node.site)[0].node, node.site)
            case ir.If() if is_junction(node) or is_short(node):
                return self._conditional(node)
            case ir.Iterate(result=result) if result:
                self.iterate(node, Destination())
                return self.value(result)
            case ir.If() | ir.Try() | ir.Iterate():
                name = self.scope.fresh("value")
                self.write(node, Destination(name))
                return Value(ast.Name(name))
            case ir.Loop() | ir.Jump():
                self.write(node, Destination())
            case ir.Match() | ir.Recur():
                raise ValueError(f"{type(node).__name__} cannot be emitted here")
            case _:
                assert_never(node)
        return unit()

    def operands(
        self, expressions: Sequence[ir.Expression], site: ir.Site | None = None
    ) -> list[Value]:
        """`site` is that of their operation, if it can fail."""
        values: list[Value] = []
        for expression in expressions:
            with self.aside() as before:
                value = self.value(expression)
            if before.statements:  # the earlier operands have to run before those
                values = [
                    v if self._outlasts(source, v, expression) else self.save(v, unheard_of=True)
                    for source, v in zip(expressions, values, strict=False)
                ]
                self.out.extend(before)
            values.append(value)
        if self.sites_differ(values, site):
            return [v if v.purity is Purity.STABLE else self.save(v) for v in values]
        return values

    def _outlasts(self, source: ir.Expression, value: Value, later: ir.Expression) -> bool:
        """Whether a value is the same after the statements of a later operand."""
        match source:
            case ir.Get(ir.Local(storage="mutable") as local) if not assigns(later, local):
                return True  # a global has been saved already
        return value.purity is Purity.STABLE

    def _read(self, local: ir.Local) -> Value:
        variable = ast.Name(self.scope[local])
        if local.storage == "cell":
            return Value(nodes.item(variable, 0), Purity.READS)
        if local.storage == "value":
            return Value(variable)
        value = Value(variable, Purity.READS)
        # Copy a global now: a call may change it, and `atoms` assumes that calls change no name.
        return self.save(value, local.name) if self.scope.is_global(local) else value

    def _set(self, local: ir.Local, new: ir.Expression) -> None:
        value = self.value(new).node
        if local in self.module.generic_cells and ir.vacates(new):
            vacate = self.module.runtime("support.vacate")
            self.out.add(ast.Expr(nodes.call(vacate, ast.Name(self.scope[local]), value)))
        elif local.storage == "cell":
            self.assign(nodes.item(ast.Name(self.scope[local]), 0), value)
        else:
            self.assign(ast.Name(self.written(local)), value)

    def _conditional(self, node: ir.If) -> Value:
        """An `if` as a value. It frees no name, since a guard may bind one that the arms need."""
        test = self.value(node.test)
        arms: list[tuple[Suite, Value]] = []
        for arm in (node.then, node.otherwise):
            with self.aside() as suite:
                arms.append((suite, self.value(arm)))
        (before_then, then), (before_otherwise, otherwise) = arms
        is_plain = not before_then.statements and not before_otherwise.statements
        if is_plain and not self.sites_differ([test, then, otherwise]):
            either = nodes.conditional(test.node, then.node, otherwise.node)
            return self.combine(either, [test, then, otherwise])
        name = self.scope.fresh("value")
        for suite, value in arms:
            suite.add(nodes.assign(ast.Name(name), value.node))
        self.out.branch(test.node, before_then, before_otherwise)
        return Value(ast.Name(name))


def is_junction(node: ir.If) -> bool:
    """Whether this is an `&&` or an `||`, and no long chain of them."""
    match node:
        case ir.If(_, other, ir.Constant(False)) | ir.If(_, ir.Constant(True), other):
            return not isinstance(other, ir.If) or is_short(other)
    return False


def is_short(node: ir.If) -> bool:
    """Whether the arms are likely to fit a conditional expression."""
    inside = list(islice(walk(ir.Tuple([node.then, node.otherwise])), _MAX_NODES_IN_CONDITIONAL))
    return len(inside) < _MAX_NODES_IN_CONDITIONAL and not any(
        isinstance(inner, _NEEDS_STATEMENTS) for inner in inside
    )
