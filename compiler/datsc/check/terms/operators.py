"""The index operators that the solver understands, and short ways to build their terms."""

from __future__ import annotations

from collections.abc import Sequence

from datsc.check.terms.sorts import BOOL, INT, Sort
from datsc.check.terms.terms import App, Const, Int, Term

BY_NAME: dict[str, Const] = {}


def _operator(name: str, symbol: str, parameters: Sequence[Sort] | None, sort: Sort) -> Const:
    const = BY_NAME[name] = Const(name, parameters, sort)
    const.operator = symbol
    return const


TRUE = App(_operator("true_bool", "true", None, BOOL))
FALSE = App(_operator("false_bool", "false", None, BOOL))
NOT = _operator("neg_bool", "not", [BOOL], BOOL)
OR = _operator("add_bool_bool", "||", [BOOL, BOOL], BOOL)
AND = _operator("mul_bool_bool", "&&", [BOOL, BOOL], BOOL)
IFF = _operator("eq_bool_bool", "iff", [BOOL, BOOL], BOOL)
_operator("neq_bool_bool", "xor", [BOOL, BOOL], BOOL)
NEGATE = _operator("neg_int", "~", [INT], INT)
ADD = _operator("add_int_int", "+", [INT, INT], INT)
SUBTRACT = _operator("sub_int_int", "-", [INT, INT], INT)
MULTIPLY = _operator("mul_int_int", "*", [INT, INT], INT)
DIVIDE = _operator("div_int_int", "/", [INT, INT], INT)
_operator("ndiv_int_int", "ndiv", [INT, INT], INT)
_operator("ifint_bool_int_int", "ifint", [BOOL, INT, INT], INT)
LESS = _operator("lt_int_int", "<", [INT, INT], BOOL)
AT_MOST = _operator("lte_int_int", "<=", [INT, INT], BOOL)
GREATER = _operator("gt_int_int", ">", [INT, INT], BOOL)
AT_LEAST = _operator("gte_int_int", ">=", [INT, INT], BOOL)
EQUAL = _operator("eq_int_int", "==", [INT, INT], BOOL)
UNEQUAL = _operator("neq_int_int", "!=", [INT, INT], BOOL)

ZERO = Int(0)
# Above any literal, and below what Python reads back from the text of a descriptor.
_MOST_FOLDED_BITS = 14_000
_FOLDED = frozenset({ADD, SUBTRACT, MULTIPLY, NEGATE})
_OPPOSITE = {LESS: AT_LEAST, AT_MOST: GREATER, EQUAL: UNEQUAL}
_OPPOSITE |= {b: a for a, b in _OPPOSITE.items()}


def applied(const: Const, arguments: tuple[Term, ...]) -> Term:
    """An application with constants folded, so that a counter's index stays `n + k`."""
    if const not in _FOLDED:
        return App(const, arguments)
    for argument in arguments:
        if type(argument) is Int and argument.value.bit_length() > _MOST_FOLDED_BITS:
            return App(const, arguments)
    if const is ADD or const is SUBTRACT:
        left, right = arguments
        if isinstance(right, Int):
            return offset(left, right.value if const is ADD else -right.value)
    elif const is MULTIPLY:
        left, right = arguments
        # Repeated squaring would make the compiler compute what the program should.
        if isinstance(left, Int) and isinstance(right, Int) and left.value.bit_length() < 256:
            return Int(left.value * right.value)
    elif const is NEGATE and isinstance(arguments[0], Int):
        return Int(-arguments[0].value)
    return App(const, arguments)


def offset(term: Term, amount: int) -> Term:
    if isinstance(term, Int):
        return Int(term.value + amount)
    if isinstance(term, App) and (term.const is ADD or term.const is SUBTRACT):
        base, last = term.arguments
        if isinstance(last, Int):
            amount += last.value if term.const is ADD else -last.value
            term = base
    if amount == 0:
        return term
    return App(ADD if amount > 0 else SUBTRACT, (term, Int(abs(amount))))


def negation(term: Term) -> Term:
    if isinstance(term, App):
        if term.const is NOT:
            return term.arguments[0]
        if term.const in _OPPOSITE:
            return App(_OPPOSITE[term.const], term.arguments)
    return App(NOT, (term,))


def equality(sort: Sort, left: Term, right: Term) -> Term:
    if sort is BOOL and right is TRUE:
        return left
    if sort is BOOL and right is FALSE:
        return negation(left)
    return App(IFF if sort is BOOL else EQUAL, (left, right))


def non_negative(term: Term) -> Term:
    return App(AT_LEAST, (term, ZERO))


def conjunction(terms: Sequence[Term]) -> Term:
    return _balanced(AND, terms) if terms else TRUE


def disjunction(terms: Sequence[Term]) -> Term:
    return _balanced(OR, terms) if terms else FALSE


def _balanced(const: Const, terms: Sequence[Term]) -> Term:
    if len(terms) == 1:
        return terms[0]
    half = len(terms) // 2
    return App(const, (_balanced(const, terms[:half]), _balanced(const, terms[half:])))
