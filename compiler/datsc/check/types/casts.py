"""A cast between scalars converts, as it does in C: a char is no integer in Python."""

from __future__ import annotations

from datsc.check.terms.rewriting import role_of, under_binders
from datsc.check.terms.terms import App, Term
from datsc.check.types.approximate import plain
from datsc.core import ir
from datsc.diagnostics.source import Span

_INTEGERS = ("g0int", "g0uint")
_SCALARS = (*_INTEGERS, "g0float", "char0", "bool0")
_FROM_INTEGER = {"g0float": "prim#to_float", "char0": "rt#chars.from_code"}
_NARROW_BITS = {"uint": 32, "usint": 16, "uint16": 16, "uint8": 8, "uchar": 8, "byte": 8}


def converted(code: ir.Expression, source: Term, target: Term, span: Span) -> ir.Expression:
    before, after = (scalar.const.role if (scalar := plain(t)) else "" for t in (source, target))
    if before not in _SCALARS or after not in _SCALARS:
        return code
    site = ir.Site(span)
    if before != after:
        if before not in _INTEGERS:
            code = ir.Primitive("rt#numbers.integer", [code], site)
        if after == "bool0":
            return ir.Primitive("prim#ne", [code, ir.Constant(0)], site)
        if after in _FROM_INTEGER:
            code = ir.Primitive(_FROM_INTEGER[after], [code], site)
    kind = _kind(target)
    if kind == _kind(source):
        return code
    if kind in _NARROW_BITS:
        return ir.Primitive("prim#band", [code, ir.Constant(2 ** _NARROW_BITS[kind] - 1)], site)
    return ir.Primitive("rt#numbers.single", [code], site) if kind == "float" else code


def _kind(type: Term) -> str:
    """The kind of a number, or "" if it has an index: such a cast claims that the value fits."""
    head = under_binders(type)
    if isinstance(head, App) and head.const.role in ("g0uint", "g0float"):
        return role_of(head.arguments[0]).removesuffix("_kind")
    return ""
