"""A program that is built as a library, and which of its functions need a runtime."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from datsc.core import ir
from datsc.core.analysis.flow import callees
from datsc.core.analysis.graphs import reachable
from datsc.core.analysis.primitives import needs_scheduler
from datsc.core.traverse import as_block, walk


class Export(NamedTuple):
    name: str
    parameters: Sequence[str]
    entry: ir.Local  # takes a tuple of the arguments, and gives a tuple of the result
    type: Any  # a term of the library's descriptor
    declaration: str


class Library(NamedTuple):
    program: ir.Program
    exports: Sequence[Export]
    descriptor: Mapping[str, Any]


class _Named(list[Any]):
    alias: str


def named(term: Any, alias: str) -> Any:
    """A descriptor's term that knows the typedef it was written as. Its JSON stays the same."""
    if not alias or not isinstance(term, list):
        return term
    term = _Named(term)
    term.alias = alias
    return term


def alias_of(term: Any) -> str:
    return term.alias if isinstance(term, _Named) else ""


def needing_runtime(program: ir.Program) -> set[ir.Local]:
    """The top-level functions that may use a channel or await Python, in an optimised program.

    If computing the top-level values may do so, every function counts.
    """
    targets, top = callees(program), as_block(program)
    callers: dict[object, list[object]] = defaultdict(list)
    direct: list[object] = []
    functions: list[ir.Expression] = [node for node in walk(top) if isinstance(node, ir.Lambda)]
    for code in [top, *functions]:
        for node in walk(code.body if isinstance(code, ir.Lambda) else code, into_functions=False):
            # Making a service starts no thread. Only a request does.
            if isinstance(node, ir.Primitive) and node.name == "prim#service":
                continue
            if isinstance(node, ir.Primitive) and needs_scheduler(node):
                direct.append(code)
            elif isinstance(node, ir.Call | ir.Primitive):
                for target in targets.get(node, ()):
                    callers[target].append(code)
    needing = reachable(direct, callers.__getitem__)
    return {
        local
        for statement in program.statements
        if isinstance(statement, ir.Define)
        for local, function in statement.functions
        if function in needing or top in needing
    }
