"""Decides whether concrete values meet the indices and guards of their types."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias

from datsrt.types.descriptors import (
    BINDERS,
    Case,
    Node,
    Term,
    Unknown,
    Variable,
    evaluate,
    is_linear,
    mentions_channel,
    reduced,
    representation,
    show,
    unknowns,
)

Values = Mapping[Variable, Term]
# A part of a value: the place of what holds it, and its label or position there.
Place: TypeAlias = "tuple[Place, object] | None"
TYPE_SORTS = ("type", "vtype", "plain")


class Mismatch(Exception):
    """A value does not have its type. The argument says how."""

    def __init__(self, message: str, *, place: Place = None) -> None:
        super().__init__(message)
        self.place = place


class Constraints:
    """The equations and guards of one check. It solves only the unknowns that it has made.

    So a check that fails changes nothing. With `trusting`, the values come from checked code:
    they solve any unknown, and guards are taken to hold.
    """

    def __init__(self, *, trusting: bool = False) -> None:
        self.trusting = trusting
        self._identity = object()
        self.made: list[Unknown] = []  # by `bind`, for types
        self.place: Place = None  # of the value at hand, to blame if what it adds fails later
        self._equations: list[tuple[Term, Term, Place]] = []
        self._guards: list[tuple[Term, Values, Place]] = []

    def bind(self, variables: Iterable[Variable], guards: Iterable[Term]) -> Values:
        """Opens a binder."""
        values = {variable: Unknown(variable, self._identity) for variable in variables}
        self.made += [unknown for unknown in values.values() if unknown.sort in TYPE_SORTS]
        for guard in guards:
            if isinstance(guard, Node) and guard.kind == "op" and guard.head in ("==", "same"):
                left, right = (evaluate(part, values) for part in guard.parts)
                self._equations.append((left, right, self.place))
            elif not self.trusting:
                self._guards.append((guard, values, self.place))
        return values

    def opened(self, type: Term, binder: str = "exists") -> Term:
        """The type under its existentials and proofs."""
        while True:
            type = reduced(type)
            if isinstance(type, Unknown) and type.value is not None:
                type = type.value
            elif isinstance(type, Node) and type.kind == binder:
                type = evaluate(type.parts[-1], self.bind(type.head, type.parts[:-1]))
            elif isinstance(type, Node) and type.kind == "proved":
                self.bind((), [Node("opaque", type.head)])
                type = type.parts[-1]
            else:
                return type

    def enter(
        self, case: Case, arguments: Sequence[Term], given: Values | None = None
    ) -> list[Term]:
        """The types of a case's fields, where its definition has these arguments."""
        values = self.bind(case.variables, case.guards)
        for variable, value in (given or {}).items():
            self.equate(values[variable], value)
        for index, argument in zip(case.indices, arguments, strict=True):
            self.equate(evaluate(index, values), argument)
        return [evaluate(field, values) for field in case.fields]

    def equate(self, expected: Term, actual: Term) -> None:
        """For two indices, or two types."""
        try:
            if not self._solve(expected, actual):
                self._equations.append((expected, actual, self.place))
        except Mismatch as mismatch:
            mismatch.place = self.place
            raise

    def finish(self, *, lenient: bool = False) -> None:
        """Raises `Mismatch` unless all is true. With `lenient`, what cannot be told passes."""
        count = -1
        while self._equations and count != len(self._equations):
            # Backwards, since the index of a node follows from those of its children.
            waiting, self._equations, count = self._equations, [], len(self._equations)
            for expected, actual, place in reversed(waiting):
                self.place = place
                self.equate(expected, actual)
        strict = not (lenient or self.trusting)
        for guard, values, place in self._guards:
            truth = evaluate(guard, values)
            if truth is False or (strict and truth is not True):
                raise Mismatch(_unmet(guard, values, decided=truth is False), place=place)
        for expected, actual, place in self._equations if strict else ():
            raise Mismatch(f"cannot tell whether {show(actual)} is {show(expected)}", place=place)

    def may_choose(self, term: Term) -> bool:
        return isinstance(term, Unknown) and (self.trusting or term.owner is self._identity)

    def _solve(self, expected: Term, actual: Term) -> bool:
        """False if the equation has to wait."""
        expected, actual = reduced(evaluate(expected)), reduced(evaluate(actual))
        if expected == actual:
            return True
        if isinstance(expected, int) and isinstance(actual, int):
            raise Mismatch(f"expected {show(expected)}, found {show(actual)}")
        for one, other in ((expected, actual), (actual, expected)):
            if isinstance(other, int):
                return self._invert(one, other)
            if isinstance(one, Unknown) and self.may_choose(one) and self._can_name(one, other):
                _check_sort(one, other)
                # Replace a sum that still has unknowns by one unknown, or it would grow with each
                # step.
                one.value = Unknown(one) if _is_index(other) else other
                return True
        if isinstance(expected, Node) and isinstance(actual, Node):
            return not (_is_index(expected) or _is_index(actual)) and self._unify(expected, actual)
        return False

    def _can_name(self, unknown: Unknown, term: Term) -> bool:
        if isinstance(term, Node) and not _is_index(term):
            return unknown not in unknowns(term)
        return not any(map(self.may_choose, unknowns(term)))

    def _invert(self, term: Term, value: int) -> bool:
        """Solves an equation that has one unknown, under +, -, ~ and *."""
        whole, wanted = term, value
        while isinstance(term, Node) and term.kind == "op":
            known = [part for part in term.parts if isinstance(part, int)]
            if term.head in ("~", "not"):
                value = -value if term.head == "~" else not value
            elif term.head not in ("+", "-", "*") or not known:
                return False
            elif term.head == "+":
                value -= known[0]
            elif term.head == "-":
                value = known[0] - value if isinstance(term.parts[0], int) else value + known[0]
            elif known[0] == 0 and value == 0:
                return True
            elif known[0] == 0 or value % known[0]:
                raise Mismatch(f"expected {show(whole)}, found {show(wanted)}")
            else:
                value //= known[0]
            term = next(part for part in term.parts if not isinstance(part, int))
        if not isinstance(term, Unknown) or not self.may_choose(term):
            return False
        term.value = value
        return True

    def _unify(self, expected: Node, actual: Node) -> bool:
        if expected.kind == actual.kind and len(expected.parts) == len(actual.parts):
            if expected.kind in BINDERS and len(expected.head) == len(actual.head):
                fixed = [Unknown(variable) for variable in expected.head]
                mine, theirs = (dict(zip(x.head, fixed, strict=True)) for x in (expected, actual))
                for one, other in zip(expected.parts, actual.parts, strict=True):
                    self.equate(evaluate(one, mine), evaluate(other, theirs))
                return True
            if expected.head == actual.head:
                for one, other in zip(expected.parts, actual.parts, strict=True):
                    self.equate(one, other)
                return True
        if expected.kind == "abstract" and expected.head.cases:
            return self._solve(representation(expected), actual)
        if actual.kind == "abstract" and actual.head.cases:
            return self._solve(expected, representation(actual))
        raise Mismatch(f"expected {show(expected)}, found {show(actual)}")


def _check_sort(unknown: Unknown, term: Term) -> None:
    """Generic code may copy a value of a plain sort, so it must not be given a channel."""
    if (unknown.sort in ("type", "plain") and is_linear(term)) or (
        unknown.sort == "plain" and mentions_channel(term)
    ):
        raise Mismatch(f"{unknown.name} cannot stand for {show(term)}")


def _is_index(term: Term) -> bool:
    return isinstance(term, Node) and term.kind in ("op", "opaque", "apply")


def _unmet(guard: Term, values: Values, *, decided: bool) -> str:
    # Fresh unknowns show as names, and tell which variables the guard mentions.
    named = {variable: Unknown(variable) for variable in values}
    written = evaluate(guard, named)
    mentioned = set(unknowns(written))
    facts = [
        f"{variable.name} = {show(value)}"
        for variable, value in values.items()
        if named[variable] in mentioned and isinstance(evaluate(value), int)
    ]
    text = f"needs {show(written)}" if decided else f"cannot tell whether {show(written)}"
    return f"{text}, but {', '.join(facts)}" if facts and decided else text
