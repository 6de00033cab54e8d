"""Guesses which functions run often, and so where speed is worth longer code."""

from __future__ import annotations

from collections.abc import Mapping

from datsc.core import ir
from datsc.core.analysis.graphs import components, reachable
from datsc.core.traverse import all_definitions, as_block, restarts, used_locals, walk


def recursive(functions: Mapping[ir.Local, ir.Lambda]) -> dict[ir.Local, list[ir.Local]]:
    """Maps each function of the group that can reach itself to the functions of its cycle."""
    graph = {local: used_locals(function) for local, function in functions.items()}
    return {
        local: cycle
        for cycle in components(graph)
        for local in cycle
        if len(cycle) > 1 or local in graph[local]
    }


def run_often(program: ir.Program, *, served: bool = False) -> set[ir.Lambda]:
    """The functions that a loop or a recursion reaches, and those that are given to a function.

    With `served`, also those that a service runs for each request.
    """
    named = all_definitions(program)

    def mentioned(code: ir.Expression) -> list[ir.Lambda]:
        found = []
        for node in walk(code, into_functions=False):
            if isinstance(node, ir.Lambda):
                found.append(node)
            elif isinstance(node, ir.Get) and node.local in named:
                found.append(named[node.local])
        return found

    graph = {f: mentioned(f.body) for f in walk(as_block(program)) if isinstance(f, ir.Lambda)}
    roots = [f for cycle in components(graph) for f in cycle if len(cycle) > 1 or f in graph[f]]
    for node in walk(as_block(program)):
        match node:
            case ir.Loop():
                roots += mentioned(node)
            case ir.Iterate():
                roots += mentioned(node.body)
            case ir.Lambda() if restarts(node.body):
                roots += graph[node]
            case ir.Primitive("prim#service") if served:
                roots += mentioned(node)
            case ir.Call():
                values = [item for item in node.arguments if isinstance(item, ir.Get | ir.Lambda)]
                roots += mentioned(ir.Tuple(values))
    return reachable(roots, graph.__getitem__)
