"""What each declared name stands for. Other folders change this only through its methods."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from datsc.check.state.candidates import Candidates
from datsc.check.state.entities import Definition, Entity
from datsc.check.terms.sorts import Sort
from datsc.check.terms.terms import Const, Term, Var
from datsc.core import ir
from datsc.diagnostics.source import Span
from datsc.resolve import tree


class SubsetSort(NamedTuple):
    """A sort, and for one such as `nat` the guards on `variable`."""

    base: Sort
    variable: Var | None = None
    guards: Sequence[Term] = ()


class Names:
    def __init__(self) -> None:
        self.sorts: dict[tree.Symbol, SubsetSort] = {}
        self.sort_constructors: dict[Sort, list[Const]] = {}
        self.statics: dict[tree.Symbol, Sequence[Const | Term]] = {}
        self.values: dict[tree.Symbol, Entity] = {}
        self.externs: list[Definition] = []
        self.assumed: list[Const] = []  # the `assume`s in scope
        self.assumed_by_library: list[Const] = []  # these show only in the library's bodies
        self.relied_on: dict[Const, Span] = {}  # abstract types that a pattern told apart
        self.exceptions = ir.DataType("exn", kind="exception")
        self.main: ir.Expression | None = None
        self.main_at: Span | None = None
        self.scalars: dict[object, Term] = {}  # such as `int`; see `elaborate_types.static`
        self._overloads: dict[tuple[str, int], Candidates] = {}

    def define_sort(self, symbol: tree.Symbol, sort: SubsetSort) -> None:
        self.sorts[symbol] = sort

    def define_sort_constructor(self, symbol: tree.Symbol, const: Const) -> None:
        const.of_datasort = True
        self.sort_constructors.setdefault(const.sort, []).append(const)
        self.define_static(symbol, const)

    def define_static(self, symbol: tree.Symbol, *meanings: Const | Term) -> None:
        self.statics[symbol] = meanings

    def note_scalar(self, key: object, type: Term) -> None:
        self.scalars[key] = type

    def define(self, symbol: tree.Symbol, entity: Entity) -> None:
        self.values[symbol] = entity

    def define_extern(self, definition: Definition) -> None:
        self.define(definition.symbol, definition)
        self.externs.append(definition)

    def define_main(self, call: ir.Expression, span: Span) -> None:
        self.main, self.main_at = call, span

    def assume(self, const: Const) -> None:
        const.definition = const.representation
        self.assumed.append(const)

    def assume_in_library(self, const: Const) -> None:
        self.assumed_by_library.append(const)

    def end_assumptions(self, start: int, end: int) -> None:
        ended = self.assumed[start:end]
        del self.assumed[start:end]
        for const in ended:
            if const not in self.assumed:
                const.definition = None

    def rely_on(self, const: Const, span: Span) -> None:
        self.relied_on.setdefault(const, span)

    def candidates(
        self, node: tree.Overloaded, arity: int, value: Callable[[tree.Symbol], Entity]
    ) -> Candidates:
        key = (node.name, arity)
        found = self._overloads.get(key)
        if found is None or found.meanings != node.candidates:
            found = Candidates(node, arity, value)
            if all(symbol.entry for symbol, _ in node.candidates):  # their types never change
                self._overloads[key] = found
        return found
