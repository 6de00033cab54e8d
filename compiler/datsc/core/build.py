"""Short ways to write common pieces of IR."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from datsc.core import ir
from datsc.core.types import Signature
from datsc.diagnostics.source import Span

NOTHING = ir.Constant(None)
VACANT = ir.Vacant(None)


def bound(local: ir.Local, value: ir.Expression, span: Span) -> ir.Bind:
    return ir.Bind(ir.Anything(local), value, ir.Site(span))


def effect(value: ir.Expression, span: Span) -> ir.Bind:
    return ir.Bind(ir.Anything(), value, ir.Site(span))


def block(statements: Sequence[ir.Statement], result: ir.Expression) -> ir.Expression:
    return ir.Block(statements, result) if statements else result


def moved(place: ir.Expression) -> ir.Expression:
    """The same read, which now takes the value."""
    if isinstance(place, ir.Get):
        return ir.Get(place.local, moves=True)
    if isinstance(place, (ir.Field, ir.GetSlot)):
        return replace(place, moves=True)
    return place


def retype(place: ir.Expression, type: Signature | None, span: Span) -> ir.Bind:
    return effect(ir.Primitive("prim#retype", [place], ir.Site(span), type), span)
