"""Fits a function's parameter to the type of a channel, and changes nothing in the checker."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from datsc.check.state.containment import ENDS
from datsc.check.terms import operators
from datsc.check.terms.rewriting import identical, same_labels, sort_of, substitute, unfold
from datsc.check.terms.sorts import is_subsort
from datsc.check.terms.terms import App, Apply, Forall, Fun, Record, Term, Var


class Scheme(NamedTuple):
    """A function's type, apart from its quantifiers."""

    variables: Sequence[Var]
    guards: Sequence[Term]
    function: Fun


class Fit(NamedTuple):
    """What the quantified variables stand for, and what must hold of the indices."""

    mapping: dict[Var, Term]
    conditions: list[Term]


def scheme_of(type: Term) -> Scheme | None:
    variables: list[Var] = []
    guards: list[Term] = []
    while isinstance(head := unfold(type), Forall):
        variables += head.variables
        guards += head.guards
        type = head.body
    return Scheme(variables, guards, head) if isinstance(head, Fun) else None


def as_end(type: Term) -> App | None:
    """The type as `chpos(ss)`, `chneg(ss)` or `chrole(state)`, if it is one."""
    head = unfold(type)
    return head if isinstance(head, App) and head.const.role in ENDS else None


def conjuncts(term: Term) -> list[Term]:
    if isinstance(term, App) and term.const is operators.AND:
        return [inner for part in term.arguments for inner in conjuncts(part)]
    return [term]


def fit(
    variables: Sequence[Var], guards: Sequence[Term], pattern: Term, actual: Term
) -> Fit | None:
    """None if no instance of `pattern`, over these variables, has the shape of `actual`."""
    mapping: dict[Var, Term] = {}
    equations: list[Term] = []

    def fits(wanted: Term, given: Term) -> bool:
        head, sort = unfold(wanted), sort_of(given)
        if isinstance(head, Var) and head in variables:
            if head not in mapping:
                mapping[head] = given
                return sort.kind != "type" or is_subsort(sort, head.sort)
            wanted = head = unfold(mapping[head])
        if identical(wanted, given) or (isinstance(head, Apply) and head.head in variables):
            return True
        if sort.is_index:
            equations.append(operators.equality(sort, given, wanted))
            return True
        other = unfold(given)
        if isinstance(head, App) and isinstance(other, App):
            return head.const is other.const and all(map(fits, head.parts(), other.parts()))
        if isinstance(head, Record) and isinstance(other, Record):
            return same_labels(head, other) and all(map(fits, head.fields, other.fields))
        # Quantified payloads are told apart only by the checker itself.
        return type(head) is type(other) and not isinstance(head, Var)

    if not fits(pattern, actual):
        return None
    needed = [substitute(term, mapping) for term in (*equations, *guards)]
    return Fit(mapping, [part for term in needed for part in conjuncts(term)])
