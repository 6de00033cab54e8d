"""Text from parts: the primitive "prim#print" and the joining of strings, both with f-strings."""

from __future__ import annotations

import ast
from itertools import pairwise

from datsc.core import ir
from datsc.emit import nodes
from datsc.emit.data import is_named
from datsc.emit.writer import Value, Writer, unit

JOIN, SHOW_INT = "rt#strings.join", "rt#numbers.show_int"
_PLAIN = (ast.Name, ast.Attribute, ast.Subscript, ast.Call, ast.BinOp, ast.UnaryOp, ast.Constant)


def emit_print(writer: Writer, node: ir.Primitive, operands: list[Value]) -> Value:
    parts = _joined([operand.node for operand in operands])
    keywords: dict[str, ast.expr] = {}
    if parts and (last := _text(parts[-1])) and last.endswith("\n"):
        parts[-1:] = [ast.Constant(last[:-1])] if last[:-1] else []
    else:
        keywords["end"] = ast.Constant("")
    if len(parts) > 1 and all(_fits_f_string(writer, part, node.site) for part in parts):
        parts = [_f_string(parts)]
    elif len(parts) > 1:
        keywords = {"sep": ast.Constant(""), **keywords}
    writer.discard(writer.effect(nodes.call("print", *parts, **keywords), operands, node.site))
    return unit()


def emit_join(writer: Writer, node: ir.Primitive, operands: list[Value]) -> Value:
    if not all(_text(v.node) or _fits_f_string(writer, v.node, node.site) for v in operands):
        operands = writer.atoms(operands, "text")
    parts = _joined([operand.node for operand in operands])
    if not all(_fits_f_string(writer, part, node.site) for part in parts):
        text = nodes.call(writer.module.external(JOIN), *parts)
    elif any(not _is_whole(left) and not _is_whole(right) for left, right in pairwise(parts)):
        # Stray bytes that meet may form a character, which only the library's function sees to.
        text = nodes.call(writer.module.external(JOIN), _f_string(parts))
    else:
        text = _f_string(parts)
    return writer.effect(text, operands, node.site)


def _f_string(parts: list[ast.expr]) -> ast.expr:
    if all(_text(part) is not None for part in parts):
        return parts[0] if parts else ast.Constant("")
    return ast.JoinedStr([p if _text(p) is not None else ast.FormattedValue(p, -1) for p in parts])


def _text(part: ast.expr) -> str | None:
    return str(part.value) if isinstance(part, ast.Constant) and not is_named(part) else None


def _is_whole(part: ast.expr) -> bool:
    """Whether a part of an f-string is sure to be some characters, and no stray bytes."""
    match part:
        case ast.Call(ast.Attribute(ast.Name("support"), "show")):
            return True
        case ast.Constant(value):
            return str(value).isascii() and value != "" if is_named(part) else True
    return False


def _joined(parts: list[ast.expr]) -> list[ast.expr]:
    """With each inner f-string spread out, and neighbouring constants as one."""
    joined: list[ast.expr] = []
    for whole in parts:
        for piece in whole.values if isinstance(whole, ast.JoinedStr) else [whole]:
            part = piece.value if isinstance(piece, ast.FormattedValue) else piece
            text = _text(part)
            if text is None:
                joined.append(part)
            elif joined and (before := _text(joined[-1])) is not None:
                joined[-1] = ast.Constant(before + text)
            elif text:
                joined.append(ast.Constant(text))
    return joined


def _fits_f_string(writer: Writer, part: ast.expr, site: ir.Site) -> bool:
    """Before Python 3.12, quotes and backslashes are trouble in one, and it has only one line."""
    if (text := _text(part)) is not None:
        return text.replace("\n", "").isprintable() and not set(text) & set('\\"')
    if isinstance(part, ast.JoinedStr):
        return True
    for inner in ast.walk(part):
        mark = writer.module.marks.get(inner)
        is_elsewhere = mark and (mark.span.source, mark.span.line) != (
            site.span.source,
            site.span.line,
        )
        is_string = isinstance(inner, ast.Constant) and isinstance(inner.value, str)
        if isinstance(inner, ast.expr) and (
            is_elsewhere or not isinstance(inner, _PLAIN) or (is_string and not is_named(inner))
        ):
            return False
    return True
