"""Which top-level declarations a pool's worker runs before it serves."""

from __future__ import annotations

from collections.abc import Iterator

from datsc.core import ir
from datsc.core.analysis.graphs import reachable
from datsc.core.analysis.primitives import is_stable
from datsc.core.traverse import as_block, children, statement_locals, used_locals, walk


def is_pool(node: ir.Expression) -> bool:
    return isinstance(node, ir.Primitive) and node.name == "prim#pool"


def server_of(pool: ir.Primitive) -> ir.Local:
    server = pool.arguments[-1]
    assert isinstance(server, ir.Get)
    return server.local


def needed_by(program: ir.Program, server: ir.Local, computed: list[ir.Bind]) -> list[ir.Bind]:
    """Those of `computed` that define a value which the server reaches, or that use one.

    One that uses a value may fill it, or assert what the server's types then take for granted.
    But a use of a pool below all of the server's code is the program's own work, and is left out.
    """
    values: dict[ir.Local | ir.Bind, ir.Expression] = {each: each.value for each in computed}
    binds = {local: each for each in computed for local in statement_locals(each)}
    positions: dict[ir.Local | ir.Bind, int] = {}
    for position, statement in enumerate(program.statements):
        if isinstance(statement, ir.Define):
            values.update(statement.functions)
            positions.update(dict.fromkeys(statement_locals(statement), position))
        else:
            positions[statement] = position

    def known(names: Iterator[ir.Local] | list[ir.Local]) -> list[ir.Local | ir.Bind]:
        return [binds.get(name, name) for name in names if name in binds or name in values]

    needs = {item: known(used_locals(value)) for item, value in values.items()}
    runs = {item: known(_used_here(value)) for item, value in values.items()}
    pools = {item for item, value in values.items() if any(map(is_pool, walk(value)))}
    needed = reachable(known([server]), needs.__getitem__)
    last = max(positions[item] for item in needed)
    users = {each: reachable(runs[each], runs.__getitem__) | {each} for each in computed}
    users = {
        each: reached
        for each, reached in users.items()
        if positions[each] < last or pools.isdisjoint(reached)
    }
    while True:
        shared = {each for each in computed if each in needed}
        more = [each for each, reached in users.items() if not shared.isdisjoint(reached)]
        if shared.issuperset(more):
            return [each for each in computed if each in shared]
        needed |= reachable(more, needs.__getitem__)


def state_of_workers(program: ir.Program) -> ir.Bind | None:
    """A top-level value that a server needs, and that may be mutable or differ between workers."""
    binds = [each for each in program.statements if isinstance(each, ir.Bind)]
    computed = [each for each in binds if not is_stable(each.value)]
    for node in walk(as_block(program)):
        if isinstance(node, ir.Primitive) and is_pool(node):
            for each in needed_by(program, server_of(node), binds):
                is_own = not each.site.span.source.in_library
                if each in computed and is_own and statement_locals(each):
                    return each
    return None


def _used_here(code: ir.Expression) -> Iterator[ir.Local]:
    """Without the servers of pools, which run in other processes."""
    pending = [code]
    while pending:
        node = pending.pop()
        if isinstance(node, ir.Get | ir.Set | ir.Address):
            yield node.local
        pending += children(node)[: -1 if is_pool(node) else None]
