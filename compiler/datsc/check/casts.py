"""A cast between scalars converts, as it does in C: a char is no integer in Python."""

from __future__ import annotations

from datsc.check.shapes import plain
from datsc.check.terms import Term
from datsc.core import ir
from datsc.diagnostics.source import Span

_INTEGERS = ("g0int", "g0uint")
_SCALARS = (*_INTEGERS, "g0float", "char0", "bool0")
_FROM_INTEGER = {"g0float": "prim#to_float", "char0": "rt#chars.from_code"}


def converted(code: ir.Expression, source: Term, target: Term, span: Span) -> ir.Expression:
    before, after = (scalar.const.role if (scalar := plain(t)) else "" for t in (source, target))
    if before == after or before not in _SCALARS or after not in _SCALARS:
        return code
    site = ir.Site(span)
    if before not in _INTEGERS:
        code = ir.Primitive("rt#numbers.integer", [code], site)
    if after == "bool0":
        return ir.Primitive("prim#ne", [code, ir.Constant(0)], site)
    return ir.Primitive(_FROM_INTEGER[after], [code], site) if after in _FROM_INTEGER else code
