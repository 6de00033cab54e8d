"""Short ways to write common pieces of IR."""

from __future__ import annotations

from collections.abc import Sequence

from datsc.core import ir
from datsc.diagnostics.source import Span

NOTHING = ir.Constant(None)


def bound(local: ir.Local, value: ir.Expression, span: Span) -> ir.Bind:
    return ir.Bind(ir.Anything(local), value, ir.Site(span))


def effect(value: ir.Expression, span: Span) -> ir.Bind:
    return ir.Bind(ir.Anything(), value, ir.Site(span))


def block(statements: Sequence[ir.Statement], result: ir.Expression) -> ir.Expression:
    return ir.Block(statements, result) if statements else result
