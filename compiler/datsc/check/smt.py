"""The one door to Z3, imported only when elimination leaves an obligation open."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, Literal

import z3

from datsc.check.formulas import Atom, Comparison, Formula, Polynomial

# Z3's own count of steps, so that a verdict does not depend on the machine's speed.
EFFORT = 2_000_000
# Some non-linear searches count no steps; only they can reach this.
_MILLISECONDS = 10_000
_SMALL_VALUES = (0, 1, -1, 2, -2, 3, -3, 4, 5)


class Query:
    """Whether some formulas can hold together."""

    def __init__(self, formulas: Sequence[Formula], atoms: Mapping[int, Atom]) -> None:
        # A context of its own keeps one query's history from changing the next one's verdict.
        self._context = z3.Context()
        self._atoms = atoms
        self._values: dict[int, Any] = {}
        self._functions: dict[object, Any] = {}
        self._solver = z3.SimpleSolver(ctx=self._context)
        self._solver.set("rlimit", EFFORT, "timeout", _MILLISECONDS, "ctrl_c", False)
        self._solver.add(*map(self._formula, formulas))

    def verdict(self) -> Literal["possible", "impossible", "unknown"]:
        answer = self._solver.check()
        if answer == z3.unknown:
            return "unknown"
        return "possible" if answer == z3.sat else "impossible"

    def example(self, stamps: Sequence[int]) -> list[int]:
        """After "possible": values for these atoms, each as small as the earlier ones allow."""
        model = self._solver.model()
        values = []
        for stamp in stamps:
            atom = self._atom(stamp)
            for value in _SMALL_VALUES:
                if self._solver.check(atom == value) == z3.sat:
                    model = self._solver.model()
                    break
            else:
                model = self._nearest_zero(atom, model)
            values.append(model.eval(atom, model_completion=True).as_long())
            self._solver.add(atom == values[-1])
        return values

    def _nearest_zero(self, atom: Any, model: Any) -> Any:
        low = 0
        for _ in range(64):
            high = abs(model.eval(atom, model_completion=True).as_long())
            if low >= high:
                break
            middle = (low + high) // 2
            if self._solver.check(atom <= middle, atom >= -middle) == z3.sat:
                model = self._solver.model()
            else:
                low = middle + 1
        return model

    def _atom(self, stamp: int) -> Any:
        if stamp not in self._values:
            atom = self._atoms[stamp]
            arguments = [self._polynomial(argument) for argument in atom.arguments]
            key = atom.function or stamp
            if key not in self._functions:
                signature = [z3.IntSort(self._context)] * (len(arguments) + 1)
                self._functions[key] = z3.Function(f"x{len(self._functions)}", *signature)
            self._values[stamp] = self._functions[key](*arguments)
        return self._values[stamp]

    def _polynomial(self, polynomial: Polynomial) -> Any:
        terms = [z3.IntVal(polynomial.get((), 0), self._context)]
        for monomial, coefficient in polynomial.items():
            if monomial:
                terms.append(z3.Product(coefficient, *map(self._atom, monomial)))
        return z3.Sum(terms)

    def _formula(self, formula: Formula) -> Any:
        if isinstance(formula, Comparison):
            value = self._polynomial(formula.polynomial)
            return value >= 0 if formula.relation == ">=" else value == 0
        connective = z3.And if formula.connective == "and" else z3.Or
        return connective(*map(self._formula, formula.parts), self._context)
