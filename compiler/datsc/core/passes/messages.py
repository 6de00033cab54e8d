"""Sends a label and the message after it in one step, whenever the buffer has room for both."""

from __future__ import annotations

from datsc.core import ir
from datsc.core.analysis.heat import run_often
from datsc.core.analysis.owning import gives_owned
from datsc.core.analysis.primitives import is_stable
from datsc.core.traverse import rebuild, rebuild_program


def pair_messages(program: ir.Program) -> ir.Program:
    """Only where the code runs often, since it is longer."""
    hot = run_often(program, served=True)

    def rewrite(node: ir.Expression, often: bool = False) -> ir.Expression:
        often = node in hot if isinstance(node, ir.Lambda) else often
        often |= isinstance(node, ir.Loop | ir.Iterate)
        node = rebuild(node, lambda child: rewrite(child, often))
        return _pair(node) if often and isinstance(node, ir.Block) else node

    return rebuild_program(program, rewrite)


def _pair(node: ir.Block) -> ir.Expression:
    statements: list[ir.Statement] = []
    for statement in node.statements:
        match statement:
            case ir.Bind(ir.Anything(None), value) if both := _paired(statements, value):
                statements[-1:] = both
            case _:
                statements.append(statement)
    if both := _paired(statements, node.result):
        return ir.Block([*statements[:-1], *both], ir.Constant(None))
    return ir.Block(statements, node.result)


def _paired(before: list[ir.Statement], second: ir.Expression) -> list[ir.Statement]:
    """If the last statement sends a label and `second` its message, the code that replaces both."""
    match before[-1:], second:
        case (
            [ir.Bind(ir.Anything(None), ir.Primitive("prim#choose", [end, label]) as first)],
            ir.Primitive("prim#send", [same, message], site, type),
        ) if _is_same_variable(end, same) and is_stable(label) and is_stable(message):
            if gives_owned(message):  # it would change hands on one path, and not on the other
                return []
            statements: list[ir.Statement] = []
            if not isinstance(message, ir.Get | ir.Constant):
                local = ir.Local("message")
                statements.append(ir.Bind(ir.Anything(local), message, site))
                message = ir.Get(local)
            send_label = ir.Primitive("prim#send_plainly", [end, label], first.site, first.type)
            send_message = ir.Primitive("prim#send_plainly", [end, message], site, type)
            in_turn = ir.Block([ir.Bind(ir.Anything(), send_label, site)], send_message)
            at_once = ir.Primitive("prim#try_send_both", [end, label, message], first.site)
            either = ir.If(at_once, ir.Constant(None), in_turn)
            return [*statements, ir.Bind(ir.Anything(), either, site)]
    return []


def _is_same_variable(one: ir.Expression, other: ir.Expression) -> bool:
    match one, other:
        case ir.Get(first), ir.Get(second):
            return first is second and first.storage == "value"
    return False
