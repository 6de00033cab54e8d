"""What matching a constructor shows about the indices of its subject."""

from __future__ import annotations

from datsc.check.state.context import Context
from datsc.check.terms import operators
from datsc.check.terms.rewriting import (
    identical,
    mentions,
    refined,
    same_labels,
    sort_of,
    substituter,
    unfold,
)
from datsc.check.terms.sorts import Sort, is_subsort
from datsc.check.terms.terms import App, Constructor, Meta, Record, Term, Var
from datsc.check.types.unknowns import try_solve
from datsc.diagnostics.source import Span


def enter_constructor(
    cx: Context, constructor: Constructor, subject: App, span: Span
) -> tuple[list[Term], list[Term]]:
    """Assumes that the subject has this constructor. Gives its static arguments and its fields."""
    if not (constructor.variables or constructor.guards or constructor.indices):
        return [], [*constructor.fields]
    mapping: dict[Var, Term] = {}
    for index, argument in zip(constructor.indices, subject.arguments, strict=True):
        if isinstance(index, Var) and index in constructor.variables:
            mapping.setdefault(index, argument)
    for variable in constructor.variables:
        if variable not in mapping:
            skolem = mapping[variable] = cx.skolem(variable)
            skolem.anonymous = True
    visit = substituter(mapping)
    for guard in constructor.guards:
        cx.facts.solver.assume(visit(guard))
    sorts = subject.const.parameters or ()
    for index, argument, sort in zip(constructor.indices, subject.arguments, sorts, strict=True):
        assume_equal(cx, argument, visit(index), sort, span)
    return [mapping[v] for v in constructor.variables], [*map(visit, constructor.fields)]


def assume_equal(cx: Context, left: Term, right: Term, sort: Sort, span: Span) -> None:
    """Draws what follows from two terms being equal. Drawing less is always sound."""
    if identical(left, right):
        return
    if sort.is_index:
        cx.facts.solver.assume(operators.equality(sort, left, right))
        return
    a, b = unfold(left), unfold(right)
    if isinstance(b, (Var, Meta)) and _goes_first(b, a):
        a, b, right = b, a, left
    if a is b:
        return
    if isinstance(a, Var):
        if not mentions(refined(b), a):
            cx.facts.equate(a, right)
    elif isinstance(a, Meta):
        if is_subsort(sort_of(b), a.sort):
            try_solve(a, right)
    elif isinstance(a, Record) and isinstance(b, Record):
        if same_labels(a, b):
            for mine, theirs in zip(a.fields, b.fields, strict=True):
                assume_equal(cx, mine, theirs, sort, span)
    elif isinstance(a, App) and isinstance(b, App) and _are_rigid(cx, a, b, span):
        if a.const is not b.const:
            cx.facts.solver.assume(operators.FALSE)
            return
        sorts = a.const.parameters or ()
        for mine, theirs, inner in zip(a.arguments, b.arguments, sorts, strict=True):
            assume_equal(cx, mine, theirs, inner, span)


def _goes_first(variable: Var | Meta, other: Term) -> bool:
    if isinstance(variable, Meta):
        return True
    return variable.newest > other.newest if isinstance(other, Var) else not isinstance(other, Meta)


def _are_rigid(cx: Context, a: App, b: App, span: Span) -> bool:
    """Whether the two can be equal only with one head and equal arguments, as datatypes are."""
    for const in (a.const, b.const):
        if const.representation or not (
            const.constructors is not None or const.abstract or const.of_datasort
        ):
            return False
    for const in (a.const, b.const):
        if const.abstract:
            cx.names.rely_on(const, span)
    return True
