"""The types of literals."""

from __future__ import annotations

from datsc.check.state.context import Context
from datsc.check.terms.operators import FALSE, TRUE
from datsc.check.terms.terms import Int, Term
from datsc.check.types.coverage import char_code
from datsc.resolve import tree


def literal_type(cx: Context, node: tree.Constant) -> Term:
    """A constant with no arguments (ty-cst)."""
    value, name = node.value, node.type
    if isinstance(value, bool):
        return cx.basic("bool1", TRUE if value else FALSE)
    if isinstance(value, str):
        if name == "char":
            return cx.basic("char1", Int(char_code(value)))
        return cx.basic("string1", Int(len(value.encode("utf-8", "surrogateescape"))))
    kind = cx.basic(f"{name}_kind")
    if isinstance(value, float):
        return cx.basic("g0float", kind)
    return cx.basic("g1uint" if name.startswith("u") else "g1int", kind, Int(value))
