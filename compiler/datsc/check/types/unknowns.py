"""Gives unknowns their solutions, and opens existential types."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from datsc.check.solver.formulas import Faulty, Polynomial
from datsc.check.state.context import Context, fail
from datsc.check.terms import operators
from datsc.check.terms.rewriting import (
    leaves,
    quantified,
    refined,
    shallow,
    sort_of,
    substituter,
    unfold,
    unknowns,
)
from datsc.check.terms.sorts import INT
from datsc.check.terms.terms import MOST_NODES, App, Binding, Exists, Int, Meta, Record, Term, Var
from datsc.diagnostics.source import Span

_LARGEST_INDEX = 40


def try_solve(meta: Meta, term: Term) -> bool:
    """Solves the unknown, unless the term holds it or a variable out of its reach."""
    if not term.flexible and term.newest <= meta.floor:
        meta.solution = term
        return True
    inside = list(leaves(term, meta.floor))
    if inside and any(leaf is meta or is_beyond(leaf, meta) for leaf in inside):
        term = refined(term)
        inside = list(leaves(term, meta.floor))
        if any(leaf is meta or is_beyond(leaf, meta) for leaf in inside):
            return False
    for leaf in inside:
        if isinstance(leaf, Meta):
            restrict(leaf, meta.horizon)
            leaf.depth = min(leaf.depth, meta.depth)
            leaf.floor = min(leaf.floor, meta.floor)
    meta.solution = term
    return True


def is_beyond(leaf: Var | Meta, meta: Meta) -> bool:
    return isinstance(leaf, Var) and (leaf.newest > meta.horizon or leaf.depth > meta.depth)


def restrict(meta: Meta, horizon: int) -> None:
    if horizon < meta.horizon:
        meta.horizon = horizon
    if horizon < meta.floor:
        meta.floor = horizon


def solve_equation(cx: Context, left: Term, right: Term, *, eager: bool = False) -> bool:
    """Solves for an unknown, if there is just one or `eager`. The equation still needs a proof."""
    left, right = shallow(left), shallow(right)
    if left is right:
        return False
    if isinstance(right, Meta) and not (isinstance(left, Meta) and left.stamp > right.stamp):
        left, right = right, left
    if isinstance(left, Meta) and try_solve(left, right):
        return True
    found = dict.fromkeys(unknowns(left) + unknowns(right))
    if not found or sort_of(left) is not INT or (len(found) > 1 and not eager):
        return False
    try:
        difference = cx.facts.solver.normaliser.polynomial(App(operators.SUBTRACT, (left, right)))
    except Faulty:
        return False
    for meta in reversed(found):
        if factor := difference.get((meta.stamp,)):
            rest = {m: -c if factor > 0 else c for m, c in difference.items() if m != (meta.stamp,)}
            if all(c % factor == 0 for c in rest.values()):
                value = _as_term(cx, {m: c // abs(factor) for m, c in rest.items()})
            else:
                value = App(operators.DIVIDE, (_as_term(cx, rest), Int(abs(factor))))
            if try_solve(meta, value):
                return True
    return False


def _as_term(cx: Context, polynomial: Polynomial) -> Term:
    total: Term | None = None
    for monomial, coefficient in sorted(polynomial.items(), key=lambda item: item[1] < 0):
        if not monomial:
            continue
        factors = [cx.facts.solver.normaliser.atoms[stamp].term for stamp in monomial]
        product = factors.pop(0) if abs(coefficient) == 1 else Int(abs(coefficient))
        for factor in factors:
            product = App(operators.MULTIPLY, (product, factor))
        if total is None:
            total = product if coefficient > 0 else App(operators.NEGATE, (product,))
        else:
            total = App(operators.ADD if coefficient > 0 else operators.SUBTRACT, (total, product))
    return operators.offset(total or operators.ZERO, polynomial.get((), 0))


def assume_binding(cx: Context, binding: Binding, fresh: list[Var] | None = None) -> Term:
    """The body, with fixed unknowns for the variables, of which the guards are now known."""
    skolems = [cx.skolem(variable) for variable in binding.variables]
    if fresh is not None:
        fresh += skolems
    visit = substituter(dict(zip(binding.variables, skolems, strict=True)))
    for guard in binding.guards:
        cx.facts.solver.assume(visit(guard))
    return visit(binding.body)


def opened(cx: Context, type: Term, fresh: list[Var] | None = None) -> Term:
    """The type of a value at hand: its existentials are opened, in its fields too."""
    head = unfold(type)
    if isinstance(head, App):
        return type
    if isinstance(head, Exists):
        skolems: list[Var] = []
        body = assume_binding(cx, head, skolems)
        for skolem in skolems:
            skolem.anonymous = True
        if fresh is not None:
            fresh += skolems
        return opened(cx, body, fresh)
    if isinstance(head, Record):
        fields = [opened(cx, field, fresh) for field in head.fields]
        if any(new is not old for new, old in zip(fields, head.fields, strict=True)):
            return head.with_fields(fields)
    return type


def require_small(type: Term, span: Span) -> None:
    if type.size > MOST_NODES:
        fail("limit-type-size", span, f"this type has more than {MOST_NODES:,} parts")


def abbreviated(cx: Context, type: Term, span: Span) -> Term:
    """Replaces each large index by a variable, or a chain of calls could double it each time."""
    if type.size <= _LARGEST_INDEX:
        return type
    require_small(type, span)
    head = unfold(type)
    if not isinstance(head, App):
        return type
    arguments = list(head.arguments)
    for position, sort in enumerate(head.const.parameters or ()):
        if sort.is_index and arguments[position].size > _LARGEST_INDEX - 10:
            name = Var("i" if sort is INT else "b", sort, cx.facts.depth)
            name.anonymous = True
            cx.facts.solver.assume(operators.equality(sort, name, arguments[position]))
            arguments[position] = name
    return type if arguments == list(head.arguments) else App(head.const, tuple(arguments))


def closed_over(cx: Context, type: Term, variables: Iterable[Var]) -> Term:
    """The type with these variables hidden again. Only their signs are remembered."""
    hidden = list(dict.fromkeys(variables))
    return quantified(Exists, hidden, known_signs(cx, hidden, hidden), type)


def known_signs(cx: Context, variables: Sequence[Var], values: Sequence[Term]) -> list[Term]:
    return [
        operators.non_negative(variable)
        for variable, value in zip(variables, values, strict=True)
        if variable.sort is INT and cx.facts.solver.evident(operators.non_negative(value))
    ]
