"""Finds the waits for a close after which a thread has nothing left to do."""

from __future__ import annotations

from collections import Counter

from datsc.core import ir
from datsc.core.analysis.graphs import reachable
from datsc.core.traverse import all_definitions, as_block, callee, tails, used_locals, walk

# With these, the report of a failure outside, or of a deadlock, may need the line of such a wait.
_NEED_LINES = (
    *("py#", "pyasync#", "io#wire", "ioasync#wire"),
    *("prim#publish", "prim#lookup", "prim#pool", "prim#create2"),
)


def last_waits(program: ir.Program) -> set[ir.Expression]:
    """Those that end a server, or a function that only ever ends one. A library has none."""
    primitives = [node for node in walk(as_block(program)) if isinstance(node, ir.Primitive)]
    servers = [p.arguments[-1] for p in primitives if p.name in ("prim#create", "prim#service")]
    roots = [server for server in servers if isinstance(server, ir.Lambda)]
    if not (roots and program.main) or any(p.name.startswith(_NEED_LINES) for p in primitives):
        return set()
    named = all_definitions(program)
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
