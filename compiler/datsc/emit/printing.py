"""The primitive "prim#print", as a call to Python's `print`."""

from __future__ import annotations

import ast

from datsc.core import ir
from datsc.emit import nodes
from datsc.emit.writer import Value, Writer, unit


def emit_print(writer: Writer, node: ir.Primitive, operands: list[Value]) -> Value:
    parts = _join_constants([operand.node for operand in operands])
    keywords: dict[str, ast.expr] = {}
    if (last := _text(parts[-1])) and last.endswith("\n"):
        parts[-1:] = [ast.Constant(last[:-1])] if last[:-1] else []
    else:
        keywords["end"] = ast.Constant("")
    if len(parts) > 1 and all(map(_fits_f_string, parts)):
        fields = [p if isinstance(p, ast.Constant) else ast.FormattedValue(p, -1) for p in parts]
        parts = [ast.JoinedStr(list(fields))]
    elif len(parts) > 1:
        keywords = {"sep": ast.Constant(""), **keywords}
    writer.discard(writer.effect(nodes.call("print", *parts, **keywords), operands, node.site))
    return unit()


def _text(part: ast.expr) -> str | None:
    return str(part.value) if isinstance(part, ast.Constant) else None


def _join_constants(parts: list[ast.expr]) -> list[ast.expr]:
    joined: list[ast.expr] = []
    for part in parts:
        text = _text(part)
        if text is None:
            joined.append(part)
        elif joined and (before := _text(joined[-1])) is not None:
            joined[-1] = ast.Constant(before + text)
        else:
            joined.append(ast.Constant(text))
    return joined


def _fits_f_string(part: ast.expr) -> bool:
    """Before Python 3.12, quotes and backslashes are trouble in one."""
    text = _text(part)
    if text is not None:
        return text.isprintable() and not set(text) & set("\\'\"")
    match part:
        case ast.Name() | ast.Subscript(ast.Name(), ast.Constant()):
            return True
        case ast.Call(ast.Attribute(ast.Name(), "show"), [number]):
            return _fits_f_string(number)
    return False
