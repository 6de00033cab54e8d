"""Walks over static terms: substitution, unfolding, and questions about what is inside.

These are the checker's inner loops. They test `type(term) is`, since an `isinstance` that fails
takes three times as long, and they loop where a comprehension would cost a call.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from datsc.check.terms import sorts
from datsc.check.terms.counters import spend
from datsc.check.terms.operators import applied
from datsc.check.terms.sorts import Sort
from datsc.check.terms.terms import (
    ERROR,
    App,
    Apply,
    Binding,
    Exists,
    Forall,
    Fun,
    Int,
    Lambda,
    Lost,
    Meta,
    Metric,
    Parameter,
    Record,
    Term,
    Unfolded,
    Uninit,
    Var,
)


def rebuilt(term: Term, visit: Callable[[Term], Term]) -> Term:
    """The term with `visit` applied to each of its direct parts."""
    if type(term) is App:
        return applied(term.const, tuple(map(visit, term.arguments))) if term.arguments else term
    if type(term) is Fun:
        metric = term.metric and Metric(term.metric.group, tuple(map(visit, term.metric.terms)))
        parameters = []
        for parameter in term.parameters:
            before, mode, after, taken, generic = parameter
            if (new := visit(before)) is not before or after:
                parameter = Parameter(new, mode, after and visit(after), taken, generic)
            parameters.append(parameter)
        guards = [*map(visit, term.guards)]
        return Fun(parameters, term.arrow, visit(term.result), term.outputs, guards, metric)
    if isinstance(term, Binding):
        return type(term)(term.variables, [*map(visit, term.guards)], visit(term.body))
    if isinstance(term, Record):
        return term.with_fields([visit(field) for field in term.fields])
    if isinstance(term, Uninit):
        return Uninit(visit(term.type), term.absence)
    if isinstance(term, Apply):
        return apply(visit(term.head), tuple(map(visit, term.arguments)))
    return term


def bound_by(term: Term) -> Sequence[Var]:
    if type(term) is Fun:
        return term.outputs
    return term.variables if isinstance(term, Binding) else ()


def substituter(mapping: Mapping[Var, Term]) -> Callable[[Term], Term]:
    """A function that replaces the variables, and every solved unknown on its way."""
    if not mapping:
        return solved
    oldest = 1 << 62
    for variable in mapping:
        if variable.newest < oldest:
            oldest = variable.newest
    # A closure that called itself would be a cycle, and nothing collects those during a check.
    return partial(_substituted, mapping, oldest)


def _substituted(mapping: Mapping[Var, Term], oldest: int, term: Term) -> Term:
    if term.newest < oldest and not term.flexible:
        return term
    if type(term) is App:
        arguments = []
        for argument in term.arguments:
            if type(argument) is Var:
                arguments.append(mapping.get(argument, argument))
            elif argument.newest < oldest and not argument.flexible:
                arguments.append(argument)
            else:
                arguments.append(_substituted(mapping, oldest, argument))
        const = term.const
        return (applied if const.operator else App)(const, tuple(arguments))
    if type(term) is Var:
        return mapping.get(term, term)
    if term.flexible and isinstance(term, Meta):
        spend()
        return _substituted(mapping, oldest, term.solution) if term.solution else term
    if (bound := bound_by(term)) and (bound[0] in mapping or _captures(bound, mapping)):
        # An alias that is applied to itself nests one binder inside itself.
        return _renamed(term, mapping)
    return rebuilt(term, partial(_substituted, mapping, oldest))


def _captures(bound: Sequence[Var], mapping: Mapping[Var, Term]) -> bool:
    for term in mapping.values():
        if type(term) is Meta and not term.solution:  # the usual case
            continue
        for variable in bound:
            if term is variable or (type(term) is not Var and mentions(term, variable)):
                return True
    return False


def _renamed(binder: Term, mapping: Mapping[Var, Term]) -> Term:
    """Substitutes under a binder, which gets new variables."""
    copies = {
        variable: Var(variable.name, variable.sort, origin=variable)
        for variable in bound_by(binder)
    }
    made = rebuilt(binder, substituter({**mapping, **copies}))
    if isinstance(made, Binding):
        made.variables = [*copies.values()]
    elif isinstance(made, Fun):
        made.outputs = [*copies.values()]
    return made


def substitute(term: Term, mapping: Mapping[Var, Term]) -> Term:
    return substituter(mapping)(term) if mapping else term


def solved(term: Term) -> Term:
    """The term with every solved unknown replaced."""
    if not term.flexible:
        return term
    if type(term) is App:
        arguments = []
        for argument in term.arguments:
            arguments.append(solved(argument) if argument.flexible else argument)
        return applied(term.const, tuple(arguments))
    if isinstance(term, Meta):
        spend()
        return solved(term.solution) if term.solution else term
    return rebuilt(term, solved)


def refined(term: Term) -> Term:
    """The term with all that this branch knows about its variables filled in."""
    term = shallow(term)
    return rebuilt(term, refined) if term.newest or term.flexible else term


def apply(head: Term, arguments: tuple[Term, ...]) -> Term:
    function = unfold(head)
    if isinstance(function, Lambda):
        return substitute(function.body, dict(zip(function.variables, arguments, strict=True)))
    return ERROR if function is ERROR else Apply(head, arguments)


def shallow(term: Term) -> Term:
    """Follows solved unknowns and refined variables, and leaves aliases as written."""
    while True:
        if type(term) is Var and term.equal:
            term = term.equal
        elif term.flexible and isinstance(term, Meta) and term.solution:
            term = term.solution
        else:
            return term
        spend()


def unfold(term: Term) -> Term:
    """The term with its real head showing."""
    while True:
        if type(term) is App:
            definition = term.const.definition
            if definition is None:
                return term
            if not term.const.parameters:
                term = definition
            elif term.flexible:  # an unknown may be solved on trial, and then unsolved again
                term = apply(definition, term.arguments)
            else:
                term.expansion = term.expansion or apply(definition, term.arguments)
                term = term.expansion
        elif type(term) is Var and term.equal:
            term = term.equal
        elif term.flexible and isinstance(term, Meta) and term.solution:
            term = term.solution
        elif type(term) is Apply and isinstance(unfold(term.head), Lambda):
            term = apply(term.head, term.arguments)
        else:
            return term
        spend()


def under_binders(term: Term) -> Term:
    """The type under all its quantifiers. Only inspect it: their variables are unbound in it."""
    if type(term) is App and term.const.definition is None:
        return term
    if type(term) is Fun:
        return term
    term = unfold(term)
    while type(term) is Forall or type(term) is Exists:
        term = unfold(term.body)
    return term


def under_foralls(term: Term) -> Term:
    """Like `under_binders`, but stops at an existential, which may state a fact."""
    while isinstance(term := unfold(term), Forall):
        term = term.body
    return term


def quantified(
    kind: type[Binding], variables: Sequence[Var], guards: Sequence[Term], body: Term
) -> Term:
    """Binds variables that are, or have been, free: the binder gets copies of its own."""
    return under_layers(kind, [(variables, guards)], body)


def under_layers(
    kind: type[Binding], layers: Sequence[tuple[Sequence[Var], Sequence[Term]]], body: Term
) -> Term:
    """`quantified` for several binders, outermost first, with one walk over the body."""
    layers = [layer for layer in reversed(layers) if layer[0] or layer[1]]
    if not layers:
        return body
    copies = {v: Var(v.name, v.sort, origin=v) for variables, _ in layers for v in variables}
    visit = substituter(copies)
    body = visit(body)
    for variables, guards in layers:
        body = kind([copies[v] for v in variables], [*map(visit, guards)], body)
    return body


def leaves(term: Term, since: int = 0) -> Iterator[Var | Meta]:
    """The unsolved unknowns, and the free variables whose stamp is above `since`."""
    if term.newest <= since and not term.flexible:
        return
    pending: list[tuple[Term, frozenset[Var]]] = [(term, frozenset())]
    while pending:
        term, bound = pending.pop()
        if term.newest <= since and not term.flexible:
            continue
        if type(term) is Var:
            if term not in bound:
                yield term
        elif isinstance(term, Meta):
            if term.solution:
                spend()
                pending.append((term.solution, bound))
            else:
                yield term
        else:
            if variables := bound_by(term):
                bound = bound.union(variables)
            for part in reversed(term.parts()):
                pending.append((part, bound))


def unknowns(term: Term) -> list[Meta]:
    if not term.flexible:
        return []
    if type(term) is not App and isinstance(term, Meta):
        spend()
        return unknowns(term.solution) if term.solution else [term]
    found = []
    for part in term.parts():
        if part.flexible:
            found += unknowns(part)
    return found


def mentions(term: Term, leaf: Var | Meta) -> bool:
    if isinstance(leaf, Meta):
        return term.flexible and leaf in unknowns(term)
    return leaf in leaves(term, leaf.newest - 1)


def is_faulty(term: Term) -> bool:
    """Whether the term has `ERROR` inside, from a fault that is already reported."""
    term = shallow(term)
    return term is ERROR or any(map(is_faulty, term.parts()))


def identical(left: Term, right: Term) -> bool:
    """Whether the two are the same as written. If not, they may still be equal."""
    if left is right:
        return True
    if type(left) is not App or type(right) is not App:
        left, right = shallow(left), shallow(right)
        if left is right:
            return True
    if left.size != right.size and not (
        left.flexible or left.newest or right.flexible or right.newest
    ):
        return False
    if type(left) is Int and type(right) is Int:
        return left.value == right.value
    if type(left) is App and type(right) is App:
        return left.const is right.const and all(map(identical, left.arguments, right.arguments))
    if type(left) is Record and type(right) is Record:
        return same_labels(left, right) and all(map(identical, left.fields, right.fields))
    return False


def same_labels(left: Record, right: Record) -> bool:
    return left.labels == right.labels and left.proofs == right.proofs


def fingerprint(term: Term) -> object:
    """A hashable value that is equal only for terms that are the same as written."""
    term = shallow(term)
    if isinstance(term, Int):
        return term.value
    inside = tuple(map(fingerprint, term.parts()))
    if isinstance(term, App):
        return term.const, inside
    if isinstance(term, Record):
        return term.labels, term.proofs, inside
    if isinstance(term, Fun):
        modes = tuple((p.mode, p.after is None, p.taken) for p in term.parameters)
        return term.arrow, modes, tuple(term.outputs), inside
    return (type(term), tuple(bound_by(term)), inside) if inside else term


def skeleton(type: Term, depth: int = 6) -> object:
    """A hashable value for a type with its indices left out, such as `list(int)`.

    None if it is deep, or holds anything but constants.
    """
    if not isinstance(type, App) or type.const.definition:
        type = under_binders(type)
    if not isinstance(type, App) or not depth:
        return None
    if not type.arguments:
        return type.const
    parts: list[object] = [type.const]
    for position, sort in enumerate(type.const.parameters or ()):
        if not sort.is_index:
            parts.append(part := skeleton(type.arguments[position], depth - 1))
            if part is None:
                return None
    return tuple(parts)


def sort_of(term: Term) -> Sort:
    if type(term) is App and (term.const.definition is None or term.const.sort.kind != "type"):
        return term.const.sort
    if type(term) is Var and not term.equal:
        return term.sort
    term = unfold(term)
    if type(term) is App:
        return term.const.sort
    if type(term) is Int:
        return sorts.INT
    if isinstance(term, (Var, Meta)):
        return term.sort
    if isinstance(term, Lambda):
        return sorts.arrow(tuple(v.sort for v in term.variables), sort_of(term.body))
    if isinstance(term, Binding):
        return sort_of(term.body)
    if isinstance(term, Record):
        linear, proof = False, True
        for inside in map(sort_of, term.fields):
            linear, proof = linear or inside.linear, proof and inside.proof
        return sorts.type_sort(linear=linear, proof=proof)
    if isinstance(term, Fun):
        return sorts.type_sort(linear=term.arrow.kind != "plain", proof=term.arrow.proof)
    if isinstance(term, Apply):
        return sort_of(term.head).result
    if isinstance(term, Uninit):
        return sorts.TYPE
    return sorts.VTYPE if isinstance(term, (Unfolded, Lost)) else sorts.UNKNOWN


def is_linear(term: Term) -> bool:
    """Whether a value must be used exactly once. An unsolved unknown becomes non-linear."""
    if type(term) is not App or term.const.definition:
        term = under_binders(term)
    if type(term) is App:
        return term.const.sort.linear
    if type(term) is Var:
        return term.sort.linear
    if isinstance(term, Record):
        return any(map(is_linear, term.fields))
    if isinstance(term, Apply):
        return sort_of(term).linear
    if isinstance(term, Meta):
        if term.held_as_linear:
            return True
        if term.sort.linear:
            term.sort = sorts.type_sort(linear=False, proof=term.sort.proof)
        return False
    return sort_of(term).linear


def may_be_linear(term: Term) -> bool:
    """Like `is_linear`, but quick, and it leaves an unknown as it is."""
    if type(term) is App and term.const.sort is sorts.TYPE:
        return False
    head = under_binders(term)
    if isinstance(head, Record):
        return any(map(may_be_linear, head.fields))
    return sort_of(head).linear


def must_be_consumed(term: Term) -> bool:
    """An exception, or a flat array of plain items, is linear but may be dropped."""
    head = under_binders(term)
    if isinstance(head, Record):
        return any(map(must_be_consumed, head.fields))
    if isinstance(head, App) and head.const.role in ("array", "matrix"):
        return must_be_consumed(head.arguments[0])
    return is_linear(term) and role_of(term) != "exn"


def role_of(term: Term) -> str:
    """The library's name for the type's head, or ""."""
    term = unfold(term)
    return term.const.role if isinstance(term, App) else ""


class Message(NamedTuple):
    """A step of a session. Its two parties are named by the types of their ends."""

    sender: str
    receiver: str
    payload: Term
    rest: Term


PARTIES = {"chsnd": ("chpos", "chneg"), "chrcv": ("chneg", "chpos")}


def first_step(session: Term) -> Message | None:
    """The message that a session starts with, if it does."""
    head = unfold(session)
    if isinstance(head, App) and head.const.role == "chcons":
        step = unfold(head.arguments[0])
        if isinstance(step, App) and step.const.role in PARTIES:
            return Message(*PARTIES[step.const.role], step.arguments[0], head.arguments[1])
    return None
