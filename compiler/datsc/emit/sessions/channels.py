"""The primitives for channels and threads. `datsrt.channels` explains the forms."""

from __future__ import annotations

import ast

from datsc.core import ir
from datsc.core.analysis.primitives import blocks
from datsc.emit import nodes
from datsc.emit.sessions.busy import ask_instead, take_last
from datsc.emit.suite import Suite
from datsc.emit.writer import Purity, Value, Writer, unit

_STARTERS = {
    "prim#create": "create",
    "prim#create_client": "create",
    "prim#create2": "create2",
    "prim#spawn": "spawn",
    "prim#service": "Service",
}


def send(writer: Writer, node: ir.Primitive, operands: list[Value]) -> Value:
    """A message, a label or the close."""
    operation = "send" if operands[1:] else "close"
    if label := _label_before(writer, node, operands):
        writer.out.statements.pop()
        operation, operands = "send_both", [operands[0], Value(label), operands[1]]
    if writer.is_hot:
        operands = [*writer.atoms(operands[:1], "end"), *writer.atoms(operands[1:], "message")]
    end, *message = (operand.node for operand in operands)
    if not message and writer.out.statements:
        take_last(writer.out.statements[-1], end)
    statement: ast.stmt = ast.Expr(ast.Await(nodes.method(end, operation, *message)))
    if writer.is_hot:
        refused = nodes.negate(nodes.method(end, f"try_{operation}", *message))
        statement = ast.If(refused, [statement], [])
    writer.mark(statement, node.site, () if message else operands)
    writer.out.add(statement, *[Suite()] * writer.is_hot)
    if node.name == "prim#choose":
        writer.last_choice = statement, end, message[0]
    return unit()


def _label_before(writer: Writer, node: ir.Primitive, operands: list[Value]) -> ast.expr | None:
    """The label that the last statement sends, if that has to hold this very message.

    `send_both` takes the message from the start, which saves the label a region of its own.
    """
    match node.name, [operand.node for operand in operands], writer.last_choice:
        case "prim#send", [ast.Name(end), ast.Name(message)], (last, ast.Name(same), label):
            if end == same and writer.out.statements[-1:] == [last]:
                span, held, _ = writer.module.marks[last]
                here = node.site.span
                if (span.source, span.line) == (here.source, here.line):
                    return label if set(held) ^ set(writer.held(node.site)) == {message} else None
    return None


def try_send_both(writer: Writer, node: ir.Primitive, operands: list[Value]) -> Value:
    end, label, message = (operand.node for operand in operands)
    return writer.combine(nodes.method(end, "try_send_both", label, message), [], Purity.EFFECT)


def send_plainly(writer: Writer, node: ir.Primitive, operands: list[Value]) -> Value:
    sending = ast.Await(nodes.method(operands[0].node, "send", operands[1].node))
    writer.discard(writer.effect(sending, operands, node.site))
    return unit()


def receive(writer: Writer, node: ir.Primitive, operands: list[Value]) -> Value:
    if not writer.is_hot:
        return writer.effect(
            ast.Await(nodes.method(operands[0].node, "receive")), operands, node.site
        )
    (end,) = writer.atoms(operands, "end")
    if writer.out.statements:
        ask_instead(writer.out.statements[-1], end.node)
    lane = ast.Attribute(end.node, "lane")
    slow = ast.Await(nodes.method(end.node, "take"))
    return writer.effect(ast.IfExp(lane, nodes.method(lane, "popleft"), slow), [end], node.site)


def wait(writer: Writer, node: ir.Primitive, operands: list[Value]) -> Value:
    may_leave = writer.is_hot and node in writer.module.last_waits
    if may_leave:
        operands = writer.atoms(operands, "end")
    end = operands[0].node
    if writer.out.statements:
        take_last(writer.out.statements[-1], end)
    waiting = ast.Await(nodes.method(end, "wait"))
    writer.mark(waiting, node.site, operands)
    if may_leave:
        stays = nodes.negate(nodes.method(end, "try_leave"))
        writer.out.add(ast.If(stays, [ast.Expr(waiting)], []), Suite())
    else:
        writer.out.add(ast.Expr(waiting))
    return unit()


def link(writer: Writer, node: ir.Primitive, operands: list[Value]) -> Value:
    call = nodes.call(writer.module.runtime("channels.link"), *[end.node for end in operands])
    writer.mark(call, node.site, operands)
    writer.out.add(ast.Expr(call))
    return unit()


def start(writer: Writer, node: ir.Primitive, operands: list[Value]) -> Value:
    module, body = writer.module, operands[-1].node
    if not module.conventions.gives_coroutine(node):
        body = nodes.call(module.runtime("channels.as_thread"), body)
    if node.name == "prim#race_add":
        return writer.effect(nodes.method(operands[0].node, "add", body), operands, node.site)
    starter = _STARTERS[node.name]
    is_brief = starter == "create" and node.arguments[-1] in module.brief
    if is_brief and writer.is_hot and not writer.is_deep:  # it needs room on the stack
        starter = "create_and_run"
    call = nodes.call(module.runtime(f"channels.{starter}"), body)
    return writer.effect(call, operands, node.site)


def race(writer: Writer, node: ir.Primitive, operands: list[Value]) -> Value:
    """The other primitives of `datsrt.races`."""
    name, given = node.name.removeprefix("prim#"), [operand.node for operand in operands]
    if name == "race_free":
        writer.discard(operands[0])
        return unit()
    call: ast.expr
    if name in ("race_size", "race_next"):
        call = nodes.method(given[0], name.removeprefix("race_"))
    else:
        function = "Race" if name == "race_make" else name
        call = nodes.call(writer.module.runtime(f"races.{function}"), *given)
    return writer.effect(ast.Await(call) if blocks(node) else call, operands, node.site)


def request(writer: Writer, node: ir.Primitive, operands: list[Value]) -> Value:
    return writer.effect(nodes.method(operands[0].node, "request"), operands, node.site)


def publish(writer: Writer, node: ir.Primitive, operands: list[Value]) -> Value:
    function = writer.module.runtime("named_services.publish")
    call = nodes.call(
        function, *[each.node for each in operands[:-1]], writer.module.protocol(node)
    )
    writer.discard(writer.effect(ast.Await(call), operands, node.site))
    return unit()


def lookup(writer: Writer, node: ir.Primitive, operands: list[Value]) -> Value:
    function = writer.module.runtime("named_services.lookup")
    call = nodes.call(
        function, *[each.node for each in operands[:-1]], writer.module.protocol(node)
    )
    return writer.effect(call, operands, node.site)
