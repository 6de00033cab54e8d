"""The state of the function that is being written, and the values that its code computes."""

from __future__ import annotations

import ast
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from enum import IntEnum
from typing import NamedTuple

from datsc.core import ir
from datsc.emit import nodes
from datsc.emit.cleanup import held_in
from datsc.emit.context import Mark, ModuleContext
from datsc.emit.names import Scope
from datsc.emit.suite import Suite

# CPython allows 200 nested brackets, and a reader far fewer.
_MAX_DEPTH = 16


class Purity(IntEnum):
    STABLE = 0  # the same whenever it is evaluated
    READS = 1  # depends on something that can change
    EFFECT = 2  # must be evaluated exactly once, in its turn


class Value(NamedTuple):
    """A Python expression that has yet to be placed in a statement."""

    node: ast.expr
    purity: Purity = Purity.STABLE
    depth: int = 0


def unit() -> Value:
    return Value(ast.Constant(None))


class Writer:
    def __init__(self, module: ModuleContext, scope: Scope) -> None:
        self.module = module
        self.scope = scope
        self.out = Suite()
        self.in_loop = False
        self.talks_often = False  # its operations on channels are worth their fast path
        self.is_deep = False  # the function may run at the very end of Python's stack
        self.bound_in_round: set[ir.Local] = set()  # of the innermost loop, or in the function
        self.last_choice: tuple[ast.stmt, ast.expr, ast.expr] | None = None  # its end and label
        self.written_globals: dict[str, None] = {}

    @property
    def is_hot(self) -> bool:
        return self.in_loop or self.talks_often

    @contextmanager
    def aside(self) -> Iterator[Suite]:
        """Collects the statements that the `with` block writes in a separate suite."""
        outer, self.out = self.out, Suite()
        yield self.out
        self.out = outer

    def declare(self, local: ir.Local, *, is_function: bool = False) -> str:
        """The name for a variable that is about to be bound."""
        if self.scope.is_global(local):
            return self.written(local)
        self.bound_in_round.add(local)
        if self.in_loop:
            self.module.rebound.add(local)
        # mypy lets nothing else have the name of a `def`.
        reusable = not is_function and local not in self.module.closures.captured
        return self.scope.bind(local, reusable=reusable, unheard_of=is_function)

    def written(self, local: ir.Local) -> str:
        if self.scope.is_global(local):
            self.written_globals[self.scope[local]] = None
        return self.scope[local]

    def mark(self, node: ast.AST, site: ir.Site, spent: Sequence[Value] = ()) -> None:
        """Records where a node that can fail comes from, and what a failure there cancels."""
        names = frozenset(value.node.id for value in spent if isinstance(value.node, ast.Name))
        self.module.marks[node] = Mark(site.span, self.held(site), names)

    def located(self, value: Value, site: ir.Site) -> Value:
        if not nodes.is_atom(value.node):  # which may be shared
            self.module.spans.setdefault(value.node, site.span)
        match value.node:  # this operand is all that is left of them in a negation, or in `+=`
            case ast.Compare(comparators=[right]) | ast.BinOp(right=right):
                self.module.spans.setdefault(right, site.span)
        return value

    def held(self, site: ir.Site) -> tuple[str, ...]:
        return tuple(sorted({self.scope[local] for local in site.held})) if site.held else ()

    def sites_differ(self, values: Sequence[Value], site: ir.Site | None = None) -> bool:
        """Whether the values, with an operation at the site, need more than one region."""
        if not self.module.has_cleanup:
            return False
        found = held_in(self.module, *[v.node for v in values if v.purity is Purity.EFFECT])
        return len(found | {self.held(site)} if site else found) > 1

    def combine(
        self, node: ast.expr, parts: Sequence[Value], purity: Purity = Purity.STABLE
    ) -> Value:
        """The value of a node that is built from parts."""
        purity = max([purity, *[part.purity for part in parts]])
        value = Value(node, purity, 1 + max([part.depth for part in parts], default=0))
        return self.save(value) if value.depth > _MAX_DEPTH else value

    def effect(self, node: ast.expr, parts: Sequence[Value], site: ir.Site) -> Value:
        self.mark(node, site)
        return self.combine(node, parts, Purity.EFFECT)

    def save(self, value: Value, wanted: str = "value", *, unheard_of: bool = False) -> Value:
        """Evaluates a value now, into a new variable."""
        name = self.scope.fresh(wanted, unheard_of=unheard_of)
        self.assign(ast.Name(name), value.node)
        return Value(ast.Name(name))

    def atoms(self, values: Sequence[Value], wanted: str = "value") -> list[Value]:
        """The values in a form that can be repeated."""
        return [
            value if nodes.is_atom(value.node) else self.save(value, wanted) for value in values
        ]

    def assign(self, target: ast.expr, value: ast.expr) -> None:
        if not (isinstance(target, ast.Name) and getattr(value, "id", None) == target.id):
            self.out.add(nodes.assign(target, value))

    def discard(self, value: Value) -> None:
        if value.purity is Purity.EFFECT:
            self.out.add(ast.Expr(value.node))

    def throw(self, exception: ast.expr, site: ir.Site) -> None:
        statement = ast.Raise(exception)
        self.mark(statement, site)
        self.out.add(statement)
