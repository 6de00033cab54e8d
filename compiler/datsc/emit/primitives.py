"""Primitives as Python's own operators and built-in functions, and calls to external code."""

from __future__ import annotations

import ast
from collections.abc import Callable
from typing import TypeAlias

from datsc.core import ir
from datsc.core.analysis.primitives import is_harmless, is_integer
from datsc.emit import nodes
from datsc.emit.calls import emit_force
from datsc.emit.data import is_named
from datsc.emit.foreign import is_foreign
from datsc.emit.printing import JOIN, SHOW_INT, emit_join, emit_print
from datsc.emit.sessions import channels, roles
from datsc.emit.sessions.pools import pool
from datsc.emit.subscripts import emit_subscript
from datsc.emit.writer import Purity, Value, Writer, unit

_Emitter: TypeAlias = Callable[[Writer, ir.Primitive, list[Value]], Value]

_BINARY: dict[str, type[ast.operator]] = {
    "add": ast.Add,
    "sub": ast.Sub,
    "mul": ast.Mult,
    "ndiv": ast.FloorDiv,
    "nmod": ast.Mod,
    "band": ast.BitAnd,
    "bor": ast.BitOr,
    "bxor": ast.BitXor,
    "shl": ast.LShift,
    "shr": ast.RShift,
}
_COMPARISONS: dict[str, type[ast.cmpop]] = {
    "lt": ast.Lt,
    "le": ast.LtE,
    "gt": ast.Gt,
    "ge": ast.GtE,
    "eq": ast.Eq,
    "ne": ast.NotEq,
}
_UNARY: dict[str, type[ast.unaryop]] = {"neg": ast.USub, "bnot": ast.Invert}
_BUILT_IN = {
    "abs": "abs",
    "min": "min",
    "max": "max",
    "ord": "ord",
    "chr": "chr",
    "to_float": "float",
    "array_length": "len",
}


def emit_primitive(writer: Writer, node: ir.Primitive, operands: list[Value]) -> Value:
    kind, _, name = node.name.partition("#")
    if kind == "prim" and name in _SPECIAL:
        return _SPECIAL[name](writer, node, operands)
    if node.name == JOIN:
        return emit_join(writer, node, operands)
    arguments = [operand.node for operand in operands]
    if node.name == SHOW_INT:
        return writer.combine(_operation(writer, "format_int", arguments), operands)
    if kind == "prim":
        result = _operation(writer, name, arguments)
        if name in _COMPARISONS and all(map(is_integer, node.arguments)):
            result = nodes.of_integers(result)
    elif is_foreign(node):
        result = writer.module.foreign.call(node, arguments)
    else:
        result = nodes.call(writer.module.external(node.name), *arguments)
        result = nodes.void(result) if node.is_void else result
        if kind == "ioasync":
            result = ast.Await(result)
    return _result(writer, node, result, operands)


def _result(writer: Writer, node: ir.Primitive, result: ast.expr, operands: list[Value]) -> Value:
    if is_harmless(node):
        return writer.combine(result, operands)
    return writer.effect(result, operands, node.site)


def _operation(writer: Writer, name: str, arguments: list[ast.expr]) -> ast.expr:
    runtime = writer.module.runtime
    match name, arguments:
        case _, [left, right] if name in _BINARY:
            return ast.BinOp(left, _BINARY[name](), right)
        case _, [left, right] if name in _COMPARISONS:
            return nodes.compare(left, _COMPARISONS[name](), right)
        case _, [operand] if name in _UNARY:
            return ast.UnaryOp(_UNARY[name](), operand)
        case _ if name in _BUILT_IN:
            return nodes.call(_BUILT_IN[name], *arguments)
        case "not", [operand]:
            return nodes.negate(operand)
        case "fdiv", [left, ast.Constant(divisor) as right] if divisor:
            return ast.BinOp(left, ast.Div(), right)
        case "fdiv", _:
            return nodes.call(runtime("support.divide"), *arguments)
        case "format_double", [number]:
            return nodes.call("format", number, ast.Constant("f"))
        case "format_int", [ast.Constant(number) as literal] if not is_named(literal):
            return ast.Constant(str(number))
        case "format_int", _:  # `str` refuses long integers
            return nodes.call(runtime("support.show"), *arguments)
        case "new_list", []:
            return ast.List([])
        case "append", [items, item]:
            return nodes.method(items, "append", item)
        case "array_get", [array, index]:
            return ast.Subscript(array, index)
    raise ValueError(f"no primitive {name} takes {len(arguments)} arguments")


def _truncating(writer: Writer, node: ir.Primitive, operands: list[Value]) -> Value:
    """ATS's `/` and `mod` truncate. Python's round down, so they serve if nothing is negative."""
    operands = writer.atoms(operands)
    dividend, divisor = (operand.node for operand in operands)
    is_quotient = node.name == "prim#idiv"
    result: ast.expr = ast.BinOp(dividend, ast.FloorDiv() if is_quotient else ast.Mod(), divisor)
    doubts = [
        nodes.compare(operand, ast.GtE(), ast.Constant(0))
        for operand in (dividend, divisor)
        if not isinstance(operand, ast.Constant)
    ]
    if doubts:
        general = writer.module.runtime("support.quotient" if is_quotient else "support.remainder")
        test = doubts[0] if len(doubts) == 1 else nodes.junction(ast.And(), *doubts)
        result = ast.IfExp(test, result, nodes.call(general, dividend, divisor))
    return _result(writer, node, result, operands)


def _assert(writer: Writer, node: ir.Primitive, operands: list[Value]) -> Value:
    if len(operands) > 1 and operands[1].purity is Purity.EFFECT:
        operands = writer.atoms(operands)
    test, message, *_ = [*operands, Value(ast.Constant("assertion failed"))]
    with writer.aside() as failing:
        _fail(writer, node, [message])
    writer.out.add(ast.If(nodes.negate(test.node), failing.statements, []), failing)
    return unit()


def _fail(writer: Writer, node: ir.Primitive, operands: list[Value]) -> Value:
    writer.throw(nodes.call("datsrt.Failure", operands[0].node), node.site)
    return unit()


def _exit(writer: Writer, node: ir.Primitive, operands: list[Value]) -> Value:
    writer.out.add(ast.Raise(nodes.call("SystemExit", operands[0].node)))
    return unit()


def _argv(writer: Writer, node: ir.Primitive, operands: list[Value]) -> Value:
    return Value(writer.module.runtime("sys.argv"))


def _ref_new(writer: Writer, node: ir.Primitive, operands: list[Value]) -> Value:
    return writer.combine(ast.List([operands[0].node]), operands)


def _ref_get(writer: Writer, node: ir.Primitive, operands: list[Value]) -> Value:
    return writer.combine(nodes.item(operands[0].node, 0), operands, Purity.READS)


def _ref_set(writer: Writer, node: ir.Primitive, operands: list[Value]) -> Value:
    reference, value = ordered_for_store(writer, operands)
    writer.assign(nodes.item(reference, 0), value)
    return unit()


def _array_set(writer: Writer, node: ir.Primitive, operands: list[Value]) -> Value:
    array, index, value = ordered_for_store(writer, operands)
    target = ast.Subscript(array, index)
    writer.mark(target, node.site)
    writer.assign(target, value)
    return unit()


def _table_get(writer: Writer, node: ir.Primitive, operands: list[Value]) -> Value:
    """The option is a copy of the entry's cell, since a traversal may change that."""
    table, key = operands
    cells = ast.Attribute(table.node, "cells")
    if node.name == "prim#table_pop":
        found = nodes.method(cells, "pop", key.node, ast.Constant(None))
    else:
        found = nodes.method(cells, "get", key.node)
    cell = writer.save(writer.effect(found, operands, node.site), "cell")
    copy = nodes.junction(ast.And(), cell.node, ast.List([nodes.item(cell.node, 0)]))
    return writer.combine(copy, [cell], Purity.READS)


def _table_put(writer: Writer, node: ir.Primitive, operands: list[Value]) -> Value:
    table, key, item = ordered_for_store(writer, operands)
    target = ast.Subscript(ast.Attribute(table, "cells"), key)
    writer.mark(target, node.site)
    writer.assign(target, ast.List([item]))
    return unit()


def ordered_for_store(writer: Writer, operands: list[Value]) -> list[ast.expr]:
    """The operands of an assignment, with the target saved first where the order matters.

    ATS evaluates the target first, and Python the value, which is the last operand.
    """
    *target, value = operands
    before = max(part.purity for part in target)
    if before + value.purity > Purity.EFFECT:
        target = [part if part.purity is Purity.STABLE else writer.save(part) for part in target]
    return [operand.node for operand in (*target, value)]


def _delay(writer: Writer, node: ir.Primitive, operands: list[Value]) -> Value:
    lazy = nodes.call(writer.module.runtime("support.Lazy"), operands[0].node)
    return writer.combine(lazy, operands)


def _fallible(writer: Writer, node: ir.Primitive, operands: list[Value]) -> Value:
    return writer.effect(operands[0].node, operands, node.site)


def _readable(writer: Writer, node: ir.Primitive, operands: list[Value]) -> Value:
    file, wanted = operands
    waiting = nodes.call(writer.module.runtime("standard_input.readable"), file.node, wanted.node)
    return writer.effect(ast.Await(waiting), operands, node.site)


_SPECIAL: dict[str, _Emitter] = {
    "idiv": _truncating,
    "imod": _truncating,
    "print": emit_print,
    "assert": _assert,
    "fail": _fail,
    "exit": _exit,
    "argv": _argv,
    "ref_new": _ref_new,
    "ref_get": _ref_get,
    "ref_set": _ref_set,
    "array_set": _array_set,
    "item": emit_subscript,
    "set_item": emit_subscript,
    "table_get": _table_get,
    "table_pop": _table_get,
    "table_put": _table_put,
    "delay": _delay,
    "fallible": _fallible,
    "force": emit_force,
    "readable": _readable,
    "send": channels.send,
    "send_plainly": channels.send_plainly,
    "try_send_both": channels.try_send_both,
    "choose": channels.send,
    "close": channels.send,
    "recv": channels.receive,
    "offer": channels.receive,
    "wait": channels.wait,
    "link": channels.link,
    "create": channels.start,
    "create2": channels.start,
    "spawn": channels.start,
    "service": channels.start,
    "pool": pool,
    "request": channels.request,
    "publish": channels.publish,
    "lookup": channels.lookup,
    "create_client": channels.start,
    "role_create": roles.create,
    "role_send": roles.send,
    "role_recv": roles.receive,
    "role_take": roles.receive,
    "role_offer": roles.offer,
    "role_ready": roles.ready,
    "role_close": roles.close,
    "race_add": channels.start,
    "race_make": channels.race,
    "race_free": channels.race,
    "race_size": channels.race,
    "race_next": channels.race,
    "ready_before": channels.race,
    "cancel": channels.race,
}
