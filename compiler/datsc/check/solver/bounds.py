"""A digest of the linear facts in scope, from which most goals follow in a few steps.

In a long function each index is defined by the one before. The digest states every fact in terms
of the oldest variables, so that a proof need not walk back along that chain. All its rows follow
from the facts, so it can only fail to find a proof.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from datsc.check.solver.formulas import (
    Comparison,
    Formula,
    Monomial,
    Polynomial,
    cancelled,
    combine,
)

_MOST_TERMS = 8
_MOST_LINKS = 10
_OLDEST, _LATEST = 2, 4


@dataclass(eq=False, repr=False, slots=True)
class _Row:
    height: int  # of the latest fact that it rests on
    polynomial: Polynomial


class Bounds:
    def __init__(self) -> None:
        self._equations: dict[Monomial, list[_Row]] = {}  # each solves for its newest variable
        self._inequalities: dict[Monomial, list[_Row]] = {}  # under each of their variables
        self._trail: list[list[_Row]] = []
        self._links = 0  # how many more facts the proof at hand may try

    def add(self, formula: Formula, height: int) -> None:
        """Heights must not decrease from one fact to the next."""
        if not isinstance(formula, Comparison):
            if formula.connective == "and":
                for part in formula.parts:
                    self.add(part, height)
            elif len(formula.parts) == 2:  # of a natural number, `n != 0` says `n > 0`
                first, second = formula.parts
                if self.refutes(second, height):
                    self.add(first, height)
                elif self.refutes(first, height):
                    self.add(second, height)
            return
        row = self._reduced(formula.polynomial, height)
        pivot = max(row) if row else ()
        if not pivot or len(row) > _MOST_TERMS:
            return
        if formula.relation == ">=":
            self._add_inequality(row, height)
            self._add_shortcut(row, pivot, height)
        elif abs(row[pivot]) == 1:
            self._file(self._equations, pivot, _Row(height, row))
            for bound in self._near(pivot, height):
                self._add_inequality(self._reduced(bound, height), height)

    def retract(self, height: int) -> None:
        """Forgets the facts above this height."""
        while self._trail and self._trail[-1][-1].height > height:
            self._trail.pop().pop()

    def refutes(self, denial: Formula, height: int) -> bool:
        """Cancels the denial's newest variable with one fact after another."""
        if not isinstance(denial, Comparison):
            each = (self.refutes(part, height) for part in denial.parts)
            return all(each) if denial.connective == "or" else any(each)
        self._links = _MOST_LINKS
        row = self._reduced(denial.polynomial, height)
        if self._chain(row, height):
            return True
        return denial.relation == "==" and self._chain(combine({}, row, -1), height)

    def _chain(self, row: Polynomial, height: int) -> bool:
        pivot = max(row) if row else ()
        if not pivot:
            return row.get((), 0) < 0
        for bound in self._near(pivot, height):
            if bound[pivot] * row[pivot] < 0:
                self._links -= 1
                if self._links < 0:
                    return False
                if self._chain(cancelled(row, bound, pivot), height):
                    return True
        return False

    def about(self, stamps: Iterable[int], height: int) -> list[Formula]:
        """What is known of these variables, and of those that they are stated in."""
        found: list[Comparison] = []
        free: dict[Monomial, None] = {}
        for stamp in stamps:
            value = self._reduced({(stamp,): 1}, height)
            free |= dict.fromkeys(filter(None, value))
            if (stamp,) not in value:
                found.append(Comparison("==", combine(value, {(stamp,): -1})))
        rows = {id(row): row for monomial in free for row in self._near(monomial, height)}
        return [*found, *(Comparison(">=", row) for row in rows.values())]

    def _reduced(self, row: Polynomial, height: int) -> Polynomial:
        for _ in range(_MOST_LINKS):
            for monomial, coefficient in row.items():
                solved = self._equations.get(monomial)
                if solved and solved[0].height <= height:
                    equation = solved[0].polynomial
                    row = combine(row, equation, -coefficient * equation[monomial])
                    break
            else:
                break
        return row

    def _near(self, monomial: Monomial, height: int) -> list[Polynomial]:
        rows = self._inequalities.get(monomial)
        if not rows:
            return []
        if len(rows) > _OLDEST + _LATEST:
            rows = rows[:_OLDEST] + rows[-_LATEST:]
        near = []
        for row in reversed(rows):
            if row.height <= height:
                near.append(row.polynomial)
        return near

    def _add_inequality(self, row: Polynomial, height: int) -> None:
        pivot = max(row) if row else ()
        if not pivot or len(row) > _MOST_TERMS:
            return
        for known in self._near(pivot, height):
            slack = combine(row, known, -1)
            if slack.keys() <= {()} and slack.get((), 0) >= 0:
                return
        filed = _Row(height, row)
        for monomial in filter(None, row):
            self._file(self._inequalities, monomial, filed)

    def _add_shortcut(self, row: Polynomial, newest: Monomial, height: int) -> None:
        """From c > b and b > a, adds c > a + 1."""
        if len(row) - (() in row) < 2:
            return
        middle = max(row.keys() - {newest})
        for bound in self._near(middle, height):
            relates = len(bound.keys() - {()}) > 1 and max(bound) == middle
            if relates and bound[middle] == -row[middle]:
                self._add_inequality(combine(row, bound), height)
                return

    def _file(self, table: dict[Monomial, list[_Row]], monomial: Monomial, row: _Row) -> None:
        rows = table.setdefault(monomial, [])
        rows.append(row)
        self._trail.append(rows)
