"""A normal form for comparing terms without the solver. Terms with one form are equal.

It sees through aliases, the names of bound variables and the order of sums, so `n + 1 > m` has the
form of `m <= n`.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from typing import TypeAlias

from datsc.check.terms import operators as op
from datsc.check.terms.rewriting import bound_by, sort_of, unfold
from datsc.check.terms.sorts import INT
from datsc.check.terms.terms import App, Fun, Int, Record, Term, Var

Names: TypeAlias = Mapping[Var, Hashable]  # a variable that is not here stands for itself
Sum: TypeAlias = frozenset[tuple[Hashable, int]]

# Each comparison is `sign * (left - right) + constant >= 0`.
_ORDERS = {op.AT_LEAST: (1, 0), op.GREATER: (1, -1), op.AT_MOST: (-1, 0), op.LESS: (-1, -1)}
_SIGNS = {op.ADD: (1, 1), op.SUBTRACT: (1, -1), op.NEGATE: (-1,)}


def normal(term: Term, names: Names) -> Hashable:
    term = unfold(term)
    if sort_of(term) is INT:
        return linear(term, names)
    if isinstance(term, App) and term.const in _ORDERS:
        sign, constant = _ORDERS[term.const]
        return ">=", _sum(zip(term.arguments, (sign, -sign), strict=True), names, constant)
    if isinstance(term, App) and term.const in (op.EQUAL, op.UNEQUAL):
        ways = [_sum(zip(term.arguments, (s, -s), strict=True), names) for s in (1, -1)]
        return term.const, frozenset(ways)
    return _structure(term, names)


def conjuncts(guards: Iterable[Term], names: Names) -> frozenset[Hashable]:
    found, pending = set(), list(guards)
    while pending:
        guard = unfold(pending.pop())
        if isinstance(guard, App) and guard.const is op.AND:
            pending += guard.arguments
        elif guard is not op.TRUE:
            found.add(normal(guard, names))
    return frozenset(found)


def linear(term: Term, names: Names) -> tuple[Sum, int]:
    """An integer as a sum of multiples, and a constant."""
    return _sum([(term, 1)], names)


def _sum(terms: Iterable[tuple[Term, int]], names: Names, constant: int = 0) -> tuple[Sum, int]:
    factors: Counter[Hashable] = Counter()
    pending = list(terms)
    while pending:
        term, factor = pending.pop()
        term = unfold(term)
        if isinstance(term, Int):
            constant += factor * term.value
        elif isinstance(term, App) and term.const in _SIGNS:
            signs = [factor * sign for sign in _SIGNS[term.const]]
            pending += zip(term.arguments, signs, strict=True)
        elif isinstance(term, App) and term.const is op.MULTIPLY:
            left, right = sorted(term.arguments, key=lambda each: isinstance(each, Int))
            if isinstance(right, Int):
                pending.append((left, factor * right.value))
            else:
                factors[frozenset({linear(left, names), linear(right, names)})] += factor
        else:
            factors[_structure(term, names)] += factor
    return frozenset(item for item in factors.items() if item[1]), constant


def _structure(term: Term, names: Names) -> Hashable:
    if isinstance(term, Var):
        return names.get(term, term)
    if bound := bound_by(term):
        depth = names.get(_DEPTH, ())
        own = {variable: ("bound", depth, at) for at, variable in enumerate(bound)}
        names = {**names, **own, _DEPTH: (depth,)}
    head: object = type(term) if term.parts() else term
    if isinstance(term, App):
        head = term.const
    elif isinstance(term, Record):
        head = term.labels, term.proofs
    elif isinstance(term, Fun):
        head = term.arrow, tuple((p.mode, p.after is None, p.taken) for p in term.parameters)
    sorts = tuple(variable.sort.name for variable in bound)
    return head, sorts, tuple(normal(part, names) for part in term.parts())


_DEPTH = Var("how many binders are open", INT, stamp=1)
