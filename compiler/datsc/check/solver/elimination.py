"""Refutes small conjunctions by Fourier-Motzkin elimination, which spares most programs Z3.

Each monomial counts as an integer variable of its own. A refutation is a proof; failing to find
one means nothing.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import gcd, inf

from datsc.check.solver.formulas import (
    Comparison,
    Formula,
    Junction,
    Monomial,
    Polynomial,
    cancelled,
    combine,
)

_MOST_CASES = 48
_MOST_ROWS = 120


def refutes(formulas: Sequence[Formula]) -> bool:
    """Whether the formulas are shown not to hold together. Earlier ones are split first."""
    budget = _MOST_CASES

    def search(known: list[Comparison], pending: Sequence[Formula]) -> bool:
        nonlocal budget
        choices: list[Junction] = []
        known = list(known)
        stack = list(reversed(pending))
        while stack:
            formula = stack.pop()
            if isinstance(formula, Comparison):
                known.append(formula)
            elif formula.connective == "and":
                stack += reversed(formula.parts)
            elif not formula.parts:
                return True
            else:
                choices.append(formula)
        budget -= 1
        if budget < 0:
            return False
        if _contradictory(known):
            return True
        return bool(choices) and all(search(known, [p, *choices[1:]]) for p in choices[0].parts)

    return search([], formulas)


def _contradictory(comparisons: Sequence[Comparison]) -> bool:
    rows = [c.polynomial for c in comparisons if c.relation == ">="]
    equations = [c.polynomial for c in comparisons if c.relation == "=="]
    while equations:
        equation = equations.pop()
        divisor = gcd(*[c for monomial, c in equation.items() if monomial])
        if equation.get((), 0) % divisor if divisor else equation:
            return True
        pivot = next((m for m, c in equation.items() if m and abs(c) == divisor), None)
        if pivot is None:
            rows += [equation, combine({}, equation, -1)]
            continue
        unit = {monomial: c // equation[pivot] for monomial, c in equation.items()}
        rows = [combine(r, unit, -r[pivot]) if pivot in r else r for r in rows]
        equations = [combine(e, unit, -e[pivot]) if pivot in e else e for e in equations]
    return _infeasible(rows)


def _infeasible(rows: list[Polynomial]) -> bool:
    tight: list[Polynomial] = []  # the rows of earlier rounds, which need no second look
    while len(tight) + len(rows) <= _MOST_ROWS:
        for row in rows:
            divisor = 0
            for monomial, coefficient in row.items():
                if monomial:
                    divisor = gcd(divisor, coefficient)
            if divisor:
                # Rounding the constant down is what uses that the variables are integers.
                tight.append({m: c // divisor for m, c in row.items()} if divisor > 1 else row)
            elif row.get((), 0) < 0:
                return True
        pivot = _cheapest(tight)
        if not pivot:
            return False
        lower = [row for row in tight if row.get(pivot, 0) > 0]
        upper = [row for row in tight if row.get(pivot, 0) < 0]
        tight = [row for row in tight if pivot not in row]
        rows = [cancelled(a, b, pivot) for a in lower for b in upper]
    return False


def _cheapest(rows: Sequence[Polynomial]) -> Monomial:
    """The variable whose elimination makes the fewest rows, or () if there is none."""
    signs: dict[Monomial, list[int]] = {}
    for row in rows:
        for monomial, coefficient in row.items():
            if monomial in signs:
                signs[monomial][coefficient > 0] += 1
            elif monomial:
                signs[monomial] = [0, 1] if coefficient > 0 else [1, 0]
    best: Monomial = ()
    fewest = inf
    for monomial, (below, above) in signs.items():
        if below * above < fewest:
            best, fewest = monomial, below * above
    return best
