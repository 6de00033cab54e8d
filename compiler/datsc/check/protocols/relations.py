"""The equations that hold among a state's values on every way into it (Karr's analysis).

If a role is at `one(n + m)` or at `two(n, m)`, its state has two parameters and not three, so the
payloads `int(i)` of `one(i)` and `int(j + k)` of `two(j, k)` are seen to be equal.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from fractions import Fraction
from typing import TypeAlias

from datsc.check.terms import operators as op
from datsc.check.terms.normal import linear, normal
from datsc.check.terms.rewriting import sort_of
from datsc.check.terms.sorts import INT
from datsc.check.terms.terms import App, Int, Term

# A sum of multiples of other values, by their positions. None stands for the number 1.
Equation: TypeAlias = Mapping[int | None, int]
_Row: TypeAlias = dict[tuple[int | None, Hashable], Fraction]


class Relations:
    def __init__(self, values: Sequence[Term]) -> None:
        self._ways = [[*map(_factors, values)]]
        self._is_number = [sort_of(each) is INT for each in values]
        # Small values come first, so that `2 * n` is made from `n`.
        sizes = [sum(map(abs, {**each, None: 0}.values())) for each in self._ways[0]]
        self._order = sorted(range(len(values)), key=sizes.__getitem__)
        self.equations = self._solved()  # a value that has none is a parameter

    def admit(self, values: Sequence[Term]) -> bool:
        """Takes in one more way. Says whether the equations still hold."""
        self._ways.append([*map(_factors, values)])
        before, self.equations = self.equations, self._solved()
        if before == self.equations:
            self._ways.pop()
        return before == self.equations

    def _solved(self) -> dict[int, Equation]:
        """Gaussian elimination. Under the way None, a row records which values it is a sum of."""
        one: _Row = {(way, None): Fraction(1) for way in range(len(self._ways))}
        basis: list[tuple[tuple[int | None, Hashable], _Row]] = [((0, None), one)]
        one[None, None] = Fraction(1)
        equations: dict[int, Equation] = {}
        for at in self._order:
            row: _Row = {
                (way, atom): Fraction(factor)
                for way, values in enumerate(self._ways)
                for atom, factor in values[at].items()
                if factor
            }
            for pivot, other in basis:
                if times := row.get(pivot, 0) / other[pivot]:
                    row |= {key: row.get(key, 0) - times * each for key, each in other.items()}
            row = {key: each for key, each in row.items() if each}
            if left := [key for key in row if key[0] is not None]:
                basis.append((left[0], row | {(None, at): Fraction(1)}))
            elif all(each.denominator == 1 for each in row.values()):
                found = {p: -int(row[None, p]) for p in (*self._order, None) if (None, p) in row}
                if self._is_number[at] or [*found.values()] == [1]:
                    equations[at] = found
        return equations


def _factors(value: Term) -> dict[Hashable, int]:
    if sort_of(value) is not INT:
        return {("other", normal(value, {})): 1}
    multiples, constant = linear(value, {})
    return {**dict(multiples), None: constant}


def value_of(equation: Equation, parameters: Mapping[int, Term]) -> Term:
    total: Term | None = None
    for at, factor in sorted(equation.items(), key=lambda item: item[1] < 0):
        if at is not None:
            term = parameters[at]
            if abs(factor) > 1:
                term = App(op.MULTIPLY, (Int(abs(factor)), term))
            if total is not None or factor < 0:
                term = App(op.ADD if factor > 0 else op.SUBTRACT, (total or Int(0), term))
            total = term
    constant = equation.get(None, 0)
    return Int(constant) if total is None else op.offset(total, constant)
