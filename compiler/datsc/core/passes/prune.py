"""Drops the library's definitions, and the derived label functions, that are not used."""

from __future__ import annotations

from datsc.core import ir
from datsc.core.analysis.graphs import reachable
from datsc.core.traverse import pattern_locals, used_locals


def prune_library(program: ir.Program) -> ir.Program:
    library: dict[ir.Local, ir.Expression] = {}
    roots = used_locals(program.main) if program.main else []
    for statement in program.statements:
        for names, value, in_library in _definitions(statement):
            if in_library and names:
                library.update(dict.fromkeys(names, value))
            else:
                roots += names + used_locals(value)
    used = reachable(roots, lambda local: used_locals(library[local]) if local in library else ())

    kept: list[ir.Statement] = []
    for statement in program.statements:
        if isinstance(statement, ir.Define):
            if functions := [pair for pair in statement.functions if pair[0] in used]:
                kept.append(ir.Define(functions))
        elif not (names := pattern_locals(statement.pattern)) or not used.isdisjoint(names):
            kept.append(statement)
    return ir.Program(kept, program.main, program.path)


def _definitions(statement: ir.Statement) -> list[tuple[list[ir.Local], ir.Expression, bool]]:
    if isinstance(statement, ir.Define):
        return [([local], f, _is_supplied(f)) for local, f in statement.functions]
    in_library = statement.site.span.source.in_library
    return [(pattern_locals(statement.pattern), statement.value, in_library)]


def _is_supplied(function: ir.Lambda) -> bool:
    """Whether a function is the library's, or a label function whose body the checker derived."""
    match function.body:
        case ir.Primitive("prim#choose" | "prim#offer", _, site) if site.span == function.span:
            return True
    return function.span.source.in_library
