"""The one door to Z3, imported only when elimination leaves an obligation open."""

from __future__ import annotations

import mmap
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, Literal

import z3

from datsc.check.solver.formulas import Atom, Comparison, Formula, Polynomial
from datsc.check.solver.magnitude import affordable

# Z3's own count of steps, so that a verdict does not depend on the machine's speed.
EFFORT = 2_000_000
# Some non-linear searches count no steps; only they can reach this.
_MILLISECONDS = 10_000
_SPARE_BYTES = 24 * 2**20  # of address space, for a context or the thread of its timer
_SMALL_VALUES = (0, 1, -1, 2, -2, 3, -3, 4, 5)


def new_context() -> Any:
    """One for each compilation, so that no verdict depends on an earlier program."""
    _require_room()
    return z3.Context()


def _require_room() -> None:
    """Raises MemoryError, where Z3 would abort the process."""
    try:
        mmap.mmap(-1, _SPARE_BYTES).close()  # malloc could use its reserve, which no stack can
    except OSError:
        raise MemoryError from None


class Query:
    """Whether some formulas can hold together. They go as text: Z3's Python terms are slow."""

    def __init__(
        self, context: Any, formulas: Sequence[Formula], atoms: Mapping[int, Atom]
    ) -> None:
        self._context = context
        self._atoms = atoms
        self._texts: dict[int, str] = {}
        self._functions: dict[object, str] = {}
        self._declarations: list[str] = []
        kept = affordable(formulas)
        self._is_complete = len(kept) == len(formulas)
        assertions = [f"(assert {self._formula(formula)})" for formula in kept]
        self.text = "".join([*self._declarations, *assertions])

    @cached_property
    def _solver(self) -> Any:
        solver = z3.SimpleSolver(ctx=self._context)
        solver.set("rlimit", EFFORT, "timeout", _MILLISECONDS, "ctrl_c", False)
        solver.from_string(self.text)
        return solver

    def verdict(self) -> Literal["possible", "impossible", "unknown"]:
        _require_room()
        answer = self._solver.check()
        if answer == z3.unknown or (answer == z3.sat and not self._is_complete):
            return "unknown"
        return "possible" if answer == z3.sat else "impossible"

    def example(self, stamps: Sequence[int]) -> list[int]:
        """After "possible": values for these atoms, each as small as the earlier ones allow."""
        model = self._solver.model()
        values = []
        for stamp in stamps:
            atom = self._term(stamp)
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

    def _term(self, stamp: int) -> Any:
        probe = f"(assert (>= {self._atom(stamp)} 0))"
        return z3.parse_smt2_string("".join([*self._declarations, probe]), ctx=self._context)[
            0
        ].arg(0)

    def _atom(self, stamp: int) -> str:
        if stamp not in self._texts:
            atom = self._atoms[stamp]
            arguments = [self._polynomial(argument) for argument in atom.arguments]
            key = atom.function or stamp
            if key not in self._functions:
                name = self._functions[key] = f"x{len(self._functions)}"
                self._declarations.append(f"(declare-fun {name} ({'Int ' * len(arguments)}) Int)")
            name = self._functions[key]
            self._texts[stamp] = f"({name} {' '.join(arguments)})" if arguments else name
        return self._texts[stamp]

    def _polynomial(self, polynomial: Polynomial) -> str:
        terms = [_number(polynomial.get((), 0))]
        for monomial, coefficient in polynomial.items():
            if monomial:
                terms.append(f"(* {_number(coefficient)} {' '.join(map(self._atom, monomial))})")
        return f"(+ 0 {' '.join(terms)})"

    def _formula(self, formula: Formula) -> str:
        if isinstance(formula, Comparison):
            relation = ">=" if formula.relation == ">=" else "="
            return f"({relation} {self._polynomial(formula.polynomial)} 0)"
        unit = "and true" if formula.connective == "and" else "or false"
        return f"({unit} {' '.join(map(self._formula, formula.parts))})"


def _number(value: int) -> str:
    return str(value) if value >= 0 else f"(- {-value})"
