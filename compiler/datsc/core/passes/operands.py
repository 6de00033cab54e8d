"""Prepares for `ownership`, which follows only variables, and only up to sites.

An end that is computed as one operand gets a name, if a later operand can fail. A step that can
fail without a site gets one.
"""

from __future__ import annotations

from datsc.core import ir
from datsc.core.analysis.graphs import reachable
from datsc.core.analysis.heat import run_often
from datsc.core.analysis.owning import gives_owned, named
from datsc.core.analysis.primitives import has_no_effect, is_stable
from datsc.core.build import block
from datsc.core.traverse import (
    children,
    definitions,
    is_taken_late,
    pattern_locals,
    rebuild,
    rebuild_program,
    restarts,
    site_of,
    used_locals,
)

_WITH_OPERANDS = (ir.Call, ir.Primitive, ir.Tuple, ir.Construct, ir.SetSlot, ir.Recur, ir.Iterate)


def name_owned_operands(program: ir.Program) -> ir.Program:
    late, often = _read_early(program), run_often(program)

    def rewrite(node: ir.Expression, site: ir.Site | None, repeats: bool) -> ir.Expression:
        if isinstance(node, ir.Lambda):
            site, repeats = ir.Site(node.span), node in often or bool(restarts(node.body))
        elif isinstance(node, ir.Loop | ir.Iterate):
            repeats = True
        site = site_of(node) or site
        node = rebuild(node, lambda child: rewrite(child, site, repeats))
        if site is None:
            return node
        if isinstance(node, ir.Get) and node.local in late:
            return ir.Primitive("prim#fallible", [node], site)
        if not isinstance(node, _WITH_OPERANDS):
            return node
        statements, node = _with_names(node, site)
        # Memory runs out in the loop that builds ever more data.
        if repeats and isinstance(node, ir.Construct) and node.items and not gives_owned(node):
            node = ir.Primitive("prim#fallible", [node], site)
        return block(statements, node)

    return rebuild_program(program, lambda node: rewrite(node, None, False))


def _with_names(node: ir.Expression, site: ir.Site) -> tuple[list[ir.Statement], ir.Expression]:
    operands = node.arguments if isinstance(node, ir.Iterate) else children(node)
    exposed = [
        position
        for position, operand in enumerate(operands[:-1])
        if not is_taken_late(operand)
        and gives_owned(operand)
        and not all(map(_cannot_fail, operands[position + 1 :]))
    ]
    statements: list[ir.Statement] = []
    names: dict[ir.Expression, ir.Expression] = {}
    for operand in operands[: exposed[-1] + 1] if exposed else ():
        is_settled = isinstance(operand, ir.Lambda | ir.Address) or is_stable(operand)
        if not is_settled or (gives_owned(operand) and not is_taken_late(operand)):
            statement, names[operand] = named("value", operand, site)
            statements.append(statement)
    return statements, rebuild(node, lambda child: names.get(child, child)) if names else node


def _cannot_fail(node: ir.Expression) -> bool:
    return isinstance(node, ir.Lambda | ir.Address) or has_no_effect(node)


def _read_early(program: ir.Program) -> set[ir.Local]:
    """The top-level values that a function may read before they are computed."""
    functions = definitions(program.statements)
    reached: set[ir.Local] = set()
    early: set[ir.Local] = set()

    def mentioned(local: ir.Local) -> list[ir.Local]:
        return used_locals(functions.pop(local)) if local in functions else []

    for statement in program.statements:
        if isinstance(statement, ir.Bind):
            reached |= reachable(used_locals(statement.value), mentioned)
            early |= reached.intersection(pattern_locals(statement.pattern))
    return early
