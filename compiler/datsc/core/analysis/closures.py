"""What each function captures, and which functions can outlive the code that defines them."""

from __future__ import annotations

from collections import Counter

from datsc.core import ir
from datsc.core.analysis.graphs import reachable
from datsc.core.traverse import as_block, bound_by, callee, top_level_locals, walk


class Closures:
    def __init__(self, program: ir.Program) -> None:
        self._top_level = top_level_locals(program)
        self._definitions: dict[ir.Local, ir.Lambda] = {}
        self._uses_as_value: Counter[ir.Local] = Counter()
        # In order of first use, and without top-level names.
        self.free: dict[ir.Lambda, list[ir.Local]] = {}
        self._scan(as_block(program))
        self.captured = {local for free in self.free.values() for local in free}

        only_called = {
            f for local, f in self._definitions.items() if not self._uses_as_value[local]
        }
        self.escaping = reachable(self.free.keys() - only_called, self._functions_captured_by)

    def _functions_captured_by(self, function: ir.Lambda) -> list[ir.Lambda]:
        return [
            self._definitions[name] for name in self.free[function] if name in self._definitions
        ]

    def _scan(self, body: ir.Expression) -> list[ir.Local]:
        """The names that a function's body uses and does not bind."""
        used: list[ir.Local] = []
        bound: set[ir.Local] = set()
        for node in walk(body, into_functions=False):
            if isinstance(node, ir.Get | ir.Set | ir.Address):
                used.append(node.local)
                self._uses_as_value[node.local] += 1
            elif isinstance(node, ir.Lambda):
                self.free[node] = [n for n in self._scan(node.body) if n not in node.parameters]
                self.free[node] += [n for n in node.owns if n not in self.free[node]]
                used += self.free[node]
            elif called := callee(node):
                self._uses_as_value[called] -= 1
            else:
                bound.update(bound_by(node))
                for statement in node.statements if isinstance(node, ir.Block) else ():
                    if isinstance(statement, ir.Define):
                        self._definitions.update(statement.functions)
        return [n for n in dict.fromkeys(used) if n not in bound and n not in self._top_level]
