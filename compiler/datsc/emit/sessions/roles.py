"""The primitives on the end of a role. `datsrt.roles` explains the forms."""

from __future__ import annotations

import ast

from datsc.core import ir
from datsc.emit import nodes
from datsc.emit.suite import Suite
from datsc.emit.writer import Value, Writer, unit


def _queue(writer: Writer, operands: list[Value]) -> tuple[Value, ast.expr]:
    """The role's end, and its part that faces the peer."""
    (end,) = writer.atoms(operands[:1], "end")
    return end, ast.Subscript(end.node, operands[1].node)


def create(writer: Writer, node: ir.Primitive, operands: list[Value]) -> Value:
    module, bodies = writer.module, [operand.node for operand in operands]
    if not module.conventions.gives_coroutine(node):
        bodies = [nodes.call(module.runtime("channels.as_thread"), body) for body in bodies]
    return writer.effect(nodes.call(module.runtime("roles.create"), *bodies), operands, node.site)


def send(writer: Writer, node: ir.Primitive, operands: list[Value]) -> Value:
    _, queue = _queue(writer, operands)
    message = ast.Tuple([value.node for value in writer.atoms(operands[2:], "payload")])
    statement: ast.stmt = ast.Expr(ast.Await(nodes.method(queue, "send", message)))
    if writer.is_hot:
        statement = ast.If(nodes.negate(nodes.method(queue, "try_send", message)), [statement], [])
    writer.mark(statement, node.site)
    writer.out.add(statement, *[Suite()] * writer.is_hot)
    return unit()


def receive(writer: Writer, node: ir.Primitive, operands: list[Value]) -> Value:
    end, queue = _queue(writer, operands)
    inbox = ast.Attribute(queue, "inbox")
    message = nodes.method(inbox, "pop", ast.Constant(0))
    if node.name == "prim#role_recv":
        waiting = ast.Await(nodes.method(queue, "receive"))
        message = ast.IfExp(inbox, message, waiting) if writer.is_hot else waiting
    return writer.effect(nodes.item(message, 1), [end], node.site)


def offer(writer: Writer, node: ir.Primitive, operands: list[Value]) -> Value:
    end, queue = _queue(writer, operands)
    arrival = ast.Await(nodes.method(queue, "arrival"))
    inbox = nodes.junction(ast.Or(), ast.Attribute(queue, "inbox"), arrival)
    return writer.effect(nodes.item(nodes.item(inbox, 0), 0), [end], node.site)


def ready(writer: Writer, node: ir.Primitive, operands: list[Value]) -> Value:
    end, peer, timer = (operand.node for operand in operands)
    call = nodes.call(writer.module.runtime("races.ready_before"), ast.Subscript(end, peer), timer)
    return writer.effect(ast.Await(call), operands, node.site)


def close(writer: Writer, node: ir.Primitive, operands: list[Value]) -> Value:
    call = nodes.call(writer.module.runtime("roles.finish"), operands[0].node)
    writer.discard(writer.effect(ast.Await(call), operands, node.site))
    return unit()
