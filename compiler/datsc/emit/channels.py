"""The primitives for channels and threads. `datsrt.channels` explains the forms."""

from __future__ import annotations

import ast
from collections.abc import Callable, Iterator
from typing import NamedTuple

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
        _ask_instead(writer.out.statements[-1], end.node)
    lane = ast.Attribute(end.node, "lane")
    slow = ast.Await(nodes.method(end.node, "take"))
    return writer.effect(ast.IfExp(lane, nodes.method(lane, "popleft"), slow), [end], node.site)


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


# Quicker forms of a send that runs often


class _Attempt(NamedTuple):
    """The parts of `if not end.try_send(message)`, or of the same with `try_send_both`."""

    end: str
    method: ast.Attribute
    messages: list[ast.expr]


def _attempt(statement: ast.stmt) -> _Attempt | None:
    match statement:
        case ast.If(ast.UnaryOp(ast.Not(), ast.Call(ast.Attribute(ast.Name(end)) as method, sent))):
            if method.attr in ("try_send", "try_send_both"):
                return _Attempt(end, method, sent)
    return None


def _ask_instead(statement: ast.stmt, end: ast.expr) -> None:
    """For the statement before a receive on this end. If it sends there, it may hand over."""
    if (sent := _attempt(statement)) and isinstance(end, ast.Name) and end.id == sent.end:
        sent.method.attr = sent.method.attr.replace("send", "ask")


def send_in_line(
    suite: list[ast.stmt], fresh: Callable[[str], str], loop: ast.stmt | None = None
) -> dict[str, str]:
    """Saves a call for each label and message that a loop sends without waiting for an answer:

        ch_lane = ()  # only a send shows that `ch` is an end on this path
        for x in range(n):
            if ch_lane and len(ch_lane) < 511:
                ch_lane.append(label)
                ch_lane.append(x)
            else:
                ...  # the usual send
                ch_lane = ch.peer.lane

    `loop` is the innermost one around the suite. Gives the lanes that it needs, by their ends.
    """
    lanes: dict[str, str] = {}
    done: list[ast.stmt] = []  # the suite stays whole meanwhile, for `_only_sends` to see
    for statement in suite:
        sent = _attempt(statement)
        if loop and sent and len(sent.messages) == 2 and _only_sends(loop, sent.end):
            lanes[sent.end] = lane = fresh(f"{sent.end}_lane")
            done.append(_in_line(statement, sent, lane))
            continue
        if isinstance(statement, ast.For | ast.While):
            needed = send_in_line(statement.body, fresh, statement).values()
            done += [nodes.assign(ast.Name(lane), ast.Tuple([])) for lane in needed]
        elif isinstance(statement, ast.If | ast.Try):
            for inner in (statement.body, statement.orelse):
                lanes |= send_in_line(inner, fresh, loop)
        done.append(statement)
    suite[:] = done
    return lanes


def _only_sends(loop: ast.stmt, end: str) -> bool:
    """Whether the name stands for one end all through the loop, which receives nothing on it."""
    for node in ast.walk(loop):
        match node:
            case ast.Attribute(ast.Name(name), "take") if name == end:
                return False
            case ast.Assign([ast.Name(name)], ast.Name(same)) if name == same:
                pass
            case _ if end in _bound_by(node):
                return False
    return True


def _bound_by(node: ast.AST) -> Iterator[str]:
    for target in getattr(node, "targets", None) or [getattr(node, "target", None)]:
        if target:
            yield from (name.id for name in ast.walk(target) if isinstance(name, ast.Name))


def _in_line(usual: ast.stmt, sent: _Attempt, name: str) -> ast.stmt:
    lane = ast.Name(name)
    has_room = nodes.compare(nodes.call("len", lane), ast.Lt(), ast.Constant(LANE_SIZE - 1))
    appends: list[ast.stmt] = [ast.Expr(nodes.method(lane, "append", m)) for m in sent.messages]
    found = ast.Attribute(ast.Attribute(ast.Name(sent.end), "peer"), "lane")
    otherwise = [usual, nodes.assign(ast.Name(name), found)]
    return ast.If(nodes.junction(ast.And(), lane, has_room), appends, otherwise)
