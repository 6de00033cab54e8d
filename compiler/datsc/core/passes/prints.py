"""Merges neighbouring print primitives into one "prim#print", which takes strings."""

from __future__ import annotations

from datsc.core import ir
from datsc.core.analysis.primitives import has_no_effect
from datsc.core.traverse import rebuild, rebuild_program


def merge_prints(program: ir.Program) -> ir.Program:
    return rebuild_program(program, _merge)


def _merge(node: ir.Expression) -> ir.Expression:
    node = rebuild(node, _merge)
    if isinstance(node, ir.Primitive) and (text := _text(node)):
        return ir.Primitive("prim#print", [text], node.site)
    if not isinstance(node, ir.Block):
        return node
    statements, result = list(node.statements), node.result
    if isinstance(result, ir.Primitive) and result.name == "prim#print":
        statements.append(ir.Bind(ir.Anything(), result, result.site))
        result = ir.Constant(None)
    merged: list[ir.Statement] = []
    previous = None
    for statement in statements:
        current = _printed(statement)
        # A part with an effect cannot join: its effect would come before the earlier parts' output.
        if previous and current and all(map(has_no_effect, current.arguments)):
            previous.arguments = [*previous.arguments, *current.arguments]
        else:
            merged.append(statement)
            previous = current
        if previous and _ends_line(previous):
            previous = None
    return ir.Block(merged, result)


def _text(primitive: ir.Primitive) -> ir.Expression | None:
    match primitive.name, primitive.arguments:
        case "prim#print_int", [value]:
            return ir.Primitive("prim#format_int", [value], primitive.site)
        case "prim#print_char" | "prim#print_string", [value]:
            return value
        case "prim#print_bool", [value]:
            return ir.If(value, ir.Constant("true"), ir.Constant("false"))
        case "prim#print_double", [value]:
            return ir.Primitive("prim#format_double", [value], primitive.site)
        case "prim#print_newline", _:
            return ir.Constant("\n")
    return None


def _printed(statement: ir.Statement) -> ir.Primitive | None:
    match statement:
        case ir.Bind(ir.Anything(None), ir.Primitive("prim#print") as primitive):
            return primitive
    return None


def _ends_line(primitive: ir.Primitive) -> bool:
    last = primitive.arguments[-1]
    return isinstance(last, ir.Constant) and last.value == "\n"
