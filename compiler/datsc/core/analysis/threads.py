"""Finds the threads that can start sooner, or end sooner, than by a turn of their own."""

from __future__ import annotations

from collections import Counter

from datsc.core import ir
from datsc.core.analysis.graphs import reachable
from datsc.core.analysis.primitives import Effect, effect_of
from datsc.core.traverse import (
    all_definitions,
    as_block,
    callee,
    tails,
    top_level_locals,
    used_locals,
    walk,
)

# With these an end may go outside, or deadlock. A report then needs a thread that waits at a line.
_OPENINGS = (
    *("py#", "pyasync#", "io#wire", "ioasync#wire"),
    *("prim#publish", "prim#lookup", "prim#pool", "prim#create2"),
)
# No receive, since that may run the peer.
_BRIEF_STEPS = {
    f"prim#{name}"
    for name in ("send", "send_plainly", "try_send_both", "choose", "link", "wait", "close")
}
_BRIEF_NODES = (ir.Constant, ir.Tuple, ir.Field, ir.Construct, ir.HasConstructor, ir.If, ir.Block)


def servers_of(program: ir.Program) -> list[ir.Lambda]:
    """The `lam`s that run as servers. A library has none, nor has a program with an opening."""
    primitives = [node for node in walk(as_block(program)) if isinstance(node, ir.Primitive)]
    if not program.main or any(each.name.startswith(_OPENINGS) for each in primitives):
        return []
    servers = [p.arguments[-1] for p in primitives if p.name in ("prim#create", "prim#service")]
    return [server for server in servers if isinstance(server, ir.Lambda)]


def brief(program: ir.Program, servers: list[ir.Lambda]) -> set[ir.Lambda]:
    """Those that only send, link or close, with no call and no loop.

    Only a peer can tell when such a thread runs. So it may run in the middle of its creator's code.
    """
    late = top_level_locals(program)  # which may have no value yet

    def is_brief(node: ir.Expression) -> bool:
        if isinstance(node, ir.Get):
            return node.local.storage == "value" and node.local not in late
        if isinstance(node, ir.Primitive):
            return node.name in _BRIEF_STEPS or effect_of(node) in (Effect.PURE, Effect.MARKS)
        return isinstance(node, _BRIEF_NODES)

    return {server for server in servers if all(map(is_brief, walk(server.body)))}


def last_waits(program: ir.Program, servers: list[ir.Lambda]) -> set[ir.Expression]:
    """The waits for a close that end a server, or a function that only ever ends one."""
    named = all_definitions(program)
    ends = {function: _last_acts(function.body) for function in (*servers, *named.values())}
    calls = {
        function: [named[local] for local in map(callee, acts) if local in named]
        for function, acts in ends.items()
    }
    uses = Counter(named[local] for local in used_locals(as_block(program)) if local in named)
    uses.subtract(called for each in calls.values() for called in each)
    returning = [function for function, count in uses.items() if count]
    last = reachable(servers, calls.__getitem__)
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
