"""Index terms in normal form: polynomials, and formulas over them with no negation.

Whatever is not a polynomial becomes an atom with a definition. A boolean variable is an integer
atom that is true when positive.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple, TypeAlias

from datsc.check.terms.counters import next_stamp, spend
from datsc.check.terms.rewriting import fingerprint, sort_of, unfold
from datsc.check.terms.sorts import BOOL, INT
from datsc.check.terms.terms import ERROR, App, Apply, Int, Meta, Term, Var

Monomial: TypeAlias = tuple[int, ...]  # the stamps of its atoms, sorted; () is the constant
Polynomial: TypeAlias = dict[Monomial, int]


class Comparison(NamedTuple):
    """`polynomial >= 0` or `polynomial == 0`"""

    relation: Literal[">=", "=="]
    polynomial: Polynomial


class Junction(NamedTuple):
    connective: Literal["and", "or"]
    parts: Sequence[Formula]


Formula: TypeAlias = Comparison | Junction
ALWAYS = Junction("and", ())
NEVER = Junction("or", ())
_MOST_MONOMIALS = 400
_HIGHEST_DEGREE = 16
MOST_BITS = 2**15  # of a number that the solver computes


class Faulty(Exception):
    """The term holds a fault that is already reported."""


class Atom(NamedTuple):
    term: Term
    definition: Formula = ALWAYS
    function: object = None  # with `arguments`, for a function that the solver knows nothing of
    arguments: Sequence[Polynomial] = ()


def combine(left: Polynomial, right: Polynomial, factor: int = 1) -> Polynomial:
    """`left + factor * right`"""
    total = left.copy()
    for monomial, coefficient in right.items():
        if value := total.get(monomial, 0) + factor * coefficient:
            total[monomial] = value
        else:
            total.pop(monomial, None)
    return total


def cancelled(row: Polynomial, bound: Polynomial, pivot: Monomial) -> Polynomial:
    """A positive sum of two inequalities whose signs at the pivot differ."""
    scale = abs(bound[pivot])
    return combine(row if scale == 1 else combine({}, row, scale), bound, abs(row[pivot]))


def _product(left: Polynomial, right: Polynomial) -> Polynomial:
    total: Polynomial = {}
    for first, a in left.items():
        total = combine(total, {tuple(sorted(first + second)): b for second, b in right.items()}, a)
    return total


def _bits(polynomial: Polynomial) -> int:
    return max(map(int.bit_length, polynomial.values()), default=0)


def _compare(relation: Literal[">=", "=="], polynomial: Polynomial) -> Formula:
    if len(polynomial) > (() in polynomial):
        return Comparison(relation, polynomial)
    value = polynomial.get((), 0)
    return ALWAYS if value == 0 or (value > 0 and relation == ">=") else NEVER


def _at_least(left: Polynomial, right: Polynomial, gap: int = 0) -> Formula:
    """`left >= right + gap`"""
    difference = combine(left, right, -1)
    if constant := difference.get((), 0) - gap:
        difference[()] = constant
    else:
        difference.pop((), None)
    return _compare(">=", difference)


def join(connective: Literal["and", "or"], *parts: Formula) -> Formula:
    decisive = NEVER if connective == "and" else ALWAYS
    flat: list[Formula] = []
    for part in parts:
        if part is decisive:
            return decisive
        if isinstance(part, Junction) and part.connective == connective:
            flat += part.parts
        else:
            flat.append(part)
    if not flat:
        return ALWAYS if connective == "and" else NEVER
    return flat[0] if len(flat) == 1 else Junction(connective, flat)


def stamps_in(formula: Formula) -> Iterator[int]:
    if isinstance(formula, Junction):
        for part in formula.parts:
            yield from stamps_in(part)
    else:
        for monomial in formula.polynomial:
            yield from monomial


class Normaliser:
    """Turns terms into normal form, and remembers the atoms that it has met."""

    def __init__(self) -> None:
        self.atoms: dict[int, Atom] = {}
        self.may_change = False  # set on meeting a term that another branch may read otherwise
        self._stamps: dict[object, int] = {}

    def polynomial(self, term: Term) -> Polynomial:
        if type(term) is Var and not term.equal and term.newest in self.atoms:
            return {(term.newest,): 1}
        if type(term) is not Int:
            term = unfold(term)
        if type(term) is Int:
            return {(): term.value} if term.value else {}
        if type(term) is not App or not term.const.operator:
            return self._opaque(term)
        operator = term.const.operator
        if operator == "ifint":
            return self._choice(term)
        left = self.polynomial(term.arguments[0])
        if operator == "~":
            return combine({}, left, -1)
        right = self.polynomial(term.arguments[1])
        if operator == "*":
            degree = max(map(len, left), default=0) + max(map(len, right), default=0)
            if (
                len(left) * len(right) > _MOST_MONOMIALS
                or degree > _HIGHEST_DEGREE
                or _bits(left) + _bits(right) > MOST_BITS
            ):
                return self._application(term, term.const, [left, right])
            return _product(left, right)
        if operator in "+-":
            return combine(left, right, 1 if operator == "+" else -1)
        return self._quotient(term, left, right)

    def formula(self, term: Term, truth: bool = True) -> Formula:
        """The formula that holds when the term has this truth value."""
        term = unfold(term)
        if not isinstance(term, App) or not term.const.operator:
            atom = self._opaque(term)
            return _at_least(atom, {}, 1) if truth else _at_least({}, atom)
        operator, arguments = term.const.operator, term.arguments
        if not arguments:
            return ALWAYS if (operator == "true") == truth else NEVER
        if operator == "not":
            return self.formula(arguments[0], not truth)
        if operator in ("&&", "||"):
            parts = [self.formula(argument, truth) for argument in arguments]
            return join("and" if (operator == "&&") == truth else "or", *parts)
        if operator in ("iff", "xor"):
            alike = (operator == "iff") == truth
            first, second = arguments
            spend(100)  # each side is taken twice
            if alike and fingerprint(first) == fingerprint(second):
                return ALWAYS
            return join(
                "or",
                join("and", self.formula(first), self.formula(second, alike)),
                join("and", self.formula(first, False), self.formula(second, not alike)),
            )
        left, right = self.polynomial(arguments[0]), self.polynomial(arguments[1])
        if operator in ("==", "!="):
            if (operator == "==") == truth:
                return _compare("==", combine(left, right, -1))
            return join("or", _at_least(left, right, 1), _at_least(right, left, 1))
        if operator[0] == "<":
            left, right = right, left
        gap = 1 if len(operator) == 1 else 0
        return _at_least(left, right, gap) if truth else _at_least(right, left, 1 - gap)

    def _intern(self, key: object) -> tuple[int, bool]:
        known = key in self._stamps
        if not known:
            self._stamps[key] = next_stamp()
        return self._stamps[key], known

    def _opaque(self, term: Term) -> Polynomial:
        if isinstance(term, (Var, Meta)):
            stamp = term.newest if isinstance(term, Var) else term.stamp
            if stamp not in self.atoms:
                self.atoms[stamp] = Atom(term)
            return {(stamp,): 1}
        if term is ERROR or not isinstance(term, (App, Apply)):
            raise Faulty
        self.may_change = True
        numbers = [self.polynomial(a) for a in term.arguments if sort_of(a) is INT]
        others = tuple(fingerprint(a) for a in term.arguments if sort_of(a) is not INT)
        function = (term.const if isinstance(term, App) else fingerprint(term.head), others)
        return self._application(term, function, numbers)

    def _application(self, term: Term, function: object, numbers: list[Polynomial]) -> Polynomial:
        stamp, known = self._intern((function, *(frozenset(n.items()) for n in numbers)))
        if not known:
            self.atoms[stamp] = Atom(term, ALWAYS, function, numbers)
        return {(stamp,): 1}

    def _choice(self, term: App) -> Polynomial:
        test, then, otherwise = term.arguments
        holds = self.formula(test)
        if holds is ALWAYS or holds is NEVER:
            return self.polynomial(then if holds is ALWAYS else otherwise)
        cases = [(holds, self.polynomial(then))]
        cases.append((self.formula(test, False), self.polynomial(otherwise)))
        stamp, known = self._intern(repr(cases))
        value: Polynomial = {(stamp,): 1}
        if not known:
            parts = [join("and", c, _compare("==", combine(value, p, -1))) for c, p in cases]
            self.atoms[stamp] = Atom(term, join("or", *parts))
        return value

    def _quotient(self, term: App, top: Polynomial, bottom: Polynomial) -> Polynomial:
        truncates = term.const.operator == "/"
        if bottom.keys() == {()} and top.keys() <= {()}:
            x, y = top.get((), 0), bottom[()]
            if truncates or y > 0:
                exact = -(-x // y) if truncates and (x < 0) != (y < 0) else x // y
                return {(): exact} if exact else {}
        stamp, known = self._intern((truncates, frozenset(top.items()), frozenset(bottom.items())))
        quotient: Polynomial = {(stamp,): 1}
        if not known:
            rest = combine(top, _product(quotient, bottom), -1)
            # Nothing is said of a divisor of zero, or of a negative one that rounds down.
            cases = [_compare("==", bottom) if truncates else _at_least({}, bottom)]
            for size in [bottom, combine({}, bottom, -1)] if truncates else [bottom]:
                sized = _at_least(size, {}, 1)
                upward = join("and", sized, _at_least(rest, {}), _at_least(size, rest, 1))
                if truncates:
                    below = _at_least(combine(rest, size), {}, 1)
                    cases.append(join("and", upward, _at_least(top, {})))
                    cases.append(
                        join("and", sized, _at_least({}, top, 1), _at_least({}, rest), below)
                    )
                else:
                    cases.append(upward)
            definition = join("or", *cases)
            if bottom.keys() != {()}:
                # Follows from the rest, but only by non-linear reasoning.
                bounded = join("and", _at_least(quotient, {}), _at_least(top, quotient))
                signs = join("or", _at_least({}, top, 1), _at_least({}, bottom), bounded)
                definition = join("and", signs, definition)
            self.atoms[stamp] = Atom(term, definition)
        return quotient

    def closure(self, formula: Formula, found: dict[int, Atom]) -> None:
        """Adds the formula's atoms to `found`, and those of their definitions."""
        pending = [*stamps_in(formula)]
        while pending:
            stamp = pending.pop()
            if stamp not in found:
                atom = found[stamp] = self.atoms[stamp]
                if atom.definition is not ALWAYS:
                    pending += stamps_in(atom.definition)
                for argument in atom.arguments:
                    pending += [s for monomial in argument for s in monomial]

    def is_boolean(self, stamp: int) -> bool:
        return sort_of(self.atoms[stamp].term) is BOOL
