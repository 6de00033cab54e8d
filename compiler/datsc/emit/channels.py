"""The primitives for channels and threads. `datsrt.channels` explains the forms."""

from __future__ import annotations

import ast
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from datsc.core import ir
from datsc.core.analysis.primitives import blocks
from datsc.emit import nodes
from datsc.emit.suite import Suite
from datsc.emit.writer import Purity, Value, Writer, unit

LANE_SIZE = 512  # as in `datsrt.channels`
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
        writer.sends_both = True
        operation, operands = "send_both", [operands[0], Value(label), operands[1]]
    if writer.is_hot:
        operands = [*writer.atoms(operands[:1], "end"), *writer.atoms(operands[1:], "message")]
    end, *message = (operand.node for operand in operands)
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
    writer.sends_both = True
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
    match writer.out.statements[-1:], end.node:
        case [last], ast.Name(name) if (sent := _attempt(last)) and sent.end == name:
            sent.method.attr = sent.method.attr.replace("send", "ask")
    lane = ast.Attribute(end.node, "lane")
    slow = ast.Await(nodes.method(end.node, "take"))
    return writer.effect(ast.IfExp(lane, nodes.method(lane, "popleft"), slow), [end], node.site)


class _Attempt(NamedTuple):
    end: str
    method: ast.Attribute
    messages: list[ast.expr]


def _attempt(statement: ast.AST) -> _Attempt | None:
    """The parts of `if not end.try_send(...)`, or of the same with `try_send_both`."""
    match statement:
        case ast.If(
            ast.UnaryOp(ast.Not(), ast.Call(ast.Attribute(ast.Name(end)) as method, given))
        ):
            if method.attr in ("try_send", "try_send_both"):
                return _Attempt(end, method, given)
    return None


def send_in_line(body: list[ast.stmt], fresh: Callable[[str], str]) -> None:
    """Saves a call for each message that a loop sends without ever waiting for an answer."""
    loops = [node for node in _own_nodes(body) if isinstance(node, ast.For | ast.While)]
    done: set[ast.AST] = set()
    for loop in reversed(loops):  # inner ones first
        inside = [node for node in _own_nodes([loop]) if node not in done]
        done.update(inside)
        heard = {ast.dump(n.value) for n in inside if getattr(n, "attr", "") == "take"}
        for node in inside:
            for suite in (getattr(node, "body", None), getattr(node, "orelse", None)):
                if isinstance(suite, list):
                    suite[:] = [new for old in suite for new in _in_line(old, heard, fresh)]


def _own_nodes(statements: Sequence[ast.AST]) -> list[Any]:
    found, pending = [], list(statements)
    while pending:
        if not isinstance(node := pending.pop(), ast.FunctionDef | ast.AsyncFunctionDef):
            found.append(node)
            pending += ast.iter_child_nodes(node)
    return found


def _in_line(statement: ast.stmt, heard: set[str], fresh: Callable[[str], str]) -> list[ast.stmt]:
    sent = _attempt(statement)
    if not sent or len(sent.messages) < 2 or ast.dump(sent.method.value) in heard:
        return [statement]
    lane = ast.Name(fresh("lane"))
    bounds = [nodes.call("len", lane), ast.Constant(LANE_SIZE - 1)]
    has_room = ast.Compare(ast.Constant(0), [ast.Lt(), ast.Lt()], bounds)
    appends: list[ast.stmt] = [ast.Expr(nodes.method(lane, "append", m)) for m in sent.messages]
    found = nodes.assign(lane, ast.Attribute(ast.Attribute(ast.Name(sent.end), "peer"), "lane"))
    return [found, ast.If(has_room, appends, [statement])]


def wait(writer: Writer, node: ir.Primitive, operands: list[Value]) -> Value:
    waiting = ast.Await(nodes.method(operands[0].node, "wait"))
    writer.mark(waiting, node.site, operands)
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
    call = nodes.call(module.runtime(f"channels.{_STARTERS[node.name]}"), body)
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
