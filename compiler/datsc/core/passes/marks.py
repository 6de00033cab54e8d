"""Removes the marks of ownership once they have served. `ir` describes them."""

from __future__ import annotations

from dataclasses import replace

from datsc.core import ir
from datsc.core.analysis.owning import gives_owned
from datsc.core.analysis.primitives import needs_scheduler
from datsc.core.build import NOTHING
from datsc.core.passes.tidy import tidy
from datsc.core.traverse import as_block, bound_by, rebuild, rebuild_program, root_of, walk


def has_ends(program: ir.Program) -> bool:
    """Whether any value can be an end or a resource."""
    return program.main is None or any(
        needs_scheduler(node) or node.name.startswith("py#")
        for node in walk(as_block(program))
        if isinstance(node, ir.Primitive)
    )


def forget_linear_memory(program: ir.Program) -> ir.Program:
    """Stops tracking linear values with no end and no resource inside: Python's collector has them.

    The later passes are then free to treat them as any other value.
    """
    nodes = list(walk(as_block(program)))
    tracks = has_ends(program)
    for local in (local for node in nodes for local in bound_by(node)):
        if not (local.holds and tracks):
            local.role, local.holds, local.type = "plain", False, None

    def rewrite(node: ir.Expression) -> ir.Expression:
        node = rebuild(node, rewrite)
        if isinstance(node, ir.Call | ir.Primitive | ir.Lambda) and not tracks:
            node.type = None
        match node:
            case ir.Lambda():
                node.owns = [local for local in node.owns if local.holds]
            case ir.Try():
                node.forfeits = [local for local in node.forfeits if local.holds]
            case ir.Primitive("prim#cast", [value]):
                return node if gives_owned(node) or gives_owned(value) else value
            case ir.Primitive("prim#release" | "prim#retype", places):
                held = [place for place in places if (root := root_of(place)) and root.holds]
                return replace(node, arguments=held) if held else NOTHING
        return node

    return rebuild_program(program, rewrite)


def erase_marks(program: ir.Program) -> ir.Program:
    """For the emitter, after the last `verify`. Each site already says what it holds."""

    def rewrite(node: ir.Expression) -> ir.Expression:
        node = rebuild(node, rewrite)
        match node:
            case ir.Primitive("prim#cast", [value]):
                return value
            case ir.Primitive("prim#release" | "prim#retype", operands, site):
                computed = [operand for operand in operands if not root_of(operand)]
                return ir.Primitive("prim#ignore", computed, site)
            case ir.Get(local, True):
                return ir.Get(local)
        return node

    return tidy(rebuild_program(program, rewrite))
