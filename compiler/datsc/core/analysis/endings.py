"""Finds the waits for a close after which a thread has nothing left to do."""

from __future__ import annotations

from collections import Counter

from datsc.core import ir
from datsc.core.analysis.graphs import reachable
from datsc.core.traverse import all_definitions, as_block, callee, tails, used_locals, walk


def last_waits(program: ir.Program) -> set[ir.Expression]:
    """Those that end a server, or a function that only ever ends one."""
    named = all_definitions(program)
    servers = [
        node.arguments[-1]
        for node in walk(as_block(program))
        if isinstance(node, ir.Primitive) and node.name in ("prim#create", "prim#service")
    ]
    roots = [server for server in servers if isinstance(server, ir.Lambda)]
    if not roots:
        return set()
    ends = {function: _last_acts(function.body) for function in (*roots, *named.values())}
    calls = {
        function: [named[local] for local in map(callee, acts) if local in named]
        for function, acts in ends.items()
    }
    uses = Counter(named[local] for local in used_locals(as_block(program)) if local in named)
    uses.subtract(called for each in calls.values() for called in each)
    returning = [function for function, count in uses.items() if count]
    last = reachable(roots, calls.__getitem__)
    returning += [function for function in calls if function not in last]
    last -= reachable(returning, calls.__getitem__)
    return {act for function in last for act in ends[function] if _is_wait(act)}


def _last_acts(code: ir.Expression) -> list[ir.Expression]:
    acts: list[ir.Expression] = []
    for tail in tails(code):
        acts += _last_acts(tail.result or tail.body) if isinstance(tail, ir.Iterate) else [tail]
    return acts


def _is_wait(node: ir.Expression) -> bool:
    return isinstance(node, ir.Primitive) and node.name == "prim#wait"
