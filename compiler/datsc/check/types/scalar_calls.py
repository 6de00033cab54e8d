"""Types a call of the library on scalars, such as `i + 1`, by matching and with no unknowns.

Half of a program's calls are of this kind. Whatever does not match at once, or is not evidently
allowed, is left to the general rule, which alone refuses a call.
"""

from __future__ import annotations

from collections.abc import Sequence

from datsc.check.state.context import Context
from datsc.check.state.entities import Definition
from datsc.check.terms.rewriting import (
    identical,
    may_be_linear,
    shallow,
    solved,
    substituter,
    unfold,
    unknowns,
)
from datsc.check.terms.terms import BOUND, App, Forall, Fun, Term, Var
from datsc.check.types.approximate import SCALARS

# Other primitives make their code from the types of the call.
_SELF_CONTAINED = ("prim#", "rt#")


def scalar_call(cx: Context, callee: Definition, types: Sequence[Term]) -> tuple[Fun, Term] | None:
    """The callee's type as it is declared, under its quantifiers, and the type of this result."""
    if not callee.in_library or callee.kind != "fun" or callee.template is not None:
        return None
    if callee.inner_type or (callee.primitive and not callee.primitive.startswith(_SELF_CONTAINED)):
        return None
    function, variables, guards = callee.type, 0, list[Term]()
    while type(function) is Forall:
        variables += len(function.variables)
        guards += function.guards
        function = function.body
    if type(function) is not Fun or not _is_ordinary(function, len(types)):
        return None
    values: dict[Var, Term] = {}
    for position, parameter in enumerate(function.parameters):
        if parameter.mode or not _matches(types[position], parameter.type, values):
            return None
    if len(values) != variables:
        return None
    visit = substituter(values)
    for guard in guards:
        if not (cx.mode.trusting or cx.facts.solver.evident(visit(guard))):
            return None
    return function, visit(function.result)


def _is_ordinary(function: Fun, arity: int) -> bool:
    arrow = function.arrow
    return (
        len(function.parameters) == arity
        and arrow.kind == "plain"
        and not (arrow.proof or arrow.proofs or function.outputs or function.guards)
        and not may_be_linear(function.result)
    )


def _matches(given: Term, wanted: Term, values: dict[Var, Term]) -> bool:
    """Whether `given` is a scalar below `wanted`, whose variables then get their values."""
    given, wanted = unfold(given), unfold(wanted)
    if type(given) is not App or type(wanted) is not App:
        return False
    const = wanted.const
    if (const.plain or const).role not in SCALARS or const not in (given.const, given.const.plain):
        return False
    for position, pattern in enumerate(wanted.arguments):
        value = given.arguments[position]
        if value.flexible and unknowns(value):
            return False
        if type(pattern) is not Var or pattern.depth != BOUND:
            if pattern.newest or not identical(pattern, value):
                return False
        elif pattern not in values:
            values[pattern] = solved(shallow(value))
        elif not identical(values[pattern], value):
            return False
    return True
