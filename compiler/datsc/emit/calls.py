"""Calls, by the conventions that `core.analysis.calling` chose."""

from __future__ import annotations

import ast

from datsc.core import ir
from datsc.core.analysis.flow import Caller
from datsc.emit import nodes
from datsc.emit.writer import Value, Writer


def emit_call(writer: Writer, call: ir.Call, operands: list[Value]) -> Value:
    """`operands` are the function and then its arguments."""
    module = writer.module
    conventions = module.conventions
    if call in conventions.deferred:
        operands = writer.atoms(operands)
    node = nodes.call(*[operand.node for operand in operands])
    if call in conventions.deferred:
        thunk = ast.Lambda(nodes.parameters([]), node)
        node = nodes.call(module.runtime("support.TailCall"), thunk)
    elif conventions.may_block(call):
        if not conventions.gives_coroutine(call):
            node = nodes.call(module.runtime("support.settle"), node)
        node = _awaited(writer, call, node)
    elif conventions.may_defer(call):
        node = nodes.call(module.runtime("support.finish"), node)
    return writer.effect(node, operands, call.site)


def emit_force(writer: Writer, force: ir.Primitive, operands: list[Value]) -> Value:
    module, lazy = writer.module, operands[0].node
    if module.conventions.may_block(force):
        node = _awaited(writer, force, nodes.call(module.runtime("support.force_blocking"), lazy))
    else:
        node = nodes.call(module.runtime("support.force"), lazy)
    return writer.effect(node, operands, force.site)


def _awaited(writer: Writer, call: Caller, coroutine: ast.expr) -> ast.expr:
    if call in writer.module.conventions.nested:
        coroutine = nodes.call(writer.module.runtime("channels.nested"), coroutine)
    return ast.Await(coroutine)
