"""Binds a call's arguments in an inlined body, with as few new variables as their order allows."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import assert_never

from datsc.core import ir
from datsc.core.analysis.owning import can_stand_for, waits
from datsc.core.analysis.primitives import is_harmless, is_stable
from datsc.core.traverse import callee, children, substitute, used_locals, walk


def bind_arguments(
    given: Mapping[ir.Local, ir.Expression], body: ir.Expression, site: ir.Site
) -> ir.Expression:
    """Code that behaves like evaluating the arguments in order, and then the body."""
    uses = Counter(used_locals(body))
    moved = {node.local for node in walk(body) if isinstance(node, ir.Get) and node.moves}
    repeated = _repeated(body)
    only_called = Counter([callee(node) for node in walk(body)])
    values: dict[ir.Local, ir.Expression] = {}
    statements: list[ir.Statement] = []
    early, _ = first_reads(body)
    for parameter, value in sorted(given.items(), key=lambda pair: waits(pair[1]))[::-1]:
        once = uses[parameter] == 1
        if isinstance(value, ir.Address):
            values[parameter] = ir.Get(value.local)
        elif parameter.storage != "value" or not (
            can_stand_for(value, parameter)
            or (once and parameter in moved and not isinstance(value, ir.Lambda))
        ):
            statements.append(ir.Bind(ir.Anything(parameter), value, site))
        elif _costs_nothing(value) or (once and parameter not in repeated and is_stable(value)):
            values[parameter] = value
        elif isinstance(value, ir.Lambda) and once:
            if parameter in repeated and not only_called[parameter]:
                statements.append(ir.Bind(ir.Anything(parameter), value, site))
            else:
                values[parameter] = value
        elif once and parameter in early and not statements:
            values[parameter] = value
            del early[early.index(parameter) :]  # earlier arguments must stay earlier
        else:
            statements.append(
                ir.Bind(ir.Anything(parameter if uses[parameter] else None), value, site)
            )
    body = substitute(body, values)
    return ir.Block(statements[::-1], body) if statements else body


def _costs_nothing(value: ir.Expression) -> bool:
    return isinstance(value, ir.Constant | ir.Get) and is_stable(value)


def _repeated(body: ir.Expression) -> set[ir.Local]:
    """The variables that are read where code may run more than once."""
    found: set[ir.Local] = set()
    for node in walk(body, into_functions=False):
        if isinstance(node, ir.Lambda | ir.Loop):
            found.update(used_locals(node))
        elif isinstance(node, ir.Iterate):
            found.update(used_locals(node.body))
    return found


def first_reads(node: ir.Expression) -> tuple[list[ir.Local], bool]:
    """The variables that are surely read before the first effect, in order.

    The flag is true if the whole expression has no effect.
    """
    parts: Sequence[ir.Expression] = ()
    match node:
        case ir.Get(local) if local.storage == "value":
            return [local], True
        case ir.Constant() | ir.Lambda():
            return [], True
        case ir.If():
            parts = [node.test]
        case ir.Iterate():
            parts = node.arguments
        case ir.Loop() | ir.Try():
            pass
        case (
            ir.Get()
            | ir.Set()
            | ir.Address()
            | ir.Tuple()
            | ir.Field()
            | ir.Construct()
            | ir.GetSlot()
            | ir.SetSlot()
            | ir.Call()
            | ir.Primitive()
            | ir.Match()
            | ir.Block()
            | ir.Raise()
            | ir.Jump()
            | ir.HasConstructor()
            | ir.Recur()
        ):
            parts = children(node)
        case _:
            assert_never(node)
    reads: list[ir.Local] = []
    for part in parts:
        more, quiet = first_reads(part)
        reads += more
        if not quiet:
            return reads, False
    if isinstance(node, ir.Primitive):
        return reads, is_harmless(node)
    return reads, isinstance(node, ir.Tuple | ir.Construct | ir.Field | ir.HasConstructor)
